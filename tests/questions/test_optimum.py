"""The optimum and its proof."""

from collections import Counter
from random import Random

import pytest
from helpers.brute_force import assert_valid, fewest_colors
from helpers.random_matroids import KINDS, conflict_graph, kinds
from helpers.session import python, sage
from hypothesis import given
from hypothesis import strategies as st

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    NotColorableError,
    SearchLimitError,
    UnsatisfiableCircuits,
    chromatic_number,
    color,
    examples,
)

# Tight instances come from these, since most others need many colors on their own.
COMMON = ["graphic", "binary", "partition", "laminar", "paving", "GF(3)", "sage partition"]


@pytest.mark.parametrize("block", range(5))
def test_1500_instances_against_brute_force(block):
    proofs = Counter()
    for seed in range(300 * block, 300 * block + 300):
        random = Random(seed)
        n = random.choice([2, 4, 5, 6, 7, 8, 8, 9, 9])
        names = random.choices(COMMON if seed % 3 else sorted(KINDS), k=random.randint(1, 4))
        matroids = [KINDS[name](n, random) for name in names]
        conflicts = conflict_graph(n, random, random.random() / 2) if seed % 2 else None
        lists = None
        if seed % 5 < 2:
            palette = "abcdef"[: random.randint(3, 6)]
            lists = {e: random.sample(palette, random.randint(1 + seed % 5, 3)) for e in range(n)}
        given = {"conflicts": conflicts, "lists": lists}
        expected = fewest_colors(matroids, **given)
        if expected is not None:
            coloring = color(matroids, algorithm="exact", **given)
            assert_valid(coloring, matroids, **given)
            assert len(coloring) == expected and coloring.is_optimal(), seed
            assert len(color(matroids, max_colors=expected, **given)) == expected
            assert lists or expected <= len(color(matroids, **given)) <= (coloring.guarantee() or n)
        with pytest.raises(NotColorableError) as refusal:
            color(matroids, max_colors=expected and expected - 1, **given)
        assert refusal.value.certificate.verify()
        proofs[type(refusal.value.certificate)] += 1
    assert len(proofs) >= 4, proofs


def test_the_k4_obstruction_is_proved_by_the_default_call():
    M, P = examples.k4_obstruction()
    assert (chromatic_number(M), chromatic_number(P), fewest_colors([M, P])) == (2, 2, 3)
    coloring = color(M, P)
    assert len(coloring) == 3 and coloring.is_optimal()
    assert isinstance(coloring.certificate(), UnsatisfiableCircuits)


