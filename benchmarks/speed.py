"""The whole public call, beside its peers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
from passagemath_graphs import DiGraph, digraphs, graphs
from passagemath_modules import Matroid, matroids

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color, pack

from . import peers
from .measure import Row, Timing, capped, ratio, typical

Build = Callable[[], tuple[Any, ...]]


def complete(n: int) -> tuple[Any]:
    return (Matroid(graphs.CompleteGraph(n)),)


def projective_space() -> tuple[Any]:
    return (matroids.PG(5, 2),)


def _optimum(*given: Any) -> int:
    coloring = color(*given, progress=False)
    assert coloring.is_optimal()
    return len(list(coloring))  # the classes are made on demand


def _packed(G: Any) -> int:
    """Spanning trees of a graph, or arborescences of a digraph from the vertex 0."""
    given = [CycleMatroid(G)]
    if G.is_directed():
        heads = [G.incoming_edges(v, labels=False) for v in G]
        given.append(CapacitatedPartitionMatroid(heads, [int(v != 0) for v in G]))
    packing = pack(given, progress=False)
    assert packing.is_optimal()
    return len(list(packing))


def _row(work: str, ours: Timing, name: str, peer: Timing) -> Row:
    assert peer.result in (None, ours.result)
    return [work, ours, name, peer, ratio(peer, ours)]


def rows() -> Iterator[Row]:
    yield ["work", "`color`", "peer", "its time", "ratio"]
    for work, build in ("M(K₁₄)", partial(complete, 14)), ("PG(5,2)", projective_space):
        yield _row(
            work, typical(_optimum, build), "`partition()`", capped(peers.sage_partition, *build())
        )
    peer = capped(peers.sage_trees, graphs.CompleteGraph(100), 50)
    yield _row(
        "K₁₀₀ into 50 trees", typical(_optimum, partial(complete, 100)), "Roskind–Tarjan", peer
    )


def packing_rows() -> Iterator[Row]:
    yield ["work", "`pack`", "Sage's method", "its time", "ratio"]
    inputs = {
        "K₄₁": graphs.CompleteGraph(41),
        "K₈₁": graphs.CompleteGraph(81),
        "K₃₀,₃₀": graphs.CompleteBipartiteGraph(30, 30),
        "the 9-cube": graphs.CubeGraph(9),
        "complete digraph on 8 vertices": digraphs.Complete(8),
        "random digraph, 16 vertices, 100 arcs": DiGraph(
            nx.gnm_random_graph(16, 100, seed=1, directed=True)
        ),
    }
    for work, G in inputs.items():
        ours = typical(_packed, lambda G=G: (G,))
        method = "integer program" if G.is_directed() else "Roskind–Tarjan"
        yield _row(f"{work}: {ours.result}", ours, method, capped(peers.sage_trees, G, ours.result))
