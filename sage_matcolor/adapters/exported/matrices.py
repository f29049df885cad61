"""The definition of a linear matroid for the checker, whose matrices hold only whole numbers.

An entry of GF(p^d) or of a number field is written as its coefficients in the field's generator.
"""

from __future__ import annotations

from math import lcm
from typing import Any

from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from ...checker.one_instance.definitions.fields import MAX_DEGREE, MAX_ORDER
from ...matroids.internal import finite_degree

Vectors = list[list[Any]]


def binary_definition(vectors: list[int]) -> dict[str, Any]:
    """Return the definition of vectors over GF(2), each given as the bits of an integer."""
    height = max(1, max(vectors, default=0).bit_length())
    return {"kind": "binary", "columns": [format(vector, f"0{height}b") for vector in vectors]}


def matrix_definition(field: Any, columns: Vectors) -> dict[str, Any] | None:
    """Return the definition of these columns over a Sage field, or ``None`` if the checker lacks it."""
    if field is QQ:
        return _matrix(0, None, [_whole_multiple(column) for column in columns])
    if finite_degree(field) is not None:
        return _over_finite_field(field, columns)
    if isinstance(field, NumberField):
        return _over_number_field(field, columns)
    if type(field).__module__ in ("sage.rings.qqbar", "sage.rings.universal_cyclotomic_field"):
        return _over_algebraic_numbers(columns)
    return None


def _matrix(characteristic: int, modulus: list[int] | None, columns: Vectors) -> dict[str, Any]:
    return {
        "kind": "matrix",
        "characteristic": characteristic,
        "modulus": modulus,
        "columns": columns,
    }


def _whole_multiple(rationals: list[Any]) -> list[int]:
    """Return Sage's rationals, multiplied by their least common denominator."""
    denominator = lcm(*[entry.denominator() for entry in rationals])
    if denominator == 1:
        return list(map(int, rationals))
    return [int(entry * denominator) for entry in rationals]


def _over_finite_field(field: Any, columns: Vectors) -> dict[str, Any] | None:
    """Return the definition over a finite field in Sage's usual form, or ``None`` if it is too large."""
    p = int(field.characteristic())
    degree = finite_degree(field) or 1
    if degree > MAX_DEGREE or p**degree > MAX_ORDER:
        return None
    if degree == 1:
        residues = [list(map(int, column)) for column in columns]
        if p == 2:
            return {"kind": "binary", "columns": ["".join(map(str, bits)) for bits in residues]}
        return _matrix(p, None, residues)
    distinct_entries = {entry for column in columns for entry in column}
    coefficients = {
        entry: list(map(int, entry.polynomial().padded_list(degree))) for entry in distinct_entries
    }
    modulus = list(map(int, field.modulus().list()))
    return _matrix(p, modulus, [[coefficients[entry] for entry in column] for column in columns])


def _over_number_field(field: Any, columns: Vectors) -> dict[str, Any] | None:
    """Return the definition over a number field, or ``None`` if its degree is too large.

    A relative field is first given one generator over the rationals.
    """
    degree = int(field.absolute_degree())
    if degree > MAX_DEGREE:
        return None
    if not field.is_absolute():
        field = field.absolute_field("z")
        _, to_absolute = field.structure()
        columns = [list(map(to_absolute, column)) for column in columns]
    whole_columns = []
    for column in columns:
        whole = _whole_multiple([c for entry in column for c in entry.list()])
        whole_columns.append([whole[i : i + degree] for i in range(0, len(whole), degree)])
    return _matrix(0, _whole_multiple(field.polynomial().list()), whole_columns)


def _over_algebraic_numbers(columns: Vectors) -> dict[str, Any] | None:
    """Return the definition of columns of algebraic numbers, over a number field that holds them all."""
    from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics

    entries = [QQbar(entry) for column in columns for entry in column]
    field, in_field, _ = number_field_elements_from_algebraics(entries)
    remaining = iter(in_field)
    return matrix_definition(
        field, [[field(next(remaining)) for _ in column] for column in columns]
    )
