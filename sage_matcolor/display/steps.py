"""The picture of a step: the coloring before it and after it, beside the exchange digraph.

A *step* of the paper's algorithm colors one more element. It follows a *path* in the exchange
digraph, from a color to that element, along which each element takes the color of the one before it.
The elements of the path are *marked*, which highlights them in black. Elements and colors are
numbers, as in ``Step``, and a *hue* is the color on the screen that stands for a color.

Each of the three parts is drawn on a *panel*, a canvas of its own, and then pasted in its place.
Lengths are in inches. A *view* is one way to draw the two colorings, each of which is a ``Scene``.
If it cannot show them, it raises ``Unsuitable`` before it draws anything.

These names come from other modules:

- A ``Step`` has the color of each colored element ``before`` and ``after`` it. Each arc of its
  ``path`` has an element, its ``head``, and the ``color`` that this takes. ``step.matrix()`` is the
  matrix of a linear matroid or ``None``, and ``is_main`` says that this is the main matroid.
- ``natural_views(scene)`` lists the views of a coloring that are worth trying, best first.
  ``unfollowed_options`` returns the user's graph options that a view cannot follow, and
  ``check_graph_options`` raises a ``ValueError`` if there are any.
- ``drawings(scene, size, defaults)`` lays out the graph of each graphic matroid, and
  ``draw_side_by_side`` draws those in a scene's hues. ``edge_labels(scene, edges, usual)`` returns
  the labels that the user wants on the edges, or else the ``usual`` ones if the edges are few.
- ``draw_whole_digraph`` and ``draw_digraph_near_path`` draw the digraph, and return notes for the
  legend.
- ``scene.part_names_by_element()`` names each element's part in the first partition matroid, where
  that is worth showing. ``scene.node(x, at)`` draws the label of x in a box, whose text is
  ``scene.text(x)``.
- ``canvas.tell_apart(hues)`` gives these hues their ``styles``: different dashes and shapes.
  ``PALETTE`` has the hues that a reader can tell apart.
- ``scene.is_view_open`` says that the user has named no view. Then a view also declines what it
  would show badly, so that a better one is tried.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
- ``LINE`` is the height of a line of text and of a node, and ``box_width(text)`` is the width of a
  node. ``caption`` makes any label a short text. ``FAINT`` is a light gray.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from ..support.arguments import as_choice
from ..support.labels import counted
from .canvas import (
    BLACK,
    FAINT,
    LINE,
    PALETTE,
    WHITE,
    Canvas,
    Point,
    box_width,
    caption,
    hues,
    text_width,
    tint,
)
from .descriptions import Classes, Step
from .graphs import size_for
from .layers import draw_digraph_near_path, draw_whole_digraph
from .networks import MAX_EDGE_LABELS, PART_ON_EDGES, draw_side_by_side, drawings, edge_labels
from .options import PlotOptions
from .rows import MAX_ROWS, Node, NodeRow, draw_rows
from .scene import Scene, Unsuitable, require_at_most
from .views import VIEWS, check_graph_options, natural_views, unfollowed_options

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

    def __init__(self, options: PlotOptions) -> None:
        super().__init__(options)
        self.notes: list[str] = []

    def legend(
        self, *notes: str, entries: Sequence[tuple[str, str]] = (), as_lines: bool = False
    ) -> None:
        """Keep the notes that are not empty, and draw nothing."""
        self.notes += [note for note in notes if note]


def plot_step(step: Step, view: str | None, given: dict[str, Any]) -> Any:
    """Return the picture of a step in the named view, or else in the first that suits it.

    ``given`` has the user's options, which ``PlotOptions`` checks and sorts. The view "digraph"
    draws no colorings. Only a named view can be ``Unsuitable``, since rows of labels suit any step.
    """
    options = PlotOptions(given)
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


def _plot_digraph(step: Step, options: PlotOptions) -> Any:
    """Return the picture of the whole exchange digraph, without the colorings."""
    canvas = Canvas(options)
    all_hues = _users_hues(step, options) or hues(len(step.color_names))
    notes = draw_whole_digraph(canvas, step, dict(enumerate(all_hues)))
    canvas.legend(" ".join(["In black: the path. In white: no color yet.", *notes]))
    return canvas.graphics()


def _plot_panels(step: Step, view: str | None, options: PlotOptions) -> Any:
    """Return the picture with all three panels, and one legend below them.

    The panels share the canvas's styles, so that a color looks the same in each and in the legend.
    The legend also says how the view shows the elements that have no hue. Its ``entries`` name the
    first ``MAX_ROWS`` colors, beside pieces of lines if the elements are drawn as edges.
    """
    hue_of = _hues_by_color(step, options)
    canvas = Canvas(options)
    canvas.tell_apart(list(hue_of.values()))
    before, after, digraph = _Panel(options), _Panel(options), _Panel(options)
    for panel in (before, after, digraph):
        panel.styles = canvas.styles
    scenes = [_scene(step, step.before, hue_of, before), _scene(step, step.after, hue_of, after)]
    if view is None:
        view = _draw_first_view(step, scenes)
    else:
        _STEP_VIEWS[view](step, scenes)
    digraph_notes = draw_digraph_near_path(digraph, step, hue_of)
    _arrange(canvas, before, after, digraph)

    without_hue = "no color yet"
    if not _shows_all_classes(step, hue_of):
        without_hue += ", or one that the step leaves alone"
    notes = [_summary(step), "In black: the path."]
    if view == "graph":
        notes.append(f"In gray: {without_hue}.")
    elif view not in ("grid", "classes"):  # these two name the rest in a column or a row
        notes.append(f"In white: {without_hue}.")
    notes += dict.fromkeys(before.notes + after.notes)  # each of them once
    notes.append("Along an arc, the head may take the color of the tail.")
    notes += digraph_notes
    entries = [(caption(step.color_names[c]), hue) for c, hue in hue_of.items()]
    canvas.legend(" ".join(notes), entries=entries[:MAX_ROWS], as_lines=view == "graph")
    return canvas.graphics()


def _summary(step: Step) -> str:
    """Return a sentence on what the step does. The path's last arc enters the new element."""
    last = step.path[-1]
    element = caption(step.elements[last.head])
    color = caption(step.color_names[last.color])
    if len(step.path) == 1:
        return f"The step puts {element} in {color}, with no exchange."
    others = counted(len(step.path) - 1, "element")
    return f"The step puts {element} in {color}, and moves {others} to make room."


