"""The proofs that a SAT solver has found, found once more with their steps."""

from __future__ import annotations

from ..checker.one_instance.facts import Fact
from ..core.model import proofs
from .classes import Classes


def coloring_refuted_by_search(classes: Classes, proof: proofs.Refutation) -> Fact:
    """Return the contradiction that no coloring keeps the proof's rank constraints."""
    raise NotImplementedError


def large_class_refuted(
    classes: Classes, proof: proofs.SmallClass | proofs.SmallClassBySymmetry, too_large: Fact
) -> Fact:
    """Return the contradiction that any class which is ``too_large`` breaks a rank constraint."""
    raise NotImplementedError


def packing_refuted_by_search(classes: Classes, proof: proofs.NoPacking) -> Fact:
    """Return the contradiction that no packing keeps the proof's rank constraints."""
    raise NotImplementedError


def arrangement_refuted_by_search(classes: Classes, proof: proofs.NoArrangement) -> Fact:
    """Return the contradiction that the proof's cells cannot be filled."""
    raise NotImplementedError
