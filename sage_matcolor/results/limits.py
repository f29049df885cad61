"""A matroid by the limits on its independent sets: a form that a reader can build it again from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..adapters import Adapter
from ..core.basics.bitsets import bitset, members
from ..core.basics.subsets import small_circuits
from ..core.oracles.partition import Partition
from ..support.labels import GroundSet


class Limits(NamedTuple):
    """A set is independent if it has at most ``rank`` elements, and at most k of each flat of rank k."""

    rank: int
    #: Pairs of a rank and the elements. They are cyclic flats: the closures of the circuits.
    flats: Sequence[tuple[int, Sequence[int]]]
    #: If it is not ``None``, that holds only for the sets with at most so many elements.
    up_to: int | None = None


def limits_of(adapter: Adapter, ground: GroundSet, largest: int | None = None) -> Limits:
    """With ``largest``, larger sets do not matter, and their circuits are not searched for."""
    n, core = len(ground), adapter.core(ground.elements)

    def rank(subset: int) -> int:
        return adapter.quick_rank(ground.labels(members(subset)))

    full = rank((1 << n) - 1)
    if isinstance(core, Partition):
        pairs = zip(core.capacities, core.parts, strict=True)
        return Limits(full, [(k, part) for k, part in pairs if k < len(part) < n])
    up_to = largest if largest is not None and largest < full else None
    flats: list[tuple[int, int]] = []
    for C in small_circuits(n, up_to or full, lambda S: rank(S) == S.bit_count()):
        k = C.bit_count() - 1
        if not any(own == k and C & flat == C for own, flat in flats):
            flats.append((k, bitset(x for x in range(n) if rank(C | 1 << x) == k)))
    return Limits(full, sorted((k, members(flat)) for k, flat in flats), up_to)
