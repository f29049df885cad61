"""Where things go that Sage has no layout for: labels, and the points and lines of a plane."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, pi, sin
from typing import Any

import numpy as np

from .canvas import LINE, Point

Edge = tuple[int, int]


def circle(n: int) -> list[Point]:
    return [(sin(2 * pi * i / n), cos(2 * pi * i / n)) for i in range(n)]


def scaled(points: Sequence[Point], size: float | None) -> list[Point]:
    """Return the points moved to start at (0, 0), and scaled to ``size`` inches if given."""
    array = np.array(points, dtype=float).reshape(-1, 2)
    if len(array):
        array -= array.min(axis=0)
        array *= 1 if size is None else size / (array.max() or 1)
    return [(x, y) for x, y in array.tolist()]


def spread(points: Sequence[Point], widths: Sequence[float], height: float = LINE) -> list[Point]:
    """Return the points, pushed apart until boxes of these widths round them do not overlap."""
    if len(points) < 2:
        return list(points)
    array = np.array(points, dtype=float) + 1e-4 * np.array(circle(len(points)))
    half = np.array(widths) / 2
    room = np.stack(
        np.broadcast_arrays(half[:, None] + half + 0.15, max(height, LINE) + 0.15), axis=2
    )
    for _ in range(300):
        apart = array[:, None] - array
        overlap = (room - abs(apart)).min(axis=2).clip(min=0)
        np.fill_diagonal(overlap, 0)
        if overlap.max() < 0.02:
            break
        direction = apart / (np.linalg.norm(apart, axis=2, keepdims=True) + 1e-12)
        array += 0.5 * (overlap[:, :, None] * direction).sum(axis=1)
    return [(x, y) for x, y in array.tolist()]


def configuration(n: int, lines: Sequence[Sequence[int]]) -> list[Point]:
    """Return n points for which as many lines as possible are straight, and no false one is near.

    A configuration that the real plane does not hold, such as Fano's, is left with bent lines.
    """
    triples = [(line[0], line[1], x) for line in lines for x in line[2:]]
    if not triples:
        return circle(n)
    others = [(line[0], line[-1], x) for line in lines for x in range(n) if x not in line]
    corners, on = np.array(triples + others).T, len(triples)
    first, second = np.triu_indices(n, 1)
    tries = max(3, min(80, 12_000 // (len(others) + n * n)))
    slots = (np.arange(tries)[:, None] * n + np.r_[corners.ravel(), first, second]).ravel()

    def cost_and_slope(z: np.ndarray, tolerance: float) -> tuple[Any, np.ndarray]:
        """Return the badness of each try, and its gradient.

        Points are complex numbers, and a triangle counts by its height.
        """
        a, b, c = (z[:, k] for k in corners)
        sides = np.stack([c - b, a - c, b - a])
        size = np.sqrt((abs(sides) ** 2).sum(axis=0) / 1.5) + 1e-9
        height = (sides[0].conj() * sides[1]).imag / size
        outward = 3 * np.stack([a, b, c]) - (a + b + c)
        rise = (1j * sides - height * outward / (1.5 * size)) / size
        crooked, flat = height[:, :on] ** 2 + tolerance, np.exp(-((height[:, on:] / 0.1) ** 2))
        weight = height * np.c_[12 * tolerance / crooked**2, -3 * flat / 0.1**2]
        apart = z[:, first] - z[:, second]
        near = 1 / (abs(apart) ** 2 + 1e-3)
        push = -0.16 * near**2 * apart
        pulls = np.concatenate([*(weight * rise), push, -push], axis=1).ravel()
        slope = np.bincount(slots, pulls.real) + 1j * np.bincount(slots, pulls.imag)
        terms = (-6 * tolerance / crooked, 1.5 * flat, 0.08 * near, 0.3 * abs(z) ** 2)
        return sum(term.sum(axis=1) for term in terms), slope.reshape(tries, n) + 0.6 * z

    # All tries descend at once, by Kingma and Ba's rule. SciPy's optimizers would call BLAS for
    # tiny matrices, and on a busy machine its threads then take many seconds.
    start = np.random.RandomState(0).uniform(-1, 1, (2, tries, n))
    z, mean, square = start[0] + 1j * start[1], np.zeros((tries, n)), np.ones((tries, n))
    for progress in np.linspace(0, 1, 800):
        cost, slope = cost_and_slope(z, max(0.001, 0.001 ** (1.4 * progress)))
        mean, square = 0.9 * mean + 0.1 * slope, 0.95 * square + 0.05 * abs(slope) ** 2
        z = z - 0.15 * 0.01**progress * mean / (np.sqrt(square) + 1e-9)
    return [(w.real, w.imag) for w in z[cost.argmin()].tolist()]


def through(points: Sequence[Point]) -> list[Point]:
    """Return a line through the points: straight if they are nearly so, else a smooth curve."""
    from scipy.interpolate import make_interp_spline

    array = np.array(points)
    centered = array - array.mean(axis=0)
    along, across = (centered @ np.linalg.svd(centered)[2].T).T
    array = array[np.argsort(along)]
    if abs(across).max() > 0.03:
        knots = np.r_[0, np.linalg.norm(np.diff(array, axis=0), axis=1).cumsum()]
        array = make_interp_spline(knots, array, k=2)(np.linspace(0, knots[-1], 60))
    return [(x, y) for x, y in array.tolist()]
