"""All that a proof needs of the question that is asked about the unknown matroids."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import ClassVar, Protocol

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation
from .conditions import Test

#: An answer to the question, in numbers that only the question understands.
Witness = list[int]


class Question(Protocol):
    #: Whether a matroid is compared with its images from its largest sets down. Stored proofs rest
    #: on this order, so a question never changes it.
    is_largest_first: ClassVar[bool]

    def sets(self, witness: Witness) -> list[int]:
        """The nonempty sets that have to be usable, for it to count."""

    def some(self, is_independent: Test, monitor: Monitor) -> Witness | None:
        """One witness, or ``None`` if there is none."""

    def near(self, anchor: Witness, is_independent: Test, monitor: Monitor) -> Iterator[Witness]:
        """Witnesses, roughly by increasing distance from ``anchor``. It may miss some."""

    def families(self) -> Sequence[Collection[int]]:
        """A permutation that keeps each of these families maps witnesses to witnesses."""

    def with_lists(self, lists: Sequence[int]) -> Question:
        """The same for these values of the unknown lists. Its witnesses have a class for each color."""

    def answer(self, witness: Witness) -> list[int]:
        """The witness as an exported proof has it."""

    def cell_images(self, permutation: Permutation) -> list[int] | None:
        """For an arrangement, how a symmetry moves the cells."""
