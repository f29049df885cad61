"""A statement about all matroids, in the user's terms and in the core's."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count
from math import comb
from typing import TYPE_CHECKING, Any, NamedTuple

from ...adapters import Adapter, adapt
from ...core.basics.bitsets import bitset, members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import small_circuits
from ...core.model.instance import ARRANGEMENT, COLORING
from ...problem.problem import Problem
from ..language.unknown import MOST_ELEMENTS, require_small
from ..prover.conditions import Conditions
from ..prover.statement import Statement, Unknown, UnknownGraph, UnknownLists
from ..prover.witnesses.rules import ClassRules, OwnRule

if TYPE_CHECKING:
    from ..prover.question import Question

MOST_SUBSETS, MOST_CLAUSES, MOST_CELLS = 200_000, 3_000_000, 300
#: In the place of a question's name, where a condition is claimed.
CONDITION = "condition"


class TooManySets(ValueError):
    """The sets that could be a class are too many to list."""


class Claim(NamedTuple):
    """Whatever the unknowns are, a condition holds, or the question has a witness in ``problem``."""

    problem: Problem
    statement: Statement
    question: str
    #: The most colors, or the number of sets; 1 for an arrangement.
    number: int
    size: int | None = None
    #: Where the unknown matroids stand among all.
    places: Sequence[int] = (0,)
    #: The author's words for it.
    name: str | None = None

    def names(self) -> list[str]:
        """Of the unknown matroids."""
        count = len(self.statement.unknowns)
        return list("MN"[:count]) if count <= 2 else [f"M{k + 1}" for k in range(count)]

    def among_given(self, given: Sequence[Any], unknowns: Sequence[Any]) -> list[Any]:
        together = list(given)
        for place, unknown in zip(self.places, unknowns, strict=True):
            together.insert(place, unknown)
        return together

    def graph_and_lists(self, found: Sequence[Any]) -> tuple[list[int], list[int]]:
        """Of the unknowns that the solver has found, the edges and each element's list, as bits."""
        statement = self.statement
        edges = found[len(statement.unknowns)] if statement.graph else []
        return list(edges), list(found[-1] if statement.lists else [])

    def with_graph_and_lists(self, found: Sequence[Any]) -> Problem:
        """The problem of the given matroids, with these values for an unknown graph and lists."""
        problem, (edges, lists) = self.problem, self.graph_and_lists(found)
        if edges:
            problem = problem._replace(conflicts=sorted((x, y) for x, y in map(members, edges)))
        if self.statement.lists:
            palette = list(range(self.statement.lists.colors))
            problem = problem._replace(palette=palette, lists=list(map(members, lists)))
        return problem

    def instantiated(self, matroids: Sequence[Any], found: Sequence[Any]) -> Problem:
        """The same, with these Sage matroids for the unknown ones."""
        problem = self.with_graph_and_lists(found)
        return problem._replace(
            adapters=self.among_given(problem.matroids(), list(map(adapt, matroids))),
            given=self.among_given(problem.given, matroids),
        )

    def circuits(self, monitor: Monitor) -> list[int]:
        """The minimal sets that no witness has, by the given matroids' own ranks and the conflicts."""
        if self.question == CONDITION:
            return []
        conflicts = set(map(bitset, self.problem.conflicts))
        tests = [self._test(adapter, monitor) for adapter in self.problem.matroids()]
        return self._least(lambda S: S not in conflicts and all(test(S) for test in tests))

    def circuits_of_each(self, monitor: Monitor) -> list[list[int]]:
        """Return the circuits of each given matroid by itself, as far as a witness could hold them."""
        adapters = () if self.question == CONDITION else self.problem.matroids()
        return [self._circuits_of(adapter, monitor) for adapter in adapters]

    def _circuits_of(self, adapter: Adapter, monitor: Monitor) -> list[int]:
        """Return the small circuits of one given matroid.

        Without an unknown matroid, it may have too many sets to go through. Then only those of its
        circuits are returned in which the other matroids and the conflicts forbid no smaller set.
        """
        is_independent = self._test(adapter, monitor)
        try:
            return self._least(is_independent)
        except TooManySets:
            return [S for S in self.circuits(monitor) if not is_independent(S)]

    def least_of(self, given: Sequence[Sequence[int]]) -> list[int]:
        """What ``circuits`` returns, from what ``circuits_of_each`` does."""
        forbidden = set(map(bitset, self.problem.conflicts)).union(*given)
        return self._least(lambda S: S not in forbidden) if forbidden else []

    def _test(self, adapter: Adapter, monitor: Monitor) -> Callable[[int], bool]:
        def is_independent(subset: int) -> bool:
            monitor.tick()
            return self.problem.rank(adapter, members(subset)) == subset.bit_count()

        return is_independent

    def _least(self, is_allowed: Callable[[int], bool]) -> list[int]:
        """Without an unknown matroid, only the given ones keep the sets few."""
        asked = count(1)

        def counting(subset: int) -> bool:
            if next(asked) > MOST_SUBSETS:
                raise TooManySets(
                    f"the statement is too large to encode: it has more than {MOST_SUBSETS:,} sets "
                    "that could be a class"
                )
            return is_allowed(subset)

        return small_circuits(self.statement.n, self.statement.largest(), counting)

    def witnesses(self, circuits: Sequence[int]) -> Question:
        from ..prover.witnesses.base import Given, NoWitnesses
        from ..prover.witnesses.cells import Entries
        from ..prover.witnesses.classes import Classes, ListedClasses

        problem, given = self.problem, Given(self.statement.n, self.statement.largest(), circuits)
        if self.question == CONDITION:
            return NoWitnesses()
        if problem.layout is not None:
            return Entries(given, problem.layout)
        rules = self.class_rules()
        if self.statement.lists:
            return ListedClasses(given, self.number, self.statement.lists.colors, rules)
        return Classes(given, self.number, self.size, problem.allowed(), problem.fixed(), rules)

    def class_rules(self) -> ClassRules:
        """Those of ``sizes`` and ``by_color``."""
        problem, n = self.problem, self.statement.n
        even = problem.equal and problem.equal.classes
        if problem.sizes is None and problem.by_color is None and not even:
            return ClassRules(is_equal=problem.equal is not None)

        def rule(c: int) -> OwnRule:
            most = -(-n // even) if even else problem.size_of(c)
            least = n // even if even else 0 if problem.sizes is None else most
            tests = (
                [self._test(a, Monitor()) for a in problem.by_color.of(c)]
                if problem.by_color
                else []
            )
            circuits = (
                self._least(lambda S: all(test(S) for test in tests)) if tests and most else []
            )
            return OwnRule(range(least, most + 1), circuits)

        return ClassRules(list(map(rule, range(len(problem.palette or ())))))

    def data(self) -> dict[str, Any]:
        """The stored form of all but the problem, of JSON's types only."""
        statement = self.statement
        optional = {
            "conditions": statement.conditions.gates and statement.conditions.data(),
            "graph": statement.graph and list(statement.graph),
            "lists": statement.lists and list(statement.lists),
            "name": self.name,
        }
        return {
            "n": statement.n,
            "unknowns": [unknown.data() for unknown in statement.unknowns],
            "question": self.question,
            "number": self.number,
            "size": self.size,
            "places": list(self.places),
            **{key: value for key, value in optional.items() if value},
        }

    def data_without_name(self) -> dict[str, Any]:
        """Return what is claimed, as in ``data``. The author's words for it may differ."""
        return self._replace(name=None).data()

    def first_data(self) -> dict[str, Any] | None:
        """The same as the first formats have it, if they can say it. They know one kind of claim."""
        statement, problem = self.statement, self.problem
        if (
            len(statement.unknowns) != 1
            or statement.conditions.gates
            or statement.graph
            or statement.lists
        ):
            return None
        if self.question != COLORING or problem.conflicts or problem.proviso():
            return None
        (u,) = statement.unknowns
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
        statement = Statement(
            data["n"],
            list(map(Unknown.from_data, data["unknowns"])),
            graph=UnknownGraph(*data["graph"]) if "graph" in data else None,
            lists=UnknownLists(*data["lists"]) if "lists" in data else None,
        )
        if "conditions" in data:
            statement = statement.with_conditions(Conditions.from_data(data["conditions"]))
        question, number, size = data["question"], data["number"], data["size"]
        return Claim(problem, statement, question, number, size, data["places"], data.get("name"))

    def check_size(self, needs_all_axioms: bool = False) -> None:
        require_small(self.statement.n, MOST_ELEMENTS, "elements", "the statement")
        for unknown in self.statement.unknowns:
            check_size(self.statement.n, unknown, needs_all_axioms)
        if self.question == ARRANGEMENT and (layout := self.problem.layout) is not None:
            require_small(len(layout.pool_of), MOST_CELLS, "cells", "the arrangement")
            require_small(len(layout.lines), MOST_CELLS, "lines", "the arrangement")


def check_size(n: int, unknown: Unknown, needs_all_axioms: bool = False) -> None:
    rank = unknown.largest_rank(n)

    def require(size: int, most: int, what: str) -> None:
        require_small(size, most, what, f"rank {rank} on {n:,} elements")

    require(n, MOST_ELEMENTS, "elements")
    require(unknown.number_of_sets(n), MOST_SUBSETS, "sets")
    if not unknown.binary and (axioms := unknown.number_of_axioms(n)) > MOST_CLAUSES:
        # The axioms near one witness may do, unless a matroid has to be built from all of them.
        near = 10 * -(-n // rank) * comb(rank, 2) * comb(n - rank + 2, 3)
        require(
            near if unknown.has_uniform_example() and not needs_all_axioms else axioms,
            MOST_CLAUSES,
            "clauses for the axioms",
        )
    colors = min(n, unknown.colors_to_encode(n))
    require(
        unknown.number_of_sets(n) * (colors + 6 * rank * unknown.binary), MOST_CLAUSES, "clauses"
    )
    require(0 if colors else unknown.dense_literals(n), 10 * MOST_CLAUSES, "literals for colorable")
    for size, bases in unknown.excluded:
        contracted = range(max(0, min(rank - bases[0].bit_count(), n - size)) + 1)
        places = max(comb(n, k) * comb(n - k, size) for k in contracted)
        require(places, MOST_SUBSETS, "places for an excluded minor")
