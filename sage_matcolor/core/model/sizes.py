"""What the sizes of the classes force."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..oracles.partition import Partition
from ..oracles.sums import extended
from ..oracles.views import truncation, with_free_elements
from .instance import Instance
from .proofs import CONFLICT, RankConstraint


class Cover(NamedTuple):
    """Limits such that each element is in at least ``depth`` of them."""

    constraints: list[RankConstraint]
    depth: int = 1

    def spare(self, size: int) -> int:
        """By how much a class of this size can fall short of their ranks, in all."""
        return sum(constraint.rank for constraint in self.constraints) - size * self.depth

    def is_even(self, elements: int) -> bool:
        """Whether none of so many elements is in more than ``depth`` of them."""
        return (
            sum(len(constraint.elements) for constraint in self.constraints)
            == elements * self.depth
        )


def partitions(elements: Iterable[int], constraints: Sequence[RankConstraint]) -> Iterator[Cover]:
    """For each matroid: disjoint limits of it, and the other elements one by one."""
    inside = set(elements)
    alone = {x: RankConstraint(CONFLICT, [x], 1) for x in inside}
    for i in sorted(
        {constraint.matroid for constraint in constraints if constraint.matroid >= CONFLICT}
    ):
        parts, left = [], set(inside)
        for _, whole, rank in (constraint for constraint in constraints if constraint.matroid == i):
            X = [x for x in whole if x in inside]
            if rank < len(X) and left.issuperset(X):
                parts.append(RankConstraint(i, X, rank))
                left.difference_update(X)
        yield Cover(parts + [alone[x] for x in sorted(left)])


def _overlapping_covers(
    elements: Iterable[int], constraints: Sequence[RankConstraint]
) -> Iterator[Cover]:
    """The limits of one size and rank, and all limits, where they cover each element several times."""
    inside = set(elements)
    cut = [
        RankConstraint(i, [x for x in X if x in inside], rank) for i, X, rank in constraints if rank
    ]
    alike: dict[tuple[int, int], list[RankConstraint]] = {}
    for constraint in cut:
        alike.setdefault((len(constraint.elements), constraint.rank), []).append(constraint)
    for family in [*alike.values(), *[cut] * (len(alike) > 1)]:
        depths = Counter(x for constraint in family for x in constraint.elements)
        if len(depths) == len(inside) > 0 and (depth := min(depths.values())) > 1:
            yield Cover(family, depth)


def covers(elements: Sequence[int], constraints: Sequence[RankConstraint]) -> Iterator[Cover]:
    """Those that bound the size of a class: the partitions, and then the ones that overlap."""
    yield from partitions(elements, constraints)
    yield from _overlapping_covers(elements, constraints)


def lists_under_sizes(
    lists: Sequence[Sequence[int]], sizes: Sequence[int], constraints: Sequence[RankConstraint]
) -> Sequence[Sequence[int]]:
    """The lists, less what tight sizes rule out. They are empty if the sizes are impossible.

    The j largest classes take at most min(|X|, j · rank) elements of each part X of a partition into
    limits. If they need all of that, then each part with |X| ≤ j · rank goes to them entirely.
    """
    n, order = len(lists), sorted(range(len(sizes)), key=lambda c: -sizes[c])
    #: Each element has one of so many largest colors.
    among = [len(sizes)] * n
    for cover in partitions(range(n), constraints):
        shapes = Counter((len(X), rank) for _, X, rank in cover.constraints)
        needed = n - sum(sizes)
        for j, c in enumerate(order[:-1], 1):
            needed += sizes[c]
            room = sum(count * min(size, j * rank) for (size, rank), count in shapes.items())
            if room < needed:
                return [[]] * n
            for _, X, rank in cover.constraints if room == needed else ():
                for x in X if len(X) <= j * rank else ():
                    among[x] = min(among[x], j)
    place = {c: j for j, c in enumerate(order)}
    return [
        own if j == len(sizes) else [c for c in own if place[c] < j]
        for own, j in zip(lists, among, strict=True)
    ]


def equal_shape(n: int, classes: int) -> tuple[int, int]:
    """The size of the larger of so many equal classes, and how many classes are one smaller."""
    size = -(-n // classes)
    return size, classes * size - n


def padded(instance: Instance, classes: int) -> Instance:
    """An instance whose colorings with so many colors are those of this one with equal classes.

    Each smaller class gets a *stand-in*, a new element. No class has two of those, or is larger than
    the larger size. Where a class has just one matroid, that takes in both rules, so that Edmonds'
    algorithm still decides.
    """
    n = instance.n
    size, count = equal_shape(n, classes)
    plain = instance._replace(
        n=n + count,
        neighbors=instance.neighbors and [*instance.neighbors, *[()] * count],
        lists=instance.lists and [*instance.lists, *[range(instance.palette)] * count],
        by_color=None,
        equal=None,
    )
    if instance.has_one_layer() and (instance.matroids or instance.by_color):
        (layer,) = instance.layers() if instance.by_color else [list(instance.matroids)]
        layer = [truncation(extended(M, range(n), n + count, 1), size) for M in layer]
        if instance.by_color:
            return plain._replace(by_color=[[matroid] for matroid in layer])
        return plain._replace(matroids=layer)
    matroids = [with_free_elements(matroid, count) for matroid in instance.matroids]
    if count > 1:
        matroids.append(Partition([range(n), range(n, n + count)], [n, 1]))
    by_color = [[with_free_elements(M, count) for M in own] for own in instance.by_color or ()]
    return plain._replace(matroids=matroids, by_color=by_color or None, size=size).capped()
