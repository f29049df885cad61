"""Two light matroids that the package builds for itself."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from sage.matroids.matroid import Matroid


class Pullback(Matroid):
    """``matroid`` under other labels. Labels with one image are parallel."""

    def __init__(self, matroid: Any, image: Mapping[Any, Hashable]) -> None:
        self.matroid, self.image = matroid, image
        self._groundset = frozenset(image)

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def _rank(self, X: Iterable[Hashable]) -> int:
        return int(self.matroid.rank({self.image[e] for e in X}))

    def __reduce__(self) -> tuple[Any, ...]:
        return Pullback, (self.matroid, self.image)


class Columns(Matroid):
    """The columns of a matrix over a field, without the pivoting of Sage's ``LinearMatroid``."""

    def __init__(self, matrix: Any, labels: Sequence[Hashable]) -> None:
        self.matrix = matrix
        self.column = {label: j for j, label in enumerate(labels)}
        self._groundset = frozenset(labels)

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def _rank(self, X: Iterable[Hashable]) -> int:
        columns = sorted(self.column[e] for e in X)
        return int(self.matrix.matrix_from_columns(columns).rank()) if columns else 0

    def __reduce__(self) -> tuple[Any, ...]:
        return Columns, (self.matrix, list(self.column))
