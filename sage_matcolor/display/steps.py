"""The picture of a step: the coloring before it and after it, beside the exchange digraph.

Each of these three is drawn on a *panel*, a canvas of its own, and then pasted in its place.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ..support.arguments import as_choice
from ..support.labels import counted
from .boxes import MAX_ROWS, draw_rows
from .canvas import FAINT, LINE, PALETTE, Canvas, Point, box_width, caption, hues, text_width, tint
from .descriptions import Classes, Step
from .layers import draw_digraph_near_path, draw_whole_digraph
from .networks import MAX_EDGE_LABELS, drawings, edge_labels, size_for
from .options import Options
from .scene import Scene, Unsuitable, require_at_most
from .views import GRAPH_OPTIONS_OF, VIEWS, check_graph_options, natural_views

#: The inches between two panels.
_GAP = 0.45
#: The panels may be so many inches wider than the page, since the picture can shrink a little.
_OVERHANG = 1.7
#: A matrix is drawn if it has at most so many rows, and is at most so many inches wide.
_MAX_MATRIX_HEIGHT = 16
_MAX_MATRIX_WIDTH = 14
#: In inches, so that the digraph has room beside a graph.
_MAX_GRAPH_SIZE = 6.0
#: Where the edges show their names, more vertices than this are dots without labels.
_MAX_NAMED_VERTICES = 8


class _Panel(Canvas):
    """A part of the picture. It keeps what a view says in its legend for the common one."""

    def __init__(self, options: Options) -> None:
        super().__init__(options)
        self.notes: list[str] = []

    def legend(self, names: Sequence[tuple[str, str]], lines: bool, *notes: str) -> None:
        self.notes += filter(None, notes)


def plot_step(step: Step, view: str | None, given: dict[str, Any]) -> Any:
    """Return the picture of a step in the named view, or else in the first that suits it."""
    options = Options(given)
    if view is not None:
        view = as_choice(view, "view", (*_STEP_VIEWS, "digraph"))
        check_graph_options(options, view, is_named=True)
    try:
        if view == "digraph":
            return _plot_digraph(step, options)
        return _plot_panels(step, view, options)
    except Unsuitable as reason:
        raise ValueError(
            f"cannot draw the view {view!r}: {reason}; plot() without a view suits any step"
        ) from None


def _plot_digraph(step: Step, options: Options) -> Any:
    canvas = Canvas(options)
    all_hues = _users_hues(step, options) or hues(len(step.color_names))
    notes = draw_whole_digraph(canvas, step, dict(enumerate(all_hues)))
    canvas.legend([], False, " ".join(["In black: the path. In white: no color yet.", *notes]))
    return canvas.graphics()


def _plot_panels(step: Step, view: str | None, options: Options) -> Any:
    hue_of = _hues_by_color(step, options)
    canvas = Canvas(options)
    canvas.tell_apart(list(hue_of.values()))
    before, after, digraph = panels = [_Panel(options) for _ in range(3)]
    for panel in panels:
        panel.styles = canvas.styles
    scenes = [_scene(step, step.before, hue_of, before), _scene(step, step.after, hue_of, after)]
    if view is None:
        view = _draw_first_view(step, scenes)
    else:
        _STEP_VIEWS[view](step, scenes)
    digraph_notes = draw_digraph_near_path(digraph, step, hue_of)
    _arrange(canvas, before, after, digraph)

    rest = "no color yet"
    if not _shows_all_classes(step, hue_of):
        rest += ", or one that the step leaves alone"
    notes = [_summary(step), "In black: the path."]
    if view == "graph":
        notes.append(f"In gray: {rest}.")
    elif view not in ("grid", "classes"):
        notes.append(f"In white: {rest}.")
    notes += dict.fromkeys(before.notes + after.notes)
    notes.append("Along an arc, the head may take the color of the tail.")
    names = [(caption(step.color_names[c]), hue) for c, hue in hue_of.items()]
    canvas.legend(names[:MAX_ROWS], view == "graph", " ".join(notes + digraph_notes))
    return canvas.graphics()


def _summary(step: Step) -> str:
    """Return a sentence on what the step does."""
    last = step.path[-1]
    element = caption(step.elements[last.head])
    color = caption(step.color_names[last.color])
    if len(step.path) == 1:
        return f"The step puts {element} in {color}, with no exchange."
    return f"The step puts {element} in {color}, and moves {counted(len(step.path) - 1, 'element')} to make room."


def _users_hues(step: Step, options: Options) -> list[str] | None:
    """Return the hues in the option ``colors``. A dict may have the colors or their positions."""
    positions = range(len(step.color_keys))
    return options.hues_by_key_or_position(step.color_keys, positions)


def _hues_by_color(step: Step, options: Options) -> dict[int, str]:
    """Return a hue for each color. Of too many, only those in use get one, or those on the path."""
    chosen = _users_hues(step, options)
    if chosen is not None:
        return dict(enumerate(chosen))
    shown: Sequence[int] = range(len(step.color_names))
    if len(shown) > len(PALETTE):
        shown = sorted(set(step.after.values()))
    if len(shown) > len(PALETTE):
        shown = sorted({arc.color for arc in step.path})
    return dict(zip(shown, hues(len(shown)), strict=True))


def _shows_all_classes(step: Step, hue_of: Mapping[int, str]) -> bool:
    return hue_of.keys() >= set(step.after.values())


def _scene(
    step: Step, coloring: Mapping[int, int], hue_of: Mapping[int, str], panel: _Panel
) -> Scene:
    """Return the scene of the classes that have a hue, with the path marked, on the panel."""
    members: dict[int, list[int]] = {c: [] for c in hue_of}
    for x, c in coloring.items():
        if c in members:
            members[c].append(x)
    description = Classes(
        elements=step.elements,
        classes=list(members.values()),
        names=[step.color_names[c] for c in members],
        keys=[step.color_keys[c] for c in members],
        marked=[arc.head for arc in step.path],
        note="",
        shapes=step.shapes,
        rest_name="no color" if _shows_all_classes(step, hue_of) else "the rest",
    )
    scene = Scene(description, panel.options)
    scene.canvas = panel
    scene.hues = list(hue_of.values())
    return scene


def _draw_first_view(step: Step, scenes: Sequence[Scene]) -> str:
    """Draw the scenes in the first view that suits them, and return its name."""
    options = scenes[0].options
    views = ["graph", "matrix"]
    matrix = step.matrix()
    if matrix is not None and matrix.is_main:
        views.reverse()
    views += [name for name in natural_views(scenes[0]) if name not in ("graph", "forests")]
    for scene in scenes:
        scene.is_free = True
    for name in views:
        if set(options.graph) <= set(GRAPH_OPTIONS_OF.get(name, ())):
            with suppress(Unsuitable):  # which a view raises before it draws anything
                _STEP_VIEWS[name](step, scenes)
                return name
    check_graph_options(options, "classes", is_named=False)
    _draw_classes(step, scenes)
    return "classes"


class _Corners(NamedTuple):
    """The upper left corners of the panels "After" and "Exchange digraph". "Before" has (0, 0)."""

    after: Point
    digraph: Point


def _arrange(canvas: Canvas, before: Canvas, after: Canvas, digraph: Canvas) -> None:
    """Paste the three panels under their titles, in the first arrangement that fits the page."""
    width = max(before.size()[0], after.size()[0], text_width("Before")) + _GAP
    height = max(before.size()[1], after.size()[1]) + LINE + _GAP
    digraph_width = digraph.size()[0]
    page = canvas.options.width + _OVERHANG
    if 2 * width + digraph_width <= page:
        corners = _Corners(after=(width, 0), digraph=(2 * width, 0))
    elif width + digraph_width <= page:
        corners = _Corners(after=(0, -height), digraph=(width, 0))
    elif 2 * width <= page:
        corners = _Corners(after=(width, 0), digraph=(0, -height))
    else:
        corners = _Corners(after=(0, -height), digraph=(0, -2 * height))
    _paste(canvas, "Before", before, (0, 0))
    _paste(canvas, "After", after, corners.after)
    _paste(canvas, "Exchange digraph", digraph, corners.digraph)


def _paste(canvas: Canvas, title: str, panel: Canvas, corner: Point) -> None:
    """Paste a panel under its title and a rule."""
    left, top = corner
    right = left + max(panel.size()[0], text_width(title))
    canvas.text(title, corner, "left")
    canvas.line([(left, top - LINE / 2), (right, top - LINE / 2)], FAINT, 0.8)
    canvas.paste(panel, (left, top - LINE))


def _draw_graphs(step: Step, scenes: Sequence[Scene]) -> None:
    """Draw the graphs, with one layout for all scenes.

    An edge shows its name, by which it is found in the digraph. If it is named by its ends, it
    shows its part instead. Of many edges, only those on the path show their names.
    """
    first = scenes[0]
    edges = range(len(step.elements))
    names = {x: caption(step.elements[x]) for x in edges}
    networks = step.shapes.networks()
    is_named_by_ends = len(networks) == 1 and all(
        element in (ends, ends[::-1])
        for element, ends in zip(step.elements, networks[0].ends, strict=True)
    )
    has_labelled_vertices = is_named_by_ends or all(
        len({v for ends in network.ends for v in ends}) <= _MAX_NAMED_VERTICES
        for network in networks
    )
    defaults = {} if has_labelled_vertices else {"vertex_labels": False}
    size = min(size_for(len(edges)), _MAX_GRAPH_SIZE)
    if is_named_by_ends:  # no room is needed for names on the edges
        size = max(0.7 * size, 2.3)
    graphs = drawings(first, size, defaults)

    note = ""
    if "edge_labels" in first.options.graph:
        labels = edge_labels(first, edges, {})
    elif is_named_by_ends and graphs[0].labelled:
        labels = edge_labels(
            first, edges, {x: first.part_name(p) for x, p in first.part_of.items()}
        )
        note = "On each edge: its part." if labels else ""
    elif len(edges) <= MAX_EDGE_LABELS:
        labels = names
    elif len(step.path) <= MAX_EDGE_LABELS:
        labels = {x: names[x] for x in sorted(first.marked)}
    else:
        labels = {}

    for scene in scenes:
        left = 0.0
        for graph in graphs:
            colors = {x: scene.hue(x) or FAINT for x in edges}
            graph.draw(scene.canvas, colors, labels, scene.marked, at=(left, 0))
            left += graph.extent[0] + _GAP
        scene.legend(note)


def _draw_matrices(step: Step, scenes: Sequence[Scene]) -> None:
    """Draw the matrix. Each column has its element's hue, below its name and above its part."""
    matrix = step.matrix()
    if matrix is None:
        raise Unsuitable("it needs a linear matroid")
    require_at_most(_MAX_MATRIX_HEIGHT, matrix.height, "rows")
    require_at_most(int(_MAX_MATRIX_WIDTH / LINE), len(step.elements), "columns")
    first = scenes[0]
    columns = [list(map(caption, matrix.column(x))) for x in range(len(step.elements))]
    parts = {x: first.part_name(p) for x, p in first.part_of.items()}
    widths = [
        max(map(box_width, [*entries, scenes[-1].text(x), parts.get(x, "")])) + 0.06
        for x, entries in enumerate(columns)
    ]
    require_at_most(_MAX_MATRIX_WIDTH, int(sum(widths)), "inches of columns")
    bottom = -LINE * matrix.height
    for scene in scenes:
        canvas = scene.canvas
        left = 0.0
        for x, (entries, width) in enumerate(zip(columns, widths, strict=True)):
            middle = left + width / 2
            scene.node(x, (middle, 0.8 * LINE))
            corners = (left + 0.03, bottom), (left + width - 0.03, 0.0)
            fill = tint(scene.hue(x) or "#FFFFFF", 0.35)
            if x in scene.marked:
                canvas.rectangle(*corners, fill, "#000000", 2.5, 6)
            else:
                canvas.rectangle(*corners, fill, FAINT, 0.6)
            for i, entry in enumerate(entries):
                canvas.text(entry, (middle, -LINE * (i + 0.5)))
            if x in parts:
                canvas.text(parts[x], (middle, bottom - 0.7 * LINE))
            left += width
        if parts:
            canvas.text("part", (-0.05, bottom - 0.7 * LINE), "right")


def _draw_classes(step: Step, scenes: Sequence[Scene]) -> None:
    """Draw a row for each class. The path's elements come first, since a long row is cut short."""
    for scene in scenes:
        rest = [x for x in range(len(step.elements)) if x not in scene.class_of]
        groups = list(zip(scene.names, scene.classes, strict=True))
        if rest:
            groups.append((scene.rest_name, rest))
        rows = []
        for name, members in groups:
            in_order = sorted(members, key=scene.marked.__contains__, reverse=True)
            rows.append((name, [(caption(step.elements[x]), x in scene.marked) for x in in_order]))
        draw_rows(scene.canvas, rows, [*scene.hues, None], "colors", "", page=4.5)


def _draw_as_colorings(view: str, step: Step, scenes: Sequence[Scene]) -> None:
    """Draw each scene in a view that colorings have."""
    for scene in scenes:
        VIEWS[view](scene)


_STEP_VIEWS: dict[str, Callable[[Step, Sequence[Scene]], None]] = {
    "graph": _draw_graphs,
    "matrix": _draw_matrices,
    **{
        view: partial(_draw_as_colorings, view)
        for view in ("conflicts", "geometry", "incidence", "laminar", "grid")
    },
    "classes": _draw_classes,
}
