"""Listing and choosing classes, and automorphisms, against brute force."""

from itertools import combinations, permutations
from math import inf
from random import Random

from sage_matcolor.core.basics.bitsets import bitset
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.classes.by_load import ClassesByLoad, Window
from sage_matcolor.core.classes.exact_covers import exact_covers
from sage_matcolor.core.classes.full_classes import FullClasses, size_constraint
from sage_matcolor.core.classes.in_arrays import FullClassesInArrays
from sage_matcolor.core.classes.largest_first import classes_with_excess
from sage_matcolor.core.classes.table import ClassTable
from sage_matcolor.core.model.automorphisms import (
    RandomElements,
    automorphisms,
    incidence_graph,
    orbit_numbers,
)
from sage_matcolor.core.model.proofs import RankConstraint
from sage_matcolor.core.oracles.binary import Binary
from sage_matcolor.core.oracles.partition import Partition

finish = Monitor().finish


def subsets(elements):
    return [X for k in range(len(elements) + 1) for X in combinations(elements, k)]


def keeps(X, constraints):
    return all(len(set(X) & set(c.elements)) <= c.rank for c in constraints)


def random_parts(n, count, random):
    order = random.sample(range(n), n)
    return [sorted(order[k::count]) for k in range(count)]


def test_both_listings_give_the_transversals():
    for seed in range(40):
        random = Random(seed)
        rows, columns = ([*map(RankConstraint.clique, random_parts(12, k, random))] for k in (4, 5))
        usable = random.sample(range(12), 10)
        expected = [bitset(X) for X in combinations(usable, 4) if keeps(X, rows + columns)]
        one_by_one = FullClasses(12, rows + columns, rows, {}, bitset(usable))
        in_arrays = FullClassesInArrays(12, rows + columns, rows, bitset(usable))
        for listing in one_by_one, in_arrays:
            assert sorted(finish(listing.all_classes())) == sorted(expected), seed


def test_the_circuits_of_a_listing_rule_out_all_other_sets():
    for seed in range(40):
        random = Random(seed)
        matroid = Binary([random.randrange(1, 16) for _ in range(9)])
        known = [RankConstraint(1, X, 2) for X in random_parts(9, 2, random)]
        listing = FullClasses(9, known, [size_constraint(9, 3)], {0: matroid})
        triples = [X for X in combinations(range(9), 3) if keeps(X, known)]
        independent = [X for X in triples if matroid.rank(X) == 3]
        assert sorted(finish(listing.all_classes())) == sorted(map(bitset, independent))
        assert [X for X in triples if keeps(X, listing.circuits())] == independent


def test_a_list_that_is_too_long_is_given_up():
    def pairs_of_five(most):
        return finish(FullClasses(5, [], [size_constraint(5, 2)], {}).all_classes(most))

    assert len(pairs_of_five(10)) == 10 and pairs_of_five(9) is None


def test_the_classes_in_a_window_of_sizes_and_loads():
    for seed in range(60):
        random = Random(seed)
        vectors, parts = [random.randrange(1, 16) for _ in range(8)], random_parts(8, 4, random)
        matroids = [Binary(vectors), Partition(parts, [1, 2, 1, 2])]
        values = [random.randint(-5, 9) for _ in range(8)]
        shares = [random.randint(-9, 9) for _ in range(8)]
        least_share = random.randint(-12, 8)
        sizes = random.randint(1, 2), random.randint(2, 4)
        window = Window(*sizes, random.randint(0, 12), least_share, least_share + 10)
        matroids = random.sample(matroids, random.randint(0, 2))
        listing = ClassesByLoad(matroids, [[1], [0], *[[]] * 6], range(7), values, shares)
        expected = [
            (share, load, bitset(X))
            for X in subsets(range(7))
            if window.least_size <= len(X) <= window.most_size and not {0, 1} <= set(X)
            if all(matroid.rank(X) == len(X) for matroid in matroids)
            if (load := sum(values[x] for x in X)) <= window.most_load
            if window.least_share <= (share := sum(shares[x] for x in X)) <= window.most_share
        ]
        assert sorted(finish(listing.in_window(window, inf))) == sorted(expected), seed


def test_disjoint_classes_and_exact_covers():
    for seed in range(60):
        random = Random(seed)
        sets = {bitset(random.sample(range(8), random.randint(2, 4))) for _ in range(11)}
        classes = sorted(sets, key=int.bit_count, reverse=True)
        disjoint = [F for F in subsets(classes) if all(not a & b for a, b in combinations(F, 2))]
        table = ClassTable(8, classes)

        covers = [sorted(cover) for _, cover in exact_covers(table) if cover is not None]
        assert sorted(covers) == sorted(sorted(F) for F in disjoint if sum(F) == 255)

        for base, count in (0, 2), (0, 3), (1, 1), (1, 2), (1, 8):
            few = [F for F in disjoint if len(F) <= count]
            most = max(sum(mask.bit_count() - base for mask in F) for F in few)
            assert finish(classes_with_excess(table, base, most + 1, count)) is None
            chosen = [classes[t] for t in finish(classes_with_excess(table, base, most, count))]
            assert tuple(sorted(chosen, key=classes.index)) in few
            assert sum(mask.bit_count() - base for mask in chosen) == most


def test_random_elements_are_all_the_automorphisms_of_the_fano_plane():
    lines = {frozenset({i, (i + 1) % 7, (i + 3) % 7}) for i in range(7)}
    group = {
        image
        for image in permutations(range(7))
        if all(frozenset(image[x] for x in line) in lines for line in lines)
    }
    generators = finish(automorphisms(incidence_graph(7, list(map(sorted, lines)), [0] * 7)))
    elements = RandomElements([generator[:7] for generator in generators], Random(0))
    assert {tuple(elements.draw().tolist()) for _ in range(2000)} == group
    assert orbit_numbers(5, [[1, 0, 2, 4, 3], [0, 1, 3, 2, 4]]) == [0, 0, 2, 2, 2]
