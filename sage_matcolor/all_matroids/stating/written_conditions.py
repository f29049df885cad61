"""The conditions of a statement as the user wrote them, in the form that ``statement.json`` has.

The prover does not use this form, but its own *gates* (gates.py). The checker prints this one, expands it
by its own code, and accepts a proof only if the gates say the same.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...checker.all_matroids.written import TableAsWritten
from ...support.labels import GroundSet
from ..language.conditions import as_condition, written_form
from ..language.unknown import AnyMatroid
from ..language.written import as_entries
from ..prover.conditions import Conditions


class ConditionEntries(NamedTuple):
    """The entries of the file, and the positions of the assumed and of the claimed one, if there are any."""

    entries: Sequence[Sequence[Any]] = ()
    assuming: int | None = None
    claim: int | None = None


def entries_as_written(
    assuming: Any, claim: Any, unknowns: Sequence[AnyMatroid], ground: GroundSet
) -> ConditionEntries:
    """Return the entries for the arguments ``assuming`` and ``claim``, each of which may be ``None``.

    ``read_conditions`` has accepted them, so they speak only of these ``unknowns``, each of which was
    passed once. ``ground`` numbers the elements.
    """
    arguments = {"assuming": assuming, "claim": claim}
    roots = {
        name: written_form(as_condition(value, name))
        for name, value in arguments.items()
        if value is not None
    }
    number_by_identity = {id(M): k for k, M in enumerate(unknowns)}
    entries, positions = as_entries(
        list(roots.values()),
        matroid_number=lambda M: number_by_identity[id(M)],
        element_number=lambda element: ground.number(element, "a condition"),
    )
    return ConditionEntries(entries, **dict(zip(roots, positions, strict=True)))


def entries_of_gates(conditions: Conditions) -> ConditionEntries:
    """Return entries that say just what these gates say. The verdicts of earlier releases have only gates."""
    table = TableAsWritten(conditions.data()["gates"])
    assuming = table.position(conditions.assuming) if conditions.assuming else None
    claim = table.position(conditions.claim) if conditions.claim else None
    return ConditionEntries(table.entries, assuming, claim)
