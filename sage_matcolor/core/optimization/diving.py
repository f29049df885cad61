"""Good solutions for branch and cut, by rounding the points of its linear program.

A *dive* fixes the largest fractional variable at 1, solves the linear program again, and so on until
the point is whole. Where that leads nowhere, it takes back its latest choice. It proves nothing, so it
may start by fixing variables that merely look right: those that are 1 both in the point and in the best
solution.
"""

from __future__ import annotations

from collections.abc import Generator, Mapping

import numpy as np

from ..engine.state import SearchState
from .cuts import RankCuts
from .relaxation import TOLERANCE, Point, Relaxation, fractional_variables, is_whole
from .row_pool import Array

#: A dive stops when it has come to so many solutions or dead ends.
_MOST_ENDS = 5
#: The chance that a variable which looks right is fixed. The others let the dives differ.
_CHANCE_TO_FIX = 0.8
#: A variable of the best solution counts as this much larger.
_LEAD_OF_BEST = 0.3


class Dive:
    """One dive, which offers the solutions that it finds to the state."""

    def __init__(
        self, state: SearchState, relaxation: Relaxation, cuts: RankCuts, method: str
    ) -> None:
        self._state = state
        self._relaxation = relaxation
        self._cuts = cuts
        self._method = method
        self._program = relaxation.pool.program
        #: For each variable, whether it is 1 in the best solution at the start.
        self._is_in_best: Array = np.zeros(self._program.width, dtype=bool)
        if state.best is not None:
            self._is_in_best[self._program.ones(state.best)] = True

    def run(self, fixed: Mapping[int, int], start: Point) -> Generator[float, None, None]:
        """Dive from the point ``start`` of the case with these fixed variables, and yield the steps."""
        state = self._state
        look_right = np.flatnonzero((start > 1 - TOLERANCE) & self._is_in_best).tolist()
        taken = {v: 1 for v in look_right if state.random.random() < _CHANCE_TO_FIX}
        stack = [{**fixed, **taken}]
        ends = 0
        while stack and ends < _MOST_ENDS:
            fixed = stack.pop()
            point = yield from self._solve(fixed)
            if point is None:
                ends += 1
            elif is_whole(point):
                state.offer(
                    self._program.solution(np.flatnonzero(point.round()).tolist()), self._method
                )
                ends += 1
            else:
                variables = fractional_variables(point)
                sizes = point[variables] + _LEAD_OF_BEST * self._is_in_best[variables]
                largest = int(variables[sizes.argmax()])
                stack += [{**fixed, largest: 0}, {**fixed, largest: 1}]

    def _solve(self, fixed: Mapping[int, int]) -> Generator[float, None, Point | None]:
        """Return the point of this case after one round of cuts, or ``None`` if it seems to be of no use.

        A whole point is cut off until it is a solution.
        """
        relaxation = self._relaxation
        relaxation.enter(fixed)
        has_been_cut = False
        while True:
            point = relaxation.solve(self._state.value).point
            yield relaxation.take_steps() + self._cuts.take_steps()
            if point is None or (has_been_cut and not is_whole(point)):
                return point
            if not self._cuts.add_broken(point):
                return point
            has_been_cut = True
