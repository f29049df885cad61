"""The way into the algorithms: from an instance to its best solution and its best bound.

Names from other modules:

- ``run_stages`` gives the stages of a schedule their turns, until the question is settled or the
  budget or the time is spent. ``with_restarts`` calls a function again whenever an oracle has
  misled.
- ``needed_colors`` returns some colors on which an objective has the same optimum, or ``None`` if
  it has few colors anyway. ``on_colors`` keeps only those, as 0, 1, ...
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out.
"""

from __future__ import annotations

from . import schedule
from .basics.monitor import Monitor
from .basics.options import Options
from .engine.criterion import FewestColors
from .engine.scheduler import Schedule, run_stages
from .engine.state import TIME_IS_UP, SearchState
from .model.instance import Instance
from .model.needed_colors import needed_colors, on_colors
from .model.partial import fit_after_deadline
from .model.proofs import Duals, NoBound
from .optimization.first import SimpleBound, as_solution
from .oracles.base import with_restarts
from .search.guarantee import FirstFit


def solve(instance: Instance, options: Options, monitor: Monitor) -> SearchState:
    """Return the state with the best solution and the best bound that the stages reach.

    Every coloring, packing and arrangement comes from here. If an oracle finds that it has reported a
    false dependence, the run starts again.
    """
    if instance.objective is not None:
        colors = needed_colors(instance)
        if colors is not None:
            return _solve_on_colors(instance, colors, options, monitor)
    return with_restarts(lambda: _run(instance, options, monitor))


def _solve_on_colors(
    instance: Instance, colors: list[int], options: Options, monitor: Monitor
) -> SearchState:
    """Solve an objective on far more colors than elements on just those that an optimum needs.

    The best solution is translated back to the given colors, but the state's ``instance`` stays the
    smaller one. The optimum is the same, so its bound holds for both.
    """
    state = with_restarts(lambda: _run(on_colors(instance, colors), options, monitor))
    if state.best is not None:
        state.best = [colors[c] for c in state.best]
    # Such a proof names variables by their positions, so its check has to drop the same colors.
    if isinstance(state.proof, Duals):
        state.proof = state.proof._replace(is_on_needed_colors=True)
    return state


def _run(instance: Instance, options: Options, monitor: Monitor) -> SearchState:
    """Run the stages of the instance's question, and return their state."""
    state = SearchState(instance, options, monitor)
    run_stages(state, schedule.BY_ALGORITHM.get(options.algorithm, schedule.SCHEDULES))
    # The result keeps this state, and has no use for the stages' large partial results.
    state.forget_searches()
    if state.best is None and state.stop_reason == TIME_IS_UP:
        _find_something_late(state, options)
    return state


def _find_something_late(state: SearchState, options: Options) -> None:
    """Offer some solution if that is quick, although the time ran out before there was one.

    A plain coloring is made greedily by ``fit_after_deadline``, but only if the time limit cut
    short the stages that owe one (``lacks_guarantee``). It gives ``None`` if an element's list runs
    out, and does not make equal classes, so a subclass of ``FewestColors`` does not count.

    With an objective, the bound that takes no search is proved if there is no other. Then any
    solution with the objective's number of classes will do, and ``as_solution`` renames its colors
    to those that the objective has values for.
    """
    instance = state.instance
    if type(state.criterion) is FewestColors and state.lacks_guarantee:
        state.offer(fit_after_deadline(instance), FirstFit.name)
    if instance.objective is not None:
        if isinstance(state.proof, NoBound):
            SimpleBound(state).apply()
        # The question without the objective has stages that may run past the time limit.
        options = options._replace(wanted=instance.objective.classes)
        plain = solve(instance._replace(objective=None), options, state.monitor)
        if plain.answered() and plain.best is not None:
            state.offer(as_solution(instance, plain.best), plain.method)


def bound_for(instance: Instance, coloring: list[int]) -> SearchState:
    """Return a state with the best lower bound that takes no search, for a coloring made elsewhere."""

    def attempt() -> SearchState:
        state = SearchState(instance, Options(None, "auto", time_limit=None, seed=0), Monitor())
        state.offer(coloring, "")
        run_stages(state, {type(state.criterion): Schedule(schedule.BOUNDS)})
        return state

    return with_restarts(attempt)
