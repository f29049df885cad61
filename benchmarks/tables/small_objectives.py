"""Objectives for which a linear program is weak: few large weights, and small costs with many conflicts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from random import Random
from typing import Any

from passagemath_graphs import graphs

from sage_matcolor import CapacitatedPartitionMatroid, color

from ..case import Call, Case, Family, cases_of
from ..instances.shuffling import random_numbering
from ..measure import Contest, Row, Timing, beside, median_of_peer, once, summary
from ..peers.cp_sat import BY_CORES, PORTFOLIO, WITHOUT_LP, quickest


def _proved_optimum(*given: Any, **options: Any) -> int | None:
    found = color(*given, **options, progress=False)
    return int(found.objective()) if found.is_optimal() else None


def _bins(n: int, bins: int, seed: int, digits: int = 6, noise: int = 0, pairs: int = 0) -> Contest:
    """Ask for bins of random numbers, the lightest of which is as heavy as can be.

    Each bin adds up to ``noise`` to each number for itself. So many random ``pairs`` conflict.
    """
    random = Random(seed)
    numbers = [random.randint(1, 10**digits) for _ in range(n)]
    rows = [[number + random.randint(0, noise) for number in numbers] for _ in range(bins)]
    conflicts = random.sample(list(combinations(range(n), 2)), pairs)
    ours = partial(
        _proved_optimum,
        CapacitatedPartitionMatroid([range(n)], [n]),
        conflicts=conflicts,
        max_colors=bins,
        weights={c: dict(enumerate(row)) for c, row in enumerate(rows)},
        balance="max_min",
    )
    arguments = [(pair, 1) for pair in conflicts], rows
    ways = [[*arguments, parameters] for parameters in (WITHOUT_LP, PORTFOLIO)]
    return Contest(ours, partial(quickest, "even bins", *ways))


def _colors_with_costs(G: Any, colors: int, cost: Callable[[int, int], int], seed: int) -> Contest:
    """Ask for the cheapest coloring of the graph, whose vertices are shuffled first."""
    G = G.relabel(random_numbering(G, Random(seed)), inplace=False)
    costs = [[cost(x, c) for c in range(colors)] for x in range(len(G))]
    ours = partial(_proved_optimum, conflicts=G, max_colors=colors, costs=lambda x, c: costs[x][c])
    arguments = list(G.edges(labels=False, sort=True)), costs
    ways = [[*arguments, parameters] for parameters in (BY_CORES, PORTFOLIO)]
    return Contest(ours, partial(quickest, "cheapest colors", *ways))


def _random_graph(n: int, edges: int, seed: int) -> Any:
    G = graphs.EmptyGraph()
    G.add_vertices(range(n))
    G.add_edges(Random(seed).sample(list(combinations(range(n), 2)), edges))
    return G


def _mycielski_sum(seed: int) -> Contest:
    return _colors_with_costs(graphs.MycielskiGraph(6), 8, lambda x, c: c + 1, seed)


def _random_sum(seed: int) -> Contest:
    return _colors_with_costs(_random_graph(30, 130, seed), 8, lambda x, c: c + 1, seed)


def _random_costs(seed: int) -> Contest:
    random = Random(f"costs {seed}")
    G = _random_graph(45, 200, seed)
    return _colors_with_costs(G, 6, lambda x, c: random.randint(0, 9), seed)


FAMILIES = {
    "20 numbers into 3 bins": Family(partial(_bins, 20, 3), 5),
    "20 numbers into 4 bins": Family(partial(_bins, 20, 4), 5),
    "30 numbers of 9 digits into 4 bins": Family(partial(_bins, 30, 4, digits=9), 3),
    "30 numbers into 8 bins": Family(partial(_bins, 30, 8), 3),
    "24 numbers with 30 conflicts into 4 bins": Family(partial(_bins, 24, 4, pairs=30), 3),
    "20 goods for 3 people who nearly agree": Family(partial(_bins, 20, 3, noise=10**4), 3),
    "the chromatic sum of `MycielskiGraph(6)`": Family(_mycielski_sum, 5),
    "the chromatic sum of 30 vertices and 130 edges": Family(_random_sum, 3),
    "costs below 10 on 45 vertices and 200 edges": Family(_random_costs, 3),
}


def _row(name: str, family: Family) -> Row:
    """Return the row of a family. The peer's time is its median on the first three seeds."""
    runs = [once(family.build(seed).ours) for seed in range(family.seeds)]

    def peer_on(seed: int) -> Timing:
        peer = family.build(seed).peer()
        assert None in (peer.result, runs[seed].result) or peer.result == runs[seed].result, name
        return peer

    return [name, *summary(runs), *beside(median_of_peer(peer_on), runs)]


def rows() -> Iterator[Row]:
    yield ["instance", "proved", "median", "worst", "CP-SAT", "ratio"]
    for name, family in FAMILIES.items():
        yield _row(name, family)


def cases() -> Iterator[Case]:
    def call_on(contest: Contest, seed: int) -> Call:
        return lambda: contest.ours() is not None

    return cases_of(FAMILIES, call_on)
