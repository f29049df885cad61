"""Conditions, paths, unknown graphs and lists, as a user meets them."""

from concurrent.futures import ProcessPoolExecutor
from itertools import combinations, count, islice

import pytest
from helpers.session import forked, sage

from sage_matcolor import (
    AnyGraph,
    AnyLists,
    AnyMatroid,
    CapacitatedPartitionMatroid,
    NotColorableError,
    SearchLimitError,
    all_counterexamples,
    all_of,
    check_all_matroids,
    chromatic_number,
    color,
    conjectures,
    has_path,
    sweep,
)

M, N = AnyMatroid(4, 2), AnyMatroid(4, 2)


def ingleton(sizes, rank):
    elements = count()
    A, B, C, D = (set(islice(elements, size)) for size in sizes)

    def holds(M):
        r = M.rank
        left = r(A) + r(B) + r(A | B | C) + r(A | B | D) + r(C | D)
        return left <= r(A | B) + r(A | C) + r(A | D) + r(B | C) + r(B | D)

    M = AnyMatroid(sum(sizes), rank)
    return check_all_matroids(M, claim=holds(M)), holds


def test_ingletons_inequality_first_fails_on_eight_elements_in_rank_4():
    assert ingleton([2, 2, 2, 2], 3)[0].verify() and ingleton([2, 2, 2, 2], 3)[0].holds()
    assert ingleton([1, 2, 2, 2], 4)[0].holds()
    verdict, holds = ingleton([2, 2, 2, 2], 4)
    assert not verdict and not holds(verdict.counterexample()) and verdict.verify()


def rainbow_failures(rank, **options):
    pairs = CapacitatedPartitionMatroid([[2 * i, 2 * i + 1] for i in range(rank)])
    M = AnyMatroid(2 * rank, rank, colorable=2)
    return all_counterexamples(M, pairs, max_colors=2, **options)


def isomorphism_types(verdicts):
    types = []
    for M in (verdict.counterexample() for verdict in verdicts):
        types += [M] * (not any(map(M.is_isomorphic, types)))
    return types


def test_the_pairs_that_do_not_split_into_rainbow_bases(tmp_path):
    """The numbers for rank 4 were also counted from Sage's catalog."""
    (K4,) = rainbow_failures(3)
    assert K4.counterexample().is_isomorphic(sage.matroids.Wheel(3))
    first = list(islice(rainbow_failures(4, checkpoint=tmp_path / "list"), 10))
    with ProcessPoolExecutor(2) as pool:
        verdicts = list(rainbow_failures(4, checkpoint=tmp_path / "list", executor=pool))
    assert verdicts[:10] == first
    assert (len(verdicts), len(isomorphism_types(verdicts))) == (34, 15)
    assert len(list(rainbow_failures(4, freest=True))) == 6


def test_a_list_that_runs_out_of_time_does_not_end_as_if_complete():
    with pytest.raises(SearchLimitError):
        list(rainbow_failures(5, time_limit=0.1))


def test_counterexamples_on_ten_elements_can_be_fed_back_as_excluded_minors():
    excluded = []
    for _ in range(3):
        found = conjectures.rainbow_cover(5, 2, excluded_minors=excluded).counterexample()
        assert len(found) == 10 and not any(map(found.is_isomorphic, excluded))
        excluded.append(found)


def test_a_condition_runs_on_an_executor_and_from_a_checkpoint(tmp_path, in_cases):
    with pytest.raises(SearchLimitError):
        conjectures.kotlar_ziv(6, 6, time_limit=0.05)
    with ProcessPoolExecutor(2) as pool:
        verdict = conjectures.kotlar_ziv(4, 3, executor=pool, checkpoint=tmp_path / "proof")
    assert verdict.holds() and verdict.certificate().number_of_cases() > 1
    assert conjectures.kotlar_ziv(4, 3, checkpoint=tmp_path / "proof") == verdict
    with pytest.raises(ValueError, match="checkpoint"):
        conjectures.kotlar_ziv(4, 2, checkpoint=tmp_path / "proof")


def test_an_instance_goes_into_a_sweep():
    with_graph = conjectures.matroid_and_graph(6, 1).instance()
    assert chromatic_number(*with_graph["matroids"]) == 2
    assert max(with_graph["conflicts"].degree()) == 1
    with_lists = check_all_matroids(sage.matroids.Uniform(1, 3), lists=AnyLists(2, 3)).instance()
    with pytest.raises(NotColorableError):
        color(*with_lists["matroids"], lists=with_lists["lists"])
    errors = [failure.error() for failure in sweep([with_graph, with_lists])]
    assert [type(error) for error in errors] == [NotColorableError] * 2


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: M.is_basis([0, 7]), "7"),
        (lambda: M.rank("ab"), "'a'"),
        (lambda: check_all_matroids(M, claim=N.is_simple()), "not passed"),
        (lambda: check_all_matroids(M, M, claim=M.is_simple()), "twice"),
        (lambda: check_all_matroids(M, conflicts=AnyGraph(5, 1), max_colors=2), "4"),
        (lambda: check_all_matroids(M, claim=M.is_simple(), max_colors=2), "max_colors"),
        (lambda: any(M.is_basis(X) for X in combinations(range(4), 2)), "any_of"),
        (lambda: 1 <= M.rank([0]) <= 2, "all_of"),
        (lambda: all_of(M.is_simple()), "collection"),
        (lambda: all_of([~True]), "none_of"),
        (lambda: has_path({0}, {1}, list, M.is_basis), "frozenset"),
        (lambda: check_all_matroids(M, claim=True, assuming=M.rank() == 3), "no matroid meets"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_endless_conditions_are_refused_within_little_memory():
    code = """
        import resource
        from itertools import count
        from helpers.session import sage
        from sage_matcolor import *
        M = AnyMatroid(40, 3)
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        for call in (
            lambda: has_path(0, -1, lambda i: [i + 1], lambda i: M.is_basis([0, 1, 2])),
            lambda: has_path(0, -1, lambda i: count(), lambda i: True),
            lambda: any_of(M.is_independent([i % 40]) for i in count()),
            lambda: 10**9 * M.rank(range(3)) + M.rank(range(9)) > 5,
            M.is_connected,
        ):
            try:
                call()
            except ValueError:
                print("refused")
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 500_000)
    """
    assert forked(code).split() == ["refused"] * 5 + ["True"]


def test_deep_nesting_is_decided_printed_stored_and_checked():
    claim = M.is_basis([0, 1]) | M.is_dependent([0, 1])
    for i in range(1200):  # more than the depth of Python's recursion
        claim = ~(~claim & M.is_independent([i % 3, 3]))
    verdict = check_all_matroids(M, claim=claim)
    assert verdict.holds() and sage.loads(sage.dumps(verdict)).verify()
    assert len(repr(claim)) < 500 and len(str(verdict)) < 1000
