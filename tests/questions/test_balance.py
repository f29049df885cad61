"""Balance with few elements and large weights, and with colors that are not weighed."""

from itertools import product
from random import Random

import numpy as np
import pytest
from helpers.session import sage

from sage_matcolor import NotColorableError, color, pack

U = sage.matroids.Uniform
VALUES = {"Ann": dict(enumerate([8, 6, 1, 3, 2])), "Bo": dict(enumerate([9, 2, 4, 4, 3]))}
TWO_EACH = dict.fromkeys(VALUES, U(2, 5))


def all_totals(rows):
    """Return an array with a row for each color, and its total in each coloring of a free matroid."""
    totals = np.zeros((len(rows), 1), dtype=np.int64)
    for weights in zip(*rows, strict=True):
        added = np.diag(weights)
        totals = np.hstack([totals + added[:, [c]] for c in range(len(rows))])
    return totals


@pytest.mark.parametrize("noise, factors", [(0, [1, 1, 1]), (0, [2, 3, 5]), (10**7, [1, 1, 1])])
def test_large_weights_in_three_bins(noise, factors):
    random = Random(noise)
    common = [random.randrange(10**9) for _ in range(12)]
    rows = [[factor * w + random.randint(0, noise) for w in common] for factor in factors]
    weights = {c: dict(enumerate(row)) for c, row in enumerate(rows)}
    totals = all_totals(rows)
    best = {"max_min": totals.min(axis=0).max(), "min_max": totals.max(axis=0).min()}
    for balance, expected in best.items():
        found = color(U(12, 12), max_colors=3, weights=weights, balance=balance)
        assert found.objective() == found.objective_bound() == expected
        assert found.certificate().verify()


def shares_with_nobody():
    return color(by_color=TWO_EACH, weights={**VALUES, "nobody": None}, balance="max_min")


def test_goods_may_stay_with_nobody():
    with pytest.raises(NotColorableError):
        color(by_color=TWO_EACH, weights=VALUES, balance="max_min")
    best = max(
        min(sum(VALUES[c][e] for e in range(5) if owners[e] == c) for c in VALUES)
        for owners in product(["Ann", "Bo", "nobody"], repeat=5)
        if max(map(owners.count, VALUES)) <= 2
    )
    shares = shares_with_nobody()
    assert shares.objective() == shares.objective_bound() == best
    assert shares.colors()[-1] == "nobody" and shares.totals()[-1] is None


def test_an_unweighed_class_is_stored_printed_and_drawn():
    shares = sage.loads(sage.dumps(shares_with_nobody()))
    assert shares.totals()[-1] is None and shares.is_optimal() and shares.certificate().verify()
    assert "not weighed" in sage.latex(shares)
    texts = [getattr(primitive, "string", "") for primitive in shares.plot()]
    assert any("not weighed" in text for text in texts)


def test_a_set_of_a_packing_may_be_unweighed():
    sets = pack(U(2, 5), count=2, weights={0: None, 1: VALUES["Ann"]}, balance="max_min")
    assert sets.totals() == [None, 8 + 6] and sets.is_optimal()


def test_some_class_has_to_be_weighed():
    with pytest.raises(ValueError, match="nothing to balance"):
        color(U(5, 5), weights={"Ann": None, "Bo": None}, balance="max_min")
    with pytest.raises(ValueError, match="max_colors must be at least 2"):
        color(U(5, 5), max_colors=1, weights={**VALUES, "nobody": None}, balance="max_min")
