"""Branch and cut by itself, and its searches for cuts, against brute force and dynamic programs."""

from itertools import combinations, permutations, product
from math import inf
from random import Random

import pytest

from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.engine.state import SearchState
from sage_matcolor.core.model.instance import Instance
from sage_matcolor.core.model.objective import Objective
from sage_matcolor.core.model.program import Program
from sage_matcolor.core.optimization import relaxation
from sage_matcolor.core.optimization.branching import BranchAndCut
from sage_matcolor.core.optimization.flats import crowded_flats
from sage_matcolor.core.optimization.row_pool import RowPool
from sage_matcolor.core.optimization.subtours import Subtours
from sage_matcolor.core.oracles.base import group_by
from sage_matcolor.core.oracles.binary import Binary
from sage_matcolor.core.oracles.graphic import Graphic
from sage_matcolor.core.oracles.partition import Partition

VALUES = {
    "small": lambda random: random.randint(-20, 100),
    "ties": lambda random: random.randint(0, 2),
    "long": lambda random: random.randrange(10**60),
    "some forbidden": lambda random: random.choice([0, 0, 10**40]) + random.randint(1, 100),
    "two levels": lambda random: random.randint(-2, 2) * 10**30 + random.randint(1, 100),
}


@pytest.fixture(autouse=True)
def few_rows_and_columns(monkeypatch):
    """Let rows and variables come and go in small instances too."""
    monkeypatch.setattr(relaxation, "_FEWEST_KEPT", 1)
    monkeypatch.setattr(relaxation, "_KEPT_PER_NONZERO", 1)
    monkeypatch.setattr(relaxation, "_IDLE_SOLVES", 2)


def least_bound_of_a_leaf(program, proof):
    pairs = zip(proof.scopes, proof.constraints, strict=True)
    rows = [*program.rows, *(program.constraint_row(c, constraint) for c, constraint in pairs)]
    cases, bounds = [{}], []
    for node in proof.tree:
        fixed = cases.pop()
        if isinstance(node, int):
            cases += [{**fixed, node: 0}, {**fixed, node: 1}]
        else:
            bounds.append(program.bound(rows, node, fixed))
    assert not cases
    return min(bounds)


def assert_optimum(instance, optimum):
    """Run the stage alone, and check its solution, its rank constraints and its multipliers."""
    state = SearchState(instance, Options(None, "exact", None, 0), Monitor())
    Monitor().finish(BranchAndCut(state).work(0))
    assert state.value == state.proof.bound == optimum
    for matroid, c in product(instance.matroids, range(instance.objective.classes)):
        members = [x for x, color in enumerate(state.best) if color == c]
        assert matroid.rank(members) == len(members)
    for constraint in state.proof.constraints:
        if constraint.is_from_matroid:
            assert (
                instance.matroids[constraint.matroid].rank(constraint.elements) <= constraint.rank
            )
    assert least_bound_of_a_leaf(Program(instance), state.proof) >= optimum
    return state.proof


def held_karp(n, cost):
    """The cost of a cheapest path from 0 to n through all of 1, ..., n - 1."""
    best = {(frozenset(), 0): 0}
    for size in range(1, n):
        for seen in map(frozenset, combinations(range(1, n), size)):
            for last in seen:
                before = seen - {last}
                best[seen, last] = min(best[before, u] + cost[u, last] for u in before or [0])
    return min(best[frozenset(range(1, n)), u] + cost[u, n] for u in range(1, n))


@pytest.mark.parametrize("kind", VALUES)
def test_the_cheapest_tour_is_that_of_held_and_karp(kind):
    n = 9
    for seed in range(3):
        random = Random(seed)
        arcs = random.sample([(u, v or n) for u, v in permutations(range(n), 2)], n * (n - 1))
        costs = [VALUES[kind](random) for _ in arcs]
        tails, heads = zip(*arcs, strict=True)
        matroids = [Graphic(tails, heads), Partition(group_by(tails)), Partition(group_by(heads))]
        instance = Instance(len(arcs), matroids, size=n, objective=Objective([costs], 1, False))
        assert_optimum(instance, held_karp(n, dict(zip(arcs, costs, strict=True))))


