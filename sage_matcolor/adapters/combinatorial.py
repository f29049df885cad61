"""Adapters for the matroids that are read from a digraph or a family of sets."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from ..core.oracles.base import Matroid
from ..core.oracles.gammoid import Gammoid
from ..core.oracles.laminar import Laminar
from ..core.oracles.partition import Partition
from ..core.oracles.transversal import Transversal
from ..core.recognition import hidden_parts
from .base import Adapter, CopyingAdapter, Labels, completed, numbered_sets, numbering


class PartitionAdapter(Adapter):
    takes_repeats = False

    def core(self, labels: Labels) -> Partition:
        return Partition(numbered_sets(self.matroid._parts, labels), self.matroid._capacities)

    def description(self, labels: Labels) -> Any:
        core = self.core(labels)
        return ["partition", core.parts, core.capacities]


class HiddenPartitionAdapter(PartitionAdapter):
    """Sage's ``PartitionMatroid``, which does not tell its parts and cannot be pickled."""

    def core(self, labels: Labels) -> Partition:
        label, rank = labels.__getitem__, self.matroid._rank
        return Partition(
            hidden_parts(range(len(labels)), lambda xs: rank(frozenset(map(label, xs))))
        )


class LaminarAdapter(Adapter):
    takes_repeats = False

    def core(self, labels: Labels) -> Laminar:
        matroid = self.matroid
        home = [matroid._home[matroid._ground.index[e]] for e in labels]
        return Laminar(home, matroid._parent, matroid._capacity)

    def description(self, labels: Labels) -> Any:
        core = self.core(labels)
        return ["laminar", core.home, core.parent, core.capacity]


class TransversalAdapter(CopyingAdapter):
    takes_repeats = False

    def _sets(self, labels: Labels) -> list[list[int]]:
        return sorted(numbered_sets(map(set, self.matroid.sets()), labels))

    def core(self, labels: Labels) -> Matroid:
        sets_of: list[list[int]] = [[] for _ in labels]
        for s, members in enumerate(self._sets(labels)):
            for x in members:
                sets_of[x].append(s)
        return Transversal(sets_of)

    def description(self, labels: Labels) -> Any:
        return ["transversal", self._sets(labels)]


class GammoidAdapter(CopyingAdapter):
    takes_repeats = False

    def _copy(self) -> Any:
        matroid = self.matroid
        return type(matroid)(matroid.digraph(), matroid._roots, matroid.groundset())

    def _digraph(self, labels: Labels) -> tuple[int, list[tuple[int, int]], list[int]]:
        digraph = self.matroid.digraph()
        number = numbering(completed(labels, digraph.vertex_iterator()))
        arcs = sorted({(number[u], number[v]) for u, v, _ in digraph.edge_iterator()})
        return len(number), arcs, sorted(number[v] for v in self.matroid._roots)

    def core(self, labels: Labels) -> Matroid:
        return Gammoid(len(labels), *self._digraph(labels))

    def description(self, labels: Labels) -> Any:
        return ["gammoid", *self._digraph(labels)]


class CircuitClosuresAdapter(Adapter):
    """The closures show whether the matroid is uniform, as ``matroids.Uniform`` is, or paving."""

    takes_repeats = False

    def _closures(self) -> dict[int, list[frozenset[Hashable]]]:
        given = self.matroid.circuit_closures().items()
        closures = {int(k): [F for F in flats if len(F) > k] for k, flats in given}
        return {k: flats for k, flats in closures.items() if flats}

    def core(self, labels: Labels) -> Matroid:
        rank = self.matroid.full_rank()
        free_size = min(self._closures(), default=rank)
        if free_size >= rank:
            return Partition([range(len(labels))], [rank])
        return self.general(labels, free_size if free_size == rank - 1 >= 1 else None)

    def description(self, labels: Labels) -> Any:
        closures = self._closures().items()
        return ["closures", sorted([k, sorted(numbered_sets(F, labels))] for k, F in closures)]


class BasisAdapter(Adapter):
    def description(self, labels: Labels) -> Any:
        return ["bases", sorted(numbered_sets(self.matroid.bases(), labels))]


class CircuitsAdapter(Adapter):
    def description(self, labels: Labels) -> Any:
        return ["circuits", sorted(numbered_sets(self.matroid.circuits(), labels))]
