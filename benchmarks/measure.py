"""Timing a call, stopping a slow one, and writing times into the cells of a table."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Sequence
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

Row = list[Any]

#: The seconds after which a peer is stopped. A SAT solver gets the shorter time.
CAP = 60
SHORT_CAP = 10


class Timing(NamedTuple):
    seconds: float
    #: ``None`` if the call was stopped, so that ``seconds`` is a lower bound.
    result: Any

    def __str__(self) -> str:
        shown = duration(self.seconds)
        return f"over {shown}" if self.result is None else shown


class Contest(NamedTuple):
    """Our call and the peer's on one instance. The peer times itself."""

    ours: Callable[..., Any]
    peer: Callable[[], Timing] | None = None


def duration(seconds: float) -> str:
    if seconds < 0.0995:
        return f"{1000 * seconds:.2g} ms"
    return f"{seconds:.2f} s" if seconds < 10 else f"{seconds:.0f} s"


def span(values: Iterable[int]) -> str:
    """Return the least and the largest value, as in 31–32."""
    found = sorted(set(values))
    return str(found[0]) if len(found) == 1 else f"{found[0]}–{found[-1]}"


def once(call: Callable[..., Any], *arguments: Any) -> Timing:
    start = perf_counter()
    result = call(*arguments)
    return Timing(perf_counter() - start, result)


def middle(runs: Sequence[Timing]) -> Timing:
    """Return the median time of our runs, with no result unless most of them had one."""
    seconds = median(run.seconds for run in runs)
    solved = sum(bool(run.result) for run in runs)
    return Timing(seconds, True if 2 * solved > len(runs) else None)


def median_run(runs: Sequence[Timing]) -> Timing:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def median_of_peer(run_on_seed: Callable[[int], Timing]) -> Timing:
    """Return the median of a peer's runs on three seeds, or its first run if that was stopped."""
    first = run_on_seed(0)
    if not first.result:
        return first
    return median_run([first, run_on_seed(1), run_on_seed(2)])


def typical(call: Callable[..., Any], build: Callable[[], tuple[Any, ...]] = tuple) -> Timing:
    """Return the median of five runs. Each gets new arguments from ``build``, so nothing is cached."""
    runs = []
    for _ in range(5):
        arguments = build()
        gc.collect()
        runs.append(once(call, *arguments))
    return median_run(runs)


def capped(call: Callable[..., Any], *arguments: Any) -> Timing:
    """Time a call, and stop it after ``CAP`` seconds."""
    start = perf_counter()
    try:
        alarm(CAP)
        return once(call, *arguments)
    except AlarmInterrupt:
        return Timing(CAP, None)
    except SystemError:
        # Sage's compiled code may turn the alarm into this.
        if perf_counter() - start < CAP:
            raise
        return Timing(CAP, None)
    finally:
        cancel_alarm()


def ratio(peer: Timing, ours: Timing) -> str:
    """Return the peer's time over ours, or nothing if we gave up."""
    if ours.result is None:
        return ""
    factor = peer.seconds / ours.seconds
    shown = f"{factor:,.0f}×" if factor > 10 else f"{factor:.2g}×"
    return f"over {shown}" if peer.result is None else shown


def summary(runs: Sequence[Timing]) -> Row:
    """Return three cells: how many of the runs had a result, their median time, and the worst."""
    solved = sum(bool(run.result) for run in runs)
    seconds = [run.seconds for run in runs]
    return [f"{solved}/{len(runs)}", duration(median(seconds)), duration(max(seconds))]


def beside(peer: Timing | None, runs: Sequence[Timing]) -> Row:
    """Return two cells: the peer's time, and its ratio to the median of our runs."""
    if peer is None:
        return ["", ""]
    return [peer, ratio(peer, middle(runs))]
