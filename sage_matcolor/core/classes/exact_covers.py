"""Every partition of the ground set into listed classes: Knuth's Algorithm X, on bit sets.

An element is *open* while no chosen class holds it. The search branches on the *scarcest* open
element, which is in the fewest live classes. A partition has just one class with that element, so
each is met once.

A ``ClassTable`` numbers the ``classes``, each of which is a bit set of elements. Its
``holders[x]``, ``disjoint_from(number)`` and ``all`` are bit sets of those numbers. A class is
*live* if it is disjoint from all chosen ones, and ``only(live)`` is a new table of just those.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .listing import SLICE
from .table import ClassTable

#: A table with more classes than this is cut down to the live ones, once those are under a sixth
#: of it. That is not worth the work if hardly any are live.
_LONG_TABLE = 4000
_SHRINKING = 6
_HARDLY_ANY = 400


class Progress(NamedTuple):
    """What the search has done since its last report."""

    steps: float
    #: The classes of a partition, if it has just found one.
    cover: list[int] | None = None


class _PartialCover(NamedTuple):
    """A choice of disjoint classes that leaves each open element a live class."""

    chosen: tuple[int, ...]
    live: int
    #: The scarcest comes first.
    open_elements: list[int]
    #: The live classes with the scarcest element that have not been tried yet.
    untried: int


def exact_covers(table: ClassTable) -> Iterator[Progress]:
    """Yield each partition of the table's elements into its classes, and the steps in between."""
    return _completions(table, chosen=(), open_elements=list(range(table.n)))


def _completions(
    table: ClassTable, chosen: tuple[int, ...], open_elements: list[int]
) -> Iterator[Progress]:
    """Yield each way to add classes of the table to the ``chosen`` ones that covers all that is open.

    The table's classes hold open elements only, and some element has to be open. ``chosen`` and the
    covers hold classes as bit sets of elements, so they do not depend on the table's numbers. A
    report without a cover only passes on the steps, whenever they exceed ``SLICE``. A class is
    skipped if it leaves an open element without a live class. To go deeper, the node is put back on
    the stack with what it has not tried, and its child on top. If few classes stay live, a call on
    a smaller table does the child's work instead.
    """
    holders = table.holders
    steps_per_look = 0.1 + len(table.classes) / 20_000  # at the live holders of one element
    steps = table.matrix.size / 1000
    stack = [_node(table, chosen, table.all, open_elements)]
    while stack:
        if steps > SLICE:
            yield Progress(steps)
            steps = 0.0
        chosen, live, open_elements, untried = stack.pop()
        while untried:
            number = untried.bit_length() - 1
            untried ^= 1 << number
            taken = table.classes[number]
            still_live = live & table.disjoint_from(number)
            steps += 20 * steps_per_look
            if _strands_an_element(holders, open_elements, taken, still_live):
                continue
            still_open = [x for x in open_elements if not taken >> x & 1]
            if not still_open:
                yield Progress(0, [*chosen, taken])
            elif _is_worth_shrinking(table, still_live):
                yield from _completions(table.only(still_live), (*chosen, taken), still_open)
            else:
                steps += 3 * steps_per_look * len(still_open)
                stack.append(_PartialCover(chosen, live, open_elements, untried))
                stack.append(_node(table, (*chosen, taken), still_live, still_open))
                break


def _node(
    table: ClassTable, chosen: tuple[int, ...], live: int, open_elements: list[int]
) -> _PartialCover:
    """Return the node of this choice, with nothing tried yet. ``open_elements`` is sorted in place."""
    holders = table.holders
    open_elements.sort(key=lambda x: (holders[x] & live).bit_count())
    return _PartialCover(chosen, live, open_elements, untried=holders[open_elements[0]] & live)


def _strands_an_element(holders: list[int], elements: list[int], taken: int, live: int) -> bool:
    """Return whether one of the elements is neither in the class ``taken`` nor in a live class."""
    for x in elements:  # noqa: SIM110 (this is the innermost loop, and any() is slower)
        if not holders[x] & live and not taken >> x & 1:
            return True
    return False


def _is_worth_shrinking(table: ClassTable, live: int) -> bool:
    """Return whether a new table of the live classes would save more than it takes to make."""
    length = len(table.classes)
    return length > _LONG_TABLE and _HARDLY_ANY < live.bit_count() < length // _SHRINKING
