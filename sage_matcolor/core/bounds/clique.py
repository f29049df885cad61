"""A quick lower bound from a clique: a set of elements of which no two can share a color.

Two elements are *rivals* if they conflict or are parallel in some matroid. A clique is a set of
pairwise rivals, and needs a color for each of its elements. Here cliques are grown greedily, without
any table of all pairs, so that it is quick on the largest instances. ``max_clique.py`` is exact.

Names from other modules:

- A matroid's ``parallel_classes`` are sets of pairwise parallel elements. It may miss some, which
  only weakens the bound.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..basics.monitor import Monitor
from ..engine.stage import DirectStage
from ..model.instance import Instance
from ..model.proofs import Clique

#: Once so many rivals have been looked at, no further clique is begun.
_MAX_RIVALS_SEEN = 20_000
#: Among so few candidates, it is cheap to find the one that keeps most of the others.
_FEW_CANDIDATES = 16


class GreedyClique(DirectStage):
    """Proves that there are at least as many colors as a greedily grown clique has elements."""

    name = "a greedy clique"
    serves_colors_that_differ = True

    def apply(self) -> None:
        self.state.prove(large_clique(self.state.instance, self.state.monitor))


def large_clique(instance: Instance, monitor: Monitor) -> Clique:
    """Return the largest of some cliques, grown from the elements that have the most rivals.

    It stops once no later element has enough rivals to start a larger clique, or the work is used
    up.

    A clique with x has at most ``degree[x]`` + 1 elements, and the degrees fall along the loop.
    """
    grower = _CliqueGrower(instance, monitor)
    best: list[int] = []
    for first in sorted(range(instance.n), key=lambda x: -grower.degree[x]):
        can_improve = len(best) <= grower.degree[first] and len(best) < instance.n
        if not can_improve or grower.rivals_seen > _MAX_RIVALS_SEEN:
            break
        clique = grower.grow(first)
        if len(clique) > len(best):
            best = clique
    return Clique(sorted(best))


class _CliqueGrower:
    """Grows maximal cliques, and counts its work."""

    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        """Collect the rivals of each element, from the parallel classes and the conflicts."""
        self._monitor = monitor
        #: For each element, its parallel classes and the list of its conflicts.
        self._rival_lists: list[list[Sequence[int]]] = [[] for _ in range(instance.n)]
        for matroid in instance.matroids:
            monitor.tick()
            for parallel in matroid.parallel_classes():
                if len(parallel) > 1:
                    matroid.confirm(parallel, 1)
                    for x in parallel:
                        self._rival_lists[x].append(parallel)
        for x, neighbors in enumerate(instance.neighbors or ()):
            self._rival_lists[x].append(neighbors)
        #: For each element, the total length of those lists. It has no more rivals than that.
        self.degree = [sum(map(len, lists)) for lists in self._rival_lists]
        self.rivals_seen = 0

    def grow(self, first: int) -> list[int]:
        """Return a clique with this element, which none of the known rivals extends.

        The candidates are the rivals of all its elements so far. No element counts as its own
        rival, so each choice leaves fewer.
        """
        clique = [first]
        candidates = self._rivals(first)
        while candidates:
            self._monitor.tick()
            x = self._best_of(candidates)
            clique.append(x)
            candidates &= self._rivals(x)
            self.rivals_seen += self.degree[x]
        return clique

    def _best_of(self, candidates: set[int]) -> int:
        """Return the candidate with most rivals: among the others if they are few, and else in all."""
        if len(candidates) > _FEW_CANDIDATES:
            return max(sorted(candidates), key=self.degree.__getitem__)
        self.rivals_seen += sum(self.degree[y] for y in candidates)
        return max(sorted(candidates), key=lambda y: len(candidates & self._rivals(y)))

    def _rivals(self, x: int) -> set[int]:
        return {y for rivals in self._rival_lists[x] for y in rivals if y != x}
