"""The variables and clauses of one unknown matroid.

There is a variable for each set that means "independent", and a set is the integer that has its
elements as bits. A *fact* is a clause with the reason from which the checker makes it again. Each fact
here holds in every matroid that meets the hypotheses, once the helping variables (colors, counts and
coordinates) have suitable values. So no counterexample is lost.

A *case* is a part of the counterexamples. It assumes that the sets which it *holds* are independent,
and it is about the sets which it *misses*. Often the axioms near those sets refute it. The *radius* says
how many elements a set may have outside them, and ``None`` stands for all axioms.

The hypotheses are the fields of an ``Unknown``, which also derives these things from them:

- ``ranks`` are the ranks that have to be checked: if there is a counterexample, one has such a rank.
  So a set above the largest of them may be taken to be dependent. Each set below the ``girth`` is
  independent.
- ``colorable`` = k says that |X| ≤ k · rank(X) for all sets X. ``dense_sizes`` spells that out as
  pairs (size, rank): each set of that size has at least that rank. It has none if ``colorable`` is
  absent, or follows from the other hypotheses.
- For a whole k that says, by Edmonds' theorem, that there is a coloring with k colors.
  ``colors_to_encode`` is then k, unless the other hypotheses already give such a coloring. In all
  other cases it is 0.

``TRUE`` is a variable that is always true, and ``FALSE`` is its negation.
``variables.new`` makes a variable, and ``variables.named`` gives the same one each time for one name.
``variables.between`` yields clauses that bound the number of the true literals in a list.
``variables.definitions`` collects facts that the solver gets later. ``because`` gives clauses one
reason.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations
from math import ceil
from typing import NamedTuple

from ...core.basics.bitsets import bitset, members
from ...core.basics.subsets import subsets_of, subsets_of_size
from ...core.exact.cnf import Clause
from ...core.oracles.binary import Binary
from .axioms import Axioms, Ball, all_sets, far_axioms, local_axioms, near_sets
from .question import SetTest
from .statement import Unknown
from .variables import FALSE, TRUE, Fact, Variables, because, hypotheses_that, is_true_in

#: Beside a coloring, the clauses against dense sets are just a help. With more literals they are none.
_MAX_DENSE_LITERALS = 200_000
#: The axioms follow from the vectors, but the solver is slow to see it. Up to so many, all are added.
_MAX_AXIOMS_BESIDE_VECTORS = 1_000_000
#: If there are more, a binary matroid gets those within this radius.
_RADIUS_BESIDE_VECTORS = 2


class ProposedMatroid(NamedTuple):
    """What a solution says of one unknown matroid."""

    is_independent: SetTest
    #: Returns its bases, or its vectors if it is binary. Only a counterexample needs them.
    description: Callable[[], list[int]]


class MatroidVariables:
    """The variables of the unknown matroid with the number ``k``, on the elements 0..n-1."""

    def __init__(self, n: int, k: int, unknown: Unknown, variables: Variables) -> None:
        """Note which sizes of sets are in doubt. No set has a variable yet."""
        self.n = n
        self.k = k
        self.unknown = unknown
        self.variables = variables
        #: The ends of the range of ranks that have to be checked.
        self.least_rank = unknown.ranks(n)[0]
        self.largest_rank = unknown.largest_rank(n)
        #: The sizes of the sets that may be independent and may be dependent.
        self.sizes = range(unknown.girth, self.largest_rank + 1)
        #: The variable of each such set that has been asked for.
        self.sets: dict[int, int] = {}

    def independent(self, subset: int) -> int:
        """Return the literal which says that the set is independent.

        It is a constant for a set above the rank or below the girth. Any other set gets its variable
        when it is first asked for, and the facts that define that go to ``variables.definitions``.
        """
        variable = self.sets.get(subset)
        if variable is not None:
            return variable
        size = subset.bit_count()
        if size > self.largest_rank:
            return FALSE
        if size < self.unknown.girth:
            return TRUE
        variable = self.variables.new("independent", self.k, subset)
        self.sets[subset] = variable
        self._define(subset)
        return variable

    def _define(self, subset: int) -> None:
        """Add the definitions which say that if this set S is independent, so is each S - x.

        Those sets get their own definitions in turn, so all subsets follow.
        """
        if subset.bit_count() == self.unknown.girth:  # its proper subsets are independent anyway
            return
        variable = self.sets[subset]
        elements = members(subset)
        smaller = [self.independent(subset ^ (1 << x)) for x in elements]
        for x, without_x in zip(elements, smaller, strict=True):
            reason = ("subset", self.k, subset, x)
            self.variables.definitions.append((reason, [-variable, without_x]))

    def axioms(
        self, known: Sequence[int], held: Sequence[int], missed: Sequence[int], radius: int | None
    ) -> Axioms:
        """Return the augmentation axioms among all sets, or among those within the radius.

        The ``known`` sets are independent by hypothesis. ``held`` and ``missed`` are those of the case.

        The *local* axioms say: if S + a and S + b + c are independent, so is S + a + b or S + a + c.
        With those of ``_define``, all of them together make a matroid. The *far* ones augment a set
        from a larger one that is ``known`` or ``held``, and are only shortcuts. Every matroid meets
        both kinds, so any choice of them is sound. The result has an iterator over each kind.
        """
        if radius is None:
            sets = all_sets(self.n, self.sizes)
        else:
            sets = self._sets_within(radius, known, [*held, *missed])
        for subset in sets:
            self.independent(subset)  # so the variables are numbered in this order
        far = far_axioms(self.k, sets, _maximal_sets([*known, *held]), self.independent)
        return Axioms(local_axioms(sets, self.independent), far)

    def _sets_within(
        self, radius: int, known: Sequence[int], sets_of_case: Sequence[int]
    ) -> list[int]:
        """Return the sets within the radius of a set of the case, or within radius - 1 of a ``known`` set.

        None of them is more than one element larger than the largest set of the case.

        A ``Ball`` has the sets with at most so many elements outside its center, and ``near_sets``
        lists those of some sizes in any of the balls. The choice is a matter of speed alone, since
        axioms may be left out.
        """
        balls = [Ball(subset, radius - 1) for subset in known]
        balls += [Ball(subset, radius) for subset in sets_of_case]
        largest = self.largest_rank
        if sets_of_case:
            largest = min(largest, 1 + max(map(int.bit_count, sets_of_case)))
        return near_sets(self.n, range(self.unknown.girth, largest + 1), balls)

    def hypotheses(self, *, with_rank: bool, with_colorable: bool) -> Iterator[Fact]:
        """Yield the facts for ``independent`` and ``dependent``, and for the rank and ``colorable``.

        The caller may do without the last two. The clause for the rank names all sets of one size, which
        defeats a small radius, and ``colorable`` says nothing new in a case with a fixed coloring.

        That clause says that some set of ``least_rank`` elements is independent, and ``independent``
        itself caps the rank. ``colorable`` is written as a coloring where there is one to encode, and
        else by the dense sets. An unknown is loopless, and so needs no more than n colors.
        ``hypotheses_that`` makes each literal a fact by itself.
        """
        yield from hypotheses_that(self.independent(S) for S in self.unknown.independent)
        yield from hypotheses_that(-self.independent(S) for S in self.unknown.dependent)
        if with_rank:
            possible_bases = subsets_of_size(self.n, self.least_rank)
            yield ("rank", self.k), list(map(self.independent, possible_bases))
        if with_colorable:
            colors = self.unknown.colors_to_encode(self.n)
            if colors:
                yield from self._coloring(min(colors, self.n))
            else:
                yield from self._no_dense_set()

    def density(self) -> Iterator[Fact]:
        """Yield the facts against dense sets, if ``hypotheses`` asks for a coloring and they are few.

        They follow from that coloring. They shorten a proof, and delay a counterexample.
        """
        has_coloring = self.unknown.colors_to_encode(self.n) > 0
        if has_coloring and self.unknown.dense_literals(self.n) <= _MAX_DENSE_LITERALS:
            yield from self._no_dense_set()

    def _no_dense_set(self) -> Iterator[Fact]:
        """Yield that each set has an independent subset of the size that ``colorable`` demands."""
        for size, rank in self.unknown.dense_sizes(self.n):
            for subset in subsets_of_size(self.n, size):
                clause = list(map(self.independent, subsets_of(subset, rank)))
                yield ("dense", self.k, subset, rank), clause

    def class_sizes(self, colors: int) -> tuple[int, int]:
        """Return the least and the largest size of a class, if the classes are nearly equal.

        They may be taken so: by augmentation, a larger class can give an element to a smaller one.
        """
        return self.n // colors, ceil(self.n / colors)

    def _coloring(self, colors: int) -> Iterator[Fact]:
        """Yield the facts which say that this matroid has a coloring with nearly equal classes.

        A matroid with so many colors has such a coloring, as ``class_sizes`` explains. The last facts
        say that a set is independent if all its elements have the color c. They are needed only for
        the sizes from ``small`` to ``large``, since the counting clauses give each class such a size.
        """
        reason = ("coloring", self.k)
        has_color = [
            [self.variables.named("color", self.k, x, c) for c in range(colors)]
            for x in range(self.n)
        ]
        for choices in has_color:  # each element has exactly one color
            yield reason, choices
            for one, other in combinations(choices, 2):
                yield reason, [-one, -other]
        yield from because(reason, self._colors_in_order(has_color, colors))

        small, large = self.class_sizes(colors)
        for c in range(colors):
            in_class = [choices[c] for choices in has_color]
            counting = self.variables.between(("class", self.k, c), in_class, small, large)
            yield from because(reason, counting)
            for subset in all_sets(self.n, range(small, large + 1)):
                clause = [self.independent(subset)]  # or some element of it has another color
                clause += [-in_class[x] for x in members(subset)]
                yield ("class", self.k, c, subset), clause

    def _colors_in_order(self, has_color: list[list[int]], colors: int) -> Iterator[Clause]:
        """Yield that an element has color c only if an earlier one has color c - 1.

        Any coloring is such once its colors are renamed. ``has_color[x][c]`` is a variable.

        A variable "seen" may be true only if x or an earlier element has the color c. The converse
        needs no clause, since "seen" only ever serves to allow a color.
        """
        # For each color, a list with the literal for "an earlier element has it". Before the first
        # element the list is empty, which in a clause means "false".
        seen: list[list[int]] = [[] for _ in range(colors)]
        for x, choices in enumerate(has_color):
            for c in range(1, colors):
                yield [-choices[c], *seen[c - 1]]
            for c in range(colors):
                seen_by_now = self.variables.named("seen", self.k, x, c)
                yield [-seen_by_now, choices[c], *seen[c]]
                seen[c] = [seen_by_now]

    def read(self, solution: Sequence[int]) -> ProposedMatroid:
        """Return what a solver's solution, which has v or -v at index v - 1, says of this unknown.

        A set without a variable counts as dependent, unless it is below the girth and within the
        rank. With all axioms, each set that is in doubt has a variable, and the result is a matroid.
        Its bases are the largest true sets. If no set is true, just the sets that are always
        independent are left.
        """
        met = len(solution)  # a variable that the solver has not met counts as false
        true_sets = {S for S, v in self.sets.items() if v <= met and solution[v - 1] > 0}
        always_independent = min(self.unknown.girth - 1, self.largest_rank)

        def is_independent(subset: int) -> bool:
            return subset in true_sets or subset.bit_count() <= always_independent

        def bases() -> list[int]:
            if not true_sets:  # the matroid is uniform
                return list(subsets_of_size(self.n, always_independent))
            rank = max(map(int.bit_count, true_sets))
            return sorted(subset for subset in true_sets if subset.bit_count() == rank)

        return ProposedMatroid(is_independent, bases)


def _maximal_sets(sets: Sequence[int]) -> list[int]:
    """Return those of the sets that are no proper subset of another."""
    return [S for S in sets if not any(S != T and S & T == S for T in sets)]


class BinaryVariables(MatroidVariables):
    """The variables of an unknown binary matroid, in which each element is a vector over GF(2).

    Each coordinate is a variable. A set is independent just if no nonempty subset has the sum zero.
    So the vectors are a matroid even without any axioms, and not all sets need a variable.
    """

    def __init__(self, n: int, k: int, unknown: Unknown, variables: Variables) -> None:
        """Give each element a vector, with as many coordinates as the largest rank."""
        super().__init__(n, k, unknown, variables)
        self._sums: dict[int, list[int]] = {}
        #: For each element, the variables of its coordinates.
        self.vectors = [self._sum(1 << x) for x in range(n)]

    def _define(self, subset: int) -> None:
        """Add the definitions that tie the set's variable to its subsets, and to its vectors."""
        super()._define(subset)
        self._sum(subset)

    def _sum(self, subset: int) -> list[int]:
        """Return the variables for the coordinates of the sum of the set's vectors.

        The first call for a set makes them, and adds their definitions.

        The variables are stored first, since their clauses ask for ``independent(subset)``, which
        may call this again for the same set.
        """
        if subset not in self._sums:
            self._sums[subset] = [
                self.variables.new("sum", self.k, subset, i) for i in range(self.largest_rank)
            ]
            # This adds the definitions of smaller sums, so it has to end before the next line.
            facts = list(because(("vector", self.k, subset), self._sum_clauses(subset)))
            self.variables.definitions += facts
        return self._sums[subset]

    def _sum_clauses(self, subset: int) -> Iterator[Clause]:
        """Yield the clauses that define the sum of a nonempty set, and tie its independence to that.

        The set is independent just if its proper subsets are, and its sum is not zero.

        The sum is that of the set without its last element, plus the vector of that element. The
        coordinates of a single element are free. A set below the girth is independent anyway, and
        needs only a nonzero sum.
        """
        is_independent = self.independent(subset)
        total = self._sums[subset]
        last = 1 << (subset.bit_length() - 1)
        if subset != last:
            for a, b, c in zip(self._sum(subset ^ last), self._sum(last), total, strict=True):
                yield from ([-a, -b, -c], [a, b, -c], [a, -b, c], [-a, b, c])  # c = a + b mod 2
        yield [-is_independent, *total]
        if is_independent != TRUE:
            has_dependent_subset = [-self.independent(subset ^ (1 << x)) for x in members(subset)]
            for coordinate in total:
                yield [is_independent, -coordinate, *has_dependent_subset]

    def axioms(
        self, known: Sequence[int], held: Sequence[int], missed: Sequence[int], radius: int | None
    ) -> Axioms:
        """Return as many axioms as help the solver, whatever ``radius`` is: the vectors imply them."""
        if self.unknown.number_of_axioms(self.n) <= _MAX_AXIOMS_BESIDE_VECTORS:
            return super().axioms(known, held, missed, None)
        return super().axioms(known, held, missed, _RADIUS_BESIDE_VECTORS)

    def hypotheses(self, *, with_rank: bool, with_colorable: bool) -> Iterator[Fact]:
        """Yield the facts for the hypotheses. Here the coordinates always say what the rank is."""
        yield from super().hypotheses(with_rank=False, with_colorable=with_colorable)
        # The sets below the girth have no variable. The definitions of their sums keep those from zero.
        below_girth = range(2, min(self.unknown.girth, self.largest_rank + 1))
        for subset in all_sets(self.n, below_girth):
            self._sum(subset)
        yield from because(("coordinates", self.k), self._coordinates())

    def first_of_basis(self) -> list[int]:
        """Return the elements with which the basis begins: a largest of the ``independent`` sets."""
        largest = max(sorted(self.unknown.independent), key=int.bit_count, default=0)
        return members(largest)

    def _coordinates(self) -> Iterator[Clause]:
        """Yield that the coordinates are those of a basis: some element is each unit vector.

        Every binary matroid can be written so, and the basis may begin with any independent set. The
        rank may be less than the number of coordinates, and then the last ones are zero throughout.
        ``least_rank`` is at least the size of each set in the hypothesis ``independent``.

        ``is_unit[x]`` says that x is element i of the basis. That element exists if i is below the
        least rank. For a later i, it has to exist only if some vector has a 1 in coordinate i.
        """
        first = self.first_of_basis()
        for i in range(self.largest_rank):
            candidates = [first[i]] if i < len(first) else range(self.n)
            is_unit = {x: self.variables.named("unit", self.k, i, x) for x in candidates}
            if i < self.least_rank:
                yield list(is_unit.values())
            else:
                for vector in self.vectors:
                    yield [-vector[i], *is_unit.values()]
            for x, chosen in is_unit.items():
                for j, coordinate in enumerate(self.vectors[x]):
                    yield [-chosen, coordinate if j == i else -coordinate]

    def read(self, solution: Sequence[int]) -> ProposedMatroid:
        """Return the matroid of the vectors in a solver's solution. Each vector is an integer's bits.

        ``Binary`` is the matroid of these vectors over GF(2).
        """
        vectors = [
            bitset(i for i, variable in enumerate(coordinates) if is_true_in(solution, variable))
            for coordinates in self.vectors
        ]
        matroid = Binary(vectors)

        @cache
        def is_independent(subset: int) -> bool:
            return matroid.rank(members(subset)) == subset.bit_count()

        return ProposedMatroid(is_independent, lambda: vectors)
