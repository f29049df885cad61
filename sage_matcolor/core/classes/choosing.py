"""Choosing disjoint classes from a list, so that together they fulfil some requirement.

The search branches on the scarcest element, which is in the fewest live classes. One of those is
chosen, or else, if the requirement allows that, the element is left out. So no choice is missed.

A ``ClassTable`` numbers the ``classes``, each of which is a bit set of elements. Its
``holders[x]``, ``disjoint_from(number)`` and ``all`` are bit sets of those numbers. A class is
*live* if it lies within the elements that are left, and the requirement still wants it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Hashable, Iterator
from typing import Generic, NamedTuple, TypeVar

from ..basics.bitsets import members
from .table import ClassTable

#: What a requirement still needs, such as a number of classes.
Need = TypeVar("Need", bound=Hashable)
#: So many dead ends are remembered.
_MOST_REMEMBERED = 1_000_000


class Requirement(ABC, Generic[Need]):
    """What the chosen classes have to achieve together."""

    #: Whether every element has to be in a chosen class.
    covers_all: bool
    #: What it needs before any class is chosen.
    whole_need: Need

    @abstractmethod
    def is_met(self, need: Need) -> bool:
        """Return whether this need is met without any further class."""

    @abstractmethod
    def after(self, need: Need, number: int, left: int) -> Need | None:
        """Return what is still needed once the class of this number is chosen from the elements ``left``.

        Return ``None`` if that choice is of no use.
        """

    def wanted_classes(self, need: Need, live: int) -> int:
        """Return the live classes without some that cannot serve this need, now or further on."""
        return live

    @abstractmethod
    def is_out_of_reach(self, need: Need, live: int, elements: int) -> bool:
        """Return true only if the live classes, which hold so many elements, cannot meet the need."""


class _Node(NamedTuple, Generic[Need]):
    """A choice of disjoint classes, by their numbers."""

    chosen: tuple[int, ...]
    #: The elements that are neither in a chosen class nor left out, as a bit set.
    left: int
    #: The classes that lie within ``left``, without those that were not wanted on the way here.
    live: int
    need: Need


def disjoint_classes(
    table: ClassTable, requirement: Requirement[Need]
) -> Generator[float, None, tuple[int, ...] | None]:
    """Return the numbers of disjoint classes that meet the requirement, or ``None`` if none do.

    The search is depth-first, and yields its steps. The stack has the untried branches of each node
    on the way to the present one. Each branch leaves fewer elements, so no node repeats an ancestor.
    """
    root = _Node((), (1 << table.n) - 1, table.all, requirement.whole_need)
    stack = [iter([root])]
    # What can still be done depends only on what is left and what is needed. A pair that comes up
    # again has been searched in vain.
    searched: set[tuple[int, Need]] = set()
    steps_per_element = 0.3 + len(table.classes) / 10_000
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
            continue
        if requirement.is_met(node.need) and not (requirement.covers_all and node.left):
            return node.chosen
        if (node.left, node.need) in searched:
            continue
        if len(searched) == _MOST_REMEMBERED:
            searched.clear()
        searched.add((node.left, node.need))
        yield 5 + node.left.bit_count() * steps_per_element
        stack.append(_branches(table, requirement, node))
    return None


def _branches(
    table: ClassTable, requirement: Requirement[Need], node: _Node[Need]
) -> Iterator[_Node[Need]]:
    """Yield a node for each live class with the scarcest element, and one that leaves that out.

    The latter is omitted if all elements have to be covered. ``node`` is no solution yet, so it needs
    a further class. It is hopeless, and gets no branch, if no class is live, if its need is out of
    reach, or if an element that has to be covered is in no live class.
    """
    live = requirement.wanted_classes(node.need, node.live)
    holder_count = {x: (table.holders[x] & live).bit_count() for x in members(node.left)}
    coverable = [x for x, count in holder_count.items() if count]
    if not coverable or requirement.is_out_of_reach(node.need, live, len(coverable)):
        return
    if requirement.covers_all and len(coverable) < len(holder_count):
        return
    x = min(coverable, key=holder_count.__getitem__)
    for number in members(table.holders[x] & live):
        need = requirement.after(node.need, number, node.left)
        if need is not None:
            # A live class lies within ``node.left``, so this takes its elements out.
            left = node.left ^ table.classes[number]
            yield _Node((*node.chosen, number), left, live & table.disjoint_from(number), need)
    if not requirement.covers_all:
        yield _Node(node.chosen, node.left ^ (1 << x), live & ~table.holders[x], node.need)
