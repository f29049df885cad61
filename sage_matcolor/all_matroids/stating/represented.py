"""Sage's matroid of a graph or of a matrix that the prover has found.

``checker/all_matroids/classes.py`` defines the names of the classes, and the form of their *representations*.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ

from ...checker.all_matroids.classes import FIELD_ORDERS
from ...matroids.internal import Pullback, matrix_of_columns
from ...support.sage_env import graph_class
from ..prover.representations import Representation


def represented_matroid(
    name: str, representation: Representation, labels: Sequence[Hashable]
) -> Any:
    """Return the Sage matroid on these labels that has a representation for the class of this name.

    A cographic matroid is the ``dual()`` of a graphic one. Any other has its ``representation()``.
    """
    from sage.matroids.constructor import Matroid
    from sage.matroids.linear_matroid import RegularMatroid

    if name == "graphic":
        return _graphic_matroid(representation, labels)
    if name == "cographic":
        return _graphic_matroid(representation, labels).dual()
    if name == "regular":
        return RegularMatroid(matrix_of_columns(ZZ, representation), groundset=labels)
    field = GF(FIELD_ORDERS[name], "z")
    columns = [[field_element(field, entry) for entry in column] for column in representation]
    return Matroid(matrix=matrix_of_columns(field, columns), groundset=labels)


def field_element(field: Any, number: int) -> Any:
    """Return the element of Sage's field whose coefficients are the digits of this number.

    Sage builds these fields by Conway's polynomials, which are also those of the checker.
    """
    digits = ZZ(number).digits(field.characteristic())
    return sum((digit * field.gen() ** power for power, digit in enumerate(digits)), field.zero())


def _graphic_matroid(ends: Representation, labels: Sequence[Hashable]) -> Any:
    """Return the matroid of the graph with these edges. Sage names the elements by the edge labels."""
    from sage.matroids.graphic_matroid import GraphicMatroid

    if None in labels:  # which Sage takes for an edge without a label
        positions = range(len(labels))
        return Pullback(
            _graphic_matroid(ends, positions), dict(zip(labels, positions, strict=True))
        )
    edges = [(u, v, label) for (u, v), label in zip(ends, labels, strict=True)]
    graph = graph_class()(edges, format="list_of_edges", multiedges=True, loops=True)
    return GraphicMatroid(graph)
