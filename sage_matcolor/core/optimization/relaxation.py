"""The linear program of one case, in floating point. It only suggests a point and multipliers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from ..basics.linear_program import solve_linear_program
from ..basics.monitor import Monitor
from ..model.program import Program, Row

#: A multiplier of 1 in floating point becomes this whole number.
_ONE = 2**40
_LARGEST_CONSTANT = 10**6


class Relaxed(NamedTuple):
    #: A value for each variable; ``None`` if the case seems to have no solution.
    point: Any
    multipliers: list[tuple[int, int]]
    #: The steps that it took.
    price: float


class _Line(NamedTuple):
    """One side of a row, as ``coefficients`` · ``variables`` ≤ ``most``."""

    row: int
    sign: int
    variables: Any
    coefficients: Any
    most: float


class Relaxation:
    def __init__(self, program: Program, rows: Sequence[Row], monitor: Monitor) -> None:
        """``rows`` are the program's, followed by limits. More may be appended later."""
        self.program, self.rows, self.monitor = program, rows, monitor
        own = range(program.goal_rows, len(rows))
        self._equations = [self._line(i, 1) for i in own if rows[i].least == rows[i].most]
        self._inequalities = [
            self._line(i, sign)
            for i in own
            for sign in (1, -1)
            if rows[i].least < rows[i].most and _can_bind(rows[i], sign)
        ]
        self._equal_matrix = self._matrix(self._equations)
        # What every solution pays anyway is taken out exactly, so that it hides no small differences.
        simple = program.simple_multipliers() if program.goal_rows == 1 else []
        self._shift = [(i, y) for i, y in simple if rows[i].least == rows[i].most]
        self._goals = [dict(row.terms()) for row in rows[: program.goal_rows]]
        for i, y in self._shift:
            for v in rows[i].variables:
                self._goals[0][v] += y
        #: For costs: the objective is at least this, plus the positive coefficients that are taken.
        self.least_possible = program.bound(rows, [(0, 1), *self._shift], {})
        largest = max(1, *(max(map(abs, goal.values()), default=0) for goal in self._goals))
        #: For each variable, how much it matters to the objective, from 1 to 4.
        self.importance = [1.0] * program.width
        for v, a in (term for goal in self._goals for term in goal.items()):
            self.importance[v] += 3 * abs(a) / largest

    def _line(self, i: int, sign: int) -> _Line:
        self.monitor.tick()
        row = self.rows[i]
        coefficients = np.array(row.coefficients or np.ones(len(row.variables)), dtype=float)
        most = row.most if sign > 0 else -row.least
        return _Line(i, sign, np.array(row.variables, dtype=np.int32), sign * coefficients, most)

    def _matrix(self, lines: Sequence[_Line]) -> Any:
        """Its last column is for the objective."""
        if not lines:
            return None
        starts = np.cumsum([0, *(len(line.variables) for line in lines)])
        data = np.concatenate([line.coefficients for line in lines])
        columns = np.concatenate([line.variables for line in lines])
        return csr_matrix((data, columns, starts), shape=(len(lines), self.program.width + 1))

    def _with_last_column(self, line: _Line) -> _Line:
        variables = np.append(line.variables, self.program.width)
        return line._replace(variables=variables, coefficients=np.append(line.coefficients, -1))

    def _goal_lines(
        self, fixed: Mapping[int, int], coefficient_cap: Any
    ) -> tuple[list[_Line], int]:
        """The goals on the free variables, and the number by which they were divided."""
        free = [
            {v: min(a, coefficient_cap) for v, a in goal.items() if v not in fixed}
            for goal in self._goals
        ]
        scale = max(1, *(max(map(abs, goal.values()), default=0) for goal in free))
        constants = [
            sum(goal.get(v, 0) for v, value in fixed.items() if value) - self.rows[i].most
            for i, goal in enumerate(self._goals)
        ]
        lines = []
        for i, goal in enumerate(free):
            most = min(max(constants) - constants[i], _LARGEST_CONSTANT * scale) / scale
            coefficients = np.array([a / scale for a in goal.values()])
            line = _Line(i, 1, np.array(list(goal), dtype=np.int32), coefficients, most)
            lines.append(self._with_last_column(line))
        return lines, scale

    def solve(self, fixed: Mapping[int, int], cuts: Sequence[int], coefficient_cap: Any) -> Relaxed:
        """With these further rows. A coefficient above ``coefficient_cap`` may be taken to be that."""
        bounds = np.zeros((self.program.width + 1, 2))
        bounds[:, 1], bounds[-1] = 1, (-np.inf, np.inf)
        bounds[list(fixed)] = np.array(list(fixed.values()), dtype=float)[:, None]
        goals, scale = self._goal_lines(fixed, coefficient_cap)
        lines = [*self._inequalities, *(self._line(i, 1) for i in cuts)]
        found, price = self._least([*goals, *lines], bounds, with_equations=True)
        if found.status == 0:
            sides = [*goals, *lines, *self._equations]
            duals = [*found.ineqlin.marginals, *found.eqlin.marginals]
            multipliers = [
                (i, y if i < len(goals) else y * scale) for i, y in _rounded(sides, duals)
            ]
            weight = sum(y for i, y in multipliers if i < len(goals))
            multipliers += ((i, y * weight) for i, y in self._shift)
            return Relaxed(found.x[:-1], multipliers, price)
        # The least amount by which all rows have to give way has the multipliers of a contradiction.
        lines += [*self._equations, *(self._line(line.row, -1) for line in self._equations)]
        bounds[-1] = 0, np.inf
        found, more = self._least(list(map(self._with_last_column, lines)), bounds, False)
        duals = found.ineqlin.marginals if found.status == 0 else [0] * len(lines)
        return Relaxed(None, _rounded(lines, duals), price + more)

    def _least(self, lines: list[_Line], bounds: Any, with_equations: bool) -> tuple[Any, float]:
        """The solver's answer for the least last variable, and its price."""
        costs, matrix = np.zeros(len(bounds)), self._matrix(lines)
        costs[-1] = 1
        equations = self._equations if with_equations else []
        found = solve_linear_program(
            self.monitor,
            costs,
            A_ub=matrix,
            b_ub=[line.most for line in lines] or None,
            A_eq=self._equal_matrix if equations else None,
            b_eq=[line.most for line in equations] or None,
            bounds=bounds,
            method="highs-ds",
        )
        self.monitor.tick()
        entries = len(bounds) + (0 if matrix is None else matrix.nnz)
        return found, 2500 + entries * (2 + found.nit / 200)


def _can_bind(row: Row, sign: int) -> bool:
    """Whether some values of the variables break this side of the row."""
    return sum(max(0, sign * a) for _, a in row.terms()) > (row.most if sign > 0 else -row.least)


def _rounded(lines: Sequence[_Line], duals: Sequence[float]) -> list[tuple[int, int]]:
    pairs = ((line, round(-float(dual) * _ONE)) for line, dual in zip(lines, duals, strict=True))
    return [(line.row, line.sign * y) for line, y in pairs if abs(y) > 1]
