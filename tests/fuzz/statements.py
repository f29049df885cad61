"""Statements about all matroids, drawn at random and decided with Sage's catalog.

``python -m fuzz.statements MINUTES FIRST_SEED`` goes on with new seeds.
"""

import sys
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, count, permutations, product
from random import Random
from types import SimpleNamespace
from unittest.mock import patch

from helpers.brute_force import is_feasible, subsets
from helpers.prover_settings import tuned
from helpers.random_matroids import KINDS, conflict_graph
from helpers.session import sage

import sage_matcolor as sm
from fuzz import options as together
from sage_matcolor.all_matroids.prover import cases
from sage_matcolor.all_matroids.running import search

U = sage.matroids.Uniform
MINORS = [U(2, 4), U(2, 3), U(1, 3), U(3, 4), U(2, 5), sage.matroids.CompleteGraphic(4)]
P6 = sage.Matroid(groundset=range(6), circuit_closures={2: [range(3)], 3: [range(6)]})
#: The excluded minors of each field that have at most 6 elements. Up to that size, the binary
#: matroids are also graphic, cographic and regular.
NOT_OVER = {2: [U(2, 4)], 3: [U(2, 5), U(3, 5)], 4: [U(2, 6), U(4, 6), P6]}


def bits(sets):
    """A family of sets as one number."""
    return sum({1 << sum(1 << x for x in X) for X in sets})


@cache
def labelled(n):
    """Each loopless matroid on 0..n-1, as the bits of its independent sets, with facts about it."""
    found = {}
    # For each permutation, the bit of the image of each set.
    images = [
        {X: bits([[p[x] for x in X]]) for X in subsets(range(n))} for p in permutations(range(n))
    ]
    for M in sage.matroids.AllMatroids(n):
        if not M.loops():
            sets = [X for X in subsets(range(n)) if M.rank(X) == len(X)]
            facts = SimpleNamespace(
                rank=M.rank(),
                density=max(Fraction(len(X), int(M.rank(X))) for X in subsets(range(n)) if X),
                binary=M.is_binary(),
                fields={q for q, minors in NOT_OVER.items() if not any(map(M.has_minor, minors))},
                minors={k for k, N in enumerate(MINORS) if M.has_minor(N)},
            )
            for image in images:
                found[sum(image[X] for X in sets)] = facts
    return found


def draw_hypotheses(n, random):
    def some_sets(chance):
        number = random.randint(1, 2) * (random.random() < chance)
        return [random.sample(range(n), random.randint(2, 3)) for _ in range(number)]

    return {
        "rank": random.choice([None, None, 2, 3, 3, 4]),
        "colorable": random.choice(
            [None, 2, 2, 2, 3, Fraction(3, 2), Fraction(5, 2), Fraction(5, 3)]
        ),
        "independent": some_sets(0.3),
        "dependent": some_sets(0.25),
        "girth": random.choice([None, None, None, 3, 4]),
        random.choice(["binary", "graphic", "cographic", "regular"]): random.random() < 0.2,
        "field": sage.GF(random.choice(list(NOT_OVER))) if random.random() < 0.25 else None,
        "excluded_minors": random.sample(MINORS, random.choice([0, 0, 0, 1, 2])),
    }


def meeting(
    n, rank, colorable, independent, dependent, girth, field, excluded_minors, **binary_class
):
    needed = bits([*independent, *combinations(range(n), (girth or 2) - 1)])
    barred, excluded = (
        bits(dependent),
        {k for k, N in enumerate(MINORS) if any(N is E for E in excluded_minors)},
    )
    return [
        sets
        for sets, facts in labelled(n).items()
        if rank in (None, facts.rank)
        and facts.density <= (colorable or n)
        and sets & needed == needed
        and not sets & barred
        and facts.binary >= any(binary_class.values())
        and (field is None or field.order() in facts.fields)
        and excluded.isdisjoint(facts.minors)
    ]


