"""Edges and arcs that go round the vertices which are not their ends.

A *curve* is a list of points along a parabola. Its *bend* is how far, in inches, its middle lies
to the left of the straight line between its ends, the *chord*. So at the share t of the way, the curve
is 4 * bend * t * (1 - t) to the left of the chord, and a negative bend is to the right.

Vertices are numbers. In the arithmetic, points are complex numbers: multiplying by 1j turns a vector
to the left, and dividing by the chord turns and scales the plane so that the chord becomes 1.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import copysign, dist

import numpy as np

from .canvas import LINE, Point, as_point, text_width

#: The white space between a curve and a vertex that it passes, in inches.
_CLEARANCE = 0.06
#: Curves are tried with bends that are this far apart, in inches.
_BEND_STEP = 0.03
#: A curve bends by at most this share of its length, plus the room that it needs to pass a vertex.
_MAX_BEND = 0.35
#: A curve is drawn in so many straight pieces.
_PIECES = 40
#: More labels than this hide each other wherever they stand, so no good places are sought.
_MAX_PLACED_LABELS = 200
#: A label may stand at these shares of the way along its curve.
_LABEL_SHARES = np.linspace(0.15, 0.85, 29)
#: A label gains nothing from more inches of room than this.
_AMPLE_ROOM = 0.2


class Outlines:
    """The room that the vertices take: boxes of one ``height``, with round left and right ends."""

    def __init__(self, places: Sequence[Point], widths: Sequence[float], height: float) -> None:
        self.places = places
        self._middles = np.array([complex(*place) for place in places])
        self._radius = height / 2
        #: For each vertex, how far its round ends are from its middle.
        self._stretch = (np.array(widths, dtype=float) / 2 - self._radius).clip(min=0)

    def covers(self, v: int, point: Point) -> bool:
        """Return whether the point lies in the outline of the vertex ``v``, or touches it.

        The outline holds the points within its radius of a level segment through its middle.
        """
        offset = complex(*point) - self._middles[v]
        across = max(0.0, abs(offset.real) - self._stretch[v])
        return bool(abs(complex(across, offset.imag)) < self._radius + 0.01)

    def curves(
        self, u: int, v: int, count: int = 1, gap: float = 0.0, detour: float = 0.0
    ) -> list[list[Point]]:
        """Return ``count`` curves from ``u`` to ``v``, whose middles are at least ``gap`` apart.

        They fan out evenly, unless a vertex is in the way. Then they go round it, if possible with
        a bend of at least ``detour`` times their length, which keeps long and short ones apart.
        Where the vertices are too crowded for that, each passes behind as few as it can. If the two
        ends are at one place, there is no chord, and each curve is just that place twice.
        """
        start, end = self.places[u], self.places[v]
        bends = [gap * (i - (count - 1) / 2) for i in range(count)]
        if start != end and self._vertices_hit(u, v, np.array(bends)).any():
            # The least bends that are clear say on which side each curve should pass.
            least_bends = self._clear_bends(u, v, bends, gap)
            wide_bend = detour * dist(start, end)
            wanted = [_at_least(bend, wide_bend) for bend in least_bends]
            bends = self._clear_bends(u, v, wanted, gap)
        return [curve(start, end, bend) for bend in bends]

    def _clear_bends(self, u: int, v: int, wanted: Sequence[float], gap: float) -> list[float]:
        """Return, for each wanted bend, the nearest of those that hit the fewest vertices.

        The straightest curve chooses first, and the later ones keep ``gap`` away from the earlier.
        That counts for more than to avoid a vertex. The candidates are the multiples of ``_BEND_STEP``
        up to a cap that leaves room for all the curves. The bends are returned in increasing order.
        """
        largest = _MAX_BEND * dist(self.places[u], self.places[v])
        largest += self._radius + _CLEARANCE + gap * len(wanted)
        steps = int(largest / _BEND_STEP) + 1
        candidates = _BEND_STEP * np.arange(-steps, steps + 1)
        hits = self._vertices_hit(u, v, candidates)
        is_taken = np.zeros(len(candidates), dtype=bool)
        bends = []
        for bend in sorted(wanted, key=abs):
            # The last key of lexsort counts most.
            best_first = np.lexsort((abs(candidates - bend), hits, is_taken))
            best = candidates[best_first[0]]
            is_taken |= abs(candidates - best) < gap
            bends.append(float(best))
        return sorted(bends)

    def _vertices_hit(self, u: int, v: int, bends: np.ndarray) -> np.ndarray:
        """Return, for each bend, how many other vertices the curve from u to v comes too near.

        Only the vertices beside the chord count. Near each, the curve is taken to be its tangent.
        The arrays have a row for each bend, and a column for each such vertex. The places of u and v
        must differ.
        """
        chord = self._middles[v] - self._middles[u]
        length = abs(chord)
        turned = (self._middles - self._middles[u]) / chord  # u is at 0 here, and v at 1
        is_between = (turned.real > 1e-6) & (turned.real < 1 - 1e-6)
        t = turned.real[is_between]
        vertex_to_the_left = length * turned.imag[is_between]
        curve_to_the_left = 4 * bends[:, None] * t * (1 - t)
        slope = 4 * bends[:, None] * (1 - 2 * t) / length
        tangent = (1 + 1j * slope) * chord / length
        # The gap across the chord, times the cosine between tangent and chord, is that to the tangent.
        distance = abs(curve_to_the_left - vertex_to_the_left) / abs(tangent)
        steepness = abs(tangent.imag) / abs(tangent)  # a wide box is more in a steep curve's way
        needed = self._radius + _CLEARANCE + self._stretch[is_between] * steepness
        counts: np.ndarray = (distance < needed).sum(axis=1)
        return counts

    def up_to_outline(self, points: Sequence[Point], head: int) -> list[Point]:
        """Return a curve that ends in the middle of the vertex ``head``, cut off at its outline.

        The last points are dropped while they lie in the outline. The piece from the last point
        outside to the first inside crosses it, and the first of 200 points along that piece that is
        covered becomes the end.
        """
        outside = list(points)
        first_inside = outside.pop()
        while len(outside) > 1 and self.covers(head, outside[-1]):
            first_inside = outside.pop()
        crossing_piece = np.linspace(outside[-1], first_inside, 200).tolist()
        x, y = next(point for point in crossing_piece[1:] if self.covers(head, point))
        return [*outside, (x, y)]


def _at_least(bend: float, least: float) -> float:
    """Return a bend to the same side that is at least ``least``. A straight curve stays straight."""
    if bend == 0:
        return 0
    return copysign(max(abs(bend), least), bend)


def curve(start: Point, end: Point, bend: float) -> list[Point]:
    """Return the curve from ``start`` to ``end`` with this bend. A straight one has two points."""
    if not bend or start == end:
        return [start, end]
    chord = complex(*end) - complex(*start)
    t = np.linspace(0, 1, _PIECES + 1)
    points = complex(*start) + t * chord + 4 * bend * t * (1 - t) * 1j * chord / abs(chord)
    return [as_point(z) for z in points.tolist()]


def loop(at: Point, radius: float, away_from: Point) -> list[Point]:
    """Return a circle from a point round to it again, on the side away from another point."""
    outward = complex(*at) - complex(*away_from)
    if outward == 0:
        outward = 1j
    turns = np.exp(2j * np.pi * np.linspace(0, 1, _PIECES + 1))
    points = complex(*at) + radius * outward / abs(outward) * (1 - turns)
    return [as_point(z) for z in points.tolist()]


def points_along(points: Sequence[Point], shares: Sequence[float] | np.ndarray) -> list[Point]:
    """Return the points that lie at these shares of the way along a curve. All pieces count alike."""
    knots = np.linspace(0, 1, len(points))
    wanted = np.array(shares)
    xs = np.interp(wanted, knots, [x for x, _ in points])
    ys = np.interp(wanted, knots, [y for _, y in points])
    return list(zip(xs.tolist(), ys.tolist(), strict=True))


def label_spots(
    vertices: Sequence[Point], curves: Mapping[int, Sequence[Point]], labels: Mapping[int, str]
) -> dict[int, Point]:
    """Return a point on each labelled curve, far from other curves, vertices and labels.

    A *label* is here a text to be written on an edge. ``curves``, ``labels`` and the result have the
    numbers of edges as keys. The labels choose one after another. Each takes the candidate point with
    the most room, up to ``_AMPLE_ROOM``, and with a slight preference for the middle. If the labels
    are very many, each stands at the middle of its curve. ``vertices`` are the vertices' places, and
    each counts as a box of the width ``LINE``, which is the height of a line of text.
    """
    if not labels or len(labels) > _MAX_PLACED_LABELS:
        return {k: points_along(curves[k], [0.5])[0] for k in labels}
    edge_of_piece, tails, heads = _straight_pieces(curves)
    # The boxes that a label has to avoid: those of the vertices, and then the earlier labels too.
    middles = [complex(*place) for place in vertices]
    widths = [LINE] * len(vertices)
    spots = {}
    for k, text in labels.items():
        candidates = points_along(curves[k], _LABEL_SHARES)
        column = np.array([complex(*point) for point in candidates])[:, None]
        room = _room_among_boxes(column, text_width(text), np.array(middles), np.array(widths))
        is_other = edge_of_piece != k
        if is_other.any():
            room = np.minimum(room, _distances(column, tails[is_other], heads[is_other]))
        # Among the places that have room enough, the one nearest to the middle is best.
        merit = room.clip(max=_AMPLE_ROOM) - 0.02 * abs(_LABEL_SHARES - 0.5)
        spots[k] = candidates[merit.argmax()]
        middles.append(complex(*spots[k]))
        widths.append(text_width(text))
    return spots


def _straight_pieces(
    curves: Mapping[int, Sequence[Point]],
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return a few straight pieces along each curve, as arrays of their edges, tails and heads.

    A piece has the number of its edge, and runs from its tail to its head, which are complex points.
    Every fifth point of a bent curve is a corner. That includes its end, since 5 divides ``_PIECES``.
    """
    edges, tails, heads = [], [], []
    for k, points in curves.items():
        corners = points[::5] if len(points) > 2 else points
        for tail, head in pairwise(corners):
            edges.append(k)
            tails.append(complex(*tail))
            heads.append(complex(*head))
    return np.array(edges), np.array(tails), np.array(heads)


def _room_among_boxes(
    points: np.ndarray, width: float, middles: np.ndarray, widths: np.ndarray
) -> np.ndarray:
    """Return, for a label of this ``width`` at each point of a column, its gap to the nearest box.

    Two boxes are clear of each other if they are so in x or in y, so the larger gap of the two counts.
    """
    apart = points - middles
    gap_in_x = abs(apart.real) - (widths + width) / 2
    gap_in_y = abs(apart.imag) - LINE * 0.8
    room: np.ndarray = np.maximum(gap_in_x, gap_in_y).min(axis=1)
    return room


def _distances(points: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """Return the distance from each point of a column to the nearest of some straight pieces.

    A piece is nearest at the foot of the perpendicular, or at an end if that foot lies beyond it.
    """
    pieces = heads - tails
    share_at_foot = ((points - tails) * pieces.conj()).real / (abs(pieces) ** 2 + 1e-9)
    nearest = tails + share_at_foot.clip(0, 1) * pieces
    distances: np.ndarray = abs(nearest - points).min(axis=1)
    return distances
