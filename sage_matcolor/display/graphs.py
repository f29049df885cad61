"""Graphs on the canvas. Sage lays out the vertices, and the edges are drawn round them.

Vertices and edges are numbers here, and lengths are in inches. A *curve* is the list of points along
which an edge is drawn. A *hue* is a color on the screen, and what is *marked* is highlighted in black.
Of two things that overlap, the one with the larger ``z`` is in front. ``options`` are the user's
options of a graph plot, by Sage's names, and have been checked.

These names come from other modules:

- ``scaled(points, size)`` moves points so that their least x and y are 0, and scales their larger
  extent to ``size`` unless that is ``None``. ``spread(points, widths, height)`` pushes them apart
  until boxes of those sizes do not overlap. ``moved`` shifts them by a vector.
- ``Outlines`` holds the room that the vertices take. Its ``curves(u, v, count, gap, detour)``
  returns so many curves from u to v that avoid the other vertices, and its ``up_to_outline`` cuts a
  curve off where it enters a vertex. ``loop`` returns a circle at a vertex.
- ``label_spots`` finds a free point on each labelled curve, and ``points_along`` gives the points
  at some shares of the way along a curve.
- ``tint(hue, strength)`` mixes a hue with white, and ``FAINT`` is the gray of an edge in no class.
  ``canvas.add(graphics, points)`` takes Sage's graphics, with points between which they lie.

Of Sage's options, ``dist`` is the gap between parallel edges, and ``max_dist`` is the most by which
the outermost of them may bend. ``loop_size`` is the radius of a loop.
"""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, combinations
from math import dist, sqrt
from statistics import fmean
from typing import Any

from ..support.arguments import as_choice
from ..support.sage_env import graph_class, sage_module
from .canvas import (
    BLACK,
    FAINT,
    INK,
    WHITE,
    Canvas,
    Point,
    as_point,
    caption,
    moved,
    text_width,
    tint,
)
from .curves import Outlines, label_spots, loop, points_along
from .layout import scaled, spread

Edge = tuple[int, int]

_LAYOUTS = ("spring", "circular", "planar", "tree", "forest", "ranked", "tutte", "graphviz")
#: A graph with more than this share of all possible edges is drawn on a circle.
_DENSE = 0.55
#: A graph with at most so many edges gets the best of so many spring layouts.
_MAX_EDGES_FOR_RETRIES = 100
_SPRING_TRIES = 12
#: A graph with more vertices has no labels on them, unless the user asks for those.
_MAX_LABELLED = 60
_MAX_LABELLED_IN_A_PANEL = 14
#: More edges than this are drawn thin.
_MAX_THICK_EDGES = 60
#: A graph of at most so many inches is one panel among several.
_PANEL = 2.2
#: An edge that has to go round a vertex bends by this share of its length.
_DETOUR = 0.22
#: Sage gives the size of a vertex as the square of its diameter, in points.
_POINTS_PER_INCH = 72
#: These factors on their sizes make a square, a diamond and a pentagon look as large as a circle.
_MARKER_AREAS = {"s": 0.8, "D": 0.75, "p": 1.25}


def size_for(count: int) -> float:
    """Return the inches that a drawing of so many edges should take. Its area grows with them."""
    return min(7.0, 1.4 + 0.65 * sqrt(count))


def given_points(vertices: Sequence[Any], pos: Mapping[Any, Any]) -> list[Point]:
    """Return the place of each vertex in the user's ``pos``, or raise a ``ValueError``."""
    points = []
    for v in vertices:
        try:
            x, y = pos[v]
            points.append((float(x), float(y)))
        except (KeyError, TypeError, ValueError):
            raise ValueError(f"pos has no pair of coordinates for {v!r}") from None
    return points


def laid_out(n: int, edges: Sequence[Edge], layout: Any = None) -> list[Point]:
    """Return a place for each vertex of a graph on 0..n-1, by one of Sage's layouts.

    The default is a circle for a tiny or dense graph. Else it is a spring layout, and of several
    the one with the fewest crossings.

    Loops and parallel edges do not count for the layout. ``as_choice`` returns the name of the
    layout, and refuses an unknown one.
    """
    simple_edges = sorted({(min(u, v), max(u, v)) for u, v in edges if u != v})
    graph = graph_class()([range(n), simple_edges], format="vertices_and_edges")
    is_dense = len(simple_edges) > max(n, _DENSE * n * (n - 1) / 2)
    if layout is None and (n <= 3 or is_dense):
        layout = "circular"
    name = as_choice(layout or "spring", "layout", _LAYOUTS)
    if name != "spring":
        return _sage_layouts(graph, name, count=1)[0]

    count = _SPRING_TRIES if len(simple_edges) <= _MAX_EDGES_FOR_RETRIES else 1
    iterations = 1000 if n <= 100 else 100
    layouts = _sage_layouts(graph, name, count, iterations=iterations, by_component=True)
    if count > 1:
        layouts.sort(key=lambda points: _crossings(points, simple_edges))
    return _turned_level(layouts[0])


