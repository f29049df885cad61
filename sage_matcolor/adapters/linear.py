"""Adapters for matroids given by a matrix.

``base.py`` says what each method returns. Here ``core(labels)`` takes the columns of ``labels`` out
of the matrix, and hands them to the oracle for their field.

Sage keeps a linear matroid's matrix in a class of its own, a *lean matrix*. The method
``representation()`` may pivot the user's matroid, and is slow over GF(2). So we take the data from
``__reduce__``, in the form in which Sage pickles them, which it keeps stable. Over GF(2) and GF(3)
a row is pickled as a bit set: a tuple of machine words, called *limbs*, with the lowest bit first.

These oracles are used. Each has the vector at position x as its element x.

- ``Binary`` takes vectors over GF(2) as the bits of integers, and ``PrimeField`` takes the rows of
  an array modulo a prime.
- ``ExtensionField(base, d)`` takes an oracle over GF(p) that has d consecutive vectors for each
  element.
- ``Rational`` takes integer vectors without a common factor, and an exact rank function.
- ``self.general_core(labels)`` asks ``quick_rank`` for each answer, and so suits any matroid.
  ``UnknownAdapter`` has no other oracle, and reads no matrix.

``Columns(matrix, labels)`` is our own matroid of a matrix's columns. Its ``vectors`` and
``positions`` give the columns of some labels, and where they stand. ``finite_degree(field)`` is d
for GF(p^d) in Sage's usual form, and else ``None``. ``NumberedRank(adapter, labels)`` is the
adapter's ``quick_rank`` as a function of numbers, and ``numbering`` maps each label to its
position.
"""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd, lcm
from typing import Any, NamedTuple

from sage.matrix.special import identity_matrix
from sage.rings.rational_field import QQ

from ..core.oracles.base import Matroid
from ..core.oracles.binary import Binary
from ..core.oracles.extension import ExtensionField
from ..matroids.internal import Columns, finite_degree
from .base import Adapter, Description, Labels, NumberedRank, UnknownAdapter, numbering

#: GF(p^d) is handled as a space over GF(p) up to this degree. The matrix grows d times each way.
_MAX_DEGREE = 8
#: The residues modulo a larger prime are kept as Python's integers, not as NumPy's of 64 bits.
_MAX_PRIME_FOR_INT64 = 2**62
#: Up to this size a ``RegularMatroid`` is read by its own ranks, as its matrix is not to be trusted.
_MAX_SMALL_REGULAR = 30
#: The columns of a binary matroid are quicker to ask than the matroid, if it has at least so many
#: elements in all, and so many for each element that is asked about.
_MIN_WIDE_BINARY = 20_000
_MIN_WIDTH_PER_ELEMENT = 100


# Which adapter a matroid gets, where its class alone does not tell.


def linear_adapter(matroid: Any) -> Adapter:
    """Return the adapter of a ``LinearMatroid``. Only a matrix over an exact field is read.

    Over any other ring, such as a partial field, the ranks of submatrices need not be the matroid's.
    """
    ring = matroid.base_ring()
    if not ring.is_exact():
        warnings.warn(
            f"the matroid's matrix is over {ring}, which is not exact: with floating-point "
            "entries its ranks cannot be trusted; build it over QQ, AA or a number field",
            stacklevel=2,
        )
        return UnknownAdapter(matroid)
    if not ring.is_field():
        return UnknownAdapter(matroid)
    return FieldAdapter(matroid)


def regular_adapter(matroid: Any) -> Adapter:
    """Return the adapter of a ``RegularMatroid``, which is quicker if the matrix is a digraph's."""
    if all(map(is_incidence_column, integer_columns(matroid).values())):
        return IncidenceAdapter(matroid)
    return RegularAdapter(matroid)


def is_incidence_column(column: Sequence[int]) -> bool:
    """Return whether a column has at most one 1, at most one -1, and zeros otherwise."""
    nonzero_entries = sorted(filter(None, column))
    return nonzero_entries in ([], [-1], [1], [-1, 1])


