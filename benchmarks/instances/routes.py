"""Tours and trees with costs, whose linear bounds need rank inequalities."""

from __future__ import annotations

from itertools import combinations, permutations
from math import dist
from random import Random

#: The two ends of an edge or an arc, and its cost.
Link = tuple[int, int, int]


def _distances(n: int, random: Random) -> list[list[int]]:
    """Return the rounded distances of n random points in a square with the side 1,000."""
    points = [(1000 * random.random(), 1000 * random.random()) for _ in range(n)]
    return [[round(dist(p, q)) for q in points] for p in points]


def tour_arcs(n: int, detour: int, seed: int) -> list[Link]:
    """Return the shuffled arcs between n cities. Those into city 0 lead to its copy n instead.

    A tour is then a path through all cities. An arc costs its length and a random detour of at most
    ``detour``, so the costs are symmetric just if that is 0.
    """
    random = Random(seed)
    length = _distances(n, random)
    arcs = [
        (u, v or n, length[u][v] + random.randint(0, detour)) for u, v in permutations(range(n), 2)
    ]
    return random.sample(arcs, len(arcs))


def edges_with_conflicts(n: int, seed: int) -> tuple[list[Link], list[tuple[int, int]]]:
    """Return 4n shuffled edges on n vertices with costs up to 100, and 12n pairs of their positions.

    The pairs are conflicts. They are random, but for a planted spanning tree that has none.
    """
    random = Random(seed)
    planted = {(random.randrange(v), v) for v in range(1, n)}
    others = [edge for edge in combinations(range(n), 2) if edge not in planted]
    ends = [*sorted(planted), *random.sample(others, 4 * n - len(planted))]
    random.shuffle(ends)
    pairs = combinations(range(len(ends)), 2)
    allowed = [(x, y) for x, y in pairs if not planted.issuperset([ends[x], ends[y]])]
    return [(u, v, random.randint(1, 100)) for u, v in ends], random.sample(allowed, 12 * n)