def _users_hues(step: Step, options: PlotOptions) -> list[str] | None:
    """Return the user's hue for each color, or ``None`` if the user has chosen no hues."""
    return options.hues_by_key_or_position(step.color_keys, range(len(step.color_keys)))


def _hues_by_color(step: Step, options: PlotOptions) -> dict[int, str]:
    """Return the hue of each color that is shown. The user's hues, if any, serve all colors.

    If the colors outnumber ``PALETTE``, only those in use after the step are shown. If these still
    do, only those of the path's arcs are, however many: ``hues(k)`` returns k hues for any k.
    """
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
    """Return whether each color that is in use after the step has a hue."""
    return hue_of.keys() >= set(step.after.values())


def _scene(
    step: Step, coloring: Mapping[int, int], hue_of: Mapping[int, str], panel: _Panel
) -> Scene:
    """Return the scene of the classes that have a hue, with the path marked, on the panel.

    The scene's own canvas and hues are replaced, so that both scenes draw on their panels, and give
    each color the same hue. ``scene.hues`` is in the order of the classes, which is that of
    ``hue_of``. The ``keys`` are the user's names of the colors, ``shapes`` gives the graphs, parts
    and the like that a view may draw, and ``rest_name`` is for the elements in none of the classes.
    """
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
    """Draw the scenes in the first view that suits them, and return its name.

    A graph or a matrix shows an exchange best, so those come first, and the matrix leads if it is
    the main matroid's. Of the natural views, "graph" has been tried by then, and a step has no view
    "forests". Rows of labels suit any step, but follow no graph option, so such an option is then
    refused.
    """
    options = scenes[0].options
    views = ["graph", "matrix"]
    matrix = step.matrix()
    if matrix is not None and matrix.is_main:
        views = ["matrix", "graph"]
    views += [name for name in natural_views(scenes[0]) if name not in ("graph", "forests")]
    for scene in scenes:
        scene.is_view_open = True
    for name in views:
        if not unfollowed_options(options, name):
            with suppress(Unsuitable):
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
    """Paste the three panels under their titles, in the first arrangement that fits the page.

    The arrangements are: one row; the colorings in a column beside the digraph; the colorings in a
    row above it; and one column, which is taken whether it fits or not.
    """
    # These are the width and the height of either coloring, with its title and a gap.
    width = max(before.bounds().width, after.bounds().width, text_width("Before")) + _GAP
    height = max(before.bounds().height, after.bounds().height) + LINE + _GAP
    digraph_width = digraph.bounds().width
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
    right = left + max(panel.bounds().width, text_width(title))
    canvas.text(title, corner, "left")
    canvas.line([(left, top - LINE / 2), (right, top - LINE / 2)], FAINT, 0.8)
    canvas.paste(panel, (left, top - LINE))


