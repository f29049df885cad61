"""The lower bound on a fractional chromatic number: no class weighs more than 1."""

from __future__ import annotations

from ..core.model import proofs
from ..problem.problem import Problem
from .writer import Writer


def refute_heavy_class(writer: Writer, problem: Problem, proof: proofs.Fractional) -> None:
    """Write the one case of the proof."""
    raise NotImplementedError
