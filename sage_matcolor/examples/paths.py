"""An instance on which the paper's algorithm needs a long augmenting path."""

from __future__ import annotations

from math import cos, pi, sin
from typing import Any

from ..matroids.graphs import CycleMatroid
from ..matroids.partition import CapacitatedPartitionMatroid
from ..support.arguments import as_integer
from ..support.sage_env import graph_class

#: In the picture: the length of a pendant edge, and its angle with the vertical.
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
    # Each vertex hangs on the latest even vertex in one tree, and on the latest odd one in the other.
    strip = [(0, 1, "a1")]
    for v in range(2, last + 1):
        even, odd = (v - 2, v - 1) if v % 2 == 0 else (v - 1, v - 2)
        strip += [(even, v, f"a{v}"), (odd, v, f"b{v}")]
    strip.append((last - 3, last, "c"))

    # The even vertices are the upper side of the strip, and the pendant edges point outward.
    positions: dict[int, tuple[float, float]] = {
        v: (v, 1.7 if v % 2 == 0 else 0) for v in range(last + 1)
    }
    pendant = []
    for leaf, (_, v, name) in enumerate(strip, start=last + 1):
        stem = 0 if name == "c" else v
        angle = _PENDANT_ANGLE if name.startswith("b") else -_PENDANT_ANGLE
        outward = 1 if stem % 2 == 0 else -1
        x, y = positions[stem]
        positions[leaf] = (
            x + _PENDANT_LENGTH * sin(angle),
            y + _PENDANT_LENGTH * cos(angle) * outward,
        )
        pendant.append((stem, leaf, name.upper()))

    graph = graph_class()(strip + pendant, format="list_of_edges", pos=positions)
    pairs = CapacitatedPartitionMatroid([name, name.upper()] for _, _, name in strip)
    return CycleMatroid(graph), pairs
