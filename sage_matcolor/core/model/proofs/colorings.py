"""The proofs that a coloring needs at least ``bound`` colors. An infinite bound says that there is none.

A *rank constraint* is a set of which no class holds more than a given number of elements. With q
colors, a set is *tight* if it has q times as many elements as its rank. Each class then holds a
basis of it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from .class_sizes import ClassSizeProof
from .constraint import RankConstraint


def _bound_beyond(colors: int | None) -> float:
    """Return the bound of a proof that rules out so many colors, or any number if that is ``None``."""
    return inf if colors is None else colors + 1


class Dense(RankConstraint):
    """One rank constraint as a proof: its elements alone need ``bound`` colors."""


class Clique(NamedTuple):
    """No two of the ``elements`` can share a color."""

    elements: Sequence[int]

    @property
    def bound(self) -> int:
        return len(self.elements)


class Crowded(NamedTuple):
    """The colors have no room for the ``elements``.

    The *room* of a color is the rank, in the ``matroid``, of those elements that may take the color.
    The rooms of all colors add up to less than the number of the elements. If ``colors`` is given,
    that is claimed only of so many colors, those with the most room.
    """

    matroid: int
    elements: Sequence[int]
    colors: int | None = None

    @property
    def bound(self) -> float:
        return _bound_beyond(self.colors)


class Refutation(NamedTuple):
    """A SAT solver finds no coloring with so many ``colors`` that keeps the ``constraints``.

    If ``colors`` is ``None``, it finds none from the lists at all. A circuit appears among the
    constraints as a set with one element more than its rank.
    """

    colors: int | None
    #: Colors that are alike were assumed to appear one after the other along this order of elements.
    order: Sequence[int]
    constraints: Sequence[RankConstraint]
    #: Tight sets, at most one for each matroid. Every class holds a basis of each.
    spanned: Sequence[RankConstraint] = ()
    #: Sets that every class has to meet. Each is a part of the spanned set of its matroid. Its
    #: ``rank`` is that of the *rest* of the spanned set, which is too small to hold a basis.
    cocircuits: Sequence[RankConstraint] = ()

    @property
    def bound(self) -> float:
        return _bound_beyond(self.colors)

    def hyperplanes(self) -> list[RankConstraint]:
        """Return, for each cocircuit, the rest of its spanned set, with the rank that is claimed for it."""
        spanned_in = {constraint.matroid: set(constraint.elements) for constraint in self.spanned}
        hyperplanes = []
        for cocircuit in self.cocircuits:
            rest = spanned_in[cocircuit.matroid].difference(cocircuit.elements)
            hyperplanes.append(cocircuit.on(sorted(rest)))
        return hyperplanes


class CountFromSizes(NamedTuple):
    """The sizes that are asked for say that there are ``bound`` classes."""

    bound: int


class Unequal(NamedTuple):
    """There are no equal classes, if they are fewer than ``bound``.

    ``proof`` rules out the numbers below its own bound, and each of the ``reasons`` rules out the
    next number. A reason is about a plain coloring, in which a new element fills up each of the
    smaller classes. Those *stand-ins* are numbered after the instance's elements.
    """

    proof: ColoringProof
    reasons: Sequence[ColoringProof]

    @property
    def bound(self) -> int:
        return int(self.proof.bound + len(self.reasons))


class TooFewCompanions(NamedTuple):
    """``proof`` rules out few classes, and the ``groups`` rule out each further number below ``bound``.

    ``model/companions.py`` has the count. Each group has one of the ``reasons``, which bounds the
    size of a class among its companions. The ``constraints`` show that it has no other companions.
    """

    bound: int
    proof: ColoringProof
    groups: Sequence[Sequence[int]]
    constraints: Sequence[RankConstraint]
    reasons: Sequence[ClassSizeProof]


class NoLargeClasses(NamedTuple):
    """So many ``colors`` would need more large classes among the ``elements`` than can be disjoint.

    The large classes that keep the ``constraints`` were listed. They are those with more than ``base``
    elements. No choice of at most ``colors`` of them has room for all that so many classes of the base
    size would leave over. The default base is the largest size that leaves an element over.
    """

    colors: int
    elements: Sequence[int]
    constraints: Sequence[RankConstraint]
    base: int | None = None

    @property
    def bound(self) -> int:
        return self.colors + 1


class NoCover(NamedTuple):
    """No choice of so many ``colors`` among the possible classes is a partition of the ground set.

    A possible class keeps the ``constraints``, and holds the full rank of each that is tight.
    """

    colors: int
    constraints: Sequence[RankConstraint]

    @property
    def bound(self) -> int:
        return self.colors + 1


class Split(NamedTuple):
    """``proof`` rules out so many ``colors``, once each matroid is split at its tight sets.

    The ``constraints`` of one matroid are disjoint. The union of its first k is tight, and its rank
    is the sum of theirs. Every class holds a basis of each such union, so the matroid may be replaced
    by the direct sum of the minors between them. If ``colors`` is ``None``, all the colors on the
    lists are meant.
    """

    colors: int | None
    constraints: Sequence[RankConstraint]
    proof: ColoringProof

    @property
    def bound(self) -> float:
        return _bound_beyond(self.colors)


ColoringProof = (
    Dense
    | Clique
    | Crowded
    | Refutation
    | CountFromSizes
    | Unequal
    | TooFewCompanions
    | NoLargeClasses
    | NoCover
    | Split
    | ClassSizeProof
)


def class_bound(proof: object) -> int | None:
    """Return the most of the proof's elements that one class holds, or ``None`` if it does not say."""
    if isinstance(proof, Clique):
        return 1
    if isinstance(proof, Dense):
        return proof.rank
    if isinstance(proof, ClassSizeProof):
        return proof.size
    return None
