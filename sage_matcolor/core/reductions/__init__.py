"""Reductions to a partition matroid N: what is independent in N is independent in the original.

The proofs are in the manual, under "Algorithms".
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .gammoid import reduce_gammoid
from .laminar import reduce_laminar
from .simple import reduce_graphic, reduce_paving, reduce_transversal

#: Gives an optimal coloring of the matroid, for the reductions that need one.
Optimal = Callable[[], list[int]]

_BY_KIND: dict[str, Callable[[Any, Optimal], Partition]] = {
    "partition": lambda matroid, optimal: matroid,
    "graphic": lambda matroid, optimal: reduce_graphic(matroid),
    "paving": lambda matroid, optimal: reduce_paving(matroid),
    "laminar": lambda matroid, optimal: reduce_laminar(matroid),
    "transversal": lambda matroid, optimal: reduce_transversal(matroid, optimal()),
    "gammoid": lambda matroid, optimal: reduce_gammoid(matroid, optimal()),
}


def is_reducible(matroid: Matroid) -> bool:
    return matroid.kind in _BY_KIND


def reduce(matroid: Matroid, optimal: Optimal) -> Partition:
    return _BY_KIND[matroid.kind](matroid, optimal)
