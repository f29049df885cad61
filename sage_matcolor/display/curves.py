"""Edges and arcs that go round the vertices which are not their ends.

A *curve* is a list of points along a parabola. Its *bend* is how far, in inches, its middle lies
to the left of the straight line between its ends.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import copysign, dist

import numpy as np

from .canvas import LINE, Point, text_width

#: The white space between a curve and a vertex that it passes, in inches.
_CLEARANCE = 0.06
#: Curves are tried with bends that are this far apart, in inches.
_BEND_STEP = 0.03
#: A curve bends by at most this share of its length, plus the room that it needs to pass a vertex.
_MAX_BEND = 0.35
_PIECES = 40
#: More labels than this hide each other wherever they stand, so no good places are sought.
_MAX_PLACED_LABELS = 200


class Outlines:
    """The room that the vertices take: boxes of one ``height``, with round left and right ends."""

    def __init__(self, places: Sequence[Point], widths: Sequence[float], height: float) -> None:
        self.places = places
        self._middles = np.array([complex(*place) for place in places])
        self._radius = height / 2
        #: For each vertex, how far its round ends are from its middle.
        self._stretch = (np.array(widths, dtype=float) / 2 - self._radius).clip(min=0)

    def covers(self, v: int, point: Point) -> bool:
        """Return whether the point lies in the outline of the vertex ``v``."""
        offset = complex(*point) - self._middles[v]
        across = max(0.0, abs(offset.real) - self._stretch[v])
        return bool(abs(complex(across, offset.imag)) < self._radius + 0.01)

    def curves(
        self, u: int, v: int, count: int = 1, gap: float = 0.0, detour: float = 0.0
    ) -> list[list[Point]]:
        """Return ``count`` curves from ``u`` to ``v``, whose middles are at least ``gap`` apart.

        They fan out evenly, unless a vertex is in the way. Then they go round it, if possible with
        a bend of at least ``detour`` times their length, which keeps long and short ones apart.
        Where the vertices are too crowded for that, each passes behind as few as it can.
        """
        start, end = self.places[u], self.places[v]
        bends = [gap * (i - (count - 1) / 2) for i in range(count)]
        if start != end and self._vertices_hit(u, v, np.array(bends)).any():
            least_bends = self._clear_bends(u, v, bends, gap)
            wide = detour * dist(start, end)
            bends = [copysign(max(abs(bend), wide), bend) if bend else 0 for bend in least_bends]
            bends = self._clear_bends(u, v, bends, gap)
        return [curve(start, end, bend) for bend in bends]

    def _clear_bends(self, u: int, v: int, wanted: Sequence[float], gap: float) -> list[float]:
        """Return, for each wanted bend, the nearest of those that hit the fewest vertices."""
        most = _MAX_BEND * dist(self.places[u], self.places[v])
        most += self._radius + _CLEARANCE + gap * len(wanted)
        steps = int(most / _BEND_STEP) + 1
        candidates = _BEND_STEP * np.arange(-steps, steps + 1)
        hits = self._vertices_hit(u, v, candidates)
        is_taken = np.zeros(len(candidates), dtype=bool)
        bends = []
        for bend in sorted(wanted, key=abs):
            # The last key of lexsort counts most.
            best = candidates[np.lexsort((abs(candidates - bend), hits, is_taken))[0]]
            is_taken |= abs(candidates - best) < gap
            bends.append(float(best))
        return sorted(bends)

    def _vertices_hit(self, u: int, v: int, bends: np.ndarray) -> np.ndarray:
        """Return, for each bend, the number of other vertices that the curve comes too near."""
        chord = self._middles[v] - self._middles[u]
        length = abs(chord)
        # In these coordinates u is at 0 and v at 1, and the curve is 4 * bend * t * (1 - t).
        turned = (self._middles - self._middles[u]) / chord
        is_between = (turned.real > 1e-6) & (turned.real < 1 - 1e-6)
        t = turned.real[is_between]
        to_the_left = length * turned.imag[is_between]
        height = 4 * bends[:, None] * t * (1 - t)
        slope = 4 * bends[:, None] * (1 - 2 * t) / length
        tangent = (1 + 1j * slope) * chord / length
        distance = abs(height - to_the_left) / abs(tangent)
        steepness = abs(tangent.imag) / abs(tangent)  # a wide box is more in a steep curve's way
        needed = self._radius + _CLEARANCE + self._stretch[is_between] * steepness
        counts: np.ndarray = (distance < needed).sum(axis=1)
        return counts

    def up_to_outline(self, points: Sequence[Point], head: int) -> list[Point]:
        """Return the part of a curve into the vertex ``head`` that ends at its outline."""
        outside = list(points)
        inside = outside.pop()
        while len(outside) > 1 and self.covers(head, outside[-1]):
            inside = outside.pop()
        last_piece = np.linspace(outside[-1], inside, 200).tolist()
        x, y = next(point for point in last_piece[1:] if self.covers(head, point))
        return [*outside, (x, y)]


def curve(start: Point, end: Point, bend: float) -> list[Point]:
    """Return the curve from ``start`` to ``end`` with this bend. A straight one has two points."""
    if not bend or start == end:
        return [start, end]
    chord = complex(*end) - complex(*start)
    t = np.linspace(0, 1, _PIECES + 1)
    points = complex(*start) + t * chord + 4 * bend * t * (1 - t) * 1j * chord / abs(chord)
    return [(z.real, z.imag) for z in points.tolist()]


def loop(at: Point, radius: float, away_from: Point) -> list[Point]:
    """Return a circle from a point round to it again, on the side away from another point."""
    outward = complex(*at) - complex(*away_from) or 1j
    turns = np.exp(2j * np.pi * np.linspace(0, 1, _PIECES + 1))
    points = complex(*at) + radius * outward / abs(outward) * (1 - turns)
    return [(z.real, z.imag) for z in points.tolist()]


def points_along(points: Sequence[Point], shares: Sequence[float] | np.ndarray) -> list[Point]:
    """Return the points that lie at these shares of the way along a curve."""
    knots = np.linspace(0, 1, len(points))
    xs, ys = (np.interp(shares, knots, coordinates) for coordinates in zip(*points, strict=True))
    return list(zip(xs.tolist(), ys.tolist(), strict=True))


def label_spots(
    vertices: Sequence[Point], curves: Mapping[int, Sequence[Point]], labels: Mapping[int, str]
) -> dict[int, Point]:
    """Return a point on each labelled curve, far from other curves, vertices and labels."""
    if not 0 < len(labels) <= _MAX_PLACED_LABELS:
        return {k: points_along(curves[k], [0.5])[0] for k in labels}
    pieces = [
        (k, complex(*tail), complex(*head))
        for k, points in curves.items()
        for tail, head in pairwise(points[::5] if len(points) > 2 else points)
    ]
    owners, tails, heads = map(np.array, zip(*pieces, strict=True))
    occupied = [complex(*place) for place in vertices]
    widths = [LINE] * len(vertices)
    shares = np.linspace(0.15, 0.85, 29)
    spots = {}
    for k, text in labels.items():
        candidates = points_along(curves[k], shares)
        points = np.array([complex(*point) for point in candidates])[:, None]
        apart = points - np.array(occupied)
        beside = abs(apart.real) - (np.array(widths) + text_width(text)) / 2
        above = abs(apart.imag) - LINE * 0.8
        room = np.maximum(beside, above).min(axis=1)
        is_other = owners != k
        if is_other.any():
            room = np.minimum(room, _distances(points, tails[is_other], heads[is_other]))
        # Among the places that have room enough, the one nearest to the middle is best.
        merit = room.clip(max=0.2) - 0.02 * abs(shares - 0.5)
        spots[k] = candidates[merit.argmax()]
        occupied.append(complex(*spots[k]))
        widths.append(text_width(text))
    return spots


def _distances(points: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Return the distance from each point of a column to the nearest of some straight pieces."""
    along = ((points - tails) * (heads - tails).conj()).real / (abs(heads - tails) ** 2 + 1e-9)
    nearest = tails + along.clip(0, 1) * (heads - tails)
    distances: np.ndarray = abs(nearest - points).min(axis=1)
    return distances
