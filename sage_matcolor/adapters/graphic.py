"""Adapters for the matroids whose elements are the edges of a graph.

``base.py`` says what each method returns. The oracles here take a graph as two lists of vertex
numbers: the edge with the number x, which is ``labels[x]``, joins ``tails[x]`` and ``heads[x]``.
The *star* of a vertex is the list of the edges at it. The stars determine the graph, whatever
its vertices are called, and so they serve as its description.

Sage's ``GraphicMatroid`` does not keep the graph that it was given. It *glues* the components
together at one vertex, which leaves the matroid as it is. Its ``vertex_map()`` takes each vertex of
the given graph to the one that it has become.

``Graphic(tails, heads)`` is the oracle of the forests, and its ``incident_edges()`` are the stars.
Our own two matroids keep in ``_ends`` the numbers of each element's ends, and their
``edge(element)`` is the triple (u, v, label) of the user's graph. ``groundset_to_edges`` gives the
triples (u, v, element), in Sage's class and in ours. ``are_numeric`` says whether some labels are
all numbers, or all tuples of numbers. ``sorted_labels`` sorts labels alike in every process, and
``numbering`` maps each to its position. A *block* is a maximal connected subgraph without a cut
vertex.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable
from contextlib import suppress
from typing import Any, NamedTuple

from ..core.oracles.base import Matroid
from ..core.oracles.graphic import Graphic
from ..core.oracles.transversal import Bicircular
from ..support.labels import are_numeric, sorted_labels
from ..support.sage_env import graph_class
from .base import Adapter, Description, GraphStyle, Labels, numbering


class _NumberedEdges(NamedTuple):
    """A graph in numbers. Edge x joins the vertices ``tails[x]`` and ``heads[x]``."""

    tails: list[int]
    heads: list[int]


class GraphicAdapter(Adapter):
    """The adapter of Sage's ``GraphicMatroid``."""

    takes_repeats = True
    has_edges = True

    def core(self, labels: Labels) -> Graphic:
        """Return the oracle of a graph with this matroid, numbered alike in every process.

        Sage glues components, and names merged vertices, in the order of the vertices' hashes. Only
        those of numbers are the same in every process. So with other vertices we undo all gluing.
        """
        edges = self.matroid.groundset_to_edges(labels)
        tail_names = [edge[0] for edge in edges]
        head_names = [edge[1] for edge in edges]
        number_of = numbering(sorted_labels({*tail_names, *head_names})).__getitem__
        tails = list(map(number_of, tail_names))
        heads = list(map(number_of, head_names))
        if not are_numeric(self.matroid.vertex_map()):  # its keys are the given vertices
            tails, heads = _with_blocks_apart(tails, heads)
        for x, (u, v) in enumerate(zip(tails, heads, strict=True)):
            if u > v:  # the smaller end comes first, whichever way Sage wrote the edge
                tails[x] = v
                heads[x] = u
        return Graphic(tails, heads)

    def prefix_ranks(self, labels: Labels) -> list[int] | None:
        return _forest_sizes(self, labels)

    def description(self, labels: Labels) -> Description:
        return ["graphic", sorted(self.core(labels).incident_edges())]

    def edges(self, labels: Labels) -> list[tuple[Any, Any]]:
        """Return the ends of each edge: in the user's graph if possible, and else in the glued one.

        If each label is a pair of vertices that Sage has glued to the ends of that very edge, then
        the labels are the edges of the user's graph.
        """
        glued = self.matroid.vertex_map()
        glued_edges = [(u, v) for u, v, _ in self.matroid.groundset_to_edges(labels)]
        given_edges = []
        for label, ends in zip(labels, glued_edges, strict=True):
            if not isinstance(label, tuple) or len(label) != 2:
                return glued_edges
            if set(map(glued.get, label)) != set(ends):
                return glued_edges
            given_edges.append(label)
        return given_edges


def _forest_sizes(adapter: Adapter, labels: Labels) -> list[int] | None:
    """Return the size of a spanning forest of each prefix of these edges of a graph's matroid.

    The ends come from the user's object, and Sage's union-find joins them. The result is ``None`` if
    the object's rank function disagrees about the whole list.
    """
    from sage.sets.disjoint_set import DisjointSet

    ends = [(u, v) for u, v, _ in adapter.matroid.groundset_to_edges(labels)]
    vertices = dict.fromkeys(v for pair in ends for v in pair)
    number = numbering(list(vertices))
    components = DisjointSet(len(vertices))
    sizes = [0]
    for u, v in ends:
        is_new = components.find(number[u]) != components.find(number[v])
        components.union(number[u], number[v])
        sizes.append(sizes[-1] + is_new)
    return sizes if sizes[-1] == adapter.rank(labels) else None


