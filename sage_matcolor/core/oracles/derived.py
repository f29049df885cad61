"""Rank functions that come from another matroid's. Unlike closures, they can be pickled."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .base import Matroid


class DualRank:
    """The rank function of the dual of ``matroid``."""

    def __init__(self, matroid: Matroid) -> None:
        self.matroid = matroid

    def __call__(self, elements: Iterable[int]) -> int:
        """Return |X| + r(E - X) - r(E), for the set X of these elements and the ground set E."""
        subset = set(elements)
        complement = [x for x in range(self.matroid.n) if x not in subset]
        return len(subset) + self.matroid.rank(complement) - self.matroid.full_rank()


class ContractedRank:
    """The rank function of ``matroid`` with its elements from ``n`` on contracted.

    Those elements have to be independent.
    """

    def __init__(self, matroid: Matroid, n: int) -> None:
        self.matroid = matroid
        self.contracted = range(n, matroid.n)

    def __call__(self, elements: Iterable[int]) -> int:
        """Return r(X + C) - |C|, for the set X of these elements and the contracted set C."""
        return self.matroid.rank([*self.contracted, *elements]) - len(self.contracted)


class RepeatedRank:
    """The rank function of the matroid whose element x is a parallel copy of ``image[x]``."""

    def __init__(self, matroid: Matroid, image: Sequence[int]) -> None:
        self.matroid = matroid
        self.image = image

    def __call__(self, elements: Iterable[int]) -> int:
        """Return the rank of the elements of ``matroid`` of which these are copies."""
        return self.matroid.rank(sorted({self.image[x] for x in elements}))
