"""Automorphisms of a graph, by marking vertices and refining labels that are hashes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, chain, islice
from typing import Any

import numpy as np


class Symmetries:
    """The graph has the neighbors ``around``, and an automorphism keeps each vertex's ``kind``."""

    def __init__(self, around: Sequence[Any], kinds: Sequence[int], first: int = 0) -> None:
        """The vertices from ``first`` on are marked before the others."""
        self.first = first
        n, self.kinds = len(around), np.array(kinds, dtype=np.uint64)
        degrees = [len(ys) + 1 for ys in around]  # each vertex is a neighbor of itself
        self.heads = np.fromiter(chain.from_iterable([*ys, x] for x, ys in enumerate(around)), int)
        self.tails = np.repeat(np.arange(n), degrees)
        self.starts = np.array([0, *accumulate(degrees[:-1])])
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

    def _marked(self, labels: Any, x: int, y: int | None = None) -> Any:
        """With a mark on x, and another on y."""
        labels = labels.copy()
        labels[x] ^= np.uint64(0x5851F42D4C957F2D)
        if y is not None:
            labels[y] ^= np.uint64(0x14057B7EF767814F)
        return self._refined(labels)

    def involution(
        self, n: int, x: int, y: int, accepts: Callable[[list[int]], bool], tries: int
    ) -> list[int] | None:
        """Of the vertices below n: the first that swaps x and y and is accepted, within so many guesses."""

        def guesses(ours: Any, theirs: Any, x: int, y: int) -> Iterator[list[int] | None]:
            """It has to map each label of ours to the same one of theirs."""
            ours, theirs = self._marked(ours, x, y), self._marked(theirs, y, x)
            pairs = list(zip(ours[:n].tolist(), theirs[:n].tolist(), strict=True))
            guess = _first_involution(pairs) if ours.sum() == theirs.sum() else None
            yield guess
            z = next((z for z in range(n) if pairs.count(pairs[z]) > 1), None)
            if guess is not None and z is not None:
                for w in (w for w in range(n) if pairs[w] == pairs[z][::-1]):
                    yield from guesses(ours, theirs, z, w)

        found = filter(None, islice(guesses(self.labels, self.labels, x, y), tries))
        return next(filter(accepts, found), None)

    def isomorphism(
        self, other: Symmetries, n: int, accepts: Callable[[list[int]], bool]
    ) -> list[int] | None:
        """A map of the vertices below n to those of the other graph that is accepted, if there is one."""

        def guesses(ours: Any, theirs: Any) -> Iterator[list[int]]:
            own, others = ours[:n].tolist(), theirs[:n].tolist()
            if ours.sum() != theirs.sum() or sorted(own) != sorted(others):
                return
            order, images = (sorted(range(n), key=labels.__getitem__) for labels in (own, others))
            yield [y for _, y in sorted(zip(order, images, strict=True))]
            if (x := next((x for x in range(n) if own.count(own[x]) > 1), None)) is not None:
                marked = self._marked(ours, x)
                for y in (y for y in range(n) if others[y] == own[x]):
                    yield from guesses(marked, other._marked(theirs, y))

        return next(filter(accepts, guesses(self.labels, other.labels)), None)


def _first_involution(pairs: list[tuple[int, int]]) -> list[int] | None:
    """Each vertex in turn is matched with the first one that has its pair of labels the other way round."""
    found, waiting = list(range(len(pairs))), dict[tuple[int, int], list[int]]()
    for z, (own, other) in enumerate(pairs):
        if own == other:
            continue
        if earlier := waiting.get((other, own)):
            w = earlier.pop(0)
            found[z], found[w] = w, z
        else:
            waiting.setdefault((own, other), []).append(z)
    return None if any(waiting.values()) else found
