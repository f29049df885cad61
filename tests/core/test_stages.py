"""Each stage by itself against brute force, since in a whole run the first to decide hides the rest."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest
from fuzz.options import tight_partition
from helpers.brute_force import fewest_colors, is_feasible
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import sage

from sage_matcolor import CapacitatedPartitionMatroid, examples
from sage_matcolor.core import schedule
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.bounds.class_size import ClassSize
from sage_matcolor.core.bounds.large_classes import LargeClasses
from sage_matcolor.core.bounds.max_clique import MaxClique
from sage_matcolor.core.bounds.weights import best_weights, lp_weights
from sage_matcolor.core.classes.scarcest_first import Demand, ScarcestFirst
from sage_matcolor.core.engine.state import SearchState
from sage_matcolor.core.exact.cover import ExactCover
from sage_matcolor.core.exact.deciding import SatForColors
from sage_matcolor.core.model.instance import color_classes
from sage_matcolor.core.model.proofs import CONFLICT, Dense, RankConstraint
from sage_matcolor.core.oracles.binary import Binary
from sage_matcolor.core.polynomial.peeling import peeling_order
from sage_matcolor.core.search.exchange import ExchangeSearch
from sage_matcolor.core.search.kempe import KempeSearch
from sage_matcolor.core.search.levels import LevelSearch
from sage_matcolor.core.search.one_more import DisplacingForOneSet, FillingSearch
from sage_matcolor.core.search.symmetric import SymmetricSearch, SymmetricSets
from sage_matcolor.core.search.tabu import TabuSearch
from sage_matcolor.core.transforms.split import TightSplit
from sage_matcolor.problem.constraints import read_problem
from sage_matcolor.results.certificates import certificate

SEARCHES = (ExchangeSearch, TabuSearch, KempeSearch)


def nearly_tight(seed):
    """Matroids, conflicts and lists on which about q colors are needed for no simple reason."""
    random = Random(seed)
    n, q = random.choice([(4, 2), (6, 2), (8, 2), (10, 2), (6, 3), (7, 3), (9, 3), (9, 3), (8, 4)])
    matroids = [tight_partition(n, q, random) for _ in range(random.randint(1, 4))]
    if seed % 3 == 0:
        matroids.append(KINDS[random.choice(["graphic", "binary", "laminar", "paving"])](n, random))
    conflicts = conflict_graph(n, random, random.random() / 3) if seed % 4 == 0 else None
    lists = {e: random.sample(range(q + 1), q) for e in range(n)} if seed % 5 == 0 else None
    return matroids, conflicts, lists, q


def alone(stage, problem, colors, steps=400_000):
    class Aimed(stage):
        def target(self):
            return colors

    state = SearchState(problem.instance(), Options(None, "auto", None, 0), Monitor())
    state.schedules, running = schedule.SCHEDULES, Aimed(state)
    for _ in range(stage.suits(state.instance) * (20 if stage in (MaxClique, TightSplit) else 1)):
        running.run(steps)
    running.close()
    return state


@pytest.mark.parametrize("block", range(2))
def test_1000_instances_against_brute_force(block):
    seen = Counter()
    for seed in range(500 * block, 500 * block + 500):
        matroids, conflicts, lists, q = nearly_tight(seed)
        problem = read_problem(matroids, conflicts, lists)
        fewest = fewest_colors(matroids, conflicts, lists) or sage.Infinity
        for stage in (
            ClassSize,
            ExactCover,
            LargeClasses,
            SatForColors,
            MaxClique,
            TightSplit,
            *SEARCHES,
        ):
            state = alone(stage, problem, q, 10_000 if stage in SEARCHES else 10**6)
            proof = certificate(problem, state.proof)
            assert proof.lower_bound() <= fewest and proof.verify(), (seed, stage)
            seen[type(proof).__name__] += 1
            if state.best is not None:
                seen[stage] += 1
                assert fewest <= state.value and not list(problem.faults(color_classes(state.best)))
                # A split passes on its best attempt, but then it has to have refuted q.
                assert state.value <= q or (stage is TightSplit and proof.lower_bound() > q)
            if stage is SatForColors:
                assert (state.best is not None) == (fewest <= q) == (proof.lower_bound() <= q)
    kinds = [
        "SmallClasses",
        "WeightedCover",
        "ParityObstruction",
        "NoExactCover",
        "FewLargeClasses",
    ]
    assert all(seen[kind] for kind in [*kinds, ExactCover, TightSplit, *SEARCHES]), seen


@pytest.mark.parametrize("seed", range(30))
def test_the_clique_is_a_largest(seed):
    G = conflict_graph(11, Random(seed), 0.6)
    cliques = (k for k in range(1, 12) for X in combinations(G, k) if G.is_clique(list(X)))
    assert alone(MaxClique, read_problem([], G), 0).proof.bound == max(cliques)


@pytest.mark.parametrize("a, b", [(1, 5), (1, 15), (3, 3), (2, 4)])
def test_a_group_of_symmetries_gives_a_coloring(a, b):
    n, group = a * b, list(product(range(a), range(b)))
    square = examples.latin_square(
        [[((x + u) % a, (y + v) % b) for u, v in group] for x, y in group]
    )
    problem = read_problem(square)
    classes = color_classes(alone(SymmetricSearch, problem, n, 10**7).best).values()
    assert len(classes) == n and all(is_feasible(problem.ground.labels(X), square) for X in classes)


def test_the_linear_program_finds_weights_that_equal_ones_miss():
    """Two odd cycles and a part, whose best weights are 1/2, 1/2 and 1, beside useless limits."""
    pairs = [(i, (i + 1) % 5) for i in range(5)] + [(5, 6), (6, 7), (5, 7), (0, 5), (1, 5), (2, 8)]
    constraints = [Dense(0, X, 1) for X in [*pairs, (8, 9)]]
    assert (
        lp_weights(range(10), constraints, Monitor()).size
        == 5
        < best_weights(range(10), constraints).size
    )
    assert lp_weights(range(5), constraints[:5], Monitor()).size == 2


def test_peeling_finds_a_chain_of_tight_flats():
    random, r = Random(1), 20
    vectors = random.sample(
        [1 << i | random.getrandbits(i) for i in range(r) for _ in range(r)], r * r
    )
    order = peeling_order(Binary(vectors), r, Monitor())
    levels = [vectors[x].bit_length() for x in order]
    assert sorted(order) == list(range(r * r))
    assert sum(a != b for a, b in zip(levels, sorted(levels), strict=True)) < r * r / 4


@pytest.mark.parametrize("kind", [LevelSearch, DisplacingForOneSet, FillingSearch])
def test_sets_found_one_by_one_are_independent_in_all_three(kind):
    found = Counter()
    for seed in range(300):
        random = Random(seed)
        n, size = random.randint(5, 12), random.randint(2, 3)
        names = random.choices(["graphic", "binary", "laminar", "paving"], k=2)
        matroids = [tight_partition(n, 2, random), *(KINDS[name](n, random) for name in names)]
        instance = read_problem(matroids, None, None).instance()._replace(size=size)
        state = SearchState(instance, Options(None, "auto", None, seed), Monitor())
        state.settings = replace(state.settings, filling_spare=n)  # no limit is too loose
        stage = kind(state)
        for _ in range(3 * stage.suits(instance)):
            stage.run(5000)
        classes = color_classes(state.best or ()).values()
        assert all(M.rank(X) == len(X) == size for X in classes for M in matroids), seed
        found[len(classes)] += 1
    assert found[1] and found[2] and found[3], found


def test_filling_limits_finds_a_set_just_if_there_is_one():
    seen = Counter()
    for seed in range(600):
        random = Random(seed)
        n, size = random.randint(6, 11), random.randint(2, 5)
        parts = [tight_partition(n, random.randint(2, 3), random) for _ in range(3)]
        covers = [
            [
                RankConstraint(CONFLICT, sorted(X), int(d))
                for X, d in zip(P.parts(), P.capacities(), strict=True)
            ]
            for P in parts
        ]
        demands = [
            Demand(own, sum(constraint.rank for constraint in own) - size) for own in covers[:2]
        ]
        vectors = [random.randrange(1, 2 << size) for _ in range(n)]
        general = {0: Binary(vectors)} if seed % 2 else {}
        if min(demand.spare for demand in demands) < 0:
            continue
        possible = [
            list(X)
            for X in combinations(range(n), size)
            if all(P.is_independent(X) for P in parts)
            and all(M.rank(X) == size for M in general.values())
        ]
        search = ScarcestFirst(n, covers[2], demands, size, general, random)
        found = Monitor().finish(search.find())
        assert found in possible if possible else found is None, seed
        seen[bool(possible), any(demand.spare for demand in demands)] += 1
    assert len(seen) == 4, seen


@pytest.mark.parametrize("n", [6, 12, 16])
def test_a_group_of_symmetries_gives_a_packing(n):
    cells = Random(n).sample([(i, j, (i + j) % n) for i in range(n) for j in range(n)], n * n)
    matroids = [
        CapacitatedPartitionMatroid.from_function(range(n * n), lambda x, k=k: cells[x][k])
        for k in range(3)
    ]
    instance = read_problem(matroids, None, None).instance()._replace(size=n - 1)
    SymmetricSets(state := SearchState(instance, Options(None, "auto", None, 0), Monitor())).run(
        10**7
    )
    classes = color_classes(state.best).values()
    assert len(classes) == n and all(
        M.rank(X) == len(X) == n - 1 for X in classes for M in matroids
    )
