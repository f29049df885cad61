"""The formula that describes a counterexample in one case. This is the only place that puts it together.

It has two halves. ``common`` holds for every counterexample, and ``own`` for those of one case.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ...core.basics.bitsets import members
from ...core.basics.subsets import Permutation, image, subsets_of
from ...core.exact.cnf import Clause
from .axioms import Block
from .conditions import Test
from .gates import GateVariables
from .matroid import BinaryVariables, MatroidVariables
from .minors import pattern
from .question import Question, Witness
from .statement import Statement
from .tree import Case, Lemmas
from .variables import Fact, Variables, because

#: How many sets the comparison of a counterexample with its images looks at. Stored proofs rest on
#: it, so it may only grow.
_COMPARED = 200


class Common(NamedTuple):
    #: The local axioms are so many that they are kept in arrays, without their reasons.
    local_axioms: Iterator[Block]
    others: Iterator[Fact]


class Model(NamedTuple):
    """A solution. It is made of matroids only if its formula had all the axioms."""

    is_true: Callable[[int], bool]
    #: Independence in each unknown matroid.
    tests: Sequence[Test]
    #: Whether a set is independent in all of them, and holds no edge of the unknown graph.
    is_usable: Test
    #: For each element the colors on its unknown list, as bits.
    lists: list[int]
    #: Gives the unknowns as ``Outcome.counterexample`` has them.
    unknowns: Callable[[], list[list[int]]]


class CaseFormula:
    def __init__(
        self, statement: Statement, question: Question | None, has_density: bool = True
    ) -> None:
        self.statement = statement
        self.question = question
        self.has_density = has_density
        self.variables = Variables()
        self.matroids = [
            (BinaryVariables if unknown.binary else MatroidVariables)(
                statement.n, k, unknown, self.variables
            )
            for k, unknown in enumerate(statement.unknowns)
        ]
        self.gates = GateVariables(statement.conditions, self.matroids, self.variables)
        #: The variable of each pair of vertices, and of each element and color.
        self.edges = {
            pair: self.variables.new("edge", pair)
            for pair in sorted(subsets_of(statement.vertices(), 2))
        }
        colors = range(statement.lists.colors if statement.lists else 0)
        self.listed = [
            [self.variables.new("listed", x, c) for c in colors] for x in range(statement.n)
        ]

    def common(self, case: Case, radius: int | None) -> Common:
        """The axioms within that radius of the case's sets, and the hypotheses."""
        within = case.within(self.statement)
        axioms = [
            matroid.axioms(within.known(k), case.held, case.missed or (), radius)
            for k, matroid in enumerate(self.matroids)
        ]
        return Common(
            chain.from_iterable(own.local for own in axioms),
            chain(*(own.far for own in axioms), self._hypotheses(case, radius)),
        )

    def own(self, case: Case, lemmas: Lemmas) -> Iterator[Fact]:
        """What the case assumes, and its lemmas."""
        assumed = [literal for subset in case.held for literal in self._usable(subset)]
        assumed += (self.matroids[k].independent(S) for k, sets in case.colorings for S in sets)
        assumed += (self.atom(S) if holds else -self.atom(S) for S, holds in case.cube)
        yield from because(("hypotheses",), ([literal] for literal in assumed))
        yield from self.lemmas(case, lemmas)

    def _hypotheses(self, case: Case, radius: int | None) -> Iterator[Fact]:
        graph, lists = self.statement.graph, self.statement.lists
        for k, matroid in enumerate(self.matroids):
            yield from matroid.hypotheses(radius is None, k in dict(case.colorings))
        for x in members(self.statement.vertices()) if graph else ():
            star = [variable for pair, variable in self.edges.items() if pair >> x & 1]
            assert graph is not None
            yield from because(
                ("graph",), self.variables.between(("star", x), star, 0, graph.degree)
            )
        for x, listed in enumerate(self.listed if lists else ()):
            assert lists is not None
            yield from because(
                ("lists",), self.variables.between(("list", x), listed, lists.size, lists.size)
            )
        yield from self.gates.facts()
        if self.has_density:
            yield from self.density()

    def density(self) -> Iterator[Fact]:
        self.has_density = True
        for matroid in self.matroids:
            yield from matroid.density()

    def atom(self, shifted: int) -> int:
        """The literal of a set whose bits are shifted to tell its matroid."""
        k = (shifted.bit_length() - 1) // self.statement.n
        return self.matroids[k].independent(shifted >> k * self.statement.n)

    def _usable(self, subset: int) -> list[int]:
        literals = [matroid.independent(subset) for matroid in self.matroids]
        if self.edges:
            literals += (
                -self.edges[pair] for pair in subsets_of(subset & self.statement.vertices(), 2)
            )
        return literals

    def _not_all_usable(self, subsets: Iterable[int]) -> Clause:
        if not self.edges:
            return [-matroid.independent(S) for S in subsets for matroid in self.matroids]
        return [-literal for subset in subsets for literal in self._usable(subset)]

    def lemmas(self, case: Case, lemmas: Lemmas) -> Iterator[Fact]:
        yield from map(self._witness, lemmas.witnesses)
        for permutation in lemmas.images:
            images = [image(permutation, subset) for subset in case.missed or ()]
            yield ("image", permutation), self._not_all_usable(images)
        for permutation in lemmas.leaders:
            yield from self._no_later_than_image(tuple(permutation))
        for k, which, contracted, *elements in lemmas.minors:
            matroid = self.matroids[k]
            clause = [
                matroid.independent(contracted | image(elements, S)) * (-1 if holds else 1)
                for S, holds in pattern(matroid.unknown.excluded[which])
            ]
            yield ("minor", k, which, contracted, elements), clause
        yield from (self.gates.cut(g, places) for g, *places in lemmas.cuts)

    def _witness(self, witness: Witness) -> Fact:
        assert self.question is not None
        clause = self._not_all_usable(self.question.sets(witness))
        if self.statement.lists:
            clause += (-self.listed[x][c] for c, S in enumerate(witness) for x in members(S))
        return ("witness", witness), clause

    def _no_later_than_image(self, permutation: Permutation) -> Iterator[Fact]:
        """At the first variable that differs from its image's, the counterexample has "false"."""
        equal_before, count = None, 0
        for length, pairs in enumerate(islice(self._compared(permutation), _COMPARED), 1):
            for own, other in pairs:
                count += 1
                equal = self.variables.named("equal", permutation, count)
                clauses = self.comparison(equal_before, own, other, equal)
                yield from because(("no later", permutation, length), clauses)
                equal_before = equal

    @staticmethod
    def comparison(equal_before: int | None, own: int, other: int, equal: int) -> list[Clause]:
        unless = [] if equal_before is None else [-equal_before]
        return [[*unless, -own, other], [*unless, -own, equal], [*unless, other, equal]]

    def _compared(self, permutation: Permutation) -> Iterator[list[tuple[int, int]]]:
        """For each set in the one order, its variables beside those of its image.

        The edges come first, then the lists, and then the sets by their size, in the question's
        direction. Those of one size go by their value.
        """

        def with_images(subsets: Iterable[int]) -> Iterator[tuple[int, int]]:
            """A pair that has been compared the other way round is known to be equal."""
            pairs = ((S, image(permutation, S)) for S in subsets)
            return ((S, T) for S, T in pairs if T > S or image(permutation, T) != S)

        n, matroids = self.statement.n, self.matroids
        for S, T in with_images(self.edges):
            yield [(self.edges[S], self.edges[T])]
        for S, T in with_images(_increasing(n, 1) if self.statement.lists else ()):
            (x,), (y,) = members(S), members(T)
            yield list(zip(self.listed[x], self.listed[y], strict=True))
        assert self.question is not None
        sizes = {size for matroid in matroids for size in matroid.sizes}
        for size in sorted(sizes, reverse=self.question.is_largest_first):
            for S, T in with_images(_increasing(n, size)):
                yield [(matroid.independent(S), matroid.independent(T)) for matroid in matroids]

    def read(self, model: Sequence[int]) -> Model:
        def is_true(literal: int) -> bool:
            return (abs(literal) <= len(model) and model[abs(literal) - 1] > 0) == (literal > 0)

        read = [matroid.read(model) for matroid in self.matroids]
        tests = [test for test, _ in read]
        edges = [pair for pair, variable in self.edges.items() if is_true(variable)]
        lists = [sum(is_true(v) << c for c, v in enumerate(own)) for own in self.listed if own]

        def is_usable(S: int) -> bool:
            return all([test(S) for test in tests]) and not any([S & e == e for e in edges])  # noqa: C419

        def unknowns() -> list[list[int]]:
            others = [edges] * bool(self.statement.graph) + [lists] * bool(lists)
            return [*(matroid() for _, matroid in read), *others]

        usable = tests[0] if len(tests) == 1 and not edges else is_usable
        return Model(is_true, tests, usable, lists, unknowns)


def _increasing(n: int, size: int) -> Iterator[int]:
    """By Gosper's rule for the next number with as many bits."""
    S = (1 << size) - 1
    while 1 << n > S:
        yield S
        ripple = S + (S & -S)
        S = ripple | (S ^ ripple) // (S & -S) >> 2
