"""Quantifiers and exchanges: against plain loops on Sage's catalog, and as they are printed."""

from functools import cache
from itertools import count
from random import Random

import pytest
from helpers.random_conditions import PlainLoops, RandomFormulas
from helpers.session import needs_catalog, sage

import sage_matcolor as sm
from sage_matcolor import (
    AnyMatroid,
    all_of,
    any_of,
    at_least,
    check_all_matroids,
    for_each_order,
    for_each_subset,
    for_some_order,
    for_some_subset,
    has_exchange_path,
    implies,
    none_of,
)
from sage_matcolor.all_matroids import calls
from sage_matcolor.all_matroids.stating.statement_file import gates_data, written_statement_data
from sage_matcolor.checker.all_matroids.instance import CheckedInstance
from sage_matcolor.checker.all_matroids.statement import StatedTheorem
from sage_matcolor.checker.all_matroids.theorem import theorem

N = 5


@cache
def catalog():
    """The loopless matroids on five elements, each in some labelling."""
    random = Random(0)
    matroids = [M for M in sage.matroids.AllMatroids(N) if not M.loops()]
    return [M.relabel(dict(enumerate(random.sample(range(N), N)))) for M in matroids]


@pytest.fixture
def stated(monkeypatch):
    """A function like ``check_all_matroids``, which returns the statement and decides nothing."""
    monkeypatch.setattr(calls, "_decide", lambda statement, *_: statement)
    return check_all_matroids


def bits(X):
    return sum(1 << x for x in X)


def compare_with_plain_loops(seed, stated):
    """Evaluate a random formula in four ways. Return its values, and the theorem."""
    random = Random(seed)
    unknown_count = random.choice([1, 1, 2])
    formula = RandomFormulas(N, unknown_count, random, seed % 2).formula(random.randint(1, 3))
    rank, girth = random.choice([None, None, 2, 3]), random.choice([None, None, 3])
    unknowns = [AnyMatroid(N, rank) for _ in range(unknown_count)]
    statement = stated(*unknowns, claim=formula(sm, unknowns, []), girth=girth)
    gates = statement.conditions
    read = StatedTheorem(written_statement_data(statement, []))

    suitable = [M for M in catalog() if rank in (None, M.rank()) and (not girth or M.is_simple())]
    values = set()
    for _ in range(4):
        Ms = random.choices(suitable, k=unknown_count)
        expected = bool(formula(PlainLoops, Ms, []))
        values.add(expected)
        assert formula(sm, Ms, []) is expected
        holds = gates.values(lambda k, S, Ms=Ms: Ms[k].rank([x for x in range(N) if S >> x & 1]))
        assert holds(gates.claim) == expected
        instance = CheckedInstance(read, [list(map(bits, M.bases())) for M in Ms], [], [])
        assert instance.holds[read.claimed] == expected
    read.restate(*gates_data(statement))  # which rejects gates that it cannot see to say the same
    return values, theorem(read)


@needs_catalog()
def test_real_matroids_the_prover_and_the_checker_agree_with_plain_loops(stated):
    results = [compare_with_plain_loops(seed, stated) for seed in range(120)]
    assert sum(len(values) == 2 for values, _ in results) >= 15
    for words in "each subset", "a subset", "each order", "an order", "exchanges", "a path":
        assert sum(words in " ".join(text.split()) for _, text in results) >= 2, words


A, B = frozenset([0, 1]), frozenset([2, 3])
M = AnyMatroid(4, 2, independent=[A, B])
OTHER = AnyMatroid(4)


def printed(claim, stated, *others):
    """The lines of the claim in the theorem."""
    read = StatedTheorem(written_statement_data(stated(M, *others, claim=claim), []))
    text = theorem(read)
    return text[text.index("Claim:") :].splitlines()


def exchange(X, Y):
    return all_of([M.is_basis(A - X | Y), M.is_basis(B - Y | X)])


def test_greenes_theorem_is_proved_and_printed_as_it_was_written(tmp_path):
    greene = for_each_subset(A, lambda X: for_some_subset(B, lambda Y: exchange(X, Y)))
    verdict = check_all_matroids(M, claim=greene)
    assert verdict.holds()
    assert verdict.theorem().splitlines()[4:] == [
        "Claim: for each subset X of {0, 1} there is a subset Y of {2, 3} such that",
        "  ({0, 1} - X) + Y is a basis of M, and",
        "  ({2, 3} - Y) + X is a basis of M.",
    ]
    loaded = sage.loads(sage.dumps(verdict))
    loaded.export(tmp_path)
    assert verdict.theorem() in (tmp_path / "README.txt").read_text()
    assert "for each subset X of {0, 1}" in " ".join(repr(loaded).split())


def test_a_function_that_looks_into_its_set_is_printed_as_a_tree(stated):
    claim = for_each_subset(
        A, lambda X: for_some_subset(B, lambda Y: exchange(X, Y), len(X)) if X else True
    )
    assert printed(claim, stated)[:5] == [
        "Claim: all of these hold:",
        "  - true",
        "  - there is a subset Y of {2, 3} with 1 element such that",
        "      {1} + Y is a basis of M, and",
        "      ({2, 3} - Y) + {0} is a basis of M",
    ]


