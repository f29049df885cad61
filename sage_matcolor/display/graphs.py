"""Graphs on the canvas. Sage lays out the vertices, and the edges are drawn round them."""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, combinations
from math import dist, sqrt
from statistics import fmean
from typing import Any

from ..support.arguments import as_choice
from ..support.sage_env import graph_class, sage_module
from .canvas import FAINT, MARKERS, Canvas, Point, caption, moved, text_width, tint
from .curves import Outlines, label_spots, loop, points_along
from .layout import Edge, scaled, spread

_LAYOUTS = ("spring", "circular", "planar", "tree", "forest", "ranked", "tutte", "graphviz")
#: A graph with more vertices has no labels on them, unless the user asks for those.
_MAX_LABELLED, _MAX_LABELLED_IN_A_PANEL = 60, 14
#: A graph of at most so many inches is one panel among several.
_PANEL = 2.2
#: An edge that has to go round a vertex bends by this share of its length.
_DETOUR = 0.22
#: Sage gives the size of a vertex as the square of its diameter, in points.
_POINTS_PER_INCH = 72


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

    The default is a circle for a dense graph, and else the spring layout that is least folded.
    """
    simple = sorted({(min(e), max(e)) for e in edges if e[0] != e[1]})
    graph = graph_class()([range(n), simple], format="vertices_and_edges")
    if layout is None and (n <= 3 or len(simple) > max(n, 0.55 * n * (n - 1) / 2)):
        layout = "circular"
    name = as_choice(layout or "spring", "layout", _LAYOUTS)
    tries = 12 if name == "spring" and len(simple) <= 100 else 1
    options = (
        {"iterations": 1000 if n <= 100 else 100, "by_component": True} if name == "spring" else {}
    )
    try:  # Sage's seed() puts the user's random state back.
        with sage_module("sage.misc.randstate", "plot").seed(0):
            found = [
                given_points(range(n), graph.layout(layout=name, **options)) for _ in range(tries)
            ]
    except ModuleNotFoundError as error:
        raise ImportError(
            f"layout={name!r} needs {error.name}, which this Sage lacks; install the "
            "passagemath package for it, such as passagemath-planarity"
        ) from error
    best = min(found, key=lambda points: _crossings(points, simple)) if tries > 1 else found[0]
    return _level(best) if name == "spring" else best


def _level(points: Sequence[Point]) -> list[Point]:
    """Return the points, turned so that their longer axis runs across the page."""
    z = [complex(*point) for point in points]
    middle = sum(z) / len(z)
    turn = rect(1, -phase(sum((w - middle) ** 2 for w in z)) / 2)
    return [((w * turn).real, (w * turn).imag) for w in z]


def _crossings(points: Sequence[Point], edges: Sequence[Edge]) -> int:
    """Return the number of pairs of straight edges that cross."""
    z = [complex(*point) for point in points]

    def separates(e: Edge, f: Edge) -> bool:
        u, v = (((z[e[1]] - z[e[0]]).conjugate() * (z[w] - z[e[0]])).imag for w in f)
        return u * v < -1e-9

    return sum(separates(e, f) and separates(f, e) for e, f in combinations(edges, 2))


def _label(canvas: Canvas, text: str, at: Point) -> None:
    """Write the text on white, so that it can be read over an edge."""
    x, y = at
    half = text_width(text) / 2 + 0.03
    canvas.rectangle((x - half, y - 0.08), (x + half, y + 0.08), "#FFFFFF", "#FFFFFF", 0, 6)
    canvas.text(text, at)


def _chosen_points(
    vertices: Sequence[Any], positions: Mapping[Any, Any] | None, options: Mapping[str, Any]
) -> list[Point] | None:
    """Return where the user wants the vertices: by ``pos``, or else by the graph's ``positions``."""
    if "pos" in options:
        return given_points(vertices, options["pos"])
    if "layout" in options or not positions:
        return None
    if any(len(positions.get(v, ())) != 2 for v in vertices):
        return None
    return given_points(vertices, positions)


def _size_for_labels(points: Sequence[Point], size: float, widest: float) -> float:
    """Return ``size``, grown within bounds until labels of that width have room between them."""
    gaps = (dist(*pair) for pair in combinations(scaled(points, size), 2))
    closest = min(filter(None, gaps), default=size)
    needed = widest + min(0.45, size / 8)
    most_growth = 1.5 if size <= _PANEL else max(1, 7.5 / size)
    return size * min(most_growth, max(1, needed / closest))


