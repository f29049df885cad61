"""What makes one solution better than another, beside the number of its classes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Objective(NamedTuple):
    """A whole number to be made least: the sum of the classes' loads, or the largest of them.

    A class's *load* is the sum of its ``values``. To make the lightest class heaviest, those are
    the weights with the other sign.
    """

    #: ``values[c][x]`` is for element x in class c, or in cell c. One row may serve all of them.
    values: Sequence[Sequence[int]]
    #: How many classes there are. An empty one has the load 0.
    classes: int
    is_balance: bool
    #: Whether the sets of a packing may also be smaller than its size.
    takes_smaller: bool = False
    #: Whether a color of size 0 counts as one more class.
    has_empty_class: bool = False

    def row(self, c: int) -> Sequence[int]:
        return self.values[c if len(self.values) > 1 else 0]

    def is_uniform(self) -> bool:
        """Whether an element has the same value in every class."""
        return len(self.values) == 1

    def on(self, elements: Sequence[int]) -> Objective:
        """Return the objective on these elements alone, in their order."""
        if self.values and list(elements) == list(range(len(self.values[0]))):
            return self
        return self._replace(values=[[row[x] for x in elements] for row in self.values])

    def of_loads(self, loads: Sequence[int]) -> int:
        """The value of a solution whose nonempty classes have these loads."""
        if not self.is_balance:
            return sum(loads)
        has_empty = self.has_empty_class or len(loads) < max(self.classes, 1)
        return max([*loads, 0] if has_empty else loads)
