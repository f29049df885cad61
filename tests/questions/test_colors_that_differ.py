"""``sizes`` and ``by_color``. Brute force meets them in test_together.py."""

from itertools import product
from math import factorial
from random import Random

import pytest
from helpers.forged_certificates import forged, stored, tampered
from helpers.random_matroids import KINDS, kinds
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color
from sage_matcolor.examples.sampling import random_tree

U = sage.matroids.Uniform


def refusal(*matroids, **options):
    with pytest.raises(sm.NotColorableError) as no:
        color(*matroids, **options)
    return no.value.certificate


def planted(n, k, random):
    order, rank = random.sample(range(n), n), n // k
    for c in range(k):
        ends = {x: random.sample(range(rank + 1), 2) for x in range(n)}
        ends.update(
            zip(order[c * rank : c * rank + rank], random_tree(rank + 1, random), strict=True)
        )
        yield CycleMatroid([(*edge, x) for x, edge in ends.items()])


def test_a_matroid_for_each_color_is_decided_by_edmonds():
    given = list(planted(2000, 10, Random(0)))
    found = color(by_color=given)
    assert found.is_optimal() and "Edmonds" in found.explain()
    assert all(
        given[c].rank(X) == len(X) == 200 for c, X in zip(found.colors(), found, strict=True)
    )
    proof = refusal(by_color=[*given[1:], CapacitatedPartitionMatroid([range(2000)], 199)])
    assert isinstance(proof, sm.CrowdedSet) and proof.verify()


@kinds()
def test_the_no_is_a_set_larger_than_the_sum_of_its_ranks(kind):
    for seed in range(4):
        random = Random(seed)
        own = {"a": KINDS[kind](8, random), "b": KINDS["graphic"](8, random).truncation()}
        subsets = ([x for x in range(8) if mask >> x & 1] for mask in range(256))
        if all(len(X) <= sum(M.rank(X) for M in own.values()) for X in subsets):
            assert color(by_color=own).verify()
        else:
            X = refusal(by_color=own).elements()
            assert len(X) > sum(M.rank(X) for M in own.values())


def test_each_way_to_write_them():
    by_list = color(U(3, 5), sizes=(sage.Integer(3), 0, 2.0))
    assert dict(zip(by_list.colors(), map(len, by_list), strict=True)) == {0: 3, 2: 2}
    assert color(U(3, 5), sizes={"x": 3, (1,): 2}, precoloring={4: (1,)}).color_of(4) == (1,)
    assert color(by_color=iter([U(1, 3), [U(3, 3), U(2, 3)]])).colors() == [0, 1]
    assert sorted(map(len, color(by_color={"a": U(4, 4), "b": U(4, 4)}, sizes="equal"))) == [2, 2]
    assert sm.as_coloring([[0], [1, 2]], U(2, 3), sizes=[2, 1]).to_dict() == {0: 1, 1: 0, 2: 0}
    assert sm.chromatic_number(conflicts=sage.graphs.StarGraph(6), sizes="equal") == 4


def test_fewer_equal_classes_may_do_where_more_do_not():
    G = sage.graphs.CompleteBipartiteGraph(3, 3)
    counts = [sm.number_of_colorings(conflicts=G, sizes="equal", max_colors=k) for k in range(1, 5)]
    assert counts == [0, 1, 1, 10] and sm.is_colorable(conflicts=G, sizes="equal", max_colors=3)


def test_counts_are_multinomial_coefficients():
    assert sm.number_of_colorings(U(30, 30), sizes=[10, 8, 12]) == sage.multinomial([10, 8, 12])
    expected = factorial(14) // (factorial(5) ** 2 * factorial(4) * 2)
    assert sm.number_of_colorings(U(5, 14), sizes="equal") == expected


@pytest.mark.parametrize(
    "options, kind, words",
    [
        ({"sizes": [2, 1]}, ValueError, r"sizes \[2, 1\] add up to 3, and the ground set has 4"),
        ({"sizes": {"a": 5, "b": -1}}, ValueError, "size of color 'b' must be at least 0"),
        ({"sizes": [2, 1.5]}, ValueError, "size of color 1 must be a whole number"),
        ({"sizes": {1, 3}}, TypeError, "sizes must be a list or a dict"),
        ({"sizes": 2}, TypeError, "sizes must be a list or a dict"),
        ({"sizes": "equals"}, ValueError, "did you mean 'equal'"),
        (
            {"sizes": [2, 2], "precoloring": {0: 2}},
            ValueError,
            r"color of 0 .* is not one of \{0, 1\}",
        ),
        (
            {"sizes": [1, 3], "precoloring": {0: 0, 1: 0}},
            ValueError,
            "has 2 elements, and its size is 1",
        ),
        (
            {"by_color": {"a": U(2, 5)}},
            ValueError,
            "4 is in the matroid of color 'a' but not in matroid 1",
        ),
        ({"by_color": U(2, 4)}, TypeError, "by_color must be a list or a dict"),
        ({"by_color": {"a": "abc"}}, TypeError, "needs a matroid for the color 'a'"),
        (
            {"sizes": [2, 2], "lists": lambda e: [1, 2]},
            ValueError,
            r"colors \{2\}, .* and lack \{0\}",
        ),
        (
            {"by_color": [U(1, 4)], "lists": lambda e: "rg"[e % 2 :].split()},
            ValueError,
            r"and lack \{0\}",
        ),
        ({"by_color": {}}, ValueError, "names no color"),
        ({"by_color": {"c": U(2, 4)}, "sizes": {"a": 4}}, ValueError, r"\{'c'\} have no size"),
        ({"sizes": "equal", "algorithm": "augmenting"}, ValueError, "takes no sizes"),
    ],
)
def test_bad_input_is_named(options, kind, words):
    with pytest.raises(kind, match=words):
        color(U(2, 4), **options)


