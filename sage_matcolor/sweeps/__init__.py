"""``sweep``: asking a question of a stream of instances, here or on an executor, with a checkpoint.

The *kind* of the question is the class that reads the arguments of ``color``, ``pack`` or
``arrange``. A *job* is one instance of the stream on its way to a result. ``Jobs.read`` makes the
jobs in order, and a ``Dispatcher`` passes them on in the same order once workers have tried them.
``Jobs.result`` gives a job's checked result, or a ``SweepFailure``. It takes the answer from the
checkpoint or a worker, and solves the job here if neither has one. A job's ``position`` in the
stream counts from 0.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sized
from contextlib import ExitStack
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from ..questions.color import color
from ..support.arguments import as_integer
from ..support.collector import with_collector_paused
from ..support.executors import as_executor
from ..support.progress import Bar
from .failure import SweepFailure

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ..questions.question import Question
    from ..results.base import Result

__all__ = ["SweepFailure", "sweep"]


def sweep(
    instances: Iterable[Any],
    *,
    question: Any = color,
    executor: Executor | None = None,
    checkpoint: str | PathLike[str] | None = None,
    batch_size: Any = None,
    **options: Any,
) -> Iterator[Any]:
    """
    Ask one question of each of a lazy stream of instances, and yield the results in the same order.

    INPUT:

    - ``instances`` -- an iterable; each item is a matroid, a tuple of them, or a dict of the
      question's arguments with the key ``"matroids"``, which override ``options``
    - ``question`` -- :func:`color` (default), :func:`pack` or :func:`arrange`
    - ``executor`` -- (optional) a ``concurrent.futures.Executor``, such as a
      ``ProcessPoolExecutor`` or Dask's ``Client(...).get_executor()``
    - ``checkpoint`` -- (optional) a file that keeps the finished results, so that the same
      call goes on where it stopped
    - ``batch_size`` -- (default: about a tenth of a second's work) instances in one task
    - ``options`` -- the question's arguments, for every instance; ``progress`` is for the sweep

    OUTPUT: for each instance the question's result, or a :class:`SweepFailure` where the
    question would raise. Without ``time_limit`` they do not depend on the executor.

    EXAMPLES::

        sage: [len(c) for c in sweep(matroids.CompleteGraphic(n) for n in range(2, 7))]
        [1, 2, 2, 3, 3]
        sage: list(sweep([matroids.Uniform(0, 1), matroids.Uniform(1, 2)]))
        [Instance 0 failed. ValueError: 0 is a loop of matroid 1, ...,
         Coloring of 2 elements with 2 colors (optimal)]
        sage: instances = ({"matroids": matroids.Uniform(3, 6), "size": k} for k in (1, 2, 3))
        sage: [len(p) for p in sweep(instances, question=pack)]
        [6, 3, 2]
    """
    from ..questions.kinds import check_arguments, kind_of

    # This function is no generator, so that it refuses bad arguments at once. ``_results`` is lazy.
    kind = kind_of(question)
    total = len(instances) if isinstance(instances, Sized) else None
    bar = Bar(options.pop("progress", None), total=total, unit=" instances")
    check_arguments(kind, options, "sweep()")
    kind.options_in(options)  # so that a bad option is refused now, and not at the first result
    if batch_size is not None:
        batch_size = as_integer(batch_size, "batch_size", 1)
    # This is None for a pool of threads too, which would gain nothing.
    executor = as_executor(executor)
    if not isinstance(instances, Iterable):
        raise TypeError(
            f"instances must be an iterable, such as [M], not {type(instances).__name__}"
        )
    path = None if checkpoint is None else fspath(checkpoint)

    results = _results(instances, kind, options, executor, batch_size, path, bar)
    # An executor has threads in this process, and a garbage collection on one of them can crash
    # PARI. So only the main thread collects while a result is being made.
    return results if executor is None else with_collector_paused(results)


def _results(
    instances: Iterable[Any],
    kind: type[Question],
    arguments: dict[str, Any],
    executor: Executor | None,
    batch_size: int | None,
    path: str | None,
    bar: Bar,
) -> Generator[Result, None, None]:
    """Yield the results of a sweep whose arguments have been checked.

    The checkpoint at ``path`` is opened when the first result is asked for. It is closed, and the
    tasks on the executor are called off, when the generator ends or is closed.

    The checkpoint's *claim* is the sole use of its file. It is marked as paused while the user's
    loop runs, so that a later sweep may take the file over if an error breaks that loop off.

    ``resume`` raises a ``ValueError`` if that has happened. ``kind.options_in`` reads the options
    among the arguments, which the file has to have been made with. ``bar`` shows how many results
    are done.
    """
    from .checkpoint import Checkpoint
    from .dispatch import Dispatcher
    from .jobs import Jobs

    with bar, ExitStack() as cleanup:
        checkpoint = None
        if path is not None:
            checkpoint = Checkpoint(path, kind.name, kind.options_in(arguments))
            cleanup.callback(checkpoint.close)
        jobs = Jobs(kind, arguments, checkpoint)
        stream = jobs.read(instances)
        if executor is not None:
            stream = Dispatcher(executor, jobs, batch_size).run(stream)
            cleanup.callback(stream.close)
        bar.show("sweep")
        for job in stream:
            result = jobs.result(job)
            bar.show("sweep", job.position + 1)
            if checkpoint is not None:
                checkpoint.claim.pause()
            yield result
            if checkpoint is not None:
                checkpoint.claim.resume()
