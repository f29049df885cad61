"""Showing by divisibility that no class is as large as a count allows.

A rank constraint is a set of which no class holds more elements than its rank. A ``Weighted`` proof
adds up constraints with weights, and so bounds the size of a class. If that bound is a whole number,
a class of just that size holds exactly the rank of each constraint.

That is a system of linear equations, with an unknown for each element. If it has no solution modulo a
prime power, some combination of its equations has all coefficients 0 and a right side that is not. The
multipliers of that combination are the *residues* of a ``Parity`` proof. This is why a cyclic Latin
square of even order has no transversal.

The search is Gaussian elimination on a matrix with a row for each equation. Its columns are the
coefficients, then the right side, and then the multipliers by which the row comes from the equations.

Names from other modules:

- A ``Weighted`` proof has the ``elements``, the ``size`` that it allows, the ``constraints``, and
  their ``weights`` as multiples of 1 / ``unit``. ``total_weight`` is its bound before rounding
  down, times the unit.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING, NamedTuple

from ..model.proofs import Parity, Weighted
from .weights import total_weight

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

#: Each prime takes an elimination of its own, so only the smallest are tried.
_PRIMES = (2, 3, 5, 7)
#: Up to this modulus, the product of two residues fits in 64 bits.
_MAX_MODULUS = 2**30
#: A larger matrix would take too long to eliminate.
_MAX_ENTRIES = 4_000_000
#: The steps (microseconds, roughly) of one pass over the matrix: NumPy's overhead, and its speed.
_STEPS_PER_PASS = 30
_ENTRIES_PER_STEP = 50


class _Contradiction(NamedTuple):
    """Modulo ``modulus``, these multiples of the equations add up to "0 is not 0"."""

    residues: list[int]
    modulus: int


def parity_proof(count: Weighted) -> Generator[float, None, Parity | None]:
    """Return a proof that no class is as large as this count allows, or ``None`` if none is found.

    It yields its steps on the way.

    Only if nothing was lost in rounding does a class of that size have to fill each constraint: the
    count then holds with equality, and all its weights are positive. A system without equations, or
    a very large one, is not tried.

    A class of that size would give the equations a solution in zeros and ones, which would solve
    them modulo any number. So a contradiction proves the bound ``size`` - 1.
    """
    elements, size, constraints, weights, unit = count
    must_fill_constraints = total_weight(count) == size * unit
    entries = len(constraints) * (len(elements) + len(constraints))
    if not must_fill_constraints or not 0 < entries <= _MAX_ENTRIES:
        return None
    for prime in _PRIMES:
        found = yield from _contradiction(_equations(count), len(elements), prime)
        if found is not None:
            return Parity(
                elements, size - 1, constraints, weights, unit, found.residues, found.modulus
            )
    return None


def _equations(count: Weighted) -> NDArray[np.int64]:
    """Return the matrix that says of each constraint of the count that a class holds just its rank.

    The constraints lie within the count's elements. Unknown j stands for whether the class holds
    the j-th of those, and row k has the multiplier 1 for equation k alone.
    """
    import numpy as np

    column_of = {x: j for j, x in enumerate(count.elements)}
    right_side = len(count.elements)
    first_multiplier = right_side + 1
    equations = len(count.constraints)
    rows = np.zeros((equations, first_multiplier + equations), dtype=np.int64)
    for k, constraint in enumerate(count.constraints):
        rows[k, [column_of[x] for x in constraint.elements]] = 1
        rows[k, right_side] = constraint.rank
        rows[k, first_multiplier + k] = 1
    return rows


def _contradiction(
    rows: NDArray[np.int64], unknowns: int, prime: int
) -> Generator[float, None, _Contradiction | None]:
    """Return a contradiction among the rows modulo a power of the prime, or ``None``. It changes them.

    Throughout, ``power`` divides every coefficient that is left. So a row whose right side it does
    not divide is a contradiction modulo ``power``. Otherwise take a *pivot*: a coefficient that no
    higher power divides. Its row can be solved for its unknown, whatever the others are, so that
    unknown is eliminated and the row is dropped. If there is no pivot, the next power divides all
    coefficients. The rows are computed modulo ``modulus``, the largest power of the prime up to
    ``_MAX_MODULUS``, so no higher one is tried.
    """
    import numpy as np

    modulus = prime
    while modulus * prime <= _MAX_MODULUS:
        modulus *= prime
    right_side = unknowns  # the number of that column
    power = 1
    while len(rows) and power <= modulus:
        yield _STEPS_PER_PASS + rows.size / _ENTRIES_PER_STEP
        contradictory = np.flatnonzero(rows[:, right_side] % power)
        if len(contradictory):
            multipliers = rows[contradictory[0], right_side + 1 :]
            return _Contradiction((multipliers % power).tolist(), power)

        next_power = power * prime
        pivots_in_first_row = np.flatnonzero(rows[0, :unknowns] % next_power)
        if len(pivots_in_first_row):
            rows = _eliminated(rows, int(pivots_in_first_row[0]), power, modulus)
            continue
        rows_with_pivot = np.flatnonzero((rows[:, :unknowns] % next_power).any(axis=1))
        if len(rows_with_pivot):  # swap one of them to the top
            k = rows_with_pivot[0]
            rows[[0, k]] = rows[[k, 0]]
        else:
            power = next_power
    return None


def _eliminated(
    rows: NDArray[np.int64], column: int, power: int, modulus: int
) -> NDArray[np.int64]:
    """Return the rows after the first, less the multiples of the first that make them 0 in this column.

    ``power`` divides the whole column, and the first row's entry is ``power`` times a number that has
    an inverse modulo ``modulus``. The rows are changed in place.
    """
    import numpy as np

    pivot_row = rows[0]
    others = rows[1:]
    inverse = pow(int(pivot_row[column]) // power, -1, modulus)
    nonzero = np.flatnonzero(others[:, column])
    factors = (others[nonzero, column] // power * inverse) % modulus
    others[nonzero] = (others[nonzero] - factors[:, None] * pivot_row) % modulus
    return others
