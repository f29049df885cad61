"""Running the checker's rules on a proof, with the ranks of the user's own objects."""

from __future__ import annotations

from collections.abc import Callable
from traceback import walk_tb
from typing import Any

from ..checker.basics import Invalid, require
from ..checker.one_instance.bounds import Refutation
from ..checker.one_instance.instance import Instance
from ..checker.one_instance.solutions import value_of
from ..core.basics.monitor import Monitor
from ..core.model import proofs
from ..problem.problem import Problem
from .bounds import claimed_bound, write_cases
from .instances import UsersRanks, checkers_instance
from .writer import Writer

#: What Python raises where the data of a proof have another shape than its kind has.
_MALFORMED = ValueError, TypeError, LookupError, AttributeError, ArithmeticError


def fault_of(problem: Problem, proof: proofs.Proof, skips_searches: bool = False) -> str | None:
    """Return what the checker finds wrong with the proof, or ``None`` if it holds.

    With ``skips_searches``, the outcome of each search is taken on trust. The rank constraints that it
    began with are still checked, and so is every count.
    """
    try:
        instance = checkers_instance(problem, proof)
        if isinstance(proof, proofs.Fractional):
            _require_equal_sums(instance, proof)
        follow_proof(problem, instance, proof, Monitor(), skips_searches=skips_searches)
    except Invalid as fault:
        return str(fault)
    return None


def _require_equal_sums(instance: Instance, proof: proofs.Fractional) -> None:
    """Reject a fractional coloring unless it is one, and weighs as much as the elements do."""
    value = value_of(instance, [proof.sets, proof.weights, proof.denominator])
    are_weights = (
        len(proof.element_weights) == instance.n and min(proof.element_weights, default=0) >= 0
    )
    require(are_weights and proof.unit > 0, "not every element has a weight from 0 on")
    has_equal_sums = value * proof.unit == sum(proof.element_weights)
    require(has_equal_sums, "the weights of its sets and of the elements have different sums")


def follow_proof(
    problem: Problem,
    instance: Instance,
    proof: proofs.Proof,
    monitor: Monitor,
    keep: Callable[[list[Any]], None] | None = None,
    skips_searches: bool = False,
) -> None:
    """Write the steps of the proof, and raise ``Invalid`` unless they show its bound for the ``instance``.

    Each record that the checker has accepted goes to ``keep``.
    """
    try:
        refutation = Refutation(instance, claimed_bound(proof))
        write_cases(Writer(refutation, monitor, keep, skips_searches), problem, instance, proof)
    except Invalid:
        raise
    except _MALFORMED as error:
        if _is_from_rank_function(error):
            raise
        raise Invalid(f"its data are damaged ({error!r:.100})") from error
    require(refutation.is_complete(), "its steps do not reach its bound")


def _is_from_rank_function(error: BaseException) -> bool:
    """Return whether the error arose while one of the user's matroids was asked. Then it is the user's."""
    asking = Problem.rank.__code__, UsersRanks.prefix_ranks.__code__
    return any(frame.f_code in asking for frame, _ in walk_tb(error.__traceback__))
