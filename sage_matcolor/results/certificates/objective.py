"""The certificates of a bound on costs or on balance.

The core minimizes every objective, in whole numbers, so a proof has a lower ``bound``. The problem's
``Goal`` turns that into the user's units and words. A proof lists its ``elements`` by their numbers.

A proof by ``Duals`` has a ``tree`` of cases, which fix variables to 0 or 1, and in each case a
*multiplier* for some inequalities. Those are the question's own, and *rank constraints*: sets with a
number, such that no class holds more elements of the set. Nested ones may come as ``chains``.

``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...problem.goal import Goal
from ...support.arguments import as_integer
from ...support.labels import counted
from .base import (
    Certificate,
    elements_of,
    labelled_constraints,
)

if TYPE_CHECKING:
    from .inequalities import LinearInequality

#: The inequalities of a program with more variables are never short enough to be printed.
_MAX_VARIABLES_IN_FULL = 2000


class ObjectiveBound(Certificate):
    """
    The proof that no solution has better costs, or a better balance, than :meth:`objective_bound`.

    EXAMPLES::

        sage: proof = pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e).certificate()
        sage: isinstance(proof, ObjectiveBound), proof.objective_bound(), proof.verify()
        (True, 6, True)
    """

    _proof: proofs.Duals | proofs.NoLighterClasses | proofs.Cores

    @property
    def _goal(self) -> Goal:
        """The user's objective, which every problem with such a certificate has."""
        assert self._problem.goal is not None
        return self._problem.goal

    def objective_bound(self) -> Any:
        """
        Return the best value of the objective that it does not rule out.

        EXAMPLES::

            sage: c = color(matroids.Uniform(3, 4), max_colors=2, weights=lambda e: e, balance="max_min")
            sage: c.certificate().objective_bound()
            3
        """
        return self._goal.in_users_units(self._proof.bound)

    def lower_bound(self) -> NoReturn:
        """
        Raise a ``TypeError``: the bound of this certificate is :meth:`objective_bound`.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e).certificate().lower_bound()
            Traceback (most recent call last):
            ...
            TypeError: this certificate bounds an objective; use objective_bound()
        """
        raise TypeError("this certificate bounds an objective; use objective_bound()")

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        raise TypeError("a bound on an objective is about all elements, so none can be dropped")

    def _numbers(self) -> Sequence[int]:
        return self._proof.elements

    def _repr_(self) -> str:
        goal = self._goal
        return f"{self._subject()}: {goal.subject()} {goal.bound_in_words(self._proof.bound)}"


