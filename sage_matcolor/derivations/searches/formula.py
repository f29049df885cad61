"""Clauses that each come with a way to derive them, and their refutation by the SAT solver.

A *literal* is one of the checker's variables, or its negation. A *clause* says that one of its literals
is true. The solver needs few of its clauses in the end, so a clause is derived only once its refutation
is known to use it. The same goes for the definitions of new variables.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from functools import cache, partial
from itertools import combinations

from ...checker.basics import require
from ...checker.one_instance.facts import Fact
from ...checker.one_instance.inequalities import Inequality
from ...core.exact.frat import trimmed
from ...core.exact.sat import SlicedSolver
from ..refutations import follow_refutation
from ..writer import Definition, Writer

#: Derives a fact when it is called.
Derive = Callable[[], Fact]

#: Up to so many literals, "at most one" has a clause for each pair, and "at most k" one for each k + 1.
_MAX_LITERALS_IN_PAIRS = 16
_MAX_LITERALS_IN_SUBSETS = 6
#: In steps. No stage waits for its turn, so the solver's slices may be long.
_LONGEST_SLICE = 500_000


class Formula:
    """The clauses of one search. The solver has *numbers* 1, 2, ... of its own for the variables."""

    def __init__(self, writer: Writer, variables: Iterable[int] = ()) -> None:
        """The solver gets the ``variables`` first, and begins its search with those."""
        self.writer = writer
        self._number_of: dict[int, int] = {}
        #: For each number, the checker's variable, or a way to define it. The number 0 is not used.
        self._variables: list[int | Callable[[], Definition]] = [0]
        #: Each clause, in numbers, with facts from which it follows by unit propagation.
        self._clauses: dict[frozenset[int], Callable[[], Sequence[Fact]]] = {}
        self._counters: dict[tuple[tuple[int, ...], int], int] = {}
        self._counted: set[tuple[tuple[int, ...], int]] = set()
        for variable in variables:
            self.number(variable)

    # Variables

    def number(self, literal: int) -> int:
        """Return the solver's literal for one of the checker's."""
        variable = abs(literal)
        if variable not in self._number_of:
            self._number_of[variable] = len(self._variables)
            self._variables.append(variable)
        return self._number_of[variable] if literal > 0 else -self._number_of[variable]

    def at_least(self, literals: Callable[[], Iterable[int]], count: int) -> int:
        """Return a new number, which is true just if ``count`` of the checker's ``literals()`` are."""
        self._variables.append(cache(lambda: self.writer.define(_at_least(literals(), count))))
        return len(self._variables) - 1

    def meaning(self, number: int) -> list[Fact]:
        """Return the fact that says what follows if this literal of the solver is true, if it is a new one."""
        variable = self._variables[abs(number)]
        if isinstance(variable, int):
            return []
        return [variable().if_true if number > 0 else variable().if_false]

    def _literal(self, number: int) -> int:
        """Return the checker's literal for one of the solver's, and define it if it is new."""
        variable = self._variables[abs(number)]
        if not isinstance(variable, int):
            variable = variable().variable
        return variable if number > 0 else -variable

    # Clauses

    def add_clause(self, numbers: Iterable[int], reasons: Callable[[], Sequence[Fact]]) -> None:
        """Add a clause in the solver's literals. Unit propagation over ``reasons()`` has to derive it."""
        self._clauses.setdefault(frozenset(numbers), reasons)

    def add_fact(self, fact: Fact) -> None:
        """Add the clauses of a fact whose coefficients are 1 and -1."""
        self.add(fact.inequality, lambda: fact)

    def add(self, inequality: Inequality, derive: Derive) -> None:
        """Add the clauses of an inequality whose coefficients are 1 and -1.

        ``derive`` gives a fact from which it follows by the ranges of the variables. The term -v is the
        negation of v, less 1. So the inequality says that at most some number of literals are true.
        """
        self.writer.monitor.tick()
        literals = tuple(self.number(v * a) for v, a in inequality.terms.items())
        most = inequality.bound + sum(literal < 0 for literal in literals)
        if most >= len(literals):
            return
        fact = cache(lambda: self.writer.weaken(derive(), inequality))
        few = _MAX_LITERALS_IN_PAIRS if most == 1 else _MAX_LITERALS_IN_SUBSETS
        if most <= 0 or len(literals) <= max(most + 1, few):
            for too_many in combinations(literals, max(most + 1, 0)):
                self.add_clause([-literal for literal in too_many], lambda: [fact()])
        else:
            self._forbid(literals, most + 1, [], lambda: [fact()])

    def _forbid(
        self,
        literals: tuple[int, ...],
        count: int,
        unless: list[int],
        bound: Callable[[], list[Fact]],
    ) -> None:
        """Add clauses by which fewer than ``count`` of the literals are true, or else one of ``unless``.

        That is what ``bound()`` says. There is a clause for each way to share the count between the two
        halves of the literals. It follows from the sum of that fact and the meanings of two counters.
        This is the totalizer of Bailleux and Boufkhad.
        """
        middle = len(literals) // 2
        left, right = literals[:middle], literals[middle:]
        for in_left in range(max(0, count - len(right)), min(count, len(left)) + 1):
            shares = [(left, in_left), (right, count - in_left)]
            reached = [self._counter(half, share) for half, share in shares if share > 0]
            reasons = partial(self._sum_of_meanings, reached, bound)
            self.add_clause([*unless, *(-counter for counter in reached)], reasons)

    def _sum_of_meanings(self, counters: list[int], bound: Callable[[], list[Fact]]) -> list[Fact]:
        meanings = [fact for counter in counters for fact in self.meaning(counter)]
        return [self.writer.add(*meanings, *bound())]

    def _counter(self, literals: tuple[int, ...], count: int) -> int:
        """Return a literal that the clauses make true if at least ``count`` of the literals are.

        That many of m literals are true just if not m - count + 1 of their negations are. So an upper
        and a lower bound on the same variables share their counters.
        """
        if len(literals) == 1:
            return literals[0]
        is_negated = literals[0] < 0
        key = literals, count
        if is_negated:
            key = tuple(-literal for literal in literals), len(literals) - count + 1
        if key not in self._counters:
            self._counters[key] = self.at_least(partial(map, self._literal, key[0]), key[1])
        counter = -self._counters[key] if is_negated else self._counters[key]
        if (literals, count) not in self._counted:
            self._counted.add((literals, count))
            self._forbid(literals, count, [counter], partial(self.meaning, -counter))
        return counter

    # The refutation

    def refuted(self, options: dict[str, int] | None = None) -> Fact:
        """Return the contradiction with which the solver's refutation of the clauses ends."""
        writer = self.writer
        if frozenset() in self._clauses:
            return writer.propagate([], self._clauses[frozenset()]())
        monitor = writer.monitor
        with closing(SlicedSolver(monitor, _LONGEST_SLICE, "frat", options)) as solver:
            solver.add(map(sorted, self._clauses))
            require(not solver.solve(), "its clauses can be satisfied")
            refutation = trimmed(solver.proof_file(), monitor)

        literal = cache(self._literal)

        def derive_given(numbers: list[int]) -> Fact:
            reasons = self._clauses[frozenset(numbers)]()
            return writer.propagate(list(map(literal, numbers)), reasons)

        return follow_refutation(writer, refutation, derive_given, literal)


def _at_least(literals: Iterable[int], count: int) -> Inequality:
    """Return the inequality which says that at least ``count`` of the literals are true."""
    terms = {abs(literal): -1 if literal > 0 else 1 for literal in literals}
    negated = sum(coefficient > 0 for coefficient in terms.values())
    return Inequality(terms, negated - count)


def no_fewer(variables: Iterable[int], least: int) -> Inequality:
    """Return the inequality which says that at least so many of the variables are 1."""
    return Inequality(dict.fromkeys(variables, -1), -least)


def no_more(variables: Iterable[int], most: int) -> Inequality:
    """Return the inequality which says that at most so many of the variables are 1."""
    return Inequality(dict.fromkeys(variables, 1), most)
