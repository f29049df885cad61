"""Gammoids: a set of vertices of a digraph is independent if disjoint paths link it to the roots.

The digraph is held as a network whose arcs have capacity 1. Vertex v becomes the arc from its
*entry* node 2v to its *exit* node 2v + 1, and the exit of each root has an arc to the sink. Paths
without a common vertex thus become paths without a common arc.

An independent set is kept with such paths, its *linking*. A *residual path* goes forward along arcs
that the linking does not use, and backward along those that it uses. By the theory of flows, an
element fits if and only if a residual path leads from its entry to the sink.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .base import IndependentSet, Matroid

#: What a search records for its first node, which it reached by no arc and from no node.
_START = (-1, -1)


class Gammoid(Matroid):
    """Element x is vertex x of a digraph. The vertices from ``n`` on are no elements."""

    kind = "gammoid"
    cost = 30.0

    def __init__(
        self, n: int, vertices: int, arcs: Iterable[tuple[int, int]], roots: Iterable[int]
    ) -> None:
        """Build the network of a digraph on 0, ..., ``vertices`` - 1, whose loops no path can use."""
        super().__init__(n)
        self.sink = 2 * vertices
        #: The tail and the head of each arc of the network.
        self.arcs = [(2 * v, 2 * v + 1) for v in range(vertices)]
        self.arcs += sorted((2 * v + 1, self.sink) for v in roots)
        self.arcs += sorted({(2 * u + 1, 2 * v) for u, v in arcs if u != v})
        #: For each node, a triple for each arc at it: the arc, its other end, and whether it enters.
        self.around: list[list[tuple[int, int, bool]]] = [[] for _ in range(self.sink + 1)]
        for arc, (tail, head) in enumerate(self.arcs):
            self.around[tail].append((arc, head, False))
            self.around[head].append((arc, tail, True))

    def new_set(self) -> Linking:
        return Linking(self)

    def entries(self) -> range:
        """Return the entry node of each element."""
        return range(0, 2 * self.n, 2)

    def flow(self, classes: Iterable[Sequence[int]]) -> list[int]:
        """Return, for each arc, how many of the linkings of these independent sets use it."""
        amounts = [0] * len(self.arcs)
        for members in classes:
            linking = self.new_set()
            linking.add_all(members)
            for arc in linking.used:
                amounts[arc] += 1
        return amounts


class Linking(IndependentSet):
    """An independent set of a gammoid, with arc-disjoint paths from its members to the sink."""

    def __init__(self, matroid: Gammoid) -> None:
        self.matroid = matroid
        self.members: set[int] = set()
        #: The arcs of the paths.
        self.used: set[int] = set()
        #: Nodes that are known to have no residual path to the sink. Only a removal revives them.
        self.dead: set[int] = set()

    def _search(self, x: int, skip: set[int]) -> dict[int, tuple[int, int]]:
        """Search along residual paths from the entry of ``x``, avoiding ``skip``, up to the sink.

        Return, for each node that is reached, the arc by which and the node from which it was.

        ``skip`` is empty or has the dead nodes, which lie on no residual path to the sink. So the
        sink is reached just if there is such a path from x. If there is none, the result has all
        nodes that can be reached outside ``skip``.
        """
        around = self.matroid.around
        sink = self.matroid.sink
        used = self.used
        reached = {2 * x: _START}
        queue = [2 * x]
        for node in queue:
            for arc, other, enters in around[node]:
                # A used arc is walked backward, and an unused one forward.
                if (arc in used) == enters and other not in reached and other not in skip:
                    reached[other] = arc, node
                    if other == sink:
                        return reached
                    queue.append(other)
        return reached

    def fits(self, x: int) -> bool:
        reached = self._search(x, self.dead)
        if self.matroid.sink in reached:
            return True
        self.dead.update(reached)
        return False

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members to whose entry a residual path leads: x can take over their paths."""
        reached = self._search(x, set())
        return [node // 2 for node in reached if node % 2 == 0 and node // 2 in self.members]

    def add(self, x: int) -> None:
        """Add ``x``, and switch each arc of a residual path to the sink between used and unused."""
        reached = self._search(x, self.dead)
        node = self.matroid.sink
        while node != 2 * x:
            arc, node = reached[node]
            self.used ^= {arc}
        self.members.add(x)

    def remove(self, x: int) -> None:
        """Remove ``x``, and free the arcs of its path to the sink.

        All flow through a vertex takes its one arc from entry to exit, so at most one used arc
        leaves each node, and the path is plain to follow. A freed arc may open a way for a dead
        node, so those are forgotten.
        """
        node = 2 * x
        while node != self.matroid.sink:
            arc, node = next(
                (arc, other)
                for arc, other, enters in self.matroid.around[node]
                if not enters and arc in self.used
            )
            self.used.remove(arc)
        self.members.remove(x)
        self.dead.clear()
