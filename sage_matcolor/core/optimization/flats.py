"""Cuts for any matroid: flats of which a fractional class holds more than their rank.

A *fractional class* has an *amount* between 0 and 1 of each element. The *excess* of a flat is the sum
of its amounts less its rank, and a flat with a positive excess is *crowded*.

Only flats that are spanned by a part of one basis are tried. Such a flat has just those other elements
whose fundamental circuits lie in that part. So once the circuits are known, any number of flats are
rated without a further question to the oracle.

An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X has at
most the rank r, and otherwise has the run start again.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ..oracles.base import Matroid
from .row_pool import Array

#: A flat has to exceed its rank by this much, or the cut would be lost in rounding.
LEAST_EXCESS = 1e-3
#: So many circuits are tried, those first of whose members the class holds most.
_MOST_CIRCUITS = 60
#: So many of the best parts of the basis are grown, and at most so many flats are yielded.
_MOST_FLATS = 8


def crowded_flats(matroid: Matroid, amount: Mapping[int, float]) -> Iterator[tuple[list[int], int]]:
    """Yield some crowded flats, each with its rank. An element that is not in ``amount`` has the amount 0.

    This is a heuristic. But if all amounts are 1 and their elements are dependent, it yields a flat,
    since a circuit has one element more than its rank. The basis is chosen greedily, the largest
    amounts first.
    """
    independent = matroid.new_set()
    basis: list[int] = []
    circuits: dict[int, Sequence[int]] = {}
    for x in sorted(amount, key=lambda x: -amount[x]):
        if independent.fits(x):
            independent.add(x)
            basis.append(x)
        else:
            circuits[x] = list(independent.circuit(x))
    if not circuits:
        return
    parts = _Parts(basis, circuits, amount).crowded()
    if not parts:
        return
    for x in range(matroid.n):
        if x not in amount and not independent.fits(x):
            circuits[x] = list(independent.circuit(x))
    for part in parts:
        spans = set(part).issuperset
        flat = sorted(part + [x for x, circuit in circuits.items() if spans(circuit)])
        matroid.confirm(flat, len(part))
        yield flat, len(part)


class _Parts:
    """Rates the parts of a basis. A part is a row of truth values, with one for each member."""

    def __init__(
        self, basis: list[int], circuits: Mapping[int, Sequence[int]], amount: Mapping[int, float]
    ) -> None:
        """``circuits`` has, for each other element with an amount, the members on its circuit."""
        self._basis = np.array(basis)
        position = {y: k for k, y in enumerate(basis)}
        self._circuits = np.zeros((len(circuits), len(basis)), dtype=np.float32)
        for row, members in zip(self._circuits, circuits.values(), strict=True):
            row[[position[y] for y in members]] = 1
        self._amounts = np.array([amount[x] for x in circuits])
        #: A member adds 1 to the rank and only its amount to the sum, so it lowers the excess by this.
        self._lacking = np.array([1 - amount[y] for y in basis])

    def _excesses(self, parts: Array) -> Array:
        """Return the excess of the flat that each of these parts spans."""
        members_outside = ~parts @ self._circuits.T
        excesses: Array = (members_outside == 0) @ self._amounts - parts @ self._lacking
        return excesses

    def crowded(self) -> list[list[int]]:
        """Return the members of some parts that span crowded flats.

        The best of the circuits are each joined with further circuits for as long as that raises
        the excess. The best prefix of the basis is tried as well.
        """
        fullest = np.argsort(self._circuits @ self._lacking, kind="stable")[:_MOST_CIRCUITS]
        circuits = self._circuits[fullest] > 0
        excesses = self._excesses(circuits)
        found: dict[tuple[int, ...], float] = {}
        starts = [
            (circuits[k], excesses[k]) for k in np.argsort(-excesses, kind="stable")[:_MOST_FLATS]
        ]
        for part, excess in [*starts, self._best_prefix()]:
            while excess <= LEAST_EXCESS:
                unions = circuits | part
                of_unions = self._excesses(unions)
                best = of_unions.argmax()
                if of_unions[best] <= excess + 1e-9:
                    break
                part, excess = unions[best], of_unions[best]
            if excess > LEAST_EXCESS:
                found[tuple(self._basis[part].tolist())] = excess
        return [list(part) for part in found]

    def _best_prefix(self) -> tuple[Array, float]:
        """Return the part with the largest excess among those of the first few members, and that excess."""
        positions = np.arange(len(self._basis))
        last_members = (self._circuits * positions).max(axis=1).astype(int)
        spanned = np.bincount(last_members, weights=self._amounts, minlength=len(positions))
        excesses = np.cumsum(spanned - self._lacking)
        return positions <= excesses.argmax(), excesses.max()
