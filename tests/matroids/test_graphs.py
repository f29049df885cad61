"""``CycleMatroid`` and ``BicircularMatroid``."""

from itertools import combinations
from random import Random

import networkx as nx
import pytest
from helpers.brute_force import assert_valid, density, subsets
from helpers.session import sage

from sage_matcolor import BicircularMatroid, CycleMatroid, color, partition_reduction


def multigraph(seed, edges=7):
    random = Random(seed)
    triples = [(random.randrange(5), random.randrange(5), x) for x in range(edges)]
    return sage.Graph(triples, format="list_of_edges", loops=True, multiedges=True)


def bicircular_rank(G, X):
    H = nx.MultiGraph([(u, v) for u, v, x in G.edge_iterator() if x in X])
    return sum(min(len(part), H.subgraph(part).size()) for part in nx.connected_components(H))


@pytest.mark.parametrize("seed", range(25))
def test_ranks_minors_duals_and_pickles(seed):
    G = multigraph(seed)
    B = sage.Matroid(groundset=range(7), rank_function=lambda X: bicircular_rank(G, X))
    for ours, theirs in (CycleMatroid(G), sage.Matroid(G)), (BicircularMatroid(G), B):
        assert ours.is_valid() and sage.loads(sage.dumps(ours)) == ours
        for change in (
            lambda M: M,
            lambda M: M.contract([0, 1]).delete([2]),
            lambda M: M.delete([3]).dual().contract([4]),
            lambda M: sage.loads(sage.dumps(M.contract([5]))) if M is ours else M.contract([5]),  # noqa: B023
        ):
            A, C = change(ours), sage.Matroid(groundset=range(7), bases=list(theirs.bases()))
            C = change(C)
            assert all(A.rank(X) == C.rank(X) for X in subsets(C.groundset()))
            loopless = A.delete(A.loops())
            assert len(color(loopless)) == density(C.delete(C.loops()))


GRAPHS = [
    sage.graphs.PetersenGraph(),
    sage.graphs.Grid2dGraph(2, 3),
    sage.Graph([(0, 1)]),
    sage.Graph([("b", "a", "x"), ("b", "c", "y")]),
    sage.Graph([(0, 1, "x"), (1, 2, "x")]),
    sage.Graph([(0, 1), (0, 1), (1, 2)], multiedges=True),
    sage.Graph([(1, "a"), ("a", 1), ("a", 2)], multiedges=True),
    sage.Graph([(0, 1, 5), (1, 2, None)]),
    sage.Graph(3),
]


@pytest.mark.parametrize("G", GRAPHS)
def test_elements_are_named_as_sage_names_them(G):
    ours, theirs = CycleMatroid(G), sage.Matroid(G)
    assert ours.groundset() == theirs.groundset() == BicircularMatroid(G).groundset()
    assert all(ours.rank(X) == theirs.rank(X) for X in combinations(ours.groundset(), 2))
    assert set(ours.graph()) == set(G) and ours.graph().get_pos() == G.get_pos()


def test_networkx_graphs_and_lists_of_edges():
    expected = {(0, 1), (1, 2), (0, 2)}
    assert CycleMatroid(nx.cycle_graph(3)).groundset() == expected
    assert CycleMatroid(iter([[1, 0], (2, 1), {0, 2}])).groundset() == expected
    assert CycleMatroid(nx.DiGraph([(1, 0), (0, 1)])).groundset() == {(1, 0), (0, 1)}
    assert CycleMatroid(sage.DiGraph([(1, 0), (0, 1)])).groundset() == {(1, 0), (0, 1)}
    assert CycleMatroid([(0, 1), (1, 0)]).groundset() == {0, 1}
    for bad, fault in (
        (5, "must be a graph"),
        ([(1, 2, 3, 4)], "an edge is"),
        ([([], 1)], "hashable"),
    ):
        with pytest.raises((TypeError, ValueError), match=fault):
            CycleMatroid(bad)


def test_pseudoarboricity_by_flows():
    """The clique on 30 vertices has 435 edges and rank 30, and the grid has few."""
    G = nx.disjoint_union(nx.complete_graph(30), nx.grid_2d_graph(25, 25))
    B = BicircularMatroid(G)
    coloring = color(B)
    assert_valid(coloring, [B])
    assert len(coloring) == 15 and coloring.certificate().verify()
    assert all(
        nx.Graph(list(X)).subgraph(part).size() <= len(part)
        for X in coloring
        for part in nx.connected_components(nx.Graph(list(X)))
    )
    assert max(map(len, partition_reduction(B).parts())) == 15


@pytest.mark.parametrize("seed", range(40))
def test_peeling_a_graph_in_arrays_meets_edmonds_bound(seed, monkeypatch):
    """A valid coloring and a dense set with the same number are both optimal."""
    monkeypatch.setattr("sage_matcolor.core.polynomial.theory.FEWEST_FOR_ARRAYS", 1)
    monkeypatch.setattr(
        "sage_matcolor.core.polynomial.forests._EDGES_FOR_A_ROUND", 1 + seed % 3 * 20
    )
    random = Random(seed)
    sizes = [random.randint(2, 30) for _ in range(3)]
    edges = [
        (*((k, v) for v in random.sample(range(n), 2)),)
        for k, n in enumerate(sizes)
        for _ in range(random.randint(1, 80))
    ]
    G = sage.Graph([(u, v, x) for x, (u, v) in enumerate(edges)], multiedges=True)
    M = sage.Matroid(G)
    coloring = color(CycleMatroid(G))
    assert_valid(coloring, [M])
    X = list(coloring.certificate().elements())
    assert len(coloring) == -(-len(X) // M.rank(X))
