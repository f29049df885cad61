"""Families with lists or given cells from the literature, to which no method was fitted."""

from __future__ import annotations

from itertools import combinations, product
from random import Random

from sage_matcolor import color, examples, partition_matroids

from .lists import Task, of_parts
from .shuffling import (
    Numbering,
    cycle_matroid,
    partitions_by,
    random_numbering,
    random_part,
    rows_and_columns,
)


def _grid(n: int, random: Random) -> Numbering:
    return random_numbering(product(range(n), repeat=2), random)


def dinitz(n: int, seed: int) -> Task:
    """Return an n × n grid with lists of n colors, which are enough by Galvin's theorem."""
    random = Random(seed)
    lists = {x: random.sample(range(n + 2), n) for x in range(n * n)}
    return of_parts(rows_and_columns(_grid(n, random)), n + 2, lists=lists, max_colors=n + 2)


def evans(n: int, seed: int) -> Task:
    """Return a Latin square with n - 1 given cells, which Smetaniuk showed can be completed."""
    number = _grid(n, Random(seed))
    given = {number[0, j]: j for j in range(n // 2)}
    given |= {number[i, n - 1]: n // 2 + i - 1 for i in range(1, n - n // 2)}
    return of_parts(rows_and_columns(number), n, precoloring=given)


def ryser(n: int, seed: int) -> Task:
    """Return a grid that holds a Latin square of order n/2 + 1. By Ryser it needs twice its colors."""
    number = _grid(n, Random(seed))
    m = n // 2 + 1
    given = {number[i, j]: (i + j) % m for i in range(m) for j in range(m)}
    return of_parts(rows_and_columns(number), 2 * m, precoloring=given)


def avoiding(n: int, seed: int) -> Task:
    """Return a Latin square that has to avoid three others, after Chetwynd and Rhodes."""
    number = _grid(n, Random(seed))
    lists = {x: [c for c in range(n) if (c - i - j) % n > 2] for (i, j), x in number.items()}
    return of_parts(rows_and_columns(number), n, lists=lists)


def diagonal(n: int, seed: int) -> Task:
    """Return a Latin square whose two diagonals are transversals, with its first row given."""
    number = _grid(n, Random(seed))
    sets = [part for P in rows_and_columns(number) for part in P.parts()]
    sets += [[number[i, i] for i in range(n)], [number[i, n - 1 - i] for i in range(n)]]
    given = {number[0, j]: j for j in range(n)}
    return Task(partition_matroids(sets), {"precoloring": given}, n, list(map(sorted, sets)))


def day_of_game(n: int, game: tuple[int, int]) -> int:
    """Return the day on which the teams u < v meet, in the usual round robin of n teams."""
    u, v = game
    if v == n - 1:
        return 2 * u % (n - 1)
    return (u + v) % (n - 1)


def round_robin(n: int, seed: int) -> Task:
    """Return the games of n teams, with the days of three in ten given."""
    random = Random(seed)
    number = random_numbering(combinations(range(n), 2), random)
    day = {x: day_of_game(n, game) for game, x in number.items()}
    stars = [[x for e, x in number.items() if v in e] for v in range(n)]
    return Task(
        partition_matroids(stars), {"precoloring": random_part(day, 0.3, random)}, n - 1, stars
    )


def cube(n: int, seed: int) -> Task:
    """Return a Latin cube with two cells in five given."""
    random = Random(seed)
    number = random_numbering(product(range(n), repeat=3), random)
    given = random_part({x: sum(e) % n for e, x in number.items()}, 0.4, random)
    return of_parts(
        partitions_by(number, lambda e: e[:2], lambda e: e[1:], lambda e: e[::2]),
        n,
        precoloring=given,
    )


def list_arboricity(n: int, seed: int) -> Task:
    """Return Kₙ with lists as long as its arboricity, which are enough by Seymour's theorem."""
    random = Random(seed)
    k = n // 2
    number = random_numbering(combinations(range(n), 2), random)
    lists = {x: random.sample(range(k + 1), k) for x in number.values()}
    graph = cycle_matroid(number)
    return Task((graph,), {"lists": lists, "max_colors": k + 1}, k + 1)


def rainbow_trees(n: int, seed: int) -> Task:
    """Return Brualdi and Hollingsworth's trees, with three edges in ten given."""
    given = examples.rainbow_spanning_trees(n)
    solution = color(given, seed=seed + 1, progress=False).to_dict()
    return Task(given, {"precoloring": random_part(solution, 0.3, Random(seed))}, n)


def list_rota(r: int, seed: int) -> Task:
    """Return triangular bases for Rota's conjecture. Each vector may go to half of the columns."""
    random = Random(seed)
    given = examples.unitriangular_rota(r, seed=seed)
    solution = color(given, seed=seed + 1, progress=False).to_dict()
    lists = {e: {c, *random.sample(range(r), r // 2)} for e, c in solution.items()}
    return Task(given, {"lists": lists}, r)
