"""Deciding a statement: working through its cases, here or on an executor, with a checkpoint.

A *case* is a part of the possible counterexamples, and the first case is all of them. The prover's
``work_on`` gives a case an *outcome*: it finds a counterexample, or refutes the case, or divides it
into *children*. A case without an outcome is *open*. The statement is true once none is open and
none has a counterexample.

The *tree* has the outcome of each case under its *path*: the positions of the children on the way
from the first case to it. An outcome also has *lemmas*, which are clauses that the prover has added,
and which the children inherit. A *witness* is an answer that the given part of the statement allows.

If a matroid has to be in a class, such as that of the graphic ones, the statement may be true for all
matroids, and easier to prove so. Then there are two *attempts* side by side, each with a tree of its
own: one on the statement, and a *general* one that drops the classes. The first proof counts. A
counterexample of the general attempt ends only that attempt.

The checkpoint has a record for each outcome. It is not believed: each refuted case that comes from
it is solved again, and the checker has to accept that.

A ``Task`` is what ``work_on`` gets: the hypotheses, the *question* that finds witnesses, a first
witness called the *anchor*, a case, and the lemmas that it inherits. ``walk`` yields each case of a
tree with its path, those lemmas, and its outcome or ``None``. ``children`` lists the cases into
which an outcome divides one. ``results`` runs the waiting tasks, also those that are added
meanwhile, and yields each key with its result. ``CheckedCases`` puts a finished tree before the
checker.
"""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

from ...core.basics.monitor import Monitor
from ...support.journal import Journal, is_tied
from ..prover import settings
from ..prover.cases import anchor_of, work_in_steps, work_on
from ..prover.refinement import Task
from ..prover.tree import (
    Case,
    Outcome,
    Tree,
    children,
    no_lemmas,
    outcome_data,
    outcome_from,
    walk,
)
from ..stating.full_statement import FullStatement
from ..stating.given import forbidden_sets, prover_question
from ..stating.substitution import Found
from .checked_cases import CasePath, CheckedCases
from .checkpoint import PROOF, open_checkpoint
from .classes import needs_general_search, steps_to_write, without_classes
from .workers import Queue, results, results_side_by_side

#: The key that marks the checkpoint's records of the general attempt.
_GENERAL = "for all matroids"


class TooManyAxioms(Exception):
    """The axioms near a case do not decide it, and more of them cannot be encoded."""


class _OpenCase(NamedTuple):
    """A case without an outcome: where it lies in which tree, and what the prover gets for it."""

    attempt: _Attempt
    path: CasePath
    task: Task


class _Attempt:
    """One tree of cases, with those that are still open. The general one begins by dropping the classes."""

    def __init__(self, statement: FullStatement, is_general: bool) -> None:
        self.statement = without_classes(statement) if is_general else statement
        self.is_general = is_general
        self.tree: dict[CasePath, Outcome] = {}
        #: The cases that came from the checkpoint, each with whether its record is *tied*: whether
        #: it says itself which statement it was written for. The oldest checkpoint files lack that.
        self.resumed: dict[CasePath, bool] = {}
        #: The open cases that nobody works on yet.
        self.queue: Queue[_OpenCase, Task] = Queue()
        #: The number of all open cases. At first there is just the case of all counterexamples.
        self.open_count = 1
        self.counterexample: Found | None = None
        self.forget()

    def forget(self) -> None:
        """Drop all that is known of the cases."""
        self.tree.clear()
        self.resumed.clear()
        if self.is_general:
            self.tree[()] = Outcome(no_lemmas(), drops_classes=True)

    def is_proof(self) -> bool:
        """Return whether all its cases are refuted."""
        return self.open_count == 0 and self.counterexample is None

    def status(self) -> str:
        """Return how many of its cases are finished, in words."""
        # Whether an outcome has children does not depend on its case, so any case will do.
        finished = sum(1 for outcome in self.tree.values() if not children(Case(), outcome))
        return f"{finished:,} of {finished + self.open_count:,} cases are finished"

    def resume_case(self, record: dict[str, Any]) -> None:
        """Put the outcome that a record of the checkpoint holds into the tree.

        A case has two records if a proof was begun anew. The later one counts, and since it may
        divide the case in another way, all that was known below the case is dropped.

        A "record" here is an entry of the checkpoint: the path of a case, and the stored form of
        its outcome, which ``outcome_from`` reads.
        """
        path = tuple(record["path"])
        if path and path[:-1] not in self.tree:  # its parent is missing, so it means nothing
            return
        if path in self.tree:
            outdated = [other for other in self.tree if other[: len(path)] == path]
            for other in outdated:
                del self.tree[other]
                self.resumed.pop(other, None)
        self.tree[path] = outcome_from(record)
        self.resumed[path] = is_tied(record)

    def whole_task(self, forbidden: list[int], seed: int, monitor: Monitor) -> Task | None:
        """Return the task of all counterexamples, or ``None`` if no witness can ever count.

        That is so if there is no witness, or if each holds a set that is dependent by hypothesis.
        """
        unknown_part = self.statement.unknown_part
        small_enough = [S for S in forbidden if S.bit_count() <= unknown_part.largest()]
        question = prover_question(self.statement, small_enough)
        anchor = anchor_of(unknown_part, question, monitor)  # a first witness
        if anchor is None:
            return None
        return Task(unknown_part, question, anchor, seed, settings.DEFAULT)

    def find_open_cases(self, whole: Task) -> None:
        """Fill the queue with the open cases of the tree, and note any counterexample in it."""
        self.queue.waiting.clear()
        self.counterexample = None
        for path, case, inherited, outcome in walk(self.tree):
            if outcome is None:
                task = whole._replace(case=case, inherited=inherited)
                self.queue.waiting.append((_OpenCase(self, path, task), task))
            elif outcome.counterexample is not None:
                self.counterexample = outcome.counterexample
                break
        self.open_count = len(self.queue.waiting)


