"""The fractional chromatic number. Brute force meets it in test_together.py."""

import sys
from itertools import combinations, count
from random import Random
from subprocess import run

import pytest
from helpers.forged_certificates import stored, tampered
from helpers.random_matroids import KINDS, kinds
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, examples
from sage_matcolor.core.basics.monitor import Monitor, OutOfTime
from sage_matcolor.core.optimization import pricing

U = sage.matroids.Uniform


def without(monkeypatch, *methods):
    """Let these ways of finding heavy classes give up at once."""
    search = pricing.ClassPool
    branch_and_bound = search._by_branching

    def only_as_the_last_resort(self, duals, unit, steps):
        return branch_and_bound(self, duals, unit, steps) if steps == float("inf") else None

    giving_up = {
        "walks": (search, "_by_walks", lambda *_: []),
        "listing": (pricing, "_MOST_LISTED", -1),
        "branch and bound": (search, "_by_branching", only_as_the_last_resort),
        "dynamic programming": (search, "_by_dynamic_programming", lambda *_: None),
        "branch and cut": (search, "_branch_and_cut", lambda *_: None),
    }
    for method in methods:
        monkeypatch.setattr(*giving_up[method])


def mycielskian(graph):
    n, edges = graph.order(), list(graph.edges(labels=False))
    shadows = [pair for u, v in edges for pair in ((u + n, v), (u, v + n))]
    return sage.Graph([*edges, *shadows, *((v + n, 2 * n) for v in range(n))])


def tower(cycle, height):
    """Return an iterated Mycielskian of an odd cycle, and its number by Larsen, Propp and Ullman."""
    graph, value = sage.graphs.CycleGraph(cycle), sage.Integer(2 * cycle) / (cycle - 1)
    for _ in range(height):
        graph, value = mycielskian(graph), value + 1 / value
    return graph, value


def test_fractional_numbers_that_are_known():
    fractional, graphs = sm.fractional_chromatic_number, sage.graphs
    assert fractional(conflicts=graphs.GrotzschGraph()) == sage.Integer(29) / 10
    assert fractional(conflicts=graphs.KneserGraph(7, 3)) == sage.Integer(7) / 3
    assert fractional(examples.cyclic_latin_square(6)) == sage.Integer(36) / 5
    assert fractional(sage.Matroid(graphs.LollipopGraph(7, 5))) == sage.Integer(7) / 2
    assert (
        fractional(sage.matroids.CompleteGraphic(7), U(5, 21), certificate=True)[0]
        == sage.Integer(21) / 5
    )
    with pytest.raises(sm.SearchLimitError, match="time limit"):
        fractional(conflicts=graphs.MycielskiGraph(6), time_limit=0)


def test_a_fractional_number_by_branch_and_cut(monkeypatch):
    """A limit of rank 2 rules out dynamic programming. This one allows every stable set."""
    without(monkeypatch, "branch and bound")
    graph = sage.graphs.GrotzschGraph()
    loose = CapacitatedPartitionMatroid([[0, 1, 2], range(3, 11)], [2, 8])
    value, proof = sm.fractional_chromatic_number(loose, conflicts=graph, certificate=True)
    assert graph.has_edge(0, 1) and value == sage.Integer(29) / 10 and proof.verify()
    reason = stored(proof)["proof"]["proof"]
    assert reason["kind"] == "duals"
    tampered(proof, [], proof=reason | {"tree": [[(0, 1)]]})


def test_forged_fractional_colorings_fail():
    proof = sm.fractional_chromatic_number(conflicts=sage.graphs.GrotzschGraph(), certificate=True)[
        1
    ]
    data = stored(proof)["proof"]
    tampered(proof, [], unit=data["unit"] + 1)
    tampered(proof, [], sets=[range(11), *data["sets"][1:]])
    tampered(proof, [], sets=[[], *data["sets"][1:]])
    tampered(proof, [], element_weights=[sum(data["element_weights"])] + [0] * 10)


def test_the_third_mycielskian_of_the_nine_cycle():
    graph, expected = tower(9, 3)
    value, proof = sm.fractional_chromatic_number(conflicts=graph, certificate=True)
    assert value == expected and proof.verify()


EXACT_METHODS = ["listing", "branch and bound", "dynamic programming", "branch and cut"]


@pytest.mark.parametrize("method", [*EXACT_METHODS, "the last resort"])
def test_each_exact_method_decides_alone(monkeypatch, method):
    without(monkeypatch, "walks", *(other for other in EXACT_METHODS if other != method))
    graph, expected = tower(7, 1)
    value, proof = sm.fractional_chromatic_number(conflicts=graph, certificate=True)
    assert value == expected and proof.verify()


def test_weights_under_which_a_class_is_too_heavy_fail():
    _, proof = sm.fractional_chromatic_number(conflicts=tower(5, 1)[0], certificate=True)
    weights = list(stored(proof)["proof"]["element_weights"])
    weights[0] += 1
    weights[1] -= 1
    tampered(proof, [], element_weights=weights)


@pytest.mark.parametrize("ticks", [0, 30, 300, 1000])
def test_the_error_has_both_bounds(monkeypatch, ticks):
    clock = count()

    def tick(self):
        if self.has_deadline and next(clock) >= ticks:
            raise OutOfTime

    monkeypatch.setattr(Monitor, "tick", tick)
    graph, value = tower(9, 3)
    with pytest.raises(sm.SearchLimitError, match=r"at least .* and at most") as caught:
        sm.fractional_chromatic_number(conflicts=graph, time_limit=1000)
    error = sage.loads(sage.dumps(caught.value))
    assert 1 <= error.lower_bound <= value <= error.upper_bound <= 10


def test_the_error_has_both_bounds_for_one_matroid():
    M = sage.Matroid(sage.graphs.LollipopGraph(7, 5))
    for certificate in False, True:
        with pytest.raises(sm.SearchLimitError) as caught:
            sm.fractional_chromatic_number(M, certificate=certificate, time_limit=0)
        assert 3 < caught.value.lower_bound <= 3.5 <= caught.value.upper_bound < 26


@kinds()
def test_the_number_of_a_matroid_is_its_largest_density(kind):
    M = KINDS[kind](7, Random(0))
    subsets = (X for size in range(1, 8) for X in combinations(M.groundset(), size))
    expected = max(sage.Integer(len(X)) / M.rank(X) for X in subsets)
    assert sm.fractional_chromatic_number(M) == expected
    assert sm.fractional_chromatic_number(M, certificate=True)[0] == expected


def test_a_long_cycle_needs_no_weighted_sets():
    cycle = CycleMatroid([(v, (v + 1) % 5000) for v in range(5000)])
    assert sm.fractional_chromatic_number(cycle) == sage.Integer(5000) / 4999


def test_a_search_through_matroids_and_conflicts_is_exported(tmp_path):
    """The search meets circuits, and the exported checker computes their ranks by itself."""
    graph, _ = tower(5, 1)
    forest = CycleMatroid([(v % 5, (v + 1 + v // 5) % 5, v) for v in graph])
    value, proof = sm.fractional_chromatic_number(forest, conflicts=graph, certificate=True)
    assert stored(proof)["proof"]["proof"]["kind"] == "no heavier class" and proof.verify()
    proof.export(tmp_path / "proof")
    checked = run([sys.executable, tmp_path / "proof" / "check.py"], capture_output=True, text=True)
    assert checked.returncode == 0 and str(value) in checked.stdout
