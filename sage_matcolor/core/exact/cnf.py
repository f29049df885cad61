"""The clauses of colorings and packings. The SAT stages and the certificates' ``dimacs`` share them.

A *variable* is a positive integer, and a *literal* is a variable v or its negation -v. A *clause* is a
list of literals, one of which has to be true, so the empty clause is false. A *model* is the solver's
answer: ``model[v - 1]`` is v if that variable is true, and else -v.

An *encoding* writes the clauses of one question, given some *rank constraints*: sets of which no class
holds more than a given number of elements. Every solution gives a model, perhaps once its colors are
renamed. So clauses without a model prove that there is no solution. Many clauses follow from the
others by counting. They are there because a SAT solver cannot count.

The clauses are generated lazily, and helper variables are made on the way. So the clauses of an
encoding can be run through only once. "Clauses for other tools" in ``doc/certificates.md`` lists them.

Names from other modules:

- A rank constraint's ``color`` is the one color that it binds, or ``None`` if it binds all.
- ``partitions`` yields partitions of some elements into constraints, each as a ``Cover``, and
  ``covers`` yields those and deeper covers. ``spare(s)`` is the sum of a cover's ranks less s times
  its depth. It ``is_even`` if each element is in exactly as many constraints as the depth.
- ``lists_under_sizes`` takes from the lists the colors that a count of the sizes rules out, and so
  loses no coloring. An instance with sizes always has lists, and a precoloring is then part of
  those.
- ``encode_at_most`` is python-sat's encoding of a count. It returns the clauses and the new top
  variable.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.proofs import RankConstraint
from ..model.sizes import Cover, covers, lists_under_sizes, partitions

Clause = list[int]

#: Up to so many literals, "at most one" is written with a clause for each pair, and "at most k" with
#: one for each k + 1 of them. With more literals, helper variables make for fewer clauses.
_MAX_LITERALS_IN_PAIRS = 16
_MAX_LITERALS_IN_SUBSETS = 6
#: A longer "at most one" is cut into groups of so many literals, each of which is written in pairs.
_GROUP_SIZE = 4


class Formula:
    """Hands out variables, and writes the clauses that count true literals."""

    def __init__(self) -> None:
        #: The largest variable so far.
        self.top = 0

    def fresh(self) -> int:
        """Return a new variable."""
        self.top += 1
        return self.top

    def at_most(self, literals: list[int], bound: int) -> Iterator[Clause]:
        """Yield clauses which say that at most ``bound`` of the literals are true.

        The ``bound`` is not negative. The plain way forbids each ``bound`` + 1 of the literals, and
        is taken where that makes few clauses. The other two ways say the same with helper
        variables.
        """
        few = _MAX_LITERALS_IN_PAIRS if bound == 1 else _MAX_LITERALS_IN_SUBSETS
        if bound == 0 or len(literals) <= max(bound + 1, few):
            for too_many in combinations(literals, bound + 1):
                yield [-literal for literal in too_many]
        elif bound == 1:
            yield from self._at_most_one_in_groups(literals)
        else:
            from .backends import encode_at_most

            clauses, self.top = encode_at_most(literals, bound, self.top)
            yield from clauses

    def _at_most_one_in_groups(self, literals: list[int]) -> Iterator[Clause]:
        """Yield clauses which say that at most one of many literals is true.

        Each group of literals gets a new variable, its *head*. Exactly one of the group's literals and
        the negated head is true. So the head says whether the group has a true literal, and it never
        has two. Then at most one head may be true.
        """
        groups = [literals[i : i + _GROUP_SIZE] for i in range(0, len(literals), _GROUP_SIZE)]
        heads = [self.fresh() for _ in groups]
        for head, group in zip(heads, groups, strict=True):
            yield from self.at_most([*group, -head], 1)
            yield [*group, -head]
        yield from self.at_most(heads, 1)

    def at_least(self, literals: list[int], bound: int) -> Iterator[Clause]:
        """Yield clauses which say that at least ``bound`` of the literals are true."""
        if bound > len(literals):
            yield []
        elif bound > 0:
            negated = [-literal for literal in literals]
            yield from self.at_most(negated, len(literals) - bound)


class Encoding(Formula):
    """The clauses of a question about classes. ``variable[x][c]`` says that x is in the class c."""

    #: Whether it matters which class is which. The solver is then set up in another way.
    has_named_colors = False

    def __init__(self, allowed: Sequence[Sequence[int]]) -> None:
        """Make a variable for each element x and each class in ``allowed[x]``."""
        super().__init__()
        self.variable: list[dict[int, int]] = [{} for _ in allowed]
        # The solver starts with the first variables, and does best on the shortest lists.
        for x in sorted(range(len(allowed)), key=lambda x: len(allowed[x])):
            self.variable[x] = {c: self.fresh() for c in allowed[x]}

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield all clauses of the question, with those of these constraints. A subclass defines it."""
        raise NotImplementedError

    def constraint_clauses(self, constraint: RankConstraint) -> Iterator[Clause]:
        """Yield clauses which say that no class holds more of the constraint's elements than its rank."""
        for literals in self.by_class(constraint.elements):
            yield from self.at_most(literals, constraint.rank)

    def by_color(self, elements: Sequence[int]) -> dict[int, list[int]]:
        """Return, by each color that some of the elements may take, the variables that they take it."""
        literals: dict[int, list[int]] = {}
        for x in elements:
            for c, literal in self.variable[x].items():
                literals.setdefault(c, []).append(literal)
        return literals

    def by_class(self, elements: Sequence[int]) -> list[list[int]]:
        """Return a list for each class that the elements may be in: the variables that they are in it."""
        return list(self.by_color(elements).values())

    def first_use_in_order(self, order: Sequence[int], first: int = 0) -> Iterator[Clause]:
        """Yield clauses by which each class c > ``first`` appears along ``order`` only after c - 1.

        If the classes from ``first`` on are alike, renaming them brings any solution into this form.
        The helper variable for x and c is then true just if x or an earlier element is in c.
        """
        # For each class, the literals of which one is true only if an earlier element is in it. There
        # is one such literal, or none as long as no earlier element can be in the class.
        used_before: dict[int, list[int]] = {}
        for x in order:
            for c, literal in self.variable[x].items():
                if c > first:
                    yield [-literal, *used_before.get(c - 1, [])]
            for c, literal in self.variable[x].items():
                used_by_now = self.fresh()
                yield [-used_by_now, literal, *used_before.get(c, [])]
                used_before[c] = [used_by_now]

    def decode(self, model: Sequence[int]) -> list[int]:
        """Return each element's first class in this model, or ``UNCOLORED`` if it is in none.

        A model of a coloring may put x in several classes. The first is taken in the order of
        ``allowed[x]``, and to leave the others breaks no rank constraint. The model's missing
        variables count as false.
        """
        known = len(model)  # a variable that is in no clause may lie beyond the model's end
        coloring = [UNCOLORED] * len(self.variable)
        for x, choices in enumerate(self.variable):
            for c, variable in choices.items():
                if variable <= known and model[variable - 1] > 0:
                    coloring[x] = c
                    break
        return coloring

    def classes(self, solution: Sequence[int]) -> Iterable[Sequence[int]]:
        """Return the sets that have to be independent in a solution that ``decode`` has given."""
        return color_classes(solution).values()


