"""A long list of conflicts is read in arrays, with the same result and the same errors as a short one."""

from random import Random

import pytest
from helpers.session import sage

from sage_matcolor.problem import constraints


@pytest.fixture(autouse=True)
def in_arrays(monkeypatch):
    monkeypatch.setattr(constraints, "_MANY_CONFLICTS", 1)


def test_repeated_and_reversed_pairs_are_read_once():
    random = Random(0)
    edges = [random.sample("abcdefgh", 2) for _ in range(40)]
    problem = constraints.read_problem([], edges)
    pairs = {tuple(sorted(map("abcdefgh".index, edge))) for edge in edges}
    assert problem.conflicts == sorted(pairs)


def test_other_spellings_and_errors_are_left_to_the_loop():
    M = sage.Matroid(sage.graphs.CompleteGraph(3))
    assert constraints.read_problem([M], [((1, 0), [0, 2])]).conflicts == [(0, 1)]
    with pytest.raises(ValueError, match="conflicts with itself"):
        constraints.read_problem([], [(0, 1), (1, 1)])
    with pytest.raises(ValueError, match="7 in conflicts is not in the ground set"):
        constraints.read_problem([M], [((0, 1), 7)])
