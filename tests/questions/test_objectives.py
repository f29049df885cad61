"""Costs and balance. Brute force meets them in test_together.py."""

from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import networkx as nx
import numpy as np
import pytest
from helpers.forged_certificates import stored, tampered
from helpers.random_matroids import KINDS, kinds
from helpers.session import sage
from scipy.optimize import linear_sum_assignment

import sage_matcolor as sm
from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, color, examples, pack

U = sage.matroids.Uniform
by_key = CapacitatedPartitionMatroid.from_function


def proved(found):
    assert found.is_optimal() and found.verify() and found.certificate().verify()
    return found.objective()


@pytest.mark.parametrize("seed", range(5))
def test_the_cheapest_arborescence_is_that_of_networkx(seed):
    random = Random(seed)
    costs = {(u, v): random.randint(-50, 1000) for u, v in permutations(range(25), 2) if v}
    graph = CycleMatroid([(*arc, arc) for arc in costs])
    expected = nx.minimum_spanning_arborescence(
        nx.DiGraph((*arc, {"weight": own}) for arc, own in costs.items())
    )
    found = pack(graph, by_key(list(costs), lambda arc: arc[1]), count=1, costs=costs)
    assert proved(found) == expected.size("weight") and found.certificate().number_of_cases() == 1


@kinds()
def test_the_cheapest_common_independent_sets_are_sages(kind):
    random = Random(1)
    first, second = KINDS[kind](10, random), KINDS["graphic"](10, random)
    costs = {e: random.randint(1, 30) for e in range(10)}
    best = first.intersection(second, {e: 1000 - own for e, own in costs.items()})
    assert proved(pack(first, second, count=1, size=len(best), costs=costs)) == sum(
        map(costs.get, best)
    )


