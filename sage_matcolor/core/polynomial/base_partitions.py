"""Every partition of a matroid into bases.

A matroid of rank r with q · r elements is partitioned into bases by just its colorings with q colors.
Each partition is one coloring in which the colors first appear in increasing order.

A ``PartialColoring`` keeps the classes independent. Its ``free_color(x, colors)`` returns the first
of those colors in whose class x fits, or ``None``. ``crowded_set`` returns a proof that a matroid
has no coloring from some lists, or ``None`` if it has one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring
from ..oracles.base import Matroid
from .edmonds import crowded_set

#: With more elements than this left, a dead end can be long, so Edmonds' algorithm looks ahead.
_BLIND_DEPTH = 12


def partitions_into_bases(matroid: Matroid) -> Iterator[list[list[int]]]:
    """Yield each partition of the ground set into bases once, by backtracking.

    The elements are colored in their order. Each tries the colors in use, and one new color.

    The empty matroid has one partition, without any basis. There is none if the rank does not
    divide n, or if there is a loop. A partial coloring that cannot be completed is dropped early,
    except near the end, where to try is quicker than to ask.
    """
    n = matroid.n
    rank = matroid.full_rank()
    if n == 0:
        yield []
        return
    if rank == 0 or n % rank or matroid.first_loop() is not None:
        return
    colors = range(n // rank)
    partial = PartialColoring(Instance(n, [matroid]))
    x = 0  # the elements before x have colors, and those after it have none
    while x >= 0:
        # An element to which the search comes back gives up its color, and tries the later ones.
        first_untried = 0
        if partial.color[x] != UNCOLORED:
            first_untried = partial.color[x] + 1
            partial.unassign(x)
        new_color = max(partial.color) + 1  # 0 at first, since UNCOLORED is -1
        c = partial.free_color(x, colors[first_untried : new_color + 1])
        if c is None:
            x -= 1
            continue
        partial.assign(x, c)
        # All q classes are independent and hold q · r elements, so each is a basis. Unless x moves
        # on, the next pass gives it its next color.
        if x == n - 1:
            yield list(color_classes(partial.color).values())
        elif n - x <= _BLIND_DEPTH or _can_be_completed(matroid, partial.color, colors):
            x += 1


def _can_be_completed(matroid: Matroid, coloring: Sequence[int], colors: range) -> bool:
    """Return whether a partial coloring extends to all elements, by Edmonds' algorithm with lists."""
    lists = [colors if c == UNCOLORED else range(c, c + 1) for c in coloring]
    return crowded_set(matroid, index=0, lists=lists, monitor=Monitor()) is None