def _draw_graphs(step: Step, scenes: Sequence[Scene]) -> None:
    """Draw the graphs of the graphic matroids in each scene, with one layout for all scenes.

    The reader has to find each edge in the digraph, where it stands by its name. If that name is
    the pair of its ends, then the labels of the vertices serve, and the edge can show its part.

    The user's option ``edge_labels`` comes before all that. Where the edges show their names and
    are too many for that, only those of the path do, unless these are too many as well.

    The edges are the elements. ``drawings`` raises ``Unsuitable`` if there is no graph or it is too
    large, and its ``defaults`` yield to the user's options. ``size_for`` gives the inches for so
    many edges, and a graph is ``labelled`` if its vertices show their labels. ``PART_ON_EDGES`` is
    the note which says that the edges show their parts.
    """
    first = scenes[0]
    edges = range(len(step.elements))
    is_named_by_ends = _is_named_by_ends(step)
    size = min(size_for(len(edges)), _MAX_GRAPH_SIZE)
    defaults = {}
    if is_named_by_ends:  # no room is needed for names on the edges
        size = max(0.7 * size, 2.3)
    elif _most_vertices(step) > _MAX_NAMED_VERTICES:
        defaults["vertex_labels"] = False
    graphs = drawings(first, size, defaults)

    note = ""
    if "edge_labels" in first.options.graph:
        labels = edge_labels(first, edges, {})
    elif is_named_by_ends and graphs[0].labelled:
        labels = edge_labels(first, edges, first.part_names_by_element())
        note = PART_ON_EDGES if labels else ""
    elif len(edges) <= MAX_EDGE_LABELS:
        labels = {x: first.label(x) for x in edges}
    elif len(step.path) <= MAX_EDGE_LABELS:
        labels = {x: first.label(x) for x in sorted(first.marked)}
    else:
        labels = {}

    for scene in scenes:
        draw_side_by_side(scene, graphs, labels, _GAP)
        scene.legend(note)


def _is_named_by_ends(step: Step) -> bool:
    """Return whether there is just one graph, and each element's label is the pair of its ends."""
    networks = step.shapes.networks()
    if len(networks) != 1:
        return False
    return all(
        element in ((u, v), (v, u))
        for element, (u, v) in zip(step.elements, networks[0].ends, strict=True)
    )


def _most_vertices(step: Step) -> int:
    """Return the number of vertices of the largest graph, or 0 if there is no graph."""
    vertex_sets = [{v for ends in network.ends for v in ends} for network in step.shapes.networks()]
    return max(map(len, vertex_sets), default=0)


