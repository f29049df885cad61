"""Tight instances of the kinds that users bring, each against a theorem or a known number."""

from itertools import accumulate, combinations, pairwise, product
from math import factorial
from random import Random

import pytest
from helpers.brute_force import fewest_colors, is_feasible, subsets
from helpers.forged_certificates import stored, tampered
from helpers.random_matroids import KINDS
from helpers.session import sage
from helpers.stored_samples import TRIPLES

import sage_matcolor as sm
from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color, examples
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.exact import cocircuits
from sage_matcolor.core.exact.heaviest import heavier_classes, prices_for
from sage_matcolor.core.model.instance import color_classes
from sage_matcolor.core.polynomial.theory import Theory
from sage_matcolor.examples.sampling import random_tree
from sage_matcolor.problem.constraints import read_problem

by_key = CapacitatedPartitionMatroid.from_function


def diagram(lengths):
    cells = [(i, j) for i, length in enumerate(lengths) for j in range(length)]
    return by_key(cells, lambda e: e[0]), by_key(cells, lambda e: e[1])


def test_rook_placements_by_size():
    given, sizes = diagram(range(24, 0, -1)), Random(0).sample(range(1, 25), 24)
    assert [len(X) for X in color(given, sizes=sizes)] == sizes
    lines = [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]
    assert sm.arrange(given, cells=range(300), lines=lines).verify()
    with pytest.raises(sm.NotColorableError) as no:  # the two largest take 24 + 23 cells at most
        color(given, sizes=[24, 24, 21, *range(21, 0, -1)])
    assert no.value.certificate.verify()


def walks(people, weeks):
    """An element is a week and a triple. A person is in one triple a week, and two meet once."""
    sets = {}
    for week, triple in product(range(weeks), combinations(range(people), 3)):
        for key in (*(("walks", week, p) for p in triple), *combinations(triple, 2)):
            sets.setdefault(key, []).append((week, triple))
    return list(sets.values())


