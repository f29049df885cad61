"""Named rows of labels: the view that suits any classes, and the list of the sets of a proof.

A *node* is a label in a box, which is filled with a *hue*, a color on the screen. What is *marked*
has a heavy black outline. Lengths are in inches, and y falls from one row to the next. A ``Scene``
holds the classes, whose elements are numbers, and the canvas to draw on.

A *row* is a name and its nodes. A long row takes several *lines*, as a sentence does on a page.
``LINE`` is the height of a line, and so of a node. ``box_width`` and ``text_width`` give the inches
that a node and a bare text take. The canvas draws a node round the point that it is given. A text
has its left or its right end at that point, as ``align`` says.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .canvas import FAINT, LINE, Canvas, Point, box_width, text_width
from .scene import Scene

#: A list shows at most so many rows.
MAX_ROWS = 30
#: In a list of at most so many rows, each may take so many lines. In a longer list it takes one.
_MAX_ROWS_OF_A_SHORT_LIST = 10
_MAX_LINES_OF_A_ROW = 3
#: Below a picture, at most so many sets of a proof are listed.
_MAX_REASONS = 12
#: The inches between a row's name and its first node.
NAME_GAP = 0.15
#: The inches between two nodes of a row, side by side or one below the other.
_NODE_GAP = 0.06
#: The inches between two rows. They exceed those within a row, so that the rows stand apart.
_ROW_GAP = 0.14
#: The list of a proof's sets starts so many inches below the picture, and is at least so wide.
_GAP_ABOVE_REASONS = 0.25
_LEAST_WIDTH_OF_REASONS = 3.8


class Node(NamedTuple):
    """The text in a box, and whether the box is marked."""

    text: str
    marked: bool = False


class NodeRow(NamedTuple):
    """A name, followed by some nodes of one hue. With the hue ``None`` they are white."""

    name: str
    nodes: Sequence[Node]
    hue: str | None


def draw_rows(
    canvas: Canvas,
    rows: Sequence[NodeRow],
    *,
    noun: str = "",
    if_none: str = "",
    at: Point = (0, 0),
    width: float = 7.0,
) -> None:
    """Draw the rows one below the other. The nodes begin ``at`` a point, within ``width`` inches.

    The rows after the first ``MAX_ROWS`` are only counted, as in "and 5 more colors", where ``noun``
    is "colors". If there are no rows, the text ``if_none`` is written.

    A node is centered on its line, so ``at`` is the middle of the left side of the first node. The
    names stand to the left of that, outside the ``width``.
    """
    if not rows:
        canvas.text(if_none, at)
        return
    left, y = at
    most_lines = _MAX_LINES_OF_A_ROW if len(rows) <= _MAX_ROWS_OF_A_SHORT_LIST else 1
    for row in rows[:MAX_ROWS]:
        y = _draw_row(canvas, row, (left, y), width, most_lines)
        y -= LINE + _ROW_GAP
    if len(rows) > MAX_ROWS:
        canvas.text(f"and {len(rows) - MAX_ROWS} more {noun}", (left, y), "left")


def _draw_row(canvas: Canvas, row: NodeRow, at: Point, width: float, most_lines: int) -> float:
    """Draw a row in at most ``most_lines`` lines of ``width`` inches, and return the y of the last.

    The first node begins ``at`` a point, and the row's name ends just before it. Nodes that do not
    fit are counted, as in "and 5 more", so each line keeps room for that count. The first node is
    drawn however wide it is, and so is the first of each later line.
    """
    start_of_line, y = at
    end_of_line = start_of_line + width - text_width("and 1000 more")
    canvas.text(row.name, (start_of_line - NAME_GAP, y), align="right")
    x = start_of_line  # where the next node begins
    lines_begun = 1
    for nodes_drawn, node in enumerate(row.nodes):
        node_width = box_width(node.text)
        if nodes_drawn > 0 and x + node_width > end_of_line:
            if lines_begun == most_lines:
                canvas.text(f"and {len(row.nodes) - nodes_drawn} more", (x, y), align="left")
                break
            lines_begun += 1
            x = start_of_line
            y -= LINE + _NODE_GAP
        middle = x + node_width / 2, y
        canvas.node(node.text, middle, row.hue, node.marked)
        x += node_width + _NODE_GAP
    return y


def draw_classes(scene: Scene) -> None:
    """Draw a row for each class, with a node for each of its elements.

    The scene has a name and a hue for each class, and ``scene.label(x)`` is the user's label of x.
    ``draw_rows`` only counts the rows after the first ``MAX_ROWS``, so those need no nodes. The
    scene's note, which says why the elements in ``scene.marked`` are marked, goes below the rows.
    Elements without any class occur in a packing of no sets.
    """
    rows: list[NodeRow] = []
    for name, members, hue in zip(scene.names, scene.classes, scene.hues, strict=True):
        if len(rows) < MAX_ROWS:
            nodes = [Node(scene.label(x), x in scene.marked) for x in members]
        else:  # this row is only counted
            nodes = []
        rows.append(NodeRow(name, nodes, hue))
    if_none = "no sets" if scene.elements else "no elements"
    draw_rows(scene.canvas, rows, noun="colors", if_none=if_none)
    scene.canvas.legend(scene.note)


def draw_reasons(scene: Scene, most: int = _MAX_REASONS) -> None:
    """List the first ``most`` of the sets that a proof rests on, below the picture.

    They count as a part of the legend, and so are left out with it.

    ``scene.reasons`` has the name and the elements of each set. The names stand to the left of the
    nodes, so the nodes are indented by the widest name from the ``bounds`` of what is drawn so far.
    The sets are no classes, so all have the one hue ``FAINT``. ``legend`` writes a note below all else.
    """
    if not scene.reasons or not scene.options.has_legend:
        return
    rows = [
        NodeRow(name, [Node(scene.label(x)) for x in members], FAINT)
        for name, members in scene.reasons[:most]
    ]
    bounds = scene.canvas.bounds()
    indent = max(text_width(row.name) for row in rows) + NAME_GAP
    start = bounds.left + indent, bounds.bottom - _GAP_ABOVE_REASONS
    draw_rows(
        scene.canvas, rows, at=start, width=max(bounds.width - indent, _LEAST_WIDTH_OF_REASONS)
    )
    left_out = len(scene.reasons) - len(rows)
    if left_out:
        scene.canvas.legend(f"The list goes on, with {left_out} more.")
