"""The Rota workbench."""

from fractions import Fraction
from itertools import islice
from math import factorial
from random import Random

import numpy
import pytest
from helpers.brute_force import assert_valid
from helpers.random_matroids import KINDS, kinds
from helpers.session import needs_catalog, sage
from hypothesis import given
from hypothesis import strategies as st

from sage_matcolor import (
    SearchLimitError,
    basis_partitions,
    color,
    examples,
    rainbow_partition,
    rota_grid,
    sweep,
)

BASES = [
    [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    [[1, 0, 0], [1, 1, 0], [1, 1, 1]],
    [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
]


@pytest.mark.parametrize(
    "form",
    [
        lambda basis: basis,
        lambda basis: sage.matrix(basis).transpose(),
        lambda basis: sage.matrix(sage.GF(3), basis).transpose(),
        lambda basis: [sage.vector(v) for v in basis],
        lambda basis: [tuple(map(Fraction, v)) for v in basis],
        numpy.array,
    ],
)
def test_rows_are_the_bases_and_columns_are_bases(form):
    grid = rota_grid(map(form, BASES))
    assert [sorted(map(list, row)) for row in grid.rows()] == list(map(sorted, BASES))
    assert [sage.matrix(column).rank() for column in grid.columns()] == [3, 3, 3]
    assert grid.verify() and len(repr(grid).splitlines()) == 3


@kinds(["graphic", "binary", "laminar", "transversal", "subclass", "sage partition"])
@given(st.integers(0, 10**6), st.integers(1, 6))
def test_m_bases_of_rank_r_take_the_larger_number_of_columns(kind, seed, m):
    random = Random(seed)
    M = KINDS[kind](7, random)
    bases = random.choices(sorted(map(sorted, M.bases())), k=m)
    grid = rota_grid(bases, matroid=M)
    assert [sorted(e for e in row if e is not None) for row in grid.rows()] == bases
    assert len(grid.columns()) == max(m, M.rank())
    for column in grid.columns():
        filled = [e for e in column if e is not None]
        assert M.rank(filled) == len(filled)


def test_a_wrong_grid_fails_its_check():
    grid = rota_grid([[0, 1], [0, 2]], matroid=sage.matroids.Uniform(2, 3))
    with pytest.raises(ValueError, match="row 0 is not a basis"):
        grid.verify(sage.matroids.Uniform(3, 3))
    with pytest.raises(ValueError, match=r"column \d is dependent"):
        type(grid)([[0, 1], [0, 2]], False).verify(sage.matroids.Uniform(2, 3))


@pytest.mark.parametrize(
    "bases, message",
    [
        ([BASES[0], [[1, 0, 0], [0, 1, 0], [1, 1, 0]]], r"bases\[1\] is not a basis: .* rank 2"),
        ([BASES[0], BASES[0][:2]], r"bases\[1\] is not a basis: it has 2 elements"),
        (
            [[[1, 0], [0, 1]], [[0.5, 0], [0, 1]]],
            r"bases\[1\] has entries in .* write 1/10 for 0.1",
        ),
        ([sage.matrix(sage.RDF, [[1, 0], [0, 1]])], "change_ring"),
        ([[[1, 0], [0, 1, 0]]], "a vector of length 3"),
        ([[1, 2], [2, 3]], "pass matroid=M"),
        ([sage.identity_matrix(sage.GF(p), 2) for p in (2, 3)], "no common field"),
    ],
)
def test_bad_bases_are_named(bases, message):
    with pytest.raises((TypeError, ValueError), match=message):
        rota_grid(bases)


def test_an_unfinished_grid_is_not_a_failure():
    M, P = examples.random_rota_trees(12)
    with pytest.raises(SearchLimitError):
        rota_grid(P.parts(), matroid=M, algorithm="greedy")


@pytest.mark.parametrize("m, r", [(3, 7), (7, 3), (5, 5)])
def test_the_guarantee_of_a_rainbow_partition(m, r):
    M, P = examples.random_rota(r, sage.GF(3), bases=m)
    coloring = rainbow_partition(M, P.parts(), algorithm="augmenting")
    assert_valid(coloring, [M, P])
    assert len(coloring) <= coloring.guarantee() <= m + r - 1
    assert (
        rainbow_partition(M, {e: e // r for e in M.groundset()}, algorithm="augmenting") == coloring
    )


def partitions_by_brute_force(bases, rest):
    if not rest:
        return [frozenset()]
    first = (B for B in bases if min(rest) in B and rest >= B)
    return [others | {B} for B in first for others in partitions_by_brute_force(bases, rest - B)]


@kinds(["graphic", "binary", "rational", "uniform", "laminar", "paving"])
@given(st.integers(0, 10**6), st.sampled_from([1, 4, 6, 8, 9]))
def test_basis_partitions_against_brute_force(kind, seed, n):
    M = KINDS[kind](n, Random(seed))
    found = list(map(frozenset, basis_partitions(M)))
    assert len(found) == len(set(found))
    assert set(found) == set(partitions_by_brute_force(list(M.bases()), M.groundset()))


def test_basis_partitions_with_the_look_ahead():
    M = examples.random_rota_trees(8, bases=2)[0]
    expected = partitions_by_brute_force(list(M.bases()), M.groundset())
    assert sum(1 for _ in basis_partitions(M)) == len(expected) > 0


def test_basis_partitions_are_counted_and_lazy():
    count = sum(1 for _ in basis_partitions(sage.matroids.Uniform(3, 9)))
    assert count == factorial(9) // factorial(3) ** 4
    M = sage.matroids.CompleteGraphic(16)
    assert all(map(M.is_basis, next(islice(basis_partitions(M), 3, None))))


@needs_catalog()
def test_rotas_conjecture_on_a_slice_of_the_catalog():
    from sage_matcolor import CapacitatedPartitionMatroid

    catalog = islice(sage.matroids.AllMatroids(9, 3), 0, None, 100)
    instances = ((M, CapacitatedPartitionMatroid(p)) for M in catalog for p in basis_partitions(M))
    sizes = list(map(len, sweep(instances)))
    assert len(sizes) > 300 and set(sizes) == {3}


@pytest.mark.parametrize(
    "field", [None, sage.GF(3), sage.GF(4, "a"), sage.GF(101), sage.QQ, "trees"]
)
def test_random_rota_instances_are_bases_and_seeded(field):
    def make(seed):
        if field == "trees":
            return examples.random_rota_trees(5, bases=4, seed=seed)
        return examples.random_rota(5, field, bases=4, nonzeros=2, seed=seed)

    M, P = make(1)
    assert M.rank() == 5 and len(P.parts()) == 4 and all(map(M.is_basis, P.parts()))
    assert M.equals(make(1)[0]) and not M.equals(make(2)[0])


def test_the_matchings_are_a_one_factorization():
    M, P = examples.rainbow_spanning_trees(5)
    assert (M.size(), M.rank(), len(P.parts())) == (45, 9, 9)
    assert all(sorted(v for edge in part for v in edge) == list(range(10)) for part in P.parts())


def test_the_happy_deans_two_forms_agree():
    matroids, G = (
        examples.happy_dean(6, 4, 2, seed=3),
        examples.happy_dean_conflicts(6, 4, 2, seed=3),
    )
    assert max(G.degree()) == 2
    assert_valid(color(*matroids), matroids[:1], G)
    assert_valid(color(matroids[0], conflicts=G), matroids)


def test_a_grid_is_indexed_and_tells_its_permutations():
    bases = [[0, 1], [2, 0], [1, 2]]
    grid = rota_grid(bases, matroid=sage.matroids.Uniform(2, 3), precoloring={(1, 0): 2})
    assert len(grid) == 3 and list(grid) == grid.rows() and grid[1, 2] == grid[1][2] == 2
    assert grid[:, 0] == grid.columns()[0] and grid[sage.Integer(-1)] == grid.rows()[2]
    for loaded in grid, sage.loads(sage.dumps(grid)):
        rows = zip(bases, loaded.permutations(), strict=True)
        assert [[None if j is None else B[j] for j in places] for B, places in rows] == grid.rows()
        assert loaded.coloring().color_of((1, 0)) == 2
    with pytest.raises(ValueError, match="in column 3, and the last is 2"):
        rota_grid(bases, matroid=sage.matroids.Uniform(2, 3), precoloring={(1, 0): 3})


def test_spanning_trees_as_graphs():
    import networkx as nx

    trees = [sage.graphs.PathGraph(4), nx.star_graph(3), sage.Graph([(3, 0), (3, 1), (1, 2)])]
    grid = rota_grid(trees)
    assert all(sage.Graph(column).is_tree() for column in grid.columns()) and grid.verify()
    assert set(grid[2]) == {(0, 3), (1, 3), (1, 2)}
    with pytest.raises(ValueError, match=r"bases\[1\] is not a basis"):
        rota_grid([sage.graphs.PathGraph(3), sage.graphs.CycleGraph(3)])
    with pytest.raises(ValueError, match="the vertex 3 is in only one"):
        rota_grid([sage.graphs.PathGraph(3), sage.graphs.PathGraph(4)])


def test_classes_as_a_function():
    M = sage.Matroid(sage.graphs.CompleteGraph(8))
    coloring = rainbow_partition(M, lambda edge: edge[0] ^ edge[1])
    assert [len({u ^ v for u, v in tree}) for tree in coloring.classes()] == [7] * 4
