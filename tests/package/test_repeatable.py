"""The same input and seed give the same result in any process."""

import random

import numpy
from helpers.session import python, sage

from sage_matcolor import color, examples, rota_grid

SCRIPT = """
import sage_matcolor
from random import Random
from helpers.gammoid_ranks import speed_up_the_ranks_of_gammoids
from helpers.random_matroids import KINDS, PartitionMatroid, UsersMatroid
from helpers.session import sage
from sage_matcolor import *
from sage_matcolor.problem.constraints import read_problem
from sage_matcolor.sweeps.fingerprint import fingerprint

speed_up_the_ranks_of_gammoids()

def show(*matroids, **options):
    print(list(color(*matroids, **options).to_dict().items()), fingerprint(read_problem(matroids)))

names = [f"e{i}" for i in range(12)]
P = PartitionMatroid([names[i::4] for i in range(4)])
G = sage.graphs.OctahedralGraph().relabel(lambda v: "uvwxyz"[v], inplace=False)
edges = sorted(G.edge_iterator(labels=False))
G = sage.Graph([(*edge, name) for edge, name in zip(edges, names)])
matroids = [sage.Matroid(G), sage.Matroid(G).dual(), sage.Matroid(G, regular=True)]
# Sage's ranks of these two are very slow, and behind a user's class one kind is as good as another.
for kind in sorted(KINDS.keys() - {"gammoid minor", "gammoid restriction"}):
    M = KINDS[kind](12, Random(4))
    matroids.append(UsersMatroid(names, lambda X, M=M: M.rank(map(names.index, X))))
    if hasattr(M, "relabel") and kind in ("binary", "GF(3)", "rational", "bases", "paving", "gammoid"):
        matroids.append(M.relabel(dict(enumerate(names))))
if "transversal" in KINDS:
    from sage.matroids.transversal_matroid import TransversalMatroid
    matroids.append(TransversalMatroid([names[:7], names[3:], names[::2], names[5:9]]))
matroids.append(LaminarMatroid(names, {frozenset(names[:6]): 2, frozenset(names[6:]): 2}))
for M in matroids:
    for algorithm in ("auto", "augmenting"):
        show(M, P, algorithm=algorithm, seed=3)
    show(P, M, algorithm="augmenting", conflicts={(names[0], names[1]), (names[2], names[5])})
show(P, lists=lambda e: {"red", "green", "blue", ("x", 1)})
show(*examples.happy_dean(6, 4, 3))
show(sage.Matroid(sage.Graph({"a": ["b", "c"], "b": ["c"], "x": ["y", "z"], "y": ["z"]})))
# Sage glues a graph's components together, at vertices that depend on the hashes.
pieces = sum((sage.graphs.WheelGraph(n) for n in (4, 5, 6)), sage.graphs.LollipopGraph(4, 2))
glued = sage.Matroid(pieces.relabel(lambda v: f"v{v:02}", inplace=False))
ordered = sorted(glued.groundset())
for M in (glued, glued.delete(ordered[::5]), glued.contract(ordered[-1:])):
    show(M)
    show(M, CapacitatedPartitionMatroid([M.groundset()], 5), algorithm="augmenting")
print(rota_grid([set("abc"), set("abd"), set("cde")], matroid=CapacitatedPartitionMatroid(["abcde"], 3)))
"""


def test_hash_seeds_do_not_matter():
    first, *others = (python(SCRIPT, PYTHONHASHSEED=seed).splitlines() for seed in "123")
    assert len(first) > 90
    for lines in others:
        assert lines == first


def test_the_seed_matters():
    matroids = examples.random_rota_trees(12)
    assert len({color(*matroids, seed=seed) for seed in (0, 1, 2, 0)}) == 3


def test_no_global_random_state_is_touched():
    def draws(between):
        sage.set_random_seed(1)
        random.seed(1)
        numpy.random.seed(1)
        between()
        return sage.random(), sage.ZZ.random_element(10**9), random.random(), numpy.random.rand()

    def work():
        for field in (sage.GF(2), sage.GF(7), sage.QQ):
            color(*examples.random_rota(25 if field is sage.QQ else 6, field)).guarantee()
        color(*examples.k4_obstruction()).certificate().verify()
        color(sage.Matroid(sage.graphs.PetersenGraph())).plot()
        color(sage.matroids.PG(2, 2)).plot()
        rota_grid([sage.identity_matrix(3)] * 3)

    assert draws(work) == draws(lambda: None)
