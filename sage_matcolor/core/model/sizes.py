"""What follows from the sizes of the classes.

A *rank constraint* is a set of elements and a number, its rank, such that no class holds more of the
set. A *cover* is a family of them that holds each element at least d times, where d is its *depth*.
Count a class of s elements once for each constraint of the cover: then d · s is at most the sum of
the ranks. If the two are nearly equal, the class has to fill nearly every constraint.

Classes are *equal* if their sizes differ by at most one.

A constraint's ``matroid`` names its reason: one matroid, or the conflicts. Its ``color`` is
``None`` unless it binds only one color. ``constraint.on(subset)`` has the same reason and rank on a
subset, for which it holds too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..oracles.base import Matroid
from ..oracles.partition import Partition
from ..oracles.sums import extended
from ..oracles.views import truncation, with_free_elements
from .instance import Instance
from .proofs import RankConstraint


class Cover(NamedTuple):
    """Rank constraints such that each element is in at least ``depth`` of them."""

    constraints: list[RankConstraint]
    depth: int = 1

    def spare(self, size: int) -> int:
        """Return by how much a class of this size can fall short of the ranks, all taken together."""
        total_rank = sum(constraint.rank for constraint in self.constraints)
        return total_rank - size * self.depth

    def is_even(self, elements: int) -> bool:
        """Return whether each of the ``elements``, given by their number, is in just ``depth`` of them."""
        total_size = sum(len(constraint.elements) for constraint in self.constraints)
        return total_size == elements * self.depth


def covers(elements: Sequence[int], constraints: Sequence[RankConstraint]) -> Iterator[Cover]:
    """Yield covers of the elements that are quick to find: first partitions, and then deeper ones."""
    yield from partitions(elements, constraints)
    yield from _overlapping_covers(elements, constraints)


def partitions(elements: Iterable[int], constraints: Sequence[RankConstraint]) -> Iterator[Cover]:
    """Yield a partition of the elements into constraints, for each reason that some constraint has.

    It takes the constraints of that reason greedily, cut down to the elements, and skips those that
    then forbid nothing or meet an earlier part. Each element that is left over is a part by itself,
    of rank 1. Constraints that bind only one color are not used.
    """
    inside = set(elements)
    singleton = {x: RankConstraint.clique([x]) for x in inside}
    by_matroid: dict[int, list[RankConstraint]] = {}
    for constraint in constraints:
        if constraint.color is None:
            by_matroid.setdefault(constraint.matroid, []).append(constraint)
    for i in sorted(by_matroid):
        parts = []
        uncovered = set(inside)
        for constraint in by_matroid[i]:
            part = [x for x in constraint.elements if x in inside]
            if constraint.rank < len(part) and uncovered.issuperset(part):
                parts.append(constraint.on(part))
                uncovered.difference_update(part)
        parts += [singleton[x] for x in sorted(uncovered)]
        yield Cover(parts)


def _overlapping_covers(
    elements: Iterable[int], constraints: Sequence[RankConstraint]
) -> Iterator[Cover]:
    """Yield covers of depth 2 or more, made of the constraints cut down to the elements.

    It tries the constraints of each size and rank, and then all constraints together. All of them
    are taken to bind the class in question: their ``color`` is not looked at. Those of rank 0 are
    left out, which can only lose a cover.

    A family that misses an element is no cover, and those of depth 1 are left to ``partitions``.
    """
    inside = set(elements)
    cut_down = [
        constraint.on([x for x in constraint.elements if x in inside])
        for constraint in constraints
        if constraint.rank > 0
    ]
    by_shape: dict[tuple[int, int], list[RankConstraint]] = {}
    for constraint in cut_down:
        shape = len(constraint.elements), constraint.rank
        by_shape.setdefault(shape, []).append(constraint)
    families = list(by_shape.values())
    if len(families) > 1:
        families.append(cut_down)
    for family in families:
        times_covered = Counter(x for constraint in family for x in constraint.elements)
        if len(times_covered) < len(inside):
            continue
        depth = min(times_covered.values(), default=0)
        if depth > 1:
            yield Cover(family, depth)


def lists_under_sizes(
    lists: Sequence[Sequence[int]], sizes: Sequence[int], constraints: Sequence[RankConstraint]
) -> Sequence[Sequence[int]]:
    """Return the lists without the colors that the ``sizes`` of the classes rule out.

    If the count shows that the sizes are impossible, all lists are empty.

    Take a partition into constraints. The j largest classes take at most min(|X|, j · rank)
    elements of each part X, and the sum of that is their *room*. They need all elements that the
    other classes cannot hold. If that exceeds their room, there is no coloring. If it is all their
    room, each part with |X| ≤ j · rank goes to them entirely.

    ``sizes[c]`` is the most elements that the color c gets. The elements of such a part lose all
    colors but those of the j largest classes.
    """
    n = len(lists)
    largest_first = sorted(range(len(sizes)), key=lambda c: -sizes[c])
    # The element x has to be in one of the among_largest[x] largest classes.
    among_largest = [len(sizes)] * n
    for partition in partitions(range(n), constraints):
        shapes = Counter((len(part.elements), part.rank) for part in partition.constraints)
        in_other_classes = sum(sizes)
        for j in range(1, len(sizes)):
            in_other_classes -= sizes[largest_first[j - 1]]
            needed = n - in_other_classes
            room = sum(count * min(size, j * rank) for (size, rank), count in shapes.items())
            if room < needed:
                return [[]] * n
            if room == needed:
                for x in _in_small_parts(partition, j):
                    among_largest[x] = min(among_largest[x], j)
    position = {c: k for k, c in enumerate(largest_first)}
    shortened = list(lists)
    for x, j in enumerate(among_largest):
        if j < len(sizes):
            shortened[x] = [c for c in lists[x] if position[c] < j]
    return shortened


def _in_small_parts(partition: Cover, classes: int) -> Iterator[int]:
    """Yield the elements of the parts for which so many classes have room."""
    for part in partition.constraints:
        if len(part.elements) <= classes * part.rank:
            yield from part.elements


def equal_shape(n: int, classes: int) -> tuple[int, int]:
    """Return the larger size of so many equal classes of n elements, and how many are one smaller."""
    size = -(-n // classes)  # rounded up
    return size, classes * size - n


def padded(instance: Instance, classes: int) -> Instance:
    """Return an instance whose colorings with so many colors are those of this one with equal classes.

    It has a *stand-in*, a new element after the old ones, for each of the smaller classes. No class
    may hold two stand-ins, or more elements than the larger size. Then every class has just that
    size, and without the stand-ins they are equal.

    ``has_one_layer()`` says that at most one matroid binds each class, and that there are no
    conflicts. ``layers()`` then gives each color's matroid. In all other cases the stand-ins are
    coloops of the old matroids, and the two rules are further matroids: a partition matroid allows
    one stand-in, which is no restriction unless there are two, and ``capped()`` turns ``size`` into
    a uniform matroid. The stand-ins have no conflicts, and may take every color. ``palette`` counts
    the colors of the lists. ``equal`` is dropped since the two rules now enforce it.
    """
    size, stand_ins = equal_shape(instance.n, classes)
    larger = instance._replace(n=instance.n + stand_ins, by_color=None, equal=None)
    if instance.neighbors:
        larger = larger._replace(neighbors=[*instance.neighbors, *[()] * stand_ins])
    if instance.lists:
        all_colors = range(instance.palette)
        larger = larger._replace(lists=[*instance.lists, *[all_colors] * stand_ins])

    # Where each class has just one matroid, that takes in both rules, so that Edmonds' algorithm
    # still decides.
    if instance.has_one_layer() and instance.by_color:  # then no matroid binds all colors
        (layer,) = instance.layers()
        return larger._replace(by_color=[[_with_both_rules(M, stand_ins, size)] for M in layer])
    if instance.has_one_layer() and instance.matroids:
        (matroid,) = instance.matroids
        return larger._replace(matroids=[_with_both_rules(matroid, stand_ins, size)])

    matroids = [with_free_elements(matroid, stand_ins) for matroid in instance.matroids]
    if stand_ins > 1:
        old_and_new = [range(instance.n), range(instance.n, larger.n)]
        matroids.append(Partition(old_and_new, [instance.n, 1]))
    if instance.by_color:
        by_color = [
            [with_free_elements(matroid, stand_ins) for matroid in of_color]
            for of_color in instance.by_color
        ]
        larger = larger._replace(by_color=by_color)
    return larger._replace(matroids=matroids, size=size).capped()


def _with_both_rules(matroid: Matroid, stand_ins: int, size: int) -> Matroid:
    """Return the direct sum of the matroid with so many parallel stand-ins, truncated to ``size``."""
    with_stand_ins = extended(matroid, range(matroid.n), matroid.n + stand_ins, 1)
    return truncation(with_stand_ins, size)
