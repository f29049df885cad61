"""Costs, balance and fractions, each beside the best peer that can state it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, permutations
from random import Random
from typing import Any, NamedTuple

from passagemath_graphs import graphs

from sage_matcolor import (
    CapacitatedPartitionMatroid,
    CycleMatroid,
    SearchLimitError,
    color,
    examples,
    fractional_chromatic_number,
    pack,
)

from ..case import Call, Case, Family, cases_of
from ..instances import designs, literature, reports
from ..instances.shuffling import (
    binary_matroid,
    cycle_matroid,
    partitions_by,
    random_numbering,
    random_tree,
)
from ..measure import (
    CAP,
    Contest,
    Row,
    Timing,
    beside,
    capped,
    median_run,
    once,
    summary,
)
from ..peers import integer_program, sage_methods
from ..peers.cp_sat import cp_sat


class Reached(NamedTuple):
    """The value of the best solution that a call found, and the bound that it proved."""

    value: Any
    bound: Any

    def is_optimal(self) -> bool:
        return self.value is not None and self.value == self.bound

    def gap(self) -> float:
        return float(abs(self.value / self.bound - 1)) if self.value else 0

    def allows(self, optimum: float) -> bool:
        """Return whether a peer's optimum, which is in floating point, lies between the two."""
        if self.value is None:
            return True
        return min(self) - 1e-6 <= optimum <= max(self) + 1e-6


def _best(ask: Callable[..., Any], *given: Any, **options: Any) -> Reached:
    found = ask(*given, **options, progress=False)
    return Reached(found.objective(), found.objective_bound())


def _fractional(*given: Any, **options: Any) -> Reached:
    """Return the fractional number. That call has no budget of its own, so it gets a time limit."""
    try:
        value = fractional_chromatic_number(*given, **options, progress=False, time_limit=CAP)
    except SearchLimitError:
        return Reached(None, None)
    return Reached(value, value)


def _costs(n: int, seed: int, most: int = 1000) -> list[int]:
    random = Random(f"costs {seed}")
    return [random.randint(1, most) for _ in range(n)]


def _arborescences(n: int, count: int, peer: str, seed: int) -> Contest:
    """Ask for the cheapest disjoint arborescences of the complete digraph, with the root 0."""
    arcs = random_numbering(((u, v) for u, v in permutations(range(n), 2) if v), Random(seed))
    given = cycle_matroid(arcs), *partitions_by(arcs, lambda arc: arc[1])
    costs = _costs(len(arcs), seed)
    peers = {
        "Sage": partial(capped, sage_methods.sage_cheapest_basis, *given, costs),
        "NetworkX": partial(capped, sage_methods.networkx_cheapest_arborescence, arcs, costs),
        "SciPy": partial(integer_program.cheapest, given, [costs] * count, n - 1),
    }
    return Contest(partial(_best, pack, given, count=count, costs=costs.__getitem__), peers[peer])


def _binary(rank: int, n: int, seed: int) -> Contest:
    """Ask for the cheapest common basis. The vectors are sparse, so cheap ones are far from one."""
    random = Random(seed)
    costs = _costs(n, seed)

    def vectors() -> list[int]:
        sparse = [sum(1 << i for i in random.sample(range(rank), 3)) for _ in range(n - rank)]
        return sparse + [1 << i for i in range(rank)]

    given = [binary_matroid(vectors(), range(n)) for _ in range(2)]
    ours = partial(_best, pack, given, count=1, costs=costs.__getitem__)
    return Contest(ours, partial(capped, sage_methods.sage_cheapest_basis, *given, costs))


