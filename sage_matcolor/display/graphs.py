"""Graphs on the canvas, laid out and drawn by Sage."""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from math import dist, pi
from typing import Any

from ..support.arguments import as_choice
from ..support.sage_env import graph_class, sage_module
from .canvas import FAINT, MARKERS, Canvas, Point, caption, escaped, text_width, tint
from .layout import Edge, clear_spots, curve, scaled, spread
from .options import PASSED_ON

_LAYOUTS = ("spring", "circular", "planar", "tree", "forest", "ranked", "tutte", "graphviz")


def given_points(vertices: Sequence[Any], pos: Mapping[Any, Any]) -> list[Point]:
    points = []
    for v in vertices:
        try:
            x, y = pos[v]
            points.append((float(x), float(y)))
        except (KeyError, TypeError, ValueError):
            raise ValueError(f"pos has no pair of coordinates for {v!r}") from None
    return points


def laid_out(n: int, edges: Sequence[Edge], layout: Any = None) -> list[Point]:
    """By default a circle for a dense graph, and else the spring layout that is least folded."""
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
    """Turned so that the longer axis runs across the page."""
    z = [complex(*point) for point in points]
    middle = sum(z) / len(z)
    turn = rect(1, -phase(sum((w - middle) ** 2 for w in z)) / 2)
    return [((w * turn).real, (w * turn).imag) for w in z]


def _crossings(points: Sequence[Point], edges: Sequence[Edge]) -> int:
    z = [complex(*point) for point in points]

    def separates(e: Edge, f: Edge) -> bool:
        u, v = (((z[e[1]] - z[e[0]]).conjugate() * (z[w] - z[e[0]])).imag for w in f)
        return u * v < -1e-9

    return sum(separates(e, f) and separates(f, e) for e, f in combinations(edges, 2))


def _label(canvas: Canvas, text: str, at: Point) -> None:
    """On white, so that it can be read over an edge."""
    (x, y), half = at, text_width(text) / 2 + 0.03
    canvas.rectangle((x - half, y - 0.08), (x + half, y + 0.08), "#FFFFFF", "#FFFFFF", 0, 6)
    canvas.text(text, at)


class _Text:
    """A vertex or an edge label for Sage: equal by its number, and printed as plain text."""

    def __init__(self, number: int, text: str) -> None:
        self.number, self.text = number, escaped(text)

    def __repr__(self) -> str:
        return self.text

    def __lt__(self, other: _Text) -> bool:
        return self.number < other.number


