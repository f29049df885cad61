"""One object of each stored kind, and a sweep. ``python -m helpers.stored_samples`` writes the samples of a new format.

Samples of released formats are never written again.
"""

from functools import cache
from itertools import takewhile
from pathlib import Path
from random import Random

import pytest

import sage_matcolor as sm
from helpers.prover_settings import tuned
from helpers.random_matroids import KINDS, PartitionMatroid
from helpers.session import sage
from sage_matcolor import examples
from sage_matcolor.all_matroids.running import checkpoint as proof_checkpoint
from sage_matcolor.support.storage import VERSION
from sage_matcolor.sweeps import checkpoint

SAMPLES = Path(__file__).parents[1] / "samples"

LAMBDA = sage.Matroid(groundset=["a", 1, (2, 3), "d", "e"], rank_function=lambda X: min(2, len(X)))
PARTS = PartitionMatroid([["a", 1], [(2, 3), "d"], ["e"]])
K4 = examples.k4_obstruction()
#: A Latin square with transversals, but no orthogonal mate.
BACHELOR = ["0123456", "1035642", "2514360", "3260514", "4602135", "5346201", "6451023"]
LARGE_STAR = sage.graphs.StarGraph(20)
TRIPLES = [0, 1, 8], [0, 2, 5], [0, 6, 15]


def paley(p):
    return sage.graphs.CirculantGraph(p, sorted({k * k % p for k in range(1, p)}))


def raised(*matroids, **options):
    try:
        sm.color(*matroids, **options)
    except (sm.NotColorableError, sm.SearchLimitError) as error:
        return error


