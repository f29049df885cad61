"""The paper's algorithm: its examples and its bound."""

from itertools import combinations, pairwise, permutations
from random import Random

import pytest
from helpers.brute_force import assert_valid, density, is_feasible
from helpers.random_matroids import KINDS, REDUCIBLE, conflict_graph, kinds, partition
from helpers.session import sage
from hypothesis import given
from hypothesis import strategies as st

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    ColorVertex,
    NotColorableError,
    SearchLimitError,
    chromatic_number,
    color,
    coloring_steps,
    edmonds_digraph,
    examples,
    partition_reduction,
)


def classes_of(partial):
    return [sorted(e for e in partial if partial[e] == c) for c in sorted(set(partial.values()))]


def test_the_first_example():
    (M,) = examples.paper_example_1()
    start = {"x3": 0, "x5": 0, "x1": 1, "x2": 1, "x4": 1}
    D = edmonds_digraph(M, start, 2)
    assert D.has_edge(ColorVertex(0), "x1", 0) and D.has_edge("x4", "x3", 1)
    for path in ([ColorVertex(0), "x2", "x6"], [ColorVertex(0), "x2", "x5", "x6"]):
        assert all(D.has_edge(*arc) for arc in pairwise(path))
    (step,) = coloring_steps(M, start=start)
    # The paper's shortest path goes through x2, which is interchangeable with x1.
    assert step.path() == [ColorVertex(0), "x1", "x6"]
    assert classes_of(step.after()) == [["x1", "x3", "x5"], ["x2", "x4", "x6"]]


def test_the_second_example():
    start = {"x5": 0, "x3": 1, "x4": 1, "x1": 2, "x2": 2}
    (step,) = coloring_steps(*examples.paper_example_2(), start=start)
    D = step.digraph()
    assert D.has_edge(ColorVertex(0), "x1") and D.has_edge("x3", "x6")
    assert D.has_edge(ColorVertex(2), "x4") and D.has_edge(ColorVertex(2), "x6")
    assert step.layers()[1:] == [["x1", "x2", "x3", "x4"], ["x5", "x6"]]
    assert step.path() == [ColorVertex(0), "x3", "x6"]
    assert step.before() == start and step.after() == {**start, "x3": 0, "x6": 1}


