"""Instances for the tables that the catalog does not hold, with their elements shuffled."""

from __future__ import annotations

from itertools import combinations, product
from math import dist
from random import Random
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, color, examples

#: Elements 0..n-1, and sets of which no two may share a color.
Cliques = list[list[int]]


def shuffled(cliques: Any, seed: int) -> Cliques:
    cliques = [sorted(clique) for clique in cliques]
    elements = sorted({e for clique in cliques for e in clique})
    name = dict(
        zip(elements, Random(seed).sample(range(len(elements)), len(elements)), strict=True)
    )
    return [[name[e] for e in clique] for clique in cliques]


def as_conflicts(cliques: Cliques) -> list[tuple[int, int]]:
    return [pair for clique in cliques for pair in combinations(clique, 2)]


def square(matroids: Any, seed: int) -> tuple[Any, ...]:
    lines = shuffled([part for P in matroids for part in P.parts()], seed)
    n = len(lines) // 3
    return tuple(CapacitatedPartitionMatroid(lines[k * n : (k + 1) * n]) for k in range(3))


def cyclic_square(n: int, seed: int) -> tuple[Any, ...]:
    return square(examples.cyclic_latin_square(n), seed)


def random_square(n: int, seed: int) -> tuple[Any, ...]:
    """A square whose cells were each denied two random symbols."""
    rows, columns, _ = square(examples.cyclic_latin_square(n), seed)
    lists = {x: Random(f"{seed} {x}").sample(range(n), n - 2) for x in range(n * n)}
    return rows, columns, CapacitatedPartitionMatroid(color(rows, columns, lists=lists, seed=seed))


def complete_edges(n: int, seed: int) -> Cliques:
    return shuffled([[e for e in combinations(range(n), 2) if v in e] for v in range(n)], seed)


def queens(n: int, seed: int) -> Cliques:
    lines: dict[Any, list[Any]] = {}
    for i, j in product(range(n), repeat=2):
        for line in enumerate((i, j, i + j, i - j)):
            lines.setdefault(line, []).append((i, j))
    return shuffled(lines.values(), seed)


def geometric(n: int, radius: float, seed: int) -> Cliques:
    import networkx as nx

    random = Random(seed)
    points = [(random.random(), random.random()) for _ in range(n)]
    graph = nx.Graph(
        (u, v) for u, v in combinations(range(n), 2) if dist(points[u], points[v]) < radius
    )
    return shuffled(nx.find_cliques(graph), seed)


def schoolgirls(people: int, weeks: int, seed: int) -> Cliques:
    """An element is a week and a triple. A person is in one triple a week, and two meet once."""
    sets: dict[Any, list[Any]] = {}
    for week, triple in product(range(weeks), combinations(range(people), 3)):
        for key in (*(("walks", week, p) for p in triple), *combinations(triple, 2)):
            sets.setdefault(key, []).append((week, triple))
    return shuffled(sets.values(), seed)


def system_on_19(seed: int) -> Cliques:
    """A cyclic Steiner triple system, whose blocks conflict if they meet."""
    base = (0, 1, 8), (0, 2, 5), (0, 6, 15)
    blocks = [tuple((p + shift) % 19 for p in block) for block in base for shift in range(19)]
    return shuffled([[block for block in blocks if p in block] for p in range(19)], seed)
