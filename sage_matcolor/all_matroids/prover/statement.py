"""A statement's unknowns and the hypotheses on them, as plain data.

The elements are 0..n-1, and a set is the integer that has its elements as bits. A *witness* is an
answer to the statement's question. It counts if its sets are independent in all unknown matroids,
and a *counterexample* is a choice of the unknowns for which no witness counts, or for which a claimed
condition fails. A *symmetry* is a permutation of the elements that keeps the statement.

Where no rank is prescribed, few ranks have to be checked. Truncating a counterexample makes no set
independent, so no witness begins to count. It stays a counterexample as long as the hypotheses, and
the independent sets that the conditions need, survive the truncation.

The *conditions* are a further hypothesis, and perhaps the claim, as formulas about the ranks of sets.
``conditions.largest_wanted(k)`` is the size of the largest set whose independence in unknown k can
help a counterexample to meet them. ``conditions.forced(k)`` lists sets that they plainly make
independent there.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, comb
from typing import Any, NamedTuple

from .conditions import Conditions


class ExcludedMinor(NamedTuple):
    """An excluded minor: a matroid on 0..n-1, by its bases."""

    n: int
    bases: Sequence[int]

    def rank(self) -> int:
        return self.bases[0].bit_count()


class Unknown(NamedTuple):
    """Every loopless matroid on the ground set that meets these hypotheses.

    The argument n of the methods is the number of elements.
    """

    #: ``None`` stands for every rank.
    rank: int | None
    #: No set has more elements than so many times its rank. ``None`` is no such hypothesis.
    colorable: Fraction | None = None
    independent: Sequence[int] = ()
    dependent: Sequence[int] = ()
    #: Every set with fewer elements is independent.
    girth: int = 2
    binary: bool = False
    excluded: Sequence[ExcludedMinor] = ()
    #: A truncation has to keep the sets of this size. It is no hypothesis, and is not stored.
    kept_size: int = 0
    #: The classes that it is in, by their names in ``checker/all_matroids/classes.py``. If one of them has only
    #: binary matroids, then ``binary`` is set too.
    classes: Sequence[str] = ()

    def is_in_a_class(self) -> bool:
        """Return whether some hypothesis confines it to a class: ``binary``, ``classes`` or ``excluded``."""
        return bool(self.binary or self.classes or self.excluded)

    def without_classes(self) -> Unknown:
        """Return the unknown that has all of these hypotheses but ``binary``, ``classes`` and ``excluded``."""
        return self._replace(binary=False, classes=(), excluded=())

    def least_rank(self, n: int) -> int:
        """Return the least rank that ``colorable``, ``girth`` and ``independent`` allow."""
        lower_bounds = [1, self.girth - 1]
        lower_bounds += [subset.bit_count() for subset in self.independent]
        if self.colorable:
            lower_bounds.append(ceil(n / self.colorable))
        return min(n, max(lower_bounds))

    def ranks(self, n: int) -> range:
        """Return the ranks that have to be checked: if there is a counterexample, one has such a rank.

        A counterexample of a larger rank can be truncated. But a truncation may leave a class,
        such as that of the binary matroids, so in a class all ranks are checked.
        """
        if self.rank is not None:
            return range(self.rank, self.rank + 1)
        least = self.least_rank(n)
        if self.is_in_a_class():
            return range(least, n + 1)
        return range(least, max(least, self.kept_size) + 1)

    def largest_rank(self, n: int) -> int:
        """Return the largest of the ranks that have to be checked."""
        return self.ranks(n)[-1]

    def has_uniform_example(self) -> bool:
        """Return whether all hypotheses are of the kinds that more independent sets cannot break.

        Then the uniform matroid of a rank meets them, if any matroid of that rank does.
        """
        return not (self.dependent or self.is_in_a_class())

    def colors_to_encode(self, n: int) -> int:
        """Return the number of colors of the coloring that the formula has to ask for, or 0 for none.

        A whole number ``colorable`` says that there is a coloring with so many colors. That needs no
        variables if the other hypotheses already give such a coloring.
        """
        if self.colorable is None or self.colorable.denominator > 1:
            return 0
        if self._colors_from_known_sets(n) <= self.colorable:
            return 0
        return int(self.colorable)

    def _colors_from_known_sets(self, n: int) -> int:
        """Return the number of classes of a coloring that ``independent`` and ``girth`` give.

        The ``independent`` sets are taken greedily. The other elements go into classes with fewer
        elements than the girth.
        """
        uncolored = (1 << n) - 1
        colors = 0
        for subset in sorted(self.independent, key=int.bit_count, reverse=True):
            if uncolored & subset:
                colors += 1
                uncolored &= ~subset
        return colors + ceil(uncolored.bit_count() / (self.girth - 1))

    def dense_sizes(self, n: int) -> list[tuple[int, int]]:
        """Return pairs (size, rank) such that every set of that size has at least that rank.

        They spell out ``colorable`` = k: a set with more than k · j elements has a rank above j.
        The least such size is ⌊k · j⌋ + 1, and larger sets contain one of that size. A j below
        girth - 1 needs no pair: since k ≥ 1, such a set has j + 1 elements or more, and by the
        girth any j + 1 are independent.

        No pairs are needed for a whole k if ``colors_to_encode`` is 0. The known sets then give a
        coloring with k colors, and each of its classes has at most rank(X) elements of a set X.
        """
        if self.colorable is None:
            return []
        if self.colorable.denominator == 1 and not self.colors_to_encode(n):
            return []
        pairs = []
        for j in range(self.girth - 1, n):  # the girth settles the smaller ranks
            size = int(self.colorable * j) + 1
            if size <= n:
                pairs.append((size, j + 1))
        return pairs

    def dense_literals(self, n: int) -> int:
        """Return how many literals say that each set of ``dense_sizes`` has an independent subset."""
        return sum(comb(n, size) * comb(size, rank) for size, rank in self.dense_sizes(n))

    def number_of_sets(self, n: int) -> int:
        """Return how many sets are small enough to be independent, in the ranks that are checked."""
        return sum(comb(n, size) for size in range(self.largest_rank(n) + 1))

    def number_of_axioms(self, n: int) -> int:
        """Return how many clauses say that the independent sets are those of a matroid.

        There are three for each set S and three elements a, b, c outside it (see ``axioms.py``),
        where S + a + b is neither below the girth nor above the rank.
        """
        sizes_of_s = range(self.girth - 2, self.largest_rank(n) - 1)
        return sum(comb(n, size) * 3 * comb(n - size, 3) for size in sizes_of_s)

    def data(self) -> dict[str, Any]:
        """Return the stored form, which has JSON's types only.

        ``kept_size`` is left out, since it is derived from the conditions. ``classes`` gets an entry
        only if there are any, so that all other unknowns keep the fingerprints of their checkpoints.
        """
        colorable = None
        if self.colorable is not None:
            colorable = [self.colorable.numerator, self.colorable.denominator]
        data: dict[str, Any] = {
            "rank": self.rank,
            "colorable": colorable,
            "independent": list(self.independent),
            "dependent": list(self.dependent),
            "girth": self.girth,
            "binary": self.binary,
            "excluded": [[minor.n, list(minor.bases)] for minor in self.excluded],
        }
        if self.classes:
            data["classes"] = list(self.classes)
        return data

    @staticmethod
    def from_data(data: dict[str, Any]) -> Unknown:
        """Return the unknown that has this stored form."""
        colorable = None
        if data["colorable"] is not None:
            colorable = Fraction(*data["colorable"])
        excluded = [ExcludedMinor(n, bases) for n, bases in data["excluded"]]
        return Unknown(**data)._replace(colorable=colorable, excluded=excluded)


class UnknownGraph(NamedTuple):
    """Every simple graph of conflicts on this set of vertices, with no larger degree."""

    vertices: int
    degree: int


class UnknownLists(NamedTuple):
    """Every way to give each element ``size`` of so many colors."""

    size: int
    colors: int


class UnknownPart(NamedTuple):
    """Whatever stands for the unknowns on 0..n-1, a question has a witness, or a condition holds.

    The question is kept apart from this: see ``question.py``.
    """

    n: int
    unknowns: Sequence[Unknown]
    conditions: Conditions = Conditions()
    graph: UnknownGraph | None = None
    lists: UnknownLists | None = None

    def with_conditions(self, conditions: Conditions) -> UnknownPart:
        """Return the statement with these conditions, and with ranks that are large enough for them.

        A truncation has to keep each set whose independence may be why it is a counterexample.
        """
        unknowns = [
            unknown._replace(kept_size=conditions.largest_wanted(k))
            for k, unknown in enumerate(self.unknowns)
        ]
        return self._replace(unknowns=unknowns, conditions=conditions)

    def in_all_ranks(self) -> UnknownPart:
        """Return the statement with no rank left out, as is needed to list all counterexamples."""
        unknowns = [unknown._replace(kept_size=self.n) for unknown in self.unknowns]
        return self._replace(unknowns=unknowns)

    def without_classes(self) -> UnknownPart:
        """Return the stronger statement that speaks of all matroids, and not only of those in a class."""
        return self._replace(unknowns=[unknown.without_classes() for unknown in self.unknowns])

    def largest(self) -> int:
        """Return a size above which no set is independent in all the unknown matroids."""
        ranks = [unknown.largest_rank(self.n) for unknown in self.unknowns]
        return min([self.n, *ranks])

    def vertices(self) -> int:
        """Return the set of the vertices of the unknown graph, which is empty if there is none."""
        return self.graph.vertices if self.graph else 0

    def number_of_axioms(self) -> int:
        """Return how many clauses make the unknowns matroids. A binary one has vectors for that."""
        return sum(
            unknown.number_of_axioms(self.n) for unknown in self.unknowns if not unknown.binary
        )

    def known(self, k: int) -> list[int]:
        """Return sets that are independent in unknown k in every counterexample."""
        return [*self.unknowns[k].independent, *self.conditions.forced(k)]

    def families(self) -> list[Sequence[int]]:
        """Return the families of sets that the hypotheses name, each of which a symmetry has to keep.

        To keep a family is to permute its sets. Apart from these, only the conditions and the
        question tell one element from another: the other hypotheses treat all elements alike. An
        empty family is kept by every permutation, and is left out.
        """
        families = []
        for unknown in self.unknowns:
            if unknown.independent:
                families.append(unknown.independent)
            if unknown.dependent:
                families.append(unknown.dependent)
        if self.graph:
            families.append([self.graph.vertices])
        return families
