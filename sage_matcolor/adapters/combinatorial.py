"""Adapters for the matroids that are given by a family of sets or by a digraph.

``base.py`` says what each method returns. In short, ``core(labels)`` is an oracle in which the
element ``labels[x]`` has the number x, and ``description(labels)`` is plain data in those numbers
that determine the matroid. Both sort whatever Sage gives in the order of hashes.

The oracles that are built here are these:

- ``Partition(parts, capacities)``, in which each capacity is 1 by default. With one part it is
  uniform.
- ``Laminar(homes, parent, capacity)``, for a tree of nested sets.
- ``Transversal(sets_of)``, from the sets that hold each element.
- ``Gammoid(n, vertex_count, arcs, roots)``, whose elements are the first n vertices.
- ``self.general_core(labels, free_size)``, which asks for ranks and suits any matroid. A
  ``free_size`` tells it that the matroid is paving, and that no set of that size is dependent.

``numbered_sets(sets, labels)`` writes each set in numbers, without the members that are not among
the labels. ``completed(labels, others)`` appends the other labels in sorted order, and
``numbering`` maps each to its position. ``hidden_parts(elements, rank)`` finds the parallel classes
of a partition matroid from its ranks.
"""

from __future__ import annotations

import gc
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from ..core.oracles.base import Matroid
from ..core.oracles.gammoid import Gammoid
from ..core.oracles.laminar import Laminar
from ..core.oracles.partition import Partition
from ..core.oracles.recognition import hidden_parts
from ..core.oracles.transversal import Transversal
from ..support.sage_env import is_sage_graph
from .base import Adapter, Description, GeneralAdapter, Labels, completed, numbered_sets, numbering


class PartitionAdapter(Adapter):
    """The adapter of our ``CapacitatedPartitionMatroid``."""

    def core(self, labels: Labels) -> Partition:
        """Return the oracle with the same capacities, and each part cut down to ``labels``."""
        parts = numbered_sets(self.matroid._parts, labels)
        return Partition(parts, self.matroid._capacities)

    def description(self, labels: Labels) -> Description:
        core = self.core(labels)
        return ["partition", core.parts, core.capacities]


class HiddenPartitionAdapter(PartitionAdapter):
    """The adapter of Sage's ``PartitionMatroid``, which has no method that tells its parts."""

    def core(self, labels: Labels) -> Partition:
        """Return the oracle, with the parts found from ranks.

        Every capacity is 1 in this class, so the parts are the classes of parallel elements.
        """
        label_of = labels.__getitem__
        rank_of_labels = self.matroid._rank

        def rank(numbers: Iterable[int]) -> int:
            return rank_of_labels(frozenset(map(label_of, numbers)))  # type: ignore[no-any-return]

        return Partition(hidden_parts(range(len(labels)), rank))


class LaminarAdapter(Adapter):
    """The adapter of our ``LaminarMatroid``, which keeps its family of sets as a tree."""

    def core(self, labels: Labels) -> Laminar:
        """Return the oracle with the same tree. An element's *home* is the least set that holds it."""
        matroid = self.matroid
        homes = [matroid._home[matroid._ground.index[e]] for e in labels]
        return Laminar(homes, matroid._parent, matroid._capacity)

    def description(self, labels: Labels) -> Description:
        core = self.core(labels)
        return ["laminar", core.home, core.parent, core.capacity]


class TransversalAdapter(Adapter):
    """The adapter of Sage's ``TransversalMatroid``."""

    fragile = True

    @property
    def pickles_faithfully(self) -> bool:  # type: ignore[override]
        """Return whether the sets still have their default names s0, s1, ...

        Sage's pickle loses edges once a deletion has emptied a set, or if names of sets repeat.
        We take any other names for a sign that one of these may have happened.
        """
        names = self.matroid.set_labels()
        return bool(names == [f"s{i}" for i in range(len(names))])

    def sets(self) -> list[set[Hashable]]:
        """Return the family of sets by which Sage really finds this matroid's ranks.

        Sage finds them in a private digraph, whose vertices are strings for the sets and positions
        in ``groundset_list()`` for the elements. If the matroid was built with ``matching``, as
        any copy or pickle is, that digraph may differ from the matroid's ``sets()``. Its
        ``graph()`` fails if names of sets repeat. So we get the digraph from the garbage collector,
        which knows what each object refers to.

        If the object holds no digraph, its public ``sets()`` are all that there is to go by.
        """
        digraphs = [part for part in gc.get_referents(self.matroid) if is_sage_graph(part)]
        if not digraphs:
            return [set(members) for members in self.matroid.sets()]
        digraph = digraphs[0]
        elements = self.matroid.groundset_list()
        set_vertices = [v for v in digraph if isinstance(v, str)]
        return [{elements[x] for x in digraph.neighbor_iterator(v)} for v in set_vertices]

    def core(self, labels: Labels) -> Matroid:
        """Return the oracle, which takes for each element the numbers of the sets that hold it."""
        family = sorted(numbered_sets(self.sets(), labels))
        sets_of: list[list[int]] = [[] for _ in labels]
        for set_number, members in enumerate(family):
            for x in members:
                sets_of[x].append(set_number)
        return Transversal(sets_of)

    def description(self, labels: Labels) -> Description:
        family = map(set, self.matroid.sets())
        return ["transversal", sorted(numbered_sets(family, labels))]


