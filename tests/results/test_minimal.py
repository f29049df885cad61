"""``Certificate.minimal``."""

from itertools import combinations, product
from random import Random

import pytest
from helpers.brute_force import fewest_colors
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import sage

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    NotArrangeableError,
    NotColorableError,
    SearchLimitError,
    arrange,
    color,
)


def test_no_element_can_be_dropped():
    for seed in range(400):
        random = Random(seed)
        n = random.randint(2, 8)
        names = random.choices(
            ["graphic", "binary", "partition", "laminar", "cographic"], k=random.randint(1, 3)
        )
        matroids = [KINDS[name](n, random) for name in names]
        G = conflict_graph(n, random, 0.3 * (seed % 2))
        lists = {e: random.sample("abcd", 2) for e in range(n)} if seed % 3 == 0 else None
        try:
            proof = color(matroids, conflicts=G, lists=lists).certificate()
        except NotColorableError as error:
            proof = error.certificate
        bound = proof.lower_bound()
        smaller = proof.minimal()
        X = set(smaller.elements())
        assert smaller.verify() and smaller.lower_bound() >= bound and set(proof.elements()) >= X
        for subset in [X, *(X - {e} for e in X)]:
            parts = [M.delete(M.groundset() - subset) for M in matroids]
            fewest = fewest_colors(parts, G, lists)
            assert (fewest is None or fewest >= bound) == (subset == X), seed


def test_a_precoloring_is_part_of_the_cause():
    G = sage.graphs.PathGraph(6)
    proof = color(conflicts=G, precoloring={0: 0, 3: 0, 5: 0}).certificate().minimal()
    assert set(proof.elements()) == {0, 1, 2, 3} and proof.lower_bound() == 3 and proof.verify()


def test_k4_is_found_in_a_larger_graph():
    K4 = list(combinations(range(4), 2))
    others = [(v - k, v) for v in range(4, 20) for k in (1, 2)]
    Random(0).shuffle(others)
    M = sage.Matroid(sage.Graph(K4 + others))
    P = CapacitatedPartitionMatroid(
        [*zip(K4[:3], K4[:2:-1], strict=True), *zip(others[::2], others[1::2], strict=True)]
    )
    coloring = color(M, P)
    assert set(coloring.certificate().minimal().elements()) == set(K4)
    black = [p for p in coloring.plot(certificate=True) if p.options().get("rgbcolor") == "#000000"]
    assert len(black) == 6


def test_a_time_limit_gives_no_certificate_that_is_not_minimal():
    proof = color(conflicts=sage.graphs.MycielskiGraph(5)).certificate()
    with pytest.raises(SearchLimitError, match="no minimal certificate") as stopped:
        proof.minimal(time_limit=0)
    assert stopped.value.best.verify()


def can_be_arranged(M, cells, lines, most):
    return any(
        all(entries.count(e) <= most for e in entries)
        and all(
            M.rank([entries[list(cells).index(p)] for p in line]) == len(line) for line in lines
        )
        for entries in product(*cells.values())
    )


def test_the_cells_and_lines_of_a_certificate_have_no_arrangement_by_themselves():
    with_loops = 0
    for seed in range(400):
        random = Random(seed)
        n, most = random.randint(2, 5), random.choice([1, 1, 2])
        M = sage.Matroid(sage.matrix(sage.GF(2), 2, n, random.choices((0, 1), k=2 * n)))
        cells = {
            p: random.sample(range(n), random.randint(1, n)) for p in "abcd"[: random.randint(2, 4)]
        }
        lines = [
            random.sample(list(cells), random.randint(1, 2)) for _ in range(random.randint(1, 3))
        ]
        try:
            arrange(M, cells=cells, lines=lines, max_uses=most)
        except NotArrangeableError as error:
            with_loops += bool(M.loops())
            for proof in error.certificate, error.certificate.minimal():
                own = {p: cells[p] for p in proof.cells()}
                parts = [[p for p in line if p in own] for line in proof.lines()]
                assert proof.verify() and not can_be_arranged(M, own, parts, most), seed
            for k in range(len(parts)):
                assert can_be_arranged(M, own, parts[:k] + parts[k + 1 :], most), seed
    assert with_loops > 50


def test_a_line_that_keeps_out_a_loop_stays():
    with pytest.raises(NotArrangeableError) as refusal:
        arrange(sage.Matroid(sage.matrix(sage.GF(2), [[0, 1]])), cells="ab", lines=["ab"])
    assert refusal.value.certificate.minimal().lines() == [["a", "b"]]
