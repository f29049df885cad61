"""Listing, counting, precoloring, plain answers and the user's own colorings."""

import tracemalloc
from collections import Counter
from functools import cache
from itertools import islice, product
from random import Random

import pytest
from helpers.brute_force import all_partitions, assert_valid, fewest_colors, is_feasible
from helpers.forged_certificates import tampered
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import sage

from sage_matcolor import (
    CrowdedSet,
    NotColorableError,
    SearchLimitError,
    all_colorings,
    as_coloring,
    color,
    examples,
    is_colorable,
    number_of_colorings,
    sweep,
)

U = sage.matroids.Uniform


def instance(seed, most=7):
    random = Random(seed)
    n = random.randint(1, most)
    matroids = [
        KINDS[name](n, random) for name in random.choices(sorted(KINDS), k=random.randint(1, 2))
    ]
    return random, n, matroids, conflict_graph(n, random) if seed % 3 == 0 else None


def partitions(n, matroids, conflicts, most):
    is_class = cache(lambda X: is_feasible(X, matroids, conflicts))
    return set(all_partitions(list(range(n)), is_class, most))


def as_partition(coloring):
    return frozenset(map(frozenset, coloring))


@pytest.mark.parametrize("block", range(2))
def test_each_partition_comes_once(block):
    for seed in range(150 * block, 150 * block + 150):
        _, n, matroids, conflicts = instance(seed)
        fewest = fewest_colors(matroids, conflicts)
        for most in None, fewest - 1, fewest + 1:
            expected = partitions(n, matroids, conflicts, fewest if most is None else most)
            given = {"conflicts": conflicts, "max_colors": most}
            assert Counter(map(as_partition, all_colorings(matroids, **given))) == Counter(expected)
            assert number_of_colorings(matroids, **given) == len(expected)
            assert most is None or is_colorable(matroids, **given) == bool(expected)


def test_listed_colors_are_told_apart():
    for seed in range(150):
        random, n, matroids, conflicts = instance(seed, 6)
        lists, most = (
            {e: random.sample("abcd", random.randint(1, 3)) for e in range(n)},
            random.randint(1, 4),
        )
        expected = [
            colors
            for colors in product(*lists.values())
            if len(set(colors)) <= most
            and all(
                is_feasible([e for e in lists if colors[e] == c], matroids, conflicts)
                for c in set(colors)
            )
        ]
        given = {"conflicts": conflicts, "lists": lists, "max_colors": most}
        found = [tuple(c.to_dict().values()) for c in all_colorings(matroids, **given)]
        assert sorted(found) == sorted(expected) and is_colorable(matroids, **given) == bool(
            expected
        )
        if expected:
            given["precoloring"] = {0: expected[0][0]}
            assert number_of_colorings(matroids, **given) == sum(
                c[0] == expected[0][0] for c in expected
            )


@pytest.mark.parametrize("block", range(3))
def test_precolorings_against_brute_force(block):
    for seed in range(200 * block, 200 * block + 200):
        random, n, matroids, conflicts = instance(seed)
        fixed = {
            e: random.choice([0, 1, 2, 9])
            for e in random.sample(range(n), random.randint(1, min(n, 4)))
        }
        given = {"conflicts": conflicts, "precoloring": fixed}
        groups = {frozenset(e for e in fixed if fixed[e] == c) for c in fixed.values()}
        keeping = [
            p
            for p in partitions(n, matroids, conflicts, n)
            if {X.intersection(fixed) for X in p} - {frozenset()} == groups
        ]
        if not keeping:
            with pytest.raises(ValueError, match="the precoloring breaks a constraint"):
                color(matroids, **given)
            continue
        fewest = min(map(len, keeping))
        coloring = color(matroids, **given)
        assert_valid(coloring, matroids, conflicts)
        assert len(coloring) == fewest == coloring.lower_bound(), seed
        assert fixed.items() <= coloring.to_dict().items() and coloring.certificate().verify()
        assert set(coloring.colors()) <= {*fixed.values(), *range(fewest)}
        assert all(
            "precoloring" in str(x) for x in (coloring, coloring.certificate(), coloring.explain())
        )
        assert not is_colorable(matroids, max_colors=fewest - 1, **given)
        listed = list(all_colorings(matroids, **given))
        assert Counter(map(as_partition, listed)) == Counter(p for p in keeping if len(p) == fewest)
        assert all(fixed.items() <= c.to_dict().items() for c in listed)


def test_one_precolored_matroid_has_a_polynomial_proof():
    M = sage.Matroid(sage.graphs.CompleteGraph(12))
    fixed = dict.fromkeys([(k, k + 1) for k in range(1, 11)], 0) | {(0, j): 1 for j in range(1, 12)}
    with pytest.raises(NotColorableError, match="6 colors under this precoloring") as refusal:
        color(M, precoloring=fixed, max_colors=6)
    proof = refusal.value.certificate
    assert isinstance(proof, CrowdedSet) and proof.verify()
    tampered(proof, [M], colors=7)
    loaded = sage.loads(sage.dumps(color(M, precoloring=fixed)))
    assert len(loaded) == 7 and "precoloring" in repr(loaded) and loaded.certificate().verify(M)


