"""The checker's ranks from exported definitions, against Sage's own rank functions."""

import json
import subprocess
import sys
from itertools import combinations
from random import Random

import pytest
from helpers.random_matroids import KINDS, UsersMatroid, graphic, kinds, multigraph, rational
from helpers.session import ROOT, needs, sage

from sage_matcolor import BicircularMatroid, CapacitatedPartitionMatroid, CycleMatroid
from sage_matcolor.adapters import adapt
from sage_matcolor.adapters.exported import MODULES, exported_definition, modules_needed
from sage_matcolor.checker.one_instance.definitions.reading import read_matroid
from sage_matcolor.matroids.internal import ChainSum, Columns, Padded, Pullback, StandIn
from sage_matcolor.support.labels import sorted_labels
from sage_matcolor.support.storage import VERSION

# isort: split
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.linear_matroid import RegularMatroid
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion


def all_subsets(n):
    return [list(X) for size in range(n + 1) for X in combinations(range(n), size)]


def assert_same_ranks(M, labels=None, samples=40):
    """Compare on all subsets of a few labels, and else on random ones. Return the definition."""
    labels = sorted_labels(M.groundset()) if labels is None else labels
    n, random = len(labels), Random(0)
    data = json.loads(json.dumps(exported_definition(adapt(M), labels)))
    matroid = read_matroid(data, n)
    most = min(n, M.full_rank() + 2)
    drawn = (random.sample(range(n), random.randint(0, most)) for _ in range(samples))
    for X in all_subsets(n) if n <= 7 else [*drawn, list(range(n))]:
        random.shuffle(X)
        assert matroid.rank(X) == M.rank([labels[x] for x in X]), (data, X)
    order = random.sample(range(n), max(0, n - 1))
    lengths = range(0, n, 1 + n // 10)
    assert matroid.prefix_ranks(order, lengths) == [matroid.rank(order[:k]) for k in lengths]
    lines = matroid.described([f"e{x}" for x in range(n)])
    assert lines and all(line.isprintable() for line in [matroid.summary(), *lines])
    return data


@kinds()
def test_every_kind_whole_and_restricted(kind):
    random = Random(kind)
    M = KINDS[kind](7, random)
    for size in 7, 4, 0:
        assert_same_ranks(M, random.sample(range(7), size))


@pytest.mark.parametrize("name", ["Fano", "NonFano", "Q6", "R10", "Vamos", "NonPappus", "D16"])
def test_the_catalog(name):
    catalog = getattr(sage.matroids, "catalog", None) or sage.matroids.named_matroids
    assert_same_ranks(getattr(catalog, name)())


def polynomial(*coefficients):
    return sage.QQ["x"](list(coefficients))


FIELDS = {
    "GF(8)": lambda: sage.GF(8, "a"),
    "GF(5^10)": lambda: sage.GF(5**10, "a"),
    "GF(2^20)": lambda: sage.GF(2**20, "a"),
    "cyclotomic": lambda: sage.CyclotomicField(8),  # whose modulus splits modulo every prime
    "not monic": lambda: sage.NumberField(polynomial(sage.QQ(1) / 3, 1, 0, 2), "a"),
    "relative": lambda: sage.NumberField([polynomial(-2, 0, 1), polynomial(1, 1, 1)], "a"),
}


def dependent_by_the_field(field, a):
    """Six columns of rank 3, whose three-point lines exist only by the arithmetic of ``a``."""
    u, v, w = (sage.vector(field, c) for c in [(1, a, a**2), (a / 7, 1, a + 1), (0, a**3, 1)])
    columns = [u, v, w, a * u + (a**2 + 1) * v, a**5 * u, v / a - w]
    return Columns(sage.matrix(field, columns).transpose(), range(6))


@pytest.mark.parametrize("name", FIELDS)
def test_finite_fields_and_number_fields(name):
    field = FIELDS[name]()
    assert assert_same_ranks(dependent_by_the_field(field, sum(field.gens())))["modulus"]


def test_real_algebraic_numbers():
    from sage.rings.qqbar import AA

    assert assert_same_ranks(dependent_by_the_field(AA, AA(2).sqrt()))["modulus"] == [-2, 0, 1]


def test_a_function_field_is_given_by_bases():
    field = sage.QQ["t"].fraction_field()
    assert assert_same_ranks(dependent_by_the_field(field, field.gen()))["kind"] == "bases"


def test_rational_columns_that_are_dependent_modulo_the_trial_prime():
    assert_same_ranks(sage.Matroid(sage.matrix(sage.QQ, [[1, 1, 0], [0, 2**31 - 1, 2**31 - 1]])))


def test_graphs_with_loops_parallel_edges_and_merged_vertices():
    random = Random(1)
    for _ in range(10):
        edges = [(random.randrange(5), random.randrange(5), x) for x in range(7)]
        assert assert_same_ranks(BicircularMatroid(edges))["kind"] == "bicircular"
        assert assert_same_ranks(CycleMatroid(edges))["kind"] == "graph"
    assert_same_ranks(sage.Matroid(sage.graphs.CompleteGraph(4)).contract([(0, 1)]))
    two_triangles = sage.Matroid(2 * sage.graphs.CycleGraph(3))
    assert len(assert_same_ranks(two_triangles)["vertices"]) == 6  # which Sage glues to 5


def test_a_regular_matroid_that_sage_has_pivoted_since_it_was_read():
    columns = [[1, -1, 0, 0], [0, 1, -1, 0], [0, 0, 1, -1], [1, 0, 0, -1]]
    M = RegularMatroid(
        reduced_matrix=sage.matrix(columns).transpose(), keep_initial_representation=False
    )
    adapter, labels = adapt(M), sorted_labels(M.groundset())
    for basis in M.bases():
        M.rank(basis)
        matroid = read_matroid(exported_definition(adapter, labels), len(labels))
        for X in combinations(range(len(labels)), 4):
            assert matroid.rank(X) == M.rank([labels[x] for x in X])


def test_vertices_that_print_alike():
    class Vertex:
        def __repr__(self):
            return "v"

    u, v, w = Vertex(), Vertex(), Vertex()
    assert_same_ranks(CycleMatroid([(u, v, 0), (v, w, 1), (u, w, 2)]))


@pytest.mark.parametrize("seed", range(6))
def test_unions_and_sums(seed):
    random = Random(seed)
    narrow = sage.Matroid(multigraph(7, random, vertices=3))
    on_some = Pullback(rational(5, random), {x + 2: x for x in range(5)})
    union = MatroidUnion([narrow, on_some, CapacitatedPartitionMatroid([[0, 1, 6]])])
    matroid = read_matroid(exported_definition(adapt(union), range(7)), 7)
    summands = [narrow, on_some, CapacitatedPartitionMatroid([[0, 1, 6]])]
    ranks = {
        frozenset(T): sum(M.rank(M.groundset() & set(T)) for M in summands) for T in all_subsets(7)
    }
    for X in ranks:  # by the formula of Nash-Williams
        least = min(len(X - T) + rank for T, rank in ranks.items() if T <= X)
        assert matroid.rank(random.sample(sorted(X), len(X))) == least
    assert_same_ranks(MatroidSum([graphic(4, random), DualMatroid(rational(3, random))]))


def test_long_chains_of_replacements_in_a_union():
    """The complete graph on 12 vertices splits into 6 spanning trees, and into no fewer forests."""
    K = CycleMatroid(sage.graphs.CompleteGraph(12))
    graph = exported_definition(adapt(K), sorted(K.groundset()))
    for k in 5, 6:
        union = {"kind": "union", "summands": [{"elements": list(range(66)), "of": graph}] * k}
        assert read_matroid(union, 66).rank(range(66)) == 11 * k


def test_gammoids_against_networkx():
    import networkx

    for seed in range(60):
        random = Random(seed)
        arcs = [[random.randrange(14), random.randrange(14)] for _ in range(random.randint(14, 30))]
        roots, starts = random.sample(range(14), 5), random.sample(range(14), 7)
        data = {"vertices": list(map(str, range(14))), "arcs": arcs, "roots": roots}
        matroid = read_matroid({"kind": "gammoid", **data, "starts": starts}, 7)
        ends = [*(("source", v) for v in starts), *((v, "sink") for v in roots)]
        digraph = networkx.DiGraph([*((u, v) for u, v in arcs if u != v), *ends])
        assert matroid.rank(range(7)) == networkx.node_connectivity(digraph, "source", "sink")


def test_the_matroids_inside_certificates():
    random = Random(2)
    M = graphic(7, random)
    stand_ins = [StandIn(0), StandIn(1)]
    inside = {
        "minor": Pullback(M, {"a": 0, "b": 0, "c": 3, "d": 4, "e": 6}),
        "union": ChainSum(adapt(M).rank, [[5, 1], [0], [2, 3, 4, 6]]),
        "truncation": Padded(adapt(M).rank, [*range(5), *stand_ins], 2, 3),
    }
    for kind, matroid in inside.items():
        assert assert_same_ranks(matroid, list(matroid.groundset()))["kind"] == kind
    free = Padded(len, [*range(500), *stand_ins], 2, 100)
    assert_same_ranks(free, list(free.groundset()), samples=5)


@needs("sage.matroids.flats_matroid")
def test_circuits_and_flats():
    from sage.matroids.circuits_matroid import CircuitsMatroid
    from sage.matroids.flats_matroid import FlatsMatroid

    M = graphic(7, Random(3))
    assert assert_same_ranks(CircuitsMatroid(M), [6, 0, 2, 3, 4])["kind"] == "circuits"
    assert_same_ranks(FlatsMatroid(M))
    assert assert_same_ranks(FlatsMatroid(sage.matroids.PG(2, 3)))["kind"] == "paving"
    two_cycles = CircuitsMatroid(groundset=range(50), circuits=[range(20), range(20, 45)])
    assert assert_same_ranks(two_cycles)["kind"] == "circuits"


def test_the_data_of_a_subclass_are_not_read():
    class Truncated(CycleMatroid):
        def _rank(self, X):
            return min(2, super()._rank(X))

    assert assert_same_ranks(Truncated(sage.graphs.CompleteGraph(4)))["kind"] == "bases"


def test_what_has_no_definition_is_refused_by_name():
    large = UsersMatroid(range(40), lambda X: min(20, len(X)))
    with pytest.raises(ValueError, match=r"DualMatroid.*UsersMatroid.*too large.*verify\(\) still"):
        exported_definition(adapt(DualMatroid(large)), range(40))
    no_matroid = UsersMatroid(range(4), lambda X: max(len(X & {0, 1}), len(X & {2, 3})))
    with pytest.raises(ValueError, match=r"UsersMatroid.*exchange axiom"):
        exported_definition(adapt(no_matroid), range(4))


def test_a_definition_that_differs_from_the_object_is_refused():
    contracts_a_circuit = MinorMatroid(sage.matroids.Uniform(2, 7), [0, 1, 2], [])
    with pytest.raises(ValueError):
        exported_definition(adapt(contracts_a_circuit), [3, 4, 5, 6])
    M = CycleMatroid(sage.graphs.CompleteGraph(4))
    M._rank = lambda X: min(2, len(X))
    with pytest.raises(ValueError, match="the rank 2, and its definition gives 3"):
        exported_definition(adapt(M), sorted(M.groundset()))


@pytest.mark.parametrize("version", range(3, VERSION + 1))  # earlier ones hold no matroids
def test_the_matroids_of_stored_results(version):
    sample = sage.load(str(ROOT / "tests" / "samples" / f"objects-{version}.sobj"))
    problems = [thing._problem for thing, _ in sample.values() if hasattr(thing, "_problem")]
    matroids = [adapter.matroid for problem in problems for adapter in problem.adapters]
    assert len(matroids) >= 10
    for M in matroids:
        assert_same_ranks(M, samples=4)


def test_the_printed_definition_is_the_matroid_meant():
    field = sage.GF(9, "a")
    M = Columns(sage.matrix(field, [[1, 0, field.gen() + 2], [0, 1, 2]]), "abc")
    data = exported_definition(adapt(MinorMatroid(DualMatroid(M), ["b"], [])), "ac")
    assert read_matroid(data, 2).described(["'a'", "'c'"]) == [
        "Take this matroid on {'a', 'c', 'b'}:",
        "  It is the dual of this matroid:",
        "    A set is independent if its vectors are linearly independent over GF(3^2), "
        "where z is a root of z^2 + 2*z + 2:",
        "      'a' is (1, 0)",
        "      'c' is (z + 2, 2)",
        "      'b' is (0, 1)",
        "Contract {'b'}.",
        "Keep only {'a', 'c'}.",
    ]


#: Loads modules as the launcher does, anew for each definition, and prints the rank of each.
LOAD_AND_READ = """
import json, runpy, sys
launcher, sources = sys.argv[1:]
for modules, data, n in json.load(sys.stdin):
    for name in [name for name in sys.modules if name.startswith("checker")]:
        del sys.modules[name]
    try:
        runpy.run_path(launcher)["check"]("", sources, modules, False)
    except AttributeError as error:  # the last of these modules has no function main
        assert "main" in str(error)
    print(sys.modules["checker." + modules[-1]].read_matroid(data, n).rank(range(n)))
"""


def test_each_definition_needs_only_its_modules():
    matroids = [make(5, Random(0)) for make in KINDS.values()]
    matroids.append(MatroidSum(matroids[:4]))
    jobs = []
    for M in matroids:
        data = exported_definition(adapt(M), sorted_labels(M.groundset()))
        jobs.append([["basics", "printing", "values", *modules_needed([data])], data, M.size()])
    assert list(modules_needed([jobs[0][1]]).values()) == [
        MODULES[f"one_instance.definitions.{name}"] for name in ("base", "capacities", "reading")
    ]
    package = ROOT / "sage_matcolor"
    paths = package / "support" / "launcher.py", package / "checker"
    command = [sys.executable, "-I", "-S", "-c", LOAD_AND_READ, *paths]
    done = subprocess.run(command, input=json.dumps(jobs), capture_output=True, text=True)
    assert done.stdout.split() == [str(M.rank()) for M in matroids], done.stderr
