"""Weighted matroid intersection, by shortest paths and by contracting cycles, against brute force."""

from itertools import combinations
from random import Random

import pytest

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.oracles.base import group_by
from sage_matcolor.core.oracles.binary import Binary
from sage_matcolor.core.oracles.graphic import Graphic
from sage_matcolor.core.oracles.partition import Partition
from sage_matcolor.core.polynomial.branchings import as_digraph
from sage_matcolor.core.polynomial.dual_chains import dual_chains
from sage_matcolor.core.polynomial.weighted import _by_shortest_paths, cheapest_common


def graphic(n, random):
    ends = [random.sample(range(2 + n // 2), 2) for _ in range(n)]
    return Graphic([u for u, _ in ends], [v for _, v in ends])


def partition(n, random):
    parts = group_by(random.randrange(1 + n // 3) for _ in range(n))
    return Partition(parts, [random.randint(1, 2) for _ in parts])


def binary(n, random):
    return Binary([random.randrange(1, 2 ** (1 + n // 2)) for _ in range(n)])


def any_two(n, random):
    return [random.choice([graphic, partition, binary])(n, random) for _ in range(2)]


def forests_and_heads(n, random):
    """Return the two matroids of a digraph with many short cycles. The graph hides the directions."""
    arcs = [random.sample(range(2 + n // 3), 2) for _ in range(n)]
    graph = Graphic(list(map(min, arcs)), list(map(max, arcs)))
    return [graph, Partition(group_by(head for _, head in arcs))]


def assert_is_proved(found, matroids, costs):
    """Check the dual solution, with the greedy algorithm for the heaviest independent sets."""
    members = found.members
    all_weights = found.first_weights, found.second_weights
    for x, parts in enumerate(zip(costs, *all_weights, strict=True)):
        assert sum(parts) == found.top if x in members else sum(parts) >= found.top
    for matroid, weights in zip(matroids, all_weights, strict=True):
        assert min(weights) >= 0 and matroid.rank(members) == len(members)
        heaviest = matroid.basis(sorted(range(matroid.n), key=weights.__getitem__, reverse=True))
        assert sum(weights[x] for x in heaviest) == sum(weights[x] for x in members)


@pytest.mark.parametrize("make", [any_two, forests_and_heads])
def test_each_size_gets_the_cheapest_set(make):
    for seed in range(120):
        random = Random(seed)
        n = random.randint(1, 9)
        matroids = random.sample(make(n, random), 2)
        spread = random.choice([1, 4, 1000])
        costs = [random.randint(-spread, spread) for _ in range(n)]
        subsets = (X for size in range(n + 1) for X in combinations(range(n), size))
        common = [X for X in subsets if all(M.rank(X) == len(X) for M in matroids)]
        for size in [None, *range(n + 1)]:
            totals = [sum(costs[x] for x in X) for X in common if size in (None, len(X))]
            found = Monitor().finish(cheapest_common(*matroids, costs, size, Monitor()))
            assert (found is None) == (not totals)
            if found is not None:
                assert size in (None, len(found.members))
                assert sum(costs[x] for x in found.members) == min(totals)
                assert_is_proved(found, matroids, costs)


@pytest.mark.parametrize("make", [any_two, forests_and_heads])
def test_long_paths_and_nested_cycles_keep_the_proof(make):
    for seed in range(40):
        random = Random(seed)
        matroids = make(120, random)
        assert make is any_two or as_digraph(*matroids) is not None
        costs = [random.randint(-3, 3 ** (seed % 5)) for _ in range(120)]
        largest = Monitor().finish(cheapest_common(*matroids, [-1] * 120, None, Monitor()))
        for size in len(largest.members), len(largest.members) - 3, None:
            for method in cheapest_common, _by_shortest_paths:
                found = Monitor().finish(method(*matroids, costs, size, Monitor()))
                assert size in (None, len(found.members))
                assert_is_proved(found, matroids, costs)


def test_parts_that_are_no_heads_are_not_taken_for_them():
    triangle_twice = Graphic([0, 1, 2, 0], [1, 2, 0, 1])
    assert as_digraph(triangle_twice, Partition([[0, 1, 2], [3]])) is None  # no common end
    assert as_digraph(triangle_twice, Partition([[0], [1], [2], [3]])) is None  # too few vertices
    star = Graphic([0, 0, 0, 0], [1, 2, 3, 4])
    assert as_digraph(star, Partition([[0, 1], [2, 3]])) is None  # one head for two parts
    assert as_digraph(star, Partition([[0, 1, 2, 3]], [2])) is None


def test_the_chains_prove_the_greedy_basis_heaviest():
    for seed in range(30):
        random = Random(seed)
        matroid = random.choice([graphic, partition, binary])(30, random)
        weights = [random.randint(0, 9) for _ in range(30)]
        independent = matroid.new_set()
        members = independent.add_greedily(sorted(range(30), key=lambda x: -weights[x]))
        of_outsiders = {x: weights[x] for x in range(30) if x not in members}
        (chain,) = dual_chains(independent, of_outsiders, lambda _: 0)
        given = [0] * 30
        for length, rank, multiplier in zip(*chain[1:], strict=True):
            prefix = chain.elements[:length]
            assert matroid.rank(prefix) == rank == len(set(prefix) & set(members))
            for x in prefix:
                given[x] += multiplier
        assert all(given[x] >= weight for x, weight in of_outsiders.items())
        assert all(given[x] <= weights[x] for x in members)
