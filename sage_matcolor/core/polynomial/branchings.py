"""The cheapest branchings of a digraph, by contracting cycles as Chu, Liu and Edmonds do.

A *branching* is a forest in which each vertex is the head of at most one arc. So it is a common
independent set of a graphic matroid and a partition matroid, and this is ``weighted.py`` for those two,
in nearly linear time. A branching that spans is an arborescence.

A *node* is a vertex, or a cycle of nodes that has been contracted. It is *open* until an arc enters it.
A clock runs, and an open node takes an arc from outside as soon as the time reaches that arc's *price*,
which is its cost at first. The arc either joins two trees, or closes a cycle. A cycle becomes a new open
node. An arc that enters it will drive out an arc of the cycle, so its price rises by the time that has
passed since that one was taken. After k joins, the arcs hold a cheapest branching with k arcs.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..oracles.base import Matroid
from ..oracles.graphic import Graphic
from ..oracles.partition import Partition
from ..oracles.transversal import Transversal


class Digraph(NamedTuple):
    """The arc x goes from ``tails[x]`` to ``heads[x]``. No arc is a loop."""

    vertices: int
    tails: list[int]
    heads: list[int]


class Branching(NamedTuple):
    """A cheapest branching, with a part of its dual solution."""

    arcs: list[int]
    #: The time at which the clock has stopped.
    top: int
    #: For each vertex, the multiplier of the constraint that at most one arc enters it.
    head_weights: list[int]


def as_digraph(graph: Matroid, partition: Matroid) -> Digraph | None:
    """Return the digraph whose branchings are the common independent sets, or ``None`` if none is seen.

    Each part needs the capacity 1, and a vertex of its own at which all its edges end. A part of
    parallel edges has two such vertices, so they are assigned by a matching.
    """
    if not isinstance(graph, Graphic) or not isinstance(partition, Partition):
        return None
    if any(capacity != 1 for capacity in partition.capacities):
        return None
    common_ends = []
    for part in partition.parts:
        ends = {graph.tails[part[0]], graph.heads[part[0]]}
        for x in part:
            ends &= {graph.tails[x], graph.heads[x]}
        if not ends:
            return None
        common_ends.append(sorted(ends))
    matching = Transversal(common_ends).new_set()
    # The parts without a choice come first, which keeps the augmenting paths few.
    order = sorted(range(len(common_ends)), key=lambda part: len(common_ends[part]))
    if len(matching.add_greedily(order)) < len(order):
        return None
    heads = [matching.set_of[part] for part in partition.part_of]
    tails = [across ^ head for across, head in zip(graph.across, heads, strict=True)]
    return Digraph(graph.vertices, tails, heads)


def cheapest_branching(
    digraph: Digraph, costs: Sequence[int], size: int | None, monitor: Monitor
) -> Branching | None:
    """Return a cheapest branching with so many arcs, or ``None`` if none is so large.

    If ``size`` is ``None``, the clock stops at 0, and the branching is the cheapest of any size.
    """
    nodes = _Nodes(digraph, costs)
    time = min(costs, default=0)
    joins = 0
    while nodes.open and joins != size:
        monitor.tick()
        price, node = heappop(nodes.open)
        if size is None and price >= 0:
            break
        time = price
        if nodes.take_cheapest_arc(node, time):
            joins += 1
    if size is not None and joins < size:
        return None
    top = 0 if size is None else time
    return Branching(nodes.branching(), top, nodes.head_weights(top))


class _Arcs:
    """The arcs into one node. Some may have both ends in it."""

    def __init__(self, heap: list[tuple[int, int]]) -> None:
        heapify(heap)
        #: Pairs of an arc's price less ``surcharge``, and that arc.
        self.heap = heap
        self.surcharge = 0

    def absorb(self, other: _Arcs) -> None:
        """Add the other's arcs, at their present prices."""
        difference = other.surcharge - self.surcharge
        for price, x in other.heap:
            heappush(self.heap, (price + difference, x))


class _DisjointSets:
    """A partition of some numbers, by union-find with path halving. Each set is named by a member."""

    def __init__(self, n: int) -> None:
        self.link = list(range(n))

    def name(self, v: int) -> int:
        """Return the name of the set that holds v."""
        link = self.link
        while link[v] != v:
            link[v] = link[link[v]]
            v = link[v]
        return v


