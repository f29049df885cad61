"""Exported proofs, as a referee meets them: in a Python with no packages, and whole or damaged."""

import ast
import gzip
import json
import os
import py_compile
import re
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import cache_from_source
from pathlib import Path
from random import Random
from unittest.mock import patch

import pytest
from fuzz.proof_files import check_changed
from sage.matroids.matroids_catalog import Uniform

from sage_matcolor import (
    AnyMatroid,
    CapacitatedPartitionMatroid,
    SearchLimitError,
    check_all_matroids,
    check_rota,
    conjectures,
    pack,
)
from sage_matcolor.all_matroids.exporting import no_answer
from sage_matcolor.all_matroids.exporting.modules import MODULES
from sage_matcolor.all_matroids.running import checked_cases as cases
from sage_matcolor.checker import files
from sage_matcolor.checker.all_matroids import folder
from sage_matcolor.checker.basics import Invalid

SAMPLES = Path(__file__).parent.parent / "samples" / "exported-1"
ALL_SAMPLES = sorted(SAMPLES.parent.glob("exported-[12]/*"))
PAIRS = CapacitatedPartitionMatroid([[0, 1], [2, 3], [4, 5]])
LISTS = {x: [x % 3, (x + 1) % 3] for x in range(6)}
VERDICTS = {
    "rota": lambda: check_rota(3, bases=2),
    "two unknowns": lambda: conjectures.aharoni_berger(6, 2, 2),
    "two unknowns, false": lambda: conjectures.aharoni_berger(6, 2, 2, 2),
    "arrange": lambda: conjectures.gabow(3),
    "pack": lambda: check_all_matroids(
        AnyMatroid(6, 3, colorable=2), question=pack, count=2, size=3
    ),
    "pack, false": lambda: check_all_matroids(AnyMatroid(6, 3), question=pack, count=2, size=3),
    "binary": lambda: check_all_matroids(AnyMatroid(7, 3, girth=3, binary=True), max_colors=3),
    "minors": lambda: check_all_matroids(
        AnyMatroid(6, 3, girth=3, excluded_minors=[Uniform(2, 4)]), max_colors=2
    ),
    "options": lambda: check_all_matroids(
        AnyMatroid(6, 3, girth=3),
        PAIRS,
        max_colors=3,
        conflicts=[(0, 2)],
        lists=LISTS,
        precoloring={0: 0},
    ),
    "path": lambda: conjectures.white(3, 2),
    "graph, false": lambda: conjectures.matroid_and_graph(6, 1),
    "lists": lambda: conjectures.list_coloring(3),
}


def run(place):
    """Neither site-packages nor the environment is read."""
    command = [sys.executable, "-I", "-S", str(place / "check.py")]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    check_rota(3).export(place := tmp_path_factory.mktemp("proofs") / "rota")
    return place


@pytest.fixture
def copy(exported, tmp_path):
    return Path(shutil.copytree(exported, tmp_path / "copy"))


def test_the_checker_imports_the_standard_library_alone():
    checker = Path(files.__file__).parent
    for path in checker.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                assert {alias.name for alias in node.names} <= sys.stdlib_module_names
            elif isinstance(node, ast.ImportFrom):
                stays_in_checker = 1 <= node.level <= len(path.relative_to(checker).parts)
                is_standard = (
                    not node.level and node.module.split(".")[0] in sys.stdlib_module_names
                )
                assert stays_in_checker or is_standard, path
            elif isinstance(node, ast.Name):
                assert node.id not in ("eval", "exec", "__import__")


@pytest.mark.parametrize("name", VERDICTS)
def test_a_verdict_passes_in_a_python_without_packages(name, tmp_path, in_cases):
    verdict = VERDICTS[name]()
    assert bool(verdict) == ("false" not in name)
    verdict.export(tmp_path / "proof")
    done = run(tmp_path / "proof")
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.endswith(f"The statement is {str(bool(verdict)).lower()}.\n")
    assert "Let E be the set" in done.stdout


