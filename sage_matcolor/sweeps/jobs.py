"""One instance's way through a sweep: read, looked up or solved, stored, and checked."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from typing import Any

from ..coloring import Coloring
from ..core.solver import Options
from ..errors import NotColorableError, SearchLimitError
from ..outcome import Outcome, run
from ..problem import Problem
from ..reading import read_problem
from ..solving import conclude
from .checkpoint import Checkpoint
from .failure import SweepFailure
from .fingerprint import fingerprint


class Job:
    """``outcome`` is ``None`` while there is work to do, and an exception if it went wrong."""

    problem: Problem

    def __init__(self, position: int) -> None:
        self.position = position
        self.fingerprint = ""
        self.outcome: Outcome | Exception | None = None
        self.restored = False


class Jobs:
    def __init__(
        self, options: Options, conflicts: Any, lists: Any, checkpoint: Checkpoint | None
    ) -> None:
        self.options, self.checkpoint = options, checkpoint
        # Every instance reads these again, so no generator may be among them.
        self.conflicts = list(conflicts) if isinstance(conflicts, Iterator) else conflicts
        if isinstance(lists, dict) and any(isinstance(L, Iterator) for L in lists.values()):
            lists = {e: list(L) for e, L in lists.items()}
        self.lists = lists

    def read(self, instances: Iterable[Any]) -> Generator[Job, None, None]:
        for position, instance in enumerate(instances):
            job = Job(position)
            try:
                job.problem = read_problem([instance], self.conflicts, self.lists)
                if self.checkpoint is not None:
                    job.fingerprint = fingerprint(job.problem)
            except Exception as error:
                job.outcome = error
            if self.checkpoint is not None:
                stored = self.checkpoint.find(position, job.fingerprint)
                if stored is not None:
                    job.outcome, job.restored = stored, True
            yield job

    def finish(self, job: Job, outcome: Outcome | Exception) -> None:
        """Errors are not stored: they are quick to meet again, or they may not recur."""
        job.outcome = outcome
        if self.checkpoint is not None and isinstance(outcome, Outcome):
            self.checkpoint.add(job.position, job.fingerprint, outcome.data())

    def solve_here(self, job: Job) -> None:
        outcome: Outcome | Exception
        try:
            outcome = run(job.problem.instance(), self.options)
            if self.checkpoint is not None:  # the guarantee, too, may meet a bad rank function
                outcome = Outcome.from_data(outcome.data())
        except Exception as error:
            outcome = error
        self.finish(job, outcome)

    def result(self, job: Job) -> Coloring | SweepFailure:
        if job.outcome is None:
            self.solve_here(job)
        assert job.outcome is not None
        if isinstance(job.outcome, Exception):
            return SweepFailure(job.position, job.outcome)
        try:
            return conclude(job.problem, self.options, job.outcome)
        except (NotColorableError, SearchLimitError) as verdict:
            return SweepFailure(job.position, verdict.with_traceback(None))
        except Exception as error:
            if job.restored and self.checkpoint is not None:
                raise self.checkpoint.refusal(
                    f"its result for instance {job.position} fails the check ({error})"
                ) from error
            return SweepFailure(job.position, error)
