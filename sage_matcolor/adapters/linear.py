"""Adapters for matroids given by a matrix."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from math import gcd, lcm
from typing import Any

from sage.matrix.special import identity_matrix
from sage.rings.rational_field import QQ

from ..core.oracles.base import Matroid
from ..core.oracles.binary import Binary
from ..core.oracles.extension import ExtensionField
from ..matroids.internal import Columns, finite_degree
from .base import Adapter, Labels, NumberedRank, UnknownAdapter, numbering

#: GF(p^d) is handled as a space over GF(p) up to this degree.
_MAX_DEGREE = 8
#: A regular matroid that may not be one is read by its own ranks up to this size.
_SMALL_REGULAR = 30
#: From this size on, the columns of a binary matroid are quicker to ask than the matroid.
_WIDE_BINARY = 20_000


class ColumnsAdapter(Adapter):
    """The rank of a submatrix is far cheaper than ``LinearMatroid.rank``, and pivots nothing."""

    thread_safe = False

    @cached_property
    def columns(self) -> Columns:
        columns: Columns = self.matroid
        return columns

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        return self.columns._rank(frozenset(elements))

    def _entries(self, labels: Labels) -> list[list[Any]]:
        matrix, column = self.columns.matrix, self.columns.column
        entries, width = matrix.list(), matrix.ncols()
        return [entries[column[e] :: width] for e in labels]

    def _exact_rank(self, labels: Labels) -> NumberedRank:
        """It holds the matrix alone, so that it is cheap to send to a worker."""
        matrix, column = self.columns.matrix, self.columns.column
        numbered = ColumnsAdapter(Columns(matrix, range(matrix.ncols())))
        return NumberedRank(numbered, [column[e] for e in labels])

    def core(self, labels: Labels) -> Matroid:
        field = self.columns.matrix.base_ring()
        if not labels or not self.columns.matrix.nrows():
            return Binary([0] * len(labels))
        if field is QQ:
            return _rational(self._entries(labels), self._exact_rank(labels))
        if 0 < (degree := finite_degree(field)) <= _MAX_DEGREE:
            vectors = self._entries(labels)
            if degree == 1:
                return _prime_field([list(map(int, v)) for v in vectors], int(field.order()))
            base = _prime_field(_over_prime_field(vectors, field), int(field.characteristic()))
            return ExtensionField(base, degree)
        return self.general(labels)

    def description(self, labels: Labels) -> Any:
        matrix, column = self.columns.matrix, self.columns.column
        reduced = matrix.matrix_from_columns([column[e] for e in labels]).rref()
        rows = [[str(entry) for entry in row] for row in reduced.rows() if row]
        return ["linear", int(matrix.base_ring().characteristic()), rows]


def _prime_field(vectors: list[list[int]], prime: int) -> Matroid:
    if prime == 2:
        return Binary([int("".join(map(str, vector)) or "0", 2) for vector in vectors])
    import numpy as np

    from ..core.oracles.modular import PrimeField

    return PrimeField(np.array(vectors, dtype=np.int64 if prime < 2**62 else object), prime)


def _over_prime_field(vectors: list[list[Any]], field: Any) -> list[list[int]]:
    """The coordinates over GF(p) of v, av, a²v, ... for each vector v, where a generates."""
    degree = int(field.degree())
    powers = [field.gen() ** i for i in range(degree)]
    multiples = {
        entry: [list(map(int, (entry * a).polynomial().padded_list(degree))) for a in powers]
        for entry in {entry for vector in vectors for entry in vector}
    }
    blocks = ([multiples[entry] for entry in vector] for vector in vectors)
    return [[c for entry in block for c in entry[i]] for block in blocks for i in range(degree)]


def _rational(vectors: list[list[Any]], exact_rank: NumberedRank) -> Matroid:
    import numpy as np

    from ..core.oracles.modular import Rational

    primitive = []
    for vector in vectors:
        scale = lcm(*[entry.denominator() for entry in vector])
        integers = list(map(int, vector if scale == 1 else [entry * scale for entry in vector]))
        content = gcd(*integers)
        primitive.append(integers if content <= 1 else [entry // content for entry in integers])
    return Rational(np.array(primitive, dtype=object), exact_rank)


def _pickled_matrix(matroid: Any) -> tuple[Any, Sequence[Hashable], bool]:
    """Sage's lean matrix, its labels, and whether an identity matrix belongs in front.

    ``representation()`` may pivot the user's matroid, and is slow over GF(2). The pickle has
    the same data, in a form that Sage keeps stable.
    """
    lean, labels, reduced, _ = matroid.__reduce__()[1][1]
    return lean, labels, reduced is True


def columns_of(matroid: Any) -> Columns:
    lean, labels, reduced = _pickled_matrix(matroid)
    matrix = lean._matrix_()
    if reduced:
        matrix = identity_matrix(matrix.base_ring(), matrix.nrows()).augment(matrix)
    return Columns(matrix, labels)


class FieldAdapter(ColumnsAdapter):
    """A ``LinearMatroid`` over an exact field."""

    fragile = True

    @cached_property
    def columns(self) -> Columns:
        return columns_of(self.matroid)

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        subset = frozenset(elements)
        if len(subset) == self.matroid.size():
            return int(self.matroid.full_rank())
        return super().quick_rank(subset)


class SmallFieldAdapter(FieldAdapter):
    """Over GF(3) and GF(4) Sage pivots in bit sets: quickly, and without being interrupted."""

    fragile = False
    quick_rank = Adapter.quick_rank


class TernaryAdapter(SmallFieldAdapter):
    """Sage keeps two bit sets for each row: where it is not 0, and where it is -1."""

    def core(self, labels: Labels) -> Matroid:
        import numpy as np

        from ..core.oracles.modular import PrimeField

        lean, order, reduced = _pickled_matrix(self.matroid)
        *_, limb_bytes, nonzero, negative = lean.__reduce__()[1][1]
        if reduced or not labels or not nonzero:
            return super().core(labels)

        def bits(rows: list[tuple[int, ...]]) -> Any:
            limbs = np.array(rows, dtype=f"<u{limb_bytes}")
            return np.unpackbits(limbs.view(np.uint8), axis=1, bitorder="little")

        column = numbering(order)
        return PrimeField((bits(nonzero) + bits(negative)).T[[column[e] for e in labels]], 3)


class BinaryAdapter(Adapter):
    @cached_property
    def _vectors(self) -> dict[Hashable, int]:
        labels = list(self.matroid.groundset())
        whole = self.core(labels)
        assert isinstance(whole, Binary)
        return dict(zip(labels, whole.vectors, strict=True))

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Sage pivots in all columns, however few are asked about."""
        subset = frozenset(elements)
        if self.matroid.size() < max(_WIDE_BINARY, 100 * len(subset)):
            return super().quick_rank(subset)
        by_length: dict[int, int] = {}
        for v in map(self._vectors.__getitem__, subset):
            while v and (other := by_length.setdefault(v.bit_length(), v)) is not v:
                v ^= other
        return len(by_length)

    def core(self, labels: Labels) -> Matroid:
        lean, order, _ = _pickled_matrix(self.matroid)
        *_, limb_bytes, rows = lean.__reduce__()[1][1]
        if not rows:
            return Binary([0] * len(labels))
        digits = f"0{8 * limb_bytes}b"
        bits = "".join([format(limb, digits)[::-1] for row in rows for limb in row])
        width, column = len(bits) // len(rows), numbering(order)
        return Binary([int(bits[column[e] :: width], 2) for e in labels])

    def description(self, labels: Labels) -> Any:
        return _binary_description(self.core(labels))


