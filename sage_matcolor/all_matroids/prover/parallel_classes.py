"""A matroid that is in nearly every class, and meets the usual hypotheses: a few parallel classes.

Put each element into one of r nonempty *points*, and call a set independent if it has at most one
element of each. This matroid has the rank r. It is graphic and cographic, and all its simple minors are
free. So it shows without any solver that the hypotheses of most statements about a class can be met.

A set is the integer that has its elements as bits.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from .minors import positions_to_forbid
from .statement import Unknown

#: The search for points gives up after placing so many elements, and the solver takes over.
_MAX_PLACEMENTS = 5000


def points_that_suit(n: int, unknown: Unknown, monitor: Monitor) -> list[int] | None:
    """Return the points of such a matroid that meets the hypotheses, or ``None`` if none is found soon."""
    rank = unknown.ranks(n)[0]
    most_in_a_point = n if unknown.colorable is None else int(unknown.colorable)
    if unknown.girth > 2:
        most_in_a_point = 1
    placements = _placements([0] * rank, 0, n, unknown, most_in_a_point)
    for placed, points in islice(placements, _MAX_PLACEMENTS):
        if placed == n and all(points) and _has_dependent_sets(points, unknown):
            return None if _has_excluded_minor(n, points, unknown, monitor) else points
    return None


def _placements(
    points: list[int], x: int, n: int, unknown: Unknown, most_in_a_point: int
) -> Iterator[tuple[int, list[int]]]:
    """Yield the nodes of a backtracking search that adds the elements from x on to these points.

    A node is the number of the elements that are placed, with the points. No point gets two elements of
    one ``independent`` set. The smallest point is tried first.
    """
    yield x, points
    if x == n:
        return
    rivals = 0
    for subset in unknown.independent:
        if subset >> x & 1:
            rivals |= subset
    for point in sorted(set(points), key=lambda point: (point.bit_count(), point)):
        if not point & rivals and point.bit_count() < most_in_a_point:
            larger = list(points)
            larger[points.index(point)] |= 1 << x
            yield from _placements(larger, x + 1, n, unknown, most_in_a_point)


def rank_in(points: list[int], subset: int) -> int:
    """Return the rank of a set, which is the number of the points that it meets."""
    return sum(1 for point in points if point & subset)


def _has_dependent_sets(points: list[int], unknown: Unknown) -> bool:
    """Return whether each of the unknown's ``dependent`` sets has two elements of one point."""
    return all(rank_in(points, subset) < subset.bit_count() for subset in unknown.dependent)


def _has_excluded_minor(n: int, points: list[int], unknown: Unknown, monitor: Monitor) -> bool:
    """Return whether the matroid of these points has one of the unknown's excluded minors."""

    def is_independent(subset: int) -> bool:
        return rank_in(points, subset) == subset.bit_count()

    return any(
        next(positions_to_forbid(n, minor, is_independent, list, monitor), None) is not None
        for minor in unknown.excluded
    )


def description(n: int, points: list[int], unknown: Unknown) -> list[int]:
    """Return the matroid of these points by its bases or, if the unknown is binary, by its vectors."""
    if unknown.binary:
        return [1 << i for x in range(n) for i, point in enumerate(points) if point >> x & 1]
    choices = [[1 << x for x in members(point)] for point in points]
    return sorted(map(sum, product(*choices)))
