"""The goal: an objective as the user sees it.

The core's ``Objective`` is always a whole number to be made least. The user's costs or weights may be
fractions or decimals, and ``"max_min"`` asks for a maximum. A ``Goal`` holds the ``Objective`` together
with the way back: the ``unit`` that turns its values into the user's, and the words for them. Only the
``Objective`` goes to the core, and only the ``Goal`` is shown.

An ``Objective`` has these fields, among others:

- ``values[c][x]`` is the cost or the weight of element x in color, set or cell c. If there is only
  one row, it serves for all of them. A class's *load* is the sum of its values.
- ``is_balance`` says that the largest load is to be least, and not the sum of the loads.
- ``classes`` is the number of classes, empty ones included. An empty one has the load 0.
- ``has_empty_class`` says that the user gave a color the size 0, which counts in a balance as one
  more empty class.
- ``unweighed`` has the colors or sets that the user gave the weight ``None``.

A goal has two forms in JSON's types. ``data`` goes into the *fingerprint*, the hash by which a
checkpoint knows an instance again. ``stored`` goes into a saved result, and ``from_data`` reads it.
In both, ``encoded`` writes in hexadecimal any number that has too many digits for JSON, and
``decoded`` undoes that.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from ..core.model.objective import Objective
from ..support.long_numbers import decoded, encoded
from .numbers import decimal_text

#: The kinds of goals: the least total cost, the heaviest lightest class, the lightest heaviest class.
COSTS = "costs"
MAX_MIN = "max_min"
MIN_MAX = "min_max"

_SUBJECTS = {
    COSTS: "the cost is",
    MAX_MIN: "the lightest class weighs",
    MIN_MAX: "the heaviest class weighs",
}


class Goal(NamedTuple):
    """An ``Objective`` of the core, with what its whole numbers mean to the user."""

    kind: str
    objective: Objective
    #: What 1 in the core's whole numbers stands for. It is negative where the user maximizes.
    unit: Fraction
    is_packing: bool = False
    #: Whether some value was given as a decimal. Then the totals are printed as decimals.
    has_decimals: bool = False

    def most_variables(self, n: int) -> int:
        """Return how many pairs of one of n elements and a class or a cell the integer program may have."""
        return n * max(self.objective.classes, len(self.objective.values))

    def in_users_units(self, value: int) -> Integer | Rational:
        """Return a whole number of the core in the user's units, as an exact number of Sage."""
        exact = value * self.unit
        if exact.denominator == 1:
            return Integer(exact.numerator)
        return Integer(exact.numerator) / Integer(exact.denominator)

    def printed(self, value: int) -> Integer | Rational | str:
        """Return the value in the user's units for a sentence or a table, where it may be a decimal.

        In an f-string it needs ``!s``, or Python refuses an integer of thousands of digits.
        """
        text = decimal_text(value * self.unit) if self.has_decimals else None
        return self.in_users_units(value) if text is None else text

    def subject(self) -> str:
        """Return what is measured, as the start of a sentence that a number ends."""
        return _SUBJECTS[self.kind]

    def bound_in_words(self, bound: int) -> str:
        """Return the core's lower bound as "at least 7", or as "at most 7" if the user maximizes."""
        relation = "at most" if self.kind == MAX_MIN else "at least"
        return f"{relation} {self.printed(bound)!s}"

    def data(self) -> dict[str, Any]:
        """Return, for a fingerprint, the fields that say which solution is best and its worth.

        ``is_balance`` is left out, since it follows from the kind. ``has_decimals`` is left out,
        since it changes only how totals are printed: the costs 0.5 and 1/2 are the same instance.
        ``unweighed`` is there only if it has a color, so that other fingerprints stay as they are.
        """
        data = {
            "kind": self.kind,
            "values": encoded([list(row) for row in self.objective.values]),
            "classes": self.objective.classes,
            "has_empty_class": self.objective.has_empty_class,
            "is_packing": self.is_packing,
            "unit": encoded([self.unit.numerator, self.unit.denominator]),
        }
        if self.objective.unweighed:
            data["unweighed"] = sorted(self.objective.unweighed)
        return data

    def stored(self) -> dict[str, Any]:
        """Return the form in a saved result: ``data``, and ``has_decimals`` if that is true."""
        data = self.data()
        if self.has_decimals:
            data["has_decimals"] = True
        return data

    @staticmethod
    def from_data(data: dict[str, Any]) -> Goal:
        """Return the goal whose ``stored`` form this is. Every kind but costs is a balance."""
        objective = Objective(
            values=decoded(data["values"]),
            classes=data["classes"],
            is_balance=data["kind"] != COSTS,
            has_empty_class=data["has_empty_class"],
            unweighed=frozenset(data.get("unweighed", ())),
        )
        numerator, denominator = decoded(data["unit"])
        unit = Fraction(numerator, denominator)
        has_decimals = data.get("has_decimals", False)
        return Goal(data["kind"], objective, unit, data["is_packing"], has_decimals)
