"""The exact search for a heavy class, on which the fractional chromatic number rests."""

from itertools import combinations
from random import Random

import pytest

from sage_matcolor.core.basics.bitsets import bitset, members
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.classes.above_weight import ClassesAboveWeight
from sage_matcolor.core.classes.maximal import ClassesByWeight, MaximalClasses
from sage_matcolor.core.model.constraints import KnownConstraints
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.optimization.pricing import ClassPool
from sage_matcolor.core.oracles.binary import Binary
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
    search = ClassPool(Instance(n, matroids, neighbors), Random(0), Monitor())

    assert search._branch_and_cut(duals, unit=heaviest - 1) is None
    assert all(map(is_class, search.classes))
    assert max(map(weight, search.classes)) == heaviest
    assert search._branch_and_cut(duals, unit=heaviest).bound == -heaviest


def random_conflicts(n, random):
    density = random.random()
    edges = {pair for pair in combinations(range(n), 2) if random.random() < density}
    return [[y for y in range(n) if (x, y) in edges or (y, x) in edges] for x in range(n)]


def stable_sets(neighbors):
    n = len(neighbors)
    subsets = (X for size in range(n + 1) for X in combinations(range(n), size))
    return [X for X in subsets if all(y not in X for x in X for y in neighbors[x])]


def test_the_maximal_classes_are_listed_once_and_weighed_exactly():
    for seed in range(60):
        random = Random(seed)
        n = random.randint(1, 9)
        neighbors = random_conflicts(n, random)
        stable = set(map(bitset, stable_sets(neighbors)))
        maximal = [X for X in stable if all(X | 1 << x not in stable - {X} for x in range(n))]
        listed = Monitor().finish(MaximalClasses(list(map(bitset, neighbors))).all_classes())
        assert sorted(listed) == sorted(maximal)
        weights = [10**30 + random.randint(0, 2) for _ in range(n)]  # alike in floating point
        weight_of = {tuple(members(X)): sum(weights[x] for x in members(X)) for X in maximal}
        most = max(weight_of.values())
        weighed = ClassesByWeight(n, listed)
        assert weighed.heavier_than(most, weights, count=1000) == []
        heaviest = [X for X, weight in weight_of.items() if weight == most]
        assert sorted(weighed.heavier_than(most - 1, weights, count=1000)) == sorted(heaviest)


def test_branch_and_bound_finds_a_heavy_class_just_if_there_is_one():
    for seed in range(100):
        random = Random(seed)
        n = random.randint(1, 9)
        neighbors = random_conflicts(n, random)
        matroids = [Binary([random.randrange(1, 8) for _ in range(n)]) for _ in range(seed % 3)]
        weights = [random.randint(0, 9) for _ in range(n)]
        classes = [X for X in stable_sets(neighbors) if all(M.rank(X) == len(X) for M in matroids)]
        most = max(sum(weights[x] for x in X) for X in classes)
        known = KnownConstraints(Instance(n, matroids, neighbors), Monitor())
        assert Monitor().finish(ClassesAboveWeight(known, weights, most).first_class()) is None
        found = members(
            Monitor().finish(ClassesAboveWeight(known, weights, most - 1).first_class())
        )
        assert tuple(found) in classes and sum(weights[x] for x in found) == most
