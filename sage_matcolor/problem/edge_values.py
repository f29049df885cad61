"""Costs or weights that are written on the edges of a graph, as in ``costs="weight"``.

The *label* of an edge is here what the graph has written on it, and not the name of an element. It is
a dict of *attributes*, or else one value. A number counts as the attributes "weight" and "label".
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from ..matroids.edges import EdgeLabels
from ..matroids.graphs import BicircularMatroid, CycleMatroid
from .numbers import is_real
from .problem import Problem

#: The names for an edge label that is a number, and no dict of attributes.
_WHOLE_LABEL = ("weight", "label")


def edge_values(problem: Problem, attribute: str, name: str) -> dict[Hashable, Any]:
    """Return this attribute of each element, from those of the matroids that were made from a graph.

    ``name`` is that of the argument. If several graphs have the attribute, they have to agree.

    ``problem.given`` and ``by_color.given`` are the matroids as the user passed them. Each may
    spell its edges in its own way, so ``ground.number`` finds the element. An element that has the
    attribute in no graph is left out, and is reported as missing when its value is asked for.
    """
    asked = f"{name}={attribute!r}"
    matroids = list(problem.given)
    if problem.by_color is not None:
        matroids += problem.by_color.given
    values: dict[Hashable, Any] = {}
    for matroid in matroids:
        for edge, label in _edge_labels(matroid).items():
            value = _attribute(label, attribute)
            if value is None:
                continue
            x = problem.ground.number(edge, "the graph")
            element = problem.ground.elements[x]
            earlier = values.setdefault(element, value)
            if earlier is not value and earlier != value:
                raise ValueError(f"{asked} is ambiguous: two graphs disagree on {element!r}")
    if problem.ground.elements and not values:
        raise ValueError(
            f"{asked} needs a graph whose edges have that attribute, or else numbers as labels and "
            'the name "weight". Matroid(G) may forget the labels of G; CycleMatroid(G) keeps them'
        )
    return values


def _edge_labels(matroid: Any) -> Mapping[Hashable, Any]:
    """Return the label, or the dict of attributes, of each edge. Other matroids have none.

    This package's matroids of graphs keep the edge labels in ``_labels``. For a graph of NetworkX
    that is an ``EdgeLabels``, which holds the dicts of ``attributes`` apart. Sage's graphic matroid
    is recognized by its method ``groundset_to_edges``.
    """
    if isinstance(matroid, (CycleMatroid, BicircularMatroid)):
        labels = matroid._labels
        if isinstance(labels, EdgeLabels):
            labels = labels.attributes
        return {edge: labels.get(edge) for edge in matroid.groundset()}
    if not hasattr(matroid, "groundset_to_edges"):
        return {}
    # Sage's graphic matroid has the labels only if they are distinct, as its elements. Otherwise it
    # may number the edges with Python's integers, and those must not be taken for labels.
    elements = matroid.groundset()
    if all(type(element) is int for element in elements):
        return {}
    return {element: element for element in elements}


def _attribute(label: Any, attribute: str) -> Any:
    """Return the attribute from an edge's label, or ``None`` if it has none."""
    if isinstance(label, Mapping):
        return label.get(attribute)
    return label if attribute in _WHOLE_LABEL and is_real(label) else None
