"""The exchange digraph of a step, drawn layer by layer, with the step's path in black.

The vertices of the digraph are the colors and the elements. An arc into an element says that it may
take a color: in place of the arc's tail, or as it is if the tail is that color. *Layer* 0 has the
colors, and each later layer the elements that have enough arcs from earlier ones. A *step* of the
paper's algorithm moves the elements along a *path* from a color to a new element. An arc into the path
is *blocked* if the main matroid allows it, but another matroid or a conflict does not.

A vertex is drawn as a label in a box, at a *place* in inches. ``hues`` has the color on the screen
for each color of the coloring. ``Outlines`` finds curves for the arcs that go round the other boxes.

These names come from other modules:

- A ``Step`` has the labels of the ``elements``, the ``color_names``, the color of each colored
  element ``before`` it, and the arcs of its ``path``. Its ``digraph()`` is ``None`` if the digraph
  is too large to build, or if the step was loaded without its matroid.
- A ``Digraph`` has the elements of the ``layers`` 1, 2, ..., all its ``arcs``, and the ``blocked``
  ones. An ``Arc`` has a ``head`` that may take its ``color``, and a ``tail`` that is ``None`` if
  the arc leaves that color itself.
- ``canvas.node(text, place, hue, marked)`` draws a label in a box, which is white for the hue
  ``None``, and has a black outline if it is marked. ``up_to_outline(curve, v)`` cuts a curve off
  where it enters the box of v.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
- ``LINE`` is the height of a line of text and of a node, and ``box_width(text)`` is the width of a
  node. ``caption`` makes any label a short text. ``FAINT`` is a light gray.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from .canvas import FAINT, INK, LINE, Canvas, Point, box_width, caption
from .curves import Outlines
from .descriptions import Arc, Digraph, Step
from .scene import Unsuitable, require_at_most

#: The view of the whole digraph takes at most so many elements and colors.
_MAX_VERTICES = 120
#: Beside the colorings, a larger digraph is cut down to what bears on the path.
_MAX_VERTICES_BESIDE = 14
_MAX_ARCS_BESIDE = 20
#: A longer path is drawn without its layers, which would not fit on a page.
_MAX_LAYERED_PATH = 14
#: A path without its layers is drawn with at most so many boxes, in rows of so many inches.
_MAX_CHAIN = 40
_CHAIN_WIDTH = 4.0
#: The inches between two lines of one layer.
_BETWEEN_LINES = 0.5
#: The hue of a blocked arc, a dark red.
_BLOCKED = "#B2182B"


class _Vertex(NamedTuple):
    """A vertex of the digraph: the number of a color, or that of an element."""

    is_color: bool
    number: int


class _Spacing(NamedTuple):
    """The inches from one layer to the next, and how many vertices stand in one row."""

    between_layers: float
    row_length: int


def _color_vertex(c: int) -> _Vertex:
    return _Vertex(is_color=True, number=c)


def _element_vertex(x: int) -> _Vertex:
    return _Vertex(is_color=False, number=x)


def _tail(arc: Arc) -> _Vertex:
    """Return the vertex that the arc leaves: an element, or else the arc's color."""
    return _color_vertex(arc.color) if arc.tail is None else _element_vertex(arc.tail)


def _head(arc: Arc) -> _Vertex:
    """Return the vertex that the arc enters, which is always an element."""
    return _element_vertex(arc.head)


def draw_whole_digraph(canvas: Canvas, step: Step, hues: Mapping[int, str]) -> list[str]:
    """Draw all the layers, and return the notes that explain them. ``hues`` are by color.

    With so few vertices the digraph is never too large to build, so ``None`` means a missing
    matroid.
    """
    colors = range(len(step.color_names))
    elements = range(len(step.elements))
    require_at_most(_MAX_VERTICES, len(elements) + len(colors), "elements and colors")
    digraph = step.digraph()
    if digraph is None:
        raise Unsuitable("it needs the main matroid, which this loaded step does not hold")
    spacing = _Spacing(between_layers=1.0, row_length=12)
    return _draw_layers(canvas, step, digraph, colors, elements, hues, spacing)


def draw_digraph_near_path(canvas: Canvas, step: Step, hues: Mapping[int, str]) -> list[str]:
    """Draw as much of the digraph as can be read, and return the notes that explain it.

    That is all of a small one. Of a larger one it is the path in its layers, with the arcs into it
    unless those are too many. If the path is long or there is no digraph, it is the path as a chain.
    """
    digraph = step.digraph() if len(step.path) <= _MAX_LAYERED_PATH else None
    if digraph is None:
        _draw_path_alone(canvas, step, hues)
        return ["Of the digraph only the path is shown."]
    spacing = _Spacing(between_layers=0.75, row_length=8)
    colors = range(len(step.color_names))
    elements = range(len(step.elements))
    vertex_count = len(colors) + len(elements)
    if vertex_count <= _MAX_VERTICES_BESIDE and len(digraph.arcs) <= _MAX_ARCS_BESIDE:
        return _draw_layers(canvas, step, digraph, colors, elements, hues, spacing)
    on_path = {arc.head for arc in step.path}
    arcs = [arc for arc in digraph.arcs if arc.head in on_path]
    note = "Of the digraph only the arcs into the path are shown."
    if len(arcs) > 2 * _MAX_ARCS_BESIDE:
        arcs = []
        note = "Of the digraph only the path is shown."
    near_colors = sorted({arc.color for arc in (*arcs, *step.path) if arc.tail is None})
    # Each arc of the path but the first leaves the head of the one before, so no tail is missed.
    near_elements = on_path | {arc.tail for arc in arcs if arc.tail is not None}
    near_part = digraph._replace(arcs=arcs)
    notes = _draw_layers(canvas, step, near_part, near_colors, near_elements, hues, spacing)
    return [*notes, note]


