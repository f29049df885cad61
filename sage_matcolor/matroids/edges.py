"""The edges of a graph as users give it, under the names that Sage's ``Matroid(G)`` gives them."""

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
    #: Two ends, as they were written, and the name of the element.
    edges: Iterable[Edge]
    vertices: Iterable[Hashable]
    positions: Mapping[Any, Any] | None
    directed: bool
    #: The graph's own label of each element that has one.
    labels: Mapping[Hashable, Any]


def read_edges(G: Any) -> Edges:
    if is_indexed_family(G):
        G = _edges_of_family(G)
    if is_sage_graph(G):
        edges, vertices, positions, directed = (
            list(G.edge_iterator()),
            list(G),
            G.get_pos(),
            G.is_directed(),
        )
    elif is_networkx_graph(G):
        directed, vertices = G.is_directed(), list(G)
        edges = [(u, v, None) for u, v in G.edges()]
        positions = dict(G.nodes(data="pos"))
    elif isinstance(G, str) or has_keys(G) or not isinstance(G, Iterable):
        raise TypeError(
            f"G must be a graph, a digraph or a collection of edges, not {type(G).__name__}"
        )
    else:
        edges, positions, directed = list(map(_edge, as_list(G, "G"))), None, False
        vertices = list({v for edge in edges for v in edge[:2]})
    named = _named(edges, has_order=directed or is_sage_graph(G))
    labels = {new[2]: old[2] for new, old in zip(named, edges, strict=True) if old[2] is not None}
    if is_networkx_graph(G):
        labels = _networkx_labels(G, [name for _, _, name in named])
    if not positions or any(positions.get(v) is None for v in vertices):
        return Edges(named, vertices, None, directed, labels)
    return Edges(named, vertices, {v: tuple(positions[v]) for v in vertices}, directed, labels)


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
        labels.update(zip(names, (key for _, _, key in G.edges(keys=True)), strict=True))
    edges = zip(names, G.edges(data=True), strict=True)
    labels.attributes = {name: dict(data) for name, (_, _, data) in edges if data}
    return labels


def _edge(edge: Any) -> Edge:
    ends = edge if type(edge) is tuple else tuple(as_row(edge, "each edge"))
    try:
        u, v, label = ends if len(ends) == 3 else (*ends, None)
        hash((u, v))
        return u, v, label
    except (TypeError, ValueError):
        raise ValueError(
            f"an edge is (u, v) or (u, v, label) with hashable ends, not {edge!r}"
        ) from None


def _ordered(u: Any, v: Any) -> tuple[Any, Any]:
    is_ordered = u <= v if type(u) is type(v) is int else label_key(u) <= label_key(v)
    return (u, v) if is_ordered else (v, u)


def _named(edges: list[Edge], has_order: bool) -> list[Edge]:
    """Unless the graph ``has_order`` among the ends of an edge, a pair as a name is sorted."""
    try:
        labels = {label for _, _, label in edges}
    except TypeError:  # such as dicts of attributes
        labels = set()
    has_labels = len(labels) == len(edges)
    if has_labels and None not in labels:
        return edges
    pairs = [(u, v) if has_order else _ordered(u, v) for u, v, _ in edges]
    is_simple = len(set(pairs)) == len(pairs)
    names = pairs if is_simple and not has_labels else range(len(edges))
    return [(u, v, name) for (u, v, _), name in zip(edges, names, strict=True)]
