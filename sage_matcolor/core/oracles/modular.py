"""Linear matroids over GF(p), and over the rationals by way of a prime.

Vectors and linear forms are rows of NumPy arrays. The value of a form on a vector is their dot
product modulo p.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.

``Restart`` tells the caller that an oracle has changed, so that the work on it has to begin again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import isqrt
from typing import NoReturn

import numpy as np

from .base import IndependentSet, Matroid, NotAMatroidError, Restart, group_by
from .networks import Array

#: The first prime for a rational matrix. Sums of 8,192 products of residues still fit in 64 bits.
FIRST_PRIME = 33554393
#: From this dimension and this number of vectors on, elimination by blocks is the quicker way.
_LEAST_FOR_BLOCKS = 100
#: The number of vectors in a block.
_BLOCK = 32
#: Floating point is exact for whole numbers below this.
_EXACT_IN_FLOATS = 2**53
#: A residue whose products are too large for that is written with two digits in this base.
_DIGIT_BASE = 2**13


class PrimeField(Matroid):
    """Element x is the row ``vectors[x]`` of a two-dimensional array of integers, modulo ``prime``."""

    kind = "linear"

    def __init__(self, vectors: Array, prime: int) -> None:
        super().__init__(len(vectors))
        self.dimension: int = vectors.shape[1]
        self.cost = 10 + self.dimension**2 / 100
        self._reduce(vectors, prime)

    def _reduce(self, vectors: Array, prime: int) -> None:
        """Store the vectors modulo the prime, in machine integers if no dot product can overflow."""
        self.prime = prime
        fits_in_64_bits = (self.dimension + 1) * prime**2 < 2**63
        self.vectors: Array = (vectors % prime).astype(np.int64 if fits_in_64_bits else object)
        self.has_quick_basis = fits_in_64_bits and self.dimension >= _LEAST_FOR_BLOCKS

    def new_set(self) -> IndependentSet:
        return _PrimeFieldSet(self)

    def basis(self, elements: Iterable[int]) -> list[int]:
        elements = list(elements)
        if not self.has_quick_basis or len(elements) < _LEAST_FOR_BLOCKS:
            return super().basis(elements)
        return [elements[i] for i in _first_independent_rows(self.vectors[elements], self.prime)]

    def has_long_circuit(self) -> bool:
        """Return whether the first few vectors have more directions than the dimension.

        One vector for each direction then gives a dependent set without a parallel pair.
        """
        if not self.has_quick_basis:  # to look for a circuit takes no longer than this test
            return False
        first_few = self.vectors[: 2 * self.dimension + 1]
        directions = {self._direction(vector) for vector in first_few if vector.any()}
        return len(directions) > self.dimension

    def _direction(self, vector: Array) -> tuple[int, ...]:
        """Return the multiple of this nonzero vector whose first nonzero entry is 1."""
        first_entry = int(vector[vector.nonzero()[0][0]])
        inverse = pow(first_entry, -1, self.prime)
        return tuple((vector * inverse % self.prime).tolist())

    def change_prime(self) -> NoReturn:
        """Raise, since a set that is known to be independent has turned out dependent.

        Over GF(p) that is a fault of the input. Only ``Rational`` has another prime to try.
        """
        raise NotAMatroidError("a set is independent by its rank, and dependent by its matrix")

    def parallel_classes(self) -> list[list[int]]:
        return group_by(map(self._direction, self.vectors))

    def first_loop(self) -> int | None:
        is_nonzero = (self.vectors != 0).any(axis=1)
        loops = np.flatnonzero(~is_nonzero)
        return int(loops[0]) if len(loops) else None


class Rational(PrimeField):
    """Integer vectors, each without a common factor, so that none vanishes modulo a prime.

    What is independent modulo the prime is independent. A dependence may be false, so
    ``confirm`` asks ``exact_rank``, and moves on to the next prime if this one misled.
    """

    exact = False

    def __init__(self, vectors: Array, exact_rank: Callable[[Sequence[int]], int]) -> None:
        super().__init__(vectors, FIRST_PRIME)
        self.integers = vectors
        self.exact_rank = exact_rank

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        could_be_larger = rank < min(self.dimension, len(elements))
        if could_be_larger and self.exact_rank(elements) > rank:
            self.change_prime()

    def change_prime(self) -> NoReturn:
        """Go on to the next prime, and raise ``Restart``."""
        self._reduce(self.integers, _next_prime(self.prime))
        raise Restart


def _next_prime(odd: int) -> int:
    """Return the least prime that is larger than this odd number, by trial division."""
    candidate = odd + 2
    while any(candidate % divisor == 0 for divisor in range(3, isqrt(candidate) + 1, 2)):
        candidate += 2
    return candidate


class _PrimeFieldSet(IndependentSet):
    """An independent set of vectors, kept with a basis of the space of all linear forms.

    Row i of ``forms`` is the *coordinate* of ``members[i]``: it is 1 on that member and 0 on the
    others. The rows after the coordinates are the *vanishing* forms, which are 0 on all members.
    """

    def __init__(self, matroid: PrimeField) -> None:
        self.matroid = matroid
        self.vectors = matroid.vectors
        self.prime = matroid.prime
        self.forms = np.identity(matroid.dimension, dtype=self.vectors.dtype)
        self.members: list[int] = []

    def fits(self, x: int) -> bool:
        """Return whether a vanishing form is not 0 on x, so that the members do not span x."""
        values = self.forms[len(self.members) :].dot(self.vectors[x]) % self.prime
        return bool(np.count_nonzero(values))

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members with a nonzero coefficient when x is written as their combination."""
        coefficients = self.forms[: len(self.members)].dot(self.vectors[x]) % self.prime
        return sorted(self.members[i] for i in coefficients.nonzero()[0].tolist())

    def fits_without(self, x: int, member: int) -> bool:
        coordinate = self.forms[self.members.index(member)]
        return bool(coordinate.dot(self.vectors[x]) % self.prime) or self.fits(x)

    def add(self, x: int) -> None:
        """Make a vanishing form that is not 0 on x its coordinate, and make all other forms 0 on x.

        That form, the pivot, is 0 on the members, so subtracting it changes no value on them.

        The caller knows that x fits, perhaps from exact ranks. If all vanishing forms are 0 on x
        nevertheless, the prime has misled, and ``change_prime`` raises an exception.
        """
        forms = self.forms
        p = self.prime
        new_row = len(self.members)
        values = forms.dot(self.vectors[x]) % p
        candidates = values[new_row:].nonzero()[0]
        if not len(candidates):
            self.matroid.change_prime()
        pivot_row = new_row + int(candidates[0])
        pivot = forms[pivot_row] * pow(int(values[pivot_row]), -1, p) % p
        # The form in the new member's row moves to the pivot's row, to make way.
        forms[pivot_row] = forms[new_row]
        values[pivot_row] = values[new_row]
        values[new_row] = 0
        rows = values.nonzero()[0]
        forms[rows] = (forms[rows] + (p - values[rows, None]) * pivot) % p
        forms[new_row] = pivot
        self.members.append(x)

    def remove(self, x: int) -> None:
        """Let x trade places with the last member. Its coordinate becomes the first vanishing form."""
        row = self.members.index(x)
        last = len(self.members) - 1
        self.members[row] = self.members[last]
        self.members.pop()
        self.forms[[row, last]] = self.forms[[last, row]]


