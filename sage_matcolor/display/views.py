"""Choosing a view, and the entry points of the ``plot`` methods."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from ..support.arguments import as_choice
from . import boxes, networks
from .canvas import LINE, PALETTE, Canvas, caption, hues, text_width
from .descriptions import Classes, Grid, NamedMatroid
from .options import GRAPH_OPTIONS, Options
from .scene import Scene, Unsuitable, require_at_most
from .tables import label_text

VIEWS: dict[str, Callable[[Scene], None]] = {
    "graph": networks.draw_graph,
    "forests": networks.draw_forests,
    "conflicts": networks.draw_conflicts,
    "geometry": networks.draw_geometry,
    "incidence": boxes.draw_incidence,
    "laminar": boxes.draw_laminar,
    "grid": boxes.draw_parts,
    "classes": boxes.draw_classes,
}


#: The options of a graph that each view can follow.
GRAPH_OPTIONS_OF = {
    "graph": GRAPH_OPTIONS,
    "forests": GRAPH_OPTIONS,
    "conflicts": tuple(set(GRAPH_OPTIONS) - {"vertex_color", "vertex_shape", "edge_labels"}),
    "geometry": ("pos", "edge_thickness"),
}


def natural_views(scene: Scene) -> list[str]:
    """Return the names of the views that are worth trying before ``"classes"``, best first."""
    views = [
        name
        for name in VIEWS
        if name != "classes" and set(scene.options.graph) <= set(GRAPH_OPTIONS_OF.get(name, ()))
    ]
    if len(scene.elements) > 100 or not scene.shapes.is_geometric():
        views = [name for name in views if name not in ("geometry", "incidence")]
    if len(scene.classes) == 1 and scene.marked:  # a certificate: a grid would have one column
        views = [name for name in views if name != "grid"]
    # Panels show what a tangle of hues would hide. A marked set is best seen whole.
    has_parts = len(scene.elements) <= 5000 and scene.part_of and len(scene.classes) > 1
    if "graph" in views and (len(scene.classes) > len(PALETTE) or (has_parts and not scene.marked)):
        views.remove("graph")
    return views if scene.elements else []


def _drawn(what: str, draw: Callable[[], None], way_out: str = "") -> None:
    """Call ``draw``, and raise a ``ValueError`` that names ``what`` if the view is unsuitable."""
    try:
        draw()
    except Unsuitable as reason:
        raise ValueError(f"cannot draw {what}: {reason}{way_out}") from None


def check_graph_options(options: Options, view: str, is_named: bool) -> None:
    """Refuse an option of a graph that the view cannot follow. The user may have named the view."""
    unused = set(options.graph).difference(GRAPH_OPTIONS_OF.get(view, ()))
    if not unused:
        return
    if is_named:
        reason = f"the view {view!r} does not take it"
    else:
        reason = "no view that suits this result takes it"
    raise ValueError(f"{min(unused)} is an option for a graph, and {reason}")


def plot_classes(description: Classes, view: str | None, options: Options) -> Any:
    """Return the picture of some classes in the named view, or else in the first that suits."""
    scene = Scene(description, options)
    if view is None:
        scene.is_free = True
        for name in natural_views(scene):
            with suppress(Unsuitable):  # which a view raises before it draws anything
                VIEWS[name](scene)
                boxes.draw_reasons(scene)
                return scene.canvas.graphics()
    chosen = as_choice(view or "classes", "view", tuple(VIEWS))
    check_graph_options(options, chosen, is_named=view is not None)
    draw = VIEWS[chosen if scene.elements else "classes"]
    _drawn(f"the view {chosen!r}", lambda: draw(scene), '; view="classes" suits any result')
    boxes.draw_reasons(scene)
    return scene.canvas.graphics()


def plot_matroids(matroids: Sequence[NamedMatroid], description: Classes, options: Options) -> Any:
    """Return a picture of the matroids, each as points and lines if those fit, or as its flats."""
    scene = Scene(description, options)
    scene.is_free = True
    canvas = scene.canvas
    top = 0.0
    has_flats = False
    for title, plane, flats in matroids:
        canvas.text(title, (0, top), "left")
        try:
            if plane is None:
                raise Unsuitable
            networks.draw_plane(scene, plane, (0.15, top - 1.7 * LINE))
        except Unsuitable:
            rows = [
                (f"at most {rank} of", [(scene.text(x), False) for x in flat])
                for rank, flat in flats
            ]
            at = text_width("at most 10 of") + 0.15, top - LINE - 0.1
            boxes.draw_rows(canvas, rows, scene.hues * len(rows), "flats", "it is uniform", at, 5.5)
            has_flats |= bool(rows)
        top = canvas.bounds()[2] - 0.3
    if scene.shapes.conflicts:
        canvas.text("The graph of conflicts", (0, top), "left")
        networks.draw_conflict_graph(scene, (0.3, top - LINE))
    boxes.draw_reasons(scene, boxes.MAX_ROWS)
    notes = []
    if any(matroid.plane for matroid in matroids):
        notes.append("Touching elements are parallel.")
        if scene.part_of:
            notes.append("In brackets: the part.")
    if has_flats:
        notes.append("Each row is a cyclic flat, with its rank as its limit.")
    canvas.legend([], False, " ".join(notes), scene.note)
    return canvas.graphics()


def plot_grid(grid: Grid, given: dict[str, Any]) -> Any:
    """Return the picture of a grid of bases, with the user's options ``given``."""
    options = Options(given, ["colors"])
    canvas = Canvas(options)
    height, width = len(grid.rows), max(map(len, grid.rows), default=0)
    _drawn("the grid", lambda: require_at_most(boxes.MAX_CELLS, height * width, "cells"))
    labelled = height * width <= 1000  # past that no label would fit, and making them is slow
    rows = [
        [
            boxes.Cell(
                [] if e is None else [caption(e) if labelled else "?" * 24],
                grid.places[i][j] if grid.places else None,
            )
            for j, e in enumerate(row)
        ]
        for i, row in enumerate(grid.rows)
    ]
    names = [f"basis {i}" for i in range(height)], [str(j) for j in range(width)]
    colors = options.hues(range(width)) or hues(width)
    canvas.legend([], False, boxes.draw_table(canvas, rows, *names, colors, "basis"))
    return canvas.graphics()


def plot_cases(
    cases: Sequence[Sequence[tuple[str, Sequence[str], bool]]], note: str, given: dict[str, Any]
) -> Any:
    """Return a picture of the cases of a proof.

    Each case has some rows: a name, some sets, and whether it assumes that those fail.
    """
    options = Options(given, ["colors"])
    canvas = Canvas(options)
    case_hues = options.hues(range(len(cases))) or [PALETTE[0]] * len(cases)
    rows: list[tuple[str, list[tuple[str, bool]]]] = []
    colors = []
    for shown, (case, color) in enumerate(zip(cases, case_hues, strict=True)):
        if len(rows) + len(case) > boxes.MAX_ROWS:
            note = f"And {len(cases) - shown} more cases. {note}"
            break
        for name, texts, fails in case:
            rows.append((name, [(label_text(text, 60), fails) for text in texts]))
            colors.append("#FFFFFF" if fails else color)
    boxes.draw_rows(canvas, rows, colors, "cases", "")
    canvas.legend([], False, note)
    return canvas.graphics()
