"""Deciding a statement: working through its cases, here or on an executor, with a checkpoint.

A *case* is a part of the possible counterexamples, and the first case is all of them. The prover's
``work_on`` gives a case an *outcome*: it finds a counterexample, or refutes the case, or divides it
into *children*. A case without an outcome is *open*. The statement is true once none is open and
none has a counterexample.

The *tree* has the outcome of each case under its *path*: the positions of the children on the way
from the first case to it. An outcome also has *lemmas*, which are clauses that the prover has added,
and which the children inherit. A *witness* is an answer that the given part of the statement allows.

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

from collections import deque
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

from ...core.basics.monitor import Monitor
from ...support.journal import Journal, is_tied
from ..prover import settings
from ..prover.cases import anchor_of, work_on
from ..prover.refinement import Task
from ..prover.tree import Case, Outcome, Tree, children, outcome_data, outcome_from, walk
from ..stating.full_statement import FullStatement
from ..stating.given import forbidden_sets, prover_question
from ..stating.substitution import Found
from .checked_cases import CasePath, CheckedCases
from .checkpoint import PROOF, open_checkpoint
from .workers import results


class TooManyAxioms(Exception):
    """The axioms near a case do not decide it, and more of them cannot be encoded."""


class _OpenCase(NamedTuple):
    """A case without an outcome: where it lies in the tree, and what the prover gets for it."""

    path: CasePath
    task: Task


class ProofSearch:
    """Grows ``tree`` until each case is refuted or divided, or one has a counterexample."""

    def __init__(
        self, statement: FullStatement, seed: int, executor: Executor | None, monitor: Monitor
    ) -> None:
        """Start with an empty tree. Without an ``executor``, the cases are solved in this process."""
        self.statement = statement
        self.seed = seed
        self.executor = executor
        self.monitor = monitor
        self.tree: dict[CasePath, Outcome] = {}
        #: The open checkpoint file, if there is one. Its ``add`` appends a record.
        self._journal: Journal | None = None
        #: The cases that came from the checkpoint, each with whether its record is *tied*: whether
        #: it says itself which statement it was written for. The oldest checkpoint files lack that.
        self._resumed: dict[CasePath, bool] = {}
        #: The number of open cases. At first there is just the case of all counterexamples.
        self._open_count = 1

    def status(self) -> str:
        """Return how far the search has come, for the progress bar and for error messages."""
        # Whether an outcome has children does not depend on its case, so any case will do.
        finished = sum(1 for outcome in self.tree.values() if not children(Case(), outcome))
        text = f"{finished:,} of {finished + self._open_count:,} cases are finished"
        if self._open_count == 0:
            return f"{text}, but not all those of the checkpoint are checked"
        return text

    def run(self, example: Found, checkpoint: str | None) -> Found | None:
        """Return a counterexample, or ``None`` if the statement is true. Then ``tree`` is its proof.

        ``checkpoint`` is the path of a file to go on from and to add to. ``example`` has unknowns
        that meet the hypotheses. It is a counterexample itself if ``anchor_of`` returns ``None``,
        which says that no witness exists or that each holds a set that is dependent by hypothesis.
        The given matroids enter only by the ``forbidden`` sets, which no class of a witness may
        hold. ``open_checkpoint`` calls ``_resume_case`` on each record, in the order of the file.

        The caller has to check a counterexample. For a "true", the checker has accepted the
        divisions, the lemmas and the resumed cases, and the solver is believed for the other
        refutations.
        """
        statement = self.statement
        self.monitor.begin(lambda: "reading the given matroids", timed=True)
        forbidden = forbidden_sets(statement, self.monitor)
        question = prover_question(statement, forbidden)
        with ExitStack() as stack:
            if checkpoint is not None:
                self._journal = open_checkpoint(
                    checkpoint, PROOF, statement, forbidden, self.seed, self._resume_case
                )
                stack.enter_context(closing(self._journal))
            self.monitor.begin(self.status, timed=True)
            anchor = anchor_of(statement.unknown_part, question, self.monitor)  # a first witness
            if anchor is None:
                return example
            whole = Task(statement.unknown_part, question, anchor, self.seed, settings.DEFAULT)
            while True:  # at most twice, since a failed check makes us forget the checkpoint
                counterexample = self._work_on_open_cases(whole)
                if counterexample is not None:
                    return counterexample
                if self._passes_check(CheckedCases(statement, forbidden, self.tree)):
                    return None
                self.tree.clear()
                self._resumed.clear()

    def _resume_case(self, record: dict[str, Any]) -> None:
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
                del self._resumed[other]
        self.tree[path] = outcome_from(record)
        self._resumed[path] = is_tied(record)

    def _work_on_open_cases(self, whole: Task) -> Found | None:
        """Return the first counterexample that turns up, or ``None`` once no case is open.

        ``whole`` is the task of the first case. ``TooManyAxioms`` is raised if some case cannot be
        encoded, but only at the end, since another case may still have a counterexample.
        """
        waiting: deque[tuple[_OpenCase, Task]] = deque()
        for path, case, inherited, outcome in walk(self.tree):
            if outcome is None:
                task = whole._replace(case=case, inherited=inherited)
                waiting.append((_OpenCase(path, task), task))
            elif outcome.counterexample is not None:
                return outcome.counterexample
        self._open_count = len(waiting)

        finished = results(work_on, waiting, self.executor, self.monitor, self.status)
        with closing(finished):
            for open_case, subtree in finished:
                if not subtree:  # the case needs too many axioms, and stays open
                    continue
                for child in self._record_subtree(open_case, subtree):
                    waiting.append((child, child.task))
                for outcome in subtree.values():
                    if outcome.counterexample is not None:
                        return outcome.counterexample
        if self._open_count > 0:
            raise TooManyAxioms
        return None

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
        path, task = open_case
        self.tree[path] = outcome
        if self._journal is not None:
            self._journal.add({"path": path, **outcome_data(outcome)})
        lemmas = task.inherited.joined(outcome.lemmas)
        new_cases = [
            _OpenCase((*path, k), task._replace(case=case, inherited=lemmas))
            for k, case in enumerate(children(task.case, outcome))
        ]
        self._open_count += len(new_cases) - 1  # they take the place of this case
        return new_cases

    def _passes_check(self, cases: CheckedCases) -> bool:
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
            cases.check_refutations(self._resumed, self.executor, self.monitor)
        except ValueError:
            if not self._resumed or self._journal is None:
                raise
            if not all(self._resumed.values()):
                raise self._journal.refusal("a case of it was written for another proof") from None
            return False
        return True
