"""Running one case with some parts of the solver taken out, and remembering what happened."""

from __future__ import annotations

import gc
import hashlib
import json
import logging
import multiprocessing
import signal
from collections.abc import Callable, Collection
from functools import lru_cache
from multiprocessing.connection import Connection
from pathlib import Path
from time import process_time
from typing import NamedTuple

import sage_matcolor

from ..case import Case, is_decided
from ..measure import duration
from . import internals

DECIDED = "decided"
UNDECIDED = "undecided"
STOPPED = "stopped"


class Trial(NamedTuple):
    """One run of a case."""

    #: Processor time, which other work on the machine hardly changes.
    seconds: float
    #: ``DECIDED``, ``UNDECIDED``, ``STOPPED``, or the name of the exception that the call raised.
    outcome: str
    #: The stages that ran and the settings that were read.
    used: list[str]
    #: The stages that improved a solution or a bound, in the order of their gains.
    gains: list[str]

    def __str__(self) -> str:
        if self.outcome == DECIDED:
            return duration(self.seconds)
        if self.outcome == STOPPED:
            return f"over {duration(self.seconds)}"
        return f"{self.outcome} after {duration(self.seconds)}"


class Trials:
    """Runs cases, each trial only once. The results are kept in a file, until the package changes."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._path = folder / f"trials-{_package_digest()}.jsonl"
        self._known: dict[str, Trial] = {}
        if self._path.exists():
            for line in self._path.read_text().splitlines():
                key, fields = json.loads(line)
                self._known[key] = Trial(*fields)

    def run(self, case: Case, seed: int, without: Collection[str], cap: float) -> Trial:
        """Return the trial of this case without these parts, stopped after ``cap`` seconds."""
        key = json.dumps([case.name, seed, sorted(without)])
        trial = self._known.get(key)
        if trial is None or (trial.outcome == STOPPED and trial.seconds < cap):
            trial = _run_in_child(_prepared(case, seed), without, cap)
            self._known[key] = trial
            with self._path.open("a") as file:
                print(json.dumps([key, trial]), file=file)
        return trial


def _package_digest() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(sage_matcolor.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


@lru_cache(maxsize=100)
def _prepared(case: Case, seed: int) -> Callable[[], object]:
    """Return the call of the case. Only child processes make it, so its input stays new."""
    return case.prepare(seed)


def _run_in_child(call: Callable[[], object], without: Collection[str], cap: float) -> Trial:
    """Make the call in a copy of this process, which can be changed and killed without harm."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run_and_send, args=(call, without, cap, sender))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"a trial ended with the status {child.exitcode}") from None
        return Trial(cap, STOPPED, [], [])
    finally:
        receiver.close()
        child.kill()
        child.join()


class _Gains(logging.Handler):
    """Collects the stages that report a better solution or bound."""

    def __init__(self) -> None:
        super().__init__()
        self.stages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if getattr(record, "event", None) in ("solution", "bound"):
            self.stages.append(record.stage)


def _run_and_send(
    call: Callable[[], object], without: Collection[str], cap: float, sender: Connection
) -> None:
    gc.freeze()  # a collection would make the system copy all of the parent's memory
    used = internals.take_out(without)
    gains = _Gains()
    logger = logging.getLogger("sage_matcolor")
    logger.setLevel(logging.DEBUG)
    logger.addHandler(gains)
    logger.propagate = False

    # The timer kills the process. A time_limit would change what the stages aim at.
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, cap)
    start = process_time()
    try:
        outcome = DECIDED if is_decided(call) else UNDECIDED
    except Exception as error:  # other code may count on a stage that is out
        outcome = type(error).__name__
    seconds = process_time() - start
    signal.setitimer(signal.ITIMER_PROF, 0)
    sender.send(Trial(seconds, outcome, sorted(used), gains.stages))
