"""Dealing out steps: first to each opening stage once, then in rounds that grow."""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from math import inf
from typing import NamedTuple

from ..basics.monitor import OutOfTime
from ..basics.options import DECIDE, Options
from ..model.instance import Instance
from .criterion import Criterion
from .log import RunLog
from .stage import Signal, Stage, Work
from .state import TIME_IS_UP, SearchState


class Turn(NamedTuple):
    """A stage, and its share of a round's steps."""

    stage: type[Stage]
    share: float = 1
    #: Whether it aims at the proved bound, or else at one better than the best solution.
    at_bound: bool = True
    #: Its share where colors have names, if that is another.
    share_if_named: float | None = None


class Schedule(NamedTuple):
    opening: Sequence[Turn]
    #: Gives the turns of one round. Few instances get that far, so their stages are imported late.
    rounds: Callable[[], Sequence[Turn]] | None = None


Schedules = Mapping[type[Criterion], Schedule]


def run_stages(state: SearchState, schedules: Schedules) -> None:
    state.schedules = schedules
    try:
        for _ in _turns(state):
            pass
    except OutOfTime:
        state.stop_reason = TIME_IS_UP
    state.log.report_steps()


def run_inner(
    state: SearchState,
    instance: Instance,
    wanted: int,
    take: Callable[[SearchState], None],
    most: float = inf,
) -> Generator[float, None, None]:
    """All stages on another instance, for at most so many steps.

    ``take`` gets the inner board whenever its bound or its value has changed.
    """
    options = Options(wanted, "auto", None, state.random.getrandbits(30))
    inner = SearchState(instance, options, state.monitor)
    inner.log = RunLog(state.log)
    inner.schedules = state.schedules
    inner.is_inner = inner.targets_enough = True
    seen = None
    with closing(_turns(inner)) as turns:
        for price in turns:
            if inner.standing() != seen:
                seen, before = inner.standing(), state.standing()
                take(inner)
                if state.standing() != before:
                    yield Signal.END_TURN
            yield price
            if (most := most - price) < 0:
                return
    if seen is None:
        take(inner)


class _Stages:
    """Those that have had a turn on one board. Each keeps its state from turn to turn."""

    def __init__(self, state: SearchState) -> None:
        self.state = state
        self._running: dict[tuple[type[Stage], bool], Stage] = {}

    def run(self, turn: Turn, steps: float) -> float | None:
        """The steps that the turn took; ``None`` if its stage has nothing to do."""
        state, instance = self.state, self.state.instance
        share = (
            turn.share_if_named
            if turn.share_if_named is not None and instance.has_named_colors()
            else turn.share
        )
        if not share or not turn.stage.suits(instance):
            return None
        # A stage that has two turns with one aim keeps one state.
        at_bound = turn.at_bound or state.target(False) == state.target(True)
        if (key := (turn.stage, at_bound)) not in self._running:
            self._running[key] = turn.stage(state, at_bound)
        if at_bound and state.restated_by not in (None, self._running[key]):
            share *= state.settings.share_beside_restatement
        return self._running[key].run(steps * share)

    def close(self) -> None:
        for stage in self._running.values():
            stage.close()


def _turns(state: SearchState) -> Work:
    """Yields the steps that each turn took."""
    schedule: Schedule = state.schedules[type(state.criterion)]
    with closing(_Stages(state)) as stages:
        steps = state.opening_steps()
        for turn in schedule.opening:
            if state.done():
                return
            try:
                yield stages.run(turn, steps) or 0
            except OutOfTime:  # the untimed stages after it still run
                if state.is_inner:
                    raise
                state.stop_reason = TIME_IS_UP
                state.lacks_guarantee |= not turn.stage.timed
        if schedule.rounds is not None and not state.done():
            yield from _rounds(stages, schedule.rounds(), max(steps, state.settings.shortest_round))


def _rounds(stages: _Stages, turns: Sequence[Turn], steps: float) -> Work:
    """Only a round that gains nothing counts against the budget, and makes the next one longer."""
    state, spent = stages.state, 0.0
    has_work = True
    while has_work and not state.done():
        state.targets_enough = state.targets_enough or spent >= _budget(state)
        if spent >= (most := _most_steps(state)):
            return
        steps, before = min(steps, most - spent), state.standing()
        has_work = not state.targets_enough  # with another aim, stages that have ended start anew
        for turn in turns:
            standing = None
            while not state.done() and state.standing() != standing:  # again after each gain
                standing = state.standing()
                if (price := stages.run(turn, steps)) is not None:
                    has_work = True
                    yield price
        if state.standing() == before:
            spent, steps = spent + steps, state.settings.growth * steps


def _plain_budget(state: SearchState) -> float:
    return max(state.settings.budget, state.settings.openings_in_budget * state.opening_steps())


def _budget(state: SearchState) -> float:
    """The steps for which the stages try for the optimum, whatever number is wanted."""
    return _plain_budget(state) * state.criterion.patience(state.standing(), state.settings)


def _most_steps(state: SearchState) -> float:
    """The steps of all rounds together."""
    if state.is_inner:  # it goes on for as long as the outer board pays
        return inf
    must_finish = state.algorithm in ("exact", DECIDE)
    must_finish = must_finish or state.criterion.owes_more(state.value, state.theory)
    if state.answered() and not must_finish:
        return _budget(state)
    if state.monitor.has_deadline or (must_finish and not state.is_hopeless):
        return inf
    if state.targets_enough:
        return state.settings.budgets_for_wanted * _plain_budget(state)
    return _budget(state)
