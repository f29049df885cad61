"""The clauses of a problem. The exact solver and the certificates' checks share them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.proofs import RankConstraint, color_of_index
from ..model.sizes import covers, lists_under_sizes, partitions

Clause = list[int]


class Formula:
    """Hands out variables, and writes counting constraints."""

    def __init__(self) -> None:
        self.top = 0

    def fresh(self) -> int:
        self.top += 1
        return self.top

    def at_most(self, literals: list[int], bound: int) -> Iterator[Clause]:
        if len(literals) <= max(bound + 1, 16 if bound == 1 else 6) or bound == 0:
            for chosen in combinations(literals, bound + 1):
                yield [-literal for literal in chosen]
        elif bound == 1:  # in groups, each with a literal for "one of them"
            groups = [literals[i : i + 4] for i in range(0, len(literals), 4)]
            heads = [self.fresh() for _ in groups]
            for head, group in zip(heads, groups, strict=True):
                yield from self.at_most([*group, -head], 1)
                yield [*group, -head]
            yield from self.at_most(heads, 1)
        else:
            from .backends import encode_at_most

            clauses, self.top = encode_at_most(literals, bound, self.top)
            yield from clauses

    def at_least(self, literals: list[int], bound: int) -> Iterator[Clause]:
        if bound > len(literals):
            yield []
        elif bound > 0:
            yield from self.at_most([-literal for literal in literals], len(literals) - bound)


class Encoding(Formula):
    """``variable[x][c]`` says that x is in class c."""

    has_named_colors = False

    def __init__(self, allowed: Sequence[Sequence[int]]) -> None:
        super().__init__()
        # The solver starts with the first variables, and does best on the shortest lists.
        self.variable: list[dict[int, int]] = [{} for _ in allowed]
        for x in sorted(range(len(allowed)), key=lambda x: len(allowed[x])):
            self.variable[x] = {c: self.fresh() for c in allowed[x]}

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        raise NotImplementedError

    def constraint_clauses(self, constraint: RankConstraint) -> Iterator[Clause]:
        for literals in self.by_class(constraint.elements):
            yield from self.at_most(literals, constraint.rank)

    def by_class(self, elements: Sequence[int]) -> list[list[int]]:
        return list(self.by_color(elements).values())

    def by_color(self, elements: Sequence[int]) -> dict[int, list[int]]:
        literals: dict[int, list[int]] = {}
        for x in elements:
            for c, literal in self.variable[x].items():
                literals.setdefault(c, []).append(literal)
        return literals

    def first_use_in_order(self, order: Sequence[int], first: int = 0) -> Iterator[Clause]:
        """Along ``order``, a class past ``first`` appears only after the one before it."""
        seen: dict[int, list[int]] = {}  # class -> [the literal for "an earlier element is in it"]
        for x in order:
            choices = self.variable[x]
            for c, literal in choices.items():
                if c > first:
                    yield [-literal, *seen.get(c - 1, ())]
            for c, literal in choices.items():
                now = self.fresh()
                yield [-now, literal, *seen.get(c, ())]
                seen[c] = [now]

    def decode(self, model: Sequence[int]) -> list[int]:
        return [
            next((c for c, v in choices.items() if v <= len(model) and model[v - 1] > 0), UNCOLORED)
            for choices in self.variable
        ]

    def classes(self, solution: Sequence[int]) -> Iterable[Sequence[int]]:
        """The sets that a decoded model needs independent."""
        return color_classes(solution).values()


class ColoringEncoding(Encoding):
    """An element may get several colors: dropping all but one breaks no constraint.

    With lists, ``colors`` caps the number of different ones, and may be ``None``. Without,
    ``order`` breaks the symmetry of those that ``fixed`` does not use. With ``narrowed`` lists,
    it has the same clauses less the variables that unit propagation would make false.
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
        super().__init__(narrowed or ([range(colors or 0)] * n if lists is None else lists))
        self.colors, self.lists, self.order, self.fixed = colors, lists, order, fixed or {}
        self.has_named_colors = lists is not None or bool(fixed)
        self._single: set[int] = set()

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        for choices in self.variable:
            yield list(choices.values())
        if self.lists is None:
            for x, c in self.fixed.items():
                yield [self.variable[x][c]] if c in self.variable[x] else []
            yield from self.first_use_in_order(self.order, len(set(self.fixed.values())))
        elif self.colors is not None:
            used: dict[int, int] = {}
            for choices in self.variable:
                for c, literal in choices.items():
                    if c not in used:
                        used[c] = self.fresh()
                    yield [-literal, used[c]]
            yield from self.at_most(list(used.values()), self.colors)
        for constraint in constraints:
            yield from self.constraint_clauses(constraint)

    def constraint_clauses(self, constraint: RankConstraint) -> Iterator[Clause]:
        """What the other colors have no room for, each color must take."""
        if (c := color_of_index(constraint.matroid)) is not None:
            yield from self.at_most(self.by_color(constraint.elements).get(c, []), constraint.rank)
            return
        yield from super().constraint_clauses(constraint)
        if needs := self.needs(constraint):
            literals = self.by_color(constraint.elements)
            for c, least in needs.items():
                yield from self.at_least(literals.get(c, []), least)
            yield from self._one_color_each(constraint.elements)

    def _one_color_each(self, elements: Iterable[int]) -> Iterator[Clause]:
        for x in elements:
            if x not in self._single:
                self._single.add(x)
                yield from self.at_most(list(self.variable[x].values()), 1)

    def colors_of(self, elements: Iterable[int]) -> Sequence[int]:
        """Those that some of these elements may take."""
        if self.lists is None:
            return range(self.colors or 0)
        return sorted(set[int]().union(*map(self.lists.__getitem__, elements)))

    def cocircuit_clauses(
        self, cocircuit: Sequence[int], colors: Sequence[int]
    ) -> Iterator[Clause]:
        """Each of these colors, whose classes are bases, meets it."""
        literals = self.by_color(cocircuit)
        return (literals.get(c, []) for c in colors)

    def decode(self, model: Sequence[int]) -> list[int]:
        """Of the colors that a precolored element has, it keeps the given one."""
        return [self.fixed.get(x, c) for x, c in enumerate(super().decode(model))]

    def needs(self, constraint: RankConstraint) -> dict[int, int]:
        """How many of the set's elements each color must take, going by the set's own lists."""
        _, elements, rank = constraint
        if self.lists is None:
            least = len(elements) - ((self.colors or 0) - 1) * rank
            return dict.fromkeys(range(self.colors or 0), least) if least > 0 else {}
        listing = Counter(c for x in elements for c in self.lists[x])
        spare = sum(min(rank, count) for count in listing.values()) - len(elements)
        return {c: min(rank, k) - spare for c, k in listing.items() if min(rank, k) > spare}


