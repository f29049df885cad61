"""How many colors the default call uses, beside first fit."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import Any

from sage_matcolor import color, examples

from ..case import Call, Case, Family, cases_of
from ..instances import designs
from ..instances.shuffling import (
    as_conflicts,
)
from ..measure import (
    Row,
    duration,
    once,
    span,
)

#: An instance is a tuple of matroids, or a list of conflicts.
FAMILIES = {
    "Rota, rank 30, GF(2)": Family(partial(examples.random_rota, 30), 20),
    "Rota, rank 30, GF(2), ≤ 3 nonzeros": Family(partial(examples.random_rota, 30, nonzeros=3), 20),
    "Rota, rank 30, trees": Family(partial(examples.random_rota_trees, 30), 20),
    "K₅₀, rainbow trees": Family(lambda seed: examples.rainbow_spanning_trees(25), 20),
    "two graphic, 3 planted trees on 200 vertices": Family(
        partial(examples.planted_spanning_trees, 200), 20
    ),
    "M(K₄), perfect matchings": Family(lambda seed: examples.k4_obstruction(), 20),
    "affine plane of order 7": Family(lambda seed: examples.affine_plane(7), 20),
    "unitriangular Rota, rank 12": Family(partial(examples.unitriangular_rota, 12), 20),
    "unitriangular Rota, rank 60": Family(partial(examples.unitriangular_rota, 60), 20),
    "unitriangular Rota, rank 30, 10 changes": Family(
        partial(examples.unitriangular_rota, 30, changes=10), 20
    ),
    "unitriangular Rota, rank 100, 30 changes": Family(
        partial(examples.unitriangular_rota, 100, changes=30), 2, is_long=True
    ),
    "banded trees, rank 60": Family(partial(examples.banded_trees, 60), 20),
    "banded trees, rank 30, 10 changes": Family(partial(examples.banded_trees, 30, changes=10), 20),
    "2 rainbow trees on 200 vertices": Family(partial(examples.planted_rainbow_trees, 200), 20),
    "3 rainbow trees on 500 vertices": Family(partial(examples.planted_rainbow_trees, 500, 3), 20),
    "two graphic, 2 trees on 200 vertices": Family(
        partial(examples.planted_spanning_trees, 200, 2), 20
    ),
    "two graphic, 3 trees on 1,000 vertices": Family(
        partial(examples.planted_spanning_trees, 1000), 3
    ),
    "three graphic, 3 trees on 40 vertices": Family(
        partial(examples.planted_spanning_trees, 40, matroids=3), 3, is_long=True
    ),
    "graphic and cographic, 100 vertices": Family(partial(examples.planted_cographic, 100), 20),
    "cyclic square, order 15": Family(partial(designs.cyclic_square, 15), 5),
    "cyclic square, order 20": Family(partial(designs.cyclic_square, 20), 5),
    "cyclic square, order 30": Family(partial(designs.cyclic_square, 30), 3, is_long=True),
    "edges of K₅₉": Family(lambda seed: as_conflicts(designs.complete_edges(59, seed)), 2),
    "edges of K₆₀": Family(lambda seed: as_conflicts(designs.complete_edges(60, seed)), 9),
}


def _color(given: Any, **options: Any) -> Any:
    if isinstance(given, list):
        return color(conflicts=given, progress=False, **options)
    return color(given, progress=False, **options)


def rows() -> Iterator[Row]:
    yield ["family", "first fit", "result", "lower bound", "optimal", "median", "worst"]
    for name, family in FAMILIES.items():
        runs = []
        greedy = []
        for seed in range(family.seeds):
            given = family.build(seed=seed)
            runs.append(once(partial(_color, given, seed=seed)))
            greedy.append(len(_color(given, algorithm="greedy")))
        seconds, colorings = zip(*runs, strict=True)
        yield [
            name,
            span(greedy),
            span(map(len, colorings)),
            span(c.lower_bound() for c in colorings),
            f"{sum(c.is_optimal() for c in colorings)}/{family.seeds}",
            duration(median(seconds)),
            duration(max(seconds)),
        ]


def cases() -> Iterator[Case]:
    def call_on(given: Any, seed: int) -> Call:
        return lambda: _color(given, seed=seed).is_optimal()

    return cases_of(FAMILIES, call_on)
