"""What every view of some classes needs to know about them.

A *view* is one way to draw classes, such as a graph or a table. It is a function that takes a
``Scene`` and draws on its canvas. If it cannot show the scene, it raises ``Unsuitable`` before it
has drawn anything, so that another view can be tried on the same canvas.

Elements, classes and parts are numbers here. The user's name for a class or a part is its *key*.
A *hue* is a color on the screen, and a *node* is a label in a box.

The description ``Classes`` has the labels of the ``elements``, and for each of the ``classes`` its
name and its key. The ``marked`` elements are highlighted, and the ``note`` says why. ``shapes``
gives the constraints in the forms that can be drawn. ``reasons`` are named sets of a proof, to be
listed below the picture, and ``rest_name`` is what the elements in no class are called. ``caption``
makes any label a short text.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from .canvas import PALETTE, Canvas, Point, box_width, caption, hues
from .descriptions import Classes
from .options import PlotOptions

_MAX_CLASSES_IN_LEGEND = 40
#: The note that explains the labels of ``Scene.text`` with their parts.
PART_IN_BRACKETS = "In brackets: the part."


class Unsuitable(ValueError):
    """A view cannot show what it was given. The message says why."""


def require_at_most(most: int, count: int, what: str) -> None:
    """Raise :class:`Unsuitable` if there are more things than a view can show."""
    if count > most:
        raise Unsuitable(f"it shows at most {most:,} {what}, and there are {count:,}")


class Scene:
    """Some disjoint classes, with the user's options and the canvas to draw them on.

    The module's docstring explains the attributes that come from ``Classes``. An element may be in no class.
    """

    def __init__(self, description: Classes, options: PlotOptions) -> None:
        self.elements = description.elements
        self.classes = description.classes
        self.names = [caption(name) for name in description.names]
        self.keys = description.keys
        self.marked = set(description.marked)
        self.note = description.note
        self.shapes = description.shapes
        self.reasons = description.reasons
        self.rest_name = description.rest_name
        self.class_of = {x: i for i, members in enumerate(self.classes) for x in members}
        self.options = options
        self.canvas = Canvas(options)
        #: Whether the user has named no view. Then a view also declines what it would show badly.
        #: The code that tries one view after another sets this.
        self.is_view_open = False

    @cached_property
    def hues(self) -> list[str]:
        """Return the hue of each class, and give those hues their dashes and markers."""
        class_hues = self.options.hues(self.keys) or hues(len(self.classes))
        self.canvas.tell_apart(class_hues)
        return class_hues

    @cached_property
    def part_of(self) -> dict[int, int]:
        """Return each element's part in the first partition matroid, where that is worth showing.

        It is not if the matroid has just one part, or if the element is alone in its part.
        """
        parts = self.shapes.parts()
        if parts is None or len(parts) <= 1:
            return {}
        return {x: p for p, part in enumerate(parts) if len(part) > 1 for x in part}

    @cached_property
    def part_keys(self) -> Sequence[Any]:
        """Return what the user calls each part of the first partition matroid."""
        return self.shapes.part_keys()

    def part_name(self, p: int) -> str:
        """Return the key of the part with the number ``p``, as a short text."""
        return caption(self.part_keys[p])

    def part_names_by_element(self) -> dict[int, str]:
        """Return the name of each element's part, for the elements in ``part_of``."""
        return {x: self.part_name(p) for x, p in self.part_of.items()}

    def hue(self, x: int) -> str | None:
        """Return the hue of the element's class, or ``None`` if it is in no class."""
        return self.hues[self.class_of[x]] if x in self.class_of else None

    def label(self, x: int) -> str:
        """Return the user's label of the element, as a short text."""
        return caption(self.elements[x])

    def text(self, x: int, with_part: bool = False) -> str:
        """Return the text of the element's node: its label, and perhaps its part in brackets.

        Where the hues are too many to tell apart, the key of its class follows.
        """
        text = self.label(x)
        if with_part and x in self.part_of:
            text += f" [{self.part_name(self.part_of[x])}]"
        if len(self.classes) > len(PALETTE) and x in self.class_of:
            text += f": {caption(self.keys[self.class_of[x]])}"
        return text

    def width(self, x: int, with_part: bool = False) -> float:
        """Return the width of the element's node, in inches."""
        return box_width(self.text(x, with_part))

    def node(self, x: int, at: Point, with_part: bool = False) -> None:
        """Draw the element's node round a point, in the hue of its class."""
        self.canvas.node(self.text(x, with_part), at, self.hue(x), x in self.marked)

    def legend(self, *notes: str, as_lines: bool = False) -> None:
        """Write the classes' names with their hues, then these notes, and then the scene's note.

        The names are left out if they are too many, or if the only class is just what is marked.
        """
        entries = list(zip(self.names, self.hues, strict=True))
        is_marked_set = len(self.classes) == 1 and self.marked == set(self.classes[0])
        if is_marked_set or len(entries) > _MAX_CLASSES_IN_LEGEND:
            entries = []
        self.canvas.legend(*notes, self.note, entries=entries, as_lines=as_lines)
