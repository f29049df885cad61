"""Sending the jobs of a sweep to an executor, and taking them back in order.

A job's *payload* is the pickle of the core's instance and options. A worker gets that, and not
Sage's objects: those may not be picklable, and Dask runs its tasks in threads, where PARI, a library
that Sage calls for arithmetic, crashes.
A *batch* is the jobs that go to a worker in one task. The *window* is the jobs that have been read
from the stream and not yet passed on.

A *job* is one instance of the stream. Its ``posed`` is the question, or ``None`` for a bad input.
Its ``stored`` is a checkpoint's answer, and it has a ``result`` once it is finished.
``Jobs.receive`` checks a worker's answer, and only then finishes the job and stores the answer. The
caller solves each job that is passed on unfinished, so it is always safe not to send one.

A ``TaskGroup`` submits tasks to the executor, and gives each a ``StopSignal``, whose ``check``
raises once the group has *called off* the task. The group's ``wait`` returns when a task ends or a
moment has passed. ``collect_if_due`` does the work of the garbage collector, which the sweep has
paused.
"""

from __future__ import annotations

import pickle
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor
from time import monotonic
from typing import Any, NamedTuple

from ..core.model.instance import Instance
from ..problem.problem import Problem
from ..questions.question import run
from ..results.unchecked import UncheckedAnswer
from ..support.collector import collect_if_due
from ..support.executors import StopSignal, TaskGroup, workers
from ..support.labels import is_plain
from .jobs import Job, Jobs

#: A batch should take so long that sending it costs little, and so short that a kill loses little.
_BATCH_SECONDS = 0.1
_MAX_BATCH_SIZE = 200
#: A worker that finishes a batch should find the next one waiting.
_BATCHES_PER_WORKER = 3
#: The length of the window in rounds, where a round is all the batches of all the workers.
#: While its first job is with a worker it may be longer, so that the other workers go on.
_ROUNDS_AHEAD = 2
_ROUNDS_PAST_A_SLOW_JOB = 10
#: The oracles of these kinds may hold the user's matroid, and not only plain data.
_KINDS_THAT_HOLD_SAGE_OBJECTS = ("general", "paving", "union")


class _PackedJob(NamedTuple):
    job: Job
    payload: bytes


Batch = list[_PackedJob]


class SolvedBatch(NamedTuple):
    #: The data of each job's answer, or ``None`` where solving raised an exception.
    answers: list[dict[str, Any] | None]
    seconds: float


def solve_batch(payloads: list[bytes], signal: StopSignal) -> SolvedBatch:
    """Solve the jobs of a batch, on a worker.

    No exception is sent back. The caller solves such a job itself, and so gets the error whole.

    ``run`` runs the core, and calls ``signal.check`` now and then. What that raises is no
    ``Exception``, so it ends the whole batch.
    """
    started = monotonic()
    answers: list[dict[str, Any] | None] = []
    for payload in payloads:
        signal.check()
        try:
            instance, options = pickle.loads(payload)
            answers.append(run(instance, options, signal.check).data())
        except Exception:
            answers.append(None)
    return SolvedBatch(answers, monotonic() - started)


