"""Laminar matroids: capacities on the nodes of a tree."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Sequence

from .base import IndependentSet, Matroid


class Laminar(Matroid):
    """Node 0 is the ground set, and every other node comes after its parent.

    ``home[x]`` is the lowest node that holds ``x``. The elements under a node are
    ``order[start[node]:start[node] + size[node]]``.
    """

    kind = "laminar"
    cost = 2.0

    def __init__(self, home: Sequence[int], parent: Sequence[int], capacity: Sequence[int]) -> None:
        super().__init__(len(home))
        self.home, self.parent, self.capacity = home, parent, capacity
        self.own: list[list[int]] = [[] for _ in parent]
        for x, node in enumerate(home):
            self.own[node].append(x)
        self.size = [len(own) for own in self.own]
        for node in range(len(parent) - 1, 0, -1):
            self.size[parent[node]] += self.size[node]

        self.start = [0] * len(parent)
        self.order = [0] * self.n
        self.position = [0] * self.n
        end = [0] * len(parent)
        for node, own in enumerate(self.own):
            if node:
                self.start[node] = end[parent[node]]
                end[parent[node]] += self.size[node]
            for place, x in enumerate(own, self.start[node]):
                self.order[place], self.position[x] = x, place
            end[node] = self.start[node] + len(own)

    def new_set(self) -> IndependentSet:
        return _Loads(self)

    def under(self, node: int) -> list[int]:
        return self.order[self.start[node] : self.start[node] + self.size[node]]

    def insertion_order(self) -> Sequence[int]:
        return self.order

    def dense_guess(self) -> Sequence[int]:
        needs = [-(-size // max(d, 1)) for size, d in zip(self.size, self.capacity, strict=True)]
        return self.under(needs.index(max(needs)))


class _Loads(IndependentSet):
    def __init__(self, matroid: Laminar) -> None:
        self.matroid = matroid
        self.room = list(matroid.capacity)
        self.positions: list[int] = []

    def _shift(self, x: int, change: int) -> None:
        room, parent, node = self.room, self.matroid.parent, self.matroid.home[x]
        while node:
            room[node] += change
            node = parent[node]
        room[0] += change

    def _lowest_full(self, x: int) -> int:
        """The lowest full node over ``x``; the root if there is none."""
        room, parent, node = self.room, self.matroid.parent, self.matroid.home[x]
        while node and room[node]:
            node = parent[node]
        return node

    def add(self, x: int) -> None:
        self._shift(x, -1)
        insort(self.positions, self.matroid.position[x])

    def remove(self, x: int) -> None:
        self._shift(x, 1)
        del self.positions[bisect_left(self.positions, self.matroid.position[x])]

    def fits(self, x: int) -> bool:
        return self.room[self._lowest_full(x)] > 0

    def circuit(self, x: int) -> Sequence[int]:
        matroid, node = self.matroid, self._lowest_full(x)
        first = bisect_left(self.positions, matroid.start[node])
        return [matroid.order[p] for p in self.positions[first : first + matroid.capacity[node]]]
