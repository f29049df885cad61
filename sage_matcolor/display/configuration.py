"""Placing the points of a matroid of rank 3, so that its lines are straight where that is possible.

A *line* is here a flat of rank 2, given as the list of its points.

Gradient descent lowers the *cost* of a placement, from several random starts, the *tries*. The cost
is a sum of four kinds of terms:

- three points of a line should be collinear;
- two points of a line and a point off it should not look collinear;
- no two points should be close;
- all points should stay near the origin.

A triple of points is judged by its *height*: twice the signed area of its triangle, over a mean of
the lengths of its sides. So it is 0 just for collinear points, and is near the usual height of a flat
triangle. The cost of a bent line levels off above a *tolerance*. As that shrinks in the descent, one
line that is much bent becomes cheaper than many that are bent a little.

Points are complex numbers, and so is a gradient: its real and imaginary parts are the derivatives by
x and y. An array has a row for each try, so that all tries descend at once. The numbers in the terms
are their weights against each other.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .canvas import Point, as_point
from .layout import circle

_STEPS = 800
_FINAL_TOLERANCE = 0.001
#: The tries together have about so many terms, within these bounds on their number.
_TERMS_IN_ALL = 12_000
_LEAST_TRIES = 3
_MAX_TRIES = 80
#: A triple with less height than about this looks collinear.
_VISIBLE_HEIGHT = 0.1


def configuration(n: int, lines: Sequence[Sequence[int]]) -> list[Point]:
    """Return places for the points 0..n-1 that try to keep these lines straight, and no other
    triple.

    They are those of the try with the least cost, so nothing is guaranteed. A configuration that
    the real plane does not hold, such as Fano's, is left with bent lines. The result is the same in
    every call.
    """
    if all(len(line) < 3 for line in lines):
        return circle(n)  # nothing has to be collinear, and no three points of a circle are
    cost = _PlacementCost(n, lines)
    xs, ys = np.random.RandomState(0).uniform(-1, 1, (2, cost.tries, n))
    points = xs + 1j * ys
    # This is Kingma and Ba's rule, Adam: a step is the running mean of the gradient, over the root of
    # the running mean of its square. SciPy's optimizers would call BLAS for tiny matrices, and on a
    # busy machine its threads then take many seconds.
    mean = np.zeros((cost.tries, n))
    mean_square = np.ones((cost.tries, n))
    for progress in np.linspace(0, 1, _STEPS):
        tolerance = max(_FINAL_TOLERANCE, _FINAL_TOLERANCE ** (1.4 * progress))
        costs, gradient = cost.with_gradient(points, tolerance)
        mean = 0.9 * mean + 0.1 * gradient
        mean_square = 0.95 * mean_square + 0.05 * abs(gradient) ** 2
        step_size = 0.15 * 0.01**progress
        points = points - step_size * mean / (np.sqrt(mean_square) + 1e-9)
    return [as_point(z) for z in points[costs.argmin()].tolist()]


class _PlacementCost:
    """The cost of placing n points with these lines, for each of some ``tries`` at once."""

    def __init__(self, n: int, lines: Sequence[Sequence[int]]) -> None:
        """List the triples and the pairs that have terms, and choose the number of tries.

        A line is straight if each further point is collinear with its first two. A point off a line
        is judged against the line's first and last point.
        """
        on_lines = [(line[0], line[1], x) for line in lines for x in line[2:]]
        off_lines = [(line[0], line[-1], x) for line in lines for x in range(n) if x not in line]
        #: Three rows, with the corners of a triple in each column. The collinear ones come first.
        self._corners = np.array(on_lines + off_lines).T
        self._collinear = len(on_lines)
        #: The first and the second point of each pair.
        self._firsts, self._seconds = np.triu_indices(n, 1)
        affordable = _TERMS_IN_ALL // (len(off_lines) + n * n)
        self.tries = max(_LEAST_TRIES, min(_MAX_TRIES, affordable))
        # Each term has a derivative by each of its points. For each such derivative in each try,
        # this is the position of its point in the flattened array of all the tries' points.
        moved_points = np.concatenate([self._corners.ravel(), self._firsts, self._seconds])
        self._slots = (np.arange(self.tries)[:, None] * n + moved_points).ravel()

    def with_gradient(self, points: np.ndarray, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the cost of each try, and its gradient at each point of each try.

        ``points`` has a row for each try. The four ``terms`` are the four kinds in the module's
        docstring, in that order. With h for a height, t for the tolerance and d for the difference
        of two points, they and their derivatives are:

        - -6t / (h² + t), with 12th / (h² + t)² by h;
        - 1.5 exp(-(h / v)²) for the visible height v, with -3h exp(-(h / v)²) / v² by h;
        - 0.08 / (|d|² + 0.001), with -0.16d / (|d|² + 0.001)² by the first point, and the negative
          of that by the second;
        - 0.3 |z|² for a point z, with 0.6z.

        ``bincount`` adds up the derivatives that belong to one point of one try.
        """
        heights, height_gradients = _heights(*(points[:, corner] for corner in self._corners))
        bend = heights[:, : self._collinear] ** 2 + tolerance
        flatness = np.exp(-((heights[:, self._collinear :] / _VISIBLE_HEIGHT) ** 2))
        apart = points[:, self._firsts] - points[:, self._seconds]
        closeness = 1 / (abs(apart) ** 2 + 1e-3)
        terms = (-6 * tolerance / bend, 1.5 * flatness, 0.08 * closeness, 0.3 * abs(points) ** 2)
        costs = np.sum([term.sum(axis=1) for term in terms], axis=0)

        # The first two kinds of terms are differentiated by their heights, for the chain rule.
        by_height = heights * np.hstack(
            [12 * tolerance / bend**2, -3 * flatness / _VISIBLE_HEIGHT**2]
        )
        by_first_of_pair = -0.16 * closeness**2 * apart
        derivatives = np.hstack(
            [*(by_height * height_gradients), by_first_of_pair, -by_first_of_pair]
        ).ravel()
        by_x = np.bincount(self._slots, derivatives.real)
        by_y = np.bincount(self._slots, derivatives.imag)
        gradient = (by_x + 1j * by_y).reshape(points.shape) + 0.6 * points
        return costs, gradient


def _heights(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the heights of the triangles abc, and their gradients at a, at b and at c, stacked.

    A height is ``double_area / size``, so its gradient comes from the quotient rule. At a corner, the
    gradient of the doubled area is the opposite side turned by a right angle, and that of the size
    points away from the centroid.
    """
    opposite_sides = np.stack([c - b, a - c, b - a])
    size = np.sqrt((abs(opposite_sides) ** 2).sum(axis=0) / 1.5) + 1e-9
    double_area = (opposite_sides[0].conj() * opposite_sides[1]).imag
    heights = double_area / size
    from_centroid = 3 * np.stack([a, b, c]) - (a + b + c)
    gradients = (1j * opposite_sides - heights * from_centroid / (1.5 * size)) / size
    return heights, gradients