def test_completing_a_latin_square():
    rows, columns, _ = examples.cyclic_latin_square(12)
    fixed = {(i, j): (i + j) % 12 for i, j in Random(0).sample(sorted(rows.groundset()), 60)}
    assert len(color(rows, columns, precoloring=fixed)) == 12
    stuck = {(0, j): j for j in range(11)} | {(1, 11): 11}
    assert not is_colorable(rows, columns, precoloring=stuck, max_colors=12)
    assert [len(c) for c in sweep([(rows, columns)], precoloring=stuck)] == [13]


def test_counts_of_latin_squares():
    """OEIS A000315 times (n - 1)!, and the mates of the cyclic squares."""
    assert [number_of_colorings(examples.cyclic_latin_square(n)[:2]) for n in (3, 4, 5)] == [
        2,
        24,
        1344,
    ]
    assert [
        number_of_colorings(examples.cyclic_latin_square(n), max_colors=n) for n in (5, 6, 7)
    ] == [3, 0, 635]


def test_listing_is_lazy_and_takes_no_more_memory_as_it_goes():
    assert len(list(islice(all_colorings(*examples.random_rota(20)), 3))) == 3
    colorings = all_colorings(U(3, 14), max_colors=6)
    tracemalloc.start()
    sizes = [
        (sum(1 for _ in islice(colorings, 3000)), tracemalloc.get_traced_memory()[0])
        for _ in range(3)
    ]
    tracemalloc.stop()
    assert sizes[2][0] == 3000 and sizes[2][1] - sizes[0][1] < 100_000


def test_a_count_that_is_cut_short_is_no_number():
    with pytest.raises(SearchLimitError, match="is not known"):
        number_of_colorings(examples.cyclic_latin_square(12)[:2], time_limit=0.2)
    with pytest.raises(SearchLimitError, match="not decided"):
        is_colorable(conflicts=sage.graphs.MycielskiGraph(8), max_colors=7, time_limit=0.2)


def test_own_colorings_are_accepted_just_if_they_are_valid():
    for seed in range(200):
        random, n, matroids, conflicts = instance(seed)
        colors = {e: random.choice("abcd") for e in range(n)}
        classes = [[e for e in colors if colors[e] == c] for c in "abcd"]
        if all(is_feasible(X, matroids, conflicts) for X in classes):
            own = as_coloring(colors, matroids, conflicts=conflicts)
            assert own.to_dict() == colors and own.certificate().verify()
            assert own.lower_bound() <= fewest_colors(matroids, conflicts)
            assert as_partition(own) == as_partition(
                as_coloring(classes, matroids, conflicts=conflicts)
            )
            assert sage.loads(sage.dumps(own)) == own
        else:
            with pytest.raises(ValueError, match="the class of color"):
                as_coloring(colors, matroids, conflicts=conflicts)


def test_own_classes_get_colors_from_the_lists():
    lists = {0: ["a", "b"], 1: ["a"]}
    assert as_coloring([[0], [1]], U(2, 2), lists=lists).to_dict() == {0: "b", 1: "a"}


@pytest.mark.parametrize(
    "ask, fault",
    [
        (lambda: as_coloring([[0], [1]], U(1, 3)), r"these have none: \{2\}"),
        (lambda: as_coloring([[0, 1], [1]], U(2, 2)), r"1 is in classes\[0\] and in classes\[1\]"),
        (lambda: as_coloring([[0, 7]], U(2, 2)), r"7 in classes\[0\] is not in the ground set"),
        (lambda: as_coloring({0: [0, 1]}, U(2, 2)), "must map each element to its color"),
        (lambda: as_coloring([[0], [1]], U(2, 2), lists=lambda e: [5]), "no color is left"),
        (lambda: color(U(1, 2), precoloring={0: 0, 1: 0}), r"the circuit \{0, 1\}"),
        (
            lambda: color(U(1, 2), precoloring={0: "red"}),
            "the color of 0 in precoloring must be an integer",
        ),
        (lambda: color(U(1, 2), precoloring={0: 5}, lists={0: [1], 1: [5]}), "not on its list"),
        (lambda: color(U(1, 2), precoloring=[0]), "must be a dict"),
        (
            lambda: color(U(1, 2), precoloring={0: 0}, algorithm="augmenting"),
            "takes no precoloring",
        ),
    ],
)
def test_bad_input(ask, fault):
    with pytest.raises((TypeError, ValueError), match=fault):
        ask()
