"""Latin squares, triple systems and graphs to color, with their elements shuffled."""

from __future__ import annotations

from itertools import combinations, product
from math import dist
from random import Random
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, color, examples

from .shuffling import (
    Cliques,
    shuffled,
)


def _shuffled_square(matroids: Any, seed: int) -> tuple[Any, ...]:
    lines = shuffled([part for P in matroids for part in P.parts()], seed)
    n = len(lines) // 3
    return tuple(CapacitatedPartitionMatroid(lines[k * n : (k + 1) * n]) for k in range(3))


def cyclic_square(n: int, seed: int) -> tuple[Any, ...]:
    """Return the rows, the columns and the symbols of the table of ℤ/n."""
    return _shuffled_square(examples.cyclic_latin_square(n), seed)


def random_square(n: int, seed: int) -> tuple[Any, ...]:
    """Return a Latin square whose cells were each denied two random symbols."""
    rows, columns, _ = _shuffled_square(examples.cyclic_latin_square(n), seed)
    lists = {x: Random(f"{seed} {x}").sample(range(n), n - 2) for x in range(n * n)}
    return rows, columns, CapacitatedPartitionMatroid(color(rows, columns, lists=lists, seed=seed))


def complete_edges(n: int, seed: int) -> Cliques:
    """Return the edges at each vertex of Kₙ."""
    return shuffled([[e for e in combinations(range(n), 2) if v in e] for v in range(n)], seed)


def queens(n: int, seed: int) -> Cliques:
    """Return the rows, the columns and the diagonals of an n × n chessboard."""
    lines: dict[Any, list[Any]] = {}
    for i, j in product(range(n), repeat=2):
        for line in enumerate((i, j, i + j, i - j)):
            lines.setdefault(line, []).append((i, j))
    return shuffled(lines.values(), seed)


def geometric(n: int, radius: float, seed: int) -> Cliques:
    """Return the maximal cliques of n random points in the unit square, of which near ones conflict."""
    import networkx as nx

    random = Random(seed)
    points = [(random.random(), random.random()) for _ in range(n)]
    graph = nx.Graph(
        (u, v) for u, v in combinations(range(n), 2) if dist(points[u], points[v]) < radius
    )
    return shuffled(nx.find_cliques(graph), seed)


def schoolgirls(people: int, weeks: int, seed: int) -> Cliques:
    """Return the cliques of Kirkman's problem. An element is a week and a triple of people.

    A person is in one triple a week, and two people meet once.
    """
    sets: dict[Any, list[Any]] = {}
    for week, triple in product(range(weeks), combinations(range(people), 3)):
        for key in (*(("walks", week, p) for p in triple), *combinations(triple, 2)):
            sets.setdefault(key, []).append((week, triple))
    return shuffled(sets.values(), seed)


def system_on_19(seed: int) -> Cliques:
    """Return the blocks through each point of a cyclic Steiner triple system."""
    base = (0, 1, 8), (0, 2, 5), (0, 6, 15)
    blocks = [tuple((p + shift) % 19 for p in block) for block in base for shift in range(19)]
    return shuffled([[block for block in blocks if p in block] for p in range(19)], seed)
