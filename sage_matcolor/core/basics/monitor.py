"""The clock and the progress report of one run."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from math import inf
from time import monotonic
from typing import Any, TypeVar

T = TypeVar("T")

#: The seconds past the time limit in which a stage may still secure a guarantee.
GRACE = 1.0
#: A step is about a microsecond of work.
_STEPS_PER_SECOND = 1_000_000


class OutOfTime(Exception):
    """The time limit has passed."""


class Monitor:
    """Long loops call ``tick``. Without a time limit the clock has no say in the result."""

    def __init__(
        self, time_limit: float | None = None, report: Callable[[str], None] | None = None
    ) -> None:
        self.has_deadline = time_limit is not None
        self._deadline = inf if time_limit is None else monotonic() + time_limit
        self._report = report
        self._next_report = inf if report is None else 0.0
        self._stage: Callable[[], str] = str
        self._stop = inf

    def begin(self, stage: Callable[[], str], *, timed: bool) -> None:
        """Start the stage that ``stage()`` describes. If it is not ``timed``, it has the grace."""
        self._stage, self._stop = stage, self._deadline + (0 if timed else GRACE)
        self.tick()

    def seconds_left(self) -> float | None:
        return max(0.0, self._deadline - monotonic()) if self.has_deadline else None

    def has_time_for(self, steps: float) -> bool:
        """Return whether work of so many steps, which cannot be interrupted, may end in time."""
        seconds = self.seconds_left()
        return seconds is None or steps <= seconds * _STEPS_PER_SECOND

    def finish(self, work: Generator[Any, None, T]) -> T:
        """Run to its end what is written to be run in turns."""
        with closing(work):
            while True:
                try:
                    next(work)
                except StopIteration as end:
                    return end.value  # type: ignore[no-any-return]
                self.tick()

    def tick(self) -> None:
        now = monotonic()
        if now >= self._stop:
            raise OutOfTime
        if now >= self._next_report and self._report is not None:
            self._next_report = now + 0.2
            self._report(self._stage())
