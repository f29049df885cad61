"""The table of the rules: which method checks each kind of record within a case."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..basics import require
from .any_class import AnyClass
from .case import Case
from .cells import Cells
from .choice import add_choice
from .facts import SOLUTION, Fact, Facts, from_question
from .inequalities import Inequality
from .instance import Arrangement
from .logic import Logic
from .selection import add_selection
from .summing import Summing
from .symmetry import Symmetry
from .whole_solution import WholeSolution


class Derivation:
    """The facts of one case, to which the records of a proof add."""

    def __init__(self, case: Case, max_terms: int) -> None:
        self.facts = Facts(case, max_terms)
        any_class = AnyClass(case)
        whole = WholeSolution(case, self.facts.require_room)
        logic = Logic(self.facts)
        summing = Summing(self.facts, logic)
        symmetry = Symmetry(self.facts, summing.tags)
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
            "alike": symmetry.alike,
            "first use": symmetry.first_use,
            "symmetric": symmetry.symmetric,
            "by symmetry": symmetry.by_symmetry,
            "selection": partial(add_selection, self.facts),
        }
        # This rule drops the scope of its facts, and without any class those may say anything.
        if case.classes:
            self._rules["choice"] = partial(add_choice, self.facts)
        if isinstance(case.instance.question, Arrangement):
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
            require(kind in self._rules, "a record is of no kind that this case has")
            self._rules[kind](*arguments)
        return self.facts.all[known:]

    def require_refuted(self, contradiction: Any) -> None:
        """Reject the proof unless this fact refutes the supposed solution, and rests on nothing else."""
        scope, suppositions = self.facts.contradiction(contradiction).basis
        require(scope is None, "a contradiction is about classes of which there may be none")
        require(suppositions <= {SOLUTION}, "a contradiction rests on a supposition")
