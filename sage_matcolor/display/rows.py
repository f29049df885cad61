"""Named rows of labels: the view that suits any classes, and the list of the sets of a proof.

A *node* is a label in a box, which is filled with a *hue*, a color on the screen. What is *marked*
has a heavy black outline. Lengths are in inches, and y falls from one row to the next. A ``Scene``
holds the classes, whose elements are numbers, and the canvas to draw on.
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
    page: float = 7.0,
) -> None:
    """Draw the rows one below the other. The nodes begin ``at`` a point, and take ``page`` inches.

    Rows that do not fit are counted, and ``noun`` says what they are. If there are no rows, the
    text ``if_none`` is written.
    """
    if not rows:
        canvas.text(if_none, at)
        return
    left, y = at
    most_lines = _MAX_LINES_OF_A_ROW if len(rows) <= _MAX_ROWS_OF_A_SHORT_LIST else 1
    for row in rows[:MAX_ROWS]:
        y = _draw_row(canvas, row, (left, y), page, most_lines)
        y -= LINE + 0.14
    if len(rows) > MAX_ROWS:
        canvas.text(f"and {len(rows) - MAX_ROWS} more {noun}", (left, y), "left")


def _draw_row(canvas: Canvas, row: NodeRow, at: Point, page: float, most_lines: int) -> float:
    """Draw a row in at most ``most_lines`` lines, and return the y of its last line.

    Nodes that do not fit are counted, so each line keeps room for that count.
    """
    left, y = at
    right = left + page - text_width("and 1000 more")
    canvas.text(row.name, (left - NAME_GAP, y), "right")
    x = left
    lines = 1
    for drawn, node in enumerate(row.nodes):
        width = box_width(node.text)
        if drawn > 0 and x + width > right:
            if lines == most_lines:
                canvas.text(f"and {len(row.nodes) - drawn} more", (x, y), "left")
                break
            lines += 1
            x = left
            y -= LINE + 0.06
        canvas.node(node.text, (x + width / 2, y), row.hue, node.marked)
        x += width + 0.06
    return y


def draw_classes(scene: Scene) -> None:
    """Draw a row for each class, with a node for each of its elements."""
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
    """
    if not scene.reasons or not scene.options.has_legend:
        return
    rows = [
        NodeRow(name, [Node(scene.label(x)) for x in members], FAINT)
        for name, members in scene.reasons[:most]
    ]
    bounds = scene.canvas.bounds()
    indent = max(text_width(row.name) for row in rows) + NAME_GAP
    start = bounds.left + indent, bounds.bottom - 0.25
    draw_rows(scene.canvas, rows, at=start, page=max(bounds.width - indent, 3.8))
    left_out = len(scene.reasons) - len(rows)
    if left_out:
        scene.canvas.legend(f"The list goes on, with {left_out} more.")
