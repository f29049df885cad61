"""Costs, balance and fractions, drawn together with every other option, against brute force.

``python -m fuzz.objectives MINUTES FIRST_SEED`` goes on with new seeds, and prints those that fail.
"""

import sys
from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from random import Random
from types import SimpleNamespace

from helpers.brute_force import is_feasible
from helpers.session import sage
from scipy.optimize import linprog

import sage_matcolor as sm
from fuzz.options import (
    are_equal,
    arrangements,
    checked,
    draw,
    draw_cells,
    go_on,
    named_colors,
    shaken,
    suits,
)


def numbers(random):
    """A function that draws values of one kind. Each is a pair: as it is passed, and exactly."""
    kinds = [
        lambda: random.randint(1, 1000),
        lambda: random.randint(0, 9),
        lambda: random.randint(-20, 20),
        lambda: random.choice([0, 0, 1]),
        lambda: 7,
        lambda: sage.Integer(random.randint(-9, 30)) / random.randint(1, 6),
        lambda: random.randint(-30, 99) / 10,
        lambda: random.randrange(10**100),
        lambda: 10**100 + random.randint(0, 9),
        lambda: random.choice([10**100, 0, -(10**50)]) + random.randint(0, 9),
    ]
    kind = random.choice(kinds)
    return cache(lambda *key: kind())


def exact(value):
    return Fraction(str(value))


def unweighed_in(arguments):
    """The colors that have the weight ``None``."""
    weights = arguments.get("weights")
    return {c for c in weights if weights[c] is None} if isinstance(weights, dict) else set()


def objective_of(kind, value, classes, count, unweighed=()):
    """``classes`` maps the colors to their elements. Empty classes take unweighed colors first."""
    totals = [sum(exact(value(e, c)) for e in X) for c, X in classes.items() if c not in unweighed]
    empty_classes = count - len(classes)
    totals += [0] * (empty_classes - len(set(unweighed).difference(classes)))
    return {
        "costs": sum(totals),
        "max_min": min(totals, default=0),
        "min_max": max(totals, default=0),
    }[kind]


def draw_objective(random, n, colors, costs_by_color, names_colors=False, count=0):
    """Return its kind, its arguments, and the value of an element in a color.

    With ``names_colors``, each color has weights of its own. Fewer than ``count`` of those may be ``None``.
    """
    kinds = ["max_min", "min_max"] if names_colors else ["costs", "costs", "max_min", "min_max"]
    kind, number = random.choice(kinds), numbers(random)
    if kind == "costs" and costs_by_color:
        return kind, {"costs": number}, number
    if names_colors or (kind != "costs" and colors and random.random() < 0.4):
        weights = {c: {e: number(e, c) for e in range(n)} for c in colors}
        if random.random() < 0.3:  # as when everybody agrees on what things are worth
            weights = dict.fromkeys(colors, weights[colors[0]])
            number = partial(lambda drawn, e, c: drawn(e, colors[0]), number)
        if count > 1 and random.random() < 0.5:
            weights |= dict.fromkeys(random.sample(colors, random.randint(1, count - 1)))
        return kind, {"weights": weights, "balance": kind}, number
    given = random.choice([{e: number(e) for e in range(n)}, lambda e: number(e)])
    arguments = {"costs": given} if kind == "costs" else {"weights": given, "balance": kind}
    return kind, arguments, lambda e, c: number(e)


def judged(ask, values, kind, case, random, objective):
    """Compare the answer with the values of all solutions. ``objective`` works out a result's."""
    best = (max if kind == "max_min" else min)(values, default=None)
    algorithm = random.choice(["auto", "auto", "auto", "exact", "greedy"])
    try:
        found = ask(algorithm=algorithm, seed=random.randrange(9))
    except (sm.NotColorableError, sm.NotPackableError, sm.NotArrangeableError) as error:
        assert best is None
        proof = checked(error.certificate, case, random)
        assert random.random() < 0.8 or proof.minimal().verify()
        return "no"
    except sm.SearchLimitError:
        assert algorithm == "greedy"
        return "undecided"
    value, bound = exact(checked(found, case, random).objective()), exact(found.objective_bound())
    proof = checked(found.certificate(), case, random)
    assert value == objective(found) and value in values and found.explain() and proof.explain()
    assert (
        min(value, bound) <= best <= max(value, bound) and exact(proof.objective_bound()) == bound
    )
    assert found.is_optimal() == (value == bound) and (value == bound or algorithm == "greedy")
    is_split = isinstance(proof, sm.DualBound) and proof.number_of_cases() > 1
    return "cases" if is_split else type(proof).__name__


def through(question, matroids, random, **arguments):
    """The call, or the same in a sweep."""

    def ask(**options):
        if random.random() < 0.85:
            return question(matroids, **arguments, **options)
        (result,) = sm.sweep([{"matroids": matroids, **arguments}], question=question, **options)
        if isinstance(result, sm.SweepFailure):
            raise result.error()
        return result

    return ask


