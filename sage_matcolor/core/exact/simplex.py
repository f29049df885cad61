"""The least fractional cover of 0..n-1 by given sets, by the revised simplex method in whole numbers.

The linear program gives each set a weight, so that the sets on each element weigh 1 plus a *surplus*
that is not negative, and their total weight is least. A *basis* has n of its columns, each for a set or
for the surplus of one element. The *duals* are weights on the elements under which each basic set weighs 1.
The cover is least once no dual is negative and no set weighs more than 1. So "basis", "dual" and "cover"
are meant as in linear programming, and not as for matroids. The *value* of a basic column is its weight
or its surplus, and a column's *direction* is that column in terms of the basis, times the determinant.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.monitor import Monitor

#: A column of the linear program: a set, or ``None`` for the surplus of an element.
Column = Sequence[int] | None


class ExactCovering:
    """A feasible basis, which starts from the sets of one element.

    The inverse of the basis is kept times its determinant, so that no fraction occurs. Ties are broken
    lexicographically, so no basis comes twice.
    """

    def __init__(self, n: int, monitor: Monitor) -> None:
        self.n = n
        self.monitor = monitor
        self._start()

    def _start(self) -> None:
        self.basis: list[Column] = [(x,) for x in range(self.n)]
        #: A row for each basic column: first its value, and then its row of the inverse.
        self.table = np.hstack([np.ones((self.n, 1), int), np.identity(self.n, int)]).astype(object)
        self.determinant = 1

    def _inverse(self) -> NDArray[Any]:
        return self.table[:, 1:]

    def duals(self) -> list[int]:
        """Return the dual weight of each element, times the determinant."""
        is_set = [column is not None for column in self.basis]
        return list(self._inverse()[is_set].sum(axis=0))

    def value(self) -> Fraction:
        """Return the total weight of the cover, which is also that of the duals."""
        return Fraction(sum(self.duals()), self.determinant)

    def weights(self) -> list[tuple[Sequence[int], Fraction]]:
        """Return the cover: each set that has a positive weight, with that weight."""
        values = self.table[:, 0]
        return [
            (column, Fraction(value, self.determinant))
            for column, value in zip(self.basis, values, strict=True)
            if column is not None and value
        ]

    def guess(self, sets: Sequence[Sequence[int]], tight: Iterable[int]) -> None:
        """Jump to the basis in which these sets cover the ``tight`` elements just once, if it is feasible.

        A *tight* element is one that is to have no surplus. The jump takes one pivot for each set,
        where the simplex method would take many. If the guess is not feasible, go back to the sets
        of one element. Either basis is a valid start for ``optimize``.

        Each larger set replaces the singleton of a tight element, and is skipped if it has the entry
        0 in all rows that are left for that. The singletons that remain make up the difference to 1
        on their elements. These pivots ignore the signs, so the last loop tests feasibility.
        """
        self._start()
        singletons = {members[0] for members in sets if len(members) == 1}
        replaceable = set(tight) - singletons  # row i has the set of the element i so far
        for members in sets:
            if len(members) == 1:
                continue
            self.monitor.tick()
            direction = self._direction(members)
            row = min((i for i in replaceable if direction[i]), default=None)
            if row is not None:
                self._pivot(row, members, direction)
                replaceable.remove(row)
        for i, column in enumerate(self.basis):
            # The lexicographic rule needs the first nonzero entry of each row to be positive.
            first_nonzero = next(entry for entry in self.table[i] if entry)
            if first_nonzero > 0:
                continue
            if column != (i,):
                self._start()
                return
            # A negative weight on the set of one element is a surplus of that element.
            self.table[i] = -self.table[i]
            self.basis[i] = None

    def optimize(self, sets: Iterable[Sequence[int]], least: Fraction) -> None:
        """Improve the cover until none of these sets can, or until it has the lower bound ``least``.

        A negative dual lets the surplus of its element enter the basis. Otherwise the heaviest set
        enters, if it weighs more than 1. The duals are kept times the determinant, so they are
        compared with that. If neither can enter, the duals prove that no cover by these sets is less.
        The column of a surplus is minus a unit vector, so its direction is minus a column of the inverse.
        """
        sets = list(sets)
        while self.value() > least:
            self.monitor.tick()
            duals = self.duals()
            if min(duals) < 0:
                element = duals.index(min(duals))
                self._enter(None, -self._inverse()[:, element])
                continue
            weights = [sum(map(duals.__getitem__, members)) for members in sets]
            if max(weights, default=0) <= self.determinant:
                return
            heaviest = sets[weights.index(max(weights))]
            self._enter(heaviest, self._direction(heaviest))

    def _direction(self, members: Sequence[int]) -> NDArray[Any]:
        """Return the column of this set in terms of the basis, times the determinant."""
        direction: NDArray[Any] = self._inverse()[:, list(members)].sum(axis=1)
        return direction

    def _enter(self, column: Column, direction: NDArray[Any]) -> None:
        """Let this column into the basis, in place of the one whose value first falls to 0 as it grows.

        That is the row with the least ratio of value to direction. Ties go to the next columns of the
        table, which settle them since the rows of an inverse are independent.

        The column has to lower the total weight. That cannot fall for ever, since it is not negative.
        So some value falls, and ``direction`` has a positive entry.
        """
        rows = [i for i in range(self.n) if direction[i] > 0]
        for j in range(self.n + 1):
            ratios = {i: Fraction(self.table[i, j], direction[i]) for i in rows}
            least = min(ratios.values())
            rows = [i for i in rows if ratios[i] == least]
            if len(rows) == 1:
                break
        self._pivot(rows[0], column, direction)

    def _pivot(self, row: int, column: Column, direction: NDArray[Any]) -> None:
        """Make this column basic in this row, where its ``direction`` must not be 0.

        This is the usual pivot, on a table that is scaled by the determinant. The new determinant is
        ``direction[row]``, so the pivot row keeps its entries. The inverse of a matrix of whole numbers,
        times its determinant, has whole entries, so the division is exact. To negate both the table
        and the determinant changes no quotient, and keeps the determinant positive.
        """
        pivot_row = self.table[row]
        scaled = self.table * direction[row] - np.outer(direction, pivot_row)
        self.table = scaled // self.determinant
        self.table[row] = pivot_row
        self.basis[row] = column
        self.determinant = direction[row]
        if self.determinant < 0:
            self.table = -self.table
            self.determinant = -self.determinant
