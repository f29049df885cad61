"""``color`` beside CP-SAT, on the instances that a user would give to either."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from sage_matcolor import color, examples

from ..case import Call, Case, Family, cases_of
from ..instances import designs
from ..instances.shuffling import Cliques, as_conflicts, number_of_elements
from ..measure import Row, Timing, duration, median_run, middle, once, ratio
from ..peers.cp_sat import cp_sat

SEEDS = 3


class Instance(NamedTuple):
    """One instance, as each side gets it."""

    #: The call of ``color``.
    ours: Callable[[], Any]
    cliques: Cliques
    #: The two ends of each element, if the classes are to be spanning trees.
    ends: Sequence[Sequence[int]] = ()


def _of_matroids(build: Callable[..., Any], *arguments: Any, seed: int) -> Instance:
    """Return the instance of some partition matroids, which a graphic one may precede."""
    matroids = build(*arguments, seed=seed)
    cliques = [sorted(part) for P in matroids if hasattr(P, "parts") for part in P.parts()]
    ends = []
    first = matroids[0]
    if not hasattr(first, "parts"):
        ends = [[int(u), int(v)] for u, v, _ in first.groundset_to_edges(range(first.size()))]
    return Instance(partial(color, matroids, progress=False), cliques, ends)


def _of_cliques(build: Callable[..., Cliques], *arguments: Any, seed: int) -> Instance:
    cliques = build(*arguments, seed=seed)
    return Instance(partial(color, conflicts=as_conflicts(cliques), progress=False), cliques)


FAMILIES = {
    "cyclic square, order 10": Family(partial(_of_matroids, designs.cyclic_square, 10)),
    "cyclic square, order 11": Family(partial(_of_matroids, designs.cyclic_square, 11)),
    "cyclic square, order 13": Family(partial(_of_matroids, designs.cyclic_square, 13)),
    "random square, order 8": Family(partial(_of_matroids, designs.random_square, 8)),
    "edges of K₉": Family(partial(_of_cliques, designs.complete_edges, 9)),
    "edges of K₁₃": Family(partial(_of_cliques, designs.complete_edges, 13)),
    "edges of K₃₀": Family(partial(_of_cliques, designs.complete_edges, 30)),
    "queens, 8 × 8": Family(partial(_of_cliques, designs.queens, 8)),
    "geometric graph, 500 vertices": Family(partial(_of_cliques, designs.geometric, 500, 0.1)),
    "Rota, trees, rank 8": Family(partial(_of_matroids, examples.random_rota_trees, 8)),
    "Rota, banded trees, rank 12": Family(partial(_of_matroids, examples.banded_trees, 12)),
}


def rows() -> Iterator[Row]:
    yield ["work", "ours", "CP-SAT", "ratio"]
    for name, family in FAMILIES.items():
        our_runs = []
        peer_runs = []
        for seed in range(SEEDS):
            instance = family.build(seed=seed)
            seconds, coloring = once(instance.ours)
            our_runs.append(Timing(seconds, coloring.is_optimal()))
            n = number_of_elements(instance.cliques)
            peer_runs.append(cp_sat("coloring", n, instance.cliques, instance.ends, len(coloring)))
        ours = middle(our_runs)
        peer = median_run(peer_runs)
        shown = ours if ours.result else f"gives up after {duration(ours.seconds)}"
        yield [name, shown, peer, ratio(peer, ours)]


def cases() -> Iterator[Case]:
    def call_on(instance: Instance, seed: int) -> Call:
        return lambda: instance.ours().is_optimal()

    return cases_of(FAMILIES, call_on)
