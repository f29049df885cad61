"""Partition matroids with capacities. A uniform matroid is one with a single part."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from .base import IndependentSet, Matroid


class Partition(Matroid):
    kind = "partition"
    cost = 0.5

    def __init__(
        self, parts: Sequence[Sequence[int]], capacities: Sequence[int] | None = None
    ) -> None:
        """``parts`` partition 0..n-1. They are stored in one order, however they came."""
        given = zip(parts, capacities or [1] * len(parts), strict=True)
        pairs = sorted((sorted(part), min(d, len(part))) for part, d in given if part)
        self.parts = [part for part, _ in pairs]
        self.capacities = [d for _, d in pairs]
        super().__init__(sum(map(len, self.parts)))
        self._full_rank = sum(self.capacities)

    @cached_property
    def part_of(self) -> list[int]:
        part_of = [0] * self.n
        for p, part in enumerate(self.parts):
            for x in part:
                part_of[x] = p
        return part_of

    def new_set(self) -> IndependentSet:
        return _Counts(self)

    def rank(self, elements: Iterable[int]) -> int:
        counts: dict[int, int] = {}
        for p in map(self.part_of.__getitem__, elements):
            counts[p] = counts.get(p, 0) + 1
        return sum(min(count, self.capacities[p]) for p, count in counts.items())

    def first_loop(self) -> int | None:
        return self.parts[self.capacities.index(0)][0] if 0 in self.capacities else None

    def colors_by_part(self) -> list[int]:
        """The number of colors that each part needs."""
        return [-(-len(part) // d) for part, d in zip(self.parts, self.capacities, strict=True)]

    def insertion_order(self) -> Sequence[int]:
        return [x for part in self.parts for x in part]

    def dense_guess(self) -> Sequence[int]:
        needs = self.colors_by_part()
        return self.parts[needs.index(max(needs))]

    def parallel_classes(self) -> list[list[int]]:
        return [part for part, d in zip(self.parts, self.capacities, strict=True) if d == 1]


class _Counts(IndependentSet):
    def __init__(self, matroid: Partition) -> None:
        self.part_of = matroid.part_of
        self.capacities = matroid.capacities
        self.held: dict[int, list[int]] = {}

    def add(self, x: int) -> None:
        self.held.setdefault(self.part_of[x], []).append(x)

    def remove(self, x: int) -> None:
        self.held[self.part_of[x]].remove(x)

    def fits(self, x: int) -> bool:
        p = self.part_of[x]
        return len(self.held.get(p, ())) < self.capacities[p]

    def circuit(self, x: int) -> Sequence[int]:
        return self.held[self.part_of[x]]

    def fits_without(self, x: int, member: int) -> bool:
        return self.part_of[x] == self.part_of[member] or self.fits(x)
