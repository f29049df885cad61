"""Drawing in inches, so that the room that a label needs is known before it is drawn.

The x axis runs to the right and the y axis upwards. The width of a line is in points, and of two
things that overlap, the one with the larger ``z`` is in front.

A *hue* is a color on the screen, written ``"#rrggbb"``. It is not called a color where it could be
taken for one of a coloring. A hue that stands for a class also has a *style*, a number from 0 to 3,
which selects its dashes, its marker and the shape of its boxes. So the classes differ in a gray
print too. A *node* is a label in a box, and what is *marked* is highlighted in black.

The canvas collects Sage's *primitives*, the single texts, lines and polygons of which ``Graphics``
consist, in a ``Picture``. That is ``Graphics`` whose texts and lines shrink with the figure. The
*legend* is the names and notes below the picture. In ``PlotOptions``, ``graph`` has the user's
options for graphs, and ``show`` those for Sage's ``show``. Unnamed small numbers are gaps and
lengths in inches, which only affect the looks.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from colorsys import hsv_to_rgb
from itertools import cycle
from math import cos, dist, pi, sin
from textwrap import wrap
from typing import Any, NamedTuple

import numpy as np

from ..support.sage_env import sage_module
from .fitting import FONT_SIZE, MARGIN, Picture
from .options import PlotOptions
from .tables import label_text

Point = tuple[float, float]

#: Okabe and Ito's colors, which color-blind readers can tell apart, with gray for their black.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#666666")
BLACK = "#000000"
INK = "#222222"
FAINT = "#BBBBBB"
WHITE = "#FFFFFF"

#: The style of each hue of the palette. A light and a dark one share each, since those differ in gray.
_PALETTE_STYLES = (0, 1, 2, 3, 2, 1, 0, 3)
#: For each style, Matplotlib's dashes and its marker: a circle, square, diamond or pentagon.
_DASHES = ("solid", "dashed", "dotted", "dashdot")
_MARKERS = ("o", "s", "D", "p")

#: The height of a line of text, and so of a node, in inches.
LINE = 0.26
#: The width of an average character, in inches.
_CHARACTER_WIDTH = 0.086
MAX_CAPTION_LENGTH = 24
#: For each alignment, the share of a text that lies to the left of the point where it is written.
_SHARE_TO_THE_LEFT = {"left": 0, "center": 0.5, "right": 1}
#: Under a narrower picture, the legend may still be so many inches wide.
_LEAST_LEGEND_WIDTH = 3.4


class Bounds(NamedTuple):
    """The coordinates of the sides of a rectangle."""

    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


def _hue_of(channels: Iterable[float]) -> str:
    """Return ``"#rrggbb"`` for the red, green and blue channels, each from 0 to 255."""
    return "#" + "".join(f"{round(channel):02x}" for channel in channels)


def hues(count: int) -> list[str]:
    """Return so many hues: the first of ``PALETTE``, or for more the color wheel, light and dark in turn."""
    if count <= len(PALETTE):
        return list(PALETTE[:count])
    wheel = []
    for i in range(count):
        brightness = 0.65 if i % 2 else 0.95
        channels = hsv_to_rgb(i / count, 0.85, brightness)
        wheel.append(_hue_of(255 * channel for channel in channels))
    return wheel


def tint(hue: str, strength: float = 0.5) -> str:
    """Return the hue mixed with white. A ``strength`` of 1 leaves it as it is, and 0 gives white."""
    channels = bytes.fromhex(hue.removeprefix("#"))
    return _hue_of(255 - (255 - channel) * strength for channel in channels)


def caption(label: Any) -> str:
    """Return a label as one line of text that is short enough for a picture."""
    return label_text(label, MAX_CAPTION_LENGTH)


def text_width(text: str) -> float:
    """Return an estimate of the text's width, in inches.

    A wide character, such as an East Asian one, counts as 1.6 average ones, and a narrow one as 0.58.
    """
    wide = sum(character in "MWmw@%" or ord(character) > 0x2E80 for character in text)
    narrow = sum(character in " ,.()'ijl" for character in text)
    return _CHARACTER_WIDTH * (len(text) + 0.6 * wide - 0.42 * narrow)


def box_width(text: str) -> float:
    """Return the width of the node with this text. No node is narrower than it is high."""
    return max(LINE, text_width(text) + 0.14)


def moved(points: Sequence[Point], by: Point) -> list[Point]:
    """Return the points, each moved by the vector ``by``."""
    dx, dy = by
    return [(x + dx, y + dy) for x, y in points]


def as_point(z: complex) -> Point:
    """Return the point of the plane that a complex number stands for."""
    return z.real, z.imag


def _node_outline(width: float, style: int) -> list[Point]:
    """Return the corners of a node of this width round (0, 0).

    For the styles 0, 1 and 2 it has round, square or pointed ends. For 3 it has a roof, whose two
    halves meet above the middle. The left side is the mirror image of the right.
    """
    radius = LINE / 2
    # The box is a straight piece with an end on either side, each of them about ``radius`` wide.
    half_straight = (width - LINE) / 2
    # Each end runs from the bottom up, in units of ``radius`` from where the straight piece stops.
    angles = [pi * (i / 12 - 0.5) for i in range(13)]
    round_end = [(cos(angle), sin(angle)) for angle in angles]
    square_end = [(0.9, -1.0), (0.9, 1.0)]
    pointed_end = [(0.2, -1.0), (1.15, 0.0), (0.2, 1.0)]
    roofed_end = [(0.7, -1.0), (1.05, 0.45), (-half_straight / radius, 1.2)]
    end = (round_end, square_end, pointed_end, roofed_end)[style]
    right_side = [(half_straight + radius * x, radius * y) for x, y in end]
    left_side = [(-x, y) for x, y in reversed(right_side)]
    return right_side + left_side


class Canvas:
    """A picture in the making, which knows how far it extends."""

    def __init__(self, options: PlotOptions) -> None:
        """Begin an empty picture. ``sage_module`` imports Sage's plotting only now that it is needed."""
        self.options = options
        #: The style of each hue that stands for a class or a part.
        self.styles: dict[str, int] = {}
        self._sage_line = sage_module("sage.plot.line", "plot").line2d
        self._sage_polygon = sage_module("sage.plot.polygon", "plot").polygon2d
        self._sage_text = sage_module("sage.plot.text", "plot").text
        self._picture = Picture()
        #: The coordinates of some points between which all that is drawn lies.
        self._xs: list[float] = []
        self._ys: list[float] = []

    def add(self, graphics: Any, points: Sequence[Point]) -> None:
        """Add some of Sage's primitives, which lie between these points."""
        for primitive in graphics:
            self._picture.add_primitive(primitive)
        self._xs += [x for x, _ in points]
        self._ys += [y for _, y in points]

    def paste(self, other: Canvas, corner: Point) -> None:
        """Move all that is drawn on ``other`` here, with its upper left ``corner`` at that point.

        The primitives are moved in place, so ``other`` must not be used again. Sage keeps the point
        of a text in ``x`` and ``y``, and the points of the other primitives in ``xdata`` and
        ``ydata``.
        """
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
            else:  # a line or a polygon
                primitive.xdata = [x + dx for x in primitive.xdata]
                primitive.ydata = [y + dy for y in primitive.ydata]
        self.add(other._picture, moved([(left, bottom), (right, top)], (dx, dy)))

    def bounds(self) -> Bounds:
        """Return the least rectangle round what is drawn. That of an empty canvas is (0, 0)."""
        if not self._xs:
            return Bounds(0.0, 0.0, 0.0, 0.0)
        return Bounds(min(self._xs), max(self._xs), min(self._ys), max(self._ys))

    def tell_apart(self, hues: Sequence[str]) -> None:
        """Give these hues the styles in turn, so that they differ in gray too."""
        self.styles = dict(zip(hues, cycle(_PALETTE_STYLES)))

    def dashes(self, hue: str) -> str:
        """Return Matplotlib's style for an edge of this hue: the user's, or else that of the hue."""
        return str(self.options.graph.get("edge_style") or _DASHES[self.styles.get(hue, 0)])

    def marker(self, hue: str) -> str:
        """Return Matplotlib's marker for a vertex of this hue."""
        return _MARKERS[self.styles.get(hue, 0)]

    def line(
        self, points: Sequence[Point], hue: str, width: float = 1, z: int = 2, dashes: str = ""
    ) -> None:
        """Draw a line through the points. By default it is solid, unless its hue has a style."""
        if not dashes:
            dashes = self.dashes(hue) if hue in self.styles else "solid"
        line = self._sage_line(points, color=hue, thickness=width, linestyle=dashes, zorder=z)
        self.add(line, points)

    def polygon(
        self, corners: Sequence[Point], fill: str, edge: str, width: float = 1, z: int = 5
    ) -> None:
        """Draw a polygon in the hue ``fill``, with an outline of the hue ``edge`` and this width."""
        polygon = self._sage_polygon(corners, color=fill, edgecolor=edge, thickness=width, zorder=z)
        self.add(polygon, corners)

    def rectangle(
        self, low: Point, high: Point, fill: str, edge: str, width: float = 1, z: int = 5
    ) -> None:
        """Draw the polygon whose lower left and upper right corners are ``low`` and ``high``."""
        left, bottom = low
        right, top = high
        self.polygon([low, (right, bottom), high, (left, top)], fill, edge, width, z)

    def text(self, text: str, at: Point, align: str = "center") -> None:
        """Write a line of text in front of all else, with its left, center or right at a point."""
        graphics = self._sage_text(
            text.replace("$", r"\$"),  # or Matplotlib would read mathematics
            at,
            fontsize=FONT_SIZE,
            color=INK,
            horizontal_alignment=align,
            vertical_alignment="center",
            zorder=9,
        )
        x, y = at
        width = text_width(text)
        left = x - width * _SHARE_TO_THE_LEFT[align]
        self.add(graphics, [(left, y - LINE / 2), (left + width, y + LINE / 2)])

    def node(self, text: str, at: Point, hue: str | None, marked: bool = False) -> None:
        """Draw a label in a box of this hue, or in a white one. A marked box has a black outline."""
        if hue is None:
            fill = WHITE
            style = 0
        else:
            fill = tint(hue)
            style = self.styles.get(hue, 0)
        outline = moved(_node_outline(box_width(text), style), at)
        if marked:
            self.polygon(outline, fill, BLACK, width=3)
        else:
            self.polygon(outline, fill, hue or INK, width=1.5)
        self.text(text, at)

    def ring(self, at: Point, radius: float) -> None:
        """Draw a heavy black circle, which marks a vertex."""
        angles = [pi * i / 16 for i in range(33)]
        circle = [(radius * cos(angle), radius * sin(angle)) for angle in angles]
        self.line(moved(circle, at), BLACK, width=3, z=8)

    def arrow(
        self, points: Sequence[Point], hue: str, width: float, z: int = 2, dashes: str = ""
    ) -> None:
        """Draw a line through the points, with a head at the last.

        The line stops at the base of the head, since a thick one would blunt its tip.
        """
        tip = points[-1]
        head_length = 0.07 + 0.02 * width
        shaft = [points[0]]
        shaft += [point for point in points[1:] if dist(point, tip) > head_length]
        base = self.arrowhead(shaft[-1], tip, hue, head_length, z)
        self.line([*shaft, base], hue, width, z, dashes)

    def arrowhead(self, before: Point, tip: Point, hue: str, length: float, z: int) -> Point:
        """Draw a head that points away from ``before``, and return the middle of its base.

        The head is a triangle of this ``length``. As complex numbers, ``axis`` leads from its base
        to its ``tip``, and to multiply by 1j turns that to the left. If the two points are equal,
        the head is a dot.
        """
        direction = complex(*tip) - complex(*before)
        axis = direction * (length / (abs(direction) or 1))
        base = complex(*tip) - axis
        to_the_left = 0.4j * axis
        corners = [as_point(base + to_the_left), as_point(base - to_the_left)]
        self.polygon([tip, *corners], hue, hue, width=0.5, z=z)
        return as_point(base)

    def legend(
        self, *notes: str, entries: Sequence[tuple[str, str]] = (), as_lines: bool = False
    ) -> None:
        """Write the ``entries`` below the picture and then the notes, unless the user wants none.

        An entry is a name and its hue. It is a node, or with ``as_lines`` it stands beside a piece
        of a line. Each note that is not empty begins a new line.

        The entries fill rows as wide as the picture, and the notes are wrapped to that width.
        """
        if not self.options.has_legend:
            return
        bounds = self.bounds()
        legend_width = max(bounds.width, _LEAST_LEGEND_WIDTH)
        x = bounds.left
        y = bounds.bottom - 0.35
        for name, hue in entries:
            width = box_width(name) + (0.5 if as_lines else 0.12)
            if x > bounds.left and x + width > bounds.left + legend_width:  # the row is full
                x = bounds.left
                y -= LINE + 0.08
            if as_lines:
                self.line([(x, y), (x + 0.35, y)], hue, width=2.5)
                self.text(name, (x + 0.42, y), "left")
            else:
                self.node(name, (x + box_width(name) / 2, y), hue)
            x += width
        if entries:
            y -= LINE + 0.04
        # A sentence has many spaces and other narrow characters, so that some more fit in a line.
        characters_in_a_line = int(legend_width / _CHARACTER_WIDTH * 1.12)
        for note in notes:
            for line in wrap(note, characters_in_a_line):
                self.text(line, (bounds.left, y), "left")
                y -= 0.19

    def graphics(self) -> Any:
        """Return what is drawn as Sage ``Graphics``, whose figure has the size of the drawing.

        ``natural`` tells the picture for which width and height it was laid out, with the font size
        ``FONT_SIZE``. Sage leaves ``MARGIN`` inches of a figure unused, so those are added. The
        extra keywords are what Sage passes to ``show``, and there the user's options win over ours.
        """
        bounds = self.bounds()
        padding = 0.08
        picture = self._picture
        picture.natural = bounds.width + 2 * padding, bounds.height + 2 * padding
        # Labels of another size need a picture that is larger or smaller in proportion.
        scale = float(self.options.show.get("fontsize") or FONT_SIZE) / FONT_SIZE
        defaults = {
            "figsize": [scale * extent + MARGIN for extent in picture.natural],
            "axes_pad": 0,
            "xmin": bounds.left - padding,
            "xmax": bounds.right + padding,
            "ymin": bounds.bottom - padding,
            "ymax": bounds.top + padding,
        }
        picture.set_aspect_ratio(1)
        picture.axes(False)
        picture._set_extra_kwds(defaults | self.options.show)
        return picture
