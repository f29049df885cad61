"""The proof of a bound: the cases that hold all better solutions, and their refutation.

The *value* of a solution is that of the objective, which is to be least. Without an objective it is the
number of nonempty colors, which is to be least, or the number of sets of a packing, which is to be
largest.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..basics import index, number, require
from .case import Case, case_of_colors, case_of_objective
from .derivation import Derivation
from .facts import MAX_TERMS, Fact
from .inequalities import different_positions
from .instance import Arrangement, Coloring, Instance, Objective, Packing


class NoSolution(NamedTuple):
    """The claim that the instance has no solution at all."""


class ElementWeights(NamedTuple):
    """The claim that no class weighs more than `unit`.

    It bounds the fractional chromatic number. Take weights y on classes that cover each element, and
    sum y times the weight of the class over the classes. That is at least the weight of all elements,
    and at most `unit` times the sum of y.
    """

    weights: Sequence[int]
    unit: int


#: A number is the claim that no solution has a better value.
Bound = int | NoSolution | ElementWeights


class Refutation:
    """Follows the records that refute every solution which is better than a bound."""

    def __init__(self, instance: Instance, bound: Bound, max_terms: int = MAX_TERMS) -> None:
        self._instance = instance
        self._max_terms = max_terms
        self._bound = bound
        #: The case that has begun, and is not yet refuted.
        self.derivation: Derivation | None = None
        self._refuted_cases = 0
        #: In a coloring without an objective, all numbers of colors below this one have had their case.
        self._next_count = 0

    def follow(self, record: list[Any]) -> list[Fact]:
        """Check one record, and return the facts that it adds."""
        if self.derivation is None:
            kind, most, chosen = record
            require(kind == "case", "a record is outside every case")
            self.derivation = Derivation(self._case(most, chosen), self._max_terms)
        elif record[0] == "contradiction":
            self.derivation.require_refuted(*record[1:])
            self.derivation = None
            self._refuted_cases += 1
        else:
            return self.derivation.follow(record)
        return []

    def is_complete(self) -> bool:
        """Tell whether the records so far have refuted every better solution."""
        if self.derivation is not None:
            return False
        question = self._instance.question
        if not isinstance(question, Coloring) or self._instance.objective is not None:
            return self._refuted_cases > 0
        largest = question.largest_count(self._instance.n)
        if isinstance(self._bound, int):
            largest = min(largest, self._bound - 1)
        return self._next_count > largest

    def _case(self, most: Any, chosen: Any) -> Case:
        """Return the case that a record begins. Only a count of colors may need more than one.

        The values of an objective are whole, so a solution that is better than the bound has at most
        the value `target`.
        """
        instance, bound = self._instance, self._bound
        question, objective = instance.question, instance.objective
        target = bound - 1 if objective is not None and isinstance(bound, int) else None
        counts_colors = isinstance(question, Coloring) and objective is None
        can_choose = isinstance(question, (Coloring, Arrangement)) and not counts_colors
        is_all_read = (most is None or counts_colors) and (chosen is None or can_choose)
        require(is_all_read, "a case has an entry that would be ignored")
        if isinstance(question, Coloring) and objective is None:
            least = self._next_count
            self._next_count = number(most, least) + 1
            return case_of_colors(instance, question, least, most)
        if isinstance(question, Coloring) and objective is not None:
            return case_of_objective(instance, question, objective, chosen, target)
        if isinstance(question, Arrangement):
            return _case_of_lines(instance, question, chosen, target)
        if isinstance(question, Packing):
            # A packing of more sets than the bound holds one of exactly one set more.
            count = number(bound, 0) + 1 if objective is None else objective.classes
            return Case(instance, range(count), count, count, target)
        assert isinstance(bound, ElementWeights)
        return _case_of_heavy_class(instance, bound)


def _case_of_lines(
    instance: Instance, question: Arrangement, chosen: Any, target: int | None
) -> Case:
    """Return the case of an arrangement, whose classes are its lines.

    A proof may put `chosen` parts of lines in their place, each as a line and some of its cells. The
    entries of such a part are a class too.
    """
    if chosen is not None:
        parts = []
        for line, cells in chosen:
            part = different_positions(cells, len(question.pool_of))
            whole_line = question.lines[index(line, len(question.lines))]
            require(set(whole_line).issuperset(part), "a chosen part of a line has another cell")
            parts.append(part)
        question = question._replace(lines=parts)
    count = len(question.lines)
    return Case(instance._replace(question=question), range(count), count, count, target)


def _case_of_heavy_class(instance: Instance, bound: ElementWeights) -> Case:
    """Return the case of one class that weighs more than the unit. Its costs are the negated weights."""
    costs = [-weight for weight in bound.weights]
    objective = Objective([costs], classes=1, is_balance=False, has_empty_class=False)
    return Case(instance._replace(objective=objective), range(1), 1, 1, target=-(bound.unit + 1))