@cache
def objects():
    """Return a dict from a name to the object and the matroids that check it.

    Making them takes seconds, so all test modules share one dict, and none may change it.
    """
    pair, U = (LAMBDA, PARTS), sage.matroids.Uniform(2, 3)
    listed = sm.color(*pair, conflicts=[("a", "e")], lists=lambda e: ["red", 2, ("x",)])
    even, bachelor = examples.cyclic_latin_square(6), examples.latin_square(BACHELOR)
    rows = sm.CapacitatedPartitionMatroid([[(0, 0), (0, 1)], [(1, 0), (1, 1)]])
    barbell = sm.CycleMatroid(sage.graphs.BarbellGraph(4, 0))
    try:
        sm.pack(*K4, count=2)
    except sm.NotPackableError as error:
        unpackable = error
    unknown, squares = sm.AnyMatroid(6, colorable=2), [range(i, i + 6) for i in range(0, 36, 6)]
    contracted, ring = (
        examples.contracted_obstruction(40),
        {"cells": "abc", "lines": ["ab", "bc", "ca"]},
    )

    def against(*matroids, **shape):
        with pytest.raises(sm.NotArrangeableError) as refusal:
            sm.arrange(*matroids, **shape)
        return refusal.value

    named = sm.AnyMatroid(4, 2, independent=[[0, 1]])
    steps = sm.has_path(0, 2, lambda i: [i + 1] * (i < 2), lambda i: named.is_basis([0, i + 1]))
    one, star = sage.matroids.Uniform(1, 5), sage.graphs.StarGraph(6)
    own = {
        "Ann": LAMBDA,
        7: [PARTS, sm.CapacitatedPartitionMatroid([["a"], ["e", 1, (2, 3), "d"]], [0, 3])],
    }
    trees, blocks = (
        examples.rainbow_spanning_trees(3),
        [{(x + i) % 19 for x in B} for i in range(19) for B in TRIPLES],
    )
    meeting = [(a, b) for a in range(57) for b in range(a) if blocks[a] & blocks[b]]
    even_trees = sm.color(
        trees, max_colors=3, weights=lambda e: e[0] ** 3 + 7 * e[1], balance="max_min"
    )
    cheap = sm.pack(K4[0], count=1, costs=lambda e: max(e) / 2)
    few_of_many = sm.color(U, max_colors=30, costs=lambda e, c: abs(c - 20))
    return {
        "few companions": (sm.color(conflicts=LARGE_STAR, sizes="equal").certificate(), []),
        "few of many colors": (few_of_many, [U]),
        "decimal costs": (sm.pack(U, count=1, costs={0: 1.25, 1: 342.07, 2: 400}), [U]),
        "long costs": (sm.pack(U, count=1, costs=lambda e: 10**5000 + e), [U]),
        "by color": (sm.color(by_color=own, sizes={"Ann": 2, 7: 3}), []),
        "given sizes": (sm.color(one, sizes=[1] * 5).certificate(), [one]),
        "unequal classes": (sm.color(conflicts=star, sizes="equal").certificate(), []),
        "few large classes": (sm.color(conflicts=meeting).certificate(), []),
        "few disjoint sets": (sm.pack(conflicts=meeting, size=6).certificate(), []),
        "union": (sm.color(U.union(U)), [U.union(U)]),
        "balance": (even_trees, trees),
        "exhaustive bound": (even_trees.certificate(), trees),
        "cheapest": (cheap, K4[:1]),
        "dual bound": (cheap.certificate(), K4[:1]),
        "cases of duals": (
            sm.color(K4, max_colors=3, costs=lambda e, c: (e[0] + 1) * c * c).certificate(),
            K4,
        ),
        "cheapest cells": (sm.arrange(U, **ring, costs=lambda p, e: e * (p == "a")), [U]),
        "fractional": (
            sm.fractional_chromatic_number(conflicts=sage.graphs.GrotzschGraph(), certificate=True)[
                1
            ],
            [],
        ),
        "true with sizes": (
            sm.check_all_matroids(sm.AnyMatroid(4, colorable=2), sizes=[2, 1, 1]),
            [],
        ),
        "any graph": (sm.AnyGraph("abcd", 1), None),
        "any lists": (sm.AnyLists(2, 3), None),
        "true condition": (
            sm.check_all_matroids(named, claim=named.rank([0, 1, 2]) == 2, name="N"),
            [],
        ),
        "false path": (sm.check_all_matroids(named, claim=steps), []),
        "false for a graph": (sm.conjectures.matroid_and_graph(6, 1), []),
        "false for lists": (sm.check_all_matroids(named, lists=sm.AnyLists(1, 2)), []),
        "step": (list(sm.coloring_steps(*pair))[-1], []),
        "keyed parts": (sm.CapacitatedPartitionMatroid.from_function("abC", str.islower), None),
        "tight sets": (sm.color(*contracted).certificate(), contracted),
        "no transversal": (sm.pack(*even).certificate(), even),
        "unpackable circuits": (
            sm.pack(conflicts=sage.graphs.PetersenGraph(), size=4).certificate(),
            [],
        ),
        "arrangement": (sm.arrange(U, **ring), [U]),
        "table": (
            sm.arrange(*pair, cells=[(0, 0), (0, 1), (1, 0)], lines=[[(0, 0), (0, 1)]]),
            pair,
        ),
        "no arrangement": (against(U, cells="abcd", lines=[]), None),
        "shortage": (against(U, cells="abc", lines=["abc"]).certificate, [U]),
        "unarrangeable": (
            against(U.delete([0]), **ring, max_uses=None).certificate,
            [U.delete([0])],
        ),
        "uncolorable lines": (against(even, cells=range(36), lines=squares).certificate, even),
        "any matroid": (sm.AnyMatroid("abcd", 2, dependent=["ab"], excluded_minors=[U]), None),
        "two unknowns": (sm.check_all_matroids(unknown, unknown, max_colors=3), []),
        "two counterexamples": (sm.check_all_matroids(unknown, unknown, max_colors=2), []),
        "cyclic orders": (
            sm.check_all_matroids(sm.AnyMatroid(3, 2, girth=3), question=sm.arrange, **ring),
            [],
        ),
        "precolored": (sm.color(*pair, precoloring={"a": 7}), pair),
        "weights": (sm.color(conflicts=examples.complete_graph_edges(7)).certificate(), []),
        "parity": (sm.color(*even).certificate(), even),
        "small classes": (
            sm.color(conflicts=paley(37)).certificate(),
            [],
        ),
        "no cover": (sm.color(*bachelor).certificate(), bachelor),
        "packing": (sm.pack(*K4), K4),
        "bottleneck": (sm.pack(barbell).certificate(), [barbell]),
        "no packing": (unpackable, None),
        "cycle matroid": (sm.CycleMatroid([("a", 1), (1, 2), (2, "a")]), None),
        "bicircular matroid": (sm.BicircularMatroid(sage.graphs.CompleteGraph(4)), None),
        "true": (sm.check_rota(2), [rows]),
        "cases": (sm.check_rota(2).certificate(), [rows]),
        "false": (sm.check_all_matroids(K4[1], rank=3, max_colors=2), K4[1:]),
        "coloring": (sm.color(*pair), pair),
        "list coloring": (listed, pair),
        "dense set": (sm.color(*pair).certificate(), pair),
        "conflicting set": (
            sm.color(*examples.affine_plane(2)).certificate(),
            examples.affine_plane(2),
        ),
        "crowded set": (raised(PARTS, lists=lambda e: [0]).certificate, [PARTS]),
        "circuits": (sm.color(*K4).certificate(), K4),
        "grid of vectors": (sm.rota_grid([[[1, 0], [0, 1]], [[1, 0], [1, 1]]]), []),
        "grid of elements": (sm.rota_grid([[0, 1], [0, 2], [1, 2]], matroid=U), [U]),
        "partition matroid": (sm.CapacitatedPartitionMatroid([["a", 1, 2], [(3,)]], [2, 1]), None),
        "laminar matroid": (examples.paper_example_1()[0], None),
        "no": (raised(*K4, max_colors=2), None),
        "undecided": (raised(*K4, max_colors=2, algorithm="greedy"), None),
        "failure": (next(sm.sweep([K4], max_colors=2)), None),
    }


