"""Arrangements, beside the textbook SAT model."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product
from random import Random
from time import perf_counter
from typing import Any

from pysat.solvers import Solver

from sage_matcolor import CycleMatroid, SearchLimitError, arrange, color, examples, rota_grid
from sage_matcolor.adapters import adapt
from sage_matcolor.core.exact.sat import FIRST_SOLVER
from sage_matcolor.examples.sampling import random_tree

from .measure import Row, Timing, duration, middle, once, ratio, typical
from .textbook import solved

#: A matroid, its cells with their candidates, and its lines.
Shape = tuple[Any, dict[Any, Any], list[list[Any]]]
CAP = 10


def _table(cells: Any, axes: tuple[int, ...]) -> list[list[Any]]:
    keys = sorted({(k, cell[k]) for cell in cells for k in axes})
    return [[cell for cell in cells if cell[k] == i] for k, i in keys]


def kahn(r: int, seed: int) -> Shape:
    M, bases = examples.random_rota(r, bases=r * r, seed=seed)
    cells = dict(zip(product(range(r), repeat=2), bases.parts(), strict=True))
    return M, cells, _table(cells, (0, 1))


def gabow(r: int, seed: int) -> Shape:
    random = Random(seed)
    edges = [*random_tree(r + 1, random), *random_tree(r + 1, random)]
    cells = {i: range(r) if i < r else range(r, 2 * r) for i in range(2 * r)}
    runs = [[(i + k) % (2 * r) for k in range(r)] for i in range(2 * r)]
    return CycleMatroid([(u, v, e) for e, (u, v) in enumerate(edges)]), cells, runs


def staircase(r: int, seed: int) -> Shape:
    M, bases = examples.random_rota(r, seed=seed)
    rows = [sorted(basis)[: r - i] for i, basis in enumerate(bases.parts())]
    cells = {(i, j): row for i, row in enumerate(rows) for j in range(len(row))}
    return M, cells, _table(cells, (1,))


def forests(n: int, size: int, seed: int) -> Shape:
    pairs = list(combinations(range(n), 2))
    edges = [(u, v, e) for e, (u, v) in enumerate(Random(seed).sample(pairs, len(pairs)))]
    lines = [list(range(i, i + size)) for i in range(0, len(edges), size)]
    return CycleMatroid(edges), dict.fromkeys(range(len(edges)), range(len(edges))), lines


def textbook(M: Any, cells: dict[Any, Any], lines: list[list[Any]]) -> Timing:
    """A variable for each cell and candidate. A circuit is forbidden in a line when it turns up."""
    from pysat.card import CardEnc

    start, core = perf_counter(), adapt(M).core(sorted(M.groundset()))
    variable = {pair: v for v, pair in enumerate(((p, e) for p in cells for e in cells[p]), 1)}
    top, places, inside = len(variable), dict[int, list[int]](), dict[tuple[int, int], int]()
    with Solver(name=FIRST_SOLVER) as solver:
        for (_, e), v in variable.items():
            places.setdefault(e, []).append(v)
        solver.append_formula([variable[p, e] for e in cells[p]] for p in cells)
        for literals in [*places.values(), *([variable[p, e] for e in cells[p]] for p in cells)]:
            solver.append_formula(cnf := CardEnc.atmost(literals, 1, top))
            top = max(top, cnf.nv)
        for k, line in enumerate(lines):
            for p in line:
                for e in cells[p]:
                    own = inside.setdefault((k, e), top + len(inside) + 1)
                    solver.add_clause([-variable[p, e], own])
        while solved(solver, start, CAP):
            model, circuits = solver.get_model(), []
            entry = {p: e for (p, e), v in variable.items() if model[v - 1] > 0}
            for k, line in enumerate(lines):
                basis = core.new_set()
                for e in map(entry.__getitem__, line):
                    if basis.fits(e):
                        basis.add(e)
                    else:
                        circuits.append([-inside[k, f] for f in (e, *basis.circuit(e))])
            if not circuits:
                return Timing(perf_counter() - start, True)
            solver.append_formula(circuits)
    return Timing(perf_counter() - start, None)


def arranged(M: Any, cells: Any, lines: Any, seed: int = 0) -> Any:
    try:
        return arrange(M, cells=cells, lines=lines, seed=seed, progress=False)
    except SearchLimitError:
        return None


#: Each with its number of seeds, and whether the peer runs. It does not where its model is too large
#: to build, or where an informed user would take an exchange algorithm or Edmonds' instead.
SHAPES = {
    "Kahn, rank 12": (partial(kahn, 12), 10, True),
    "Kahn, rank 30": (partial(kahn, 30), 10, True),
    "Gabow, rank 20": (partial(gabow, 20), 10, False),
    "Gabow, rank 100": (partial(gabow, 100), 10, False),
    "staircase, rank 20": (partial(staircase, 20), 10, True),
    "staircase, rank 100": (partial(staircase, 100), 10, False),
    "K₂₅ as 15 forests of 20 edges": (partial(forests, 25, 20), 10, False),
    "K₂₀₁ as 134 forests of 150 edges": (partial(forests, 201, 150), 3, False),
}


def rows() -> Iterator[Row]:
    yield ["instance", "found", "median", "worst", "textbook model", "ratio"]
    arranged(*gabow(8, 0))  # the imports
    for name, (build, seeds, has_peer) in SHAPES.items():
        runs = [once(arranged, *build(seed), seed) for seed in range(seeds)]
        ours = middle([run._replace(result=run.result is not None) for run in runs])
        peer = textbook(*build(0)) if has_peer else None
        found = f"{sum(run.result is not None for run in runs)}/{seeds}"
        worst = duration(max(run.seconds for run in runs))
        yield [
            name,
            found,
            duration(ours.seconds),
            worst,
            peer or "",
            ratio(peer, ours) if peer else "",
        ]


def restated_rows() -> Iterator[Row]:
    yield ["instance", "its own question", "`arrange`", "ratio"]
    for name, make in ("GF(2)", examples.random_rota), ("banded trees", examples.banded_trees):
        M, P = make(40)
        bases = list(map(sorted, P.parts()))
        cells = {(i, j): basis for i, basis in enumerate(bases) for j in range(40)}
        own = typical(partial(rota_grid, bases, M), tuple)
        ours = typical(partial(arranged, M, cells, _table(cells, (1,))), tuple)
        yield [f"Rota's grid, rank 40, {name}", own, ours, ratio(own, ours)]
    for name, given, size in (
        ("K₆₀ into trees", [forests(60, 59, 0)[0]], 59),
        ("K₆₀, rainbow trees", examples.rainbow_spanning_trees(30), 59),
        ("cyclic square, order 13", examples.cyclic_latin_square(13), 13),
    ):
        n = given[0].size()
        lines = [range(i, i + size) for i in range(0, n, size)]
        own = typical(partial(color, given), tuple)
        ours = typical(partial(arranged, given, range(n), lines), tuple)
        yield [name, own, ours, ratio(own, ours)]
