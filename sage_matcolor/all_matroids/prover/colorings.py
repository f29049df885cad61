"""Fixing the coloring that an unknown matroid has by hypothesis, up to the symmetries.

A matroid with k colors has a coloring that is an *even partition*: its classes differ in size by at
most one. Take one even partition from each orbit of the statement's symmetries. Some image of any
counterexample has one of these as a coloring, so there can be one case for each.

A set is the integer that has its elements as bits, and a permutation lists the image of each element.

``unknown.colors_to_encode`` is the k of that hypothesis. It is 0 if there is no whole k, or if sets
that are known to be independent already give such a coloring. An ``Orbit`` lists the images of a
family of sets under the group that some permutations, the *swaps*, generate.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, factorial

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import subsets_of
from .orbits import Orbit
from .refinement import Refinement
from .statement import Unknown
from .tree import FixedColorings

#: The prover and the checker both list all even partitions, which has to stay quick.
_MAX_PARTITIONS = 20_000


def number_of_even_partitions(n: int, colors: int) -> int:
    """Return in how many ways n elements fall into so many unnamed classes of nearly equal size.

    Each arises from as many orders of the elements as there are ways to permute within the classes,
    and to permute the classes of one size.
    """
    size, larger_classes = divmod(n, colors)
    smaller_classes = colors - larger_classes
    within_classes: int = factorial(size) ** smaller_classes * factorial(size + 1) ** larger_classes
    among_classes = factorial(smaller_classes) * factorial(larger_classes)
    return factorial(n) // (within_classes * among_classes)


def colors_if_listable(n: int, unknown: Unknown) -> int | None:
    """Return the number of colors that the unknown has by hypothesis, on n elements.

    The result is ``None`` if there is no coloring to fix, or the even partitions are too many to list.
    """
    colors = unknown.colors_to_encode(n)
    if colors == 0 or number_of_even_partitions(n, colors) > _MAX_PARTITIONS:
        return None
    return colors


def fixed_colorings(work: Refinement, max_cases: int) -> FixedColorings | None:
    """Return a coloring from each orbit, for the first unknown with at most ``max_cases`` orbits.

    Unknowns whose coloring the case has fixed are passed over. ``None`` says that there is no other.

    ``work`` has the case and its statement. ``work.symmetries`` gives involutions that keep that
    statement, with the colorings that are already fixed. They may generate only some of its
    symmetries, which gives more orbits and is still sound. The result has these swaps too, so that
    the checker can list the orbits again.
    """
    n = work.statement.n
    for k, unknown in enumerate(work.statement.unknowns):
        colors = colors_if_listable(n, unknown)
        if colors is None or work.case.has_coloring_of(k):
            continue
        swaps = _fewer_generators(work.symmetries(few=True))
        colorings = _one_from_each_orbit(n, colors, swaps, max_cases, work.monitor)
        if colorings is not None:
            return FixedColorings(k, colorings, swaps)
    return None


def _one_from_each_orbit(
    n: int, colors: int, swaps: list[list[int]], max_orbits: int, monitor: Monitor
) -> list[list[int]] | None:
    """Return even partitions from which the swaps lead to all, or ``None`` if it takes too many.

    A partition is chosen if it is in the orbit of no earlier one. The result is returned only once
    the orbits have been counted to hold all even partitions. That happens at the last partition at
    the latest, so ``None`` means that there are more than ``max_orbits`` orbits.

    A partition is given as its classes, sorted. ``orbit.every()`` yields each image, the partition
    itself included, as a frozenset of classes and with a permutation that is not needed here.
    """
    total = number_of_even_partitions(n, colors)
    reached: set[frozenset[int]] = set()
    chosen: list[list[int]] = []
    for partition in _even_partitions((1 << n) - 1, colors):
        if partition in reached:
            continue
        if len(chosen) >= max_orbits:
            return None
        chosen.append(sorted(partition))
        orbit = Orbit(n, chosen[-1], swaps, monitor)
        reached.update(other for other, _ in orbit.every())
        if len(reached) == total:
            return chosen
    return None


def _even_partitions(elements: int, colors: int) -> Iterator[frozenset[int]]:
    """Yield each even partition of a set once, by choosing the class of its least element first.

    That class has the average size, rounded down or up. The rest then has an average between the
    same two sizes, so all classes have one of them. ``colors`` is the number of classes, and is at
    most that of the elements, so no class is empty: ``colors_to_encode`` gives 0 where classes of
    one element would do. The last class takes all that is left.
    """
    if colors == 0:
        yield frozenset()
        return
    least = elements & -elements
    count = elements.bit_count()
    for size in {count // colors, ceil(count / colors)}:
        # These are all subsets with just size - 1 of the other elements.
        for companions in subsets_of(elements ^ least, size - 1):
            first_class = least | companions
            for other_classes in _even_partitions(elements ^ first_class, colors - 1):
                yield other_classes | {first_class}


def _fewer_generators(swaps: list[list[int]]) -> list[list[int]]:
    """Return some of these involutions that generate the same group.

    ``swaps`` has to be as ``Refinement.symmetries`` gives it: its transpositions are all those
    within each class of interchangeable elements, in lexicographic order. So the first that moves y
    to a smaller element is (x y), with the least x of the class. Those generate the others.

    An involution that moves more than two elements is always kept.
    """
    kept = []
    linked = set()
    for swap in swaps:
        moved = [x for x, y in enumerate(swap) if x != y]
        if len(moved) > 2:
            kept.append(swap)
            continue
        _, larger = moved
        if larger not in linked:
            kept.append(swap)
            linked.add(larger)
    return kept
