"""Every coloring of an instance, once, in memory that does not grow with their number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..basics.monitor import Monitor
from ..exact.cover import as_colors, exact_covers
from ..model.constraints import KnownConstraints
from ..model.instance import UNCOLORED, Instance
from ..model.partial import PartialColoring
from ..model.sizes import equal_shape
from .count import equal_class_numbers
from .possible_classes import possible_classes

#: With more elements, the first coloring is not kept waiting for a list of classes.
_MOST_ELEMENTS = 200
#: With so few elements left, the one with fewest colors goes first.
_MOST_COMPARED = 80


def colorings(
    instance: Instance, colors: int, known: Sequence[int], monitor: Monitor
) -> Iterator[list[int]]:
    """Those with at most ``colors`` classes, up to renaming the unnamed.

    ``known`` is one. For equal classes, it is one with the fewest.
    """
    if instance.equal and instance.n:
        for count in equal_class_numbers(instance, colors):
            if count >= len(set(known)):
                yield from _backtrack(instance, count, known, monitor)
        return
    classes = None
    if not instance.has_named_colors() and instance.n <= _MOST_ELEMENTS:
        classes = monitor.finish(possible_classes(KnownConstraints(instance, monitor), colors))
    if classes is None:
        yield from _backtrack(instance, colors, known, monitor)
        return
    for cover in exact_covers(instance.n, classes):
        monitor.tick()
        if cover is not None:
            yield as_colors(instance.n, sorted(cover, key=lambda mask: mask & -mask))


def _backtrack(
    instance: Instance, colors: int, known: Sequence[int], monitor: Monitor
) -> Iterator[list[int]]:
    """An element joins a class or opens the next. It tries its color in ``known`` first."""
    state, lists = PartialColoring(instance, instance.start()), instance.lists
    left = [x for x in reversed(range(instance.n)) if state.color[x] == UNCOLORED]

    size, smaller = (
        equal_shape(instance.n, colors) if instance.equal and colors else (instance.n, 0)
    )

    def has_room(c: int) -> bool:
        """Of equal classes, only so many have the larger size."""
        if state.size.get(c, 0) + 1 != size or not smaller:
            return state.size.get(c, 0) < size
        return list(state.size.values()).count(size) < colors - smaller

    def options(x: int) -> list[int]:
        used = [c for c, own in state.size.items() if own]
        offered: Sequence[int] = range(min(len(used) + 1, colors))
        if lists is not None:
            offered = [c for c in lists[x] if len(used) < colors or c in used]
        free = [c for c in offered if has_room(c) and state.free_color(x, (c,)) is not None]
        return sorted(free, key=known[x].__eq__)

    stack: list[tuple[int, list[int]]] = []
    sizes = list(state.size.values())
    if max(sizes, default=0) > size or (smaller and sizes.count(size) > colors - smaller):
        return
    while True:
        monitor.tick()
        if not left:
            yield list(state.color)
        else:
            x, choices = left[-1], options(left[-1])
            for y in left[-2::-1] if len(left) <= _MOST_COMPARED else ():
                if len(choices) < 2:
                    break
                if len(others := options(y)) < len(choices):
                    x, choices = y, others
            left.pop(-1 if x == left[-1] else left.index(x))
            stack.append((x, choices))
        while stack:
            x, choices = stack[-1]
            if state.color[x] != UNCOLORED:
                state.unassign(x)
            if choices:
                state.assign(x, choices.pop())
                break
            left.append(stack.pop()[0])
        else:
            return
