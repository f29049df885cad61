"""The edges of a graph as users give it, under the names that Sage's ``Matroid(G)`` gives them.

An ``Edge`` is a triple of two ends and a third entry. That is the graph's own *label* while the graph is
read, or ``None``. In the end it is the edge's *name*, which is its element in the matroid.

These names come from other modules:

- ``has_keys`` is true for a dict, and for an *indexed family*: a Sage ``Family`` or a pandas
  ``Series``, which has keys and may also stand for its values. ``as_mapping`` returns the entries
  of either as a dict.
- ``as_list`` lists any collection, and ``as_row`` one whose order matters. ``label_key`` sorts any
  labels, in an order that is the same in every process.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from ..support.arguments import as_list, as_row
from ..support.keys import as_mapping, has_keys, is_indexed_family, keys_are_positions
from ..support.labels import label_key
from ..support.sage_env import is_networkx_graph, is_sage_graph

Edge = tuple[Hashable, Hashable, Hashable]


class EdgeLabels(dict[Hashable, Any]):
    """The labels of a NetworkX graph's edges, which are their keys in a multigraph, if any."""

    #: A copy of each edge's attributes, for ``costs="weight"``. They are not saved with a matroid.
    attributes: Mapping[Hashable, Mapping[Any, Any]]


class Edges(NamedTuple):
    """A graph as a matroid keeps it, with all that a picture of it needs."""

    #: Two ends, as they were written, and the name of the element.
    edges: Iterable[Edge]
    vertices: Iterable[Hashable]
    #: Where each vertex is drawn, if the graph says so for all.
    positions: Mapping[Any, Any] | None
    directed: bool
    #: The graph's own label of each element that has one.
    labels: Mapping[Hashable, Any]


def read_edges(G: Any) -> Edges:
    """Return the named edges of a graph of Sage or NetworkX, or of a collection of edges.

    A string or a dict is refused, since Python would run through its letters or its keys and take
    those for edges. An indexed family stands for its values, if its keys are just their positions.
    ``_named`` has the rule for the names.
    """
    if is_indexed_family(G):
        G = _edges_of_family(G)
    if is_sage_graph(G):
        return _from_sage(G)
    if is_networkx_graph(G):
        return _from_networkx(G)
    if isinstance(G, str) or has_keys(G) or not isinstance(G, Iterable):
        raise TypeError(
            f"G must be a graph, a digraph or a collection of edges, not {type(G).__name__}"
        )
    return _from_collection(G)


def _from_sage(G: Any) -> Edges:
    """Return the edges of a ``Graph`` or a ``DiGraph``, with their ends in Sage's own order."""
    labelled = list(G.edge_iterator())
    named = _named(labelled, has_order=True)
    vertices = list(G)
    positions = _positions_of_all(vertices, G.get_pos())
    return Edges(named, vertices, positions, G.is_directed(), _labels_by_name(named, labelled))


def _from_networkx(G: Any) -> Edges:
    """Return the edges of a NetworkX graph, which has no labels to name them by."""
    directed = G.is_directed()
    named = _named([(u, v, None) for u, v in G.edges()], has_order=directed)
    vertices = list(G)
    positions = _positions_of_all(vertices, dict(G.nodes(data="pos")))
    labels = _networkx_labels(G, [name for _, _, name in named])
    return Edges(named, vertices, positions, directed, labels)


def _from_collection(edges: Iterable[Any]) -> Edges:
    """Return the edges of the undirected graph that has these pairs, or triples with a label."""
    labelled = [_edge(edge) for edge in as_list(edges, "G")]
    named = _named(labelled, has_order=False)
    vertices = list({end for u, v, _ in labelled for end in (u, v)})
    labels = _labels_by_name(named, labelled)
    return Edges(named, vertices, positions=None, directed=False, labels=labels)


def _labels_by_name(named: list[Edge], labelled: list[Edge]) -> dict[Hashable, Any]:
    """Return the label of each edge that has one. The two lists have the same edges in one order."""
    pairs = zip(named, labelled, strict=True)
    return {name: label for (_, _, name), (_, _, label) in pairs if label is not None}


def _positions_of_all(
    vertices: list[Hashable], positions: Mapping[Any, Any] | None
) -> dict[Hashable, Any] | None:
    """Return a copy of the vertices' positions, or ``None`` unless each vertex has one."""
    if not positions or any(positions.get(v) is None for v in vertices):
        return None
    return {v: tuple(positions[v]) for v in vertices}


def _edges_of_family(family: Any) -> list[Any]:
    """Return the values of a ``Family`` made from a list. Other keys may be vertices, or labels."""
    entries = as_mapping(family, "G")
    if not keys_are_positions(entries):
        raise TypeError("G has keys, which would be lost; pass a graph, or the list of its edges")
    return list(entries.values())


def _networkx_labels(G: Any, names: list[Hashable]) -> EdgeLabels:
    """Return the keys and the attributes of the edges, whose ``names`` are in the graph's order."""
    labels = EdgeLabels()
    if G.is_multigraph():
        keys = [key for _, _, key in G.edges(keys=True)]
        labels.update(zip(names, keys, strict=True))
    edges = zip(names, G.edges(data=True), strict=True)
    labels.attributes = {name: dict(data) for name, (_, _, data) in edges if data}
    return labels


def _edge(edge: Any) -> Edge:
    """Return an edge that the user wrote as its two ends and its label, which may be ``None``.

    A pair gets the label ``None``. ``as_row`` lists what is no tuple, and refuses a dict. The ends
    have to be hashable, and the label need not be.
    """
    entries = edge if type(edge) is tuple else tuple(as_row(edge, "each edge"))
    if len(entries) == 2:
        entries = (*entries, None)
    try:
        u, v, label = entries
        hash((u, v))
    except (TypeError, ValueError):
        raise ValueError(
            f"an edge is (u, v) or (u, v, label) with hashable ends, not {edge!r}"
        ) from None
    return u, v, label


def _ordered(u: Any, v: Any) -> tuple[Any, Any]:
    """Return the two ends in the order of all labels. Integers are compared directly, which is quick."""
    is_ordered = u <= v if type(u) is type(v) is int else label_key(u) <= label_key(v)
    return (u, v) if is_ordered else (v, u)


def _named(edges: list[Edge], has_order: bool) -> list[Edge]:
    """Return the labelled edges with names in place of their labels, by the rule of ``Matroid(G)``.

    If the labels are distinct, they are the names, unless one is ``None``: then the edges are numbered.
    Otherwise the names are the pairs of ends if those are distinct, and else the numbers. Unless the
    graph ``has_order`` among the ends of an edge, such a pair is sorted.

    A single ``None`` among distinct labels thus gives numbers, and not pairs. That is odd, but it
    is what Sage does, and the two have to agree on the elements. Labels that cannot be hashed count
    as not distinct.
    """
    try:
        labels = {label for _, _, label in edges}
    except TypeError:  # such as dicts of attributes
        labels = set()
    has_distinct_labels = len(labels) == len(edges)
    if has_distinct_labels and None not in labels:
        return edges
    pairs = [(u, v) if has_order else _ordered(u, v) for u, v, _ in edges]
    has_distinct_pairs = len(set(pairs)) == len(pairs)
    names = pairs if has_distinct_pairs and not has_distinct_labels else range(len(edges))
    return [(u, v, name) for (u, v, _), name in zip(edges, names, strict=True)]
