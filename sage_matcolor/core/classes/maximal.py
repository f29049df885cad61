"""Listing the maximal classes, where nothing but pairs of *rivals* is forbidden.

This is the search of Bron and Kerbosch, with a pivot. Sets of elements are bit sets.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

from ..basics.bitsets import members
from .listing import SLICE, Listing

#: The steps for a node of the search, and for each element that it looks at.
_STEPS_PER_NODE = 4
_STEPS_PER_LOOK = 0.4
#: The random paths from which the size of the search is estimated.
_PATHS = 50
#: Far more than floating point can lose in a sum of some thousand terms that is about 1.
_ROUNDING_ERROR = 1e-9


class _Node(NamedTuple):
    """It stands for the maximal classes between ``chosen`` and ``chosen | free``."""

    chosen: int
    free: int
    #: The elements that are left out though they have no chosen rival. Each still has to get one.
    passed_over: int

    def steps(self) -> float:
        """Return the steps that it takes to find its branches."""
        return _STEPS_PER_NODE + _STEPS_PER_LOOK * (self.free | self.passed_over).bit_count()


class MaximalClasses(Listing):
    """Lists each set without two rivals to which no element can be added."""

    def __init__(self, rivals: Sequence[int]) -> None:
        """``rivals[x]`` has the elements that cannot share a class with x, and not x itself."""
        super().__init__()
        self._rivals = rivals

    def run(self) -> Iterator[float]:
        """Append the maximal classes to ``self.classes``, and yield the steps of each slice of work."""
        stack = [self._root()]
        steps = 0.0
        while stack:
            node = stack.pop()
            steps += node.steps()
            is_first = not self.classes
            stack += self._branches(node)
            if steps > SLICE or (is_first and self.classes):
                yield steps
                steps = 0.0

    def _root(self) -> _Node:
        return _Node(chosen=0, free=(1 << len(self._rivals)) - 1, passed_over=0)

    def seems_within(self, most_steps: float, random: Random) -> bool:
        """Return whether the whole search seems to take at most so many steps, by Knuth's estimate.

        A node on a random path from the root stands for as many as the product of the numbers of
        branches above it. The classes at the ends of these paths are not kept.
        """
        trial = MaximalClasses(self._rivals)
        steps = 0.0
        for _ in range(_PATHS):
            branches = [self._root()]
            nodes = 1
            while branches:
                nodes *= len(branches)
                node = random.choice(branches)
                steps += nodes * node.steps() / _PATHS
                if steps > most_steps:
                    return False
                branches = trial._branches(node)
        return True

    def _branches(self, node: _Node) -> list[_Node]:
        """Return nodes that between them stand for each class of this one once, or note its one class.

        A free element without a free rival is in all of them. Of the other elements that are free or
        passed over, the *pivot* is one with the fewest options. Its *options* are itself and its rivals,
        as far as they are free. A maximal class has one of those, and we branch on the first.
        """
        rivals = self._rivals
        chosen, free, passed_over = node
        options = free
        for x in members(free):
            free_rivals = rivals[x] & free
            if not free_rivals:
                chosen |= 1 << x
                passed_over &= ~rivals[x]
            elif free_rivals.bit_count() < options.bit_count():
                options = free_rivals | 1 << x
        free &= ~chosen
        if not free and not passed_over:
            self.classes.append(chosen)
            return []
        options &= free
        for x in members(passed_over):
            if (rivals[x] & free).bit_count() < options.bit_count():
                options = rivals[x] & free
        branches = []
        for x in members(options):
            free ^= 1 << x
            branches.append(_Node(chosen | 1 << x, free & ~rivals[x], passed_over & ~rivals[x]))
            passed_over |= 1 << x
        return branches


class ClassesByWeight:
    """A long list of classes, all of which can be weighed at once."""

    def __init__(self, n: int, classes: Sequence[int]) -> None:
        """Keep the ``classes``, which are bit sets of the elements 0..n-1, as bytes."""
        import numpy as np

        self._classes = classes
        length = n // 8 + 1
        data = b"".join(mask.to_bytes(length, "little") for mask in classes)
        #: Row k has, for each class, the byte with its elements from 8k to 8k + 7.
        self._bytes = np.frombuffer(data, np.uint8).reshape(len(classes), length).T.copy()

    def heavier_than(self, most: int, weights: Sequence[int], count: int) -> list[tuple[int, ...]]:
        """Return about the ``count`` heaviest of the classes that weigh more than ``most``.

        The weights are not negative, and ``most`` is positive. Floating point only sorts the classes,
        and drops those that are far too light. So the result is empty just if no class is too heavy.
        """
        import numpy as np

        shares = np.zeros(8 * len(self._bytes))
        shares[: len(weights)] = [weight / most for weight in weights]
        bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
        totals = np.zeros(len(self._classes))
        for row, of_eight in zip(self._bytes, shares.reshape(-1, 8), strict=True):
            totals += (bits * of_eight).sum(axis=1).take(row)
        candidates = np.flatnonzero(totals > 1 - _ROUNDING_ERROR)
        heaviest_first = candidates[np.argsort(-totals[candidates], kind="stable")]
        classes = (tuple(members(self._classes[k])) for k in heaviest_first.tolist())
        heavy = (X for X in classes if sum(map(weights.__getitem__, X)) > most)
        return list(islice(heavy, count))
