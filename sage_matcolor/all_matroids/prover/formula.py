"""The formula that describes a counterexample in one case. This is the only place that puts it together.

A *case* is a part of the counterexamples: those in which the sets that it *holds* are usable, and no
image under a symmetry of the family that it *misses* is. A set is *usable* if it is independent in all
unknown matroids and holds no edge of the unknown graph. It is the integer with its elements as bits.

The formula has two halves. ``common`` holds for every counterexample, and ``facts_of_case`` for those
of one case. A *fact* is a clause with the reason from which the checker makes it again. A *lemma* is a
fact that was added during the search. Most say that a *witness*, which is an answer to the statement's
question, does not count, since not all its sets are usable.

Other lemmas ask for the *least counterexample*. List the variables of the edges, the lists and the sets
in one fixed order, and compare counterexamples lexicographically, with "false" before "true". A
symmetry that keeps the case permutes its counterexamples. So if there is any, the least one is no
later than its image.

The clauses come from these parts:

- ``matroids[k]`` has the variables of unknown k. ``independent(S)`` is the literal for "S is
  independent", and is a constant unless the size of S is in ``sizes``. ``axioms``, ``hypotheses`` and
  ``density`` give clauses that hold in every matroid that meets the hypotheses. Those of ``density``
  say that a large set has a large rank.
- ``gates`` has the clauses of the conditions, which say that the assumed one holds and a claimed one
  fails. ``gates.facts()`` leaves the paths that have to exist to the lemmas.
- ``variables.between`` yields clauses that bound the number of the true literals in a list.
  ``because(reason, clauses)`` makes a fact of each clause, and ``hypotheses_that`` of each literal.
- A case may fix ``colorings``: pairs of an unknown and classes that are independent in it.
  ``case.within`` adds those to the hypotheses. Its ``cube`` has the choices of splits: pairs of a set
  and whether that is independent. The bits of such a *shifted set* are moved up by k · n, to name the
  unknown k.
- ``image(p, S)`` is the set of the ``p[x]`` for x in S.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ...core.basics.bitsets import bitset, members
from ...core.basics.subsets import Permutation, image, subsets_of
from ...core.exact.cnf import Clause
from .axioms import Block
from .gates import GateVariables
from .matroid import BinaryVariables, MatroidVariables
from .minors import pattern
from .question import SetTest, Witness, WitnessFinder
from .statement import ExcludedMinor, UnknownPart
from .tree import Case, Lemmas, Unknowns, unshifted
from .variables import Fact, Variables, because, hypotheses_that, is_true_in, literal_for

#: How many sets the comparison of a counterexample with its images looks at. Stored proofs rest on
#: it, so it may only grow.
_MAX_COMPARED_SETS = 200


class Common(NamedTuple):
    """The half of a formula that holds for every counterexample."""

    #: The local axioms are so many that they are kept in arrays, without their reasons.
    local_axioms: Iterator[Block]
    others: Iterator[Fact]


class CaseFormula:
    """Makes the variables and the clauses for a statement and its cases.

    ``question`` is ``None`` if only the hypotheses are to be met. ``has_density`` says whether the
    hypotheses come with the clauses against dense sets, which are only a help.
    """

    def __init__(
        self, statement: UnknownPart, question: WitnessFinder | None, has_density: bool = True
    ) -> None:
        """Make the variables of the edges and the lists. A set gets its variable when it is first needed.

        A binary unknown also gets variables for a vector over GF(2) at each element.
        ``statement.vertices()`` is empty without an unknown graph, and then so is ``edges``.
        """
        self.statement = statement
        self.question = question
        self.has_density = has_density
        self.variables = Variables()
        self.matroids: list[MatroidVariables] = []
        for k, unknown in enumerate(statement.unknowns):
            kind = BinaryVariables if unknown.binary else MatroidVariables
            self.matroids.append(kind(statement.n, k, unknown, self.variables))
        self.gates = GateVariables(statement.conditions, self.matroids, self.variables)
        #: For each pair of vertices of the unknown graph, the variable which says that it is an edge.
        self.edges = {
            pair: self.variables.new("edge", pair)
            for pair in sorted(subsets_of(statement.vertices(), 2))
        }
        #: ``listed[x][c]`` says that color c is on the list of x. It is empty without unknown lists.
        self.listed: list[list[int]] = []
        if statement.lists:
            colors = range(statement.lists.colors)
            for x in range(statement.n):
                self.listed.append([self.variables.new("listed", x, c) for c in colors])

    def common(self, case: Case, radius: int | None) -> Common:
        """Return the hypotheses, and the axioms among the sets that are near those of the case.

        The sets of the case are those that it holds or misses. A near set has at most ``radius``
        elements outside one of them, and ``None`` asks for all axioms. A binary unknown chooses its
        own radius, since its vectors imply the axioms.

        ``statement.known(k)`` lists the sets that are sure to be independent in unknown k, and axioms
        near those are taken too. Every matroid meets each axiom, so the choice among them is sound
        whatever it is. The *local* axioms augment S + a from S + b + c, and all together they imply
        the others. The *far* ones augment a set from a known or held one, and are only shortcuts.
        """
        statement = case.within(self.statement)
        local_axioms = []
        far_axioms = []
        for k, matroid in enumerate(self.matroids):
            axioms = matroid.axioms(statement.known(k), case.held, case.missed or (), radius)
            local_axioms.append(axioms.local)
            far_axioms.append(axioms.far)
        return Common(chain(*local_axioms), chain(*far_axioms, self._hypotheses(case, radius)))

    def _hypotheses(self, case: Case, radius: int | None) -> Iterator[Fact]:
        """Yield the facts for the hypotheses on all unknowns, and for the conditions.

        To leave out a hypothesis loses no counterexample, so a refutation stays valid. The clause
        for the rank says that some set of the least rank is independent. It names all sets of that
        size, so it comes only with all axioms, where ``radius`` is ``None``. The hypothesis
        ``colorable`` is left out if the case fixes a coloring of that unknown, which implies it.
        """
        for k, matroid in enumerate(self.matroids):
            yield from matroid.hypotheses(
                with_rank=radius is None, with_colorable=not case.has_coloring_of(k)
            )
        yield from because(("graph",), self._bounded_degrees())
        yield from because(("lists",), self._sizes_of_lists())
        yield from self.gates.facts()
        if self.has_density:
            yield from self.density()

    def _bounded_degrees(self) -> Iterator[Clause]:
        """Yield that no vertex of the unknown graph, if there is one, has too many edges."""
        graph = self.statement.graph
        if graph is None:
            return
        for x in members(graph.vertices):
            edges_at_x = [variable for pair, variable in self.edges.items() if pair & (1 << x)]
            yield from self.variables.between(("star", x), edges_at_x, 0, graph.degree)

    def _sizes_of_lists(self) -> Iterator[Clause]:
        """Yield that each unknown list, if there are any, has just the prescribed number of colors."""
        lists = self.statement.lists
        if lists is None:
            return
        for x, is_listed in enumerate(self.listed):
            yield from self.variables.between(("list", x), is_listed, lists.size, lists.size)

    def density(self) -> Iterator[Fact]:
        """Yield the facts against dense sets of all unknown matroids, and set ``has_density``."""
        self.has_density = True
        for matroid in self.matroids:
            yield from matroid.density()

    def facts_of_case(self, case: Case, lemmas: Lemmas) -> Iterator[Fact]:
        """Yield what the case assumes (its held sets, colorings and splits), and then the lemmas.

        That no image of the missed family is usable is said only by lemmas, one image at a time.
        """
        assumed = []
        for subset in case.held:
            assumed += self._usable(subset)
        for k, classes in case.colorings:
            assumed += map(self.matroids[k].independent, classes)
        for shifted_set, is_independent in case.cube:
            assumed.append(literal_for(self.variable_of(shifted_set), is_independent))
        yield from hypotheses_that(assumed)
        yield from self.lemmas(case, lemmas)

    def variable_of(self, shifted_set: int) -> int:
        """Return the literal for the independence of a set, whose bits are shifted to tell its unknown."""
        k, subset = unshifted(shifted_set, self.statement.n)
        return self.matroids[k].independent(subset)

    def _usable(self, subset: int) -> list[int]:
        """Return literals that are all true just if the set is usable."""
        literals = [matroid.independent(subset) for matroid in self.matroids]
        if self.edges:
            pairs = subsets_of(subset & self.statement.vertices(), 2)
            literals += [-self.edges[pair] for pair in pairs]
        return literals

    def _not_all_usable(self, subsets: Iterable[int]) -> Clause:
        """Return the clause which says that one of these sets is not usable."""
        # This is a shortcut for the usual statement, which has thousands of such clauses.
        if not self.edges:
            return [-matroid.independent(S) for S in subsets for matroid in self.matroids]
        return [-literal for subset in subsets for literal in self._usable(subset)]

    def lemmas(self, case: Case, lemmas: Lemmas) -> Iterator[Fact]:
        """Yield the facts for these lemmas of the case.

        The least counterexample of the case, if there is any, meets all six kinds:

        - A witness does not count, since otherwise the claim would hold.
        - The image of the missed family under a symmetry is not usable, as the case assumes. Only a
          case that misses a family has ``images``.
        - The counterexample is no later than its image under a symmetry that keeps the case.
        - An excluded minor is not at some position, by hypothesis.
        - Nor is a minor that is outside one of the unknown's classes, since those keep their minors.
        - A *cut*. A path gate says that a path leads from a start to a goal, through *places* that
          each need some condition. The cut has a set P of places that holds no goal. Such a path
          has a first place outside P, which is the start or a successor of a place in P. So
          ``gates.cut`` says: the gate is false, or the condition of one of those exits holds.
        """
        for witness in lemmas.witnesses:
            yield self._does_not_count(witness)
        for permutation in lemmas.images:
            images = [image(permutation, subset) for subset in case.missed or ()]
            yield ("image", permutation), self._not_all_usable(images)
        for permutation in lemmas.ordering_symmetries:
            yield from self._no_later_than_image(tuple(permutation))
        for k, which, contracted, *elements in lemmas.minors:
            minor = self.statement.unknowns[k].excluded[which]
            clause = self._no_such_minor(k, minor, contracted, elements)
            yield ("minor", k, which, contracted, elements), clause
        for k, size, bases, positions in lemmas.outside:
            minor = ExcludedMinor(size, tuple(bases))
            for contracted, *elements in positions:
                clause = self._no_such_minor(k, minor, contracted, elements)
                yield ("outside", k, minor, contracted, elements), clause
        for gate, *places in lemmas.cuts:
            yield self.gates.cut(gate, places)

    def _does_not_count(self, witness: Witness) -> Fact:
        """Return the fact that a set of the witness is not usable, or a color of it is not listed."""
        assert self.question is not None
        clause = self._not_all_usable(self.question.sets(witness))
        if self.listed:  # then a witness has one class for each color
            for color, color_class in enumerate(witness):
                clause += [-self.listed[x][color] for x in members(color_class)]
        return ("witness", witness), clause

    def _no_such_minor(
        self, k: int, minor: ExcludedMinor, contracted: int, elements: list[int]
    ) -> Clause:
        """Return the clause that contracting a set of unknown k does not leave this minor here.

        The ``elements`` stand for the minor's 0, 1, and so on. The
        clause says that one of its bases is dependent there, or one of its circuits is independent.

        ``pattern`` gives those bases and circuits, and here each is joined with the contracted set.
        If the clause failed, the contraction would have just the minor's independent sets on these
        elements.
        """
        matroid = self.matroids[k]
        bases, circuits = pattern(minor)
        clause = [-matroid.independent(contracted | image(elements, B)) for B in bases]
        clause += [matroid.independent(contracted | image(elements, C)) for C in circuits]
        return clause

    def _no_later_than_image(self, permutation: Permutation) -> Iterator[Fact]:
        """Yield that the counterexample is no later than its image under this symmetry.

        At the first variable where the two differ, the counterexample has "false". Only the start of
        the order is compared, which demands less.

        The image has on a set S the value that the counterexample has on ``image(permutation, S)``.
        Each position gets a new variable ``equal``, which must be true if the two agree up to there.
        The reason counts the sets so far, so that the checker knows how much of the comparison to
        make again.
        """
        equal_before = None
        position = 0
        compared = islice(self._compared_variables(permutation), _MAX_COMPARED_SETS)
        for number_of_sets, pairs in enumerate(compared, 1):
            reason = ("no later", permutation, number_of_sets)
            for variable, of_image in pairs:
                position += 1
                equal = self.variables.named("equal", permutation, position)
                yield from because(reason, self.comparison(equal_before, variable, of_image, equal))
                equal_before = equal

    @staticmethod
    def comparison(
        equal_before: int | None, variable: int, of_image: int, equal: int
    ) -> list[Clause]:
        """Return the clauses for one position of a lexicographic comparison.

        If all earlier positions agree, then ``variable`` is at most ``of_image``. If these two agree as
        well, then ``equal`` is true. ``equal_before`` is the last position's ``equal``, if there is one.
        """
        differs_before = [] if equal_before is None else [-equal_before]
        return [
            [*differs_before, -variable, of_image],
            [*differs_before, -variable, equal],  # by the first clause, both are true
            [*differs_before, of_image, equal],  # by the first clause, both are false
        ]

    def _compared_variables(self, permutation: Permutation) -> Iterator[list[tuple[int, int]]]:
        """Yield for each set, in the fixed order, its variables paired with those of its image.

        The edges come first, then the elements with their lists, and then the sets of the matroids by
        their size, in the question's direction. The sets of one size go by their value.

        The order does not depend on the permutation, so one counterexample is the least for all
        symmetries. A set whose size is not in a matroid's ``sizes`` has there the same constant as
        its image. ``_with_images`` leaves out the sets at which no first difference can lie. Only
        a formula with a question is compared, and ``is_largest_first`` is that question's direction.
        """
        n = self.statement.n
        for pair, moved in _with_images(self.edges, permutation):
            yield [(self.edges[pair], self.edges[moved])]
        if self.listed:
            for singleton, _ in _with_images(_in_increasing_order(n, 1), permutation):
                (x,) = members(singleton)
                yield list(zip(self.listed[x], self.listed[permutation[x]], strict=True))
        assert self.question is not None
        sizes = {size for matroid in self.matroids for size in matroid.sizes}
        for size in sorted(sizes, reverse=self.question.is_largest_first):
            for subset, moved in _with_images(_in_increasing_order(n, size), permutation):
                yield [(M.independent(subset), M.independent(moved)) for M in self.matroids]


def _with_images(subsets: Iterable[int], permutation: Permutation) -> Iterator[tuple[int, int]]:
    """Yield each of these increasing sets with its image, unless a comparison of the two is idle.

    It is idle if the permutation fixes the set. It is also idle if it swaps the set with an earlier
    one, since a comparison that gets this far has found those two equal.
    """
    for subset in subsets:
        moved = image(permutation, subset)
        if moved > subset or image(permutation, moved) != subset:
            yield subset, moved


def _in_increasing_order(n: int, size: int) -> Iterator[int]:
    """Yield the subsets of 0..n-1 that have this positive size, in the order of their values.

    This is Gosper's rule. In the lowest run of ones, the top one moves up by a place, and the others
    drop to the bottom.
    """
    subset = (1 << size) - 1
    while subset < (1 << n):
        yield subset
        lowest_bit = subset & -subset
        carried = subset + lowest_bit  # the run is cleared, and the bit above it is set
        changed_bits = subset ^ carried  # the run, and that bit
        subset = carried | ((changed_bits // lowest_bit) >> 2)


class Proposal:
    """A solution of a formula, read as values of the unknowns. It may be a counterexample.

    Its independent sets are those of matroids only if the formula had all the axioms.
    """

    def __init__(self, formula: CaseFormula, solution: Sequence[int]) -> None:
        """Read the matroids, the edges and the lists from a solution, which has v or -v at index v - 1.

        ``matroid.read`` gives what the solution says of one unknown: a test ``is_independent``, and a
        function ``description`` that returns its bases, or its vectors if it is binary.
        """
        self._solution = solution
        self._statement = formula.statement
        self._matroids = [matroid.read(solution) for matroid in formula.matroids]
        self._edges = [pair for pair, variable in formula.edges.items() if self.is_true(variable)]
        #: For each unknown matroid, its test of independence.
        self.tests = [matroid.is_independent for matroid in self._matroids]
        #: For each element, the set of the colors on its unknown list. It is empty without such lists.
        self.lists = [
            bitset(color for color, variable in enumerate(is_listed) if self.is_true(variable))
            for is_listed in formula.listed
        ]
        #: Whether a set is usable. It is asked very often, so a lone matroid answers directly.
        self.is_usable: SetTest = self._is_usable
        if len(self.tests) == 1 and not self._edges:
            self.is_usable = self.tests[0]

    def is_true(self, literal: int) -> bool:
        """Return whether the literal is true in the solution."""
        return is_true_in(self._solution, literal)

    def _is_usable(self, subset: int) -> bool:
        """Return whether the set is independent in all the matroids, and holds no edge."""
        for is_independent in self.tests:
            if not is_independent(subset):
                return False
        return not self._edges or not any(subset & edge == edge for edge in self._edges)

    def unknowns(self) -> Unknowns:
        """Return each matroid's bases or vectors, and then the edges and the lists, if those are unknown."""
        values = [matroid.description() for matroid in self._matroids]
        if self._statement.graph:
            values.append(self._edges)
        if self.lists:
            values.append(self.lists)
        return values