class SizedEncoding(ColoringEncoding):
    """Colorings from lists in which color c gets at most ``sizes[c]`` elements."""

    sizes: Sequence[int]

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        yield from super().clauses(constraints)
        n, everything = len(self.variable), range(len(self.variable))
        yield from self._one_color_each(everything)
        least = [n - sum(self.sizes) + size for size in self.sizes]
        counted = set()
        for cover in partitions(everything, constraints):
            parts: list[list[tuple[list[int], int]]] = [[] for _ in self.sizes]
            for _, X, rank in cover.constraints:
                for c, literals in self.by_color(X).items():
                    parts[c].append((literals, min(rank, len(literals))))
            for c, own in enumerate(parts):
                room = sum(most for _, most in own)
                if room == least[c] == self.sizes[c]:  # to fill each part is to have the size
                    counted.add(c)
                for literals, most in own:
                    yield from self.at_least(literals, most - (room - least[c]))
        in_class = self.by_color(everything)
        for c in sorted(set(range(len(self.sizes))) - counted):
            yield from self.at_most(in_class.get(c, []), self.sizes[c])
            yield from self.at_least(in_class.get(c, []), least[c])


def coloring_encoding(
    instance: Instance,
    colors: int | None,
    order: Sequence[int],
    constraints: Sequence[RankConstraint],
    narrowed: Sequence[Sequence[int]] | None = None,
) -> ColoringEncoding:
    """That of the instance's lists, precoloring and sizes. Its matroids play no part."""
    if instance.sizes is None or instance.lists is None:
        return ColoringEncoding(instance.n, colors, instance.lists, order, instance.fixed, narrowed)
    lists = lists_under_sizes(instance.lists, instance.sizes, constraints)
    encoding = SizedEncoding(instance.n, colors, lists, order, None, narrowed)
    encoding.sizes = instance.sizes
    return encoding


class PackingEncoding(Encoding):
    """``count`` disjoint classes, each with ``size`` of ``elements`` or more."""

    def __init__(self, n: int, elements: Sequence[int], count: int, size: int) -> None:
        inside = set(elements)
        super().__init__([range(count if x in inside else 0) for x in range(n)])
        self.elements, self.count, self.size = elements, count, size

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        if self.count > 1:
            yield from self.first_use_in_order(self.elements)
        if self.count * self.size > len(self.elements):
            yield []
        for x in self.elements:
            choices = list(self.variable[x].values())
            yield from self.at_most(choices, 1)
            if self.count * self.size == len(self.elements):
                yield choices
        for constraint in constraints:
            yield from self.constraint_clauses(constraint)
        is_counted = False
        for cover in covers(self.elements, constraints):
            spare = cover.spare(self.size)
            is_counted |= spare == 0 and cover.is_even(len(self.elements))
            for _, X, rank in cover.constraints:
                for literals in self.by_class(X) if rank > spare else ():
                    yield from self.at_least(literals, rank - spare)
        for literals in () if is_counted else self.by_class(self.elements):
            yield from self.at_least(literals, self.size)


class LedClassEncoding(PackingEncoding):
    """One class of this size, which holds the leader of each of its ``followers``."""

    def __init__(
        self, n: int, elements: Sequence[int], size: int, followers: Sequence[tuple[int, int]]
    ) -> None:
        super().__init__(n, elements, 1, size)
        self.followers = followers

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        yield from super().clauses(constraints)
        for follower, leader in self.followers:
            yield [-self.variable[follower][0], self.variable[leader][0]]
