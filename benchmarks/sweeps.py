"""Rota's conjecture over a whole catalog, and what a second worker brings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from typing import Any

from passagemath_modules import matroids

from sage_matcolor import CapacitatedPartitionMatroid, basis_partitions, examples, sweep

from .measure import Row, duration, once, verdict


def _check_catalog() -> Counter[str]:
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


def _sweep(instances: list[tuple[Any, Any]], executor: Any) -> None:
    assert all(c.is_optimal() for c in sweep(instances, executor=executor, progress=False))


def _speedup(name: str, instances: list[tuple[Any, Any]]) -> Row:
    with ProcessPoolExecutor(1) as one, ProcessPoolExecutor(2) as two:
        rounds = [
            [once(_sweep, instances, executor).seconds for executor in (None, one, two)]
            for _ in range(5)
        ]
    here, single, double = map(median, zip(*rounds, strict=True))
    return [
        f"{len(instances)} Rota instances of rank 20, {name}",
        f"no executor {duration(here)}, one worker {duration(single)}, "
        f"two {duration(double)}: {single / double:.2f}×",
        f"1.6×, {verdict(single / double >= 1.6)}",
    ]


def rows() -> Iterator[Row]:
    yield ["work", "measured", "target"]
    seconds, counts = once(_check_catalog)
    yield [
        "Rota on `AllMatroids(9, 3)`",
        "{matroids:,} matroids, {split:,} of them three disjoint bases; {partitions:,} basis "
        "partitions, {colored:,} of them with 3 colors; ".format_map(counts)
        + duration(seconds),
        "",
    ]
    for name, build in ("GF(2)", examples.random_rota), ("trees", examples.random_rota_trees):
        yield _speedup(name, [build(20, seed=seed) for seed in range(1000)])
