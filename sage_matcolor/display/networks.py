"""The views that draw a graph: that of a graphic matroid, or that of the conflicts.

In the first, the elements are the edges, and in the second they are the vertices. Either way they
are numbers. A ``Scene`` holds their classes, the user's options and the canvas. A *hue* is a color on
the screen, and a *part* is one of the first partition matroid. A ``Drawing`` is a graph that has been
laid out, in inches, and can be drawn in several places. A view that cannot show a scene raises
``Unsuitable`` before it draws anything. The *label* of an edge or a vertex is the text written on it.

These names come from other modules:

- ``scene.elements[x]`` is the user's label of x, and ``scene.label(x)`` is that as a short text.
  ``class_of`` gives the class of each element that has one. ``names``, ``keys`` and ``hues`` have
  an entry for each class. ``scene.hue(x)`` is the hue of the class of x, or ``None``.
  ``scene.marked`` is the set of the elements that are to be highlighted in black.
- ``scene.part_of`` gives an element's part in the first partition matroid. It has only the elements
  whose part is worth showing, and is empty if there are none.
- ``scene.shapes.networks()`` returns the graph of each graphic matroid, with the ``ends`` of each
  element. ``scene.shapes.conflicts`` are pairs of elements, and ``scene.shapes.number(label,
  option)`` is the number of the element that the user means by a label.
- ``scene.options.graph`` has the user's options for graphs, and ``scene.options.width`` is the
  width of the page. ``hues_by_key_or_position`` returns the user's hues, or ``None`` if the user
  has chosen none.
- ``Drawing.draw(canvas, edge_hues, labels, marked=(), vertex_hues=None, at=(0, 0))`` draws all
  vertices and just the edges that have a hue, with the lower left corner ``at`` a point. Its
  ``labels`` and ``marked`` are about edges. It returns the vertices' places. ``size_for(count)`` is
  the inches that so many edges need.
- ``canvas.tell_apart(hues)`` gives these hues different dashes. ``FAINT`` is a light gray.
- ``scene.legend(*notes)`` writes the classes' names, these notes and the scene's own note below the
  picture. With ``as_lines``, the hues are shown as strokes, as suits edges.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import ceil, sqrt
from typing import Any

from ..support.labels import GroundSet, sorted_labels
from .canvas import FAINT, LINE, WHITE, Point, caption, hues
from .descriptions import Network
from .graphs import Drawing, size_for
from .scene import PART_IN_BRACKETS, Scene, Unsuitable, require_at_most

_MAX_VERTICES = 500
_MAX_EDGES = 5000
#: With more edges in a picture or a panel, their labels would hide each other.
MAX_EDGE_LABELS = 30
_MAX_CLASSES_IN_ONE_GRAPH = 32
_MAX_PANELS = 64
_MAX_PARTS_IN_LEGEND = 24
#: On a page of fewer inches, the panels are fewer to a row and smaller.
_NARROW_PAGE = 7
#: A graph of conflicts with more elements has small vertices.
_MAX_LARGE_VERTICES = 60
#: The note that explains the labels of the edges, where those are their parts.
PART_ON_EDGES = "On each edge: its part."


def drawings(scene: Scene, size: float, defaults: Mapping[str, Any] | None = None) -> list[Drawing]:
    """Return the graph of each graphic matroid, laid out in about ``size`` inches.

    The user's option ``pos`` places the vertices of the first graph only. ``defaults`` are options that
    hold unless the user's differ.
    """
    require_at_most(_MAX_EDGES, len(scene.elements), "edges")
    networks = scene.shapes.networks()
    if not networks:
        raise Unsuitable("it needs a graphic matroid")
    options = {**(defaults or {}), **scene.options.graph}
    without_pos = {name: value for name, value in options.items() if name != "pos"}
    first, *others = networks
    graphs = [_drawing(first, options, size)]
    graphs += [_drawing(network, without_pos, size) for network in others]
    return graphs


def _drawing(network: Network, options: Mapping[str, Any], size: float) -> Drawing:
    """Return a graph laid out, with its vertices numbered in the order of their labels.

    ``GroundSet`` is used only for that numbering: it has the sorted ``elements``, and the ``index``
    of each.
    """
    vertices = GroundSet(sorted_labels({v for ends in network.ends for v in ends}))
    require_at_most(_MAX_VERTICES, len(vertices), "vertices")
    return Drawing(
        vertices=vertices.elements,
        texts=[caption(v) for v in vertices.elements],
        edges=[(vertices.index[u], vertices.index[v]) for u, v in network.ends],
        positions=network.positions,
        options=options,
        size=size,
        directed=network.directed,
    )


def edge_labels(scene: Scene, edges: Sequence[int], usual: dict[int, str]) -> dict[int, str]:
    """Return the labels that the option ``edge_labels`` puts on these edges.

    That is a dict, a function, or a truth value for the elements' own labels. Without the option,
    few edges have the ``usual`` labels, and many have none.
    """
    wanted = scene.options.graph.get("edge_labels")
    if wanted is None:
        return usual if len(edges) <= MAX_EDGE_LABELS else {}
    if isinstance(wanted, Mapping):
        texts = {scene.shapes.number(edge, "edge_labels"): text for edge, text in wanted.items()}
        return {x: caption(texts[x]) for x in edges if x in texts}
    if callable(wanted):
        return {x: caption(wanted(scene.elements[x])) for x in edges}
    return {x: scene.label(x) for x in edges} if wanted else {}


def draw_side_by_side(
    scene: Scene, graphs: Sequence[Drawing], labels: Mapping[int, str], gap: float
) -> None:
    """Draw the graphs in a row, ``gap`` inches apart. An edge has the hue of its class, or is gray."""
    edge_hues = {x: scene.hue(x) or FAINT for x in range(len(scene.elements))}
    left = 0.0
    for graph in graphs:
        graph.draw(scene.canvas, edge_hues, labels, scene.marked, at=(left, 0))
        left += graph.width + gap


def draw_graph(scene: Scene) -> None:
    """Draw the graphs side by side. Hues are classes, and by default an edge's label is its part.

    There is one graph for each graphic matroid. ``part_names_by_element`` has a text for each
    element in ``scene.part_of``. The legend explains the labels only if they are those default
    ones.
    """
    require_at_most(_MAX_CLASSES_IN_ONE_GRAPH, len(scene.classes), "colors")
    edges = range(len(scene.elements))
    labels = edge_labels(scene, edges, scene.part_names_by_element())
    room_on_page = max(2.3, scene.options.width - 0.8)
    graphs = drawings(scene, min(size_for(len(edges)), room_on_page))
    draw_side_by_side(scene, graphs, labels, gap=0.4)
    shows_parts = bool(labels) and "edge_labels" not in scene.options.graph
    scene.legend(PART_ON_EDGES if shows_parts else "", as_lines=True)


def draw_forests(scene: Scene) -> None:
    """Draw a *panel* for each class in each graph: all vertices, with the edges of that class.

    The hues stand for the parts if there are any, and else for the classes.

    Where they stand for the parts, an edge whose part is not shown is gray. The panels fill rows
    from the top, and each graph begins a new row. The legend names the parts, since each panel's
    title already names its class.
    """
    require_at_most(_MAX_PANELS, len(scene.classes), "colors")
    if not scene.classes:
        raise Unsuitable("it needs a class")
    columns, size = _panel_layout(len(scene.classes), scene.options.width)
    graphs = drawings(scene, size)
    part_hues = _part_hues(scene)
    scene.canvas.tell_apart(list(part_hues.values()) or scene.hues)

    def edge_hue(x: int) -> str:
        if x in scene.part_of:
            return part_hues[scene.part_of[x]]
        return FAINT if part_hues else scene.hues[scene.class_of[x]]

    column_width = max(0.8, *(graph.width for graph in graphs)) + 0.2
    bottom = 0.0
    for graph_number, graph in enumerate(graphs, start=1):
        for i, members in enumerate(scene.classes):
            column = i % columns
            if column == 0:
                bottom -= graph.height + 0.5
            left = column * column_width
            edge_hues = {x: edge_hue(x) for x in members}
            labels = edge_labels(scene, members, {})
            graph.draw(scene.canvas, edge_hues, labels, scene.marked, at=(left, bottom))
            title = scene.names[i]
            if len(graphs) > 1:
                title += f", graph {graph_number}"
            top = bottom + graph.height - graph.margin
            scene.canvas.text(title, (left - graph.margin, top + LINE / 2), "left")

    if len(part_hues) > _MAX_PARTS_IN_LEGEND:
        scene.canvas.legend("Each part has a hue.", scene.note)
    else:
        entries = [(f"part {scene.part_name(p)}", hue) for p, hue in part_hues.items()]
        scene.canvas.legend(scene.note, entries=entries, as_lines=True)


def _panel_layout(count: int, page: float) -> tuple[int, float]:
    """Return how many of ``count`` panels stand in a row, and the inches of the graph in each.

    Up to four make one row, and more make about a square, unless the ``page`` is too narrow.
    """
    columns = count if count <= 4 else max(3, ceil(sqrt(count)))
    size = 2.0
    if page < _NARROW_PAGE:
        columns = max(1, min(columns, int(page / 1.7)))
        room_in_column = (page - 0.1) / columns - 0.55  # the rest is for margins and labels
        size = min(size, max(0.5, room_in_column))
    return columns, min(size, 7.5 / columns)


def _part_hues(scene: Scene) -> dict[int, str]:
    """Return a hue for each part that is shown: the user's, or else our own."""
    parts = sorted(set(scene.part_of.values()))
    keys = [scene.part_keys[p] for p in parts]
    part_hues = scene.options.hues_by_key_or_position(keys, parts) or hues(len(parts))
    return dict(zip(parts, part_hues, strict=True))


