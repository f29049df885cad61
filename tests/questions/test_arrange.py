"""``arrange`` on the conjectures that it is for. Brute force is in ``together.py``."""

from concurrent.futures import ProcessPoolExecutor
from itertools import product

import pytest
from helpers.forged_certificates import forged, stored, tampered
from helpers.session import capped, sage

import sage_matcolor as sm
from sage_matcolor import examples

U = sage.matroids.Uniform


def along(cells, *axes):
    return [[c for c in cells if c[k] == i] for k in axes for i in sorted({c[k] for c in cells})]


def assert_arranged(M, cells, lines, **options):
    found = sm.arrange(M, cells=cells, lines=lines, **options)
    assert all(M.rank([found[cell] for cell in line]) == len(line) for line in lines)
    assert all(found[cell] in cells[cell] for cell in cells) and len(set(found.values())) == len(
        cells
    )
    return found


def test_kahn():
    M, P = examples.random_rota(12, bases=144)
    cells = dict(zip(product(range(12), repeat=2), P.parts(), strict=True))
    assert len(repr(assert_arranged(M, cells, along(cells, 0, 1))).splitlines()) == 12


@pytest.mark.parametrize("r", [20, 60])
def test_gabow(r):
    M, P = examples.random_rota_trees(r, bases=2)
    cells = {i: P.parts()[i >= r] for i in range(2 * r)}
    found = assert_arranged(M, cells, [[(i + k) % (2 * r) for k in range(r)] for i in range(2 * r)])
    assert found.leftover().is_empty() and (r > 20 or repr(found).startswith("Cyclic order"))


def test_a_staircase():
    M, P = examples.random_rota(20)
    cells = {(i, j): sorted(B)[: 20 - i] for i, B in enumerate(P.parts()) for j in range(20 - i)}
    found = assert_arranged(M, cells, along(cells, 1))
    assert [len(row.split()) for row in repr(found).strip("[]").replace("[", "").splitlines()] == [
        *range(20, 0, -1)
    ]


@pytest.mark.parametrize("sizes", [[20] * 15, [23] * 12 + [24], [24] * 12 + [7, 5]])
def test_forests_of_given_sizes(sizes):
    M = sm.CycleMatroid(sage.graphs.CompleteGraph(25))
    cells = {(i, j): M.groundset() for i, size in enumerate(sizes) for j in range(size)}
    assert_arranged(M, cells, along(cells, 0))


def refusal(*matroids, **shape):
    with pytest.raises(sm.NotArrangeableError) as no:
        sm.arrange(*matroids, **shape)
    assert no.value.certificate.verify()
    return no.value.certificate


def test_a_dense_subgraph_is_a_shortage():
    M = sm.CycleMatroid(sage.graphs.LollipopGraph(12, 30))
    cells = [(i, j) for i, size in enumerate([20, 19, 19, 19, 19]) for j in range(size)]
    proof = refusal(M, cells=cells, lines=along(cells, 0))
    assert isinstance(proof, sm.Shortage) and all(max(edge) < 12 for edge in proof.elements())


def test_a_clique_whose_pairs_are_rivals_by_a_pool_or_by_a_matroid():
    """The element 2 is parallel to 1 in one matroid and to 3 in the other, and those share their cells."""
    first = sm.CapacitatedPartitionMatroid([[0], [1, 2], [3]])
    second = sm.CapacitatedPartitionMatroid([[0], [1], [2, 3]])
    cells = {"a": [0, 2], "b": [1, 3], "c": [0, 2], "d": [1, 3]}
    assert isinstance(refusal(first, second, cells=cells, lines=["ab", "cd"]), sm.UncolorableLines)


