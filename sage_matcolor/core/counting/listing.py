"""Every coloring of an instance, once, in memory that does not grow with their number.

``instance.start()`` is the precoloring, whose colors are 0, 1, ... without a gap. A
``PartialColoring`` has each element's ``color`` and each class's ``size``. Its ``free_color(x,
colors)`` returns the first of those colors that the conflicts and the matroids allow for x, or
``None``. A color's given size and its further matroids count among those.

``instance.equal`` asks for classes whose sizes differ by at most one. ``equal_class_numbers`` gives
the numbers of nonempty classes that are then allowed, and ``equal_shape`` gives the larger size and
how many classes are smaller.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..classes.exact_covers import exact_covers
from ..classes.table import ClassTable, as_colors
from ..model.constraints import KnownConstraints
from ..model.instance import UNCOLORED, Instance
from ..model.partial import PartialColoring
from ..model.sizes import equal_shape
from .count import equal_class_numbers
from .possible_classes import possible_classes

#: With more elements, the first coloring is not kept waiting for a list of classes.
_MOST_ELEMENTS = 200
#: With so few elements left, the one with the fewest free colors goes first.
_MOST_COMPARED = 80


def colorings(
    instance: Instance, colors: int, known: Sequence[int], monitor: Monitor
) -> Iterator[list[int]]:
    """Yield each coloring with at most ``colors`` classes once, up to renaming the unnamed colors.

    ``known`` is one of them, which guides the search. With equal classes it has to have the fewest,
    so smaller numbers of classes are skipped, and each other number gets a search of its own.

    Without named colors, ``possible_classes`` may be able to list all that can be a class, as bit
    sets. It does so only where every coloring has exactly ``colors`` classes, and the colorings are
    then the exact covers by that list. ``as_colors`` gives class c of a cover the color c. If there
    is no list, the search goes element by element.
    """
    if instance.equal and instance.n:
        for count in equal_class_numbers(instance, colors):
            if count >= len(set(known)):
                yield from _ByElements(instance, count, known, monitor).colorings()
        return
    classes = None
    if not instance.has_named_colors() and instance.n <= _MOST_ELEMENTS:
        classes = monitor.finish(possible_classes(KnownConstraints(instance, monitor), colors))
    if classes is None:
        yield from _ByElements(instance, colors, known, monitor).colorings()
        return
    for _, cover in exact_covers(ClassTable(instance.n, classes)):
        monitor.tick()
        if cover is not None:  # the search also yields in between, to report its steps
            by_least_element = sorted(cover, key=lambda mask: mask & -mask)  # the lowest bit
            yield as_colors(instance.n, by_least_element)


class _Choice(NamedTuple):
    """An element, and the colors that it has still to try. The last comes first."""

    element: int
    colors: list[int]


class _ByElements:
    """Backtracking, in which each element joins a class or opens the next one.

    Unnamed colors are opened in the order 0, 1, ..., so no partition is met twice.
    """

    def __init__(
        self, instance: Instance, colors: int, known: Sequence[int], monitor: Monitor
    ) -> None:
        """Start from the precoloring, and work out the caps on the sizes of the classes.

        Without equal classes the caps forbid nothing. With them, ``colors`` classes within the caps
        have room for exactly n elements, so each coloring that keeps the caps has equal classes.
        """
        self._lists = instance.lists
        self._colors = colors
        self._known = known
        self._monitor = monitor
        self._partial = PartialColoring(instance, instance.start())
        #: The elements without a color. The last is the next in order.
        self._left = [x for x in reversed(range(instance.n)) if self._partial.color[x] == UNCOLORED]
        #: No class is larger than this, and at most ``_most_largest`` classes are so large.
        self._largest = instance.n
        self._most_largest = colors
        if instance.equal and colors:
            self._largest, smaller_classes = equal_shape(instance.n, colors)
            self._most_largest = colors - smaller_classes

    def colorings(self) -> Iterator[list[int]]:
        """Yield each coloring that extends the precoloring.

        There is none if the precoloring alone breaks the caps on the sizes.
        """
        sizes = list(self._partial.size.values())
        if max(sizes, default=0) > self._largest or sizes.count(self._largest) > self._most_largest:
            return
        stack: list[_Choice] = []
        while True:
            self._monitor.tick()
            if self._left:
                stack.append(self._next_choice())
            else:
                yield list(self._partial.color)
            if not self._advance(stack):
                return

    def _advance(self, stack: list[_Choice]) -> bool:
        """Give the latest element that has a color left to try that color, and uncolor those after it.

        Return false if no element has one, so that the search is over.
        """
        while stack:
            x, colors = stack[-1]
            if self._partial.color[x] != UNCOLORED:
                self._partial.unassign(x)
            if colors:
                self._partial.assign(x, colors.pop())
                return True
            stack.pop()
            self._left.append(x)
        return False

    def _next_choice(self) -> _Choice:
        """Take the next element off those that are left, and return it with its free colors.

        Near the end it is one with the fewest free colors, so that dead ends show early. Any choice
        lists the same colorings.
        """
        left = self._left
        position = len(left) - 1
        colors = self._free_colors(left[position])
        if len(left) <= _MOST_COMPARED:
            for other in reversed(range(len(left) - 1)):
                if len(colors) < 2:
                    break
                colors_of_other = self._free_colors(left[other])
                if len(colors_of_other) < len(colors):
                    position = other
                    colors = colors_of_other
        return _Choice(left.pop(position), colors)

    def _free_colors(self, x: int) -> list[int]:
        """Return the colors that x can take now, with its color in the known coloring last.

        The last is tried first, so the search starts near the known coloring.

        Without lists, the colors in use are 0, 1, ..., and only the next one is offered beside
        them. With lists, a color that is not in use is offered only while there may be more
        classes.
        """
        in_use = [c for c, size in self._partial.size.items() if size]
        offered: Sequence[int]
        if self._lists is None:
            offered = range(min(len(in_use) + 1, self._colors))
        elif len(in_use) < self._colors:
            offered = self._lists[x]
        else:
            offered = [c for c in self._lists[x] if c in in_use]
        free_color = self._partial.free_color
        free = [c for c in offered if self._has_room(c) and free_color(x, (c,)) is not None]
        return sorted(free, key=lambda c: c == self._known[x])

    def _has_room(self, c: int) -> bool:
        """Return whether the sizes allow this class one more element."""
        sizes = self._partial.size
        new_size = sizes.get(c, 0) + 1
        if new_size == self._largest:
            return list(sizes.values()).count(self._largest) < self._most_largest
        return new_size < self._largest
