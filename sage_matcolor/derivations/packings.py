"""The proofs that some disjoint classes of one size are too many."""

from __future__ import annotations

from collections.abc import Sequence

from ..adapters import adapt
from ..checker.one_instance.facts import Fact
from ..core.model import proofs
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.problem import Problem
from .classes import Classes, ClassesOnPart
from .colorings import coloring_refuted
from .small_classes import small_class


def packing_refuted(classes: Classes, proof: proofs.PackingProof) -> Fact:
    """Return a contradiction, from a proof that a packing has fewer sets than there are classes."""
    if isinstance(proof, proofs.PackingBottleneck):
        bounds = [classes.holds(constraint) for constraint in proof.constraints]
        return _too_few_others(classes, bounds, proof.elements)
    if isinstance(proof, proofs.Unpackable):
        return _as_coloring(classes, proof)
    if isinstance(proof, proofs.NoDisjointSets):
        from .lists import packing_refuted_by_list

        return packing_refuted_by_list(classes, proof)
    if classes.writer.skips_searches:
        return classes.skipped_search(proof.constraints)
    from .searches.packings import packing_refuted_by_search

    return packing_refuted_by_search(classes, proof)


def _too_few_others(classes: Classes, bounds: Sequence[Fact], others: Sequence[int]) -> Fact:
    """Return the contradiction that the classes need more of the ``others`` than there are.

    Each has its size, and the ``bounds`` say how little it holds of all remaining elements.
    """
    writer = classes.writer
    needs_others = writer.add(classes.large(), *bounds)
    return writer.add(writer.all_classes(needs_others), classes.disjoint(others))


def is_by_size(proof: proofs.Unpackable) -> bool:
    """Return whether the inner proof bounds the size of a class, and that alone rules out the sets.

    Each set has to take what it lacks from outside that proof's elements, and too few are there.
    """
    reason = proof.proof
    if not isinstance(reason, proofs.ClassSizeProof):
        return False
    needed_outside = proof.sets * (proof.size - reason.size)
    outside = len(proof.elements) - len(reason.elements)
    return needed_outside > outside


def problem_of_sets(problem: Problem, proof: proofs.Unpackable) -> Problem:
    """Return the problem that the inner proof is about.

    It has only the proof's elements, and calls the k-th of them k. A uniform matroid keeps each class
    to the size of a set. A loaded problem that lacks its matroids does not get that one.
    """
    inner = problem.restricted(proof.elements)
    if problem.adapters is None:
        return inner
    uniform = CapacitatedPartitionMatroid([inner.ground.elements], proof.size)
    return inner._replace(adapters=[*problem.adapters, adapt(uniform)])


def _as_coloring(classes: Classes, proof: proofs.Unpackable) -> Fact:
    """Return a contradiction from a proof about colorings of the elements that are no loops."""
    loops = [classes.holds(constraint) for constraint in proof.constraints if constraint.rank == 0]
    inner = problem_of_sets(classes.problem, proof)
    sets = ClassesOnPart(classes, inner, proof.elements, outside=classes.writer.add(*loops))
    reason = proof.proof
    if isinstance(reason, proofs.ClassSizeProof) and is_by_size(proof):
        others = sorted(set(sets.elements).difference(reason.elements))
        return _too_few_others(sets, [small_class(sets, reason)], others)
    return coloring_refuted(sets, reason)
