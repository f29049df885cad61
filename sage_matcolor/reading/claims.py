"""A statement about all matroids, in the user's terms and in the core's."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import comb
from typing import TYPE_CHECKING, Any, NamedTuple

from ..adapters import adapt
from ..core.basics.bitsets import bitset, members
from ..core.basics.monitor import Monitor
from ..core.basics.subsets import small_circuits
from ..core.model.instance import ARRANGEMENT, COLORING
from ..core.universal.statement import Statement, Unknown
from ..matroids.unknown import MOST_ELEMENTS, require_small
from .problem import Problem

if TYPE_CHECKING:
    from ..core.universal.question import Question

MOST_SUBSETS, MOST_CLAUSES, MOST_CELLS = 200_000, 3_000_000, 300


class Claim(NamedTuple):
    """Whatever the unknown matroids are, the question has a witness with those of ``problem``."""

    problem: Problem
    statement: Statement
    question: str
    #: The most colors, or the number of sets; 1 for an arrangement.
    number: int
    size: int | None = None
    #: Where the unknown matroids stand among all.
    places: Sequence[int] = (0,)

    def among_given(self, given: Sequence[Any], unknowns: Sequence[Any]) -> list[Any]:
        together = list(given)
        for place, unknown in zip(self.places, unknowns, strict=True):
            together.insert(place, unknown)
        return together

    def instantiated(self, matroids: Sequence[Any]) -> Problem:
        """The question's problem, with these Sage matroids for the unknown ones."""
        problem = self.problem
        return problem._replace(
            adapters=self.among_given(problem.matroids(), list(map(adapt, matroids))),
            given=self.among_given(problem.given, matroids),
        )

    def circuits(self, monitor: Monitor) -> list[int]:
        """The minimal sets that no witness has, by the given matroids' own ranks and the conflicts."""
        problem, adapters = self.problem, self.problem.matroids()
        conflicts = set(map(bitset, problem.conflicts))

        def is_allowed(subset: int) -> bool:
            monitor.tick()
            X = members(subset)
            return subset not in conflicts and all(problem.rank(a, X) == len(X) for a in adapters)

        return small_circuits(self.statement.n, self.statement.largest(), is_allowed)

    def witnesses(self, circuits: Sequence[int]) -> Question:
        from ..core.witnesses.base import Given
        from ..core.witnesses.cells import Entries
        from ..core.witnesses.classes import Classes

        problem, given = self.problem, Given(self.statement.n, self.statement.largest(), circuits)
        if problem.layout is not None:
            return Entries(given, problem.layout)
        return Classes(given, self.number, self.size, problem.allowed(), problem.fixed())

    def data(self) -> dict[str, Any]:
        """The stored form of all but the problem, of JSON's types only."""
        return {
            "n": self.statement.n,
            "unknowns": [unknown.data() for unknown in self.statement.unknowns],
            "question": self.question,
            "number": self.number,
            "size": self.size,
            "places": list(self.places),
        }

    def first_data(self) -> dict[str, Any] | None:
        """The same as the first formats have it, if they can say it. They know one kind of claim."""
        (u, *others), problem = self.statement.unknowns, self.problem
        if others or self.question != COLORING or problem.conflicts or problem.proviso():
            return None
        if u.rank is None or u.colorable is None or u.colorable % 1 or u.dependent or u.excluded:
            return None
        return {
            "n": self.statement.n,
            "rank": u.rank,
            "colors": self.number,
            "colorable": int(u.colorable),
            "independent": list(u.independent),
            "girth": u.girth,
            "binary": u.binary,
        }

    @staticmethod
    def from_data(problem: Problem, data: dict[str, Any]) -> Claim:
        if "unknowns" not in data:
            fields = data["independent"], (), data["girth"], data["binary"]
            unknown = Unknown(data["rank"], Fraction(data["colorable"]), *fields)
            return Claim(problem, Statement(data["n"], [unknown]), COLORING, data["colors"])
        statement = Statement(data["n"], list(map(Unknown.from_data, data["unknowns"])))
        return Claim(problem, statement, *(data[field] for field in Claim._fields[2:]))

    def check_size(self) -> None:
        for unknown in self.statement.unknowns:
            check_size(self.statement.n, unknown)
        if self.question == ARRANGEMENT and (layout := self.problem.layout) is not None:
            require_small(len(layout.pool_of), MOST_CELLS, "cells", "the arrangement")
            require_small(len(layout.lines), MOST_CELLS, "lines", "the arrangement")


def check_size(n: int, unknown: Unknown) -> None:
    from ..core.universal.minors import MOST_COPIES, copies

    rank = unknown.ranks(n)[-1]

    def require(count: int, most: int, what: str) -> None:
        require_small(count, most, what, f"rank {rank} on {n:,} elements")

    require(n, MOST_ELEMENTS, "elements")
    require(unknown.subsets(n), MOST_SUBSETS, "sets")
    if not unknown.binary and (axioms := unknown.axioms(n)) > MOST_CLAUSES:
        # The axioms near one witness may do, unless a matroid has to be built from all of them.
        near = 10 * -(-n // rank) * comb(rank, 2) * comb(n - rank + 2, 3)
        require(
            near if unknown.has_uniform_example() else axioms,
            MOST_CLAUSES,
            "clauses for the axioms",
        )
    colors = min(n, unknown.colors(n))
    require(unknown.subsets(n) * (colors + 6 * rank * unknown.binary), MOST_CLAUSES, "clauses")
    require(0 if colors else unknown.dense_literals(n), 10 * MOST_CLAUSES, "literals for colorable")
    for size, bases in unknown.excluded:
        contracted = range(max(0, min(rank - bases[0].bit_count(), n - size)) + 1)
        places = max(comb(n, k) * comb(n - k, size) for k in contracted)
        require(places, MOST_SUBSETS, "places for an excluded minor")
        if copies(size, tuple(bases)) is None:
            raise ValueError(
                f"an excluded minor of {size} elements is too large to encode: "
                f"it has more than {MOST_COPIES:,} labellings"
            )
