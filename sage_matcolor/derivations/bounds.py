"""The cases of a proof of any kind: which they are, and which module refutes each."""

from __future__ import annotations

from math import inf

from ..checker.one_instance.bounds import Bound, ElementWeights, NoSolution
from ..checker.one_instance.instance import Coloring, Instance
from ..core.model import proofs
from ..problem.problem import Problem
from .classes import Classes
from .colorings import coloring_refuted
from .writer import Writer

#: A test that skips searches also skips the one sum over a program with more variables, if that uses no rank.
_MAX_VARIABLES_IN_QUICK_COUNT = 20_000


def claimed_bound(proof: proofs.Proof) -> Bound:
    """Return what the proof claims, in the checker's terms."""
    if isinstance(proof, proofs.Fractional):
        return ElementWeights(proof.element_weights, proof.unit)
    if isinstance(proof, proofs.ArrangementProof) or proof.bound == inf:
        return NoSolution()
    return int(proof.bound)


def write_cases(writer: Writer, problem: Problem, instance: Instance, proof: proofs.Proof) -> None:
    """Write the cases that refute every solution which is better than the proof's bound.

    ``instance`` is the problem as the checker has it.
    """
    if isinstance(proof, proofs.ColoringProof):
        assert isinstance(instance.question, Coloring)
        _rule_out_counts(writer, problem, proof, instance.question.largest_count(instance.n))
    elif isinstance(proof, proofs.PackingProof):
        from .packings import packing_refuted

        writer.begin_case()
        writer.end_case(packing_refuted(Classes(writer, problem), proof))
    elif isinstance(proof, (proofs.CellShortage, proofs.NoArrangement, proofs.DisjointLines)):
        from .arrangements import refute_arrangement

        refute_arrangement(writer, problem, proof)
    elif isinstance(proof, proofs.Duals):
        _refute_by_duals(writer, problem, proof)
    elif isinstance(proof, proofs.Cores):
        from .cores import refute_by_cores

        refute_by_cores(writer, problem, proof)
    elif isinstance(proof, proofs.NoLighterClasses):
        from .light_classes import refute_light_classes

        refute_light_classes(writer, problem, proof)
    else:
        from .fractional import refute_heavy_class

        assert isinstance(proof, proofs.Fractional)
        refute_heavy_class(writer, problem, proof)


def _rule_out_counts(
    writer: Writer, problem: Problem, proof: proofs.ColoringProof, largest: int
) -> None:
    """Write the cases of all numbers of colors below the proof's bound. No coloring has more than ``largest``.

    Most proofs rule out all of them at once. One about the sizes of the classes has an earlier proof
    for the small numbers, and goes on from there.
    """
    stop = int(min(proof.bound, largest + 1))
    if not isinstance(proof, (proofs.Unequal, proofs.TooFewCompanions)):
        if stop > 0:
            writer.begin_case(stop - 1)
            writer.end_case(coloring_refuted(Classes(writer, problem), proof))
        return
    _rule_out_counts(writer, problem, proof.proof, largest)
    counts = range(int(proof.proof.bound), stop)
    if isinstance(proof, proofs.TooFewCompanions):
        from .companions import refute_by_companions

        refute_by_companions(writer, problem, proof, counts)
        return
    from .stand_ins import PaddedClasses

    for count, reason in zip(counts, proof.reasons, strict=False):
        writer.begin_case(count)
        writer.end_case(coloring_refuted(PaddedClasses(Classes(writer, problem)), reason))


def _refute_by_duals(writer: Writer, problem: Problem, proof: proofs.Duals) -> None:
    """Write the one case of a bound on an objective by multipliers."""
    from .duals import duals_refuted
    from .rows import instance_of_program, rows_in_new_case

    assert problem.goal is not None
    variables = problem.goal.most_variables(len(problem.ground))
    is_count = len(proof.tree) == 1 and not proof.constraints and not proof.chains
    if writer.skips_searches and is_count and variables > _MAX_VARIABLES_IN_QUICK_COUNT:
        # It is the first bound of every run, and its check would take many times a short time limit.
        writer.begin_case()
        writer.end_case(writer.taken_on_trust())
        return
    rows = rows_in_new_case(writer, problem, instance_of_program(problem, proof), proof)
    writer.end_case(duals_refuted(rows, proof))
