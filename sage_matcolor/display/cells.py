"""The views of an arrangement: a table, a ring, or its lines one below the other.

An *arrangement* puts an element, its *entry*, in each cell, so that the entries of each *line*, a set
of cells, are independent. The picture of a proof that there is none has no entries. It shows the
cells' names, and *marks* the cells of the proof, ``cells.marked``, with a black outline. Cells are
numbers, as in ``Cells``.

Each view draws on a canvas, in inches, and returns a note for the legend. If it cannot show the
cells, it raises ``Unsuitable``. A *hue* is a color on the screen, and a *node* is a label in a box.

These names come from other modules:

- ``Cells`` has the ``names`` of the cells, and their ``entries`` or ``None``. Its ``lines`` map the
  number of each line that is to be shown to its cells. If the cells are pairs (i, j), ``table`` has
  the names of the rows and columns, and the cell or ``None`` at each place. If the lines are all
  the runs of k neighbors in a cyclic order of the cells, ``run`` is k, and else 0.
- ``draw_table`` draws a table, and returns a note for the legend. ``draw_rows`` draws rows of
  nodes, each after its name.
- ``options.hues(keys)`` returns the hue that the user has chosen for each key, or ``None`` if the
  user has chosen none. Then ``hues(count)`` gives our own.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
- ``LINE`` is the height of a line of text and of a node, and ``box_width(text)`` is the width of a
  node. ``caption`` makes any label a short text. ``FAINT`` is a light gray.
"""

from __future__ import annotations

from math import cos, pi, sin
from typing import Any

from ..support.arguments import as_choice
from .canvas import FAINT, INK, LINE, Canvas, Point, box_width, caption, hues
from .descriptions import Cells
from .grids import MAX_CELLS, TableCell, draw_table
from .options import PlotOptions
from .rows import Node, NodeRow, draw_rows
from .scene import Unsuitable, require_at_most

_MAX_IN_A_RING = 60
#: The ring, and the bracket inside it, are drawn in so many straight pieces.
_RING_PIECES = 120
_BRACKET_PIECES = 60


def _text(cells: Cells, cell: int) -> str:
    """Return the cell's entry as a short text, or its name if the cells are not filled."""
    return caption(cells.names[cell] if cells.entries is None else cells.entries[cell])


def _draw_as_table(canvas: Canvas, cells: Cells) -> str:
    """Draw cells that are pairs (i, j) as a table, and return a note for the legend.

    Each column has one hue, which is gray by default if the cells are not filled. A place without a
    cell is ``None``. The note is the one that ``draw_table`` returns.
    """
    if cells.table is None:
        raise Unsuitable("it needs cells that are pairs (i, j)")
    row_names, column_names, cell_at = cells.table
    require_at_most(MAX_CELLS, len(row_names) * len(column_names), "cells")
    marked = set(cells.marked)

    def table_cell(cell: int | None) -> TableCell | None:
        return None if cell is None else TableCell([_text(cells, cell)], marked=cell in marked)

    columns = len(column_names)
    usual_hues = hues(columns) if cells.entries else [FAINT] * columns
    return draw_table(
        canvas,
        rows=[[table_cell(cell) for cell in row] for row in cell_at],
        row_names=[caption(name) for name in row_names],
        column_names=[caption(name) for name in column_names],
        column_hues=canvas.options.hues(column_names) or usual_hues,
        row_noun="row",
    )


