"""The chain of tight sets of a matroid, from the Edmonds digraph of one coloring.

For q colors, a set X is *tight* if |X| = q · r(X). That is so just if every class spans X with its
members in X. In other words, no element of X fits in another class, and X holds all their circuits.

The digraph here has an arc from each element to the members on its circuits in other classes, and to
one more vertex, *free*, if it fits in another class. The tight sets are then the sets of elements that
no arc leaves.
"""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import TopologicalSorter
from typing import TYPE_CHECKING

from ..basics.monitor import Monitor
from ..oracles.base import Matroid, group_by
from .digraph import independent_classes

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix


def tight_pieces(
    matroid: Matroid, coloring: Sequence[int], colors: int, monitor: Monitor
) -> list[list[int]]:
    """Return disjoint sets, of which the first k together are tight for ``colors``, for each k.

    ``coloring`` is a coloring of the matroid with at most so many colors. The sets are the digraph's
    strong components from which *free* is not reached, each after those that it reaches.

    No arc leaves the union of the first k, so it is tight. SciPy labels each vertex with its strong
    component, and ``group_by`` lists the vertices of each label. No arc leaves *free*, so it is a
    component by itself. ``TopologicalSorter`` puts the values of its dict before their key.
    """
    from scipy.sparse.csgraph import connected_components

    free = matroid.n
    digraph = _digraph(matroid, coloring, colors, monitor)
    _, labels = connected_components(digraph, connection="strong")
    components = group_by(labels.tolist())
    successors = _arcs_between(components, digraph)
    pieces = []
    reaching_free: set[int] = set()
    for k in TopologicalSorter(successors).static_order():  # each comes after its successors
        if components[k] == [free] or not reaching_free.isdisjoint(successors[k]):
            reaching_free.add(k)
        else:
            pieces.append(components[k])
    return pieces


def _digraph(
    matroid: Matroid, coloring: Sequence[int], colors: int, monitor: Monitor
) -> csr_matrix:
    """Return the adjacency matrix of the digraph, with only the arcs that matter. Vertex n is *free*.

    One class, that of the element 0, stands for all. Its members get their arcs to every other
    class, and the other elements only those to this one. That takes about 2n circuits. The sets X
    that no arc leaves are still the tight ones. With C for this class, the arcs into C say that C ∩
    X spans X. The arcs out of C say that D ∩ X spans C ∩ X for each other class D, and so spans X
    too.

    ``independent_classes`` has each color's class as an independent set, which is empty for an
    unused color. Its ``circuit(x)`` has the members on the circuit of x, without x. The matroid has
    to have an element.
    """
    import numpy as np
    from scipy.sparse import csr_matrix

    classes = independent_classes(matroid, coloring)
    free = matroid.n
    chosen_color = coloring[0]
    other_colors = [c for c in range(colors) if c != chosen_color]
    # The arcs from x lead to heads[starts[x]:starts[x + 1]].
    heads: list[int] = []
    starts = [0]
    for x, color in enumerate(coloring):
        monitor.tick()
        colors_to_try = other_colors if color == chosen_color else [chosen_color]
        for c in colors_to_try:
            if classes[c].fits(x):
                heads.append(free)
            else:
                heads += classes[c].circuit(x)
        starts.append(len(heads))
    starts.append(len(heads))  # no arc leaves the last vertex
    digraph = csr_matrix((np.ones(len(heads), bool), heads, starts), shape=(free + 1, free + 1))
    digraph.sum_duplicates()  # on a repeated arc, the search of SciPy 1.10 may never end
    return digraph


def _arcs_between(components: list[list[int]], digraph: csr_matrix) -> dict[int, set[int]]:
    """Return, for the position of each component, those of the others to which an arc leads from it."""
    import numpy as np

    count = len(components)
    component_of = np.empty(digraph.shape[0], dtype=np.int64)
    for k, vertices in enumerate(components):
        component_of[vertices] = k
    tails, heads = digraph.nonzero()
    # Each pair of components is written as one number, so that NumPy can drop the repeated ones.
    pairs = np.unique(component_of[tails] * count + component_of[heads])
    successors: dict[int, set[int]] = {k: set() for k in range(count)}
    for pair in pairs.tolist():
        tail, head = divmod(pair, count)
        if head != tail:
            successors[tail] |= {head}
    return successors