def _draw_layers(
    canvas: Canvas,
    step: Step,
    digraph: Digraph,
    colors: Sequence[int],
    elements: Collection[int],
    hues: Mapping[int, str],
    spacing: _Spacing,
) -> list[str]:
    """Draw these colors and elements with the arcs between them, and return the notes on that.

    Each layer is a row, and the elements in no layer are a last row. The ends of the digraph's arcs
    and of the path's must all be among those given. The path is drawn last and in front. An element
    has the hue of its color before the step: white if it had none, and gray if that color has no
    hue. The elements on the path have a black outline. The only note explains the blocked arcs, if
    any are drawn.
    """
    texts = {_color_vertex(c): caption(step.color_names[c]) for c in colors}
    rows = {"layer 0": list(texts)}
    texts.update({_element_vertex(x): caption(step.elements[x]) for x in elements})
    for i, layer in enumerate(digraph.layers, 1):
        rows[f"layer {i}"] = [_element_vertex(x) for x in layer if x in elements]
    unlayered = set(elements).difference(*digraph.layers)
    rows["no layer"] = [_element_vertex(x) for x in sorted(unlayered)]
    places = _place_rows(canvas, rows, texts, spacing)

    number_of = {v: k for k, v in enumerate(places)}
    outlines = Outlines(list(places.values()), [box_width(texts[v]) for v in places], LINE)

    def draw_arc(arc: Arc, hue: str, width: float, z: int, dashes: str = "solid") -> None:
        head = number_of[_head(arc)]
        (curve,) = outlines.curves(number_of[_tail(arc)], head)
        canvas.arrow(outlines.up_to_outline(curve, head), hue, width, z, dashes)

    for arc in digraph.arcs:
        if arc in digraph.blocked:
            draw_arc(arc, _BLOCKED, width=1, z=2, dashes="dotted")
        elif arc not in step.path:
            draw_arc(arc, FAINT, width=0.8, z=1)
    for arc in step.path:
        draw_arc(arc, INK, width=2.5, z=3)

    on_path = set(map(_head, step.path))
    for v, place in places.items():
        color = v.number if v.is_color else step.before.get(v.number)
        hue = None if color is None else hues.get(color, FAINT)
        canvas.node(texts[v], place, hue, v in on_path)
    if any(arc in digraph.blocked for arc in digraph.arcs):
        return ["A dotted red arc is blocked by another matroid or a conflict."]
    return []


def _place_rows(
    canvas: Canvas,
    rows: Mapping[str, Sequence[_Vertex]],
    texts: Mapping[_Vertex, str],
    spacing: _Spacing,
) -> dict[_Vertex, Point]:
    """Return the place of each vertex, and write the name of each row that is not empty.

    The rows go down from y = 0, and each line is centered on x = 0. A long row is broken into
    several lines, and its name stands to the left of the first. The vertices are not drawn here.
    """
    places = {}
    name_ys = {}
    y = 0.0
    for name, vertices in rows.items():
        if not vertices:
            continue
        name_ys[name] = y
        for first in range(0, len(vertices), spacing.row_length):
            row = vertices[first : first + spacing.row_length]
            widths = [box_width(texts[v]) + 0.25 for v in row]
            x = -sum(widths) / 2
            for v, width in zip(row, widths, strict=True):
                places[v] = x + width / 2, y
                x += width
            y -= _BETWEEN_LINES
        y -= spacing.between_layers - _BETWEEN_LINES
    left = min(x - box_width(texts[v]) / 2 for v, (x, _) in places.items())
    for name, y in name_ys.items():
        canvas.text(name, (left - 0.3, y), "right")
    return places


def _draw_path_alone(canvas: Canvas, step: Step, hues: Mapping[int, str]) -> None:
    """Draw the path as a chain that runs to and fro. A very long one loses its middle.

    The chain starts at the color that the first arc leaves, and goes on with the head of each arc.
    Each element has the hue of its color before the step, and the new one is white. That color is
    the next arc's, so ``hues`` needs only the colors of the path's arcs.
    """
    source = step.path[0].color
    chain: list[tuple[str, str | None]] = [(caption(step.color_names[source]), hues[source])]
    for arc in step.path:
        color = step.before.get(arc.head)
        chain.append((caption(step.elements[arc.head]), None if color is None else hues[color]))
    if len(chain) > _MAX_CHAIN:
        kept = _MAX_CHAIN // 2 - 1
        chain[kept:-kept] = [(f"{len(chain) - 2 * kept} more", FAINT)]
    widths = [box_width(text) for text, _ in chain]
    pitch = max(widths) + 0.3
    row_length = max(1, int(_CHAIN_WIDTH / pitch))
    places = []
    for k in range(len(chain)):
        row, column = divmod(k, row_length)
        if row % 2:  # every other row runs from right to left
            column = row_length - 1 - column
        places.append((column * pitch, -0.6 * row))
    outlines = Outlines(places, widths, LINE)
    for k, (text, hue) in enumerate(chain):
        if k > 0:
            from_previous = [places[k - 1], places[k]]
            canvas.arrow(outlines.up_to_outline(from_previous, k), INK, width=2)
        canvas.node(text, places[k], hue)