def _first_independent_rows(rows: Array, p: int) -> list[int]:
    """Return the positions of the rows that the rows before them do not span, modulo ``p``.

    This is Gaussian elimination, a block of rows at a time, so that matrix products do most of the
    work. ``echelon`` spans the rows so far, and has the identity matrix in its pivot columns.

    From each block, the multiples of ``echelon`` are subtracted that clear the pivot columns. A row
    that the earlier blocks span is then zero. The new pivot rows in turn clear their columns in
    ``echelon``. Once the rank is the number of columns, all later rows are spanned.
    """
    independent: list[int] = []
    pivot_columns: list[int] = []
    echelon = rows[:0]
    for start in range(0, len(rows), _BLOCK):
        block = rows[start : start + _BLOCK]
        block = (block - _product(block[:, pivot_columns], echelon, p)) % p
        column_of_row = _eliminate(block, p)
        if column_of_row:
            new_rows = block[list(column_of_row)]
            new_columns = list(column_of_row.values())
            echelon = (echelon - _product(echelon[:, new_columns], new_rows, p)) % p
            echelon = np.concatenate([echelon, new_rows])
            pivot_columns += new_columns
            independent += [start + i for i in column_of_row]
        if len(independent) == rows.shape[1]:
            break
    return independent


def _eliminate(block: Array, p: int) -> dict[int, int]:
    """Reduce the rows of ``block`` in place, and return the pivot column of each that stays nonzero.

    The keys are the positions of those rows, which are just the ones that the rows before them do
    not span. Such a row ends with 1 in its pivot column, where all other rows end with 0.
    """
    column_of_row = {}
    for i, row in enumerate(block):
        nonzero = row.nonzero()[0]
        if len(nonzero):
            column = int(nonzero[0])
            pivot = row * pow(int(row[column]), -1, p) % p
            affected = block[:, column].nonzero()[0]
            block[affected] = (block[affected] + (p - block[affected, column, None]) * pivot) % p
            block[i] = pivot
            column_of_row[i] = column
    return column_of_row


def _product(left: Array, right: Array, p: int) -> Array:
    """Return a matrix that is congruent modulo ``p`` to the product of two matrices of residues.

    The work is done in floating point, which is far quicker than NumPy's integers. If a sum could
    be too large for that to be exact, each of the two digits of ``left`` is multiplied on its own.

    The caller's ``len(right) * p * p`` is below 2^63, so the sums for the high digits stay below
    2^50. Those for the low digits could pass 2^53 only with more than 2^17 rows and columns, which
    no memory holds.
    """
    right_floats = right.astype(np.float64)

    def times_right(matrix: Array) -> Array:
        product: Array = matrix.astype(np.float64) @ right_floats
        return product.astype(np.int64)

    if len(right) * p * p < _EXACT_IN_FLOATS:
        return times_right(left)
    high_digits, low_digits = divmod(left, _DIGIT_BASE)
    combined: Array = times_right(high_digits) % p * _DIGIT_BASE + times_right(low_digits)
    return combined
