"""Giving the stages their turns.

A run begins with the *opening*, in which some quick stages get one turn each. Most instances end
there. The others go on in *rounds*, in which each stage of a longer list gets its share of the
round's steps. A round that gains nothing is followed by a longer one, and counts against the
*budget*: the steps after which ``algorithm="auto"`` leaves a gap between solution and bound.

The stages share a ``SearchState``, of which this module uses the following:

- ``standing()`` is the proved bound with the best value. A *gain* is a change of it.
- ``answered()`` says that the best solution is good enough for what the user asked. ``done()`` says
  that nothing is left to find or to prove.
- ``target(at_bound)`` is the value that a stage is to decide. Once ``targets_enough`` is set, the
  stages at the bound look for any answer before the optimum, so their target may change.
- ``is_inner`` says that the run is the work of a stage of another run.
- ``restated_by`` is the stage, if any, whose inner run has the same answer as this one. The other
  stages at the bound would repeat its work, so their shares are cut.

``stage.run(steps)`` takes one turn. It returns the steps used, or ``None`` if the stage had already
ended its work on its present target. So a turn that returns ``None`` changes nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from math import inf
from typing import NamedTuple

from ..basics.monitor import OutOfTime
from ..basics.options import DECIDE, Options
from ..model.instance import Instance
from .criterion import Criterion
from .stage import Signal, Stage, Work
from .state import TIME_IS_UP, SearchState


class Turn(NamedTuple):
    """A stage, and its share of the steps of the opening or of a round."""

    stage: type[Stage]
    share: float = 1
    #: Whether its target is the proved bound, or else one better than the best solution.
    at_bound: bool = True
    #: Its share where lists or a precoloring tell the colors apart, if that is another.
    share_if_named: float | None = None
    #: A test that the instance has to pass for this turn, beside the stage's own ``suits``.
    only_if: Callable[[Instance], bool] | None = None

    def applies_to(self, instance: Instance) -> bool:
        """Return whether the stage gets this turn on this instance."""
        return self.stage.suits(instance) and (self.only_if is None or self.only_if(instance))

    def share_for(self, instance: Instance) -> float:
        """Return the share that the stage gets on this instance."""
        if self.share_if_named is not None and instance.has_named_colors():
            return self.share_if_named
        return self.share


class Schedule(NamedTuple):
    """The turns for one kind of question."""

    opening: Sequence[Turn]
    #: Gives the turns of one round. Few instances get that far, so their stages are imported late.
    rounds: Callable[[], Sequence[Turn]] | None = None


Schedules = Mapping[type[Criterion], Schedule]


def run_stages(state: SearchState, schedules: Schedules) -> None:
    """Let the stages work until the question is settled, or the budget or the time is spent."""
    state.schedules = schedules
    try:
        for _steps in _take_turns(state):
            pass
    except OutOfTime:
        state.stop_reason = TIME_IS_UP
    if state.log is not None:
        state.log.report_steps()


def run_inner(
    state: SearchState,
    instance: Instance,
    wanted: int,
    take: Callable[[SearchState], None],
    most: float = inf,
) -> Work:
    """Let all the stages work on another instance, as the work of one stage of ``state``.

    They look for a solution with the value ``wanted``, for at most ``most`` steps. Whenever their
    solution or their bound has changed, ``take`` is called with their state, and can translate it
    for the outer one. It is called at least once.

    If that improves the outer state, the outer stage ends its turn, so that the scheduler can see
    whether the question is settled. The inner run shares the outer monitor, and so needs no time
    limit of its own.
    """
    options = Options(wanted, "auto", time_limit=None, seed=state.random.getrandbits(30))
    inner = SearchState(instance, options, state.monitor, outer=state)
    last_taken = None
    steps_left = most
    with closing(_take_turns(inner)) as turns:
        for steps in turns:
            if inner.standing() != last_taken:
                last_taken = inner.standing()
                before = state.standing()
                take(inner)
                if state.standing() != before:
                    yield Signal.END_TURN
            yield steps
            steps_left -= steps
            if steps_left < 0:
                return
    if last_taken is None:
        take(inner)


class _RunningStages:
    """The stages that have had a turn on one instance. Each goes on where its last turn ended."""

    def __init__(self, state: SearchState) -> None:
        self.state = state
        #: By their class, and by whether their target is the bound.
        self._stages: dict[tuple[type[Stage], bool], Stage] = {}

    def run(self, turn: Turn, steps: float) -> float | None:
        """Give the turn its share of these steps, and return those that it used.

        Return ``None`` if its stage does not apply, or had ended its work before this turn.

        A stage is made at its first turn, and then kept. While the state is ``restated_by`` another
        stage, a turn at the bound keeps only a small part of its share, since it would repeat that
        work.
        """
        state = self.state
        share = turn.share_for(state.instance)
        if not turn.applies_to(state.instance):
            return None
        # Where the two targets are one, the two turns of a stage carry on the same work.
        at_bound = turn.at_bound or state.target(at_bound=False) == state.target(at_bound=True)
        key = turn.stage, at_bound
        if key not in self._stages:
            self._stages[key] = turn.stage(state, at_bound)
        stage = self._stages[key]
        if at_bound and state.restated_by not in (None, stage):
            share *= state.settings.share_beside_restatement
        return stage.run(steps * share)

    def close(self) -> None:
        """Free what the stages hold."""
        for stage in self._stages.values():
            stage.close()


def _take_turns(state: SearchState) -> Generator[float, None, None]:
    """Run the opening and then the rounds. After each turn, yield the steps that it took."""
    schedule: Schedule = state.schedules[type(state.criterion)]
    with closing(_RunningStages(state)) as stages:
        steps = state.opening_steps()
        yield from _opening(stages, schedule.opening, steps)
        if schedule.rounds is not None and not state.done():
            yield from _rounds(stages, schedule.rounds(), max(steps, state.settings.shortest_round))


def _opening(stages: _RunningStages, turns: Sequence[Turn], steps: float) -> Iterator[float]:
    """Give each stage one turn, and yield the steps that it took.

    The opening goes on when the time is up, so that the stages which secure the guarantee still
    get their moment.

    Those are the stages that are not ``timed``. If even such a stage runs out of time, the result
    lacks the guarantee. An inner run owes none, and passes ``OutOfTime`` on to the outer stage.
    """
    state = stages.state
    for turn in turns:
        if state.done():
            return
        try:
            yield stages.run(turn, steps) or 0
        except OutOfTime:
            if state.is_inner:
                raise
            state.stop_reason = TIME_IS_UP
            if not turn.stage.timed:
                state.lacks_guarantee = True


def _rounds(stages: _RunningStages, turns: Sequence[Turn], steps: float) -> Iterator[float]:
    """Run rounds, the first with so many steps, and yield the steps that each turn took.

    They end when the question is settled, when the rounds without a gain have used all the steps
    that are allowed, or when every stage has given up.

    When the budget for the optimum is spent, the stages turn to any solution that answers the
    question. ``_most_steps`` says whether they get more steps for that.
    """
    state = stages.state
    steps_in_vain = 0.0
    while not state.done():
        if steps_in_vain >= _budget(state):
            state.targets_enough = True
        steps_left = _most_steps(state) - steps_in_vain
        if steps_left <= 0:
            return
        steps = min(steps, steps_left)
        before = state.standing()
        has_worked = False
        for steps_used in _round(stages, turns, steps):
            has_worked = True
            yield steps_used
        # As long as the target is still to change, the stages that have given up will start anew.
        if not has_worked and state.targets_enough:
            return
        if state.standing() == before:
            steps_in_vain += steps
            steps *= state.settings.growth


def _round(stages: _RunningStages, turns: Sequence[Turn], steps: float) -> Iterator[float]:
    """Give each stage a turn, and another after each gain. Yield the steps of those that worked.

    A stage has *worked* unless its turn returns ``None``. Each turn gets its share of the full
    ``steps``, also when it is repeated. The round stops once the state is done.
    """
    state = stages.state
    for turn in turns:
        has_gained = True
        while has_gained and not state.done():
            before = state.standing()
            steps_used = stages.run(turn, steps)
            if steps_used is not None:
                yield steps_used
            has_gained = state.standing() != before


def _plain_budget(state: SearchState) -> float:
    """Return the budget for an instance of this size, whatever is asked of it."""
    settings = state.settings
    return max(settings.budget, settings.openings_in_budget * state.opening_steps())


def _budget(state: SearchState) -> float:
    """Return the steps for which the stages try for the optimum."""
    return _plain_budget(state) * state.criterion.patience(state.standing(), state.settings)


def _most_steps(state: SearchState) -> float:
    """Return how many steps the rounds without a gain may take in all, as things stand now.

    A run *must finish* if the algorithm is an exact one, or if a theorem promises a better value
    than the best so far (``owes_more``). It is *hopeless* if no exact method applies to the
    instance, and then even such a run has to end.
    """
    if state.is_inner:  # it goes on for as long as the outer stage gets turns
        return inf
    is_exact = state.algorithm in ("exact", DECIDE)
    must_finish = is_exact or state.criterion.owes_more(state.value, state.theory)
    if state.answered() and not must_finish:  # only the optimum is open
        return _budget(state)
    if state.monitor.has_deadline:  # the user has said how long to try
        return inf
    if must_finish and not state.is_hopeless:
        return inf
    if state.targets_enough:  # there is no answer yet, which is worth a longer try
        return state.settings.budgets_for_wanted * _plain_budget(state)
    return _budget(state)
