"""No verdict rests on how a Sage class was read."""

import signal
from concurrent.futures import ProcessPoolExecutor
from random import Random

import pytest
from helpers.brute_force import assert_valid, fewest_colors
from helpers.random_matroids import KINDS, DualMatroid, MinorMatroid, UsersMatroid, kinds
from helpers.session import capped, needs, python, sage

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    NotColorableError,
    chromatic_number,
    color,
    examples,
    rota_grid,
    sweep,
)
from sage_matcolor.adapters import adapt
from sage_matcolor.core.oracles.binary import Binary
from sage_matcolor.core.oracles.partition import Partition

# isort: split
from sage.matroids.linear_matroid import RegularMatroid

U = sage.matroids.Uniform
transversal = needs("sage.matroids.transversal_matroid")


def dual_after_a_deletion():
    from sage.matroids.transversal_matroid import TransversalMatroid

    return TransversalMatroid([[9], [1, 3, 5], [0, 1, 2], [0, 2, 4]]).delete([9]).dual()


@transversal
def test_a_matroid_whose_pickle_is_another():
    M = dual_after_a_deletion()
    assert chromatic_number(M) == fewest_colors([M]) == 2
    with ProcessPoolExecutor(1) as pool:
        assert list(sweep([M], executor=pool)) == [color(M)]


@pytest.mark.parametrize("hashes", range(4))
def test_chains_of_constructions_against_brute_force(hashes):
    code = "import runpy; runpy.run_module('fuzz.constructions', run_name='__main__')"
    met = python(code, 75 * hashes, 75 * hashes + 75, PYTHONHASHSEED=str(hashes)).split()
    assert {"DualMatroid", "MinorMatroid", "GraphicMatroid", "LinearMatroid"} <= set(met)


@needs("sage.matroids.gammoid")
def test_the_quick_ranks_of_gammoids_in_these_tests_are_sages():
    for seed in range(20):
        random = Random(seed)
        M = KINDS["gammoid"](12, random)
        for size in range(13):
            X = frozenset(random.sample(range(12), size))
            assert M._rank(X) == M._rank.__wrapped__(M, X), (seed, X)


MISREADINGS = {
    "all parallel": lambda n: Partition([range(n)]),
    "free": lambda n: Partition([range(n)], [n]),
    "loops": lambda n: Binary([0] * n),
}


@kinds()
@pytest.mark.parametrize("misreading", MISREADINGS)
def test_a_broken_reading_gives_an_error_and_no_verdict(kind, misreading, monkeypatch):
    matroids = (KINDS[kind](8, Random(seed)) for seed in range(100))
    M = next(M for M in matroids if 1 < fewest_colors([M]) < 8)
    truth = fewest_colors([M])
    wrong = MISREADINGS[misreading]
    for options in ({}, {"max_colors": truth}, {"lists": lambda e: range(truth)}):
        cls = type(adapt(M))  # Sage's pivots can change which adapter a regular matroid gets
        monkeypatch.setattr(cls, "core", lambda self, labels: wrong(len(labels)))
        monkeypatch.setattr(cls, "quick_rank", lambda self, X: wrong(8).rank(list(X)))
        with pytest.raises(ValueError, match="fails its check") as error:
            color(M, **options)
        assert not isinstance(error.value, NotColorableError)


def test_bounds_and_verify_ask_a_large_matroid_itself(monkeypatch):
    M, _ = examples.random_rota(9, sage.GF(5))
    columns = type(adapt(M).columns)

    def misread(matrix):
        monkeypatch.setattr(type(adapt(M)), "columns", columns(matrix, range(81)))

    misread(sage.matrix(sage.GF(5), [[1] * 81]))
    with pytest.raises(ValueError, match="fails its check"):
        color(M, max_colors=9)
    misread(sage.identity_matrix(sage.GF(5), 81)[:, [x % 41 for x in range(81)]])
    with pytest.raises(ValueError, match=r"is dependent in matroid 1|fails its check"):
        color(M).verify()


