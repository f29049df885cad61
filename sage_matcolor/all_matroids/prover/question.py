"""All that a proof needs of the question that is asked about the unknown matroids.

A *witness* is an answer to the question that the given matroids allow: a coloring, a packing or an
arrangement. It *counts* for some unknowns if all its sets are *usable*, that is, independent in each
unknown matroid and free of edges of the unknown graph. A set is the integer with its elements as bits.
The subclasses are in ``witnesses/``.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import ClassVar

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation

#: An answer to the question, in numbers that only the question understands.
Witness = list[int]
#: Tells whether a set is independent, or usable.
SetTest = Callable[[int], bool]


class WitnessFinder(ABC):
    """Finds the witnesses of one question, and says what a symmetry has to keep of it."""

    #: Whether a matroid is compared with its images from its largest sets down. Stored proofs rest
    #: on this order, so a question never changes it.
    is_largest_first: ClassVar[bool]

    @abstractmethod
    def sets(self, witness: Witness) -> list[int]:
        """Return the nonempty sets that have to be usable for the witness to count."""

    @abstractmethod
    def some(self, is_usable: SetTest, monitor: Monitor) -> Witness | None:
        """Return a witness whose sets are usable. This is exact: ``None`` says that there is none."""

    @abstractmethod
    def near(self, anchor: Witness, is_usable: SetTest, monitor: Monitor) -> Iterator[Witness]:
        """Yield witnesses whose sets are usable, roughly by their distance from the ``anchor``.

        This is quick, and may miss some or all of them.
        """

    @abstractmethod
    def families(self) -> Sequence[Collection[int]]:
        """Return families of sets, such that a permutation that keeps each one keeps the witnesses."""

    def with_lists(self, lists: Sequence[int]) -> WitnessFinder:
        """Return the question in which the unknown lists are these: a set of colors for each element."""
        raise NotImplementedError("only a coloring has lists")

    def answer(self, witness: Witness) -> list[int]:
        """Return the witness in the form that an exported proof has."""
        return witness

    def cell_images(self, permutation: Permutation) -> list[int] | None:
        """Return where a symmetry takes each cell of an arrangement, or ``None`` without cells."""
        return None


def always_usable(subset: int) -> bool:
    """Accept every set, so that a search finds witnesses whatever the unknowns are."""
    return True
