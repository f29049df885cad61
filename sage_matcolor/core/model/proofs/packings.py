"""The proofs that a packing has at most ``bound`` disjoint sets, each with ``size`` elements.

A *rank constraint* is a set of elements and a number, such that no set of the packing holds more.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .class_sizes import ClassSizeProof
from .colorings import ColoringProof
from .constraint import RankConstraint


class PackingBottleneck(NamedTuple):
    """The ``elements``, which are those outside the ``constraints``, are enough for only a few sets.

    A set takes at most their ranks from the constraints, and so the rest of its ``size`` from these.
    """

    size: int
    elements: Sequence[int]
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        from_constraints = sum(constraint.rank for constraint in self.constraints)
        return len(self.elements) // (self.size - from_constraints)


class NoPacking(NamedTuple):
    """A SAT solver does not find so many disjoint ``sets`` that keep the ``constraints``."""

    size: int
    sets: int
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return self.sets - 1


class NoDisjointSets(NoPacking):
    """All sets that keep the ``constraints`` were listed, and fewer than ``sets`` are disjoint."""


class Unpackable(NamedTuple):
    """A ``proof`` about colorings rules out so many ``sets``.

    Either it shows that every class is small, or the sets would be a coloring that it refutes. It is
    about the ``elements`` alone, which it numbers 0, 1, 2, ... in their order. The other elements are
    loops, as the ``constraints`` show.
    """

    size: int
    sets: int
    elements: Sequence[int]
    constraints: Sequence[RankConstraint]
    proof: ColoringProof

    @property
    def bound(self) -> int:
        return self.sets - 1


PackingProof = PackingBottleneck | NoPacking | Unpackable


def by_class_size(proof: ClassSizeProof, elements: Sequence[int], size: int) -> Unpackable | None:
    """Return the bound that small classes put on a packing of ``elements``, or ``None`` if none.

    A set holds at most ``proof.size`` of the proof's elements, and so has to take the rest of its
    ``size`` from the others.
    """
    needed_outside = size - proof.size
    if needed_outside <= 0:
        return None
    outside = len(elements) - len(proof.elements)
    most_sets = outside // needed_outside
    return Unpackable(size, most_sets + 1, elements, [], proof)
