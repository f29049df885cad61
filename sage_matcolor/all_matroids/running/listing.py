"""All the counterexamples to a statement, one from each orbit of its symmetries.

A *symmetry* is a permutation of the ground set that keeps the statement. The prover reports at
least one counterexample of each orbit, and perhaps several. ``DistinctCounterexamples.add`` notes
one, and returns whether its orbit is new. Each counterexample is a list with an entry for each
unknown, which ``Substitution`` turns into bases, edges and lists.

The *forbidden* sets are the minimal ones that the given matroids and conflicts keep out of a class.
A prover's *question* finds the witnesses that hold none of them. A ``Task`` has the hypotheses, that
question, and the case to be searched, which at first is that of all counterexamples.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing

from ...core.basics.monitor import Monitor
from ...support.executors import workers
from ..prover import settings
from ..prover.counterexamples import (
    Batch,
    DistinctCounterexamples,
    Freest,
    counterexamples,
    more_of,
    shares,
)
from ..prover.refinement import Task
from ..prover.witnesses.base import NoWitnesses
from ..stating.full_statement import FullStatement
from ..stating.given import forbidden_sets, prover_question
from ..stating.substitution import Substitution
from .checkpoint import LISTING, open_checkpoint
from .workers import results

Counterexample = list[list[int]]
#: The shares differ in length, so with one for each worker some would soon be idle.
_SHARES_PER_WORKER = 2


def distinct_counterexamples(
    statement: FullStatement,
    freest: bool,
    seed: int,
    executor: Executor | None,
    checkpoint: str | None,
    monitor: Monitor,
) -> Generator[Counterexample, None, None]:
    """Yield one counterexample of each orbit, beginning with any that the checkpoint holds.

    With ``freest``, only those are yielded in which no further sets can be made independent. The
    checkpoint gets the others too. It never says that the list is complete: each run finds that out.

    The *journal* is the open checkpoint file. To open it fills ``stored`` with its records, and
    refuses a file of another statement or seed. The prover is told the stored ones, and finds only
    others. Each new orbit goes into the checkpoint before it is yielded, so a run that is stopped
    loses none. To be freest is a property of a whole orbit, so it is tested on the first member
    alone. The caller passes the statement ``in_all_ranks``, so that no rank is left out.
    """
    monitor.begin(lambda: "reading the given matroids", timed=True)
    forbidden = forbidden_sets(statement, monitor)
    task = _whole_task(statement, forbidden, seed, monitor)
    orbits = DistinctCounterexamples(statement.unknown_part, task.question)
    stored: list[Counterexample] = []

    def status() -> str:
        return f"{orbits.count:,} counterexamples are found"

    def opens_new_orbit(found: Counterexample) -> bool:
        values = Substitution(statement, found)
        return orbits.add(values.bases(), values.edges(), values.lists())

    with ExitStack() as stack:
        journal = None
        if checkpoint is not None:
            journal = open_checkpoint(
                checkpoint,
                LISTING,
                statement,
                forbidden,
                seed,
                on_record=lambda record: stored.append(record["found"]),
            )
            stack.enter_context(closing(journal))
        freest_test = stack.enter_context(closing(Freest(task, monitor))) if freest else None

        def is_wanted(found: Counterexample) -> bool:
            return freest_test is None or freest_test.is_freest(found)

        monitor.begin(status, timed=True)
        for found in stored:
            if opens_new_orbit(found) and is_wanted(found):
                yield found

        further = _further_counterexamples(task, stored, executor, monitor, status)
        for found in stack.enter_context(closing(further)):
            if not opens_new_orbit(found):
                continue
            if journal is not None:
                journal.add({"found": found})
            if is_wanted(found):
                yield found


def _whole_task(
    statement: FullStatement, forbidden: Sequence[int], seed: int, monitor: Monitor
) -> Task:
    """Return the prover's task for the whole statement, whose given part forbids these sets.

    A task needs an *anchor*: some answer to the question that the given part allows. If there is
    none, then whatever meets the hypotheses is a counterexample, and only the question's symmetries
    still matter.

    ``question.some(test, monitor)`` returns a witness whose sets pass the test, or ``None`` if
    there is none. ``NoWitnesses`` is a question without any. It is handed the ``families()`` of
    sets that a symmetry has to keep, so that the orbits stay the same.
    """
    question = prover_question(statement, forbidden)
    anchor = question.some(lambda subset: True, monitor)
    if anchor is None:
        question = NoWitnesses(question.families())
        anchor = []
    return Task(statement.unknown_part, question, anchor, seed, settings.DEFAULT)


def _further_counterexamples(
    task: Task,
    known: Sequence[Counterexample],
    executor: Executor | None,
    monitor: Monitor,
    status: Callable[[], str],
) -> Generator[Counterexample, None, None]:
    """Yield counterexamples that, with the ``known`` ones, have at least one in each orbit.

    On an executor the task is divided into *shares*. A worker returns a batch of the counterexamples
    of one share, and with it the task that goes on from there, if any may be left.

    ``Batch(task, known, size)`` asks ``more_of`` for so many that are not known. The least member of
    each orbit lies in some share, and the next batch is ``None`` only once its share has run out.
    So nothing is missed. ``results`` runs the waiting tasks, and also takes up those that are added
    meanwhile. Without an executor, ``counterexamples`` goes through the whole task in this process.
    """
    if executor is None:
        yield from counterexamples(task, known, monitor)
        return
    all_shares = shares(task, _SHARES_PER_WORKER * workers(executor), monitor)
    # The tasks need no keys. Each first batch is of one counterexample, so that it comes soon.
    waiting = deque((None, Batch(share, known, 1)) for share in all_shares)
    with closing(results(more_of, waiting, executor, monitor, status)) as finished:
        for _key, (found, next_batch) in finished:
            if next_batch is not None:
                waiting.appendleft((None, next_batch))
            yield from found