class RootedDigraph(NamedTuple):
    """A gammoid's digraph, on the vertices 0, 1, ... Paths run from the elements to the roots."""

    vertex_count: int
    arcs: list[tuple[int, int]]
    roots: list[int]


class GammoidAdapter(Adapter):
    """The adapter of Sage's ``Gammoid``."""

    fragile = True

    def digraph(self, labels: Labels) -> RootedDigraph:
        """Return the digraph in numbers: ``labels`` come first, and the other vertices after them."""
        digraph = self.matroid.digraph()
        number = numbering(completed(labels, digraph.vertex_iterator()))
        arcs = {(number[u], number[v]) for u, v, _ in digraph.edge_iterator()}
        # Sage joins each root to an extra vertex, ``_rootv``, and finds ranks by flows into that.
        # Its list ``_roots`` may differ: roots that were given as an iterator are never joined.
        roots = self.matroid._D.neighbors_in(self.matroid._rootv)
        return RootedDigraph(len(number), sorted(arcs), sorted(number[v] for v in roots))

    def core(self, labels: Labels) -> Matroid:
        digraph = self.digraph(labels)
        return Gammoid(len(labels), digraph.vertex_count, digraph.arcs, digraph.roots)

    def description(self, labels: Labels) -> Description:
        digraph = self.digraph(labels)
        return ["gammoid", digraph.vertex_count, digraph.arcs, digraph.roots]


class CircuitClosuresAdapter(Adapter):
    """The adapter of Sage's ``CircuitClosuresMatroid``, which is the class of ``matroids.Uniform``."""

    def _closures_by_rank(self) -> dict[int, list[frozenset[Hashable]]]:
        """Return the closures of the circuits, for each rank that has some.

        Sage also keeps sets of rank k with at most k elements. They forbid nothing, and are left out.
        """
        closures = {}
        for rank, flats in self.matroid.circuit_closures().items():
            dependent = [flat for flat in flats if len(flat) > rank]
            if dependent:
                closures[int(rank)] = dependent
        return closures

    def core(self, labels: Labels) -> Matroid:
        """Return an oracle that makes use of it if the matroid is uniform or paving.

        If the least rank of a circuit is k, then every set of at most k elements is independent.
        So the matroid is uniform if k reaches its rank, and paving if k is one less.

        A matroid without circuits is free, which is uniform too. With k = 0 it has loops, and is
        not treated as paving.
        """
        rank = self.matroid.full_rank()
        free_size = min(self._closures_by_rank(), default=rank)
        if free_size >= rank:
            return Partition([range(len(labels))], [rank])
        if free_size == rank - 1 and free_size >= 1:
            return self.general_core(labels, free_size)
        return self.general_core(labels)

    def description(self, labels: Labels) -> Description:
        closures = [
            [rank, sorted(numbered_sets(flats, labels))]
            for rank, flats in self._closures_by_rank().items()
        ]
        return ["closures", sorted(closures)]


class BasisAdapter(GeneralAdapter):
    """The adapter of Sage's ``BasisMatroid``."""

    def description(self, labels: Labels) -> Description:
        return ["bases", sorted(numbered_sets(self.matroid.bases(), labels))]


class CircuitsAdapter(GeneralAdapter):
    """The adapter of Sage's ``CircuitsMatroid``."""

    def description(self, labels: Labels) -> Description:
        return ["circuits", sorted(numbered_sets(self.matroid.circuits(), labels))]
