"""Running the cases on two versions of the package in turn, to see which have become slower.

Each version runs in a *worker*: a process that imports the package from that version's checkout, but
the benchmarks from this one. Only one worker is busy at a time, and it measures processor time.
"""

from __future__ import annotations

import gc
import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, redirect_stdout
from pathlib import Path
from statistics import median
from time import process_time
from typing import NamedTuple

import sage_matcolor

from .case import Case, import_everything, is_decided
from .measure import Row, duration
from .tables import TABLES, cases_in

THIS_CHECKOUT = Path(__file__).resolve().parent.parent

#: A case is slower if it takes this many times as long, and more than so many seconds.
SLOWDOWN = 1.25
LEAST_SECONDS = 0.1
#: A case that looks worse is run on up to so many seeds. After the third, it has so many seconds.
MOST_SEEDS = 9
SECONDS_FOR_MORE_SEEDS = 15

_START_WORKER = """
import sys
sys.path[0] = sys.argv[1]
import sage_matcolor
sys.path[0] = sys.argv[2]
from benchmarks.compare import serve
serve()
"""


class Run(NamedTuple):
    seconds: float
    is_decided: bool
    #: The exception that the call raised, if any.
    error: str = ""


def _run(case: Case, seed: int) -> Run:
    try:
        call = case.prepare(seed)
        gc.collect()
        start = process_time()
        decided = is_decided(call)
    except Exception as error:  # the other cases are still worth running
        return Run(0, False, repr(error))
    return Run(process_time() - start, decided)


def serve() -> None:
    """Be a worker: say where the package is, and answer each line ``[name, seed]`` with its run."""
    import_everything()
    gc.freeze()  # or each collection would go through all of Sage
    cases = {case.name: case for case in cases_in(TABLES)}
    print(json.dumps(sage_matcolor.__file__), flush=True)
    for line in sys.stdin:
        name, seed = json.loads(line)
        with redirect_stdout(sys.stderr):
            run = _run(cases[name], seed)
        print(json.dumps(run), flush=True)


class Worker:
    """A process that runs cases with the package of one checkout."""

    def __init__(self, checkout: Path) -> None:
        checkout = checkout.resolve()
        if not (checkout / "sage_matcolor").is_dir():
            raise ValueError(f"{checkout} is no checkout: it has no folder sage_matcolor")
        command = [sys.executable, "-B", "-c", _START_WORKER, checkout, THIS_CHECKOUT]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        package = Path(self._answer())
        if not package.is_relative_to(checkout):
            raise RuntimeError(f"the worker for {checkout} has imported {package}")

    def _answer(self) -> str | list:
        line = self._process.stdout.readline()
        if not line:
            raise RuntimeError(f"a worker ended with the status {self._process.wait()}")
        return json.loads(line)

    def run(self, case: Case, seed: int) -> Run:
        print(json.dumps([case.name, seed]), file=self._process.stdin, flush=True)
        return Run(*self._answer())

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()


def _median(runs: Sequence[Run]) -> float:
    return median(run.seconds for run in runs)


def _decided(runs: Sequence[Run]) -> int:
    return sum(run.is_decided for run in runs)


def complaint(old: Sequence[Run], new: Sequence[Run]) -> str:
    """Return what is worse about the new runs than about the old ones, or an empty string."""
    for version, runs in ("new", new), ("old", old):
        for run in runs:
            if run.error:
                return f"the {version} version raises {run.error}"
    if _decided(new) < _decided(old):
        return "undecided"
    if _median(new) > max(SLOWDOWN * _median(old), LEAST_SECONDS):
        return "slower"
    return ""


def _runs(case: Case, old_worker: Worker, new_worker: Worker) -> tuple[list[Run], list[Run]]:
    """Return the old and the new runs of a case: one, or more as long as the new version looks worse."""
    old: list[Run] = []
    new: list[Run] = []
    for seed in range(MOST_SEEDS):
        old.append(old_worker.run(case, seed))
        new.append(new_worker.run(case, seed))
        if len(new) % 2 == 0:  # a median of two runs would let one lucky seed end the matter
            continue
        is_out_of_time = (
            len(new) >= 3 and sum(run.seconds for run in old + new) > SECONDS_FOR_MORE_SEEDS
        )
        if is_out_of_time or not complaint(old, new):
            break
    return old, new


def rows(old_checkout: Path, cases: Sequence[Case]) -> Iterator[Row]:
    """Yield a header, and then a row for each case, whose last cell is its complaint."""
    with closing(Worker(old_checkout)) as old_worker, closing(Worker(THIS_CHECKOUT)) as new_worker:
        yield ["case", "seeds", "old decided", "new decided", "old", "new", "new / old", "worse"]
        for case in cases:
            old, new = _runs(case, old_worker, new_worker)
            times = duration(_median(old)), duration(_median(new))
            factor = f"{_median(new) / _median(old):.2f}" if _median(old) else ""
            decided = _decided(old), _decided(new)
            yield [case.name, len(new), *decided, *times, factor, complaint(old, new)]