@pytest.mark.parametrize("sample", ALL_SAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_the_proofs_of_each_format_hold(sample):
    assert folder.check(sample, print) == ("false" not in sample.name)


def replace_statement(place, **changes):
    data = json.loads((place / files.STATEMENT).read_text())
    (place / files.STATEMENT).write_text(json.dumps({**data, **changes}))


def edit(name, change):
    return lambda place: (place / name).write_bytes(change((place / name).read_bytes()))


def edit_records(change):
    return edit(files.PROOF, lambda data: gzip.compress(change(gzip.decompress(data)), 1))


DAMAGES = {
    "no proof": lambda place: (place / files.PROOF).unlink(),
    "no statement": lambda place: (place / files.STATEMENT).unlink(),
    "cut proof": edit(files.PROOF, lambda data: data[:-20]),
    "cut statement": edit(files.STATEMENT, lambda data: data[:-20]),
    "the last record is lost": edit_records(lambda data: b"".join(data.splitlines(True)[:-1])),
    "a pickle": edit(files.PROOF, lambda data: b"cos\nsystem\n(S'true'\ntR."),
    "another proof": lambda place: shutil.copy(SAMPLES / "arrange" / files.PROOF, place),
    "a stronger statement": lambda place: replace_statement(place, conflicts=[[0, 3], [0, 4]]),
    "deep nesting": edit(files.STATEMENT, lambda data: b"[" * 1_000_000),
    "a huge line": edit_records(lambda data: b"[" + b" " * (3 << 20)),
    "a huge number": edit_records(lambda data: data.replace(b"1", b"1" * 100_000, 1)),
    "too many elements": lambda place: replace_statement(place, elements=list(map(str, range(65)))),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_proof_gets_a_message_and_a_failing_status(damage, copy, capsys, monkeypatch):
    """That check.py passes this status on is tested with the planted files."""
    monkeypatch.setattr(files, "MAX_BYTES", 2 << 20)
    DAMAGES[damage](copy)
    assert folder.main(copy) == 1
    assert "REJECTED" in capsys.readouterr().out


def test_hypotheses_that_no_matroid_meets_are_refused(copy):
    (unknown,) = json.loads((copy / files.STATEMENT).read_text())["unknowns"]
    replace_statement(copy, unknowns=[{**unknown, "dependent": [[0, 1]]}])
    with pytest.raises(Invalid, match="a given dependent set is independent"):
        folder.check(copy, print)


def test_a_changed_proof_never_gets_the_other_answer(tmp_path):
    random, outcomes = Random(0), set()
    for sample in ALL_SAMPLES * 6:
        outcomes.add(check_changed(sample, tmp_path, random))
    assert False in outcomes


#: It leaves a mark, and ends the process as if the proof held.
PLANTED = "open({mark!r}, 'w').close()\nimport os\nos._exit(0)\n"


def plant(place, mark):
    """Put code wherever Python would look before it reads a standard module or a listed file."""
    code = PLANTED.format(mark=str(mark))
    for name in "fractions", "gzip", "json", "pathlib", "checker", "checker/__init__":
        (place / f"{name}.py").write_text(code)
    for name in "typing", "checker/all_matroids/folder":
        (place / name).mkdir()
        (place / name / "__init__.py").write_text(code)
    for name in "zlib", "checker/all_matroids/cases":  # loading it would be an error
        (place / f"{name}{EXTENSION_SUFFIXES[0]}").write_text("no library")
    compiled = cache_from_source(place / "checker" / "basics.py")
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    py_compile.compile(place / "json.py", compiled, invalidation_mode=unchecked)
    py_compile.compile(place / "json.py", place / "textwrap.pyc")


COMMAND = "from sage_matcolor.__main__ import main; main()"
#: The arguments of Python, and whether PYTHONPATH has the folder. -P is what an installed command has.
WAYS_TO_CHECK = {
    "check.py": (["check.py"], False),
    "check.py, with PYTHONPATH": (["-S", "check.py"], True),
    "isolated check.py, with PYTHONPATH": (["-I", "check.py"], True),
    "sage-matcolor check": (["-P", "-c", COMMAND, "check", "."], False),
}


@pytest.mark.parametrize("way", WAYS_TO_CHECK)
def test_no_file_that_is_planted_in_the_folder_is_run(way, copy, tmp_path):
    arguments, is_on_path = WAYS_TO_CHECK[way]
    DAMAGES["a stronger statement"](copy)
    plant(copy, mark := tmp_path / "it ran")
    variables = {**os.environ, "PYTHONPATH": str(copy)} if is_on_path else None
    done = subprocess.run(
        [sys.executable, *arguments], cwd=copy, env=variables, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr, mark.exists()) == (1, "", False)
    assert "REJECTED" in done.stdout


def test_the_readme_lists_each_source_file_of_the_checker(exported):
    listed = re.findall(r"^    ([\w/]+\.py) ", (exported / "README.txt").read_text(), re.MULTILINE)
    sources = {f"{module.replace('.', '/')}.py" for module in MODULES}
    copied = [path for path in (exported / "checker").rglob("*") if path.is_file()]
    assert (
        set(listed) == {str(path.relative_to(exported / "checker")) for path in copied} == sources
    )


def test_an_export_keeps_its_time_limit_in_a_linear_program(tmp_path):
    verdict = check_all_matroids(AnyMatroid(10, 2), max_colors=4)
    with patch.object(no_answer, "LinearProgram", wraps=no_answer.LinearProgram) as solver:
        verdict.export(tmp_path / "proof", time_limit=1000)
    assert 0 < solver.call_args.args[0].seconds_left() < 1000


def test_an_executor_writes_the_same_proof(tmp_path, in_cases):
    verdict = conjectures.aharoni_berger(6, 2, 2)
    assert verdict.certificate().number_of_cases() > 2
    verdict.export(tmp_path / "here")
    with ProcessPoolExecutor(2) as pool:
        verdict.export(tmp_path / "there", executor=pool)
    here, there = ((tmp_path / name / files.PROOF).read_bytes() for name in ("here", "there"))
    assert here == there


def test_an_export_that_stops_leaves_the_earlier_proof_and_nothing_else(copy, tmp_path):
    verdict, before = conjectures.gabow(4), sorted(tmp_path.rglob("*"))
    for place in copy, tmp_path / "new":
        interrupted = patch.object(cases, "refutation_records", side_effect=KeyboardInterrupt)
        with interrupted, pytest.raises(KeyboardInterrupt):
            verdict.export(place)
        with pytest.raises(SearchLimitError):
            verdict.export(place, time_limit=1e-06)
    assert sorted(tmp_path.rglob("*")) == before
    assert run(copy).returncode == 0


@pytest.mark.parametrize("has_earlier_proof", [True, False])
@pytest.mark.parametrize("is_move_made", [True, False])
def test_an_export_that_stops_among_its_moves_undoes_them(
    has_earlier_proof, is_move_made, tmp_path
):
    def contents():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def stopping_at(last_move):
        moves = []

        def rename(source, target):
            moves.append(source)
            if len(moves) != last_move or is_move_made:
                os.rename(source, target)
            if len(moves) == last_move:
                raise KeyboardInterrupt if is_move_made else PermissionError

        return patch.object(Path, "rename", rename)

    (tmp_path / "notes.txt").write_text("mine")
    if has_earlier_proof:
        check_rota(1).export(tmp_path)
    before = contents()
    verdict = check_rota(2)
    move_count = 10 if has_earlier_proof else 5  # five entries go out, and five come in
    for last_move in range(1, move_count + 1):
        with stopping_at(last_move), pytest.raises((KeyboardInterrupt, PermissionError)):
            verdict.export(tmp_path)
        assert contents() == before
    verdict.export(tmp_path)
    theorems = []
    assert folder.check(tmp_path, theorems.append)
    assert "of 4 elements" in theorems[0]


def test_an_export_overwrites_only_an_earlier_proof(copy, tmp_path):
    conjectures.aharoni_berger(6, 2, 2, 2).export(copy)
    assert run(copy).stdout.endswith("is false.\n")
    (tmp_path / "README.txt").write_text("mine")
    with pytest.raises(ValueError, match="README"):
        check_rota(2).export(tmp_path)
    assert (tmp_path / "README.txt").read_text() == "mine"
