"""The four proofs of a lower bound, as plain data. ``bound`` is infinite for "no coloring"."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple


class Dense(NamedTuple):
    """A set with this rank in one matroid: no color holds more of it."""

    matroid: int
    elements: Sequence[int]
    rank: int

    @property
    def bound(self) -> int:
        return -(-len(self.elements) // self.rank)


class Clique(NamedTuple):
    """Elements of which no two can share a color."""

    elements: Sequence[int]

    @property
    def bound(self) -> int:
        return len(self.elements)


class Crowded(NamedTuple):
    """A set larger than the sum, over the colors, of the rank of its part that lists the color."""

    matroid: int
    elements: Sequence[int]

    @property
    def bound(self) -> float:
        return inf


class Refutation(NamedTuple):
    """Dependent sets whose clauses rule out this many colors (``None``: any number).

    Each of ``limits`` says that a color holds at most ``rank`` elements of its set; a circuit
    is a set one larger than that. ``order`` breaks the symmetry of the colors.
    """

    colors: int | None
    order: Sequence[int]
    limits: Sequence[Dense]

    @property
    def bound(self) -> float:
        return inf if self.colors is None else self.colors + 1


Proof = Dense | Clique | Crowded | Refutation

#: The names under which proofs are stored.
_KINDS: dict[str, Any] = {"dense": Dense, "clique": Clique, "crowded": Crowded}


def to_data(proof: Proof) -> dict[str, Any]:
    """The stored form, of JSON's types only."""
    if isinstance(proof, Refutation):
        limits = [[limit.matroid, list(limit.elements), limit.rank] for limit in proof.limits]
        order = list(proof.order)
        return {"kind": "refutation", "colors": proof.colors, "order": order, "limits": limits}
    kind = next(name for name, cls in _KINDS.items() if isinstance(proof, cls))
    return {"kind": kind, **proof._asdict(), "elements": list(proof.elements)}


def from_data(data: dict[str, Any]) -> Proof:
    if data["kind"] == "refutation":
        return Refutation(data["colors"], data["order"], [Dense(*row) for row in data["limits"]])
    cls = _KINDS[data["kind"]]
    proof: Proof = cls(*(data[field] for field in cls._fields))
    return proof
