"""The classes of the supposed solution, as the proof of a problem sees them.

A proof of the core speaks of a ``Problem``: its elements 0, 1, ..., its colors, and its *rank
constraints*, which are sets of which no class holds more than so many. ``Classes`` turns each of those
into a fact. A proof may be nested in another, and is then about a problem of its own, such as a part of
the elements. A subclass derives that problem's facts from those of the outer one.

In the formulas, x(X) is the number of elements of X in any class, u is 1 if that class is used, and
T(X) is the sum of x(X) over all classes. Color c is class c.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property

from ..checker.one_instance.case import FIRST_CLASS
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality, negated
from ..core.model.proofs import RankConstraint
from ..problem.problem import Problem
from .writer import AT_LEAST, AT_MOST, Writer


class Classes:
    """The facts about the classes of the writer's present case."""

    def __init__(
        self, writer: Writer, problem: Problem, features: Sequence[int] | None = None
    ) -> None:
        self.writer = writer
        self.problem = problem
        self.elements = range(len(problem.ground))
        #: The checker's feature for each element of the problem.
        self.features = self.elements if features is None else features
        self.classes = writer.case.classes
        #: At most so many of the classes are used.
        self.most = writer.case.most

    def features_of(self, elements: Sequence[int]) -> Sequence[int]:
        """Return the features of these elements."""
        if self.features is self.elements:
            return elements
        return [self.features[x] for x in elements]

    def at_most(self, elements: Sequence[int], most: int) -> Inequality:
        """Return the inequality x(X) ≤ ``most`` · u, which is no fact yet."""
        terms = self.writer.held(self.features_of(elements))
        if most:
            terms[self.writer.used] = -most
        return Inequality(terms, 0)

    # Facts about any class

    def holds(self, constraint: RankConstraint) -> Fact:
        """Return x(X) ≤ r · u for a rank constraint, for its one color or else for all."""
        if constraint.color is not None:
            return self.writer.fact("holds", [constraint.color], *constraint[1:], "room")
        reason = "conflicts" if constraint.is_clique else constraint.matroid
        return self.writer.fact("holds", None, constraint.elements, constraint.rank, reason)

    def keeps(self, constraint: RankConstraint) -> Fact:
        """Return x(X) ≤ r for a rank constraint, whether or not the class is used."""
        return self.writer.without_used(self.holds(constraint))

    def empty_if_unused(self, features: Sequence[int]) -> Fact:
        """Return that any class has at most (k + 1) · u of these k features, which are of elements."""
        return self.writer.fact("holds", None, features, len(features) + 1, "room")

    def bound_if_used(self, fact: Fact, elements: Sequence[int]) -> Fact:
        """Return x(X) ≤ r · u, from the fact x(X) ≤ r about these elements."""
        wanted = self.at_most(elements, fact.inequality.bound)
        if_unused = self.empty_if_unused(self.features_of(elements))
        return self.writer.by_cases(wanted, self.writer.used, fact, if_unused)

    def clique_by_pairs(self, elements: Sequence[int], pair: Callable[[int, int], Fact]) -> Fact:
        """Return x(X) ≤ u, where ``pair(x, y)`` gives that fact for any two of the elements."""
        elements = list(elements)
        fact = self.holds(RankConstraint(0, elements[:1], 1))
        for k, x in enumerate(elements[1:], start=1):
            # k - 1 times the clique of the first k, and their k pairs with x, is k · x(X) ≤ (2k - 1) · u.
            multiples = [(k - 1, fact), *((1, pair(x, y)) for y in elements[:k])]
            strict = self.writer.without_used(self.writer.sum(multiples))
            fact = self.bound_if_used(self.writer.sum([(1, strict)], divisor=k), elements[: k + 1])
        return fact

    def fills(self, constraint: RankConstraint) -> Fact:
        """Return x(X) ≥ |X| - r · (q - u), for a rank constraint on all of at most q colors.

        The other used classes hold at most r each, and this one has the rest.
        """
        others = self.writer.other_classes(self.holds(constraint))
        covered = self.covered(constraint.elements)
        return self.writer.sum([(1, others), (1, covered), (constraint.rank, self.few_classes)])

    def holds_basis(self, tight: RankConstraint) -> Fact:
        """Return x(X) ≥ r · u, for a rank constraint whose set has ``most`` · r elements or more."""
        at_least = Inequality(negated(self.at_most(tight.elements, tight.rank).terms), 0)
        return self.writer.weaken(self.fills(tight), at_least)

    def large(self) -> Fact:
        """Return x(E) ≥ s for all elements E, where each class of a packing has s of them."""
        return self.writer.without_used(self.writer.fact("size", None, AT_LEAST))

    def none_of(self, elements: Collection[int], color: int | None = None) -> Fact:
        """Return x(X) ≤ 0, where each of the elements is a loop, or else may not take the color."""
        problem = self.problem
        remaining = set(elements)
        constraints = []
        if color is not None and problem.by_color is not None:
            for j, loops in problem.by_color.loops.items():
                if problem.by_color.colors[j] == color:
                    constraints.append(
                        RankConstraint.for_color(color, sorted(remaining.intersection(loops)), 0)
                    )
                    remaining.difference_update(loops)
        if color is not None and (problem.lists is not None or problem.precoloring):
            constraints.append(RankConstraint.for_color(color, sorted(remaining), 0))
        else:
            for i, adapter in enumerate(problem.matroids()):
                loops = [x for x in sorted(remaining) if problem.rank(adapter, [x]) == 0]
                constraints.append(RankConstraint(i, loops, 0))
                remaining.difference_update(loops)
        return self.writer.add(
            *[self.holds(constraint) for constraint in constraints if constraint.elements]
        )

    def skipped_search(self, constraints: Iterable[RankConstraint]) -> Fact:
        """Check the rank constraints of a search that the writer skips, and take its contradiction on trust."""
        for constraint in constraints:
            self.holds(constraint)
        return self.writer.taken_on_trust()

    # Facts about all classes together

    @cached_property
    def few_classes(self) -> Fact:
        """The fact that at most ``most`` classes are used."""
        return self.writer.fact("count", AT_MOST)

    def covered(self, elements: Sequence[int]) -> Fact:
        """Return T(X) ≥ |X|, which holds in a coloring."""
        return self.writer.fact("totals", AT_LEAST, elements)

    def disjoint(self, elements: Sequence[int]) -> Fact:
        """Return T(X) ≤ |X|."""
        return self.writer.fact("totals", AT_MOST, elements)

    def too_few_classes(self, fact: Fact, elements: Sequence[int]) -> Fact:
        """Return the sum over all classes of x(X) ≤ r · u. It is a contradiction if r · ``most`` < |X|."""
        in_all = self.writer.all_classes(fact)
        per_class = -fact.inequality.terms.get(self.writer.used, 0)
        return self.writer.sum(
            [(1, in_all), (1, self.covered(elements)), (per_class, self.few_classes)]
        )

    # Facts about single colors

    @cached_property
    def allowed(self) -> Sequence[Sequence[int]]:
        """The colors that each element can take, by the lists, the precoloring, and loops by color."""
        lists = self.problem.skeleton().allowed(self.classes)
        return [self.classes] * len(self.elements) if lists is None else lists

    def colored(self, elements: Sequence[int]) -> Fact:
        """Return that these elements are, together, |X| times in classes that they are ``allowed``."""
        writer = self.writer
        in_some_class = writer.add(*self._in_some_class(elements))
        element_of = dict(zip(self.features_of(elements), elements, strict=True))
        allowed = {x: set(self.allowed[x]) for x in elements}
        forbidden = defaultdict(list)
        for variable in in_some_class.inequality.terms:
            feature, place = divmod(variable, writer.case.places)
            x, c = element_of[feature], place - FIRST_CLASS
            if c not in allowed[x]:
                forbidden[c].append(x)
        if not forbidden:
            return in_some_class
        exclusions = [writer.one_class(self.none_of(X, c), c) for c, X in forbidden.items()]
        return writer.add(in_some_class, *exclusions)

    def _in_some_class(self, elements: Sequence[int]) -> Iterable[Fact]:
        """Return facts whose sum says that the elements are |X| times in single classes."""
        return [self.writer.fact("colors", AT_LEAST, x) for x in elements]

    def with_too_many_given_colors(self) -> Fact | None:
        """Return a contradiction if a precoloring without lists has more than ``most`` colors, else ``None``."""
        given = self.problem.fixed() or {}
        one_for_each = list({c: x for x, c in given.items()}.values())
        if len(one_for_each) <= self.most:
            return None
        return self.too_few_classes(self.holds(RankConstraint.clique(one_for_each)), one_for_each)


