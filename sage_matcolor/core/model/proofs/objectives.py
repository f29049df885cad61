"""The proofs that an objective is at least ``bound``, and that of a fractional chromatic number.

In the core every objective is minimized. The *load* of a class is the sum of its elements' weights.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from .arrangements import ArrangementProof
from .chains import RankChain
from .class_sizes import ClassSizeProof
from .colorings import Clique, ColoringProof, Dense
from .constraint import RankConstraint, classes_needed
from .cores import Cores
from .packings import PackingProof

#: A node of the tree of ``Duals``: a variable to branch on, or pairs of a row and its multiplier.
CaseNode = int | Sequence[Sequence[int]]


class NoBound(NamedTuple):
    """Nothing is proved of an objective so far."""

    bound: float = -inf


class NoSolution(NamedTuple):
    """``proof`` shows that there is no solution at all, whatever the objective."""

    proof: ColoringProof | PackingProof | ArrangementProof

    @property
    def bound(self) -> float:
        return inf


class Duals(NamedTuple):
    """In each of some cases, a sum of multiples of the rows of the integer program gives ``bound``.

    ``tree`` has the cases in preorder. A number is a variable, which is 1 in the next subtree and 0
    in the one after. A leaf is a list of pairs of a row and its multiplier. The rows are those of
    ``Program``, and then each of the ``constraints`` for the class that ``scopes`` gives for it.
    """

    bound: int
    #: The elements, in the order in which the program has them.
    elements: Sequence[int]
    #: In a packing, the size of the sets.
    size: int | None
    #: Whether the program merges all classes into one.
    is_merged: bool
    constraints: Sequence[RankConstraint]
    scopes: Sequence[int]
    tree: Sequence[CaseNode]
    #: Whether the program has only the colors that ``needed_colors`` keeps.
    is_on_needed_colors: bool = False
    #: Each gives one more row, after those of the ``constraints``: the sum of its terms.
    chains: Sequence[RankChain] = ()


class NoLighterClasses(NamedTuple):
    """The classes whose loads are below ``bound`` were listed, and they make no solution."""

    bound: int
    elements: Sequence[int]
    #: In a packing, the size of the sets.
    size: int | None


class NoHeavierClass(NamedTuple):
    """A search finds no heavier class than is claimed. It serves only within ``Fractional``.

    The ``constraints`` have rank 1. Each has one of the ``prices``, a multiplier with which the
    search bounds the weight that a partial class can still gain.
    """

    constraints: Sequence[RankConstraint]
    prices: Sequence[int]


class Fractional(NamedTuple):
    """Weights on the classes in ``sets`` cover each element, and weights on the elements have the same sum.

    ``proof`` shows that the elements of no class weigh more than 1. So no weights on classes that
    cover each element have a smaller sum, and this sum is the fractional chromatic number.
    """

    sets: Sequence[Sequence[int]]
    #: The weights of the sets are these, divided by ``denominator``.
    weights: Sequence[int]
    denominator: int
    #: The weights of the elements are these, divided by ``unit``.
    element_weights: Sequence[int]
    unit: int
    proof: Dense | Clique | ClassSizeProof | NoHeavierClass | Duals

    @property
    def bound(self) -> int:
        return classes_needed(sum(self.element_weights), self.unit)


ObjectiveProof = NoBound | NoSolution | Duals | NoLighterClasses | Cores

#: Any proof that a stage may hand in. Each has a ``bound``.
Proof = ColoringProof | PackingProof | ArrangementProof | ObjectiveProof | Fractional


def about_colorings(proof: Proof) -> ColoringProof:
    """Return the proof itself, which has to be from a run that asks for a coloring."""
    assert isinstance(proof, ColoringProof)
    return proof
