"""Equal and given sizes that are impossible because some elements lie only in small classes."""

from itertools import combinations, product
from random import Random

import networkx
import pytest
from helpers.brute_force import all_partitions, assert_valid, is_feasible
from helpers.session import sage

import sage_matcolor as sm
from sage_matcolor.core.basics.monitor import Monitor
from sage_matcolor.core.basics.options import Options
from sage_matcolor.core.bounds.companions import Companions
from sage_matcolor.core.engine.state import SearchState
from sage_matcolor.core.model import proofs
from sage_matcolor.problem.constraints import read_problem
from sage_matcolor.results.certificates import certificate

graphs = sage.graphs


def shuffled(G):
    names = Random(len(G)).sample(range(len(G)), len(G))
    return G.relabel(dict(zip(G, names, strict=True)), inplace=False)


def broom(leaves, handle):
    G = graphs.StarGraph(leaves)
    G.add_path([0, *range(leaves + 1, leaves + 1 + handle)])
    return G


def multipartite_allows(parts, q):
    """Each class lies in one part, so each part has to be a sum of the sizes of the classes."""
    size = sum(parts) // q
    counts = [[k for k in range(1, p + 1) if k * size <= p <= k * (size + 1)] for p in parts]
    return any(sum(choice) == q for choice in product(*counts))


def assert_proved(coloring, colors):
    assert len(coloring) == colors and coloring.is_optimal()
    proof = sage.loads(sage.dumps(coloring.certificate()))
    assert proof == coloring.certificate() and proof.lower_bound() == colors
    assert proof.verify() and proof.explain()


def test_a_star_with_40_leaves_needs_21_equal_classes():
    assert sm.chromatic_number(conflicts=graphs.StarGraph(40), sizes="equal") == 21


@pytest.mark.parametrize("parts", [(1, 200), (3, 20), (5, 41), (1, 1, 1, 40), (4, 4, 4, 9, 25)])
def test_complete_multipartite_graphs(parts):
    G = shuffled(graphs.CompleteMultipartiteGraph(list(parts)))
    coloring = sm.color(conflicts=G, sizes="equal", algorithm="exact")
    assert_valid(coloring, [], G)
    assert_proved(coloring, next(q for q in range(1, len(G)) if multipartite_allows(parts, q)))