def _draw_as_ring(canvas: Canvas, cells: Cells) -> str:
    """Draw the cells of a cyclic order round a circle, and return a note for the legend.

    The cyclic order is that of the cells' numbers, and runs clockwise. A bracket inside the circle
    spans the first ``run`` cells, as an example of a line. The ring has one hue, which the user
    chooses under the key 0. A node without a hue is white, as those of unfilled cells are. The bare
    numbers are lengths and widths chosen by eye.
    """
    if not cells.run:
        raise Unsuitable("it needs lines that are the runs of one length in a cyclic order")
    (hue,) = canvas.options.hues([0]) or hues(1)
    n = len(cells.names)
    require_at_most(_MAX_IN_A_RING, n, "cells")
    texts = [_text(cells, cell) for cell in range(n)]
    widest = max(map(box_width, texts))
    # Neighbors are 2 * radius * sin(pi / n) apart, which has to exceed the width of a node.
    radius = max(0.9, (widest + 0.1) / (2 * sin(pi / n)))

    def point(position: float, distance: float) -> Point:
        """Return the point at a distance from the center. Positions count cells from the top."""
        angle = 2 * pi * position / n
        return distance * sin(angle), distance * cos(angle)

    ring = [point(k * n / _RING_PIECES, radius) for k in range(_RING_PIECES + 1)]
    canvas.line(ring, FAINT, width=1.5)

    inner_radius = radius - widest / 2 - LINE / 2
    start = -0.3  # the bracket reaches a little beyond the first and the last cell of the line
    end = cells.run - 1 + 0.3
    piece = (end - start) / _BRACKET_PIECES
    arc = [point(start + k * piece, inner_radius) for k in range(_BRACKET_PIECES + 1)]
    tip_radius = inner_radius + 0.08
    canvas.line([point(start, tip_radius), *arc, point(end, tip_radius)], INK, width=1.5)

    for cell, text in enumerate(texts):
        canvas.node(text, point(cell, radius), hue if cells.entries else None, cell in cells.marked)
    claim = "are" if cells.entries else "have to be"
    return f"Any {cells.run} neighbors, such as those along the bracket, {claim} independent."


def _draw_as_lines(canvas: Canvas, cells: Cells) -> str:
    """Draw a row for each line and one for the other cells, and return an empty note.

    Where the cells are not filled, only the marked ones count among the other cells. Those get a
    gray row, and a row without cells is left out. ``Node`` takes a text and whether it is marked.
    ``draw_rows`` uses the ``noun`` for "and 5 more lines" if the rows are too many, and writes
    ``if_none`` if there are none.
    """
    on_lines = {cell for line in cells.lines.values() for cell in line}
    worth_showing = range(len(cells.names)) if cells.entries else cells.marked
    groups = {f"line {k}": line for k, line in cells.lines.items()}
    groups["other cells"] = [cell for cell in worth_showing if cell not in on_lines]
    line_hues = canvas.options.hues(list(cells.lines)) or hues(len(cells.lines))
    rows = []
    for (name, members), hue in zip(groups.items(), [*line_hues, FAINT], strict=True):
        if members:
            nodes = [Node(_text(cells, cell), cell in cells.marked) for cell in members]
            rows.append(NodeRow(name, nodes, hue))
    draw_rows(canvas, rows, noun="lines", if_none="no cells")
    return ""


#: In the order in which they are tried. The last suits any arrangement.
_VIEWS = {"table": _draw_as_table, "ring": _draw_as_ring, "lines": _draw_as_lines}


def plot_cells(cells: Cells, view: str | None, given: dict[str, Any]) -> Any:
    """Return the picture of an arrangement in the named view, or else in the first that suits.

    ``given`` has the user's options. ``PlotOptions`` refuses all but ``colors`` and those of Sage's
    ``show``, and ``as_choice`` refuses an unknown view. Each try gets a new canvas, so a failed one
    leaves no trace. The legend has the view's note and then ``cells.note``, and the result is a
    Sage ``Graphics``. The last view suits any arrangement, so the ``ValueError`` is raised only for
    a view that the user has named.
    """
    options = PlotOptions(given, accepted=["colors"])
    names = list(_VIEWS) if view is None else [as_choice(view, "view", tuple(_VIEWS))]
    for name in names:
        canvas = Canvas(options)
        try:
            note = _VIEWS[name](canvas, cells)
        except Unsuitable as error:
            reason = str(error)
        else:
            canvas.legend(note, cells.note)
            return canvas.graphics()
    raise ValueError(f"cannot draw the view {view!r}: {reason}")
