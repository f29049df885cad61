"""Linear matroids over GF(p^d), by way of GF(p).

The multiples of a vector over GF(p^d) form a space of dimension d over GF(p). Vectors are
independent if and only if the sum of their spaces is direct. A sum of such spaces holds all of
another or meets it in zero alone, so any one nonzero vector of a space answers for it.
"""

from __future__ import annotations

from collections.abc import Sequence

from .base import IndependentSet, Matroid


class ExtensionField(Matroid):
    """A matroid over GF(p^d), for d = ``degree``, that is given by the matroid ``base`` over GF(p).

    The elements x·d, ..., x·d + d - 1 of ``base`` are a basis of the space of the element x.
    """

    kind = "linear"

    def __init__(self, base: Matroid, degree: int) -> None:
        super().__init__(base.n // degree)
        self.base = base
        self.degree = degree
        self.cost = base.cost * degree

    def new_set(self) -> IndependentSet:
        return _ExtensionFieldSet(self.base.new_set(), self.degree)


class _ExtensionFieldSet(IndependentSet):
    """``base`` is an independent set over GF(p), which holds all d vectors of each member."""

    def __init__(self, base: IndependentSet, degree: int) -> None:
        self.base = base
        self.degree = degree

    def add(self, x: int) -> None:
        for i in range(self.degree):
            self.base.add(x * self.degree + i)

    def remove(self, x: int) -> None:
        for i in range(self.degree):
            self.base.remove(x * self.degree + i)

    def fits(self, x: int) -> bool:
        return self.base.fits(x * self.degree)

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members whose spaces are needed to write the first vector of ``x``."""
        return sorted({y // self.degree for y in self.base.circuit(x * self.degree)})