class ColoringEncoding(Encoding):
    """The clauses of a coloring of 0, ..., n - 1.

    They let an element have several colors, since dropping all but one breaks no constraint.
    """

    def __init__(
        self,
        n: int,
        colors: int | None,
        lists: Sequence[Sequence[int]] | None,
        order: Sequence[int],
        fixed: Mapping[int, int] | None = None,
        narrowed: Sequence[Sequence[int]] | None = None,
    ) -> None:
        """Make the variables, for one of two kinds of question.

        With ``lists``, at most ``colors`` different colors may be used, or any number if that is
        ``None``, and ``fixed`` has to be empty. Without, the colors are those below ``colors``.
        Some elements may then have ``fixed`` colors, which are 0, ..., k - 1 without a gap. The
        other colors are alike, and first appear one after the other along ``order``.

        ``narrowed`` has the colors that propagation leaves to each element. The clauses then lack the
        variables that unit propagation would make false, and are otherwise the same.
        """
        if narrowed:
            allowed = narrowed
        elif lists is not None:
            allowed = lists
        else:
            allowed = [range(colors or 0)] * n
        super().__init__(allowed)
        self.colors = colors
        self.lists = lists
        self.order = order
        self.fixed = fixed or {}
        self.has_named_colors = lists is not None or bool(fixed)
        #: The elements for which the clauses so far allow only one color.
        self._with_one_color: set[int] = set()

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield clauses which say that each element has a color, and that the constraints are kept.

        Without lists they also give the precolored elements their colors. The other colors are
        alike, so they may be made to appear in order. With lists they cap the number of colors in
        use, if ``colors`` is given.
        """
        for choices in self.variable:
            yield list(choices.values())
        if self.lists is None:
            yield from self._fixed_colors()
            given_colors = len(set(self.fixed.values()))
            yield from self.first_use_in_order(self.order, first=given_colors)
        elif self.colors is not None:
            yield from self._at_most_so_many_colors(self.colors)
        for constraint in constraints:
            yield from self.constraint_clauses(constraint)

    def _fixed_colors(self) -> Iterator[Clause]:
        """Yield a clause for each precolored element. It is empty if the element cannot have its color."""
        for x, c in self.fixed.items():
            if c in self.variable[x]:
                yield [self.variable[x][c]]
            else:
                yield []

    def _at_most_so_many_colors(self, colors: int) -> Iterator[Clause]:
        """Yield clauses by which at most so many different colors are in use."""
        is_used: dict[int, int] = {}  # for each color, a variable that is true if an element has it
        for choices in self.variable:
            for c, literal in choices.items():
                if c not in is_used:
                    is_used[c] = self.fresh()
                yield [-literal, is_used[c]]
        yield from self.at_most(list(is_used.values()), colors)

    def constraint_clauses(self, constraint: RankConstraint) -> Iterator[Clause]:
        """Yield clauses by which each color takes no more of the constraint's elements than it may.

        If the constraint binds all colors, each also takes as many as ``needs`` says that it must.
        """
        bound_color = constraint.color
        if bound_color is not None:
            literals = self.by_color(constraint.elements).get(bound_color, [])
            yield from self.at_most(literals, constraint.rank)
            return
        yield from super().constraint_clauses(constraint)
        needs = self.needs(constraint)
        if needs:
            by_color = self.by_color(constraint.elements)
            for c, least in needs.items():
                yield from self.at_least(by_color.get(c, []), least)
            # With several colors for one element, the solver could meet those needs too cheaply.
            yield from self._one_color_each(constraint.elements)

    def needs(self, constraint: RankConstraint) -> dict[int, int]:
        """Return how many of the constraint's elements each color must take, where that is positive.

        A color has *room* for as many as the rank, or for those that list it if they are fewer. It must
        take the elements for which the other colors have no room.
        """
        _, elements, rank = constraint
        if self.lists is None:
            colors = self.colors or 0
            least = len(elements) - (colors - 1) * rank
            return dict.fromkeys(range(colors), least) if least > 0 else {}
        times_listed = Counter(c for x in elements for c in self.lists[x])
        room = {c: min(rank, count) for c, count in times_listed.items()}
        spare = sum(room.values()) - len(elements)
        return {c: room[c] - spare for c in room if room[c] > spare}

    def _one_color_each(self, elements: Iterable[int]) -> Iterator[Clause]:
        """Yield clauses by which each of the elements has at most one color, unless it has them already."""
        for x in elements:
            if x not in self._with_one_color:
                self._with_one_color.add(x)
                yield from self.at_most(list(self.variable[x].values()), 1)

    def colors_of(self, elements: Iterable[int]) -> Sequence[int]:
        """Return the colors that at least one of these elements may take, in increasing order."""
        if self.lists is None:
            return range(self.colors or 0)
        colors: set[int] = set()
        for x in elements:
            colors.update(self.lists[x])
        return sorted(colors)

    def cocircuit_clauses(
        self, cocircuit: Sequence[int], colors: Sequence[int]
    ) -> Iterator[Clause]:
        """Yield a clause for each of the colors, which says that its class meets the cocircuit.

        The caller has to know that those classes are bases.
        """
        by_color = self.by_color(cocircuit)
        for c in colors:
            yield by_color.get(c, [])

    def decode(self, model: Sequence[int]) -> list[int]:
        """Return one of each element's colors in this model. A precolored element keeps the given one."""
        return [self.fixed.get(x, c) for x, c in enumerate(super().decode(model))]


