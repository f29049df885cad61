"""The count of the colorings with two classes by a table of all subsets, against brute force."""

from itertools import combinations
from random import Random

import numpy as np

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.counting import by_table
from sage_matcolor.core.counting.by_elements import count_by_elements
from sage_matcolor.core.model.constraints import KnownConstraints
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.oracles.base import group_by
from sage_matcolor.core.oracles.binary import Binary
from sage_matcolor.core.oracles.graphic import Graphic
from sage_matcolor.core.oracles.modular import PrimeField
from sage_matcolor.core.oracles.partition import Partition


def random_matroid(n, random):
    rank = random.randint((n + 1) // 2, n - 2)
    kind = random.randrange(4)
    if kind == 0:
        return Binary([random.randrange(1, 2**rank) for _ in range(n)])
    if kind == 1:
        ends = [random.sample(range(rank + 1), 2) for _ in range(n)]
        return Graphic([u for u, _ in ends], [v for _, v in ends])
    if kind == 2:
        parts = group_by(random.randrange(3) for _ in range(n))
        return Partition(parts, [random.randint((len(part) + 1) // 2, len(part)) for part in parts])
    prime = random.choice([3, 5])
    vectors = [[1, *(random.randrange(prime) for _ in range(rank - 1))] for _ in range(n)]
    return PrimeField(np.array([random.sample(v, rank) for v in vectors]), prime)


def test_small_instances_by_brute_force():
    counts = []
    for seed in range(60):
        random = Random(seed)
        n = random.randint(7, 9)
        matroids = [random_matroid(n, random) for _ in range(random.randint(1, 2))]
        neighbors = [[1], [0], *[[]] * (n - 2)] if seed % 2 else None
        subsets = (X for size in range(n + 1) for X in combinations(range(n), size))
        classes = {
            frozenset(X)
            for X in subsets
            if not (neighbors and X[:2] == (0, 1)) and all(M.rank(X) == len(X) for M in matroids)
        }
        counts.append(sum(0 in X and frozenset(range(n)) - X in classes for X in classes))
        known = KnownConstraints(Instance(n, matroids, neighbors), Monitor())
        assert Monitor().finish(by_table.count_by_table(known)) == counts[-1]
    assert len(set(counts)) > 20


def test_the_table_agrees_with_the_count_by_elements():
    for seed in range(6):
        known = KnownConstraints(Instance(16, [random_matroid(16, Random(seed))]), Monitor())
        assert by_table.suits_table(known)
        expected = Monitor().finish(count_by_elements(known, 2))
        assert Monitor().finish(by_table.count_by_table(known)) == expected
