"""The private modules of the package, as far as the ablation needs them.

A *part* is something of the solver that can be taken out. It is named by a string: a stage by its
class (``"TabuSearch"``), a setting by its field (``"cover_delay"``), and the share that a stage has
where colors have names as in ``"TightSplit.share_if_named"``.

The functions that change the package never undo that, so call them in a process of their own.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from math import inf
from typing import Any

from sage_matcolor.core import schedule
from sage_matcolor.core.basics import settings
from sage_matcolor.core.engine.scheduler import Turn

#: The settings that are special cases, each with the value that switches it off.
NEUTRAL_SETTINGS = {
    "openings_in_budget": 0,
    "patience_for_names": 1,
    "patience_for_fewer": 1,
    "patience_for_objective": 1,
    "budgets_for_wanted": 1,
    "share_beside_restatement": 1,
    "exchange_delay": 0,
    "exchange_tenure": 0,
    "exchange_slowdown_among_partitions": 1,
    "displacing_prefers_room": 0,
    "displacing_lookahead": 0,
    "displacing_probes_for_gain": inf,
    "swap_delay": 0,
    "serial_dead_ends": 10**9,
    "tabu_patience_for_last_color": 1,
    "symmetric_attempts_for_one_class": 0,
    "steps_before_symmetry": 0,
    "split_delay_in_probes": 0,
    "cover_delay": 0,
    "large_classes_delay": 0,
    "cover_patience": 1,
    "fewest_for_arrays": 0,
    "fewest_for_symmetry": 0,
    "penalty_rise": 0,
    "branching_penalty_for_balance": 1,
}


def _turns(schedules: Any) -> Iterator[Turn]:
    for one in schedules.values():
        yield from one.opening
        if one.rounds is not None:
            yield from one.rounds()


def _stage_classes() -> dict[str, type]:
    """Return the class of each stage of any schedule, by its name."""
    every = [schedule.SCHEDULES, *schedule.BY_ALGORITHM.values()]
    return {turn.stage.__name__: turn.stage for one in every for turn in _turns(one)}


def stage_names() -> list[str]:
    return list(_stage_classes())


def _named_share(stage: type) -> str:
    return f"{stage.__name__}.share_if_named"


def setting_names() -> list[str]:
    """Return the settings that can be switched off, and the shares for named colors."""
    turns = _turns(schedule.SCHEDULES)
    shares = {_named_share(turn.stage) for turn in turns if turn.share_if_named is not None}
    return [*NEUTRAL_SETTINGS, *sorted(shares)]


def promises() -> dict[str, str]:
    """Return the stages on which a promise to the user rests, each with that promise."""
    found = {}
    for algorithm, schedules in schedule.BY_ALGORITHM.items():
        for turn in _turns(schedules):
            found[turn.stage.__name__] = f'algorithm="{algorithm}"'
    for name in "Guarantee", "DensestSets":  # the first calls the second
        found[name] = "the guarantee"
    found["GivenClasses"] = "the rightness of restated instances"
    for name in "SatForColors", "SatForSets", "SatForCells", "BranchAndCut":  # the complete methods
        found[name] = 'algorithm="exact"'
    return found


def take_out(parts: Collection[str]) -> set[str]:
    """Take these parts out of the solver, and return a set that collects the parts that it uses."""
    used: set[str] = set()
    for stage in _stage_classes().values():
        # The scheduler calls ``work``. One stage calls ``apply`` of another.
        for method in "work", "apply":
            if hasattr(stage, method):
                setattr(stage, method, _watched(stage, getattr(stage, method), parts, used))

    share_if_named = Turn.share_if_named.__get__

    def share_unless_out(turn: Turn) -> float | None:
        return None if _named_share(turn.stage) in parts else share_if_named(turn)

    Turn.share_if_named = property(share_unless_out)
    settings.DEFAULT = _WatchedSettings(settings.DEFAULT, parts, used)
    return used


def _watched(
    stage: type, method: Callable[..., Any], parts: Collection[str], used: set[str]
) -> Callable[..., Any]:
    """Return a method that notes its use, or that does nothing if its stage is among ``parts``."""

    def replacement(self: Any, *arguments: Any) -> Any:
        if type(self) is not stage:  # a subclass is another stage
            return method(self, *arguments)
        if stage.__name__ in parts:
            return (steps for steps in ())
        used.add(stage.__name__)
        if self.state.instance.has_named_colors():
            used.add(_named_share(stage))
        return method(self, *arguments)

    return replacement


class _WatchedSettings:
    """Settings that note which of them are read. Those among ``parts`` are switched off."""

    def __init__(self, original: Any, parts: Collection[str], used: set[str]) -> None:
        self._original = original
        self._parts = parts
        self._used = used

    def __getattr__(self, name: str) -> Any:
        value = NEUTRAL_SETTINGS[name] if name in self._parts else getattr(self._original, name)
        self._used.add(name)
        setattr(self, name, value)  # so only the first reading is slow
        return value
