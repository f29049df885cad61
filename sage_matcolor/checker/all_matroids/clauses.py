"""The clause that each reason stands for.

A proof of a "true" divides the counterexamples into *cases*, and refutes each case by clauses. It
never writes down such a clause itself. It gives a *reason*, and the clause is made here.

Suppose that a case has counterexamples, in the ranks to be checked (statement.py), and take the least
one in the order of `no_later`. It gives each variable a value, by what the variable's name means:

    "independent", k, S   S is independent in the unknown matroid k.
    "edge", S             The pair S is an edge of the unknown graph.
    "listed", x, c        The color c is on the unknown list of x.
    "color", k, x, c      x has the color c, in the coloring of matroid k that `coloring` chooses.
    "seen", k, x, c       x or an element before it has that color.
    "sum", k, S, i        The sum of the vectors of S has a 1 in coordinate i: see `coordinates`.
    "unit", k, i, x       x is element i of the basis that gives those coordinates.
    "holds", g            The condition g holds.
    "reached", g, stop    A walk of the path condition g gets to this stop.
    "count", ..., i, j    At least j of the first i literals of a named list are true.
    "equal", s, j         The counterexample agrees with its image under the symmetry s in the first
                          j variables that are compared.

Every clause that is made here is true for those values, and each method says why. So if the empty
clause follows from them, the case has no counterexample.

A *literal* is a variable's number, or its negative for "not". A *clause* is a list of literals of
which at least one is true, so [-a, -b, c] says "if a and b, then c". A set is the number whose bits
are its elements, as basics.py explains. A *symmetry* is a permutation of the elements that maps
counterexamples to counterexamples.

The `statement` has what the clauses rest on:

- Each of its `unknowns` has the hypotheses on one matroid. Every set below its `girth` is
  independent, and its rank is from `least_rank` to `largest_rank`. If it has a `colorable`, then |X|
  <= colorable · rank(X) for all sets X.
- `vertices` is the set of the vertices of the unknown graph, and `list_colors` counts the colors of
  the unknown lists. Each is 0 if there is no such unknown, and the clauses about it then say nothing.
- `roots` are the conditions that a counterexample meets, with -g for "condition g fails".
- `symmetry` returns a permutation, and rejects the proof unless that is a symmetry.

A value of the type `Any` comes from a file, and has not been examined yet. `require` rejects the
proof unless its first argument is true. Each reader returns its value in a known form, or else
rejects the proof:

- `number(v, least, most)` takes a whole number in that range. Without `most`, the bound is huge.
- `index(v, count)` takes one of 0, ..., count - 1. So `index(S, 1 << n)` takes a set of elements.
- `as_set(v, n)` takes a list of numbers below n, and returns the set of them.

`subsets(S, size)` gives the subsets of one size, `image(mapping, S)` is the set of the `mapping[x]`
for x in S, and `keeps` tells whether that maps a family of sets to itself.
"""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import chain, combinations, islice
from typing import Any, NamedTuple

from ..basics import image, index, keeps, members, number, require, subsets
from ..values import as_set
from .classes import require_outside
from .statement import StatedHypotheses, StatedMinor, StatedTheorem

Clause = list[int]
Name = tuple[Any, ...]
#: The variable 1 is always true, and so its negation is always false.
TRUE = 1
FALSE = -TRUE
#: The most sets on which a counterexample is compared with its image.
MAX_COMPARED_SETS = 100_000


class Choice(NamedTuple):
    """What a case of a split says of one set S in the unknown matroid k."""

    k: int
    S: int
    is_independent: bool


class ProofCase(NamedTuple):
    """The counterexamples that have these further properties. They are set in cases.py.

    Here a set is *usable* if it is independent in each unknown matroid and holds no edge of the unknown
    graph, whatever the given matroids say. A family is usable if all its sets are.
    """

    #: For each unknown, the sets that are independent by hypothesis, or by a fixed coloring.
    independent: list[frozenset[int]]
    #: This family is usable.
    held: frozenset[int] = frozenset()
    #: No image of this family under a symmetry is usable. None says that there is no such family.
    missed: frozenset[int] | None = None
    #: Further sets that are independent or dependent.
    split: tuple[Choice, ...] = ()
    #: Whether the case has not come from a chain or a split, so that each symmetry maps it to itself.
    is_whole: bool = True


