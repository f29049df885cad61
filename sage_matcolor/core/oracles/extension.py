"""Linear matroids over GF(p^d), by way of GF(p)."""

from __future__ import annotations

from collections.abc import Sequence

from .base import IndependentSet, Matroid


class ExtensionField(Matroid):
    """The multiples of a vector v form a space of dimension d over GF(p).

    Elements ``x * d`` to ``x * d + d - 1`` of ``base`` are a basis of that space for ``x``.
    The span of whole such spaces holds all of another or meets it in zero alone, so any one
    vector answers for ``x``.
    """

    kind = "linear"

    def __init__(self, base: Matroid, degree: int) -> None:
        super().__init__(base.n // degree)
        self.base, self.degree = base, degree
        self.cost = base.cost * degree

    def new_set(self) -> IndependentSet:
        return _Spaces(self.base.new_set(), self.degree)


class _Spaces(IndependentSet):
    def __init__(self, base: IndependentSet, degree: int) -> None:
        self.base, self.degree = base, degree

    def add(self, x: int) -> None:
        for i in range(self.degree):
            self.base.add(x * self.degree + i)

    def remove(self, x: int) -> None:
        for i in range(self.degree):
            self.base.remove(x * self.degree + i)

    def fits(self, x: int) -> bool:
        return self.base.fits(x * self.degree)

    def circuit(self, x: int) -> Sequence[int]:
        return sorted({y // self.degree for y in self.base.circuit(x * self.degree)})
