"""The constraints that are known without looking for them, as limits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise

from ..basics.bitsets import bitset, members
from ..basics.monitor import Monitor
from ..oracles.base import Matroid
from ..oracles.laminar import Laminar
from ..oracles.partition import Partition
from .instance import Instance
from .proofs import CONFLICT, RankConstraint, index_for_color
from .sizes import Cover, covers

#: With more elements, one bit set for each would take too much memory.
MOST_FOR_BITSETS = 20_000
#: The set operations that go into growing conflicts to cliques.
_CLIQUE_WORK = 200_000


class KnownConstraints:
    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        self.instance, self.monitor = instance, monitor
        #: The matroids, by index, that have circuits beyond the limits.
        self.unlisted = {i: m for i, m in enumerate(instance.matroids) if not _is_listed(m)}
        #: The steps that it takes to list them.
        self.steps_to_list = (
            sum(map(len, instance.neighbors or ())) + instance.n * instance.probe_steps()
        )

    @cached_property
    def listed(self) -> list[RankConstraint]:
        """Parts, laminar sets, parallel classes, and cliques that hold all the conflicts."""
        constraints = [RankConstraint(CONFLICT, clique, 1) for clique in self._cliques()]
        for i, matroid in enumerate(self.instance.matroids):
            self.monitor.tick()
            constraints += (
                RankConstraint(i, X, rank) for X, rank in _sets_of(matroid) if len(X) > rank
            )
        return constraints

    @cached_property
    def listed_by_color(self) -> list[RankConstraint]:
        """The same for the matroids that bind one color."""
        return [
            RankConstraint(index_for_color(c), X, rank)
            for c, own in enumerate(self.instance.by_color or ())
            for matroid in filter(_is_listed, own)
            for X, rank in _sets_of(matroid)
            if len(X) > rank
        ]

    def unlisted_by_color(self) -> list[tuple[int, Matroid]]:
        """The other matroids that bind one color, each with the index that its limits have."""
        by_color = enumerate(self.instance.by_color or ())
        return [(index_for_color(c), M) for c, own in by_color for M in own if not _is_listed(M)]

    @cached_property
    def with_ranks(self) -> list[RankConstraint]:
        """The same, and the ground set in each matroid that they do not describe."""
        whole = range(self.instance.n)
        return [
            *self.listed,
            *(RankConstraint(i, whole, m.full_rank()) for i, m in self.unlisted.items()),
        ]

    @cached_property
    def covers(self) -> list[Cover]:
        """Of the ground set, by the listed limits."""
        return list(covers(range(self.instance.n), self.listed))

    @cached_property
    def components(self) -> dict[int, list[list[int]]]:
        """Those with a circuit, of each unlisted matroid, from the circuits of one basis."""
        found = {}
        for i, matroid in self.unlisted.items():
            basis, group = matroid.new_set(), [[x] for x in range(matroid.n)]
            for x in range(matroid.n):
                self.monitor.tick()
                if basis.fits(x):
                    basis.add(x)
                    continue
                for y in basis.circuit(x):
                    if group[x] is not group[y]:
                        small, large = sorted([group[x], group[y]], key=len)
                        large += small
                        for z in small:
                            group[z] = large
            found[i] = [X for x, X in enumerate(group) if len(X) > 1 and X[0] == x]
        return found

    def links(self) -> list[set[int]]:
        """A sparse graph that connects each limit and each component."""
        around: list[set[int]] = [set() for _ in range(self.instance.n)]
        for X in chain(
            (constraint.elements for constraint in self.listed), *self.components.values()
        ):
            for x, y in pairwise(X):
                around[x].add(y)
                around[y].add(x)
        return around

    def are_pairs(self) -> bool:
        """Whether the instance is just a graph to be colored."""
        return not self.unlisted and all(constraint.rank == 1 for constraint in self.listed)

    @cached_property
    def rivals(self) -> list[int]:
        """For each element, the others with which it is in a limit of rank 1."""
        rivals = [0] * self.instance.n
        for constraint in self.listed:
            if constraint.rank == 1:
                self.monitor.tick()
                mask = bitset(constraint.elements)
                for x in constraint.elements:
                    rivals[x] |= mask
        return [mask & ~(1 << x) for x, mask in enumerate(rivals)]

    def _cliques(self) -> Iterator[Sequence[int]]:
        neighbors = self.instance.neighbors or ()
        if len(neighbors) > MOST_FOR_BITSETS:
            yield from ((x, y) for x, around in enumerate(neighbors) for y in around if x < y)
            return
        adjacent = list(map(bitset, neighbors))
        left, work = list(adjacent), 0
        for x in range(len(neighbors)):
            self.monitor.tick()
            while left[x]:
                y = left[x].bit_length() - 1
                clique, common = [x, y], adjacent[x] & adjacent[y] if work < _CLIQUE_WORK else 0
                kept = {z: (adjacent[z] & common).bit_count() for z in members(common)}
                work += len(kept)
                for z in sorted(kept, key=kept.__getitem__, reverse=True):
                    if common >> z & 1:
                        clique.append(z)
                        common &= adjacent[z]
                covered = ~bitset(clique)
                for z in clique:
                    left[z] &= covered
                yield sorted(clique)


def _is_listed(matroid: Matroid) -> bool:
    """Whether a short list of limits says all about it."""
    if isinstance(matroid, Laminar):
        return sum(matroid.size) <= 20 * matroid.n
    return isinstance(matroid, Partition)


def _sets_of(matroid: Matroid) -> Iterator[tuple[Sequence[int], int]]:
    """Sets with their ranks: all that matter for a listed matroid, and else the parallel classes."""
    if isinstance(matroid, Partition):
        yield from zip(matroid.parts, matroid.capacities, strict=True)
    elif isinstance(matroid, Laminar) and _is_listed(matroid):
        yield from ((sorted(matroid.under(node)), d) for node, d in enumerate(matroid.capacity))
    else:
        for parallel in matroid.parallel_classes():
            if len(parallel) > 1:
                matroid.confirm(parallel, 1)
                yield parallel, 1


def restricted(
    constraints: Sequence[RankConstraint], elements: Sequence[int]
) -> list[RankConstraint]:
    """What the limits still say about these elements."""
    inside = set(elements)
    cut = (RankConstraint(i, [x for x in X if x in inside], rank) for i, X, rank in constraints)
    return [constraint for constraint in cut if len(constraint.elements) > constraint.rank]