class Clauses:
    """The variables and the symmetries of one refutation, with a method for each reason."""

    def __init__(self, statement: StatedTheorem, case: ProofCase, largest_first: bool) -> None:
        """Begin the refutation of a case, with no variables and no symmetries."""
        self.statement = statement
        self.case = case
        #: Whether the order of the counterexamples looks at large sets before small ones.
        self.largest_first = largest_first
        self.n = statement.n
        self.unknowns = statement.unknowns
        #: The number of each variable, by its name.
        self.numbers: dict[Name, int] = {}
        #: The symmetries that have been checked. A reason names one by its position s.
        self.symmetries: list[list[int]] = []
        #: For each unknown, its excluded minors and then those that are shown to be outside its classes.
        self.excluded = [list(unknown.excluded) for unknown in self.unknowns]
        #: `independent(k, S)` is the literal "S is independent in unknown k", remembered for speed.
        self.independent = cache(self._independent)

    def add_symmetry(self, elements: Any, cells: Any) -> None:
        """Check that a permutation of the elements and the cells is a symmetry, and give it the next position."""
        self.symmetries.append(self.statement.symmetry(elements, cells, self.case.independent))

    def add_minor_outside(self, k: Any, size: Any, bases: Any) -> None:
        """Check that a matroid is outside some class of unknown k, and add it to that one's excluded minors.

        A class has all minors of its members. So no matroid that meets the hypotheses has this minor.
        """
        minor = StatedMinor(size, bases)
        require_outside(self._unknown(k).classes, minor.size, minor.bases)
        self.excluded[k].append(minor)

    # Reading the arguments of a reason. Each of these rejects the proof if there is no such thing.

    def _unknown(self, k: Any) -> StatedHypotheses:
        return self.unknowns[index(k, len(self.unknowns))]

    def _set(self, S: Any) -> int:
        return index(S, 1 << self.n)

    def _symmetry(self, s: Any) -> list[int]:
        return self.symmetries[index(s, len(self.symmetries))]

    # Literals

    def variable(self, *name: Any) -> int:
        """Return the number of the variable with this name. A new name gets the next number, from 2 on."""
        return self.numbers.setdefault(name, len(self.numbers) + 2)

    def _independent(self, k: int, S: int) -> int:
        """Return the literal "S is independent in unknown k". `independent` remembers the results."""
        size = S.bit_count()
        if size > self.unknowns[k].largest_rank:
            return FALSE
        if size < self.unknowns[k].girth:
            return TRUE
        return self.variable("independent", k, S)

    def _in_each(self, S: int) -> list[int]:
        """Return for each unknown matroid the literal that says that S is independent in it."""
        return [self.independent(k, S) for k in range(len(self.unknowns))]

    def usable(self, S: int) -> list[int]:
        """Return the literals that together say that S is independent in each unknown, and holds no edge."""
        literals = self._in_each(S)
        if self.statement.vertices:
            for pair in subsets(S & self.statement.vertices, 2):
                literals.append(-self.variable("edge", pair))
        return literals

    def _listed(self, x: int) -> list[int]:
        """Return for each color the literal that says that it is on the unknown list of x."""
        return [self.variable("listed", x, c) for c in range(self.statement.list_colors)]

    def holds(self, g: int) -> int:
        """Return the literal that says that condition g holds or, for a negative g, that condition -g fails."""
        condition = self.statement.conditions[abs(g)]
        if condition.kind == "independent":
            literal = self.independent(condition.k, condition.X)
        else:
            literal = self.variable("holds", abs(g))
        return literal if g > 0 else -literal

    # Counting the true literals of a list. A name always goes with the same list.

    def count(self, name: Name, i: int, j: int) -> int:
        """Return the literal "at least j of the first i literals of the list with this name are true"."""
        if j <= 0:
            return TRUE
        if j > i:
            return FALSE
        return self.variable("count", *name, i, j)

    def counter(self, name: Name, literals: list[int], up_to: int) -> Iterator[Clause]:
        """Yield the clauses that tie the `count` variables of a list to its literals, for each j <= `up_to`.

        There are j true literals now just if there were j before, or j - 1 and the new one is true.
        The first two clauses are the "if". The last two are the "only if", since j before include j - 1.
        """
        for i, literal in enumerate(literals):
            for j in range(1, min(up_to, i + 1) + 1):
                now = self.count(name, i + 1, j)
                before = self.count(name, i, j)
                one_less_before = self.count(name, i, j - 1)
                yield [-before, now]
                yield [-one_less_before, -literal, now]
                yield [-now, before, literal]
                yield [-now, one_less_before]

    def _at_most(self, name: Name, literals: list[int], most: int) -> Iterator[Clause]:
        """Yield clauses that say that at most `most` literals are true: after so many, no later one is."""
        yield from self.counter(name, literals, most)
        for i, literal in enumerate(literals):
            yield [-self.count(name, i, most), -literal]

    def _between(self, name: Name, literals: list[int], least: int, most: int) -> Iterator[Clause]:
        """Yield clauses that say that from `least` to `most` literals are true. A lower bound caps the false ones."""
        yield from self._at_most(name, literals, most)
        negations = [-literal for literal in literals]
        yield from self._at_most(("not", *name), negations, len(literals) - least)

    # The axioms

    def subset(self, k: Any, S: Any, x: Any) -> Clause:
        """Return the axiom "if S is independent in unknown k, so is S - x"."""
        self._unknown(k)  # this rejects a k that is no unknown
        smaller = self._set(S) & ~(1 << index(x, self.n))
        return [-self.independent(k, S), self.independent(k, smaller)]

    def augment(self, k: Any, smaller: Any, larger: Any) -> Clause:
        """Return the axiom "if both sets are independent, the smaller can take an element of the larger"."""
        self._unknown(k)  # this rejects a k that is no unknown
        is_larger = self._set(smaller).bit_count() < self._set(larger).bit_count()
        require(is_larger, "a set is augmented from one that is not larger")
        clause = [-self.independent(k, smaller), -self.independent(k, larger)]
        for y in members(larger & ~smaller):
            clause.append(self.independent(k, smaller | (1 << y)))
        return clause

    # The hypotheses

    def hypotheses(self) -> Iterator[Clause]:
        """Yield the clauses that only repeat what the statement and the case say of a counterexample.

        That no image of the missed family is usable is left to `not_image`. The other hypotheses on a
        matroid have reasons of their own, or are built into the constants of `independent`.
        """
        for k, unknown in enumerate(self.unknowns):
            for S in self.case.independent[k]:
                yield [self.independent(k, S)]
            for S in unknown.dependent:
                yield [-self.independent(k, S)]
        yield [TRUE]  # this makes the variable 1 a constant
        for g in self.statement.roots:  # the assumed condition holds, and a claimed one fails
            yield [self.holds(g)]
        for S in self.case.held:
            for literal in self.usable(S):
                yield [literal]
        for k, S, is_independent in self.case.split:
            literal = self.independent(k, S)
            yield [literal] if is_independent else [-literal]
        yield from self._degrees()
        yield from self._list_sizes()

    def _degrees(self) -> Iterator[Clause]:
        """Yield the clauses that say that no vertex of the unknown graph has too large a degree."""
        vertices = members(self.statement.vertices)
        for x in vertices:
            star = [self.variable("edge", (1 << x) | (1 << y)) for y in vertices if y != x]
            yield from self._between(("star", x), star, 0, self.statement.degree)

    def _list_sizes(self) -> Iterator[Clause]:
        """Yield the clauses that say that each unknown list has exactly the stated size."""
        size = self.statement.list_size
        for x in range(self.n):
            yield from self._between(("list", x), self._listed(x), size, size)

    def rank(self, k: Any) -> Clause:
        """Return "some set of `least_rank` elements is independent". The hypotheses allow no lower rank."""
        size = self._unknown(k).least_rank
        return [self.independent(k, S) for S in subsets(self.statement.everything, size)]

    def dense(self, k: Any, X: Any, j: Any) -> Clause:
        """Return "X has j independent elements", for a set X of more than colorable · (j - 1) elements.

        If X had a rank below j, it would have at most that many, by the hypothesis `colorable`.
        """
        unknown = self._unknown(k)
        number(j, 1, unknown.largest_rank)  # this rejects any other j
        is_dense = unknown.colorable and self._set(X).bit_count() > unknown.colorable * (j - 1)
        require(is_dense, "a set is not too dense for its rank")
        return [self.independent(k, S) for S in subsets(X, j)]

    # A matroid that has a coloring

    def coloring(self, k: Any) -> Iterator[Clause]:
        """Yield the clauses that say that the "color" variables of unknown k are a partition of a special form.

        The matroid has a coloring, as `colors_of` explains. A class can give an element to one that is
        smaller by two or more, by augmentation. So some coloring has nearly equal classes. Choose one,
        and number its classes in the order of their least elements.

        That the classes are independent is left to `colored`.
        """
        colors = colors_of(self.statement, k)
        has_color = [
            [self.variable("color", k, x, c) for c in range(colors)] for x in range(self.n)
        ]
        for x in range(self.n):
            yield has_color[x]  # x has a color
            for one, other in combinations(has_color[x], 2):
                yield [-one, -other]  # and no second one
            yield from self._colors_in_order(k, x, has_color[x])
        smallest = self.n // colors
        largest = smallest if self.n % colors == 0 else smallest + 1
        for c in range(colors):
            in_class = [has_color[x][c] for x in range(self.n)]
            yield from self._between(("class", k, c), in_class, smallest, largest)

    def _colors_in_order(self, k: int, x: int, has_color: list[int]) -> Iterator[Clause]:
        """Yield the clauses that let x have the color c + 1 only if an earlier element has c.

        `has_color[c]` is the literal "x has the color c" in the coloring of unknown k.
        """
        for c in range(len(has_color)):
            # The element 0 has no earlier one, so this literal is false there, and is left out.
            seen_earlier = [self.variable("seen", k, x - 1, c)] if x > 0 else []
            yield [-self.variable("seen", k, x, c), has_color[c], *seen_earlier]
            if c + 1 < len(has_color):
                yield [-has_color[c + 1], *seen_earlier]

    def colored(self, k: Any, c: Any, S: Any) -> Clause:
        """Return "if all of S has the color c, then S is independent". Each class of a coloring is."""
        index(c, colors_of(self.statement, k))  # this rejects a c that is no color of it
        elements = members(self._set(S))
        clause = [self.independent(k, S)]
        for x in elements:
            clause.append(-self.variable("color", k, x, c))
        return clause

    # A binary matroid

    def coordinates(self, k: Any) -> Iterator[Clause]:
        """Yield the clauses that say that the vectors of some basis of the binary unknown k are the unit vectors.

        A binary matroid has coordinates in any basis. Choose a basis that begins with the largest set
        that the case knows to be independent. The coordinates beyond the rank are 0. The vector of x
        is the "sum" of the set {x}.
        """
        unknown = self._unknown(k)
        vectors = [self._sum(k, 1 << x) for x in range(self.n)]
        known_sets = sorted(self.case.independent[k])  # sorted, so that ties go to the least number
        beginning = members(max(known_sets, key=int.bit_count, default=0))
        for i in range(unknown.largest_rank):
            candidates = [beginning[i]] if i < len(beginning) else range(self.n)
            is_unit = {x: self.variable("unit", k, i, x) for x in candidates}
            if i < unknown.least_rank:  # the basis has an element i
                yield list(is_unit.values())
            else:  # it has one if any vector has a 1 in this coordinate
                for vector in vectors:
                    yield [-vector[i], *is_unit.values()]
            for x in candidates:  # the vector of that element has a 1 there, and nowhere else
                for j, bit in enumerate(vectors[x]):
                    yield [-is_unit[x], bit if j == i else -bit]

    def vector(self, k: Any, S: Any) -> Iterator[Clause]:
        """Yield the clauses that tie the independence of a nonempty set S to the sum of its vectors.

        Over the field with two elements, a set is dependent just if a nonempty subset has the sum zero.
        So S is independent just if its proper subsets are, and its own sum is not zero.
        """
        # The set of the largest element. An empty S raises an error here, which rejects the proof.
        last = 1 << members(self._set(S))[-1]
        is_independent = self.independent(k, S)
        total = self._sum(k, S)
        some_subset_is_dependent = [-self.independent(k, S ^ (1 << x)) for x in members(S)]
        yield [-is_independent, *total]
        for bit in total:
            yield [is_independent, -bit, *some_subset_is_dependent]
        if last != S:
            # The sum of S is that of S without its last element, plus the vector of that element.
            for a, b, c in zip(self._sum(k, S ^ last), self._sum(k, last), total, strict=True):
                # Each clause forbids one of the four ways in which c differs from a + b modulo 2.
                yield [-a, -b, -c]
                yield [a, b, -c]
                yield [a, -b, c]
                yield [-a, b, c]

    def _sum(self, k: Any, S: int) -> list[int]:
        """Return the variables for the coordinates of the sum of S, in an unknown k that has to be binary."""
        unknown = self._unknown(k)
        require(unknown.binary, "a matroid has vectors, but need not be binary")
        return [self.variable("sum", k, S, i) for i in range(unknown.largest_rank)]

    # Excluded minors

    def minor(self, k: Any, m: Any, C: Any, elements: Any) -> Clause:
        """Return "contracting C in unknown k does not give its excluded minor m on these elements".

        The minor's element i lies at `elements[i]`. Suppose that each of its bases is independent
        together with C, and none of its circuits is. Then C is independent, and the contraction by C
        has there exactly the minor's independent sets. The hypotheses forbid that.
        """
        minor = self.require_place(k, m, C, elements)
        clause = [-self.independent(k, C | image(elements, B)) for B in minor.bases]
        clause += [self.independent(k, C | image(elements, S)) for S in minor.circuits]
        return clause

    def require_place(self, k: Any, m: Any, C: Any, elements: Any) -> StatedMinor:
        """Return the excluded minor m of unknown k. Its `elements` have to be different, and outside C."""
        excluded = self.excluded[index(k, len(self.unknowns))]
        minor = excluded[index(m, len(excluded))]
        outside = as_set(elements[: minor.size], self.n) & ~self._set(C)
        are_apart = outside.bit_count() == minor.size
        require(are_apart, "a minor's elements are repeated, or contracted")
        return minor

    # The claim

    def witness(self, answer: Any) -> Clause:
        """Return "some set of this answer is not usable, or some color is not on its unknown list".

        `sets_of` checks that the answer has the right form, and that the given matroids allow it. If
        the unknowns allowed it too, the claim would hold for them, but they are a counterexample.

        There are unknown lists only in a coloring, whose answer has the color of each element.
        """
        needed = []
        for S in self.statement.sets_of(answer):
            needed += self.usable(S)
        if self.statement.list_colors:
            needed += [self.variable("listed", x, c) for x, c in enumerate(answer)]
        return [-literal for literal in needed]

    # The symmetries

    def not_image(self, s: Any) -> Clause:
        """Return "the image of the missed family under symmetry s is not usable", as the case says."""
        mapping = self._symmetry(s)
        require(self.case.missed is not None, "an image is forbidden in a case that misses nothing")
        needed = []
        for S in self.case.missed or ():
            needed += self.usable(image(mapping, S))
        return [-literal for literal in needed]

    def no_later(self, s: Any, length: Any) -> Iterator[Clause]:
        """Yield clauses that say that the counterexample is no later than its image under symmetry s.

        Counterexamples are ordered like words, by the values of their variables, with false before true.
        The symmetry keeps the held family, and `add_symmetry` has checked that it keeps
        `case.independent`. It only permutes the images of the missed family. So it maps the case to
        itself, and the least counterexample is no later than its image: where the two first differ,
        it has the value false. Only the first `length` sets are compared.

        A symmetry need not keep a split. So the least counterexample is chosen before the case is
        split. It lies in one case of the split, which then cannot be refuted.
        """
        mapping = self._symmetry(s)
        require(keeps(mapping, self.case.held), "a symmetry does not keep the sets of its case")
        by_set = islice(self._compared(mapping), number(length, 0, MAX_COMPARED_SETS))
        # The literal "the two have differed in an earlier variable", which the first variable lacks.
        differed_before: Clause = []
        for j, (value, in_image) in enumerate(chain.from_iterable(by_set), 1):
            still_equal = self.variable("equal", s, j)
            # If they have agreed so far, then `value` is at most `in_image`. So they still agree if
            # `value` is true, and also if `in_image` is false.
            yield [*differed_before, -value, in_image]
            yield [*differed_before, -value, still_equal]
            yield [*differed_before, in_image, still_equal]
            differed_before = [-still_equal]

    def _compared(self, mapping: list[int]) -> Iterator[Iterator[tuple[int, int]]]:
        """Yield for each set in the one order the pairs of a variable of that set and that of its image.

        The edges come first, then the lists, and then the independent sets, size by size. The order
        does not depend on the symmetry, so one counterexample is the least for all symmetries.
        """
        everything = self.statement.everything
        yield from _beside_images(mapping, self.statement.vertices, 2, self._edge)
        if self.statement.list_colors:
            yield from _beside_images(mapping, everything, 1, self._list_of_singleton)
        sizes: set[int] = set()  # those at which some unknown has variables
        for unknown in self.unknowns:
            sizes.update(range(unknown.girth, unknown.largest_rank + 1))
        for size in sorted(sizes, reverse=self.largest_first):
            yield from _beside_images(mapping, everything, size, self._in_each)

    def _edge(self, pair: int) -> list[int]:
        """Return the one variable that a pair of vertices has, in a list."""
        return [self.variable("edge", pair)]

    def _list_of_singleton(self, S: int) -> list[int]:
        """Return the variables of the unknown list of x, for the set S = {x}."""
        return self._listed(S.bit_length() - 1)


