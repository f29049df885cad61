"""Statements about all matroids of a size."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, check_all_matroids, check_rota

from .measure import Row, Timing, duration, once


def _parts(count: int, size: int, n: int, are_independent: bool, **hypotheses: Any) -> Any:
    parts = [range(i * size, (i + 1) * size) for i in range(count)]
    given = CapacitatedPartitionMatroid([*parts, *([e] for e in range(count * size, n))])
    return partial(check_all_matroids, given, independent=parts * are_independent, **hypotheses)


HEADER = ["statement", "answer", "cases", "proving", "`export`", "size", "`check.py`", "its memory"]
STATEMENTS = {
    "rank 3, three pairs, 2 colors": _parts(3, 2, 6, False, rank=3, max_colors=2),
    "`check_rota(3)`": partial(check_rota, 3),
    "rank 3, any three triples, 3 colors": _parts(3, 3, 9, False, rank=3, max_colors=3),
    "rank 4, four pairs, `colorable=2`, 3 colors": _parts(
        4, 2, 8, False, rank=4, colorable=2, max_colors=3
    ),
    "Chow, rank 4, two triples": _parts(2, 3, 12, True, rank=4, max_colors=3),
    "Chow, rank 4, three triples, `girth=3`": _parts(3, 3, 12, True, rank=4, max_colors=3, girth=3),
    "Chow, rank 4, four triples": _parts(4, 3, 12, True, rank=4, max_colors=3),
    "`check_rota(4)`": partial(check_rota, 4),
}


#: Runs ``check.py``, and then prints the peak of its memory in kilobytes.
_CHECK = """
import runpy, sys
try:
    runpy.run_path(sys.argv[1] + "/check.py")
finally:
    print(next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
"""


def _checked(folder: str) -> Timing:
    """In a Python that sees no package. The result is its peak memory."""
    command = [sys.executable, "-I", "-S", "-c", _CHECK, folder]
    seconds, output = once(subprocess.check_output, command)
    return Timing(seconds, int(output.split()[-1]) * 1024)


def _size(count: int) -> str:
    if count < 1e5:
        return f"{count / 1e3:.1f} kB"
    return f"{count / 1e6:.1f} MB" if count < 1e7 else f"{count / 1e6:.0f} MB"


def statement_row(name: str, check: Any, answer: bool | None = None, executor: Any = None) -> Row:
    timing = once(partial(check, progress=False, executor=executor))
    verdict = timing.result
    assert answer in (None, verdict.holds())
    cases = verdict.certificate().number_of_cases() if verdict else ""
    with TemporaryDirectory() as folder:
        export = once(partial(verdict.export, folder, executor=executor, progress=False))
        size, checked = Path(folder, "proof.jsonl.gz").stat().st_size, _checked(folder)
    figures = timing, duration(export.seconds), _size(size), checked, _size(checked.result)
    return [name, str(verdict.holds()).lower(), cases, *figures]


def rows() -> Iterator[Row]:
    yield HEADER
    check_all_matroids(
        CapacitatedPartitionMatroid([range(10)], 10), rank=1, max_colors=9, colorable=10
    ).verify()  # the imports
    yield from (statement_row(name, check) for name, check in STATEMENTS.items())
    with ProcessPoolExecutor(2) as pool:
        for call, bases in ("check_rota(4)", 4), ("check_rota(4, bases=5)", 5):
            yield statement_row(f"`{call}`, two workers", partial(check_rota, 4, bases), True, pool)
