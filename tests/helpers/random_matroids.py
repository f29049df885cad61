"""Random loopless Sage matroids of every kind, on the elements 0..n-1."""

from itertools import combinations

import pytest

from helpers.session import installed, sage
from sage_matcolor import CapacitatedPartitionMatroid, LaminarMatroid

# isort: split
from sage.matroids.dual_matroid import DualMatroid
from sage.matroids.matroid import Matroid as AbstractMatroid
from sage.matroids.minor_matroid import MinorMatroid
from sage.matroids.union_matroid import PartitionMatroid


class UsersMatroid(AbstractMatroid):
    """A user's own subclass, which counts the calls of its rank function."""

    def __init__(self, elements, rank):
        self.elements, self.function, self.calls = frozenset(elements), rank, 0

    def groundset(self):
        return self.elements

    def _rank(self, X):
        self.calls += 1
        return self.function(X)


def blocks(n, random):
    count = random.randint(max(1, n // 4), n)
    parts = [[] for _ in range(count)]
    for x in range(n):
        random.choice(parts).append(x)
    return [part for part in parts if part]


def partition(n, random):
    parts = blocks(n, random)
    return CapacitatedPartitionMatroid(parts, [random.choice([1, 1, 2, 3]) for _ in parts])


def sage_partition(n, random):
    return PartitionMatroid(blocks(n, random))


def uniform(n, random):
    return sage.matroids.Uniform(random.randint(1, n), n)


def multigraph(n, random, vertices=None):
    vertices = vertices or random.randint(2, n // 2 + 3)
    edges = [(*random.sample(range(vertices), 2), x) for x in range(n)]
    return sage.Graph(edges, format="list_of_edges", multiedges=True)


def graphic(n, random):
    return sage.Matroid(multigraph(n, random))


def named_vertices(n, random):
    """Often disconnected, and so glued together by Sage."""
    G = multigraph(n, random, random.randint(2, n + 3))
    return sage.Matroid(G.relabel(lambda v: f"v{v}", inplace=False))


def regular(n, random):
    edges = sorted(multigraph(n, random).edge_iterator(), key=lambda edge: edge[2])
    rows = [[(w == u) - (w == v) for u, v, _ in edges] for w in range(n // 2 + 3)]
    return sage.Matroid(sage.matrix(sage.ZZ, rows), regular=True, check=False)


def laminar(n, random):
    constraints, pending = [], [random.sample(range(n), n)]
    for members in pending:
        if random.random() < 0.8:
            constraints.append((members, random.randint(1, max(1, 2 * len(members) // 3))))
        if len(members) > 1:
            cuts = sorted(random.sample(range(1, len(members)), min(len(members) - 1, 2)))
            pending += [members[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    return LaminarMatroid(range(n), constraints)


def transversal(n, random):
    from sage.matroids.transversal_matroid import TransversalMatroid

    sets = [[] for _ in range(random.randint(1, n // 2 + 1))]
    for x in range(n):
        for members in random.sample(sets, random.randint(1, min(2, len(sets)))):
            members.append(x)
    return TransversalMatroid([members for members in sets if members], groundset=range(n))


def gammoid(n, random):
    from sage.matroids.gammoid import Gammoid

    order = random.sample(range(n + n // 2 + 1), n + n // 2 + 1)
    roots = random.randint(1, n // 2 + 1)
    arcs = {(order[i], order[random.randrange(i)]) for i in range(roots, len(order))}
    arcs |= {tuple(random.sample(order, 2)) for _ in range(random.randint(0, n))}
    digraph = sage.DiGraph([order, sorted(arcs)], format="vertices_and_edges")
    return Gammoid(digraph, order[:roots], range(n))


def paving(n, random):
    if n < 5:
        return uniform(n, random)
    lines = []
    for _ in range(n):
        line = frozenset(random.sample(range(n), random.randint(3, max(3, n // 2))))
        if all(len(line & other) < 2 for other in lines):
            lines.append(line)
    return sage.Matroid(groundset=range(n), circuit_closures={2: lines, 3: [range(n)]})


def linear(field, entries=None):
    def make(n, random):
        F = field()
        values = [F(0), *(list(F) if entries is None else entries(F))]
        height, columns = random.randint(1, n // 2 + 1), []
        while len(columns) < n:
            column = [random.choice(values) * (random.random() < 0.7) for _ in range(height)]
            if any(column):
                columns.append(column)
        return sage.Matroid(sage.matrix(F, columns).transpose())

    return make


binary = linear(lambda: sage.GF(2))
rational = linear(lambda: sage.QQ, lambda F: [F(1), F(-1), F(2), F(1) / 2])


def by_bases(n, random):
    M = binary(n, random)
    return sage.Matroid(groundset=range(n), bases=list(M.bases())) if n < 13 else M


def rank_function(n, random):
    return sage.Matroid(groundset=range(n), rank_function=binary(n, random).rank)


def subclass(n, random):
    return UsersMatroid(range(n), graphic(n, random).rank)


def loopless(make):
    def retry(n, random):
        while True:
            M = make(n, random)
            # Unlike M.loops(), this stops at the first loop, and the ranks of a gammoid are slow.
            if all(M.rank([x]) == 1 for x in range(n)):
                return M

    return retry


def dual(make):
    """Three more elements, deleted again, keep coloops rare."""
    return loopless(
        lambda n, random: MinorMatroid(DualMatroid(make(n + 3, random)), [], range(n, n + 3))
    )


def minor(make):
    return loopless(lambda n, random: MinorMatroid(make(n + 2, random), [n], [n + 1]))


def restriction(make):
    return lambda n, random: MinorMatroid(make(n + 2, random), [], [n, n + 1])


def wide_graphic(n, random):
    return sage.Matroid(multigraph(n, random, n // 2 + 3))


# A new kind goes into REDUCIBLE if the package reduces it to a partition matroid, and into OTHERS
# if not. An entry added to KINDS would be left out of ALL_NAMES, and so of the tests for each kind.
REDUCIBLE = {
    "partition": partition,
    "sage partition": sage_partition,
    "uniform": uniform,
    "graphic": graphic,
    "graphic, named vertices": named_vertices,
    "laminar": laminar,
    "paving": paving,
    "graphic restriction": restriction(graphic),
    "sage partition restriction": restriction(sage_partition),
}
OTHERS = {
    "binary": binary,
    "GF(3)": linear(lambda: sage.GF(3)),
    "GF(4)": linear(lambda: sage.GF(4, "a")),
    "GF(9)": linear(lambda: sage.GF(9, "a")),
    "GF(101)": linear(lambda: sage.GF(101), lambda F: [F(1), F(50), F(100)]),
    "GF(2^61-1)": linear(lambda: sage.GF(2**61 - 1), lambda F: [F(1), F(-1), F(2) ** 40]),
    "rational": rational,
    "number field": linear(lambda: sage.QuadraticField(5, "s"), lambda F: [F(1), F.gen()]),
    "regular": regular,
    "bases": by_bases,
    "rank function": rank_function,
    "subclass": subclass,
    "cographic": dual(graphic),
    "binary dual": dual(binary),
    "rational dual": dual(rational),
    "graphic minor": minor(wide_graphic),
    "binary minor": minor(binary),
    "rational minor": minor(rational),
    "laminar minor": minor(laminar),
}
ALL_NAMES = [*REDUCIBLE, *OTHERS]
for name, make in {"transversal": transversal, "gammoid": gammoid}.items():
    ALL_NAMES += [name, f"{name} restriction", f"{name} minor"]
    if installed(f"sage.matroids.{'gammoid' if name == 'gammoid' else 'transversal_matroid'}"):
        REDUCIBLE |= {name: make, f"{name} restriction": restriction(make)}
        OTHERS[f"{name} minor"] = minor(make)
KINDS = REDUCIBLE | OTHERS


def kinds(names=ALL_NAMES):
    """Run a test for each kind of matroid, as its argument ``kind``."""
    lacking = pytest.mark.skip(reason="this Sage lacks the class")
    return pytest.mark.parametrize(
        "kind", [pytest.param(name, marks=[] if name in KINDS else lacking) for name in names]
    )


def conflict_graph(n, random, density=0.2):
    edges = [pair for pair in combinations(range(n), 2) if random.random() < density]
    return sage.Graph([list(range(n)), edges], format="vertices_and_edges")
