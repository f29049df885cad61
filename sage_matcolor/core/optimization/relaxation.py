"""The linear program of branch and cut, in floating point.

It only suggests a point and multipliers. The caller checks in whole numbers what those prove, so nothing
here can make a bound wrong. A *case* is a choice of variables that are fixed at 0 or 1.

One program serves many cases, so that each solve starts from the basis of the last. It stands for all
rows of the ``RowPool`` and all variables, but holds only those that have mattered of late:

- A row leaves when it has long had no dual, and comes back when a point breaks it.
- A variable leaves when its reduced cost is high, and is 0 from then on. It comes back when its
  reduced cost is negative. To look for those is called *pricing*.

So no variable is ever fixed for its reduced cost, and the proof needs no case for that.

The first rows and columns never leave. For balance, they are the goals and a column for the largest
load. For costs the one goal is the objective, and they are the rows with ``slack_costs`` (see
``scaling.py``), each with a column for its slack.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix, hstack

from ..basics.linear_program import LinearProgram, Outcome
from ..basics.monitor import Monitor
from .row_pool import Array, RowPool
from .scaling import ScaledGoals

#: A value for each variable of the integer program.
Point = Array

#: A value of the linear program that is so near a whole number, or a side of a row, is taken for it.
TOLERANCE = 1e-6
#: A dual or a reduced cost that is nearer to 0 is noise.
_LEAST_DUAL = 1e-10
_LEAST_REDUCED_COST = 1e-8
#: A row leaves when it has had no dual in so many solves. That is looked at after as many again.
_IDLE_SOLVES = 10
#: So many variables stay for each one that is not 0, and at least so many in all.
_KEPT_PER_NONZERO = 4
_FEWEST_KEPT = 300
#: So many rows or variables come back at a time, the most urgent first.
_MOST_AT_A_TIME = 200
#: The steps of a call of the solver or of SciPy, and those for each entry of a matrix that it passes.
_STEPS_PER_CALL = 300
_STEPS_PER_ENTRY = 0.003
#: An iteration passes all entries, and takes these steps for each row. A solve's start is like so many.
_STEPS_PER_ROW = 0.15
_ITERATIONS_TO_START = 10


class Suggestion(NamedTuple):
    """Duals of some rows of the pool, which are likely to prove the ``bound`` on the true objective."""

    #: It is ``inf`` if the rows seem to contradict each other, and ``-inf`` if the solver has failed.
    bound: float
    rows: Array
    duals: Array
    goals: ScaledGoals

    def multipliers(self) -> list[tuple[int, int]]:
        """Return the pairs of a row and its whole multiplier."""
        is_contradiction = self.bound == inf
        return self.goals.multipliers(self.rows.tolist(), self.duals.tolist(), is_contradiction)


class Relaxed(NamedTuple):
    """What the linear program says of a case."""

    #: ``None`` if the case seems to have no better solution than the best, or the solver has failed.
    point: Point | None
    #: The objective of the scaled goals.
    objective: float
    suggestion: Suggestion


def fractional_variables(point: Point) -> Array:
    """Return the variables whose values in the point are neither 0 nor 1."""
    return np.flatnonzero(abs(point - point.round()) > TOLERANCE)


def is_whole(point: Point) -> bool:
    """Return whether each value of the point is 0 or 1."""
    return len(fractional_variables(point)) == 0


class Relaxation:
    """The linear program with some scaled goals, on the rows of a pool. Its variables are from 0 to 1."""

    def __init__(
        self, pool: RowPool, goals: ScaledGoals, rows: Iterable[int], monitor: Monitor
    ) -> None:
        """Start with all variables, and with those of these rows of the pool that a point can break."""
        self.pool = pool
        self.goals = goals
        self._monitor = monitor
        self._width = pool.program.width
        self._is_balance = pool.program.goal_rows > 1
        self._program = LinearProgram(monitor, changes_often=True)
        self._steps = float(self._width)
        self._solves = 0
        #: The cost of each variable, and its range in the present case.
        self._costs = np.zeros(self._width) if self._is_balance else goals.coefficients[0]
        self._least = np.zeros(self._width)
        self._most = np.ones(self._width)
        #: The variable of each column after the ``_lasting_columns``.
        self._columns: Array = np.arange(self._width)
        #: The number in the pool of each row of the linear program.
        self.rows = self._start_with_goals() if self._is_balance else self._start_with_slacks()
        self._lasting_rows = len(self.rows)
        self._lasting_columns = 1 if self._is_balance else len(self.rows)
        #: For each row of the linear program, the number of the last solve in which it had a dual.
        self._last_used = np.zeros(len(self.rows), dtype=int)
        others = np.setdiff1d(np.fromiter(rows, dtype=int), self.rows)
        _, least, most = pool.in_floats()
        self._add_rows(others[np.isfinite(least[others]) | np.isfinite(most[others])])

    def _start_with_goals(self) -> Array:
        """Add the column of the largest load, those of the variables, and the goals. Return their rows."""
        self._program.add_columns([1], least=-inf)
        self._program.add_columns(self._costs, most=1)
        goals = csr_matrix([np.append(-1, goal) for goal in self.goals.coefficients])
        self._program.add_matrix_rows(goals, least=-inf, most=self.goals.room)
        return np.arange(len(self.goals.room))

    def _start_with_slacks(self) -> Array:
        """Add the columns of the slacks and of the variables, and the rows with slacks. Return those."""
        slack_costs = self.goals.slack_costs
        rows = np.array(list(slack_costs), dtype=int)
        # A row's sum, with its slack added or taken off, is the side that the shift takes.
        sides = [self.goals.side_of_shift(i) for i in slack_costs]
        own_rows = [self.pool.rows[i] for i in slack_costs]
        signs = [1 if side == row.most else -1 for side, row in zip(sides, own_rows, strict=True)]
        largest_slacks = [row.most - row.least for row in own_rows]
        self._program.add_columns(list(slack_costs.values()), most=largest_slacks)
        self._program.add_columns(self._costs, most=1)
        if slack_costs:
            matrix = hstack([csr_matrix(np.diag(signs)), self.pool.in_floats().matrix[rows]])
            self._program.add_matrix_rows(matrix, least=sides, most=sides)
        return rows

    def take_steps(self) -> float:
        """Return an estimate of the steps since the last call."""
        steps, self._steps = self._steps, 0.0
        return steps

    def enter(self, fixed: Mapping[int, int]) -> None:
        """Turn to the case in which these variables are fixed at these values."""
        least = np.zeros(self._width)
        most = np.ones(self._width)
        least[list(fixed)] = most[list(fixed)] = list(fixed.values())
        has_changed = (least != self._least) | (most != self._most)
        self._least, self._most = least, most
        positions = np.flatnonzero(has_changed[self._columns])
        variables = self._columns[positions]
        self._program.set_ranges(
            self._lasting_columns + positions, least[variables], most[variables]
        )
        self._add_columns(np.flatnonzero((least > 0) & self._is_left_out()))

    def solve(self, best_value: float) -> Relaxed:
        """Solve the present case with all rows of the pool and all variables.

        It may stop without a point once the duals seem to rule out every value below ``best_value``.
        """
        cutoff = self.goals.cutoff(best_value)
        self._drop_idle_rows()
        while True:
            outcome = self._run(cutoff)
            duals = self._duals(outcome)
            if duals is None:
                self._program.forget_basis()
                return Relaxed(None, -inf, self._suggestion(-inf, np.zeros(0)))
            self._solves += 1
            self._last_used[duals != 0] = self._solves
            point = self._point() if outcome is Outcome.OPTIMAL else None
            if point is not None and self._add_broken_rows(point):
                continue
            if outcome is Outcome.INFEASIBLE:
                if not self._add_columns_against_contradiction(duals):
                    return Relaxed(None, inf, self._suggestion(inf, duals))
            elif not self._add_columns_by_pricing(duals, cutoff):
                objective = self._program.objective()
                bound = self.goals.bound(objective)
                return Relaxed(point, objective, self._suggestion(bound, duals))

    def probe(
        self, variables: Iterable[int], best_value: float, max_iterations: int
    ) -> Iterator[tuple[int, list[float]]]:
        """Yield each variable with estimates of the scaled objective if it is fixed at 0, and at 1.

        An estimate is ``inf`` if that seems to rule out every value below ``best_value``. The
        present case has to be solved, and the variables have to be fractional in its point.
        """
        cutoff = self.goals.cutoff(best_value)
        basis = self._program.basis()
        for v in variables:
            column = self._lasting_columns + np.flatnonzero(self._columns == v)
            estimates = []
            for value in 0, 1:
                self._program.set_ranges(column, value, value)
                outcome = self._run(cutoff, max_iterations)
                objective = self._program.objective()
                is_ruled_out = outcome is Outcome.INFEASIBLE or objective > cutoff
                estimates.append(inf if is_ruled_out else objective)
                self._program.start_from(basis)
            self._program.set_ranges(column, 0, 1)
            yield v, estimates

    def _run(self, cutoff: float, max_iterations: int | None = None) -> Outcome:
        """Run the solver once, and count its steps."""
        self._monitor.tick()
        outcome = self._program.solve(max_iterations, cutoff)
        per_iteration = len(self.rows) * _STEPS_PER_ROW + self._program.entries() * _STEPS_PER_ENTRY
        iterations = _ITERATIONS_TO_START + self._program.iterations
        self._steps += _STEPS_PER_CALL + iterations * per_iteration
        return outcome

    def _point(self) -> Point:
        """Return the value of each variable after the last solve."""
        point = np.zeros(self._width)
        point[self._columns] = self._program.values()[self._lasting_columns :]
        return point

    def _duals(self, outcome: Outcome) -> Array | None:
        """Return the duals, or the multiples that contradict each other, or ``None`` if there are neither."""
        if outcome is Outcome.UNSOLVED:
            return None
        is_infeasible = outcome is Outcome.INFEASIBLE
        duals = self._program.contradiction() if is_infeasible else self._program.duals()
        if duals is not None:
            duals[abs(duals) < _LEAST_DUAL] = 0
        return duals

    def _suggestion(self, bound: float, duals: Array) -> Suggestion:
        used = np.flatnonzero(duals)
        return Suggestion(bound, self.rows[used], duals[used], self.goals)

    # Rows come and go.

    def _add_broken_rows(self, point: Point) -> bool:
        """Bring in rows of the pool that the point breaks, and return whether there were any."""
        matrix, least, most = self.pool.in_floats()
        sums = matrix @ point
        self._steps += _STEPS_PER_CALL + matrix.nnz * _STEPS_PER_ENTRY
        excess = np.maximum(sums - most, least - sums)
        excess[self.rows] = 0
        broken = np.flatnonzero(excess > TOLERANCE)
        self._add_rows(_most_urgent(broken, urgency=excess))
        return len(broken) > 0

    def _add_rows(self, rows: Array) -> None:
        """Add these rows of the pool to the linear program."""
        if len(rows) == 0:
            return
        matrix, least, most = self.pool.in_floats()
        on_columns = matrix[rows][:, self._columns]
        self._program.add_matrix_rows(on_columns, least[rows], most[rows], self._lasting_columns)
        self.rows = np.append(self.rows, rows)
        self._last_used = np.append(self._last_used, np.full(len(rows), self._solves))
        self._steps += 2 * _STEPS_PER_CALL

    def _drop_idle_rows(self) -> None:
        """Delete the rows that have long had no dual and do not bind, if it is time to look for those."""
        idle_for = self._solves - self._last_used
        if idle_for.max(initial=0) < 2 * _IDLE_SOLVES:
            return
        leaves = (idle_for >= _IDLE_SOLVES) & self._program.basic_rows()
        leaves[: self._lasting_rows] = False
        self._program.delete_rows(np.flatnonzero(leaves))
        self.rows = self.rows[~leaves]
        self._last_used = np.maximum(self._last_used[~leaves], self._solves - _IDLE_SOLVES)

    # Variables come and go.

    def _is_left_out(self) -> Array:
        """Return for each variable whether it has no column."""
        is_left_out = np.ones(self._width, dtype=bool)
        is_left_out[self._columns] = False
        return is_left_out

    def _prices(self, duals: Array) -> Array:
        """Return for each variable the sum of its coefficients times the duals of their rows."""
        used = np.flatnonzero(duals)
        matrix = self.pool.in_floats().matrix[self.rows[used]]
        self._steps += _STEPS_PER_CALL + matrix.nnz * _STEPS_PER_ENTRY
        prices: Array = matrix.T @ duals[used]
        return prices

    def _missed(self, reduced_costs: Array) -> Array:
        """Return the variables that have no column, a negative reduced cost, and room to rise."""
        is_negative = reduced_costs < -_LEAST_REDUCED_COST
        return np.flatnonzero(is_negative & self._is_left_out() & (self._most > 0))

    def _add_columns_by_pricing(self, duals: Array, cutoff: float) -> bool:
        """Bring back variables with negative reduced costs, and return whether any came.

        Each lowers the bound of the duals by its reduced cost. None comes back if the bound stays
        above the cutoff even so.
        """
        if len(self._columns) == self._width:
            return False
        reduced_costs = self._costs - self._prices(duals)
        missed = self._missed(reduced_costs)
        if self._program.objective() + reduced_costs[missed].sum() > cutoff:
            return False
        self._add_columns(_most_urgent(missed, urgency=-reduced_costs))
        return len(missed) > 0

    def _add_columns_against_contradiction(self, multiples: Array) -> bool:
        """Bring back the cheapest variables that spoil this contradiction, and return whether any came."""
        if len(self._columns) == self._width:
            return False
        missed = self._missed(-self._prices(multiples))
        self._add_columns(_most_urgent(missed, urgency=-self._costs))
        return len(missed) > 0

    def _add_columns(self, variables: Array) -> None:
        """Add columns for these variables to the linear program."""
        if len(variables) == 0:
            return
        matrix = self.pool.in_floats().matrix[self.rows][:, variables]
        ranges = self._least[variables], self._most[variables]
        self._program.add_matrix_columns(matrix, self._costs[variables], *ranges)
        self._columns = np.append(self._columns, variables)
        self._steps += 2 * _STEPS_PER_CALL

    def drop_dear_columns(self, point: Point) -> None:
        """Delete the columns with the highest reduced costs, if they are at least half of all.

        The last solve has to have found the point. For balance all columns stay, since the pool
        cannot price the goals.
        """
        kept = max(_FEWEST_KEPT, _KEPT_PER_NONZERO * int(np.count_nonzero(point > TOLERANCE)))
        if self._is_balance or len(self._columns) < 2 * kept:
            return
        reduced_costs = (self._costs - self._prices(self._program.duals()))[self._columns]
        is_dear = reduced_costs > max(np.sort(reduced_costs)[kept], TOLERANCE)
        leaves = is_dear & (point[self._columns] < TOLERANCE)
        self._program.delete_columns(self._lasting_columns + np.flatnonzero(leaves))
        self._columns = self._columns[~leaves]


def _most_urgent(candidates: Array, urgency: Array) -> Array:
    """Return those of the candidates, which are positions in ``urgency``, that come back at once."""
    chosen: Array = candidates[np.argsort(-urgency[candidates], kind="stable")[:_MOST_AT_A_TIME]]
    return chosen
