"""The choice of the variable on which a case of branch and cut is split.

A good variable raises the objective of the linear program in both parts of the case. The *gain* of a
part is that rise, and the *score* of a variable is the product of its two gains. A variable's
*pseudocost* for 0 or for 1 is its mean gain so far, for each unit by which its value had to move.
While a variable has been seen too seldom, its gains are *probed* by a few iterations of the simplex
method. This rule is known as reliability branching. Any choice is sound.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

import numpy as np

from .relaxation import TOLERANCE, Point, Relaxation, fractional_variables
from .row_pool import Array

#: A pseudocost is trusted once it is the mean of so many gains.
_RELIABLE = 2
#: A variable is probed only if its expected score is at least this share of the best trusted one.
_SHARE_TO_PROBE = 0.5
#: The probing in a case ends once so many variables in a row have not beaten the best.
_PROBES_IN_VAIN = 4
#: The iterations of the simplex method in a probe.
_PROBE_ITERATIONS = 20
#: A smaller gain counts as this, so that the other gain still tells two scores apart.
_LEAST_GAIN = 1e-4


class Split(NamedTuple):
    """A variable to split a case on, with its value and the scaled objective in the case's point."""

    variable: int
    value: float
    objective: float


class Pseudocosts:
    """The gains that have been seen in one linear program."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        in_goals = sum(map(abs, relaxation.goals.coefficients))
        #: For each variable, how much it matters to the objective, from 1 to about 4. It breaks ties.
        self._importance: Array = 1 + 3 * in_goals / np.max(in_goals, initial=1)
        #: For the values 0 and 1 and for each variable, the sum of the gains per unit, and their number.
        self._sums = np.zeros((2, len(self._importance)))
        self._counts = np.zeros((2, len(self._importance)))

    def record(self, split: Split, fixed_at: int, objective: float) -> None:
        """Record the objective of that part of a split in which its variable is fixed at 0, or at 1."""
        distance = abs(fixed_at - split.value)
        gain = objective - split.objective
        if abs(gain) < inf and distance > TOLERANCE:
            self._sums[fixed_at, split.variable] += max(0, gain) / distance
            self._counts[fixed_at, split.variable] += 1

    def choose(self, point: Point, objective: float, best_value: float) -> Split:
        """Return the split on the fractional variable that seems to have the best score.

        The point is the optimum of the last solve, and is not whole.
        """
        variables, scores = self._by_expected_score(point)
        is_trusted = self._counts[:, variables].min(axis=0) >= _RELIABLE
        first_trusted = is_trusted.argmax()  # or the very first, if none is trusted
        best = int(variables[first_trusted])
        best_score = scores[first_trusted] if is_trusted.any() else 0
        to_probe = variables[~is_trusted & (scores >= _SHARE_TO_PROBE * best_score)].tolist()
        probes_in_vain = 0
        for v, estimates in self._relaxation.probe(to_probe, best_value, _PROBE_ITERATIONS):
            score = 1.0
            for fixed_at, estimate in enumerate(estimates):
                self.record(Split(v, point[v], objective), fixed_at, estimate)
                score *= max(estimate - objective, _LEAST_GAIN)
            if score > best_score:
                best, best_score = v, score
                probes_in_vain = 0
            else:
                probes_in_vain += 1
            if probes_in_vain == _PROBES_IN_VAIN or score == inf:
                break
        return Split(best, point[best], objective)

    def _by_expected_score(self, point: Point) -> tuple[Array, Array]:
        """Return the fractional variables and the scores that their pseudocosts give, the best first.

        A variable without a gain so far gets the mean of all gains. Of two with the same score, the
        one that is further from whole and matters more to the objective comes first.
        """
        variables = fractional_variables(point)
        values = point[variables]
        mean = self._sums.sum(axis=1) / np.maximum(self._counts.sum(axis=1), 1)
        counts = self._counts[:, variables]
        own = self._sums[:, variables] / np.maximum(counts, 1)
        pseudocosts = np.where(counts > 0, own, mean[:, None])
        gains = np.maximum(pseudocosts * [values, 1 - values], _LEAST_GAIN)
        scores = gains[0] * gains[1]
        tie_breaks = values * (1 - values) * self._importance[variables]
        order = np.lexsort((-tie_breaks, -scores))
        return variables[order], scores[order]

    def free_variable(self, point: Point | None, fixed: Mapping[int, int]) -> int | None:
        """Return a variable that is not fixed, or ``None`` if all are.

        This is for a case that has no fractional point, and that floating point has failed to close.
        The variables that are 1 in the point come first, and then those that matter most.
        """
        urgency = self._importance.copy()
        if point is not None:
            urgency += point.round() * urgency.max(initial=0)
        urgency[list(fixed)] = 0
        return int(urgency.argmax()) if urgency.any() else None
