"""Binary matroids, with Python integers as bit vectors.

A linear form is a bit vector too. Its value on a vector is the parity of the bits that the two
share, which is written ``(form & vector).bit_count() & 1``. A function for that would double the
time of the hottest loops.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .base import IndependentSet, Matroid, group_by

#: From this dimension on, Gaussian elimination is far quicker than to keep a set's forms.
_MIN_DIMENSION_FOR_QUICK_BASIS = 100


class Binary(Matroid):
    """The matroid in which element x is the vector ``vectors[x]`` over GF(2)."""

    kind = "binary"

    def __init__(self, vectors: Sequence[int]) -> None:
        super().__init__(len(vectors))
        self.vectors = vectors
        self.dimension = max(vectors, default=0).bit_length()
        self.cost = 2 + self.dimension / 10
        self.has_quick_basis = self.dimension >= _MIN_DIMENSION_FOR_QUICK_BASIS

    def new_set(self) -> IndependentSet:
        return _BinarySet(self)

    def basis(self, elements: Iterable[int]) -> list[int]:
        """Return the greedy basis of these elements, by Gaussian elimination.

        One reduced vector is kept for each leading bit. A vector that those reduce to zero is spanned.
        The basis keeps the order of ``elements``. Once it has ``dimension`` members, it spans them all.
        """
        by_leading_bit: dict[int, int] = {}
        basis = []
        for x in elements:
            vector = self.vectors[x]
            while pivot := by_leading_bit.get(vector.bit_length()):
                vector ^= pivot
            if vector:
                by_leading_bit[vector.bit_length()] = vector
                basis.append(x)
                if len(basis) == self.dimension:
                    break
        return basis

    def first_loop(self) -> int | None:
        return self.vectors.index(0) if 0 in self.vectors else None

    def has_long_circuit(self) -> bool:
        """Return whether the different nonzero vectors, no two of which are parallel, are too many."""
        return len(set(self.vectors) - {0}) > self.dimension

    def parallel_classes(self) -> list[list[int]]:
        return group_by(self.vectors)


class _BinarySet(IndependentSet):
    """An independent set of vectors, kept with a basis of the space of all linear forms.

    The form ``coordinate[y]`` is 1 on the member y and 0 on the other members. The forms in
    ``vanishing`` are 0 on all members.
    """

    def __init__(self, matroid: Binary) -> None:
        self.vectors = matroid.vectors
        self.coordinate: dict[int, int] = {}
        self.vanishing = [1 << i for i in range(matroid.dimension)]

    def fits(self, x: int) -> bool:
        """Return whether a form that vanishes on the members is 1 on x, so that they do not span x."""
        vector = self.vectors[x]
        for form in self.vanishing:  # noqa: SIM110 (the hottest loop; any() doubles its time)
            if (form & vector).bit_count() & 1:
                return True
        return False

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members whose coordinate is 1 on x. If they span x, then x is the sum of these."""
        vector = self.vectors[x]
        return [y for y, form in self.coordinate.items() if (form & vector).bit_count() & 1]

    def fits_without(self, x: int, member: int) -> bool:
        if (self.coordinate[member] & self.vectors[x]).bit_count() & 1:
            return True
        return self.fits(x)

    def add(self, x: int) -> None:
        """Make a vanishing form that is 1 on x its coordinate, and make all other forms 0 on x.

        That form, the pivot, is 0 on the members, so adding it to a form changes no value on them.
        """
        vector = self.vectors[x]
        vanishing = self.vanishing
        coordinate = self.coordinate
        one_on_x = [i for i, form in enumerate(vanishing) if (form & vector).bit_count() & 1]
        pivot = vanishing.pop(one_on_x.pop())  # the last, so that the other positions stay valid
        for i in one_on_x:
            vanishing[i] ^= pivot
        # x closes no circuit, but this still lists the members whose coordinate is 1 on it.
        for y in self.circuit(x):
            coordinate[y] ^= pivot
        coordinate[x] = pivot

    def remove(self, x: int) -> None:
        """Remove x. Its coordinate is 0 on the other members, and so becomes a vanishing form."""
        self.vanishing.append(self.coordinate.pop(x))
