"""Each ready conjecture prints as a theorem that a referee can read, and short forms leave nothing out."""

import re
from itertools import product
from random import Random

import pytest
from helpers.brute_force import subsets
from helpers.session import needs_catalog, sage

from sage_matcolor import AnyMatroid, arrange, check_all_matroids, conjectures
from sage_matcolor.all_matroids import calls
from sage_matcolor.all_matroids.exporting.export import printed_theorem
from sage_matcolor.checker.all_matroids.set_words import SetWords

MAX_LINES = 30
MAX_CHARACTERS = 2500


def assert_short(text):
    assert len(text.splitlines()) <= MAX_LINES and len(text) <= MAX_CHARACTERS, text


def test_each_statement_of_the_benchmarks_is_short(monkeypatch):
    """The author's description counts too. Nothing is decided, so the largest sizes are quick."""
    tables = pytest.importorskip("benchmarks.tables.conjectures")
    from benchmarks.tables import proofs, statements

    monkeypatch.setattr(calls, "_decide", lambda statement, *_, **__: statement)
    modeled = [row.statement() for row in statements.STATEMENTS]
    rows = [*tables.QUICK, *tables.RECORDS, *proofs.STATEMENTS, *proofs.WITH_WORKERS, *modeled]
    for row in rows:
        assert_short(printed_theorem(row.check()))
    assert_short(printed_theorem(conjectures.chow(4, [3, 3, 3, 3])))
    names = {re.match(r"\W*(\w*)", row.name)[1] for row in rows}
    assert set(dir(conjectures)) - names == {"rota", "chow"}  # those are there under other names


def test_ingletons_inequality_is_a_sum_of_ranks():
    A, B, C, D = {0, 1}, {2, 3}, {4, 5}, {6, 7}
    M = AnyMatroid(8, 4)
    r = M.rank
    left = r(A) + r(B) + r(A | B | C) + r(A | B | D) + r(C | D)
    right = r(A | B) + r(A | C) + r(A | D) + r(B | C) + r(B | D)
    text = check_all_matroids(M, claim=left <= right).theorem()
    assert_short(text)
    assert " ".join(text.split()).endswith(
        "Claim: rank({0, 1}) + rank({2, 3}) + rank({0, 1, 2, 3, 4, 5}) + rank({0, 1, 2, 3, 6, 7}) + "
        "rank({4, 5, 6, 7}) <= rank({0, 1, 2, 3}) + rank({0, 1, 4, 5}) + rank({0, 1, 6, 7}) + "
        "rank({2, 3, 4, 5}) + rank({2, 3, 6, 7})."
    )


def test_an_arrangement_has_its_cells_in_groups_and_its_cycle_in_words():
    assert conjectures.gabow(3).theorem().splitlines()[-5:] == [
        "  The cells are {0, 1, 2, 3, 4, 5}.",
        "  The cells {0, 1, 2} have the candidates {0, 1, 2}.",
        "  The cells {3, 4, 5} have the candidates {3, 4, 5}.",
        "  The lines are the 6 sets of 3 consecutive cells, where the first cell follows",
        "          the last.",
    ]


def test_runs_that_do_not_close_the_cycle_are_listed():
    lines = [[0, 1], [1, 2], [2, 3]]
    verdict = check_all_matroids(AnyMatroid(4, 2), question=arrange, cells=range(4), lines=lines)
    assert verdict.theorem().endswith("The lines are {0, 1}, {1, 2}, {2, 3}.")


def test_a_cycle_through_a_grid_of_cells_is_listed():
    """The cells are printed as a product, which does not show their order."""
    cells = Random(0).sample(list(product(range(3), repeat=2)), 9)
    lines = [[cells[i - 1], cells[i]] for i in range(9)]
    M = AnyMatroid(9, 2, girth=3)
    text = check_all_matroids(M, question=arrange, cells=cells, lines=lines).theorem()
    assert "The cells are {" in text and " x " in text and "consecutive" not in text


def read_set(text, labels):
    """The set that a reader takes a printed one for."""
    if " x " in text:
        factors = [factor.strip("{}").split(", ") for factor in text.split(" x ")]
        return {f"({', '.join(entries)})" for entries in product(*factors)}
    if "*" in text:
        pattern = re.escape(text[1:-1]).replace(r"\*", r"\d+")
        return {label for label in labels if re.fullmatch(pattern, label)}
    items = re.findall(r"\(.*?\)|\d+", text)
    if "..." in text:
        return set(map(str, range(int(items[0]), int(items[1]) + 1)))
    return set(items)


def test_a_short_set_is_the_set():
    random = Random(0)
    grid = list(product(range(3), range(2), range(3)))
    texts = []
    for _ in range(300):
        things = random.choice([grid, list(range(12))])
        things = sorted(random.sample(things, len(things) - random.choice([0, 0, 1, 3])))
        labels = list(map(str, things))
        first = random.randrange(len(labels))
        chosen = range(first, random.randint(first, len(labels)), random.choice([1, 1, 3]))
        words = SetWords(labels)
        texts += [words.one(sum(1 << x for x in chosen)), words.everything()]
        assert read_set(texts[-2], labels) == {labels[x] for x in chosen}
        assert read_set(texts[-1], labels) == set(labels)
    assert all(sum(mark in text for text in texts) > 5 for mark in ("*", "...", " x "))


@needs_catalog()
def test_the_bounds_of_a_given_matroid_allow_just_its_independent_sets():
    labels = list(map(str, range(6)))
    for M in sage.matroids.AllMatroids(6):
        for up_to in 2, 3, 6:
            circuits = [sum(1 << x for x in C) for C in M.circuits() if len(C) <= up_to]
            bounds = [
                (int(re.search(r"\d+", phrase)[0]), read_set(flat, labels))
                for phrase in SetWords(labels).bounds(circuits).split(";")
                for flat in re.findall("{.*?}", phrase)
            ]
            for X in (X for X in subsets(range(6)) if len(X) <= up_to):
                is_allowed = all(len(flat & set(map(str, X))) <= most for most, flat in bounds)
                assert is_allowed == (M.rank(X) == len(X))
