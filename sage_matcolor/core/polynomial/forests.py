"""An optimal coloring of a large graph's edges, with Edmonds' algorithm for its core alone.

A vertex with at most q edges can join q forests as a leaf, one edge to each. So the graph is
*peeled*: in each *round*, all vertices whose degree is at most a *threshold* are removed with their
edges. (That is no round of the stages.) The threshold rises only when no such vertex is left.

The densest graph on the way proves some number q of colors necessary. The edges that left at a
threshold of at most q are *outer*, and the others are the *core*. A coloring of the core extends to
the outer edges with no more than q colors for those.

Edge x of a ``Graphic`` joins ``tails[x]`` and ``heads[x]``. The proof ``Dense`` is a matroid's
position, some edges and their rank. Its ``bound`` is their number divided by the rank, rounded up.
``optimal_coloring`` is Edmonds' algorithm, and returns a coloring with such a proof.
``numbered_within_groups`` numbers the equal entries of an array 0, 1, 2, ...
"""

from __future__ import annotations

from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.proofs import Dense
from ..oracles.graphic import Graphic
from ..oracles.networks import Array
from .edmonds import Optimum, optimal_coloring
from .flows import numbered_within_groups

#: Below this size Edmonds' algorithm is done before NumPy is loaded.
FEWEST_FOR_ARRAYS = 5000
#: Peeling gets one round for so many edges, and leaves the rest to Edmonds' algorithm. Without
#: such a cap it would be slow on a long path, which loses only two vertices a round.
_EDGES_FOR_A_ROUND = 50


class _Peeling(NamedTuple):
    """How each edge left. An edge that stayed has more than the number of edges in all three arrays."""

    #: For each edge, the vertex with which it left.
    vertex: Array
    #: For each edge, the threshold at that time.
    threshold: Array
    #: For each edge, the number of the round.
    round: Array
    #: The round at whose beginning the graph was densest.
    densest_round: int


def graphic_optimum(graph: Graphic, index: int, monitor: Monitor) -> Optimum:
    """Return a coloring with fewest colors of the graph at ``index`` in its instance, and its proof.

    Here q is the bound of the densest graph. A vertex that is removed at a threshold of at most q
    takes at most q edges along, and those get different colors below q. Take a cycle with an outer
    edge, and its first vertex to leave, which within a round is the least. Both its edges on the
    cycle left with it, and are outer since the threshold never falls. So no class holds that cycle.
    Any other cycle lies in the core, which is colored by itself.

    The coloring has q colors, or as many as the core needs if that is more. The proof is then the
    core's, taken back to the graph's own edge numbers.
    """
    import numpy as np

    tails = np.array(graph.tails)
    heads = np.array(graph.heads)
    peeling = _peel(tails, heads, graph.vertices, monitor)
    dense_edges = np.flatnonzero(peeling.round >= peeling.densest_round).tolist()
    proof = Dense(index, dense_edges, graph.rank(dense_edges))
    outer = np.flatnonzero(peeling.threshold <= proof.bound)
    core = np.flatnonzero(peeling.threshold > proof.bound)
    coloring = np.empty(graph.n, dtype=int)
    coloring[outer] = numbered_within_groups(peeling.vertex[outer])
    if len(core):
        of_core = optimal_coloring(_renumbered_graph(tails[core], heads[core]), index, monitor)
        coloring[core] = of_core.coloring
        if of_core.proof.bound > proof.bound:
            dense_edges = core[list(of_core.proof.elements)].tolist()
            proof = Dense(index, dense_edges, of_core.proof.rank)
    return Optimum(coloring.tolist(), proof)


def _renumbered_graph(tails: Array, heads: Array) -> Graphic:
    """Return the graph with these edges, in which the vertices that occur are numbered from 0."""
    import numpy as np

    _, ends = np.unique(np.concatenate([tails, heads]), return_inverse=True)
    new_tails, new_heads = ends.reshape(2, -1).tolist()
    return Graphic(new_tails, new_heads)


def _peel(tails: Array, heads: Array, vertices: int, monitor: Monitor) -> _Peeling:
    """Peel the loopless graph with these edges and so many vertices, and return how each edge left.

    The density of what is left is taken to be its edges divided by one less than its vertices. That
    only selects a set, whose true rank the caller computes. The rounds are capped, and the edges
    that stay then belong to the core. Only a vertex that has just lost an edge can newly come down
    to the threshold, so the next round looks only at those.
    """
    import numpy as np

    n = len(tails)
    incidences = _Incidences(tails, heads, vertices)
    degree = incidences.degree.copy()
    never = n + 1
    vertex_of, threshold_of, round_of = np.full((3, n), never)
    edges_left = n
    vertices_left = np.count_nonzero(degree)  # isolated vertices do not count
    best_density = 0.0
    densest_round = 0
    threshold = 0
    leaving: Array = np.empty(0, dtype=int)
    for this_round in range(n // _EDGES_FOR_A_ROUND):
        monitor.tick()
        if not edges_left:
            break
        if edges_left > best_density * (vertices_left - 1):
            best_density = edges_left / (vertices_left - 1)
            densest_round = this_round
        if not len(leaving):
            threshold = int(degree[degree > 0].min())
            leaving = np.flatnonzero(degree == threshold)

        # An edge between two leaving vertices is listed twice, and goes with the first.
        listed_edges, listed_vertices = incidences.at(leaving)
        is_still_there = round_of[listed_edges] == never
        edges, first_listing = np.unique(listed_edges[is_still_there], return_index=True)
        vertex_of[edges] = listed_vertices[is_still_there][first_listing]
        threshold_of[edges] = threshold
        round_of[edges] = this_round

        touched, lost = np.unique(np.concatenate([tails[edges], heads[edges]]), return_counts=True)
        degree[touched] -= lost
        edges_left -= len(edges)
        vertices_left -= np.count_nonzero(degree[touched] == 0)
        leaving = touched[(degree[touched] > 0) & (degree[touched] <= threshold)]
    return _Peeling(vertex_of, threshold_of, round_of, densest_round)


class _Incidences:
    """The edges at each vertex of a graph. Those at v are ``degree[v]`` edges from ``start[v]`` on."""

    def __init__(self, tails: Array, heads: Array, vertices: int) -> None:
        import numpy as np

        ends = np.concatenate([tails, heads])  # position i is an end of the edge i mod n
        self.edges = np.argsort(ends, kind="stable") % len(tails)
        self.degree = np.bincount(ends, minlength=vertices)
        self.start = np.cumsum(self.degree) - self.degree

    def at(self, vertices: Array) -> tuple[Array, Array]:
        """Return the edges at each of these vertices in turn, and beside them the vertex of each."""
        import numpy as np

        degrees = self.degree[vertices]
        start_in_result = degrees.cumsum() - degrees
        shift = np.repeat(self.start[vertices] - start_in_result, degrees)
        return self.edges[shift + np.arange(len(shift))], np.repeat(vertices, degrees)