def _trees(n: int, count: int, seed: int) -> Contest:
    """Ask for the cheapest disjoint spanning trees of Kₙ."""
    graph = reports.complete_graph(n, seed)
    costs = _costs(n * (n - 1) // 2, seed)
    ours = partial(_best, pack, graph, count=count, costs=costs.__getitem__)
    return Contest(ours, partial(integer_program.cheapest, [graph], [costs] * count, n - 1))


def _by_color(given: Any, colors: int, seed: int) -> Contest:
    """Ask for the cheapest coloring, where each element has a random cost for each color."""
    elements = sorted(given[0].groundset())
    costs = [_costs(len(elements), 1000 * seed + c) for c in range(colors)]
    table = {(e, c): costs[c][x] for c in range(colors) for x, e in enumerate(elements)}
    ours = partial(_best, color, given, max_colors=colors, costs=table)
    return Contest(ours, partial(integer_program.cheapest, given, costs))


def _colored_trees(n: int, seed: int) -> Contest:
    return _by_color([reports.complete_graph(n, seed)], n // 2, seed)


def _rota(rank: int, seed: int) -> Contest:
    return _by_color(examples.random_rota(rank, seed=seed), rank, seed)


def _even_trees(n: int, seed: int, is_rainbow: bool = True) -> Contest:
    """Ask for a split of Kₙ into spanning trees, the lightest of which is as heavy as can be."""
    edges = random_numbering(combinations(range(n), 2), Random(seed))
    given = [cycle_matroid(edges)]
    if is_rainbow:  # a tree has one edge of each perfect matching of a round robin
        given += partitions_by(edges, partial(literature.day_of_game, n))
    weights = _costs(len(edges), seed, 100)
    ours = partial(
        _best, color, given, max_colors=n // 2, weights=weights.__getitem__, balance="max_min"
    )
    ends = sorted(edges, key=edges.__getitem__)
    constraints = [(sorted(X), 1) for P in given[1:] for X in P.parts()]
    return Contest(ours, partial(cp_sat, "balance", constraints, n // 2, ends, weights, cap=CAP))


def _three_partitions(seed: int) -> Contest:
    """Ask for the fractional number of three partitions, each with 10 parts of 10 elements."""
    random = Random(seed)
    orders = (random.sample(range(100), 100) for _ in range(3))
    given = [CapacitatedPartitionMatroid([order[i::10] for i in range(10)]) for order in orders]
    return Contest(partial(_fractional, given), partial(integer_program.fractional, given))


def _square(seed: int) -> Contest:
    given = designs.cyclic_square(10, seed)
    return Contest(partial(_fractional, given), partial(integer_program.fractional, given))


def _grotzsch(seed: int) -> Contest:
    G = graphs.GrotzschGraph()
    G.relabel(random_numbering(G, Random(seed)))
    peer = partial(capped, G.fractional_chromatic_number)
    return Contest(partial(_fractional, conflicts=G), peer)


def _three_graphic(seed: int) -> Contest:
    """Ask for the fractional number of three graphs, each five spanning trees on 41 vertices."""
    random = Random(seed)

    def graph() -> Any:
        edges = [edge for _ in range(5) for edge in random_tree(41, random)]
        return CycleMatroid([(*edge, x) for x, edge in enumerate(random.sample(edges, 200))])

    return Contest(partial(_fractional, [graph(), graph(), graph()]))


FAMILIES = {
    "an arborescence, 40 vertices": Family(partial(_arborescences, 40, 1, "Sage"), 5, "Sage"),
    "an arborescence, 150 vertices": Family(
        partial(_arborescences, 150, 1, "NetworkX"), 3, "NetworkX"
    ),
    "a common basis, binary, rank 100 on 2,000": Family(partial(_binary, 100, 2000), 3, "Sage"),
    "a common basis, binary, rank 500 on 10,000": Family(partial(_binary, 500, 10_000), 1),
    "10 trees of K₁₀₀": Family(partial(_trees, 100, 10), 3, "SciPy"),
    "10 trees of K₄₄₈, which has 100,128 edges": Family(partial(_trees, 448, 10), 1),
    "3 arborescences, 30 vertices": Family(partial(_arborescences, 30, 3, "SciPy"), 5, "SciPy"),
    "3 arborescences, 100 vertices": Family(partial(_arborescences, 100, 3, "SciPy"), 1, "SciPy"),
    "K₂₀ in 10 colors, costs by color": Family(partial(_colored_trees, 20), 3, "SciPy"),
    "K₅₀ in 25 colors, costs by color": Family(partial(_colored_trees, 50), 1, "SciPy"),
    "a Rota grid, rank 5": Family(partial(_rota, 5), 10, "SciPy"),
    "a Rota grid, rank 10": Family(partial(_rota, 10), 5, "SciPy"),
    "a Rota grid, rank 40": Family(partial(_rota, 40), 1, is_long=True),
    "even rainbow trees of K₈": Family(partial(_even_trees, 8), 10, "CP-SAT"),
    "even rainbow trees of K₁₂": Family(partial(_even_trees, 12), 5, "CP-SAT"),
    "even rainbow trees of K₂₀": Family(partial(_even_trees, 20), 3, is_long=True),
    "even trees of K₃₀": Family(partial(_even_trees, 30, is_rainbow=False), 5, "CP-SAT"),
    "even trees of K₁₀₀": Family(partial(_even_trees, 100, is_rainbow=False), 1),
    "fractional: three random partitions of 100": Family(_three_partitions, 3, "SciPy"),
    "fractional: the cyclic square of order 10": Family(_square, 3, "SciPy"),
    "fractional: the Grötzsch graph": Family(_grotzsch, 5, "Sage"),
    "fractional: three graphic matroids on 200": Family(_three_graphic, 3, is_long=True),
}


def _row(name: str, family: Family) -> Row:
    """Return the row of a family. The peer's time is its median on up to three seeds, and so is ours in the ratio."""
    runs = [once(family.build(seed).ours) for seed in range(family.seeds)]
    gap = max(run.result.gap() for run in runs)
    proofs = [Timing(run.seconds, run.result.is_optimal()) for run in runs]
    proved, *times = summary(proofs)
    peer_runs = []
    for seed in range(min(family.seeds, 3) if family.peer else 0):
        peer_runs.append(family.build(seed).peer())
        if peer_runs[-1].result is None:  # it was stopped
            break
        assert runs[seed].result.allows(peer_runs[-1].result), name
    peer = median_run(peer_runs) if peer_runs else None
    shown_gap = f"{gap:.1%}" if gap else ""
    return [name, proved, shown_gap, *times, family.peer, *beside(peer, proofs[: len(peer_runs)])]


def rows() -> Iterator[Row]:
    yield ["instance", "proved", "largest gap", "median", "worst", "peer", "its time", "ratio"]
    for name, family in FAMILIES.items():
        yield _row(name, family)


def cases() -> Iterator[Case]:
    def call_on(contest: Contest, seed: int) -> Call:
        return lambda: contest.ours().is_optimal()

    return cases_of(FAMILIES, call_on)
