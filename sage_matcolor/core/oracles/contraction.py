"""A contraction of any matroid, at the speed of that matroid's own oracle."""

from __future__ import annotations

from collections.abc import Sequence

from .base import IndependentSet, Matroid


class Contraction(Matroid):
    """``whole`` with its elements from ``n`` on, which are independent, contracted."""

    kind = "contracted"

    def __init__(self, whole: Matroid, n: int) -> None:
        super().__init__(n)
        self.whole = whole
        self.cost = whole.cost

    def new_set(self) -> IndependentSet:
        inner = self.whole.new_set()
        for x in range(self.n, self.whole.n):
            inner.add(x)
        return _Beside(inner, self.n)


class _Beside(IndependentSet):
    def __init__(self, inner: IndependentSet, n: int) -> None:
        self.inner, self.n = inner, n

    def add(self, x: int) -> None:
        self.inner.add(x)

    def remove(self, x: int) -> None:
        self.inner.remove(x)

    def fits(self, x: int) -> bool:
        return self.inner.fits(x)

    def circuit(self, x: int) -> Sequence[int]:
        return [y for y in self.inner.circuit(x) if y < self.n]
