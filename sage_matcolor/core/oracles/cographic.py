"""Duals of graphic matroids: a set of edges is independent if the rest of the graph still spans.

The circuits are the graph's minimal cuts. A set is kept with a spanning forest that avoids it. The
*fundamental cut* of a forest edge consists of the edges between the two trees into which its
removal splits its tree.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.

The forest is a ``Forest`` of the graphic oracle. Its ``smaller_side(x)`` lists the vertices of the
smaller of the two trees that its edge x joins, and its ``circuit(x)`` is its path between the ends
of another edge. ``across[y] ^ v`` is the other end of the edge y at the vertex v.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from .base import IndependentSet, Matroid
from .graphic import Graphic


class Cographic(Matroid):
    """The dual of ``graph``, restricted to its first ``n`` edges."""

    kind = "cographic"
    cost = 20.0

    def __init__(self, graph: Graphic, n: int) -> None:
        super().__init__(n)
        self.graph = graph
        #: The number of edges outside a spanning forest. No independent set is larger.
        self.nullity = graph.n - graph.full_rank()
        self.incident = graph.incident_edges()

    def new_set(self) -> IndependentSet:
        return _CographicSet(self)

    def parallel_classes(self) -> list[list[int]]:
        """Return the two edges at each vertex of degree 2. Other cuts of two edges are missed."""
        pairs = (edges for edges in self.incident if len(set(edges)) == len(edges) == 2)
        return [edges for edges in pairs if max(edges) < self.n]


class _CographicSet(IndependentSet):
    """A set of edges, kept with a spanning forest that has none of them."""

    def __init__(self, matroid: Cographic) -> None:
        self.matroid = matroid
        self.members: set[int] = set()
        self.forest = matroid.graph.new_set()
        # The last edges go first, since those from n on never have to leave the forest.
        self.forest_edges = set(self.forest.add_greedily(reversed(range(matroid.graph.n))))

    def _cut(self, x: int) -> Iterator[int]:
        """Yield the other edges of the fundamental cut of the forest edge ``x``."""
        side = self.forest.smaller_side(x)
        inside = set(side)
        across = self.matroid.graph.across
        for vertex in side:
            for y in self.matroid.incident[vertex]:
                if y != x and (across[y] ^ vertex) not in inside:
                    yield y

    def _substitute(self, x: int) -> int | None:
        """Return an edge that is no member and can replace ``x`` in the forest, if there is one."""
        return next((y for y in self._cut(x) if y not in self.members), None)

    def fits(self, x: int) -> bool:
        """Return whether some spanning forest avoids both the members and ``x``."""
        if len(self.members) == self.matroid.nullity:
            return False
        return x not in self.forest_edges or self._substitute(x) is not None

    def circuit(self, x: int) -> Sequence[int]:
        """Return the rest of the fundamental cut of ``x``. As x does not fit, these are all members."""
        return sorted(self._cut(x))

    def replacements(self, member: int) -> Callable[[int], bool]:
        """Return a test of whether an edge fits, or lies on the forest's path between the member's ends.

        The member is in the fundamental cuts of just the edges of that path.
        """
        graph = self.matroid.graph
        is_graph_loop = graph.tails[member] == graph.heads[member]
        path = set() if is_graph_loop else set(self.forest.circuit(member))
        return lambda x: x in path or self.fits(x)

    def add(self, x: int) -> None:
        """Add ``x``. If it is in the forest, an edge of its cut takes its place, which exists since x fits."""
        if x in self.forest_edges:
            substitute = self._substitute(x)
            assert substitute is not None
            self.forest.exchange(x, substitute)
            self.forest_edges.remove(x)
            self.forest_edges.add(substitute)
        self.members.add(x)

    def remove(self, x: int) -> None:
        self.members.remove(x)
