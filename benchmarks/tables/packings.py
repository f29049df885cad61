"""``pack`` on *tight* families, in which the sets use all elements, and on *loose* ones."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from sage_matcolor import color, examples, pack

from ..case import Call, Case, Family, cases_of, optimum_by
from ..instances import designs, lists
from ..instances.lists import Task
from ..measure import Row, Timing, middle, once, ratio, span, summary

TIGHT_SEEDS = 9
TIGHT = {
    "Rota, rank 30, trees": Family(partial(examples.random_rota_trees, 30)),
    "unitriangular Rota, rank 30": Family(partial(examples.unitriangular_rota, 30)),
    "banded trees, rank 30, 10 changes": Family(partial(examples.banded_trees, 30, changes=10)),
    "K₄₀, rainbow trees": Family(lambda seed: examples.rainbow_spanning_trees(20)),
    "3 rainbow trees on 500 vertices": Family(partial(examples.planted_rainbow_trees, 500, 3)),
    "two graphic, 3 trees on 200 vertices": Family(partial(examples.planted_spanning_trees, 200)),
    "graphic and cographic, 100 vertices": Family(partial(examples.planted_cographic, 100)),
    "cyclic square, order 15": Family(partial(designs.cyclic_square, 15)),
    "cyclic square, order 20": Family(partial(designs.cyclic_square, 20)),
    "Hamiltonian paths, n = 11": Family(lambda seed: lists.hamiltonian_paths(11, seed).matroids),
    "contracted obstruction, n = 300": Family(partial(examples.contracted_obstruction, 300)),
}


def _median(runs: list[Timing]) -> Timing:
    """Return the median time. An empty packing is false, but it is a result too."""
    return middle([run._replace(result=True) for run in runs])


def tight_rows() -> Iterator[Row]:
    yield ["family", "sets", "proved", "`color`", "`pack`", "ratio"]
    for name, family in TIGHT.items():
        colorings = [once(color, family.build(seed=seed)) for seed in range(TIGHT_SEEDS)]
        packings = [once(pack, family.build(seed=seed)) for seed in range(TIGHT_SEEDS)]
        sets = len(packings[0].result)
        proved = sum(run.result.is_optimal() for run in packings)
        times = _median(colorings), _median(packings)
        yield [name, sets, f"{proved}/{TIGHT_SEEDS}", *times, ratio(*times)]


def tight_cases() -> Iterator[Case]:
    for case in cases_of(TIGHT, lambda given, seed: optimum_by(color, given)):
        yield case._replace(name=f"{case.name}, `color`")
    for case in cases_of(TIGHT, lambda given, seed: optimum_by(pack, given)):
        yield case._replace(name=f"{case.name}, `pack`")


def _partial_transversals(n: int, seed: int) -> Task:
    return Task(designs.cyclic_square(n, seed), {"size": n - 1}, n * n // (n - 1))


LOOSE = {
    "a rainbow arborescence, n = 100": Family(partial(lists.rainbow_arborescence, 100), 10),
    "cyclic square, order 10, `size=9`": Family(
        partial(_partial_transversals, 10), 10, is_long=True
    ),
    "cyclic square, order 30, `size=29`": Family(
        partial(_partial_transversals, 30), 2, is_long=True
    ),
}


def _packing(task: Task, seed: int) -> Any:
    return pack(*task.matroids, **task.options, seed=seed, progress=False)


def _is_answer(packing: Any, task: Task) -> bool:
    return "count" in task.options or packing.is_optimal()


def loose_rows() -> Iterator[Row]:
    yield ["family", "sets", "proved", "median", "worst"]
    for name, family in LOOSE.items():
        runs = []
        sets = []
        for seed in range(family.seeds):
            task = family.build(seed)
            seconds, packing = once(_packing, task, seed)
            runs.append(Timing(seconds, _is_answer(packing, task)))
            sets.append(len(packing))
        yield [name, span(sets), *summary(runs)]


def loose_cases() -> Iterator[Case]:
    def call_on(task: Task, seed: int) -> Call:
        return lambda: _is_answer(_packing(task, seed), task)

    return cases_of(LOOSE, call_on)
