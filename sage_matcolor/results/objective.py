"""What a result has beyond its classes, if costs or a balance were asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..problem.goal import COSTS, Goal
from ..problem.problem import Problem


class WithObjective:
    _problem: Problem
    _proof: Any

    def _loads(self) -> Sequence[int]:
        """That of each class, or of each cell, in the core's whole numbers."""
        raise NotImplementedError

    def _required_goal(self) -> Goal:
        if self._problem.goal is None:
            raise TypeError("this result has no objective: pass costs, or weights and balance")
        return self._problem.goal

    def _value(self) -> int:
        return self._required_goal().objective.of_loads(self._loads())

    def objective(self) -> Any:
        """
        Return the total cost, or the weight of the lightest or of the heaviest class.

        It is an exact integer or rational number, also where the result prints it as a decimal.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e / 2).objective()
            3
        """
        return self._required_goal().in_users_units(self._value())

    def objective_bound(self) -> Any:
        """
        Return the best value of :meth:`objective` that the certificate does not rule out.

        EXAMPLES::

            sage: c = color(matroids.Uniform(2, 4), max_colors=2, weights=lambda e: e, balance="min_max")
            sage: c.objective(), c.objective_bound()
            (3, 3)
        """
        return self._required_goal().in_users_units(self._proof.bound)

    def totals(self) -> list[Any]:
        """
        Return the cost or the weight of each class, or of each cell of an arrangement.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 4), max_colors=2, weights=lambda e: e, balance="min_max").totals()
            [3, 3]
        """
        return list(map(self._required_goal().in_users_units, self._loads()))

    def _printed_totals(self) -> list[Any]:
        """Return the totals for a table or a picture: as decimals, if decimals were given."""
        return list(map(self._required_goal().printed, self._loads()))

    def _no_objective(self, method: str) -> None:
        if self._problem.goal is not None:
            raise TypeError(f"with an objective there is no {method}(); use objective_bound()")

    def _total_name(self) -> str:
        return "cost" if self._required_goal().kind == COSTS else "weight"

    def _objective_faults(self) -> Iterator[str]:
        if self._value() < self._proof.bound:
            yield f"its objective {self._required_goal().printed(self._value())!s} is better than its proof allows"

    def _objective_in_words(self) -> str:
        """The end of a result's line."""
        goal = self._required_goal()
        value = self._value()
        known = "optimal"
        if value != self._proof.bound:
            known = f"the optimum is {goal.bound_in_words(self._proof.bound)}"
        return f"; {goal.subject()} {goal.printed(value)!s} ({known})"
