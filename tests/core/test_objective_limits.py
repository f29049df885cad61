"""Objectives on many elements or many colors keep to the time limit. No test reads a real clock."""

from itertools import product
from random import Random
from types import SimpleNamespace

import pytest
from helpers.brute_force import is_feasible
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor.core.basics.monitor import Monitor, OutOfTime
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.model.layout import Layout
from sage_matcolor.core.model.objective import Objective
from sage_matcolor.core.model.program import Program
from sage_matcolor.results.certificates import certificate

U = sage.matroids.Uniform


@pytest.fixture
def widths(monkeypatch):
    """The number of variables of each program whose rows are listed."""
    seen, goals = [], Program._goals
    monkeypatch.setattr(Program, "_goals", lambda self: seen.append(self.width) or goals(self))
    return seen


@pytest.fixture
def stopped_clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr("sage_matcolor.core.basics.monitor.monotonic", lambda: clock.now)
    return clock


@pytest.mark.parametrize(("balance", "best"), [("max_min", 0), ("min_max", 4)])
def test_alike_colors_are_cut_down_to_the_number_of_elements(balance, best, widths):
    coloring = sm.color(U(2, 4), max_colors=10**4, weights=lambda e: e + 1, balance=balance)
    proof = sage.loads(sage.dumps(coloring.certificate()))
    assert coloring.is_optimal() and proof.objective_bound() == best and proof.verify()
    assert max(widths, default=0) <= 4 * 5


def test_each_element_keeps_only_its_cheapest_colors(widths):
    """All elements like the same colors, and a class holds two of them."""
    coloring = sm.color(U(2, 4), max_colors=2000, costs=lambda e, c: abs(c - 1500))
    proof = sage.loads(sage.dumps(coloring.certificate()))
    assert coloring.is_optimal() and proof.objective_bound() == 2 and proof.verify()
    assert coloring.verify() and 0 < max(widths) <= 4 * 9
    with pytest.raises(ValueError, match="weaker bound"):
        certificate(proof._problem, proof._proof._replace(bound=3)).verify()


@pytest.mark.parametrize("seed", range(18))
def test_many_colors_against_brute_force(seed):
    random, n, colors = Random(seed), 3, 11
    M, G = U(random.randint(1, 3), n), sage.Graph({0: [1] * (seed % 2), 1: [], 2: []})
    given = random.choice([{}, {2: 7}, {0: 9, 1: 3}])
    is_equal = random.random() < 0.3
    of_color = [random.randint(-9, 9) for _ in range(colors)]
    costs = {(e, c): of_color[c] + random.randint(0, 3) for e in range(n) for c in range(colors)}
    weights = {e: random.randint(-5, 9) for e in range(n)}
    balance = [None, "min_max", "max_min"][seed % 3]
    values = []
    for color in product(range(colors), repeat=n):
        classes = [[e for e in range(n) if color[e] == c] for c in set(color)]
        if any(color[e] != c for e, c in given.items()) or (is_equal and len(classes) < n):
            continue
        if all(is_feasible(X, [M], G) for X in classes):
            loads = [0, *(sum(weights[e] for e in X) for X in classes)]
            total = sum(costs[e, color[e]] for e in range(n))
            values.append({None: total, "min_max": max(loads), "max_min": min(loads)}[balance])
    coloring = sm.color(
        M,
        conflicts=G,
        max_colors=colors,
        precoloring=given,
        sizes="equal" if is_equal else None,
        **({"weights": weights, "balance": balance} if balance else {"costs": costs}),
    )
    assert coloring.is_optimal() and coloring.verify() and coloring.certificate().verify()
    best = max(values) if balance == "max_min" else min(values)
    assert coloring.certificate().objective_bound() == best


def test_more_sets_than_elements_need_no_program(widths):
    with pytest.raises(sm.NotPackableError):
        sm.pack(U(2, 4), count=10**6, weights=lambda e: e, balance="min_max")
    assert not widths


@pytest.mark.parametrize(
    "objective", [{"costs": lambda e, c: e * c % 7}, {"weights": lambda e: e, "balance": "min_max"}]
)
def test_no_program_is_listed_after_the_time_limit(objective, widths, stopped_clock):
    M = sm.CapacitatedPartitionMatroid([range(k, k + 10) for k in range(0, 200, 10)])
    coloring = sm.color(M, max_colors=20, time_limit=0, **objective)
    assert coloring.verify() and coloring.certificate().verify() and not widths


@pytest.mark.parametrize("part", ["rows", "pairs", "values"])
def test_listing_a_program_heeds_the_clock(part, stopped_clock):
    monitor = Monitor(1)
    monitor.begin(str, timed=True)
    program = Program(Instance(3, (), objective=Objective([[1, 2, 3]], 2, True)), monitor=monitor)
    stopped_clock.now = 2
    with pytest.raises(OutOfTime):
        getattr(program, part)


def test_the_counting_proof_has_the_bound_that_its_multipliers_give():
    for seed in range(400):
        random = Random(seed)
        n, colors = random.randint(4, 8), random.randint(1, 4)
        rows = [[random.randint(-9, 9) for _ in range(n)] for _ in range(colors)]
        objective = Objective(rows[: random.choice([1, colors])], colors, random.random() < 0.5)
        lists = [random.sample(range(colors), random.randint(0, colors)) for _ in range(n)]
        fewer = objective._replace(classes=random.randint(1, colors))
        pools = [random.sample(range(n), 2) for _ in range(colors)]
        layout = Layout(n, pools, range(colors), [range(colors)], 0, 2)
        for instance in (
            Instance(n, (), objective=objective),
            Instance(n, (), objective=objective, fixed={1: 0}),
            Instance(n, (), objective=fewer, lists=lists, palette=colors),
            Instance(n, (), objective=objective, size=random.randint(1, n // colors)),
            Instance(n, (), objective=Objective(rows, 1, False), layout=layout),
        ):
            program = Program(instance)
            proof = program.counting_proof()
            assert program.bound(program.rows, proof.tree[0], {}) == proof.bound
