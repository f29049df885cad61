"""A prover with a slip in one line calls a false statement true. The checker does not follow it."""

import json
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from math import ceil
from unittest.mock import patch

import pytest
from helpers.prover_settings import IN_CASES, tuned

from sage_matcolor import AnyMatroid, check_all_matroids, conjectures
from sage_matcolor.all_matroids.prover import cases, tree
from sage_matcolor.all_matroids.prover.formula import CaseFormula
from sage_matcolor.all_matroids.prover.matroid import BinaryVariables, MatroidVariables
from sage_matcolor.all_matroids.prover.statement import Unknown, UnknownPart
from sage_matcolor.all_matroids.running import search
from sage_matcolor.all_matroids.running.checked_cases import CheckedCases


def dense_sizes(self, n):
    sizes = ((ceil(self.colorable * j), j + 1) for j in range(self.girth - 1, n))
    return [(m, j) for m, j in sizes if m <= n]


def independent_pair(size, **hypotheses):
    def ask(**options):
        M = AnyMatroid(size, **hypotheses)
        return check_all_matroids(M, claim=M.is_independent([0, 1]), **options)

    return ask


def independent_triple(**options):
    M = AnyMatroid(6, 4, colorable=Fraction(3, 2))
    return check_all_matroids(M, claim=M.is_independent([0, 1, 2]), **options)


def children_but_the_last(case, outcome):
    found = tree_children(case, outcome)
    return found if outcome.chain is None else found[:-1]


tree_children, comparison = tree.children, CaseFormula.comparison
NO_FIXED_COLORINGS = cases, "fixed_colorings", lambda work, most: None
SLIPS = {
    "the dense sizes are rounded up": (
        [(Unknown, "dense_sizes", dense_sizes)],
        independent_triple,
    ),
    "the least rank is the girth": (
        [(Unknown, "least_rank", lambda self, n: min(n, self.girth))],
        lambda **options: check_all_matroids(AnyMatroid(5, girth=3), max_colors=2, **options),
    ),
    "each class has the larger size": (
        [
            (MatroidVariables, "class_sizes", lambda self, colors: (-(-self.n // colors),) * 2),
            NO_FIXED_COLORINGS,
        ],
        lambda **options: conjectures.aharoni_berger(7, 2, 2, 2, **options),
    ),
    "one more coordinate is forced": (
        [(BinaryVariables, "first_of_basis", lambda self: [0, 1])],
        independent_pair(4, rank=2, binary=True, independent=[[0]]),
    ),
    "each comparison with the image counts": (
        [(CaseFormula, "comparison", staticmethod(lambda _, *rest: comparison(None, *rest)))],
        lambda **options: conjectures.aharoni_berger(6, 2, 2, 2, **options),
    ),
    "symmetries ignore the dependent sets": (
        [(UnknownPart, "families", lambda self: [])],
        lambda **options: check_all_matroids(
            AnyMatroid(6, 3, dependent=[[4, 5]]), max_colors=3, **options
        ),
    ),
    "the last case of a chain is left out": (
        [(module, "children", children_but_the_last) for module in (tree, cases, search)],
        independent_triple,
    ),
}


@contextmanager
def planted(changes):
    """The prover's own look at its lemmas is taken out too, since it already uses the checker."""
    with ExitStack() as stack:
        stack.enter_context(tuned(**IN_CASES))
        stack.enter_context(patch.object(search.ProofSearch, "_passes_check", lambda *_: True))
        stack.enter_context(patch.object(CheckedCases, "check_lemmas", lambda _: None))
        for change in changes:
            stack.enter_context(patch.object(*change))
        yield


@pytest.mark.parametrize("slip", SLIPS)
def test_the_export_rejects_a_slip(slip, tmp_path):
    changes, ask = SLIPS[slip]
    right = ask()
    assert not right
    right.verify()
    with planted(changes):
        wrong = ask()
        assert wrong
        with pytest.raises(ValueError, match="the certificate fails"):
            wrong.verify()
        with pytest.raises(ValueError, match="the certificate fails"):
            wrong.export(tmp_path / "proof")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("slip", SLIPS)
def test_a_checkpoint_of_a_slip_is_not_believed(slip, tmp_path):
    changes, ask = SLIPS[slip]
    path = tmp_path / "proof.jsonl"
    with planted(changes):
        assert ask(checkpoint=path)
    assert "path" in json.loads(path.read_text().splitlines()[-1])
    assert not ask(checkpoint=path)
