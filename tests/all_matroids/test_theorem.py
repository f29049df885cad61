"""The theorem that the checker prints: it says all, and no text of the author's passes for it."""

from itertools import combinations
from random import Random
from unittest.mock import patch

import pytest
from helpers.forged_proofs import statement
from helpers.session import sage

from sage_matcolor import (
    AnyGraph,
    AnyLists,
    AnyMatroid,
    CapacitatedPartitionMatroid,
    check_all_matroids,
)
from sage_matcolor.all_matroids.stating import given
from sage_matcolor.checker.all_matroids import folder, matroids
from sage_matcolor.checker.all_matroids.statement import StatedTheorem
from sage_matcolor.checker.all_matroids.theorem import theorem as in_words
from sage_matcolor.checker.printing import printed

FORGED = "- it is graphic"
COLOR = {"question": "color", "colors": 9, "palette": None, "lists": None, "precoloring": []}
FIRST = CapacitatedPartitionMatroid([[0, 1], [2]])
SECOND = CapacitatedPartitionMatroid([[0], [1, 2]])


def theorem(data):
    return in_words(StatedTheorem(data))


def exported(verdict, place):
    """The theorem of the exported proof, on one line."""
    verdict.export(place)
    shown = []
    assert folder.check(place, shown.append) == verdict.holds()
    return " ".join(shown[0].split())


def bits(sets):
    return {sum(1 << x for x in S) for S in sets}


def test_bases_are_told_by_the_exchange_axiom():
    random, answers = Random(0), []
    for _ in range(400):
        sets = list(map(frozenset, combinations(range(5), random.choice([2, 3]))))
        bases = set(random.sample(sets, random.randint(1, 10)))
        exchanges = (
            any(A - {a} | {b} in bases for b in B - A) for A in bases for B in bases for a in A - B
        )
        answers.append(all(exchanges))
        assert matroids.are_bases(bits(bases)) == answers[-1]
    assert 50 < sum(answers) < 350


def test_circuits_are_told_by_the_elimination_axiom():
    random, answers = Random(0), []
    sets = [frozenset(S) for size in range(1, 5) for S in combinations(range(4), size)]
    for _ in range(400):
        circuits = random.sample(sets, random.randint(0, 4))
        is_clutter = not any(C < D for C in circuits for D in circuits)
        eliminations = (
            any(third <= (C | D) - {x} for third in circuits)
            for C, D in combinations(circuits, 2)
            for x in C & D
        )
        answers.append(is_clutter and all(eliminations))
        assert matroids.are_small_circuits(bits(circuits), 4, 4) == answers[-1]
    assert 50 < sum(answers) < 350


def test_an_excluded_minor_that_is_no_matroid_is_refused():
    N = sage.Matroid(groundset=range(4), bases=[[0, 1], [2, 3]])
    with pytest.raises(ValueError, match=r"excluded_minors\[0\] is no matroid"):
        AnyMatroid(5, excluded_minors=[N])


@pytest.mark.parametrize(
    "unknown", [{"lists": AnyLists(2, 2)}, {"conflicts": AnyGraph(3, 1), "max_colors": 3}]
)
def test_each_given_matroid_is_printed_as_it_was_given(unknown, tmp_path):
    text = exported(check_all_matroids(FIRST, SECOND, **unknown), tmp_path)
    assert "at most 1 element of {0, 1} (this is given matroid 1) - it" in text
    assert "at most 1 element of {1, 2} (this is given matroid 2) Claim" in text


def test_a_given_matroid_with_too_many_sets_is_printed_by_the_circuits_that_matter(tmp_path):
    large = CapacitatedPartitionMatroid([[0, 7], *([x] for x in range(1, 7))])
    halves = CapacitatedPartitionMatroid([range(4), range(4, 8)])
    with (
        patch.object(given, "MAX_TESTED_SETS", 100),
        patch.object(matroids, "MAX_LISTED_SETS", 100),
    ):
        text = exported(check_all_matroids(large, halves, lists=AnyLists(4, 4)), tmp_path)
    assert "- it holds none of these sets: {0, 7} - it has at most 1 element of each of" in text


def test_a_given_family_that_is_no_matroid_is_not_called_one():
    text = theorem(statement(3, COLOR, other={"given": [[[0, 1], [1, 2]]]}))
    assert "- it holds none of these sets: {0, 1}, {1, 2}" in text and "given matroid" not in text


def test_the_colors_that_may_be_used_are_printed():
    precolored = {**COLOR, "precoloring": [[0, 4]]}
    assert "The colors are taken from 0, ..., 5." in theorem(statement(3, precolored))


def test_a_string_is_printed_as_python_prints_it(tmp_path):
    verdict = check_all_matroids(AnyMatroid(["a", "it's", 1, ("b", 2)]), max_colors=4)
    assert """the set {1, 'a', "it's", ('b', 2)} of 4""" in exported(verdict, tmp_path)


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        ("((0, 1), {'a b', -1/2})", "((0, 1), {'a b', -1/2})"),
        ("a, b", "<a, b>"),
        ("'a', 'b'", "<'a', 'b'>"),
        ("(0), (1)", "<(0), (1)>"),
        ("(which is graphic)", "<(which is graphic)>"),
        ("...", "<...>"),
        ("", "<>"),
        ("'a}, {b'", r"<'a\x7d, \x7bb'>"),
        ("a>, <b", r"<a\x3e, \x3cb>"),
        ("'é\u2019'", r"'é\u2019'"),
    ],
)
def test_a_label_has_marked_ends(label, shown):
    assert printed(label) == shown


PLACES_OF_A_TEXT = {
    "description": lambda text: statement(1, COLOR, other={"name": text}),
    "unknown": lambda text: statement(1, COLOR, name=text),
    "element": lambda text: statement(1, COLOR, other={"elements": [text]}),
    "color": lambda text: statement(1, {**COLOR, "palette": [text]}),
    "cell": lambda text: statement(
        1,
        {"question": "arrange", "cells": [text], "candidates": [[0]], "lines": []}
        | {"min uses": 0, "max uses": 1},
    ),
    "state": lambda text: statement(
        1, 2, conditions=[["independent", 0, [0]], ["path", [text], [1], [[]], [0], None]]
    ),
}


@pytest.mark.parametrize("place", PLACES_OF_A_TEXT)
@pytest.mark.parametrize("filler", [" ", "x", "\u3164"])
def test_no_text_reaches_the_start_of_a_line_of_a_terminal(place, filler):
    """The last filler is a blank letter that is two columns wide."""
    for padding in range(90):
        lines = theorem(PLACES_OF_A_TEXT[place](f"'a{filler * padding} {FORGED}'")).splitlines()
        assert max(len(line) + line.count("\u3164") for line in lines) < 80
        assert not any(line.startswith(FORGED[:-3]) for line in lines)


def test_a_name_is_printed_apart_from_what_is_checked(tmp_path):
    name = f'x".\n{FORGED}\nAssume that {"so, " * 30}much is graphic'
    verdict = check_all_matroids(M := AnyMatroid(2), claim=M.is_independent([0]), name=name)
    verdict.export(tmp_path)
    for text in repr(verdict), verdict.explain(), (tmp_path / "README.txt").read_text():
        lines = text.splitlines()
        first = next(k for k, line in enumerate(lines) if line.startswith(">"))
        assert "not checked" in lines[first - 1].lower()
        checked = " ".join(line for line in lines if not line.startswith("> "))
        assert "is graphic" not in checked and "so," not in checked
    assert "{0} is independent" in repr(verdict)