class Drawing:
    """A graph that is laid out in about ``size`` inches, and can be drawn several times.

    The ``edges`` are pairs of positions in ``vertices``, and ``texts`` are the vertices' labels.
    ``positions`` are those that the user's graph has, and ``options`` the user's for a graph.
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
        names = options.get("vertex_labels")
        if isinstance(names, Mapping):
            texts = [caption(names.get(v, "")) for v in vertices]
        elif callable(names):
            texts = [caption(names(v)) for v in vertices]
        self.texts = texts
        self.edges = edges
        self.options = options
        self.directed = directed
        most_labelled = _MAX_LABELLED if size > _PANEL else _MAX_LABELLED_IN_A_PANEL
        self.labelled = bool(options.get("vertex_labels", len(texts) <= most_labelled))

        widest = max(map(text_width, texts)) + 0.1 if self.labelled else 0
        #: Of a vertex, in inches.
        self.diameter: float = max(0.24, min(widest, 0.7)) if self.labelled else 0.07
        if "vertex_size" in options:
            self.diameter = sqrt(options["vertex_size"]) / _POINTS_PER_INCH
        self.margin = max(widest, 1.13 * self.diameter) / 2 + 0.03

        chosen = _chosen_points(vertices, positions, options)
        points = chosen or laid_out(len(texts), edges, options.get("layout"))
        if self.labelled and len(texts) <= _MAX_LABELLED:
            size = _size_for_labels(points, size, widest)
        points = scaled(points, size)
        if self.labelled and chosen is None:
            points = spread(points, [widest] * len(texts), widest)
        self.points = scaled(points, None)
        #: The points along each edge, from its tail to its head.
        self.curves = self._routed()
        self._include_curves()

    def _outlines(self, places: Sequence[Point]) -> Outlines:
        widths = [text_width(text) if self.labelled else 0 for text in self.texts]
        return Outlines(places, widths, self.diameter)

    def _routed(self) -> list[list[Point]]:
        """Return a curve for each edge. Parallel edges fan out, and loops lie in one another."""
        bundles: dict[Edge, list[int]] = {}
        for k, ends in enumerate(self.edges):
            bundles.setdefault((min(ends), max(ends)), []).append(k)
        outlines = self._outlines(self.points)
        xs, ys = zip(*self.points, strict=True)
        middle = fmean(xs), fmean(ys)
        routes: dict[int, list[Point]] = {}
        for (u, v), bundle in bundles.items():
            if u == v:
                radius = self.options.get("loop_size", 0.2)
                curves = [
                    loop(self.points[u], radius + 0.1 * i, middle) for i in range(len(bundle))
                ]
            else:
                length = dist(self.points[u], self.points[v])
                fan = 2 * self.options.get("max_dist", 0.3 * length)
                gap = min(self.options.get("dist", 0.24), fan / max(1, len(bundle) - 1))
                curves = outlines.curves(u, v, len(bundle), gap, _DETOUR)
            for k, points in zip(bundle, curves, strict=True):
                routes[k] = points if self.edges[k][0] == u else points[::-1]
        return [routes[k] for k in range(len(self.edges))]

    def _include_curves(self) -> None:
        """Move the drawing so that its curves too start at (0, 0), and set its ``extent``."""
        xs, ys = zip(*self.points, *chain.from_iterable(self.curves), strict=True)
        shift = -min(xs), -min(ys)
        self.points = moved(self.points, shift)
        self.curves = [moved(points, shift) for points in self.curves]
        #: The width and the height, with the margin on all sides.
        self.extent = [max(values) - min(values) + 2 * self.margin for values in (xs, ys)]

    def draw(
        self,
        canvas: Canvas,
        hues: Mapping[int, str],
        labels: Mapping[int, str],
        marked: Collection[int] = (),
        fills: Sequence[str] | None = None,
        at: Point = (0, 0),
    ) -> list[Point]:
        """Draw the vertices and the edges that have a hue, and return the vertices' places.

        The ``marked`` edges get a black rim. ``fills`` are hues for the vertices, and ``at`` is
        the lower left corner.
        """
        places = moved(self.points, at)
        curves = {k: moved(self.curves[k], at) for k in sorted(hues)}
        outlines = self._outlines(places)
        is_crowded = bool(fills) or len(hues) > 60
        thickness = self.options.get("edge_thickness", 1.2 if is_crowded else 2.5)
        for k, points in curves.items():
            layer = 2 if hues[k] == FAINT else 3  # an edge in no class lies below the others
            width = thickness
            if k in marked:
                layer = 5
                width += 1
                canvas.line(points, "#000000", width + 3, layer - 1)
                # Without this, the black would show between the dashes and drown the hue.
                canvas.line(points, tint(hues[k], 0.45), width, layer - 1)
            canvas.line(points, hues[k], width, layer, canvas.dashes(hues[k]))
            if self.directed:
                # Parallel arcs meet at their ends, so a curved one has its head earlier.
                if len(points) == 2:
                    before, tip = outlines.up_to_outline(points, self.edges[k][1])
                else:
                    before, tip = points_along(points, [0.75, 0.8])
                length = self.options.get("arrowsize", 5) / 36
                canvas.arrowhead(before, tip, hues[k], length, layer)
        shown_labels = {k: text for k, text in labels.items() if k in hues}
        for k, spot in label_spots(places, curves, shown_labels).items():
            _label(canvas, labels[k], spot)
        self._draw_vertices(canvas, places, fills)
        return places

    def _draw_vertices(
        self, canvas: Canvas, places: Sequence[Point], hues: Sequence[str] | None
    ) -> None:
        """Draw the vertices with their labels. One that has a hue has that hue's marker too."""
        groups: dict[tuple[str, str], list[Point]] = {}
        for v, place in enumerate(places):
            if hues:
                fill = tint(hues[v], 0.5 if self.labelled else 1)
                marker = MARKERS[canvas.styles.get(hues[v], 0)]
            else:
                fill = self.options.get("vertex_color", "#FFFFFF" if self.labelled else "#222222")
                marker = self.options.get("vertex_shape", "o")
            groups.setdefault((fill, marker), []).append(place)
        scatter = sage_module("sage.plot.scatter_plot", "plot").scatter_plot
        for (fill, marker), points in groups.items():
            area = (_POINTS_PER_INCH * self.diameter) ** 2
            area *= {"s": 0.8, "D": 0.75, "p": 1.25}.get(marker, 1)  # so that all look as large
            dots = scatter(
                points, facecolor=fill, marker=marker, markersize=area, zorder=7, clip=False
            )
            corners = [(x + d, y + d) for x, y in points for d in (-self.margin, self.margin)]
            canvas.add(dots, corners)
        if self.labelled:
            for text, place in zip(self.texts, places, strict=True):
                if text:
                    canvas.text(text, place)
