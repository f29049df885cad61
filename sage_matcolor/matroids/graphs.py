"""The cycle matroid and the bicircular matroid of a graph, built in linear time.

Their elements are the edges, under the names that ``edges.py`` gives them. To find ranks quickly,
they number the vertices in sorted order. As in all of Sage's matroids, ``_rank`` and ``_minor``
do not check their input: Sage's public methods do that, and then call them.

``read_edges`` returns any graph of the user's as ``Edges``: the triples (u, v, element), the
vertices, their positions in a picture or ``None``, whether the graph is directed, and the graph's
own label of each element that has one. The *stored form* is the dict that ``_data`` returns for a
pickle, and that ``_from_data`` reads. It includes the ``_name()`` that the user may have given to
the matroid. A *label* is here what the graph has written on an edge, and need not be its element.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any

from ..support.labels import counted, sorted_labels
from ..support.sage_env import digraph_class, graph_class, sage_module
from .base import PresentedMatroid
from .edges import Edges, read_edges


class _GraphMatroid(PresentedMatroid):
    """A matroid on the edges of a graph, which it keeps for pictures and for minors."""

    #: The first word of the printed form.
    _noun: str

    def __init__(self, G: Any) -> None:
        self._keep_graph(read_edges(G))

    def _keep_graph(self, graph: Edges) -> None:
        """Set all attributes, from a graph that has been read and checked."""
        self._vertices = sorted_labels(graph.vertices)
        number = {v: k for k, v in enumerate(self._vertices)}
        #: For each element, the numbers of its two ends.
        self._ends = {element: (number[u], number[v]) for u, v, element in graph.edges}
        self._groundset = frozenset(self._ends)
        self._positions = graph.positions
        self._directed = graph.directed
        #: The graph's own label of each element that has one.
        self._labels = graph.labels

    @classmethod
    def _from_edges(cls, graph: Edges) -> Any:
        """Return the matroid of a graph whose elements have their names already, and keep those."""
        matroid = cls.__new__(cls)
        matroid._keep_graph(graph)
        return matroid

    def _ends_of(self, X: Iterable[Hashable]) -> Iterator[tuple[int, int]]:
        """Return, for each of these elements, the numbers of its two ends."""
        return map(self._ends.__getitem__, X)

    def groundset_to_edges(self, X: Iterable[Hashable]) -> list[tuple[Any, Any, Any]]:
        """
        Return the triples ``(u, v, element)`` of these elements, in the order of ``X``.

        The ends u and v come as they were written. What is no element is a ``ValueError``.

        EXAMPLES::

            sage: CycleMatroid([("a", "b", 7), ("b", "c", 8)]).groundset_to_edges([8])
            [('b', 'c', 8)]
        """
        vertices = self._vertices
        edges = []
        for element in X:
            ends = self._ends.get(element)
            if ends is None:
                raise ValueError(f"{element!r} is not in the ground set")
            u, v = ends
            edges.append((vertices[u], vertices[v], element))
        return edges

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
        u, v, _ = self.groundset_to_edges([element])[0]
        return u, v, self._labels.get(element)

    def graph(self) -> Any:
        """
        Return a new Sage graph or digraph, with the elements as its edge labels.

        EXAMPLES::

            sage: CycleMatroid(graphs.PetersenGraph()).graph().size()
            15
        """
        make = digraph_class() if self._directed else graph_class()
        data = [self._vertices, self._all_edges()]
        positions = None if self._positions is None else dict(self._positions)
        return make(data, format="vertices_and_edges", loops=True, multiedges=True, pos=positions)

    def plot(self, **options: Any) -> Any:
        """
        Return a picture of the graph. The ``options`` are those of Sage's graph plots.

        EXAMPLES::

            sage: BicircularMatroid(graphs.PetersenGraph()).plot()
            Graphics object consisting of ... graphics primitives
        """
        sage_module("sage.plot.graphics", "plot")  # for its advice, if this Sage cannot plot
        return self.graph().plot(**options)

    def show(self, **options: Any) -> None:
        """
        Show the picture of :meth:`plot`.

        EXAMPLES::

            sage: CycleMatroid(graphs.CycleGraph(3)).show()  # random
        """
        self.plot(**options).show()

    def _all_edges(self) -> list[tuple[Any, Any, Any]]:
        """Return the triple ``(u, v, element)`` of every element."""
        return self.groundset_to_edges(self._ends)

    def _graph_minor(self, removed: Collection[Hashable], merged_into: Mapping[Any, Any]) -> Any:
        """Return the matroid of the graph without the ``removed`` elements, and with merged vertices.

        ``merged_into`` takes each vertex to the one that stands for it in the new graph.
        """
        kept = self.groundset_to_edges(e for e in self._ends if e not in removed)
        edges = [(merged_into[u], merged_into[v], element) for u, v, element in kept]
        vertices = set(merged_into.values())
        positions = None
        if self._positions is not None:
            positions = {v: self._positions[v] for v in vertices}
        return self._from_edges(Edges(edges, vertices, positions, self._directed, self._labels))

    def _presentation(self) -> Hashable:
        """Return the set of the elements, each with its ends. Directions do not count."""
        return frozenset((frozenset((u, v)), element) for u, v, element in self._all_edges())

    def _repr_(self) -> str:
        elements = counted(self.size(), "element")
        return f"{self._noun} matroid of rank {self.full_rank()} on {elements}"

    def _data(self) -> dict[str, Any]:
        """Return the stored form. A minor leaves out the labels of the edges that it has lost."""
        return {
            "edges": self._all_edges(),
            "vertices": self._vertices,
            "positions": self._positions,
            "directed": self._directed,
            "labels": {e: label for e, label in self._labels.items() if e in self._ends},
            "name": self._name(),
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Any:
        """Return the matroid of a stored form. An early one has no labels."""
        labels = data.get("labels", {})
        graph = Edges(data["edges"], data["vertices"], data["positions"], data["directed"], labels)
        return cls._from_edges(graph)._named(data["name"])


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

    _stored_as = "CycleMatroid"
    _noun = "Cycle"

    def _union_find(self, X: Iterable[Hashable]) -> dict[int, int]:
        """Return a union-find forest for the components of these edges, as each vertex's parent.

        The root of a component is its least vertex, and has no entry. Every other vertex has a
        parent with a smaller number.
        """
        parent: dict[int, int] = {}
        for u, v in self._ends_of(X):
            # Climb from each end to its root, and halve the path. A function would be too slow.
            while u in parent:
                grandparent = parent.get(parent[u], parent[u])
                parent[u] = grandparent
                u = grandparent
            while v in parent:
                grandparent = parent.get(parent[v], parent[v])
                parent[v] = grandparent
                v = grandparent
            if u < v:
                parent[v] = u
            elif v < u:
                parent[u] = v
        return parent

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the number of vertices less that of components, which counts those with a parent."""
        return len(self._union_find(X))

    def _minor(self, contractions: Any, deletions: Any) -> Any:
        """Return the minor, in which each component of the contracted edges is its least vertex."""
        parent = self._union_find(contractions)
        roots = list(self._vertices)
        for v in sorted(parent):  # a parent is smaller, so its root is known by now
            roots[v] = roots[parent[v]]
        merged_into = dict(zip(self._vertices, roots, strict=True))
        return self._graph_minor({*contractions, *deletions}, merged_into)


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

    _stored_as = "BicircularMatroid"
    _noun = "Bicircular"

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the number of the vertices of these edges, less that of the components that are trees."""
        from ..core.oracles.transversal import pseudoforest_rank

        return pseudoforest_rank(self._ends_of(X))

    def _minor(self, contractions: Any, deletions: Any) -> Any:
        """Return the minor: a bicircular matroid after deletions alone, and else Sage's general one.

        To contract an element is not always to contract its edge, as a loop of the graph shows.
        """
        if contractions:
            return super()._minor(frozenset(contractions), frozenset(deletions))
        return self._graph_minor(frozenset(deletions), merged_into={v: v for v in self._vertices})
