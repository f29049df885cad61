"""What every view of a coloring needs to know about it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from .canvas import PALETTE, Canvas, Point, box_width, caption, hues
from .descriptions import Classes
from .options import Options


class Unsuitable(ValueError):
    """This view cannot show this coloring."""


def require_at_most(most: int, count: int, what: str) -> None:
    """Raise :class:`Unsuitable` if there are more things than a view can show."""
    if count > most:
        raise Unsuitable(f"it shows at most {most:,} {what}, and there are {count:,}")


class Scene:
    """Classes are numbered 0, 1, ... here, whatever they are called. An element may be in none."""

    def __init__(self, description: Classes, options: Options) -> None:
        self.elements = description.elements
        self.classes = description.classes
        self.names = list(map(caption, description.names))
        self.keys = description.keys
        self.marked = set(description.marked)
        self.note = description.note
        self.shapes = description.shapes
        self.reasons = description.reasons
        self.rest_name = description.rest_name
        self.class_of = {x: i for i, members in enumerate(self.classes) for x in members}
        self.options = options
        self.canvas = Canvas(options)
        #: Whether the user has left the choice of the view open.
        self.is_free = False

    @cached_property
    def hues(self) -> list[str]:
        colors = self.options.hues(self.keys) or hues(len(self.classes))
        self.canvas.tell_apart(colors)
        return colors

    @cached_property
    def part_of(self) -> dict[int, int]:
        """Return each element's part in the first partition matroid, unless that has one part.

        An element that is alone in its part is left out.
        """
        parts = self.shapes.parts() or ()
        numbered = enumerate(parts if len(parts) > 1 else ())
        return {x: p for p, part in numbered if len(part) > 1 for x in part}

    @cached_property
    def part_keys(self) -> Sequence[Any]:
        return self.shapes.part_keys()

    def part_name(self, p: int) -> str:
        return caption(self.part_keys[p])

    def hue(self, x: int) -> str | None:
        return self.hues[self.class_of[x]] if x in self.class_of else None

    def text(self, x: int, with_part: bool = False) -> str:
        """Return an element's label. Where hues are too many to tell apart, it names the class."""
        label = caption(self.elements[x])
        if with_part and x in self.part_of:
            label += f" [{self.part_name(self.part_of[x])}]"
        if len(self.classes) <= len(PALETTE) or x not in self.class_of:
            return label
        return f"{label}: {caption(self.keys[self.class_of[x]])}"

    def width(self, x: int, with_part: bool = False) -> float:
        return box_width(self.text(x, with_part))

    def node(self, x: int, at: Point, with_part: bool = False) -> None:
        self.canvas.node(self.text(x, with_part), at, self.hue(x), x in self.marked)

    def legend(self, *notes: str, lines: bool = False) -> None:
        """Write the legend of the classes, unless it would be too long or would say nothing."""
        names = list(zip(self.names, self.hues, strict=True))
        is_plain = len(names) > 40 or (len(names) == 1 and self.marked == set(self.classes[0]))
        self.canvas.legend([] if is_plain else names, lines, *notes, self.note)
