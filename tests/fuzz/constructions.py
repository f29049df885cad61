"""Chains of Sage's constructions. ``python -m fuzz.constructions FIRST LAST`` checks those seeds."""

import sys
from copy import copy
from itertools import combinations
from random import Random

from helpers.brute_force import assert_valid, fewest_colors, subsets
from helpers.random_matroids import KINDS, DualMatroid, MinorMatroid, binary, multigraph
from helpers.session import installed, sage

from sage_matcolor import CapacitatedPartitionMatroid, basis_partitions, color
from sage_matcolor.adapters import adapt

# isort: split
from sage.matroids import linear_matroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.union_matroid import MatroidSum, MatroidUnion


def names(n, random):
    return random.choice([list(range(n)), [f"e{i}" for i in range(n)], [f"s{i}" for i in range(n)]])


def transversal(n, random):
    from sage.matroids.transversal_matroid import TransversalMatroid

    ground = names(n, random)
    sets = [random.choices(ground, k=random.randint(0, 4)) for _ in range(random.randint(1, 5))]
    count = len(sets)
    labels = random.choice(
        [None, random.choices("AB", k=count), [f"t{i}" for i in range(count)]]
        + [[f"s{i}" for i in random.sample(range(count), count)]] * (ground[0] != "s0")
    )
    return TransversalMatroid(sets, groundset=ground, set_labels=labels)


def gammoid(n, random):
    from sage.matroids.gammoid import Gammoid

    vertices = list(range(n + random.randint(0, 2)))
    arcs = {tuple(random.sample(vertices, 2)) for _ in range(2 * n)}
    digraph = sage.DiGraph([vertices, sorted(arcs)], format="vertices_and_edges")
    roots = random.choice([list, list, set, iter])(random.sample(vertices, random.randint(1, 3)))
    return Gammoid(digraph, roots, random.choice([None, random.sample(vertices, n)]))


def graphic(n, random):
    G = multigraph(n, random, random.randint(3, n + 1))
    G.allow_loops(True)
    if random.random() < 0.3:
        G.add_edge(0, 0, n)
    if random.random() < 0.5:
        G.relabel(lambda v: f"v{v}")
    return GraphicMatroid(G, random.choice([None, names(G.size(), random)]))


def linear(n, random):
    cls, ring = random.choice(
        [
            ("LinearMatroid", sage.QQ),
            ("LinearMatroid", sage.GF(2)),
            ("LinearMatroid", sage.GF(5)),
            ("LinearMatroid", sage.Integers(7)),
            ("LinearMatroid", sage.GF(8, "a")),
            ("BinaryMatroid", sage.GF(2)),
            ("BinaryMatroid", sage.ZZ),
            ("TernaryMatroid", sage.GF(3)),
            ("TernaryMatroid", sage.ZZ),
            ("QuaternaryMatroid", sage.GF(4, "a")),
        ]
    )
    height, reduced = random.randint(1, 4), random.random() < 0.4
    values = [0, 1, -1, 2, ring.gen()]
    A = sage.matrix(ring, [random.choices(values, k=n - height * reduced) for _ in range(height)])
    source = {"reduced_matrix" if reduced else "matrix": A}
    kept = random.random() < 0.5
    make = getattr(linear_matroid, cls)
    return make(groundset=names(n, random), keep_initial_representation=kept, **source)


def regular(n, random):
    """Row operations keep the matroid, and bring in entries other than 0 and ±1."""
    A = KINDS["regular"](n, random).representation()
    if A.nrows() > 1 and random.random() < 0.5:
        A = copy(A)
        A.add_multiple_of_row(0, 1, random.choice([2, -1, 3]))
    return linear_matroid.RegularMatroid(A, keep_initial_representation=random.random() < 0.5)


def listed(n, random):
    M = binary(n, random)
    newer = ["nonspanning_circuits"] * installed("sage.matroids.circuits_matroid")
    key = random.choice(["circuits", "circuit_closures", "bases", *newer])
    data = M.circuit_closures() if key == "circuit_closures" else list(getattr(M, key)())
    extra = {"rank": M.rank()} if key in newer else {}
    return sage.Matroid(groundset=range(n), **{key: data}, **extra) if data else M


STARTS = [graphic, linear, linear, regular, listed]
STARTS += [KINDS[k] for k in ("partition", "sage partition", "laminar", "uniform", "paving")]
STARTS += [KINDS["subclass"], KINDS["bases"]]
if installed("sage.matroids.gammoid"):
    STARTS += [transversal, transversal, transversal, gammoid]


def ordered(M):
    return sorted(M.groundset(), key=repr)


def step(M, random):
    ground = ordered(M)
    some = random.sample(ground, 1) if len(ground) > 3 else []
    move = random.randrange(11)
    if move < 2:
        return M.dual()
    if move == 2:
        return DualMatroid(M)
    if move == 3:
        return M.delete(some)
    if move == 4:
        return M.contract(some)
    if move == 5:
        return MinorMatroid(M, some[: M.rank(some)], [])
    if move == 6 and hasattr(M, "relabel"):
        return M.relabel({e: f"r{i}" for i, e in enumerate(random.sample(ground, len(ground)))})
    if move == 7 and len(ground) <= 5:
        return MatroidSum([M, sage.matroids.Uniform(1, 2)])
    if move == 8 and len(ground) <= 5:
        return MatroidUnion([M, CapacitatedPartitionMatroid([ground[:2]])])
    if move == 9 and type(M).__name__ in ("TransversalMatroid", "Gammoid", "LinearMatroid"):
        return copy(M)
    M.rank(some)  # which moves its current basis
    return M


def chain(seed):
    random = Random(seed)
    M = random.choice(STARTS)(random.randint(5, 7), random)
    for _ in range(random.randint(0, 4)):
        M = step(M, random)
    return M


def is_rank_function(rank, ground):
    """Return whether this dict of the ranks of all subsets meets the local axioms of a matroid."""
    for X, r in rank.items():
        larger = [X | {a} for a in ground if a not in X]
        if any(rank[Y] - r not in (0, 1) for Y in larger):
            return False
        spanned = [Y for Y in larger if rank[Y] == r]
        if any(rank[Y | Z] != r for Y, Z in combinations(spanned, 2)):
            return False
    return rank[frozenset()] == 0


def check(seed):
    """The class of the matroid, or ``None`` if Sage's own ranks are no matroid's."""
    M = chain(seed)
    ground = ordered(M)
    rank = {X: M.rank(X) for X in map(frozenset, subsets(ground))}
    if not is_rank_function(rank, ground):
        return None
    adapter = adapt(M)
    core = adapter.core(ground)
    for X in subsets(range(len(ground))):
        labels = frozenset(ground[x] for x in X)
        assert core.rank(X) == adapter.quick_rank(labels) == rank[labels], (seed, M, labels)
    if M.loops():
        M = MinorMatroid(M, [], M.loops())
    P = CapacitatedPartitionMatroid([ordered(M)[i::3] for i in range(3)])
    for matroids in ([M], [M, P]):
        coloring = color(matroids)
        assert_valid(coloring, matroids)
        assert len(coloring) == fewest_colors(matroids) and coloring.is_optimal(), seed
        assert coloring.verify() and coloring.certificate().verify()
    assert all(M.rank(B) == len(B) == M.rank() for bases in basis_partitions(M) for B in bases)
    return type(adapter.matroid).__name__


if __name__ == "__main__":
    print(*sorted({str(check(seed)) for seed in range(*map(int, sys.argv[1:]))}))
