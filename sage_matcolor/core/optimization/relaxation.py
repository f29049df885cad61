"""The linear program of one case of branch and cut, in floating point.

It only suggests a point and multipliers. The caller checks in whole numbers what those prove, so nothing
here can make a bound wrong. A *case* here is a choice of variables that are ``fixed`` at 0 or 1, and a
*cut* is a rank constraint that is added as a row during the search.

Its variables are those of the integer program, between 0 and 1, and a last one for the objective. The
*goal rows* say that each load is at most that last variable. A row has a lower and an upper *side*, each of
which is an inequality. A positive multiplier of a row is for its upper side, and a negative one for its lower.

Names from other modules:

- The ``Program`` has ``width`` variables, and its first ``goal_rows`` rows are the goals: one for
  costs, and one for each class for balance. A ``Row`` says that the sum of its ``terms``, which are
  pairs of a variable and a coefficient, is from ``least`` to ``most``. A goal row says instead
  that the sum is at most the objective plus ``most``.
- ``simple_multipliers`` are multiples of rows that take each element's least cost off its costs.
  The program's ``bound`` is the least objective that some multiples of rows allow.
- ``solve_linear_program`` is SciPy's ``linprog`` under the time limit. Its ``marginals`` are the
  duals.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

from ..basics.linear_program import solve_linear_program
from ..basics.monitor import Monitor
from ..model.program import Program, Row

#: A value for each variable of the integer program.
Point = NDArray[Any]

#: A multiplier of 1 in floating point becomes this whole number.
_ONE = 2**40
#: A goal row with more room than this, beside coefficients of at most 1, gets just so much.
_LARGEST_CONSTANT = 10**6


class Relaxed(NamedTuple):
    """What the linear program suggests."""

    #: ``None`` if the case seems to have no solution.
    point: Point | None
    #: Pairs of the number of a row and a whole number.
    multipliers: list[tuple[int, int]]
    steps: float


class _RowSide(Enum):
    """The value is the factor that turns this side of a row into an upper bound."""

    UPPER = 1
    LOWER = -1


class _Inequality(NamedTuple):
    """One side of a row, as ``coefficients`` · ``variables`` ≤ ``most``."""

    row: int
    side: _RowSide
    variables: NDArray[Any]
    coefficients: NDArray[Any]
    most: float


class Relaxation:
    """The part of the linear program that all cases share."""

    def __init__(self, program: Program, rows: Sequence[Row], monitor: Monitor) -> None:
        """Turn the rows into equations and inequalities, and prepare the goals.

        ``rows`` are the program's, followed by rank constraints. Cuts may be appended to it later.
        A side that no point can break is left out. So is a row whose ``least`` exceeds its
        ``most``, which only weakens what is suggested.
        """
        self.program = program
        self.rows = rows
        self.monitor = monitor
        #: Each stands for both sides of its row.
        self._equations: list[_Inequality] = []
        self._inequalities: list[_Inequality] = []
        for i in range(program.goal_rows, len(rows)):
            if rows[i].least == rows[i].most:
                self._equations.append(self._inequality(i, _RowSide.UPPER))
            elif rows[i].least < rows[i].most:
                sides = [side for side in _RowSide if _can_be_broken(rows[i], side)]
                self._inequalities += [self._inequality(i, side) for side in sides]
        self._equation_matrix = self._matrix(self._equations)

        #: The coefficient of each variable in each goal row.
        self._goals = [dict(row.terms()) for row in rows[: program.goal_rows]]
        # What every solution pays anyway would hide small differences from floating point. So these
        # multiples of equations are added to the costs, which takes it out exactly. These rows are
        # those of elements, cells or sizes, whose coefficients are all 1.
        simple = program.simple_multipliers() if program.goal_rows == 1 else []
        self._shift = [(i, y) for i, y in simple if rows[i].least == rows[i].most]
        for i, y in self._shift:
            for v in rows[i].variables:
                self._goals[0][v] = self._goals[0].get(v, 0) + y
        #: For costs: the objective is at least this, plus the positive coefficients that are taken.
        #: The pair (0, 1) takes the first goal row once.
        self.least_possible: float = program.bound(rows, [(0, 1), *self._shift], fixed={})

        #: For each variable, how much it matters to the objective, from 1 to 4.
        self.importance = [1.0] * program.width
        largest = _largest_coefficient(self._goals)
        for goal in self._goals:
            for v, coefficient in goal.items():
                self.importance[v] += 3 * abs(coefficient) / largest

    def solve(self, fixed: Mapping[int, int], cuts: Sequence[int], largest_cost: float) -> Relaxed:
        """Return a best point with these variables fixed and with the rows ``cuts``, and its multipliers.

        ``cuts`` are the positions of rank constraints in ``rows``, of which only the upper side
        counts. If the solver finds no point, the multipliers are those that ``_contradiction``
        suggests, and may prove nothing. A coefficient of the objective above ``largest_cost`` is
        taken to be that.
        """
        ranges = np.zeros((self.program.width + 1, 2))  # the least and the most of each variable
        ranges[:, 1] = 1
        ranges[list(fixed)] = np.array(list(fixed.values()), dtype=float)[:, None]
        ranges[-1] = -np.inf, np.inf
        goals, scale = self._goal_inequalities(fixed, largest_cost)
        others = [*self._inequalities, *(self._inequality(i, _RowSide.UPPER) for i in cuts)]
        found, steps = self._minimize_last([*goals, *others], ranges, with_equations=True)
        if not found.success:
            multipliers, more_steps = self._contradiction(others, ranges)
            return Relaxed(None, multipliers, steps + more_steps)
        duals = [*found.ineqlin.marginals, *found.eqlin.marginals]
        rounded = _multipliers([*goals, *others, *self._equations], duals)
        return Relaxed(found.x[:-1], self._for_the_real_goals(rounded, scale), steps)

    def _for_the_real_goals(
        self, multipliers: list[tuple[int, int]], scale: float
    ) -> list[tuple[int, int]]:
        """Return the multipliers for the program's own rows, from those for goals that were scaled and shifted.

        The goals were divided by ``scale``, so all other rows are multiplied by it. The shift was part of the
        goals, so it comes with their weight.
        """
        goal_rows = self.program.goal_rows
        scaled = [(i, y if i < goal_rows else y * int(scale)) for i, y in multipliers]
        weight_of_goals = sum(y for i, y in multipliers if i < goal_rows)
        return scaled + [(i, y * weight_of_goals) for i, y in self._shift]

    def _contradiction(
        self, inequalities: list[_Inequality], ranges: NDArray[Any]
    ) -> tuple[list[tuple[int, int]], float]:
        """Return multipliers by which these inequalities and the equations have no point, and the steps.

        The last variable becomes an amount by which every row may give way. If its least value is
        positive, the duals of that program are the contradiction.

        If the solver fails, there are no multipliers, which proves nothing. The last row of
        ``ranges`` is changed.
        """
        lower_sides = [
            self._inequality(equation.row, _RowSide.LOWER) for equation in self._equations
        ]
        inequalities = [*inequalities, *self._equations, *lower_sides]
        ranges[-1] = 0, np.inf
        relaxed = list(map(self._less_last_variable, inequalities))
        found, steps = self._minimize_last(relaxed, ranges, with_equations=False)
        if not found.success:
            return [], steps
        return _multipliers(inequalities, found.ineqlin.marginals), steps

    def _inequality(self, i: int, side: _RowSide) -> _Inequality:
        """Return this side of row i."""
        self.monitor.tick()
        row = self.rows[i]
        variables = np.array(row.variables, dtype=np.int32)
        coefficients = np.array(row.coefficients or np.ones(len(variables)), dtype=float)
        if side is _RowSide.UPPER:
            return _Inequality(i, side, variables, coefficients, row.most)
        return _Inequality(i, side, variables, -coefficients, -row.least)

    def _less_last_variable(self, inequality: _Inequality) -> _Inequality:
        """Return the inequality with the last variable subtracted from its left side."""
        return inequality._replace(
            variables=np.append(inequality.variables, self.program.width),
            coefficients=np.append(inequality.coefficients, -1),
        )

    def _goal_inequalities(
        self, fixed: Mapping[int, int], largest_cost: float
    ) -> tuple[list[_Inequality], float]:
        """Return the goal rows on the free variables, and the number by which they were divided.

        That makes their coefficients at most 1. What the fixed variables add to each load is a constant,
        of which only the differences between the goals are kept.

        A constant that is common to all goals moves only the last variable, and changes neither the
        point nor the multipliers. Each coefficient is first capped at ``largest_cost``.
        """
        on_free = [
            {v: min(a, largest_cost) for v, a in goal.items() if v not in fixed}
            for goal in self._goals
        ]
        scale = _largest_coefficient(on_free)
        ones = [v for v, value in fixed.items() if value]
        constants = [
            sum(goal.get(v, 0) for v in ones) - self.rows[i].most
            for i, goal in enumerate(self._goals)
        ]
        largest_constant = max(constants)
        inequalities = []
        for i, goal in enumerate(on_free):
            # A goal with a smaller constant has that much more room. The cap keeps the numbers
            # within what floating point handles.
            room = min(largest_constant - constants[i], _LARGEST_CONSTANT * scale)
            variables = np.array(list(goal), dtype=np.int32)
            coefficients = np.array([a / scale for a in goal.values()])
            load = _Inequality(i, _RowSide.UPPER, variables, coefficients, room / scale)
            inequalities.append(self._less_last_variable(load))
        return inequalities, scale

    def _matrix(self, inequalities: Sequence[_Inequality]) -> csr_matrix | None:
        """Return their left sides as the rows of a sparse matrix, or ``None`` if there are none."""
        if not inequalities:
            return None
        starts = np.cumsum([0, *(len(row.variables) for row in inequalities)])
        entries = np.concatenate([row.coefficients for row in inequalities])
        columns = np.concatenate([row.variables for row in inequalities])
        shape = len(inequalities), self.program.width + 1
        return csr_matrix((entries, columns, starts), shape=shape)

    def _minimize_last(
        self, inequalities: list[_Inequality], ranges: NDArray[Any], with_equations: bool
    ) -> tuple[Any, float]:
        """Return SciPy's result for the least value of the last variable, and an estimate of its steps.

        ``ranges`` has the least and the most of each variable. The result's marginals are in the
        order of the ``inequalities``, and of ``_equations``. The steps are a rough estimate from
        the size of the matrix and the number ``nit`` of iterations, and bear only on the turns.
        """
        costs = np.zeros(len(ranges))
        costs[-1] = 1
        matrix = self._matrix(inequalities)
        equations = self._equations if with_equations else []
        found = solve_linear_program(
            self.monitor,
            costs,
            A_ub=matrix,
            b_ub=[row.most for row in inequalities] or None,
            A_eq=self._equation_matrix if equations else None,
            b_eq=[row.most for row in equations] or None,
            bounds=ranges,
            method="highs-ds",
        )
        self.monitor.tick()
        entries = len(ranges) + (0 if matrix is None else matrix.nnz)
        return found, 2500 + entries * (2 + found.nit / 200)


def _largest_coefficient(goals: Sequence[Mapping[int, float]]) -> float:
    """Return the largest absolute value of a coefficient in the goals, and at least 1."""
    return max([1, *(max(map(abs, goal.values()), default=0) for goal in goals)])


def _can_be_broken(row: Row, side: _RowSide) -> bool:
    """Return whether some values of the variables, between 0 and 1, break this side of the row."""
    if side is _RowSide.UPPER:
        return sum(a for _, a in row.terms() if a > 0) > row.most
    return sum(a for _, a in row.terms() if a < 0) < row.least


def _multipliers(
    inequalities: Sequence[_Inequality], duals: Sequence[float]
) -> list[tuple[int, int]]:
    """Return the pairs of a row and its whole multiplier, from SciPy's duals, which have the other sign."""
    multipliers = []
    for inequality, dual in zip(inequalities, duals, strict=True):
        whole = round(-float(dual) * _ONE)
        if abs(whole) > 1:  # else it is noise
            multipliers.append((inequality.row, inequality.side.value * whole))
    return multipliers
