"""The proofs by which the possible classes are listed, and no choice of disjoint ones is a solution.

The checker does both searches itself. It is told which facts every used class keeps, and a *base* size.
The *excess* of a class is its size less the base, and the checker bounds the total excess.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..checker.one_instance.facts import Fact
from ..core.model import proofs
from ..core.model.proofs import RankConstraint
from .classes import Classes
from .writer import AT_LEAST


class Kind(NamedTuple):
    """Some classes that share one list."""

    #: The classes, or ``None`` for all.
    classes: Sequence[int] | None
    #: Facts about any of them, on the listed elements and "is used" alone.
    premises: Sequence[Fact]
    #: Whether the checker is to ask the matroids if a set is independent.
    is_independent: bool = False


def too_little_excess(
    classes: Classes, elements: Sequence[int], held: Fact, base: int, kinds: Sequence[Kind]
) -> Fact:
    """Return the contradiction that disjoint possible classes cannot hold enough of the elements.

    ``held`` says that the totals of the elements add up to some number or more. With a negative
    ``base``, the case has to use exactly ``classes.most`` classes.
    """
    writer = classes.writer
    if writer.skips_searches:
        return writer.taken_on_trust()
    if writer.is_contradiction(held):
        return held
    needed_excess = -held.inequality.bound - base * classes.most
    features = classes.features_of(elements)
    given = [classes.few_classes, classes.empty_if_unused(features)]
    given += [classes.disjoint([x]) for x in elements]
    written = [
        [kind.classes, [f.number for f in kind.premises], kind.is_independent] for kind in kinds
    ]
    little = writer.fact(
        "choice", features, base, needed_excess - 1, written, [f.number for f in given]
    )
    count = classes.few_classes if base >= 0 else writer.fact("count", AT_LEAST)
    return writer.sum([(1, little), (1, held), (abs(base), count)])


def _within(
    classes: Classes, constraints: Sequence[RankConstraint], elements: Sequence[int]
) -> list[Fact]:
    """Return the facts of the rank constraints, each cut down to these elements."""
    inside = set(elements)
    return [classes.holds(c.on([x for x in c.elements if x in inside])) for c in constraints]


def coloring_refuted_by_list(
    classes: Classes, proof: proofs.NoCover | proofs.NoLargeClasses
) -> Fact:
    """Return the contradiction that the possible classes do not cover the elements.

    For a ``NoCover`` those are the classes that fill each tight set. For ``NoLargeClasses`` only the
    classes beyond its base size are listed.
    """
    if isinstance(proof, proofs.NoLargeClasses):
        elements = proof.elements
        base = (len(elements) - 1) // proof.colors if proof.base is None else proof.base
        premises = _within(classes, proof.constraints, elements)
    else:
        elements = sorted({x for constraint in proof.constraints for x in constraint.elements})
        base = 0
        tight = [c for c in proof.constraints if len(c.elements) == proof.colors * c.rank]
        premises = [*map(classes.holds, proof.constraints), *map(classes.holds_basis, tight)]
    return too_little_excess(
        classes, elements, classes.covered(elements), base, [Kind(None, premises)]
    )


def packing_refuted_by_list(classes: Classes, proof: proofs.NoDisjointSets) -> Fact:
    """Return the contradiction that too few of the possible sets are disjoint.

    Over a base of one less than their size, each has the excess 1. So the excess counts them.
    """
    elements = classes.elements
    not_larger = RankConstraint(0, elements, proof.size)
    premises = _within(classes, [*proof.constraints, not_larger], elements)
    held = classes.writer.all_classes(classes.large())
    return too_little_excess(classes, elements, held, proof.size - 1, [Kind(None, premises)])
