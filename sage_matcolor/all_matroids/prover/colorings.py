"""Fixing the coloring that an unknown matroid has by hypothesis, up to the symmetries.

A matroid with k colors has a coloring whose classes differ in size by at most one.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial

from ...core.basics.subsets import subsets_of
from .orbits import Orbit
from .refinement import Refinement
from .statement import Unknown
from .tree import FixedColorings

MOST_PARTITIONS = 20_000


def even_partitions(n: int, colors: int) -> int:
    """How many there are."""
    size, larger = divmod(n, colors)
    classes = factorial(size) ** (colors - larger) * factorial(size + 1) ** larger
    return int(factorial(n) // (classes * factorial(larger) * factorial(colors - larger)))


def few_colorings(n: int, unknown: Unknown) -> int | None:
    """Its number of colors, if it has one and the even partitions can be listed."""
    colors = unknown.colors_to_encode(n)
    return colors if colors and even_partitions(n, colors) <= MOST_PARTITIONS else None


def _partitions(left: int, colors: int) -> Iterator[frozenset[int]]:
    if not colors:
        yield frozenset()
        return
    first, count = left & -left, left.bit_count()
    for size in {count // colors, -(-count // colors)}:
        for others in subsets_of(left ^ first, size - 1):
            yield from (
                rest | {first | others} for rest in _partitions(left ^ first ^ others, colors - 1)
            )


def _generators(swaps: list[list[int]]) -> list[list[int]]:
    """Of the transpositions among twins, those that move the first twin generate the others."""
    kept, reached = [], set()
    for swap in swaps:
        moved = [x for x, y in enumerate(swap) if x != y]
        if len(moved) > 2:
            kept.append(swap)
        elif moved[1] not in reached:
            kept.append(swap)
            reached.add(moved[1])
    return kept


def fixed_colorings(work: Refinement, most: int) -> FixedColorings | None:
    """For the first unknown whose colorings are of at most so many kinds."""
    n = work.statement.n
    for k, unknown in enumerate(work.statement.unknowns):
        if k in dict(work.case.colorings) or not (colors := few_colorings(n, unknown)):
            continue
        swaps, seen, kinds = _generators(work.symmetries(few=True)), set[frozenset[int]](), []
        for classes in _partitions((1 << n) - 1, colors):
            if classes not in seen:
                kinds.append(sorted(classes))
                if len(kinds) > most:
                    break
                seen.update(own for own, _ in Orbit(n, kinds[-1], swaps, work.monitor).every())
                if len(seen) == even_partitions(n, colors):
                    return FixedColorings(k, kinds, swaps)
    return None
