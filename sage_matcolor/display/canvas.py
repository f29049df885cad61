"""Drawing in inches, so that the room that a label needs is known before it is drawn."""

from __future__ import annotations

from collections.abc import Sequence
from colorsys import hsv_to_rgb
from itertools import cycle
from math import cos, dist, hypot, pi, sin
from textwrap import wrap
from typing import Any

import numpy as np

from ..support.sage_env import sage_module
from .fitting import FONT_SIZE, MARGIN, Picture
from .options import Options
from .tables import label_text

Point = tuple[float, float]

#: Okabe and Ito's colors, which color-blind readers can tell apart, with gray for their black.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#666666")
INK, FAINT = "#222222", "#BBBBBB"

#: So that no two of the palette's hues look alike in gray, a light and a dark one share each of these.
_STYLES = (0, 1, 2, 3, 2, 1, 0, 3)
DASHES, MARKERS = ("solid", "dashed", "dotted", "dashdot"), "osDp"

LINE = 0.26  # the height of a label's box
_CHARACTER = 0.086


def hues(count: int) -> list[str]:
    """Return so many hues: the palette, or for more the color wheel, light and dark in turn."""
    if count <= len(PALETTE):
        return list(PALETTE[:count])
    wheel = (hsv_to_rgb(i / count, 0.85, 0.65 if i % 2 else 0.95) for i in range(count))
    return ["#" + "".join(f"{round(255 * c):02x}" for c in rgb) for rgb in wheel]


def tint(color: str, strength: float = 0.5) -> str:
    """Return the color mixed with white. A ``strength`` of 1 leaves it as it is."""
    channels = (int(color[i : i + 2], 16) for i in (1, 3, 5))
    return "#" + "".join(f"{round(255 - (255 - c) * strength):02x}" for c in channels)


def caption(label: Any) -> str:
    """Return a label as one line of text that is short enough for a picture."""
    return label_text(label, 24)


def escaped(text: str) -> str:
    """Return the text with its dollar signs escaped, so that Matplotlib reads no mathematics."""
    return text.replace("$", r"\$")


def text_width(text: str) -> float:
    """Return an estimate of the text's width, in inches."""
    wide = sum(character in "MWmw@%" or ord(character) > 0x2E80 for character in text)
    narrow = sum(character in " ,.()'ijl" for character in text)
    return _CHARACTER * (len(text) + 0.6 * wide - 0.42 * narrow)


def box_width(text: str) -> float:
    return max(LINE, text_width(text) + 0.14)


def moved(points: Sequence[Point], by: Point) -> list[Point]:
    return [(x + by[0], y + by[1]) for x, y in points]


