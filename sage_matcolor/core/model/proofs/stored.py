"""The stored form of the proofs, and what else is done to a proof of any kind field by field.

A stored proof is a dictionary with its ``"kind"`` and an entry for each of its fields. The names of
the kinds and of the fields are in the files of every release, so they must never change.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from . import arrangements, class_sizes, colorings, cores, objectives, packings
from .chains import RankChain
from .constraint import RankConstraint, is_number_of_matroid
from .objectives import NoHeavierClass, Proof

#: A proof, or a part of one that is stored like a proof.
Storable = Proof | NoHeavierClass
P = TypeVar("P", bound=Storable)

_CLASS_OF_KIND: dict[str, type[Storable]] = {
    "dense": colorings.Dense,
    "clique": colorings.Clique,
    "crowded": colorings.Crowded,
    "refutation": colorings.Refutation,
    "given sizes": colorings.CountFromSizes,
    "unequal": colorings.Unequal,
    "few companions": colorings.TooFewCompanions,
    "few large classes": colorings.NoLargeClasses,
    "no cover": colorings.NoCover,
    "split": colorings.Split,
    "small class": class_sizes.SmallClass,
    "small class by symmetry": class_sizes.SmallClassBySymmetry,
    "weighted": class_sizes.Weighted,
    "parity": class_sizes.Parity,
    "bottleneck": packings.PackingBottleneck,
    "no packing": packings.NoPacking,
    "few disjoint sets": packings.NoDisjointSets,
    "unpackable": packings.Unpackable,
    "open": arrangements.Open,
    "shortage": arrangements.CellShortage,
    "no arrangement": arrangements.NoArrangement,
    "disjoint lines": arrangements.DisjointLines,
    "no solution": objectives.NoSolution,
    "duals": objectives.Duals,
    "no lighter classes": objectives.NoLighterClasses,
    "cores": cores.Cores,
    "no heavier class": objectives.NoHeavierClass,
    "fractional": objectives.Fractional,
}
_KIND_OF_CLASS = {cls: kind for kind, cls in _CLASS_OF_KIND.items()}
#: The fields that are lists of elements, and those that are lists of rank constraints.
_ELEMENT_FIELDS = "elements", "order"
_CONSTRAINT_FIELDS = "constraints", "spanned", "cocircuits"
#: The fields that have another name in stored files.
_STORED_AS = {"constraints": "limits", "representatives": "leaders"}


def to_data(proof: Storable) -> dict[str, Any]:
    """Return the stored form of the proof, which has only JSON's types."""
    data: dict[str, Any] = {"kind": _KIND_OF_CLASS[type(proof)]}
    for field, value in proof._asdict().items():
        data[_STORED_AS.get(field, field)] = _field_to_data(field, value)
    return data


def _field_to_data(field: str, value: Any) -> Any:
    """Return the stored form of the value of a proof's field with this name.

    The fields ``proof`` and ``reasons`` hold one nested proof and a list of them. No field is a
    string, so any other sequence, such as a range, can become a list.
    """
    if field in _CONSTRAINT_FIELDS:
        return [[index, list(elements), rank] for index, elements, rank in value]
    if field == "chains":
        return [[_field_to_data("", entry) for entry in chain] for chain in value]
    if field == "cores":
        return [[weight, list(map(list, penalties))] for weight, penalties in value]
    if field == "proof":
        return to_data(value)
    if field == "reasons":
        return [to_data(reason) for reason in value]
    if isinstance(value, Sequence):
        return list(value)
    return value


def from_data(data: dict[str, Any]) -> Any:
    """Return the proof that has this stored form. Its class is the one that ``data["kind"]`` names.

    A field that the data lacks gets its default, since a file may be older than the field.
    """
    cls = _CLASS_OF_KIND[data["kind"]]
    fields = {}
    for field in cls._fields:
        key = _STORED_AS.get(field, field)
        if key in data:
            fields[field] = _field_from_data(field, data[key])
    return cls(**fields)


def _field_from_data(field: str, stored: Any) -> Any:
    """Return the value of a proof's field with this name, from its stored form."""
    if field in _CONSTRAINT_FIELDS:
        return [RankConstraint(*row) for row in stored]
    if field == "chains":
        return [RankChain(*row) for row in stored]
    if field == "cores":
        return [
            cores.Core(weight, [cores.Penalty(*row) for row in rows]) for weight, rows in stored
        ]
    if field == "proof":
        return from_data(stored)
    if field == "reasons":
        return [from_data(reason) for reason in stored]
    return stored


def renumbered(proof: P, number: Sequence[int]) -> P:
    """Return the proof for an instance in which the element x of this one is called ``number[x]``.

    Lists of elements and of rank constraints are renumbered, and keep their order. The other fields
    hold counts, weights, cells, lines, positions in ``elements``, or *nested* proofs.

    The nested proof of a ``Split`` is about the same elements, and so is renumbered too. Those of
    ``Unpackable`` and ``DisjointLines`` count positions in ``elements``, which stay the same. No
    other proof with a field ``proof`` or ``reasons`` may be passed.
    """
    changes: dict[str, Any] = {}
    for field, value in proof._asdict().items():
        if field in _ELEMENT_FIELDS:
            changes[field] = [number[x] for x in value]
        elif field in _CONSTRAINT_FIELDS:
            changes[field] = [_renumbered_constraint(constraint, number) for constraint in value]
        elif field == "chains":
            changes[field] = [chain.renumbered(number) for chain in value]
    if isinstance(proof, colorings.Split):
        changes["proof"] = renumbered(proof.proof, number)
    return type(proof)(**(proof._asdict() | changes))


def _renumbered_constraint(constraint: RankConstraint, number: Sequence[int]) -> RankConstraint:
    return constraint._replace(elements=[number[x] for x in constraint.elements])


def matroids_named(proof: Storable) -> int:
    """Return how many matroids the instance has at least, going by the numbers that the proof names."""
    constraints: Sequence[RankConstraint] = getattr(proof, "constraints", ())
    indices = [constraint.matroid for constraint in constraints]
    indices += [chain.matroid for chain in getattr(proof, "chains", ())]
    if isinstance(proof, colorings.Dense | colorings.Crowded):
        indices.append(proof.matroid)
    return max((index + 1 for index in indices if is_number_of_matroid(index)), default=0)
