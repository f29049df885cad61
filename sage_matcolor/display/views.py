"""Choosing a view, and the entry points of the ``plot`` methods.

A *view* is one way to draw some classes. It is a function that draws a ``Scene`` on the scene's
canvas, in inches. If it cannot show the scene, it raises ``Unsuitable`` before it draws anything, so
that the next view can be tried. *Graph options* are those of Sage's graph plots, such as ``pos``.
A *hue* is a color on the screen, a *node* is a label in a box, and what is *marked* is highlighted in
black. Each function ``plot_...`` returns Sage ``Graphics``.

These names come from other modules:

- ``scene.elements[x]`` is the user's label of x, and ``scene.label(x)`` is that as a short text.
  ``class_of`` gives the class of each element that has one. ``names``, ``keys`` and ``hues`` have
  an entry for each class.
- ``scene.part_of`` gives an element's part in the first partition matroid. It has only the elements
  whose part is worth showing, and is empty if there are none.
- ``scene.shapes.is_geometric()`` says whether some matroid has rank 3, and is best seen as points
  and lines. ``scene.shapes.conflicts`` are pairs of elements.
- ``draw_plane`` and ``draw_conflict_graph`` draw points and lines, and the conflicts, from a given
  upper left corner. ``draw_classes`` draws a row of labels for each class. ``draw_reasons`` lists
  the sets of a proof below the picture.
- ``draw_rows`` draws named rows of nodes, at most ``MAX_ROWS`` of them. ``draw_table`` draws a
  table, and returns a note for the legend. If its labels do not fit, it shows each entry's position
  in its row as the user gave it.
- A ``Grid`` has ``rows`` of labels, with ``None`` for an empty cell, and perhaps those positions as
  its ``places``. A ``NamedMatroid`` has a ``title``, its points and lines as a ``plane`` or
  ``None``, and its cyclic ``flats`` with their ranks.
- ``PALETTE`` has the hues that a reader can tell apart. ``LINE`` is the height of a line of text.
- ``scene.is_view_open`` says that the user has named no view. Then a view also declines what it
  would show badly, so that a better one is tried.
- ``options.hues(keys)`` returns the hue that the user has chosen for each key, or ``None`` if the
  user has chosen none. Then ``hues(count)`` gives our own.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from ..support.arguments import as_choice
from .canvas import (
    LINE,
    MAX_CAPTION_LENGTH,
    PALETTE,
    WHITE,
    Canvas,
    caption,
    hues,
    text_width,
)
from .descriptions import Classes, Grid, NamedMatroid
from .grids import MAX_CELLS, TableCell, draw_parts, draw_table
from .laminar import draw_laminar
from .networks import draw_conflict_graph, draw_conflicts, draw_forests, draw_graph
from .options import GRAPH_OPTIONS, PlotOptions
from .planes import MAX_ELEMENTS_OF_A_PLANE, draw_geometry, draw_incidence, draw_plane
from .rows import MAX_ROWS, NAME_GAP, Node, NodeRow, draw_classes, draw_reasons, draw_rows
from .scene import PART_IN_BRACKETS, Scene, Unsuitable, require_at_most
from .tables import label_text

#: In the order in which they are tried. The last suits any scene.
VIEWS: dict[str, Callable[[Scene], None]] = {
    "graph": draw_graph,
    "forests": draw_forests,
    "conflicts": draw_conflicts,
    "geometry": draw_geometry,
    "incidence": draw_incidence,
    "laminar": draw_laminar,
    "grid": draw_parts,
    "classes": draw_classes,
}

#: The graph options that each view can follow. The other views follow none.
_GRAPH_OPTIONS_OF = {
    "graph": set(GRAPH_OPTIONS),
    "forests": set(GRAPH_OPTIONS),
    "conflicts": set(GRAPH_OPTIONS) - {"vertex_color", "vertex_shape", "edge_labels"},
    "geometry": {"pos", "edge_thickness"},
}

#: No graph with more edges is drawn, so the choice of its view need not look for parts.
_MAX_ELEMENTS_FOR_PARTS = 5000
#: In a grid with more cells no label would fit, and making the labels is slow.
_MAX_LABELLED_CELLS = 1000
#: The text of a set in a case of a proof has at most so many characters.
_MAX_SET_LENGTH = 60


def unfollowed_options(options: PlotOptions, view: str) -> set[str]:
    """Return the names of the user's graph options that the view cannot follow."""
    return set(options.graph).difference(_GRAPH_OPTIONS_OF.get(view, ()))


