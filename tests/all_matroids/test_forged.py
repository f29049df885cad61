"""For each test that the checker makes, a proof that this test alone rejects.

Except for those on the form of the files, each "proves" the wrong answer.
"""

import ast
import json
import re

import pytest
from helpers.forged_proofs import false, statement, true, uniform, without, write

from sage_matcolor.all_matroids.exporting.modules import MODULES
from sage_matcolor.checker import basics, files
from sage_matcolor.checker.all_matroids import expansion, folder
from sage_matcolor.support.proof_folder import CHECKER


def independent(*elements):
    return ["independent", 0, list(elements)]


def color(colors, precoloring=(), equal=False, by_color=()):
    return {
        "question": "color",
        "colors": colors,
        "palette": None,
        "lists": None,
        "precoloring": list(precoloring),
        "equal": equal,
        "by color": list(by_color),
    }


def pack(count, size):
    return {"question": "pack", "count": count, "size": size}


def arrange(*candidates, line=True, max_uses=1):
    cells = list(map(str, range(len(candidates))))
    claim = {"question": "arrange", "cells": cells, "candidates": list(candidates)}
    lines = [[0, 1]] if line else []
    return {**claim, "lines": lines, "min uses": 0, "max uses": max_uses}


def on_three(claim, *conditions, **more):
    """Rank 2 on 0, 1, 2. The counterexample is the one in which 1 and 2 are parallel."""
    return statement(3, claim, conditions=conditions, rank=2, **more)


def on_four(claim, *conditions, **more):
    return statement(4, claim, conditions=conditions, **{"rank": 2, **more})


def honest(n=2, bases=(3,), lists=(), **more):
    """The independent set {0, 1} is independent."""
    data = statement(
        n, 1, independent=[[0, 1]], **{"conditions": [independent(0, 1)], "rank": 2, **more}
    )
    return true(data, list(bases), (), lists=lists)


def changed(position, *records):
    """The honest proof, with these records from a position on, in the place of as many."""
    data, proof = honest()
    position %= len(proof) + 1
    return data, [*proof[:position], *records, *proof[position + len(records) :]]


def header(version, answer):
    return ["sage_matcolor proof", version, answer, [[3]], [], []]


def as_written(proof, *entries, claim=None):
    """A "true" of version 1 in version 2. Its statement claims the last of these entries, and assumes nothing."""
    data, (first, second, *rest) = proof
    second = [*second, data["conditions"], data["assuming"], data["claim"]["condition"]]
    claim = claim or {"question": "condition", "condition": len(entries) - 1}
    written = {**data, "version": 2, "conditions": entries, "assuming": None, "claim": claim}
    return written, [[first[0], 2, *first[2:]], second, *rest]


def without_reasons(*records):
    _, proof = true(on_three(1, independent(1, 2), independent=[[1, 2]]), LINE, ())
    return on_three(1, independent(1, 2)), [*proof[:3], *records]


def two_with_one_name():
    """The statement reads: if {0, 1} is independent in M, then it is independent in M. That is "refuted"."""
    data = statement(2, 1, conditions=[independent(0, 1)])
    (free,) = statement(2, 1, independent=[[0, 1]])["unknowns"]
    data["unknowns"].append(free)
    return data, [["sage_matcolor proof", 1, False, [[1, 2], [3]], [], []]]


LINE, PARALLEL = uniform(2, 3), [0b011, 0b101]
BOTH = independent(0, 2), independent(1, 2), ["at least", 2, [1, 2]]
SWAP, SAME = ["symmetry", [1, 0, 2], [0, 1]], ["symmetry", [0, 1, 2], None]
NO_LATER = ["no later", 0, 9]
NEITHER = SWAP, SAME, ["image", 0], ["image", 1]
PAIRS = [independent(x, y) for x in range(4) for y in range(x)]
TWO_OF_FOUR = [[y, x] for x in range(4) for y in range(x)]
NO_LINE = *PAIRS, ["at least", 6, [1, 2, 3, 4, 5, 6]]
PATH = ["path", ["start"], [1], [[]], [0], None]
SEARCH = [0b111, [-1] * 3, [], []]


def graph(vertices, degree):
    return {"any graph": {"vertices": vertices, "degree": degree}}


def lists(size, colors):
    return {"any lists": {"size": size, "colors": colors}}


