"""The exact search for a heavy class, on which the fractional chromatic number rests."""

from itertools import combinations
from random import Random

import pytest

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.fractional import _ColumnGeneration
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.oracles.partition import Partition


# With the seed 25, the heavy class turns up in the very last case of the search.
@pytest.mark.parametrize("seed", [24, 25, 26])
def test_branch_and_cut_finds_a_heaviest_class(seed):
    random = Random(seed)
    n = 12
    edges = {pair for pair in combinations(range(n), 2) if random.random() < 0.35}
    neighbors = [[y for y in range(n) if (x, y) in edges or (y, x) in edges] for x in range(n)]
    orders = [random.sample(range(n), n) for _ in range(4)]
    partitions = [[sorted(order[i : i + 4]) for i in (0, 4, 8)] for order in orders]
    duals = [random.randint(1, 3) for _ in range(n)]

    def is_class(X):
        fits = all(len(set(part) & set(X)) <= 2 for parts in partitions for part in parts)
        return edges.isdisjoint(combinations(X, 2)) and fits

    def weight(X):
        return sum(duals[x] for x in X)

    classes = [X for size in range(7) for X in combinations(range(n), size) if is_class(X)]
    heaviest = max(map(weight, classes))
    matroids = [Partition(parts, [2, 2, 2]) for parts in partitions]
    search = _ColumnGeneration(Instance(n, matroids, neighbors), seed=0, monitor=Monitor())

    assert search._branch_and_cut(duals, unit=heaviest - 1) is None
    assert all(map(is_class, search.pool))
    assert max(map(weight, search.pool)) == heaviest
    assert search._branch_and_cut(duals, unit=heaviest).bound == -heaviest
