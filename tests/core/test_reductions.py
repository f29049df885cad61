"""Each reduction is a weak map within its factor."""

from itertools import combinations, product
from random import Random

import pytest
from helpers.brute_force import density
from helpers.random_matroids import KINDS, kinds
from helpers.session import sage
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_matcolor import chromatic_number, partition_reduction

FACTORS = {
    "partition": lambda k, r: k,
    "sage partition": lambda k, r: k,
    "uniform": lambda k, r: k,
    "transversal": lambda k, r: k,
    "transversal restriction": lambda k, r: k,
    "graphic": lambda k, r: 2 * k - 1,
    "graphic restriction": lambda k, r: 2 * k - 1,
    "laminar": lambda k, r: max(1, 2 * k - 2),
    "gammoid": lambda k, r: max(1, 2 * k - 2),
    "gammoid restriction": lambda k, r: max(1, 2 * k - 2),
    "paving": lambda k, r: -(-r * k // max(1, r - 1)),
}


def assert_reduces(M, N, most):
    assert N.groundset() == M.groundset()
    pairs = list(zip(N.parts(), N.capacities(), strict=True))
    assert max(-(-len(part) // d) for part, d in pairs) <= most
    for choice in product(*(combinations(part, d) for part, d in pairs)):
        basis = [e for chosen in choice for e in chosen]
        assert M.rank(basis) == len(basis)


@kinds(FACTORS)
@settings(max_examples=150)
@given(st.integers(0, 10**6), st.integers(1, 13))
def test_weak_map_within_its_factor(kind, seed, n):
    M = KINDS[kind](n, Random(seed))
    k = density(M) if n < 7 else chromatic_number(M)
    assert_reduces(M, partition_reduction(M), FACTORS[kind](k, M.rank()))


def test_paving_and_uniform_matroids_are_found_by_a_test():
    fano = sage.matroids.PG(2, 2)
    assert_reduces(fano, partition_reduction(fano), 4)
    line = sage.matroids.PG(1, 5)
    assert_reduces(line, partition_reduction(line), 3)


def test_a_matroid_without_a_reduction_is_refused():
    with pytest.raises(ValueError, match=r"it is not paving: \{.*\} is dependent"):
        partition_reduction(sage.matroids.PG(3, 2))
    with pytest.raises(ValueError, match="too large to test"):
        partition_reduction(sage.matroids.PG(6, 2))
