"""The proofs that no class holds more than ``size`` of some ``elements``.

To color those elements then takes their number divided by ``size``, which is the proof's ``bound``.
The proofs argue from rank constraints: sets of which no class holds more than a given number.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .constraint import RankConstraint, classes_needed


class SmallClass(NamedTuple):
    """A search shows that any ``size`` + 1 of the ``elements`` break one of the ``constraints``."""

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return classes_needed(len(self.elements), self.size)


class SmallClassBySymmetry(NamedTuple):
    """A search as in ``SmallClass``, which first says "without loss of generality".

    Each of the ``representatives`` has its ``symmetries``, which map the constraints to each other
    and fix the representatives before it. If a class holds an element of a representative's orbit,
    then some image of the class holds the representative itself. So the search may assume that.
    """

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]
    #: Positions in ``elements``.
    representatives: Sequence[int]
    #: For each representative, some permutations of the positions in ``elements``.
    symmetries: Sequence[Sequence[Sequence[int]]]

    @property
    def bound(self) -> int:
        return classes_needed(len(self.elements), self.size)

    def followers(self) -> list[tuple[int, int]]:
        """Return the pairs of another element of a representative's orbit, and that representative.

        The search assumes of each pair that a class with the first element has the second too.
        """
        pairs = []
        for position, permutations in zip(self.representatives, self.symmetries, strict=True):
            representative = self.elements[position]
            for other in orbit(position, permutations):
                if other != position:
                    pairs.append((self.elements[other], representative))
        return pairs


def orbit(x: int, permutations: Sequence[Sequence[int]]) -> list[int]:
    """Return the orbit of x under the group that these permutations generate, with x first.

    A permutation maps y to its entry y. Its inverse is one of its powers, so images are enough.
    """
    found = [x]
    seen = {x}
    for y in found:  # the list grows as it is read, until it is closed under the permutations
        images = {permutation[y] for permutation in permutations}
        new = sorted(images - seen)
        found += new
        seen.update(new)
    return found


class Weighted(NamedTuple):
    """A count shows that the classes are small. Each of the ``constraints`` has one of the ``weights``.

    The weights of the constraints on each element add up to ``unit`` or more. An element that lacks
    some weight gets it by itself, as a set of rank 1. If the elements of a class are counted with
    these weights, then ``unit`` times their number is at most the sum of weight times rank.
    """

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]
    weights: Sequence[int]
    unit: int

    @property
    def bound(self) -> int:
        return classes_needed(len(self.elements), self.size)


class Parity(NamedTuple):
    """A count as in ``Weighted`` allows exactly ``size`` + 1 elements, and divisibility forbids that.

    A class so large would hold exactly the rank of each constraint. Each constraint has one of the
    ``residues``. Those on each element add up to 0 modulo ``modulus``, so the sum of residue times
    rank would be 0 too, and it is not.
    """

    elements: Sequence[int]
    size: int
    constraints: Sequence[RankConstraint]
    weights: Sequence[int]
    unit: int
    residues: Sequence[int]
    modulus: int

    @property
    def bound(self) -> int:
        return classes_needed(len(self.elements), self.size)


ClassSizeProof = SmallClass | SmallClassBySymmetry | Weighted | Parity
#: The kinds of ``ClassSizeProof``, as a tuple.
CLASS_SIZES = (SmallClass, SmallClassBySymmetry, Weighted, Parity)
