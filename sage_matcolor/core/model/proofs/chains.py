"""Nested rank constraints, kept in linear space.

The duals of a weighted intersection are thousands of sets, each within the next. Written out, their
total size would be quadratic.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .constraint import RankConstraint


class RankChain(NamedTuple):
    """A sum of multiples of rank constraints on one class, whose sets are prefixes of ``elements``.

    Each of the last three fields has an entry for each constraint. The lengths do not fall, and no
    multiplier is negative. The sum says that the ``weights`` of the class add up to at most ``most``.
    """

    #: The class of the integer program that the constraints are about.
    scope: int
    #: The index of their reason, as in a ``RankConstraint``.
    matroid: int
    elements: Sequence[int]
    lengths: Sequence[int]
    ranks: Sequence[int]
    multipliers: Sequence[int]

    def constraint(self, k: int) -> RankConstraint:
        """Return the k-th rank constraint, written out."""
        return RankConstraint(self.matroid, sorted(self.elements[: self.lengths[k]]), self.ranks[k])

    def terms(self) -> Iterator[tuple[RankConstraint, int]]:
        """Yield each rank constraint, written out, with its multiplier."""
        for k, multiplier in enumerate(self.multipliers):
            yield self.constraint(k), multiplier

    def weights(self) -> dict[int, int]:
        """Return, for each element of a set, the sum of the multipliers of the sets that hold it."""
        weights: dict[int, int] = {}
        weight = sum(self.multipliers)
        start = 0
        for length, multiplier in zip(self.lengths, self.multipliers, strict=True):
            weights.update(dict.fromkeys(self.elements[start:length], weight))
            weight -= multiplier
            start = length
        return weights

    def most(self) -> int:
        """Return the sum of multiplier times rank."""
        pairs = zip(self.multipliers, self.ranks, strict=True)
        return sum(multiplier * rank for multiplier, rank in pairs)

    def renumbered(self, number: Sequence[int] | dict[int, int]) -> RankChain:
        """Return the chain in which the element x is called ``number[x]``."""
        return self._replace(elements=[number[x] for x in self.elements])
