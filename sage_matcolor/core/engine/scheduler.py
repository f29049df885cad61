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
from .stage import PAUSE, Stage, Work
from .state import TIME_IS_UP, Board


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


def run_stages(board: Board, schedules: Schedules) -> None:
    board.schedules = schedules
    try:
        for _ in _turns(board):
            pass
    except OutOfTime:
        board.stop_reason = TIME_IS_UP
    board.log.report_steps()


def run_inner(
    board: Board, instance: Instance, wanted: int, take: Callable[[Board], None], most: float = inf
) -> Generator[float, None, None]:
    """All stages on another instance, for at most so many steps.

    ``take`` gets the inner board whenever its bound or its value has changed.
    """
    options = Options(wanted, "auto", None, board.random.getrandbits(30))
    inner = Board(instance, options, board.monitor)
    inner.log = RunLog(board.log)
    inner.schedules = board.schedules
    inner.is_inner = inner.aims_at_enough = True
    seen = None
    with closing(_turns(inner)) as turns:
        for price in turns:
            if inner.standing() != seen:
                seen, before = inner.standing(), board.standing()
                take(inner)
                if board.standing() != before:
                    yield PAUSE
            yield price
            if (most := most - price) < 0:
                return
    if seen is None:
        take(inner)


class _Stages:
    """Those that have had a turn on one board. Each keeps its state from turn to turn."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self._running: dict[tuple[type[Stage], bool], Stage] = {}

    def run(self, turn: Turn, steps: float) -> float | None:
        """The steps that the turn took; ``None`` if its stage has nothing to do."""
        board, instance = self.board, self.board.instance
        share = (
            turn.share_if_named
            if turn.share_if_named is not None and instance.has_named_colors()
            else turn.share
        )
        if not share or not turn.stage.suits(instance):
            return None
        # A stage that has two turns with one aim keeps one state.
        at_bound = turn.at_bound or board.aim(False) == board.aim(True)
        if (key := (turn.stage, at_bound)) not in self._running:
            self._running[key] = turn.stage(board, at_bound)
        if at_bound and board.restated_by not in (None, self._running[key]):
            share *= board.settings.share_beside_restatement
        return self._running[key].run(steps * share)

    def close(self) -> None:
        for stage in self._running.values():
            stage.close()


def _turns(board: Board) -> Work:
    """Yields the steps that each turn took."""
    schedule: Schedule = board.schedules[type(board.criterion)]
    with closing(_Stages(board)) as stages:
        steps = board.opening_steps()
        for turn in schedule.opening:
            if board.done():
                return
            try:
                yield stages.run(turn, steps) or 0
            except OutOfTime:  # the untimed stages after it still run
                if board.is_inner:
                    raise
                board.stop_reason = TIME_IS_UP
                board.lacks_guarantee |= not turn.stage.timed
        if schedule.rounds is not None and not board.done():
            yield from _rounds(stages, schedule.rounds(), max(steps, board.settings.shortest_round))


def _rounds(stages: _Stages, turns: Sequence[Turn], steps: float) -> Work:
    """Only a round that gains nothing counts against the budget, and makes the next one longer."""
    board, spent = stages.board, 0.0
    has_work = True
    while has_work and not board.done():
        board.aims_at_enough = board.aims_at_enough or spent >= _budget(board)
        if spent >= (most := _most_steps(board)):
            return
        steps, before = min(steps, most - spent), board.standing()
        has_work = not board.aims_at_enough  # with another aim, stages that have ended start anew
        for turn in turns:
            standing = None
            while not board.done() and board.standing() != standing:  # again after each gain
                standing = board.standing()
                if (price := stages.run(turn, steps)) is not None:
                    has_work = True
                    yield price
        if board.standing() == before:
            spent, steps = spent + steps, board.settings.growth * steps


def _plain_budget(board: Board) -> float:
    return max(board.settings.budget, board.settings.openings_in_budget * board.opening_steps())


def _budget(board: Board) -> float:
    """The steps for which the stages try for the optimum, whatever number is wanted."""
    return _plain_budget(board) * board.criterion.patience(board.standing(), board.settings)


def _most_steps(board: Board) -> float:
    """The steps of all rounds together."""
    if board.is_inner:  # it goes on for as long as the outer board pays
        return inf
    must_finish = board.algorithm in ("exact", DECIDE)
    must_finish = must_finish or board.criterion.owes_more(board.value, board.theory)
    if board.answered() and not must_finish:
        return _budget(board)
    if board.monitor.has_deadline or (must_finish and not board.is_hopeless):
        return inf
    if board.aims_at_enough:
        return board.settings.budgets_for_wanted * _plain_budget(board)
    return _budget(board)
