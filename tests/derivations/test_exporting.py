"""What ``export`` of a result or a certificate does with its folder, its time limit and odd input."""

import os
import sys

import pytest
from helpers.session import sage
from helpers.stored_samples import SAMPLES
from sage.matroids.matroid import Matroid

import sage_matcolor
from sage_matcolor import SearchLimitError, color, pack
from sage_matcolor.checker.all_matroids import folder as verdicts
from sage_matcolor.checker.basics import Invalid
from sage_matcolor.checker.one_instance import folder
from sage_matcolor.derivations import exporting

U = sage.matroids.Uniform


def contents(place):
    return {path: path.is_file() and path.read_bytes() for path in place.rglob("*")}


def test_an_earlier_proof_of_either_kind_is_replaced(tmp_path):
    stored = sage.load(str(SAMPLES / "objects-5.sobj")).values()
    verdict = next(thing for thing, _ in stored if isinstance(thing, sage_matcolor.Verdict))
    (tmp_path / "notes.txt").write_text("mine")
    color(U(2, 5)).export(tmp_path)
    verdict.export(tmp_path)
    assert verdicts.check(tmp_path, len) == bool(verdict)
    assert not (tmp_path / "checker" / "one_instance").exists()
    color(U(2, 5)).export(tmp_path)
    pack(U(2, 5)).export(tmp_path)
    assert folder.check(tmp_path, len) == "The largest number of classes in a packing is 2."
    assert not (tmp_path / "checker" / "all_matroids").exists()
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_an_export_that_fails_leaves_the_earlier_proof_and_nothing_else(tmp_path, monkeypatch):
    color(U(2, 5)).export(tmp_path / "earlier")
    before = contents(tmp_path)
    result = color(U(2, 7))
    for place in "earlier", "new":
        with pytest.raises(SearchLimitError, match="the time limit was reached"):
            result.export(tmp_path / place, time_limit=1e-9)

    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(exporting, "follow_proof", interrupted)
    for place in "earlier", "new":
        with pytest.raises(KeyboardInterrupt):
            result.export(tmp_path / place)
    assert contents(tmp_path) == before


def test_a_matroid_without_a_definition_is_refused_by_name(tmp_path):
    class Mine(Matroid):
        def groundset(self):
            return frozenset(range(40))

        def _rank(self, X):
            return min(len(X), 20)

    result = color(Mine())
    with pytest.raises(ValueError, match="Mine"):
        result.export(tmp_path / "proof")
    assert not os.listdir(tmp_path) and result.verify()


@pytest.mark.parametrize("scale", [10**5000, sage.QQ((1, 10**5000))], ids=["large", "small"])
def test_a_cost_of_5000_digits_gets_a_clear_message(scale, tmp_path):
    result = pack(U(1, 2), count=1, costs={0: scale, 1: scale + 1})
    with pytest.raises(ValueError, match="costs or weights that have more than 2000 digits"):
        result.export(tmp_path / "proof")
    assert not os.listdir(tmp_path) and result.certificate().verify()


def test_an_instance_that_is_too_large_gets_a_clear_message(tmp_path, monkeypatch):
    monkeypatch.setattr(exporting.files, "MAX_BYTES", 100)
    with pytest.raises(ValueError, match="bytes to write down; the checker reads at most 100"):
        color(U(2, 5)).export(tmp_path / "proof")
    assert not os.listdir(tmp_path)


def test_a_cost_of_2000_digits_is_exported(tmp_path):
    large = 10**1999
    pack(U(2, 3), count=1, costs={0: large, 1: large + 1, 2: 2 * large}).export(tmp_path)
    assert folder.check(tmp_path, len) == f"The least total cost is {2 * large + 1}."


@pytest.mark.parametrize("limit", [0, 4300])
def test_no_step_is_written_that_a_plain_python_cannot_read(limit):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(limit)
    try:
        assert len(exporting._line_of([10**4299])) == 4303
        with pytest.raises(Invalid, match="more than 4,300 digits"):
            exporting._line_of([10**4300])
    finally:
        sys.set_int_max_str_digits(before)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("objects-*.sobj")), ids=lambda path: path.stem)
def test_each_stored_result_that_holds_its_matroids_exports(path, tmp_path):
    exported = []
    for name, (thing, _) in sage.load(str(path)).items():
        thing = getattr(thing, "certificate", None) if isinstance(thing, Exception) else thing
        if not hasattr(thing, "export") or isinstance(thing, sage_matcolor.Verdict):
            continue
        try:
            thing.export(tmp_path / name)
        except ValueError as error:  # only the first two formats may lack their matroids
            lacks_matroids = "does not hold its matroid" in str(error) and path.stem <= "objects-2"
            assert lacks_matroids or "more than 2000 digits" in str(error), name
        else:
            exported.append(folder.check(tmp_path / name, len))
    assert exported or path.stem <= "objects-2"
