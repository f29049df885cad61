"""The searches for classes of a given size: for one that is too large, and for the sets of a packing.

In the formulas, x(X) is the number of elements of X in any class. A *rank constraint* (X, r) says that
x(X) ≤ r. A *cover* is a family of those that holds each element at least ``depth`` times.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...checker.one_instance.facts import Fact
from ...core.model import proofs
from ...core.model.proofs import RankConstraint
from ...core.model.sizes import covers
from ..classes import Classes
from .alike import refuted_in_order
from .formula import Formula, no_fewer


def large_class_refuted(
    classes: Classes, proof: proofs.SmallClass | proofs.SmallClassBySymmetry, too_large: Fact
) -> Fact:
    """Return the contradiction that any class which is ``too_large`` breaks a rank constraint.

    With symmetries, the search goes on from copies of those facts, and from the checker's clauses on the
    representatives.
    """
    writer = classes.writer
    inside = set(proof.elements)
    constraints = [c.on([x for x in c.elements if x in inside]) for c in proof.constraints]
    bounds = [classes.keeps(constraint) for constraint in constraints]
    features = classes.features_of(proof.elements)
    assumed: list[Fact] = []
    if isinstance(proof, proofs.SmallClassBySymmetry):
        premises = [fact.number for fact in [too_large, *bounds]]
        too_large, *copies = writer.record(
            "symmetric", features, proof.representatives, proof.symmetries, premises
        )
        bounds, assumed = copies[: len(bounds)], copies[len(bounds) :]

    formula = Formula(writer, map(writer.in_any, features))
    shares = _shares(classes, proof.elements, constraints, bounds, too_large, proof.size + 1)
    for fact in [*bounds, *shares, *assumed]:
        formula.add_fact(fact)
    contradiction = formula.refuted()
    if isinstance(proof, proofs.SmallClassBySymmetry):
        return writer.fact("by symmetry", too_large.number, contradiction.number)
    return contradiction


def packing_refuted_by_search(classes: Classes, proof: proofs.NoPacking) -> Fact:
    """Return the contradiction that no packing keeps the proof's rank constraints."""
    writer = classes.writer
    elements = classes.elements
    large = classes.large()
    in_all = writer.all_classes(large)
    by_counting = writer.add(in_all, classes.disjoint(elements))
    if writer.is_contradiction(by_counting):
        return by_counting

    facts = [classes.disjoint([x]) for x in elements]
    if len(classes.classes) * proof.size == len(elements):  # each element is needed
        for x in elements:
            facts.append(writer.add(in_all, classes.disjoint([y for y in elements if y != x])))
    bounds = [classes.keeps(constraint) for constraint in proof.constraints]
    facts += [*bounds, *_shares(classes, elements, proof.constraints, bounds, large, proof.size)]
    return refuted_in_order(writer, facts, classes.features)


def _shares(
    classes: Classes,
    elements: Sequence[int],
    constraints: Sequence[RankConstraint],
    bounds: Sequence[Fact],
    large: Fact,
    size: int,
) -> Iterator[Fact]:
    """Yield facts by which any class has ``size`` of the elements, as ``large`` says, in a form for a solver.

    ``bounds`` has the fact of each constraint. In a cover whose ranks exceed depth · size by some
    *spare*, a class falls short of no rank by more than that. If nothing is spare and the cover is even,
    those shares give the size, and ``large`` itself is left out. A cover's single elements need no fact.
    """
    writer = classes.writer
    bound_of = {
        (frozenset(c.elements), c.rank): fact for c, fact in zip(constraints, bounds, strict=True)
    }
    is_size_implied = False
    for cover in covers(elements, constraints):
        spare = cover.spare(size)
        is_size_implied |= spare == 0 and cover.is_even(len(elements))
        facts = [bound_of.get((frozenset(c.elements), c.rank)) for c in cover.constraints]
        for k, constraint in enumerate(cover.constraints):
            if constraint.rank > spare:
                others = [(1, fact) for j, fact in enumerate(facts) if j != k and fact is not None]
                share = no_fewer(
                    writer.held(classes.features_of(constraint.elements)), constraint.rank - spare
                )
                yield writer.weaken(writer.sum([(cover.depth, large), *others]), share)
    if not is_size_implied:
        yield writer.weaken(large, no_fewer(writer.held(classes.features_of(elements)), size))
