"""Bases typed as matrices, vectors or lists of numbers, read into one exact vector space."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from sage.modules.free_module import VectorSpace
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Matrix, Vector, get_coercion_model

from ..support.arguments import as_family, as_row
from ..support.keys import has_keys


def read_bases(bases: list[Any]) -> list[list[Any]]:
    """Return each basis as a list of new, immutable vectors, all over one field.

    A basis is a matrix, which stands for its columns, or a collection of vectors. Entries that are
    not exact, and vectors of different lengths, are refused. Whether they really are bases is not
    checked here.
    """
    given = [_entries(basis, f"bases[{i}]") for i, basis in enumerate(bases)]
    dimension = _common_length(given)
    space = VectorSpace(_common_field(_rings_of_entries(given)), dimension)
    result = [[space(entries) for entries in basis] for basis in given]
    for basis in result:
        for vector in basis:
            vector.set_immutable()
    return result


def _common_length(bases: list[list[list[Any]]]) -> int:
    """Return the length that all vectors of all bases must have, or 0 if there is no vector."""
    length = next((len(vector) for basis in bases for vector in basis), 0)
    for i, basis in enumerate(bases):
        for vector in basis:
            if len(vector) != length:
                raise ValueError(
                    f"bases[{i}] has a vector of length {len(vector)}, but the first has {length}"
                )
    return length


def _rings_of_entries(bases: list[list[list[Any]]]) -> dict[Any, int]:
    """Return each ring in which an entry lies, with the position of the first basis that has one."""
    first_basis: dict[Any, int] = {}
    for i, basis in enumerate(bases):
        for vector in basis:
            for ring in {entry.parent() for entry in vector}:
                first_basis.setdefault(ring, i)
    return first_basis


def _entries(basis: Any, name: str) -> list[list[Any]]:
    """Return each vector of the basis called ``name`` as a list. A matrix stands for its columns."""
    if isinstance(basis, Matrix):
        row_by_row = basis.list()
        width = basis.ncols()
        return [row_by_row[j::width] for j in range(width)]
    return [_entries_of_vector(vector, name) for vector in as_family(basis, name)]


def _entries_of_vector(vector: Any, name: str) -> list[Any]:
    """Return the entries of a vector in the basis called ``name``, as numbers of Sage.

    ``as_row`` lists a sequence, or a ``Family`` with the keys 0, 1, ..., and refuses anything else
    with keys.
    """
    if isinstance(vector, Vector):
        return list(vector.list())
    has_entries = hasattr(vector, "__len__") or has_keys(vector)
    if isinstance(vector, str) or not has_entries:
        raise TypeError(
            f"{vector!r} in {name} is not a vector; for the elements of a matroid, pass matroid=M"
        )
    return [_number(entry, name) for entry in as_row(vector, f"a vector in {name}")]


def _number(entry: Any, name: str) -> Any:
    """Return an entry in the basis called ``name`` as an element of one of Sage's rings.

    ``py_scalar_to_element`` converts Python's and NumPy's numbers, and returns anything else as it
    is. A float passes here, and is refused by ``_common_field``.
    """
    if isinstance(entry, Fraction):
        return QQ((entry.numerator, entry.denominator))
    number = py_scalar_to_element(entry)
    if not isinstance(number, Element):
        raise TypeError(
            f"{entry!r} in {name} is not a number; for the elements of a matroid, pass matroid=M"
        )
    return number


def _common_field(rings: dict[Any, int]) -> Any:
    """Return the exact field into which Sage takes all the rings, or the rationals if there are none.

    Each ring comes with the position of a basis that uses it, which an error names.

    ``common_parent`` is the ring into which Sage coerces them all, and its field of fractions is
    taken, so integers give the rationals. An inexact ring is a ``TypeError``, and so are rings that
    have no such field.
    """
    for ring, i in rings.items():
        if not ring.is_exact():
            raise TypeError(
                f"bases[{i}] has entries in {ring}, and floating-point or symbolic ranks cannot be "
                "trusted; make them exact: write 1/10 for 0.1, or use QQ(x), A.change_ring(QQ), "
                "or AA for roots"
            )
    if not rings:
        return QQ
    try:
        return get_coercion_model().common_parent(*rings).fraction_field()
    except (TypeError, AttributeError):
        names = " and ".join(sorted(map(str, rings)))
        raise TypeError(f"the entries lie in no common field: they are in {names}") from None