def test_costs_by_color_in_a_uniform_matroid_are_an_assignment():
    table = np.random.default_rng(0).integers(1, 1000, (40, 8))
    rows, columns = linear_sum_assignment(table.repeat(5, axis=1))
    found = color(U(5, 40), max_colors=8, costs=lambda e, c: table[e, c])
    assert proved(found) == table[rows, columns // 5].sum()


def test_cheap_disjoint_trees_have_one_dual():
    random = Random(2)
    costs = {edge: random.randint(1, 1000) for edge in combinations(range(30), 2)}
    graph = CycleMatroid(list(costs))
    trees, left, one_by_one = pack(graph, count=4, costs=costs), nx.Graph(), 0
    left.add_weighted_edges_from((*edge, own) for edge, own in costs.items())
    for _ in range(4):
        tree = nx.minimum_spanning_tree(left)
        one_by_one += tree.size("weight")
        left.remove_edges_from(tree.edges)
    assert sum(sorted(costs.values())[:116]) <= proved(trees) <= one_by_one
    assert trees.certificate().number_of_cases() == 1 and sum(trees.totals()) == trees.objective()


@pytest.mark.parametrize("seed", range(3))
def test_the_cheapest_rota_grid_is_the_least_of_all(seed):
    random, given = Random(seed), examples.random_rota(4, seed=seed)
    costs = defaultdict(
        int,
        {(e, c): random.randint(1, 1000) for e in sorted(given[0].groundset()) for c in range(4)},
    )
    every = (order for found in sm.all_colorings(given) for order in permutations(found))
    least = min(sum(costs[e, c] for c, X in enumerate(order) for e in X) for order in every)
    assert proved(color(given, max_colors=4, costs=costs)) == least


@pytest.mark.parametrize("seed", range(3))
def test_the_fairest_rainbow_trees_are_the_best_of_all(seed):
    random, given = Random(seed), examples.rainbow_spanning_trees(3)
    weights = {e: random.randint(1, 100) for e in sorted(given[0].groundset())}
    totals = [[sum(map(weights.get, X)) for X in found] for found in sm.all_colorings(given)]
    assert proved(color(given, max_colors=3, weights=weights, balance="max_min")) == max(
        map(min, totals)
    )
    assert proved(pack(given, count=3, weights=weights, balance="min_max")) == min(map(max, totals))


def test_large_balance_meets_the_average():
    for given, k in (
        (examples.rainbow_spanning_trees(4), 4),
        ([sage.matroids.CompleteGraphic(20)], 10),
    ):
        random = Random(0)
        weights = {e: random.randint(1, 20) for e in sorted(given[0].groundset())}
        found = color(given, max_colors=k, weights=weights, balance="max_min")
        assert proved(found) == sum(weights.values()) // k


def test_a_time_limit_leaves_the_best_so_far_with_its_bound():
    given = examples.random_rota(12)
    found = color(
        given, max_colors=23, costs=lambda e, c: Random(f"{e} {c}").randint(1, 999), time_limit=0
    )
    assert found.objective_bound() < found.objective() and not found.is_optimal()
    assert (
        f"the optimum is at least {found.objective_bound()}" in repr(found)
        and found.certificate().verify()
    )


def test_numbers_are_read_exactly():
    numbers = [
        0.1,
        sage.Integer(1) / 5,
        Fraction(3, 10),
        Decimal("0.4"),
        np.float64(0.5),
        sage.RR("0.6"),
        np.int8(-2),
    ]
    assert pack(U(7, 7), count=1, costs=numbers.__getitem__).objective() == sage.Integer(1) / 10


def test_each_person_has_own_values_and_an_own_matroid():
    values = {"Ann": {0: 5, 1: 4, 2: 1, 3: 1}, "Bo": lambda e: [5, 1, 3, 3][e]}
    shares = color(by_color={"Ann": U(1, 4), "Bo": U(3, 4)}, weights=values, balance="max_min")
    assert proved(shares) == 5 and shares.colors() == ["Ann", "Bo"] and shares.totals() == [5, 7]
    assert color(U(4, 4), weights=values, balance="max_min").totals() == [9, 6]


def test_pictures_and_tables_show_the_totals():
    found = color(
        sage.matroids.CompleteGraphic(4), max_colors=2, weights=lambda e: 10 + e, balance="min_max"
    )
    texts = " ".join(getattr(part, "string", "") for part in found.plot())
    assert all(
        f"weight {total}" in texts and f"{total}" in sage.latex(found) for total in found.totals()
    )


def test_an_executor_gives_the_same():
    instances = [{"matroids": U(2, n), "count": 2} for n in range(4, 8)]
    with ProcessPoolExecutor(2) as executor:
        found = list(sm.sweep(instances, question=pack, costs=lambda e: -e, executor=executor))
    assert list(map(proved, found)) == [-6, -10, -14, -18]


@pytest.mark.parametrize(
    "ask, kind, words",
    [
        (lambda M: pack(M, count=1, costs={0: 1, 1: 1, 3: 1}), ValueError, "cost of 2 is missing"),
        (lambda M: pack(M, count=1, costs={0: 1}.get), TypeError, "cost of 1 must be .* not None"),
        (
            lambda M: pack(M, count=1, costs=lambda e: float("nan")),
            ValueError,
            "cost of 0 must be a finite",
        ),
        (
            lambda M: pack(M, count=1, costs=lambda e: float("inf")),
            ValueError,
            "cost of 0 must be a finite",
        ),
        (
            lambda M: pack(M, count=1, costs=lambda e: sage.Infinity),
            ValueError,
            "cost of 0 must be a finite",
        ),
        (
            lambda M: pack(M, count=1, costs=lambda e: "3"),
            TypeError,
            "cost of 0 must be an integer",
        ),
        (lambda M: pack(M, count=1, costs=lambda e: 1j), TypeError, "cost of 0 must be an integer"),
        (
            lambda M: pack(M, count=1, costs=lambda e: sage.GF(5)(e)),
            TypeError,
            "cost of 0 must be an integer",
        ),
        (
            lambda M: pack(M, count=1, costs=[1, 2, 3, 4]),
            TypeError,
            "a dict or a function of the element",
        ),
        (lambda M: pack(M, costs=abs), TypeError, "needs the number of sets: pass count"),
        (lambda M: color(M, costs=max), TypeError, "needs the number of classes: pass max_colors"),
        (
            lambda M: color(M, max_colors=2, costs=lambda e: e),
            TypeError,
            "the element and its color",
        ),
        (
            lambda M: color(M, max_colors=2, costs={(0, 1): 1}),
            ValueError,
            "cost of 0 in color 0 is missing",
        ),
        (lambda M: color(M, max_colors=2, costs=max, weights=abs), TypeError, "only one objective"),
        (
            lambda M: color(M, max_colors=2, costs=defaultdict(int, {0: 5})),
            ValueError,
            "key 0 of costs is no pair",
        ),
        (
            lambda M: color(M, max_colors=2, costs=defaultdict(int, {(1, 3): 5})),
            ValueError,
            r"key \(1, 3\) of costs",
        ),
        (lambda M: color(M, max_colors=2, weights=abs), TypeError, "weights needs balance"),
        (lambda M: color(M, max_colors=2, balance="max_min"), TypeError, "balance needs weights"),
        (
            lambda M: color(M, max_colors=2, weights=abs, balance="maxmin"),
            ValueError,
            "did you mean 'max_min'",
        ),
        (
            lambda M: color(M, max_colors=2, weights={0: abs}, balance="max_min"),
            ValueError,
            r"no values for the colors \{1\}",
        ),
        (lambda M: color(M, max_colors=10**9, costs=max), ValueError, "at most 5,000,000 pairs"),
        (
            lambda M: sm.arrange(M, cells="ab", lines=[], costs=lambda p, e: None),
            TypeError,
            "cost of 0 in the cell 'a'",
        ),
        (lambda M: color(M).objective(), TypeError, "has no objective"),
        (lambda M: pack(M, count=1, costs=abs).upper_bound(), TypeError, "use objective_bound"),
        (
            lambda M: sm.check_all_matroids(M, rank=2, max_colors=2, costs=max),
            TypeError,
            "has no objective",
        ),
    ],
)
def test_bad_input_is_named(ask, kind, words):
    with pytest.raises(kind, match=words):
        ask(U(2, 4))


def test_forged_bounds_fail():
    graph = sage.Matroid(sage.graphs.CompleteGraph(5))
    dual = pack(graph, count=1, costs=max).certificate()
    data = stored(dual)["proof"]
    tampered(dual, [], bound=data["bound"] + 1)
    tampered(
        dual,
        [],
        limits=[[i, X, rank - 1] for i, X, rank in data["limits"]],
        bound=data["bound"] + 1,
    )
    tampered(dual, [], tree=[0, *data["tree"]])
    tampered(dual, [], tree=[[(0, -1)]])
    tampered(dual, [], tree=[[(10**6, 1)]])
    tampered(dual, [], elements=data["elements"][1:])
    tampered(dual, [CapacitatedPartitionMatroid([graph.groundset()], 4)])
    coloring = color(U(2, 4), max_colors=2, costs=lambda e, c: e * c).certificate()
    as_packing = [*((1 + x, 1) for x in range(4)), (5, -1), (6, -1)]
    tampered(coloring, [], size=4, bound=2, tree=[as_packing])
    given = examples.rainbow_spanning_trees(3)
    fair = color(
        given, max_colors=3, weights=lambda e: e[0] ** 3 + 7 * e[1], balance="max_min"
    ).certificate()
    tampered(fair, [], bound=stored(fair)["proof"]["bound"] + 1)
    tampered(fair, given[:1])


def test_tables_and_pictures_show_totals_of_decimals_as_decimals():
    found = pack(U(2, 2), count=1, costs={0: 1.25, 1: 342.07})
    assert found.totals() == [sage.QQ(34332) / 100]
    for text in found._repr_html_(), found._latex_():
        assert "343.32" in text and "8583" not in text
    assert found._classes_to_draw()[0].name.endswith("(cost 343.32)")


def test_costs_that_cannot_be_read_in_time_are_named_as_the_cause(monkeypatch):
    monkeypatch.setattr("sage_matcolor.core.basics.monitor.GRACE", 0)
    with pytest.raises(sm.SearchLimitError, match="costs or the weights were read"):
        color(U(2, 4), max_colors=1000, costs=lambda e, c: e * c, time_limit=0)


@pytest.mark.parametrize("kind", [ZeroDivisionError, TypeError, TimeoutError, StopIteration])
def test_an_exception_in_a_cost_function_reaches_the_user(kind):
    error = kind("the user's")

    def cost(element, color):
        if color == 300:
            raise error
        return 1

    with pytest.raises(kind) as raised:
        color(U(2, 4), max_colors=1000, costs=cost, time_limit=60)
    assert raised.value is error
