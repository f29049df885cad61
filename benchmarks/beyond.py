"""The tables for lists, given cells, packings and counts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import Any

from passagemath_graphs import graphs

from sage_matcolor import SearchLimitError, color, examples, number_of_colorings, pack

from . import families, literature, options
from .measure import Row, Timing, duration, middle, once, ratio, span
from .options import Task
from .textbook import textbook

#: Each with its number of shuffles.
FAMILIES: dict[str, tuple[int, Callable[[int], Task]]] = {
    "staircase, k = 30": (10, partial(options.staircase, 30)),
    "staircase, k = 40": (10, partial(options.staircase, 40)),
    "staircase, k = 60": (3, partial(options.staircase, 60)),
    "Sudoku, order 25": (10, partial(options.sudoku, 5)),
    "Sudoku, order 36": (3, partial(options.sudoku, 6)),
    "Rota, rank 20, 40% given": (10, partial(options.precolored_rota, 20, 0.4)),
    "Rota, rank 30, 50% given": (10, partial(options.precolored_rota, 30, 0.5)),
    "Hamiltonian paths, n = 11": (10, partial(options.hamiltonian_paths, 11)),
    "Hamiltonian paths, n = 21": (10, partial(options.hamiltonian_paths, 21)),
    "Kirkman's system, 33 points": (10, partial(options.kirkman, 33)),
    "Kirkman's system, 39 points": (3, partial(options.kirkman, 39)),
    "contracted obstruction, n = 300": (10, partial(options.contracted_obstruction, 300)),
}


def _is_settled(task: Task, seed: int) -> bool:
    try:
        found = color(*task.matroids, **task.options, seed=seed, progress=False)
    except SearchLimitError:
        return False
    assert "max_colors" in task.options or not found.is_optimal() or len(found) == task.optimum
    return "max_colors" in task.options or found.is_optimal()


def _row(name: str, seeds: int, build: Callable[[int], Task]) -> Row:
    runs = [once(_is_settled, build(seed), seed) for seed in range(seeds)]
    ours, peer = middle(runs), None
    if (task := build(0)).cliques:
        peers = [textbook(task, 10)]
        peers += [textbook(build(seed), 10) for seed in (1, 2) if peers[0].result]
        peer = sorted(peers, key=lambda run: run.seconds)[len(peers) // 2]
    proved = f"{sum(run.result for run in runs)}/{seeds}"
    worst = duration(max(run.seconds for run in runs))
    return [
        name,
        proved,
        duration(ours.seconds),
        worst,
        peer or "",
        ratio(peer, ours) if peer else "",
    ]


_HEADER = ["family", "proved", "median", "worst", "textbook model", "ratio"]


def option_rows() -> Iterator[Row]:
    yield _HEADER
    _is_settled(options.precolored_rota(20, 0.4, 0), 0)  # the imports
    yield from (_row(name, *family) for name, family in FAMILIES.items())


def literature_rows() -> Iterator[Row]:
    yield _HEADER
    _is_settled(options.precolored_rota(20, 0.4, 0), 0)
    yield from (_row(name, 3, partial(*family)) for name, family in literature.FAMILIES.items())


TIGHT: dict[str, Callable[..., Any]] = {
    "Rota, rank 30, trees": partial(examples.random_rota_trees, 30),
    "unitriangular Rota, rank 30": partial(examples.unitriangular_rota, 30),
    "banded trees, rank 30, 10 changes": partial(examples.banded_trees, 30, changes=10),
    "K₄₀, rainbow trees": lambda seed: examples.rainbow_spanning_trees(20),
    "3 rainbow trees on 500 vertices": partial(examples.planted_rainbow_trees, 500, 3),
    "two graphic, 3 trees on 200 vertices": partial(examples.planted_spanning_trees, 200),
    "graphic and cographic, 100 vertices": partial(examples.planted_cographic, 100),
    "cyclic square, order 15": partial(families.cyclic_square, 15),
    "cyclic square, order 20": partial(families.cyclic_square, 20),
    "Hamiltonian paths, n = 11": lambda seed: options.hamiltonian_paths(11, seed).matroids,
    "contracted obstruction, n = 300": partial(examples.contracted_obstruction, 300),
}


def tight_rows() -> Iterator[Row]:
    yield ["family", "sets", "proved", "`color`", "`pack`", "ratio"]
    for name, build in TIGHT.items():
        runs = [[once(ask, build(seed=seed)) for seed in range(9)] for ask in (color, pack)]
        own, ours = (Timing(median(run.seconds for run in side), True) for side in runs)
        proved = sum(run.result.is_optimal() for run in runs[1])
        yield [name, len(runs[1][0].result), f"{proved}/9", own, ours, ratio(own, ours)]


def _partial_transversals(n: int, seed: int) -> Task:
    return Task(families.cyclic_square(n, seed), {"size": n - 1}, n * n // (n - 1))


#: Each with its number of shuffles. Not all elements are used.
LOOSE: dict[str, tuple[int, Callable[[int], Task]]] = {
    "a rainbow arborescence, n = 100": (10, partial(options.rainbow_arborescence, 100)),
    "cyclic square, order 10, `size=9`": (10, partial(_partial_transversals, 10)),
    "cyclic square, order 30, `size=29`": (2, partial(_partial_transversals, 30)),
}


def loose_rows() -> Iterator[Row]:
    yield ["family", "sets", "proved", "median", "worst"]
    for name, (seeds, build) in LOOSE.items():
        tasks = enumerate(map(build, range(seeds)))
        runs = [once(partial(pack, *t.matroids, **t.options, seed=k)) for k, t in tasks]
        seconds, packings = zip(*runs, strict=True)
        proved = sum(p.is_optimal() or "count" in build(0).options for p in packings)
        times = map(duration, (median(seconds), max(seconds)))
        yield [name, span(map(len, packings)), f"{proved}/{seeds}", *times]


def _dancing_links(n: int) -> int:
    """Sage lists the transversals, and counts the partitions into them."""
    from sage.combinat.matrices.dancing_links import dlx_solver

    cells = [[i, n + j, 2 * n + (i + j) % n] for i in range(n) for j in range(n)]
    return int(dlx_solver(list(dlx_solver(cells).solutions_iterator())).number_of_solutions(1))


def count_rows() -> Iterator[Row]:
    yield ["what", "count", "time", "dancing links", "ratio"]
    edges = families.as_conflicts(families.complete_edges(10, 0))
    counts = {
        "6 × 6 grid": partial(number_of_colorings, families.cyclic_square(6, 0)[:2]),
        "7 × 7 grid": partial(number_of_colorings, families.cyclic_square(7, 0)[:2]),
        "1-factorizations of K₁₀": partial(number_of_colorings, conflicts=edges),
        "path on 100 vertices, 3 colors": partial(
            number_of_colorings, conflicts=graphs.PathGraph(100), max_colors=3
        ),
    }
    for name, count in counts.items():
        yield [name, f"{int((run := once(count)).result):,}", run, "", ""]
    ours, peer = once(number_of_colorings, families.cyclic_square(9, 0)), once(_dancing_links, 9)
    assert ours.result == peer.result
    yield ["cyclic square, order 9", f"{peer.result:,}", ours, peer, ratio(peer, ours)]
