"""The two matroid classes are full Sage matroids."""

from random import Random

import pytest
from helpers.brute_force import subsets
from helpers.random_matroids import KINDS, AbstractMatroid
from helpers.session import sage
from hypothesis import given
from hypothesis import strategies as st

from sage_matcolor import CapacitatedPartitionMatroid, LaminarMatroid

both = pytest.mark.parametrize("kind", ["partition", "laminar"])


@given(st.integers(0, 10**6))
def test_independence_follows_the_given_constraints(seed):
    random = Random(seed)
    a, b, c = (random.randint(0, 3) for _ in range(3))
    nested = [([0, 1], a), ([0, 1, 2, 3], b), ([4, 5], c), ([1, 0], 1)]
    disjoint = [([0, 1, 2], a), ([3], b), ([4, 5, 6], c)]
    L = LaminarMatroid(range(7), nested)
    P = CapacitatedPartitionMatroid(*zip(*disjoint, strict=True))
    for M, constraints in ((L, nested), (P, disjoint)):
        for X in subsets(range(7)):
            assert M.is_independent(X) == all(len(set(X) & set(A)) <= d for A, d in constraints)
    assert LaminarMatroid(range(7), L.constraints()) == L


@both
@given(st.integers(0, 10**6))
def test_axioms_minors_and_duals(kind, seed):
    random = Random(seed)
    M = KINDS[kind](6, random)
    assert M.is_valid() and AbstractMatroid.is_valid(M)
    order = random.sample(range(6), 6)
    C, D, rest = set(order[:2]), order[2:3], order[3:]
    minor, dual = M.minor(C, D), M.dual()
    assert type(minor) is type(M) and minor.groundset() == set(rest)
    assert all(minor.rank(X) == M.rank(C.union(X)) - M.rank(C) for X in subsets(rest))
    assert set(dual.bases()) == {M.groundset() - B for B in M.bases()}


@both
def test_equality_hashing_pickling_and_the_test_suite(kind):
    M, same, other = (KINDS[kind](7, Random(seed)) for seed in (1, 1, 2))
    assert same == M and hash(M) == hash(same) and other != M
    M.rename("mine")
    loaded = sage.loads(sage.dumps(M))
    assert loaded == M and repr(loaded) == "mine"
    sage.TestSuite(M).run(raise_on_failure=True)


def test_parts_and_capacities_are_copies():
    P = CapacitatedPartitionMatroid([[1, 2], [3]], [2, 1])
    P.parts().clear()
    P.capacities().clear()
    assert (P.parts(), P.capacities()) == ([{1, 2}, {3}], [2, 1])
