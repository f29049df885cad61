"""A list of classes, prepared for choosing disjoint ones.

The classes are numbered along the list, and a set of classes is a bit set of those numbers. In a
search, the *live* classes are those that are disjoint from all that have been chosen.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..basics.bitsets import members
from ..model.instance import UNCOLORED

if TYPE_CHECKING:  # NumPy is imported late, since small instances never need it
    from numpy.typing import NDArray

#: The answers of ``disjoint_from`` are forgotten when they take more bits than this.
_MOST_CACHED_BITS = 2**30


class ClassTable:
    """Which classes hold each of the elements 0..n-1, and which are disjoint from each class."""

    def __init__(self, n: int, classes: Sequence[int], matrix: NDArray[Any] | None = None) -> None:
        """Find the holders of each element among the ``classes``, which are bit sets of elements.

        ``matrix`` is their incidence matrix, if the caller has it already.
        """
        self.n = n
        self.classes = classes
        #: Zeros and ones, with a row for each element and a column for each class.
        self.matrix = _columns_of(n, classes) if matrix is None else matrix
        #: For each element, the classes that hold it.
        self.holders = rows_as_bitsets(self.matrix)
        self.all = (1 << len(classes)) - 1
        self._disjoint: dict[int, int] = {}

    def disjoint_from(self, number: int) -> int:
        """Return the bit set of the classes that share no element with the class of this number.

        Those are all but the holders of its elements. So a nonempty class is not among them itself.
        """
        if number not in self._disjoint:
            if len(self._disjoint) * len(self.classes) > _MOST_CACHED_BITS:
                self._disjoint.clear()
            meeting = 0
            for x in members(self.classes[number]):
                meeting |= self.holders[x]
            self._disjoint[number] = self.all ^ meeting
        return self._disjoint[number]

    def only(self, live: int) -> ClassTable:
        """Return the table of these classes alone, numbered anew. Its bit sets are shorter."""
        import numpy as np

        numbers = np.flatnonzero(_columns_of(len(self.classes), [live]))
        classes = [self.classes[number] for number in numbers.tolist()]
        return ClassTable(self.n, classes, self.matrix[:, numbers])


def _columns_of(n: int, bitsets: Sequence[int]) -> NDArray[Any]:
    """Return the matrix of zeros and ones with n rows whose columns are these bit sets."""
    import numpy as np

    length = n // 8 + 1
    data = b"".join(mask.to_bytes(length, "little") for mask in bitsets)
    rows_of_bytes = np.frombuffer(data, np.uint8).reshape(len(bitsets), length)
    return np.unpackbits(rows_of_bytes.T, axis=0, bitorder="little")[:n]


def rows_as_bitsets(matrix: NDArray[Any]) -> list[int]:
    """Return, for each row of a matrix of zeros and ones, the bit set of its columns with a one."""
    import numpy as np

    packed = np.packbits(matrix, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def as_colors(n: int, classes: Sequence[int]) -> list[int]:
    """Return the color of each element, where the c-th of these disjoint classes has the color c."""
    colors = [UNCOLORED] * n
    for c, mask in enumerate(classes):
        for x in members(mask):
            colors[x] = c
    return colors
