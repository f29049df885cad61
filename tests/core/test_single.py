"""One matroid: Edmonds' algorithm and its dense set."""

from random import Random

import pytest
from helpers.brute_force import assert_valid, density, fewest_colors
from helpers.random_matroids import KINDS, kinds
from helpers.session import needs_catalog, sage
from hypothesis import given
from hypothesis import strategies as st

from sage_matcolor import DenseSet, chromatic_number, color


def assert_proved(M):
    coloring = color(M)
    assert_valid(coloring, [M])
    proof = coloring.certificate()
    X = list(proof.elements())
    assert isinstance(proof, DenseSet) and proof.rank() == M.rank(X)
    assert len(X) > (len(coloring) - 1) * M.rank(X)
    assert coloring.is_optimal() and coloring.guarantee() == len(coloring)


@needs_catalog()
@pytest.mark.parametrize("n", range(1, 8))
def test_all_small_matroids_against_brute_force(n):
    loopless = [M for M in sage.matroids.AllMatroids(n) if not M.loops()]
    # Adding a loop is a bijection from the matroids on n - 1 elements to those with a loop.
    counts = [1, 2, 4, 8, 17, 38, 98, 306]
    assert len(loopless) == counts[n] - counts[n - 1]
    for M in loopless:
        assert chromatic_number(M) == fewest_colors([M])


CATALOG = getattr(sage.matroids, "catalog", None) or sage.matroids.named_matroids


@pytest.mark.parametrize("name", [name for name in dir(CATALOG) if name[0].isupper()])
def test_the_catalog_by_its_certificates(name):
    M = getattr(CATALOG, name)()
    assert_proved(M.delete(M.loops()))


@kinds()
@given(st.integers(0, 10**6), st.integers(1, 8))
def test_every_kind_against_the_density_formula(kind, seed, n):
    M = KINDS[kind](n, Random(seed))
    assert chromatic_number(M) == density(M)


@kinds(["graphic", "binary", "rational", "laminar", "transversal", "gammoid", "cographic"])
@pytest.mark.parametrize("seed", range(5))
def test_larger_ones_by_their_certificates(kind, seed):
    M = KINDS[kind](12 if kind == "cographic" else 60, Random(seed))
    assert_proved(M)


@pytest.mark.parametrize("n", [2, 5, 14, 31, 60])
def test_complete_graphs_have_arboricity_half_n(n):
    assert chromatic_number(sage.matroids.CompleteGraphic(n)) == (n + 1) // 2


def test_a_graph_whose_edges_sages_partition_has_dropped():
    assert_proved(sage.Matroid(sage.Graph("EJ]w")))


def test_the_empty_matroid_has_no_colors():
    M = sage.matroids.Uniform(0, 0)
    for algorithm in ("auto", "exact", "augmenting", "greedy"):
        coloring = color(M, M, algorithm=algorithm, max_colors=0)
        assert list(coloring) == [] and coloring.is_optimal() and coloring.guarantee() == 0
        assert coloring.certificate().verify()
    assert chromatic_number(M) == 0
