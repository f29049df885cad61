"""Ordinary ways to write an input are read as they were meant, or refused."""

from itertools import count, repeat

import networkx as nx
import pytest
from helpers.brute_force import all_partitions
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor import AnyMatroid, CapacitatedPartitionMatroid, CycleMatroid, conjectures

U = sage.matroids.Uniform
ABC = sage.Matroid(groundset="abc", rank_function=lambda X: min(1, len(X)))


@pytest.mark.parametrize("make", [CycleMatroid, sm.BicircularMatroid])
def test_ends_come_back_as_written_under_the_released_labels(make):
    M = make([(2, 1), (1, 0)])
    assert {e: M.edge(e) for e in M.groundset()} == {(1, 2): (2, 1, None), (0, 1): (1, 0, None)}
    assert sage.loads(sage.dumps(M)).edge((1, 2))[:2] == (2, 1)
    both = make([(1, 0), (0, 1)])
    assert [both.edge(e)[:2] for e in range(2)] == [(1, 0), (0, 1)]
    assert make(nx.Graph([(2, 1), (1, 0)])).edge((1, 2))[:2] == (2, 1)


def test_the_recipe_for_arborescences_on_a_list_of_arcs():
    M = CycleMatroid([(2, 1), (1, 0)])
    heads = CapacitatedPartitionMatroid.from_function(
        M.groundset(), lambda e: M.edge(e)[1], lambda v: int(v != 2)
    )
    assert len(sm.pack(M, heads, count=1, size=2)) == 1


@pytest.mark.parametrize("endless", [sage.Infinity, float("inf")])
def test_no_limit_on_the_colors(endless):
    expected = len(list(all_partitions(list(range(4)), U(2, 4).is_independent, 4)))
    assert sm.number_of_colorings(U(2, 4), max_colors=endless) == expected == 10
    assert len(list(sm.all_colorings(U(2, 4), max_colors=endless))) == expected
    assert sm.number_of_colorings(U(1, 2), lists=lambda e: range(3), max_colors=endless) == 6
    assert sm.number_of_colorings(U(2, 2), lists=lambda e: range(3), max_colors=endless) == 9
    assert sm.check_all_matroids(AnyMatroid(3), max_colors=endless)
    assert not sm.check_all_matroids(AnyMatroid(3), lists=lambda e: [0, 1], max_colors=endless)


FAMILIES = {
    "lines": lambda sets: sm.arrange(U(1, 3), cells="abc", lines=sets),
    "parts": CapacitatedPartitionMatroid,
    "sets": sm.partition_matroids,
    "classes": lambda sets: sm.rainbow_partition(ABC, sets),
    "independent": lambda sets: AnyMatroid("abc", independent=sets),
    "dependent": lambda sets: sm.check_all_matroids(ABC, rank=1, max_colors=3, dependent=sets),
    "bases": lambda sets: sm.rota_grid(sets, ABC),
    "the square": sm.examples.latin_square,
}


@pytest.mark.parametrize("name", FAMILIES)
def test_keys_letters_and_vertices_are_no_sets(name):
    with pytest.raises(TypeError, match=f"{name} must be .* not a string"):
        FAMILIES[name]("abc")
    with pytest.raises(TypeError, match=f"{name} must be .* not a graph"):
        FAMILIES[name](nx.path_graph("abc"))
    if name != "classes":  # where a dict gives each element its class
        with pytest.raises(TypeError, match=f"{name} must be .* not a dict"):
            FAMILIES[name]({"a": ["a", "b"], "b": ["b"], "c": ["c"]})


@pytest.mark.parametrize(
    "call",
    [
        lambda: sm.as_coloring("abc", ABC),
        lambda: sm.color(ABC, conflicts="ab"),
        lambda: CycleMatroid([{"from": 0, "to": 1}]),
        lambda: sm.rota_grid([[{0: 1, 1: 0}, {1: 1, 0: 0}]]),
        lambda: sm.rota_grid([{(1, 0): "x", (0, 1): "y"}]),
        lambda: sm.examples.latin_square([{0: 1, 1: 0}, {1: 1, 0: 0}]),
        lambda: sm.check_rota(2, independent={((0, 0), (1, 0)): "column"}),
        lambda: conjectures.wide_partition({2: 1, 1: 2}),
    ],
)
def test_other_dicts_and_strings_are_refused(call):
    with pytest.raises(TypeError, match="must be a"):
        call()


def test_a_string_is_still_one_set_and_an_empty_dict_no_set():
    assert len(sm.arrange(U(2, 3), cells="abc", lines=["ab"]).lines()) == 1
    assert AnyMatroid(3, independent={}) == AnyMatroid(3)


def test_rota_by_packing_asks_for_bases():
    """Two rows give a rainbow set only two elements."""
    assert not sm.check_rota(3, bases=2, question=sm.pack, count=1)
    assert not sm.check_rota(3, bases=2, question=sm.pack, count=3)
    assert sm.check_rota(3, bases=2, question=sm.pack, count=3, size=2)


def test_a_verdict_says_when_entries_cannot_be_repeated():
    assert not conjectures.aharoni_kotlar_ziv(2, 2)
    for hypothesis in {"girth": 3}, {"excluded_minors": [U(1, 3)]}:
        verdict = conjectures.rota(2, **hypothesis)
        for text in repr(verdict), verdict.explain():
            assert "repeated entries" in " ".join(text.split())
    assert "repeated" in repr(conjectures.aharoni_kotlar_ziv(2, 2, girth=3))
    assert "repeated" not in repr(conjectures.rota(2, excluded_minors=[U(2, 4)], binary=True))


def test_further_hypotheses_hold_for_each_unknown():
    M = AnyMatroid(4, 2, independent=[[0, 1]])
    pairs = (iter(pair) for pair in [[2, 3]])
    verdict = sm.check_all_matroids(M, M, max_colors=2, independent=pairs)
    assert verdict and verdict.matroids() == [AnyMatroid(4, 2, independent=[[0, 1], [2, 3]])] * 2
    assert not sm.check_all_matroids(M, M, max_colors=2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: AnyMatroid(count()),
        lambda: AnyMatroid(sage.ZZ),
        lambda: AnyMatroid(3, independent=repeat([0])),
        lambda: AnyMatroid(3, dependent=[repeat(0)]),
        lambda: AnyMatroid(3, excluded_minors=repeat(U(1, 2))),
        lambda: conjectures.wide_partition(repeat(1)),
    ],
)
def test_an_endless_hypothesis_is_refused(call):
    with pytest.raises(ValueError, match="too large"):
        call()


def test_a_minor_of_too_high_a_rank_or_corank_is_left_out():
    assert AnyMatroid(14, 4, excluded_minors=[U(6, 12), U(1, 12)]) == AnyMatroid(14, 4)
    assert AnyMatroid(14, 4, excluded_minors=[U(1, 11)]) != AnyMatroid(14, 4)