FAMILIES = {
    "dense": (30, lambda seed: examples.random_rota(30, seed=seed)),
    "sparse": (30, lambda seed: examples.random_rota(30, nonzeros=3, seed=seed)),
    "trees": (30, lambda seed: examples.random_rota_trees(30, seed=seed)),
    "K50": (25, lambda seed: examples.rainbow_spanning_trees(25)),
    "planted": (3, lambda seed: examples.planted_spanning_trees(60, seed=seed)),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_the_default_call_reaches_the_optimum_on_20_seeds(family):
    optimum, make = FAMILIES[family]
    for seed in range(20):
        matroids = make(seed)
        coloring = color(*matroids, seed=seed)
        assert_valid(coloring, matroids)
        assert len(coloring) == optimum and coloring.is_optimal()


@pytest.mark.parametrize("seed", [133, 682, 1867])
def test_a_small_instance_gets_the_whole_search_budget(seed):
    """A brief search misses these planted colorings, and so does the SAT solver."""
    assert len(color(*examples.planted_spanning_trees(21, seed=seed))) == 3


@kinds(["partition", "transversal"])
@given(st.integers(0, 10**6), st.integers(1, 60))
def test_two_partition_or_transversal_matroids_need_no_search(kind, seed, n):
    random = Random(seed)
    pair = [KINDS[kind](n, random), KINDS[random.choice([kind, "partition"])](n, random)]
    coloring = color(pair, time_limit=0)
    assert_valid(coloring, pair)
    assert len(coloring) == coloring.guarantee() == max(map(chromatic_number, pair))
    assert coloring.is_optimal()


@given(st.integers(0, 10**6), st.integers(1, 11))
def test_conflicts_alone_give_the_chromatic_number_of_the_graph(seed, n):
    G = conflict_graph(n, Random(seed), 0.5)
    assert chromatic_number(conflicts=G) == fewest_colors([], G)


def test_general_matroids_stay_within_the_existence_theorems():
    random = Random(3)
    A, B, C = (KINDS["binary"](30, random) for _ in range(3))
    a, b, c = map(chromatic_number, (A, B, C))
    assert len(color(A, B)) <= color(A, B).guarantee() == a + b
    assert len(color(A, B, C)) <= color(A, B, C).guarantee() == 5 * max(a, b, c)


def mycielski(k):
    """It needs k colors, has no triangle, and from k = 7 is beyond a SAT solver's patience."""
    return sage.graphs.MycielskiGraph(k)


def test_an_open_gap_is_reported_as_open():
    coloring = color(conflicts=mycielski(7))
    assert len(coloring) == 7 and not coloring.is_optimal()
    assert 5 <= coloring.lower_bound() < 7  # its largest conflicting set has 2 elements
    assert f"at least {coloring.lower_bound()} are needed" in repr(coloring)
    assert coloring.certificate().verify()


@pytest.mark.parametrize(
    "ask",
    [
        lambda G: chromatic_number(conflicts=G, time_limit=0.3),
        lambda G: color(conflicts=G, max_colors=7, time_limit=0.3),
        lambda G: color(conflicts=G, max_colors=7, algorithm="exact", time_limit=0.3),
        lambda G: color(conflicts=G, max_colors=7, algorithm="greedy"),
        lambda G: color(conflicts=G, max_colors=7, algorithm="augmenting"),
        lambda G: color(conflicts=G, max_colors=7),
    ],
)
def test_not_decided_is_never_no(ask, small_budget):
    with pytest.raises(SearchLimitError, match="not decided") as undecided:
        ask(mycielski(8))
    assert not isinstance(undecided.value, ValueError)
    assert undecided.value.lower_bound <= 7 < len(undecided.value.best)


def test_undecided_lists_have_no_best():
    with pytest.raises(SearchLimitError) as undecided:
        color(conflicts=mycielski(8), lists=lambda v: range(7), time_limit=0.3)
    assert undecided.value.best is None


def test_the_time_limit_leaves_the_guarantee():
    matroids = examples.random_rota_trees(12)
    for algorithm in ("auto", "exact"):
        coloring = color(*matroids, algorithm=algorithm, time_limit=0)
        assert 12 <= len(coloring) <= coloring.guarantee() <= 23
    with pytest.raises(SearchLimitError):
        color(*examples.k4_obstruction(), max_colors=2, time_limit=0)


def test_short_lists_that_can_be_met():
    M, P = examples.random_rota_trees(10)
    planted, random = color(M, P), Random(0)
    lists = {e: {planted.color_of(e), *random.sample(range(10), 2)} for e in range(100)}
    assert_valid(color(M, P, lists=lists), [M, P], lists=lists)


def test_a_huge_max_colors_or_capacity_costs_nothing():
    P = CapacitatedPartitionMatroid([range(5), range(5, 8)], [10**30, 1])
    for algorithm in ("auto", "exact", "augmenting", "greedy"):
        assert (
            len(color(P, sage.matroids.Uniform(7, 8), max_colors=10**30, algorithm=algorithm)) == 3
        )


def test_an_easy_instance_loads_no_solver_and_no_bar():
    loaded = python(
        """
        import sys
        from sage_matcolor import *
        print(chromatic_number(*examples.random_rota(3)), {"pysat", "tqdm"} & set(sys.modules))
        """
    )
    assert loaded == "3 set()"


def test_progress_can_be_forced_on_and_off(capsys):
    color(*examples.k4_obstruction(), progress=True)
    assert "guessing a dense set" in capsys.readouterr().err
    color(*examples.k4_obstruction(), progress=False)
    assert capsys.readouterr().err == ""
