"""The densest set of a graphic matroid, whose density is the fractional arboricity, by flows.

To test a density p/q, each edge gets the weight 2q and splits it between its two ends. The *load* of a
vertex is the sum of its shares. Suppose that no load exceeds the *capacity* 2p, and that one vertex,
the *root*, has no load. Then any k vertices with the root span at most (k - 1) · p/q edges. So no denser
set touches the root, and the root can be deleted. Each vertex is the root in turn.

Load moves along an edge when one end hands some of its share to the other. If an overload cannot
reach any vertex with room, the vertices that it does reach span a denser set, whose density is tested
next. The shares are kept from one root to the next. A deleted root leaves room at its neighbors, so
those come next, and their searches are short.

The *excess* of k vertices is the weight of their edges less k - 1 times the capacity, and is positive
just if they are too dense. Two kinds of vertices go without a test. One whose edges weigh no more than
the capacity never adds to an excess. One with just two neighbors is *bypassed*: an edge between those
takes its place, and weighs what it would add. That settles cycles, ladders and the like in linear time.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

from ..basics.monitor import Monitor
from ..oracles.graphic import Graphic
from ..oracles.networks import MaximumFlow

#: SciPy's flow takes over once the searches for one root have reached so many vertices, for each
#: vertex of the graph, and so many more. Below that, to build its network takes longer.
_REACHED_PER_VERTEX = 2
_REACHED_ANYWAY = 5000
#: SciPy adds up capacities in 32 bits. So no flow moves more than this along an edge, and the next
#: flow moves the rest.
_MOST_IN_ONE_FLOW = 2**30 - 1


def densest_edges(
    graph: Graphic, guess: Sequence[int], rank: int, monitor: Monitor
) -> Sequence[int]:
    """Return a set with the largest ratio of size to rank, in a graph without loops.

    ``guess`` is any nonempty set of edges with this ``rank``. A dense one saves time. What was deleted
    for one density is in no denser set, and so stays deleted for the next.
    """
    densest = guess
    edges: Sequence[int] = range(graph.n)
    while True:
        shares = _Shares(graph, edges, Fraction(len(densest), rank), monitor)
        crowded = shares.crowded_vertices()
        if crowded is None:
            return densest
        edges = _edges_within(graph, edges, shares.vertices())
        densest = _densest_component(graph, _edges_within(graph, edges, crowded))
        rank = graph.rank(densest)


def _edges_within(graph: Graphic, edges: Iterable[int], vertices: Iterable[int]) -> list[int]:
    """Return those of the edges that have both ends among these vertices."""
    inside = set(vertices)
    return [x for x in edges if graph.tails[x] in inside and graph.heads[x] in inside]


def _densest_component(graph: Graphic, edges: Sequence[int]) -> list[int]:
    """Return the edges of the densest component of these edges. It is at least as dense as they are."""
    forest = graph.new_set()
    forest.add_greedily(edges)
    components: dict[int, list[int]] = {}
    for x in edges:
        end = graph.tails[x]
        components.setdefault(forest.tree.get(end, end), []).append(x)
    densest = max(
        components, key=lambda name: Fraction(len(components[name]), forest.size[name] - 1)
    )
    return components[densest]


class _Shares:
    """The graph that is left in the test of one density, with the share that each end has of each edge."""

    def __init__(
        self, graph: Graphic, edges: Iterable[int], density: Fraction, monitor: Monitor
    ) -> None:
        """Split each edge evenly. Parallel edges count as one, with the sum of their weights."""
        self._monitor = monitor
        self._capacity = 2 * density.numerator
        half = density.denominator
        #: ``_share[v][u]`` is what v has of the edges between v and u. A deleted vertex has no entry.
        self._share: dict[int, dict[int, int]] = {v: {} for v in range(graph.vertices)}
        for x in edges:
            u, v = graph.tails[x], graph.heads[x]
            self._share[u][v] = self._share[v][u] = self._share[u].get(v, 0) + half
        self._load = [sum(shares.values()) for shares in self._share.values()]
        #: For each vertex, the whole weight of its edges.
        self._degree = [2 * load for load in self._load]
        #: The vertices that have been bypassed, in that order, each with its two neighbors.
        self._bypassed: dict[int, tuple[int, int]] = {}

    def vertices(self) -> set[int]:
        """Return vertices that hold a densest set, if any set is too dense."""
        return self._with_bypassed(self._share)

    def _with_bypassed(self, vertices: Iterable[int]) -> set[int]:
        """Return these vertices, and the bypassed ones for which the edges between them stand."""
        found = set(vertices)
        for v, neighbors in reversed(self._bypassed.items()):
            if found.issuperset(neighbors):
                found.add(v)
        return found

    def crowded_vertices(self) -> set[int] | None:
        """Return vertices whose edges are denser than the density, or ``None`` if there are none."""
        self._simplify(list(self._share))
        overloaded = [v for v in self._share if self._load[v] > self._capacity]
        for start in sorted(self._share, key=self._degree.__getitem__, reverse=True):
            roots = deque([start])
            while roots:
                root = roots.popleft()
                if root not in self._share:
                    continue
                self._load[root] += self._capacity  # which makes all its true load an overload
                crowded = self._spread(list(dict.fromkeys([root, *overloaded])))
                if crowded is not None:
                    return self._with_bypassed(crowded)
                overloaded = []
                roots += self._simplify(self._delete(root))
        return None

    def _simplify(self, candidates: list[int]) -> list[int]:
        """Remove the vertices that need no test, among these and then among the neighbors of those.

        Return the vertices that were looked at and stayed.
        """
        stayed = []
        while candidates:
            v = candidates.pop()
            if v not in self._share:
                continue
            if self._degree[v] <= self._capacity:
                candidates += self._delete(v)
            elif len(self._share[v]) == 2 and self._bypass(v):
                candidates += self._bypassed[v]
            else:
                stayed.append(v)
        return stayed

    def _delete(self, v: int) -> list[int]:
        """Delete the vertex with its edges, and return its neighbors."""
        shares = self._share.pop(v)
        for u, share_of_v in shares.items():
            share_of_u = self._share[u].pop(v)
            self._load[u] -= share_of_u
            self._degree[u] -= share_of_u + share_of_v
        return list(shares)

    def _bypass(self, v: int) -> bool:
        """Replace a vertex with two neighbors by an edge, and return whether that was possible.

        It is not if one of its edges is too dense by itself. Unless v is overloaded, the new edge
        weighs no more than the neighbors' shares in the old ones, and so neither's load rises.
        """
        share = self._share
        a, b = share[v]
        if max(share[v][a] + share[a][v], share[v][b] + share[b][v]) > self._capacity:
            return False
        weight = self._degree[v] - self._capacity
        share_of_a = min(share[a][v], weight)
        self._delete(v)
        for end, other, its_share in (a, b, share_of_a), (b, a, weight - share_of_a):
            share[end][other] = share[end].get(other, 0) + its_share
            self._load[end] += its_share
            self._degree[end] += weight
        self._bypassed[v] = a, b
        return True

    def _spread(self, overloaded: list[int]) -> list[int] | None:
        """Move load until these vertices, which include all overloaded ones, are within the capacity.

        Return ``None`` then. If that is impossible, return the vertices that the overload reaches. They
        are all full and have no share in an edge that leaves them, so their edges are too many.
        """
        reached = 0
        while overloaded := [v for v in overloaded if self._load[v] > self._capacity]:
            self._monitor.tick()
            parent = self._search_for_room(overloaded)
            if all(self._load[v] == self._capacity for v in parent):
                return [*overloaded, *parent]
            reached += len(overloaded) + len(parent)
            if reached > _REACHED_PER_VERTEX * len(self._share) + _REACHED_ANYWAY:
                self._move_by_maximum_flow()
            else:
                self._move_down(overloaded, parent)
        return None

    def _search_for_room(self, overloaded: Sequence[int]) -> dict[int, int]:
        """Return a breadth-first forest from the overloaded vertices, as the parent of each other one.

        A parent has a share in the edge to its child. The search ends when it has seen enough room
        for all the overload, or all that can be reached.
        """
        load, capacity = self._load, self._capacity
        missing = sum(load[v] - capacity for v in overloaded)
        parent: dict[int, int] = {}
        queue = list(overloaded)
        for v in queue:
            for u, share in self._share[v].items():
                if share and u not in parent and load[u] <= capacity:
                    parent[u] = v
                    queue.append(u)
                    missing -= capacity - load[u]
            if missing <= 0:
                break
        return parent

    def _move_down(self, overloaded: Sequence[int], parent: dict[int, int]) -> None:
        """Move as much overload as possible along the edges of this forest.

        The first pass finds, from the leaves up, how much each subtree can take. The second hands
        that down as far as the parent has any overload.
        """
        load, capacity = self._load, self._capacity
        can_take = dict.fromkeys(chain(overloaded, parent), 0)
        for u, v in reversed(parent.items()):
            can_take[u] = min(can_take[u] + capacity - load[u], self._share[v][u])
            can_take[v] += can_take[u]
        for u, v in parent.items():
            amount = min(can_take[u], load[v] - capacity)
            if amount > 0:
                self._move(v, u, amount)

    def _move(self, v: int, u: int, amount: int) -> None:
        """Let v hand so much of its share in their edges to u."""
        self._share[v][u] -= amount
        self._share[u][v] += amount
        self._load[v] -= amount
        self._load[u] += amount

    def _move_by_maximum_flow(self) -> None:
        """Move overload to the vertices with room, along a maximum flow in the whole graph."""
        import numpy as np

        source = len(self._load)
        sink = source + 1
        arcs = []
        for v, shares in self._share.items():
            arcs += [(v, u, share) for u, share in shares.items()]
            overload = self._load[v] - self._capacity
            arcs.append((source, v, overload) if overload > 0 else (v, sink, -overload))
        tails, heads, capacities = np.array(arcs).T
        capacities = capacities.clip(max=_MOST_IN_ONE_FLOW)
        flow = MaximumFlow(tails, heads, capacities, nodes=sink + 1, source=source, sink=sink)
        moves = flow.amounts[:source, :source].tocoo()
        for v, u, amount in np.column_stack([moves.row, moves.col, moves.data]).tolist():
            if amount > 0:
                self._move(v, u, amount)
