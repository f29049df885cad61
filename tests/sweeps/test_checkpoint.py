"""Checkpoints of sweeps."""

import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from random import Random

import pytest
from helpers.random_matroids import KINDS, DualMatroid, kinds
from helpers.session import needs, sage
from helpers.stored_samples import SAMPLES

from sage_matcolor import examples, sweep
from sage_matcolor.sweeps import jobs

STREAM = [examples.random_rota_trees(4, seed=seed) for seed in range(5)]
STREAM.append(examples.k4_obstruction())


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sweep.jsonl"


@pytest.fixture
def solved(monkeypatch):
    """The runs of the solver in this process."""
    runs, run = [], jobs.run
    monkeypatch.setattr(jobs, "run", lambda *arguments: runs.append(1) or run(*arguments))
    return runs


def test_a_rerun_solves_only_the_rest(path, solved):
    first = list(islice(sweep(STREAM, checkpoint=path), 4))
    again = list(sweep(STREAM, checkpoint=str(path)))
    assert len(solved) == 6 and again[:4] == first
    assert [(c, c.explain()) for c in again] == [(c, c.explain()) for c in sweep(STREAM)]


def test_results_from_workers_and_proved_refusals_are_kept(path, solved):
    with ProcessPoolExecutor(2) as pool:
        first = list(map(repr, sweep(STREAM, checkpoint=path, executor=pool, max_colors=2)))
    again = list(sweep(STREAM, checkpoint=path, max_colors=2))
    assert solved == [] and list(map(repr, again)) == first
    assert all(failure.error().certificate.verify() for failure in again)


def test_a_file_cut_anywhere_loses_only_the_cut_line(path, solved):
    expected = list(sweep(STREAM[:2], checkpoint=path))
    whole = path.read_bytes()
    ends = [0, *(k for k, byte in enumerate(whole) if byte == ord("\n"))]
    near_an_end = {end + step for end in ends for step in range(-3, 5)}
    for size in (k for k in range(len(whole)) if k in near_an_end or k % 11 == 0):
        path.write_bytes(whole[:size])
        solved.clear()
        assert list(sweep(STREAM[:2], checkpoint=path)) == expected
        assert len(solved) == 2 - max(0, whole[: size + 1].count(b"\n") - 1)
        assert path.read_bytes() == whole


