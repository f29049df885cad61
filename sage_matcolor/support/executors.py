"""Executors as users pass them, and a way to call off their tasks.

To *call off* a task is to make it stop although it has begun, which ``Future.cancel`` cannot do.

The garbage collector is paused while an executor works for us, and ``collect_if_due`` does its
work.
"""

from __future__ import annotations

import atexit
import os
import pickle
import sys
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from pathlib import Path
from tempfile import gettempdir
from typing import TYPE_CHECKING, Any

from .collector import collect_if_due

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

#: A wait for tasks ends after this time, so that the caller can look at the clock and report.
_SECONDS_OF_A_WAIT = 0.2


def as_executor(executor: Any) -> Executor | None:
    """Return the executor that the user's argument stands for, or ``None`` for "work here".

    A pool of threads counts as none. Its threads could only take turns, since the solvers hold
    Python's global lock, and they would free the user's Sage objects, which PARI does not survive.
    """
    if executor is None:
        return None
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    from concurrent.futures import ThreadPoolExecutor

    if isinstance(executor, ThreadPoolExecutor):
        return None
    if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are of another kind
        executor = executor.get_executor()
    return executor  # type: ignore[no-any-return]


def workers(executor: Executor) -> int:
    """Return how many tasks the executor runs at once, or the number of cores if it does not say."""
    if hasattr(executor, "_client"):  # Dask
        return max(1, sum(executor._client.nthreads().values()))
    return int(getattr(executor, "_max_workers", None) or os.cpu_count() or 1)


class CalledOff(BaseException):
    """Nobody waits for this task any longer. Like an interrupt, it is no fault of the task's."""


class StopSignal:
    """What a running task looks at, to learn whether it has been called off.

    The signal is an empty temporary file, which only workers on this machine can see. A worker of
    Dask also knows, on any machine, that the future of its task was cancelled.
    """

    def __init__(self) -> None:
        self._path = str(Path(gettempdir()) / f"sage_matcolor-stop-{os.urandom(16).hex()}")

    def check(self, status: str = "") -> None:
        """Raise ``CalledOff`` if the task is to stop. A ``Monitor`` can call this as its report."""
        if os.path.exists(self._path) or _is_cancelled_on_dask():
            raise CalledOff

    def call_off(self, futures: Iterable[Future[Any]], *, trust_cancel: bool = True) -> None:
        """Cancel the tasks that have not begun, and give the signal to the others.

        The file is removed when the last task has ended. Some executors report a task as cancelled
        while it goes on. So without ``trust_cancel`` the file stays until this process ends.
        """
        unfinished = [future for future in futures if not future.done()]
        if not unfinished:
            return
        with suppress(OSError):
            Path(self._path).touch()
        for future in unfinished:
            future.cancel()
        if not trust_cancel:
            atexit.register(self._remove_file)
            return

        def remove_after_the_last(_: Future[Any]) -> None:
            if all(future.done() for future in unfinished):
                self._remove_file()

        for future in unfinished:
            future.add_done_callback(remove_after_the_last)

    def _remove_file(self) -> None:
        Path(self._path).unlink(missing_ok=True)


def _is_cancelled_on_dask() -> bool:
    """Return whether this thread runs a task of Dask whose future has been cancelled.

    A worker of Dask has imported ``distributed``, so it is not imported here. The worker lets such
    a task run on, and only sets its ``state`` to "cancelled".
    """
    distributed = sys.modules.get("distributed")
    if distributed is None:
        return False
    try:
        worker = distributed.get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (ValueError, AttributeError, KeyError):  # this is no task of Dask
        return False
    return bool(task.state == "cancelled")


class TaskGroup:
    """The tasks that one sweep or proof gives to an executor.

    Arguments and results travel as pickles that the calling thread makes and opens. So the threads
    of the executor hold only bytes, and never build or free an object of Sage.
    """

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._signal = StopSignal()

    def submit(self, function: Callable[..., object], *arguments: object) -> Future[bytes]:
        """Have a worker call ``function(*arguments, signal)``, where ``signal`` is a ``StopSignal``."""
        call = pickle.dumps((function, arguments))
        # Dask takes calls with equal arguments for one task, and cancels them together.
        nonce = os.urandom(16)
        return self._executor.submit(_call_on_worker, call, self._signal, nonce)

    @staticmethod
    def result(future: Future[bytes]) -> Any:
        """Return what the function of a finished task returned, or raise what it raised."""
        return pickle.loads(future.result())

    @staticmethod
    def wait(futures: Collection[Future[bytes]]) -> set[Future[bytes]]:
        """Return the futures that are finished, after a short wait for the first of them."""
        from concurrent.futures import FIRST_COMPLETED, wait

        collect_if_due()
        return wait(futures, _SECONDS_OF_A_WAIT, FIRST_COMPLETED).done

    def call_off(self, futures: Iterable[Future[bytes]]) -> None:
        """Make these tasks stop soon, without waiting for that.

        A pool of processes never reports a running task as cancelled. Other executors may, and the
        signal would then be removed before the task has seen it.
        """
        from concurrent.futures import ProcessPoolExecutor

        trust_cancel = isinstance(self._executor, ProcessPoolExecutor)
        self._signal.call_off(futures, trust_cancel=trust_cancel)


def _call_on_worker(call: bytes, signal: StopSignal, nonce: bytes) -> bytes:
    """Make the pickled call of ``TaskGroup.submit``, and return its pickled result."""
    signal.check()
    function, arguments = pickle.loads(call)
    return pickle.dumps(function(*arguments, signal))