class Drawing:
    """A graph on 0..n-1 in about ``size`` inches. ``options`` are the user's for a graph."""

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
        if isinstance(names := options.get("vertex_labels"), Mapping):
            texts = [caption(names.get(v, "")) for v in vertices]
        elif callable(names):
            texts = [caption(names(v)) for v in vertices]
        self.edges, self.options, self.directed = edges, options, directed
        self.vertices = list(map(_Text, range(len(texts)), texts))
        self.labelled = bool(options.get("vertex_labels", len(texts) <= (60 if size > 2.2 else 14)))
        widest = max(map(text_width, texts)) + 0.1 if self.labelled else 0
        self.area = options.get(
            "vertex_size", (72 * (max(0.24, min(widest, 0.7)) if widest else 0.07)) ** 2
        )
        self.margin = max(widest, 2 * (self.area / pi) ** 0.5 / 72) / 2 + 0.03
        is_placed = positions and all(len(positions.get(v, ())) == 2 for v in vertices)
        pos = options.get("pos", positions if is_placed and "layout" not in options else None)
        points = (
            laid_out(len(texts), edges, options.get("layout"))
            if pos is None
            else given_points(vertices, pos)
        )
        self.points = scaled(points, size)
        if self.labelled and len(texts) <= 60:  # it may grow, until there is room between labels
            gaps = (dist(*pair) for pair in combinations(self.points, 2))
            closest = min(filter(None, gaps), default=size)
            most = 1.5 if size <= 2.2 else max(1, 7.5 / size)
            self.points = scaled(
                points, size * min(most, max(1, (widest + min(0.45, size / 8)) / closest))
            )
        if self.labelled and pos is None:
            self.points = spread(self.points, [widest] * len(texts), widest)
        self.points = scaled(self.points, None)
        self.extent = [max(c) + 2 * self.margin for c in zip(*self.points, strict=True)]

    def draw(
        self,
        canvas: Canvas,
        hues: Mapping[int, str],
        labels: Mapping[int, str],
        marked: Collection[int] = (),
        fills: Sequence[str] | None = None,
        at: Point = (0, 0),
    ) -> list[Point]:
        """The edges that have a hue; ``marked`` ones get a black rim. Returns the places."""
        places = [(x + at[0], y + at[1]) for x, y in self.points]
        # Sage puts a label in the middle of its edge, where edges cross, and lets the arrowheads
        # of parallel arcs cover each other. So it gets no parallel edges, and only loops' labels.
        bundles: dict[frozenset[int], list[int]] = {}
        for k in hues:
            bundles.setdefault(frozenset(self.edges[k]), []).append(k)
        parallel = [own for ends, own in bundles.items() if len(own) > 1 and len(ends) == 2]
        single = {k: hues[k] for k in sorted(hues.keys() - {k for own in parallel for k in own})}
        straight = [k for k in labels if k in single and len(set(self.edges[k])) == 2]
        curved = {k: labels[k] for k in labels.keys() & single.keys() - set(straight)}
        triples = {
            k: (*map(self.vertices.__getitem__, self.edges[k]), _Text(k, curved.get(k, "")))
            for k in single
        }
        make = (
            sage_module("sage.graphs.digraph", "graphs").DiGraph if self.directed else graph_class()
        )
        graph = make(
            [self.vertices, list(triples.values())],
            format="vertices_and_edges",
            multiedges=True,
            loops=True,
        )
        thickness = self.options.get("edge_thickness", 1.2 if fills or len(hues) > 60 else 2.5)

        passed = {name: self.options[name] for name in PASSED_ON if name in self.options}

        def plot(colors: Mapping[int, str], width: float, **more: Any) -> Any:
            groups: dict[str, list[Any]] = {}
            for k, color in colors.items():
                groups.setdefault(color, []).append(triples[k])
            pos = dict(zip(self.vertices, places, strict=True))
            return graph.plot(
                pos=pos,
                edge_colors=groups,
                edge_thickness=width,
                vertex_size=self.area,
                **{"dist": 0.2, "loop_size": 0.2, **passed, **more},
            )

        if rims := set(marked).intersection(single):
            under = plot(
                {k: "#000000" if k in rims else "#FFFFFF" for k in single},
                thickness + 3,
                vertex_labels=False,
            )
            canvas.add([p for p in under if p.options().get("rgbcolor") == "#000000"], [])
        picture = plot(single, thickness, vertex_labels=self.labelled, edge_labels=bool(curved))
        shown = [
            p
            for p in picture
            if getattr(p, "string", None) != "" and type(p).__name__ != "ScatterPlot"
        ]
        for part in shown:
            color = part.options().get("rgbcolor")
            if not hasattr(part, "string") and (
                color in canvas.styles or "edge_style" in self.options
            ):
                part.set_options({**part.options(), "linestyle": canvas.dashes(color)})
        self._dots(canvas, places, fills)
        for k, at in clear_spots(places, {k: self.edges[k] for k in hues}, straight).items():
            _label(canvas, labels[k], at)
        for bundle in parallel:
            self._draw_bundle(canvas, places, bundle, hues, labels, marked, thickness)
        reach = self.margin + 0.4 * any(self.edges[k][0] == self.edges[k][1] for k in hues)
        canvas.add(shown, [(x + d, y + d) for x, y in places for d in (-reach, reach)])
        return places

    def _draw_bundle(
        self,
        canvas: Canvas,
        places: Sequence[Point],
        bundle: Sequence[int],
        hues: Mapping[int, str],
        labels: Mapping[int, str],
        marked: Collection[int],
        thickness: float,
    ) -> None:
        """Parallel edges fan out. Heads and labels stand where the curves are apart."""
        u, v = sorted(self.edges[bundle[0]])
        widest = 2 * self.options.get("max_dist", 0.3 * dist(places[u], places[v]))
        gap = min(self.options.get("dist", 0.24), widest / (len(bundle) - 1))
        for i, k in enumerate(bundle):
            points = curve(places[u], places[v], gap * (i - (len(bundle) - 1) / 2) or 1e-9)
            layer = 2 if hues[k] == FAINT else 4  # an edge in no class lies below the others
            if k in marked:
                canvas.line(points, "#000000", thickness + 3, layer - 1)
            canvas.line(points, hues[k], thickness, layer, canvas.dashes(hues[k]))
            if self.directed:
                before, tip = points[18:20] if self.edges[k][0] == u else points[6:4:-1]
                canvas.arrowhead(before, tip, hues[k], self.options.get("arrowsize", 5) / 36, layer)
            if k in labels:
                _label(canvas, labels[k], points[(12, 9, 15)[i % 3]])

    def _dots(self, canvas: Canvas, places: Sequence[Point], hues: Sequence[str] | None) -> None:
        """The vertices. One that has a hue has the marker of that hue too."""
        groups: dict[tuple[str, str], list[Point]] = {}
        for v, place in enumerate(places):
            fill = self.options.get("vertex_color", "#FFFFFF" if self.labelled else "#222222")
            marker = self.options.get("vertex_shape", "o")
            if hues:
                fill, marker = (
                    tint(hues[v], 0.5 if self.labelled else 1),
                    MARKERS[canvas.styles.get(hues[v], 0)],
                )
            groups.setdefault((fill, marker), []).append(place)
        scatter = sage_module("sage.plot.scatter_plot", "plot").scatter_plot
        for (fill, marker), points in groups.items():
            area = self.area * {"s": 0.8, "D": 0.75, "p": 1.25}.get(marker, 1)
            dots = scatter(
                points, facecolor=fill, marker=marker, markersize=area, zorder=7, clip=False
            )
            canvas.add(dots, [])