class NestedClasses(Classes):
    """The classes of an outer problem, seen as those of another. By default nothing changes."""

    def __init__(self, outer: Classes, problem: Problem, features: Sequence[int]) -> None:
        super().__init__(outer.writer, problem, features)
        self.outer = outer

    def empty_if_unused(self, features: Sequence[int]) -> Fact:
        return self.outer.empty_if_unused(features)

    def _in_some_class(self, elements: Sequence[int]) -> Iterable[Fact]:
        """Return that the elements are covered, and that each one's total is a sum over the classes."""
        totals = [
            self.writer.fact("total", AT_LEAST, feature) for feature in self.features_of(elements)
        ]
        return [self.covered(elements), *totals]


class ClassesOnPart(NestedClasses):
    """Classes that lie within some elements of the outer problem, which the inner one numbers anew.

    They are the sets of a packing, or disjoint lines of an arrangement. Both have fixed sizes. If those
    add up to the number of the elements, the classes are a coloring.
    """

    def __init__(
        self, outer: Classes, problem: Problem, part: Sequence[int], outside: Fact
    ) -> None:
        """``outside`` says that any class holds none of the other elements."""
        super().__init__(outer, problem, outer.features_of(part))
        self._part = part
        self._outside = outside

    def _in_outer(self, elements: Iterable[int]) -> list[int]:
        return [self._part[x] for x in elements]

    def holds(self, constraint: RankConstraint) -> Fact:
        return self.outer.holds(constraint.on(self._in_outer(constraint.elements)))

    def disjoint(self, elements: Sequence[int]) -> Fact:
        return self.outer.disjoint(self._in_outer(elements))

    def large(self) -> Fact:
        return self.writer.add(self.outer.large(), self._outside)

    @cached_property
    def _held_in_all(self) -> Fact:
        """The fact that T(E), for all elements E of the part, is at least the sum of the sizes."""
        return self.writer.all_classes(self.large())

    def covered(self, elements: Sequence[int]) -> Fact:
        """Return T(X) ≥ |X|. The classes hold as many as the part has, and each of the others once."""
        others = sorted(set(self.elements).difference(elements))
        at_least = self.writer.add(self._held_in_all, self.disjoint(others))
        totals = {self.writer.total(feature): -1 for feature in self.features_of(elements)}
        return self.writer.weaken(at_least, Inequality(totals, -len(elements)))
