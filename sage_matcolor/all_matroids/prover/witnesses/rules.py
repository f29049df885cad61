"""What sizes and matroids by color ask of the classes of a coloring. A set is an integer's bits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class RuleOfColor(NamedTuple):
    """What is asked of the class of one color."""

    sizes: range
    #: The circuits of the matroids that hold for this color alone, as far as a class could hold them.
    circuits: Sequence[int]

    def allows(self, subset: int) -> bool:
        """Return whether the set has one of the sizes, and holds none of the circuits."""
        if subset.bit_count() not in self.sizes:
            return False
        return not any(subset & circuit == circuit for circuit in self.circuits)


class ClassRules(NamedTuple):
    """What is asked of the classes, beyond their independence in the matroids that hold for all."""

    #: A rule for each color, or none at all.
    by_color: Sequence[RuleOfColor] = ()
    #: Whether the sizes of the nonempty classes differ by at most one.
    is_equal: bool = False

    def needed(self) -> int:
        """Return how many colors cannot stay empty. If there are any, no other color can be used."""
        return sum(0 not in rule.sizes for rule in self.by_color)
