"""Conditions, sums of ranks, and verdicts and checkpoints with conditions, as release 0.4.0 saved them."""

import shutil
from pathlib import Path

import pytest
from helpers.session import sage

from sage_matcolor import check_all_matroids, conjectures, implies
from sage_matcolor.checker.all_matroids import folder

SAMPLE = Path(__file__).parents[1] / "samples" / "conditions-1.sobj"
OF_THE_RELEASE = SAMPLE.with_name("conditions-0.4")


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


@pytest.mark.parametrize(
    ("name", "size"),
    [("white", (3, 2)), ("hamidoune", (3, 2)), ("kotlar_ziv", (3, 2)), ("base_orderable", (2,))],
)
def test_a_restated_conjecture_goes_on_from_its_checkpoint(name, size, tmp_path):
    """The checkpoint of another statement would be refused, and a further case would be added to it."""
    path = Path(shutil.copy(OF_THE_RELEASE / f"{name}.jsonl", tmp_path))
    verdict = getattr(conjectures, name)(*size, checkpoint=path)
    assert verdict.verify() and path.read_bytes() == (OF_THE_RELEASE / path.name).read_bytes()
    assert verdict == sage.load(str(OF_THE_RELEASE / "verdicts.sobj"))[name]


def test_a_verdict_with_only_expanded_conditions_is_exported(tmp_path):
    for name, verdict in sage.load(str(OF_THE_RELEASE / "verdicts.sobj")).items():
        verdict.export(tmp_path / name)
        shown = []
        assert folder.check(tmp_path / name, shown.append) == (name != "false")
        assert shown == [verdict.theorem()] and "is independent in M" in shown[0]
