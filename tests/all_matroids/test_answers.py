"""The checker's one shape for the questions, and its test of an instance, against the definitions."""

from itertools import combinations, permutations, product
from random import Random

import pytest
from helpers.forged_proofs import statement, uniform
from helpers.session import needs_catalog, sage

from sage_matcolor.checker.all_matroids.instance import CheckedInstance
from sage_matcolor.checker.all_matroids.no_answer import Answers
from sage_matcolor.checker.all_matroids.questions import ColoringRules
from sage_matcolor.checker.all_matroids.set_words import SetWords
from sage_matcolor.checker.all_matroids.statement import StatedTheorem
from sage_matcolor.checker.basics import Invalid, image, members

PACK = {"question": "pack", "count": 1, "size": 1}


def some(random, count, chance=0.6):
    return [x for x in range(count) if random.random() < chance]


def coloring(random, n):
    """The claim, all that might answer it, and the sets of such a thing if it has the right form."""
    most, has_lists = random.randrange(4), random.random() < 0.5
    lists = [some(random, 3, 0.7) for _ in range(n)] if has_lists else None
    fixed = [[x, random.randrange(k + 1) % 3] for k, x in enumerate(some(random, n, 0.2))]
    claim = {"question": "color", "colors": most, "lists": lists, "precoloring": fixed}
    claim["equal"] = random.random() < 0.3
    claim["by color"] = [
        [c, some(random, n + 1, 0.7), [random.sample(range(n), random.randint(1, n))]]
        for c in some(random, 3, 0.3 if has_lists else 0)
    ]

    def sets(colors):
        fits = all(colors[x] == c for x, c in fixed) and len(set(colors)) <= most
        sizes = [colors.count(c) for c in colors]
        fits &= not claim["equal"] or max(sizes) - min(sizes) <= 1
        for c, allowed_sizes, (circuit,) in claim["by color"]:
            fits &= colors.count(c) in allowed_sizes and any(colors[x] != c for x in circuit)
        if fits and (not lists or all(colors[x] in lists[x] for x in range(n))):
            return [sum(1 << x for x in range(n) if colors[x] == c) for c in set(colors)]

    palette = ["a", "b", "c"] if has_lists else None
    return {**claim, "palette": palette}, product(range(3), repeat=n), sets


def packing(random, n):
    count, size = random.randrange(4), random.randint(1, 3)

    def sets(chosen):
        return None if any(S & T for S, T in combinations(chosen, 2)) else list(chosen)

    claim = {"question": "pack", "count": count, "size": size}
    return claim, product(uniform(size, n), repeat=count), sets


def arrangement(random, n):
    cells, least, most = random.randrange(5), int(random.random() < 0.3), random.randint(1, 3)
    candidates = [some(random, n, 0.7) for _ in range(cells)]
    lines = [some(random, cells, 0.5) for _ in range(random.randrange(4))]
    claim = {"question": "arrange", "cells": list(map(str, range(cells))), "lines": lines}

    def sets(entries):
        fits = all(entries[cell] in candidates[cell] for cell in range(cells))
        differ = all(len({entries[cell] for cell in line}) == len(line) for line in lines)
        if fits and differ and all(least <= entries.count(x) <= most for x in range(n)):
            return [sum(1 << entries[cell] for cell in line) for line in lines if line]

    claim |= {"candidates": candidates, "min uses": least, "max uses": most}
    return claim, product(range(n), repeat=cells), sets


def is_rejected(read, guess):
    """For hundreds of thousands of guesses, ``pytest.raises`` would take most of the time."""
    try:
        read.sets_of(guess)
    except Invalid:
        return True
    return False


@pytest.mark.parametrize("draw", [coloring, packing, arrangement])
def test_witnesses_symmetries_and_the_search_follow_the_definition(draw):
    for seed in range(400):
        random = Random(seed)
        n = random.randint(3 if draw is coloring else 1, 5)
        claim, guesses, sets_of = draw(random, n)
        circuits = [some(random, n, 0.5) or [0] for _ in range(random.randrange(4))]
        other = {"given": [circuits], "unknowns": []}
        lists = []
        if draw is coloring and claim["palette"] is None and random.random() < 0.5:
            other["any lists"] = {"size": 2, "colors": 3}
            lists = [random.choice([3, 5, 6]) for _ in range(n)]
        read, families, exists = StatedTheorem(statement(n, claim, other=other)), set(), False
        for guess in guesses:
            sets = sets_of(guess)
            if sets is None or any({*C} <= {*members(S)} for C in circuits for S in sets):
                assert is_rejected(read, guess)
                continue
            assert set(read.sets_of(guess)) == set(sets)
            families.add(frozenset(sets))
            exists |= all(colors >> guess[x] & 1 for x, colors in enumerate(lists))

        question, instance = read.question, CheckedInstance(read, [], [], lists)
        places = list(range(len(question.places)))
        for mapping in permutations(range(n)) if n < 5 else ():
            try:
                read.symmetry(mapping, random.sample(places, len(places)), [])
            except Invalid:
                continue
            assert {frozenset(image(mapping, S) for S in sets) for sets in families} == families
        assert Answers(instance, read.everything).may_exist([-1] * n, [], places) == exists
        for _ in range(10 if exists else 0):  # no guidance hides an answer
            weights = [random.randint(-2, 2) for _ in range(n)]
            answers = Answers(instance, random.choice([read.everything, random.randrange(1 << n)]))
            first = some(random, len(places), random.random())
            assert answers.may_exist(weights, some(random, len(question.lines)), first)


def by_bases(M):
    order = {x: k for k, x in enumerate(sorted(M.groundset()))}
    return [[order[x] for x in B] for B in M.bases()]


def meets(M, **hypotheses):
    bases = [sum(1 << x for x in B) for B in by_bases(M)]
    try:
        return bool(
            CheckedInstance(StatedTheorem(statement(M.size(), PACK, **hypotheses)), [bases], [], [])
        )
    except Invalid:
        return False


@needs_catalog()
def test_binary_and_excluded_minors_agree_with_sage():
    minors = [sage.matroids.Uniform(2, 4), *list(sage.matroids.AllMatroids(5, 3))[::3]]
    for M in (M for M in sage.matroids.AllMatroids(6) if not M.loops()):
        assert meets(M, binary=True) == M.is_binary()
        for N in minors:
            excluded = [{"size": N.size(), "bases": by_bases(N)}]
            assert meets(M, excluded=excluded) == (not M.has_minor(N))


@pytest.mark.parametrize("other", [True, 1.0, -1, "1"])
def test_a_color_is_a_position_also_after_a_witness_that_had_it_rightly(other):
    data = {"question": "color", "colors": 2, "palette": None, "lists": None, "precoloring": []}
    question = ColoringRules(data, SetWords(["a", "b", "c"]), 0)
    assert question.witness([0, 1, 1]) == [0b001, 0b110]
    for witness in [0, 1, other], [0, other, other]:
        with pytest.raises(Invalid, match="a position is not in its range"):
            question.witness(witness)
