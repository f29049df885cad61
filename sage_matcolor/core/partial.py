"""A partial coloring that is feasible in every constraint, and first fit on top of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from .instance import UNCOLORED, Instance
from .monitor import Monitor
from .oracles.base import IndependentSet


class PartialColoring:
    """``sets[c]`` is color class ``c`` in each matroid, in the instance's order."""

    def __init__(self, instance: Instance, start: Sequence[int] = ()) -> None:
        matroids = instance.matroids
        self.neighbors = instance.neighbors
        self.color = [UNCOLORED] * instance.n
        self.size: defaultdict[int, int] = defaultdict(int)
        self.sets: defaultdict[int, list[IndependentSet]] = defaultdict(
            lambda: [matroid.new_set() for matroid in matroids]
        )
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


def first_fit(instance: Instance, monitor: Monitor, start: Sequence[int] = ()) -> list[int] | None:
    """Give each uncolored element in turn its first free color; ``None`` if a list runs out."""
    state = PartialColoring(instance, start)
    for x in range(instance.n):
        if state.color[x] == UNCOLORED:
            monitor.tick()
            c = state.free_color(x, instance.lists[x] if instance.lists else range(instance.n))
            if c is None:
                return None
            state.assign(x, c)
    return state.color
