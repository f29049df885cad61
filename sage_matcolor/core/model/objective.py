"""What makes one solution better than another, beside the number of its classes.

The core only ever makes a whole number least. The way back to the user's fractions, and to a maximum,
is the business of ``Goal`` in ``problem/goal.py``, which holds an ``Objective``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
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
    #: Whether the largest load counts, and not the sum of the loads.
    is_balance: bool
    #: Whether the sets of a packing may also be smaller than its size.
    takes_smaller: bool = False
    #: Whether a color of size 0 counts as one more class.
    has_empty_class: bool = False
    #: In a balance, the colors whose classes have no load, and so do not count. Their rows are 0.
    #: They are fewer than ``classes``, so every solution has a class that does count.
    unweighed: frozenset[int] = frozenset()

    def row(self, c: int) -> Sequence[int]:
        """Return the value that each element has in class ``c``."""
        return self.values[c] if len(self.values) > 1 else self.values[0]

    def load(self, c: int, members: Iterable[int]) -> int | None:
        """Return the load of class ``c`` with these members, or ``None`` if it is unweighed."""
        if c in self.unweighed:
            return None
        return sum(map(self.row(c).__getitem__, members))

    def is_uniform(self) -> bool:
        """Return whether one row serves all classes, so that an element has the same value in each."""
        return len(self.values) == 1

    def on(self, elements: Sequence[int]) -> Objective:
        """Return the objective on these elements alone, in their order."""
        if self.values and list(elements) == list(range(len(self.values[0]))):
            return self
        return self._replace(values=[[row[x] for x in elements] for row in self.values])

    def of_loads(self, loads: Iterable[int | None]) -> int:
        """Return the value of a solution whose nonempty classes have these loads.

        In a balance an empty class counts too, with the load 0, unless it is unweighed. Where a
        solution may choose the colors of its empty classes, it takes the unweighed ones first.
        """
        weighed = [load for load in loads if load is not None]
        if not self.is_balance:
            return sum(weighed)
        fewest_weighed = max(self.classes - len(self.unweighed), 1)
        if self.has_empty_class or len(weighed) < fewest_weighed:
            return max([*weighed, 0])
        return max(weighed)
