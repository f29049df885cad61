"""The way from the whole numbers of an objective to floating point, and back.

The *goals* of a ``Program`` are its first rows, which say that a load is at most the objective: one
for costs, and one for each class for balance. Their coefficients may have any size. The linear program
gets *scaled goals*, whose objective t stands for the true objective ``offset + scale · t``.

Large parts that are known already would hide small differences from floating point. So multiples of
other rows, the *shift*, are first added to the costs in whole numbers. At the start the shift takes off
what every solution pays. Where floating point is too coarse to close a case, the case's own multipliers
become the shift, and what is left of the costs is seen on a finer scale. That is iterative refinement.

Nothing here can make a bound wrong, since the multipliers that come back are checked against the
true rows.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import ceil, inf

import numpy as np

from .row_pool import RowPool

#: A scaled coefficient has at most so many bits before the point.
_SCALED_BITS = 10
#: A scaled number that exceeds all coefficients by far is taken to be just this.
_HUGE = Fraction(10**9)
#: A scale is too coarse for a gap between solution and bound that is this many times smaller.
_COARSE = 2**10
#: On a finer scale, a shifted cost counts as no more than so many times the gap. No better solution
#: pays it, and floating point would lose the small costs beside it.
_GAPS_PER_COST = 64
#: The bits of a dual that are kept after the point.
_DUAL_BITS = 44
#: The multiplier of the one goal of costs. It makes the other multipliers fine enough to be rounded.
_WEIGHT_OF_COSTS = 2**24
#: To round the multipliers should lose less than this of the true objective.
_ROUNDING_LOSS = Fraction(1, 500)


class ScaledGoals:
    """The goals in floating point. Goal g says: ``coefficients[g]`` · variables ≤ t + ``room[g]``."""

    def __init__(
        self, pool: RowPool, shift: Mapping[int, int], fixed: Mapping[int, int], cap: float = inf
    ) -> None:
        """Scale the goals for the solutions in which some variables are ``fixed`` at 0 or 1.

        ``shift`` maps rows of the pool to their multipliers. No shifted coefficient is left further
        from 0 than the ``cap``. Both are only for a program with one goal.
        """
        self._pool = pool
        self._shift = shift
        goals, constants = zip(
            *(self._in_whole_numbers(g, fixed, cap) for g in range(pool.program.goal_rows)),
            strict=True,
        )
        largest: int = max(max(map(abs, goal), default=0) for goal in goals)
        self.scale: int = 2 ** max(0, largest.bit_length() - _SCALED_BITS)
        self._offset: int = max(constants)
        self.coefficients = [np.array([a / self.scale for a in goal]) for goal in goals]
        self.room = [self._scaled(self._offset - constant) for constant in constants]
        #: The shift takes each of its rows to be tight. This has, for those that are no equations,
        #: the scaled cost of each unit by which the row's sum falls short of the shift's side.
        self.slack_costs = {
            i: self._scaled(int(min(abs(y), cap)))
            for i, y in shift.items()
            if pool.rows[i].least != pool.rows[i].most
        }

    @staticmethod
    def for_all_cases(pool: RowPool) -> ScaledGoals:
        """Return the goals less what every solution pays, as far as equations show that."""
        program = pool.program
        simple = program.simple_multipliers() if program.goal_rows == 1 else []
        shift = {i: y for i, y in simple if pool.rows[i].least == pool.rows[i].most}
        return ScaledGoals(pool, shift, fixed={})

    def is_too_coarse_for(self, gap: float) -> bool:
        """Return whether floating point may miss such a difference of true objectives."""
        return gap * _COARSE < self.scale

    def finer(
        self, fixed: Mapping[int, int], multipliers: Sequence[tuple[int, int]], gap: int
    ) -> ScaledGoals | None:
        """Return the goals of one case on a finer scale, or ``None`` if there is none.

        The multipliers have to prove a finite bound in that case, which is ``gap`` below the best
        solution. For balance only the fixed variables can make the scale finer.
        """
        if len(self.coefficients) > 1:
            finer = ScaledGoals(self._pool, {}, fixed)
        else:
            weight = dict(multipliers)[0]
            rounded = {i: round(Fraction(y, weight)) for i, y in multipliers if i > 0}
            shift = {i: y for i, y in rounded.items() if y}
            finer = ScaledGoals(self._pool, shift, fixed, cap=_GAPS_PER_COST * gap)
        return finer if finer.scale < self.scale else None

    def side_of_shift(self, i: int) -> int:
        """Return the side of row i that the shift takes."""
        row = self._pool.rows[i]
        return row.most if self._shift[i] > 0 else row.least

    def _in_whole_numbers(
        self, g: int, fixed: Mapping[int, int], cap: float
    ) -> tuple[list[int], int]:
        """Return the coefficient of each variable in the shifted and capped goal g, and its constant.

        A fixed variable goes into the constant. So does the part of a coefficient below ``-cap``,
        as if its variable were 1. So the cap never raises a load.
        """
        rows = self._pool.rows
        coefficients = [0] * self._pool.program.width
        rows[g].add_to(coefficients, 1)
        constant = -rows[g].most
        for i, y in self._shift.items():
            rows[i].add_to(coefficients, y)
            constant -= y * self.side_of_shift(i)
        for v, value in fixed.items():
            constant += value * coefficients[v]
            coefficients[v] = 0
        if cap < inf:
            most = int(cap)
            constant += sum(a + most for a in coefficients if a < -most)
            coefficients = [max(-most, min(a, most)) for a in coefficients]
        return coefficients, constant

    def _scaled(self, difference: Fraction | int) -> float:
        """Return a difference of true objectives as one of scaled objectives."""
        scaled = Fraction(difference, self.scale)
        return float(max(-_HUGE, min(scaled, _HUGE)))

    def cutoff(self, best_value: float) -> float:
        """Return the scaled objective above which a case has no solution below ``best_value``."""
        if best_value == inf:
            return inf
        return self._scaled(int(best_value) - 1 - self._offset + 2 * _ROUNDING_LOSS)

    def bound(self, scaled_objective: float) -> int:
        """Return the bound on the true objective that the duals of this optimum are likely to prove."""
        return self._offset + ceil(self.scale * Fraction(scaled_objective) - _ROUNDING_LOSS)

    def multipliers(
        self, rows: Sequence[int], duals: Sequence[float], is_contradiction: bool
    ) -> list[tuple[int, int]]:
        """Return pairs of a row and its whole multiplier, from the solver's duals of these rows.

        A dual has the other sign than a multiplier. The goals were divided by the scale, so all
        other rows are multiplied by it. The one goal of costs is no row of the linear program. It
        is added with its shift, unless the rows contradict each other without it.
        """
        goal_rows = len(self.coefficients)
        whole: Counter[int] = Counter()
        if goal_rows == 1 and not is_contradiction:
            unit = _WEIGHT_OF_COSTS
            whole[0] = unit
            whole.update({i: y * unit for i, y in self._shift.items()})
        else:
            unit = 2**_DUAL_BITS
        for i, dual in zip(rows, duals, strict=True):
            is_scaled_up = i >= goal_rows and not is_contradiction
            factor = unit * self.scale if is_scaled_up else unit
            whole[i] += (round(-dual * 2**_DUAL_BITS) * factor) >> _DUAL_BITS
        # A goal has no lower side, so a negative multiplier of one is noise.
        return [(i, y) for i, y in whole.items() if y > 0 or (y < 0 and i >= goal_rows)]
