"""The given part of a statement, in the terms of the prover and the checker.

Neither of them can ask a Sage matroid for a rank. So the given matroids and conflicts are listed
once, by their *forbidden sets*: the minimal sets that are dependent in a given matroid, or are a
pair in conflict. A class of an answer has to be independent in the unknown matroids too, so only
the sets up to ``statement.max_set_size()`` are listed. A set is the bits of an integer.

A *witness* is an answer to the question that the given part allows. The statement is true if,
whatever the unknowns are, some witness suits them too.

``statement.problem`` is the given part, with its elements and colors as numbers. These are used of
it:

- ``matroids()`` has the adapters of the given matroids that bind all classes, and
  ``by_color.of(c)`` has those that bind color c alone.
- ``layout`` has the cells and lines of an arrangement, and is ``None`` for any other question.
- ``allowed()`` has the colors that each element can take by its list, or is ``None`` without lists.
  A precoloring is worked into those lists. Without lists it is in ``fixed()`` instead, which is
  otherwise ``None``.
- ``sizes`` is set if each color c has an exact size, ``size_of(c)``. ``equal`` is set for
  ``sizes="equal"``. Together with ``by_color`` that asks for one class for each color of the
  ``palette``, and else the number of classes is free.

If the statement claims a ``CONDITION``, there is no question, and the given part plays no role.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import ceil

from ...adapters import Adapter
from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import small_circuits
from ...problem.problem import Problem
from ..prover.question import WitnessFinder
from ..prover.witnesses.base import GivenCircuits, NoWitnesses
from ..prover.witnesses.cells import ArrangementWitnesses
from ..prover.witnesses.classes import ClassWitnesses, ListColoringWitnesses
from ..prover.witnesses.rules import ClassRules, RuleOfColor
from .full_statement import CONDITION, FullStatement

#: The most sets that are tested for one list. Without an unknown matroid, no rank keeps them few.
MAX_TESTED_SETS = 200_000


class TooManySets(ValueError):
    """The sets that could be a class are too many to list."""


def forbidden_sets(statement: FullStatement, monitor: Monitor) -> list[int]:
    """Return the minimal sets that are dependent in a given matroid, or are a pair in conflict.

    Only those small enough to be a class are listed. A set is tested only after its proper subsets
    have passed, so it holds a conflict just if it is one.
    """
    if statement.question == CONDITION:
        return []
    problem = statement.problem
    conflicts = {bitset(pair) for pair in problem.conflicts}
    is_independent = _independence_test(problem, problem.matroids(), monitor)

    def is_allowed(subset: int) -> bool:
        return subset not in conflicts and is_independent(subset)

    return _minimal_sets_that_fail(statement, is_allowed)


def circuits_of_each(statement: FullStatement, monitor: Monitor) -> list[list[int]]:
    """Return the circuits of each given matroid by itself, as far as a class could hold them."""
    if statement.question == CONDITION:
        return []
    return [_circuits_of(statement, adapter, monitor) for adapter in statement.problem.matroids()]


def _circuits_of(statement: FullStatement, adapter: Adapter, monitor: Monitor) -> list[int]:
    """Return the small circuits of one given matroid.

    Without an unknown matroid, it may have too many sets to go through. Then only those of its
    circuits are returned in which the other matroids and the conflicts forbid no smaller set.

    That forbids the same classes, since each circuit that is left out holds a set that is forbidden
    anyway.
    """
    is_independent = _independence_test(statement.problem, [adapter], monitor)
    try:
        return _minimal_sets_that_fail(statement, is_independent)
    except TooManySets:
        forbidden = forbidden_sets(statement, monitor)
        return [subset for subset in forbidden if not is_independent(subset)]


def forbidden_sets_from(statement: FullStatement, circuits: Sequence[Sequence[int]]) -> list[int]:
    """Return the ``forbidden_sets``, from the result of ``circuits_of_each``, and ask for no rank.

    They are the minimal sets among all those circuits and the conflicts.
    """
    listed = {bitset(pair) for pair in statement.problem.conflicts}
    for of_one_matroid in circuits:
        listed.update(of_one_matroid)
    if not listed:
        return []
    return _minimal_sets_that_fail(statement, lambda subset: subset not in listed)


def prover_question(statement: FullStatement, forbidden: Sequence[int]) -> WitnessFinder:
    """Return the object through which the prover finds witnesses, given the ``forbidden_sets``.

    ``GivenCircuits`` holds the sets that no class or line may contain. ``statement.number`` is the
    most colors of a coloring, or the number of sets to pack. ``statement.size`` is the size of
    those sets, and is ``None`` for a coloring.
    """
    if statement.question == CONDITION:
        return NoWitnesses()
    problem = statement.problem
    given = GivenCircuits(statement.n, statement.max_set_size(), forbidden)
    if problem.layout is not None:
        return ArrangementWitnesses(given, problem.layout)
    rules = class_rules(statement)
    if statement.unknown_lists:
        # The prover chooses the lists, out of so many colors. No given ones are lost here: the
        # unknown lists stand in their place, and a precoloring beside them has been refused.
        return ListColoringWitnesses(given, statement.number, statement.unknown_lists.colors, rules)
    # These serve a packing too: its classes have a size, and need not cover the ground set.
    return ClassWitnesses(
        given, statement.number, statement.size, problem.allowed(), problem.fixed(), rules
    )


def class_rules(statement: FullStatement) -> ClassRules:
    """Return what the arguments ``sizes`` and ``by_color`` ask of the classes of a coloring.

    If they name the colors, there is a rule for each. A fixed number of equal classes is then said
    by the sizes in those rules. Otherwise only ``is_equal`` may be set, which says that the sizes
    of the nonempty classes differ by at most one, however many there are.
    """
    problem = statement.problem
    if problem.sizes is None and problem.by_color is None and not equal_class_count(problem):
        return ClassRules(is_equal=problem.equal is not None)
    colors = range(len(problem.palette or ()))
    return ClassRules([_rule_of_color(statement, color) for color in colors])


def equal_class_count(problem: Problem) -> int | None:
    """Return how many classes of nearly equal size there have to be, if that number is fixed."""
    if problem.equal is None:
        return None
    return problem.equal.classes


def _rule_of_color(statement: FullStatement, color: int) -> RuleOfColor:
    """Return the sizes that the class of this color may have, and the sets that it may not hold.

    Those sets are the small circuits of the matroids of this color. A class that has to be empty
    needs none. They are listed without a time limit, but ``MAX_TESTED_SETS`` bounds that work.
    """
    problem = statement.problem
    class_count = equal_class_count(problem)
    if class_count:
        least = statement.n // class_count
        most = ceil(statement.n / class_count)
    elif problem.sizes is not None:
        least = most = problem.size_of(color)
    else:
        least = 0
        most = statement.n
    matroids = problem.by_color.of(color) if problem.by_color else []
    circuits = []
    if matroids and most > 0:
        is_independent = _independence_test(problem, matroids, Monitor())
        circuits = _minimal_sets_that_fail(statement, is_independent)
    return RuleOfColor(range(least, most + 1), circuits)


def _independence_test(
    problem: Problem, matroids: Sequence[Adapter], monitor: Monitor
) -> Callable[[int], bool]:
    """Return a function that says whether a set is independent in all of these matroids.

    The function asks the user's own objects for the ranks, and keeps to the monitor's time limit.
    """

    def is_independent(subset: int) -> bool:
        for adapter in matroids:
            monitor.tick()
            if problem.rank(adapter, members(subset)) != subset.bit_count():
                return False
        return True

    return is_independent


def _minimal_sets_that_fail(statement: FullStatement, test: Callable[[int], bool]) -> list[int]:
    """Return the minimal sets that fail the test, among those small enough to be a class.

    The sets are tried by size, and one is tested only if all of its proper subsets have passed.
    ``TooManySets`` is raised if that takes more than ``MAX_TESTED_SETS`` tests.

    ``small_circuits`` does that search, up to the size that it is given.
    """
    tested = 0

    def counting_test(subset: int) -> bool:
        """Return ``test(subset)``, or raise ``TooManySets`` if this is one test too many."""
        nonlocal tested
        tested += 1
        if tested > MAX_TESTED_SETS:
            raise TooManySets(
                f"the statement is too large to encode: it has more than {MAX_TESTED_SETS:,} sets "
                "that could be a class"
            )
        return test(subset)

    return small_circuits(statement.n, statement.max_set_size(), counting_test)
