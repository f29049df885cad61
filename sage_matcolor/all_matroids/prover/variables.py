"""The variables of a formula, by the names that doc/proof-format.md gives them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from ...core.exact.cnf import Clause

#: The variable that is always true.
TRUE = 1
#: A variable's name, or the reason for a clause. Either begins with a word.
Name = tuple[Any, ...]
Reason = Name
#: A clause with the reason from which the checker can make it.
Fact = tuple[Reason, Clause]


def because(reason: Reason, clauses: Iterable[Clause]) -> Iterator[Fact]:
    return zip(repeat(reason), clauses)


class Variables:
    def __init__(self) -> None:
        #: By number. There is no variable 0.
        self.names: list[Name] = [(), ("true",)]
        self._numbers: dict[Name, int] = {}
        #: The facts that define new variables, until somebody takes them.
        self.definitions: list[Fact] = [(("true",), [TRUE])]

    @property
    def top(self) -> int:
        return len(self.names) - 1

    def new(self, *name: Any) -> int:
        """A variable that the caller keeps track of."""
        self.names.append(name)
        return len(self.names) - 1

    def named(self, *name: Any) -> int:
        """The same variable each time."""
        if name not in self._numbers:
            self._numbers[name] = self.new(*name)
        return self._numbers[name]

    def take_definitions(self) -> list[Fact]:
        taken, self.definitions = self.definitions, []
        return taken

    def count(self, name: Name, i: int, j: int) -> int:
        """The literal for "at least j of the first i literals of the list with this name"."""
        if j <= 0 or j > i:
            return TRUE if j <= 0 else -TRUE
        return self.named("count", *name, i, j)

    def counter(self, name: Name, literals: Sequence[int], most: int) -> Iterator[Clause]:
        """What defines the counts of this list, up to ``most``."""
        for i, literal in enumerate(literals):
            for j in range(1, min(most, i + 1) + 1):
                without, needing = self.count(name, i, j), self.count(name, i, j - 1)
                own = self.count(name, i + 1, j)
                yield [-without, own]
                yield [-needing, -literal, own]
                yield [-own, without, literal]
                yield [-own, needing]

    def at_most(self, name: Name, literals: Sequence[int], bound: int) -> Iterator[Clause]:
        """Sinz's counter, with only the counts that can still lead past the bound."""
        if bound == 0:
            yield from ([-literal] for literal in literals)
            return
        slack = len(literals) - bound
        for skipped in range(slack):
            yield [-literals[skipped], self.count(name, skipped + 1, 1)]
            for j in range(1, bound + 1):
                own = self.count(name, i := skipped + j, j)
                if skipped + 1 < slack:
                    yield [-own, self.count(name, i + 1, j)]
                one_more = [self.count(name, i + 1, j + 1)] if j < bound else []
                yield [-literals[i], -own, *one_more]

    def between(
        self, name: Name, literals: Sequence[int], least: int, most: int
    ) -> Iterator[Clause]:
        yield from self.at_most(name, literals, most)
        yield from self.at_most(("not", *name), [-v for v in literals], len(literals) - least)
