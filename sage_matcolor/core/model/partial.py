"""A partial coloring that breaks no rule, and the ways to fill one greedily.

A color is *free* for an uncolored element if the element can take it as things stand: no element
that conflicts with it has the color, and the class stays independent in each of its matroids.
*First fit* gives each element in turn the first color that is free for it.

A class is independent in the instance's ``matroids``, and in ``matroids_of_color(c)``, which bind
only its color c and include the cap on its size. ``colors_differ()`` says whether there are any of
those. ``instance.start()`` is the precoloring, with ``UNCOLORED`` for all other elements. Its
colors are 0, 1, ... without a gap, and an instance with lists has none. It breaks no rule, since one
that does is refused when the problem is read. ``neighbors[x]`` has the elements that conflict with
x, and ``neighbors`` is ``None`` without conflicts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from ..basics.monitor import Monitor
from ..oracles.base import IndependentSet
from ..oracles.partition import Partition
from .instance import UNCOLORED, Instance

#: With no more classes than this, to try them all is quicker than any shortcut.
_FEW_CLASSES = 4
#: A class that is made in one go is chosen from so many times as many elements as it can hold.
#: More would fill it better, and take longer.
_CANDIDATES_PER_PLACE = 2


class _SetsByColor(dict[int, list[IndependentSet]]):
    """Maps a color to its class in each of its matroids. A color gets empty sets when first used."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def __missing__(self, c: int) -> list[IndependentSet]:
        matroids = [*self.instance.matroids, *self.instance.matroids_of_color(c)]
        self[c] = [matroid.new_set() for matroid in matroids]
        return self[c]


class PartialColoring:
    """Colors for some of the elements. Its users change it only in ways that break no rule."""

    def __init__(self, instance: Instance, start: Sequence[int] = ()) -> None:
        """``start`` has a color or ``UNCOLORED`` for each element, and has to break no rule."""
        self.neighbors = instance.neighbors
        self.color = [UNCOLORED] * instance.n
        #: The number of elements in each class.
        self.size: defaultdict[int, int] = defaultdict(int)
        #: ``sets[c]`` is class c in each matroid of the instance, and then in those that bind only c.
        self.sets = _SetsByColor(instance)
        for x, c in enumerate(start):
            if c != UNCOLORED:
                self.assign(x, c)

    def assign(self, x: int, c: int) -> None:
        """Give the uncolored x the color c, which has to be free for it."""
        for independent in self.sets[c]:
            independent.add(x)
        self.color[x] = c
        self.size[c] += 1

    def unassign(self, x: int) -> None:
        """Take its color from x."""
        c = self.color[x]
        for independent in self.sets[c]:
            independent.remove(x)
        self.color[x] = UNCOLORED
        self.size[c] -= 1

    def replace(self, member: int, x: int) -> None:
        """Give the uncolored x the color of ``member``, which loses it. x has to fit in its place."""
        c = self.color[member]
        for independent in self.sets[c]:
            independent.exchange(member, x)
        self.color[x] = c
        self.color[member] = UNCOLORED

    def free_color(self, x: int, colors: Iterable[int]) -> int | None:
        """Return the first of the ``colors`` that is free for the uncolored x, or ``None``."""
        if self.neighbors is not None:
            taken = {self.color[y] for y in self.neighbors[x]}
            colors = (c for c in colors if c not in taken)
        sets = self.sets
        for c in colors:
            for independent in sets[c]:
                if not independent.fits(x):
                    break
            else:  # it fits in every matroid
                return c
        return None


class _FullClasses:
    """Lets first fit skip the colors whose classes are full, or are full in an element's part.

    Classes only grow, so a color that has been skipped once need never be tried again for that reason.
    """

    def __init__(self, instance: Instance, coloring: PartialColoring) -> None:
        """Start with no color skipped. A class is *full* if its size is the least rank of a matroid."""
        self._coloring = coloring
        ranks = [matroid.full_rank() for matroid in instance.matroids]
        self._full_size = min(ranks, default=instance.n)
        self._first_not_full = 0
        #: The number of each partition matroid, with the part that each element has in it.
        self._partitions = [
            (i, matroid.part_of)
            for i, matroid in enumerate(instance.matroids)
            if isinstance(matroid, Partition)
        ]
        #: By a partition matroid's number and a part: the first color that may have room in it.
        self._first_with_room: defaultdict[tuple[int, int], int] = defaultdict(int)

    def first_to_try(self, x: int) -> int:
        """Return a color such that no smaller one is free for the uncolored x.

        The classes before ``_first_not_full`` take no element at all. In each partition matroid,
        those before ``_first_with_room`` have no room in the part of x. The search for room ends,
        since x is no loop and fits in an empty class. With few classes left to try, it is skipped.
        """
        coloring = self._coloring
        while coloring.size.get(self._first_not_full) == self._full_size:
            self._first_not_full += 1
        first = self._first_not_full
        if len(coloring.size) - first <= _FEW_CLASSES:
            return first
        for i, part_of in self._partitions:
            c = self._first_with_room[i, part_of[x]]
            while not coloring.sets[c][i].fits(x):
                c += 1
            self._first_with_room[i, part_of[x]] = c
            first = max(first, c)
        return first


