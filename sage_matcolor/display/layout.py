"""Moving points about: scaling them, making room for their labels, and joining them by a line.

Lengths are in inches. An array of n points has the shape (n, 2), with x and y along its last axis.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, pi, sin

import numpy as np

from .canvas import LINE, Point

#: Boxes are pushed apart until they have this gap, up to the tolerance, or for so many rounds.
_GAP = 0.15
_GAP_TOLERANCE = 0.02
_MAX_ROUNDS = 300
#: Points that are at most this far from a straight line are joined by straight pieces.
_STRAIGHT_TOLERANCE = 0.03
_POINTS_ON_A_CURVE = 60


def _as_points(array: np.ndarray) -> list[Point]:
    return [(x, y) for x, y in array.tolist()]


def circle(n: int) -> list[Point]:
    """Return n points evenly on the unit circle, clockwise from its top."""
    return [(sin(2 * pi * i / n), cos(2 * pi * i / n)) for i in range(n)]


def scaled(points: Sequence[Point], size: float | None) -> list[Point]:
    """Return the points, moved so that their least x and y are 0.

    If a ``size`` is given, they are also scaled so that their larger extent is that size.
    """
    if not points:
        return []
    array = np.array(points, dtype=float)
    array -= array.min(axis=0)
    extent = array.max()
    if size is not None and extent > 0:
        array *= size / extent
    return _as_points(array)


def spread(points: Sequence[Point], widths: Sequence[float], height: float = LINE) -> list[Point]:
    """Return the points, pushed apart until boxes of these widths round them do not overlap.

    In each round, any two boxes that overlap move away from each other, each by half the overlap.
    The square arrays have an entry for each ordered pair of points. Some overlap may remain after
    the last round. No box counts as lower than ``LINE``, the height of a line of text.
    """
    n = len(points)
    if n < 2:
        return list(points)
    # Equal points would have no direction in which to part, so each is nudged in another one.
    array = np.array(points, dtype=float) + 1e-4 * np.array(circle(n))
    half_widths = np.array(widths) / 2
    needed_in_x = half_widths[:, None] + half_widths + _GAP
    needed_in_y = max(height, LINE) + _GAP
    for _ in range(_MAX_ROUNDS):
        apart = array[:, None] - array
        lacking_in_x = needed_in_x - abs(apart[:, :, 0])
        lacking_in_y = needed_in_y - abs(apart[:, :, 1])
        # Two boxes are clear of each other once they are far enough apart along either axis.
        overlap = np.minimum(lacking_in_x, lacking_in_y).clip(min=0)
        np.fill_diagonal(overlap, 0)
        if overlap.max() < _GAP_TOLERANCE:
            break
        direction = apart / (np.linalg.norm(apart, axis=2, keepdims=True) + 1e-12)
        array += 0.5 * (overlap[:, :, None] * direction).sum(axis=1)
    return _as_points(array)


def line_through(points: Sequence[Point]) -> list[Point]:
    """Return the corners of a line through three or more points, in their order along it.

    Those are the points themselves if they are nearly collinear, and else many on a smooth curve.
    That is the quadratic spline through them, with the length so far as its parameter. So the points
    have to be different.
    """
    from scipy.interpolate import make_interp_spline

    array = np.array(points)
    centered = array - array.mean(axis=0)
    # The first singular vector points along the straight line that fits best, and the second across.
    _, _, directions = np.linalg.svd(centered)
    along, across = (centered @ directions.T).T
    in_order = array[np.argsort(along)]
    if abs(across).max() <= _STRAIGHT_TOLERANCE:
        return _as_points(in_order)
    piece_lengths = np.linalg.norm(np.diff(in_order, axis=0), axis=1)
    length_so_far = np.concatenate([[0], piece_lengths.cumsum()])
    spline = make_interp_spline(length_so_far, in_order, k=2)
    return _as_points(spline(np.linspace(0, length_so_far[-1], _POINTS_ON_A_CURVE)))