@pytest.mark.parametrize(
    "G",
    [
        graphs.WheelGraph(41),
        broom(40, 9),
        graphs.StarGraph(50) + 2 * graphs.CycleGraph(5),
        graphs.StarGraph(60) + graphs.PetersenGraph(),
    ],
)
def test_the_largest_class_of_a_hub_decides(G):
    """If that class has at most k vertices, no class has more than k + 1."""
    G = shuffled(G)
    hub = max(G, key=G.degree)
    compatible = G.subgraph(set(G) - set(G[hub])).complement().networkx_graph()
    _, largest = networkx.max_weight_clique(compatible, weight=None)
    coloring = sm.color(conflicts=G, sizes="equal", algorithm="exact")
    assert_proved(coloring, len(G) // (largest + 1) + 1)


def test_an_element_that_is_parallel_to_each_other_one_in_some_matroid():
    matroids = [
        sm.CapacitatedPartitionMatroid([[0, e], *([f] for f in range(1, 31) if f != e)])
        for e in range(1, 31)
    ]
    assert_proved(sm.color(*matroids, sizes="equal", algorithm="exact"), 16)


@pytest.mark.parametrize(
    ("parts", "options"),
    [
        ((1, 40), {"max_colors": 20}),
        ((1, 40), {"max_colors": 20, "precoloring": {1: 0, 2: 1, 3: 1}}),
        ((1, 40), {"lists": lambda v: [c for c in range(15) if c != v % 15]}),
        ((1, 40), {"max_colors": 15, "costs": lambda v, c: v * c % 7}),
        ((1, 40), {"max_colors": 15, "weights": lambda v: v, "balance": "max_min"}),
        ((1, 40), {"sizes": [9, 8, 7, 6, 5, 4, 2]}),
        ((1, 40), {"sizes": [4] * 9 + [5]}),
        ((7, 7), {"max_colors": 7, "costs": lambda v, c: c}),
        ((21, 21), {"sizes": [2] * 21}),
        ((5,) * 5, {"sizes": [2] * 8 + [3] * 3}),
    ],
)
def test_a_given_number_of_classes_is_refuted(parts, options):
    G = shuffled(graphs.CompleteMultipartiteGraph(list(parts)))
    with pytest.raises(sm.NotColorableError) as error:
        sm.color(conflicts=G, algorithm="exact", **{"sizes": "equal", **options})
    assert sage.loads(sage.dumps(error.value.certificate)).verify()


def test_the_stage_refutes_no_sizes_that_brute_force_finds():
    refuted = 0
    for seed in range(60):
        random = Random(seed)
        n = random.randint(4, 8)
        part = [random.choice([0, 0, 0, 1, 1, 2, 3]) for _ in range(n)]
        pairs = combinations(range(n), 2)
        edges = [(u, v) for u, v in pairs if (part[u] != part[v]) != (random.random() < 0.1)]
        G = sage.Graph([range(n), edges], format="vertices_and_edges")
        matroids = [sm.CapacitatedPartitionMatroid([range(3), range(3, n)], [1 + seed % 3, n])]
        possible = {
            tuple(sorted(map(len, classes)))
            for classes in all_partitions(range(n), lambda X: is_feasible(X, matroids, G), n)  # noqa: B023
        }
        for q in range(2, n):
            cuts = [0, *sorted(random.sample(range(1, n), q - 1)), n]
            equal = [(n + k) // q for k in range(q)]
            for sizes in equal, [cuts[k + 1] - cuts[k] for k in range(q)]:
                problem = read_problem(matroids, G, sizes=sizes)
                state = SearchState(problem.instance(), Options(None, "auto", None, 0), Monitor())
                Companions(state).run(10_000)
                if state.proof.bound > q:
                    refuted += 1
                    assert tuple(sorted(sizes)) not in possible
                    assert certificate(problem, state.proof).verify()
    assert refuted > 100


def companions(elements, size=None):
    return proofs.Weighted(elements, size or len(elements), [], [], 1)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"bound": 22}, "its count allows 21 colors"),
        ({"bound": 43}, "its count allows 21 colors"),
        ({"constraints": []}, "does not follow by unit propagation"),
        (
            {"constraints": [proofs.RankConstraint.clique(range(41))]},
            "does not have rank 1",
        ),
        ({"groups": [[0], [0]], "reasons": [companions([0])] * 2}, "does not follow from"),
        (
            {"groups": [[1], [2]], "reasons": [companions(range(41))] * 2},
            "its count allows 2 colors",
        ),
        ({"reasons": [companions([1])]}, "the certificate fails"),
        ({"reasons": [companions(range(41), 1)]}, "end in no contradiction"),
        ({"reasons": [proofs.SmallClass(range(41), 1, [])]}, "the certificate fails"),
        ({"reasons": []}, "its data are damaged"),
        ({"proof": proofs.Clique([1, 2])}, "does not have rank 1"),
    ],
)
def test_a_forged_proof_fails(change, fault):
    proof = sm.color(conflicts=graphs.StarGraph(40), sizes="equal").certificate()
    with pytest.raises(ValueError, match=fault):
        certificate(proof._problem, proof._proof._replace(**change)).verify()


def test_the_proof_says_nothing_of_classes_of_any_size():
    proof = sm.color(conflicts=graphs.StarGraph(40), sizes="equal").certificate()
    with pytest.raises(ValueError, match="the certificate fails"):
        certificate(proof._problem._replace(equal=None), proof._proof).verify()
