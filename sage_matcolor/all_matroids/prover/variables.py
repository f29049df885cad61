"""The variables of a formula, by the names that doc/proof-format.md gives them, and counters.

A variable is a positive number, a *literal* is a variable or its negative, and a *clause* is a list
of literals of which one has to be true. The checker of an exported proof is not handed any clause. It
makes each from a *reason*, and knows each variable by its *name*. Both are tuples that begin with a
word, such as ``("independent", k, S)``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from ...core.exact.cnf import Clause

#: The variable that is always true, and its negation.
TRUE = 1
FALSE = -TRUE
#: What follows the first word depends on that word.
Name = tuple[Any, ...]
Reason = Name
#: A clause with the reason from which the checker can make it.
Fact = tuple[Reason, Clause]


def because(reason: Reason, clauses: Iterable[Clause]) -> Iterator[Fact]:
    """Return the clauses as facts that all have this reason."""
    return zip(repeat(reason), clauses)


def hypotheses_that(literals: Iterable[int]) -> Iterator[Fact]:
    """Yield the facts that each of these literals is true by hypothesis."""
    for literal in literals:
        yield ("hypotheses",), [literal]


def literal_for(variable: int, value: bool) -> int:
    """Return the literal which says that the variable has this value."""
    return variable if value else -variable


def is_true_in(solution: Sequence[int], literal: int) -> bool:
    """Return whether the literal is true in a solver's solution, which has v or -v at index v - 1.

    A variable that the solver has not met counts as false.
    """
    variable = abs(literal)
    value = variable <= len(solution) and solution[variable - 1] > 0
    return value if literal > 0 else not value


class Variables:
    """Hands out the numbers of the variables, and remembers their names."""

    def __init__(self) -> None:
        #: The name of each variable, by its number. There is no variable 0.
        self.names: list[Name] = [(), ("true",)]
        self._numbers: dict[Name, int] = {}
        #: The facts that define new variables. They wait here until ``take_definitions`` is called.
        self.definitions: list[Fact] = [(("true",), [TRUE])]

    @property
    def top(self) -> int:
        """The largest variable so far."""
        return len(self.names) - 1

    def new(self, *name: object) -> int:
        """Return a new variable with this name. The caller has to remember it."""
        self.names.append(name)
        return len(self.names) - 1

    def named(self, *name: object) -> int:
        """Return the variable with this name, which is made when this is first called for it."""
        if name not in self._numbers:
            self._numbers[name] = self.new(*name)
        return self._numbers[name]

    def take_definitions(self) -> list[Fact]:
        """Return the definitions that have piled up since the last call, and forget them."""
        taken = self.definitions
        self.definitions = []
        return taken

    def count(self, name: Name, i: int, j: int) -> int:
        """Return the literal for "at least j of the first i literals of the list with this name"."""
        if j <= 0:
            return TRUE
        if j > i:
            return FALSE
        return self.named("count", *name, i, j)

    def counter(self, name: Name, literals: Sequence[int], most: int) -> Iterator[Clause]:
        """Yield clauses that give each ``count`` of this list its meaning, for j up to ``most``.

        At least j of the first i + 1 literals hold just if j of the first i do, or if j - 1 of them
        do and so does the next. The first two clauses are the "if", and the last two the "only if":
        in both cases j - 1 of the first i hold.
        """
        for i, literal in enumerate(literals):
            for j in range(1, min(most, i + 1) + 1):
                enough_before = self.count(name, i, j)
                one_short_before = self.count(name, i, j - 1)
                enough = self.count(name, i + 1, j)
                yield [-enough_before, enough]
                yield [-one_short_before, -literal, enough]
                yield [-enough, enough_before, literal]
                yield [-enough, one_short_before]

    def at_most(self, name: Name, literals: Sequence[int], bound: int) -> Iterator[Clause]:
        """Yield clauses that can be satisfied just if at most ``bound`` ≥ 0 literals are true.

        This is Sinz's sequential counter: true literals force the counts up, and none may pass the
        bound. Each clause is true if the bound is kept and each ``count`` has its meaning.

        ``slack`` is the number of literals that have to be false. If more than ``bound`` are true,
        then fewer than ``slack`` false ones come before the one that passes the bound. So only the
        counts "j of the first i" with i - j < ``slack`` are needed. The clauses force these one
        after the other up to that literal, where the last clause fails.
        """
        if bound == 0:
            for literal in literals:
                yield [-literal]
            return
        slack = len(literals) - bound
        for false_so_far in range(slack):
            yield [-literals[false_so_far], self.count(name, false_so_far + 1, 1)]
            for j in range(1, bound + 1):
                i = false_so_far + j
                reached = self.count(name, i, j)
                if false_so_far + 1 < slack:
                    yield [-reached, self.count(name, i + 1, j)]
                if j < bound:
                    yield [-literals[i], -reached, self.count(name, i + 1, j + 1)]
                else:
                    yield [-literals[i], -reached]

    def between(
        self, name: Name, literals: Sequence[int], least: int, most: int
    ) -> Iterator[Clause]:
        """Yield clauses which say that between ``least`` and ``most`` of the literals are true."""
        yield from self.at_most(name, literals, most)
        negated = [-literal for literal in literals]
        yield from self.at_most(("not", *name), negated, len(literals) - least)