class _Nodes:
    """The vertices, and after them the cycles in the order of their contraction."""

    def __init__(self, digraph: Digraph, costs: Sequence[int]) -> None:
        self._digraph = digraph
        vertices = digraph.vertices
        into: list[list[tuple[int, int]]] = [[] for _ in range(vertices)]
        for x, head in enumerate(digraph.heads):
            into[head].append((costs[x], x))
        #: The arcs into each node that is in no cycle.
        self._arcs = dict(enumerate(map(_Arcs, into)))
        #: Each set is named by a node that is in no cycle, and has all nodes within that.
        self._outermost = _DisjointSets(2 * vertices)
        #: The vertices that the taken arcs connect.
        self._trees = _DisjointSets(vertices)
        #: The arc that each node has taken, and the time at which it did.
        self._entering: dict[int, int] = {}
        self._time_entered: dict[int, int] = {}
        #: The cycle that each node went into, and for each cycle the node whose arc closed it.
        self._cycle_of: dict[int, int] = {}
        self._closer: dict[int, int] = {}
        #: A heap of the open nodes that an arc can enter, each after the least price of such an arc.
        self.open: list[tuple[int, int]] = []
        for v in range(vertices):
            self._open(v)

    def _open(self, node: int) -> None:
        """Drop the node's cheapest arcs while they lie within it, and let it wait for the next."""
        arcs = self._arcs[node]
        while arcs.heap:
            price, x = arcs.heap[0]
            if self._node_at_tail(x) != node:
                heappush(self.open, (price + arcs.surcharge, node))
                return
            heappop(arcs.heap)

    def _node_at_tail(self, x: int) -> int:
        return self._outermost.name(self._digraph.tails[x])

    def take_cheapest_arc(self, node: int, time: int) -> bool:
        """Let an open node take its cheapest arc, and return whether that joins two trees."""
        _, x = heappop(self._arcs[node].heap)
        self._entering[node] = x
        self._time_entered[node] = time
        tail_tree = self._trees.name(self._digraph.tails[x])
        head_tree = self._trees.name(self._digraph.heads[x])
        if tail_tree == head_tree:
            self._contract_cycle(node, time)
            return False
        self._trees.link[head_tree] = tail_tree
        return True

    def _contract_cycle(self, closer: int, time: int) -> None:
        """Make an open node of the cycle that the arc of ``closer`` has just closed.

        The largest heap of arcs absorbs the others, so that an arc is moved only log n times.
        """
        members = [closer]
        while (previous := self._node_at_tail(self._entering[members[-1]])) != closer:
            members.append(previous)
        cycle = self._digraph.vertices + len(self._closer)
        self._closer[cycle] = closer
        for node in members:
            self._cycle_of[node] = cycle
            self._outermost.link[node] = cycle
            self._arcs[node].surcharge += time - self._time_entered[node]
        *others, largest = sorted(map(self._arcs.pop, members), key=lambda arcs: len(arcs.heap))
        for arcs in others:
            largest.absorb(arcs)
        self._arcs[cycle] = largest
        self._open(cycle)

    def _outermost_first(self) -> range:
        """Return all nodes, each cycle before the nodes within it."""
        return range(self._digraph.vertices + len(self._closer))[::-1]

    def branching(self) -> list[int]:
        """Return the taken arcs, without one of each cycle.

        An arc that stays drives out the arcs of the smaller nodes around its head. A cycle that no
        arc enters loses the arc that closed it, which was its dearest.
        """
        arcs = []
        entering = dict(self._entering)
        entered_from_outside: set[int] = set()
        for node in self._outermost_first():
            if node in entered_from_outside:
                continue
            if node in entering:
                arcs.append(entering[node])
                inner = self._digraph.heads[entering[node]]
                while inner != node:
                    entered_from_outside.add(inner)
                    inner = self._cycle_of[inner]
            elif node in self._closer:
                del entering[self._closer[node]]
        return sorted(arcs)

    def head_weights(self, top: int) -> list[int]:
        """Return for each vertex how long, up to the time ``top``, its outermost node was not open.

        For the rest of the time since its first arc, the vertex lay in an open cycle. Those times
        are the multipliers of the cycles' rank constraints in the graph.
        """
        weight: dict[int, int] = {}
        for node in self._outermost_first():
            if node in self._cycle_of:
                cycle = self._cycle_of[node]
                time_closed = self._time_entered[self._closer[cycle]]
                weight[node] = weight[cycle] + time_closed - self._time_entered[node]
            else:
                weight[node] = top - self._time_entered.get(node, top)
        return [weight[v] for v in range(self._digraph.vertices)]
