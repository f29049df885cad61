"""The views that draw points and what joins them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import ceil, sqrt
from typing import Any

from ..support.labels import GroundSet, sorted_labels
from .canvas import FAINT, LINE, Point, caption, hues
from .descriptions import Network, Plane
from .graphs import Drawing, given_points
from .layout import configuration, scaled, spread, through
from .scene import Scene, Unsuitable, require_at_most

_MAX_VERTICES, _MAX_EDGES, _MAX_POINTS = 500, 5000, 31
#: With more edges in a picture or a panel, their labels would hide each other.
MAX_EDGE_LABELS = 30
#: With more curved lines, points and lines are a tangle.
_MAX_BENT = 2
_MAX_PARTS_IN_LEGEND = 24
_IN_BRACKETS = "In brackets: the part."


def size_for(count: int) -> float:
    """Return the inches that a drawing of so many edges should take."""
    return min(7.0, 1.4 + 0.65 * sqrt(count))


def drawings(scene: Scene, size: float, defaults: Mapping[str, Any] | None = None) -> list[Drawing]:
    """Return the graph of each graphic matroid, laid out.

    The user's ``pos`` is for the first. ``defaults`` are options that hold unless the user's differ.
    """

    def drawing(network: Network, is_first: bool) -> Drawing:
        vertices = GroundSet(sorted_labels({v for edge in network.ends for v in edge}))
        require_at_most(_MAX_VERTICES, len(vertices), "vertices")
        edges = [(vertices.index[u], vertices.index[v]) for u, v in network.ends]
        options = {k: v for k, v in scene.options.graph.items() if is_first or k != "pos"}
        options = {**(defaults or {}), **options}
        texts = list(map(caption, vertices.elements))
        return Drawing(
            vertices.elements, texts, edges, network.positions, options, size, network.directed
        )

    require_at_most(_MAX_EDGES, len(scene.elements), "edges")
    if not (networks := scene.shapes.networks()):
        raise Unsuitable("it needs a graphic matroid")
    return [drawing(network, k == 0) for k, network in enumerate(networks)]


def edge_labels(scene: Scene, edges: Sequence[int], usual: dict[int, str]) -> dict[int, str]:
    """Return the labels that the user wants on these edges, or else the ``usual`` ones if few."""
    wanted = scene.options.graph.get("edge_labels")
    if wanted is None:
        return usual if len(edges) <= MAX_EDGE_LABELS else {}
    if isinstance(wanted, Mapping):
        texts = {scene.shapes.number(edge, "edge_labels"): text for edge, text in wanted.items()}
        return {x: caption(texts[x]) for x in edges if x in texts}
    if callable(wanted):
        return {x: caption(wanted(scene.elements[x])) for x in edges}
    return {x: caption(scene.elements[x]) for x in edges} if wanted else {}


def draw_graph(scene: Scene) -> None:
    """Draw the graphs side by side. Hues are classes, and an edge's label is its part."""
    require_at_most(32, len(scene.classes), "colors")
    edges = range(len(scene.elements))
    left = 0.0
    parts = {x: scene.part_name(p) for x, p in scene.part_of.items()}
    labels = edge_labels(scene, edges, parts)
    for graph in drawings(scene, min(size_for(len(edges)), max(2.3, scene.options.width - 0.8))):
        colors = {x: scene.hue(x) or FAINT for x in edges}
        graph.draw(scene.canvas, colors, labels, scene.marked, at=(left, 0))
        left += graph.extent[0] + 0.4
    scene.legend("On each edge: its part." if labels and labels is parts else "", lines=True)


def _part_hues(scene: Scene, parts: Sequence[int]) -> list[str]:
    """Return a hue for each part. A dict of the user's may have their keys or their positions."""
    keys = [scene.part_keys[p] for p in parts]
    return scene.options.hues_by_key_or_position(keys, parts) or hues(len(parts))


