"""The whole Edmonds digraph and its layers, as Definitions 1, 3 and 10 of [AMPZ] have them.

They are for viewing. The algorithm in ``augmenting.py`` explores only the part that it needs.

The digraph has a vertex for each color and for each element. If x fits in the class of the color c,
it has an arc from c to x. Otherwise it has an arc to x from each member on the circuit that x closes
in that class. Both kinds are arcs *of color c*.

REFERENCES:

- [AMPZ] S. Arndt, B. Moseley, K. Pruhs and M. Zlatin, *Efficiently Coloring the Intersection of a
  General Matroid and Combinatorial Matroids*, arXiv:2508.19473.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..model.instance import UNCOLORED
from ..oracles.base import IndependentSet, Matroid
from .augmenting import Arcs

#: ``digraph[x][c]`` has the members of color c with an arc to the element x. It is empty if x fits,
#: so that the arc comes from the color itself.
Digraph = list[dict[int, list[int]]]
#: The elements of one layer, each with the arcs that enter it in the subgraph H.
Layer = dict[int, Arcs]


class _Arc(NamedTuple):
    """An arc into some element. Arcs sort by the layer of their tail, the earliest first."""

    tail_layer: int
    color: int
    #: An element, or ``None`` for the color itself, which is in layer 0.
    tail: int | None


def independent_classes(
    matroid: Matroid, coloring: Sequence[int]
) -> defaultdict[int, IndependentSet]:
    """Return the class of each color of a feasible partial coloring. An unused color has an empty one."""
    classes: defaultdict[int, IndependentSet] = defaultdict(matroid.new_set)
    for x, c in enumerate(coloring):
        if c != UNCOLORED:
            classes[c].add(x)
    return classes


def arcs_into(
    matroid: Matroid, coloring: Sequence[int], allowed: Sequence[Sequence[int]]
) -> Digraph:
    """Return the Edmonds digraph of a feasible partial coloring (Definition 1).

    Only arcs of the colors ``allowed[x]`` enter x. If those are lists, this is the pruned Edmonds
    digraph (Definition 10). No arc of its own color enters x. ``circuit(x)`` has the members on the
    circuit without x, and is never empty, since there are no loops.
    """
    classes = independent_classes(matroid, coloring)
    digraph = []
    for x in range(matroid.n):
        tails_by_color = {}
        for c in allowed[x]:
            if c != coloring[x]:
                tails_by_color[c] = [] if classes[c].fits(x) else sorted(classes[c].circuit(x))
        digraph.append(tails_by_color)
    return digraph


def chordless_layers(digraph: Digraph, slack: int) -> list[Layer]:
    """Return the layers L_1, L_2, ... of the color-chordless subgraph H (Definition 3).

    ``slack`` is the paper's B. The layer L_0 consists of the colors, and is not returned. An element
    joins the next layer if arcs of B + 1 colors enter it from the layers so far. It keeps B + 1 such
    arcs, with the earliest tails.

    They are kept as a dict from color to tail, where ``None`` stands for the color itself. An
    element that never gets enough arcs is in no layer.
    """
    layer_of: dict[int, int] = {}
    layers: list[Layer] = []
    while True:
        layer: Layer = {}
        for x, tails_by_color in enumerate(digraph):
            if x not in layer_of:
                arcs = _earliest_arcs(tails_by_color, layer_of)
                if len(arcs) > slack:
                    layer[x] = {arc.color: arc.tail for arc in sorted(arcs)[: slack + 1]}
        if not layer:
            return layers
        layers.append(layer)
        for x in layer:
            layer_of[x] = len(layers)


def _earliest_arcs(tails_by_color: dict[int, list[int]], layer_of: dict[int, int]) -> list[_Arc]:
    """Return the arc from the earliest layer for each color that has an arc from the layers so far.

    ``tails_by_color`` is one element's entry in the digraph. To take the earliest tail of each
    color is what makes the paths color-chordless (Lemma 8): no arc of that color could cut a path
    short. A color without tails is one in which the element fits, and is itself the tail.
    """
    arcs = []
    for color, tails in tails_by_color.items():
        in_layers = [y for y in tails if y in layer_of]
        if in_layers:
            earliest = min(in_layers, key=layer_of.__getitem__)
            arcs.append(_Arc(layer_of[earliest], color, earliest))
        elif not tails:
            arcs.append(_Arc(tail_layer=0, color=color, tail=None))
    return arcs
