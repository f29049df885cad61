"""One instance's way through a sweep: read, looked up or solved, checked, and stored.

A *job* is one instance of the stream, with what is known about it so far. Its *answer* is what the
core, a worker or a checkpoint says, which nobody trusts. Its *result* is what the user gets, and is
made only from an answer that has passed its check against the user's own objects.

The instance here is an item of the user's stream. It is *posed* as a ``Question``, which holds its
``problem`` and ``options``. The question's ``instance()`` is what the core solves with ``run``. Its
``conclude`` checks an answer and returns the result, or raises ``ProvedNo`` for a proved "no" and
``SearchLimitError`` for "not decided". Any other exception from it means that the check has failed.

A checkpoint keeps each answer under the instance's position in the stream, together with its
*fingerprint*: a hash of its labels, matroids and constraints, by which it is known again.

An *indexed family* has keys but is no dict, as a Sage ``Family`` or a pandas ``Series``.
``as_mapping`` gives the entries of either as a dict, and ``values_in_order`` a family's values.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from sage.sets.family import Family, LazyFamily

from ..questions.kinds import check_arguments, is_argument
from ..questions.question import Question, run
from ..results.base import Result
from ..results.certificates import certificate
from ..results.errors import ProvedNo, SearchLimitError
from ..results.unchecked import UncheckedAnswer
from ..support.collector import collect_if_due
from ..support.keys import (
    as_mapping,
    has_keys,
    is_indexed_family,
    require_listable,
    values_in_order,
)
from .checkpoint import Checkpoint, StoredAnswer
from .failure import SweepFailure
from .fingerprint import fingerprint, has_other_fingerprints


@dataclass
class Job:
    """One instance of a sweep. The job is finished once it has a result."""

    #: The instance's place in the stream, from 0.
    position: int
    #: The question with this instance's arguments, or ``None`` if they could not be read.
    posed: Question | None = None
    #: Empty if the sweep has no checkpoint.
    fingerprint: str = ""
    #: What the checkpoint holds for this position.
    stored: StoredAnswer | None = None
    result: Result | None = None

    def failure(self, error: Exception) -> SweepFailure:
        """Return what the sweep yields where the question would raise this error."""
        problem = None if self.posed is None else self.posed.problem
        return SweepFailure(self.position, error, problem)

    def fail(self, error: Exception) -> None:
        """Finish the job with an error. That is not stored: the input may be mended next time."""
        self.result = self.failure(error)


class _FailedCheck(Exception):
    """An answer did not pass its check, which raised ``error``."""

    def __init__(self, error: Exception) -> None:
        self.error = error


def _reusable(value: Any, name: str) -> Any:
    """Return the argument ``name`` of the sweep, with lists in place of its iterators.

    Every instance reads the argument again, and would find an iterator used up.

    Iterators are replaced where the argument is one, among the items of a list, and among the
    values of what has keys. A copy with keys is of the same sort as the original, so it is read in
    the same way.
    """
    if isinstance(value, (Iterator, list)):
        return [list(item) if isinstance(item, Iterator) else item for item in value]
    if not _has_iterators_as_values(value, name):
        return value
    entries = {key: _reusable(item, name) for key, item in as_mapping(value, name).items()}
    if is_indexed_family(value):  # unlike a dict, it may also stand for its values
        return Family(list(entries), entries.__getitem__)
    if isinstance(value, defaultdict):
        return defaultdict(value.default_factory, entries)
    return entries


def _has_iterators_as_values(value: Any, name: str) -> bool:
    """Return whether the value has keys, and keeps an iterator under one of them."""
    if not has_keys(value) or isinstance(value, LazyFamily):  # which makes its values anew
        return False
    values = values_in_order(value, name) if is_indexed_family(value) else value.values()
    return any(isinstance(item, Iterator) for item in values)


def _holds_arguments(instance: Any) -> bool:
    """Return whether an item of the stream maps the names of arguments to their values.

    A dict always does. A ``Family`` or a ``Series`` may also be a collection of matroids, and is
    taken for that if none of its keys names an argument.
    """
    if not is_indexed_family(instance):
        return isinstance(instance, Mapping)
    require_listable(instance, "the instance")
    keys = instance.keys()
    return any(map(is_argument, keys))


def _checked_result(job: Job, answer: UncheckedAnswer, *, check_proof: bool = False) -> Result:
    """Return the result that the answer gives, or raise ``_FailedCheck``.

    A proved "no" and a "not decided" are results too, as a ``SweepFailure``. Their traceback is
    dropped, so that it keeps no frames alive. ``check_proof`` also verifies the proof of the
    answer's bound, which is needed if the answer may have been found for another instance.
    ``verify`` raises an error if that proof fails.
    """
    assert job.posed is not None
    try:
        if check_proof:
            certificate(job.posed.problem, job.posed.proof(answer)).verify()
        result: Result = job.posed.conclude(answer)
    except (ProvedNo, SearchLimitError) as no_solution:
        return job.failure(no_solution.with_traceback(None))
    except Exception as error:
        raise _FailedCheck(error) from error
    return result


class Jobs:
    """Makes and finishes the jobs of one sweep. ``arguments`` hold for every instance."""

    def __init__(
        self, kind: type[Question], arguments: dict[str, Any], checkpoint: Checkpoint | None
    ) -> None:
        self._kind = kind
        self._checkpoint = checkpoint
        self._arguments = {name: _reusable(value, name) for name, value in arguments.items()}
        self._options = kind.options_in(arguments)

    def read(self, instances: Iterable[Any]) -> Generator[Job, None, None]:
        """Yield a job for each instance, with the checkpoint's answer for it if there is one.

        The job of a bad input is already finished, with the error. If the checkpoint has an answer
        for the same position with another fingerprint, the file belongs to another stream, and
        ``find`` ends the sweep with a ``ValueError``.

        ``find`` knows the exceptions. For one, release 0.1 hashed some small matroids wrongly, and
        ``has_other_fingerprints`` says whether the problem has such a matroid. An answer in an
        early format is then taken by its position alone, and ``result`` verifies its proof as well
        as its solution.

        A bad input is looked up too, in order to notice a changed stream. Nothing is ever stored
        for a bad input, so an answer at its position was for another instance. Its empty
        fingerprint matches none and is not excused, so ``find`` gives ``None`` or raises. Hence a
        job with a stored answer is always posed.
        """
        for position, instance in enumerate(instances):
            job = Job(position)
            excuses_mismatch = False
            try:
                job.posed = self._pose(instance)
                if self._checkpoint is not None:
                    job.fingerprint = self._fingerprint(job.posed)
                    excuses_mismatch = has_other_fingerprints(job.posed.problem)
            except Exception as error:
                job.fail(error)
            if self._checkpoint is not None:
                former = partial(self._former_fingerprint, job)
                job.stored = self._checkpoint.find(
                    position, job.fingerprint, former, may_differ=excuses_mismatch
                )
            yield job

    def _pose(self, instance: Any) -> Question:
        """Return the question about an item of the stream: matroids, or a dict of arguments."""
        if not _holds_arguments(instance):
            return self._kind.read([instance], self._arguments)
        arguments = {**self._arguments, **as_mapping(instance, "the instance")}
        matroids = arguments.pop("matroids", ())
        check_arguments(self._kind, arguments, "the instance")
        return self._kind.read([matroids], arguments)

    def _fingerprint(self, posed: Question, with_equations: bool = True) -> str:
        """Return the instance's hash. It covers the options unless the file's header has them."""
        if posed.options == self._options and posed.size is None:
            return fingerprint(posed.problem, with_equations=with_equations)
        return fingerprint(posed.problem, posed.options, posed.size, with_equations=with_equations)

    def _former_fingerprint(self, job: Job) -> str:
        """Return the hash without the equations of fields. A bad input has the empty one."""
        if job.posed is None or not job.fingerprint:
            return ""
        return self._fingerprint(job.posed, with_equations=False)

    def receive(self, job: Job, answer: UncheckedAnswer) -> None:
        """Finish the job with a worker's answer, if that passes its check.

        Otherwise the job stays open and is solved here: the worker may have got a faulty pickle.
        """
        with suppress(_FailedCheck):
            self._check_and_store(job, answer)

    def result(self, job: Job) -> Result:
        """Return the job's result, from the checkpoint, from a worker, or by solving it now.

        A stored answer that fails its check ends the sweep with a ``ValueError``. One with another
        fingerprint (see ``read``) may be another instance's, so its proof is verified in full. A
        job that has no result yet is posed, since ``read`` finishes all others.
        """
        if self._checkpoint is not None and job.stored is not None:
            check_proof = not job.stored.has_same_fingerprint
            try:
                return _checked_result(job, job.stored.answer, check_proof=check_proof)
            except _FailedCheck as failed:
                raise self._checkpoint.false_record(job.position, failed.error) from failed.error
        if job.result is None:
            self.solve_here(job)
        assert job.result is not None
        return job.result

    def solve_here(self, job: Job) -> None:
        """Finish the job in this process, with a result or with the error that it meets.

        ``collect_if_due`` is passed as the run's progress report. It collects garbage now and then,
        since the automatic collector is paused while a sweep has an executor. An answer that fails
        its check finishes the job with that error, and is not stored.
        """
        assert job.posed is not None
        try:
            answer = run(job.posed.instance(), job.posed.options, collect_if_due)
            if self._checkpoint is not None:
                # Storing computes the guarantee, and a bad rank function has to fail in this block.
                answer = UncheckedAnswer.from_data(answer.data())
        except Exception as error:
            job.fail(error)
            return
        try:
            self._check_and_store(job, answer)
        except _FailedCheck as failed:
            job.fail(failed.error)

    def _check_and_store(self, job: Job, answer: UncheckedAnswer) -> None:
        """Finish the job with a new answer and store that, or raise ``_FailedCheck``."""
        job.result = _checked_result(job, answer)
        if self._checkpoint is not None:
            self._checkpoint.keep(job.position, job.fingerprint, answer)