def draw_forests(scene: Scene) -> None:
    """Draw a panel for each class in each graph. Hues are parts if there are any, or classes."""
    count, part_of = len(scene.classes), scene.part_of
    require_at_most(64, count, "colors")
    if not count:
        raise Unsuitable("it needs a class")
    columns = count if count <= 4 else max(3, ceil(sqrt(count)))
    if (page := scene.options.width) < 7:
        columns = max(1, min(columns, int(page / 1.7)))
    graphs = drawings(
        scene, min(2.0, 7.5 / columns, max(0.5, (page - 0.1) / columns - 0.55) if page < 7 else 2.0)
    )
    parts = sorted(set(part_of.values()))
    tones = dict(zip(parts, _part_hues(scene, parts), strict=True))
    scene.canvas.tell_apart(list(tones.values()) or scene.hues)
    width, top = max(0.8, *(graph.extent[0] for graph in graphs)) + 0.2, 0.0
    for k, graph in enumerate(graphs):
        for i, members in enumerate(scene.classes):
            if i % columns == 0:
                top -= graph.extent[1] + 0.5
            at = i % columns * width, top
            colors = {
                x: tones.get(part_of.get(x, -1), FAINT) if parts else scene.hues[i] for x in members
            }
            graph.draw(scene.canvas, colors, edge_labels(scene, members, {}), scene.marked, at=at)
            name = f"{scene.names[i]}, graph {k + 1}" if len(graphs) > 1 else scene.names[i]
            corner = at[0] - graph.margin, top + graph.extent[1] - graph.margin + LINE / 2
            scene.canvas.text(name, corner, "left")
    names = [(f"part {scene.part_name(p)}", tone) for p, tone in tones.items()]
    if len(names) > _MAX_PARTS_IN_LEGEND:
        scene.canvas.legend([], True, "Each part has a hue.", scene.note)
    else:
        scene.canvas.legend(names, True, scene.note)


def draw_conflicts(scene: Scene) -> None:
    is_labelled = draw_conflict_graph(scene)
    scene.legend(_IN_BRACKETS if scene.part_of and is_labelled else "")


def draw_conflict_graph(scene: Scene, corner: Point | None = None) -> bool:
    """Draw the conflicts, with their upper left ``corner`` there if one is given.

    Return whether the vertices show their labels.
    """
    edges, elements = scene.shapes.conflicts, range(len(scene.elements))
    if not edges:
        raise Unsuitable("it needs conflicts")
    require_at_most(_MAX_VERTICES, len(elements), "elements")
    require_at_most(_MAX_EDGES, len(edges), "conflicts")
    texts = [scene.text(x, with_part=True) for x in elements]
    options = {"vertex_size": 80} if len(elements) > 60 else {}
    graph = Drawing(
        scene.elements,
        texts,
        edges,
        scene.shapes.positions,
        options | scene.options.graph,
        size_for(2 * len(texts)),
    )
    fills = [scene.hue(x) or "#FFFFFF" for x in elements]
    at = (0, 0) if corner is None else (corner[0], corner[1] - graph.extent[1])
    places = graph.draw(
        scene.canvas, dict.fromkeys(range(len(edges)), "#888888"), {}, fills=fills, at=at
    )
    for x in scene.marked:
        scene.canvas.ring(places[x], graph.diameter / 2)
    return graph.labelled


def draw_geometry(scene: Scene) -> None:
    require_at_most(100, len(scene.elements), "elements")
    plane = scene.shapes.plane()
    if plane is None:
        raise Unsuitable("it needs a matroid of rank 3")
    draw_plane(scene, plane)
    scene.legend(plane.note, _IN_BRACKETS if scene.part_of else "")


def draw_plane(scene: Scene, plane: Plane, corner: Point | None = None) -> None:
    """Draw points and lines, with their upper left ``corner`` there if one is given."""
    n, stacks, options = len(scene.elements), plane.points, scene.options.graph
    require_at_most(_MAX_POINTS, len(stacks), "points")
    lines = plane.lines()
    widths = [sum(scene.width(x, True) for x in stack) for stack in stacks]
    size = size_for(2 * n) + max(widths)
    if "pos" in options:
        places = scaled(
            given_points([scene.elements[stack[0]] for stack in stacks], options["pos"]), size
        )
    else:
        places = spread(scaled(configuration(len(stacks), lines), size), widths)
    if corner is not None:
        left = min(a - width / 2 for (a, _), width in zip(places, widths, strict=True))
        top = max(
            b
            for line in (places, *(through([places[k] for k in L]) for L in lines))
            for _, b in line
        )
        places = [(a - left + corner[0], b - top + corner[1]) for a, b in places]
    bent = sum(len(through([places[k] for k in line])) > len(line) for line in lines)
    if scene.is_free and not options:
        require_at_most(_MAX_BENT, bent, "lines that cannot be straight")
    for line in lines:
        scene.canvas.line(
            through([places[k] for k in line]), "#777777", options.get("edge_thickness", 1.2)
        )
    for stack, width, (a, b) in zip(stacks, widths, places, strict=True):
        a -= width / 2
        for x in stack:  # parallel elements touch
            scene.node(x, (a + scene.width(x, True) / 2, b), True)
            a += scene.width(x, True)
