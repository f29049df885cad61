"""What the question says of the whole solution: where the elements are, and what it costs.

Each method returns an inequality that the supposed solution keeps. A `side` says whether the upper
or the lower bound is wanted. The *total* of a feature is the number of classes that have it.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from ..basics import index, require
from ..values import flag
from .case import FIRST_CLASS, TOTAL, Case
from .inequalities import Inequality, Terms, different_positions, one_side
from .instance import Arrangement, Coloring, Objective


class WholeSolution:
    """The facts about all classes of the supposed solution together."""

    def __init__(self, case: Case, require_room: Callable[[int], None]) -> None:
        """`require_room` rejects the proof if a fact may not have so many terms."""
        self._case = case
        self._require_room = require_room
        self._instance = case.instance
        self._question = case.instance.question
        #: The class of each color, if the colors are not just 0, 1, ...
        self._class_of = None
        if not isinstance(case.names, range):
            self._class_of = {name: c for c, name in enumerate(case.names)}

    def count(self, side: Any) -> Inequality:
        """Return a bound on the number of used classes, which is the total of "is used"."""
        case = self._case
        return one_side(side, case.ones([case.used], TOTAL), case.least, case.most)

    def totals(self, side: Any, elements: Any) -> Inequality:
        """Return a bound on how often these elements are in a class, together."""
        elements = different_positions(elements, self._instance.n)
        least, most = self._classes_per_element
        terms = self._case.ones(elements, TOTAL)
        return one_side(side, terms, least * len(elements), most * len(elements))

    @cached_property
    def _classes_per_element(self) -> tuple[int, int]:
        """The fewest and the most classes that one element is in.

        A coloring is a partition, and the sets of a packing are disjoint. A fractional case has one
        class. In an arrangement an element stands in at most `max_uses` cells, and is in the class of
        each line through one of those.
        """
        question = self._question
        if isinstance(question, Coloring):
            return 1, 1
        if not isinstance(question, Arrangement):
            return 0, 1
        lines_through = Counter(cell for line in question.lines for cell in line)
        return 0, question.max_uses * max(lines_through.values(), default=0)

    def colors(self, side: Any, element: Any) -> Inequality:
        """Return a bound on how many of the classes that it may take hold this element.

        No other class holds it, so this is the number of all the classes that do.
        """
        e = index(element, self._instance.n)
        terms = {self._case.variable(e, FIRST_CLASS + c): 1 for c in self._classes_for(e)}
        return one_side(side, terms, *self._classes_per_element)

    def _classes_for(self, e: int) -> Iterable[int]:
        """Return the classes that the element e may take, by the lists and the precoloring."""
        question = self._question
        if not isinstance(question, Coloring):
            return self._case.classes
        if e in question.precoloring:
            colors: Iterable[int] = [question.precoloring[e]]
        elif question.lists is not None:
            colors = question.lists[e]
        else:
            return self._case.classes
        colors = [color for color in colors if question.may_take(e, color)]
        if self._class_of is None:
            return colors
        return [self._class_of[color] for color in colors if color in self._class_of]

    def costs(self, by_totals: Any) -> Inequality:
        """Return that the sum of all loads is at most the target of the case.

        The sum leaves out the classes and the cells that an element cannot be in, whose variables are
        0. If an element costs the same in all classes, the sum can be written `by_totals`.
        """
        case = self._case
        objective, target = self._objective()
        require(not objective.is_balance, "the objective is no sum of costs")
        question = self._question
        terms: Terms = {}
        if flag(by_totals):
            is_uniform = len(objective.rows) == 1 and not isinstance(question, Arrangement)
            require(is_uniform, "the costs depend on the class or the cell")
            terms = {case.variable(e, TOTAL): cost for e, cost in enumerate(_costs(objective, 0))}
        elif isinstance(question, Arrangement):
            for cell in range(len(question.pool_of)):
                row = _costs(objective, cell)
                for e in question.candidates(cell):
                    terms[case.variable(e, case.place_of_cell(cell))] = row[e]
                self._require_room(len(terms))
        else:
            rows = [_costs(objective, name) for name in case.names]
            for e in range(self._instance.n):
                for c in self._classes_for(e):
                    terms[case.variable(e, FIRST_CLASS + c)] = rows[c][e]
                self._require_room(len(terms))
        return Inequality({v: cost for v, cost in terms.items() if cost}, target)

    def empty_class(self) -> Inequality:
        """Return that the load 0 of an empty class is at most the target, if the balance counts one.

        A solution without any class has the value 0 too.
        """
        objective, target = self._objective()
        counts_one = objective.has_empty_class or objective.classes == 0
        require(objective.is_balance and counts_one, "the objective counts no further empty class")
        return Inequality({}, target)

    def _objective(self) -> tuple[Objective, int]:
        """Return the objective and the target of the case, which has to have both."""
        objective = self._instance.objective
        target = self._case.target
        require(target is not None, "the case has no bound on an objective")
        assert objective is not None and target is not None
        return objective, target


def _costs(objective: Objective, k: int) -> Sequence[int]:
    """Return the costs in the color, set or cell k. Only a balance may lack a row."""
    row = objective.row(k)
    assert row is not None
    return row
