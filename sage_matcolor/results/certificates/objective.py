"""The certificates of a bound on costs or on balance.

The core minimizes every objective, in whole numbers, so a proof has a lower ``bound``. The problem's
``Goal`` turns that into the user's units and words. A proof lists its ``elements`` by their numbers,
in the order in which it used them. Its ``size`` is that of the sets of a packing, and else ``None``.
A goal's ``objective`` has the value of each element in each class or cell. It ``is_balance`` if the
largest class total counts and not their sum, and ``is_uniform`` if all classes have the same values.

A ``Program`` is the integer program of a question, with a variable for each element in each class. Its
*rows* are the question's own inequalities, and it knows no matroid. Rank constraints give further rows.
A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A problem has a ``layout`` of cells if it asks for an arrangement. A *pool* there is a set of candidates
that some cells share.

A proof by ``Duals`` has a ``tree`` of cases, which fix variables to 0 or 1, and in each case a
*multiplier* for some rows. ``program.proved(proof)`` adds up those multiples in whole numbers, and
returns the least bound over the cases, or minus infinity if they do not cover every solution. It
takes the proof's rank constraints on trust, so they are checked here.

``problem.restricted(X)`` is the problem on the increasing elements X alone, numbered anew from 0.
``problem.skeleton()`` is its instance without matroids and conflicts, which keeps the lists, the
precoloring, the sizes and the objective.

A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. ``base.py`` says what each
private method of a certificate is for.
"""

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
from .base import (
    Certificate,
    constraint_faults,
    elements_of,
    labelled_constraints,
    loops_among,
    subset_faults,
)

if TYPE_CHECKING:
    from ...core.model.program import Program


def _instance_of_program(problem: Problem, proof: proofs.Duals) -> Instance:
    """Return the question that the proof's program is made from, without any matroid.

    Its element k is the k-th of the proof's elements, since the multipliers name rows and variables
    by position. The caller has run ``_element_faults``. So a coloring has all elements in their
    order, a packing lacks only loops, and an arrangement has all elements in any order.

    Every solution of the problem is one of this question, so a bound for the question holds for the
    problem. For a coloring ``restricted`` drops nothing, so the sizes stay as they were. Without a
    layout, ``size`` alone says whether the question is a packing.
    """
    if problem.layout is None:
        return problem.restricted(proof.elements).skeleton()._replace(size=proof.size)
    loops = loops_among(problem, range(len(problem.ground)))
    # No line can hold a loop, so the cells on lines lose those candidates. No element is renumbered.
    layout = problem.layout.without_loops(loops)
    position_of = {x: k for k, x in enumerate(proof.elements)}
    pools = [sorted(position_of[x] for x in pool) for pool in layout.pools]
    assert problem.goal is not None  # the caller's ``_goal`` has required it
    objective = problem.goal.objective.on(proof.elements)  # the same costs, in the new order
    # The core's n counts the elements that are no loops. The program of an arrangement never uses it,
    # but takes all its elements from the layout. So it does not matter where the order has the loops.
    n = len(problem.ground) - len(loops)
    return Instance(n, matroids=(), layout=layout._replace(pools=pools), objective=objective)


def dual_faults(problem: Problem, program: Program, proof: proofs.Duals) -> Iterator[str]:
    """Yield a fault unless the proof's rank constraints hold, and its multipliers give its bound.

    Each constraint is a row for one class, its *scope*. ``program.in_class`` has an entry for each
    class, and a constraint with a ``color`` may be used only for that one. A constraint holds if
    the class is too small to break it, or if ``constraint_faults`` confirms it by the user's
    matroids, conflicts or sizes.

    The program's element k is the k-th of the proof's elements, so the constraints are renumbered
    for it: ``constraint.on(X)`` is the same constraint with the elements X. ``program.proved`` raises
    an ``IndexError`` if the proof names a row that the program lacks, or goes on after the last case.
    """
    for scope, constraint in zip(proof.scopes, proof.constraints, strict=True):
        is_a_class = scope in range(len(program.in_class))
        if not is_a_class or constraint.color not in (None, scope):
            yield "it has a rank constraint on a class that the constraint does not bind"
        if _follows_from_size(program, scope, constraint):
            yield from subset_faults(problem, constraint.elements)
        else:
            yield from constraint_faults(problem, [constraint], may_bind_one_color=True)
    position_of = {x: k for k, x in enumerate(proof.elements)}
    renumbered = [
        constraint.on([position_of[x] for x in constraint.elements])
        for constraint in proof.constraints
    ]
    try:
        if program.proved(proof._replace(constraints=renumbered)) < proof.bound:
            yield "its multipliers give a weaker bound"
    except IndexError:
        yield "it names a row that there is not, or has too many cases"