def _draw_matrices(step: Step, scenes: Sequence[Scene]) -> None:
    """Draw the matrix of a linear matroid in each scene, with a column for each element.

    A column is as wide as its widest entry, node or part, and has that width in both scenes. No
    node is narrower than ``LINE``, so too many columns are refused before their entries are read.
    """
    matrix = step.matrix()
    if matrix is None:
        raise Unsuitable("it needs a linear matroid")
    require_at_most(_MAX_MATRIX_HEIGHT, matrix.height, "rows")
    require_at_most(int(_MAX_MATRIX_WIDTH / LINE), len(step.elements), "columns")
    after = scenes[-1]  # a node may name its class, and here the most elements have one
    part_names = scenes[0].part_names_by_element()
    columns = [[caption(entry) for entry in matrix.column(x)] for x in range(len(step.elements))]
    widths = []
    for x, entries in enumerate(columns):
        texts = [*entries, after.text(x), part_names.get(x, "")]
        widths.append(max(map(box_width, texts)) + 0.06)
    require_at_most(_MAX_MATRIX_WIDTH, int(sum(widths)), "inches of columns")
    for scene in scenes:
        _draw_matrix(scene, columns, widths, part_names)


def _draw_matrix(
    scene: Scene,
    columns: Sequence[Sequence[str]],
    widths: Sequence[float],
    part_names: Mapping[int, str],
) -> None:
    """Draw the entries of each column on its element's hue, below its name and above its part.

    The matrix hangs down from y = 0, with ``LINE`` for each row. An element in no class has no hue,
    and its column is white. A marked column gets a black frame, in front of those of its neighbors.
    """
    canvas = scene.canvas
    bottom = -LINE * len(columns[0])
    part_y = bottom - 0.7 * LINE
    left = 0.0
    for x, (entries, width) in enumerate(zip(columns, widths, strict=True)):
        middle = left + width / 2
        scene.node(x, (middle, 0.8 * LINE))
        low = left + 0.03, bottom
        high = left + width - 0.03, 0.0
        fill = tint(scene.hue(x) or WHITE, 0.35)
        if x in scene.marked:
            canvas.rectangle(low, high, fill, BLACK, width=2.5, z=6)
        else:
            canvas.rectangle(low, high, fill, FAINT, width=0.6)
        for i, entry in enumerate(entries):
            canvas.text(entry, (middle, -LINE * (i + 0.5)))
        if x in part_names:
            canvas.text(part_names[x], (middle, part_y))
        left += width
    if part_names:
        canvas.text("part", (-0.05, part_y), "right")


def _draw_classes(step: Step, scenes: Sequence[Scene]) -> None:
    """Draw a row for each class in each scene, and a white one for the other elements.

    A ``NodeRow`` is a name, the labels beside it, and their hue or ``None`` for white.
    ``scene.class_of`` has just the elements that are in a class as its keys. ``draw_rows`` shows
    ``MAX_ROWS`` rows within ``width`` inches, and only counts any others, as "and 5 more colors".
    """
    for scene in scenes:
        rows = [
            NodeRow(name, _nodes_with_path_first(scene, members), hue)
            for name, members, hue in zip(scene.names, scene.classes, scene.hues, strict=True)
        ]
        rest = [x for x in range(len(step.elements)) if x not in scene.class_of]
        if rest:
            rows.append(NodeRow(scene.rest_name, _nodes_with_path_first(scene, rest), None))
        draw_rows(scene.canvas, rows, noun="colors", width=4.5)


def _nodes_with_path_first(scene: Scene, members: Sequence[int]) -> list[Node]:
    """Return the elements' labels, with those of the path first, since a long row is cut short."""
    on_path = [Node(scene.label(x), marked=True) for x in members if x in scene.marked]
    others = [Node(scene.label(x)) for x in members if x not in scene.marked]
    return on_path + others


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