def test_tampered_certificates_and_arrangements_fail():
    M, ring = U(2, 4), {"cells": "abc", "lines": ["ab", "bc", "ca"]}
    proof = refusal(M, cells="abc", lines=["abc"])
    for changes in (
        {"cells": [0, 1]},
        {"cells": [0, 1, 1]},
        {"lines": []},
        {"room": 1},
        {"elements": [0]},
    ):
        tampered(proof, [M], **changes)
    tampered(proof, [U(3, 4)])
    proof = refusal(U(2, 2), **ring, max_uses=None)
    tampered(proof, [U(2, 2)], lines=[0, 1])
    tampered(proof, [U(2, 2)], limits=[[0, [0], 0]])
    square = examples.cyclic_latin_square(6)
    proof = refusal(square, cells=range(36), lines=[range(i, i + 6) for i in range(0, 36, 6)])
    for changes in {"lines": [0, 1]}, {"elements": list(range(35))}, {"cells": list(range(30))}:
        tampered(proof, square, **changes)
    found = sm.arrange(M, **ring)
    for entries, fault in (
        ([0, 0, 1], "fills 2 cells"),
        ([0, 1], "one entry"),
        ([0, 1, 7], "candidates"),
    ):
        with pytest.raises(ValueError, match=fault):
            forged(found, entries=entries).verify()
    with pytest.raises(ValueError, match="line 0 is dependent"):
        found.verify(U(1, 4))
    assert stored(found)["entries"] == list(found.values())


@pytest.mark.parametrize(
    "shape, fault",
    [
        ({"cells": "ab", "lines": ["ac"]}, r"'c' in lines\[0\] is not one of the cells"),
        ({"cells": [(0, 1)], "lines": [[(1, 0)]]}, "is not one of the cells"),
        (
            {"cells": {"a": [9]}, "lines": []},
            "9 in the candidates of the cell 'a' is not in the ground",
        ),
        ({"cells": {"a": 1}, "lines": []}, "candidates of the cell 'a' must be a collection"),
        ({"cells": "aa", "lines": []}, "the cell 'a' twice"),
        ({"cells": 3, "lines": []}, "cells must be a collection"),
        ({"cells": "ab", "lines": [], "min_uses": 2}, "min_uses=2 is more than max_uses=1"),
    ],
)
def test_bad_input(shape, fault):
    with pytest.raises((TypeError, ValueError), match=fault):
        sm.arrange(U(2, 4), **shape)


def test_a_time_limit_is_no_no():
    cells = list(product(range(5), repeat=2))
    with pytest.raises(sm.SearchLimitError, match="not decided"):
        sm.arrange(U(5, 25), cells=cells, lines=along(cells, 0, 1), time_limit=0)


def test_an_instance_too_large_to_state_is_refused_in_little_memory():
    code = """
        import itertools
        n = 4000
        for shape in (
            {"cells": range(10**12), "lines": []},
            {"cells": itertools.count(), "lines": []},
            {"cells": range(n), "lines": itertools.repeat(range(n))},
            {"cells": {0: range(10**30)}, "lines": []},
        ):
            try:
                arrange(sage.matroids.Uniform(2, 4), **shape)
            except ValueError as error:
                print("too large to state" in str(error))
    """
    assert capped(code, megabytes=500).split() == ["True"] * 4


@pytest.mark.parametrize("question", [sm.color, sm.pack, sm.arrange])
def test_a_sweep_asks_each_question_with_workers_and_a_checkpoint(question, tmp_path, monkeypatch):
    own = {sm.color: "max_colors", sm.pack: "count", sm.arrange: "cells"}[question]
    common = {"lines": [[0]]} if question is sm.arrange else {}

    def instances(first=1):
        values = (range(2 * k) if question is sm.arrange else k for k in range(first, 5))
        return [{"matroids": examples.k4_obstruction(), own: value} for value in values]

    def direct(matroids, **arguments):
        try:
            return question(matroids, **arguments, **common)
        except ValueError as error:
            return error.certificate

    def swept(stream, **options):
        results = sm.sweep(
            stream, question=question, checkpoint=tmp_path / "sweep", **common, **options
        )
        return [result or result.certificate() for result in results]

    expected = [direct(**instance) for instance in instances()]
    with ProcessPoolExecutor(2) as pool:
        assert swept(instances(), executor=pool) == expected and len(set(map(type, expected))) > 1
    monkeypatch.setattr("sage_matcolor.sweeps.jobs.Jobs.solve_here", None)
    assert swept(instances()) == expected
    with pytest.raises(ValueError, match="instance 0 differs"):
        swept(instances(2))
