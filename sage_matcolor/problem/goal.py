"""Which objective is asked for, and that objective in the user's units."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from ..core.model.objective import Objective
from ..support.arguments import as_choice
from ..support.long_numbers import decoded, encoded
from .numbers import decimal_text

COSTS, MAX_MIN, MIN_MAX = "costs", "max_min", "min_max"


class Goal(NamedTuple):
    kind: str
    objective: Objective
    #: What 1 in the core's whole numbers stands for. It is negative where the user maximizes.
    unit: Fraction
    is_packing: bool = False
    #: Whether some value was given as a decimal. Then the totals are printed as decimals.
    has_decimals: bool = False

    def in_users_units(self, value: int) -> Any:
        """A Sage integer, or a rational number."""
        numerator, denominator = map(Integer, (value * self.unit).as_integer_ratio())
        return numerator if denominator == 1 else numerator / denominator

    def printed(self, value: int) -> Any:
        """Return the value in the user's units for a sentence or a table, where it may be a decimal.

        In an f-string it needs ``!s``, or Python refuses an integer of thousands of digits.
        """
        text = decimal_text(value * self.unit) if self.has_decimals else None
        return self.in_users_units(value) if text is None else text

    def subject(self) -> str:
        """What is measured, as the start of a sentence that a number ends."""
        return {
            COSTS: "the cost is",
            MAX_MIN: "the lightest class weighs",
            MIN_MAX: "the heaviest class weighs",
        }[self.kind]

    def bound_in_words(self, bound: int) -> str:
        return f"at {'most' if self.kind == MAX_MIN else 'least'} {self.printed(bound)!s}"

    def data(self) -> dict[str, Any]:
        """Return all that the optimum depends on, in JSON's types. Fingerprints are made of it."""
        return {
            "kind": self.kind,
            "values": encoded(list(map(list, self.objective.values))),
            "classes": self.objective.classes,
            "has_empty_class": self.objective.has_empty_class,
            "is_packing": self.is_packing,
            "unit": encoded(list(self.unit.as_integer_ratio())),
        }

    def stored(self) -> dict[str, Any]:
        """Return the form in a saved result. Only a goal with decimals has the field that says so."""
        return {**self.data(), "has_decimals": True} if self.has_decimals else self.data()

    @staticmethod
    def from_data(data: dict[str, Any]) -> Goal:
        objective = Objective(decoded(data["values"]), data["classes"], data["kind"] != COSTS)
        objective = objective._replace(has_empty_class=data["has_empty_class"])
        unit = Fraction(*decoded(data["unit"]))
        has_decimals = data.get("has_decimals", False)
        return Goal(data["kind"], objective, unit, data["is_packing"], has_decimals)


def given_objective(costs: Any, weights: Any, balance: Any) -> tuple[str, Any] | None:
    """Its kind, and its values as they were typed; ``None`` if there is no objective."""
    if costs is not None and (weights is not None or balance is not None):
        raise TypeError(
            "costs does not go with weights and balance: there can be only one objective"
        )
    if weights is None and balance is not None:
        raise TypeError('balance needs weights; for classes of equal size, pass sizes="equal"')
    if weights is not None and balance is None:
        raise TypeError('weights needs balance="max_min" or "min_max"; for a total, pass costs')
    if weights is not None:
        return as_choice(balance, "balance", (MAX_MIN, MIN_MAX)), weights
    return None if costs is None else (COSTS, costs)
