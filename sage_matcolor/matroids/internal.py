"""Light matroids that the package builds for itself, and quick ways to build some of Sage's.

A subclass of Sage's ``Matroid`` needs only ``groundset`` and ``_rank``. The latter is given a
frozenset of elements, which it does not check, and returns its rank.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sage.matrix.constructor import matrix
from sage.matroids.matroid import Matroid
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.rational_field import QQ

#: Sage pickles a row over GF(2) as words of so many bits, its *limbs*, with the lowest bit first.
_LIMB_BITS = 64


def finite_degree(field: Any) -> int | None:
    """Return d if the field is GF(p^d) as Sage usually builds it, and ``None`` for any other field.

    In the usual form an element is a residue, or its ``polynomial()`` has its coordinates over GF(p).
    """
    if isinstance(field, IntegerModRing_generic):
        return 1
    if isinstance(field, FiniteField) and hasattr(field.one(), "polynomial"):
        return int(field.degree())
    return None


def matrix_of_columns(ring: Any, columns: Sequence[Sequence[Any]]) -> Any:
    """Return the Sage matrix with these columns, which may be empty or none at all."""
    height = len(columns[0]) if columns else 0
    entries_by_rows = [entry for row in zip(*columns, strict=True) for entry in row]
    return matrix(ring, height, len(columns), entries_by_rows)


def basis_matroid(labels: Sequence[Any], bases: Iterable[Iterable[Any]]) -> Any:
    """Return Sage's ``BasisMatroid`` with this ground set and these bases.

    The bases go in as frozensets. Sage 9.5 compares them, which fails for lists of mixed labels.
    """
    from sage.matroids.basis_matroid import BasisMatroid

    return BasisMatroid(groundset=labels, bases=list(map(frozenset, bases)))


def binary_matroid(vectors: Sequence[int], labels: Any = None, rank: int = 0) -> Any:
    """Return Sage's ``BinaryMatroid`` whose columns are the bits of these integers.

    The highest bit is in the top row, and there are at least ``rank`` rows. The labels are 0, 1, ...
    by default. Without the library M4RI a Sage matrix takes microseconds for each entry, so the
    bits go in by the function with which Sage unpickles the matrix of a binary matroid.

    That function takes the numbers of rows and columns, then the version, the bits, the limbs and
    the bytes per limb of a row, and last the rows. The height is at least 1, so that there is a row
    even if all vectors are zero. With no vectors at all, the result is the empty matroid.
    """
    from sage.matroids.linear_matroid import BinaryMatroid
    from sage.matroids.unpickling import unpickle_binary_matrix

    width = len(vectors)
    if width == 0:
        return BinaryMatroid(matrix(GF(2), 0, 0))
    height = max(1, rank, max(vectors).bit_length())
    columns = [format(vector, f"0{height}b") for vector in vectors]
    rows = [_limbs("".join(bits)) for bits in zip(*columns, strict=True)]
    version = 0  # of Sage's pickles, for the matrix and for its rows
    limbs_per_row = len(rows[0])
    bytes_per_limb = _LIMB_BITS // 8
    fields = (height, width, version, width, limbs_per_row, bytes_per_limb, rows)
    return BinaryMatroid(unpickle_binary_matrix(version, fields), groundset=labels)


def _limbs(bits: str) -> list[int]:
    """Return a string of zeros and ones as limbs. Its first character is the first lowest bit."""
    starts = range(0, len(bits), _LIMB_BITS)
    return [int(bits[start : start + _LIMB_BITS][::-1], 2) for start in starts]


class Pullback(Matroid):
    """``matroid`` under other labels: the label e stands for its element ``image[e]``.

    Labels with one image are parallel.
    """

    def __init__(self, matroid: Any, image: Mapping[Any, Hashable]) -> None:
        self.matroid = matroid
        self.image = image
        self._groundset = frozenset(image)

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the rank of the set of the images, to which a parallel copy adds nothing."""
        images = frozenset(map(self.image.__getitem__, X))
        return int(self.matroid._rank(images))

    def __reduce__(self) -> tuple[Any, ...]:
        return Pullback, (self.matroid, self.image)