def _sage_layouts(graph: Any, name: str, count: int, **options: Any) -> list[list[Point]]:
    """Return ``count`` of Sage's layouts with this name. They are the same in every call."""
    vertices = range(graph.order())
    try:
        # Sage's seed() puts the user's random state back afterwards.
        with sage_module("sage.misc.randstate", "plot").seed(0):
            layouts = [graph.layout(layout=name, **options) for _ in range(count)]
    except ModuleNotFoundError as error:
        raise ImportError(
            f"layout={name!r} needs {error.name}, which this Sage lacks; install the "
            "passagemath package for it, such as passagemath-planarity"
        ) from error
    return [given_points(vertices, layout) for layout in layouts]


def _turned_level(points: Sequence[Point]) -> list[Point]:
    """Return the points, turned so that their longer axis runs across the page.

    Take them as complex numbers from their centroid. Squaring doubles each angle, so that the two
    ends of an axis agree, and the sum of the squares has twice the angle of the longer axis.
    """
    numbers = [complex(*point) for point in points]
    centroid = sum(numbers) / len(numbers)
    angle = phase(sum((z - centroid) ** 2 for z in numbers)) / 2
    turn_back = rect(1, -angle)
    return [as_point(z * turn_back) for z in numbers]


def _crossings(points: Sequence[Point], edges: Sequence[Edge]) -> int:
    """Return the number of pairs of straight edges that cross: each separates the other's ends."""
    numbers = [complex(*point) for point in points]

    def side(edge: Edge, v: int) -> float:
        """Return a cross product: positive if v is to the left of the edge, negative to its right."""
        tail, head = edge
        along = numbers[head] - numbers[tail]
        return (along.conjugate() * (numbers[v] - numbers[tail])).imag

    def separates(edge: Edge, other: Edge) -> bool:
        return side(edge, other[0]) * side(edge, other[1]) < -1e-9

    return sum(separates(e, f) and separates(f, e) for e, f in combinations(edges, 2))


def _draw_edge_label(canvas: Canvas, text: str, at: Point) -> None:
    """Write the text on white, so that it can be read over an edge."""
    x, y = at
    half_width = text_width(text) / 2 + 0.03
    low = x - half_width, y - 0.08
    high = x + half_width, y + 0.08
    canvas.rectangle(low, high, WHITE, WHITE, width=0, z=6)
    canvas.text(text, at)


def _vertex_texts(vertices: Sequence[Any], usual: Sequence[str], wanted: Any) -> Sequence[str]:
    """Return the vertices' labels: by ``wanted`` if it is a dict or a function, or the ``usual``."""
    if isinstance(wanted, Mapping):
        return [caption(wanted.get(v, "")) for v in vertices]
    if callable(wanted):
        return [caption(wanted(v)) for v in vertices]
    return usual


def _chosen_points(
    vertices: Sequence[Any], positions: Mapping[Any, Any] | None, options: Mapping[str, Any]
) -> list[Point] | None:
    """Return where the user wants the vertices, or ``None`` if a layout has to be found.

    The option ``pos`` comes first, and then ``layout``. The ``positions`` that the user's graph has
    come last, and count only if they put every vertex in the plane.
    """
    if "pos" in options:
        return given_points(vertices, options["pos"])
    if "layout" in options or not positions:
        return None
    if any(len(positions.get(v, ())) != 2 for v in vertices):
        return None
    return given_points(vertices, positions)


def _size_for_labels(points: Sequence[Point], size: float, widest: float) -> float:
    """Return ``size``, grown until labels that are ``widest`` inches wide have room between them.

    A panel grows by at most a half, and another graph to at most the width of a page.
    """
    distances = [dist(p, q) for p, q in combinations(scaled(points, size), 2) if p != q]
    closest = min(distances, default=size)
    needed = widest + min(0.45, size / 8)
    most_growth = 1.5 if size <= _PANEL else max(1, 7.5 / size)
    return size * min(most_growth, max(1, needed / closest))