class SizedEncoding(ColoringEncoding):
    """The clauses of a coloring from lists in which each color c has at most ``sizes[c]`` elements."""

    def __init__(
        self,
        n: int,
        colors: int | None,
        lists: Sequence[Sequence[int]],
        sizes: Sequence[int],
        narrowed: Sequence[Sequence[int]] | None = None,
    ) -> None:
        super().__init__(n, colors, lists, order=(), narrowed=narrowed)
        self.sizes = sizes
        #: For each color, the elements that it must take, since the others cannot hold them. If the
        #: sizes add up to n, this is its size.
        self._least = [n - (sum(sizes) - size) for size in sizes]

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield the clauses of a coloring, and then those by which each class has its size.

        The clauses from the partitions follow from the sizes, and only help the solver. To count
        the classes rightly, each element is held to one color.
        """
        yield from super().clauses(constraints)
        everything = range(len(self.variable))
        yield from self._one_color_each(everything)
        has_its_size: set[int] = set()
        for partition in partitions(everything, constraints):
            yield from self._shares_of_parts(partition, has_its_size)
        by_color = self.by_color(everything)
        for c, size in enumerate(self.sizes):
            if c not in has_its_size:
                yield from self.at_most(by_color.get(c, []), size)
                yield from self.at_least(by_color.get(c, []), self._least[c])

    def _shares_of_parts(self, partition: Cover, has_its_size: set[int]) -> Iterator[Clause]:
        """Yield clauses by which each color takes from each part what the other parts cannot give it.

        A color can take at most m(P) elements of a part P: its rank, or the number of those that
        may take the color if that is less. It has to get ``_least`` elements, so from P it takes at
        least ``_least`` less the sum of m over the other parts.

        If the sum of all m(P) is both its ``_least`` and its size, the color has to fill every
        part. It then needs no further count, and is added to ``has_its_size``.
        """
        # For each color and each part: the variables of the two, and how many of those can be true.
        shares: list[list[tuple[list[int], int]]] = [[] for _ in self.sizes]
        for part in partition.constraints:
            for c, literals in self.by_color(part.elements).items():
                shares[c].append((literals, min(part.rank, len(literals))))
        for c, shares_of_color in enumerate(shares):
            room = sum(most for _, most in shares_of_color)
            spare = room - self._least[c]
            if spare == 0 and room == self.sizes[c]:
                has_its_size.add(c)
            for literals, most in shares_of_color:
                yield from self.at_least(literals, most - spare)


def coloring_encoding(
    instance: Instance,
    colors: int | None,
    order: Sequence[int],
    constraints: Sequence[RankConstraint],
    narrowed: Sequence[Sequence[int]] | None = None,
) -> ColoringEncoding:
    """Return the encoding for the instance's lists, precoloring and sizes. Its matroids play no part.

    The ``constraints`` serve only to shorten the lists where there are sizes. The other arguments are
    those of ``ColoringEncoding``.
    """
    if instance.sizes is None or instance.lists is None:
        return ColoringEncoding(instance.n, colors, instance.lists, order, instance.fixed, narrowed)
    lists = lists_under_sizes(instance.lists, instance.sizes, constraints)
    return SizedEncoding(instance.n, colors, lists, instance.sizes, narrowed)


class PackingEncoding(Encoding):
    """The clauses of ``count`` disjoint classes, each with ``size`` or more of the ``elements``."""

    def __init__(self, n: int, elements: Sequence[int], count: int, size: int) -> None:
        """Make the variables. Of 0, ..., n - 1, only the ``elements`` get any."""
        inside = set(elements)
        super().__init__([range(count) if x in inside else () for x in range(n)])
        self.elements = elements
        self.count = count
        self.size = size

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield clauses by which the classes are disjoint, keep the constraints, and are large enough."""
        if self.count > 1:
            yield from self.first_use_in_order(self.elements)
        yield from self._disjoint_classes()
        for constraint in constraints:
            yield from self.constraint_clauses(constraint)
        yield from self._large_classes(constraints)

    def _disjoint_classes(self) -> Iterator[Clause]:
        """Yield clauses by which each element is in at most one class, and in one if all are needed.

        The classes need ``count`` · ``size`` elements together. If there are fewer, the empty
        clause says that there is no packing.
        """
        needed = self.count * self.size
        if needed > len(self.elements):
            yield []
        for x in self.elements:
            choices = list(self.variable[x].values())
            yield from self.at_most(choices, 1)
            if needed == len(self.elements):
                yield choices

    def _large_classes(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield clauses by which each class has ``size`` elements or more.

        A *cover* is a family of constraints that holds each element at least d times. For a class I
        of ``size`` or more, the sum of |I ∩ X| over its constraints (X, r) is at least d · ``size``,
        which is the sum of the ranks less ``spare``. No term exceeds its r, so |I ∩ X| ≥ r - ``spare``.
        If nothing is spare and each element is covered just d times, these bounds give |I| = ``size``.

        Each constraint has to meet the ``elements``, and ``clauses`` has already kept the classes
        within its rank. Unless a cover gives the size, the members of each class are counted.
        """
        is_size_implied = False
        for cover in covers(self.elements, constraints):
            spare = cover.spare(self.size)
            if spare == 0 and cover.is_even(len(self.elements)):
                is_size_implied = True
            for constraint in cover.constraints:
                if constraint.rank > spare:
                    for literals in self.by_class(constraint.elements):
                        yield from self.at_least(literals, constraint.rank - spare)
        if not is_size_implied:
            for literals in self.by_class(self.elements):
                yield from self.at_least(literals, self.size)


class SymmetricClassEncoding(PackingEncoding):
    """The clauses of one class of ``size`` elements, with a "without loss of generality".

    ``followers`` has pairs of an element and the representative of its orbit. A class that holds the
    element has to hold the representative too. ``SmallClassBySymmetry`` says why that may be assumed.
    """

    def __init__(
        self, n: int, elements: Sequence[int], size: int, followers: Sequence[tuple[int, int]]
    ) -> None:
        super().__init__(n, elements, count=1, size=size)
        self.followers = followers

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield the clauses of the class, and then one for each of the ``followers``."""
        yield from super().clauses(constraints)
        the_class = 0
        for follower, representative in self.followers:
            yield [-self.variable[follower][the_class], self.variable[representative][the_class]]
