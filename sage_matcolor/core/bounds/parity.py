"""Showing by divisibility that no class fills all the limits of a cover.

"Each limit holds exactly its rank" is a linear system. If it has no solution modulo a prime
power, some combination of its equations has all coefficients 0 and another right side.
"""

from __future__ import annotations

from collections.abc import Generator

from ..model.proofs import Parity, Weighted
from .weights import total_weight

_PRIMES = (2, 3, 5, 7)
#: Products of two residues fit in 64 bits.
_LARGEST_MODULUS = 2**30
_MOST_ENTRIES = 4_000_000


def parity_proof(cover: Weighted) -> Generator[float, None, Parity | None]:
    elements, size, constraints, weights, unit = cover
    height, width = len(constraints), len(elements)
    if total_weight(cover) != size * unit or not 0 < height * (width + height) <= _MOST_ENTRIES:
        return None
    import numpy as np

    column = {x: j for j, x in enumerate(elements)}
    for p in _PRIMES:
        modulus = p
        while modulus * p <= _LARGEST_MODULUS:
            modulus *= p
        # The coefficients, the right side, and which combination of the equations the row is.
        rows = np.zeros((height, width + 1 + height), dtype=np.int64)
        for k, constraint in enumerate(constraints):
            rows[k, [column[x] for x in constraint.elements]] = 1
            rows[k, [width, width + 1 + k]] = constraint.rank, 1
        power = 1  # it divides every coefficient that is left
        while len(rows) and power <= modulus:
            yield 30 + rows.size / 50
            odd = np.flatnonzero(rows[:, width] % power)
            if len(odd):
                residues = (rows[odd[0], width + 1 :] % power).tolist()
                return Parity(elements, size - 1, constraints, weights, unit, residues, power)
            units = np.flatnonzero(rows[0, :width] % (power * p))
            if not len(units):
                usable = np.flatnonzero((rows[:, :width] % (power * p)).any(axis=1))
                if not len(usable):
                    power *= p
                else:
                    rows[[0, usable[0]]] = rows[[usable[0], 0]]
                continue
            j, pivot, rows = units[0], rows[0], rows[1:]
            inverse = pow(int(pivot[j]) // power, -1, modulus)
            hit = np.flatnonzero(rows[:, j])
            factors = rows[hit, j] // power * inverse % modulus
            rows[hit] = (rows[hit] - factors[:, None] * pivot) % modulus
    return None