def check_graph_options(options: PlotOptions, view: str, is_named: bool) -> None:
    """Raise a ``ValueError`` for a graph option that the view cannot follow.

    ``is_named`` says whether the user has asked for this view, or it is the last that was left.
    """
    unfollowed = unfollowed_options(options, view)
    if not unfollowed:
        return
    if is_named:
        reason = f"the view {view!r} does not take it"
    else:
        reason = "no view that suits this result takes it"
    raise ValueError(f"{min(unfollowed)} is an option for a graph, and {reason}")


def natural_views(scene: Scene) -> list[str]:
    """Return the names of the views that are worth trying before ``"classes"``, best first.

    A view that is listed may still turn out ``Unsuitable``. Without "graph", the next view is
    "forests", which has a panel for each class.

    A view is left out if it cannot follow one of the user's graph options. "geometry" and
    "incidence" show points and lines, and so need a small matroid of rank 3. "grid" has a column
    for each class.
    """
    if not scene.elements:
        return []
    left_out = {"classes"}
    left_out.update(view for view in VIEWS if unfollowed_options(scene.options, view))
    if len(scene.elements) > MAX_ELEMENTS_OF_A_PLANE or not scene.shapes.is_geometric():
        left_out.update(["geometry", "incidence"])
    if len(scene.classes) == 1 and scene.marked:  # a certificate: a grid would have one column
        left_out.add("grid")
    if _is_clearer_in_panels(scene):
        left_out.add("graph")
    return [view for view in VIEWS if view not in left_out]


def _is_clearer_in_panels(scene: Scene) -> bool:
    """Return whether a graph should have a panel for each class, and not all classes at once.

    That is so if the hues are too many to tell apart, or if they are better used for the parts of
    a partition matroid. But a marked set is best seen whole.
    """
    if len(scene.classes) > len(PALETTE):
        return True
    if scene.marked or len(scene.classes) <= 1:
        return False
    return len(scene.elements) <= _MAX_ELEMENTS_FOR_PARTS and bool(scene.part_of)


def plot_classes(description: Classes, view: str | None, options: PlotOptions) -> Any:
    """Return the picture of some classes in the named view, or else in the first that suits."""
    scene = Scene(description, options)
    if view is None:
        _draw_first_suitable_view(scene)
    else:
        _draw_named_view(scene, view)
    draw_reasons(scene)
    return scene.canvas.graphics()


def _draw_first_suitable_view(scene: Scene) -> None:
    """Draw the scene in the first of its natural views that suits it, or else as rows of labels."""
    scene.is_view_open = True
    for view in natural_views(scene):
        with suppress(Unsuitable):
            VIEWS[view](scene)
            return
    check_graph_options(scene.options, "classes", is_named=False)
    draw_classes(scene)


def _draw_named_view(scene: Scene, view: str) -> None:
    """Draw the scene in the user's view, or raise a ``ValueError`` that says why that fails.

    An empty name stands for "classes". Without elements no other view has anything to draw, so that
    one is used whichever was named.
    """
    view = as_choice(view or "classes", "view", tuple(VIEWS))
    check_graph_options(scene.options, view, is_named=True)
    draw = VIEWS[view] if scene.elements else draw_classes
    try:
        draw(scene)
    except Unsuitable as reason:
        raise ValueError(
            f'cannot draw the view {view!r}: {reason}; view="classes" suits any result'
        ) from None


def plot_matroids(
    matroids: Sequence[NamedMatroid], description: Classes, options: PlotOptions
) -> Any:
    """Return a picture of the matroids of a counterexample, one below the other.

    Each is drawn as points and lines if those fit, and else as the list of its cyclic flats.
    ``description`` has the elements as one class, and any conflicts and further sets to show.

    A flat is *cyclic* if it is a union of circuits, and those flats with their ranks determine the
    matroid. In a plane, parallel elements are drawn touching, and a label is followed by its part
    in brackets, if it has one; the notes say so. ``top`` is the y of the next title, which falls
    down the page, and the numbers 0.3 are gaps in inches. ``legend`` writes the notes below all
    else.
    """
    scene = Scene(description, options)
    scene.is_view_open = True
    canvas = scene.canvas
    top = 0.0
    shows_flats = False
    for matroid in matroids:
        canvas.text(matroid.title, (0, top), "left")
        if not _try_points_and_lines(scene, matroid, top):
            _draw_flats(scene, matroid, top)
            shows_flats = shows_flats or bool(matroid.flats)
        top = canvas.bounds().bottom - 0.3
    if scene.shapes.conflicts:
        canvas.text("The graph of conflicts", (0, top), "left")
        draw_conflict_graph(scene, (0.3, top - LINE))
    draw_reasons(scene, MAX_ROWS)

    notes = []
    if any(matroid.plane for matroid in matroids):
        notes.append("Touching elements are parallel.")
        if scene.part_of:
            notes.append(PART_IN_BRACKETS)
    if shows_flats:
        notes.append("Each row is a cyclic flat, with its rank.")
    canvas.legend(" ".join(notes), scene.note)
    return canvas.graphics()