# Taking the matrix out of a Sage matroid.


class _Representation(NamedTuple):
    """The matrix of one of Sage's linear matroids."""

    lean_matrix: Any
    #: The label of each column of the whole matrix.
    labels: Sequence[Hashable]
    #: Whether the whole matrix is an identity matrix followed by ``lean_matrix``.
    is_reduced: bool


def _pickled_fields(sage_object: Any) -> Any:
    """Return the tuple of data in the pickle of one of Sage's linear matroids or lean matrices."""
    arguments_to_unpickle = sage_object.__reduce__()[1]
    _version, fields = arguments_to_unpickle
    return fields


def _representation(matroid: Any) -> _Representation:
    """Return the matrix of one of Sage's linear matroids, and leave the matroid as it is."""
    lean_matrix, labels, reduced, _name = _pickled_fields(matroid)
    return _Representation(lean_matrix, labels, is_reduced=reduced is True)


def columns_of(matroid: Any) -> Columns:
    """Return one of Sage's linear matroids as the columns of an ordinary Sage matrix."""
    representation = _representation(matroid)
    matrix = representation.lean_matrix._matrix_()
    if representation.is_reduced:
        matrix = identity_matrix(matrix.base_ring(), matrix.nrows()).augment(matrix)
    return Columns(matrix, representation.labels)


def integer_columns(matroid: Any) -> dict[Hashable, list[int]]:
    """Return the column of each element of a ``RegularMatroid``, without building a Sage matrix."""
    representation = _representation(matroid)
    height, width, *_, entries_by_rows = _pickled_fields(representation.lean_matrix)
    columns = [entries_by_rows[j::width] for j in range(width)]
    if representation.is_reduced:
        unit_vectors = [[int(i == j) for i in range(height)] for j in range(height)]
        columns = unit_vectors + columns
    return dict(zip(representation.labels, columns, strict=True))


# Oracles from vectors. The vector ``vectors[x]`` becomes the element x.


def _binary_core(vectors: list[list[int]]) -> Binary:
    """Return the oracle of vectors of zeros and ones, which takes each as the bits of an integer."""
    binary_numerals = ("".join(map(str, vector)) for vector in vectors)
    return Binary([int(numeral, 2) if numeral else 0 for numeral in binary_numerals])


def _prime_field_core(vectors: list[list[int]], prime: int) -> Matroid:
    """Return the oracle of vectors of residues modulo a prime.

    There is at least one vector, and all have one length. ``PrimeField`` takes them as the rows of
    an array, and ``Binary`` is a quicker oracle for the prime 2.
    """
    if prime == 2:
        return _binary_core(vectors)
    import numpy as np

    from ..core.oracles.modular import PrimeField

    entry_type = np.int64 if prime < _MAX_PRIME_FOR_INT64 else object
    return PrimeField(np.array(vectors, dtype=entry_type), prime)


def _extension_field_core(vectors: list[list[Any]], field: Any) -> Matroid:
    """Return the oracle of vectors over GF(p^d), which computes over GF(p).

    Let a generate the field. Over GF(p), the multiples of a vector v have the basis v, av, ...,
    a^(d-1) v. The oracle takes these d vectors for each v, with each of their entries written as
    its d coordinates over GF(p). Then k vectors are independent over GF(p^d) just if their k · d
    long vectors are independent over GF(p), which is what ``ExtensionField`` tests.
    """
    degree = int(field.degree())
    powers = [field.gen() ** i for i in range(degree)]

    def coordinates(entry: Any) -> list[int]:
        # The entry is a polynomial in a. These are its coefficients of 1, a, ..., a^(d-1).
        return list(map(int, entry.polynomial().padded_list(degree)))

    distinct_entries = {entry for vector in vectors for entry in vector}
    # ``multiples[entry][i]`` holds the coordinates of a^i times the entry.
    multiples = {
        entry: [coordinates(entry * power) for power in powers] for entry in distinct_entries
    }
    long_vectors = []
    for vector in vectors:
        multiples_by_row = [multiples[entry] for entry in vector]
        for i in range(degree):
            long_vectors.append([c for of_entry in multiples_by_row for c in of_entry[i]])
    return ExtensionField(_prime_field_core(long_vectors, int(field.characteristic())), degree)