def _beside_images(
    mapping: list[int], ground: int, size: int, variables: Callable[[int], list[int]]
) -> Iterator[Iterator[tuple[int, int]]]:
    """Yield for the subsets of `ground` of this size, in order, their `variables` paired with those of their images.

    A set is skipped where the first difference between a counterexample and its image cannot lie.
    """
    for S in _in_order(ground, size):
        T = image(mapping, S)
        if T == S:
            continue
        if T < S and image(mapping, T) == S:
            continue  # the two sets are swapped, and were found equal when T had its turn
        yield zip(variables(S), variables(T), strict=True)


@lru_cache(32)
def _in_order(ground: int, size: int) -> list[int]:
    """Return the subsets of `ground` that have this size, in the order of their numbers."""
    return sorted(subsets(ground, size))


def colors_of(statement: StatedTheorem, k: Any) -> int:
    """Return a number of colors with which unknown k has a coloring. Its `colorable` has to be whole.

    By Edmonds' theorem, a matroid in which every set X has |X| <= c · rank(X) is a union of c
    independent sets. And n colors always do, since there is no loop.
    """
    unknown = statement.unknowns[index(k, len(statement.unknowns))]
    colorable = unknown.colorable or 0
    require(colorable and colorable.denominator == 1, "a matroid need not have a coloring")
    return min(int(colorable), statement.n)
