"""The matroid of vectors over GF(2). A vector is the bits of a number, so that ^ adds two of them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...basics import require
from ...values import fields
from .base import GreedyMatroid, counted, one_for_each


class Binary(GreedyMatroid):
    """A set is independent if its columns are linearly independent over GF(2)."""

    def __init__(self, data: Any, n: int) -> None:
        _, columns = fields(data, "kind", "columns")
        self.columns: list[str] = one_for_each(columns, n)
        self.height = len(self.columns[0]) if self.columns else 0
        for column in self.columns:
            is_bits = type(column) is str and not column.strip("01")
            require(is_bits and len(column) == self.height, "a binary column is not in the format")
        self.vectors = [int(column or "0", 2) for column in self.columns]

    def gains(self, elements: Iterable[int]) -> Iterator[bool]:
        """An element raises the rank just if Gaussian elimination leaves something of its vector.

        The kept vectors have different highest bits, so they are independent. Each given vector is
        reduced by them until it is zero or can be kept, so they span the same space.
        """
        kept: dict[int, int] = {}  # by their highest bits
        for x in elements:
            if len(kept) == self.height:  # they span everything
                yield False
                continue
            vector = self.vectors[x]
            while vector.bit_length() in kept:
                vector ^= kept[vector.bit_length()]
            yield vector != 0
            if vector != 0:
                kept[vector.bit_length()] = vector

    def summary(self) -> str:
        return f"the matroid of a matrix with {counted(self.height, 'row')} over GF(2)"

    def described(self, labels: Sequence[str]) -> list[str]:
        lines = ["A set is independent if its vectors are linearly independent over GF(2):"]
        for label, column in zip(labels, self.columns, strict=True):
            lines.append(f"  {label} is ({', '.join(column)})")
        return lines