def ask_color(random):
    case = draw(random, random.random() < 0.5)
    most, palette = random.choice([1, 2, 2, 3, 3, 3, 4 - case.n // 8]), named_colors(case)
    given = case.precoloring or {}
    is_named_by_weights = palette is None and random.random() < 0.4
    if is_named_by_weights:
        palette = list(dict.fromkeys([*given.values(), *"abc"[: random.randint(1, 3)]]))
        colors = palette
        most = random.choice([None, random.randint(1, len(palette)), max(len(palette) - 1, 1)])
        count = most or len(palette)
        if random.random() < 0.3:
            case.sizes = case.options["sizes"] = "equal"
    elif palette is None:
        named = sorted(set(given.values()))
        palette = [*named, *(c for c in range(most) if c not in named)][: max(most, len(named))]
        colors, count = palette[:most], most
    else:
        listed = [c for own in (case.lists or {}).values() for c in own]
        colors = list(dict.fromkeys([*palette, *listed]))
        most = random.choice([most, None, max(len(palette) - 1, 1)])
        usable = (
            sum(map(bool, case.sizes.values())) if isinstance(case.sizes, dict) else len(palette)
        )
        count = min(most or usable, usable)
    by_color = colors if colors == list(range(count)) or named_colors(case) else None
    if is_named_by_weights:
        by_color = colors
    kind, arguments, value = draw_objective(
        random, case.n, by_color, True, is_named_by_weights, count
    )
    unweighed = unweighed_in(arguments)
    has_size_0 = isinstance(case.sizes, dict) and 0 in case.sizes.values()
    if isinstance(case.sizes, dict):
        without_elements = {c for c in colors if not case.sizes.get(c)}
        has_size_0 = has_size_0 and not without_elements <= unweighed
        unweighed -= without_elements
    judged_classes = count + (has_size_0 and (most is None or most > count))
    feasible = cache(
        lambda c, X: is_feasible(X, case.matroids, case.conflicts) and suits(case, c, X)
    )

    def extend(e, classes):
        if e == case.n:
            equal = len(palette) if case.by_color else count
            if case.sizes != "equal" or are_equal(classes.values(), equal):
                yield classes
            return
        for c in [given[e]] if e in given else case.lists[e] if case.lists else palette:
            if len({*classes, c}) <= count and feasible(c, members := (*classes.get(c, ()), e)):
                yield from extend(e + 1, {**classes, c: members})

    def objective(found):
        assert [total is None for total in found.totals()] == [
            c in unweighed for c in found.colors()
        ]
        return value_of(dict(zip(found.colors(), found, strict=True)))

    def value_of(classes):
        return objective_of(kind, value, classes, judged_classes, unweighed)

    values = set(map(value_of, extend(0, {})))
    ask = through(sm.color, case.matroids, random, **case.options, **arguments, max_colors=most)
    return kind + " with None" * bool(unweighed), judged(ask, values, kind, case, random, objective)


def with_loop(case, random):
    matroids, n = list(case.matroids), case.n
    if matroids and n > 1 and random.random() < 0.25:
        loop = random.randrange(n)
        matroids.append(sm.CapacitatedPartitionMatroid([[loop], set(range(n)) - {loop}], [0, n]))
    return SimpleNamespace(**{**vars(case), "matroids": matroids})


def ask_pack(random):
    case = with_loop(draw(random), random)
    given = random.randint(1, 3) if not case.matroids or random.random() < 0.6 else None
    size, count = (
        given or min(M.rank() for M in case.matroids),
        random.choice([0, 1, 1, 2, 2, 2, 3]),
    )
    kind, arguments, value = draw_objective(random, case.n, list(range(count)), False, count=count)
    unweighed = unweighed_in(arguments)
    sets = [
        X
        for X in combinations(range(case.n), size)
        if is_feasible(X, case.matroids, case.conflicts)
    ]

    def extend(chosen, rest):
        if len(chosen) == count:
            yield dict(enumerate(chosen))
        for X in rest if len(chosen) < count else ():
            yield from extend([*chosen, X], list(filter(set(X).isdisjoint, rest)))

    def objective(found):
        assert len(found) == count
        return objective_of(kind, value, dict(enumerate(found)), count, unweighed)

    values = {objective_of(kind, value, classes, count, unweighed) for classes in extend([], sets)}
    arguments |= {"conflicts": case.conflicts, "size": given, "count": count}
    return kind, judged(
        through(sm.pack, case.matroids, random, **arguments), values, kind, case, random, objective
    )


def ask_arrange(random):
    case = draw(random)
    while case.n > 5 or not case.matroids:
        case = draw(random)
    case, shape, cost = with_loop(case, random), draw_cells(case.n, random), numbers(random)

    def objective(found):
        return sum(exact(cost(cell, e)) for cell, e in found.items())

    values = set(map(objective, arrangements(case.matroids, case.n, **shape)))
    ask = through(sm.arrange, case.matroids, random, **shape, costs=cost)
    return "cells", judged(ask, values, "costs", case, random, objective)


def ask_fraction(random):
    case = draw(random)
    subsets = (X for k in range(case.n) for X in combinations(range(case.n), k + 1))
    sets = [X for X in subsets if is_feasible(X, case.matroids, case.conflicts)]
    matrix = [[-(e in X) for X in sets] for e in range(case.n)]
    expected = linprog([1] * len(sets), matrix, [-1] * case.n).fun
    arguments = {"conflicts": case.conflicts, "seed": random.randrange(9)}
    value, proof = sm.fractional_chromatic_number(case.matroids, **arguments, certificate=True)
    assert abs(float(value) - expected) < 1e-7
    assert value == sm.fractional_chromatic_number(case.matroids, **arguments)
    of_sets, own = checked(proof, case, random).set_weights(), proof.element_weights()
    assert sum(of_sets.values()) == sum(own.values()) == value and proof.explain()
    assert all(sum(own[e] for e in X) <= 1 for X in sets)
    assert all(tuple(sorted(X)) in sets for X in of_sets)
    assert all(sum(weight for X, weight in of_sets.items() if e in X) >= 1 for e in own)
    return "fraction", value.denominator() > 1


QUESTIONS = [ask_color, ask_color, ask_color, ask_pack, ask_pack, ask_arrange, ask_fraction]


def check(seed):
    random = Random(seed)
    with shaken(random):
        ask = random.choice(QUESTIONS)
        answer = ask(random)
        return ask(random) if answer[1] == "no" else answer  # which is too common


if __name__ == "__main__":
    go_on(check, *sys.argv[1:])
