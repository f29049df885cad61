"""Costs under two matroids, densities, and fractional chromatic numbers of graphs.

Each call is the whole public one, with its reading of the input and its check of the result. The peer
runs on the same shuffled instances, and both times are medians over the seeds.
"""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from random import Random
from typing import Any

from passagemath_graphs import graphs

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    CycleMatroid,
    chromatic_number,
    color,
    fractional_chromatic_number,
    pack,
)

from ..case import Case, Family, cases_of
from ..instances.shuffling import random_numbering, random_tree
from ..measure import Contest, Row, Timing, beside, median_run, once, summary
from ..peers import textbook

Edges = list[tuple[int, int]]
#: Costs this large are nearly all different, so the dual solution has the most levels.
LARGEST_COST = 10**9


def _least_cost(ask: Callable[..., Any], *given: Any, **options: Any) -> Any:
    """Return the optimum, or ``None`` if it is not proved."""
    found = ask(*given, **options, progress=False)
    return found.objective() if found.is_optimal() else None


def _numbered(edges: Edges) -> Any:
    return CycleMatroid([(u, v, x) for x, (u, v) in enumerate(edges)])


def _random_arcs(n: int, random: Random, both_ways: bool = False) -> list[tuple[int, int, int]]:
    """Return about 4n arcs with costs, among which is an arborescence with the root 0."""
    arcs = [(random.randrange(v), v, random.randint(1, LARGEST_COST)) for v in range(1, n)]
    while len(arcs) < 4 * n:
        u, v = random.sample(range(1, n), 2)
        cost = random.randint(1, LARGEST_COST)
        arcs += [(u, v, cost), (v, u, cost)] if both_ways else [(u, v, cost)]
    return arcs


def _nested_arcs(n: int, random: Random) -> list[tuple[int, int, int]]:
    """Return 4n arcs with costs, whose cheapest cycles are nested n - 2 deep."""
    arcs = [(v, v + 1, 1) for v in range(1, n - 1)] + [(v, 1, v) for v in range(2, n)]
    arcs += [(0, v, LARGEST_COST + random.randrange(n)) for v in range(1, n)]
    while len(arcs) < 4 * n:
        u, v = random.sample(range(1, n), 2)
        arcs.append((u, v, random.randint(n, LARGEST_COST)))
    return arcs


def _arborescence(n: int, make_arcs: Callable[..., Any], peer: str, seed: int) -> Contest:
    random = Random(seed)
    with_costs = make_arcs(n, random)
    random.shuffle(with_costs)
    arcs = [(u, v) for u, v, _ in with_costs]
    costs = [cost for _, _, cost in with_costs]
    heads = CapacitatedPartitionMatroid.from_function(range(len(arcs)), lambda x: arcs[x][1])
    ours = partial(_least_cost, pack, _numbered(arcs), heads, count=1, costs=costs.__getitem__)
    program = textbook.chu_liu_edmonds if peer == _PLAIN else textbook.tarjan
    return Contest(ours, partial(once, program, n, arcs, costs))


