"""The clock and the progress report of one run.

Nothing else in the core reads a clock. Work is measured in *steps*, each about a microsecond, so
that a run without a time limit goes the same way on every machine.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from math import inf
from time import monotonic
from typing import TypeVar

T = TypeVar("T")

#: The seconds past the time limit in which a stage may still secure a guarantee.
GRACE = 1.0
_STEPS_PER_SECOND = 1_000_000
#: A progress bar that changes more often cannot be read.
_SECONDS_BETWEEN_REPORTS = 0.2


class OutOfTime(Exception):
    """The time limit has passed."""


class Monitor:
    """Enforces the time limit, and reports progress. Every long loop calls ``tick`` for both."""

    def __init__(
        self, time_limit: float | None = None, report: Callable[[str], None] | None = None
    ) -> None:
        """Start the clock. ``report`` will be called now and then with what is being done."""
        self.has_deadline = time_limit is not None
        self._deadline = inf if time_limit is None else monotonic() + time_limit
        #: The time at which the present stage is stopped. Before the first stage, nothing is.
        self._stop = inf
        self._report = report
        self._next_report = inf if report is None else 0.0
        self._describe_stage: Callable[[], str] = lambda: ""

    def begin(self, stage: Callable[[], str], *, timed: bool) -> None:
        """Start the stage that ``stage()`` describes.

        A ``timed`` stage is stopped at the time limit, and any other ``GRACE`` seconds later.
        """
        self._describe_stage = stage
        self._stop = self._deadline if timed else self._deadline + GRACE
        self.tick()

    def seconds_left(self) -> float | None:
        """Return the seconds until the time limit, 0 if it has passed, or ``None`` if there is none."""
        if not self.has_deadline:
            return None
        return max(0.0, self._deadline - monotonic())

    def has_time_for(self, steps: float) -> bool:
        """Return whether work of so many steps, which cannot be interrupted, may end in time."""
        seconds = self.seconds_left()
        return seconds is None or steps <= seconds * _STEPS_PER_SECOND

    def finish(self, work: Generator[object, None, T]) -> T:
        """Run a generator to its end and return its result, with a ``tick`` at each of its yields.

        The yielded values are ignored. If ``tick`` raises ``OutOfTime``, the generator is closed,
        so that it frees what it holds.
        """
        with closing(work):
            while True:
                try:
                    next(work)
                except StopIteration as end:
                    result: T = end.value
                    return result
                self.tick()

    def tick(self) -> None:
        """Raise ``OutOfTime`` if the present stage has to stop, and report progress if that is due."""
        now = monotonic()
        if now >= self._stop:
            raise OutOfTime
        if now >= self._next_report and self._report is not None:
            self._next_report = now + _SECONDS_BETWEEN_REPORTS
            self._report(self._describe_stage())
