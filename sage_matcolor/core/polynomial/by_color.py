"""Edmonds' partition theorem: disjoint sets, each independent in a matroid of its own.

Each color c has a matroid, and each element x may take the colors ``allowed[x]``. The *room* of a
color for a set X is the rank, in that color's matroid, of the elements of X that may take it. The
theorem says that there is a coloring unless some set is larger than the room of all colors for it.
The algorithm is that of ``edmonds.py``, which defines *explored* and *dead* elements.

Many elements share one list of allowed colors, as one object. Work that depends only on the list is
done once for each object, which is found by its ``id``.

These things are inherited from ``EdmondsColoring``:

- ``insert(x, dead)`` colors x, perhaps by recoloring others, and returns ``None``. If that is
  impossible, it returns the *explored* elements: x and the members that its search reached. They
  outnumber the room of the opened colors for them. ``obstacle`` gives the same answer and changes
  no color.
- Elements that were explored in vain are *dead*. No later insertion can use them until a member is
  removed, so a search may skip them.
- ``color`` has each element's color, and ``sets`` each color's class. ``room[c]`` is how many
  members that class lacks to be a basis, and ``open`` has the colors for which that is not 0.

The proof ``Crowded`` names a set for which any ``colors`` colors have too little room, so its
``bound`` is one more. With ``colors=None`` all colors together have too little, and the bound is
infinite.

An oracle may see a dependence that is not there. So before a proof rests on a rank,
``matroid.confirm(elements, rank)`` makes sure that the set has no larger one. It raises if the
oracle has misled, and the work then starts again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED, Instance
from ..model.proofs import CONFLICT, Crowded
from ..oracles.base import IndependentSet, Matroid
from ..oracles.views import truncation
from .edmonds import EdmondsColoring

#: A circuit of a union takes a search, which asks each summand for about so many circuits.
_CIRCUITS_IN_A_SEARCH = 20


def sized_layers(instance: Instance) -> list[list[Matroid]]:
    """Return the instance's layers, with each matroid truncated to the size of its color's class.

    A layer has one matroid for each color; see ``Instance.layers``.
    """
    if instance.sizes is None:
        return instance.layers()
    return [list(map(truncation, layer, instance.sizes)) for layer in instance.layers()]


class EdmondsColoringByColor(EdmondsColoring):
    """Disjoint classes, of which that of the color c is independent in ``matroids[c]``.

    Only the colors that have been *opened* are used. ``lists[x]`` has those among ``allowed[x]``.
    """

    def __init__(
        self, matroids: Sequence[Matroid], allowed: Sequence[Sequence[int]], monitor: Monitor
    ) -> None:
        super().__init__(matroids[0], monitor, lists=[()] * len(allowed))
        self.matroids = matroids
        self.allowed = allowed
        self.opened: list[int] = []
        self.tracks_room = True

    def open_colors(self, colors: Iterable[int]) -> None:
        """Give each of these new colors an empty class, and put it on the lists that allow it.

        ``lists`` is made anew, and elements that share a list of allowed colors share the new one
        too.
        """
        for c in colors:
            self.opened.append(c)
            self.sets[c] = self.matroids[c].new_set()
            self.room[c] = self.matroids[c].full_rank()
            self.open.append(c)
        opened = set(self.opened)
        list_by_id = {id(allowed): allowed for allowed in self.allowed}
        opened_by_id = {
            key: list(filter(opened.__contains__, allowed)) for key, allowed in list_by_id.items()
        }
        self.lists = [opened_by_id[id(allowed)] for allowed in self.allowed]

    def _free_color(self, x: int) -> int | None:
        """Return a color other than its present one that ``x`` may take and fits in, if any.

        If x may take all opened colors, only those in ``open`` are tried, since nothing fits in a
        basis. The result is ``None`` if x fits in no such class.
        """
        assert self.lists is not None
        present = self.color[x]
        sets = self.sets
        listed = self.lists[x]
        candidates = self.open if len(listed) == len(self.opened) else listed
        for c in candidates:
            if c != present and sets[c].fits(x):
                return c
        return None

    def rooms(self, elements: Sequence[int]) -> list[int]:
        """Return the confirmed room for these elements of each color, whether it is opened or not."""
        rooms = []
        for matroid, subset in zip(self.matroids, self._allowed_in_each(elements), strict=True):
            self.monitor.tick()
            room = matroid.full_rank() if len(subset) == matroid.n else matroid.rank(subset)
            matroid.confirm(subset, room)
            rooms.append(room)
        return rooms

    def _allowed_in_each(self, elements: Sequence[int]) -> list[list[int]]:
        """Return, for each color, those of these elements that may take it.

        Elements that share a list are added together, so the given order is not kept.
        """
        with_same_list: dict[int, list[int]] = {}
        for x in elements:
            with_same_list.setdefault(id(self.allowed[x]), []).append(x)
        subsets: list[list[int]] = [[] for _ in self.matroids]
        for group in with_same_list.values():
            for c in self.allowed[group[0]]:
                subsets[c] += group
        return subsets


def too_few_colors(elements: Sequence[int], rooms: Sequence[int]) -> Crowded:
    """Return the proof that any k colors have too little room for the elements, for the largest k.

    ``rooms`` has each color's room for them. The proof's ``colors`` is that k, or ``None`` if all
    colors together have too little. It is about the colors' own matroids, and so names none of the
    instance's.
    """
    room_of_best_colors = accumulate(sorted(rooms, reverse=True))
    too_few = sum(room < len(elements) for room in room_of_best_colors)
    if too_few == len(rooms):
        return Crowded(CONFLICT, elements, colors=None)
    return Crowded(CONFLICT, elements, colors=too_few)


class ColoringAndBound(NamedTuple):
    """A coloring, if there is one, and a lower bound on the number of colors of any coloring."""

    coloring: list[int] | None
    #: The coloring need not meet this bound. Its ``colors`` is ``None`` if it excludes all colorings.
    proof: Crowded


def partition_by_color(
    matroids: Sequence[Matroid], allowed: Sequence[Sequence[int]], monitor: Monitor
) -> ColoringAndBound:
    """Return a coloring in which class c is independent in ``matroids[c]``, if any, and a bound.

    It starts with the fewest colors that could do, those with the most room. When an element finds
    no place, it opens another color that one of the explored elements may take. If there is no such
    color, the explored set is larger than the room of all colors.
    """
    union = EdmondsColoringByColor(matroids, allowed, monitor)
    ground_set = range(len(allowed))
    rooms = union.rooms(ground_set)
    proof = too_few_colors(ground_set, rooms)
    if proof.colors is None:
        return ColoringAndBound(None, proof)
    roomiest_first = sorted(range(len(matroids)), key=rooms.__getitem__, reverse=True)
    # Any ``proof.colors`` colors are too few, so one more is the least that could do.
    union.open_colors(roomiest_first[: proof.colors + 1])
    for x in ground_set:
        while (explored := union.insert(x)) is not None:
            new_proof = too_few_colors(explored, union.rooms(explored))
            if new_proof.bound > proof.bound:
                proof = new_proof
            helpful = {c for y in explored for c in allowed[y]}.difference(union.opened)
            if not helpful or proof.colors is None:
                return ColoringAndBound(None, proof)
            union.open_colors([min(helpful, key=roomiest_first.index)])
    return ColoringAndBound(union.color, proof)


class MatroidUnion(Matroid):
    """The matroid whose independent sets are the unions of one independent set of each summand.

    The summands are all on 0, ..., n - 1. ``allowed[x]`` has the positions of those that really have
    the element x, and in which it is no loop.
    """

    kind = "union"

    def __init__(
        self,
        summands: Sequence[Matroid],
        allowed: Sequence[Sequence[int]],
        monitor: Monitor | None = None,
    ) -> None:
        super().__init__(len(allowed))
        self.summands = summands
        self.allowed = allowed
        self.monitor = monitor or Monitor()
        self.cost = _CIRCUITS_IN_A_SEARCH * sum(summand.cost for summand in summands)

    def new_set(self) -> Partitioned:
        return Partitioned(self)

    def parallel_classes(self) -> list[list[int]]:
        """Return no classes, since to look for them would take a search for each pair."""
        return []


class Partitioned(IndependentSet):
    """An independent set of a union of matroids, kept with a class in each summand.

    An element fits if Edmonds' algorithm can insert it. If not, the elements that the search
    explores are its circuit in the union.
    """

    def __init__(self, matroid: MatroidUnion) -> None:
        self.union = EdmondsColoringByColor(matroid.summands, matroid.allowed, matroid.monitor)
        self.union.open_colors(range(len(matroid.summands)))
        #: Elements that have been explored in vain. Only a removal revives them.
        self.dead: set[int] = set()

    def add(self, x: int) -> None:
        self.union.insert(x, self.dead)

    def try_to_add(self, x: int) -> bool:
        """Add ``x`` if it fits, and return whether it did. One search serves for both."""
        explored = self.union.insert(x, self.dead)
        if explored is not None:
            self.dead.update(explored)
        return explored is None

    def remove(self, x: int) -> None:
        self.union.remove(x)
        self.dead.clear()

    def fits(self, x: int) -> bool:
        if not self.union.open:  # every class is a basis of its summand
            return False
        explored = self.union.obstacle(x, self.dead)
        if explored is not None:
            self.dead.update(explored)
        return explored is None

    def circuit(self, x: int) -> Sequence[int]:
        return self._explored_members(x, skip=set())

    def explorer(self) -> Callable[[int], Sequence[int]]:
        """Return a function like ``circuit``, whose searches skip what the earlier ones explored.

        A member that was explored in vain leads only to members that were explored too. So the
        function returns just those members of the circuit that it has not returned before. It may
        be used until the set changes.
        """
        seen: set[int] = set()

        def new_members(x: int) -> Sequence[int]:
            members = self._explored_members(x, skip=seen)
            seen.update(members)
            return members

        return new_members

    def _explored_members(self, x: int, skip: set[int]) -> list[int]:
        """Return the members outside ``skip`` that a failed search from ``x`` explores; none if x fits."""
        explored = self.union.obstacle(x, skip)
        if explored is None:
            return []
        return [y for y in explored if y != x]

    def classes(self) -> list[list[int]]:
        """Return, for each summand, the members of its class. They are independent in it."""
        classes: list[list[int]] = [[] for _ in self.union.matroids]
        for x, c in enumerate(self.union.color):
            if c != UNCOLORED:
                classes[c].append(x)
        return classes
