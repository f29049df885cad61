"""``arrange`` beside the textbook SAT model, and beside the questions that it can restate."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from sage_matcolor import arrange, color, examples, rota_grid

from ..case import Call, Case, Family, cases_of, is_decided
from ..instances.arrangements import COLUMNS, Shape, forests, gabow, kahn, lines_along, staircase
from ..measure import Row, beside, once, ratio, summary, typical
from ..peers.sat_arrangement import textbook_arrangement

#: The peer does not run where its model is too large to build, or where an informed user would take
#: an exchange algorithm or Edmonds' instead.
SHAPES = {
    "Kahn, rank 12": Family(partial(kahn, 12), 10, "textbook model"),
    "Kahn, rank 30": Family(partial(kahn, 30), 10, "textbook model"),
    "Gabow, rank 20": Family(partial(gabow, 20), 10),
    "Gabow, rank 100": Family(partial(gabow, 100), 10),
    "staircase, rank 20": Family(partial(staircase, 20), 10, "textbook model"),
    "staircase, rank 100": Family(partial(staircase, 100), 10),
    "K₂₅ as 15 forests of 20 edges": Family(partial(forests, 25, 20), 10),
    "K₂₀₁ as 134 forests of 150 edges": Family(partial(forests, 201, 150), 3),
}


def _call_on(shape: Shape, seed: int = 0) -> Call:
    matroid, cells, lines = shape
    return partial(arrange, matroid, cells=cells, lines=lines, seed=seed, progress=False)


def rows() -> Iterator[Row]:
    yield ["instance", "found", "median", "worst", "textbook model", "ratio"]
    for name, family in SHAPES.items():
        calls = (_call_on(family.build(seed), seed) for seed in range(family.seeds))
        runs = [once(is_decided, call) for call in calls]
        peer = textbook_arrangement(family.build(0)) if family.peer else None
        yield [name, *summary(runs), *beside(peer, runs)]


def cases() -> Iterator[Case]:
    return cases_of(SHAPES, _call_on)


class Restated(NamedTuple):
    """One instance, asked in two ways."""

    direct: Call
    as_arrangement: Call


def _grid(build: Callable[..., Any]) -> Restated:
    M, P = build(40)
    bases = list(map(sorted, P.parts()))
    cells = {(i, j): basis for i, basis in enumerate(bases) for j in range(40)}
    shape = Shape(M, cells, lines_along(cells, COLUMNS))
    return Restated(partial(rota_grid, bases, M), _call_on(shape))


def _coloring(matroids: Any, size: int) -> Restated:
    """Return both calls for an optimal coloring, all of whose classes have this size."""
    n = matroids[0].size()
    lines = [range(i, i + size) for i in range(0, n, size)]
    return Restated(partial(color, matroids), _call_on(Shape(matroids, range(n), lines)))


RESTATED: dict[str, Callable[[], Restated]] = {
    "Rota's grid, rank 40, GF(2)": lambda: _grid(examples.random_rota),
    "Rota's grid, rank 40, banded trees": lambda: _grid(examples.banded_trees),
    "K₆₀ into trees": lambda: _coloring([forests(60, 59, 0).matroid], 59),
    "K₆₀, rainbow trees": lambda: _coloring(examples.rainbow_spanning_trees(30), 59),
    "cyclic square, order 13": lambda: _coloring(examples.cyclic_latin_square(13), 13),
}


def restated_rows() -> Iterator[Row]:
    yield ["instance", "its own question", "`arrange`", "ratio"]
    for name, build in RESTATED.items():
        calls = build()
        direct = typical(calls.direct)
        arranged = typical(calls.as_arrangement)
        yield [name, direct, arranged, ratio(direct, arranged)]


def restated_cases() -> Iterator[Case]:
    for name, build in RESTATED.items():
        yield Case(name, lambda seed, build=build: partial(build().as_arrangement, seed=seed))