def draw_conflicts(scene: Scene) -> None:
    """Draw the graph of the conflicts, with a legend."""
    is_labelled = draw_conflict_graph(scene)
    scene.legend(PART_IN_BRACKETS if scene.part_of and is_labelled else "")


def draw_conflict_graph(scene: Scene, corner: Point | None = None) -> bool:
    """Draw the conflicts, with their upper left ``corner`` there if one is given.

    Return whether the vertices show their labels, as ``graph.labelled`` says. They do if they are
    few, unless the option ``vertex_labels`` decides. A label has its element's part in brackets.

    A vertex has the hue of its class, or is white if it has none. One in ``scene.marked`` gets a black
    ring. The edges are all gray. Many vertices are drawn smaller.
    """
    edges = scene.shapes.conflicts
    elements = range(len(scene.elements))
    if not edges:
        raise Unsuitable("it needs conflicts")
    require_at_most(_MAX_VERTICES, len(elements), "elements")
    require_at_most(_MAX_EDGES, len(edges), "conflicts")
    defaults = {"vertex_size": 80} if len(elements) > _MAX_LARGE_VERTICES else {}
    graph = Drawing(
        vertices=scene.elements,
        texts=[scene.text(x, with_part=True) for x in elements],
        edges=edges,
        positions=scene.shapes.positions,
        options=defaults | scene.options.graph,
        size=size_for(2 * len(elements)),  # as for two edges a vertex, however many there are
    )
    places = graph.draw(
        scene.canvas,
        edge_hues=dict.fromkeys(range(len(edges)), "#888888"),
        labels={},
        vertex_hues=[scene.hue(x) or WHITE for x in elements],
        at=(0, 0) if corner is None else (corner[0], corner[1] - graph.height),
    )
    for x in scene.marked:
        scene.canvas.ring(places[x], graph.diameter / 2)
    return graph.labelled
