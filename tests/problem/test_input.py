"""Input as users type it gives the clean result, or an error that names the cause."""

from collections import defaultdict

import networkx
import numpy
import pytest
from helpers.brute_force import assert_valid
from helpers.random_matroids import PartitionMatroid
from helpers.session import sage

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    LaminarMatroid,
    basis_partitions,
    chromatic_number,
    color,
    coloring_steps,
    edmonds_digraph,
    examples,
    rainbow_partition,
    rota_grid,
    sweep,
)

Parts, U = CapacitatedPartitionMatroid, sage.matroids.Uniform
K4, MATCHINGS = examples.k4_obstruction()


@pytest.mark.parametrize("number", [sage.Integer, sage.RealNumber, sage.QQ, float, numpy.int64])
def test_every_numeric_argument_takes_any_whole_number(number):
    def results(n):
        return [
            color(K4, MATCHINGS, max_colors=n(3), seed=n(5), time_limit=n(60)),
            chromatic_number(K4, time_limit=n(60)),
            Parts([[0, 1, 2], [3]], n(2)),
            Parts([[0, 1, 2], [3]], [n(2), n(1)]),
            LaminarMatroid(range(3), [([0, 1], n(1))]),
            [s.after() for s in coloring_steps(U(1, 2), start={0: n(1)}, num_colors=n(2))],
            edmonds_digraph(U(1, 2), {0: n(1)}, n(2)),
            list(sweep([K4], batch_size=n(2), seed=n(1))),
            color(*examples.random_rota(n(3), bases=n(4), nonzeros=n(2), seed=n(7))),
            rota_grid([[0, 1], [0, 2]], matroid=U(2, 3), seed=n(1), time_limit=n(60)),
        ]

    assert results(number) == results(int)


@pytest.mark.parametrize("collection", [tuple, set, frozenset, sage.Set, iter, dict.fromkeys])
def test_every_collection_takes_any_form(collection):
    def results(c):
        return [
            Parts(iter([c([0, 1]), c([2, 3])])),
            LaminarMatroid(c([0, 1, 2]), iter([(c([0, 1]), 1)])),
            color(U(2, 4), lists={e: c([1, 2]) for e in range(4)}),
            color(U(2, 4), conflicts=iter([c([0, 2])])),
            rainbow_partition(U(2, 4), iter([c([0, 2]), c([1, 3])])),
            rota_grid(iter([c([0, 1]), c([0, 2])]), matroid=U(2, 3)),
        ]

    assert results(collection) == results(list)


def test_ranges_set_partitions_and_lists_of_matroids():
    from sage.combinat.set_partition import SetPartition

    P = Parts([range(2), range(2, 4)])
    assert (
        Parts(SetPartition([[0, 1], [2, 3]]))
        == P
        == Parts(sage.Set([sage.Set([0, 1]), sage.Set([2, 3])]))
    )
    expected = color(U(2, 4), P)
    assert color([U(2, 4), P]) == color(M for M in (U(2, 4), P)) == expected
    assert rainbow_partition(U(2, 4), SetPartition([[0, 1], [2, 3]])) == expected
    assert expected.set_partition() == SetPartition(map(list, expected))


def test_labels_of_mixed_types():
    labels = [1, "1", (1, "a"), ("a", 1), frozenset([2, "b"]), None, 2.5, sage.QQ(1) / 3, object()]
    M = LaminarMatroid(labels, [(labels[:5], 2), (labels, 3)])
    P = Parts([labels[i::3] for i in range(3)])
    lists = {e: ["red", 7, None, (1, 2)] for e in labels}
    for algorithm in ("auto", "exact", "augmenting", "greedy"):
        assert_valid(color(M, P, algorithm=algorithm), [M, P])
    assert_valid(color(M, P, lists=lists), [M, P], lists=lists)
    coloring = color(M, P, conflicts=[(1, "1"), (None, 2.5)])
    assert len(coloring) == 3 and coloring.color_of(None) != coloring.color_of(2.5)
    assert len(next(basis_partitions(M))) == 3 and len(list(coloring_steps(M, P))) == 9


def test_multigraphs_and_disconnected_graphs():
    G = sage.Graph([(0, 1)] * 3 + [(1, 2), ("a", "b"), ("a", "b")], multiedges=True)
    assert chromatic_number(sage.Matroid(G.relabel(str, inplace=False))) == 3
    two = sage.graphs.CompleteGraph(5).disjoint_union(sage.graphs.CycleGraph(3))
    assert chromatic_number(sage.Matroid(two)) == 3
    assert chromatic_number(conflicts=sage.Graph([(0, 1), (1, 0), (2, 3)], multiedges=True)) == 2


