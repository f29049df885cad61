"""What sizes and matroids by color ask of the classes of a witness."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class OwnRule(NamedTuple):
    """For the class of one color."""

    sizes: range
    #: Those of its own matroids, as far as a class could hold them.
    circuits: Sequence[int]

    def allows(self, subset: int) -> bool:
        return subset.bit_count() in self.sizes and not any(subset & C == C for C in self.circuits)


class ClassRules(NamedTuple):
    #: One for each color, or none.
    by_color: Sequence[OwnRule] = ()
    #: Whether the sizes of the nonempty classes differ by at most one.
    is_equal: bool = False

    def needed(self) -> int:
        """How many colors cannot stay empty. Unless there are none, no other can get an element."""
        return sum(0 not in own.sizes for own in self.by_color)