def test_a_dual_does_not_swallow_an_exception_in_verify():
    broken = []
    M = DualMatroid(UsersMatroid(range(4), lambda X: 1 // (not broken) * min(2, len(X))))
    proof = color(M).certificate()
    broken.append(True)
    with pytest.raises(ZeroDivisionError), pytest.MonkeyPatch.context() as patch:
        patch.setattr("sys.unraisablehook", lambda arguments: None)
        proof.verify()


def test_a_minor_that_contracts_a_dependent_set_is_refused():
    with pytest.raises(ValueError, match="contracts the dependent set"):
        color(MinorMatroid(U(1, 4), [0, 1], []))


@pytest.mark.parametrize("rows", [[[1, 2], [1, 1]], [[1, 3], [0, 1]], [[1, 0, 2], [0, 1, 2]]])
def test_a_regular_matroid_whose_matrix_is_not_unimodular(rows):
    M = RegularMatroid(sage.matrix(sage.ZZ, rows))
    assert chromatic_number(M) == fewest_colors([M])


def test_a_large_regular_matroid_that_is_no_incidence_matrix():
    M = sage.Matroid(sage.graphs.CompleteGraph(10), regular=True).dual()
    coloring = color(M)
    assert_valid(coloring, [M])
    assert len(coloring) == 2 and "(linear)" in coloring.explain()


FIELDS = {
    "cyclotomic": lambda: sage.CyclotomicField(5),
    "extension": lambda: sage.GF(9, "a").over(sage.GF(3)),
    "quotient": lambda: (R := sage.GF(3)["x"]).quotient(R.gen() ** 2 + 1),
    "functions": lambda: sage.GF(2)["t"].fraction_field(),
    "algebraic": lambda: sage.QQbar,
    "large degree": lambda: sage.GF(2**10, "a"),
    "residues": lambda: sage.Integers(5),
}


@pytest.mark.parametrize("name", FIELDS)
def test_unfamiliar_fields(name, tmp_path):
    F = FIELDS[name]()
    g = F.gen()
    A = sage.matrix(F, [[1, g, g * g, 0, 1, g], [g, g * g, 1, 1, 0, 0]])
    for M in (sage.Matroid(A), sage.Matroid(A.augment(A)), DualMatroid(sage.Matroid(A))):
        (coloring,) = sweep([M], checkpoint=tmp_path / f"{M.size()}{M.rank()}")
        assert_valid(coloring, [M])
        X = list(coloring.certificate().elements())
        assert len(X) > (len(coloring) - 1) * M.rank(X)
    assert rota_grid([A[:, 3:5], sage.matrix(F, [[1, g], [0, 1]])]).verify()
    assert len(color(*examples.random_rota(3, F))) == 3


def test_claims_about_lists_say_so():
    lists = {0: ["a"], 1: ["b"]}
    coloring = color(U(2, 2), lists=lists)
    with pytest.raises(NotColorableError) as no:
        color(U(2, 2), lists=lists, max_colors=1)
    with pytest.raises(RuntimeError) as open_question:
        color(U(2, 2), lists=lists, max_colors=1, algorithm="greedy")
    with pytest.raises(NotColorableError) as never:
        color(U(1, 2), lists=lambda e: ["a"])
    claims = [coloring, coloring.certificate(), *coloring.explain().splitlines()[-3:]]
    claims += [no.value, no.value.certificate, never.value, never.value.certificate]
    claims += [open_question.value, open_question.value.best, coloring._repr_html_()]
    claims += [sage.loads(sage.dumps(coloring))]
    assert [claim for claim in claims if "from these lists" not in str(claim)] == []
    assert "lists" not in str(color(U(2, 2)).explain())


def test_the_best_is_never_worse_than_first_fit():
    G = sage.graphs.MycielskiGraph(8)
    for time_limit in (0, 0.05, 1):
        with pytest.raises(RuntimeError) as undecided:
            color(conflicts=G, max_colors=7, time_limit=time_limit)
        assert len(undecided.value.best) <= len(color(conflicts=G, algorithm="greedy")) == 8


def test_a_disabled_tqdm_shows_no_bar():
    code = """
        import contextlib, io
        from sage_matcolor import *
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            K4 = examples.k4_obstruction()
            print(len(color(*K4, progress=True)), len(next(sweep([K4], progress=True))))
        print(shown.getvalue())
    """
    assert python(code, TQDM_DISABLE="1") == "3 3"


@pytest.mark.parametrize("count, finished", [(1, True), (2, False)])
def test_one_interrupt_waits_for_a_fragile_rank_and_a_second_does_not(count, finished):
    code = f"""
        import signal
        from sage_matcolor.adapters.interrupts import uninterrupted
        steps = []
        def rank(_):
            for _ in range({count}):
                signal.raise_signal({int(signal.SIGINT)})
            steps.append("end")
        try:
            uninterrupted(rank, None)
            sage.ZZ(2**128 + 1).factor()
        except KeyboardInterrupt:
            print(bool(steps))
    """
    assert capped(code) == str(finished)


def test_a_class_of_a_small_linear_matroid_is_checked_by_the_matroid(monkeypatch):
    M = sage.Matroid(sage.matrix(sage.QQ, [[1, 1, 0, 0], [0, 0, 1, 1]]))
    wrong = sage.matrix(sage.QQ, [[1, 0, 1, 0], [0, 1, 0, 1]])
    monkeypatch.setattr(type(adapt(M)), "columns", type(adapt(M).columns)(wrong, range(4)))
    with pytest.raises(ValueError, match="fails its check"):
        color(M, CapacitatedPartitionMatroid([[0, 3], [1, 2]]))


def test_the_columns_of_a_wide_binary_matroid_have_its_ranks():
    random = Random(0)
    rows = [[random.getrandbits(1) for _ in range(20_000)] for _ in range(7)]
    M = sage.Matroid(sage.matrix(sage.GF(2), rows))
    adapter, sets = adapt(M), [random.sample(range(20_000), k % 12) for k in range(600)]
    assert [adapter.quick_rank(X) for X in sets] == [M.rank(X) for X in sets]
    assert any(M.rank(X) < len(X) <= 3 for X in sets) and "_vectors" in vars(adapter)
