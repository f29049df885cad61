"""A matroid by its rank and some cyclic flats: a short form that a reader can build it again from.

A set is dependent just if it holds a circuit C. Either C has more elements than the matroid's rank,
or it has more elements in the closure of C than the rank of that flat. So the rank, and the closures
of the circuits that do not span, tell which sets are independent.

Elements are numbers here. During the search, a set is the bits of an integer.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...adapters import Adapter
from ...core.basics.bitsets import bitset, members
from ...core.basics.subsets import small_circuits
from ...core.oracles.partition import Partition
from ...support.labels import GroundSet


class RankedFlat(NamedTuple):
    """A set of elements, of which an independent set holds at most ``rank``."""

    rank: int
    elements: Sequence[int]


class FlatPresentation(NamedTuple):
    """A set is independent if it has at most ``rank`` elements, and at most k of each flat of rank k."""

    rank: int
    flats: Sequence[RankedFlat]
    #: If this is not ``None``, the rule holds only for the sets with at most so many elements.
    up_to: int | None = None


def flat_presentation(
    adapter: Adapter, ground: GroundSet, largest: int | None = None
) -> FlatPresentation:
    """Return the rank of a small matroid, and the flats that tell its independent sets.

    With ``largest``, sets of more elements do not matter, and their circuits are not searched for.
    For a partition matroid the parts serve as the flats, and nothing has to be searched.

    ``adapter.core`` is the matroid's oracle, which is a ``Partition`` if it is known as a partition
    matroid. Circuits of more elements than the rank need no flat, since the rank forbids them. So a
    ``largest`` of at least the rank loses nothing, and ``up_to`` is set only for a smaller one.
    ``quick_rank`` is the matroid's rank function on labels.
    """
    n = len(ground)
    core = adapter.core(ground.elements)

    def rank(subset: int) -> int:
        return adapter.quick_rank(ground.labels(members(subset)))

    full_rank = rank(bitset(range(n)))
    if isinstance(core, Partition):
        # A part forbids nothing if it fits whole, and nothing new if it is the whole ground set.
        parts = zip(core.capacities, core.parts, strict=True)
        flats = [RankedFlat(capacity, part) for capacity, part in parts if capacity < len(part) < n]
        return FlatPresentation(full_rank, flats)
    up_to = None
    if largest is not None and largest < full_rank:
        up_to = largest
    return FlatPresentation(full_rank, _circuit_closures(n, rank, up_to or full_rank), up_to)


def _circuit_closures(n: int, rank: Callable[[int], int], max_size: int) -> list[RankedFlat]:
    """Return the closures of the circuits of at most ``max_size`` elements, sorted and each once.

    ``small_circuits`` lists those circuits. The closure of one has each element that does not raise
    its rank.

    A set that is passed to ``rank`` is a bit set, and the elements of a result are an increasing
    list. A circuit has the rank of its size less 1.
    """

    def is_independent(subset: int) -> bool:
        return rank(subset) == subset.bit_count()

    closures_by_rank: dict[int, list[int]] = {}
    for circuit in small_circuits(n, max_size, is_independent):
        circuit_rank = circuit.bit_count() - 1
        closures = closures_by_rank.setdefault(circuit_rank, [])
        # A flat that holds the circuit and has the same rank is its closure.
        if not any(circuit & flat == circuit for flat in closures):
            closures.append(bitset(x for x in range(n) if rank(circuit | 1 << x) == circuit_rank))
    return sorted(
        RankedFlat(flat_rank, members(flat))
        for flat_rank, closures in closures_by_rank.items()
        for flat in closures
    )
