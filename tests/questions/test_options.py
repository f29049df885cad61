"""Lists, given cells, packings and counts on structured instances, whose values are known."""

from itertools import combinations
from math import factorial
from random import Random

import pytest
from helpers.brute_force import assert_valid, is_feasible, subsets
from helpers.forged_certificates import stored, tampered
from helpers.random_matroids import conflict_graph
from helpers.session import needs, sage

import sage_matcolor as sm
from sage_matcolor import examples
from sage_matcolor.core.basics import settings

by = sm.CapacitatedPartitionMatroid.from_function


def grid(cells):
    return by(cells, lambda cell: cell[0]), by(cells, lambda cell: cell[1])


def staircase(k):
    lengths = [*range(k, 2, -1), 3]
    cells = [(i, j) for i, length in enumerate(lengths) for j in range(length)]
    return grid(cells), {cell: range(lengths[cell[0]]) for cell in cells}


def test_a_staircase_with_its_lists():
    matroids, lists = staircase(30)
    assert_valid(sm.color(matroids, lists=lists), matroids, lists=lists)
    for k, count in (6, 576), (9, 9 * 4**6):
        assert sm.number_of_colorings(staircase(k)[0], lists=staircase(k)[1]) == count


def test_a_sudoku_of_order_25():
    cells = [(i, j) for i in range(25) for j in range(25)]
    given = {(i, j): (5 * (i % 5) + i // 5 + j) % 25 for i, j in Random(0).sample(cells, 281)}
    matroids = *grid(cells), by(cells, lambda cell: (cell[0] // 5, cell[1] // 5))
    coloring = sm.color(matroids, precoloring=given)
    assert_valid(coloring, matroids)
    assert len(coloring) == 25 and given.items() <= coloring.to_dict().items()


def test_rota_with_given_cells():
    matroids = examples.banded_trees(20)
    given = dict(Random(0).sample(sorted(sm.color(matroids, seed=1).to_dict().items()), 160))
    assert len(sm.color(matroids, precoloring=given)) == 20


@pytest.mark.parametrize("n, colors", [(3, 4), (4, 4), (5, 6), (11, 11)])
def test_hamiltonian_paths_as_tillson_says(n, colors):
    M = sm.CycleMatroid(sage.digraphs.Complete(n))
    assert sm.chromatic_number(M, *grid(M.groundset())) == colors


def test_an_obstruction_behind_a_contraction():
    matroids = examples.contracted_obstruction(300)
    proof = sm.color(matroids).certificate()
    assert isinstance(proof, sm.TightSets) and proof.lower_bound() == 3 and proof.verify()
    (first, second), inner = (stored(proof)["proof"][key] for key in ("limits", "proof"))
    tampered(proof, matroids, limits=[second])
    tampered(proof, matroids, limits=[[0, first[1][1:], first[2]], second])
    tampered(proof, matroids, colors=3)
    tampered(proof, matroids, proof={**inner, "limits": inner["limits"][:3]})


def test_no_transversal_is_packed_by_parity():
    square = examples.cyclic_latin_square(20)
    proof = sm.pack(square).certificate()
    assert (
        proof.upper_bound() == 0
        and isinstance(proof.reason(), sm.ParityObstruction)
        and proof.verify()
    )
    tampered(proof, square, size=19)
    tampered(proof, square, elements=list(range(399)))
    tampered(proof, square[:2])


def test_a_bound_never_makes_the_best_attempt_worse(monkeypatch):
    monkeypatch.setattr(settings, "DEFAULT", settings.Settings(budget=30_000))
    G = conflict_graph(90, Random(1), 0.5)
    plain = sm.color(conflicts=G)
    for most in range(plain.lower_bound(), len(plain)):
        try:
            best = sm.color(conflicts=G, max_colors=most)
        except sm.SearchLimitError as undecided:
            best = undecided.best
        except sm.NotColorableError:
            continue
        assert len(best) <= len(plain)
    assert plain.lower_bound() + 2 < len(plain)


def test_when_the_time_is_up_there_is_a_coloring_and_no_guarantee(monkeypatch):
    monkeypatch.setattr("sage_matcolor.core.basics.monitor.GRACE", 0)
    matroids = examples.random_rota(6)
    for given in matroids, matroids[:1]:
        coloring = sm.color(given, time_limit=0)
        assert_valid(coloring, given)
        assert coloring.guarantee() is None and coloring.certificate().verify()


def test_published_counts():
    assert sm.number_of_colorings(examples.cyclic_latin_square(6)[:2]) == 1_128_960
    assert sm.number_of_colorings(conflicts=examples.complete_graph_edges(8)) == 6240
    assert sm.number_of_colorings(conflicts=sage.graphs.PathGraph(100), max_colors=3) == 2**98
    assert sm.number_of_packings(examples.cyclic_latin_square(9), count=1) == 2025
    assert sm.number_of_packings(sage.matroids.CompleteGraphic(6), count=1) == 6**4
    square = examples.cyclic_latin_square(5)[:2]
    assert sm.number_of_colorings(square, lists=lambda cell: range(5)) == 161_280
    assert sm.number_of_colorings(square, precoloring={(0, j): j for j in range(5)}) == 1344
    assert sm.number_of_colorings(sage.matroids.Uniform(5, 40)) == factorial(
        40
    ) // 120**8 // factorial(8)


@needs("sage.graphs.chrompoly")
@pytest.mark.parametrize("seed", range(12))
def test_counts_against_the_chromatic_polynomial(seed):
    G = conflict_graph(13, Random(seed), 0.1 + seed / 40)
    value = G.chromatic_polynomial()
    assert sm.number_of_colorings(conflicts=G, lists=lambda v: range(4), max_colors=4) == value(4)
    exactly = (
        sum((-1) ** j * sage.binomial(k, j) * value(k - j) for j in range(k + 1)) / factorial(k)
        for k in range(6)
    )
    assert sm.number_of_colorings(conflicts=G, max_colors=5) == sum(exactly)


@pytest.mark.parametrize("seed", range(20))
def test_partition_matroids_keep_just_the_capacities(seed):
    random = Random(seed)
    sets = [random.sample(range(7), random.randint(0, 5)) for _ in range(random.randint(0, 7))]
    capacities = [random.randint(0, 3) for _ in sets]
    matroids = sm.partition_matroids(sets, capacities, range(8))
    for X in map(set, subsets(range(8))):
        keeps = all(len(X.intersection(S)) <= d for S, d in zip(sets, capacities, strict=True))
        assert is_feasible(X, matroids) == keeps


def test_the_lines_of_a_shuffled_grid_are_two_matroids():
    lines = [part for P in examples.cyclic_latin_square(6)[:2] for part in P.parts()]
    assert len(sm.partition_matroids(Random(0).sample(lines, 12))) == 2
    assert len(sm.partition_matroids(combinations(range(4), 2))) == 3


@pytest.mark.parametrize(
    "make, fault",
    [
        (
            lambda: sm.partition_matroids(["ab"], groundset="a"),
            r"'b' in sets\[0\] is not in the ground",
        ),
        (lambda: sm.partition_matroids(["ab"], [1, 2]), "2 capacities for 1 set"),
        (lambda: by("ab", {"a": 1}), "key has no entry for 'b'"),
        (lambda: by("ab", lambda e: [e]), "the key of 'a' is .* not hashable"),
        (lambda: by("ab", str, lambda v: -1), "the capacity of 'a' must be at least 0"),
    ],
)
def test_bad_input(make, fault):
    with pytest.raises((TypeError, ValueError), match=fault):
        make()
