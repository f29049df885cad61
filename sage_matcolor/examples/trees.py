"""Spanning trees under a second matroid.

A *planted* instance is built around a coloring that is hidden from the solver. With k trees on n
vertices, the elements 0, ..., k(n - 1) - 1 are shuffled into a list of ``labels``. Each run of n - 1
labels is a class of the hidden coloring, and every matroid is made so that each run is a basis.

Users publish seeds, so the random draws and their order must never change.

``sampling.random_tree(n, random)`` returns the edges of a random spanning tree on 0, ..., n - 1,
and ``random_trees`` those of several, one tree after the other. ``sampling.graphic_matroid`` takes
triples (u, v, element). ``CapacitatedPartitionMatroid(parts)`` allows one element of each part.
``as_integer(value, name, least)`` returns an ``int``, and refuses anything that is no whole number
or is below ``least``, by default 0.
"""

from __future__ import annotations

from itertools import combinations
from random import Random
from typing import Any

from ..matroids.partition import CapacitatedPartitionMatroid
from ..support.arguments import as_integer
from . import sampling
from .sampling import random_permutation, seeded


def planted_spanning_trees(
    vertices: Any, trees: Any = 3, *, matroids: Any = 2, seed: Any = 0
) -> tuple[Any, ...]:
    """
    Return random graphic matroids, by default two, with a hidden common partition into trees.

    EXAMPLES::

        sage: color(*examples.planted_spanning_trees(20))
        Coloring of 57 elements with 3 colors (optimal)
    """
    n = as_integer(vertices, "vertices", 2)
    k = as_integer(trees, "trees", 1)
    random = seeded(seed)
    labels = random_permutation(k * (n - 1), random)
    count = as_integer(matroids, "matroids", 1)
    return tuple(_planted(n, labels, random) for _ in range(count))


def rainbow_spanning_trees(n: Any) -> tuple[Any, Any]:
    """
    Return the graphic matroid of the complete graph on 2n vertices, and a 1-factorization.

    The elements are the pairs ``(u, v)`` with u < v. A coloring with n colors is a partition
    into rainbow spanning trees. The 1-factorization is a partition matroid, whose parts are the
    2n - 1 perfect matchings of a round-robin tournament.

    EXAMPLES::

        sage: color(*examples.rainbow_spanning_trees(4))
        Coloring of 28 elements with 4 colors (optimal)
    """
    last = 2 * as_integer(n, "n", 1) - 1
    edges = list(combinations(range(last + 1), 2))
    matchings: list[list[tuple[int, int]]] = [[] for _ in range(last)]
    # In round t, u meets the v with u + v = t modulo `last`. That is odd, so just one vertex would meet
    # itself, and it meets the vertex `last` instead.
    for u, v in edges:
        total = 2 * u if v == last else u + v
        matchings[total % last].append((u, v))
    graphic = sampling.graphic_matroid([(*edge, edge) for edge in edges])
    return graphic, CapacitatedPartitionMatroid(matchings)


def planted_rainbow_trees(vertices: Any, trees: Any = 2, *, seed: Any = 0) -> tuple[Any, Any]:
    """
    Return random spanning trees, and parts that each take one edge from each tree at random.

    EXAMPLES::

        sage: color(*examples.planted_rainbow_trees(200))
        Coloring of 398 elements with 2 colors (optimal)
    """
    n = as_integer(vertices, "vertices", 2)
    k = as_integer(trees, "trees", 1)
    random = seeded(seed)
    labels = random_permutation(k * (n - 1), random)
    # Part i has entry i of each run.
    parts = CapacitatedPartitionMatroid(labels[i :: n - 1] for i in range(n - 1))
    return _planted(n, labels, random), parts


def planted_cographic(vertices: Any, *, seed: Any = 0) -> tuple[Any, Any]:
    """
    Return a graphic and a cographic matroid with a hidden common partition into two bases.

    EXAMPLES::

        sage: color(*examples.planted_cographic(30))
        Coloring of 58 elements with 2 colors (optimal)
    """
    first, second = planted_spanning_trees(vertices, 2, seed=seed)
    # The two hidden trees are complements of each other, so they are bases of the dual too.
    return first, second.dual()


def _planted(vertices: int, labels: list[int], random: Random) -> Any:
    """Return a graphic matroid on the ``labels``, in which each run of ``vertices`` - 1 is a random spanning tree."""
    trees = len(labels) // (vertices - 1)
    edges = sampling.random_trees(vertices, trees, random)
    return sampling.graphic_matroid([(u, v, x) for (u, v), x in zip(edges, labels, strict=True)])


def contracted_obstruction(vertices: Any, *, seed: Any = 0) -> tuple[Any, Any]:
    """
    Return two planted rainbow trees, with three more vertices that make 3 colors necessary.

    The new vertices are a triangle, and each is joined to an old one. Once the old vertices are
    merged, the new edges are :func:`k4_obstruction`. The result is a graphic matroid, and a
    partition matroid whose parts are pairs of its edges. There are ``vertices`` old vertices.

    EXAMPLES::

        sage: chromatic_number(*examples.contracted_obstruction(20))
        3
    """
    n = as_integer(vertices, "vertices", 2)
    random = seeded(seed)
    first_tree = sampling.random_tree(n, random)
    second_tree = sampling.random_tree(n, random)
    # Each pair of edges is to be a part of the partition matroid.
    pairs = list(zip(first_tree, second_tree, strict=True))
    # With 2 colors, the 2(n - 1) old edges would give each class a spanning tree of the old vertices.
    # Contract it. The new edges would then have a 2-coloring as ``k4_obstruction``, which is K₄ with
    # its three perfect matchings as parts. That has none.
    # The new vertices are n, n + 1 and n + 2. Each side of their triangle is paired with the edge
    # from the opposite corner to an old vertex. In K₄, these pairs are the perfect matchings.
    for u, v, opposite in (0, 1, 2), (0, 2, 1), (1, 2, 0):
        side = (n + u, n + v)
        spoke = (n + opposite, random.randrange(n))
        pairs.append((side, spoke))

    edges = [edge for pair in pairs for edge in pair]
    labels = random_permutation(len(edges), random)
    graphic = sampling.graphic_matroid([(u, v, x) for (u, v), x in zip(edges, labels, strict=True)])
    parts = [labels[i : i + 2] for i in range(0, len(labels), 2)]
    return graphic, CapacitatedPartitionMatroid(parts)
