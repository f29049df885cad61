"""``pack``."""

from collections import Counter
from random import Random

import networkx as nx
import pytest
from helpers.brute_force import is_feasible, most_disjoint
from helpers.forged_certificates import forged, stored, tampered
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import sage

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    CycleMatroid,
    NotPackableError,
    SearchLimitError,
    examples,
    pack,
)

COMMON = ["graphic", "binary", "partition", "laminar", "paving", "GF(3)"]


def assert_packing(packing, matroids, size, conflicts=None):
    used = [e for X in packing for e in X]
    assert all(len(X) == size and is_feasible(list(X), matroids, conflicts) for X in packing)
    assert Counter([*used, *packing.leftover()]) == Counter(matroids[0].groundset())


@pytest.mark.parametrize("block", range(4))
def test_1000_instances_against_brute_force(block):
    kinds = Counter()
    for seed in range(250 * block, 250 * block + 250):
        random = Random(seed)
        n = random.randint(3, 9)
        names = random.choices(COMMON if seed % 3 else sorted(KINDS), k=random.randint(1, 3))
        matroids = [KINDS[name](n, random) for name in names]
        if seed % 4 == 0:
            matroids.append(CapacitatedPartitionMatroid([[0], range(1, n)], [0, n]))
        conflicts = conflict_graph(n, random, random.random() / 2) if seed % 5 == 0 else None
        given = random.randint(1, 3) if seed % 2 else None
        size = given or min(M.rank() for M in matroids)
        expected, options = (
            most_disjoint(matroids, size, conflicts),
            {"conflicts": conflicts, "size": given},
        )
        packing = pack(matroids, **options)
        assert_packing(packing, matroids, size, conflicts)
        assert len(packing) == expected == packing.upper_bound(), seed
        assert packing.verify() and packing.certificate().verify()
        assert len(pack(matroids, count=expected, **options)) == expected
        assert len(pack(matroids, algorithm="greedy", **options)) <= expected
        with pytest.raises(NotPackableError) as refusal:
            pack(matroids, count=expected + 1, **options)
        proof = refusal.value.certificate.minimal()
        assert proof.verify() and proof.upper_bound() <= expected
        kinds[type(proof)] += 1
    assert len(kinds) == 3


def test_edmonds_set_is_the_proof_for_one_matroid():
    M = sage.Matroid(sage.graphs.BarbellGraph(9, 0).to_undirected())
    packing = pack(M)
    X = set(packing.certificate().elements())
    assert len(M.groundset() - X) < (len(packing) + 1) * (M.rank() - M.rank(X))
    assert len(pack(CycleMatroid(sage.graphs.CompleteGraph(41)))) == 20


@pytest.mark.parametrize("seed", range(8))
def test_arborescences_meet_edmonds_theorem(seed):
    D = nx.gnp_random_graph(24, 0.6, seed=seed, directed=True)
    D.remove_edges_from([(u, v) for u, v in list(D.edges) if u < 12 <= v and (u * v + seed) % 17])
    heads = CapacitatedPartitionMatroid([D.in_edges(v) for v in D], [int(v != 0) for v in D])
    packing = pack(CycleMatroid(D), heads)
    assert len(packing) == min(nx.edge_connectivity(D, 0, v) for v in range(1, 24))
    assert packing.is_optimal() and packing.certificate().verify()
    assert all(nx.is_arborescence(nx.DiGraph(list(X))) for X in packing)


@pytest.mark.parametrize("seed", range(40))
def test_one_set_of_two_matroids_is_sages_intersection(seed):
    random = Random(seed)
    first, second = (
        KINDS[random.choice(["graphic", "binary", "laminar"])](24, random) for _ in range(2)
    )
    largest = len(first.intersection(second))
    assert len(pack(first, second, size=largest, count=1)) == 1
    with pytest.raises(NotPackableError) as refusal:
        pack(first, second, size=largest + 1, count=1)
    assert refusal.value.certificate.verify()


def test_tight_flats_with_elements_to_spare():
    M, P = examples.unitriangular_rota(12, bases=14)
    assert len(pack(M, P)) == 14 and len(pack(M.delete([0]), P.delete([0]))) == 13


def test_tampered_certificates_and_packings_fail():
    M = sage.Matroid(sage.graphs.BarbellGraph(6, 0))
    packing = pack(M)
    proof = packing.certificate()
    ((_, X, rank),) = stored(proof)["proof"]["limits"]
    tampered(proof, [M], elements=[])
    tampered(proof, [M], limits=[[0, X, rank - 1]])
    tampered(proof, [M], size=rank)
    K4 = examples.k4_obstruction()
    proof = pack(*K4).certificate()
    tampered(proof, K4, sets=1)
    tampered(proof, K4, size=2)
    tampered(proof, K4[:1])
    (tree,) = stored(packing)["sets"]
    for sets, fault in (
        ([tree, tree], "not disjoint"),
        ([tree[1:]], "not every set"),
        ([list(range(11))], "dependent"),
    ):
        with pytest.raises(ValueError, match=fault):
            forged(packing, sets=sets).verify(M)


def test_not_decided_is_never_no():
    with pytest.raises(SearchLimitError, match="not decided") as undecided:
        pack(*examples.k4_obstruction(), count=2, algorithm="greedy")
    assert len(undecided.value.best) <= 1
    assert not pack(*examples.cyclic_latin_square(30), size=29, time_limit=0.2).is_optimal()


@pytest.mark.parametrize(
    "ask, fault",
    [
        (lambda: pack(sage.matroids.Uniform(0, 2)), "matroid 1 has rank 0"),
        (lambda: pack(conflicts=[(0, 1)]), "pass size"),
        (lambda: pack(sage.matroids.Uniform(1, 2), size=0), "size must be at least 1"),
        (lambda: pack(sage.matroids.Uniform(1, 2), count=-1), "count must be at least 0"),
        (lambda: pack(sage.matroids.Uniform(1, 2), algorithm="augmenting"), "unknown algorithm"),
    ],
)
def test_bad_input(ask, fault):
    with pytest.raises((TypeError, ValueError), match=fault):
        ask()
