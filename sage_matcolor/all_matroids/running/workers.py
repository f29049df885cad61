"""Running the tasks of a proof here or on an executor, within one time limit."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future
from typing import TypeVar

from ...core.basics.monitor import Monitor
from ...support.collector import with_collector_paused
from ...support.executors import StopSignal, TaskGroup, workers

Key = TypeVar("Key")
Task = TypeVar("Task")
Result = TypeVar("Result")


def results(
    function: Callable[[Task, Monitor], Result],
    waiting: deque[tuple[Key, Task]],
    executor: Executor | None,
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[tuple[Key, Result], None, None]:
    """Yield the key of each waiting task with the result of ``function`` on it, as they finish.

    A key is the caller's name for a task. The caller may add to ``waiting`` meanwhile. ``status``
    gives the text of the progress bar. Closing the generator calls off the tasks that still run.
    """
    if executor is None:
        return _results_here(function, waiting, monitor, status)
    return with_collector_paused(_results_of_workers(function, waiting, executor, monitor, status))


def _results_here(
    function: Callable[[Task, Monitor], Result],
    waiting: deque[tuple[Key, Task]],
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[tuple[Key, Result], None, None]:
    """Yield each key with its task's result, working through the tasks from the first."""
    while waiting:
        monitor.begin(status, timed=True)
        key, task = waiting.popleft()
        yield key, function(task, monitor)


def _results_of_workers(
    function: Callable[[Task, Monitor], Result],
    waiting: deque[tuple[Key, Task]],
    executor: Executor,
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[tuple[Key, Result], None, None]:
    """Yield each key with its task's result, keeping each worker busy with one task.

    ``TaskGroup`` sends calls to the executor, and adds a ``StopSignal`` to their arguments. Its
    ``wait`` returns the finished futures after a fraction of a second, even if there are none. So
    ``monitor.begin`` comes round often, to show the status and to raise ``OutOfTime``. A future
    holds a pickle, which ``result`` unpacks. It raises what a task has raised, and ``call_off``
    stops the tasks that are left, however the loop ends. ``workers(executor)`` is the number of
    tasks that it runs at once.

    The tasks are taken from the end of ``waiting``, and each gets the time that is left when it is
    sent.
    """
    group = TaskGroup(executor)
    running: dict[Future[bytes], Key] = {}
    try:
        while running or waiting:
            monitor.begin(status, timed=True)
            while waiting and len(running) < workers(executor):
                key, task = waiting.pop()  # the last cases are the longest, so they start first
                future = group.submit(_run_on_worker, function, task, monitor.seconds_left())
                running[future] = key
            for future in group.wait(running):
                yield running.pop(future), group.result(future)
    finally:
        group.call_off(running)


def _run_on_worker(
    function: Callable[[Task, Monitor], Result],
    task: Task,
    seconds: float | None,
    signal: StopSignal,
) -> Result:
    """Return the task's result. After ``seconds`` it raises ``OutOfTime``, which the caller gets."""
    monitor = Monitor(seconds, signal.check)
    monitor.begin(str, timed=True)
    return function(task, monitor)
