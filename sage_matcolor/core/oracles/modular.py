"""Linear matroids over GF(p), and over the rationals by way of a prime."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import isqrt
from typing import Any, NoReturn

import numpy as np

from .base import IndependentSet, Matroid, NotAMatroidError, Restart, group_by

#: Sums of 8,192 products of residues still fit in 64 bits.
FIRST_PRIME = 33554393
#: With so many vectors of such a dimension, a basis is found by blocks of ``_BLOCK`` vectors.
_LEAST_FOR_BLOCKS, _BLOCK = 100, 32


class PrimeField(Matroid):
    """Element ``x`` is the row ``vectors[x]`` of a two-dimensional array of integers."""

    kind = "linear"

    def __init__(self, vectors: Any, prime: int) -> None:
        super().__init__(len(vectors))
        self.dimension: int = vectors.shape[1]
        self.cost = 10 + self.dimension**2 / 100
        self._reduce(vectors, prime)

    def _reduce(self, vectors: Any, prime: int) -> None:
        self.prime = prime
        dtype = np.int64 if (self.dimension + 1) * prime**2 < 2**63 else object
        self.vectors = (vectors % prime).astype(dtype)
        self.has_quick_basis = dtype is not object and self.dimension >= _LEAST_FOR_BLOCKS

    def new_set(self) -> IndependentSet:
        return _DualBasis(self)

    def basis(self, elements: Iterable[int]) -> list[int]:
        elements = list(elements)
        if not self.has_quick_basis or len(elements) < _LEAST_FOR_BLOCKS:
            return super().basis(elements)
        return [elements[i] for i in _first_independent_rows(self.vectors[elements], self.prime)]

    def has_long_circuit(self) -> bool:
        if not self.has_quick_basis:  # to look for one takes no longer than this
            return False
        some = self.vectors[: 2 * self.dimension + 1]
        return len({self._direction(v) for v in some if v.any()}) > self.dimension

    def _direction(self, vector: Any) -> tuple[int, ...]:
        """The multiple whose first nonzero entry is 1."""
        scale = pow(int(vector[vector.nonzero()[0][0]]), -1, self.prime)
        return tuple((vector * scale % self.prime).tolist())

    def change_prime(self) -> NoReturn:
        """A set that is known to be independent has turned out dependent modulo the prime."""
        raise NotAMatroidError("a set is independent by its rank, and dependent by its matrix")

    def parallel_classes(self) -> list[list[int]]:
        return group_by(map(self._direction, self.vectors))

    def first_loop(self) -> int | None:
        zero = np.flatnonzero(~(self.vectors != 0).any(axis=1))
        return int(zero[0]) if len(zero) else None


class Rational(PrimeField):
    """Integer vectors, each without a common factor, so that none vanishes modulo a prime.

    What is independent modulo the prime is independent. A dependence may be false, so
    ``confirm`` asks ``exact_rank``, and moves on to the next prime if this one misled.
    """

    exact = False

    def __init__(self, vectors: Any, exact_rank: Callable[[Sequence[int]], int]) -> None:
        super().__init__(vectors, FIRST_PRIME)
        self.integers = vectors
        self.exact_rank = exact_rank

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        if rank < min(self.dimension, len(elements)) and self.exact_rank(elements) > rank:
            self.change_prime()

    def change_prime(self) -> NoReturn:
        prime = self.prime + 2
        while any(prime % d == 0 for d in range(3, isqrt(prime) + 1, 2)):
            prime += 2
        self._reduce(self.integers, prime)
        self._full_rank = None
        raise Restart

    def full_rank(self) -> int:
        if self._full_rank is None:
            self.confirm(range(self.n), super().full_rank())
        return super().full_rank()


class _DualBasis(IndependentSet):
    """Row ``i`` of ``forms`` is a linear form that is nonzero on ``members[i]`` and zero on
    the other members. The rows past the members vanish on all of them.
    """

    def __init__(self, matroid: PrimeField) -> None:
        self.matroid, self.vectors, self.prime = matroid, matroid.vectors, matroid.prime
        self.forms = np.identity(matroid.dimension, dtype=self.vectors.dtype)
        self.members: list[int] = []

    def fits(self, x: int) -> bool:
        values = self.forms[len(self.members) :].dot(self.vectors[x]) % self.prime
        return bool(np.count_nonzero(values))

    def circuit(self, x: int) -> Sequence[int]:
        values = self.forms[: len(self.members)].dot(self.vectors[x]) % self.prime
        return sorted(self.members[i] for i in values.nonzero()[0].tolist())

    def fits_without(self, x: int, member: int) -> bool:
        form = self.forms[self.members.index(member)]
        return bool(form.dot(self.vectors[x]) % self.prime) or self.fits(x)

    def add(self, x: int) -> None:
        forms, p, k = self.forms, self.prime, len(self.members)
        values = forms.dot(self.vectors[x]) % p
        if not len(pivots := values[k:].nonzero()[0]):
            self.matroid.change_prime()
        i = k + int(pivots[0])
        pivot = forms[i] * pow(int(values[i]), -1, p) % p
        forms[i], values[i], values[k] = forms[k], values[k], 0
        rows = values.nonzero()[0]
        forms[rows] = (forms[rows] + (p - values[rows, None]) * pivot) % p
        forms[k] = pivot
        self.members.append(x)

    def remove(self, x: int) -> None:
        i, last = self.members.index(x), len(self.members) - 1
        self.members[i] = self.members[last]
        self.members.pop()
        self.forms[[i, last]] = self.forms[[last, i]]


def _first_independent_rows(rows: Any, p: int) -> list[int]:
    """The greedy basis, by Gaussian elimination in which matrix products do most of the work."""
    found, pivots = list[int](), list[int]()
    echelon = rows[:0]  # reduced, with the identity matrix in the columns ``pivots``
    for start in range(0, len(rows), _BLOCK):
        block, new, columns = rows[start : start + _BLOCK], [], []
        block = (block - _product(block[:, pivots], echelon, p)) % p
        for i, row in enumerate(block):
            if len(nonzero := row.nonzero()[0]):
                column = int(nonzero[0])
                pivot = row * pow(int(row[column]), -1, p) % p
                others = block[:, column].nonzero()[0]
                block[others] = (block[others] + (p - block[others, column, None]) * pivot) % p
                block[i] = pivot
                new.append(i)
                columns.append(column)
        if new:
            echelon = (echelon - _product(echelon[:, columns], block[new], p)) % p
            echelon = np.concatenate([echelon, block[new]])
            pivots += columns
            found += (start + i for i in new)
        if len(found) == rows.shape[1]:
            break
    return found


def _product(left: Any, right: Any, p: int) -> Any:
    """Congruent to the matrix product. Floating point is far quicker, and exact below 2⁵³."""
    right = right.astype(np.float64)
    if len(right) * p * p < 2**53:
        return (left.astype(np.float64) @ right).astype(np.int64)
    high, low = ((half.astype(np.float64) @ right).astype(np.int64) for half in divmod(left, 2**13))
    return high % p * 2**13 + low
