"""Branch and cut on the integer program of an instance (see ``model/program.py``).

A *case* is the set of solutions in which some variables are fixed at 0 or 1. Its linear program suggests
a point, and a multiplier for each row. Floating point is not trusted: the case's bound is what the sum of
those multiples of the rows gives in whole numbers. A *cut* is a rank constraint that the point breaks, and
becomes a new row. A case is *closed* once its bound is no less than the best solution's value. Else it is
split on one more variable. The tree of cases, with the multipliers of its leaves, is the proof.

Each part of the method has a module:

- ``cases.py`` has the tree, and writes the proof.
- ``row_pool.py`` has all rows so far, and ``cuts.py`` finds new ones, by ``flats.py`` and ``subtours.py``.
- ``relaxation.py`` has the linear program, and ``scaling.py`` turns the objective into floats for it.
- ``pseudocosts.py`` chooses the variable to split on, and ``diving.py`` looks for good solutions.

``state.value`` is the value of the best solution, or ``inf`` while there is none. ``state.offer`` keeps
a solution, and ``state.prove`` a proof, if it is the best so far.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from math import inf

import numpy as np

from ..engine.stage import Signal, Stage, Work
from ..model.program import Program
from .cases import Bound, Case, proof_of
from .cuts import RankCuts
from .diving import Dive
from .pseudocosts import Pseudocosts, Split
from .relaxation import Point, Relaxation, Relaxed, is_whole
from .row_pool import RowPool
from .scaling import ScaledGoals

#: A larger linear program takes minutes for each case.
_MOST_VARIABLES = 300_000
#: A tiny instance is left to the other stages for so many steps, since the solver has to be loaded.
_STEPS_TO_START = 3000
#: How often cuts are added to the linear program of the first case, and to that of any later one.
_FIRST_CUT_ROUNDS = 100
_CUT_ROUNDS = 2
#: A dive starts only while the dives have had less than this share of the stage's steps.
_SHARE_OF_DIVES = 0.2
#: The search goes on with a part of its last case if that part's bound is within the first of so
#: many equal pieces of the way from the least bound to the best solution.
_PIECES_OF_GAP = 3
#: The proof is written out whenever the number of solved cases has grown by this factor.
_REPORT_GROWTH = 1.5


@dataclass
class _Task:
    """A case that is yet to be solved, with the linear program that is to solve it."""

    case: Case
    relaxation: Relaxation
    pseudocosts: Pseudocosts
    #: The split of a fractional point that has made the case, until its gain is recorded.
    origin: Split | None = None


class _OpenCases:
    """Hands out the tasks, each once: that with the least bound, or the first part of the last one.

    A part takes few iterations from the basis of its case, and a run of parts may end in a solution.
    """

    def __init__(self, root: _Task) -> None:
        self._arrival = count(step=-1)  # of two cases with the same bound, the later comes first
        self._waiting: list[tuple[float, int, _Task]] = []
        self._first_part: _Task | None = root

    def add_parts(self, first: _Task, second: _Task) -> None:
        self._first_part = first
        self._let_wait(second)

    def _let_wait(self, task: _Task) -> None:
        heappush(self._waiting, (task.case.bound.estimate, next(self._arrival), task))

    def next_task(self, best_value: float) -> _Task | None:
        """Return the next task whose case is not closed, or ``None`` if there is none."""
        task, self._first_part = self._first_part, None
        if task is not None:
            if self._is_promising(task.case.bound, best_value):
                return task
            self._let_wait(task)
        while self._waiting:
            _, _, task = heappop(self._waiting)
            if not task.case.bound.reaches(best_value):
                return task
        return None

    def _is_promising(self, bound: Bound, best_value: float) -> bool:
        """Return whether a case with this bound is open, and near enough to the least bound."""
        if bound.reaches(best_value):
            return False
        least = self._waiting[0][0] if self._waiting else -inf
        if best_value == inf or -inf in (least, bound.estimate):
            return True
        return _PIECES_OF_GAP * (bound.estimate - least) <= best_value - least


class BranchAndCut(Stage):
    """Finds and proves the optimum of any objective, given time."""

    name = "branch and cut"
    serves_colors_that_differ = True

    def work(self, target: int) -> Work:
        """Solve and split cases until all are closed, and hand in solutions and bounds on the way.

        Once all cases are closed, their least bound shows that the best solution is optimal. The
        ``target`` plays no part. Too large a program is not tried, and the state is told why.
        """
        state = self.state
        self.program = Program(state.instance, monitor=state.monitor)
        if self.program.width > _MOST_VARIABLES:
            state.note_no_exact_method(f"an exact search takes at most {_MOST_VARIABLES:,} pairs")
            return
        yield _STEPS_TO_START + state.constraints.steps_to_list * len(self.program.in_class)
        self.pool = RowPool(self.program, state.monitor)
        self.cuts = RankCuts(self.pool, state.constraints, state.monitor)
        # The linear program spreads equal values evenly and then bounds little, so it gets less time.
        objective = self.program.objective
        is_even = objective.is_balance and objective.is_uniform()
        penalty = self.settings.branching_penalty_for_balance if is_even else 1
        for steps in self._search():
            yield Signal.END_TURN if state.done() else steps * penalty

    def _search(self) -> Generator[float, None, None]:
        """Work through the tree of cases, and yield the steps.

        To write out a proof takes about a step for each solved case, so that is done ever more seldom.
        """
        state = self.state
        root = Case({}, Bound(self.pool, {}, None))
        goals = ScaledGoals.for_all_cases(self.pool)
        open_cases = _OpenCases(self._new_task(root, goals, range(len(self.pool.rows))))
        self._steps_of_cases = 0.0
        self._steps_of_dives = 0.0
        solved = 0
        next_report = 1.0
        while task := open_cases.next_task(state.value):
            relaxed = yield from self._raise_bound(task)
            solved += 1
            if solved >= next_report:
                next_report = solved * _REPORT_GROWTH
                state.prove(proof_of(root, self.pool, state.proof.bound, state.value))
            if task.case.bound.reaches(state.value):
                continue
            if parts := self._split(task, relaxed):
                open_cases.add_parts(*parts)
            if relaxed.point is not None and not is_whole(relaxed.point):
                yield from self._dive_if_due(task, relaxed.point)
        state.prove(proof_of(root, self.pool, state.proof.bound, state.value))

    def _new_task(self, case: Case, goals: ScaledGoals, rows: Iterable[int]) -> _Task:
        """Return the task of solving the case in a new linear program, which starts with these rows."""
        relaxation = Relaxation(self.pool, goals, rows, self.state.monitor)
        return _Task(case, relaxation, Pseudocosts(relaxation))

    def _raise_bound(self, task: _Task) -> Generator[float, None, Relaxed]:
        """Solve the case again and again with more cuts, keep the best bound, and return the last result.

        It stops once the case is closed, no new cut is found, or the rounds of cuts are used up. A
        whole point gives nothing to split on, so it is cut off however many rounds that takes. If it
        breaks no rank constraint, it is a solution, and is offered.
        """
        state, case = self.state, task.case
        task.relaxation.enter(case.fixed)
        rounds_left = _CUT_ROUNDS if case.fixed else _FIRST_CUT_ROUNDS
        while True:
            relaxed = self._solve(task, state.value)
            if relaxed.point is None and not case.bound.reaches(state.value):
                relaxed = self._solve(task, inf)  # floating point has stopped it too early
            steps = task.relaxation.take_steps() + self.cuts.take_steps()
            self._steps_of_cases += steps
            yield steps
            if case.bound.reaches(state.value):
                return relaxed
            point = relaxed.point
            if point is not None and (rounds_left > 0 or is_whole(point)):
                rounds_left -= 1
                task.relaxation.drop_dear_columns(point)
                if self.cuts.add_broken(point):
                    continue
                if is_whole(point):
                    ones = np.flatnonzero(point.round()).tolist()
                    state.offer(self.program.solution(ones), self.name)
            if not self._refine(task):
                return relaxed

    def _solve(self, task: _Task, best_value: float) -> Relaxed:
        """Solve the task's linear program once, and give its case the bound if that is no worse."""
        case = task.case
        relaxed = task.relaxation.solve(best_value)
        if task.origin is not None:
            fixed_at = case.fixed[task.origin.variable]
            task.pseudocosts.record(task.origin, fixed_at, relaxed.objective)
            task.origin = None
        bound = Bound(self.pool, case.fixed, relaxed.suggestion)
        if bound.reaches(self.state.value) or bound.estimate >= case.bound.estimate:
            case.bound = bound
        return relaxed

    def _refine(self, task: _Task) -> bool:
        """Give the task a linear program on a finer scale if it needs one, and return whether it got one.

        It needs one if its case is open, by a gap that is too small for the present scale. The
        parts of the case will inherit the new program.
        """
        case, goals, best_value = task.case, task.relaxation.goals, self.state.value
        if best_value == inf or case.bound.reaches(best_value) or case.bound.estimate == -inf:
            return False
        if not goals.is_too_coarse_for(best_value - case.bound.estimate):
            return False
        if not -inf < case.bound.proved < best_value:
            return False
        gap = int(best_value - case.bound.proved)
        finer = goals.finer(case.fixed, case.bound.multipliers, gap)
        if finer is None:
            return False
        refined = self._new_task(case, finer, task.relaxation.rows)
        task.relaxation, task.pseudocosts = refined.relaxation, refined.pseudocosts
        task.relaxation.enter(case.fixed)
        return True

    def _split(self, task: _Task, relaxed: Relaxed) -> list[_Task]:
        """Split the task's open case, whose last result this is, and return the tasks of its parts.

        A case with no free variable is not split. It stays a leaf with the bound that it has, so the
        proof may be weaker for it, but not wrong.
        """
        case, point = task.case, relaxed.point
        origin = None
        if point is None or is_whole(point):
            variable = task.pseudocosts.free_variable(point, case.fixed)
        else:
            origin = task.pseudocosts.choose(point, relaxed.objective, self.state.value)
            variable = origin.variable
        if variable is not None:
            case.split(variable)
        return [_Task(part, task.relaxation, task.pseudocosts, origin) for part in case.parts]

    def _dive_if_due(self, task: _Task, point: Point) -> Generator[float, None, None]:
        """Dive from this point of the task's case, unless the dives have had their share of the steps."""
        self._steps_of_cases += (steps := task.relaxation.take_steps())
        yield steps
        if self._steps_of_dives >= _SHARE_OF_DIVES * (self._steps_of_dives + self._steps_of_cases):
            return
        dive = Dive(self.state, task.relaxation, self.cuts, self.name)
        for steps in dive.run(task.case.fixed, point):
            self._steps_of_dives += steps
            yield steps
