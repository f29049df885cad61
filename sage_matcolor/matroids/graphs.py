"""The cycle matroid and the bicircular matroid of a graph, built in linear time."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from ..support.labels import counted, sorted_labels
from ..support.sage_env import graph_class, sage_module
from .base import PresentedMatroid
from .edges import read_edges


class _GraphMatroid(PresentedMatroid):
    """``_ends`` maps an element to the numbers of its ends in ``_vertices``."""

    _noun: str

    def __init__(self, G: Any) -> None:
        self._fill(*read_edges(G))

    def _fill(
        self,
        edges: Iterable[tuple[Hashable, Hashable, Hashable]],
        vertices: Iterable[Hashable],
        positions: Mapping[Any, Any] | None,
        directed: bool,
        labels: Mapping[Hashable, Any],
    ) -> None:
        self._vertices = sorted_labels(vertices)
        number = {v: k for k, v in enumerate(self._vertices)}
        self._ends = {e: (number[u], number[v]) for u, v, e in edges}
        self._groundset = frozenset(self._ends)
        self._positions, self._directed, self._labels = positions, directed, labels

    @classmethod
    def _of(cls, *parts: Any) -> Any:
        matroid = cls.__new__(cls)
        matroid._fill(*parts)
        return matroid

    def _pairs(self, X: Iterable[Hashable]) -> Iterator[tuple[int, int]]:
        return map(self._ends.__getitem__, X)

    def groundset_to_edges(self, X: Iterable[Hashable]) -> list[tuple[Any, Any, Any]]:
        """
        Return the triples ``(u, v, element)`` of these elements.

        EXAMPLES::

            sage: CycleMatroid([("a", "b", 7), ("b", "c", 8)]).groundset_to_edges([8])
            [('b', 'c', 8)]
        """
        elements, vertex = list(X), self._vertices
        for e in (e for e in elements if e not in self._ends):
            raise ValueError(f"{e!r} is not in the ground set")
        return [
            (vertex[u], vertex[v], e)
            for e, (u, v) in zip(elements, self._pairs(elements), strict=True)
        ]

    def edge(self, element: Hashable) -> tuple[Any, Any, Any]:
        """
        Return the edge ``(u, v, label)`` of the given graph that ``element`` stands for.

        The ends come as they were written, so an arc goes from ``u`` to ``v``. The label is the
        graph's own, or ``None``.

        EXAMPLES::

            sage: M = CycleMatroid([(0, 1, "red"), (0, 1, "blue"), (1, 2, "red")])
            sage: sorted(M.groundset()), M.edge(1)
            ([0, 1, 2], (0, 1, 'blue'))
            sage: CycleMatroid([(2, 1), (1, 0)]).edge((1, 2))
            (2, 1, None)
        """
        ((u, v, _),) = self.groundset_to_edges([element])
        return u, v, self._labels.get(element)

    def graph(self) -> Any:
        """
        Return a new Sage graph or digraph, with the elements as its edge labels.

        EXAMPLES::

            sage: CycleMatroid(graphs.PetersenGraph()).graph().size()
            15
        """
        make = (
            sage_module("sage.graphs.digraph", "graphs").DiGraph
            if self._directed
            else graph_class()
        )
        data = [self._vertices, self.groundset_to_edges(self._ends)]
        positions = self._positions and dict(self._positions)
        return make(data, format="vertices_and_edges", loops=True, multiedges=True, pos=positions)

    def plot(self, **options: Any) -> Any:
        """
        Return a picture of the graph. The ``options`` are those of Sage's graph plots.

        EXAMPLES::

            sage: BicircularMatroid(graphs.PetersenGraph()).plot()
            Graphics object consisting of ... graphics primitives
        """
        sage_module("sage.plot.graphics", "plot")
        return self.graph().plot(**options)

    def show(self, **options: Any) -> None:
        """
        Show the picture of :meth:`plot`.

        EXAMPLES::

            sage: CycleMatroid(graphs.CycleGraph(3)).show()  # random
        """
        self.plot(**options).show()

    def _without(self, gone: Any, vertex: Any) -> Any:
        kept = self.groundset_to_edges(e for e in self._ends if e not in gone)
        edges, vertices = (
            [(vertex(u), vertex(v), e) for u, v, e in kept],
            set(map(vertex, self._vertices)),
        )
        positions = self._positions and {v: self._positions[v] for v in vertices}
        return self._of(edges, vertices, positions, self._directed, self._labels)

    def _presentation(self) -> Hashable:
        return frozenset((frozenset((u, v)), e) for u, v, e in self.groundset_to_edges(self._ends))

    def _repr_(self) -> str:
        return (
            f"{self._noun} matroid of rank {self.full_rank()} on {counted(self.size(), 'element')}"
        )

    def _data(self) -> dict[str, Any]:
        return {
            "edges": self.groundset_to_edges(self._ends),
            "vertices": self._vertices,
            "positions": self._positions,
            "directed": self._directed,
            "labels": {e: label for e, label in self._labels.items() if e in self._ends},
            "name": self._name(),
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Any:
        parts = (data[key] for key in ("edges", "vertices", "positions", "directed"))
        return cls._of(*parts, data.get("labels", {}))._named(data["name"])


class CycleMatroid(_GraphMatroid):
    """
    The matroid of a graph's forests, like ``Matroid(G)``, but built in linear time.

    INPUT:

    - ``G`` -- a Sage or NetworkX graph or digraph, or a collection of edges ``(u, v)`` or
      ``(u, v, label)``

    The elements are the edge labels if these are distinct; else the pairs of ends if those are;
    else 0, 1, ... In each case :meth:`edge` tells which edge an element is. The vertices and their
    positions are kept for the pictures.

    EXAMPLES::

        sage: M = CycleMatroid(graphs.CompleteGraph(6)); M
        Cycle matroid of rank 5 on 15 elements
        sage: chromatic_number(M), M.groundset() == Matroid(graphs.CompleteGraph(6)).groundset()
        (3, True)
    """

    _stored_as, _noun = "CycleMatroid", "Cycle"

    def _leaders(self, X: Iterable[Hashable]) -> dict[int, int]:
        """A forest of pointers, with one tree for each component."""
        leader: dict[int, int] = {}
        for u, v in self._pairs(X):
            while u in leader:
                leader[u] = u = leader.get(leader[u], leader[u])
            while v in leader:
                leader[v] = v = leader.get(leader[v], leader[v])
            if u != v:
                leader[max(u, v)] = min(u, v)
        return leader

    def _rank(self, X: Iterable[Hashable]) -> int:
        return len(self._leaders(X))

    def _minor(self, contractions: Any, deletions: Any) -> Any:
        leader, root = self._leaders(contractions), list(self._vertices)
        for v in sorted(leader):
            root[v] = root[leader[v]]
        return self._without(
            {*contractions, *deletions}, dict(zip(self._vertices, root, strict=True)).get
        )


class BicircularMatroid(_GraphMatroid):
    """
    The matroid of a graph's pseudoforests: no component has more than one cycle.

    Its chromatic number is the pseudoarboricity. The input is that of :class:`CycleMatroid`.

    EXAMPLES::

        sage: B = BicircularMatroid(graphs.CompleteGraph(5)); B
        Bicircular matroid of rank 5 on 10 elements
        sage: chromatic_number(B)
        2
    """

    _stored_as, _noun = "BicircularMatroid", "Bicircular"

    def _rank(self, X: Iterable[Hashable]) -> int:
        from ..core.oracles.transversal import pseudoforest_rank

        return pseudoforest_rank(self._pairs(X))

    def _minor(self, contractions: Any, deletions: Any) -> Any:
        if contractions:
            return super()._minor(frozenset(contractions), frozenset(deletions))
        return self._without(frozenset(deletions), lambda v: v)
