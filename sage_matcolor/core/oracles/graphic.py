"""Graphic matroids: the elements are the edges of a graph, and an independent set is a forest.

``across[x]`` is the exclusive or of the two ends of the edge x. So ``across[x] ^ v`` is the other
end of an edge x at the vertex v, and an edge is a loop if ``across[x]`` is 0.

To *peel* a graph is to remove its vertices one by one, always one of least degree. The edges that
leave with a vertex are its *star*.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.

``MaximumFlow(tails, heads, capacities, ...)`` computes a maximum flow in the network with these
arcs. Its ``used_arcs_from_first(n)`` returns the tails and the heads of the arcs with flow that
leave the nodes below n.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from .base import IndependentSet, Matroid, group_by
from .networks import MaximumFlow

#: With fewer edges, augmenting paths are done before SciPy is loaded.
_FEWEST_FOR_A_FLOW = 10_000
#: The degree of a vertex that peeling has removed.
_REMOVED = -1


class Graphic(Matroid):
    """Edge x joins the vertices ``tails[x]`` and ``heads[x]``, which are numbered from 0."""

    kind = "graphic"
    cost = 4.0

    def __init__(self, tails: Sequence[int], heads: Sequence[int]) -> None:
        """Keep the two lists of ends, without copying them. A graph without edges has one vertex."""
        super().__init__(len(tails))
        self.tails = tails
        self.heads = heads
        self.across = [u ^ v for u, v in zip(tails, heads, strict=True)]
        #: The number of vertices.
        self.vertices = max(max(tails, default=0), max(heads, default=0)) + 1

    def new_set(self) -> Forest:
        return Forest(self)

    def rank(self, elements: Iterable[int]) -> int:
        """Return how many of these edges join two components, by union-find with path halving."""
        parent = list(range(self.vertices))  # one vertex of each component is its own parent
        rank = 0
        for x in elements:
            u, v = self.tails[x], self.heads[x]
            while parent[u] != u:
                grandparent = parent[parent[u]]
                parent[u] = grandparent
                u = grandparent
            while parent[v] != v:
                grandparent = parent[parent[v]]
                parent[v] = grandparent
                v = grandparent
            if u != v:
                parent[u] = v
                rank += 1
        return rank

    def contracted(self, n: int) -> Graphic:
        """Return the graph of the first ``n`` edges, with the others, a forest, contracted."""
        forest = self.new_set()
        forest.add_all(range(n, self.n))
        tree = forest.tree  # no edge is removed, so each tree is named after one of its vertices
        tails = [tree.get(v, v) for v in self.tails[:n]]
        heads = [tree.get(v, v) for v in self.heads[:n]]
        return Graphic(tails, heads)

    def cocircuits_missed_by(self, elements: Sequence[int]) -> list[list[int]]:
        """Return, for each component of these edges, the edges that leave it, if there are any.

        Every basis has an edge in each of these cuts, and the given edges have none. An edge leaves
        a component just if it fits in their spanning forest. A single vertex is a component too.
        """
        forest = self.new_set()
        forest.add_greedily(elements)
        cuts: defaultdict[int, list[int]] = defaultdict(list)
        for x in filter(forest.fits, range(self.n)):
            for v in self.tails[x], self.heads[x]:
                cuts[forest.tree.get(v, v)].append(x)
        return list(cuts.values())

    def first_loop(self) -> int | None:
        return self.across.index(0) if 0 in self.across else None

    def parallel_classes(self) -> list[list[int]]:
        """Return the edges, grouped by their ends. The lesser end and ``across`` determine both."""
        lesser_ends = map(min, self.tails, self.heads)
        return group_by(zip(lesser_ends, self.across, strict=True))

    def incident_edges(self) -> list[list[int]]:
        """Return the edges at each vertex. A loop is listed twice."""
        incident: list[list[int]] = [[] for _ in range(self.vertices)]
        for x, (u, v) in enumerate(zip(self.tails, self.heads, strict=True)):
            incident[u].append(x)
            incident[v].append(x)
        return incident

    @cached_property
    def stars(self) -> list[list[int]]:
        """Peel the graph, and return the star of each vertex in the order of their removal.

        Each edge is in the star of the end that is removed first. A loop is in none.
        """
        incident = self.incident_edges()
        across = self.across
        degree = [len(edges) for edges in incident]
        # A vertex is listed under each degree that it has had. Only the latest entry counts.
        by_degree: list[list[int]] = [[] for _ in range(max(degree) + 1)]
        for vertex, its_degree in enumerate(degree):
            by_degree[its_degree].append(vertex)
        stars: list[list[int]] = []
        least = 0  # no vertex that is left has a smaller degree
        while len(stars) < self.vertices:
            while not by_degree[least]:
                least += 1
            vertex = by_degree[least].pop()
            if degree[vertex] != least:
                continue
            degree[vertex] = _REMOVED
            star = []
            for x in incident[vertex]:
                neighbor = across[x] ^ vertex
                if degree[neighbor] != _REMOVED:
                    star.append(x)
                    lowered = degree[neighbor] - 1
                    degree[neighbor] = lowered
                    by_degree[lowered].append(neighbor)
                    if lowered < least:
                        least = lowered
            stars.append(star)
        return stars

    def insertion_order(self) -> Sequence[int]:
        """Return the edges star by star, the last first. Each star then brings a new vertex."""
        return [x for star in reversed(self.stars) for x in star]

    def nearly_independent_sets(self, count: int) -> list[list[int]] | None:
        """Return ``count`` disjoint sets of edges in which no component has two cycles.

        A flow gives each vertex up to ``count`` of its edges, and each set gets at most one of
        those. So no component of a set has more edges than vertices, and in a sparse graph the
        components are few. The result is ``None`` for a small graph.

        The sets are a start for a search, and need not hold all edges. ``dealt`` counts the edges
        that each vertex has handed out, under the vertex's node in the flow.
        """
        if self.n < _FEWEST_FOR_A_FLOW:
            return None
        edges, vertex_nodes = self._flow_to_vertices(count).used_arcs_from_first(self.n)
        sets: list[list[int]] = [[] for _ in range(count)]
        dealt = [0] * (self.n + self.vertices)
        for x, node in zip(edges.tolist(), vertex_nodes.tolist(), strict=True):
            # The vertices start at different sets, so that the sets grow evenly.
            sets[(node + dealt[node]) % count].append(x)
            dealt[node] += 1
        return sets

    def _flow_to_vertices(self, count: int) -> MaximumFlow:
        """Return a largest flow that sends each edge to one of its ends, at most ``count`` to each.

        The node of the edge x is x, and that of the vertex v is n + v.
        """
        import numpy as np

        n = self.n
        source = n + self.vertices
        sink = source + 1
        edges = np.arange(n)
        vertices = np.arange(n, source)
        # The arcs lead to each edge, from there to its two ends, and from each vertex to the sink.
        tails = [np.full(n, source), edges, edges, vertices]
        heads = [edges, vertices[self.tails], vertices[self.heads], np.full(self.vertices, sink)]
        # The first 3n arcs have the capacity 1, and those into the sink have ``count``.
        capacities = np.repeat([1, count], [3 * n, self.vertices])
        return MaximumFlow(
            np.concatenate(tails),
            np.concatenate(heads),
            capacities,
            nodes=sink + 1,
            source=source,
            sink=sink,
        )

    def dense_guess(self) -> Sequence[int]:
        """Return the edges of the densest of the graphs that are left in the course of peeling.

        The last r + 1 stars are a graph on r + 1 vertices, whose rank is taken to be r, and the
        insertion order begins with just its edges. The very last star is empty, so no division by 0
        occurs. The result is only a guess: a wrong rank costs time, and makes no bound wrong.
        """
        edges = 0
        best_density = 0.0
        best_edges = 0
        for rank, star in enumerate(reversed(self.stars)):
            edges += len(star)
            if edges > best_density * rank:
                best_density = edges / rank
                best_edges = edges
        return self.insertion_order()[:best_edges]


class Forest(IndependentSet):
    """A forest in which each tree has a root and a name.

    To add or remove an edge takes time in proportion to the smaller of its two trees. A circuit or
    an exchange takes time in proportion to its path.
    """

    def __init__(self, graph: Graphic) -> None:
        """Begin without edges, so that each vertex is a root, and a tree of its own."""
        self.tails = graph.tails
        self.heads = graph.heads
        self.across = graph.across
        #: The members at each vertex.
        self.edges_at: defaultdict[int, list[int]] = defaultdict(list)
        #: The edge from each vertex to its parent. A root has no entry.
        self.up: dict[int, int] = {}
        #: The name of each vertex's tree. A vertex without an entry is in the tree named after it.
        self.tree: dict[int, int] = {}
        #: The number of vertices of each tree, by its name. A tree without an entry has one.
        self.size: dict[int, int] = {}
        #: A tree that splits off gets the next negative name, which no vertex has.
        self.last_name = 0

    def fits(self, x: int) -> bool:
        """Return whether the ends of ``x`` are in different trees."""
        u, v = self.tails[x], self.heads[x]
        return self.tree.get(u, u) != self.tree.get(v, v)

    def add(self, x: int) -> None:
        """Hang the smaller of the two trees that ``x`` joins below the larger."""
        tree, size, up, edges_at = self.tree, self.size, self.up, self.edges_at
        u, v = self.tails[x], self.heads[x]
        small, large = tree.get(u, u), tree.get(v, v)
        if size.get(small, 1) > size.get(large, 1):
            u, v = v, u
            small, large = large, small
        size[large] = size.get(large, 1) + size.pop(small, 1)
        # Now u is in the smaller tree. Rename its vertices, and let their edges lead up to u.
        up[u] = x
        queue = [u]
        for vertex in queue:
            tree[vertex] = large
            for y in edges_at[vertex]:
                if y != up[vertex]:
                    child = self.across[y] ^ vertex
                    up[child] = y
                    queue.append(child)
        edges_at[u].append(x)
        edges_at[v].append(x)

    def remove(self, x: int) -> None:
        """Split the tree of ``x``. The lower end becomes a root, and the smaller side gets a new name."""
        side = self.smaller_side(x)
        u, v = self.tails[x], self.heads[x]
        self.edges_at[u].remove(x)
        self.edges_at[v].remove(x)
        lower_end = u if self.up.get(u) == x else v
        del self.up[lower_end]
        self.size[self.tree.get(u, u)] -= len(side)
        self.last_name -= 1
        self.size[self.last_name] = len(side)
        self.tree.update(dict.fromkeys(side, self.last_name))

    def _walk(self, start: int, barred: int, seen: list[int]) -> Iterator[bool]:
        """Append to ``seen`` the vertices that ``start`` reaches without the edge ``barred``.

        Yield ``True`` after each, so that the caller can run two walks side by side. A forest has
        no cycle, so a walk that never turns back sees no vertex twice.
        """
        stack = [(start, barred)]
        while stack:
            vertex, entered_by = stack.pop()
            seen.append(vertex)
            stack += [
                (self.across[y] ^ vertex, y) for y in self.edges_at[vertex] if y != entered_by
            ]
            yield True

    def smaller_side(self, x: int) -> list[int]:
        """Return the vertices of the smaller of the two trees that the member ``x`` joins.

        The two are walked in turns, and the first walk to end has seen the smaller.
        """
        tail_side: list[int] = []
        head_side: list[int] = []
        from_tail = self._walk(self.tails[x], x, tail_side)
        from_head = self._walk(self.heads[x], x, head_side)
        while next(from_tail, False):
            if not next(from_head, False):
                return head_side
        return tail_side

    def circuit(self, x: int) -> Sequence[int]:
        """Return the edges of the path from the tail of ``x`` to its head, in that order.

        The ends have to be different vertices of one tree: x is no loop, and does not fit. They
        climb toward the root in turns, until one comes to a vertex that the other has visited. The
        path rises from the tail to that vertex, and then falls to the head.
        """
        up, across = self.up, self.across
        u, v = self.tails[x], self.heads[x]
        tail_edges: list[int] = []
        head_edges: list[int] = []
        # The vertices that each climb has visited, with the number of edges that it took to them.
        above_tail = {u: 0}
        above_head = {v: 0}
        while True:
            if u in up:
                edge = up[u]
                tail_edges.append(edge)
                u ^= across[edge]
                if u in above_head:
                    return tail_edges + head_edges[: above_head[u]][::-1]
                above_tail[u] = len(tail_edges)
            if v in up:
                edge = up[v]
                head_edges.append(edge)
                v ^= across[edge]
                if v in above_tail:
                    return tail_edges[: above_tail[v]] + head_edges[::-1]
                above_head[v] = len(head_edges)

    def replacements(self, member: int) -> Callable[[int], bool]:
        """Return a test of whether an edge fits, or has just one end on a given side of ``member``."""
        side = set(self.smaller_side(member))
        tails, heads = self.tails, self.heads
        return lambda x: (tails[x] in side) != (heads[x] in side) or self.fits(x)

    def exchange(self, member: int, x: int) -> None:
        """Replace ``member`` by ``x``.

        If the member is on the circuit of x, the trees keep their vertices. One end of x is then
        below the member, and only the path from that end up to the member has to turn round.

        If x fits as the forest is, the member is simply removed and x is added. If not, the caller
        has made sure that the member is on its circuit, so the first climb below ends.
        """
        if self.fits(x):
            super().exchange(member, x)
            return
        up, across = self.up, self.across
        tail, head = self.tails[x], self.heads[x]
        # Climb from both ends, until one of them stands right below the member.
        u, v = tail, head
        while up.get(u) != member and up.get(v) != member:
            if u in up:
                u ^= across[up[u]]
            if v in up:
                v ^= across[up[v]]
        # Climb again from that end. Each vertex now hangs on the edge by which it is reached.
        vertex = tail if up.get(u) == member else head
        reached_by = x
        while reached_by != member:
            former_edge = up[vertex]
            up[vertex] = reached_by
            vertex ^= across[former_edge]
            reached_by = former_edge
        self.edges_at[self.tails[member]].remove(member)
        self.edges_at[self.heads[member]].remove(member)
        self.edges_at[tail].append(x)
        self.edges_at[head].append(x)

    def explorer(self) -> Callable[[int], Sequence[int]]:
        """Return a function that gives the edges on an outsider's circuit that it has not yet given.

        The outsider must not fit, and the forest must not change while the function is used. The
        edges that it has given count as contracted, so that no climb passes them again. A whole
        exploration thus takes nearly linear time. A *piece* is a subtree of contracted edges, named
        by its highest vertex.
        """
        up, across = self.up, self.across
        # For each vertex whose edge to its parent is contracted, a higher vertex of the same piece.
        merged_into: dict[int, int] = {}

        def top(vertex: int) -> int:
            """Return the highest vertex of the contracted piece, and halve the way to it."""
            while vertex in merged_into:
                higher = merged_into[vertex]
                higher = merged_into.get(higher, higher)
                merged_into[vertex] = higher
                vertex = higher
            return vertex

        def new_edges(x: int) -> Sequence[int]:
            """Return the edges on the circuit of ``x`` that are not contracted, and contract them.

            The two climbs meet in the highest piece of the path. The edges are those that lead up
            from the pieces ``below`` it. One climb may have gone past that piece, and its trail is
            cut there.
            """
            if not merged_into:  # the plain circuit is quicker, and most searches end after it
                path = self.circuit(x)
                for y in path:
                    child = self.tails[y] if up.get(self.tails[y]) == y else self.heads[y]
                    merged_into[child] = across[y] ^ child
                return path
            climber, waiting = top(self.tails[x]), top(self.heads[x])
            if climber == waiting:
                return ()
            # The ends climb in turns, as in ``circuit``. A trail numbers the pieces of one climb.
            trail, waiting_trail = {climber: 0}, {waiting: 0}
            while climber not in waiting_trail:
                if waiting in up:  # an end that has come to the root takes no more turns
                    climber, waiting = waiting, climber
                    trail, waiting_trail = waiting_trail, trail
                climber = top(across[up[climber]] ^ climber)
                trail[climber] = len(trail)
            meeting = climber
            below = list(trail)[:-1] + list(waiting_trail)[: waiting_trail[meeting]]
            merged_into.update(dict.fromkeys(below, meeting))
            return [up[vertex] for vertex in below]

        return new_edges
