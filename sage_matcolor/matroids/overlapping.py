"""``partition_matroids``: capacities on sets that may overlap."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from ..support.arguments import as_list, as_sets
from ..support.labels import GroundSet, sorted_labels
from .partition import CapacitatedPartitionMatroid, read_capacities


def partition_matroids(
    sets: Any, capacities: Any = 1, groundset: Iterable[Hashable] | None = None
) -> tuple[CapacitatedPartitionMatroid, ...]:
    """
    Return few partition matroids whose common independent sets keep the capacity of every set.

    INPUT:

    - ``sets`` -- collections of elements, which may overlap
    - ``capacities`` -- (default: 1) one nonnegative integer, or one for each set
    - ``groundset`` -- (default: the union of the sets) an element in no set is free

    OUTPUT: a tuple of :class:`CapacitatedPartitionMatroid`, ready for ``color(*...)``

    ALGORITHM: sets that meet go to different matroids. That is a graph coloring, for which the
    order given and Brélaz's order are tried.

    EXAMPLES:

    Color the points of Fano's plane so that no line has just one color::

        sage: lines = ["abd", "bce", "cdf", "deg", "efa", "fgb", "gac"]
        sage: color(partition_matroids(lines, 2))
        Coloring of 7 elements with 3 colors (optimal)
        sage: len(partition_matroids(["ab", "bc", "cd", "da"]))
        2
    """
    given = as_sets(sets, "sets")
    bounds = read_capacities(capacities, sets, len(given), "set")
    named = [e for members in given for e in members]
    try:
        ground = GroundSet(
            sorted_labels(set(named if groundset is None else as_list(groundset, "groundset")))
        )
    except TypeError as error:
        raise TypeError(f"the elements must be hashable, such as tuples: {error}") from None
    numbered = [{ground.number(e, f"sets[{i}]") for e in X} for i, X in enumerate(given)]
    binding = [(X, d) for X, d in zip(numbered, bounds, strict=True) if len(X) > d]
    matroids = []
    for family in _disjoint_families([X for X, _ in binding], len(ground)) or [[]]:
        parts = [binding[i] for i in family]
        free = set(range(len(ground))).difference(*(X for X, _ in parts))
        parts += [(free, len(free))] if free else []
        matroids.append(
            CapacitatedPartitionMatroid([ground.labels(X) for X, _ in parts], [d for _, d in parts])
        )
    return tuple(matroids)


#: Brélaz's order takes quadratic time.
_MOST_FOR_SATURATION = 3000


def _disjoint_families(sets: list[set[int]], n: int) -> list[list[int]]:
    holders: list[list[int]] = [[] for _ in range(n)]
    for i, members in enumerate(sets):
        for x in members:
            holders[x].append(i)

    def dealt(by_saturation: bool) -> list[list[int]]:
        families: list[list[int]] = []
        used = [0] * n  # for each element, the families that hold it, as bits
        barred = dict.fromkeys(range(len(sets)), 0)
        for i in range(len(sets)):
            if by_saturation:
                i = max(barred, key=lambda j: barred[j].bit_count())
            taken = 0
            for x in sets[i]:
                taken |= used[x]
            bit = ~taken & (taken + 1)
            if bit >> len(families):
                families.append([])
            families[bit.bit_length() - 1].append(i)
            del barred[i]
            for x in sets[i]:
                used[x] |= bit
                for j in holders[x] if by_saturation else ():
                    if j in barred:
                        barred[j] |= bit
        return list(map(sorted, families))

    first = dealt(False)
    if len(first) <= max(map(len, holders), default=0) or len(sets) > _MOST_FOR_SATURATION:
        return first
    return min(first, dealt(True), key=len)
