"""The stages for small costs and for balance, each by itself, and the checks of their proofs."""

from collections import Counter
from functools import partial
from itertools import combinations, product
from math import inf
from random import Random

import pytest
from helpers.session import sage

from sage_matcolor import (
    CoreBound,
    CycleMatroid,
    NotArrangeableError,
    NotColorableError,
    NotPackableError,
    arrange,
    color,
    pack,
)
from sage_matcolor.core import schedule
from sage_matcolor.core.engine.criterion import BestValue
from sage_matcolor.core.engine.scheduler import Schedule, Turn
from sage_matcolor.core.model.proofs import NoLighterClasses
from sage_matcolor.core.model.proofs.cores import Core
from sage_matcolor.core.optimization.branching import BranchAndCut
from sage_matcolor.core.optimization.cores import CoreGuided
from sage_matcolor.core.optimization.first import AnySolution, SimpleBound
from sage_matcolor.core.optimization.light_classes import LightClasses
from sage_matcolor.derivations.checking import fault_of

N = 9


def only(monkeypatch, *stages):
    """Leave the objective to these stages, once there is a first solution."""
    opening = [Turn(SimpleBound, inf), Turn(AnySolution, inf)]
    plan = Schedule(opening, lambda: list(map(Turn, stages)))
    monkeypatch.setitem(schedule.SCHEDULES, BestValue, plan)


@pytest.fixture
def alone(monkeypatch):
    only(monkeypatch, CoreGuided, LightClasses)


def drawn_call(random):
    """Return a call with small costs, on a graphic matroid that is tight enough to matter."""
    edges = random.sample(list(combinations(range(5), 2)), N)
    M = CycleMatroid([(u, v, e) for e, (u, v) in enumerate(edges)])
    least = random.choice([0, -3, -9, 10**100])
    table = [[least + random.randint(0, 4) + c for c in range(25)] for _ in range(N)]
    conflicts = random.sample(list(combinations(range(N), 2)), 8)
    ask = random.choice([color, color, pack, pack, arrange])
    if ask is pack:
        count, size = random.choice([(1, 4), (2, 3), (2, 4)])
        costs = {e: row[0] for e, row in enumerate(table)}
        return partial(pack, M, conflicts=conflicts, count=count, size=size, costs=costs)
    if ask is arrange:
        cells = {cell: random.sample(range(N), 5) for cell in range(6)}
        lines = [random.sample(range(6), 4) for _ in range(3)]
        shape = {"cells": cells, "lines": lines, "max_uses": random.randint(1, 2), "min_uses": 0}
        return partial(arrange, M, **shape, costs=lambda cell, e: table[e][cell])
    lists = {e: random.sample(range(5), 4) for e in range(N)}
    options = [
        {"max_colors": 4},
        {"max_colors": 25},
        {"max_colors": 4, "precoloring": {0: 2}},
        {"max_colors": 4, "sizes": "equal"},
        {"max_colors": 4, "lists": lists},
        {"max_colors": 4, "lists": lists, "sizes": "equal"},
        {"sizes": [3, 3, 2, 1]},
        {"by_color": [[], M.dual(), sage.matroids.Uniform(1, N), []]},
    ]
    chosen = random.choice(options)
    return partial(color, M, conflicts=conflicts, costs=lambda e, c: table[e][c], **chosen)


def optimum(call):
    try:
        found = call(algorithm="exact")
    except (NotArrangeableError, NotColorableError, NotPackableError):
        return None, None
    return found.objective(), found.certificate()


def test_cores_agree_with_branch_and_cut(monkeypatch, seeds=range(40)):
    proved_by_cores = Counter()
    for seed in seeds:
        call = drawn_call(Random(seed))
        only(monkeypatch, BranchAndCut)
        expected, _ = optimum(call)
        only(monkeypatch, CoreGuided)
        value, certificate = optimum(call)
        assert value == expected, seed
        if isinstance(certificate, CoreBound):
            assert sage.loads(sage.dumps(certificate)).verify(), seed
            proved_by_cores[call.func] += 1
    assert min(proved_by_cores[ask] for ask in (color, pack, arrange)) > 0, proved_by_cores


def chromatic_sum():
    return color(conflicts=sage.graphs.GrotzschGraph(), max_colors=4, costs=lambda e, c: c + 1)


def test_forged_cores_are_rejected(alone):
    found = chromatic_sum()
    problem, proof = found._problem, found._proof
    assert proof.bound == 21 and fault_of(problem, proof) is None
    first, *later = proof.cores
    heavier = [first._replace(weight=first.weight + 1), *later]
    # Not every coloring gives the first element the last color.
    no_core = Core(1, [first.penalties[0]._replace(number=0, least=3)])
    forgeries = [
        ("weaker bound", proof._replace(bound=22)),
        ("weaker bound", proof._replace(bound=22, cores=heavier)),
        ("no penalty", proof._replace(bound=22, cores=[*proof.cores, no_core])),
        ("no penalty", proof._replace(constraints=proof.constraints[:3])),
        ("rank", proof._replace(constraints=[proof.constraints[0].on(range(11))])),
    ]
    for words, forged in forgeries:
        assert words in fault_of(problem, forged)


def test_a_window_proves_the_optimum_and_no_more(alone):
    for seed, balance in product(range(10), ["max_min", "min_max"]):
        random = Random(seed)
        weights = {e: random.randint(-200, 1000) for e in range(9)}
        M = sage.matroids.Uniform(random.randint(3, 9), 9)
        found = color(M, conflicts=[(0, 1)], max_colors=3, weights=weights, balance=balance)
        claim = NoLighterClasses(found._value(), range(9), None)
        assert fault_of(found._problem, claim) is None
        assert "better balance" in fault_of(found._problem, claim._replace(bound=claim.bound + 1))
