"""Counterexamples that have conflicts or lists. Each is a dict, as ``Verdict.instance`` returns.

``CycleMatroid`` is the graphic matroid of some triples (u, v, element), or of a graph whose edge
labels are the elements. ``CapacitatedPartitionMatroid(parts)`` allows one element of each part.
``graph_class()`` is Sage's ``Graph``. That each instance is a counterexample is a finite
computation, which its example runs.
"""

from __future__ import annotations

from itertools import combinations, pairwise
from typing import Any

from ..matroids.graphs import CycleMatroid
from ..matroids.partition import CapacitatedPartitionMatroid
from ..support.sage_env import graph_class


def degree_two_obstruction() -> dict[str, Any]:
    """
    Return a matroid that has 4 colors and a graph of degree 2, which together need 5.

    The matroid is that of K₄ with parallel edges, on 12 elements. It refutes
    ``conjectures.matroid_and_graph(12, 2)``. The result has the keys ``"matroids"`` and ``"conflicts"``.

    EXAMPLES::

        sage: instance = examples.degree_two_obstruction()
        sage: chromatic_number(instance["matroids"]), chromatic_number(instance["matroids"], conflicts=instance["conflicts"])
        (4, 5)
    """
    # For each edge of K₄ on the vertices u, v, w, x, the elements that are its parallel copies.
    copies = {"uv": [0, 6], "wx": [1, 3], "uw": [2, 7, 9], "vw": [4, 11], "ux": [5, 10], "vx": [8]}
    M = CycleMatroid([(*ends, e) for ends, elements in copies.items() for e in elements])
    # The conflicts are two cycles of four elements, and one more pair.
    walks = [0, 1, 6, 3, 0], [4, 5, 11, 10, 4], [2, 9]
    pairs = [pair for walk in walks for pair in pairwise(walk)]
    conflicts = graph_class()([range(12), pairs], format="vertices_and_edges")
    return {"matroids": [M], "conflicts": conflicts}


def three_k4_obstruction() -> dict[str, Any]:
    """
    Return a graphic and a partition matroid that have 2 colors, and lists of 2 that defeat them.

    They have 18 elements, in three copies of K₄, and come from *A Note on the List Chromatic Number
    of Two Matroids* (arXiv:2610.07318). The result has the keys ``"matroids"`` and ``"lists"``.

    EXAMPLES::

        sage: instance = examples.three_k4_obstruction()
        sage: chromatic_number(instance["matroids"]), is_colorable(instance["matroids"], lists=instance["lists"])
        (2, False)
    """
    # The element (i, "uv") is the edge uv in copy i of K₄. All edges of a copy have one list.
    list_by_copy = [1, 2], [2, 3], [1, 3]
    edges = []
    lists = {}
    pairs = []
    for i in range(3):
        for u, v in combinations(range(4), 2):
            element = (i, f"{u}{v}")
            edges.append(((i, u), (i, v), element))
            lists[element] = list(list_by_copy[i])
        following = (i + 1) % 3
        pairs.append([(i, "01"), (i, "23")])
        pairs.append([(i, "02"), (following, "12")])
        pairs.append([(i, "03"), (following, "13")])
    return {"matroids": [CycleMatroid(edges), CapacitatedPartitionMatroid(pairs)], "lists": lists}


def list_obstruction() -> dict[str, Any]:
    """
    Return a graphic and a partition matroid on 10 elements that have 2 colors, and lists of 2 that
    defeat them.

    The graph is K₄ beside two pairs of parallel edges. :func:`check_all_matroids` found it, as a
    counterexample in rank 5. The result has the keys ``"matroids"`` and ``"lists"``.

    EXAMPLES::

        sage: instance = examples.list_obstruction()
        sage: chromatic_number(instance["matroids"]), is_colorable(instance["matroids"], lists=instance["lists"])
        (2, False)
    """
    # The two ends of each of the edges 0, ..., 9. K₄ has the vertices a, b, c, d.
    ends = ["ab", "ac", "bd", "pq", "rs", "cd", "rs", "pq", "bc", "ad"]
    M = CycleMatroid([(*pair, e) for e, pair in enumerate(ends)])
    pairs = CapacitatedPartitionMatroid([[e, e + 5] for e in range(5)])
    lists = {e: [0, 1] for e in range(10)}
    lists.update({3: [0, 2], 6: [0, 2], 4: [1, 2], 7: [1, 2]})  # the edges outside K₄
    return {"matroids": [M, pairs], "lists": lists}
