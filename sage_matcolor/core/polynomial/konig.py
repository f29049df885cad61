"""An optimal coloring of two partition matroids, by Kőnig's edge-coloring theorem.

Let q be the number of colors that the more demanding of the two needs alone. A part of capacity d is
cut into at most d pieces of at most q elements. The pieces are the vertices of a bipartite multigraph:
those of the first matroid on the left, and those of the second on the right. Each element is an edge
between its two pieces. No degree is above q, so the edges have a proper coloring with q colors. A
class then has at most one element of each piece, and so at most d of each part.
"""

from __future__ import annotations

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED
from ..oracles.partition import Partition

#: A vertex is held as the edge that has each color at it.
Vertex = dict[int, int]


def konig_coloring(first: Partition, second: Partition, monitor: Monitor) -> list[int]:
    """Return a coloring with as many colors as the more demanding of the two matroids needs alone.

    Each edge in turn takes a color that is missing at its left end. If its right end has that color,
    it is first swapped with one that is missing there, along a path. That takes O(n · rank) time.

    ``colors_by_part()`` has each part's size divided by its capacity, rounded up, so the largest of
    those is q. The path is empty if the right end lacks the color too. It never reaches the left
    end, so after the swap the color is missing at both.
    """
    colors = max(*first.colors_by_part(), *second.colors_by_part())
    left_end = _vertex_of_each_element(first, colors)
    right_end = _vertex_of_each_element(second, colors)
    coloring = [UNCOLORED] * first.n
    for x in range(first.n):
        monitor.tick()
        a = _missing_color(left_end[x], colors)
        b = _missing_color(right_end[x], colors)
        path = _alternating_path(right_end[x], a, b, left_end, right_end)
        for y in path:
            del left_end[y][coloring[y]]
            del right_end[y][coloring[y]]
            coloring[y] = b if coloring[y] == a else a
        coloring[x] = a
        for y in (*path, x):
            left_end[y][coloring[y]] = y
            right_end[y][coloring[y]] = y
    return coloring


def _vertex_of_each_element(matroid: Partition, colors: int) -> list[Vertex]:
    """Return each element's vertex, as yet without colors. Up to ``colors`` of one part share one."""
    vertex_of: dict[int, Vertex] = {}
    for part in matroid.parts:
        for start in range(0, len(part), colors):
            vertex: Vertex = {}
            for x in part[start : start + colors]:
                vertex_of[x] = vertex
    return [vertex_of[x] for x in range(matroid.n)]


def _missing_color(vertex: Vertex, colors: int) -> int:
    """Return a color below ``colors`` that no edge at the vertex has, given that it has fewer edges."""
    likely = len(vertex)  # this is missing if the vertex has got its colors in increasing order
    if likely not in vertex:
        return likely
    return next(c for c in range(colors) if c not in vertex)


def _alternating_path(
    start: Vertex, a: int, b: int, left_end: list[Vertex], right_end: list[Vertex]
) -> list[int]:
    """Return the edges of the longest path from a vertex on the right with the colors a, b, a, ...

    ``b`` is missing at ``start``, so the path is no cycle. It comes to the left side only by edges of
    the color a, and so never to a vertex there at which ``a`` is missing.
    """
    path = []
    vertex = start
    while a in vertex:
        to_the_left = vertex[a]
        path.append(to_the_left)
        vertex = left_end[to_the_left]
        if b not in vertex:
            break
        to_the_right = vertex[b]
        path.append(to_the_right)
        vertex = right_end[to_the_right]
    return path
