"""Time, memory and rank calls on large inputs. Each is measured in a new process."""

from __future__ import annotations

import resource
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import Any, NamedTuple

import networkx as nx
from passagemath_graphs import graphs
from passagemath_modules import GF, QQ, Matroid

from sage_matcolor import CycleMatroid, color, examples

from ..case import Case, Family, cases_of, optimum_by
from ..measure import (
    Row,
    duration,
    once,
    ratio,
    typical,
)

_color = partial(color, progress=False)


class Cost(NamedTuple):
    seconds: float
    #: Megabytes at the peak of the process, above a started Sage.
    process: float
    result: str

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.process:,.0f} MB"


def sparse_graph(edges: int, seed: int) -> tuple[Any]:
    return (CycleMatroid(nx.gnm_random_graph(edges // 4, edges, seed=seed + 1)),)


def _rainbow_trees(seed: int) -> tuple[Any, ...]:
    return examples.rainbow_spanning_trees(50)


#: Each is built in another process, so none may be a lambda.
FAMILIES = {
    "Rota, GF(2), rank 100": Family(partial(examples.random_rota, 100)),
    "Rota, GF(2), rank 300": Family(partial(examples.random_rota, 300), is_long=True),
    "Rota, trees, rank 100": Family(partial(examples.random_rota_trees, 100)),
    "Rota, GF(101), rank 50": Family(partial(examples.random_rota, 50, GF(101))),
    "Rota, ℚ, rank 40": Family(partial(examples.random_rota, 40, QQ)),
    "K₁₀₀, rainbow trees": Family(_rainbow_trees),
    "arboricity, 10,000 edges": Family(partial(sparse_graph, 10**4)),
    "arboricity, 100,000 edges": Family(partial(sparse_graph, 10**5)),
    "arboricity, 1,000,000 edges": Family(partial(sparse_graph, 10**6), is_long=True),
}
RANK_FUNCTIONS = {
    "Rota, GF(2), rank 20, as a rank function": examples.random_rota,
    "Rota, trees, rank 20, as a rank function": examples.random_rota_trees,
}


def _peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _measure(build: Callable[[], tuple[Any, ...]]) -> Cost:
    started = _peak_megabytes()
    given = build()
    _color(*examples.random_rota(3, GF(5)))  # the imports
    timing = once(_color, *given)
    return Cost(timing.seconds, _peak_megabytes() - started, repr(timing.result))


def _cost(build: Callable[[], tuple[Any, ...]]) -> Cost:
    # A child of the fork server does not inherit this process's peak.
    with ProcessPoolExecutor(1, get_context("forkserver")) as process:
        return process.submit(_measure, build).result()


def _calls_per_element(M: Any, P: Any) -> float:
    """Color with M hidden behind a rank function, and return how often that is called."""
    calls = 0

    def rank(X: Any) -> Any:
        nonlocal calls
        calls += 1
        return M.rank(X)

    assert _color(Matroid(groundset=M.groundset(), rank_function=rank), P).is_optimal()
    return calls / len(M.groundset())


def rows() -> Iterator[Row]:
    yield ["work", "measured"]
    for name, build in RANK_FUNCTIONS.items():
        calls = max(_calls_per_element(*build(20, seed=seed)) for seed in range(5))
        yield [name, f"{calls:.1f} rank calls an element"]
    tight = typical(_color, lambda: examples.unitriangular_rota(40)[:1])
    loose = typical(_color, lambda: examples.random_rota(40)[:1])
    yield [
        "one matroid of rank 40: unitriangular bases over random ones",
        f"{tight} over {loose}: {ratio(tight, loose)}",
    ]
    G = graphs.RandomGNM(40_000, 120_000, seed=1)
    ours = once(lambda: _color(CycleMatroid(G)))
    peer = once(Matroid, G)
    yield [
        "120,000 edges: `Matroid(G)` alone over `color(CycleMatroid(G))`",
        f"{peer} over {ours}: {ratio(peer, ours)}",
    ]
    for name, family in FAMILIES.items():
        cost = _cost(partial(family.build, seed=0))
        assert "optimal" in cost.result
        yield [name, cost]


def cases() -> Iterator[Case]:
    yield from cases_of(FAMILIES, lambda given, seed: optimum_by(color, given))
    for name, build in RANK_FUNCTIONS.items():
        yield Case(
            name, lambda seed, build=build: partial(_calls_per_element, *build(20, seed=seed))
        )
    yield Case(
        "one matroid of rank 40, unitriangular bases",
        lambda seed: optimum_by(color, examples.unitriangular_rota(40, seed=seed)[0]),
    )
