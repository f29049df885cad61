"""Dealing out steps: first to each opening stage once, then in rounds that grow."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from math import inf
from typing import NamedTuple

from ..basics.monitor import OutOfTime
from ..basics.options import Options
from ..model.instance import Instance
from .board import TIME_IS_UP, Board
from .stage import PAUSE, Stage, Work

_GROWTH, _BESIDE_A_DELEGATE = 3, 0.03
#: Enough for the SAT solver to settle a tiny instance.
_SHORTEST_ROUND = 3000


class Turn(NamedTuple):
    """A stage, and its share of a round's steps. A ``bold`` one aims at the proved bound."""

    stage: type[Stage]
    share: float = 1
    bold: bool = True
    #: Its share where colors have names, if that is another.
    named: float | None = None


class Schedule(NamedTuple):
    opening: Sequence[Turn]
    rounds: Callable[[], Sequence[Turn]] = tuple


def run_stages(board: Board, schedule: Schedule) -> None:
    board.schedule = schedule
    try:
        for _ in _turns(board):
            pass
    except OutOfTime:
        board.stopped = TIME_IS_UP


def run_inner(
    board: Board, instance: Instance, wanted: int, take: Callable[[Board], None], most: float = inf
) -> Generator[float, None, None]:
    """All stages on another instance, for at most so many steps. ``take`` sees every result."""
    options = Options(wanted, "auto", None, board.random.getrandbits(30))
    inner = Board(instance, options, board.monitor)
    inner.schedule, inner.is_inner, inner.is_focused, seen = board.schedule, True, True, None
    with closing(_turns(inner)) as turns:
        for price in turns:
            if seen != (seen := inner.gap()):
                before = board.gap()
                take(inner)
                if board.gap() != before:
                    yield PAUSE
            yield price
            if (most := most - price) < 0:
                return
    if seen is None:
        take(inner)


def _turns(board: Board) -> Work:
    """Yields the steps that each turn took. An inner board goes on for as long as it is paid."""
    stages: dict[tuple[type[Stage], bool], Stage] = {}
    instance = board.instance

    def take(turn: Turn, steps: float) -> float | None:
        """A stage that has two turns with one aim keeps one state."""
        share = turn.named if turn.named is not None and instance.has_named_colors() else turn.share
        if not share or not turn.stage.suits(instance):
            return None
        bold = turn.bold or board.aim(False) == board.aim(True)
        if (key := (turn.stage, bold)) not in stages:
            stages[key] = turn.stage(board, bold)
        if board.delegate not in (None, stages[key]) and bold:
            share *= _BESIDE_A_DELEGATE
        return stages[key].run(steps * share)

    steps, spent = board.first_steps(), 0.0
    try:
        for turn in board.schedule.opening:
            if board.question not in turn.stage.questions:
                continue
            if board.done():
                return
            try:
                yield take(turn, steps) or 0
            except OutOfTime:  # the untimed stages after it still run
                if board.is_inner:
                    raise
                board.stopped, board.is_cut = TIME_IS_UP, board.is_cut or not turn.stage.timed
        steps, is_busy = max(steps, _SHORTEST_ROUND), board.schedule.rounds is not tuple
        while is_busy and not board.done():
            if spent >= (most := inf if board.is_inner else board.most_steps(spent)):
                return
            steps, before, is_busy = min(steps, most - spent), board.gap(), not board.is_focused
            for turn in board.schedule.rounds():
                gap = None
                while not board.done() and gap != (gap := board.gap()):
                    if (price := take(turn, steps)) is not None:
                        is_busy = True
                        yield price
            if board.gap() == before:
                spent, steps = spent + steps, _GROWTH * steps
    finally:
        for stage in stages.values():
            stage.close()
