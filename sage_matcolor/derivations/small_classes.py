"""The proofs that no class holds more than so many of some elements.

In the formulas, x(X) is the number of elements of X in any class, and u is 1 if that class is used. A
*rank constraint* (X, r) says that x(X) ≤ r.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality
from ..core.model import proofs
from .classes import Classes

SmallClassProof = proofs.Dense | proofs.Clique | proofs.ClassSizeProof


def small_class(classes: Classes, proof: SmallClassProof) -> Fact:
    """Return x(X) ≤ s · u, for the proof's elements X and the size s that it claims."""
    if isinstance(proof, proofs.Dense):
        return classes.holds(proof)
    if isinstance(proof, proofs.Clique):
        return classes.holds(proofs.RankConstraint.clique(proof.elements))
    writer = classes.writer
    small = Inequality(writer.held(classes.features_of(proof.elements)), proof.size)
    too_large = writer.suppose(small.negation())
    if isinstance(proof, proofs.Weighted):
        contradiction = _by_weights(classes, proof, too_large)
    elif isinstance(proof, proofs.Parity):
        contradiction = _by_parity(classes, proof, too_large)
    elif writer.skips_searches:
        contradiction = classes.skipped_search(proof.constraints)
    else:
        from .searches.packings import large_class_refuted

        contradiction = large_class_refuted(classes, proof, too_large)
    return classes.bound_if_used(writer.refuted(too_large, contradiction), proof.elements)


def _by_weights(classes: Classes, proof: proofs.Weighted, too_large: Fact) -> Fact:
    """Return the contradiction between a class that is too large and the weighted rank constraints.

    An element whose constraints weigh less than ``unit`` keeps a negative coefficient in the sum. The
    range of its variable then stands for its set of rank 1.
    """
    weighted = zip(proof.weights, map(classes.holds, proof.constraints), strict=True)
    return classes.writer.sum([*weighted, (proof.unit, too_large)])


def _by_parity(classes: Classes, proof: proofs.Parity, too_large: Fact) -> Fact:
    """Return the contradiction between a class that is too large and the residues modulo m.

    Let S be the sum of residue times x(X) over the constraints, and R the sum of residue times rank.
    The constraints give S ≤ R. A class that is too large fills them all, by the weights, which gives
    S ≥ R. The coefficients of S are multiples of m, and R is none. So the two inequalities, each
    divided by m and rounded, contradict each other.
    """
    writer = classes.writer
    inside = set(proof.elements)
    constraints = [c.on([x for x in c.elements if x in inside]) for c in proof.constraints]
    facts = [classes.keeps(constraint) for constraint in constraints]
    m = proof.modulus
    residues = [residue % m for residue in proof.residues]
    at_most = writer.sum(zip(residues, facts, strict=True), divisor=m)

    weighted = _weighted_sum(classes, constraints, proof.weights)
    is_filled = Inequality({v: -a for v, a in weighted.terms.items()}, -weighted.bound)
    filled = writer.weaken(writer.sum([(proof.unit, too_large)]), is_filled)
    # m times the weighted sum, less the rest, is S. No rest is negative, as every weight is positive.
    rests = [m * weight - residue for weight, residue in zip(proof.weights, residues, strict=True)]
    at_least = writer.sum([(m, filled), *zip(rests, facts, strict=True)], divisor=m)
    return writer.add(at_most, at_least)


def _weighted_sum(
    classes: Classes, constraints: Sequence[proofs.RankConstraint], weights: Sequence[int]
) -> Inequality:
    """Return the sum of the inequalities x(X) ≤ r, each times its weight."""
    terms: Counter[int] = Counter()
    bound = 0
    for constraint, weight in zip(constraints, weights, strict=True):
        terms.update(classes.writer.held(classes.features_of(constraint.elements), weight))
        bound += weight * constraint.rank
    return Inequality(dict(terms), bound)
