"""What a run says to Python's ``logging``: each gain as it comes, and the stages' steps at the end.

The records go to the logger ``sage_matcolor``, at the level ``DEBUG``. For programs, each has two
attributes more: ``stage``, the name of the stage's class, and ``event``, which is ``"solution"``,
``"bound"`` or ``"steps"``.
"""

from __future__ import annotations

import logging
from collections import defaultdict
from typing import NamedTuple, Protocol

LOGGER = logging.getLogger("sage_matcolor")


class Named(Protocol):
    """All that the log knows of a stage."""

    name: str


class _StageInRun(NamedTuple):
    """A stage as the log names it."""

    class_name: str
    #: Its name, after the names of the stages for which it works.
    title: str


class RunLog:
    """The log of the stages that work on one instance.

    A stage may hand another instance to all the stages. That inner run has a log of its own, which
    puts the outer stage's name first, as in "splitting at tight sets > the SAT solver".
    """

    def __init__(self, outer: RunLog | None = None) -> None:
        self._prefix = "" if outer is None else f"{outer._running.title} > "
        self._running: _StageInRun = _StageInRun("", "the start")
        #: The steps of each stage so far. An inner run adds to the table of the outer one.
        self._steps: dict[_StageInRun, float] = defaultdict(float)
        if outer is not None:
            self._steps = outer._steps

    def begin_turn(self, stage: Named) -> None:
        """Credit this stage with all that is reported from now on."""
        self._running = _StageInRun(type(stage).__name__, self._prefix + stage.name)

    def count_steps(self, steps: float) -> None:
        """Add these steps to those of the running stage."""
        self._steps[self._running] += steps

    def report_gain(self, event: str, words: str) -> None:
        """Say that the running stage has found a better ``"solution"`` or ``"bound"``."""
        _say(self._running, event, words)

    def report_steps(self) -> None:
        """Say how many steps each stage took, the busiest first. One that does not count its work has none."""
        for stage in sorted(self._steps, key=self._steps.__getitem__, reverse=True):
            steps = self._steps[stage]
            _say(stage, "steps", f"{steps:,.0f} steps" if steps else "ran, and counted no steps")


def _say(stage: _StageInRun, event: str, words: str) -> None:
    LOGGER.debug("%s: %s", stage.title, words, extra={"stage": stage.class_name, "event": event})