@pytest.mark.parametrize("kind", VALUES)
def test_the_cheapest_basis_with_conflicts_is_the_least_of_all(kind):
    n, rank = 18, 5
    cases = []
    for seed in range(4):
        random = Random(seed)
        matroid = Binary([random.randrange(1, 2**rank) for _ in range(n)])
        conflicts = set(random.sample(list(combinations(range(n), 2)), 45))
        neighbors = [[y for y in range(n) if (min(x, y), max(x, y)) in conflicts] for x in range(n)]
        costs = [VALUES[kind](random) for _ in range(n)]
        stable = (
            X for X in combinations(range(n), rank) if conflicts.isdisjoint(combinations(X, 2))
        )
        optimum = min(sum(costs[x] for x in X) for X in stable if matroid.rank(X) == rank)
        instance = Instance(
            n, [matroid], neighbors, size=rank, objective=Objective([costs], 1, False)
        )
        cases.append(len(assert_optimum(instance, optimum).tree))
    assert kind == "ties" or max(cases) > 1


@pytest.mark.parametrize("kind", VALUES)
def test_the_best_balance_of_forests_is_the_least_of_all(kind):
    random = Random(kind)
    edges = random.sample(list(combinations(range(5), 2)), 7)
    graph = Graphic(*zip(*edges, strict=True))
    weights = [[VALUES[kind](random) for _ in edges] for _ in range(2)]
    optimum = inf
    for colors in product(range(2), repeat=len(edges)):
        classes = [[x for x, color in enumerate(colors) if color == c] for c in range(2)]
        if all(graph.rank(X) == len(X) for X in classes):
            optimum = min(optimum, max(sum(weights[c][x] for x in classes[c]) for c in range(2)))
    assert_optimum(Instance(len(edges), [graph], objective=Objective(weights, 2, True)), optimum)


def test_a_crowded_set_of_a_graph_is_found_just_if_there_is_one():
    outcomes = []
    for seed in range(200):
        random = Random(seed)
        edges = [random.sample(range(7), 2) for _ in range(13)]
        amount = {x: random.choice([1, 1, 1, 2, 2, 3]) / 5 for x in range(13)}
        amount[0] = 1
        graph = Graphic(*zip(*edges, strict=True))
        sets = (set(S) for size in range(2, 8) for S in combinations(range(7), size))
        excess = max(
            sum(amount[x] for x in amount if set(edges[x]) <= S) - len(S) + 1 for S in sets
        )
        found = list(Subtours(graph, 1e-3).crowded_flats(amount))
        assert bool(found) == (excess > 1e-3)
        for flat, rank in found:
            assert graph.rank(flat) <= rank < sum(amount[x] for x in flat)
        outcomes.append(bool(found))
    assert 30 < sum(outcomes) < 170


def test_a_crowded_flat_has_its_rank_and_a_dependent_class_has_one():
    for seed in range(100):
        random = Random(seed)
        matroid = Binary([random.randrange(1, 32) for _ in range(16)])
        members = random.sample(range(16), random.randint(3, 6))
        whole = dict.fromkeys(members, 1.0)
        assert bool(list(crowded_flats(matroid, whole))) == (matroid.rank(members) < len(members))
        for amount in whole, {x: random.random() for x in random.sample(range(16), 11)}:
            for flat, rank in crowded_flats(matroid, amount):
                assert flat == matroid.closure(matroid.basis(flat))
                assert matroid.rank(flat) == rank < sum(amount.get(x, 0) for x in flat)


@pytest.mark.parametrize("bits", [5, 59, 60, 61, 62, 63, 64, 200])
def test_the_pool_adds_up_rows_as_the_program_does_however_large_the_multipliers(bits):
    random = Random(bits)
    costs = [[random.randint(-9, 9) for _ in range(5)] for _ in range(3)]
    program = Program(Instance(5, [], objective=Objective(costs, 3, False)))
    pool = RowPool(program, Monitor())
    for _ in range(30):
        rows = random.sample(range(1, len(pool.rows)), 3)
        multipliers = [(0, 1), *((i, random.randint(-(2**bits), 2**bits)) for i in rows)]
        fixed = {random.randrange(program.width): random.randint(0, 1)}
        assert pool.bound(multipliers, fixed) == program.bound(program.rows, multipliers, fixed)
