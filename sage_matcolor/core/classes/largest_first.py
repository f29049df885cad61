"""Choosing a few disjoint classes from a list, so that they hold many elements. The largest come first.

The *excess* of a class is the number of its elements beyond some *base*. There are far fewer large
classes than small ones, and a choice with much excess needs some of them. So the search decides all
classes of the largest size first, and most branches end before it looks at a smaller one.

A ``ClassTable`` numbers the ``classes``, each of which is a bit set of elements. Its ``holders[x]``,
``disjoint_from(number)`` and ``all`` are bit sets of those numbers.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import NamedTuple

from ..basics.bitsets import members
from .listing import SLICE
from .table import ClassTable


class _Node(NamedTuple):
    """A choice of disjoint classes, by their numbers."""

    chosen: tuple[int, ...]
    #: The classes that may still be chosen.
    live: int
    #: The excess that is still missing.
    needed: int


def classes_with_excess(
    table: ClassTable, base: int, needed: int, most_classes: int
) -> Generator[float, None, tuple[int, ...] | None]:
    """Return the numbers of at most so many disjoint classes with the ``needed`` excess, or ``None``.

    The table's classes have more than ``base`` elements, and their sizes do not rise along the list.
    The search is depth-first, and yields its steps.
    """
    search = _Search(table, base, most_classes)
    stack = [iter([_Node((), table.all, needed)])]
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
        elif node.needed <= 0:
            return node.chosen
        elif node.live:
            stack.append(search.branches(node))
        if search.steps > SLICE:
            yield search.steps
            search.steps = 0.0
    return None


class _Search:
    """The branches and the bounds of one search."""

    def __init__(self, table: ClassTable, base: int, most_classes: int) -> None:
        self._table = table
        self._base = base
        self._most_classes = most_classes
        self._sizes = [mask.bit_count() for mask in table.classes]
        #: For each size, the classes that have at least that size. They are the first so many.
        last_of_size = {size: number for number, size in enumerate(self._sizes)}
        self._at_least = {size: (2 << last) - 1 for size, last in last_of_size.items()}
        #: The steps that have not been reported yet.
        self.steps = 0.0

    def branches(self, node: _Node) -> Iterator[_Node]:
        """Yield a node for each largest live class with the scarcest element, and one without those.

        There is no branch if one of two bounds shows that the excess is out of reach. By the first, only
        as many classes of the largest size fit as their elements allow, and the others have less excess.
        By the second, no live class has a larger share of excess than a largest one.
        """
        self.steps += 2
        size = self._sizes[(node.live & -node.live).bit_length() - 1]
        excess = size - self._base
        room = self._most_classes - len(node.chosen)
        if room * excess < node.needed:
            return
        largest = node.live & self._at_least[size]
        through = self._through_each_element(largest)
        if room * (excess - 1) + len(through) // size < node.needed:
            return
        covered = len(through if largest == node.live else self._through_each_element(node.live))
        if covered * excess < node.needed * size:
            return
        options = min(through, key=int.bit_count)
        for number in members(options):
            live = node.live & self._table.disjoint_from(number)
            yield _Node((*node.chosen, number), live, node.needed - excess)
        yield _Node(node.chosen, node.live ^ options, node.needed)

    def _through_each_element(self, classes: int) -> list[int]:
        """Return, for each element that is in one of these classes, the classes that hold it."""
        self.steps += self._table.n * (0.15 + classes.bit_length() / 20_000)
        return [through for holders in self._table.holders if (through := holders & classes)]