@kinds()
@given(st.integers(0, 10**6), st.integers(1, 9), st.integers(1, 3))
def test_the_bound_with_and_without_lists(kind, seed, n, count):
    random = Random(seed)
    matroids = [KINDS[kind](n, random), *(partition(n, random) for _ in range(count))]
    needs = [
        max(-(-len(P) // d) for P, d in zip(N.parts(), N.capacities(), strict=True))
        for N in matroids[1:]
    ]
    bound = int(chromatic_number(matroids[0]) + sum(k - 1 for k in needs))
    random.shuffle(matroids)
    coloring = color(matroids, algorithm="augmenting")
    assert_valid(coloring, matroids)
    assert len(coloring) <= coloring.guarantee() <= bound
    lists = {e: random.sample(range(bound + 2), bound) for e in range(n)}
    assert_valid(color(matroids, lists=lists, algorithm="augmenting"), matroids, lists=lists)


@kinds()
@given(st.integers(0, 10**6), st.integers(2, 9))
def test_conflicts_take_at_most_the_degree_more(kind, seed, n):
    random = Random(seed)
    M, G = KINDS[kind](n, random), conflict_graph(n, random)
    coloring = color(M, conflicts=G, algorithm="augmenting")
    assert_valid(coloring, [M], G)
    assert len(coloring) <= coloring.guarantee() <= max(G.degree()) + chromatic_number(M)


@pytest.mark.parametrize("kind", REDUCIBLE)
@given(st.integers(0, 10**6))
def test_reductions_are_applied_whatever_the_order(kind, seed):
    random = Random(seed)
    matroids = [KINDS["binary"](8, random), REDUCIBLE[kind](8, random), KINDS["graphic"](8, random)]
    bound = density(matroids[0]) + sum(
        chromatic_number(partition_reduction(M)) - 1 for M in matroids[1:]
    )
    results = [color(order, algorithm="augmenting") for order in permutations(matroids)]
    assert len({c.guarantee() for c in results}) == 1
    assert all(len(c) <= c.guarantee() <= bound for c in results)


@kinds()
@given(st.integers(0, 10**6), st.integers(1, 9))
def test_the_guarantee_is_the_same_after_a_search(kind, seed, n):
    """The search's coloring can settle χ(M), where the paper's algorithm runs Edmonds'."""
    random = Random(seed)
    matroids = [KINDS[kind](n, random), partition(n, random), partition(n, random)]
    assert color(matroids).guarantee() == color(matroids, algorithm="augmenting").guarantee()


def test_the_main_matroid_is_the_one_that_gives_the_best_guarantee():
    dense = sage.Matroid(groundset=range(28), graph=sage.graphs.CompleteGraph(8))
    sparse = sage.Matroid(groundset=range(28), graph=sage.graphs.CycleGraph(28))
    for order, index in (([dense, sparse], 1), ([sparse, dense], 2)):
        coloring = color(order, algorithm="augmenting")
        assert coloring.guarantee() == 4 + (2 - 1)
        assert f"Matroid {index} (graphic) is the main matroid" in coloring.explain()


def paired_complete_graph(a, seed):
    edges = list(combinations(range(2 * a), 2))
    Random(seed).shuffle(edges)
    pairs = [edges[i : i + 2] for i in range(0, len(edges), 2)]
    return sage.Matroid(sage.graphs.CompleteGraph(2 * a)), CapacitatedPartitionMatroid(pairs)


def checked_paths(*matroids, **given):
    """The number of elements on each path, once it is checked against the paper's definitions."""
    lengths = []
    for step in coloring_steps(*matroids, **given):
        before, after, path = step.before(), step.after(), step.path()
        colors = [path[0].color(), *(before[e] for e in path[1:-1])]
        assert after == {**before, **dict(zip(path[1:], colors, strict=True))}
        assert all(is_feasible(members, matroids) for members in classes_of(after))
        if len(path) > 2:
            D = step.digraph()
            assert all(D.has_edge(*arc) for arc in pairwise(path))
            chords = [(j, k) for j, k in combinations(range(1, len(path)), 2) if j <= k - 2]
            assert not any(
                colors[j] == colors[k - 1] and D.has_edge(path[j], path[k]) for j, k in chords
            )
        lengths.append(len(path) - 1)
    assert set(after) == matroids[0].groundset()
    return lengths


@pytest.mark.parametrize("a", [6, 9])
def test_the_bound_holds_where_first_fit_exceeds_it(a):
    plain, listed = [], []
    for seed in range(4):
        M, P = paired_complete_graph(a, seed)
        assert len(color(M, P, algorithm="greedy")) > a + 1
        assert len(color(M, P, algorithm="augmenting")) <= a + 1
        random = Random(seed)
        lists = {e: random.sample(range(a + 2), a + 1) for e in sorted(M.groundset())}
        plain += checked_paths(M, P)
        listed += checked_paths(M, P, lists=lists)
    assert max(plain) > 1 and max(listed) > 1


def test_long_paths_with_a_blocked_color():
    """Each edge of two spanning trees is paired with a pendant edge that holds the spare color."""
    lengths = []
    for seed in range(10):
        edges = examples.planted_spanning_trees(25, 2, seed=seed)[0].graph().edges(sort=False)
        pendant = [(0, 100 + x, 100 + x) for x in range(48)]
        M = sage.Matroid(sage.Graph([*edges, *pendant], multiedges=True))
        P = CapacitatedPartitionMatroid([x, 100 + x] for x in range(48))
        lengths += checked_paths(M, P, start={100 + x: 2 for x in range(48)}, num_colors=3)
    assert max(lengths) >= 4


def short_lists(seed):
    """Four spanning paths as the start, short lists, and one edge in conflict with pendant ones."""
    random = Random(seed)
    edges, start = [], {}
    for c in range(4):
        path = list(pairwise(random.sample(range(7), 7)))
        start.update(dict.fromkeys(range(len(edges), len(edges) + 6), c))
        edges += path
    del start[0]
    lists = {x: {c, random.randrange(4)} for x, c in start.items()} | {0: {1, 2, 3}}
    blocked = random.sample([1, 2, 3], 2)
    for c in blocked:
        start[len(edges)], lists[len(edges)] = c, {c}
        edges.append((0, 10 + c))
    return edges, start, lists, [(0, 24), (0, 25)]


@pytest.mark.parametrize("seed", [15, 256, 299, 546, 966, 1453, 1758])
def test_arcs_come_from_the_earliest_admitted_element(seed):
    """An edge that needs three open colors is admitted late, so that its circuits offer a choice.

    For these seeds, a later element of a circuit has a path through an earlier one: a color-chord.
    """
    edges, start, lists, conflicts = short_lists(seed)
    M = sage.Matroid(sage.Graph([(*edge, x) for x, edge in enumerate(edges)], multiedges=True))
    (length,) = checked_paths(M, start=start, lists=lists, conflicts=conflicts)
    assert length >= 2


@kinds(["graphic", "binary", "laminar", "rank function"])
@given(st.integers(0, 10**6))
def test_the_digraph_follows_the_definition(kind, seed):
    random = Random(seed)
    M = KINDS[kind](8, random)
    coloring = color(M).to_dict()
    count = len(set(coloring.values())) + 1
    partial = {e: c for e, c in coloring.items() if random.random() < 0.8}
    expected = set()
    for c in range(count):
        S = {e for e in partial if partial[e] == c}
        for x in M.groundset() - S:
            tails = [y for y in S if M.rank(S - {y} | {x}) == len(S)]
            fits = M.rank(S | {x}) > len(S)
            expected |= {(tail, x, c) for tail in ([ColorVertex(c)] if fits else tails)}
    assert set(edmonds_digraph(M, partial, count).edge_iterator()) == expected


def test_the_layers_follow_the_definition():
    *_, step = coloring_steps(*paired_complete_graph(5, 0))
    D, (earlier, *layers) = step.digraph(), step.layers()
    assert len(earlier) == 6 and len(layers) > 1
    for layer in [*layers, []]:
        colors = {x: {c for y, _, c in D.incoming_edges(x) if y in earlier} for x in D}
        assert set(layer) == {x for x in D if x not in earlier and len(colors[x]) >= 2}
        earlier = earlier + layer
    assert step.element() in earlier


def test_color_vertices_do_not_collide_with_elements():
    M = CapacitatedPartitionMatroid([[0, "color 0", ("color", 0)]])
    assert edmonds_digraph(M, {0: 0}, 2).order() == 5


def test_steps_with_too_few_colors_tell_no_from_undecided():
    K4 = examples.k4_obstruction()
    with pytest.raises(NotColorableError):
        list(coloring_steps(*K4, num_colors=1))
    with pytest.raises(SearchLimitError):
        list(coloring_steps(*K4, num_colors=2))


def test_steps_are_those_of_the_product():
    M, P = paired_complete_graph(5, 1)
    *_, last = coloring_steps(M, P)
    expected = color(M, P, algorithm="augmenting")
    assert sorted(classes_of(last.after())) == sorted(map(sorted, expected))


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7])
def test_the_bound_is_tight_on_affine_planes(q):
    plane = examples.affine_plane(q)
    assert [chromatic_number(P) for P in plane] == [q] * (q + 1)
    for algorithm in ("augmenting", "auto"):
        coloring = color(*plane, algorithm=algorithm)
        assert len(coloring) == coloring.guarantee() == q * q and coloring.is_optimal()
        assert len(coloring.certificate().elements()) == q * q


def test_two_matroids_without_a_reduction_are_named():
    M = sage.Matroid(sage.matrix(sage.GF(2), [[1, 0, 1, 1], [0, 1, 1, 0]]))
    with pytest.raises(ValueError, match=r"matroids 1 \(binary\) and 3 \(binary\) have no known"):
        color(M, sage.matroids.Uniform(2, 4), M, algorithm="augmenting")