@pytest.mark.parametrize(("people", "weeks"), [(9, 4), (15, 7)])
def test_a_kirkman_system_is_one_set_that_meets_each_limit(people, weeks):
    sets = walks(people, weeks)
    (chosen,) = sm.pack(sm.partition_matroids(sets), count=1, size=people * weeks // 3)
    assert all(len(set(X) & set(chosen)) == 1 for X in sets)


def test_the_number_of_affine_planes():
    """There are 840 on 9 points, and their parallel classes may come in any order."""
    assert sm.number_of_packings(sm.partition_matroids(walks(9, 4)), count=1, size=12) == 840 * 24


def test_a_parallelism_from_a_group_with_fewer_elements_than_colors():
    """A group of order 7 leaves three of the 21 spreads of PG(3, 4) to be found."""
    points = [v for v in sage.GF(4, "a") ** 4 if v and next(filter(None, v)) == 1]
    number = {tuple(c * v): k for k, v in enumerate(points) for c in v.base_ring() if c}
    lines = {
        frozenset([number[tuple(u)], *(number[tuple(c * u + v)] for c in u.base_ring())])
        for u, v in combinations(points, 2)
    }
    lines = sorted(tuple(sorted(line)) for line in lines)
    spreads = color(sm.partition_matroids([L for L in lines if p in L] for p in range(85)))
    assert len(spreads) == 21
    assert all(sorted(p for line in X for p in line) == list(range(85)) for X in spreads)


def test_planted_trees_with_half_given():
    random = Random(1)
    edges = [
        (*e, (c, i))
        for c in range(3)
        for i, e in enumerate(random.sample(random_tree(200, random), 199))
    ]
    given = {label: label[0] for *_, label in random.sample(edges, 298)}
    graph = CycleMatroid(edges)
    found = color(graph, by_key(graph.groundset(), lambda e: e[1]), precoloring=given)
    assert len(found) == 3 and found.verify()


def test_a_refutation_by_cocircuits_is_checked(monkeypatch):
    monkeypatch.setattr(cocircuits, "_FEWEST_ELEMENTS", 0)
    proof = color(*examples.k4_obstruction()).certificate()
    data = stored(proof)["proof"]
    assert data["cocircuits"] and proof.verify() and proof.drat().split()[-1] == "0"
    tampered(proof, [], cocircuits=[[0, [0], 2], *data["cocircuits"]])
    tampered(proof, [], cocircuits=[[0, [0], 3], *data["cocircuits"]])
    tampered(proof, [], spanned=[[0, list(range(6)), 4]])


@pytest.mark.parametrize("n, more", [(7, [(0, 7), (1, 7)]), (6, [(0, 6), (1, 6), (2, 7), (6, 7)])])
def test_a_dense_set_rules_out_a_cyclic_order(n, more):
    graph = CycleMatroid([*combinations(range(n), 2), *more])
    m, r = graph.size(), graph.rank()
    with pytest.raises(sm.NotArrangeableError) as no:
        sm.arrange(graph, cells=range(m), lines=[[(i + k) % m for k in range(r)] for i in range(m)])
    proof = no.value.certificate
    assert isinstance(proof, sm.Shortage) and proof.verify()
    assert len(proof.elements()) * r > m * graph.rank(proof.elements())
    tampered(proof, [], unit=1)
    tampered(proof, [], weights=[-1] * m)


def test_the_system_on_19_points():
    blocks = [{(x + i) % 19 for x in B} for i in range(19) for B in TRIPLES]
    meeting = [(a, b) for a in range(57) for b in range(a) if blocks[a] & blocks[b]]
    found = color(conflicts=meeting)
    assert len(found) == 11 and found.is_optimal() and found.certificate().verify()
    tampered(found.certificate(), [], colors=11)
    packing = sm.pack(conflicts=meeting, size=6)
    assert len(packing) == 5 and packing.is_optimal()
    tampered(packing.certificate(), [], sets=5)


@pytest.mark.parametrize("seed", range(25))
def test_a_union_has_sages_ranks(seed):
    random = Random(seed)
    first, second = (
        KINDS[random.choice(["graphic", "binary", "laminar", "uniform"])](n, random) for n in (6, 5)
    )
    union = first.contract([0]).union(second.truncation())
    if not union.loops():
        assert len(color(union)) == fewest_colors([union], None, None)
    (adapter,) = read_problem([union]).matroids()
    assert all(adapter.rank(X) == union.rank(X) for X in subsets(range(6)))


def test_the_union_of_a_complete_graph_with_itself():
    M = sage.Matroid(sage.graphs.CompleteGraph(24))
    found = color(M.union(M))
    assert (
        len(found) == 6
        and found.is_optimal()
        and all(len(color(M.delete(M.groundset() - X))) == 2 for X in found)
    )


@pytest.mark.parametrize("seed", range(60))
def test_two_gammoids_need_no_more_colors_than_alone(seed):
    random = Random(seed)
    names = [name for name in ("laminar", "gammoid", "partition", "transversal") if name in KINDS]
    given = [KINDS[random.choice(names[:2] if k else names)](14, random) for k in range(2)]
    most = max(map(sm.chromatic_number, given))
    classes = color_classes(Theory(read_problem(given).instance(), Monitor()).by_flows()).values()
    assert len(classes) == most == color(given).guarantee() and all(
        is_feasible(X, given) for X in classes
    )


def test_counts_that_no_list_could_hold():
    assert (
        sm.number_of_colorings(sage.matroids.Uniform(2, 40))
        == factorial(40) // factorial(20) // 2**20
    )
    assert sm.number_of_packings(examples.cyclic_latin_square(13), count=1) == 1_030_367


@pytest.mark.parametrize("field, length", [(2, 16), (3, 12), (5, 10)])
def test_the_splits_of_a_code_into_two_information_sets(field, length):
    random, k = Random(field), length // 2
    half = sage.matrix(
        sage.GF(field), k, k, lambda i, j: random.randrange(field) if i < j else int(i == j)
    )
    code = sage.Matroid((half**0).augment(half.transpose() * half))
    expected = sum(code.is_basis(code.groundset() - B) for B in code.bases()) // 2
    assert sm.number_of_colorings(code) == expected


@pytest.mark.parametrize("seed", range(150))
def test_the_heaviest_class_by_dynamic_programming(seed):
    random = Random(seed)
    sets = [random.sample(range(10), random.randint(2, 4)) for _ in range(random.randint(1, 9))]
    weights = [
        random.randint(0, 9) * random.choice([1, 10**30 if seed % 3 == 0 else 7]) for _ in range(9)
    ] + [1]
    classes = [X for X in subsets(range(10)) if all(len(set(X) & set(S)) < 2 for S in sets)]
    best = max(sum(weights[x] for x in X) for X in classes)
    prices = (
        prices_for(sets, weights, Monitor()) if seed % 2 else [random.randint(0, 20) for _ in sets]
    )
    assert heavier_classes(sets, prices, weights, best, 10**6, Monitor()) == ([], True)
    (found,), _ = heavier_classes(sets, prices, weights, best - 1, 10**6, Monitor())
    assert found in set(map(tuple, classes)) and sum(weights[x] for x in found) == best
