"""A triple system whose large classes alone do not show how many colors it needs."""

from itertools import combinations

from helpers.forged_certificates import stored, tampered

from sage_matcolor import color


def test_the_smaller_classes_decide():
    base_blocks = (0, 1, 4), (0, 2, 12), (0, 5, 13)
    blocks = [frozenset((p + i) % 19 for p in block) for block in base_blocks for i in range(19)]
    found = color(conflicts=[(A, B) for A, B in combinations(blocks, 2) if A & B])
    proof = found.certificate()
    assert len(found) == 11 and found.is_optimal() and proof.verify()
    assert stored(proof)["proof"]["base"] == 4
    tampered(proof, [], base=5)  # seven classes of six blocks are disjoint
