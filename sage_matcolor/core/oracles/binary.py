"""Binary matroids, with Python integers as bit vectors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .base import IndependentSet, Matroid, group_by


class Binary(Matroid):
    kind = "binary"

    def __init__(self, vectors: Sequence[int]) -> None:
        super().__init__(len(vectors))
        self.vectors = vectors
        self.dimension = max(vectors, default=0).bit_length()
        self.cost = 2 + self.dimension / 10
        self.has_quick_basis = self.dimension >= 100

    def new_set(self) -> IndependentSet:
        return _DualBasis(self)

    def basis(self, elements: Iterable[int]) -> list[int]:
        """Gaussian elimination, with one vector for each leading bit."""
        by_length: dict[int, int] = {}
        found = []
        for x in elements:
            v = self.vectors[x]
            while other := by_length.get(v.bit_length()):
                v ^= other
            if v:
                by_length[v.bit_length()] = v
                found.append(x)
                if len(found) == self.dimension:
                    break
        return found

    def first_loop(self) -> int | None:
        return self.vectors.index(0) if 0 in self.vectors else None

    def has_long_circuit(self) -> bool:
        return len(set(self.vectors) - {0}) > self.dimension

    def parallel_classes(self) -> list[list[int]]:
        return group_by(self.vectors)


class _DualBasis(IndependentSet):
    """Keeps a basis of linear forms: ``coordinate[y]`` is 1 on the member ``y`` and 0 on the
    others, and the forms in ``vanishing`` are 0 on all members.
    """

    def __init__(self, matroid: Binary) -> None:
        self.vectors = matroid.vectors
        self.coordinate: dict[int, int] = {}
        self.vanishing = [1 << i for i in range(matroid.dimension)]

    def fits(self, x: int) -> bool:
        v = self.vectors[x]
        for form in self.vanishing:  # noqa: SIM110 (the hottest loop; any() doubles its time)
            if (form & v).bit_count() & 1:
                return True
        return False

    def circuit(self, x: int) -> Sequence[int]:
        v = self.vectors[x]
        return [y for y, form in self.coordinate.items() if (form & v).bit_count() & 1]

    def fits_without(self, x: int, member: int) -> bool:
        return (self.coordinate[member] & self.vectors[x]).bit_count() & 1 == 1 or self.fits(x)

    def add(self, x: int) -> None:
        v, vanishing, coordinate = self.vectors[x], self.vanishing, self.coordinate
        hit = [i for i, form in enumerate(vanishing) if (form & v).bit_count() & 1]
        pivot = vanishing.pop(hit.pop())
        for i in hit:
            vanishing[i] ^= pivot
        for y in self.circuit(x):
            coordinate[y] ^= pivot
        coordinate[x] = pivot

    def remove(self, x: int) -> None:
        self.vanishing.append(self.coordinate.pop(x))