def _follows_from_size(program: Program, c: int, constraint: proofs.RankConstraint) -> bool:
    """Return whether the whole class c has too few elements to break the rank constraint.

    ``size_range`` gives the sizes that the question allows a color or a set of a packing. It knows
    nothing of the lines of an arrangement.
    """
    if program.instance.layout is not None:
        return False
    _smallest, largest = program.size_range(c)
    return bool(constraint.rank >= largest)


class ObjectiveBound(Certificate):
    """
    The proof that no solution has better costs, or a better balance, than :meth:`objective_bound`.

    EXAMPLES::

        sage: proof = pack(matroids.Uniform(2, 5), count=2, costs=lambda e: e).certificate()
        sage: isinstance(proof, ObjectiveBound), proof.objective_bound(), proof.verify()
        (True, 6, True)
    """

    _proof: proofs.Duals | proofs.NoLighterClasses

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

    def _element_faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the proof is about the question's elements, and about its kind.

        Only a packing may leave out elements, and only loops, which no set can hold. A proof has a
        ``size`` just if it is about a packing, and the goal has to agree. Only an arrangement may
        have the elements in another order: the other questions are rebuilt by ``restricted``, which
        needs them increasing.
        """
        elements = self._proof.elements
        is_about_packing = self._proof.size is not None
        yield from subset_faults(problem, elements)
        left_out = set(range(len(problem.ground))).difference(elements)
        if left_out and (not is_about_packing or loops_among(problem, left_out) != left_out):
            yield "it leaves out an element"
        if self._goal.is_packing != is_about_packing:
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
        return labelled_constraints(self._problem, self._proof.constraints)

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
        return sorted(elements_of(self._proof.constraints) or self._proof.elements)

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the multipliers give the bound in a program that is made anew.

        A program may *merge* all classes into their union, whose rows are the sums of theirs. That
        is right only for the total cost of a packing, and only if an element costs the same in
        every set, since the union then has the packing's cost.
        """
        from ...core.model.program import Program

        yield from self._element_faults(problem)
        proof = self._proof
        objective = self._goal.objective
        is_about_packing = proof.size is not None
        may_merge = is_about_packing and objective.is_uniform() and not objective.is_balance
        if proof.is_merged and not may_merge:
            yield "it treats all classes as one, and they differ"
        program = Program(_instance_of_program(problem, proof), proof.is_merged)
        yield from dual_faults(problem, program, proof)

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        """Return the sets of the proof, each with its name for a picture."""
        return [
            (f"rank {constraint.rank}", constraint.elements)
            for constraint in self._proof.constraints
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
        if cases == 1 and not self._proof.constraints:
            return "By counting"
        solutions = f"Dual solutions for {cases} cases" if cases > 1 else "Dual solution"
        return f"{solutions} with {counted(len(self._proof.constraints), 'set')} of known rank"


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

    _proof: proofs.NoLighterClasses

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the question is the balance of classes of the proof's elements.

        The bound itself is checked by ``_faults_by_search``.
        """
        yield from self._element_faults(problem)
        if not self._goal.objective.is_balance or problem.layout is not None:
            yield "it is about balance, and that was not asked for"

    def _faults_by_search(self, problem: Problem) -> Iterator[str]:
        """Yield a fault if a search, by the user's own ranks, finds a solution that beats the bound.

        ``by_users_ranks`` is the instance whose oracles ask the user's matroids for every rank.
        ``LightSearch.solution(t)`` lists all classes that a solution of value at most t could have,
        here with no cap on their number, and returns such a solution or ``None``. Values are whole
        numbers, so t is one less than the bound. ``Monitor().finish`` runs the search to its end,
        with no time limit.
        """
        from ...core.optimization.light_classes import LightSearch

        instance = problem.restricted(self._proof.elements).by_users_ranks()
        search = LightSearch(instance._replace(size=self._proof.size), most_classes=float("inf"))
        better = Monitor().finish(search.solution(self._proof.bound - 1))
        if better is not None:
            yield "there is a solution with a better balance"

    def _argument(self) -> str:
        return "All classes that a better solution could have were listed, and no choice of them is one."

    def _subject(self) -> str:
        return "Exhaustive search over the classes"
