"""The rank constraint, of which nearly every proof is made.

A *class* is the set of the elements of one color. A *rank constraint* is a set of elements and a
number, such that no class holds more than so many elements of the set. It has one of three reasons:

- The set has at most this rank in one of the instance's matroids, which bind every color.
- The set is a *clique*: no two of its elements can share a class. The number is then 1.
- The set has at most this rank in a matroid that binds one color only, and then so does the constraint.

Stored files give the reason as one integer, the *index*. The matroids of the instance have the
indices 0, 1, 2, ..., cliques have -1, and the colors 0, 1, 2, ... have -2, -3, -4, .... Only this
module knows those numbers.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

#: The index of a clique, which rests on no one matroid.
CONFLICT = -1
_INDEX_OF_COLOR_0 = -2


def index_for_color(color: int) -> int:
    """Return the index of the constraints that bind only this color."""
    return _INDEX_OF_COLOR_0 - color


def color_of_index(index: int) -> int | None:
    """Return the one color that the constraints with this index bind, or ``None`` if they bind all."""
    if index > _INDEX_OF_COLOR_0:
        return None
    return _INDEX_OF_COLOR_0 - index


def is_number_of_matroid(index: int) -> bool:
    """Return whether this index names one of the instance's matroids."""
    return index > CONFLICT


def classes_needed(elements: int, per_class: int) -> int:
    """Return how many classes it takes to hold so many elements: the quotient, rounded up."""
    return -(-elements // per_class)


class RankConstraint(NamedTuple):
    """No class holds more than ``rank`` of the ``elements``."""

    #: The index of its reason. It is the number of a matroid only if ``is_from_matroid``.
    matroid: int
    elements: Sequence[int]
    rank: int

    @staticmethod
    def clique(elements: Sequence[int], rank: int = 1) -> RankConstraint:
        """Return the constraint that a class holds at most one of these elements.

        A search may give another ``rank``, for a rule of its own that rests on no matroid. Such a
        constraint has no place in a proof.
        """
        return RankConstraint(CONFLICT, elements, rank)

    @staticmethod
    def for_color(color: int, elements: Sequence[int], rank: int) -> RankConstraint:
        """Return the constraint that the class of this color holds at most ``rank`` of the elements."""
        return RankConstraint(index_for_color(color), elements, rank)

    @property
    def is_from_matroid(self) -> bool:
        """Whether its reason is the instance's matroid with the number ``matroid``."""
        return is_number_of_matroid(self.matroid)

    @property
    def is_clique(self) -> bool:
        """Whether its reason is that any two of the elements conflict."""
        return self.matroid == CONFLICT

    @property
    def color(self) -> int | None:
        """The one color that it binds, or ``None`` if it binds all colors."""
        return color_of_index(self.matroid)

    @property
    def bound(self) -> int:
        """The number of classes that its elements need, if it binds all colors."""
        return classes_needed(len(self.elements), self.rank)

    def on(self, elements: Sequence[int]) -> RankConstraint:
        """Return the constraint with the same reason and rank, on these other elements."""
        return RankConstraint(self.matroid, elements, self.rank)