def test_a_killed_process_loses_nothing_that_it_yielded(path, solved):
    code = """if True:
        import itertools, sys
        from sage_matcolor import *
        stream = (examples.random_rota(4, seed=seed) for seed in itertools.count())
        for _ in sweep(stream, checkpoint=sys.argv[1]):
            print(flush=True)
    """
    with subprocess.Popen([sys.executable, "-c", code, path], stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.read(30) == b"\n" * 30
            with pytest.raises(ValueError, match="in use by another sweep"):
                next(sweep(STREAM, checkpoint=path))
        finally:
            process.kill()
        yielded = 30 + len(process.stdout.read())
    stream = (examples.random_rota(4, seed=seed) for seed in range(yielded))
    assert {len(c) for c in sweep(stream, checkpoint=path)} == {4} and solved == []


@pytest.mark.parametrize(
    "stream, options, reason",
    [
        (STREAM, {"seed": 1}, "made with seed=0, not 1"),
        (STREAM, {"max_colors": 9}, "made with max_colors=None, not 9"),
        (STREAM, {"algorithm": "exact"}, "made with algorithm='auto'"),
        (STREAM, {"conflicts": [(0, 5)]}, "instance 0 differs"),
        (STREAM, {"lists": lambda e: range(9)}, "instance 0 differs"),
        ([STREAM[0], STREAM[2]], {}, "instance 1 differs"),
        ([STREAM[0][0]], {}, "instance 0 differs"),
        (["no matroid"], {}, "instance 0 differs"),
    ],
)
def test_other_instances_or_options_are_refused(path, stream, options, reason):
    list(sweep(STREAM, checkpoint=path))
    before = path.read_bytes()
    with pytest.raises(ValueError, match=reason):
        list(sweep(stream, checkpoint=path, **options))
    assert path.read_bytes() == before


@kinds()
def test_each_kind_is_known_again_and_told_from_another(kind, path):
    first, twin, other = (KINDS[kind](10, Random(seed)) for seed in (1, 1, 5))
    assert list(sweep([first], checkpoint=path)) == list(sweep([twin], checkpoint=path))
    with pytest.raises(ValueError, match="instance 0 differs"):
        list(sweep([other], checkpoint=path))


@pytest.mark.parametrize(
    "field_with",
    [
        lambda constant: sage.GF(9, "a", modulus=[constant, constant - 1, 1]),
        lambda constant: sage.QuadraticField(constant + 1, "a"),
    ],
)
def test_one_matrix_over_two_fields_is_two_instances(field_with, path):
    def matroid(constant):
        a = field_with(constant).gen()
        return sage.Matroid(sage.matrix([[1, 0, 1, 1, 1, 1, 0, 1], [0, 1, 1, a, -a, a + 1, a, 0]]))

    for wrap in (lambda M: M), DualMatroid:
        path.unlink(missing_ok=True)
        first = list(sweep([wrap(matroid(1))], checkpoint=path))
        assert list(sweep([wrap(matroid(1))], checkpoint=path)) == first
        with pytest.raises(ValueError, match="instance 0 differs"):
            list(sweep([wrap(matroid(2))], checkpoint=path))


@pytest.mark.parametrize(
    "spoil, reason",
    [
        (lambda text: b"my thesis\n", "not the checkpoint of a sweep"),
        (lambda text: b"my thesis", "not the checkpoint of a sweep"),
        (lambda text: text.replace(b'"version":', b'"version":9'), "it has format 9"),
        (lambda text: text.replace(b'"rank":4', b'"rank":3', 1), "is damaged"),
        (lambda text: text.decode().encode("utf-16"), "UTF-16"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused_and_left_alone(path, spoil, reason):
    list(sweep(STREAM, checkpoint=path))
    spoilt = spoil(path.read_bytes())
    path.write_bytes(spoilt)
    with pytest.raises(ValueError, match=reason):
        list(sweep(STREAM, checkpoint=path))
    assert path.read_bytes() == spoilt


def test_a_file_saved_by_a_windows_editor_is_read(path, solved):
    expected = list(sweep(STREAM, checkpoint=path))
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert list(sweep(STREAM, checkpoint=path)) == expected and len(solved) == 6


def test_a_second_open_sweep_of_this_process_is_refused(path):
    first = sweep(STREAM, checkpoint=path)
    next(first)
    (path.parent / "alias").symlink_to(path)
    for name in (path, path.parent / "alias"):
        with pytest.raises(ValueError, match="in use by another sweep of this session"):
            next(sweep(STREAM, checkpoint=name))
    assert len(list(first)) == 5 and path.read_bytes().count(b"\n") == 7
    assert list(sweep(STREAM, checkpoint=path)) == list(sweep(STREAM))


def test_a_sweep_that_was_interrupted_in_a_notebook_gives_way(path, solved):
    from IPython.core.interactiveshell import InteractiveShell

    shell = InteractiveShell(user_ns={"sweep": sweep, "STREAM": STREAM, "path": path})
    shell.run_cell("old = sweep(STREAM, checkpoint=path)\nfor c in old: raise KeyboardInterrupt")
    assert len(list(sweep(STREAM, checkpoint=path))) == len(solved) == 6
    with pytest.raises(ValueError, match="taken over by another sweep"):
        next(shell.user_ns["old"])


@needs("sage.matroids.transversal_matroid")
def test_a_wrong_verdict_of_an_earlier_release_fails_its_check(path, solved):
    from sage.matroids.transversal_matroid import TransversalMatroid

    M = TransversalMatroid([[9], [1, 3, 5], [0, 1, 2], [0, 2, 4]]).delete([9]).dual()
    stored = sage.load(str(SAMPLES / "wrong-verdict-1.sobj"))
    assert len(stored) == 3 and stored.verify(M)
    with pytest.raises(ValueError, match="the certificate fails"):
        stored.certificate().verify(M)
    header, wrong, _ = (SAMPLES / "wrong-verdict-1.jsonl").read_bytes().splitlines(True)
    path.write_bytes(header + wrong)
    with pytest.raises(ValueError, match=f"instance 0 fails the check .* at byte {len(header)} "):
        list(sweep([M], checkpoint=path))
    path.write_bytes(header)
    assert [len(c) for c in sweep([M], checkpoint=path)] == [2] and len(solved) == 1
