"""The named conjectures: known values, and counterexamples by brute force over Sage's ranks."""

from itertools import combinations, permutations, product

import pytest
from helpers.session import sage

from sage_matcolor import SearchLimitError, check_rota, conjectures, pack

KNOWN_THEOREMS = [
    ("rota", (3,)),
    ("generalized_rota", (2, 3)),
    ("chow", (3, [3, 3, 3])),
    ("paper_bound", ([3, 2, 2], 2)),
    ("aharoni_berger", (6, 2, 2)),
    ("rainbow_cover", (3,)),
    ("double_cover", (2,)),
    ("gabow", (4,)),
    ("kajitani_ueno_miyano", (7, 3)),
    ("aharoni_kotlar_ziv", (3,)),
    ("wide_partition", ([3, 2, 1],)),
    ("kahn", (2,)),
    ("white", (3, 2)),
    ("hamidoune", (4, 4)),
    ("kotlar_ziv", (4, 2)),
    ("alternating_path", (3,)),
    ("base_orderable", (2,)),
    ("list_coloring", (3,)),
    ("matroid_and_graph", (4, 1)),
    ("many_matroids", (5, 2, 2)),
]


NAMED_AFTER = {
    "rota": "Rota's basis conjecture in rank 3: any 3 disjoint bases",
    "generalized_rota": "Rota conjecture in rank 2: any 3 disjoint bases",
    "chow": "Chow's conjecture in rank 3",
    "paper_bound": "Arndt, Moseley, Pruhs and Zlatin",
    "aharoni_berger": "Aharoni and Berger on 6 elements",
    "rainbow_cover": "Bérczi's rainbow cover",
    "double_cover": "double cover conjecture in rank 2",
    "gabow": "Gabow's conjecture in rank 4",
    "kajitani_ueno_miyano": "Miyano in rank 3 on 7 elements",
    "aharoni_kotlar_ziv": "Brualdi and Ryser",
    "wide_partition": "wide partition conjecture",
    "kahn": "Kahn's basis conjecture in rank 2",
    "white": "White's conjecture",
    "hamidoune": "Hamidoune's conjecture in rank 4",
    "kotlar_ziv": "Kotlar and Ziv in rank 4",
    "alternating_path": "Bérczi and Schwarcz in rank 3",
    "base_orderable": "a property and no conjecture",
    "list_coloring": "a list of 2 out of 3 colors",
    "matroid_and_graph": "strong coloring conjecture for a matroid",
    "many_matroids": "Aharoni, Berger, Guo and Kotlar",
}


def description(verdict):
    """The words that the verdict prints as not checked."""
    return " ".join(line[2:] for line in repr(verdict).splitlines() if line.startswith("> "))


@pytest.mark.parametrize(
    ("check", "start"),
    [
        (lambda: conjectures.strong_coloring(4, 1), "The strong coloring conjecture"),
        (lambda: conjectures.strong_coloring(4, 1, 3), "A variant of the strong"),
        (lambda: conjectures.matroid_and_graph(4, 1, 3), "A variant of the strong"),
        (lambda: conjectures.aharoni_berger(4, 2, 2, 2), "A variant of the conjecture"),
        (lambda: conjectures.chow(2, [2, 2], bases=2), "A variant of Chow's"),
        (lambda: conjectures.chow(2, [2, 2, 2]), "A variant of Chow's"),
        (lambda: conjectures.rainbow_cover(2, 2), "A variant of Bérczi's"),
        (lambda: conjectures.aharoni_kotlar_ziv(2, 2), "A variant of Kotlar"),
        (lambda: conjectures.white(2, 2, max_length=1), "A variant of White's"),
        (lambda: conjectures.gabow(2, girth=3), "A special case, restricted by girth,"),
        (lambda: conjectures.gabow(2, max_uses=2), "A variant, changed by max_uses,"),
        (lambda: conjectures.gabow(2, seed=1, binary=False), "Gabow's"),
        (lambda: conjectures.gabow(2, name="mine"), "mine"),
        (lambda: check_rota(2, max_colors=3), "A variant, changed by max_colors,"),
        (lambda: conjectures.rota(2, question=pack, count=1), "A packing form of Rota's"),
    ],
)
def test_only_the_conjecture_itself_bears_its_name(check, start):
    assert description(check()).startswith(start)


