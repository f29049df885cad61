"""``explain``, ``latex`` and ``inequalities`` give a short proof in full."""

from collections import Counter
from itertools import product
from random import Random

import pytest
from helpers.session import sage

import sage_matcolor as sm

U = sage.matroids.Uniform


def test_a_refutation_lists_each_of_its_sets():
    proof = sm.color(*sm.examples.k4_obstruction()).certificate()
    lines = proof.explain().splitlines()
    for elements, rank in proof.constraints():
        listed = ", ".join(map(repr, sorted(elements)))
        assert any(line.endswith(f"at most {rank} of {{{listed}}}") for line in lines)


def test_a_long_proof_points_to_the_export():
    proof = sm.color(sage.Matroid(sage.graphs.CompleteGraph(30))).certificate()
    assert "export()" in proof.explain() and len(proof.explain()) < 500


def test_labels_stay_text_in_latex():
    M = sage.Matroid(groundset=["a_1", "50%", r"\input"], rank_function=lambda X: min(len(X), 1))
    text = sage.latex(sm.color(M).certificate())
    assert text.count("%") == text.count(r"\%") == 1 and text.count("_") == text.count(r"\_") == 1
    assert "input" in text and r"\input" not in text


@pytest.mark.parametrize("seed", range(8))
def test_the_inequalities_hold_for_all_colorings_and_sum_to_the_bound(seed):
    random = Random(seed)
    M = sage.Matroid(sage.graphs.CompleteGraph(4))
    edges = sorted(M.groundset())
    costs = {(e, c): sage.QQ(random.randint(-9, 9)) / 2 for e in edges for c in range(2)}
    found = sm.color(M, max_colors=2, costs=costs)
    pairs = found.certificate().inequalities()

    for colors in product(range(2), repeat=6):
        chosen = list(zip(edges, colors, strict=True))
        if all(M.is_independent([e for e, d in chosen if d == c]) for c in range(2)):
            values = {("x", *pair): 1 for pair in chosen} | {
                "objective": sum(map(costs.get, chosen))
            }
            for _, inequality in pairs:
                terms = inequality.coefficients.items()
                assert sum(a * values.get(v, 0) for v, a in terms) <= inequality.bound

    total = Counter()
    for multiplier, inequality in pairs:
        assert multiplier > 0
        total.update({v: multiplier * a for v, a in inequality.coefficients.items()})
    factor = -total.pop("objective")
    assert factor > 0 and min(total.values()) >= 0
    bound = -sum(multiplier * inequality.bound for multiplier, inequality in pairs) / factor
    assert (2 * bound).ceil() == 2 * found.objective()
