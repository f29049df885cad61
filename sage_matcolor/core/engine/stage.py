"""A stage is one method of finding solutions or of proving bounds.

The stages take turns. A turn is measured in *steps*, each about a microsecond of work. A stage
estimates its own steps and reads no clock, so a run goes the same way in every process.

A stage is written as a generator, which yields the steps of each piece of its work. When its turn
is used up, it stands still at that ``yield`` until its next turn. If it yields the steps *before*
a long piece of work, that work waits until the stage has been given so many steps.

The *target* of a stage is the value that it tries to decide: a number of colors, or of sets.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator
from contextlib import closing
from enum import Enum, auto
from typing import TypeVar

from ..model.instance import Instance
from .state import SearchState

T = TypeVar("T")


class Signal(Enum):
    """What a stage may yield in place of a number of steps."""

    #: The search is nearer its target than ever before, so its turn starts afresh.
    PROGRESS = auto()
    #: The stage gives up the rest of its turn, as it does after it has improved the state.
    END_TURN = auto()


#: Work that is done in turns, and returns a ``T`` at its end.
Search = Generator[float | Signal, None, T]
#: Work that is done in turns, and returns nothing.
Work = Search[None]


def within(most_steps: float, work: Search[T]) -> Search[T | None]:
    """Do the work and return its result, or return ``None`` once it reports more than so many steps.

    Its reports are passed on, but for the one that goes too far. Signals count as no steps. The work
    is closed in any case. If it can return ``None`` itself, the caller cannot tell the two apart.
    """
    steps_left = most_steps
    with closing(work):
        while True:
            try:
                report = next(work)
            except StopIteration as end:
                result: T = end.value
                return result
            if not isinstance(report, Signal):
                steps_left -= report
            if steps_left < 0:
                return None
            yield report


class Stage(ABC):
    """One method at work on one instance. A subclass has a ``name``, and defines ``work``."""

    #: What the progress bar, the log and ``explain()`` call it. No two stages have the same.
    name: str
    #: Whether it is right where colors have matroids or sizes of their own. A stage that only
    #: proves bounds is, since a bound that leaves those aside still holds.
    serves_colors_that_differ = False
    #: False for a stage that a guarantee rests on. It may go on for a moment past the time limit.
    timed = True

    def __init__(self, state: SearchState, at_bound: bool = True) -> None:
        """Make a stage that has not begun to work. Its first turn asks the state for a target.

        With ``at_bound`` that is a value that would end the run, which is usually the proved bound.
        Otherwise it is usually one better than the best solution.
        """
        self.state = state
        self.at_bound = at_bound
        self.settings = state.settings
        self._target: int | None = None
        #: The generator that works on that target, or ``None`` once it has ended.
        self._work: Work | None = None
        #: The steps by which its latest piece of work went past its turn.
        self._debt = 0.0

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the method applies to this instance. If not, it gets no turn."""
        return cls.serves_colors_that_differ or not instance.colors_differ()

    @abstractmethod
    def work(self, target: int) -> Work:
        """Look for a solution with this value, or for a proof that there is none.

        Yield the steps of each piece of work. Hand a solution to ``self.state.offer``, and a proof
        to ``self.state.prove``. To give up, just return. When the target changes, the generator is
        closed and a new one starts.
        """

    def target(self) -> int:
        """Return the value that this stage is to decide now."""
        return self.state.target(self.at_bound)

    def describe(self, target: int) -> str:
        """Return the text of the progress bar while this stage works."""
        purpose = self.state.criterion.describe(target, self.state.standing())
        return f"{self.name} {purpose}"

    def run(self, steps: float) -> float | None:
        """Take a turn of so many steps, and return how many of them were used.

        Return ``None`` if the stage has already ended its work on the present target.

        If the target has changed, the old work is dropped and new work begins. A piece of work may
        go past the end of a turn, and that *debt* is taken from the next turns. No turn reports
        more steps than it was given, even if ``Signal.PROGRESS`` has made it longer. The ``log``
        only records the turns.

        ``monitor.begin`` sets the text of the progress bar, and when the stage is stopped: at the
        time limit if it is timed, and else a moment later. An inner run owes no guarantee, so all
        its stages are timed.
        """
        target = self.target()
        if target != self._target:
            self.close()
            self._target = target
            self._debt = 0.0
            self._work = self.work(target)
        if self._work is None:
            return None
        log = self.state.log
        if log is not None:
            log.begin_turn(self)
        if self._debt > steps:  # the whole turn goes to paying for earlier work
            self._debt -= steps
            steps_used = steps
        else:
            is_timed = self.timed or self.state.is_inner
            self.state.monitor.begin(lambda: self.describe(target), timed=is_timed)
            steps_used = min(steps, self._resume(self._work, steps))
        if log is not None:
            log.count_steps(steps_used)
        return steps_used

    def _resume(self, work: Work, steps_per_turn: float) -> float:
        """Let the generator go on until the turn is over. Return the steps spent, debt included.

        The turn is over when its steps are used up, at ``Signal.END_TURN``, or when the generator
        ends, which is recorded in ``_work``. The steps that went past the turn are the new debt.
        ``Signal.PROGRESS`` gives the stage a whole turn again, so it may spend several turns'
        steps. ``tick`` raises ``OutOfTime`` once the time is up. A ``break`` leaves the generator
        open for the next turn.
        """
        tick = self.state.monitor.tick
        steps_left = steps_per_turn - self._debt
        steps_spent = self._debt
        for report in work:
            if not isinstance(report, Signal):
                steps_left -= report
                steps_spent += report
            elif report is Signal.PROGRESS:
                steps_left = steps_per_turn
            else:
                break
            if steps_left < 0:
                break
            tick()
        else:
            self._work = None
        self._debt = max(0.0, -steps_left)
        return steps_spent

    def close(self) -> None:
        """End the generator, so that it frees what it holds, such as a SAT solver."""
        if self._work is not None:
            self._work.close()


class DirectStage(Stage):
    """A stage without a target, which does all of its work in its first turn."""

    @abstractmethod
    def apply(self) -> None:
        """Do the work, and hand what comes of it to ``self.state.offer`` or ``self.state.prove``."""

    def target(self) -> int:
        return 0  # it never changes, so the work is done once

    def describe(self, target: int) -> str:
        return self.name

    def work(self, target: int) -> Work:
        self.apply()
        yield from ()
