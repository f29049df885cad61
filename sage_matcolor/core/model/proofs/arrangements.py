"""The proofs that there is no arrangement.

Their ``bound`` is an upper one, as for packings: it is 1 while an arrangement may exist, and 0 once
it is proved that none does. Cells and lines are named by their numbers in the ``Layout``.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .colorings import ColoringProof
from .constraint import RankConstraint
from .packings import PackingProof


class Open(NamedTuple):
    """Nothing speaks against an arrangement so far."""

    bound: int = 1


class CellShortage(NamedTuple):
    """A count shows that the ``cells`` cannot be filled, or that the ``elements`` cannot be used enough.

    The cells of one of the ``lines`` hold no more of the ``elements`` than the rank of those that are
    their candidates. ``bounds/shortage.py`` has the count.
    """

    cells: Sequence[int]
    lines: Sequence[int]
    elements: Sequence[int]
    #: True if the cells cannot be filled, and false if the elements cannot be used often enough.
    of_cells: bool
    #: The most entries that the count allows, which is fewer than are needed.
    room: int = 0
    #: If the lines overlap, each counts with a weight, and a cell needs weights of ``unit`` in all.
    weights: Sequence[int] = ()
    unit: int = 1

    @property
    def bound(self) -> int:
        return 0


class NoArrangement(NamedTuple):
    """A SAT solver finds no entries for the ``cells`` with which the ``lines`` keep the ``constraints``."""

    cells: Sequence[int]
    lines: Sequence[int]
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return 0


class DisjointLines(NamedTuple):
    """The ``lines`` partition the ``cells``, and ``proof`` refutes the classes that they would be.

    That proof is about the ``elements`` alone, which it numbers 0, 1, 2, ... in their order.
    """

    cells: Sequence[int]
    lines: Sequence[int]
    elements: Sequence[int]
    proof: ColoringProof | PackingProof

    @property
    def bound(self) -> int:
        return 0


ArrangementProof = Open | CellShortage | NoArrangement | DisjointLines
