"""Instances for ``arrange``."""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple

from sage_matcolor import CycleMatroid, examples

from .shuffling import random_tree

ROWS = 0
COLUMNS = 1


class Shape(NamedTuple):
    matroid: Any
    #: The candidates of each cell.
    cells: dict[Any, Any]
    lines: list[list[Any]]


def lines_along(cells: Collection[tuple[int, int]], axis: int) -> list[list[Any]]:
    """Return the ``ROWS`` or the ``COLUMNS`` of these cells."""
    indices = sorted({cell[axis] for cell in cells})
    return [[cell for cell in cells if cell[axis] == i] for i in indices]


def kahn(rank: int, seed: int) -> Shape:
    """Return a square with a basis for each cell, whose rows and columns are to be bases."""
    M, bases = examples.random_rota(rank, bases=rank * rank, seed=seed)
    cells = dict(zip(product(range(rank), repeat=2), bases.parts(), strict=True))
    return Shape(M, cells, lines_along(cells, ROWS) + lines_along(cells, COLUMNS))


def gabow(rank: int, seed: int) -> Shape:
    """Return two trees, to be put on a cycle on which any ``rank`` cells in a row are a tree."""
    random = Random(seed)
    n = 2 * rank
    edges = [*random_tree(rank + 1, random), *random_tree(rank + 1, random)]
    cells = {i: range(rank) if i < rank else range(rank, n) for i in range(n)}
    intervals = [[(i + k) % n for k in range(rank)] for i in range(n)]
    return Shape(CycleMatroid([(u, v, e) for e, (u, v) in enumerate(edges)]), cells, intervals)


def staircase(rank: int, seed: int) -> Shape:
    """Return independent rows of each length, to be ordered so that the columns are independent."""
    M, bases = examples.random_rota(rank, seed=seed)
    rows = [sorted(basis)[: rank - i] for i, basis in enumerate(bases.parts())]
    cells = {(i, j): row for i, row in enumerate(rows) for j in range(len(row))}
    return Shape(M, cells, lines_along(cells, COLUMNS))


def forests(n: int, size: int, seed: int) -> Shape:
    """Return the edges of Kₙ, to be split into forests of this size."""
    pairs = list(combinations(range(n), 2))
    edges = [(u, v, e) for e, (u, v) in enumerate(Random(seed).sample(pairs, len(pairs)))]
    elements = range(len(edges))
    lines = [list(range(i, i + size)) for i in elements[::size]]
    return Shape(CycleMatroid(edges), dict.fromkeys(elements, elements), lines)
