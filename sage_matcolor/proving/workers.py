"""Running tasks here or on an executor, within one time limit."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, TypeVar

from ..core.basics.monitor import Monitor
from ..support.executors import StopSignal, workers

Key = TypeVar("Key")
Task = TypeVar("Task")
Result = TypeVar("Result")


def results(
    function: Callable[[Task, Monitor], Result],
    waiting: deque[tuple[Key, Task]],
    executor: Any,
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[tuple[Key, Result], None, None]:
    """Each key with its task's result, as they finish. The caller may add to ``waiting`` meanwhile.

    When the generator is closed, the tasks that are still running are called off.
    """
    while waiting and executor is None:
        monitor.begin(status, timed=True)
        key, task = waiting.popleft()
        yield key, function(task, monitor)
    running: dict[Future[Any], Key] = {}
    signal = StopSignal()
    try:
        while running or waiting:
            monitor.begin(status, timed=True)
            while waiting and len(running) < workers(executor):
                key, task = waiting.pop()  # the last cases are the longest
                seconds = monitor.seconds_left()
                running[executor.submit(_on_a_worker, function, task, seconds, signal)] = key
            for future in wait(running, 0.2, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    finally:
        signal.call_off(running)


def _on_a_worker(
    function: Callable[[Task, Monitor], Result],
    task: Task,
    seconds: float | None,
    signal: StopSignal,
) -> Result:
    """It may raise ``OutOfTime``, which the future passes on."""
    monitor = Monitor(seconds, signal.check)
    monitor.begin(str, timed=True)
    return function(task, monitor)
