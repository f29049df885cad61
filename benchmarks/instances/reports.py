"""Tight instances from papers and public reports, with their elements shuffled."""

from __future__ import annotations

from itertools import combinations, product
from random import Random
from typing import Any, NamedTuple

from passagemath_graphs import GF, DiGraph, Matroid, matrix

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, LaminarMatroid

from .shuffling import (
    Cliques,
    binary_matroid,
    cycle_matroid,
    partitions_by,
    random_numbering,
    random_part,
    random_tree,
    rows_and_columns,
    shuffled,
)


def rooks(k: int, seed: int) -> tuple[tuple[Any, ...], list[int]]:
    """Return the rows and the columns of a staircase, and the sizes k, ..., 1 in some order."""
    random = Random(seed)
    number = random_numbering(((i, j) for i in range(k) for j in range(k - i)), random)
    return rows_and_columns(number), random.sample(range(1, k + 1), k)


class PlantedTrees(NamedTuple):
    graph: Any
    parts: Any
    precoloring: dict[int, int]
    #: The two ends of each element.
    ends: list[tuple[int, int]]


def planted_trees(vertices: int, k: int, share: float, seed: int) -> PlantedTrees:
    """Return k rainbow spanning trees, with a share of that solution given."""
    random = Random(seed)
    trees = [random.sample(random_tree(vertices, random), vertices - 1) for _ in range(k)]
    number = random_numbering(product(range(k), range(vertices - 1)), random)
    graph = CycleMatroid([(*trees[c][i], x) for (c, i), x in number.items()])
    solution = {x: c for (c, _), x in number.items()}
    ends = [trees[c][i] for c, i in sorted(number, key=number.__getitem__)]
    (parts,) = partitions_by(number, lambda e: e[1])
    return PlantedTrees(graph, parts, random_part(solution, share, random), ends)


def complete_graph(n: int, seed: int, more: Any = ()) -> Any:
    """Return the cycle matroid of Kₙ with the edges ``more``."""
    number = random_numbering([*combinations(range(n), 2), *more], Random(seed))
    return cycle_matroid(number)


def laminar(rank: int, q: int, random: Random) -> list[tuple[list[int], int]]:
    """Return nested sets with their capacities. Each has q times as many elements as its capacity."""
    order = random.sample(range(rank * q), rank * q)
    sets = []
    stack = [(0, rank * q)]
    while stack:
        low, high = stack.pop()
        size = (high - low) // q * q
        if size >= q:
            start = random.randint(low, high - size)
            sets.append((order[start : start + size], size // q))
            middle = start + random.randint(size // 3, 2 * size // 3)
            if size > q:
                stack += [(start, middle), (middle, start + size)]
    return sets


def laminar_pair(rank: int, q: int, seed: int) -> tuple[list[Any], list[Any]]:
    """Return two laminar matroids that need q colors, and the sets of both with their capacities."""
    random = Random(seed)
    families = [laminar(rank, q, random) for _ in range(2)]
    return [LaminarMatroid(range(rank * q), sets) for sets in families], families[0] + families[1]


def gammoid_pair(rank: int, q: int, seed: int) -> list[Any]:
    """Return two gammoids, each with q planted bases that are linked to its roots through two layers."""
    from sage.matroids.gammoid import Gammoid

    random = Random(seed)
    n = rank * q
    found = []
    for _ in range(2):
        order = random.sample(range(n), n)
        arcs = [(x, n + k % rank) for k, x in enumerate(order)]
        arcs += [(x, n + random.randint(0, k % rank)) for k, x in enumerate(order)]
        arcs += [(n + v, n + rank + w) for v in range(rank) for w in (v, random.randint(0, v))]
        found.append(Gammoid(DiGraph(arcs), range(n + rank, n + 2 * rank), range(n)))
    return found


def duplex_square(n: int, seed: int) -> tuple[Any, ...]:
    """Return the rows, the columns and the symbols of the cyclic square, with capacity 2."""
    number = random_numbering(product(range(n), repeat=2), Random(seed))
    lines = partitions_by(number, lambda e: e[0], lambda e: e[1], lambda e: sum(e) % n)
    return tuple(CapacitatedPartitionMatroid(P.parts(), 2) for P in lines)


def projective_lines(q: int, seed: int) -> Cliques:
    """Return for each point of PG(3, q) the lines through it."""
    space = GF(q) ** 4
    lines = list(space.subspaces(2))
    points = (point.basis()[0] for point in space.subspaces(1))
    return shuffled(([k for k, line in enumerate(lines) if p in line] for p in points), seed)


def golay_code(seed: int) -> Any:
    """Return the matroid of the extended binary Golay code, in random coordinates."""
    random = Random(seed)
    word = [1, 0, 1, 0, 1, 1, 1, 0, 0, 0, 1, 1]
    rows = [[0] * i + word + [0] * (11 - i) + [1] for i in range(12)]
    for _ in range(100):
        i, j = random.sample(range(12), 2)
        rows[i] = [a ^ b for a, b in zip(rows[i], rows[j], strict=True)]
    return Matroid(matrix(GF(2), rows)[:, random.sample(range(24), 24)])


def random_code(length: int, field: int, seed: int) -> Any:
    """Return the matroid of a random code that has two disjoint information sets."""
    random = Random(seed)
    k = length // 2
    while True:
        half = matrix(GF(field), k, k, lambda i, j: random.randrange(field))
        if half.rank() == k:
            return Matroid((half**0).augment(half)[:, random.sample(range(length), length)])


def planted_by_color(n: int, k: int, kind: str, seed: int) -> list[Any]:
    """Return k matroids of rank n / k, each with a planted basis. The bases partition the elements."""
    random = Random(seed)
    rank = n // k
    found = []
    order = random.sample(range(n), n)
    for c in range(k):
        basis = order[c * rank : (c + 1) * rank]
        if kind == "graphic":
            ends = {x: random.sample(range(rank + 1), 2) for x in range(n)}
            ends.update(zip(basis, random_tree(rank + 1, random), strict=True))
            found.append(CycleMatroid([(*edge, x) for x, edge in ends.items()]))
        else:
            vectors = [random.getrandbits(rank) | 1 << random.randrange(rank) for _ in range(n)]
            for i, x in enumerate(basis):
                vectors[x] = 1 << i | random.getrandbits(i + 1) >> 1
            found.append(binary_matroid(vectors, range(n)))
    return found
