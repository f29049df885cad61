"""A contraction of any matroid, at the speed of that matroid's own oracle.

For an independent set C, a set is independent in M / C if its union with C is independent in M.
"""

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
        inner.add_all(range(self.n, self.whole.n))
        return _ContractionSet(inner, self.n)


class _ContractionSet(IndependentSet):
    """``inner`` is a set of the whole matroid. It holds the members and the contracted elements."""

    def __init__(self, inner: IndependentSet, n: int) -> None:
        self.inner = inner
        self.n = n

    def add(self, x: int) -> None:
        self.inner.add(x)

    def remove(self, x: int) -> None:
        self.inner.remove(x)

    def fits(self, x: int) -> bool:
        return self.inner.fits(x)

    def circuit(self, x: int) -> Sequence[int]:
        """Return the circuit of ``x`` in the whole matroid, without the contracted elements."""
        return [y for y in self.inner.circuit(x) if y < self.n]
