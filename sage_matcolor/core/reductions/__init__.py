"""Reductions of combinatorial matroids to partition matroids, for Corollaries 5 and 6 of [AMPZ].

A *reduction* of a matroid M is a partition matroid N on the same elements, all of whose independent
sets are independent in M. So a coloring that is feasible in N is feasible in M, and N can take the
place of M in Theorem 4 of [AMPZ]. The paper cites reductions that at most double the chromatic
number, and does not restate them. For k = χ(M), the ones here give:

=========== ======================= ========================
M           χ(N) is at most         function
=========== ======================= ========================
partition   k                       M is its own reduction
transversal k                       ``reduce_transversal``
graphic     2k - 1                  ``reduce_graphic``
laminar     max(1, 2k - 2)          ``reduce_laminar``
gammoid     max(1, 2k - 2)          ``reduce_gammoid``
paving      ⌈rk / (r - 1)⌉, rank r  ``reduce_paving``
=========== ======================= ========================

Each function gives the short reason. The whole proofs are under "Reductions" in
``doc/algorithms.md``.

REFERENCES:

- [AMPZ] S. Arndt, B. Moseley, K. Pruhs and M. Zlatin, *Efficiently Coloring the Intersection of a
  General Matroid and Combinatorial Matroids*, arXiv:2508.19473, Section 1.1.
- K. Bérczi, T. Schwarcz and Y. Yamaguchi, *List Coloring of Two Matroids through Reduction to
  Partition Matroids*, SIAM Journal on Discrete Mathematics 35 (2021).
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .gammoid import reduce_gammoid
from .laminar import reduce_laminar
from .simple import reduce_graphic, reduce_paving, reduce_transversal

#: A function that returns an optimal coloring of the matroid. That may be slow, so only the
#: reductions that need a coloring call it.
Optimal = Callable[[], list[int]]

#: The reduction for each ``Matroid.kind``. The type of its first argument depends on the kind.
_BY_KIND: dict[str, Callable[[Any, Optimal], Partition]] = {
    "partition": lambda matroid, optimal: matroid,
    "graphic": lambda matroid, optimal: reduce_graphic(matroid),
    "paving": lambda matroid, optimal: reduce_paving(matroid),
    "laminar": lambda matroid, optimal: reduce_laminar(matroid),
    "transversal": lambda matroid, optimal: reduce_transversal(matroid, optimal()),
    "gammoid": lambda matroid, optimal: reduce_gammoid(matroid, optimal()),
}


def is_reducible(matroid: Matroid) -> bool:
    """Return whether a reduction is known for this kind of matroid."""
    return matroid.kind in _BY_KIND


def reduce(matroid: Matroid, optimal: Optimal) -> Partition:
    """Return a reduction of this loopless matroid, which must be of a reducible kind."""
    return _BY_KIND[matroid.kind](matroid, optimal)