class DualBound(ObjectiveBound, proof=proofs.Duals):
    """
    Multipliers for the inequalities that every solution keeps, whose sum bounds the objective.

    The inequalities are those of the question, and :meth:`constraints`. Where one sum is not enough,
    there are cases by whether an element is in a class, each with a sum of its own. :meth:`inequalities`
    lists them with their multipliers.

    EXAMPLES::

        sage: M = Matroid(graphs.CompleteGraph(5))
        sage: pack(M, count=1, costs=max).certificate()
        Dual solution with 2 sets of known rank: the cost is at least 10
    """

    _proof: proofs.Duals

    def constraints(self) -> list[tuple[Any, Integer]]:
        """
        Return the pairs ``(X, r)`` that it uses: some class, or each, holds at most r elements of X.

        EXAMPLES::

            sage: M = Matroid(graphs.CompleteGraph(5))
            sage: proof = pack(M, count=1, costs=lambda e: max(e)).certificate()
            sage: all(M.rank(X) <= r for X, r in proof.constraints())
            True
        """
        return labelled_constraints(self._problem, self._all_constraints())

    def _all_constraints(self) -> Iterator[proofs.RankConstraint]:
        """Yield the rank constraints of the proof, with those of its chains written out."""
        yield from self._proof.constraints
        for chain in self._proof.chains:
            yield from (constraint for constraint, _ in chain.terms())

    def inequalities(self, case: Any = None) -> list[tuple[Any, LinearInequality]]:
        """
        Return the pairs of a multiplier and an inequality, whose sum bounds the objective.

        The variable ``x[e, c]`` is 1 if the element e is in the class or the cell c, and ``x[e]`` is 1
        if e is in any set of a packing. No variable but ``objective`` has a negative coefficient in the
        sum. The bound is then rounded to a value that the objective can have. If the sum lacks the
        objective, it shows that its case has no solution.

        INPUT:

        - ``case`` -- a number below :meth:`number_of_cases` (default: all cases, one after the other)

        OUTPUT: each inequality has a dict ``coefficients``, an upper ``bound``, and its ``case``

        EXAMPLES::

            sage: proof = pack(matroids.Uniform(2, 3), count=1, costs=lambda e: e + 1).certificate()
            sage: proof.inequalities()
            [(1, x[0] + 2*x[1] + 3*x[2] - objective <= 0),
             (2, -x[0] - x[1] - x[2] <= -2),
             (1, x[0] <= 1)]
        """
        from .inequalities import inequalities_by_case

        cases = inequalities_by_case(self._problem, self._proof)
        if case is None:
            return [pair for pairs in cases for pair in pairs]
        case = as_integer(case, "case")
        if case >= self.number_of_cases():
            raise ValueError(
                f"there is no case {case}: it has {counted(self.number_of_cases(), 'case')}"
            )
        return next(islice(cases, case, None))

    def _details(self) -> Iterator[str]:
        """Yield each inequality with its multiplier, case by case."""
        from .inequalities import inequalities_by_case

        if self._problem.layout is not None and self._problem.adapters is None:
            return  # a loaded certificate that lacks its matroids cannot tell the loops
        for case, pairs in enumerate(inequalities_by_case(self._problem, self._proof)):
            if self.number_of_cases() > 1:
                yield f"Case {case}:"
            for multiplier, inequality in pairs:
                yield f"{multiplier} times: {inequality}"
        if self._proof.is_merged:
            yield "Here x[e] is 1 if the element e is in one of the sets, and else 0."
        else:
            place = "class" if self._problem.layout is None else "cell"
            yield f"Here x[e, c] is 1 if the element e is in the {place} c, and else 0."

    def _details_if_short(self) -> list[str] | None:
        """Return the inequalities, or ``None`` if they are long. A large program is not even built."""
        variables = self._goal.most_variables(len(self._problem.ground))
        return None if variables > _MAX_VARIABLES_IN_FULL else super()._details_if_short()

    def number_of_cases(self) -> Integer:
        """
        Return how many cases it has. With one, it is a solution of the dual linear program.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e).certificate().number_of_cases()
            1
        """
        # In the tree, a number is a variable to branch on, and each other node is a case.
        return Integer(sum(not isinstance(node, int) for node in self._proof.tree))

    def _numbers(self) -> Sequence[int]:
        """Return the elements of the rank constraints, or all those of the proof if it has none."""
        in_chains = {x for chain in self._proof.chains for x in chain.elements}
        return sorted(elements_of(self._proof.constraints) | in_chains or self._proof.elements)

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        """Return the sets of the proof, each with its name for a picture."""
        return [
            (f"rank {constraint.rank}", constraint.elements)
            for constraint in self._all_constraints()
        ]

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        cases = self.number_of_cases()
        where = f"In each of the {cases} cases, a" if cases > 1 else "A"
        return (
            "Every solution keeps the question's own rules, and no class holds more of a listed set "
            f"than its rank. {where} sum of multiples of these inequalities gives the bound."
        )

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints."""
        cases = self.number_of_cases()
        sets = len(self._proof.constraints) + sum(len(chain.ranks) for chain in self._proof.chains)
        if cases == 1 and not sets:
            return "By counting"
        solutions = f"Dual solutions for {cases} cases" if cases > 1 else "Dual solution"
        return f"{solutions} with {counted(sets, 'set')} of known rank"


class ExhaustiveBound(ObjectiveBound, proof=proofs.NoLighterClasses):
    """
    A search through all classes whose weights would make a better balance.

    The checker lists them again, by the ranks of the matroids.

    EXAMPLES::

        sage: M, P = examples.rainbow_spanning_trees(3)
        sage: c = color(M, P, max_colors=3, weights=lambda e: e[0]^3 + 7 * e[1], balance="max_min")
        sage: isinstance(c.certificate(), ExhaustiveBound), c.certificate().verify()
        (True, True)
    """

    _proof: proofs.NoLighterClasses

    def _argument(self) -> str:
        return "All classes that a better solution could have were listed, and no choice of them is one."

    def _subject(self) -> str:
        return "Exhaustive search over the classes"

    def _details(self) -> Iterator[str]:
        """Yield nothing, since the search is about the whole instance, and names no sets."""
        return iter(())


class CoreBound(ObjectiveBound, proof=proofs.Cores):
    """
    Sets of penalties, such as "this element costs more than 2", of which every solution has one.

    Each such *core* adds to the least cost. A later core may also have the penalty that several
    penalties of an earlier one hold. :meth:`verify` has a SAT solver show each core again, and checks
    its steps.

    EXAMPLES::

        sage: c = color(conflicts=graphs.GrotzschGraph(), max_colors=4, costs=lambda e, c: c + 1)
        sage: isinstance(c.certificate(), CoreBound), c.objective_bound(), c.certificate().verify()
        (True, 21, True)
    """

    _proof: proofs.Cores

    def _argument(self) -> str:
        return (
            "A core is a set of penalties, such as that an element costs more than some value. A SAT "
            "solver has shown that every solution has a penalty of each core. So the weights of the "
            "cores are added to the least that the elements cost."
        )

    def _subject(self) -> str:
        return f"Search with {counted(len(self._proof.cores), 'unsatisfiable core')}"

    def _details_if_short(self) -> None:
        """Return ``None``: each core has a search of its own, so the proof is never short."""