def test_forged_certificates_fail():
    star = color(conflicts=sage.graphs.StarGraph(6), sizes="equal").certificate()
    reasons = stored(star)["proof"]["reasons"]
    tampered(star, [], reasons=[*reasons, reasons[-1]])
    tampered(color(U(3, 5), sizes=[3, 2]).certificate(), [], bound=3)
    crowded = refusal(by_color=[U(1, 4), U(2, 4)])
    tampered(crowded, [], elements=[0, 1, 2])
    with pytest.raises(ValueError, match="the certificate fails"):
        forged(star, problem=stored(star)["problem"] | {"equal": None}).verify()
    dense = color(U(3, 3), by_color=[U(1, 3), U(3, 3)]).certificate()
    tampered(
        dense, [], kind="dense", matroid=-2, elements=[0, 1, 2], rank=1
    )  # it binds color 0 alone
    possible = color(by_color=[U(2, 4), U(2, 4)]).certificate()
    problem = stored(possible)["problem"]
    with pytest.raises(ValueError, match="the certificate fails"):
        forged(
            possible, problem=problem | {"by_color": problem["by_color"] | {"loops": {0: [1]}}}
        ).verify()


def test_a_sweep_knows_them_in_its_checkpoint(tmp_path):
    path = tmp_path / "sweep.jsonl"
    assert [len(c) for c in sm.sweep([U(3, 4)], sizes=[2, 1, 1], checkpoint=path)] == [3]
    for other in {"sizes": [2, 2]}, {"sizes": [2, 1, 1], "by_color": [U(2, 4)]}:
        with pytest.raises(ValueError, match="made for other instances"):
            list(sm.sweep([U(3, 4)], checkpoint=path, **other))


@pytest.mark.parametrize("a, b, sizes", list(product([2, 3], [2, 3], [None, "equal", [3, 2]])))
def test_an_unknown_matroid_for_each_color(a, b, sizes):
    """Two bases that are given cover the elements if a + b is 5 or more, and else no two sets do."""
    first = sm.AnyMatroid(5, a, independent=[range(a)])
    second = sm.AnyMatroid(5, b, independent=[range(5 - b, 5)])
    verdict = sm.check_all_matroids(by_color=[first, second], sizes=sizes)
    assert verdict.holds() == (a == 3 if sizes == [3, 2] else a + b >= 5) and verdict.verify()


def test_a_counterexample_is_an_instance_with_its_sizes():
    M, own = sm.AnyMatroid(5, 3, colorable=2), {"b": U(2, 5)}
    assert sm.check_all_matroids(M, sizes={"a": 3, "b": 2}, by_color=own).holds()
    verdict = sm.check_all_matroids(M, sizes={"a": 2, "b": 3}, by_color=own)
    assert not verdict and isinstance(
        next(sm.sweep([verdict.instance()])).error(), sm.NotColorableError
    )
    with pytest.raises(ValueError, match="stands in two places"):
        sm.check_all_matroids(by_color=[M, M])
    with pytest.raises(TypeError, match="do not go with AnyLists"):
        sm.check_all_matroids(M, sizes=[3, 2], lists=sm.AnyLists(1, 2))


def test_equal_classes_are_no_fewer_than_the_given_colors():
    """Three singletons take the fourth element in three ways, or leave it alone."""
    free, given = sm.CapacitatedPartitionMatroid([range(4)], 4), {0: 0, 1: 1, 2: 2}
    options = {"sizes": "equal", "precoloring": given, "max_colors": 4}
    assert (
        sm.number_of_colorings(free, **options) == len(list(sm.all_colorings(free, **options))) == 4
    )


@pytest.mark.parametrize(
    "naming",
    [{"by_color": {"Ann": []}}, {"weights": {"Ann": lambda e: 1}, "balance": "max_min"}],
    ids=["by_color", "weights"],
)
def test_a_no_says_that_it_is_about_the_named_colors(naming):
    P = sm.CapacitatedPartitionMatroid([[0, 1, 2], [3]])
    with pytest.raises(sm.NotColorableError, match="among the named colors") as no:
        sm.color(P, **naming)
    smallest = no.value.certificate.minimal()
    assert len(smallest.elements()) == 2 and str(smallest).endswith("among the named colors")