def _three_forests(n: int, seed: int) -> Contest:
    """Ask for the cheapest split of three random spanning trees, with a cost for each edge and color."""
    random = Random(seed)
    edges = [edge for _ in range(3) for edge in random_tree(n // 3 + 1, random)]
    graph = _numbered(random.sample(edges, n))
    costs = [[random.randint(1, 1000) for _ in edges] for _ in range(3)]
    return Contest(partial(_least_cost, color, graph, max_colors=3, costs=lambda x, c: costs[c][x]))


def _shuffled_edges(graph: Any, seed: int) -> Edges:
    random = Random(seed)
    number = random_numbering(graph, random)
    edges = [(number[u], number[v]) for u, v in graph.edges(labels=False, sort=True)]
    return random.sample(edges, len(edges))


def _density(make_graph: Callable[[], Any], seed: int) -> Contest:
    """Ask for the fractional arboricity. The peer is our own call for the whole number above it."""
    edges = _shuffled_edges(make_graph(), seed)
    ours = partial(fractional_chromatic_number, _numbered(edges), progress=False)
    return Contest(ours, partial(once, partial(chromatic_number, _numbered(edges), progress=False)))


def _mycielskian(cycle: int, times: int) -> Any:
    graph = graphs.CycleGraph(cycle)
    for _ in range(times):
        graph = graphs.MycielskiStep(graph)
        graph.relabel()
    return graph


def _fractional(make_graph: Callable[[], Any], seed: int) -> Contest:
    graph = make_graph()
    edges = _shuffled_edges(graph, seed)
    ours = partial(fractional_chromatic_number, conflicts=edges, progress=False)
    return Contest(ours, partial(textbook.fractional_by_listing, graph.order(), edges))


_PLAIN = "plain Chu–Liu–Edmonds"
_WITH_HEAPS = "Tarjan's version"
_WHOLE = "`chromatic_number`"
_LISTING = "igraph and HiGHS"
_symmetric_arcs = partial(_random_arcs, both_ways=True)

COSTS = {
    f"{name}, {n:,} vertices": Family(partial(_arborescence, n, make_arcs, peer), 5, peer)
    for name, make_arcs, peer in [
        ("an arborescence", _random_arcs, _PLAIN),
        ("an arborescence again", _random_arcs, _WITH_HEAPS),
        ("with symmetric costs", _symmetric_arcs, _WITH_HEAPS),
        ("with nested cycles", _nested_arcs, _WITH_HEAPS),
    ]
    for n in (1000, 5000)
} | {
    "three forests with costs by color, 300 edges": Family(partial(_three_forests, 300), 5),
    "three forests with costs by color, 3,000 edges": Family(partial(_three_forests, 3000), 3),
}

FRACTIONS = {
    f"the forests of {name}": Family(partial(_density, make_graph), 3, _WHOLE)
    for name, make_graph in [
        ("a cycle, 500 edges", partial(graphs.CycleGraph, 500)),
        ("a cycle, 2,000 edges", partial(graphs.CycleGraph, 2000)),
        ("a cycle, 20,000 edges", partial(graphs.CycleGraph, 20_000)),
        ("a grid, 19,800 edges", partial(graphs.Grid2dGraph, 100, 100)),
        ("a random graph, 20,000 edges", partial(graphs.RandomGNM, 5000, 20_000, seed=0)),
        ("a prism, 3,000 edges", partial(graphs.CircularLadderGraph, 1000)),
    ]
} | {
    "`MycielskiGraph(7)`": Family(partial(_fractional, partial(_mycielskian, 5, 4)), 3, _LISTING),
    "`MycielskiGraph(8)`": Family(partial(_fractional, partial(_mycielskian, 5, 5)), is_long=True),
    "the third Mycielskian of C₉": Family(
        partial(_fractional, partial(_mycielskian, 9, 3)), 3, _LISTING
    ),
    "the third Mycielskian of C₁₁": Family(
        partial(_fractional, partial(_mycielskian, 11, 3)), 3, _LISTING
    ),
    "a random graph, 120 vertices and half of all edges": Family(
        partial(_fractional, partial(graphs.RandomGNP, 120, 0.5, seed=0)), 3, _LISTING
    ),
}


def _row(name: str, family: Family) -> Row:
    runs: list[Timing] = []
    peer_runs: list[Timing] = []
    for seed in range(family.seeds):
        contest = family.build(seed)
        gc.collect()  # so that neither side pays for the garbage of the input or of the other
        runs.append(once(contest.ours))
        if family.peer:
            gc.collect()
            peer_runs.append(contest.peer())
            ours, theirs = runs[-1].result, peer_runs[-1].result
            expected = ours.ceil() if family.peer == _WHOLE else ours
            assert theirs is None or abs(theirs - expected) < 1e-4, name
    peer = median_run(peer_runs) if peer_runs else None
    return [name, *summary(runs), family.peer, *beside(peer, runs)]


def _rows(families: Mapping[str, Family]) -> Iterator[Row]:
    yield ["instance", "proved", "median", "worst", "peer", "its time", "ratio"]
    for name, family in families.items():
        yield _row(name, family)


def rows() -> Iterator[Row]:
    return _rows(COSTS)


def cases() -> Iterator[Case]:
    return cases_of(COSTS, lambda contest, seed: contest.ours)


def fraction_rows() -> Iterator[Row]:
    return _rows(FRACTIONS)


def fraction_cases() -> Iterator[Case]:
    return cases_of(FRACTIONS, lambda contest, seed: contest.ours)