@pytest.mark.parametrize(
    "spell", [lambda u, v: (v, u), lambda u, v: (u, v, None), lambda u, v: (v, u, None)]
)
def test_edges_in_other_spellings(spell):
    parts = [[spell(*edge) for edge in part] for part in MATCHINGS.parts()]
    expected = color(K4, MATCHINGS)
    assert color(K4, Parts(parts)) == rainbow_partition(K4, parts) == expected
    assert set().union(*color(Parts(parts), K4)) == K4.groundset()
    assert expected.color_of(spell(0, 1)) == expected.color_of((0, 1))
    lists = {spell(*edge): range(2) for edge in K4.groundset()}
    coloring = color(K4, lists=lists, conflicts=[(spell(0, 1), spell(0, 2))])
    assert coloring.color_of((0, 1)) != coloring.color_of((0, 2))


def test_ordered_pairs_are_not_taken_for_edges():
    P = Parts([[(0, 1), (1, 0), (0, 2)]])
    with pytest.raises(ValueError, match=r"\(2, 0\) in color_of is not in the ground set"):
        color(P).color_of((2, 0))


def test_networkx_graphs_as_conflicts():
    expected = color(U(4, 5), conflicts=sage.graphs.CycleGraph(5))
    for kind in (networkx.Graph, networkx.MultiGraph, networkx.DiGraph):
        assert color(U(4, 5), conflicts=networkx.cycle_graph(5, kind)) == expected


def test_the_users_objects_are_not_changed():
    lists, G = defaultdict(lambda: [1, 2, 3], {0: [1]}), sage.graphs.PathGraph(3)
    M = sage.Matroid(sage.matrix(sage.QQ, [[1, 0, 1, 2], [0, 1, 1, 3]]))
    before = M.representation()
    color(M, lists=lists, conflicts=G).certificate().verify()
    assert lists == {0: [1]} and sage.graphs.PathGraph(3) == G and M.representation() == before


LOOPED = sage.Matroid(groundset="abc", matrix=sage.matrix(sage.GF(3), [[1, 0, 1]]))
BAD = {
    "'b' is a loop of matroid 2": lambda: color(Parts(["abc"]), LOOPED),
    "2 is a loop of matroid 1": lambda: color(Parts([[1], [2]], [1, 0])),
    r"'g' is in matroid 1 but not in matroid 2 \(2 such": lambda: color(
        Parts(["agh"]), Parts(["a"])
    ),
    "'g' is in matroid 2 but not in matroid 1": lambda: color(Parts(["a"]), Parts(["a", "g"])),
    "built from an iterator": lambda: color(U(1, 2), PartitionMatroid(iter([[0, 1]]))),
    r"got a Graph; pass Matroid\(G\)": lambda: color(sage.graphs.PetersenGraph()),
    r"got a matrix; pass Matroid\(A\)": lambda: color(sage.identity_matrix(2)),
    "is a call .* missing": lambda: color(examples.k4_obstruction),
    "nothing to color": lambda: color(),
    r"the parts overlap: 2 is in parts\[0\] and in parts\[1\]": lambda: Parts([[1, 2], [2]]),
    "got 1 capacities for 2 parts": lambda: Parts([[1], [2]], [1]),
    "capacity must be at least 0": lambda: Parts([[1]], -1),
    r"parts\[0\] must be a collection": lambda: Parts([1, 2]),
    "give both in order": lambda: Parts({(1, 2), (3,)}, [1, 2]),
    "not laminar: .* share 'b'": lambda: LaminarMatroid("abc", [("ab", 1), ("bc", 1)]),
    "'z' in a constraint is not in": lambda: LaminarMatroid("abc", [("az", 1)]),
    r"no list of colors for \{1\}": lambda: color(U(1, 2), lists={0: [1]}),
    "the list of 1 is empty": lambda: color(U(1, 2), lists={0: [1], 1: []}),
    "the list of 0 must be a collection": lambda: color(U(1, 1), lists={0: "red"}),
    "has more than 1,000,000 colors": lambda: color(U(1, 1), lists=lambda e: sage.ZZ),
    "5 in lists is not in the ground set": lambda: color(U(1, 1), lists={0: [1], 5: [1]}),
    "2 in conflicts is not in": lambda: color(U(1, 2), conflicts=sage.graphs.PathGraph(3)),
    "0 conflicts with itself": lambda: color(U(1, 2), conflicts=[(0, 0)]),
    "did you mean 'augmenting'": lambda: color(U(1, 2), algorithm="augmeting"),
    "max_colors must be a whole number": lambda: color(U(1, 2), max_colors=sage.RealNumber(2.5)),
    "max_colors must be an integer": lambda: color(U(1, 2), max_colors="2"),
    "time_limit must be at least 0": lambda: color(U(1, 2), time_limit=float("nan")),
    "progress must be None, True or False": lambda: color(U(1, 2), progress="yes"),
    r"these have none: \{1\}": lambda: rainbow_partition(U(1, 2), [[0]]),
    "is dependent in matroid 1": lambda: coloring_steps(U(1, 2), start={0: 0, 1: 0}),
    "with 2 colors the last is 1": lambda: edmonds_digraph(U(1, 2), {0: 2}, 2),
    "unexpected keyword argument 'sead'": lambda: sweep([], sead=1),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_names_its_cause(message):
    with pytest.raises((TypeError, ValueError), match=message) as caught:
        BAD[message]()
    assert type(caught.value) in (TypeError, ValueError)
