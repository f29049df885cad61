"""Running the tasks of a proof here or on an executor, within one time limit."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from math import ceil
from typing import Generic, TypeVar

from ...core.basics.monitor import Monitor
from ...support.collector import with_collector_paused
from ...support.executors import StopSignal, TaskGroup, workers

Key = TypeVar("Key")
Task = TypeVar("Task")
Result = TypeVar("Result")


@dataclass(eq=False)
class Queue(Generic[Key, Task]):
    """The waiting tasks of one search, each after its key. Several queues share the time evenly."""

    waiting: deque[tuple[Key, Task]] = field(default_factory=deque)
    #: The steps that its tasks have had in this process. A queue that starts with some starts later.
    steps: int = 0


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
    finished = _results_of_workers(function, [Queue(waiting)], executor, monitor, status)
    return with_collector_paused(finished)


def results_side_by_side(
    work: Callable[[Task, Monitor], Generator[int, None, Result]],
    queues: list[Queue[Key, Task]],
    executor: Executor | None,
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[tuple[Key, Result], None, None]:
    """Yield keys and results as ``results`` does, for the tasks of several queues at once.

    ``work`` yields the steps of each piece of a task, and returns its result. In this process the
    queues take turns, and on an executor each has its share of the workers. Meanwhile the caller may
    add to a queue, and may take one out of the list. Its running tasks may still be yielded.
    """
    if executor is None or workers(executor) < len(queues):
        return _results_in_turns(work, queues, monitor, status)
    function = partial(_to_the_end, work)
    return with_collector_paused(_results_of_workers(function, queues, executor, monitor, status))


def _to_the_end(
    work: Callable[[Task, Monitor], Generator[int, None, Result]], task: Task, monitor: Monitor
) -> Result:
    """Return the result of the work on a task, without a pause."""
    return monitor.finish(work(task, monitor))


def _results_in_turns(
    work: Callable[[Task, Monitor], Generator[int, None, Result]],
    queues: list[Queue[Key, Task]],
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[tuple[Key, Result], None, None]:
    """Yield each key with its task's result. The queue that has had the fewest steps does the next piece."""
    in_hand: dict[Queue[Key, Task], tuple[Key, Generator[int, None, Result]]] = {}
    with ExitStack() as stack:
        while busy := [queue for queue in queues if queue.waiting or queue in in_hand]:
            monitor.begin(status, timed=True)
            queue = min(busy, key=lambda queue: queue.steps)
            if queue not in in_hand:
                key, task = queue.waiting.popleft()
                in_hand[queue] = key, stack.enter_context(closing(work(task, monitor)))
            key, pieces = in_hand[queue]
            try:
                queue.steps += next(pieces)
            except StopIteration as end:
                del in_hand[queue]
                yield key, end.value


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
    queues: list[Queue[Key, Task]],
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

    Each queue has an equal share of the workers. Its tasks are taken from the end, since the last
    cases are the longest. Each gets the time that is left when it is sent.
    """
    group = TaskGroup(executor)
    running: dict[Future[bytes], tuple[Queue[Key, Task], Key]] = {}
    try:
        while running or any(queue.waiting for queue in queues):
            monitor.begin(status, timed=True)
            for queue in queues:
                share = ceil(workers(executor) / len(queues))
                in_use = sum(1 for owner, _ in running.values() if owner is queue)
                for _ in range(min(len(queue.waiting), share - in_use)):
                    key, task = queue.waiting.pop()
                    future = group.submit(_run_on_worker, function, task, monitor.seconds_left())
                    running[future] = queue, key
            for future in group.wait(running):
                _, key = running.pop(future)
                yield key, group.result(future)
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
