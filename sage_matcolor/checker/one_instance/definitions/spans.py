"""Gaussian elimination on vectors of whole numbers: over the rationals, and modulo a prime.

A *span* is a subspace that grows. It keeps a basis in which each vector has a *pivot*: a position at
which it is not zero, and all later ones are. So the kept vectors are independent. To add a vector,
multiples of them are subtracted in turn, until it is zero at every pivot. It lies in the span just if
nothing remains, and else the remainder is kept.
"""

from collections.abc import Iterable, Sequence
from math import gcd


class RationalSpan:
    """A subspace over the rationals. Vectors are scaled to whole numbers, which changes no span."""

    def __init__(self) -> None:
        self.basis: list[tuple[int, Sequence[int]]] = []  # pairs of a pivot and its vector

    def add(self, vector: Sequence[int]) -> bool:
        """Add the vector, and tell whether that has raised the dimension."""
        for pivot, kept in self.basis:
            if vector[pivot]:
                a, b = kept[pivot], vector[pivot]
                vector = [a * v - b * k for v, k in zip(vector, kept, strict=True)]
                common_factor = gcd(*vector)
                if common_factor > 1:  # which keeps the numbers small
                    vector = [v // common_factor for v in vector]
        if not any(vector):
            return False
        self.basis.append((_first_nonzero(vector), vector))
        return True


class ModularSpan:
    """A subspace of the vectors of some length over GF(p). Each kept vector has 1 at its pivot.

    For speed a vector is *packed* into one number, with `width` bytes for each entry. One sum of two
    numbers then adds all entries. An entry starts below p, and gains less than p² from each of at most
    `length` kept vectors. The width has room for that, so nothing is carried into the next entry.

    The only division is by `pow(entry, -1, p)`, which raises an error unless the entry is a unit. So
    even if p were no prime, each answer would be right modulo every prime factor of p.
    """

    def __init__(self, p: int, length: int) -> None:
        self.p = p
        self.length = length
        self.width = ((length + 1) * p * p).bit_length() // 8 + 1
        self.basis: list[tuple[int, int]] = []  # pairs of a pivot and its packed vector

    def add(self, vector: Sequence[int]) -> bool:
        """Add the vector, and tell whether that has raised the dimension."""
        p = self.p
        bits = 8 * self.width
        one_entry = (1 << bits) - 1
        packed = self._packed(vector)
        for pivot, kept in self.basis:
            entry = (packed >> (bits * pivot)) & one_entry
            packed += (-entry % p) * kept
        remainder = self._unpacked(packed)
        if not any(remainder):
            return False
        pivot = _first_nonzero(remainder)
        inverse = pow(remainder[pivot], -1, p)
        self.basis.append((pivot, self._packed(entry * inverse for entry in remainder)))
        return True

    def _packed(self, vector: Iterable[int]) -> int:
        """Return the residues of the entries as one number, with the first in its lowest bytes."""
        pieces = [(entry % self.p).to_bytes(self.width, "little") for entry in vector]
        return int.from_bytes(b"".join(pieces), "little")

    def _unpacked(self, packed: int) -> list[int]:
        """Return the residues of the entries of a packed vector."""
        width = self.width
        data = packed.to_bytes(self.length * width, "little")
        starts = range(0, len(data), width)
        return [int.from_bytes(data[i : i + width], "little") % self.p for i in starts]


def _first_nonzero(vector: Sequence[int]) -> int:
    """Return the position of the first entry that is not zero."""
    return next(i for i, entry in enumerate(vector) if entry)
