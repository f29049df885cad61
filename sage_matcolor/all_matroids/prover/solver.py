"""A solver that holds the axioms of a statement, and the clauses of one case after the other.

A *case* is a part of the statement's counterexamples, and a *lemma* is a clause that was found during
the work on it. A *fact* is a clause with its reason. The solver works in *slices*, short calls between
which it can be interrupted, and counts its work in *steps* of about a microsecond.

A *local axiom* is an instance of the augmentation axiom with four literals (see ``axioms.py``).
There may be millions, and most are never needed. So they can be *withheld*: the solver gets only
those that one of its solutions breaks. If that goes on for long, all of them are *released*.

The base class ``SlicedSolver`` has ``add`` for clauses, ``model`` for the last solution, and the
literals that each slice takes as ``assumed``. Its ``search_steps`` are the part of its ``steps`` that
went into conflicts. The ``formula`` makes the clauses. Its ``common`` gives the local axioms in
arrays, and all ``others`` that hold in every case. ``take_definitions`` gives the clauses that define
the variables which were made since its last call.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...core.basics.monitor import Monitor
from ...core.exact.backends import ProofFormat
from ...core.exact.sat import CLAUSES_PER_TICK, SHORT_CALLS, SlicedSolver
from .formula import CaseFormula
from .settings import ProverSettings
from .tree import Case, Lemmas
from .variables import Fact

#: In steps. No other stage waits for its turn, so slices may be long.
_LONGEST_SLICE = 500_000
_LITERALS_OF_A_LOCAL_AXIOM = 4
#: CaDiCaL's options where a condition is claimed. Its variables are first tried as false, which is
#: also what the least counterexample prefers. That halves the time of the statements on exchanges.
_FOR_A_CONDITION = {**SHORT_CALLS, "phase": 0}


class CaseSolver(SlicedSolver):
    """The solver of one case or, if it ``is_shared``, of several in turn.

    A shared solver has a *selector* for each case: a variable that is assumed while the case is
    solved, and false ever after. The clauses of the case hold only if its selector does. So a case
    is refuted by its clauses and the axioms, whatever came before it.

    ``is_brief`` tunes the solver for many short calls.
    """

    def __init__(
        self,
        formula: CaseFormula,
        settings: ProverSettings,
        monitor: Monitor,
        *,
        is_brief: bool = False,
        is_shared: bool = False,
        proof: ProofFormat | None = None,
    ) -> None:
        """Start a solver without any clauses.

        ``proof`` is the format in which the solver writes down its refutation, if it is to do so.
        ``SHORT_CALLS`` are options that only tune the solver.
        """
        options = SHORT_CALLS if is_brief else None
        if formula.statement.conditions.claim:
            options = _FOR_A_CONDITION
        super().__init__(monitor, _LONGEST_SLICE, proof, options)
        self.formula = formula
        self.settings = settings
        self.is_shared = is_shared
        self._selector: int | None = None
        #: The withheld axioms, one in each row.
        self._withheld = np.zeros((0, _LITERALS_OF_A_LOCAL_AXIOM), np.int32)
        self._slices_while_withholding = 0
        #: The steps that ``begin`` has taken off ``steps``, less those that were reported.
        self._unreported_offset = 0

    def take_steps(self) -> int:
        """Return the steps since the last call, with those that went into writing the formula."""
        steps = self.steps + self._unreported_offset
        self._unreported_offset = -self.steps
        return steps

    def add_facts(self, facts: Iterable[Fact]) -> None:
        """Add the clauses of these facts, for this case and all later ones."""
        self.add(clause for _, clause in facts)

    def add_common(self, case: Case, radius: int | None, most: float) -> bool:
        """Add the hypotheses and the axioms near the sets of the case, and return ``True``.

        The sets of the case are those that it holds or misses, and those known to be independent. A
        near set has at most ``radius`` elements outside one of them, and ``None`` asks for all
        axioms. Every matroid meets each axiom, so a refutation is right whichever are taken. If
        more than ``most`` of the axioms are local, add nothing and return ``False``.

        The local axioms are withheld, unless they are few, or the solver is shared and will use them
        often.
        """
        common = self.formula.common(case, radius)
        blocks = [self._withheld]
        count = 0
        for block in common.local_axioms:
            self._monitor.tick()
            blocks.append(block)
            count += len(block)
            if count > most:
                return False
        self._withheld = np.concatenate(blocks)
        fewest_withheld = self.settings.fewest_withheld
        if self.formula.statement.conditions.claim:
            fewest_withheld *= self.settings.factor_of_withheld_for_a_condition
        if self.is_shared or count < fewest_withheld:
            self._release()
        self.add_facts(common.others)
        return True

    def begin(self, case: Case, lemmas: Lemmas) -> None:
        """Turn to a case: add its clauses and lemmas, and count its work from zero.

        A shared solver first switches off the clauses of its last case, by making that selector
        false. Any other solver serves only one case, and needs no selector. ``variables.new`` returns
        a variable that no clause has used.
        """
        if self.is_shared:
            if self._selector is not None:
                self.add([[-self._selector]])
            self._selector = self.formula.variables.new("case")
            self.assumed = [self._selector]
        self._add_for_this_case(self.formula.facts_of_case(case, lemmas))
        self._unreported_offset += self.steps
        self.steps = 0
        self.search_steps = 0

    def add_lemmas(self, case: Case, lemmas: Lemmas) -> None:
        """Add the clauses of new lemmas to the present case."""
        self._add_for_this_case(self.formula.lemmas(case, lemmas))

    def add_density(self) -> None:
        """Add the clauses which say that a large set of a colorable matroid has a large rank."""
        self.add_facts(self.formula.density())
        self.add_facts(self.formula.variables.take_definitions())

    def _add_for_this_case(self, facts: Iterable[Fact]) -> None:
        """Add facts that need not hold in later cases. The definitions of their variables do."""
        if self._selector is None:
            self.add_facts(facts)
        else:
            unless_selected = [-self._selector]
            self.add(clause + unless_selected for _, clause in facts)
        self.add_facts(self.formula.variables.take_definitions())

    def solve_slice(self) -> bool | None:
        """Return whether the case has a solution, or ``None`` if this slice did not tell.

        A "no" stays right with more axioms. A "yes" is given only for a solution that meets the
        withheld axioms too. So the answer is ``None`` after axioms are added or released, and the
        next slice solves with them.
        """
        answer = super().solve_slice()
        if answer is False or len(self._withheld) == 0:
            return answer
        self._slices_while_withholding += 1
        if self._has_withheld_too_long():
            self._release()
            return None
        if answer is None:
            return None
        broken = self._broken_axioms()
        if not broken:
            return True
        self.add(broken)
        return None

    def _has_withheld_too_long(self) -> bool:
        """Return whether the search has taken so long that adding all axioms is the lesser cost."""
        if self._slices_while_withholding > self.settings.most_slices_withheld:
            return True
        return self.search_steps > len(self._withheld) * self.settings.steps_per_withheld_axiom

    def _broken_axioms(self) -> list[list[int]]:
        """Return the withheld axioms whose literals are all false in the last solution.

        The model lists its true literals, and ``top`` is the largest variable. A variable that the
        solver has not met counts as false.
        """
        is_true = np.zeros(self.formula.variables.top + 1, bool)
        model = np.array(self.model())
        is_true[model[model > 0]] = True
        # Indexed by literals: -v counts from the end, and there it finds whether v is true.
        is_false = np.concatenate([~is_true, is_true[:0:-1]])
        rows = np.flatnonzero(is_false[self._withheld[:, 0]])
        for column in range(1, _LITERALS_OF_A_LOCAL_AXIOM):
            rows = rows[is_false[self._withheld[rows, column]]]
        return list(self._withheld[rows].tolist())

    def _release(self) -> None:
        """Add all withheld axioms, a few at a time: as Python's lists they take much memory."""
        axioms = self._withheld
        self._withheld = axioms[:0].copy()  # a mere view would keep the whole array alive
        for start in range(0, len(axioms), CLAUSES_PER_TICK):
            self.add(axioms[start : start + CLAUSES_PER_TICK].tolist())
