"""Working through the cases of a proof, here or on an executor, with a checkpoint."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing, suppress
from hashlib import sha256
from typing import Any

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.exact.sat import FIRST_SOLVER, is_satisfiable
from ..core.universal.cases import Task, TooManyAxioms, anchor_of, work_on
from ..core.universal.encoding import CaseEncoding
from ..core.universal.tree import (
    Case,
    Lemmas,
    Outcome,
    Tree,
    children,
    outcome_data,
    outcome_from,
    walk,
)
from ..reading.claims import Claim
from ..results.found import Found
from ..support.executors import StopSignal, workers
from ..support.journal import Format, Journal, is_tied

VERSION = 2
_FORMAT = Format("proof", VERSION, tied_since=2)
Path = tuple[int, ...]


def work_elsewhere(task: Task, seconds: float | None, signal: StopSignal) -> Tree | None:
    """Runs on the worker. ``None`` says that the time is up."""
    monitor = Monitor(seconds, signal.check)
    try:
        monitor.begin(str, timed=True)
        return work_on(task, monitor)
    except OutOfTime:
        return None


def _digest(data: Any) -> str:
    return sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:32]


class CaseWork:
    """``tree`` grows until each case is refuted or split, or ``counterexample`` is one."""

    def __init__(self, claim: Claim, seed: int, monitor: Monitor) -> None:
        self.claim, self.statement, self.seed, self.monitor = claim, claim.statement, seed, monitor
        self.tree: dict[Path, Outcome] = {}
        self.counterexample: list[list[int]] | None = None
        self._waiting: deque[tuple[Path, Case, Lemmas]] = deque()
        self._store: Callable[[dict[str, Any]], None] = lambda record: None
        self._open = 1
        self._untied: set[Path] = set()

    def status(self) -> str:
        finished = sum(not children(Case(), outcome) for outcome in self.tree.values())
        return f"{finished:,} of {finished + self._open:,} cases are finished"

    def run(
        self, examples: Sequence[Found], executor: Any, checkpoint: str | None
    ) -> Sequence[Found] | None:
        """A counterexample, if there is one. The ``examples`` are one if there is no witness at all."""
        self.monitor.begin(lambda: "reading the given matroids", timed=True)
        self.circuits = self.claim.circuits(self.monitor)
        self.question = self.claim.witnesses(self.circuits)
        with ExitStack() as stack:
            if checkpoint is not None:
                journal = stack.enter_context(closing(self._journal(checkpoint)))
                self._store = journal.add
                self._adopt_untied(journal)
            self.monitor.begin(self.status, timed=True)
            if (anchor := anchor_of(self.statement, self.question, self.monitor)) is None:
                return examples
            self._anchor = anchor
            for path, case, inherited, outcome in walk(self.tree):
                if outcome is None:
                    self._waiting.append((path, case, inherited))
                elif self.counterexample is None:
                    self.counterexample = outcome.counterexample
            self._open = len(self._waiting)
            if executor is not None:
                self._share(executor)
            while self._waiting and self.counterexample is None:
                self.monitor.begin(self.status, timed=True)
                item = self._waiting.popleft()
                with suppress(TooManyAxioms):  # another case may still have a counterexample
                    self._finish(item, work_on(self._task(item), self.monitor))
        if self._open and self.counterexample is None:
            raise TooManyAxioms
        return self.counterexample

    def _journal(self, path: str) -> Journal:
        def note(record: dict[str, Any], offset: int) -> None:
            """If a line was deleted, its case may be split in another way than those below it."""
            if not (path := tuple(record["path"])) or path[:-1] in self.tree:
                self.tree[path] = outcome_from(record)
                (self._untied.discard if is_tied(record) else self._untied.add)(path)

        problem = self.claim.problem
        options = self.claim.first_data() or {
            **self.claim.data(),
            "arguments": _digest([problem.allowed(), problem.fixed(), problem.layout]),
        }
        options |= {"matroids": _digest(self.circuits), "seed": self.seed}
        return Journal(path, _FORMAT, options, note)

    def _adopt_untied(self, journal: Journal) -> None:
        """A record of format 1 may be of another statement, so its case is solved once more."""
        adopted = []
        for path, case, inherited, outcome in walk(self.tree):
            if outcome is None or path not in self._untied or children(case, outcome):
                continue
            if outcome.counterexample is None:  # one is checked like a new one
                self.monitor.begin(lambda: "checking the checkpoint's cases", timed=True)
                lemmas = inherited.joined(outcome.lemmas)
                clauses = CaseEncoding(self.statement, self.question).whole(case, lemmas, None)
                if is_satisfiable(clauses, FIRST_SOLVER, self.monitor):
                    raise journal.refusal(f"its case {list(path)} was written for another proof")
                adopted.append({"path": path, **outcome_data(outcome)})
        for record in adopted:
            journal.add(record)

    def _task(self, item: tuple[Path, Case, Lemmas]) -> Task:
        return Task(self.statement, self.question, self._anchor, self.seed, *item[1:])

    def _finish(self, item: tuple[Path, Case, Lemmas], found: Tree) -> None:
        """``found`` has the outcome of the case, and may have those of some of its children."""
        (path, case, inherited), outcome = item, found[()]
        self._store({"path": path, **outcome_data(outcome)})
        self.tree[path], self.counterexample = outcome, outcome.counterexample
        below, lemmas = children(case, outcome), inherited.joined(outcome.lemmas)
        self._open += len(below) - 1
        for k, child in enumerate(below):
            if (k,) in found:
                self._finish(((*path, k), child, lemmas), {(): found[k,]})
            else:
                self._waiting.append(((*path, k), child, lemmas))

    def _share(self, executor: Any) -> None:
        running: dict[Future[Tree | None], tuple[Path, Case, Lemmas]] = {}
        signal = StopSignal()
        try:
            while (running or self._waiting) and self.counterexample is None:
                self.monitor.begin(self.status, timed=True)
                while self._waiting and len(running) < workers(executor):
                    item = self._waiting.pop()  # the last cases are the longest
                    arguments = self._task(item), self.monitor.seconds_left(), signal
                    running[executor.submit(work_elsewhere, *arguments)] = item
                for future in wait(running, 0.2, FIRST_COMPLETED).done:
                    if isinstance(future.exception(), TooManyAxioms):
                        del running[future]
                    elif (found := future.result()) is None:
                        raise OutOfTime
                    elif self.counterexample is None:
                        self._finish(running.pop(future), found)
        finally:
            signal.call_off(running)
