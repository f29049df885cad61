"""What the question says of any one class: ranks, sizes and loads.

Each method returns an inequality about the features of *any class*, which holds if that is one of the
classes in the `scope`. In all of them u is the feature "is used". An unused class is empty, so a bound
b for the used classes becomes the bound b · u for all.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import combinations, pairwise
from typing import Any

from ..basics import index, number, require
from .case import ANY, Case
from .inequalities import Inequality, Terms, different_positions, is_upper, negated, whole_numbers
from .instance import Arrangement, Coloring, Packing

#: A message shows at most so many elements.
_SHOWN = 8


class AnyClass:
    """The facts about any class of the supposed solution."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._instance = case.instance
        self._question = case.instance.question

    def holds(self, scope: Collection[int], elements: Any, most: Any, reason: Any) -> Inequality:
        """Return that the class holds at most `most` of the elements.

        Any one of three reasons will do. A class is independent, so it holds at most the rank of a
        set. It holds at most one of some elements of which no two can share a class. And it holds no
        more than it has room for. The `reason` that the proof names is only tried first.
        """
        elements = different_positions(elements, self._instance.n)
        most = number(most, 0)
        first_matroid = reason if type(reason) is int else 0
        tests: dict[str, Callable[[], bool]] = {
            "rank": lambda: self._has_small_rank(elements, most, first_matroid),
            "room": lambda: all(
                self._has_no_more_room(c, elements, most) for c in self._unlike(scope)
            ),
            "conflicts": lambda: most >= 1 and self._are_rivals(elements),
        }
        in_order = sorted(tests, key=lambda name: name != reason)
        if not any(tests[name]() for name in in_order):
            shown = self._shown(elements)
            require(False, f"{shown} does not have rank {most} in any of the matroids")
        return self._if_used(self._case.ones(elements, ANY), most)

    def _has_small_rank(self, elements: list[int], most: int, first: int) -> bool:
        """Tell whether the elements have at most the rank `most` in a matroid of all classes."""
        matroids = self._instance.matroids
        return any(M.rank(elements) <= most for M in [*matroids[first:], *matroids[:first]])

    def _are_rivals(self, elements: list[int]) -> bool:
        """Tell whether every two of the elements conflict, are precolored apart, or are dependent."""
        conflicts = self._instance.conflicts
        color_of = self._question.precoloring if isinstance(self._question, Coloring) else {}
        for e, f in combinations(sorted(elements), 2):
            if (e, f) in conflicts:
                continue
            if e in color_of and f in color_of and color_of[e] != color_of[f]:
                continue
            if all(M.rank((e, f)) > 1 for M in self._instance.matroids):
                return False
        return True

    def _has_no_more_room(self, c: int, elements: list[int], most: int) -> bool:
        """Tell whether the rules for class c alone keep it to `most` of the elements.

        Those are its size; for a line, the number of its cells that have one of the elements as a
        candidate; and for a color, the elements that may take it, and their rank in its own matroids.
        """
        question = self._question
        name = self._case.names[c]
        if min(len(elements), self._size_range(c)[1]) <= most:
            return True
        if isinstance(question, Arrangement):
            cells_by_pool = Counter(question.pool_of[cell] for cell in question.lines[name])
            met = [pool for pool in cells_by_pool if not question.pools[pool].isdisjoint(elements)]
            return sum(cells_by_pool[pool] for pool in met) <= most
        if isinstance(question, Coloring):
            takers = [e for e in elements if question.may_take(e, name)]
            own_matroids = question.by_color.get(name, ())
            return len(takers) <= most or any(M.rank(takers) <= most for M in own_matroids)
        return False

    def chain(
        self, scope: Collection[int], matroid: Any, order: Any, lengths: Any, multipliers: Any
    ) -> Inequality:
        """Return a sum of multiples of the rank inequalities of nested sets.

        The k-th set has the first `lengths[k]` elements of the `order`, and a class holds at most its
        rank. A matroid of one color is allowed only if the scope is that one class. Nested sets may
        have far more entries together than their union has, which is why they get a rule of their own.
        """
        matroids = self._instance.matroids
        if len(scope) == 1:
            (c,) = scope
            matroids = self._instance.matroids_of(self._case.names[c])
        order = different_positions(order, self._instance.n)
        lengths = different_positions(lengths, len(order) + 1)
        require(lengths == sorted(lengths), "the sets of a chain do not grow")
        multipliers = whole_numbers(multipliers)
        require(min(multipliers, default=1) > 0, "a multiplier of a chain is not positive")
        ranks = matroids[index(matroid, len(matroids))].prefix_ranks(order, lengths)
        most = sum(multiplier * rank for multiplier, rank in zip(multipliers, ranks, strict=True))

        terms: Terms = {}
        weight = sum(multipliers)  # of the sets that hold the next elements
        for (start, stop), multiplier in zip(pairwise([0, *lengths]), multipliers, strict=True):
            for e in order[start:stop]:
                terms[self._case.variable(e, ANY)] = weight
            weight -= multiplier
        return self._if_used(terms, most)

    def size(self, scope: Collection[int], side: Any) -> Inequality:
        """Return that the class is no larger than any of the scope may be, or else no smaller."""
        size = self._case.ones(range(self._instance.n), ANY)
        ranges = [self._size_range(c) for c in self._unlike(scope)]
        if is_upper(side):
            return self._if_used(size, max([most for _, most in ranges], default=0))
        return self._if_used(negated(size), -min([least for least, _ in ranges], default=0))

    def _size_range(self, c: int) -> tuple[int, int]:
        """Return the fewest and the most elements that the class c has, if it is used."""
        case = self._case
        question = self._question
        n = self._instance.n
        if isinstance(question, Packing):
            return question.size, question.size
        if isinstance(question, Arrangement):
            length = len(question.lines[case.names[c]])
            return length, length
        if not isinstance(question, Coloring):
            return 0, n
        if question.sizes is not None:
            size = question.sizes[case.names[c]]
            return size, size
        if question.is_equal:
            # Each of q equal classes has n / q elements, rounded down or up, and least ≤ q ≤ most.
            return n // max(case.most, 1), -(-n // max(case.least, 1))
        may_be_empty = self._instance.objective is not None
        return (0 if may_be_empty else 1), n

    def used(self, scope: Collection[int]) -> Inequality:
        """Return that the class is used. So it is if the case uses all, or if it has a size, which is not 0."""
        has_sizes = isinstance(self._question, Coloring) and self._question.sizes is not None
        uses_all = self._case.least >= len(self._case.classes)
        require(uses_all or has_sizes, "a class need not be used")
        return Inequality({self._case.variable(self._case.used, ANY): -1}, -1)

    def load(self, scope: Collection[int]) -> Inequality:
        """Return that the load of the class is at most the target of the case.

        That holds if the objective is the largest load, or if it is the sum and there is one class.
        """
        case = self._case
        objective = self._instance.objective
        has_loads = case.target is not None and not isinstance(self._question, Arrangement)
        require(has_loads, "the case has no bound on a load")
        assert objective is not None and case.target is not None
        bounds_each_load = objective.is_balance or len(case.classes) == 1
        require(bounds_each_load, "the case bounds only a sum of loads")
        row, *other_rows = [objective.row(case.names[c]) for c in self._unlike(scope)]
        require(row is not None, "a class that is not weighed has no bound on its load")
        require(all(other == row for other in other_rows), "the classes have different values")
        terms = {case.variable(e, ANY): value for e, value in enumerate(row or ()) if value}
        return self._if_used(terms, case.target)

    def _if_used(self, terms: Terms, most: int) -> Inequality:
        """Return that the terms, which are on elements, add up to at most `most` · u. It changes `terms`."""
        if most:
            terms[self._case.variable(self._case.used, ANY)] = -most
        return Inequality(terms, 0)

    def _unlike(self, scope: Collection[int]) -> Sequence[int]:
        """Return the classes of the scope, with only one of the further colors, which are all alike."""
        question = self._question
        names = self._case.names
        if not isinstance(question, Coloring) or not question.has_more_colors:
            return list(scope)
        named = [c for c in scope if names[c] < question.named]
        further = next((c for c in scope if names[c] >= question.named), None)
        return named if further is None else [*named, further]

    def _shown(self, elements: list[int]) -> str:
        """Return the set of these elements by their labels, cut short if it is long."""
        labels = [self._instance.labels[e] for e in sorted(elements)[:_SHOWN]]
        rest = ", ..." if len(elements) > _SHOWN else ""
        return "{" + ", ".join(labels) + rest + "}"
