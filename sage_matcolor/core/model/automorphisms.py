"""Random automorphisms of a graph, by marking vertices and refining labels that are hashes."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from random import Random
from typing import Any

import numpy as np


class Symmetries:
    """The graph has the neighbors ``around``, and an automorphism keeps each vertex's ``kind``."""

    def __init__(self, around: Sequence[Any], kinds: Sequence[int], first: int = 0) -> None:
        """The vertices from ``first`` on are marked before the others."""
        self.first = first
        n, self.kinds = len(around), np.array(kinds, dtype=np.uint64)
        self.heads = np.concatenate([np.append(ys, x) for x, ys in enumerate(around)]).astype(int)
        self.tails = np.repeat(np.arange(n), [len(ys) + 1 for ys in around])
        self.starts = np.searchsorted(self.tails, np.arange(n))
        self.arcs = np.sort(self.tails.astype(np.int64) * n + self.heads)
        self.price = 100 + len(self.heads) / 50
        self.labels = self._refined(self.kinds + np.uint64(1))
        #: The label of the vertex that was marked at each level, and the labels after that.
        self.levels: list[tuple[Any, Any]] = []

    @classmethod
    def of_sets(cls, n: int, sets: Sequence[Sequence[int]], kinds: Sequence[int]) -> Symmetries:
        """Of the elements 0..n-1, followed by these sets of them."""
        around: list[Any] = [[] for _ in range(n)]
        for k, elements in enumerate(sets):
            for x in elements:
                around[x].append(n + k)
        return cls(
            [*around, *map(list, sets)], [0] * n + [1 + kind for kind in kinds], n * (len(sets) < n)
        )

    def _refined(self, labels: Any) -> Any:
        count = 0
        while count < (count := len(set(labels.tolist()))):
            mixed = (labels ^ labels >> np.uint64(29)) * np.uint64(0x9E3779B97F4A7C15)
            mixed ^= mixed >> np.uint64(32)
            labels = labels * np.uint64(31) + np.add.reduceat(mixed[self.heads], self.starts)
        return labels

    def _marked(self, labels: Any, x: int) -> Any:
        labels = labels.copy()
        labels[x] ^= np.uint64(0x5851F42D4C957F2D)
        return self._refined(labels)

    def random(self, random: Random, tries: float) -> Generator[float, None, list[int] | None]:
        """One that is checked; ``None`` if so many wrong marks were made first. Yields prices."""
        labels = self.levels[-1][1] if self.levels else self.labels
        while len((found := np.unique(labels, return_counts=True))[0]) < len(labels):
            yield self.price
            own = np.unique(labels[self.first :], return_counts=True)
            found = own if len(own[0]) < len(labels) - self.first else found
            label = found[0][found[1].argmax()]
            labels = self._marked(labels, int((labels == label).argmax()))
            self.levels.append((label, labels))
        stack: list[tuple[Any, list[int]]] = []
        other = self.labels
        while tries >= 0:
            if other is not None and len(stack) < len(self.levels):
                cell = np.flatnonzero(other == self.levels[len(stack)][0]).tolist()
                stack.append((other, random.sample(cell, len(cell))))
            elif other is not None:
                image = np.empty(len(labels), dtype=int)
                image[labels.argsort()] = other.argsort()
                arcs = np.sort(image[self.tails].astype(np.int64) * len(image) + image[self.heads])
                if np.array_equal(arcs, self.arcs) and np.array_equal(
                    self.kinds[image], self.kinds
                ):
                    return image.tolist()
            while not stack[-1][1]:
                stack.pop()
            yield self.price
            other = self._marked(stack[-1][0], stack[-1][1].pop())
            if other.sum() != self.levels[len(stack) - 1][1].sum():
                other, tries = None, tries - 1
        return None
