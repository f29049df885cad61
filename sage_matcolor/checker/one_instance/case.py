"""A case: the solution that a proof supposes in order to refute it, and the variables that describe it.

The *classes* of the supposed solution are numbered from 0. They are its colors, the sets of its
packing, or some lines of its arrangement. A class is *used* if it counts among the classes of the
solution. An unused one is empty.

A variable is a *feature* in a *place*. The feature e < n is "holds the element e", the feature n is
"is used", and the proof defines further ones. After the places `WHOLE`, `ANY` and `TOTAL` come one
for each class and one for each cell. A variable has the meaning that it has got by the end of
the case, and is 0 if it gets none. Until it is defined, a fact can use only its range.
"""

from collections.abc import Sequence
from heapq import nsmallest
from typing import Any

from ..basics import require
from .inequalities import Inequality, Terms, different_positions
from .instance import Arrangement, Coloring, Instance, Objective

#: The place of the new variables that are about the whole solution.
WHOLE = 0
#: The place of *any class*: one that is fixed, but arbitrary.
ANY = 1
#: A variable in this place is the number of classes that have its feature. All others are 0 or 1.
TOTAL = 2
#: The place of class 0.
FIRST_CLASS = 3

#: No case has more classes.
MAX_CLASSES = 10**7


class Case:
    """The supposed solution uses from `least` to `most` of its classes.

    Class c is the color, the set or the line `names[c]`. If `target` is not None, the value of the
    instance's objective is at most that.
    """

    def __init__(
        self, instance: Instance, names: Sequence[int], least: int, most: int, target: int | None
    ) -> None:
        require(not names[MAX_CLASSES:], "a case has too many classes")
        self.instance = instance
        self.names = names
        self.least = least
        self.most = most
        self.target = target
        self.classes = range(len(names))
        #: The feature "is used".
        self.used = instance.n
        question = instance.question
        cells = len(question.pool_of) if isinstance(question, Arrangement) else 0
        self.places = FIRST_CLASS + len(names) + cells

    def variable(self, feature: int, place: int) -> int:
        """Return the number of the variable with this feature and this place."""
        return feature * self.places + place

    def feature_of(self, variable: int) -> int:
        """Return the feature of a variable."""
        return variable // self.places

    def place_of(self, variable: int) -> int:
        """Return the place of a variable."""
        return variable % self.places

    def place_of_cell(self, cell: int) -> int:
        """Return the place of a cell."""
        return FIRST_CLASS + len(self.names) + cell

    def places_in(self, inequality: Inequality) -> set[int]:
        """Return the places of the variables of an inequality."""
        return {v % self.places for v in inequality.terms}

    def ones(self, features: Sequence[int], place: int) -> Terms:
        """Return the sum of the variables with these different features in one place."""
        places = self.places
        return {feature * places + place: 1 for feature in features}

    def largest_value(self, variable: int) -> int:
        """Return the upper end of a variable's range. The lower end is 0."""
        return len(self.names) if variable % self.places == TOTAL else 1

    def least_sum(self, terms: Terms) -> int:
        """Return the least that the terms can add up to, by the ranges of the variables alone."""
        return sum([a * self.largest_value(v) for v, a in terms.items() if a < 0])

    def largest_sum(self, terms: Terms) -> int:
        """Return the most that the terms can add up to, by the ranges of the variables alone."""
        return sum([a * self.largest_value(v) for v, a in terms.items() if a > 0])

    def is_contradiction(self, inequality: Inequality) -> bool:
        """Tell whether no values in the variables' ranges keep the inequality."""
        return self.least_sum(inequality.terms) > inequality.bound


def _colors(question: Coloring, most: int) -> Sequence[int]:
    """Return colors that are enough for every coloring with at most so many classes.

    If there are further colors, each named one is used, since some element is precolored with it. The
    further ones are alike, so a coloring may as well use the first of them.
    """
    if question.has_more_colors:
        return range(max(question.named, most))
    return question.usable_colors()


def case_of_colors(instance: Instance, question: Coloring, least: int, most: int) -> Case:
    """Return the case of the colorings with from `least` to `most` nonempty classes, which are used."""
    names = _colors(question, most)
    prescribed = question.prescribed_count(instance.n)
    if prescribed is not None:
        least = max(least, prescribed)
    return Case(instance, names, least, most, target=None)


def case_of_objective(
    instance: Instance, question: Coloring, objective: Objective, chosen: Any, target: int | None
) -> Case:
    """Return the case of the colorings whose objective is at most `target`.

    Exactly `objective.classes` colors are used, and some of those may be empty. If colors are `chosen`,
    the case has only those, and uses them all.
    """
    count = objective.classes
    question.require_colors_for(count)
    # The rule "size" takes all `count` classes for equal, the empty ones too. That is so if `count` equal
    # classes are asked for. If more are asked for, then `count` classes are enough only if they are
    # at least n, and every class then has one element or none.
    are_all_equal = not question.is_equal or (question.equal_classes or 0) >= count
    require(are_all_equal, "the objective has more classes than are to be equal")
    if chosen is None:
        return Case(instance, _colors(question, count), count, count, target)
    chosen = different_positions(chosen, count)
    _require_no_loss(instance.n, question, objective, set(chosen))
    return Case(instance, chosen, len(chosen), len(chosen), target)


def _require_no_loss(n: int, question: Coloring, objective: Objective, chosen: set[int]) -> None:
    """Reject the proof unless each coloring can be moved to the chosen colors, and gets no worse.

    More than n of the solution's colors are chosen, so one of them is empty. If all colors have the same
    values, a class can move to an empty chosen color. There is an empty class before and after, so a
    balance stays as it is. With costs, an element that
    has another color finds an empty one among its n cheapest chosen colors, and moves there alone.

    No rule may speak against such a move. With more colors than elements, equal classes have at most
    one element, and keep that.
    """
    has_rules = question.lists is not None or question.sizes is not None or bool(question.by_color)
    require(not has_rules, "colors are chosen, and the question tells them apart")
    require(len(chosen) > n, "too few colors are chosen")
    require(chosen.issuperset(question.precoloring.values()), "a precolored color is not chosen")
    if len(objective.rows) == 1:
        return
    require(not objective.is_balance, "colors are chosen, and they have different weights")
    for costs in zip(*objective.rows, strict=True):
        cheapest = nsmallest(n, [costs[color] for color in chosen])
        others = [cost for color, cost in enumerate(costs) if color not in chosen]
        require(not others or cheapest[-1] <= min(others), "a cheap color is not chosen")