class Dispatcher:
    """Has an executor solve the jobs of one stream. Without ``batch_size`` it chooses the size."""

    def __init__(self, executor: Executor, jobs: Jobs, batch_size: int | None) -> None:
        """Start with an empty window.

        Without ``batch_size``, batches have one job at first, and their size then follows the time
        that they take. ``workers`` is the executor's number of workers.
        """
        self._group = TaskGroup(executor)
        self._jobs = jobs
        # Only a pool of processes is known to run each task on the main thread of its worker.
        self._runs_on_main_threads = isinstance(executor, ProcessPoolExecutor)
        self._adapts_batch_size = batch_size is None
        self._batch_size = batch_size or 1
        self._max_batches = _BATCHES_PER_WORKER * workers(executor)
        self._window: deque[Job] = deque()
        self._running: dict[Future[bytes], Batch] = {}
        #: The positions of the jobs in the running batches.
        self._with_workers: set[int] = set()
        self._stream_has_ended = False
        self._error_of_stream: Exception | None = None

    def run(self, stream: Iterator[Job]) -> Generator[Job, None, None]:
        """Yield the jobs in order. One that no worker has solved is left to the caller.

        An exception of the stream is raised after the jobs that came before it. Closing the
        generator calls off the batches that still run.
        """
        try:
            while self._window or not self._stream_has_ended:
                self._receive_finished_batches()
                if self._may_read_ahead():
                    self._read_and_send_batch(stream)
                elif self._is_held_up():
                    self._group.wait(self._running)
                else:  # the window is not empty, or no batch would run and we could read ahead
                    yield self._window.popleft()
        finally:
            self._group.call_off(self._running)
        if self._error_of_stream is not None:
            raise self._error_of_stream

    def _is_held_up(self) -> bool:
        """Return whether the job that is next in order is still with a worker."""
        return bool(self._window) and self._window[0].position in self._with_workers

    def _may_read_ahead(self) -> bool:
        """Return whether the stream goes on, and the workers and the window have room."""
        if self._stream_has_ended or len(self._running) >= self._max_batches:
            return False
        rounds = _ROUNDS_PAST_A_SLOW_JOB if self._is_held_up() else _ROUNDS_AHEAD
        return len(self._window) < rounds * self._max_batches * self._batch_size

    def _read_and_send_batch(self, stream: Iterator[Job]) -> None:
        """Read a batch's worth of jobs into the window, and send those that a worker can solve."""
        batch: Batch = []
        for _ in range(self._batch_size):
            job = self._next_job(stream)
            if job is None:
                self._stream_has_ended = True
                break
            self._window.append(job)
            payload = self._payload(job)
            if payload is not None:
                batch.append(_PackedJob(job, payload))
            collect_if_due()
        if batch:
            self._send(batch)

    def _next_job(self, stream: Iterator[Job]) -> Job | None:
        """Return the next job, or ``None`` if the stream ends or raises. Its error is kept."""
        try:
            return next(stream, None)
        except Exception as error:
            self._error_of_stream = error
            return None

    def _payload(self, job: Job) -> bytes | None:
        """Return the job's payload, or ``None`` if it needs no solving or cannot travel.

        A bad input, a stored answer and a finished job need no solving. A job cannot travel if its
        instance cannot be made or pickled, or might reach PARI in a worker's thread.
        """
        if job.posed is None or job.stored is not None or job.result is not None:
            return None
        try:
            instance = job.posed.instance()
            if self._runs_on_main_threads or _is_thread_safe(job.posed.problem, instance):
                return pickle.dumps((instance, job.posed.options))
        except Exception:  # as for a lambda as rank function; the caller solves such a job
            pass
        return None

    def _send(self, batch: Batch) -> None:
        future = self._group.submit(solve_batch, [packed.payload for packed in batch])
        self._running[future] = batch
        self._with_workers.update(packed.job.position for packed in batch)

    def _receive_finished_batches(self) -> None:
        """Take in every batch that has come back, without waiting.

        A broken executor or a cancelled task ends the sweep. Any other failure of a task may be due
        to one of its jobs, so that job is looked for. A job without an answer stays unfinished.
        """
        finished = [future for future in self._running if future.done()]
        # Results first, so that they are in the checkpoint before a broken executor ends it all.
        for future in sorted(finished, key=_has_failed):
            batch = self._running.pop(future)
            self._with_workers.difference_update(packed.job.position for packed in batch)
            try:
                solved: SolvedBatch = self._group.result(future)
            except (BrokenExecutor, CancelledError):
                raise
            except Exception as error:  # such as a task that kills every Dask worker it meets
                self._find_culprit(batch, error)
                continue
            for packed, answer in zip(batch, solved.answers, strict=True):
                if answer is not None:
                    self._jobs.receive(packed.job, UncheckedAnswer.from_data(answer))
            if self._adapts_batch_size:
                self._adapt_batch_size(len(batch), solved.seconds)

    def _find_culprit(self, batch: Batch, error: Exception) -> None:
        """Send each job of a failed batch again alone. A job that fails alone gets the error."""
        if len(batch) == 1:
            batch[0].job.fail(error)
            return
        for packed in batch:
            self._send([packed])

    def _adapt_batch_size(self, job_count: int, seconds: float) -> None:
        """Move the size towards ``_BATCH_SECONDS`` of work, given the time of one batch.

        One slow or quick batch says little about the next, so the size at most halves or doubles.
        """
        fitting = int(_BATCH_SECONDS * job_count / max(seconds, 1e-6))
        smallest = max(1, self._batch_size // 2)
        largest = min(2 * self._batch_size, _MAX_BATCH_SIZE)
        self._batch_size = max(smallest, min(fitting, largest))


def _has_failed(future: Future[bytes]) -> bool:
    return future.cancelled() or future.exception() is not None


def _is_thread_safe(problem: Problem, instance: Instance) -> bool:
    """Return whether the instance can be solved off the main thread: it never reaches PARI.

    Most oracles are plain data. The others take their Sage matroid and the labels to the worker,
    and the matroids by color are all counted among those, to be safe. An adapter is ``thread_safe``
    if its matroid never calls PARI, and labels are *plain* if they are made of integers, fractions
    and strings.
    """
    travelling = [
        adapter
        for adapter, oracle in zip(problem.matroids(), instance.matroids, strict=True)
        if oracle.kind in _KINDS_THAT_HOLD_SAGE_OBJECTS
    ]
    if problem.by_color:
        travelling.extend(problem.by_color.all())
    if not travelling:
        return True
    return all(adapter.thread_safe for adapter in travelling) and is_plain(problem.ground.elements)
