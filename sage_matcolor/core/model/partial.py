"""A partial coloring that is feasible in every constraint, and first fit on top of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from ..basics.monitor import Monitor
from ..oracles.base import IndependentSet
from ..oracles.partition import Partition
from .instance import UNCOLORED, Instance

#: With no more classes than this, to try them all is quicker than any shortcut.
_FEW = 4


class _SetsByColor(dict[int, list[IndependentSet]]):
    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def __missing__(self, c: int) -> list[IndependentSet]:
        matroids = [*self.instance.matroids, *self.instance.matroids_of_color(c)]
        return self.setdefault(c, [matroid.new_set() for matroid in matroids])


class PartialColoring:
    """``sets[c]`` is color class ``c`` in each matroid of the instance, and then in its own."""

    def __init__(self, instance: Instance, start: Sequence[int] = ()) -> None:
        self.neighbors = instance.neighbors
        self.color = [UNCOLORED] * instance.n
        self.size: defaultdict[int, int] = defaultdict(int)
        self.sets = _SetsByColor(instance)
        for x, c in enumerate(start):
            if c != UNCOLORED:
                self.assign(x, c)

    def assign(self, x: int, c: int) -> None:
        for independent in self.sets[c]:
            independent.add(x)
        self.color[x] = c
        self.size[c] += 1

    def unassign(self, x: int) -> None:
        c = self.color[x]
        for independent in self.sets[c]:
            independent.remove(x)
        self.color[x] = UNCOLORED
        self.size[c] -= 1

    def replace(self, member: int, x: int) -> None:
        """Give the uncolored ``x`` the place of ``member``."""
        c = self.color[member]
        for independent in self.sets[c]:
            independent.exchange(member, x)
        self.color[x], self.color[member] = c, UNCOLORED

    def free_color(self, x: int, colors: Iterable[int]) -> int | None:
        """The first of ``colors`` that the uncolored ``x`` can take as things stand."""
        if self.neighbors is not None:
            taken = {self.color[y] for y in self.neighbors[x]}
            colors = (c for c in colors if c not in taken)
        sets = self.sets
        for c in colors:
            for independent in sets[c]:
                if not independent.fits(x):
                    break
            else:
                return c
        return None


def first_fit(
    instance: Instance, monitor: Monitor, start: Sequence[int] = (), most: int | None = None
) -> list[int] | None:
    """Give each uncolored element in turn its first free color; ``None`` if a list runs out.

    With ``most`` colors, an element that finds none stays uncolored.
    """
    state, n = PartialColoring(instance), instance.n
    for x, c in enumerate(start):
        if c != UNCOLORED:
            monitor.tick()
            state.assign(x, c)
    partitions = [
        (i, m.part_of) for i, m in enumerate(instance.matroids) if isinstance(m, Partition)
    ]
    full = min((matroid.full_rank() for matroid in instance.matroids), default=n)
    # Classes only grow, so a color that is full, or full in one part, need not be tried again.
    first_open, first_in_part = 0, defaultdict[tuple[int, int], int](int)
    for x in range(n):
        if state.color[x] != UNCOLORED:
            continue
        monitor.tick()
        while state.size.get(first_open) == full:
            first_open += 1
        first = first_open
        for i, part_of in partitions if first_open + _FEW < len(state.size) else ():
            c = first_in_part[i, part_of[x]]
            while not state.sets[c][i].fits(x):
                c += 1
            first_in_part[i, part_of[x]], first = c, max(first, c)
        colors = range(first, n if most is None else most)
        if (
            free := state.free_color(x, instance.lists[x] if instance.lists else colors)
        ) is not None:
            state.assign(x, free)
        elif most is None:
            return None
    return state.color


def fit_after_deadline(instance: Instance) -> list[int] | None:
    """For when the time is up: each element tries only the latest few classes."""
    if any(M.has_quick_basis for M in instance.matroids) and not instance.colors_differ():
        return _class_by_class(instance)
    state = PartialColoring(instance, instance.start())
    for x in range(instance.n):
        if state.color[x] == UNCOLORED:
            latest = range(max(0, len(state.size) - _FEW), len(state.size) + 1)
            if (c := state.free_color(x, instance.lists[x] if instance.lists else latest)) is None:
                return None
            state.assign(x, c)
    return state.color


def _class_by_class(instance: Instance) -> list[int] | None:
    """Each class is what remains of some candidates when each matroid in turn takes a basis."""
    color, lists = list(instance.start()), instance.lists
    left = [x for x in range(instance.n) if color[x] == UNCOLORED]
    neighbors = instance.neighbors or [()] * instance.n
    most = 2 * min(matroid.full_rank() for matroid in instance.matroids)
    for c in range(instance.palette) if lists else count():
        if not left:
            break
        members = [x for x, own in enumerate(color) if own == c]
        barred = {y for x in members for y in neighbors[x]}
        for x in left:
            if len(members) < most and x not in barred and (not lists or c in lists[x]):
                members.append(x)
                barred.update(neighbors[x])
        for matroid in instance.matroids:
            members = matroid.basis(members)
        for x in members:
            color[x] = c
        left = [x for x in left if color[x] == UNCOLORED]
    return None if left else color
