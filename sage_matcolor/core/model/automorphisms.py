"""Automorphisms of a graph or of a set system. The program bliss, in igraph, finds generators.

A permutation is an array, or a list, with the image of each point.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .proofs.class_sizes import orbit

Permutation = NDArray[Any]

#: bliss cannot be interrupted, and with more vertices it may take many seconds.
_MOST_VERTICES = 8000
#: Of the cells that it could split next, it takes the smallest that is most connected to others.
#: Its other rules take seconds or hours on regular structures, such as some Latin squares.
SPLITTING_RULE = "fsm"
#: The group elements from which random ones are made, and the products formed for each.
_POOL = 10
_PRODUCTS = 10


class ColoredGraph(NamedTuple):
    """A graph whose automorphisms have to keep the ``kinds`` of its vertices."""

    #: A row for each edge, with its two ends.
    edges: NDArray[Any]
    #: A number for each vertex.
    kinds: Sequence[int]

    def degrees(self) -> NDArray[Any]:
        """Return the number of edges at each vertex."""
        return np.bincount(self.edges.ravel(), minlength=len(self.kinds))


def graph_of_neighbors(neighbors: Sequence[NDArray[Any]]) -> ColoredGraph:
    """Return the graph with these neighbors of each vertex, and vertices that are all of one kind."""
    tails = np.repeat(np.arange(len(neighbors)), list(map(len, neighbors)))
    heads = np.concatenate(neighbors)
    return ColoredGraph(np.column_stack([tails, heads])[tails < heads], [0] * len(neighbors))


def incidence_graph(n: int, sets: Sequence[Sequence[int]], kinds: Sequence[int]) -> ColoredGraph:
    """Return the graph on the elements 0..n-1 and then the sets, which joins each set to its elements.

    So its automorphisms take each set to one with the same entry in ``kinds``, which is not negative.
    """
    edges = [(x, n + k) for k, elements in enumerate(sets) for x in elements]
    vertex_kinds = [0] * n + [1 + kind for kind in kinds]
    return ColoredGraph(np.array(edges, dtype=int).reshape(-1, 2), vertex_kinds)


def automorphisms(graph: ColoredGraph) -> Generator[float, None, list[Permutation]]:
    """Return generators of the automorphism group, or none at all if the graph is too large.

    The steps are yielded first, so on a large graph the other stages get their chance before this.
    """
    vertices = len(graph.kinds)
    if vertices > _MOST_VERTICES:
        return []
    yield len(graph.edges) * (1 + vertices / 200)
    import igraph  # it takes half a second

    plain = igraph.Graph(n=vertices, edges=graph.edges.tolist())
    generators = plain.automorphism_group(sh=SPLITTING_RULE, color=list(graph.kinds))
    return list(map(np.array, generators))


def orbit_numbers(n: int, permutations: Sequence[Sequence[int] | Permutation]) -> list[int]:
    """Return, for each of the points 0..n-1, the least point of its orbit under the permutations.

    The points are taken in increasing order, so the first that reaches an orbit is its least.
    """
    images = [np.asarray(permutation).tolist() for permutation in permutations]
    least: dict[int, int] = {}
    for first in range(n):
        if first not in least:
            least.update(dict.fromkeys(orbit(first, images), first))
    return [least[x] for x in range(n)]


class RandomElements:
    """Draws nearly uniform elements of a group, by the product replacement algorithm."""

    def __init__(self, generators: Sequence[Permutation], random: Random) -> None:
        """Fill the pool of group elements from which ``draw`` forms products, and mix it.

        There has to be at least one generator. Many generators are replaced by a few random
        products. Those may generate only a subgroup, but all that is drawn is in the group.
        """
        self._random = random
        self._latest: Permutation = np.arange(len(generators[0]))
        self._pool = list(generators)
        if len(generators) > _POOL:  # a long list would mix slowly
            self._pool = [self._random_subproduct(generators) for _ in range(_POOL)]
        while len(self._pool) < _POOL:
            self._pool += generators
        for _ in range(_POOL):
            self.draw()

    def _random_subproduct(self, generators: Sequence[Permutation]) -> Permutation:
        """Return the product of about half of the generators."""
        product = np.arange(len(generators[0]))
        for generator in generators:
            if self._random.getrandbits(1):
                product = generator[product]
        return product

    def draw(self) -> Permutation:
        """Return the next random element."""
        for _ in range(_PRODUCTS):
            i, j = self._random.sample(range(len(self._pool)), 2)
            self._pool[i] = self._pool[i][self._pool[j]]
            self._latest = self._pool[i][self._latest]
        return self._latest
