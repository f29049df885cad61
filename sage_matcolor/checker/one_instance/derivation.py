"""The table of the rules: which method checks each kind of record within a case.

The modules for cells, for symmetries and for lists of classes are imported only when a proof needs them.
So a folder need not hold them, and nobody has to read rules that its proof does not use.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..basics import require
from .any_class import AnyClass
from .case import Case
from .facts import SOLUTION, Fact, Facts, from_question
from .inequalities import Inequality
from .instance import Arrangement
from .logic import Logic
from .summing import Summing
from .whole_solution import WholeSolution


class Derivation:
    """The facts of one case, to which the records of a proof add."""

    def __init__(self, case: Case, max_terms: int) -> None:
        self.facts = Facts(case, max_terms)
        any_class = AnyClass(case)
        whole = WholeSolution(case, self.facts.require_room)
        logic = Logic(self.facts)
        summing = Summing(self.facts, logic)
        #: What the question says of any class. The first argument of such a record is its scope.
        self._about_any_class: dict[str, Callable[..., Inequality]] = {
            "holds": any_class.holds,
            "chain": any_class.chain,
            "size": any_class.size,
            "used": any_class.used,
            "load": any_class.load,
        }
        #: What the question says of the whole solution.
        self._about_whole: dict[str, Callable[..., Inequality]] = {
            "count": whole.count,
            "totals": whole.totals,
            "colors": whole.colors,
            "costs": whole.costs,
            "empty class": whole.empty_class,
        }
        #: The rules, which add their facts themselves.
        self._rules: dict[str, Callable[..., None]] = {
            "sum": logic.sum,
            "weaken": logic.weaken,
            "define": logic.define,
            "propagate": logic.propagate,
            "clauses": logic.begin_clauses,
            "clause": logic.next_clause,
            "suppose": logic.suppose,
            "refuted": logic.refuted,
            "one class": summing.one_class,
            "all classes": summing.all_classes,
            "other classes": summing.other_classes,
            "total": summing.total,
            "number": summing.number,
        }
        self._tags = summing.tags
        if isinstance(case.instance.question, Arrangement):
            from .cells import Cells

            cells = Cells(case, case.instance.question)
            self._rules["set"] = cells.name_set
            self._about_whole["candidates"] = cells.candidates
            self._about_whole["filled"] = cells.filled
            self._about_whole["uses"] = cells.uses
            self._about_whole["entries"] = cells.entries
            self._about_whole["line"] = cells.line

    def follow(self, record: list[Any]) -> list[Fact]:
        """Check one record, and return the facts that it adds."""
        known = len(self.facts.all)
        kind, *arguments = record
        if kind in self._about_any_class:
            scope = self.facts.scope(arguments[0])
            inequality = self._about_any_class[kind](scope, *arguments[1:])
            self.facts.add(inequality, from_question(scope))
        elif kind in self._about_whole:
            self.facts.add(self._about_whole[kind](*arguments), from_question())
        else:
            if kind not in self._rules:
                self._rules |= self._rarer_rules(kind)
            require(kind in self._rules, "a record is of no kind that this case has")
            self._rules[kind](*arguments)
        return self.facts.all[known:]

    def _rarer_rules(self, kind: str) -> dict[str, Callable[..., None]]:
        """Return the rules of the module that checks this kind of record, or none if the case has no such."""
        if kind in ("alike", "first use", "symmetric", "by symmetry"):
            from .symmetry import Symmetry

            symmetry = Symmetry(self.facts, self._tags)
            return {
                "alike": symmetry.alike,
                "first use": symmetry.first_use,
                "symmetric": symmetry.symmetric,
                "by symmetry": symmetry.by_symmetry,
            }
        # The other two drop the scope of their facts, and without any class those may say anything.
        if kind == "choice" and self.facts.case.classes:
            from .choice import add_choice

            return {"choice": partial(add_choice, self.facts)}
        if kind == "selection" and self.facts.case.classes:
            from .selection import add_selection

            return {"selection": partial(add_selection, self.facts)}
        return {}

    def require_refuted(self, contradiction: Any) -> None:
        """Reject the proof unless this fact refutes the supposed solution, and rests on nothing else."""
        scope, suppositions = self.facts.contradiction(contradiction).basis
        require(scope is None, "a contradiction is about classes of which there may be none")
        require(suppositions <= {SOLUTION}, "a contradiction rests on a supposition")
