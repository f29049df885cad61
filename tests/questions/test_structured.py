"""The default call on constructed instances, whose optima are known from theorems."""

from random import Random

import pytest
from helpers.brute_force import assert_valid, fewest_colors
from helpers.random_matroids import UsersMatroid
from helpers.session import sage

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color, examples

FAMILIES = {
    "unitriangular": (20, lambda s: examples.unitriangular_rota(20, seed=s)),
    "nearly tight": (30, lambda s: examples.unitriangular_rota(30, changes=10, seed=s)),
    "GF(3)": (12, lambda s: examples.unitriangular_rota(12, sage.GF(3), seed=s)),
    "more bases": (25, lambda s: examples.unitriangular_rota(12, bases=25, seed=s)),
    "banded": (30, lambda s: examples.banded_trees(30, seed=s)),
    "nearly banded": (30, lambda s: examples.banded_trees(30, changes=10, seed=s)),
    "rainbow": (2, lambda s: examples.planted_rainbow_trees(200, seed=s)),
    "two graphs": (2, lambda s: examples.planted_spanning_trees(200, 2, seed=s)),
    "cographic": (2, lambda s: examples.planted_cographic(100, seed=s)),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_tight_flats(family):
    optimum, make = FAMILIES[family]
    for seed in range(3):
        matroids = make(seed)
        coloring = color(*matroids, seed=seed)
        assert_valid(coloring, matroids)
        assert len(coloring) == optimum and coloring.is_optimal()


def test_tight_flats_behind_a_rank_function():
    M, P = examples.unitriangular_rota(14)
    assert len(color(UsersMatroid(M.groundset(), M.rank), P)) == 14


@pytest.mark.parametrize("seed", range(3))
def test_two_chains_of_tight_flats(seed):
    """Each class of a coloring of the first matroid is made a banded tree of the second."""
    M, random = examples.unitriangular_rota(15, seed=seed)[0], Random(seed)
    orders = (random.sample(sorted(X), 15) for X in color(M))
    G = CycleMatroid(
        [(max(0, v - random.randint(1, 2)), v, x) for X in orders for v, x in enumerate(X, 1)]
    )
    coloring = color(M, G)
    assert_valid(coloring, [M, G])
    assert len(coloring) == 15


def test_one_matroid_with_tight_flats():
    M, _ = examples.unitriangular_rota(30, bases=31)
    coloring = color(M)
    assert_valid(coloring, [M])
    assert len(coloring) == 31 and coloring.certificate().verify()


def test_a_time_limit_leaves_the_guarantee_on_tight_flats():
    coloring = color(*examples.unitriangular_rota(30), time_limit=0)
    assert 30 <= len(coloring) <= coloring.guarantee() == 59


def shuffled(partitions, seed):
    elements = sorted(partitions[0].groundset())
    name = dict(
        zip(elements, Random(seed).sample(range(len(elements)), len(elements)), strict=True)
    )
    return [CapacitatedPartitionMatroid([map(name.get, X) for X in P.parts()]) for P in partitions]


@pytest.mark.parametrize("n", range(3, 17))
def test_cyclic_squares(n):
    square = shuffled(examples.cyclic_latin_square(n), n)
    coloring = color(*square)
    assert_valid(coloring, square)
    assert len(coloring) == coloring.lower_bound() == (n if n % 2 else n + 2)
    assert coloring.certificate().verify()


@pytest.mark.parametrize("n", [3, 4, 9, 13, 16, 21, 30, 31])
def test_edges_of_complete_graphs(n):
    coloring = color(conflicts=examples.complete_graph_edges(n))
    assert len(coloring) == coloring.lower_bound() == (n if n % 2 else n - 1)
    assert coloring.verify() and coloring.certificate().verify()


def test_an_obstruction_among_easy_elements():
    G = examples.complete_graph_edges(11)
    G.add_edges([((0, 1), f"leaf {i}") for i in range(30)])
    assert color(conflicts=G).lower_bound() == 11


def test_published_instances():
    assert [fewest_colors(examples.oxley_j()[:k]) for k in (1, 2)] == [2, 3]
    assert [fewest_colors(examples.allikvere()[:k]) for k in (1, 2)] == [3, 4]


@pytest.mark.parametrize(
    "square, fault",
    [
        ([[0, 1], [0, 1]], r"0 is at \(0, 0\) and at \(1, 0\)"),
        ([[0, 1], [1]], "row 1 has length 1"),
        ([[0, 1], [2, 3]], "2 rows, but 4 symbols"),
    ],
)
def test_a_false_latin_square_is_refused(square, fault):
    with pytest.raises(ValueError, match=fault):
        examples.latin_square(square)
