"""Rota's conjecture over a whole catalog, and what a second worker brings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median
from time import process_time
from typing import Any

from passagemath_modules import matroids

from sage_matcolor import CapacitatedPartitionMatroid, basis_partitions, examples, sweep

from ..case import Call, Case
from ..measure import (
    Row,
    duration,
    once,
)


def _check_catalog() -> Counter[str]:
    """Color each basis partition of each matroid of rank 3 on 9 elements, and count what is met."""
    counts: Counter[str] = Counter()

    def instances() -> Iterator[tuple[Any, Any]]:
        for M in matroids.AllMatroids(9, 3):
            before = counts["partitions"]
            for bases in basis_partitions(M):
                counts["partitions"] += 1
                yield M, CapacitatedPartitionMatroid(bases)
            counts["matroids"] += 1
            counts["split"] += counts["partitions"] > before

    for result in sweep(instances(), max_colors=3, progress=False):
        counts["colored"] += bool(result)
    return counts


def _sweep(instances: list[tuple[Any, Any]], executor: Any) -> float:
    """Color the instances, and return the processor time of this process alone."""
    start = process_time()
    assert all(c.is_optimal() for c in sweep(instances, executor=executor, progress=False))
    return process_time() - start


def _speedup(name: str, instances: list[tuple[Any, Any]]) -> Row:
    with ProcessPoolExecutor(1) as one, ProcessPoolExecutor(2) as two:
        rounds = [
            [once(_sweep, instances, executor) for executor in (None, one, two)] for _ in range(3)
        ]
    here, single, double = (median(t.seconds for t in runs) for runs in zip(*rounds, strict=True))
    caller = median(with_two.result for _, _, with_two in rounds)
    times = map(duration, (here, single, double, caller))
    return [name, *times, f"{single / double:.2f}×"]


def catalog_rows() -> Iterator[Row]:
    yield ["matroids", "that are three disjoint bases", "basis partitions", "colored", "time"]
    seconds, counts = once(_check_catalog)
    keys = "matroids", "split", "partitions", "colored"
    yield [*(f"{counts[key]:,}" for key in keys), duration(seconds)]


def catalog_cases() -> list[Case]:
    return [Case("rank 3 on 9 elements", lambda seed: _check_catalog, is_long=True)]


FAMILIES = {
    "Rota, GF(2)": partial(examples.random_rota, 20),
    "Rota, trees": partial(examples.random_rota_trees, 20),
    "two graphic, 3 planted trees": partial(examples.planted_spanning_trees, 21),
}


def worker_rows() -> Iterator[Row]:
    yield ["instances", "no executor", "one worker", "two", "the caller's part", "ratio"]
    for name, build in FAMILIES.items():
        yield _speedup(name, [build(seed=seed) for seed in range(1000)])


def worker_cases() -> Iterator[Case]:
    """Yield a shorter sweep for each row, without workers, whose time would not be counted."""

    def prepare(build: Callable[..., Any], seed: int) -> Call:
        instances = [build(seed=100 * seed + k) for k in range(100)]
        return partial(_sweep, instances, None)

    for name, build in FAMILIES.items():
        yield Case(f"{name}, 100 instances", partial(prepare, build))
