"""All the counterexamples to a statement, one from each orbit of its symmetries."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Sequence
from contextlib import ExitStack, closing
from typing import Any

from ...core.basics.monitor import Monitor
from ...support.executors import workers
from ..prover import settings
from ..prover.counterexamples import Batch, Freest, Orbits, counterexamples, more_of, shares
from ..prover.refinement import Task
from ..prover.witnesses.base import NoWitnesses
from ..stating.found import bases_of
from ..stating.full_statement import Claim
from .checkpoint import LISTING, journal_of
from .workers import results

Unknowns = list[list[int]]


def distinct_counterexamples(
    claim: Claim, freest: bool, seed: int, executor: Any, checkpoint: str | None, monitor: Monitor
) -> Generator[Unknowns, None, None]:
    """Those of a checkpoint come first. That there are no others is always found out anew."""
    monitor.begin(lambda: "reading the given matroids", timed=True)
    circuits, statement = claim.circuits(monitor), claim.statement
    question = claim.witnesses(circuits)
    anchor = question.some(lambda S: True, monitor)
    if anchor is None:  # then whatever meets the hypotheses is a counterexample
        question = NoWitnesses(question.families())
        anchor = []
    task = Task(statement, question, anchor, seed, settings.DEFAULT)
    orbits, stored = Orbits(statement, question), list[Unknowns]()

    def status() -> str:
        return f"{orbits.count:,} counterexamples are found"

    def is_new(found: Unknowns) -> bool:
        return orbits.add(*bases_of(claim, found))

    with ExitStack() as stack:
        journal = None
        if checkpoint is not None:
            journal = journal_of(
                checkpoint,
                LISTING,
                claim,
                circuits,
                seed,
                lambda record, _: stored.append(record["found"]),
            )
            stack.enter_context(closing(journal))
        is_wanted = (
            stack.enter_context(closing(Freest(task, monitor))).is_freest if freest else None
        )
        monitor.begin(status, timed=True)
        new = stack.enter_context(closing(_labelled(task, list(stored), executor, monitor, status)))
        for is_stored, source in (True, stored), (False, new):
            for found in filter(is_new, source):
                if journal is not None and not is_stored:
                    journal.add({"found": found})
                if is_wanted is None or is_wanted(found):
                    yield found


def _labelled(
    task: Task, known: Sequence[Unknowns], executor: Any, monitor: Monitor, status: Any
) -> Generator[Unknowns, None, None]:
    """At least one from each orbit, but for those that are ``known``."""
    if executor is None:
        yield from counterexamples(task, known, monitor)
        return
    batches = (Batch(share, known, 1) for share in shares(task, 2 * workers(executor), monitor))
    waiting = deque((None, batch) for batch in batches)
    with closing(results(more_of, waiting, executor, monitor, status)) as finished:
        for _, (found, rest) in finished:
            if rest is not None:
                waiting.appendleft((None, rest))
            yield from found
