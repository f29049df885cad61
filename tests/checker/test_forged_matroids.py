"""For each test that the checker makes of a matroid's definition, a forgery that it alone rejects."""

import ast
import re
from importlib import import_module
from itertools import combinations, product
from pathlib import Path

import pytest
from helpers.forged_proofs import without
from helpers.session import sage

from sage_matcolor.adapters.exported import MODULES
from sage_matcolor.checker.basics import Invalid
from sage_matcolor.checker.one_instance.definitions import reading
from sage_matcolor.checker.one_instance.definitions.fields import Field
from sage_matcolor.checker.one_instance.definitions.reading import read_matroid

for module in MODULES:  # ``without`` changes only the modules that are loaded
    import_module(f"sage_matcolor.checker.{module}")

FREE = {"kind": "partition", "parts": [[0, 1]], "capacities": [2]}


def nested(depth):
    return FREE if depth == 1 else {"kind": "dual", "of": nested(depth - 1)}


def matrix(p, modulus=None, columns=()):
    data = {"kind": "matrix", "characteristic": p, "modulus": modulus, "columns": list(columns)}
    return data, len(columns)


def family(kind, sets, n):
    return {"kind": kind, kind: sets}, n


def paving(rank, hyperplanes, n):
    return {"kind": "paving", "rank": rank, "hyperplanes": hyperplanes}, n


#: Each message, with a definition and its number of elements.
FORGERIES = {
    "the definitions of matroids are nested too deeply": (nested(reading.MAX_NESTING + 1), 2),
    "a matroid is of an unknown kind": ({"kind": "erection", "of": FREE, "rank": 1}, 2),
    "a list in a matroid's definition has the wrong length": matrix(0, None, [[1], [1, 0], [0]]),
    "a set in a matroid's definition has a repeat": ({"kind": "transversal", "sets": [[0, 0]]}, 1),
    "the parts do not hold each element once": (
        {"kind": "partition", "parts": [[0, 1], [1]], "capacities": [1, 1]},
        2,
    ),
    "a binary column is not in the format": ({"kind": "binary", "columns": ["1", "10"]}, 2),
    "a characteristic is no prime": matrix(3215031751, None, [[1]]),  # which fools 2, 3, 5 and 7
    "a modulus has the leading coefficient 0": matrix(0, [1, 0], [[[1]]]),
    "a finite field is too large": matrix(2**607 - 1, [1, 0, 1], [[[1, 0]]]),
    "the modulus of a finite field is not monic": matrix(5, [1, 2], [[[1]]]),
    "the modulus of a finite field is reducible": matrix(2, [1, 0, 1], [[[1, 0]]]),
    # The column z - 1 is zero at one root of z^2 - 1, and not at the other.
    "the modulus of a number field is reducible": matrix(0, [-1, 0, 1], [[[-1, 1]]]),
    "the bases of a matroid do not have one size": family("bases", [], 2),
    "the bases of a matroid fail the exchange axiom": family("bases", [[0, 1], [2, 3]], 4),
    "a circuit of a matroid is empty": family("circuits", [[]], 1),
    "a circuit of a matroid lies in another": family("circuits", [[0], [1], [0, 1]], 2),
    "the circuits of a matroid fail the elimination axiom": family("circuits", [[0, 1], [1, 2]], 3),
    "two hyperplanes share too many elements": paving(3, [[0, 1, 2], [0, 1, 3]], 5),
}


@pytest.mark.parametrize("message", FORGERIES)
def test_one_test_alone_rejects_it(message):
    data, n = FORGERIES[message]
    with without(message):
        read_matroid(data, n).rank(range(n))
    with pytest.raises(Invalid, match=f"^{re.escape(message)}$"):
        read_matroid(data, n).rank(range(n))


def test_each_test_has_a_forgery():
    messages = []
    for path in Path(reading.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "require":
                messages.append(ast.literal_eval(node.args[1]))
    assert sorted(messages) == sorted(FORGERIES)


OUT_OF_RANGE = {
    "an end": ({"kind": "graph", "vertices": ["a"], "edges": [[0, -1]]}, 1),
    "a capacity": ({**FREE, "capacities": [-1]}, 2),
    "a parent": ({"kind": "laminar", "capacities": [1, 1], "parents": [1], "homes": [1]}, 1),
    "a truncation": ({"kind": "truncation", "of": FREE, "rank": -1}, 2),
    "a fraction": matrix(0, None, [[0.5]]),
    "a residue": matrix(5, None, [[5]]),
    "a characteristic": matrix(2**1279 - 1),
    "a constant modulus": matrix(0, [1]),
    "a degree": matrix(0, [1] * 66),
    "elements of bases": family("bases", [[]], 1001),
    "many bases": family("bases", [[]] * 200_001, 1),
    "many circuits": family("circuits", [[0]] * 5000, 1),
    "many hyperplanes": paving(3, [[0]] * 10_001, 1),
    "a paving rank": paving(1, [[0], [1]], 2),
}


@pytest.mark.parametrize("name", OUT_OF_RANGE)
def test_a_number_past_its_limit_is_refused(name):
    with pytest.raises(Invalid, match="not in its range"):
        read_matroid(*OUT_OF_RANGE[name])


def is_accepted(read, *arguments):
    try:
        read(*arguments)
    except Invalid:
        return False
    return True


def test_just_the_fields_are_accepted():
    assert [p for p in range(1, 2100) if is_accepted(Field, p, None)] == list(sage.primes(2100))
    for p, degree in (2, 6), (3, 4), (7, 2):
        for lower in product(range(p), repeat=degree):
            is_irreducible = sage.GF(p)["z"]([*lower, 1]).is_irreducible()
            assert is_accepted(Field, p, [*lower, 1]) == is_irreducible


def families_of(sets):
    return (list(some) for k in range(len(sets) + 1) for some in combinations(sets, k))


def test_just_the_matroids_are_accepted():
    """There are 171 matroids of rank 2 on 5 labelled elements, and 16 of any rank on 3."""
    pairs = list(combinations(range(5), 2))
    assert sum(is_accepted(read_matroid, *family("bases", F, 5)) for F in families_of(pairs)) == 171
    for kind in "bases", "circuits":
        families = families_of(list(families_of(range(3))))
        assert sum(is_accepted(read_matroid, *family(kind, F, 3)) for F in families) == 16


def test_names_in_a_definition_cannot_pass_for_the_checkers_words():
    graph = {"kind": "graph", "vertices": ["a", "b and c"], "edges": [[0, 1]]}
    assert read_matroid(graph, 1).described(["e"])[1] == "  e joins a and <b and c>"
    assert not is_accepted(read_matroid, {**graph, "vertices": ["a", "b\nVerified"]}, 1)
    assert not is_accepted(read_matroid, {**graph, "vertices": ["a", "a"]}, 1)