#: By the message of the test. A word after a colon tells several forgeries for one test apart.
FORGERIES = {
    # The form of the files
    "a number is not in its range": lambda: honest(girth=1),
    "a value is neither true nor false": lambda: changed(0, header(1, "false")),
    "a label is no printable text": lambda: honest(name="M\nThe proof holds."),
    "an object of the statement lacks a key, or has an unknown one": lambda: honest(graphic=True),
    "an object of the statement has a key twice": lambda: (
        '{"name": "another", ' + json.dumps(honest()[0])[1:],
        honest()[1],
    ),
    "statement.json is no statement of version 1 or 2": lambda: honest(other={"format": "other"}),
    "the proof is of another format": lambda: changed(0, header(2, True)),
    "a case is divided in no known way": lambda: true(honest()[0], [3], ["halves", []], ()),
    "there are records after the end of the proof": lambda: changed(-1, ["hypotheses"]),
    "a condition is of no known kind": lambda: as_written(
        honest(conditions=[independent(0, 1), ["walk", *PATH[1:]]]), independent(0, 1)
    ),
    "two things have the same label": lambda: honest(other={"elements": ["a", "a"]}),
    "two unknown matroids have the same name": two_with_one_name,
    "the claim cannot have unknown lists": lambda: honest(other=lists(1, 1), lists=[1, 1]),
    "the given matroids are not described far enough": lambda: honest(other={"given up to": 1}),
    # The written conditions
    "the conditions of the proof are not those of the statement": lambda: as_written(
        honest(), ["dependent", 0, [0, 1]]
    ),
    "the conditions of the proof are not those of the statement: a further assumption": lambda: (
        as_written(
            true(on_three(1, independent(1, 2), other={"assuming": 1}), LINE, ()), independent(1, 2)
        )
    ),
    "the conditions of the proof are not those of the statement: a further claim": lambda: (
        as_written(honest(), claim=pack(2, 2))
    ),
    "a written condition is of no known form": lambda: as_written(
        honest(), independent(0, 1), ["true", [0]]
    ),
    "a variable has a name that is not allowed": lambda: as_written(
        honest(), independent(0, 1), ["each subset", "E", [0], None, [0]]
    ),
    "the written conditions are too large to expand": lambda: as_written(
        honest(), ["true", []], ["each order", "a", [0, 1], [0]], *[independent(0, 1)] * 50
    ),
    # The families that stand for matroids
    "an excluded minor is no matroid: bases of two sizes": lambda: false(
        on_four(-7, *NO_LINE, excluded=[{"size": 4, "bases": [*TWO_OF_FOUR, [0]]}]), uniform(2, 4)
    ),
    "an excluded minor is no matroid: no exchange": lambda: honest(
        excluded=[{"size": 4, "bases": [[0, 1], [2, 3]]}]
    ),
    "a given circuit is empty": lambda: true(
        statement(1, {**arrange([0]), "lines": [[]]}, other={"given": [[[]]]}),
        [1],
        (["witness", [0]],),
    ),
    # The caps on sizes. The test lowers three of them.
    "the statement, or a line of the proof, is too long": lambda: (
        json.dumps(honest()[0]) + " " * 5000,
        honest()[1],
    ),
    "a matroid has too many independent sets": lambda: honest(7, [127], rank=7),
    "an unknown matroid has too many sets up to its rank": lambda: honest(
        64, [0b111 | 1 << x for x in range(3, 64)], rank=4
    ),
    "the conditions are too large": lambda: honest(
        conditions=[independent(0, 1), [*PATH[:-1], 5_000_000]]
    ),
    # The steps and the reasons
    "a step does not follow from its hints": lambda: without_reasons(["step", [], []]),
    "a clause does not follow from its reason": lambda: without_reasons(
        ["take", []], ["step", [], [0]]
    ),
    "a set is augmented from one that is not larger": lambda: true(
        on_three(-1, independent(1, 2)), LINE, (["augment", 0, 0b110, 0b110],)
    ),
    "a set is not too dense for its rank": lambda: true(
        on_three(1, independent(1, 2), colorable=[2, 1]), LINE, (["dense", 0, 0b110, 2],)
    ),
    "a matroid need not have a coloring": lambda: true(
        on_three(color(1), colorable=[3, 2]), LINE, (["coloring", 0], ["class", 0, 0, 0b111])
    ),
    "a matroid has vectors, but need not be binary": lambda: true(
        on_four(-7, *NO_LINE),
        uniform(2, 4),
        (["condition", 7], *(["vector", 0, S] for S in uniform(1, 4) + uniform(2, 4))),
    ),
    "a minor's elements are repeated, or contracted": lambda: true(
        statement(2, color(1), excluded=[{"size": 2, "bases": [[0, 1]]}]),
        uniform(1, 2),
        (["minor", 0, 0, 0, [0, 0]],),
    ),
    "a cut has a goal on its near side": lambda: true(
        on_three(-2, independent(1, 2), PATH), LINE, (["cut", 2, [0]],)
    ),
    # The witnesses
    "a position is not in its range": lambda: false(
        on_three(color(3), girth=3, other=lists(2, 2)), LINE, SEARCH, lists=[3, 3, 12]
    ),
    "a witness has a set that is not allowed": lambda: true(
        statement(2, color(1), rank=2, other={"conflicts": [[0, 1]]}), [3], (["witness", [0, 0]],)
    ),
    "a witness does not fit its places: a color": lambda: true(
        statement(2, color(2, [[0, 0], [1, 0]]), rank=1), [1, 2], (["witness", [0, 1]],)
    ),
    "a witness has too many colors": lambda: true(
        statement(2, color(1)), [1, 2], (["witness", [0, 1]],)
    ),
    "the classes of a witness are not equal": lambda: true(
        statement(4, color(2, [[0, 0], [1, 0], [2, 0]], equal=True), independent=[[0, 1, 2]]),
        [15],
        (["witness", [0, 0, 0, 1]],),
    ),
    "a witness does not fit its places: the size of a class": lambda: true(
        statement(2, color(2, by_color=[[0, [2], []]])), [1, 2], (["witness", [0, 1]],)
    ),
    "a witness leaves a place empty": lambda: true(
        statement(2, color(2, by_color=[[0, [3], []]]), independent=[[0, 1]]),
        [3],
        (["witness", [1, 1]],),
    ),
    "a witness does not fit its places: a size": lambda: true(
        statement(3, pack(1, 2)), [1, 2, 4], (["witness", [1, 6]],)
    ),
    "a witness uses an element too seldom or too often: in a packing": lambda: true(
        statement(1, pack(2, 1)), [1], (["witness", [1, 1]],)
    ),
    "a witness does not fit its places: a candidate": lambda: true(
        statement(2, arrange([0], [0], line=False)), [1, 2], (["witness", [0, 1]],)
    ),
    "a witness uses an element too seldom or too often": lambda: true(
        statement(2, arrange([0], [0], line=False)), [1, 2], (["witness", [0, 0]],)
    ),
    "a witness has an element twice in one line": lambda: true(
        statement(2, arrange([0], [0], max_uses=2)), [1, 2], (["witness", [0, 0]],)
    ),
    # The symmetries
    "a symmetry is no permutation": lambda: true(
        on_three(1, independent(1, 2)), LINE, (["symmetry", [1, 1, 2], None], NO_LATER)
    ),
    "a symmetry does not keep the named sets: independent sets": lambda: true(
        on_three(3, *BOTH, independent=[[0, 2]]), LINE, (["condition", 3], SWAP, NO_LATER)
    ),
    "a symmetry does not keep the named sets: dependent sets": lambda: true(
        on_three(3, *BOTH, dependent=[[1, 2]]), PARALLEL, (SWAP, NO_LATER)
    ),
    "a symmetry does not keep the conditions": lambda: true(
        on_three(1, independent(1, 2)), LINE, (SWAP, NO_LATER)
    ),
    "a symmetry does not keep the question": lambda: true(
        on_three(arrange([1], [2])), LINE, (["witness", [1, 2]], SWAP, NO_LATER)
    ),
    "a symmetry does not keep the allowed sets": lambda: true(
        on_three(arrange([0, 1], [2]), other={"conflicts": [[0, 2]]}),
        LINE,
        (["witness", [1, 2]], SWAP, NO_LATER),
    ),
    "a symmetry does not keep the named sets: vertices": lambda: true(
        on_three(arrange([0, 1], [2]), other=graph([0, 2], 1)),
        LINE,
        (["witness", [1, 2]], ["witness", [0, 2]], SWAP, NO_LATER),
    ),
    # The cases
    "a symmetry does not keep the sets of its case": lambda: true(
        on_three(3, *BOTH), LINE, ["chain", [[0b101]]], NEITHER, (["condition", 3], SWAP, NO_LATER)
    ),
    "an image is forbidden in a case that misses nothing": lambda: true(
        on_three(3, *BOTH), LINE, NEITHER
    ),
    "symmetries are used after a chain or a split": lambda: true(
        on_three(3, *BOTH),
        LINE,
        ["split", [[0, 0b101]]],
        *(["chain", [[0b101]]], NEITHER, ()),
        *(["chain", [[0b110]]], NEITHER, (["condition", 3],)),
    ),
    "the fixed colorings leave out a coloring": lambda: true(
        on_four(1, *PAIRS, colorable=[2, 1]), uniform(2, 4), ["colorings", 0, [[3, 12]], []], ()
    ),
    "a fixed coloring is no partition into nearly equal classes": lambda: true(
        on_four(1, *PAIRS, colorable=[2, 1]),
        uniform(2, 4),
        ["colorings", 0, [[3, 12], [7, 8], [1, 14]], []],
        *[()] * 3,
    ),
    # The counterexamples
    "the claim holds for the counterexample": lambda: false(on_three(1, independent(0, 1)), LINE),
    "the question may have an answer": lambda: false(on_three(color(2)), LINE, SEARCH),
    "the instance is no matroid": lambda: false(
        on_three(3, *BOTH[:2], ["at least", 1, [1, 2]]), [3, 4]
    ),
    "a matroid has another rank": lambda: false(on_three(color(2)), uniform(1, 3), SEARCH),
    "a matroid has a circuit below its girth": lambda: false(
        on_three(1, independent(1, 2), girth=3), PARALLEL
    ),
    "a matroid has a set that is too dense": lambda: false(
        on_three(1, independent(1, 2), colorable=[3, 2]), PARALLEL
    ),
    "a given independent set is dependent": lambda: false(
        on_three(1, independent(1, 2), independent=[[1, 2]]), PARALLEL
    ),
    "a given dependent set is independent": lambda: false(
        on_three(-1, independent(1, 2), dependent=[[1, 2]]), LINE
    ),
    "a matroid is not binary": lambda: false(on_four(-7, *NO_LINE, binary=True), uniform(2, 4)),
    "a matroid has an excluded minor": lambda: false(
        on_three(
            -3,
            *BOTH[:2],
            ["at least", 2, [1, 2]],
            independent=[[0, 1]],
            excluded=[{"size": 2, "bases": [[0], [1]]}],
        ),
        LINE,
    ),
    "the instance fails the assumed condition": lambda: false(
        on_three(1, independent(1, 2), other={"assuming": 1}), PARALLEL
    ),
    "an edge is no pair of vertices": lambda: false(
        on_three(color(3), other=graph([0, 1, 2], 1)), LINE, SEARCH, edges=[1]
    ),
    "the graph has too large a degree": lambda: false(
        on_three(color(2), girth=3, other=graph([0, 1, 2], 1)), LINE, SEARCH, edges=LINE
    ),
    "a list has another size": lambda: false(
        on_three(color(2), other=lists(2, 2)), LINE, SEARCH, lists=[1, 1, 1]
    ),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_one_test_alone_rejects_it(name, tmp_path, monkeypatch):
    message = name.partition(":")[0]
    monkeypatch.setattr(basics, "MAX_LISTED_SETS", 100 if "independent sets" in message else 10_000)
    monkeypatch.setattr(expansion, "MAX_EXPANDED", 100)
    monkeypatch.setattr(files, "MAX_BYTES", 5000)
    with without(message):
        write(tmp_path, *FORGERIES[name]())
        assert folder.main(tmp_path) == 0
    with pytest.raises(basics.Invalid, match=f"^{re.escape(message)}$"):
        folder.check(tmp_path, print)


def test_each_test_of_the_checker_has_a_forgery():
    """The tests of the classes of matroids have their forgeries in a file of their own."""
    messages = set()
    for module in MODULES.keys() - {"all_matroids.classes"}:
        for node in ast.walk(ast.parse((CHECKER / f"{module.replace('.', '/')}.py").read_text())):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "require":
                messages.add(eval(ast.unparse(node.args[1]), vars(folder)))
    assert messages == {name.partition(":")[0] for name in FORGERIES}


def test_the_honest_proof_holds(tmp_path):
    for proof in honest(), as_written(honest(), ["basis", 0, [0, 1]]):
        write(tmp_path, *proof)
        assert folder.check(tmp_path, print) is True
