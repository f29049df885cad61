"""Free matroids that stand in for the unknown ones while the other arguments are read.

The readers of ``color``, ``pack`` and ``arrange`` take only real matroids. A free matroid gives
them the unknown's ground set, to compare with the others and to number, and forbids no set.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from ...matroids.partition import CapacitatedPartitionMatroid
from ..language.unknown import MAX_STATEMENT_ELEMENTS, AnyMatroid


def free_matroid(elements: Iterable[Hashable]) -> CapacitatedPartitionMatroid:
    """Return the matroid on the elements of a statement in which every set is independent."""
    return CapacitatedPartitionMatroid([elements], MAX_STATEMENT_ELEMENTS)


def with_stand_ins(matroids: Iterable[object]) -> list[object]:
    """Return the matroids, with a free matroid in the place of each ``AnyMatroid``."""
    return [free_matroid(M.groundset()) if isinstance(M, AnyMatroid) else M for M in matroids]


def unknowns_among(matroids: Iterable[object]) -> list[AnyMatroid]:
    """Return each ``AnyMatroid`` among the matroids, in their order."""
    return [M for M in matroids if isinstance(M, AnyMatroid)]
