"""Keeping an unknown matroid inside its classes, such as that of the graphic matroids.

Each class has all minors of its members. So if the solver proposes a matroid outside a class, that has
a *least* minor outside it, whose own proper minors are all inside. No counterexample has this minor, and
it is forbidden like any excluded minor (see ``minors.py``). The prover needs no list of the excluded
minors of a class, which for the fields from GF(5) on nobody has.

A set is the integer that has its elements as bits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation, subsets_of_size
from .minors import Position, isomorphism, positions_to_forbid, rank_of
from .question import SetTest
from .representations import representation
from .statement import ExcludedMinor, UnknownPart
from .tree import OutsideMinor


def minors_outside_classes(
    statement: UnknownPart,
    tests: Sequence[SetTest],
    earlier: Sequence[OutsideMinor],
    symmetries: Callable[[], Sequence[Permutation]],
    monitor: Monitor,
) -> Iterator[OutsideMinor]:
    """Yield a lemma against each of these matroids that is outside one of its unknown's classes.

    ``tests`` has the test of independence of a matroid for each unknown. ``symmetries`` gives some of
    the statement's. A minor that is isomorphic to that of an ``earlier`` lemma is numbered as it is
    there, so that the checker has few minors to examine.
    """
    n = statement.n
    for k, (unknown, is_independent) in enumerate(zip(statement.unknowns, tests, strict=True)):
        if not unknown.classes:
            continue
        bases = list(filter(is_independent, subsets_of_size(n, rank_of(n, is_independent))))
        for name in unknown.classes:
            if representation(name, n, bases, monitor) is None:
                minor, copy = _as_earlier(*least_minor_outside(name, n, bases, monitor), earlier)
                positions = positions_to_forbid(n, minor, is_independent, symmetries, monitor, copy)
                as_lists = [[contracted, *elements] for contracted, elements in positions]
                yield OutsideMinor(k, minor.n, list(minor.bases), as_lists)
                break


def least_minor_outside(
    name: str, n: int, bases: Sequence[int], monitor: Monitor
) -> tuple[ExcludedMinor, Position]:
    """Return a least minor outside the class of a matroid that is outside it, and where that minor lies.

    Each element in turn is deleted or contracted, if the rest is still outside. One pass is enough: if
    both give a matroid of the class, they also do so in each minor that keeps the element.
    """
    elements = list(range(n))
    contracted = 0
    for x in reversed(range(n)):  # so the elements up to x still have their numbers in ``bases``
        deletion = [_without(x, B) for B in bases if not B >> x & 1]
        contraction = [_without(x, B) for B in bases if B >> x & 1]
        size = len(elements) - 1
        # A coloop has no bases in its deletion here, and is contracted. A loop is deleted.
        if deletion and representation(name, size, deletion, monitor) is None:
            bases = deletion
            elements.remove(x)
        elif contraction and representation(name, size, contraction, monitor) is None:
            bases = contraction
            elements.remove(x)
            contracted |= 1 << x
    return ExcludedMinor(len(elements), sorted(bases)), Position(contracted, elements)


def _without(x: int, subset: int) -> int:
    """Return the set without x, and with the number of each later element lowered by one."""
    return sum(1 << (y if y < x else y - 1) for y in members(subset) if y != x)


def _as_earlier(
    minor: ExcludedMinor, copy: Position, earlier: Sequence[OutsideMinor]
) -> tuple[ExcludedMinor, Position]:
    """Return an isomorphic minor of an earlier lemma with its position at this copy, or else these two."""
    for size, bases in dict.fromkeys((lemma.size, tuple(lemma.bases)) for lemma in earlier):
        if size == minor.n and len(bases) == len(minor.bases):
            permutation = isomorphism(size, bases, tuple(minor.bases))
            if permutation is not None:
                return ExcludedMinor(size, bases), copy.relabelled(permutation)
    return minor, copy
