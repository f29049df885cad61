"""``partition_matroids``: capacities on sets that may overlap.

The parts of one partition matroid are disjoint. So the sets are dealt into *families* of disjoint
sets, and each family becomes one matroid. To find few families is to color the graph in which two
sets are adjacent if they meet. A family is a list of the positions of its sets.

These names come from other modules:

- ``read_capacities`` returns one capacity for each set, from the user's single number or list. It
  takes the sets as the user gave them, to refuse a list of capacities if they have no order.
- A ``GroundSet`` numbers some labels in the order given. It has the list ``elements`` and the dict
  ``index``, and ``labels`` turns numbers back into labels. Its ``find`` and ``number`` also know
  other spellings of a label, such as (v, u) for the edge (u, v). For what is no element, ``find``
  returns ``None`` and ``number`` raises an error.
- Each function ``as_...`` returns the user's value in the form that it names, or raises an error
  that calls the value by the given name. ``as_integer`` also refuses a negative number.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from ..support.arguments import as_list, as_sets
from ..support.labels import GroundSet, sorted_labels
from .partition import CapacitatedPartitionMatroid, read_capacities

#: Brélaz's order takes quadratic time, so it is tried only for so many sets.
_MAX_SETS_FOR_BRELAZ = 3000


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
    given_sets = as_sets(sets, "sets")
    given_capacities = read_capacities(capacities, sets, len(given_sets), "set")
    ground = _read_ground_set(groundset, given_sets)

    # A set that has no more elements than its capacity forbids nothing.
    binding_sets = []
    binding_capacities = []
    for i, (labels, capacity) in enumerate(zip(given_sets, given_capacities, strict=True)):
        members = {ground.number(e, f"sets[{i}]") for e in labels}
        if len(members) > capacity:
            binding_sets.append(members)
            binding_capacities.append(capacity)
    if not binding_sets:  # one free matroid is returned, so that the ground set is not lost
        return (_partition_matroid(ground, parts=[], capacities=[]),)

    matroids = []
    for family in _disjoint_families(binding_sets, len(ground)):
        parts = [binding_sets[i] for i in family]
        matroids.append(_partition_matroid(ground, parts, [binding_capacities[i] for i in family]))
    return tuple(matroids)


def _read_ground_set(groundset: Iterable[Hashable] | None, sets: list[list[Any]]) -> GroundSet:
    """Return the user's ground set in sorted order. By default it is the union of the sets."""
    try:
        if groundset is None:
            elements = {e for members in sets for e in members}
        else:
            elements = set(as_list(groundset, "groundset"))
        return GroundSet(sorted_labels(elements))
    except TypeError as error:
        raise TypeError(f"the elements must be hashable, such as tuples: {error}") from None


def _partition_matroid(
    ground: GroundSet, parts: list[set[int]], capacities: list[int]
) -> CapacitatedPartitionMatroid:
    """Return the partition matroid on ``ground`` with these parts, which are given in numbers.

    The elements in no part become one more part, whose capacity lets them all in.
    """
    free = set(range(len(ground))).difference(*parts)
    if free:
        parts = [*parts, free]
        capacities = [*capacities, len(free)]
    return CapacitatedPartitionMatroid([ground.labels(part) for part in parts], capacities)


def _disjoint_families(sets: list[set[int]], n: int) -> list[list[int]]:
    """Return few families of disjoint sets that together hold all of these subsets of 0..n-1.

    The result is the better of two greedy colorings, and need not be least. The second is skipped
    if the first is plainly optimal, or if the sets are too many.
    """
    sets_at: list[list[int]] = [[] for _ in range(n)]
    for i, members in enumerate(sets):
        for x in members:
            sets_at[x].append(i)
    families = _deal_in_given_order(sets, n)
    lower_bound = max(map(len, sets_at), default=0)  # the sets at one element need a family each
    if len(families) <= lower_bound or len(sets) > _MAX_SETS_FOR_BRELAZ:
        return families
    return min(families, _deal_in_brelaz_order(sets, sets_at), key=len)


def _deal_in_given_order(sets: list[set[int]], n: int) -> list[list[int]]:
    """Return the families that arise if each set in turn joins the first one that it does not meet."""
    families: list[list[int]] = []
    families_at = [0] * n  # for each element, the families that hold it, as bits
    for i, members in enumerate(sets):
        blocked = 0
        for x in members:
            blocked |= families_at[x]
        family_bit = _join_first_free_family(families, i, blocked)
        for x in members:
            families_at[x] |= family_bit
    return families


def _deal_in_brelaz_order(sets: list[set[int]], sets_at: list[list[int]]) -> list[list[int]]:
    """Return the families that arise if the set that meets the most families is always dealt next.

    ``sets_at[x]`` lists the positions of the sets that hold x.
    """
    families: list[list[int]] = []
    # For each set that is still to be dealt, the families that it meets, as bits.
    blocked = dict.fromkeys(range(len(sets)), 0)
    while blocked:
        i = max(blocked, key=lambda j: blocked[j].bit_count())
        family_bit = _join_first_free_family(families, i, blocked.pop(i))
        for x in sets[i]:
            for j in sets_at[x]:
                if j in blocked:
                    blocked[j] |= family_bit
    return [sorted(family) for family in families]


def _join_first_free_family(families: list[list[int]], i: int, blocked: int) -> int:
    """Put set i into the first family whose bit ``blocked`` lacks, and return that family's bit.

    If all families are blocked, a new one is opened.
    """
    lowest_free_bit = ~blocked & (blocked + 1)
    first_free = lowest_free_bit.bit_length() - 1
    if first_free == len(families):
        families.append([])
    families[first_free].append(i)
    return lowest_free_bit
