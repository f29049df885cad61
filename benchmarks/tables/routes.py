"""Tours and trees with costs, beside the best of several models for CP-SAT."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from sage_matcolor import CapacitatedPartitionMatroid, CycleMatroid, pack

from ..case import Case, Family, cases_of
from ..instances import routes
from ..measure import Contest, Row, beside, median_run, once, ratio, summary
from ..peers.cp_sat import FULL_LP, PORTFOLIO, quickest


def _least_cost(links: Sequence[routes.Link], *others: Any, **options: Any) -> int | None:
    """Return the least cost of a spanning tree that the other matroids allow, if that is proved."""
    graph = CycleMatroid([(u, v, x) for x, (u, v, _) in enumerate(links)])
    found = pack(graph, *others, count=1, costs=lambda x: links[x][2], progress=False, **options)
    return int(found.objective()) if found.is_optimal() else None


def _tour(n: int, detour: int, seed: int) -> Contest:
    arcs = routes.tour_arcs(n, detour, seed)
    tails = CapacitatedPartitionMatroid.from_function(range(len(arcs)), lambda x: arcs[x][0])
    heads = CapacitatedPartitionMatroid.from_function(range(len(arcs)), lambda x: arcs[x][1])
    peer = partial(quickest, "cheapest tour", [arcs, FULL_LP], [arcs, PORTFOLIO])
    return Contest(partial(_least_cost, arcs, heads, tails), peer)


def _tree_with_conflicts(n: int, seed: int) -> Contest:
    edges, conflicts = routes.edges_with_conflicts(n, seed)
    constraints = [(pair, 1) for pair in conflicts]
    by_depths = [[edges, constraints, False, parameters] for parameters in (FULL_LP, PORTFOLIO)]
    by_flows = [edges, constraints, True, FULL_LP]
    peer = partial(quickest, "cheapest tree", *by_depths, by_flows)
    return Contest(partial(_least_cost, edges, conflicts=conflicts), peer)


FAMILIES = {
    "a tour of 48 cities": Family(partial(_tour, 48, 100), 5),
    "a tour of 70 cities": Family(partial(_tour, 70, 100), 5),
    "a tour of 50 cities, with symmetric costs": Family(partial(_tour, 50, 0), 3),
    "a tree on 50 vertices, with 600 conflicts": Family(partial(_tree_with_conflicts, 50), 5),
}


def _row(name: str, family: Family) -> Row:
    """Return the row of a family. The peer runs on each seed."""
    contests = [family.build(seed) for seed in range(family.seeds)]
    pairs = [(once(contest.ours), contest.peer()) for contest in contests]
    for ours, peer in pairs:
        assert None in (ours.result, peer.result) or ours.result == peer.result, name
    our_runs = [ours for ours, _ in pairs]
    peer_median = median_run([peer for _, peer in pairs])
    by_seed = ", ".join(ratio(peer, ours) or "undecided" for ours, peer in pairs)
    return [name, *summary(our_runs), *beside(peer_median, our_runs), by_seed]


def rows() -> Iterator[Row]:
    yield ["instance", "proved", "median", "worst", "CP-SAT", "ratio", "ratio for each seed"]
    for name, family in FAMILIES.items():
        yield _row(name, family)


def cases() -> Iterator[Case]:
    return cases_of(FAMILIES, lambda contest, seed: contest.ours)
