"""A solver that holds the axioms of a statement, and the clauses of one case after the other."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..basics.monitor import Monitor
from ..exact.backends import ProofFormat
from ..exact.sat import FIRST_SOLVER, SHORT_CALLS, SlicedSolver
from .formula import CaseFormula
from .settings import Settings
from .tree import Case, Lemmas
from .variables import Fact

#: In steps.
_LONGEST_SLICE = 500_000


class CaseSolver(SlicedSolver):
    """If it ``is_shared``, a case's clauses stand behind a variable that is assumed for it alone.

    So a case is refuted by its own clauses and the axioms, whatever came before it.
    """

    def __init__(
        self,
        formula: CaseFormula,
        settings: Settings,
        monitor: Monitor,
        *,
        is_brief: bool = False,
        is_shared: bool = False,
        proof: ProofFormat | None = None,
    ) -> None:
        super().__init__(
            FIRST_SOLVER, monitor, _LONGEST_SLICE, proof, SHORT_CALLS if is_brief else None
        )
        self.formula = formula
        self.settings = settings
        self.is_shared = is_shared
        #: The literals that switch the present case's clauses off.
        self._off: list[int] = []
        #: The local axioms that it has not been given yet. Most are never needed.
        self._withheld = np.zeros((0, 4), np.int32)
        self._slices = 0

    def add_facts(self, facts: Iterable[Fact]) -> None:
        self.add(clause for _, clause in facts)

    def add_common(self, case: Case, radius: int | None, most: float) -> bool:
        """Add the axioms and the hypotheses, unless there are more than ``most`` local axioms."""
        common, blocks, count = self.formula.common(case, radius), [self._withheld], 0
        for block in common.local_axioms:
            self._monitor.tick()
            blocks.append(block)
            if (count := count + len(block)) > most:
                return False
        self._withheld = np.concatenate(blocks)
        if self.is_shared or count < self.settings.fewest_withheld:
            self._release()
        self.add_facts(common.others)
        return True

    def begin(self, case: Case, lemmas: Lemmas) -> None:
        """Turn to a case, and count its work from zero."""
        if self.is_shared:
            self.add([literal] for literal in self._off)
            self.assumed = [self.formula.variables.new("case")]
            self._off = [-self.assumed[0]]
        self._add_own(self.formula.own(case, lemmas))
        self.work = self.searched = 0

    def add_lemmas(self, case: Case, lemmas: Lemmas) -> None:
        self._add_own(self.formula.lemmas(case, lemmas))

    def add_density(self) -> None:
        self.add_facts(self.formula.density())
        self.add_facts(self.formula.variables.take_definitions())

    def _add_own(self, facts: Iterable[Fact]) -> None:
        if self._off:
            self.add(clause + self._off for _, clause in facts)
        else:
            self.add_facts(facts)
        self.add_facts(self.formula.variables.take_definitions())

    def solve_slice(self) -> bool | None:
        """A solution meets the withheld axioms too."""
        answer = super().solve_slice()
        if answer is False or not len(self._withheld):
            return answer
        self._slices += 1
        if (
            self._slices > self.settings.most_slices_withheld
            or self.searched > len(self._withheld) * self.settings.steps_per_withheld_axiom
        ):
            self._release()
        elif answer:
            if not (broken := self._broken_axioms()):
                return True
            self.add(broken)
        return None

    def _broken_axioms(self) -> list[list[int]]:
        value = np.zeros(self.formula.variables.top + 1, bool)
        model = np.array(self.model())
        value[model[model > 0]] = True
        is_false = np.r_[~value, value[:0:-1]]  # a negative literal counts from the end
        broken = np.flatnonzero(is_false[self._withheld[:, 0]])
        for k in (1, 2, 3):
            broken = broken[is_false[self._withheld[broken, k]]]
        return list(self._withheld[broken].tolist())

    def _release(self) -> None:
        blocks, self._withheld = self._withheld, self._withheld[:0].copy()
        for start in range(0, len(blocks), 256):
            self.add(blocks[start : start + 256].tolist())
