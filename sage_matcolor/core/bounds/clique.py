"""Pairwise conflicting sets."""

from __future__ import annotations

from collections.abc import Iterator

from ..basics.monitor import Monitor
from ..engine.stage import DirectStage
from ..model.instance import Instance
from ..model.proofs import Clique

#: Roughly the number of set operations that the clique search may spend.
_CLIQUE_WORK = 20_000


def large_clique(instance: Instance, monitor: Monitor) -> Clique:
    """Elements that are pairwise adjacent or parallel, grown greedily from several seeds."""
    groups: list[list[list[int]]] = [[] for _ in range(instance.n)]
    for matroid in instance.matroids:
        monitor.tick()
        for parallel in matroid.parallel_classes():
            if len(parallel) > 1:
                matroid.confirm(parallel, 1)
                for x in parallel:
                    groups[x].append(parallel)
    for x, adjacent in enumerate(instance.neighbors or ()):
        groups[x].append(list(adjacent))
    degree = [sum(map(len, around)) for around in groups]
    work = 0

    def rivals(x: int) -> set[int]:
        return {y for group in groups[x] for y in group if y != x}

    def grow(x: int) -> Iterator[int]:
        nonlocal work
        candidates = rivals(x)
        yield x
        while candidates:
            monitor.tick()
            if len(candidates) <= 16:  # few enough to prefer the one that keeps most
                work += sum(degree[y] for y in candidates)
                x = max(sorted(candidates), key=lambda y: len(candidates & rivals(y)))
            else:
                x = max(sorted(candidates), key=degree.__getitem__)
            work += degree[x]
            candidates &= rivals(x)
            yield x

    best: list[int] = []
    for seed in sorted(range(instance.n), key=lambda x: -degree[x]):
        if work > _CLIQUE_WORK or degree[seed] < len(best) or len(best) == instance.n:
            break
        best = max(best, list(grow(seed)), key=len)
    return Clique(sorted(best))


class GreedyClique(DirectStage):
    name = "a greedy clique"
    serves_colors_that_differ = True

    def apply(self) -> None:
        self.state.prove(large_clique(self.state.instance, self.state.monitor))