def _with_blocks_apart(tails: list[int], heads: list[int]) -> _NumberedEdges:
    """Return the graph in which each block of this one is a component of its own.

    It has the same matroid, since every cycle lies in one block. Its vertices are numbered in the
    order of their stars. So the result depends neither on the vertices' old numbers, nor on where
    the blocks were joined. Two vertices with equal stars give the same graph in either order.
    """
    edges = list(zip(tails, heads, strict=True))
    stars = defaultdict(list)  # a new vertex is a pair of a block and an old vertex
    for x, block in enumerate(_block_of_each_edge(edges)):
        for v in edges[x]:  # a loop enters its star twice, and so gets two ends below
            stars[block, v].append(x)
    ends: list[list[int]] = [[] for _ in edges]
    for v, star in enumerate(sorted(stars.values())):
        for x in star:
            ends[x].append(v)
    return _NumberedEdges([u for u, _ in ends], [v for _, v in ends])


def _block_of_each_edge(edges: list[tuple[int, int]]) -> list[Hashable]:
    """Return a name for the block of each edge. Each loop is a block by itself.

    Two blocks share at most one vertex, so just one block holds both ends of an edge that is no loop.
    """
    links = {(u, v) for u, v in edges if u != v}
    blocks_at = defaultdict(set)
    if links:
        simple_graph = graph_class()(links, format="list_of_edges", multiedges=False)
        blocks, _cut_vertices = simple_graph.blocks_and_cut_vertices()
        for block, vertices in enumerate(blocks):
            for v in vertices:
                blocks_at[v].add(block)
    names: list[Hashable] = []
    for x, (u, v) in enumerate(edges):
        if u == v:
            names.append(("loop", x))
        else:
            (block,) = blocks_at[u] & blocks_at[v]
            names.append(block)
    return names


class _GraphMatroidAdapter(Adapter):
    """What the adapters of our own two matroids of a graph share. These keep the graph as given."""

    has_edges = True
    #: The first word of the description, which tells the two matroids of one graph apart.
    _described_as: str

    def elements(self) -> Collection[Hashable]:
        """Return the edges in the graph's own order, which is often sorted already."""
        ends_by_element: dict[Hashable, Any] = self.matroid._ends
        return ends_by_element.keys()

    def _numbered_edges(self, labels: Labels) -> _NumberedEdges:
        """Return these edges, with the numbers that the matroid has given to the vertices."""
        ends = list(self.matroid._ends_of(labels))
        return _NumberedEdges([u for u, _ in ends], [v for _, v in ends])

    def description(self, labels: Labels) -> Description:
        """Return the name of the class of matroids, and the stars that are not empty."""
        tails, heads = self._numbered_edges(labels)
        stars = Graphic(tails, heads).incident_edges()
        return [self._described_as, sorted(star for star in stars if star)]

    def edges(self, labels: Labels) -> list[tuple[Any, Any]]:
        return [(u, v) for u, v, _ in self.matroid.groundset_to_edges(labels)]

    def aliases(self) -> dict[Hashable, Hashable | None]:
        """Return the element for each name (u, v) and (u, v, label) that the graph has for an edge.

        In an undirected graph the ends may come in either order. A name that several parallel edges
        share has the value ``None``.
        """
        element_of: dict[Hashable, Hashable | None] = {}
        for element in self.matroid._ends:
            u, v, label = self.matroid.edge(element)
            orders = {(u, v)} if self.matroid._directed else {(u, v), (v, u)}
            for ends in orders:
                with suppress(TypeError):  # a label that cannot be hashed is part of no name
                    for name in (ends, (*ends, label)):  # so the pair is entered before any error
                        element_of[name] = None if name in element_of else element
        return element_of

    def drawing(self) -> GraphStyle:
        return GraphStyle(self.matroid._positions, self.matroid._directed)


class CycleAdapter(_GraphMatroidAdapter):
    """The adapter of our ``CycleMatroid``."""

    takes_repeats = True
    _described_as = "cycle"

    def core(self, labels: Labels) -> Matroid:
        tails, heads = self._numbered_edges(labels)
        return Graphic(tails, heads)

    def prefix_ranks(self, labels: Labels) -> list[int] | None:
        return _forest_sizes(self, labels)


class BicircularAdapter(_GraphMatroidAdapter):
    """The adapter of our ``BicircularMatroid``, in which two copies of an edge are not parallel."""

    _described_as = "bicircular"

    def core(self, labels: Labels) -> Matroid:
        tails, heads = self._numbered_edges(labels)
        return Bicircular(tails, heads)
