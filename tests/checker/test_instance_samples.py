"""The stored proofs about one instance: as they are, damaged, and in a Python without packages."""

import gzip
import shutil
import subprocess
import sys
from random import Random

import pytest
from fuzz.proof_files import check_changed
from helpers.session import sage
from helpers.stored_samples import SAMPLES

import sage_matcolor as sm
from sage_matcolor.checker import files
from sage_matcolor.checker.one_instance import folder

INSTANCES = SAMPLES / "instance-1"
SENTENCES = {
    "arboricity": "The least number of colors is 3.",
    "obstruction": "The least number of colors is 3.",
    "parity": "The least number of colors is 6.",
    "tight-sets": "The least number of colors is 3.",
    "lists": "There is no coloring.",
    "equal-sizes": "The least number of colors is 11.",
    "packing": "The largest number of classes in a packing is 1.",
    "cyclic-order": "There is no arrangement.",
    "costs": "The least total cost is 36.",
    "chromatic-sum": "The least total cost is 21.",
    "balance": "The largest weight of a lightest class is 1354.",
    "fractional": "The fractional chromatic number is 29/10.",
    "arborescence": "The least total cost is 13.",
    "nineteen-points": "The least number of colors is 11.",
    "by-symmetry": "The least number of colors is at least 42.",
}


@pytest.mark.parametrize("name", sorted(path.name for path in INSTANCES.iterdir()))
def test_a_sample_of_format_1_passes(name):
    assert folder.check(INSTANCES / name, len) == SENTENCES[name]


def test_a_changed_proof_never_gets_a_false_answer(tmp_path):
    random = Random(0)
    small = sorted(SENTENCES.keys() - {"by-symmetry", "nineteen-points"})
    outcomes = {check_changed(INSTANCES / name, tmp_path, random) for name in small * 15}
    assert outcomes == {True, False}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    place = tmp_path_factory.mktemp("exported")
    sm.color(*sm.examples.k4_obstruction()).export(place)
    return place


def checked(place, *options):
    command = [sys.executable, "-I", "-S", place / "check.py", *options]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def test_the_folder_passes_in_a_python_without_packages(exported):
    done = checked(exported)
    assert (done.returncode, done.stderr) == (0, "")
    assert "The least number of colors is 3." in done.stdout
    assert not (exported / "checker" / "all_matroids").exists()


G = sage.graphs
WITH_RARER_RULES = {
    "": lambda: sm.color(sage.matroids.Uniform(2, 5)),
    "symmetry": lambda: sm.color(*sm.examples.k4_obstruction()),
    "listing selection": lambda: sm.color(
        sage.matroids.Uniform(10, 10),
        max_colors=3,
        weights=lambda e: (e + 3) ** 5 % 1009,
        balance="max_min",
    ),
    "choice listing": lambda: sm.color(conflicts=G.QueenGraph([6, 6])),
    "cells": lambda: raised_by(sm.arrange, sage.matroids.Uniform(1, 2), cells="ab", lines=["ab"]),
}


def raised_by(ask, *matroids, **options):
    with pytest.raises(ValueError) as no:
        ask(*matroids, **options)
    return no.value.certificate


@pytest.mark.parametrize("rules", WITH_RARER_RULES)
def test_a_folder_has_just_the_rules_that_its_proof_uses(rules, tmp_path):
    WITH_RARER_RULES[rules]().export(tmp_path)
    present = {path.stem for path in (tmp_path / "checker" / "one_instance").iterdir()}
    assert present & set(" ".join(WITH_RARER_RULES).split()) == set(rules.split())
    assert checked(tmp_path).returncode == 0


def test_a_large_instance_is_summarized_unless_the_whole_is_asked_for(tmp_path):
    sm.color(sage.Matroid(sage.graphs.CompleteGraph(40))).export(tmp_path)
    assert len(checked(tmp_path).stdout.splitlines()) < 60
    assert checked(tmp_path, "--whole").stdout.count(" joins ") == 780


def in_steps(change):
    return files.PROOF, lambda data: gzip.compress(change(gzip.decompress(data)))


DAMAGES = {
    "a proof that is cut": (files.PROOF, lambda data: data[: len(data) // 2]),
    "an empty proof": (files.PROOF, lambda data: b""),
    "a proof without its last step": in_steps(lambda data: b"".join(data.splitlines(True)[:-1])),
    "deep nesting in a step": in_steps(lambda data: data + b"[" * 10**6 + b"\n"),
    "a huge number in a step": in_steps(lambda data: data + b'["case",' + b"9" * 10**6 + b"]\n"),
    "the proof of another instance": (
        files.PROOF,
        lambda data: (INSTANCES / "arboricity" / files.PROOF).read_bytes(),
    ),
    "the proof of a verdict": (
        files.PROOF,
        lambda data: (SAMPLES / "exported-2" / "coloring" / files.PROOF).read_bytes(),
    ),
    "a statement that is cut": (files.STATEMENT, lambda data: data[:-9]),
    "deep nesting in the statement": (files.STATEMENT, lambda data: b"[" * 10**6),
    "a later version": (
        files.STATEMENT,
        lambda data: data.replace(b'"version": 1', b'"version": 2'),
    ),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_gets_a_message_and_a_failing_status(damage, exported, tmp_path):
    place = shutil.copytree(exported, tmp_path / "copy")
    name, change = DAMAGES[damage]
    (place / name).write_bytes(change((place / name).read_bytes()))
    done = checked(place)
    assert (done.returncode, done.stderr) == (1, "") and "REJECTED" in done.stdout
