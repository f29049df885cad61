"""Each incremental oracle against Sage's rank function."""

from collections import Counter
from random import Random
from textwrap import dedent

import pytest
from helpers.brute_force import fewest_colors
from helpers.random_matroids import KINDS, UsersMatroid, kinds
from helpers.session import python, sage
from hypothesis import given
from hypothesis import strategies as st

from sage_matcolor import NotColorableError, chromatic_number, color, examples
from sage_matcolor.adapters import adapt
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.oracles import base
from sage_matcolor.core.oracles.modular import FIRST_PRIME
from sage_matcolor.core.polynomial.edmonds import optimal_coloring
from sage_matcolor.problem.constraints import read_problem


@kinds()
@given(st.integers(0, 10**6), st.integers(1, 14))
def test_random_additions_and_removals(kind, seed, n):
    random = Random(seed)
    M = KINDS[kind](n, random)
    oracle = adapt(M).core(range(n))
    assert oracle.full_rank() == M.full_rank()
    independent, members = oracle.new_set(), set()
    for _ in range(40):
        x = random.randrange(n)
        if x in members:
            if random.random() < 0.5:
                independent.remove(x)
                members.remove(x)
            continue
        fits = M.rank(members | {x}) > len(members)
        exchanges = {y for y in members if M.rank(members - {y} | {x}) == len(members)}
        assert {y for y in members if independent.fits_without(x, y)} == exchanges
        assert independent.fits(x) == fits
        if not fits:
            assert sorted(independent.circuit(x)) == sorted(exchanges)
        if fits and (not members or random.random() < 0.8):
            independent.add(x)
        else:
            y = random.choice(sorted(exchanges))
            independent.exchange(y, x)
            members.remove(y)
        members.add(x)


@given(st.integers(0, 10**6))
def test_a_forest_explorer_returns_the_union_of_the_circuits(seed):
    random = Random(seed)
    M = KINDS["graphic"](40, random)
    forest = adapt(M).core(range(40)).new_set()
    members = set()
    for x in range(40):
        if forest.fits(x):
            forest.add(x)
            members.add(x)
    explore, seen, expected = forest.explorer(), [], set()
    for x in random.sample(sorted(M.groundset() - members), 40 - len(members)):
        seen += explore(x)
        expected |= M.circuit(members | {x}) - {x}
        assert sorted(seen) == sorted(expected)


@kinds()
def test_only_a_bare_rank_function_gets_the_general_oracle(kind):
    slow = {"bases", "rank function", "subclass", "number field", "regular"}
    assert (adapt(KINDS[kind](10, Random(1))).core(range(10)).kind == "general") == (kind in slow)


@pytest.mark.parametrize(
    "M",
    [
        sage.Matroid(sage.matrix(sage.GF(5), [[1, 2, 0, 0, 3], [0, 0, 1, 4, 0]])),
        sage.Matroid(sage.matrix(sage.GF(2), [[1, 1, 1, 1, 1], [0, 0, 1, 1, 0]])),
        sage.Matroid(groundset=range(5), bases=[[a, b] for a in (0, 1, 4) for b in (2, 3)]),
        UsersMatroid(range(5), lambda X: len({x in (2, 3) for x in X})),
    ],
    ids=["linear", "binary", "bases", "subclass"],
)
def test_a_partition_matroid_is_recognised_in_another_class(M):
    assert read_problem([M]).instance().matroids[0].parts == [[0, 1, 4], [2, 3]]


@pytest.mark.parametrize("pivoted", [False, True])
def test_a_regular_matroid_is_read_from_either_of_its_matrices(pivoted):
    A = sage.matrix(sage.ZZ, [[1, 0, -1], [-1, 1, 0], [0, -1, 1], [0, 0, 1]])
    for source in ({"reduced_matrix": A}, {"matrix": A.T}, {"reduced_matrix": A[:, :0]}):
        M = sage.Matroid(regular=True, **source)
        if pivoted:
            M.representation(B=max(M.bases(), key=sorted))
        core, n = read_problem([M]).instance().matroids[0], M.size()
        for mask in range(2**n):
            X = [x for x in range(n) if mask >> x & 1]
            assert core.rank(X) == M.rank(X)


def test_recognition_takes_few_rank_calls():
    M = UsersMatroid(range(400), lambda X: len({x % 40 for x in X}))
    assert len(read_problem([M]).instance().matroids[0].parts) == 40
    assert M.calls < 20 * 400


def test_a_rank_function_is_called_at_most_50_times_an_element():
    linear, P = examples.random_rota(20)
    M = UsersMatroid(linear.groundset(), linear.rank)
    assert len(color(M, P)) == 20
    assert M.calls <= 50 * 400


def rational_matroid(columns):
    return sage.Matroid(sage.matrix(sage.QQ, columns).transpose())


def test_a_matrix_that_is_singular_modulo_the_prime():
    M = rational_matroid([[1, k * FIRST_PRIME] for k in range(6)])
    assert adapt(M).core(range(6)).rank(range(6)) == 1
    assert chromatic_number(M) == 3
    assert len(color(M, sage.matroids.Uniform(3, 6), max_colors=3)) == 3
    assert len(color(M, lists=lambda e: range(3))) == 3
    with pytest.raises(NotColorableError):
        color(M, max_colors=2)


@given(st.integers(0, 10**6))
def test_entries_and_denominators_that_the_prime_divides(seed):
    random, p = Random(seed), sage.QQ(FIRST_PRIME)
    values = [0, 1, 1, p, 1 + p, 1 / p, 2 / p**2, -p]
    columns = [[random.choice(values) for _ in range(3)] for _ in range(8)]
    M = rational_matroid([column if any(column) else [0, 0, p] for column in columns])
    P = KINDS["partition"](8, random)
    assert chromatic_number(M) == fewest_colors([M])
    assert chromatic_number(M, P) == fewest_colors([M, P])
    result = color(M, P, algorithm="augmenting")
    assert len(result) <= result.guarantee() <= fewest_colors([M]) + fewest_colors([P]) - 1


def test_a_floating_point_matrix_gets_a_warning():
    M = sage.Matroid(sage.matrix(sage.RDF, [[1, 0, 0.5], [0, 1, 0.25]]))
    with pytest.warns(UserWarning, match="cannot be trusted"):
        assert len(color(M)) == 2


def test_the_core_imports_nothing_of_sage_or_the_layers_above():
    loaded = python(
        """
        import importlib, importlib.util, pkgutil, sys
        sys.path.insert(0, importlib.util.find_spec("sage_matcolor").submodule_search_locations[0])
        import core
        names = [m.name for m in pkgutil.walk_packages(core.__path__, "core.")]
        for name in names:
            importlib.import_module(name)
        print(len(names) > 20, [m for m in sys.modules if m.startswith("sage")])
        """
    )
    assert loaded == "True []"


def test_the_oracle_in_the_docstring_of_the_protocol_works():
    """Only the required methods are written there, so this also tests the defaults."""
    names = dict(vars(base))
    example = base.__doc__.split("::\n")[1].split("\nAn adapter")[0]
    exec(dedent(example), names)
    coloring, proof = optimal_coloring(names["Uniform"](3, 10), 0, Monitor())
    assert sorted(Counter(coloring).values()) == [2, 2, 3, 3]
    assert (len(proof.elements), proof.rank) == (10, 3)
