"""The views of an arrangement: a table, a ring, or its lines one below the other."""

from __future__ import annotations

from math import cos, pi, sin
from typing import Any

from ..support.arguments import as_choice
from .boxes import MAX_CELLS, Cell, draw_rows, draw_table
from .canvas import FAINT, INK, LINE, Canvas, box_width, caption, hues
from .descriptions import Cells
from .options import Options
from .scene import Unsuitable, require_at_most

_MAX_IN_A_RING = 60


def _text(cells: Cells, cell: int) -> str:
    return caption(cells.names[cell] if cells.entries is None else cells.entries[cell])


def _table(canvas: Canvas, cells: Cells, options: Options) -> str:
    """Draw cells that are pairs (i, j) as a table, and return a note for the legend."""
    if cells.table is None:
        raise Unsuitable("it needs cells that are pairs (i, j)")
    row_names, names, places = cells.table
    require_at_most(MAX_CELLS, len(row_names) * len(names), "cells")
    marked = set(cells.marked)
    rows = [
        [None if p is None else Cell([_text(cells, p)], None, p in marked) for p in row]
        for row in places
    ]
    colors = options.hues(names) or (hues(len(names)) if cells.entries else [FAINT] * len(names))
    left, top = (list(map(caption, labels)) for labels in (row_names, names))
    return draw_table(canvas, rows, left, top, colors, "row")


def _ring(canvas: Canvas, cells: Cells, options: Options) -> str:
    """Draw the cells of a cyclic order round a circle, and return a note for the legend."""
    if not cells.run:
        raise Unsuitable("it needs lines that are the runs of one length in a cyclic order")
    n, (hue,) = len(cells.names), options.hues([0]) or hues(1)
    require_at_most(_MAX_IN_A_RING, n, "cells")
    texts = [_text(cells, cell) for cell in range(n)]
    widest = max(map(box_width, texts))
    radius = max(0.9, (widest + 0.1) / (2 * sin(pi / n)))

    def at(turn: float, distance: float) -> tuple[float, float]:
        return distance * sin(2 * pi * turn / n), distance * cos(2 * pi * turn / n)

    canvas.line([at(k * n / 120, radius) for k in range(121)], FAINT, 1.5)
    inside = radius - widest / 2 - LINE / 2
    arc = [at((cells.run - 0.4) * k / 60 - 0.3, inside) for k in range(61)]
    canvas.line([at(-0.3, inside + 0.08), *arc, at(cells.run - 0.7, inside + 0.08)], INK, 1.5)
    for cell, text in enumerate(texts):
        canvas.node(text, at(cell, radius), hue if cells.entries else None, cell in cells.marked)
    claim = "are" if cells.entries else "have to be"
    return f"Any {cells.run} neighbors, such as those along the bracket, {claim} independent."


def _lines(canvas: Canvas, cells: Cells, options: Options) -> str:
    """Draw a row for each line. The note that is returned for the legend is empty."""
    lined = {cell for line in cells.lines.values() for cell in line}
    shown = range(len(cells.names)) if cells.entries else cells.marked
    groups = {f"line {k}": line for k, line in cells.lines.items()}
    groups["other cells"] = [cell for cell in shown if cell not in lined]
    rows = {
        name: [(_text(cells, p), p in cells.marked) for p in X] for name, X in groups.items() if X
    }
    colors = [*(options.hues(list(cells.lines)) or hues(len(cells.lines))), FAINT]
    draw_rows(canvas, list(rows.items()), colors, "lines", "no cells")
    return ""


_VIEWS = {"table": _table, "ring": _ring, "lines": _lines}


def plot_cells(cells: Cells, view: str | None, given: dict[str, Any]) -> Any:
    """Return the picture of an arrangement in the named view, or else in the first that suits."""
    options = Options(given, ["colors"])
    for name in _VIEWS if view is None else [as_choice(view, "view", tuple(_VIEWS))]:
        canvas = Canvas(options)
        try:
            canvas.legend([], False, _VIEWS[name](canvas, cells, options), cells.note)
            break
        except Unsuitable as reason:
            if view is not None:
                raise ValueError(f"cannot draw the view {view!r}: {reason}") from None
    return canvas.graphics()