class Drawing:
    """A graph that is laid out in about ``size`` inches, and can be drawn several times.

    The ``edges`` are pairs of positions in ``vertices``, and ``texts`` are the vertices' usual labels.
    ``positions`` are those that the user's graph has.
    """

    def __init__(
        self,
        vertices: Sequence[Any],
        texts: Sequence[str],
        edges: Sequence[Edge],
        positions: Mapping[Any, Any] | None,
        options: Mapping[str, Any],
        size: float,
        directed: bool = False,
    ) -> None:
        """Find the size of a vertex, the place of each, and a curve for each edge.

        The option ``vertex_labels`` is a dict, a function or a truth value. Without it, the
        vertices are labelled if they are few for the ``size``. A *label* is here the text that is
        written on a vertex or an edge. The small numbers only affect the looks.
        """
        self.texts = _vertex_texts(vertices, texts, options.get("vertex_labels"))
        self.edges = edges
        self.options = options
        self.directed = directed
        most_labelled = _MAX_LABELLED if size > _PANEL else _MAX_LABELLED_IN_A_PANEL
        #: Whether the vertices show their labels.
        self.labelled = bool(options.get("vertex_labels", len(vertices) <= most_labelled))

        widest_label = max(map(text_width, self.texts)) + 0.1 if self.labelled else 0
        self.diameter = self._vertex_diameter(widest_label)
        #: The room that a vertex and its label need on each side of its place.
        self.margin = max(widest_label, 1.13 * self.diameter) / 2 + 0.03

        chosen = _chosen_points(vertices, positions, options)
        places = self._vertex_places(chosen, size, widest_label)
        curves = self._edge_curves(places)

        # The curves may bulge out beyond the vertices. Both are moved to start at (0, 0).
        xs, ys = zip(*places, *chain.from_iterable(curves), strict=True)
        shift = -min(xs), -min(ys)
        self.places = moved(places, shift)
        self.curves = [moved(curve, shift) for curve in curves]
        #: These two include the margin on both sides.
        self.width: float = max(xs) - min(xs) + 2 * self.margin
        self.height: float = max(ys) - min(ys) + 2 * self.margin

    def _vertex_diameter(self, widest_label: float) -> float:
        """Return the inches across a vertex: the user's, or enough for a short label, or a dot's."""
        if "vertex_size" in self.options:
            return sqrt(self.options["vertex_size"]) / _POINTS_PER_INCH
        if self.labelled:
            return max(0.24, min(widest_label, 0.7))
        return 0.07

    def _vertex_places(
        self, chosen: Sequence[Point] | None, size: float, widest_label: float
    ) -> list[Point]:
        """Return the place of each vertex, with room for the labels.

        Points that the user has ``chosen`` are only scaled. Without those a layout is made, and its
        points are also pushed apart if they have labels. That moves them, so at the end they are
        shifted back until their least x and y are 0.
        """
        n = len(self.texts)
        points = chosen or laid_out(n, self.edges, self.options.get("layout"))
        if self.labelled and n <= _MAX_LABELLED:
            size = _size_for_labels(points, size, widest_label)
        places = scaled(points, size)
        if self.labelled and chosen is None:
            places = spread(places, [widest_label] * n, widest_label)
        return scaled(places, size=None)

    def _outlines(self, places: Sequence[Point]) -> Outlines:
        """Return the room that the vertices and their labels take at these places."""
        widths = [text_width(text) if self.labelled else 0 for text in self.texts]
        return Outlines(places, widths, self.diameter)

    def _edge_curves(self, places: Sequence[Point]) -> list[list[Point]]:
        """Return a curve for each edge, from its tail to its head.

        The edges with the same ends are a *bundle*. Those fan out, and loops lie in one another.
        """
        bundles: dict[Edge, list[int]] = {}
        for k, ends in enumerate(self.edges):
            bundles.setdefault((min(ends), max(ends)), []).append(k)
        outlines = self._outlines(places)
        xs, ys = zip(*places, strict=True)
        centroid = fmean(xs), fmean(ys)
        curve_of: dict[int, list[Point]] = {}
        for (u, v), bundle in bundles.items():
            if u == v:
                radius = self.options.get("loop_size", 0.2)
                curves = [loop(places[u], radius + 0.1 * i, centroid) for i in range(len(bundle))]
            else:
                length = dist(places[u], places[v])
                widest_fan = 2 * self.options.get("max_dist", 0.3 * length)
                gap = min(self.options.get("dist", 0.24), widest_fan / max(1, len(bundle) - 1))
                curves = outlines.curves(u, v, len(bundle), gap, _DETOUR)
            for k, curve in zip(bundle, curves, strict=True):
                tail, _head = self.edges[k]
                curve_of[k] = curve if tail == u else curve[::-1]
        return [curve_of[k] for k in range(len(self.edges))]

    def draw(
        self,
        canvas: Canvas,
        edge_hues: Mapping[int, str],
        labels: Mapping[int, str],
        marked: Collection[int] = (),
        vertex_hues: Sequence[str] | None = None,
        at: Point = (0, 0),
    ) -> list[Point]:
        """Draw all vertices and the edges that have a hue, and return the vertices' places.

        ``edge_hues``, ``labels`` and ``marked`` name edges by their numbers. A marked edge is drawn
        over a wider black line. ``vertex_hues`` has a hue for each vertex, if the vertices are the
        elements. ``at`` is the lower left corner of the places and curves, without the ``margin``.
        ``canvas.dashes(hue)`` is the pattern of dashes that tells a hue apart in a gray print.
        """
        places = moved(self.places, at)
        curves = {k: moved(self.curves[k], at) for k in sorted(edge_hues)}
        outlines = self._outlines(places)
        # Where the vertices carry the classes, the edges are only the background.
        are_thin = bool(vertex_hues) or len(edge_hues) > _MAX_THICK_EDGES
        thickness = self.options.get("edge_thickness", 1.2 if are_thin else 2.5)
        for k, curve in curves.items():
            hue = edge_hues[k]
            if k in marked:
                z = 5
                width = thickness + 1
                canvas.line(curve, BLACK, width + 3, z - 1)
                # Without this, the black would show between the dashes and drown the hue.
                canvas.line(curve, tint(hue, 0.45), width, z - 1)
            else:
                z = 2 if hue == FAINT else 3  # an edge in no class lies below the others
                width = thickness
            canvas.line(curve, hue, width, z, canvas.dashes(hue))
            if self.directed:
                before, tip = self._arrowhead_place(k, curve, outlines)
                length = 2 * self.options.get("arrowsize", 5) / _POINTS_PER_INCH
                canvas.arrowhead(before, tip, hue, length, z)
        shown_labels = {k: text for k, text in labels.items() if k in edge_hues}
        for k, spot in label_spots(places, curves, shown_labels).items():
            _draw_edge_label(canvas, labels[k], spot)
        self._draw_vertices(canvas, places, vertex_hues)
        return places

    def _arrowhead_place(self, k: int, curve: Sequence[Point], outlines: Outlines) -> list[Point]:
        """Return two points on the curve of the arc k: one before its arrowhead, and the tip.

        A straight arc has the tip at the outline of its head. Parallel arcs meet at their ends, so
        a curved one has it earlier.
        """
        is_straight = len(curve) == 2
        if is_straight:
            _tail, head = self.edges[k]
            return outlines.up_to_outline(curve, head)
        return points_along(curve, [0.75, 0.8])

    def _draw_vertices(
        self, canvas: Canvas, places: Sequence[Point], hues: Sequence[str] | None
    ) -> None:
        """Draw the vertices with their labels. One that has a hue has that hue's marker too.

        A *marker* is Matplotlib's letter for a shape. Under a label the hue is paler, so that the
        text can be read. The options ``vertex_color`` and ``vertex_shape`` count only without hues.

        Vertices that look alike are one scatter plot, which is quicker than one for each. The
        canvas is told that each takes the ``margin`` round its place.
        """
        alike: dict[tuple[str, str], list[Point]] = {}
        for v, place in enumerate(places):
            if hues:
                fill = tint(hues[v], 0.5 if self.labelled else 1)
                marker = canvas.marker(hues[v])
            else:
                fill = self.options.get("vertex_color", WHITE if self.labelled else INK)
                marker = self.options.get("vertex_shape", "o")
            alike.setdefault((fill, marker), []).append(place)
        scatter_plot = sage_module("sage.plot.scatter_plot", "plot").scatter_plot
        for (fill, marker), points in alike.items():
            area = (_POINTS_PER_INCH * self.diameter) ** 2 * _MARKER_AREAS.get(marker, 1)
            dots = scatter_plot(
                points, facecolor=fill, marker=marker, markersize=area, zorder=7, clip=False
            )
            lower_left = moved(points, (-self.margin, -self.margin))
            upper_right = moved(points, (self.margin, self.margin))
            canvas.add(dots, lower_left + upper_right)
        if self.labelled:
            for text, place in zip(self.texts, places, strict=True):
                if text:
                    canvas.text(text, place)
