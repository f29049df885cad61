"""``color`` with lists or given cells, beside the textbook SAT model."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from sage_matcolor import color

from ..case import Call, Case, Family, cases_of, is_decided
from ..instances import lists, literature
from ..instances.lists import Task
from ..measure import Row, beside, median_of_peer, once, summary
from ..peers.sat_coloring import textbook_coloring

FAMILIES = {
    "staircase, k = 30": Family(partial(lists.staircase, 30), 10),
    "staircase, k = 40": Family(partial(lists.staircase, 40), 10),
    "staircase, k = 60": Family(partial(lists.staircase, 60), 3),
    "Sudoku, order 25": Family(partial(lists.sudoku, 5), 10),
    "Sudoku, order 36": Family(partial(lists.sudoku, 6), 3),
    "Rota, rank 20, 40% given": Family(partial(lists.precolored_rota, 20, 0.4), 10),
    "Rota, rank 30, 50% given": Family(partial(lists.precolored_rota, 30, 0.5), 10),
    "Hamiltonian paths, n = 11": Family(partial(lists.hamiltonian_paths, 11), 10),
    "Hamiltonian paths, n = 21": Family(partial(lists.hamiltonian_paths, 21), 10),
    "Kirkman's system, 33 points": Family(partial(lists.kirkman, 33), 10),
    "Kirkman's system, 39 points": Family(partial(lists.kirkman, 39), 3, is_long=True),
    "contracted obstruction, n = 300": Family(partial(lists.contracted_obstruction, 300), 10),
}

LITERATURE = {
    "Dinitz's problem, order 25": Family(partial(literature.dinitz, 25), 3),
    "Evans' problem, order 30": Family(partial(literature.evans, 30), 3),
    "too large a subsquare, order 12": Family(partial(literature.ryser, 12), 3),
    "a square that avoids three, order 25": Family(partial(literature.avoiding, 25), 3),
    "a diagonal Latin square, order 20": Family(partial(literature.diagonal, 20), 3),
    "a round robin of 24 teams, 30% given": Family(partial(literature.round_robin, 24), 3),
    "a Latin cube of order 8, 40% given": Family(partial(literature.cube, 8), 3),
    "K₃₀ into forests, from lists": Family(partial(literature.list_arboricity, 30), 3),
    "K₂₄ into rainbow trees, 30% given": Family(partial(literature.rainbow_trees, 12), 3),
    "triangular Rota of rank 20, from lists": Family(
        partial(literature.list_rota, 20), 3, is_long=True
    ),
}


def _call_on(task: Task, seed: int) -> Call:
    def call() -> bool:
        found = color(*task.matroids, **task.options, seed=seed, progress=False)
        if "max_colors" in task.options:  # any coloring answers the question
            return True
        assert found.lower_bound() <= task.optimum <= len(found)
        return found.is_optimal()

    return call


def _row(name: str, family: Family) -> Row:
    runs = [once(is_decided, _call_on(family.build(seed), seed)) for seed in range(family.seeds)]
    peer = None
    if family.build(0).cliques:
        peer = median_of_peer(lambda seed: textbook_coloring(family.build(seed)))
    return [name, *summary(runs), *beside(peer, runs)]


def _rows(families: dict[str, Family]) -> Iterator[Row]:
    yield ["family", "proved", "median", "worst", "textbook model", "ratio"]
    for name, family in families.items():
        yield _row(name, family)


def rows() -> Iterator[Row]:
    return _rows(FAMILIES)


def literature_rows() -> Iterator[Row]:
    return _rows(LITERATURE)


def cases() -> Iterator[Case]:
    return cases_of(FAMILIES, _call_on)


def literature_cases() -> Iterator[Case]:
    return cases_of(LITERATURE, _call_on)
