"""The views that arrange labels in rows and boxes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .canvas import FAINT, INK, LINE, PALETTE, Canvas, Point, box_width, caption, text_width, tint
from .scene import Scene, Unsuitable, require_at_most

_PAGE = 7.0
_MAX_LABELLED_WIDTH = 11.0
_MAX_NUMBERED = 32
MAX_CELLS = 10_000
#: A list shows so many rows, a row takes so many lines, and a proof shows so many sets.
MAX_ROWS = 30
_MAX_LINES = 3
_MAX_REASONS = 12


class Cell(NamedTuple):
    lines: Sequence[str]
    #: The place of its first entry in its row as given, which stands in where labels do not fit.
    place: int | None = None
    marked: bool = False


def draw_table(
    canvas: Canvas,
    rows: Sequence[Sequence[Cell | None]],
    row_names: Sequence[str],
    names: Sequence[str],
    colors: Sequence[str],
    row_noun: str,
) -> str:
    """Draw a table whose column j has ``colors[j]``, and return a note for its legend.

    A table that is too large for its labels shows each entry's place in its row instead.
    """
    texts = [text for row in rows for cell in row if cell for text in cell.lines]
    width = max(map(box_width, [*texts, *names]), default=LINE)
    heights = [0.1 + LINE * max([1, *(len(cell.lines) for cell in row if cell)]) for row in rows]
    labelled = (
        width * len(names) <= _MAX_LABELLED_WIDTH and sum(heights) <= 1.3 * _MAX_LABELLED_WIDTH
    )
    numbered = not labelled and max(len(rows), len(names)) <= _MAX_NUMBERED
    if not labelled:
        width = 0.3 if numbered else _PAGE / max(len(rows), len(names))
        heights = [width] * len(rows)
    last = max((cell.place or 0 for row in rows for cell in row if cell), default=0)
    top = 0.0
    for row, row_name, height in zip(rows, row_names, heights, strict=True):
        for j, cell in enumerate(row):
            if cell is None:
                continue
            lines, place, marked = cell
            low, high = (j * width, top - height), ((j + 1) * width, top)
            fill = tint(colors[j]) if lines else "#FFFFFF"
            if not labelled and place is not None:
                fill = tint(PALETTE[0], 0.08 + (0.62 if numbered else 0.92) * place / max(last, 1))
                lines = [str(place)]
            edge = ("#000000", 2.5, 6) if marked else (FAINT if labelled else fill, 0.6, 5)
            canvas.rectangle(low, high, fill, *edge)
            for k, text in enumerate(lines if labelled or (numbered and place is not None) else ()):
                canvas.text(
                    text, ((j + 0.5) * width, top - height / 2 + ((len(lines) - 1) / 2 - k) * LINE)
                )
        if labelled or numbered:
            canvas.text(row_name, (-0.1, top - height / 2), "right")
        top -= height
    for j, name in enumerate(names if labelled or numbered else ()):
        canvas.text(name if labelled or len(name) < 3 else str(j), ((j + 0.5) * width, LINE * 0.7))
    if labelled:
        return ""
    shown = "In each cell:" if numbered else f"Each row is a {row_noun}. From light to dark:"
    return f"{shown} the entry's position in its {row_noun}." if last else "The labels do not fit."


def draw_parts(scene: Scene) -> None:
    """Draw a table with a row for each part and a column for each class."""
    require_at_most(MAX_CELLS, len(scene.elements), "elements")
    parts = scene.shapes.parts()
    if parts is None:
        raise Unsuitable("it needs a partition matroid")
    require_at_most(MAX_CELLS, len(parts) * len(scene.classes), "cells")
    left = [scene.rest_name] if len(scene.class_of) < len(scene.elements) else []
    names = [*(scene.names if len(scene.names) <= 8 else map(caption, scene.keys)), *left]
    rows = []
    for part in parts:
        cells: list[list[int]] = [[] for _ in names]
        for x in part:
            cells[scene.class_of.get(x, -1)].append(x)
        rows.append(
            [
                Cell(
                    [caption(scene.elements[x]) for x in xs],
                    part.index(xs[0]) if xs else None,
                    not scene.marked.isdisjoint(xs),
                )
                for xs in cells
            ]
        )
    row_names = [f"part {scene.part_name(p)}" for p in range(len(rows))]
    note = draw_table(scene.canvas, rows, row_names, names, [*scene.hues, FAINT], "part")
    scene.canvas.legend([], False, note, scene.note)


def draw_laminar(scene: Scene) -> None:
    """Draw the elements in a row, with a box round each set of the laminar family."""
    require_at_most(300, len(scene.elements), "elements")
    family = scene.shapes.nesting()
    if family is None:
        raise Unsuitable("it needs a LaminarMatroid")
    # Each set is a box round its elements, one margin larger than the largest box inside it.
    sets = [
        node
        for node, size in enumerate(family.size)
        if size and (node or family.capacity[0] < size)
    ]
    depth = [0] * len(family.size)
    for node in reversed(sets[1:] if sets[:1] == [0] else sets):
        depth[family.parent[node]] = max(depth[family.parent[node]], depth[node] + 1)
    require_at_most(30, max(depth), "levels")
    pad = 0.09
    opening, closing = [0] * len(family.order), [0] * len(family.order)
    for node in sets:
        opening[family.start[node]] = max(opening[family.start[node]], depth[node] + 1)
        last = family.start[node] + family.size[node] - 1
        closing[last] = max(closing[last], depth[node] + 1)
    spans, cursor = [], 0.0
    for place, x in enumerate(family.order):
        left = cursor + pad * opening[place]
        spans.append((left, left + max(scene.width(x), 0.3)))
        cursor = spans[-1][1] + pad * closing[place] + 0.08
    require_at_most(30, int(cursor), "inches of labels")
    for x, (left, right) in zip(family.order, spans, strict=True):
        scene.node(x, ((left + right) / 2, 0))
    for node in sets:
        reach, first = pad * (depth[node] + 1), family.start[node]
        left, right = spans[first][0] - reach, spans[first + family.size[node] - 1][1] + reach
        top = LINE / 2 + LINE * (depth[node] + 1)
        fill = "#F2F2F2" if depth[node] % 2 else "#FFFFFF"
        scene.canvas.rectangle((left, -LINE / 2 - reach), (right, top), fill, INK, 1, -depth[node])
        scene.canvas.text(f"≤ {family.capacity[node]}", (left + 0.06, top - LINE / 2), "left")
    scene.legend()


def draw_rows(
    canvas: Canvas,
    rows: Sequence[tuple[str, Sequence[tuple[str, bool]]]],
    colors: Sequence[str | None],
    noun: str,
    nothing: str,
    at: Point = (0, 0),
    page: float = _PAGE,
) -> None:
    """Draw named rows of labels, each of which comes with whether it is marked.

    What does not fit is counted, and ``noun`` says what the rows are. If there are no rows,
    the text ``nothing`` is written.
    """
    left, y = at
    for (name, labels), color in zip(rows[:MAX_ROWS], colors, strict=False):
        canvas.text(name, (left - 0.15, y), "right")
        cursor, lines = left, 1
        for shown, (text, is_marked) in enumerate(labels):
            if cursor + box_width(text) > left + page - text_width("and 1000 more") and shown:
                if lines == (_MAX_LINES if len(rows) <= 10 else 1):
                    canvas.text(f"and {len(labels) - shown} more", (cursor, y), "left")
                    break
                cursor, y, lines = left, y - LINE - 0.06, lines + 1
            canvas.node(text, (cursor + box_width(text) / 2, y), color, is_marked)
            cursor += box_width(text) + 0.06
        y -= LINE + 0.14
    if len(rows) > MAX_ROWS:
        canvas.text(f"and {len(rows) - MAX_ROWS} more {noun}", (left, y), "left")
    if not rows:
        canvas.text(nothing, at)


def draw_classes(scene: Scene) -> None:
    """Draw a row of labels for each class."""
    rows = [
        (name, [(caption(scene.elements[x]), x in scene.marked) for x in members])
        if i < MAX_ROWS
        else (name, [])
        for i, (name, members) in enumerate(zip(scene.names, scene.classes, strict=True))
    ]
    nothing = "no sets" if scene.elements else "no elements"
    draw_rows(scene.canvas, rows, scene.hues, "colors", nothing)
    scene.canvas.legend([], False, scene.note)


def draw_reasons(scene: Scene, most: int = _MAX_REASONS) -> None:
    """Draw the sets that a proof rests on, below the picture."""
    if not scene.reasons or not scene.options.has_legend:
        return
    left, right, bottom, _ = scene.canvas.bounds()
    shown = scene.reasons[:most]
    rows = [(name, [(caption(scene.elements[x]), False) for x in X]) for name, X in shown]
    indent = max(text_width(name) for name, _ in rows) + 0.15
    page = max(right - left - indent, 3.8)
    draw_rows(scene.canvas, rows, [FAINT] * len(rows), "", "", (left + indent, bottom - 0.25), page)
    if more := len(scene.reasons) - len(shown):
        scene.canvas.legend([], False, f"The list goes on, with {more} more.")


def draw_incidence(scene: Scene) -> None:
    """Draw a matroid of rank 3 as a table, with a row for each point and a column for each line."""
    require_at_most(100, len(scene.elements), "elements")
    if (plane := scene.shapes.plane()) is None:
        raise Unsuitable("it needs a matroid of rank 3")
    require_at_most(60, len(lines := plane.lines()), "lines")
    if scene.is_free and not lines:
        raise Unsuitable("it needs a line of three points")
    order = sorted(
        range(len(plane.points)), key=lambda k: scene.class_of.get(plane.points[k][0], -1)
    )
    canvas, pitch, height = scene.canvas, 0.2, {k: -i * (LINE + 0.06) for i, k in enumerate(order)}
    for k, point in enumerate(plane.points):
        cursor = 0.0
        for x in point:  # parallel elements touch
            scene.node(x, (cursor - scene.width(x, True) / 2, height[k]), True)
            cursor -= scene.width(x, True)
        canvas.line([(0, height[k]), (pitch * (len(lines) + 0.5), height[k])], "#DDDDDD", 0.8, z=1)
    for j, line in enumerate(sorted(sorted(map(order.index, line)) for line in lines), 1):
        spots = [(pitch * j, height[order[i]]) for i in line]
        canvas.line(spots, INK, 1)
        for a, b in spots:
            canvas.rectangle((a - 0.035, b - 0.035), (a + 0.035, b + 0.035), INK, INK)
    scene.legend(
        "Each column joins the points of one line.",
        plane.note,
        "In brackets: the part." if scene.part_of else "",
    )
