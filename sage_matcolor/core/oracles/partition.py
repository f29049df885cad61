"""Partition matroids: a set is independent if it has no more elements of a part than its capacity.

A uniform matroid is one with a single part.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

from .base import IndependentSet, Matroid


class Partition(Matroid):
    """The matroid whose ``parts`` partition 0, ..., n - 1. Without ``capacities``, each has 1.

    Equal partitions are stored alike, however they came: the parts are sorted, the empty ones are
    dropped, and no capacity is larger than its part. So a capacity is the rank of its part.
    """

    kind = "partition"
    cost = 0.5

    def __init__(
        self, parts: Sequence[Sequence[int]], capacities: Sequence[int] | None = None
    ) -> None:
        if not capacities:
            capacities = [1] * len(parts)
        with_capacities = sorted(
            (sorted(part), min(capacity, len(part)))
            for part, capacity in zip(parts, capacities, strict=True)
            if part
        )
        self.parts = [part for part, _ in with_capacities]
        self.capacities = [capacity for _, capacity in with_capacities]
        super().__init__(sum(map(len, self.parts)))
        self._full_rank = sum(self.capacities)

    @cached_property
    def part_of(self) -> list[int]:
        """Return, for each element, the position of its part in ``parts``."""
        part_of = [0] * self.n
        for position, part in enumerate(self.parts):
            for x in part:
                part_of[x] = position
        return part_of

    def new_set(self) -> IndependentSet:
        return _PartitionSet(self)

    def rank(self, elements: Iterable[int]) -> int:
        """Return the number of these elements, with each part counted only up to its capacity."""
        counts: dict[int, int] = {}
        for part in map(self.part_of.__getitem__, elements):
            counts[part] = counts.get(part, 0) + 1
        return sum(min(count, self.capacities[part]) for part, count in counts.items())

    def first_loop(self) -> int | None:
        if 0 not in self.capacities:
            return None
        return self.parts[self.capacities.index(0)][0]

    def colors_by_part(self) -> list[int]:
        """Return the number of colors that each part needs, which is ⌈size / capacity⌉."""
        return [
            (len(part) + capacity - 1) // capacity
            for part, capacity in zip(self.parts, self.capacities, strict=True)
        ]

    def insertion_order(self) -> Sequence[int]:
        return [x for part in self.parts for x in part]

    def dense_guess(self) -> Sequence[int]:
        """Return a part that needs the most colors. No set needs more."""
        needs = self.colors_by_part()
        return self.parts[needs.index(max(needs))]

    def parallel_classes(self) -> list[list[int]]:
        return [
            part
            for part, capacity in zip(self.parts, self.capacities, strict=True)
            if capacity == 1
        ]


class _PartitionSet(IndependentSet):
    """An independent set of a partition matroid, kept as its members in each part."""

    def __init__(self, matroid: Partition) -> None:
        self.part_of = matroid.part_of
        self.capacities = matroid.capacities
        self.members_in: dict[int, list[int]] = {}

    def add(self, x: int) -> None:
        self.members_in.setdefault(self.part_of[x], []).append(x)

    def remove(self, x: int) -> None:
        self.members_in[self.part_of[x]].remove(x)

    def fits(self, x: int) -> bool:
        part = self.part_of[x]
        return len(self.members_in.get(part, ())) < self.capacities[part]

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members in the part of ``x``, which is full."""
        return self.members_in[self.part_of[x]]

    def fits_without(self, x: int, member: int) -> bool:
        return self.part_of[x] == self.part_of[member] or self.fits(x)