def _rational_core(vectors: list[list[Any]], exact_rank: NumberedRank) -> Matroid:
    """Return the oracle of rational vectors.

    It computes modulo a prime, and so may see a dependence that is not there. Before a claim rests
    on a dependence, it asks ``exact_rank``.
    """
    import numpy as np

    from ..core.oracles.modular import Rational

    return Rational(np.array(list(map(_primitive_multiple, vectors)), dtype=object), exact_rank)


def _primitive_multiple(vector: list[Any]) -> list[int]:
    """Return the positive multiple of a rational vector whose entries are integers with the gcd 1.

    The zero vector stays as it is. To scale a column does not change the matroid.
    """
    denominator = lcm(*[entry.denominator() for entry in vector])
    if denominator != 1:
        vector = [entry * denominator for entry in vector]
    integers = list(map(int, vector))
    common_factor = gcd(*integers)
    if common_factor > 1:
        return [entry // common_factor for entry in integers]
    return integers


def _support_core(regular_matroid: Any, labels: Labels) -> Binary:
    """Return the binary oracle of a regular matroid's columns, with a 1 for each nonzero entry.

    If the matrix is totally unimodular, that is the same matroid.
    """
    column_of = integer_columns(regular_matroid)
    return _binary_core([[int(entry != 0) for entry in column_of[e]] for e in labels])


def _binary_description(matroid: Matroid) -> Description:
    """Return the word "binary", and the fundamental circuits of the greedy basis of this oracle.

    Each circuit lists an element outside the basis, and then the members whose sum it is. So these
    determine a binary matroid on a given ground set, and do not depend on the choice of a matrix.
    """
    basis = matroid.new_set()
    circuits = []
    for x in range(matroid.n):
        if basis.fits(x):
            basis.add(x)
        else:
            circuits.append([x, *sorted(basis.circuit(x))])  # ``circuit`` leaves x out
    return ["binary", circuits]


# The adapters.


class ColumnsAdapter(Adapter):
    """The adapter of our ``Columns``: the columns of a matrix over any exact field."""

    takes_repeats = True
    thread_safe = False  # the entries may be PARI's

    @cached_property
    def columns(self) -> Columns:
        """Return the matroid as the columns of a matrix."""
        columns: Columns = self.matroid
        return columns

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Return the rank of a submatrix. Sage's ``LinearMatroid`` would pivot the whole matrix."""
        return self.columns._rank(frozenset(elements))

    def core(self, labels: Labels) -> Matroid:
        """Return the oracle that suits the field. Infinite fields but QQ get the general one.

        So do finite fields of an unusual form, and those of so high a degree that the vectors over
        GF(p) would be too long.
        """
        matrix = self.columns.matrix
        if not labels or not matrix.nrows():
            return Binary([0] * len(labels))  # every element is a loop
        field = matrix.base_ring()
        if field is QQ:
            return _rational_core(self.columns.vectors(labels), self._rank_by_matrix(labels))
        degree = finite_degree(field)
        if degree is None or degree > _MAX_DEGREE:
            return self.general_core(labels)
        vectors = self.columns.vectors(labels)
        if degree > 1:
            return _extension_field_core(vectors, field)
        residues = [list(map(int, vector)) for vector in vectors]
        return _prime_field_core(residues, int(field.order()))

    def _rank_by_matrix(self, labels: Labels) -> NumberedRank:
        """Return the exact rank function on the numbers of ``labels``.

        It holds the matrix and none of the user's objects, so that it is cheap to send to a worker.
        """
        matrix = self.columns.matrix
        by_position = ColumnsAdapter(Columns(matrix, range(matrix.ncols())))
        return NumberedRank(by_position, self.columns.positions(labels))

    def description(self, labels: Labels) -> Description:
        """Return the field and the reduced row echelon form, which no pivot changes."""
        matrix = self.columns.matrix
        echelon_form = matrix.matrix_from_columns(self.columns.positions(labels)).rref()
        nonzero_rows = [[str(entry) for entry in row] for row in echelon_form.rows() if row]
        return ["linear", _field_description(matrix.base_ring()), nonzero_rows]


@dataclass
class FieldWithEquations:
    """In a description, a field whose entries are written in generators that satisfy equations."""

    characteristic: int
    #: The coefficients of each generator's minimal polynomial, as text.
    equations: list[list[str]]


def _field_description(field: Any) -> int | FieldWithEquations:
    """Return the field's characteristic, with the equations of its generators if there are any.

    An entry such as "a + 1" means nothing without them: GF(9) has three moduli.
    """
    characteristic = int(field.characteristic())
    equations = []
    while field.base_ring() not in (field, None):  # down a tower of extensions
        for name in ("modulus", "defining_polynomial", "polynomial"):
            if hasattr(field, name):
                polynomial = getattr(field, name)()
                equations.append([str(coefficient) for coefficient in polynomial.list()])
                break
        field = field.base_ring()
    return FieldWithEquations(characteristic, equations) if equations else characteristic


class FieldAdapter(ColumnsAdapter):
    """The adapter of Sage's ``LinearMatroid`` over an exact field."""

    fragile = True

    @cached_property
    def columns(self) -> Columns:
        return columns_of(self.matroid)

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Return the rank of a submatrix, or for the whole ground set the one that Sage has kept."""
        subset = frozenset(elements)
        if len(subset) == self.matroid.size():
            return int(self.matroid.full_rank())
        return super().quick_rank(subset)


class SmallFieldAdapter(FieldAdapter):
    """The adapter of Sage's matroids over GF(3) and GF(4).

    These pivot in bit sets, quickly and without being interrupted. So the object itself is asked.
    """

    fragile = False
    quick_rank = Adapter.quick_rank


class TernaryAdapter(SmallFieldAdapter):
    """The adapter of Sage's ``TernaryMatroid``."""

    def core(self, labels: Labels) -> Matroid:
        """Return the oracle over GF(3), built straight from Sage's bit sets where that is simple.

        Sage keeps two bit sets for each row: where it is not 0, and where it is -1. Their sum is
        0, 1 or 2, which is the entry modulo 3.

        The inherited method, which goes through an ordinary matrix, takes the other cases: a
        reduced matrix, whose identity columns are not in the bit sets, and a matrix without rows or
        wanted columns.
        """
        import numpy as np

        from ..core.oracles.modular import PrimeField

        representation = _representation(self.matroid)
        *_, limb_bytes, nonzero, negative = _pickled_fields(representation.lean_matrix)
        if representation.is_reduced or not labels or not nonzero:
            return super().core(labels)

        def bit_matrix(rows: list[tuple[int, ...]]) -> Any:
            limbs = np.array(rows, dtype=f"<u{limb_bytes}")
            return np.unpackbits(limbs.view(np.uint8), axis=1, bitorder="little")

        # The bits that fill up the last limb give further columns, which no label selects.
        columns = (bit_matrix(nonzero) + bit_matrix(negative)).T
        position = numbering(representation.labels)
        return PrimeField(columns[[position[e] for e in labels]], 3)


class BinaryAdapter(Adapter):
    """The adapter of Sage's ``BinaryMatroid``. A vector over GF(2) is the bits of an integer here."""

    takes_repeats = True

    @cached_property
    def _vectors(self) -> dict[Hashable, int]:
        """Return the vector of each element."""
        labels = list(self.matroid.groundset())
        return dict(zip(labels, self.core(labels).vectors, strict=True))

    def quick_rank(self, elements: Iterable[Hashable]) -> int:
        """Return the rank; for a few columns of a wide matrix, by eliminating in those alone.

        Sage pivots in all columns, however few are asked about.
        """
        subset = frozenset(elements)
        if self.matroid.size() < max(_MIN_WIDE_BINARY, _MIN_WIDTH_PER_ELEMENT * len(subset)):
            return super().quick_rank(subset)
        return _binary_rank(map(self._vectors.__getitem__, subset))

    def core(self, labels: Labels) -> Binary:
        """Return the oracle, built straight from Sage's bit sets.

        The rows are written one after the other as a string of bits, so a column is a slice of it.
        A ``BinaryMatroid`` always pickles its whole matrix, never a reduced one.

        The bits that fill up a row's last limb belong to no column, and are never read. A matrix
        without rows has only loops.
        """
        representation = _representation(self.matroid)
        *_, limb_bytes, rows = _pickled_fields(representation.lean_matrix)
        if not rows:
            return Binary([0] * len(labels))
        limb_format = f"0{8 * limb_bytes}b"
        bits = "".join([format(limb, limb_format)[::-1] for row in rows for limb in row])
        row_length = len(bits) // len(rows)
        position = numbering(representation.labels)
        return Binary([int(bits[position[e] :: row_length], 2) for e in labels])

    def description(self, labels: Labels) -> Description:
        return _binary_description(self.core(labels))


def _binary_rank(vectors: Iterable[int]) -> int:
    """Return the rank over GF(2) of integers that stand for their bits, by Gaussian elimination.

    The kept vectors have different highest bits, so they are independent. Each given vector is
    reduced by them until it is 0 or can be kept, so they span all.
    """
    basis_by_highest_bit: dict[int, int] = {}
    for vector in vectors:
        while vector:
            highest_bit = vector.bit_length()
            if highest_bit not in basis_by_highest_bit:
                basis_by_highest_bit[highest_bit] = vector
                break
            vector ^= basis_by_highest_bit[highest_bit]
    return len(basis_by_highest_bit)


class IncidenceAdapter(BinaryAdapter):
    """The adapter of a ``RegularMatroid`` whose matrix is the incidence matrix of a digraph.

    Such a matrix is totally unimodular, so it has the same matroid over GF(2).
    """

    has_edges = True

    def core(self, labels: Labels) -> Binary:
        """Return the oracle of the columns modulo 2, where both 1 and -1 become 1."""
        return _support_core(self.matroid, labels)


class RegularAdapter(Adapter):
    """The adapter of any other ``RegularMatroid``.

    Sage does not check that the matrix is totally unimodular, and no quick test does. If it is not,
    its matroid modulo 2 may be another one, and Sage's pivots may be wrong.
    """

    takes_repeats = True
    has_edges = True

    def core(self, labels: Labels) -> Matroid:
        """Return the rational oracle for a large matrix that looks right, and else the general one.

        The rational oracle confirms its dependences by the matroid's own ranks. Its independent sets
        are those of the matrix, and each result is later checked against the matroid itself.

        A small matroid is quick enough by those ranks alone. A totally unimodular matrix has only
        the entries 0, 1 and -1. One with other entries is not, so Sage's ranks may differ from
        those over the rationals, and only Sage's are asked. The general oracle is right in every
        case, so it also takes a matrix that is all zeros or has no zero.
        """
        column_of = integer_columns(self.matroid)
        if len(column_of) <= _MAX_SMALL_REGULAR or not labels:
            return self.general_core(labels)
        entries = {entry for column in column_of.values() for entry in column}
        looks_unimodular = entries in ({0, 1}, {0, -1}, {0, 1, -1})
        if not looks_unimodular:
            return self.general_core(labels)
        vectors = [list(map(QQ, column_of[e])) for e in labels]
        return _rational_core(vectors, NumberedRank(self, labels))

    def description(self, labels: Labels) -> Description:
        """Return the description of the matrix modulo 2, which has this matroid if it is totally unimodular."""
        return _binary_description(_support_core(self.matroid, labels))
