"""The densest set of a graph, by flows, against brute force and against a cover by forests."""

from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.oracles.graphic import Graphic
from sage_matcolor.core.polynomial import graph_density
from sage_matcolor.core.polynomial.density import most_crowded


def subdivided_graph(vertices, paths, longest, random):
    """Return a multigraph whose edges are replaced by paths."""
    edges = []
    new_vertex = vertices
    for _ in range(paths):
        u, v = random.sample(range(vertices), 2)
        inner = range(new_vertex, new_vertex + random.randrange(longest))
        new_vertex += len(inner)
        edges += zip([u, *inner], [*inner, v], strict=True)
    random.shuffle(edges)
    return Graphic([u for u, _ in edges], [v for _, v in edges])


def largest_density(graph):
    """Start from the poorest guess, so that the density has to rise many times."""
    edges = graph_density.densest_edges(graph, [0], 1, Monitor())
    return Fraction(len(set(edges)), graph.rank(edges))


def test_small_multigraphs_by_brute_force():
    for seed in range(300):
        random = Random(seed)
        graph = subdivided_graph(random.randint(2, 8), random.randint(1, 16), 1, random)
        ends = list(map(set, zip(graph.tails, graph.heads, strict=True)))
        assert largest_density(graph) == max(
            Fraction(sum(pair <= set(S) for pair in ends), size - 1)
            for size in range(2, graph.vertices + 1)
            for S in combinations(range(graph.vertices), size)
        )


@pytest.mark.parametrize("most_in_one_flow", [None, 3, 2**30 - 1])
def test_forests_cover_the_graph_at_its_density(monkeypatch, most_in_one_flow):
    if most_in_one_flow:
        monkeypatch.setattr(graph_density, "_REACHED_ANYWAY", -1000)
        monkeypatch.setattr(graph_density, "_MOST_IN_ONE_FLOW", most_in_one_flow)
    for seed in range(12 if most_in_one_flow else 60):
        random = Random(seed)
        graph = subdivided_graph(12, random.randint(10, 24), random.randint(1, 3), random)
        assert most_crowded(graph, largest_density(graph), Monitor()).cover is not None
