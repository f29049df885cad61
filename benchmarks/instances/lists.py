"""Instances with lists, given cells or very few solutions, each with its known optimum."""

from __future__ import annotations

from itertools import permutations, product
from random import Random
from typing import Any, NamedTuple

from sage_matcolor import color, examples

from .shuffling import (
    Cliques,
    as_conflicts,
    cycle_matroid,
    partitions_by,
    random_numbering,
    random_part,
    rows_and_columns,
    shuffled,
)


class Task(NamedTuple):
    """The arguments of a call, and what is known about its answer."""

    matroids: tuple[Any, ...]
    options: dict[str, Any]
    optimum: int
    #: The sets of which a class holds at most one, if they are all the constraints.
    cliques: Cliques | None = None


def of_parts(matroids: tuple[Any, ...], optimum: int, **options: Any) -> Task:
    """Return the task of partition matroids whose capacities are all 1."""
    cliques = [sorted(part) for P in matroids for part in P.parts()]
    return Task(matroids, options, optimum, cliques)


def staircase(k: int, seed: int) -> Task:
    """Return the Young diagram (k, k - 1, ..., 4, 3, 3). A row of m cells may use the first m colors."""
    random = Random(seed)
    lengths = [*range(k, 2, -1), 3]
    number = random_numbering(((i, j) for i, m in enumerate(lengths) for j in range(m)), random)
    hue = random.sample(range(k), k)
    lists = {x: hue[: lengths[i]] for (i, _), x in number.items()}
    return of_parts(rows_and_columns(number), k, lists=lists)


def sudoku(m: int, seed: int, share: float = 0.45) -> Task:
    """Return a Sudoku of order m², with this share of a solution given."""
    random = Random(seed)
    n = m * m
    number = random_numbering(product(range(n), repeat=2), random)
    hue = random.sample(range(n), n)
    solution = {x: hue[(m * (i % m) + i // m + j) % n] for (i, j), x in number.items()}
    keys = (lambda e: e[0], lambda e: e[1], lambda e: (e[0] // m, e[1] // m))
    return of_parts(
        partitions_by(number, *keys), n, precoloring=random_part(solution, share, random)
    )


def precolored_rota(rank: int, share: float, seed: int) -> Task:
    """Return banded trees, with this share of a solution given."""
    given = examples.banded_trees(rank, seed=seed)
    solution = color(given, seed=seed + 1, progress=False).to_dict()
    return Task(given, {"precoloring": random_part(solution, share, Random(seed))}, rank)


def kirkman(points: int, seed: int) -> Task:
    """Return the blocks of a Kirkman triple system, which conflict if they meet."""
    from passagemath_graphs import designs

    blocks = [tuple(sorted(block)) for block in designs.kirkman_triple_system(points).blocks()]
    cliques = shuffled([[B for B in blocks if v in B] for v in range(points)], seed)
    return Task((), {"conflicts": as_conflicts(cliques)}, (points - 1) // 2, cliques)


def hamiltonian_paths(n: int, seed: int) -> Task:
    """Return the arcs of the complete digraph, to be split into Hamiltonian paths."""
    number = random_numbering(permutations(range(n), 2), Random(seed))
    return Task((cycle_matroid(number), *rows_and_columns(number)), {}, n)


def contracted_obstruction(n: int, seed: int) -> Task:
    return Task(examples.contracted_obstruction(n, seed=seed), {}, 3)


def rainbow_arborescence(n: int, seed: int) -> Task:
    """Return n - 1 arborescences of a cycle, each in a hue. ``pack`` is to find one with all hues."""
    random = Random(seed)
    arcs = []
    for hue in range(n - 1):
        root = random.randrange(n)
        ahead = random.randrange(n)
        arcs += [((root + i) % n, (root + i + 1) % n, hue) for i in range(ahead)]
        arcs += [((root - i) % n, (root - i - 1) % n, hue) for i in range(n - 1 - ahead)]
    number = random_numbering(arcs, random)
    heads, hues = partitions_by(number, lambda arc: arc[1], lambda arc: arc[2])
    return Task((cycle_matroid(number), heads, hues), {"count": 1}, 1)