class Canvas:
    """A picture in the making, which knows how far it extends."""

    def __init__(self, options: Options) -> None:
        self.options = options
        #: For each hue that stands for something, the position of its dashes and its marker.
        self.styles: dict[str, int] = {}
        self._line = sage_module("sage.plot.line", "plot").line2d
        self._polygon = sage_module("sage.plot.polygon", "plot").polygon2d
        self._text = sage_module("sage.plot.text", "plot").text
        self._picture = Picture()
        self._xs: list[float] = []
        self._ys: list[float] = []

    def add(self, graphics: Any, points: Sequence[Point]) -> None:
        """Add some of Sage's primitives, which lie between these points."""
        for primitive in graphics:
            self._picture.add_primitive(primitive)
        self._xs += [x for x, _ in points]
        self._ys += [y for _, y in points]

    def paste(self, other: Canvas, corner: Point) -> None:
        """Move all that is drawn on ``other`` here, with its upper left ``corner`` at that point."""
        left, right, bottom, top = other.bounds()
        dx = corner[0] - left
        dy = corner[1] - top
        for primitive in other._picture:
            if hasattr(primitive, "string"):  # a text
                primitive.x += dx
                primitive.y += dy
            elif isinstance(primitive.xdata, np.ndarray):  # some vertices
                primitive.xdata = primitive.xdata + dx
                primitive.ydata = primitive.ydata + dy
            else:
                primitive.xdata = [x + dx for x in primitive.xdata]
                primitive.ydata = [y + dy for y in primitive.ydata]
        self.add(other._picture, moved([(left, bottom), (right, top)], (dx, dy)))

    def size(self) -> tuple[float, float]:
        """Return the width and the height of what is drawn."""
        left, right, bottom, top = self.bounds()
        return right - left, top - bottom

    def tell_apart(self, colors: Sequence[str]) -> None:
        """Give each of these hues its own dashes and marker, so that they differ in gray too."""
        self.styles = dict(zip(colors, cycle(_STYLES)))

    def dashes(self, color: str) -> str:
        return str(self.options.graph.get("edge_style") or DASHES[self.styles.get(color, 0)])

    def bounds(self) -> tuple[float, float, float, float]:
        """Return the left, right, bottom and top of what is drawn."""
        xs, ys = self._xs or [0.0], self._ys or [0.0]
        return min(xs), max(xs), min(ys), max(ys)

    def line(
        self, points: Sequence[Point], color: str, width: float = 1, z: int = 2, style: str = ""
    ) -> None:
        style = style or (self.dashes(color) if color in self.styles else "solid")
        self.add(
            self._line(points, color=color, thickness=width, linestyle=style, zorder=z), points
        )

    def shape(
        self, points: Sequence[Point], fill: str, edge: str, width: float = 1, z: int = 5
    ) -> None:
        shape = self._polygon(points, color=fill, edgecolor=edge, thickness=width, zorder=z)
        self.add(shape, points)

    def text(self, text: str, at: Point, align: str = "center", color: str = INK) -> None:
        graphics = self._text(
            escaped(text),
            at,
            fontsize=FONT_SIZE,
            color=color,
            horizontal_alignment=align,
            vertical_alignment="center",
            zorder=9,
        )
        left = at[0] - text_width(text) * {"left": 0, "center": 0.5, "right": 1}[align]
        self.add(graphics, [(left, at[1] - LINE / 2), (left + text_width(text), at[1] + LINE / 2)])

    def rectangle(
        self, low: Point, high: Point, fill: str, edge: str, width: float = 1, z: int = 5
    ) -> None:
        self.shape([low, (high[0], low[1]), high, (low[0], high[1])], fill, edge, width, z)

    def node(self, text: str, at: Point, color: str | None, marked: bool = False) -> None:
        """Draw a label in a box of this color. A ``marked`` one gets a heavy black outline."""
        radius, reach = LINE / 2, (box_width(text) - LINE) / 2
        sides: list[
            list[Point]
        ] = [  # the right side, from the bottom up: round, square, pointed, or under a roof
            [(cos(angle), sin(angle)) for angle in (pi * (i / 12 - 0.5) for i in range(13))],
            [(0.9, -1), (0.9, 1)],
            [(0.2, -1), (1.15, 0), (0.2, 1)],
            [(0.7, -1), (1.05, 0.45), (-reach / radius, 1.2)],
        ]
        side = sides[self.styles.get(color or "", 0)]
        outline = [
            (at[0] + sign * (reach + radius * x), at[1] + radius * y)
            for sign in (1, -1)
            for x, y in side[::sign]
        ]
        fill = "#FFFFFF" if color is None else tint(color)
        self.shape(outline, fill, "#000000" if marked else color or INK, 3 if marked else 1.5)
        self.text(text, at)

    def ring(self, at: Point, radius: float) -> None:
        angles = (pi * i / 16 for i in range(33))
        self.line(
            [(at[0] + radius * cos(a), at[1] + radius * sin(a)) for a in angles], "#000000", 3, z=8
        )

    def arrow(
        self, points: Sequence[Point], color: str, width: float, z: int = 2, style: str = ""
    ) -> None:
        """Draw a line through the points, with a head at the last."""
        length = 0.07 + 0.02 * width
        shaft = [points[0], *(point for point in points[1:] if dist(point, points[-1]) > length)]
        base = self.arrowhead(shaft[-1], points[-1], color, length, z)
        self.line([*shaft, base], color, width, z, style)

    def arrowhead(self, before: Point, tip: Point, color: str, length: float, z: int) -> Point:
        """Draw a head that points away from ``before``, and return the middle of its base."""
        (x0, y0), (x, y) = before, tip
        size = length / (hypot(x - x0, y - y0) or 1)
        dx, dy = (x - x0) * size, (y - y0) * size
        corners = (x - dx - 0.4 * dy, y - dy + 0.4 * dx), (x - dx + 0.4 * dy, y - dy - 0.4 * dx)
        self.shape([tip, *corners], color, color, 0.5, z)
        return x - dx, y - dy

    def legend(self, names: Sequence[tuple[str, str]], lines: bool, *notes: str) -> None:
        """Write the names with their hues below the picture, and then the notes.

        With ``lines`` a name stands beside a piece of its line, and else in its box.
        """
        if not self.options.has_legend:
            return
        left, right, bottom, _ = self.bounds()
        x, y, page = left, bottom - 0.35, max(right - left, 3.4)
        for name, color in names:
            width = box_width(name) + (0.5 if lines else 0.12)
            if x > left and x + width > left + page:
                x, y = left, y - LINE - 0.08
            if lines:
                self.line([(x, y), (x + 0.35, y)], color, 2.5)
                self.text(name, (x + 0.42, y), "left")
            else:
                self.node(name, (x + box_width(name) / 2, y), color)
            x += width
        text = (line for note in notes for line in wrap(note, int(page / _CHARACTER * 1.12)))
        for k, line in enumerate(text):
            self.text(line, (left, y - (LINE + 0.04) * bool(names) - 0.19 * k), "left")

    def graphics(self) -> Any:
        """Return what is drawn as Sage ``Graphics``, whose figure has the size of the drawing."""
        left, right, bottom, top = self.bounds()
        pad, shown = 0.08, dict(self.options.show)
        limits = {"xmin": left - pad, "xmax": right + pad, "ymin": bottom - pad, "ymax": top + pad}
        self._picture.natural = right - left + 2 * pad, top - bottom + 2 * pad
        # Labels of another size need a picture that is larger or smaller in proportion.
        scale = float(shown.get("fontsize") or FONT_SIZE) / FONT_SIZE
        size = [scale * extent + MARGIN for extent in self._picture.natural]
        self._picture.set_aspect_ratio(1)
        self._picture.axes(False)
        self._picture._set_extra_kwds({"figsize": size, "axes_pad": 0, **limits, **shown})
        return self._picture