def draw_question(n, given, random):
    """Its arguments, and for each witness the bits of its sets."""
    conflicts = conflict_graph(n, random, 0.15) if random.random() < 0.2 else None
    question = random.choice([sm.color, sm.color, sm.pack, sm.arrange, sm.arrange])
    if question is sm.color:
        lists = {e: random.sample("abcd", 3) for e in range(n)} if random.random() < 0.2 else None
        fixed = {e: lists[e][0] if lists else e % 2 for e in random.sample(range(n), 2)}
        options = {"conflicts": conflicts, "lists": lists, "precoloring": None}
        if random.random() < 0.25 and (
            len(set(fixed.values())) == 2 or is_feasible(fixed, given, conflicts)
        ):
            options["precoloring"] = fixed
        options |= {"sizes": None, "by_color": None}
        case = SimpleNamespace(n=n, matroids=given, options=options, **options)
        if random.random() < 0.5:
            together.with_colors_that_differ(
                case, list("abcd"), lambda: together.tight_partition(n, 2, random), random
            )
        case.matroids, options = given, case.options
        every, most = together.colorings(case), random.randint(2, 4)
        found = ([X for _, X in classes] for classes in every if len(classes) <= most)
        options["max_colors"] = most
    elif question is sm.pack:
        options = {
            "conflicts": conflicts,
            "count": random.randint(1, 2),
            "size": random.randint(1, 3),
        }
        sets = [
            X for X in combinations(range(n), options["size"]) if is_feasible(X, given, conflicts)
        ]
        found = (
            F
            for F in combinations(sets, options["count"])
            if len(set().union(*F)) == sum(map(len, F))
        )
    else:
        options = together.draw_cells(n, random)
        if random.random() < 0.5:
            run, halves = random.randint(2, 3), random.randint(1, 2)
            options = {"min_uses": 0, "max_uses": 1}
            options["cells"] = {
                p: [e for e in range(n) if e % halves == p % halves] for p in range(n)
            }
            options["lines"] = [[(p + k) % n for k in range(run)] for p in range(n)]
        every = together.arrangements(given, n, **options)
        found = ([[entries[p] for p in line] for line in options["lines"]] for entries in every)
    return {"question": question, **options}, set(map(bits, found))


def switched(stack, symmetry, in_cases, near, splits=False, shares=False, withholds=False):
    turns = count()

    def splitting(task, monitor):
        """The first three cases of chains are split, and then every tenth. All would make a thousand."""
        may_split = not task.case.is_whole and not task.case.cube
        is_split = may_split and ((turn := next(turns)) < 3 or turn % 10 == 0)
        steps = 0 if is_split else 10**12
        return cases.work_on(
            task._replace(settings=replace(task.settings, case_steps=steps)), monitor
        )

    changes = {
        "steps_before_least": 0 if symmetry else 10**12,
        "most_colorings": 30 * symmetry,
        "most_colorings_if_lone": 5 * symmetry,
        "first_steps": 0 if in_cases else 10**12,
        "axioms_for_radius_1": 0 if near else 10**12,
        "axioms_for_radius_2": 0 if near else 10**12,
        "most_shared_axioms": 10**12 if shares else -1,
    }
    if withholds:
        changes |= {"fewest_withheld": 0, "steps_per_withheld_axiom": 10**6}
    stack.enter_context(tuned(**changes))
    if splits:
        stack.enter_context(patch.object(search, "work_on", splitting))


def check(seed):
    """The answer, which is ``None`` if no matroid meets the hypotheses, and the question."""
    random = Random(seed)
    n, unknowns = random.choice([4, 5, 5, 6, 6, 6]), random.choice([1, 1, 2])
    given = [
        together.tight_partition(n, 2, random)
        if random.random() < 0.6
        else KINDS["graphic"](n, random)
        for _ in range(random.choice([0, 0, 1]))
    ]
    hypotheses = [draw_hypotheses(n, random) for _ in range(unknowns)]
    arguments, witnesses = draw_question(n, given, random)
    matroids, expected = [meeting(n, **own) for own in hypotheses], None
    if all(matroids):
        common = set(matroids[0]) if unknowns == 1 else {M & N for M, N in product(*matroids)}
        expected = all(any(sets & W == W for W in witnesses) for sets in common)
    with ExitStack() as stack:
        switched(stack, *(random.random() < p for p in (0.6, 0.6, 0.5, 0.15, 0.5, 0.5)))
        try:
            passed = [*given, *(sm.AnyMatroid(n, **own) for own in hypotheses)]
            random.shuffle(passed)
            verdict = sm.check_all_matroids(*passed, **arguments, seed=seed)
        except ValueError as error:
            assert expected is None and "no matroid meets the hypotheses" in str(error), error
            return None, arguments["question"].__name__
    assert verdict.holds() is expected and verdict.verify() and verdict.explain()
    if not expected:
        found = [
            bits(X for X in subsets(range(n)) if M.rank(X) == len(X))
            for M in verdict.counterexamples()
        ]
        assert any(all(map(list.__contains__, order, found)) for order in permutations(matroids))
        assert not any(found[0] & found[-1] & W == W for W in witnesses)
    elif random.random() < 0.15:
        assert verdict.certificate().drat().split()[-1] == "0"
    if random.random() < 0.3:
        loaded = sage.loads(sage.dumps(verdict))
        assert loaded == verdict and str(loaded) == str(verdict) and loaded.verify(*given)
    return expected, arguments["question"].__name__


if __name__ == "__main__":
    together.go_on(check, *sys.argv[1:])