def first_fit(
    instance: Instance, monitor: Monitor, start: Sequence[int] = (), most: int | None = None
) -> list[int] | None:
    """Return the coloring that first fit makes of the partial coloring ``start``, which breaks no rule.

    Return ``None`` if no color on some element's list is free. Without lists, n colors always leave
    an empty class, which takes any element. ``most`` is for an instance without lists: only the
    colors below it are used, and an element that finds none stays uncolored.
    """
    coloring = PartialColoring(instance)
    for x, c in enumerate(start):
        if c != UNCOLORED:
            monitor.tick()
            coloring.assign(x, c)
    full_classes = _FullClasses(instance, coloring)
    color_count = instance.n if most is None else most
    for x in range(instance.n):
        if coloring.color[x] != UNCOLORED:
            continue
        monitor.tick()
        if instance.lists:
            colors = instance.lists[x]
        else:
            colors = range(full_classes.first_to_try(x), color_count)
        free = coloring.free_color(x, colors)
        if free is not None:
            coloring.assign(x, free)
        elif most is None:
            return None
    return coloring.color


def fit_after_deadline(instance: Instance) -> list[int] | None:
    """Return some coloring as quickly as can be, for when the time is up, or ``None`` if a list runs out.

    The coloring extends the precoloring. Without lists, the colors in use are 0, 1, ... without a
    gap. Each element tries only the latest few, and then opens a new class, which takes it since
    there are no loops.

    If some matroid finds a basis far more quickly than by single elements (``has_quick_basis``),
    whole classes are made at once. That way does not heed the matroids and sizes of single colors,
    so it is not taken if there are any.
    """
    has_quick_basis = any(matroid.has_quick_basis for matroid in instance.matroids)
    if has_quick_basis and not instance.colors_differ():
        return _class_by_class(instance)
    coloring = PartialColoring(instance, instance.start())
    for x in range(instance.n):
        if coloring.color[x] != UNCOLORED:
            continue
        if instance.lists:
            colors = instance.lists[x]
        else:
            new_color = len(coloring.size)
            colors = range(max(0, new_color - _FEW_CLASSES), new_color + 1)
        free = coloring.free_color(x, colors)
        if free is None:
            return None
        coloring.assign(x, free)
    return coloring.color


def _class_by_class(instance: Instance) -> list[int] | None:
    """Return a coloring that is made one class at a time, or ``None`` if the lists run out.

    A class starts as some elements without conflicts, and each matroid in turn keeps a basis of them.
    What remains is independent in all. ``matroid.basis`` keeps each element that those before it do
    not span, in the order given. The precolored elements are independent and stay in front, so every
    basis keeps them.

    The loop ends without lists too, since a class without precolored elements keeps its first
    candidate, which is no loop.
    """
    color = list(instance.start())
    uncolored = [x for x in range(instance.n) if color[x] == UNCOLORED]
    colors = range(instance.palette) if instance.lists else count()
    for c in colors:
        if not uncolored:
            break
        precolored = [x for x in range(instance.n) if color[x] == c]
        members = _candidates_for_class(instance, c, precolored, uncolored)
        for matroid in instance.matroids:
            members = matroid.basis(members)
        for x in members:
            color[x] = c
        uncolored = [x for x in uncolored if color[x] == UNCOLORED]
    return None if uncolored else color


def _candidates_for_class(
    instance: Instance, c: int, precolored: Sequence[int], uncolored: Sequence[int]
) -> list[int]:
    """Return the precolored elements and then some uncolored ones that may take c. No two conflict.

    No class is larger than the least rank of the matroids, of which there has to be one, and the list
    stops at a small multiple of that. An uncolored element is taken unless its list lacks c, or it
    conflicts with one that is taken already.
    """
    most = _CANDIDATES_PER_PLACE * min(matroid.full_rank() for matroid in instance.matroids)
    neighbors = instance.neighbors or [()] * instance.n
    candidates = list(precolored)
    barred = {y for x in precolored for y in neighbors[x]}
    for x in uncolored:
        if len(candidates) >= most:
            break
        may_take_c = not instance.lists or c in instance.lists[x]
        if may_take_c and x not in barred:
            candidates.append(x)
            barred.update(neighbors[x])
    return candidates
