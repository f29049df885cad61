"""The bounds from the size of a class and from exact cover: true ones pass, tampered ones fail."""

from collections import Counter
from itertools import combinations
from random import Random

from helpers.forged_certificates import stored, tampered
from helpers.session import sage
from helpers.stored_samples import BACHELOR, SAMPLES, paley

from sage_matcolor import (
    NoExactCover,
    ParityObstruction,
    SmallClasses,
    SmallClassesBySymmetry,
    WeightedCover,
    color,
    examples,
)
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.bounds.representatives import with_representatives
from sage_matcolor.core.exact.cnf import SymmetricClassEncoding
from sage_matcolor.core.exact.sat import is_satisfiable
from sage_matcolor.core.model.proofs import RankConstraint, SmallClass


def test_weights():
    G = examples.complete_graph_edges(7)
    proof = color(conflicts=G).certificate()
    assert type(proof) is WeightedCover and proof.verify() and proof.lower_bound() == 7
    pairs = list(zip(proof.constraints(), proof.weights(), strict=True))
    assert all(G.is_clique(list(X)) and r == 1 for (X, r), _ in pairs)
    assert all(sum(w for (X, _), w in pairs if e in X) >= 1 for e in G)
    assert sage.floor(sum(w * r for (_, r), w in pairs)) == proof.class_size() == 3
    data = stored(proof)["proof"]
    tampered(proof, [], size=2)
    tampered(proof, [], size=0)
    tampered(proof, [], unit=2 * data["unit"])
    tampered(proof, [], unit=-1)
    tampered(proof, [], weights=data["weights"][1:])
    tampered(proof, [], limits=data["limits"] * 2, weights=[1] * 7 + [-1] * 7)
    tampered(proof, [], elements=data["elements"] * 2)
    tampered(proof, [], limits=[[-1, list(range(21)), 1]], weights=[1], unit=1, size=1)


def test_parity():
    square = examples.cyclic_latin_square(6)
    proof = color(*square).certificate()
    assert type(proof) is ParityObstruction and proof.verify() and proof.lower_bound() == 8
    pairs = list(zip(proof.constraints(), proof.residues(), strict=True))
    assert all(sum(a for (X, _), a in pairs if e in X) == 0 for e in proof.elements())
    assert sum(a * r for (_, r), a in pairs) != 0
    residues = stored(proof)["proof"]["residues"]
    tampered(proof, square, size=4)
    tampered(proof, square, residues=[0] * 18)
    tampered(proof, square, residues=[residues[0] + 1, *residues[1:]])
    tampered(proof, square, residues=residues[1:])
    tampered(proof, square, modulus=1)
    tampered(proof, square, weights=[0, *stored(proof)["proof"]["weights"][1:]])
    tampered(proof, square[:2])


def test_a_small_class_by_search():
    G = paley(37)
    proof = color(conflicts=G).certificate()
    assert type(proof) is SmallClasses and proof.verify()
    assert (proof.class_size(), proof.lower_bound()) == (4, 10)
    tampered(proof, [], size=3)
    tampered(proof, [], limits=stored(proof)["proof"]["limits"][:5])


def test_a_stored_small_class_by_symmetry():
    """Of the blocks with 4 out of 10 points, at most 5 have no pair in common."""
    proof = sage.load(str(SAMPLES / "by-symmetry-1.sobj"))
    assert type(proof) is SmallClassesBySymmetry and proof.verify() and proof.class_size() == 5
    sets = {frozenset(X) for X, _ in proof.constraints()}
    for _, images in proof.symmetries():
        assert all({frozenset(map(image.get, X)) for X in sets} == sets for image in images)
    assert "symmetries()" in proof.dimacs() and proof.drat().split()[-1] == "0"
    data = stored(proof)["proof"]
    leaders, (first, *others) = data["leaders"], data["symmetries"]
    swap = [1, 0, *range(2, 210)]
    tampered(proof, [], size=4)
    tampered(proof, [], limits=data["limits"][1:])
    tampered(proof, [], leaders=leaders[1:])
    tampered(proof, [], leaders=[-1, *leaders[1:]])
    tampered(proof, [], symmetries=[first] * len(leaders))
    tampered(proof, [], symmetries=[[*first, swap], *others])
    tampered(proof, [], symmetries=[[*first, [0] * 210], *others])
    tampered(proof, [], symmetries=[[*first, swap[:2]], *others])


def symmetric_constraints(elements, random):
    """The images of some random sets under one or two random permutations."""
    images = [
        dict(zip(elements, random.sample(elements, len(elements)), strict=True))
        for _ in range(random.choice([1, 1, 1, 2]))
    ]
    ranks = random.choices([1, 1, 2], k=random.randint(1, 3))
    sets = [(frozenset(random.sample(elements, r + random.randint(1, 2))), r) for r in ranks]
    for X, rank in sets:
        sets += {(frozenset(map(image.get, X)), rank) for image in images}.difference(sets)
    return [RankConstraint(0, sorted(X), rank) for X, rank in sets]


def test_representatives_never_rule_out_a_largest_class():
    seen = Counter()
    for seed in range(200):
        random = Random(seed)
        elements = sorted(random.sample(range(12), random.randint(5, 9)))
        limits = symmetric_constraints(elements, random)
        largest = max(
            k
            for k in range(len(elements))
            for S in map(set, combinations(elements, k))
            if all(len(S.intersection(X)) <= rank for _, X, rank in limits)
        )
        led = Monitor().finish(
            with_representatives(SmallClass(elements, largest - 1, limits), random)
        )
        encoding = SymmetricClassEncoding(12, elements, largest, led.followers())
        assert is_satisfiable(encoding.clauses(limits)), seed
        seen[len(led.representatives)] += 1
    assert seen[1] and seen[2] and seen[3], seen


def test_no_exact_cover():
    square = examples.latin_square(BACHELOR)
    proof = color(*square).certificate()
    assert type(proof) is NoExactCover and proof.verify() and proof.lower_bound() == 8
    tampered(proof, square, colors=8)
    tampered(proof, square, limits=[[0, [0, 1, 2, 3, 4, 5, 6], 1]])
    tampered(proof, examples.cyclic_latin_square(7))
