"""The view of a laminar matroid: its elements in a row, with a box round each set of its family.

Any two sets of a laminar family are disjoint or nested, so the elements have an order in which each
set is a run. A ``Nesting`` holds that order, and the sets by their numbers. Set 0 is the ground set,
and each other set comes after its *parent*, the next larger one. The *level* of a box is 0 if no box
lies inside it, and else one more than the highest level inside it. A box stands off from its elements
by one margin more than its level, and so clears all the boxes inside it.

A *node* is an element's label, drawn in the hue of its class. Lengths are in inches.

In a ``Nesting``, the set s consists of the ``size[s]`` elements of ``order`` from ``start[s]`` on.

These names come from other modules:

- ``scene.shapes.nesting()`` returns the ``Nesting`` of the first laminar matroid, or ``None``.
  ``scene.node(x, at)`` draws the node of x round a point. That node is ``scene.width(x)`` wide and
  ``LINE`` high.
- ``scene.legend(*notes)`` writes the classes' names, these notes and the scene's own note below the
  picture.
- ``require_at_most(most, count, what)`` raises ``Unsuitable`` if ``count`` exceeds ``most``. That
  exception says that this view cannot show the result.
"""

from __future__ import annotations

from collections.abc import Mapping

from .canvas import INK, LINE, WHITE
from .descriptions import Nesting
from .scene import Scene, Unsuitable, require_at_most

_MAX_ELEMENTS = 300
_MAX_LEVEL = 30
_MAX_WIDTH = 30
#: The inches between a box and the next one inside it, at the sides and at the bottom.
_MARGIN = 0.09
_LIGHT_GRAY = "#F2F2F2"


def draw_laminar(scene: Scene) -> None:
    """Draw the elements in a row, and round each set of the family a box with its capacity.

    A box of a higher level has a lower ``z``, so that it lies behind the boxes inside it.
    """
    require_at_most(_MAX_ELEMENTS, len(scene.elements), "elements")
    family = scene.shapes.nesting()
    if family is None:
        raise Unsuitable("it needs a LaminarMatroid")
    levels = _levels(family)
    spans = _spans(scene, family, levels)
    for x, (left, right) in zip(family.order, spans, strict=True):
        scene.node(x, ((left + right) / 2, 0))
    for s, level in levels.items():
        margin = _MARGIN * (level + 1)
        first, last = _run(family, s)
        left = spans[first][0] - margin
        right = spans[last][1] + margin
        bottom = -LINE / 2 - margin
        top = LINE / 2 + LINE * (level + 1)  # each level needs a line for its capacity
        fill = _LIGHT_GRAY if level % 2 else WHITE
        scene.canvas.rectangle((left, bottom), (right, top), fill, INK, z=-level)
        scene.canvas.text(f"≤ {family.capacity[s]}", (left + 0.06, top - LINE / 2), "left")
    scene.legend()


def _run(family: Nesting, s: int) -> tuple[int, int]:
    """Return the positions, in the family's order, of the first and the last element of a set."""
    return family.start[s], family.start[s] + family.size[s] - 1


def _levels(family: Nesting) -> dict[int, int]:
    """Return the level of each set that gets a box, or raise ``Unsuitable`` if one is too high.

    An empty set gets no box, and the ground set gets one only if its capacity forbids something.
    """
    proper_sets = [s for s in range(1, len(family.size)) if family.size[s] > 0]
    level = [0] * len(family.size)
    for s in reversed(proper_sets):  # so that a set's level is final before its parent reads it
        parent = family.parent[s]
        level[parent] = max(level[parent], level[s] + 1)
    require_at_most(_MAX_LEVEL, max(level), "levels")
    boxed = [0, *proper_sets] if family.capacity[0] < family.size[0] else proper_sets
    return {s: level[s] for s in boxed}


def _spans(scene: Scene, family: Nesting, levels: Mapping[int, int]) -> list[tuple[float, float]]:
    """Return the left and the right x of each element's node, along the family's order.

    Before and after each node there is room for the largest box that begins or ends there. A node
    gets at least 0.3 inches, and 0.08 more part it from the next. Too wide a row raises ``Unsuitable``.
    """
    margins_before = [0] * len(family.order)
    margins_after = [0] * len(family.order)
    for s, level in levels.items():
        first, last = _run(family, s)
        margins_before[first] = max(margins_before[first], level + 1)
        margins_after[last] = max(margins_after[last], level + 1)
    spans = []
    width_so_far = 0.0
    for position, x in enumerate(family.order):
        left = width_so_far + _MARGIN * margins_before[position]
        right = left + max(scene.width(x), 0.3)
        spans.append((left, right))
        width_so_far = right + _MARGIN * margins_after[position] + 0.08
    require_at_most(_MAX_WIDTH, int(width_so_far), "inches of labels")
    return spans
