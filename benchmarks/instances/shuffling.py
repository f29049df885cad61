"""What all instances are made of. Their elements are 0, ..., n - 1 in a random order.

A *numbering* maps the things that the elements stand for, such as cells or edges, to those numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations
from random import Random
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid

# These two are private. ``compare`` needs them under the same names in both versions.
from sage_matcolor.examples.sampling import random_tree as random_tree
from sage_matcolor.matroids.internal import binary_matroid as binary_matroid

Numbering = dict[Any, int]
#: Sets of elements, in each of which no two may share a color.
Cliques = list[list[int]]


def random_numbering(things: Iterable[Any], random: Random) -> Numbering:
    things = list(things)
    return dict(zip(things, random.sample(range(len(things)), len(things)), strict=True))


def shuffled(cliques: Iterable[Iterable[Any]], seed: int) -> Cliques:
    """Return the cliques, with a random number in the place of each thing."""
    cliques = [sorted(clique) for clique in cliques]
    number = random_numbering(sorted({e for clique in cliques for e in clique}), Random(seed))
    return [[number[e] for e in clique] for clique in cliques]


def as_conflicts(cliques: Cliques) -> list[tuple[int, int]]:
    return [pair for clique in cliques for pair in combinations(clique, 2)]


def number_of_elements(cliques: Cliques) -> int:
    return 1 + max(map(max, cliques))


def partitions_by(number: Numbering, *keys: Callable[[Any], Any]) -> tuple[Any, ...]:
    """Return a partition matroid for each key, whose parts are the things with one value of it."""
    make = CapacitatedPartitionMatroid.from_function
    return tuple(make(number.values(), {x: key(e) for e, x in number.items()}) for key in keys)


def rows_and_columns(number: Numbering) -> tuple[Any, ...]:
    """Return the two partition matroids of cells (i, j), or the tails and the heads of arcs."""
    return partitions_by(number, lambda cell: cell[0], lambda cell: cell[1])


def cycle_matroid(number: Numbering) -> Any:
    """Return the cycle matroid of edges that begin with their two ends."""
    return CycleMatroid([(edge[0], edge[1], x) for edge, x in number.items()])


def random_part(solution: dict[int, int], share: float, random: Random) -> dict[int, int]:
    """Return a precoloring that gives this share of the elements their color in ``solution``."""
    return dict(random.sample(sorted(solution.items()), round(share * len(solution))))
