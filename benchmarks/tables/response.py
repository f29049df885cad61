"""How soon the package starts, answers a small question, gives up, and stops."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from compileall import compile_dir
from contextlib import suppress
from functools import partial
from statistics import median
from typing import Any

from cysignals.alarm import AlarmInterrupt, alarm
from passagemath_graphs import graphs
from passagemath_modules import matroids

import sage_matcolor
from sage_matcolor import CapacitatedPartitionMatroid, chromatic_number, color, examples

from ..case import Call, Case, optimum_by
from ..measure import (
    Row,
    duration,
    once,
)

_IMPORT = """
from time import perf_counter
start = perf_counter()
from passagemath_modules import *
middle = perf_counter()
import sage_matcolor
print((perf_counter() - middle) / (middle - start))
"""


def _small_instances() -> list[tuple[Any, Any]]:
    pairs = CapacitatedPartitionMatroid([[0, 7], [1, 6], [2, 5], [3, 4]])

    return [(M, pairs) for M in matroids.AllMatroids(8, 4) if not M.loops()]


def _interrupted(G: Any, after: float) -> None:
    with suppress(AlarmInterrupt):
        alarm(after)
        color(conflicts=G, algorithm="exact", progress=False)


def rows() -> Iterator[Row]:
    yield ["work", "measured"]
    compile_dir(sage_matcolor.__path__[0], quiet=1)  # as pip does
    share = median(
        float(subprocess.check_output([sys.executable, "-c", _IMPORT])) for _ in range(9)
    )
    yield [
        "`import sage_matcolor`",
        f"{share:.0%} of starting Sage",
    ]

    seconds = [once(chromatic_number, M, P).seconds for M, P in _small_instances()]
    yield [
        f"`chromatic_number(M, P)`, the {len(seconds)} loopless matroids of rank 4 on 8 elements",
        f"median {duration(median(seconds))}, mean {duration(sum(seconds) / len(seconds))}",
    ]

    hard = graphs.MycielskiGraph(8)
    auto = once(partial(color, conflicts=hard, progress=False))
    yield ["`auto` on Mycielski's graph M₈, whose gap stays open", f"gives up after {auto}"]
    limits = (1, 2.3, 4.6)
    exact = partial(color, conflicts=hard, algorithm="exact", progress=False)
    delays = {
        "`time_limit`": [once(partial(exact, time_limit=t)).seconds - t for t in limits],
        "an interrupt": [once(_interrupted, hard, t).seconds - t for t in limits],
    }
    for name, late in delays.items():
        measured = f"stops within {duration(max(late))}"
        yield [f"`exact` on the same, after {name}", measured]
    tight = once(partial(color, time_limit=1, progress=False), *examples.unitriangular_rota(100))
    yield ["`time_limit=1` on unitriangular Rota, rank 100", f"returns after {tight}"]


def cases() -> Iterator[Case]:
    """Yield the calls whose time is not set by a time limit."""

    def small_calls(seed: int) -> Call:
        instances = _small_instances()
        return lambda: all(chromatic_number(M, P) for M, P in instances)

    def giving_up(seed: int) -> Call:
        return optimum_by(color, conflicts=graphs.MycielskiGraph(8), seed=seed)

    yield Case("the loopless matroids of rank 4 on 8 elements", small_calls)
    yield Case("Mycielski's graph M₈", giving_up)