def shown(thing):
    """All that a user can see of a stored object, as text."""
    text = [type(thing).__name__, str(thing)]
    for method in (
        "to_dict",
        "explain",
        "guarantee",
        "lower_bound",
        "rows",
        "capacities",
        "position",
    ):
        is_new = isinstance(thing, (sm.Certificate, sm.CaseAnalysis, sm.RotaGrid, sm.SweepFailure))
        if (is_new and method == "explain") or (
            hasattr(thing, "cells") and method == "lower_bound"
        ):
            continue  # the released samples have no such line
        if method == "lower_bound" and getattr(getattr(thing, "_problem", None), "goal", None):
            method = "objective_bound"
        if callable(getattr(thing, method, None)) and not hasattr(thing, "upper_bound"):
            text.append(str(getattr(thing, method)()))
    if hasattr(thing, "bases"):
        text.append(str(sorted(sorted(map(str, basis)) for basis in thing.bases())))
    for attribute in ("certificate", "best"):
        has_none = isinstance(thing, (sm.SweepFailure, sm.Arrangement))
        part = None if has_none else getattr(thing, attribute, None)
        text.append(str(part() if callable(part) else part))
    return text


#: The samples know these by position, so neither the list nor their generators may change. The
#: kinds that some Sages lack come last.
SWEPT = [
    *("partition", "sage partition", "sage partition restriction", "uniform", "paving"),
    *("laminar", "laminar minor", "graphic", "graphic, named vertices", "graphic restriction"),
    *("graphic minor", "cographic", "regular", "binary", "binary dual", "binary minor"),
    *("GF(3)", "GF(4)", "GF(9)", "GF(101)", "GF(2^61-1)", "rational", "rational dual"),
    *("rational minor", "number field", "bases", "rank function", "subclass"),
    *("transversal", "transversal restriction", "transversal minor"),
    *("gammoid", "gammoid restriction", "gammoid minor"),
]


def counterexamples(**options):
    return sm.all_counterexamples(sm.AnyMatroid(6, 3), max_colors=2, **options)


def stream(version):
    yield K4
    if version > 1:
        yield from (examples.cyclic_latin_square(6), examples.latin_square(BACHELOR))
    if version > 3:
        yield {"matroids": K4, "max_colors": 3, "costs": lambda e, c: sum(e) * c}
        yield {"by_color": [K4[0], K4[1]], "sizes": "equal"}
    if version > 4:
        yield {"conflicts": LARGE_STAR, "sizes": "equal"}
        yield {"matroids": K4, "max_colors": 30, "costs": lambda e, c: abs(c - 20) + 10**5000}
    yield LAMBDA, PARTS
    for kind in takewhile(KINDS.__contains__, SWEPT):
        yield KINDS[kind](9, Random(2))


if __name__ == "__main__":
    pickles, lines = (
        SAMPLES / f"objects-{VERSION}.sobj",
        SAMPLES / f"sweep-{checkpoint.VERSION}.jsonl",
    )
    if not pickles.exists():
        sage.save(
            {name: (thing, shown(thing)) for name, (thing, _) in objects().items()}, str(pickles)
        )
    if not lines.exists():
        list(sm.sweep(stream(checkpoint.VERSION), checkpoint=lines))
    if not (cases := SAMPLES / f"proof-{proof_checkpoint.VERSION}.jsonl").exists():
        with tuned(first_steps=0):
            sm.check_rota(3, checkpoint=cases)
    if not (listed := SAMPLES / f"listing-{proof_checkpoint.LISTING.version}.jsonl").exists():
        list(counterexamples(checkpoint=listed))
