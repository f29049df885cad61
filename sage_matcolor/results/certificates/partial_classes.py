"""Building a class element by element, for the checks that list the possible classes again.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
Elements are numbers. This shares no code with the core, which found the proofs that it checks.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...core.model.proofs import RankConstraint

Class = frozenset[int]
#: The elements and the rank of a rank constraint.
RankedSet = tuple[frozenset[int], int]


def constraints_by_element(
    elements: Iterable[int], constraints: Iterable[RankConstraint]
) -> dict[int, list[RankedSet]]:
    """Return, for each of these elements, the rank constraints whose sets hold it."""
    constraints_at: dict[int, list[RankedSet]] = {x: [] for x in elements}
    for constraint in constraints:
        ranked_set = frozenset(constraint.elements), constraint.rank
        for x in constraint.elements:
            if x in constraints_at:
                constraints_at[x].append(ranked_set)
    return constraints_at


class GrowingClass(NamedTuple):
    """The elements that a class has so far, and those that it may still take.

    The class keeps all rank constraints, and would still do so with any one undecided element.
    """

    chosen: Class
    undecided: frozenset[int]

    def leaving(self, x: int) -> GrowingClass:
        """Return the case in which the class does not take the undecided element x."""
        return GrowingClass(self.chosen, self.undecided - {x})

    def taking(self, x: int, constraints_at_x: Iterable[RankedSet]) -> GrowingClass:
        """Return the case in which the class takes the undecided element x.

        Only a rank constraint that holds x can have become full. Its other elements are then left out.
        """
        chosen = self.chosen | {x}
        full_sets = [X for X, rank in constraints_at_x if len(X & chosen) == rank]
        return GrowingClass(chosen, self.undecided.difference({x}, *full_sets))
