"""How many colors the default call uses, beside the guarantee and first fit."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from statistics import median
from typing import Any

from sage_matcolor import color, examples

from .measure import Row, duration, once

SEEDS = 20

FAMILIES: dict[str, Callable[..., tuple[Any, ...]]] = {
    "Rota, rank 30, GF(2)": partial(examples.random_rota, 30),
    "Rota, rank 30, GF(2), ≤ 3 nonzeros": partial(examples.random_rota, 30, nonzeros=3),
    "Rota, rank 30, trees": partial(examples.random_rota_trees, 30),
    "K₅₀, rainbow trees": lambda seed: examples.rainbow_spanning_trees(25),
    "two graphic, 3 planted trees on 200 vertices": partial(examples.planted_spanning_trees, 200),
    "M(K₄), perfect matchings": lambda seed: examples.k4_obstruction(),
    "affine plane of order 7": lambda seed: examples.affine_plane(7),
}


def _span(values: Iterable[int]) -> str:
    found = sorted(set(values))
    return str(found[0]) if len(found) == 1 else f"{found[0]}–{found[-1]}"


def rows() -> Iterator[Row]:
    yield [
        "family",
        "guarantee",
        "first fit",
        "result",
        "lower bound",
        "optimal",
        "median",
        "worst",
    ]
    for name, build in FAMILIES.items():
        runs = [
            once(partial(color, seed=seed, progress=False), *build(seed=seed))
            for seed in range(SEEDS)
        ]
        seconds, colorings = zip(*runs, strict=True)
        yield [
            name,
            _span(c.guarantee() for c in colorings),
            _span(len(color(*build(seed=seed), algorithm="greedy")) for seed in range(SEEDS)),
            _span(map(len, colorings)),
            _span(c.lower_bound() for c in colorings),
            f"{sum(c.is_optimal() for c in colorings)}/{SEEDS}",
            duration(median(seconds)),
            duration(max(seconds)),
        ]
