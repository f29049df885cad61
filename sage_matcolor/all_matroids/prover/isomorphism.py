"""Isomorphisms of directed graphs whose vertices have kinds. The program bliss, in igraph, finds them.

A graph is given by a number for the kind of each vertex, which is not negative, and by its arcs. It has
no loops and no repeated arcs. An isomorphism keeps the kinds. igraph is imported only when it is needed,
since that takes half a second.
"""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import sha256

from ...core.basics.bitsets import members
from ...core.model.automorphisms import SPLITTING_RULE

#: A digest that two graphs share just if they are isomorphic.
CanonicalForm = bytes


def canonical_form(kinds: list[int], arcs: Sequence[tuple[int, int]]) -> CanonicalForm:
    """Return a SHA-256 digest of the graph, with its vertices numbered in bliss's canonical order.

    Isomorphic graphs are equal once they are numbered so. The digest saves the memory of whole graphs.
    """
    import igraph

    graph = igraph.Graph(n=len(kinds), edges=arcs, directed=True)
    graph.vs["kind"] = kinds
    canonical = graph.permute_vertices(graph.canonical_permutation(sh=SPLITTING_RULE, color=kinds))
    description = (canonical.vs["kind"], sorted(canonical.get_edgelist()))
    return sha256(repr(description).encode()).digest()


def isomorphism_of_families(n: int, ours: Sequence[int], theirs: Sequence[int]) -> list[int] | None:
    """Return a permutation of 0..n-1 that maps our sets to theirs, or ``None`` if there is none.

    The families have equally many sets, each the integer with its elements as bits. The permutation
    has the image of x at index x. It comes from an isomorphism of the graphs in which each set has
    arcs to its elements. The elements are the vertices 0..n-1, and their kind keeps them among those.
    """
    import igraph

    graphs = []
    for family in (ours, theirs):
        arcs = [(n + k, x) for k, subset in enumerate(family) for x in members(subset)]
        graphs.append(igraph.Graph(n=n + len(family), edges=arcs, directed=True))
    our_graph, their_graph = graphs
    kinds = [0] * n + [1] * len(ours)
    are_isomorphic, mapping, _ = our_graph.isomorphic_bliss(
        their_graph, return_mapping_12=True, sh1=SPLITTING_RULE, color1=kinds, color2=kinds
    )
    return list(mapping[:n]) if are_isomorphic else None
