"""An instance on which the paper's algorithm needs a long augmenting path.

The algorithm colors one element at a time. If the new element fits in no class, it takes the place of a
colored one, which takes that of another, and so on. That chain is an *augmenting path*.

``CycleMatroid`` is the graphic matroid of some triples (u, v, element), or of a graph whose edge
labels are the elements. ``CapacitatedPartitionMatroid(parts)`` allows one element of each part.
"""

from __future__ import annotations

from math import cos, pi, sin
from typing import Any

from ..matroids.graphs import CycleMatroid
from ..matroids.partition import CapacitatedPartitionMatroid
from ..support.arguments import as_integer
from ..support.sage_env import graph_class

#: In the picture: the height of the strip, the length of a pendant edge, and its angle with the vertical.
_STRIP_HEIGHT = 1.7
_PENDANT_LENGTH = 1.3
_PENDANT_ANGLE = pi / 7


def long_path(length: Any) -> tuple[Any, Any]:
    """
    Return a graphic and a partition matroid on which the last step colors ``length`` elements.

    The graph is a strip of triangles on the vertices 0, 1, ..., ``length + 2``. Its edges
    ``a1``, ``a2``, ... are a spanning tree, and ``b2``, ``b3``, ... are a tree that misses only
    the vertex 0. One more edge, ``c``, lies at the other end of the strip. Each of these edges
    is paired with a pendant edge, whose name is the same in capitals.

    The paper promises 3 colors. The algorithm takes the elements in alphabetical order, so the
    pendant edges get one color, which they block for their partners, and the two trees get the
    others. Then ``c`` fits nowhere, and first fit would open a fourth color. The only room is
    at the vertex 0, and each exchange comes just one vertex nearer to it.

    INPUT:

    - ``length`` -- the number of elements on the path, at least 2

    EXAMPLES::

        sage: M, P = examples.long_path(4)
        sage: *_, step = coloring_steps(M, P); step
        Step that colors 'c' along the path color 2 -> 'a1' -> 'b2' -> 'a3' -> 'c'
        sage: max(len(step.path()) - 1 for step in coloring_steps(*examples.long_path(50)))
        50

    The graph alone needs as long a path, in Edmonds' algorithm for one matroid::

        sage: strip = M.delete([e for e in M.groundset() if e[0].isupper()])
        sage: *_, step = coloring_steps(strip); step
        Step that colors 'c' along the path color 1 -> 'a1' -> 'b2' -> 'a3' -> 'c'
    """
    last = as_integer(length, "length", 2) + 2
    strip = _strip(last)

    # The even vertices are the upper side of the strip.
    positions: dict[int, tuple[float, float]] = {}
    for v in range(last + 1):
        positions[v] = (v, _STRIP_HEIGHT if v % 2 == 0 else 0)

    # Each edge of the strip has a pendant edge, from a vertex of the strip to a new leaf.
    pendant = []
    for leaf, (_, v, name) in enumerate(strip, start=last + 1):
        stem = 0 if name == "c" else v
        pendant.append((stem, leaf, name.upper()))
        # It points away from the strip, and leans to the right for "b", and else to the left.
        angle = _PENDANT_ANGLE if name.startswith("b") else -_PENDANT_ANGLE
        across = _PENDANT_LENGTH * sin(angle)
        away = _PENDANT_LENGTH * cos(angle)
        x, y = positions[stem]
        positions[leaf] = (x + across, y + away if stem % 2 == 0 else y - away)

    graph = graph_class()(strip + pendant, format="list_of_edges", pos=positions)
    pairs = CapacitatedPartitionMatroid([name, name.upper()] for _, _, name in strip)
    return CycleMatroid(graph), pairs


def _strip(last: int) -> list[tuple[int, int, str]]:
    """Return the edges (u, v, name) of the strip of triangles on 0, ..., ``last`` that ``long_path`` describes.

    In the tree "a", each vertex hangs on the latest even vertex before it. In the tree "b", it hangs on
    the latest odd one. So the trees join two vertices just if they are one or two apart. The edge
    "c" joins two that are three apart, and so is parallel to none. ``last`` is at least 4.
    """
    edges = [(0, 1, "a1")]
    for v in range(2, last + 1):
        latest_even = v - 2 if v % 2 == 0 else v - 1
        latest_odd = v - 1 if v % 2 == 0 else v - 2
        edges.append((latest_even, v, f"a{v}"))
        edges.append((latest_odd, v, f"b{v}"))
    edges.append((last - 3, last, "c"))
    return edges
