"""Conditions and sums of ranks that release 0.4.0 pickled, by their modules and their attributes."""

from pathlib import Path

import pytest
from helpers.session import sage

from sage_matcolor import check_all_matroids, implies

SAMPLE = Path(__file__).parents[1] / "samples" / "conditions-1.sobj"


@pytest.fixture(scope="module")
def saved():
    """The sample has ``AnyMatroid(3, 2)`` as its "matroid", and three things that speak of it."""
    return sage.load(str(SAMPLE))


def are_equivalent(M, a, b):
    return check_all_matroids(M, claim=implies(a, b) & implies(b, a)).holds()


def test_connectives_keep_their_meaning(saved):
    M, condition = saved["matroid"], saved["connectives"]
    assert are_equivalent(M, condition, M.is_independent([0, 1]) | M.is_independent([0, 2]))
    assert not are_equivalent(M, condition, M.is_independent([0, 1]))


def test_a_sum_of_ranks_keeps_its_meaning(saved):
    M, total = saved["matroid"], saved["sum"]
    assert repr(total) == "2·rank({0, 1}) − rank({2}) + 1"
    assert are_equivalent(M, total >= 4, M.is_independent([0, 1]))


def test_a_path_keeps_its_meaning(saved):
    """Its only path has the states 0 and 1, and the state s is open if {s, 2} is independent."""
    M, path = saved["matroid"], saved["path"]
    assert repr(path) == "Condition: there is a path to a goal, among 2 states"
    assert are_equivalent(M, path, M.is_independent([0, 2]) & M.is_independent([1, 2]))