class ProofSearch:
    """Grows a tree until each case is refuted or divided, or one has a counterexample."""

    def __init__(
        self, statement: FullStatement, seed: int, executor: Executor | None, monitor: Monitor
    ) -> None:
        """Start without any outcomes. Without an ``executor``, the cases are solved in this process."""
        self.statement = statement
        self.seed = seed
        self.executor = executor
        self.monitor = monitor
        #: The proof, once ``run`` has found one.
        self.tree: Tree = {}
        #: The open checkpoint file, if there is one. Its ``add`` appends a record.
        self._journal: Journal | None = None
        self._exact = _Attempt(statement, is_general=False)
        self._general: _Attempt | None = None
        if needs_general_search(statement):
            self._general = _Attempt(statement, is_general=True)
            # Writing a formula cannot be paused, and may take longer than the whole general proof.
            self._exact.queue.steps = steps_to_write(statement)

    def status(self) -> str:
        """Return how far the search has come, for the progress bar and for error messages."""
        text = self._exact.status()
        general = self._general
        if general is not None and general.counterexample is None:
            text += f" in the class, and {general.status()} for all matroids"
        if self._exact.is_proof() or (general is not None and general.is_proof()):
            return f"{text}, but not all those of the checkpoint are checked"
        return text

    def run(self, example: Found, checkpoint: str | None) -> Found | None:
        """Return a counterexample, or ``None`` if the statement is true. Then ``tree`` is its proof.

        ``checkpoint`` is the path of a file to go on from and to add to. ``example`` has unknowns
        that meet the hypotheses. It is a counterexample itself if no witness can ever count. The
        given matroids enter only by the ``forbidden`` sets, which no class of a witness may hold.
        ``open_checkpoint`` calls ``_resume_case`` on each record, in the order of the file.

        The caller has to check a counterexample. For a "true", the checker has accepted the
        divisions, the lemmas and the resumed cases, and the solver is believed for the other
        refutations.
        """
        statement = self.statement
        self.monitor.begin(lambda: "reading the given matroids", timed=True)
        forbidden = forbidden_sets(statement, self.monitor)
        with ExitStack() as stack:
            if checkpoint is not None:
                self._journal = open_checkpoint(
                    checkpoint, PROOF, statement, forbidden, self.seed, self._resume_case
                )
                stack.enter_context(closing(self._journal))
            self.monitor.begin(self.status, timed=True)
            tasks = self._whole_tasks(forbidden)
            if self._exact not in tasks:
                return example
            while True:  # a failed check makes one attempt forget the checkpoint, so this ends
                for attempt, whole in tasks.items():
                    attempt.find_open_cases(whole)
                decisive = self._work_on_open_cases(list(tasks))
                if decisive.counterexample is not None:
                    return decisive.counterexample
                if self._passes_check(decisive, CheckedCases(statement, forbidden, decisive.tree)):
                    self.tree = decisive.tree
                    return None
                decisive.forget()

    def _resume_case(self, record: dict[str, Any]) -> None:
        """Hand a record of the checkpoint to the attempt that wrote it."""
        attempt = self._general if record.get(_GENERAL) else self._exact
        if attempt is not None:
            attempt.resume_case(record)

    def _whole_tasks(self, forbidden: list[int]) -> dict[_Attempt, Task]:
        """Return the first task of each attempt in which some witness may count."""
        tasks = {}
        for attempt in self._general, self._exact:
            if attempt is not None:
                task = attempt.whole_task(forbidden, self.seed, self.monitor)
                if task is not None:
                    tasks[attempt] = task
        if self._general not in tasks:
            self._general = None
        return tasks

    def _decisive(self, attempts: list[_Attempt]) -> _Attempt | None:
        """Return an attempt that has decided the statement, by a proof or by a counterexample."""
        if self._exact.counterexample is not None:
            return self._exact
        return next((attempt for attempt in attempts if attempt.is_proof()), None)

    def _work_on_open_cases(self, attempts: list[_Attempt]) -> _Attempt:
        """Work on the open cases of these attempts, and return the first that decides the statement.

        ``TooManyAxioms`` is raised if some case cannot be encoded, but only at the end, since
        another case may still have a counterexample.
        """
        decisive = self._decisive(attempts)
        if decisive is not None:
            return decisive
        queues = [attempt.queue for attempt in attempts if attempt.counterexample is None]
        executor, monitor = self.executor, self.monitor
        if len(queues) == 1:
            finished = results(work_on, queues[0].waiting, executor, monitor, self.status)
        else:
            finished = results_side_by_side(work_in_steps, queues, executor, monitor, self.status)
        with closing(finished):
            for open_case, subtree in finished:
                attempt = open_case.attempt
                # Without a subtree, the case needs too many axioms, and stays open.
                if not subtree or attempt.counterexample is not None:
                    continue
                for child in self._record_subtree(open_case, subtree):
                    attempt.queue.waiting.append((child, child.task))
                decisive = self._decisive(attempts)
                if decisive is not None:
                    return decisive
                if attempt.counterexample is not None:  # which need not be in the classes
                    queues.remove(attempt.queue)
        raise TooManyAxioms

    def _record_subtree(self, open_case: _OpenCase, subtree: Tree) -> list[_OpenCase]:
        """Keep what ``work_on`` has returned for a case, and return the cases that this leaves open.

        ``subtree`` has the outcome of the case under the empty path, and that of child k under
        ``(k,)`` if it was quick to settle too.
        """
        still_open = []
        for k, child in enumerate(self._record_outcome(open_case, subtree[()])):
            if (k,) in subtree:
                still_open += self._record_outcome(child, subtree[(k,)])
            else:
                still_open.append(child)
        return still_open

    def _record_outcome(self, open_case: _OpenCase, outcome: Outcome) -> list[_OpenCase]:
        """Put the outcome of a case into the tree and the checkpoint, and return its children.

        The children are open cases, and inherit the lemmas of this one and of all above it.
        """
        attempt, path, task = open_case
        attempt.tree[path] = outcome
        if outcome.counterexample is not None:
            attempt.counterexample = outcome.counterexample
        if self._journal is not None:
            mark = {_GENERAL: True} if attempt.is_general else {}
            self._journal.add({"path": path, **mark, **outcome_data(outcome)})
        lemmas = task.inherited.joined(outcome.lemmas)
        new_cases = [
            _OpenCase(attempt, (*path, k), task._replace(case=case, inherited=lemmas))
            for k, case in enumerate(children(task.case, outcome))
        ]
        attempt.open_count += len(new_cases) - 1  # they take the place of this case
        return new_cases

    def _passes_check(self, attempt: _Attempt, cases: CheckedCases) -> bool:
        """Return whether the checker accepts all lemmas, and a new refutation of each resumed case.

        ``False`` blames the checkpoint, which a faulty prover may have written, so the proof can be
        begun anew. The other failures raise an error. Without resumed cases the fault is in this
        run. With records that are not tied, the file may hold the work on another statement.

        ``check_lemmas`` also tests that no case is missing. ``check_refutations`` takes only the
        refuted ones of the resumed cases. Both raise ``Invalid``, which is a ``ValueError``, at the
        first fault. ``refusal`` makes the error that names the file.
        """
        try:
            cases.check_lemmas()
            cases.check_refutations(attempt.resumed, self.executor, self.monitor)
        except ValueError:
            if not attempt.resumed or self._journal is None:
                raise
            if not all(attempt.resumed.values()):
                raise self._journal.refusal("a case of it was written for another proof") from None
            return False
        return True
