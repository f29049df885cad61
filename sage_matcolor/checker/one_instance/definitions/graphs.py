"""The two matroids whose elements are the edges of a graph. Loops and parallel edges are allowed."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ... import values
from ...basics import index
from .base import GreedyMatroid, counted, one_for_each


class _OnEdges(GreedyMatroid):
    """A matroid in which the element x is the edge between the two vertices `ends[x]`."""

    def __init__(self, data: Any, n: int) -> None:
        _, vertices, edges = values.fields(data, "kind", "vertices", "edges")
        self.vertices = values.labels(vertices)
        order = len(self.vertices)
        self.ends = [(index(u, order), index(v, order)) for u, v in one_for_each(edges, n)]

    def _graph_in_brief(self) -> str:
        vertices = counted(len(self.vertices), "vertex", "vertices")
        return f"a graph with {vertices} and {counted(len(self.ends), 'edge')}"

    def _edge_lines(self, labels: Sequence[str]) -> list[str]:
        return [
            f"  {label} joins {self.vertices[u]} and {self.vertices[v]}"
            for label, (u, v) in zip(labels, self.ends, strict=True)
        ]


class Graphic(_OnEdges):
    """The matroid of the forests of a graph."""

    def gains(self, elements: Iterable[int]) -> Iterator[bool]:
        """An edge raises the rank just if it joins two components of the edges before it."""
        parent: dict[int, int] = {}
        for x in elements:
            u, v = self.ends[x]
            u, v = _root(parent, u), _root(parent, v)
            yield u != v
            if u != v:
                parent[u] = v

    def summary(self) -> str:
        return f"the cycle matroid of {self._graph_in_brief()}"

    def described(self, labels: Sequence[str]) -> list[str]:
        heading = "A set is independent if it has no cycle in the graph with these edges:"
        return [heading, *self._edge_lines(labels)]


class Bicircular(_OnEdges):
    """The matroid of the sets of edges in which no component has two cycles."""

    def gains(self, elements: Iterable[int]) -> Iterator[bool]:
        """An edge raises the rank unless it gives a second cycle to a component of those chosen so far.

        It does that just if the components of both its ends have a cycle.
        """
        parent: dict[int, int] = {}
        with_cycle: set[int] = set()  # a component has a cycle if its root is here
        for x in elements:
            u, v = self.ends[x]
            u, v = _root(parent, u), _root(parent, v)
            is_chosen = u not in with_cycle or v not in with_cycle
            yield is_chosen
            if u == v or u in with_cycle:
                with_cycle.add(v)
            if is_chosen and u != v:
                parent[u] = v

    def summary(self) -> str:
        return f"the bicircular matroid of {self._graph_in_brief()}"

    def described(self, labels: Sequence[str]) -> list[str]:
        heading = "A set of these edges is independent if none of its components has two cycles:"
        return [heading, *self._edge_lines(labels)]


def _root(parent: dict[int, int], v: int) -> int:
    """Return the vertex that stands for the component of v.

    The vertices of a component form a tree, in which all but the root have a `parent`. Each vertex on
    the way is hung from its grandparent, which keeps the root and makes later ways short.
    """
    while v in parent:
        above = parent[v]
        grandparent = parent.get(above, above)
        parent[v] = grandparent
        v = grandparent
    return v
