"""What a result has beyond its classes, if costs or a balance were asked for.

The core makes a whole number least. The *load* of a class is the sum of its elements' values in those
whole numbers, and the *value* of a solution is the sum or the largest of its loads. The ``bound`` of the
result's proof is a lower bound on the value. The problem's *goal* turns all these into the user's units,
in which a load is called a *total*.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, cast

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from ..problem.goal import COSTS, Goal
from ..problem.problem import Problem

if TYPE_CHECKING:
    from ..core.model import proofs

#: What a table or a picture shows as the total of a class whose color has the weight ``None``.
NOT_WEIGHED = "not weighed"


class WithObjective:
    """The methods that a coloring, a packing and an arrangement have for their objective."""

    _problem: Problem
    #: Only an arrangement without costs has no proof.
    _proof: proofs.Proof | None

    def _loads(self) -> Sequence[int | None]:
        """Return the load of each class, or of each cell. A class that is not weighed has ``None``."""
        raise NotImplementedError

    def _required_goal(self) -> Goal:
        """Return the problem's goal, or raise a ``TypeError`` if it has none."""
        if self._problem.goal is None:
            raise TypeError("this result has no objective: pass costs, or weights and balance")
        return self._problem.goal

    def _value(self) -> int:
        """Return the value of this solution, in the core's whole numbers."""
        return self._required_goal().objective.of_loads(self._loads())

    def _least_value(self) -> int:
        """Return the proof's lower bound on the value. The problem has to have a goal."""
        assert self._proof is not None
        return cast(int, self._proof.bound)  # the bound that comes with a solution is finite

    def objective(self) -> Integer | Rational:
        """
        Return the total cost, or the weight of the lightest or of the heaviest class.

        It is an exact integer or rational number, also where the result prints it as a decimal.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e / 2).objective()
            3
        """
        return self._required_goal().in_users_units(self._value())

    def objective_bound(self) -> Integer | Rational:
        """
        Return the best value of :meth:`objective` that the certificate does not rule out.

        EXAMPLES::

            sage: c = color(matroids.Uniform(2, 4), max_colors=2, weights=lambda e: e, balance="min_max")
            sage: c.objective(), c.objective_bound()
            (3, 3)
        """
        return self._required_goal().in_users_units(self._least_value())

    def totals(self) -> list[Integer | Rational | None]:
        """
        Return the cost or the weight of each class, or of each cell of an arrangement.

        A class whose color has the weight ``None`` has the total ``None``.

        EXAMPLES::

            sage: color(matroids.Uniform(2, 4), max_colors=2, weights=lambda e: e, balance="min_max").totals()
            [3, 3]
        """
        goal = self._required_goal()
        return [None if load is None else goal.in_users_units(load) for load in self._loads()]

    def _printed_totals(self) -> list[Any]:
        """Return the totals for a table or a picture: as decimals, if decimals were given."""
        goal = self._required_goal()
        return [NOT_WEIGHED if load is None else goal.printed(load) for load in self._loads()]

    def _totals_in_words(self) -> list[str]:
        """Return each total with its name, such as "weight 7", for the legend of a picture."""
        name = self._total_name()
        totals = self._printed_totals()
        return [total if total is NOT_WEIGHED else f"{name} {total!s}" for total in totals]

    def _no_objective(self, method: str) -> None:
        """Raise a ``TypeError`` if there is an objective, since ``method`` then has no meaning."""
        if self._problem.goal is not None:
            raise TypeError(f"with an objective there is no {method}(); use objective_bound()")

    def _total_name(self) -> str:
        """Return what a table or a picture calls a total."""
        return "cost" if self._required_goal().kind == COSTS else "weight"

    def _objective_faults(self) -> Iterator[str]:
        """Yield a fault if the solution beats its own bound, since one of the two is then wrong."""
        value = self._value()
        if value < self._least_value():
            printed = self._required_goal().printed(value)
            yield f"its objective {printed!s} is better than its proof allows"

    def _objective_in_words(self) -> str:
        """Return the end of a result's line, such as "; the cost is 38 (optimal)"."""
        goal = self._required_goal()
        value = self._value()
        known = "optimal"
        if value != self._least_value():
            known = f"the optimum is {goal.bound_in_words(self._least_value())}"
        return f"; {goal.subject()} {goal.printed(value)!s} ({known})"