def with_memory():
    calls_so_far = count()
    return lambda X: M.rank(X) >= next(calls_so_far) % 2


@pytest.mark.parametrize(
    "claim",
    [
        lambda X: M.is_dependent(X) if X == A else M.is_independent(X),
        lambda X: M.is_independent(X | B if X else X),
        lambda X: M.is_independent(X) if isinstance(X, frozenset) else M.is_basis(X),
        lambda X: (M if isinstance(X, frozenset) else AnyMatroid(4, 2)).is_independent(X),
        lambda X: M.rank(X) >= sage.matroids.Uniform(1, 4).rank(X),
        lambda X: M.is_independent((X | {"no element"}) - {"no element"}),
        with_memory(),
    ],
)
def test_a_function_that_acts_otherwise_on_a_variable_gets_no_short_form(claim, stated):
    assert printed(for_each_subset(A, claim), stated)[0] in ("Claim:", "Claim: all of these hold:")


def test_a_quantifier_may_run_over_things_that_are_no_elements():
    sets = {"a": A, "b": B}
    claim = for_each_subset("ab", lambda keys: all_of(M.is_basis(sets[k]) for k in keys))
    unused = for_some_order("ab", lambda a: M.is_basis(A))
    assert check_all_matroids(M, claim=claim & unused).verify()


def test_an_inner_variable_does_not_capture_an_outer_one_of_its_name(stated):
    def spans_more(outer):
        return for_some_subset(B - outer, lambda X: M.rank(outer | X) > M.rank(outer & X))

    assert " ".join(
        " ".join(printed(for_each_subset(A, lambda X: spans_more(X)), stated)).split()
    ) == (
        "Claim: for each subset X of {0, 1} there is a subset X1 of {2, 3} - X such that "
        "rank(X + X1) > rank(X & X1)."
    )


@pytest.mark.parametrize(
    ("claim", "lines"),
    [
        (
            2 * M.rank(A) - OTHER.rank([0]) + 1 != M.rank() - 3,
            ["Claim: 2 * rank_M({0, 1}) - rank_N({0}) + 1 != rank_M(E) - 3."],
        ),
        (
            for_each_order(range(4), lambda a: M.is_closed(a[-1:] | a[:2])),
            [
                "Claim: for each order a(1), ..., a(4) of E, {a(4)} + {a(1), a(2)} is closed in",
                "        M.",
            ],
        ),
        (
            implies(M.is_simple() | ~OTHER.is_circuit(A), none_of([OTHER.is_connected(), False])),
            [
                "Claim:",
                "  if",
                "    M is simple, or",
                "    {0, 1} is not a circuit of N",
                "  then none of these holds:",
                "    - N is connected",
                "    - false.",
            ],
        ),
        (
            ~at_least(2, [M.is_dependent(A), M.is_dependent(A), ~(M.rank(B) < 2)]),
            [
                "Claim: this is false:",
                "  at least 2 of these hold:",
                "    - counted 2 times: {0, 1} is dependent in M",
                "    - not (rank_M({2, 3}) < 2).",
            ],
        ),
    ],
)
def test_each_form_is_printed_as_it_was_written(claim, lines, stated):
    assert printed(claim, stated, OTHER) == lines


def test_a_part_that_is_used_again_and_again_is_printed_once(stated):
    """Written out, this condition has 2^60 parts."""
    claim = M.is_basis([0, 2])
    for _ in range(60):
        claim = any_of([claim & M.is_basis([0, 3]), claim & M.is_basis([1, 2])])
    lines = printed(claim, stated)
    assert len(lines) < 1000 and "Here condition 1 holds if and only if" in "".join(lines)


def test_a_condition_can_be_saved():
    claim = for_some_order(B, lambda b: has_exchange_path(A, {0} | b[:1], B, M.is_basis))
    matroid, loaded = sage.loads(sage.dumps((M, claim)))
    assert repr(loaded) == repr(claim) and check_all_matroids(matroid, claim=loaded).verify()


def kept_from_inside():
    kept = []
    for_each_subset(A, lambda X: kept.append(M.is_basis(X)) or kept[-1])
    return check_all_matroids(M, claim=any_of(kept))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: for_each_subset(A, M.is_basis(A)), "claim must be a function"),
        (lambda: for_each_subset(4, M.is_basis), "X must be"),
        (lambda: for_each_subset(A, len), "the value of claim must be a condition"),
        (lambda: for_each_subset(A, M.is_basis, size=-1), "size"),
        (lambda: for_some_subset([0, 7], M.is_basis), "7"),
        (lambda: for_some_subset(range(40), bool), "its 40 elements have more than"),
        (lambda: for_some_order(range(12), bool), "orders"),
        (lambda: for_some_order([[0], [1]], bool), "hashable"),
        (lambda: has_exchange_path(A, B, B, None), "through must be a function"),
        (lambda: has_exchange_path(A, B, B, M.is_basis, 1.5), "max_length"),
        (kept_from_inside, "outside the quantifier"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