class Columns(Matroid):
    """The columns of a matrix over a field, without the pivoting of Sage's ``LinearMatroid``."""

    def __init__(self, matrix: Any, labels: Sequence[Hashable]) -> None:
        self.matrix = matrix
        #: The position of each label's column.
        self.column = {label: j for j, label in enumerate(labels)}
        self._groundset = frozenset(labels)

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def positions(self, labels: Iterable[Hashable]) -> list[int]:
        """Return the positions of these labels' columns in the matrix."""
        return [self.column[e] for e in labels]

    def vectors(self, labels: Iterable[Hashable]) -> list[list[Any]]:
        """Return the column of each of these labels, as a list of its entries."""
        entries_by_rows = self.matrix.list()
        width = self.matrix.ncols()
        return [entries_by_rows[j::width] for j in self.positions(labels)]

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the rank of the submatrix of these columns.

        Sage's own matrix rank serves over the rationals and the usual finite fields. Without
        columns or without rows, the rank is 0.
        """
        from sage.matroids.linear_matroid import LinearMatroid

        positions = sorted(self.positions(X))
        if not positions or not self.matrix.nrows():
            return 0
        submatrix = self.matrix.matrix_from_columns(positions)
        field = self.matrix.base_ring()
        if field is QQ or finite_degree(field) is not None:
            return int(submatrix.rank())
        # Over other fields a matrix's rank may need libraries that a modular Sage lacks.
        return int(LinearMatroid(submatrix, keep_initial_representation=False).full_rank())

    def __reduce__(self) -> tuple[Any, ...]:
        return Columns, (self.matrix, list(self.column))


class ChainSum(Matroid):
    """The direct sum of the minors that lie between the sets of a chain.

    ``pieces`` partition the ground set of a matroid with the rank function ``rank``. The sets of
    the chain are the unions of the first pieces. So the summand on a piece is that matroid with the
    earlier pieces contracted, and the later ones deleted.
    """

    def __init__(
        self, rank: Callable[[Iterable[Hashable]], int], pieces: Sequence[Sequence[Hashable]]
    ) -> None:
        self._original_rank = rank
        self._pieces = pieces
        self._piece_of = {e: k for k, piece in enumerate(pieces) for e in piece}
        # For each piece that has been asked about: the elements of the earlier ones, and their rank.
        self._earlier: dict[int, list[Hashable]] = {}
        self._rank_of_earlier: dict[int, int] = {}

    def groundset(self) -> frozenset[Hashable]:
        return frozenset(self._piece_of)

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the sum, over the pieces, of the rank that the summand gives to its share of X."""
        shares: dict[int, list[Hashable]] = {}
        for e in X:
            shares.setdefault(self._piece_of[e], []).append(e)
        return sum(self._rank_in_summand(k, share) for k, share in shares.items())

    def _rank_in_summand(self, k: int, share: list[Hashable]) -> int:
        """Return by how much these elements of piece k raise the rank of the earlier pieces."""
        if k not in self._rank_of_earlier:
            self._earlier[k] = [e for piece in self._pieces[:k] for e in piece]
            self._rank_of_earlier[k] = self._original_rank(self._earlier[k])
        return self._original_rank([*self._earlier[k], *share]) - self._rank_of_earlier[k]


@dataclass(frozen=True)
class StandIn:
    """A made-up element. One is added to each smaller class of an equitable coloring, to fill it up."""

    number: int

    def __repr__(self) -> str:
        return f"stand-in {self.number}"


class Padded(Matroid):
    """The direct sum of a matroid and some parallel stand-ins, truncated to ``size``.

    The last ``count`` of the ``labels`` are the stand-ins, and ``rank`` is the matroid's rank
    function on the others. So an independent set has at most one stand-in, and at most ``size``
    elements in all.
    """

    def __init__(
        self, rank: Callable[[Any], int], labels: Sequence[Hashable], count: int, size: int
    ) -> None:
        self._original_rank = rank
        self._max_size = size
        self._original_elements = frozenset(labels[: len(labels) - count])
        self._groundset = frozenset(labels)

    def groundset(self) -> frozenset[Hashable]:
        return self._groundset

    def _rank(self, X: frozenset[Hashable]) -> int:
        """Return the rank of the original elements, plus 1 if X has a stand-in, but at most the size."""
        originals = self._original_elements & X
        rank = self._original_rank(originals)
        has_stand_in = len(originals) < len(X)
        if has_stand_in:
            rank += 1
        return min(rank, self._max_size)
