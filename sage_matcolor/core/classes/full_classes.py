"""Listing the classes that fill some rank constraints.

A class *fills* a constraint if it has exactly as many of its elements as its rank. A constraint is
*tight* for q colors if it has q times as many elements as its rank. Each class of a coloring with q
colors fills each tight constraint, and that often leaves few enough classes to list.

``FullClasses`` is a ``Backtracking``. A node has the bit sets of its ``chosen`` elements, which are
independent, and of those that are still ``free`` to join. The inherited ``child`` returns the node
in which an element has joined, and in which no element of a full constraint is free. The classes
that are found go to ``self.classes``.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..basics.bitsets import bitset
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid
from .backtracking import Backtracking, PartialClass
from .in_arrays import FullClassesInArrays, suits_arrays

#: A node takes one step, and one more for each so many elements of its bit sets.
_ELEMENTS_PER_STEP = 200


def tight_constraints(
    n: int, constraints: Sequence[RankConstraint], colors: int
) -> list[RankConstraint] | None:
    """Return the constraints that are tight for so many colors, the lowest ranks first.

    Return ``None`` unless each of the elements 0..n-1 is in one of them.
    """
    tight = [c for c in constraints if len(c.elements) == colors * c.rank]
    covered = {x for constraint in tight for x in constraint.elements}
    if len(covered) < n:
        return None
    return sorted(tight, key=lambda constraint: constraint.rank)


def size_constraint(n: int, size: int) -> RankConstraint:
    """Return the constraint that a class fills just if it has this size. It belongs in no proof."""
    return RankConstraint.clique(range(n), size)


class FullClasses(Backtracking[int]):
    """Lists the classes that fill the constraints ``to_fill``, by filling one after the other.

    Those have to cover the ``usable`` elements, a bit set, from which alone the classes are made.
    Each has to follow from the ``constraints``, or else be the only one, so that no class can take
    too much of it. A node's note is the number of constraints that are known to be full.
    """

    def __init__(
        self,
        n: int,
        constraints: Sequence[RankConstraint],
        to_fill: Sequence[RankConstraint],
        matroids: Mapping[int, Matroid],
        usable: int | None = None,
    ) -> None:
        super().__init__(n, constraints, matroids)
        self._steps_per_node *= 1 + n / _ELEMENTS_PER_STEP
        self._to_fill = [(bitset(elements), rank) for _, elements, rank in to_fill]
        self._usable = (1 << n) - 1 if usable is None else usable

    def root(self) -> PartialClass[int]:
        return PartialClass(0, self._usable, None, 0)

    def branches(self, node: PartialClass[int]) -> Iterator[PartialClass[int]]:
        """Branch on the least element that the class still takes from its first unfilled constraint.

        If all constraints are filled, the node is a class. It has no branches then, since those
        constraints cover all usable elements, and so no other can join.

        ``missing`` is never negative, since no class can take too much of a constraint. A class has
        just one least element among the options, so it lies in just one branch.
        """
        chosen, free, _, full = node
        while full < len(self._to_fill):
            mask, rank = self._to_fill[full]
            missing = rank - (chosen & mask).bit_count()
            if missing:
                break
            full += 1
        else:
            self.classes.append(chosen)
            return
        options = free & mask
        # Each branch does without the options before it, and has to leave enough of them.
        for _ in range(options.bit_count() - missing + 1):
            least = options & -options
            options ^= least
            free ^= least
            yield self.child(chosen, free, least.bit_length() - 1, full)


def quickest_listing(
    n: int,
    constraints: Sequence[RankConstraint],
    to_fill: Sequence[RankConstraint],
    matroids: Mapping[int, Matroid],
    usable: int | None = None,
) -> FullClasses | FullClassesInArrays:
    """Return the listing that comes to the end of these classes soonest. See ``FullClasses``."""
    if not matroids and suits_arrays(n, constraints, to_fill):
        return FullClassesInArrays(n, constraints, to_fill, usable)
    return FullClasses(n, constraints, to_fill, matroids, usable)
