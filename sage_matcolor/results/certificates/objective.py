"""The certificates of a bound on costs or on balance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import Instance
from ...problem.goal import Goal
from ...problem.problem import Problem
from ...support.labels import counted
from ...support.sets import ElementSet
from .base import Certificate, constraint_faults, subset_faults

if TYPE_CHECKING:
    from ...core.model.program import Program


def _shape(problem: Problem, proof: Any) -> Instance:
    """The instance without its matroids, numbered along the proof's elements."""
    if (layout := problem.layout) is None:
        return problem.restricted(proof.elements).skeleton()._replace(size=proof.size)
    loops, place = _loops(problem), {x: k for k, x in enumerate(proof.elements)}
    layout = layout.without_loops(loops)
    return Instance(
        len(problem.ground) - len(loops),
        (),
        layout=layout._replace(pools=[sorted(map(place.__getitem__, X)) for X in layout.pools]),
        objective=problem.goal and problem.goal.objective.on(proof.elements),
    )


def _loops(problem: Problem, elements: Sequence[int] | None = None) -> set[int]:
    """Those among these elements, or among all, by the matroids' own ranks."""
    among = range(len(problem.ground)) if elements is None else elements
    return {x for x in among if any(problem.rank(a, [x]) == 0 for a in problem.matroids())}


def dual_faults(problem: Problem, program: Program, proof: proofs.Duals) -> Iterator[str]:
    """Whether the limits hold in the problem, and give the bound in the program."""
    for c, constraint in zip(proof.scopes, proof.constraints, strict=True):
        own = proofs.color_of_index(constraint.matroid)
        if c not in range(len(program.in_class)) or own not in (None, c):
            yield "it has a limit on a class that the limit does not bind"
        if program.instance.layout is None and constraint.rank >= program.size_range(c)[1]:
            yield from subset_faults(
                problem, constraint.elements
            )  # the size of the class is enough
        else:
            yield from constraint_faults(problem, [constraint], may_be_own=True)
    place = {x: k for k, x in enumerate(proof.elements)}
    constraints = [
        own._replace(elements=[place[x] for x in own.elements]) for own in proof.constraints
    ]
    try:
        if program.proved(proof._replace(constraints=constraints)) < proof.bound:
            yield "its multipliers give a weaker bound"
    except IndexError:
        yield "it names a row that there is not, or has too many cases"


class ObjectiveBound(Certificate):
    """
    The proof that no solution has better costs, or a better balance, than :meth:`objective_bound`.

    EXAMPLES::

        sage: proof = pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e).certificate()
        sage: isinstance(proof, ObjectiveBound), proof.objective_bound(), proof.verify()
        (True, 6, True)
    """

    @property
    def _goal(self) -> Goal:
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

    def _element_faults(self, problem: Problem) -> Iterator[str]:
        """Only a packing leaves out elements, and only loops."""
        elements = self._proof.elements
        yield from subset_faults(problem, elements)
        others = sorted(set(range(len(problem.ground))).difference(elements))
        if others and (self._proof.size is None or len(_loops(problem, others)) < len(others)):
            yield "it leaves out an element"
        if self._goal.is_packing != (self._proof.size is not None):
            yield "it is about another question"
        if problem.layout is None and list(elements) != sorted(elements):
            yield "it does not suit the question"

    def _repr_(self) -> str:
        goal = self._goal
        return f"{self._subject()}: {goal.subject()} {goal.bound_in_words(self._proof.bound)}"


class DualBound(ObjectiveBound, proof=proofs.Duals):
    """
    Multipliers for the inequalities that every solution keeps, whose sum bounds the objective.

    The inequalities are those of the question, and :meth:`constraints`. Where one sum is not enough,
    there are cases by whether an element is in a class, each with a sum of its own. :meth:`verify`
    adds them up in whole numbers.

    EXAMPLES::

        sage: M = Matroid(graphs.CompleteGraph(5))
        sage: pack(M, count=1, costs=max).certificate()
        Dual solution with 2 sets of known rank: the cost is at least 10
    """

    def constraints(self) -> list[tuple[Any, Integer]]:
        """
        Return the pairs ``(X, r)`` that it uses: some class, or each, holds at most r elements of X.

        EXAMPLES::

            sage: M = Matroid(graphs.CompleteGraph(5))
            sage: proof = pack(M, count=1, costs=lambda e: max(e)).certificate()
            sage: all(M.rank(X) <= r for X, r in proof.constraints())
            True
        """
        labels = self._problem.ground.labels
        return [(ElementSet(labels(X)), Integer(rank)) for _, X, rank in self._proof.constraints]

    def number_of_cases(self) -> Integer:
        """
        Return how many cases it has. With one, it is a solution of the dual linear program.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e).certificate().number_of_cases()
            1
        """
        return Integer(sum(not isinstance(node, int) for node in self._proof.tree))

    def _numbers(self) -> Sequence[int]:
        named = {x for constraint in self._proof.constraints for x in constraint.elements}
        return sorted(named or self._proof.elements)

    def _faults(self, problem: Problem) -> Iterator[str]:
        from ...core.model.program import Program

        yield from self._element_faults(problem)
        proof, objective = self._proof, self._goal.objective
        is_mergeable = (
            proof.size is not None and objective.is_uniform() and not objective.is_balance
        )
        if proof.is_merged and not is_mergeable:
            yield "it treats all classes as one, and they differ"
        yield from dual_faults(problem, Program(_shape(problem, proof), proof.is_merged), proof)

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return [(f"rank {rank}", X) for _, X, rank in self._proof.constraints]

    def _argument(self) -> str:
        cases = self.number_of_cases()
        where = f"In each of the {cases} cases, a" if cases > 1 else "A"
        return (
            "Every solution keeps the question's own rules, and no class holds more of a listed set "
            f"than its rank. {where} sum of multiples of these inequalities gives the bound."
        )

    def _subject(self) -> str:
        cases, sets = self.number_of_cases(), counted(len(self._proof.constraints), "set")
        if cases == 1 and not self._proof.constraints:
            return "By counting"
        return f"{f'Dual solutions for {cases} cases' if cases > 1 else 'Dual solution'} with {sets} of known rank"


class ExhaustiveBound(ObjectiveBound, proof=proofs.NoLighterClasses):
    """
    A search through all classes whose weights would make a better balance.

    :meth:`verify` lists them again, by the matroids' own rank functions.

    EXAMPLES::

        sage: M, P = examples.rainbow_spanning_trees(3)
        sage: c = color(M, P, max_colors=3, weights=lambda e: e[0]^3 + 7 * e[1], balance="max_min")
        sage: isinstance(c.certificate(), ExhaustiveBound), c.certificate().verify()
        (True, True)
    """

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from self._element_faults(problem)
        if not self._goal.objective.is_balance or problem.layout is not None:
            yield "it is about balance, and that was not asked for"

    def _faults_by_search(self, problem: Problem) -> Iterator[str]:
        from ...core.optimization.light_classes import LightSearch

        instance = problem.restricted(self._proof.elements).by_users_ranks()
        search = LightSearch(instance._replace(size=self._proof.size), most_classes=float("inf"))
        if Monitor().finish(search.solution(self._proof.bound - 1)) is not None:
            yield "there is a solution with a better balance"

    def _argument(self) -> str:
        return "All classes that a better solution could have were listed, and no choice of them is one."

    def _subject(self) -> str:
        return "Exhaustive search over the classes"
