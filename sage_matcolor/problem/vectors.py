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
    """Each basis as a list of new, immutable vectors."""
    rows = [_entries(basis, f"bases[{i}]") for i, basis in enumerate(bases)]
    vectors = [(i, vector) for i, row in enumerate(rows) for vector in row]
    dimension = len(vectors[0][1]) if vectors else 0
    rings: dict[Any, int] = {}
    for i, vector in vectors:
        if len(vector) != dimension:
            raise ValueError(
                f"bases[{i}] has a vector of length {len(vector)}, but the first has {dimension}"
            )
        for ring in {entry.parent() for entry in vector}:
            rings.setdefault(ring, i)
    space = VectorSpace(_common_field(rings), dimension)
    result = [[space(vector) for vector in row] for row in rows]
    for row in result:
        for vector in row:
            vector.set_immutable()
    return result


def _entries(basis: Any, name: str) -> list[list[Any]]:
    if isinstance(basis, Matrix):
        entries, width = basis.list(), basis.ncols()
        return [entries[j::width] for j in range(width)]
    vectors = []
    for vector in as_family(basis, name):
        if isinstance(vector, Vector):
            vectors.append(vector.list())
        elif isinstance(vector, str) or not (hasattr(vector, "__len__") or has_keys(vector)):
            raise TypeError(
                f"{vector!r} in {name} is not a vector; for the elements of a matroid, pass matroid=M"
            )
        else:
            vectors.append(
                [_number(entry, name) for entry in as_row(vector, f"a vector in {name}")]
            )
    return vectors


def _number(entry: Any, name: str) -> Any:
    if isinstance(entry, Fraction):
        return QQ((entry.numerator, entry.denominator))
    number = py_scalar_to_element(entry)
    if not isinstance(number, Element):
        raise TypeError(
            f"{entry!r} in {name} is not a number; for the elements of a matroid, pass matroid=M"
        )
    return number


def _common_field(rings: dict[Any, int]) -> Any:
    for ring, i in rings.items():
        if not ring.is_exact():
            raise TypeError(
                f"bases[{i}] has entries in {ring}, and floating-point or symbolic ranks cannot be "
                "trusted; make them exact: write 1/10 for 0.1, or use QQ(x), A.change_ring(QQ), "
                "or AA for roots"
            )
    try:
        return get_coercion_model().common_parent(*rings).fraction_field() if rings else QQ
    except (TypeError, AttributeError):
        names = " and ".join(sorted(map(str, rings)))
        raise TypeError(f"the entries lie in no common field: they are in {names}") from None
