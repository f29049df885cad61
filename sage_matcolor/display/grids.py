"""Tables in pictures: the view of parts against classes, and any other table of labels.

A table shows as much as fits on a page, which is its ``_Detail``. Where the labels do not fit, a
cell stands for its entry by the entry's *position* in the row as the user gave it, such as in a part
or a basis. A *hue* is a color on the screen, and what is *marked* has a heavy black outline.
Lengths are in inches. The upper left corner of a table is (0, 0), so its rows have negative y.
A ``Scene`` holds the classes, whose elements are numbers, and the canvas to draw on.

These names come from other modules:

- ``scene.elements[x]`` is the user's label of x, and ``scene.label(x)`` is that as a short text.
  ``class_of`` gives the class of each element that has one. ``names``, ``keys`` and ``hues`` have
  an entry for each class.
- ``scene.shapes.parts()`` returns the parts of the first partition matroid, or ``None``.
  ``scene.rest_name`` is what the elements in no class are called.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
- ``LINE`` is the height of a line of text, and ``box_width(text)`` is the width of a text with its
  margins. ``tint(hue, strength)`` mixes a hue with white, the more the smaller the strength.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from .canvas import BLACK, FAINT, LINE, PALETTE, WHITE, Bounds, Canvas, box_width, caption, tint
from .scene import Scene, Unsuitable, require_at_most

MAX_CELLS = 10_000
#: A table with labels is at most so many inches wide and high.
_MAX_LABELLED_WIDTH = 11.0
_MAX_LABELLED_HEIGHT = 1.3 * _MAX_LABELLED_WIDTH
#: A table with numbers has at most so many rows and columns, of so many inches each.
_MAX_NUMBERED = 32
_NUMBERED_CELL_SIZE = 0.3
#: The inches of the longer side of a table that has only shades.
_SHADED_TABLE_SIZE = 7.0
#: More classes are headed by their keys, such as "3", which are shorter than their names.
_MAX_NAMED_COLUMNS = 8


class TableCell(NamedTuple):
    """The labels in a cell, one to a line."""

    labels: Sequence[str]
    #: The position of its first entry, if that is known.
    position: int | None = None
    marked: bool = False


#: ``None`` is a gap, where not even an empty cell is drawn.
TableRow = Sequence[TableCell | None]


class _Detail(Enum):
    """How much the cells of a table show."""

    #: The labels, on the hue of their column.
    LABELS = auto()
    #: The position, as a number on a shade that darkens with it.
    NUMBERS = auto()
    #: The position, by its shade alone.
    SHADES = auto()


class _TableLayout(NamedTuple):
    """The detail of a table, the width of all its columns, and the height of each row."""

    detail: _Detail
    width: float
    heights: Sequence[float]


def draw_table(
    canvas: Canvas,
    rows: Sequence[TableRow],
    row_names: Sequence[str],
    column_names: Sequence[str],
    column_hues: Sequence[str],
    row_noun: str,
) -> str:
    """Draw a table, and return a note for the legend, which is empty if the labels are shown.

    ``row_noun`` says in that note what a row is.

    With shades alone there is no room for the names of rows and columns. With numbers, a column
    whose name has more than two characters is headed by its own number. If no position is above 0,
    the cells tell nothing, and the note only says that the labels do not fit.
    """
    detail, width, heights = _table_layout(rows, column_names)
    positions = [cell.position or 0 for row in rows for cell in row if cell is not None]
    last_position = max(positions, default=0)
    top = 0.0
    for row, row_name, height in zip(rows, row_names, heights, strict=True):
        for j, cell in enumerate(row):
            if cell is not None:
                box = Bounds(j * width, (j + 1) * width, top - height, top)
                _draw_cell(canvas, cell, box, column_hues[j], detail, last_position)
        if detail is not _Detail.SHADES:
            # The name ends just left of the table: "right" puts its right end at the point.
            canvas.text(row_name, (-0.1, top - height / 2), "right")
        top -= height
    if detail is not _Detail.SHADES:
        for j, name in enumerate(column_names):
            fits = detail is _Detail.LABELS or len(name) <= 2
            # The heading is centered above its column.
            canvas.text(name if fits else str(j), ((j + 0.5) * width, LINE * 0.7))

    if detail is _Detail.LABELS:
        return ""
    if last_position == 0:
        return "The labels do not fit."
    meaning = f"the entry's position in its {row_noun}."
    if detail is _Detail.NUMBERS:
        return f"In each cell: {meaning}"
    return f"Each row is a {row_noun}. From light to dark: {meaning}"


def _table_layout(rows: Sequence[TableRow], column_names: Sequence[str]) -> _TableLayout:
    """Return the layout with the most detail that fits on a page. Cells without labels are square.

    With labels, all columns are as wide as the widest label or column name, and a row is as high as
    its fullest cell, plus a margin. If that is too large, the cells get numbers, or only shades if
    there are too many rows or columns for numbers.
    """
    texts = list(column_names)
    heights = []
    for row in rows:
        lines = 1
        for cell in row:
            if cell is not None:
                texts += cell.labels
                lines = max(lines, len(cell.labels))
        heights.append(0.1 + LINE * lines)
    width = max(map(box_width, texts), default=LINE)
    if width * len(column_names) <= _MAX_LABELLED_WIDTH and sum(heights) <= _MAX_LABELLED_HEIGHT:
        return _TableLayout(_Detail.LABELS, width, heights)
    longer_side = max(len(rows), len(column_names))
    if longer_side <= _MAX_NUMBERED:
        return _TableLayout(_Detail.NUMBERS, _NUMBERED_CELL_SIZE, [_NUMBERED_CELL_SIZE] * len(rows))
    cell_size = _SHADED_TABLE_SIZE / longer_side
    return _TableLayout(_Detail.SHADES, cell_size, [cell_size] * len(rows))


def _draw_cell(
    canvas: Canvas, cell: TableCell, box: Bounds, hue: str, detail: _Detail, last_position: int
) -> None:
    """Draw a cell in its ``box``. ``hue`` is its column's, and ``last_position`` is the darkest.

    With labels, the cell has its column's hue, or is white if it is empty. With less detail, its
    shade is the first hue of the palette, in a strength that grows with the position. A cell whose
    position is not known keeps the column's hue, and has no text.
    """
    fill = tint(hue) if cell.labels else WHITE
    texts: Sequence[str] = []
    if detail is _Detail.LABELS:
        texts = cell.labels
    elif cell.position is not None:
        if detail is _Detail.NUMBERS:
            texts = [str(cell.position)]
        contrast = 0.62 if texts else 0.92  # a number has to be legible on the darkest shade
        fill = tint(PALETTE[0], 0.08 + contrast * cell.position / max(last_position, 1))

    low = box.left, box.bottom
    high = box.right, box.top
    # The arguments are the corners, the fill and the hue of the outline. A marked cell has a ``z``
    # above the usual 5, so that its neighbors do not hide its outline.
    if cell.marked:
        canvas.rectangle(low, high, fill, BLACK, width=2.5, z=6)
    else:
        canvas.rectangle(low, high, fill, FAINT if detail is _Detail.LABELS else fill, width=0.6)

    # The texts stand one below the other, and are centered in the box as a block.
    x = box.left + box.width / 2
    first_y = box.bottom + box.height / 2 + LINE * (len(texts) - 1) / 2
    for k, text in enumerate(texts):
        canvas.text(text, (x, first_y - k * LINE))


def draw_parts(scene: Scene) -> None:
    """Draw a table with a row for each part of a partition matroid, and a column for each class.

    If some elements are in no class, they have one more column.

    That column has the pale hue ``FAINT``. ``caption`` makes a class's key a short text, and
    ``scene.part_name(p)`` is the user's name for part p. The legend has the table's note, and then
    the scene's, which says what is marked.
    """
    require_at_most(MAX_CELLS, len(scene.elements), "elements")
    parts = scene.shapes.parts()
    if parts is None:
        raise Unsuitable("it needs a partition matroid")
    require_at_most(MAX_CELLS, len(parts) * len(scene.classes), "cells")
    if len(scene.classes) <= _MAX_NAMED_COLUMNS:
        column_names = list(scene.names)
    else:
        column_names = [caption(key) for key in scene.keys]
    if len(scene.class_of) < len(scene.elements):
        column_names.append(scene.rest_name)
    rows = [_row_of_part(scene, part, len(column_names)) for part in parts]
    row_names = [f"part {scene.part_name(p)}" for p in range(len(parts))]
    note = draw_table(scene.canvas, rows, row_names, column_names, [*scene.hues, FAINT], "part")
    scene.canvas.legend(note, scene.note)


def _row_of_part(scene: Scene, part: Sequence[int], columns: int) -> list[TableCell]:
    """Return the part's cell in each column. The column after the classes' is for the rest.

    A cell has the part's elements in that class, and the position in the part of the first of them.
    It is marked if one is in ``scene.marked``, the set of the elements to highlight.
    """
    column_of_the_rest = len(scene.classes)
    in_column: list[list[int]] = [[] for _ in range(columns)]
    for x in part:
        in_column[scene.class_of.get(x, column_of_the_rest)].append(x)
    return [
        TableCell(
            labels=[scene.label(x) for x in members],
            position=part.index(members[0]) if members else None,
            marked=not scene.marked.isdisjoint(members),
        )
        for members in in_column
    ]
