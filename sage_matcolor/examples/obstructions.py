"""Counterexamples that have conflicts or lists. Each is a dict, as ``Verdict.instance`` returns."""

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
    copies = {"uv": [0, 6], "wx": [1, 3], "uw": [2, 7, 9], "vw": [4, 11], "ux": [5, 10], "vx": [8]}
    M = CycleMatroid([(*ends, e) for ends, elements in copies.items() for e in elements])
    walks = [0, 1, 6, 3, 0], [4, 5, 11, 10, 4], [2, 9]
    edges = [edge for walk in walks for edge in pairwise(walk)]
    return {
        "matroids": [M],
        "conflicts": graph_class()([range(12), edges], format="vertices_and_edges"),
    }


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
    edges = [
        ((i, u), (i, v), (i, f"{u}{v}")) for i in range(3) for u, v in combinations(range(4), 2)
    ]
    pairs = [
        [(i, own), ((i + step) % 3, other)]
        for i in range(3)
        for own, step, other in (("01", 0, "23"), ("02", 1, "12"), ("03", 1, "13"))
    ]
    colors = [1, 2], [2, 3], [1, 3]
    lists = {e: list(colors[e[0]]) for _, _, e in edges}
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
    ends = ["ab", "ac", "bd", "pq", "rs", "cd", "rs", "pq", "bc", "ad"]
    M = CycleMatroid([(*pair, e) for e, pair in enumerate(ends)])
    lists = {e: [0, 1] for e in range(10)} | {3: [0, 2], 6: [0, 2], 4: [1, 2], 7: [1, 2]}
    return {
        "matroids": [M, CapacitatedPartitionMatroid([[i, i + 5] for i in range(5)])],
        "lists": lists,
    }