def _try_points_and_lines(scene: Scene, matroid: NamedMatroid, title_y: float) -> bool:
    """Draw the matroid as points and lines below its title, and return whether that was possible."""
    if matroid.plane is None:
        return False
    try:
        draw_plane(scene, matroid.plane, (0.15, title_y - 1.7 * LINE))
    except Unsuitable:
        return False
    return True


def _draw_flats(scene: Scene, matroid: NamedMatroid, title_y: float) -> None:
    """Draw a row for each of the matroid's cyclic flats, below its title."""
    rows = [
        NodeRow(f"at most {rank} of", [Node(scene.text(x)) for x in flat], scene.hues[0])
        for rank, flat in matroid.flats
    ]
    start = text_width("at most 10 of") + NAME_GAP, title_y - LINE - 0.1
    draw_rows(scene.canvas, rows, noun="flats", if_none="it is uniform", at=start, width=5.5)


def plot_grid(grid: Grid, given: dict[str, Any]) -> Any:
    """Return the picture of a grid whose rows are bases, with the user's options ``given``.

    Column j has the user's j-th hue, or else ours. A grid of more than ``MAX_CELLS`` cells raises a
    ``ValueError``, since there is no other view to try. ``caption`` is a label as a text of at most
    ``MAX_CAPTION_LENGTH`` characters, and a ``TableCell`` has a list of texts and a position.
    """
    options = PlotOptions(given, accepted=["colors"])
    height = len(grid.rows)
    width = max(map(len, grid.rows), default=0)
    try:
        require_at_most(MAX_CELLS, height * width, "cells")
    except Unsuitable as reason:
        raise ValueError(f"cannot draw the grid: {reason}") from None

    def cell(i: int, j: int) -> TableCell:
        """Return the cell in row i and column j, with its entry's position in the basis as given."""
        entry = grid.rows[i][j]
        position = grid.places[i][j] if grid.places else None
        if entry is None:
            return TableCell([], position)
        if height * width > _MAX_LABELLED_CELLS:  # too wide a text, so no label is shown
            return TableCell(["?" * MAX_CAPTION_LENGTH], position)
        return TableCell([caption(entry)], position)

    canvas = Canvas(options)
    note = draw_table(
        canvas,
        rows=[[cell(i, j) for j in range(len(row))] for i, row in enumerate(grid.rows)],
        row_names=[f"basis {i}" for i in range(height)],
        column_names=[str(j) for j in range(width)],
        column_hues=options.hues(range(width)) or hues(width),
        row_noun="basis",
    )
    canvas.legend(note)
    return canvas.graphics()


def plot_cases(
    cases: Sequence[Sequence[tuple[str, Sequence[str], bool]]], note: str, given: dict[str, Any]
) -> Any:
    """Return a picture of as many cases of a proof as fit, with the user's options ``given``.

    Each case has some rows: a name, the texts of some sets, and whether the case assumes that those
    fail. Such sets are white and marked.

    The other sets of case k have the user's k-th hue, or else all have one hue. Only whole cases
    are drawn, within ``MAX_ROWS`` rows. The rest are counted in front of the ``note``, which goes
    below the picture. ``label_text`` cuts a text to a length.
    """
    options = PlotOptions(given, accepted=["colors"])
    case_hues = options.hues(range(len(cases))) or [PALETTE[0]] * len(cases)
    rows: list[NodeRow] = []
    for shown, (case, hue) in enumerate(zip(cases, case_hues, strict=True)):
        if len(rows) + len(case) > MAX_ROWS:
            note = f"And {len(cases) - shown} more cases. {note}"
            break
        for name, texts, fails in case:
            nodes = [Node(label_text(text, _MAX_SET_LENGTH), marked=fails) for text in texts]
            rows.append(NodeRow(name, nodes, WHITE if fails else hue))
    canvas = Canvas(options)
    draw_rows(canvas, rows)
    canvas.legend(note)
    return canvas.graphics()