def _binary_description(matroid: Matroid) -> Any:
    """The fundamental circuits of the first basis, which determine a binary matroid."""
    basis = matroid.new_set()
    circuits = []
    for x in range(matroid.n):
        if basis.fits(x):
            basis.add(x)
        else:
            circuits.append([x, *sorted(basis.circuit(x))])
    return ["binary", circuits]


def integer_columns(matroid: Any) -> dict[Hashable, list[int]]:
    """Of a ``RegularMatroid``, without building a Sage matrix."""
    lean, order, reduced = _pickled_matrix(matroid)
    height, width, *_, entries = lean.__reduce__()[1][1]
    units = [[int(i == j) for i in range(height)] for j in range(height if reduced else 0)]
    return dict(zip(order, [*units, *(entries[j::width] for j in range(width))], strict=True))


def _supports(matroid: Any, labels: Labels) -> Matroid:
    columns = integer_columns(matroid)
    return _prime_field([[int(entry != 0) for entry in columns[e]] for e in labels], 2)


class IncidenceAdapter(BinaryAdapter):
    """A digraph's incidence matrix has the same matroid over every field."""

    has_edges = True

    def core(self, labels: Labels) -> Matroid:
        return _supports(self.matroid, labels)


class RegularAdapter(Adapter):
    """Sage does not check that the matrix is totally unimodular, and no quick test does.

    If it is not, its matroid modulo 2 may be another one, and Sage's pivots may be wrong.
    """

    has_edges = True

    def core(self, labels: Labels) -> Matroid:
        columns = integer_columns(self.matroid)
        entries = {entry for column in columns.values() for entry in column}
        if len(columns) <= _SMALL_REGULAR or not labels or not {0} < entries <= {-1, 0, 1}:
            return self.general(labels)
        vectors = [list(map(QQ, columns[e])) for e in labels]
        return _rational(vectors, NumberedRank(self, labels))

    def description(self, labels: Labels) -> Any:
        return _binary_description(_supports(self.matroid, labels))


def regular_adapter(matroid: Any) -> Adapter:
    ends = (sorted(filter(None, column)) for column in integer_columns(matroid).values())
    is_incidence = all(signs in ([], [-1], [1], [-1, 1]) for signs in ends)
    return (IncidenceAdapter if is_incidence else RegularAdapter)(matroid)


def linear_adapter(matroid: Any) -> Adapter:
    ring = matroid.base_ring()
    if not ring.is_exact():
        warnings.warn(
            f"the matroid's matrix is over {ring}, which is not exact: with floating-point "
            "entries its ranks cannot be trusted; build it over QQ, AA or a number field",
            stacklevel=2,
        )
    elif ring.is_field():
        return FieldAdapter(matroid)
    return UnknownAdapter(matroid)  # over a partial field, only its own rank will do
