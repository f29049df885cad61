"""What users stored opens again, in another process and in every later release."""

import copy
import pickle
import pickletools
import re
import shutil
from pathlib import Path
from random import Random

import pytest
from helpers.brute_force import subsets
from helpers.forged_certificates import forged, stored
from helpers.random_matroids import KINDS, kinds
from helpers.session import python, sage
from helpers.stored_samples import K4, SAMPLES, counterexamples, objects, shown, stream

import sage_matcolor
from sage_matcolor import color, sweep
from sage_matcolor.all_matroids.running import checkpoint as proof_checkpoint
from sage_matcolor.checker.all_matroids import folder
from sage_matcolor.support.storage import VERSION
from sage_matcolor.sweeps import checkpoint

OBJECTS = objects()


def facts(text):
    """The wording may change between releases. The numbers, labels and verdicts may not."""
    return re.findall(r"\d+|'[^']*'|optimal|at least|no coloring|not decided|^\w+$", text)


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_the_sample_of_each_format_opens_whole(version):
    sample = sage.load(str(SAMPLES / f"objects-{version}.sobj"))
    assert len(sample) >= 13
    for name, (thing, text) in sample.items():
        now, then = (list(map(facts, lines)) for lines in (shown(thing), text))
        is_verdict = isinstance(thing, sage_matcolor.Verdict)
        # A counterexample is now also given by its name, its graph or its matrix.
        says_more = (is_verdict and (version < 4 or not thing)) or (
            version < 3 and name == "bottleneck"
        )
        if says_more or name == "true condition":  # its name was printed in the place of its claim
            assert all(set(old) <= set(new) for old, new in zip(then, now, strict=True)), name
        else:
            assert now == then, name
        matroids = OBJECTS[name][1]
        assert matroids is None or thing.verify(*matroids)
        assert matroids is None or version < 3 or thing.verify()


@pytest.mark.parametrize("version", range(1, checkpoint.VERSION + 1))
def test_the_sample_of_each_checkpoint_format_is_used_whole(version, tmp_path, monkeypatch):
    path = shutil.copy(SAMPLES / f"sweep-{version}.jsonl", tmp_path)
    expected = [len(c) for c in sweep(stream(version))]
    monkeypatch.setattr("sage_matcolor.sweeps.jobs.Jobs.solve_here", None)
    assert [len(c) for c in sweep(stream(version), checkpoint=path)] == expected
    assert len(expected) >= 30


def test_save_and_load_across_processes(tmp_path):
    path = str(tmp_path / "all.sobj")
    sage.save({name: thing for name, (thing, _) in OBJECTS.items()}, path)
    code = """
        import sys
        from helpers.session import sage
        loaded = sage.load(sys.argv[1])
        from helpers.stored_samples import objects, shown
        for name, (thing, matroids) in objects().items():
            assert shown(loaded[name]) == shown(thing), name
            assert matroids is None or (loaded[name] == thing and loaded[name].verify())
        print(len(loaded))
    """
    assert python(code, path, PYTHONHASHSEED="7") == str(len(OBJECTS))


@pytest.mark.parametrize("name", OBJECTS)
def test_no_private_module_is_named(name):
    operations = pickletools.genops(pickle.dumps(OBJECTS[name][0], 2))
    named = {text for op, text, _ in operations if op.name == "GLOBAL" and "matcolor" in text}
    assert named == {"sage_matcolor _restore"}


def test_a_newer_format_is_refused():
    with pytest.raises(ValueError, match="by a newer sage_matcolor"):
        sage_matcolor._restore("Coloring", VERSION + 1, {})


def test_a_released_file_asks_for_its_matroids():
    loaded, _ = sage.load(str(SAMPLES / "objects-2.sobj"))["coloring"]
    for ask in loaded.verify, loaded.matroids, loaded.certificate().minimal:
        with pytest.raises(ValueError, match=r"earlier format.*pass them to verify\(\)"):
            ask()


@kinds()
def test_each_kind_of_matroid_comes_back_with_its_ranks(kind):
    for seed in range(6):
        M = KINDS[kind](7, Random(seed))
        (N,) = sage.loads(sage.dumps(color(M))).matroids()
        assert N.groundset() == M.groundset()
        assert all(M.rank(X) == N.rank(X) for X in subsets(range(7)))


def test_a_matroid_that_cannot_be_stored_is_asked_for():
    M = sage.Matroid(groundset=range(40), rank_function=lambda X: min(20, len(X)))
    coloring = color(sage.matroids.Uniform(30, 40), M)
    loaded = sage.loads(sage.dumps(sage.loads(sage.dumps(coloring))))
    with pytest.raises(ValueError, match="matroid 2, a RankMatroid, could not be stored"):
        loaded.verify()
    assert loaded.verify(coloring.matroids()) and copy.deepcopy(coloring).verify()


def test_a_stored_matroid_that_has_changed_is_refused():
    problem = stored(coloring := color(K4[1]))["problem"]
    changed = [{**problem["matroids"][0], "ranks": [([(0, 1)], 0)]}]
    with pytest.raises(ValueError, match="other ranks than it had"):
        forged(coloring, problem={**problem, "matroids": changed}).verify()


def test_pickles_that_name_the_modules_of_the_first_release_open():
    digraph, step = sage.load(str(SAMPLES / "by-module-1.sobj"))
    assert sorted(digraph.neighbors_out(sage_matcolor.ColorVertex(1))) == [0, 1]
    assert step.path()[1:] == ["x3", "x6"] and step.layers()[2] == ["x5", "x6"]


def test_the_former_modules_hold_their_public_names():
    from sage_matcolor.coloring import Coloring
    from sage_matcolor.solving import color as former_color
    from sage_matcolor.steps import coloring_steps

    assert (Coloring, former_color) == (sage_matcolor.Coloring, color)
    assert coloring_steps is sage_matcolor.coloring_steps


@pytest.mark.parametrize("version", range(1, proof_checkpoint.VERSION + 1))
def test_the_sample_of_a_proofs_checkpoint_is_used_whole(version, tmp_path, monkeypatch):
    monkeypatch.setattr("sage_matcolor.all_matroids.running.search.work_on", None)
    verdict = sage_matcolor.check_rota(
        3, checkpoint=shutil.copy(SAMPLES / f"proof-{version}.jsonl", tmp_path)
    )
    assert verdict.certificate().number_of_cases() > 3 and verdict.verify()


def test_the_sample_of_a_listings_checkpoint_is_used_whole(tmp_path):
    path = Path(shutil.copy(SAMPLES / "listing-1.jsonl", tmp_path))
    before = path.read_text()
    assert len(list(counterexamples(checkpoint=path))) == len(list(counterexamples())) > 3
    assert path.read_text() == before


@pytest.mark.parametrize("version", range(2, VERSION + 1))
def test_the_verdicts_of_each_format_export(version, tmp_path):
    sample = sage.load(str(SAMPLES / f"objects-{version}.sobj"))
    verdicts = {k: v for k, (v, _) in sample.items() if isinstance(v, sage_matcolor.Verdict)}
    assert len(verdicts) >= 2
    for name, verdict in verdicts.items():
        verdict.export(tmp_path / name, *OBJECTS[name][1] * (version < 3))
        assert folder.check(tmp_path / name, print) == bool(verdict)
