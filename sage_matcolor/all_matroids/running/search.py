"""Working through the cases of a proof, here or on an executor, with a checkpoint."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack, closing
from typing import Any

from ...core.basics.monitor import Monitor
from ...support.journal import Journal, is_tied
from ..prover import settings
from ..prover.cases import anchor_of, work_on
from ..prover.refinement import Task
from ..prover.tree import Case, Outcome, Tree, children, outcome_data, outcome_from, walk
from ..stating.found import Found
from ..stating.full_statement import Claim
from .checked_cases import CheckedCases, Path
from .checkpoint import PROOF, journal_of
from .workers import results


class TooManyAxioms(Exception):
    """The axioms near a case do not decide it, and more of them cannot be encoded."""


class ProofSearch:
    """``tree`` grows until each case is refuted or divided, or one has a counterexample."""

    def __init__(self, claim: Claim, seed: int, executor: Any, monitor: Monitor) -> None:
        self.claim = claim
        self.seed = seed
        self.executor = executor
        self.monitor = monitor
        self.tree: dict[Path, Outcome] = {}
        self._journal: Journal | None = None
        #: The cases that came from the checkpoint, and whether each says which statement it is for.
        self._resumed: dict[Path, bool] = {}
        self._open = 1

    def status(self) -> str:
        finished = sum(not children(Case(), outcome) for outcome in self.tree.values())
        text = f"{finished:,} of {finished + self._open:,} cases are finished"
        return text if self._open else f"{text}, but not all those of the checkpoint are checked"

    def run(self, example: Sequence[Found], checkpoint: str | None) -> Sequence[Found] | None:
        """A counterexample, if there is one. The ``example`` is one if there is no witness at all."""
        claim, monitor = self.claim, self.monitor
        monitor.begin(lambda: "reading the given matroids", timed=True)
        circuits = claim.circuits(monitor)
        question = claim.witnesses(circuits)
        with ExitStack() as stack:
            if checkpoint is not None:
                self._journal = journal_of(
                    checkpoint, PROOF, claim, circuits, self.seed, self._note
                )
                stack.enter_context(closing(self._journal))
            monitor.begin(self.status, timed=True)
            if (anchor := anchor_of(claim.statement, question, monitor)) is None:
                return example
            whole = Task(claim.statement, question, anchor, self.seed, settings.DEFAULT)
            while (found := self._work_on_open_cases(whole)) is None:
                if self._holds(CheckedCases(claim, circuits, self.tree)):
                    break
            return found

    def _note(self, record: dict[str, Any], offset: int) -> None:
        """A case counts only below the latest record of the case above it."""
        if not (path := tuple(record["path"])) or path[:-1] in self.tree:
            for below in (
                [own for own in self.tree if own[: len(path)] == path] if path in self.tree else ()
            ):
                del self.tree[below], self._resumed[below]
            self.tree[path] = outcome_from(record)
            self._resumed[path] = is_tied(record)

    def _work_on_open_cases(self, whole: Task) -> list[list[int]] | None:
        """Until none is left, or one has a counterexample, which is then returned."""
        waiting: deque[tuple[tuple[Path, Task], Task]] = deque()
        for path, case, inherited, outcome in walk(self.tree):
            if outcome is None:
                task = whole._replace(case=case, inherited=inherited)
                waiting.append(((path, task), task))
            elif outcome.counterexample is not None:
                return outcome.counterexample
        self._open = len(waiting)
        with closing(
            results(work_on, waiting, self.executor, self.monitor, self.status)
        ) as finished:
            for (path, task), found in finished:
                # If it needs too many axioms, another case may still have a counterexample.
                for below, smaller in self._take(path, task, found) if found else ():
                    waiting.append(((below, smaller), smaller))
                for outcome in found.values():
                    if outcome.counterexample is not None:
                        return outcome.counterexample
        if self._open:
            raise TooManyAxioms
        return None

    def _take(self, path: Path, task: Task, found: Tree) -> list[tuple[Path, Task]]:
        """Keep the outcome of a case, and those of some of its children. Returns the other children."""
        self.tree[path] = outcome = found[()]
        if self._journal is not None:
            self._journal.add({"path": path, **outcome_data(outcome)})
        cases, lemmas, left = (
            children(task.case, outcome),
            task.inherited.joined(outcome.lemmas),
            [],
        )
        self._open += len(cases) - 1
        for k, case in enumerate(cases):
            smaller = (*path, k), task._replace(case=case, inherited=lemmas)
            left += self._take(*smaller, {(): found[k,]}) if (k,) in found else [smaller]
        return left

    def _holds(self, cases: CheckedCases) -> bool:
        """Whether the checker accepts all lemmas, and a new refutation of each resumed case.

        A checkpoint may have been written by a faulty prover. Then the proof starts anew.
        """
        try:
            cases.check_lemmas()
            cases.check_refutations(self._resumed, self.executor, self.monitor)
        except ValueError:
            if not self._resumed or self._journal is None:
                raise
            if not all(self._resumed.values()):
                raise self._journal.refusal("a case of it was written for another proof") from None
            self.tree.clear()
            self._resumed.clear()
            return False
        return True
