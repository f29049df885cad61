"""An argument that has keys is read as the dict with those keys is, or it is refused."""

import pytest
from helpers.session import sage

from sage_matcolor import (
    AnyGraph,
    AnyLists,
    AnyMatroid,
    CapacitatedPartitionMatroid,
    all_counterexamples,
    arrange,
    check_all_matroids,
    check_rota,
    conjectures,
    pack,
)


@pytest.fixture(params=["Family", "Series"])
def keyed(request):
    """A function that makes a Sage Family or a pandas Series of a dict."""
    if request.param == "Family":
        return sage.Family
    return pytest.importorskip("pandas").Series


PAIRS = CapacitatedPartitionMatroid([[0, 1], [2, 3]])
FREE = CapacitatedPartitionMatroid([range(4)], 4)
#: In each of these the keys matter: read by its values alone, it would be another statement.
MAPPINGS = {
    "precoloring": ({3: 0, 2: 0}, {"max_colors": 2}),
    "lists": ({3: [0], 2: [0], 1: [0, 1], 0: [1]}, {"max_colors": 2}),
    "sizes": ({"b": 1, "a": 3}, {}),
    "by_color": ({"b": PAIRS, "a": FREE}, {}),
    "cells": ({"y": [0, 1], "x": [2, 3]}, {"question": arrange, "lines": [["x", "y"]]}),
}


@pytest.mark.parametrize("name", MAPPINGS)
def test_a_mapping_gives_the_verdict_of_its_dict(name, keyed):
    entries, others = MAPPINGS[name]
    M = AnyMatroid(4, 2, colorable=2)
    wanted = check_all_matroids(M, **{name: entries}, **others)
    verdict = check_all_matroids(M, **{name: keyed(entries)}, **others)
    assert verdict.holds() == wanted.holds()
    assert set(verdict.explain().replace(".", " ").replace(";", " ").split()) == set(
        wanted.explain().replace(".", " ").replace(";", " ").split()
    )


def test_a_family_of_sets_stands_for_its_sets(keyed):
    verdict = check_all_matroids(
        AnyMatroid(4, 2), max_colors=2, independent=keyed({"A": [0, 1], "B": [2, 3]})
    )
    assert verdict.matroids() == [AnyMatroid(4, 2, independent=[[0, 1], [2, 3]])]


def test_what_does_not_go_together_is_refused_by_name(keyed):
    M, lists = AnyMatroid(4, 2), AnyLists(2, 3)
    with pytest.raises(TypeError, match="a precoloring does not go with AnyLists"):
        check_all_matroids(M, lists=lists, precoloring=keyed({0: 0, 1: 0}))
    with pytest.raises(TypeError, match="do not go with AnyLists"):
        check_all_matroids(M, lists=lists, sizes=keyed({0: 2, 1: 2}))
    with pytest.raises(TypeError, match="independent is a hypothesis"):
        check_all_matroids(
            conflicts=AnyGraph(4, 1), max_colors=2, independent=keyed({0: [0], 1: [1]})
        )


def test_the_sizes_of_a_conjecture_have_no_keys_but_positions(keyed):
    assert conjectures.wide_partition(keyed({0: 2, 1: 1})) == conjectures.wide_partition([2, 1])
    for sizes in keyed({2: 1, 1: 2}), {2: 1, 1: 2}:
        with pytest.raises(TypeError, match="shape must be a list"):
            conjectures.wide_partition(sizes)
        with pytest.raises(TypeError, match="sizes must be a list"):
            conjectures.paper_bound(sizes, 2)


def test_a_number_or_a_flag_with_keys_is_refused(keyed):
    value, M = keyed({0: 1, 1: 2}), AnyMatroid(4, 2)
    for call in [
        lambda: check_all_matroids(M, max_colors=value),
        lambda: check_all_matroids(M, max_colors=2, binary=value),
        lambda: check_all_matroids(M, max_colors=2, girth=value),
        lambda: check_all_matroids(PAIRS, max_colors=2, rank=value),
        lambda: all_counterexamples(M, max_colors=2, freest=value),
        lambda: check_rota(value),
        lambda: check_rota(2, value),
        lambda: check_rota(2, binary=value),
        lambda: check_rota(2, colorable=value),
        lambda: check_rota(2, question=pack, count=value),
        lambda: conjectures.gabow(value),
        lambda: conjectures.aharoni_berger(4, 2, 2, value),
        lambda: conjectures.white(2, 1, value),
    ]:
        with pytest.raises((TypeError, ValueError)):
            call()


def test_a_flag_with_keys_is_refused_by_name(keyed):
    value, M = keyed({0: True, 1: False}), AnyMatroid(4, 2)
    with pytest.raises(TypeError, match="binary must be True or False"):
        check_all_matroids(M, max_colors=2, binary=value)
    with pytest.raises(TypeError, match="binary must be True or False"):
        check_rota(2, binary=value)
    with pytest.raises(TypeError, match="freest must be True or False"):
        all_counterexamples(M, max_colors=2, freest=value)


def test_the_matroids_may_be_one_family_but_no_nested_one():
    M = AnyMatroid(4, 2)
    verdict = check_all_matroids(sage.Family({0: M, 1: PAIRS}), max_colors=2)
    assert verdict.matroids() == [M, PAIRS]
    with pytest.raises(ValueError, match="one flat collection"):
        check_all_matroids(sage.Family({0: [PAIRS, FREE]}), rank=2, max_colors=2)
