"""A bound on a balance, by the list of the classes that are light enough."""

from __future__ import annotations

from ..core.model import proofs
from ..problem.problem import Problem
from .writer import Writer


def refute_light_classes(writer: Writer, problem: Problem, proof: proofs.NoLighterClasses) -> None:
    """Write the one case of the proof."""
    raise NotImplementedError