def test_a_description_does_not_change_what_a_verdict_equals():
    assert check_rota(2) == check_rota(2, name="mine") != check_rota(2, binary=True)


def test_each_conjecture_is_tried():
    assert sorted([*dict(KNOWN_THEOREMS), "strong_coloring"]) == dir(conjectures)


@pytest.mark.parametrize(("name", "size"), KNOWN_THEOREMS)
def test_a_known_case_with_options(name, size, tmp_path):
    check, path = getattr(conjectures, name), tmp_path / "proof.jsonl"
    verdict = check(*size)
    assert verdict.holds() and verdict.verify() and "binary" not in repr(verdict)
    assert "binary" in repr(check(*size, binary=True, checkpoint=path)) and path.exists()
    assert NAMED_AFTER[name] in description(verdict) and "variant" not in description(verdict)
    with pytest.raises(ValueError, match="a statement has at most 64"):
        check([10**9] if isinstance(size[0], list) else 10**9, *size[1:])


def test_rota_is_the_released_statement():
    assert repr(conjectures.generalized_rota(2, 3)) == repr(check_rota(2, bases=3))


def splits(elements, k, is_good):
    elements = sorted(elements)
    return any(
        all(is_good([e for e, c in zip(elements, colors, strict=True) if c == i]) for i in range(k))
        for colors in product(range(k), repeat=len(elements))
    )


def test_two_colors_are_too_few_for_aharoni_and_berger():
    M, N = conjectures.aharoni_berger(6, 2, 2, max_colors=2).counterexamples()
    assert splits(range(6), 2, M.is_independent) and splits(range(6), 2, N.is_independent)
    assert not splits(range(6), 2, lambda X: M.is_independent(X) and N.is_independent(X))


def test_chow_fails_for_two_bases():
    M = conjectures.chow(3, [2, 2, 2], bases=2).counterexample()
    assert splits(M.groundset(), 2, M.is_basis)
    assert not splits(M.groundset(), 2, lambda X: M.is_basis(X) and len(dict(X)) == 3)


def test_k4_alone_needs_three_rainbow_bases_in_rank_3():
    K4 = sage.matroids.Wheel(3)
    assert conjectures.rainbow_cover(3, 2).counterexample().is_isomorphic(K4)
    assert conjectures.rainbow_cover(3, 2, excluded_minors=[K4]).holds()


def test_an_array_with_no_full_transversal():
    M = conjectures.aharoni_kotlar_ziv(3, size=3).counterexample()
    assert all(M.is_basis([(i, j) for j in range(3)]) for i in range(3))
    assert not any(M.is_independent(enumerate(p)) for p in permutations(range(3)))


def test_a_shape_that_is_not_wide():
    M = conjectures.wide_partition([2, 2, 1]).counterexample()
    for a, b in product(range(2), repeat=2):
        columns = [(0, a), (1, b), (2, 0)], [(0, 1 - a), (1, 1 - b)]
        assert not all(map(M.is_independent, columns))
    assert all(M.is_independent(X) for X in combinations(M.groundset(), 2) if X[0][0] == X[1][0])


def test_bad_sizes_and_the_time_limit():
    for call, error, cause in [
        (lambda: conjectures.chow(2, [3, 3, 3]), ValueError, "more than the 6 elements"),
        (lambda: conjectures.wide_partition(3), TypeError, "shape must be a list"),
        (lambda: conjectures.wide_partition([2, 0]), ValueError, r"shape\[1\]"),
        (lambda: conjectures.kajitani_ueno_miyano(3, 4), ValueError, "rank 4 is more"),
        (lambda: conjectures.gabow(6, time_limit=0.05), SearchLimitError, "time"),
    ]:
        with pytest.raises(error, match=cause):
            call()
