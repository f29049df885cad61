"""``color`` and ``pack`` on one matroid or graph, beside the methods that Sage has for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
from passagemath_graphs import DiGraph, digraphs, graphs
from passagemath_modules import Matroid, matroids

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color, pack

from ..case import Case
from ..measure import (
    Row,
    Timing,
    capped,
    ratio,
    typical,
)
from ..peers import sage_methods

#: The matroids for Sage's ``partition()``.
MATROIDS: dict[str, Callable[[], Any]] = {
    "M(K₁₄)": lambda: Matroid(graphs.CompleteGraph(14)),
    "PG(5,2)": lambda: matroids.PG(5, 2),
}
#: A graph that is too large for that, which Sage is asked to split into trees.
LARGE_GRAPH = "K₁₀₀ into 50 trees"
GRAPHS: dict[str, Callable[[], Any]] = {
    "K₄₁": lambda: graphs.CompleteGraph(41),
    "K₈₁": lambda: graphs.CompleteGraph(81),
    "K₃₀,₃₀": lambda: graphs.CompleteBipartiteGraph(30, 30),
    "the 9-cube": lambda: graphs.CubeGraph(9),
    "complete digraph on 8 vertices": lambda: digraphs.Complete(8),
    "random digraph, 16 vertices, 100 arcs": lambda: DiGraph(
        nx.gnm_random_graph(16, 100, seed=1, directed=True)
    ),
}


def _large_matroid() -> Any:
    return Matroid(graphs.CompleteGraph(100))


def _optimum(*given: Any) -> int:
    coloring = color(*given, progress=False)
    assert coloring.is_optimal()
    return len(list(coloring))  # the classes are made on demand


def _packed(G: Any) -> int:
    """Return the most disjoint spanning trees of a graph, or arborescences from 0 of a digraph."""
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
    for work, build in MATROIDS.items():
        ours = typical(_optimum, lambda build=build: (build(),))
        yield _row(work, ours, "`partition()`", capped(sage_methods.sage_partition, build()))
    ours = typical(_optimum, lambda: (_large_matroid(),))
    peer = capped(sage_methods.sage_trees, graphs.CompleteGraph(100), 50)
    yield _row(LARGE_GRAPH, ours, "Roskind–Tarjan", peer)


def cases() -> Iterator[Case]:
    for work, build in {**MATROIDS, LARGE_GRAPH: _large_matroid}.items():
        yield Case(work, lambda seed, build=build: partial(_optimum, build()))


def packing_rows() -> Iterator[Row]:
    yield ["work", "`pack`", "Sage's method", "its time", "ratio"]
    for work, build in GRAPHS.items():
        G = build()
        ours = typical(partial(_packed, G))
        method = "integer program" if G.is_directed() else "Roskind–Tarjan"
        peer = capped(sage_methods.sage_trees, G, ours.result)
        yield _row(f"{work}: {ours.result}", ours, method, peer)


def packing_cases() -> Iterator[Case]:
    for work, build in GRAPHS.items():
        yield Case(work, lambda seed, build=build: partial(_packed, build()))
