"""Statements about all matroids of a size: proving, exporting and checking each."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from sage_matcolor import CapacitatedPartitionMatroid, check_all_matroids, check_rota

from ..case import Case
from ..measure import (
    Row,
    Timing,
    duration,
    once,
)


class Statement(NamedTuple):
    name: str
    #: Returns the verdict.
    check: Callable[..., Any]
    answer: bool
    is_long: bool = False

    def is_answered(self, **options: Any) -> bool:
        """Decide the statement, and make sure that the answer is the known one."""
        assert self.check(**options).holds() == self.answer, self.name
        return True


def cases_of_statements(statements: Iterable[Statement]) -> Iterator[Case]:
    """Yield a case for each statement, which proves it and does not export the proof."""
    for statement in statements:
        call = partial(statement.is_answered, progress=False)
        yield Case(statement.name, lambda seed, call=call: call, statement.is_long)


def _parts(count: int, size: int, **hypotheses: Any) -> Callable[..., Any]:
    """Return the check for all matroids with so many parts of this size."""
    parts = [range(i * size, (i + 1) * size) for i in range(count)]
    return partial(check_all_matroids, CapacitatedPartitionMatroid(parts), **hypotheses)


def _chow(count: int, **hypotheses: Any) -> Callable[..., Any]:
    """Return the check for three colors on 12 elements of rank 4, with so many independent triples."""
    triples = [range(3 * i, 3 * i + 3) for i in range(count)]
    others = [[e] for e in range(3 * count, 12)]
    given = CapacitatedPartitionMatroid([*triples, *others])
    return partial(
        check_all_matroids, given, independent=triples, rank=4, max_colors=3, **hypotheses
    )


HEADER = ["statement", "answer", "cases", "proving", "`export`", "size", "`check.py`", "its memory"]
STATEMENTS = [
    Statement("rank 3, three pairs, 2 colors", _parts(3, 2, rank=3, max_colors=2), False),
    Statement("`check_rota(3)`", partial(check_rota, 3), True),
    Statement("rank 3, any three triples, 3 colors", _parts(3, 3, rank=3, max_colors=3), False),
    Statement(
        "rank 4, four pairs, `colorable=2`, 3 colors",
        _parts(4, 2, rank=4, colorable=2, max_colors=3),
        True,
    ),
    Statement("Chow, rank 4, two triples", _chow(2), False),
    Statement("Chow, rank 4, three triples, `girth=3`", _chow(3, girth=3), False),
    Statement("Chow, rank 4, four triples", _chow(4), True),
    Statement("`check_rota(4)`", partial(check_rota, 4), True),
]
WITH_WORKERS = [
    Statement("`check_rota(4)`, two workers", partial(check_rota, 4), True),
    Statement("`check_rota(4, bases=5)`, two workers", partial(check_rota, 4, 5), True),
]


#: Runs ``check.py``, and then prints the peak of its memory in kilobytes.
_CHECK = """
import runpy, sys
try:
    runpy.run_path(sys.argv.pop() + "/check.py", run_name="__main__")
finally:
    print(next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
"""


def _checked(folder: str) -> Timing:
    """Time the checker in a Python that sees no package. The result is its peak memory."""
    command = [sys.executable, "-I", "-S", "-c", _CHECK, folder]
    seconds, output = once(subprocess.check_output, command)
    assert b"The proof holds" in output
    return Timing(seconds, int(output.split()[-1]) * 1024)


def _size(count: int) -> str:
    if count < 1e5:
        return f"{count / 1e3:.1f} kB"
    return f"{count / 1e6:.1f} MB" if count < 1e7 else f"{count / 1e6:.0f} MB"


def statement_row(statement: Statement, executor: Any = None) -> Row:
    """Prove a statement, export the proof and check it, and return the figures for ``HEADER``."""
    proving = once(partial(statement.check, progress=False, executor=executor))
    verdict = proving.result
    assert verdict.holds() == statement.answer
    number_of_cases = verdict.certificate().number_of_cases() if verdict else ""
    with TemporaryDirectory() as folder:
        export = once(partial(verdict.export, folder, executor=executor, progress=False))
        size = Path(folder, "proof.jsonl.gz").stat().st_size
        checking = _checked(folder)
    figures = proving, duration(export.seconds), _size(size), checking, _size(checking.result)
    return [statement.name, str(statement.answer).lower(), number_of_cases, *figures]


def rows() -> Iterator[Row]:
    yield HEADER
    yield from map(statement_row, STATEMENTS)
    with ProcessPoolExecutor(2) as pool:
        for statement in WITH_WORKERS:
            yield statement_row(statement, pool)


def cases() -> Iterator[Case]:
    return cases_of_statements(STATEMENTS)
