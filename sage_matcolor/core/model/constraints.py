"""The rank constraints of an instance that are known without a search.

A *rank constraint* is a set of elements and a number, such that no class holds more of the set. The
conflicts are described completely by cliques, which have rank 1. A partition matroid or a shallow
laminar matroid is described completely by its sets and their capacities. Such a matroid is *listed*.

Any other matroid is *unlisted*. Only its parallel classes are known in advance, so a method that works
with the constraints still has to ask that matroid about each class.

A ``RankConstraint`` also names its reason, by an *index*: the number of a matroid, a mark for
cliques, or ``index_for_color(c)`` for a matroid that binds only the color c. Those matroids are
``instance.by_color[c]``, and ``instance.neighbors`` has each element's conflicts.

An oracle may see a dependence that is not there. So before a proof rests on a rank,
``matroid.confirm(elements, rank)`` makes sure that the set has no larger one. It raises if the
oracle has misled, and the work then starts again.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from ..basics.bitsets import bitset, members
from ..basics.monitor import Monitor
from ..oracles.base import Matroid
from ..oracles.laminar import Laminar
from ..oracles.partition import Partition
from .instance import Instance
from .proofs import RankConstraint, index_for_color
from .sizes import Cover, covers

#: With more elements, one bit set for each would take too much memory.
MOST_FOR_BITSETS = 20_000
#: Conflicts are grown to cliques until so many candidates have been rated. The rest stay pairs.
_MAX_CANDIDATES_FOR_CLIQUES = 200_000
#: If an element of a laminar matroid is in more sets on average, they are too long to write out.
_MAX_SETS_PER_ELEMENT = 20


class KnownConstraints:
    """The known rank constraints of one instance. Each list is made when it is first needed."""

    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        """Sort out the unlisted matroids, and estimate the work of listing the constraints of the
        others.

        That estimate is a step for each conflict, and for each element the steps of trying it in a
        class.
        """
        self.instance = instance
        self.monitor = monitor
        #: The unlisted matroids, by their numbers in the instance.
        self.unlisted = {
            i: matroid for i, matroid in enumerate(instance.matroids) if not _is_listed(matroid)
        }
        steps_for_conflicts = sum(map(len, instance.neighbors or ()))
        #: The steps that it takes to make ``listed``.
        self.steps_to_list = steps_for_conflicts + instance.n * instance.probe_steps()

    @cached_property
    def listed(self) -> list[RankConstraint]:
        """The known constraints that bind all colors: cliques, parts, laminar sets, parallel classes.

        A set with no more elements than its rank forbids nothing, and is left out.
        """
        cliques = _covering_cliques(self.instance.neighbors or (), self.monitor)
        constraints = [RankConstraint.clique(clique) for clique in cliques]
        for i, matroid in enumerate(self.instance.matroids):
            self.monitor.tick()
            for elements, rank in _known_sets(matroid):
                if len(elements) > rank:
                    constraints.append(RankConstraint(i, elements, rank))
        return constraints

    @cached_property
    def listed_by_color(self) -> list[RankConstraint]:
        """The constraints of those listed matroids that bind only one color."""
        constraints = []
        for color, matroids in enumerate(self.instance.by_color or ()):
            for matroid in filter(_is_listed, matroids):
                for elements, rank in _known_sets(matroid):
                    if len(elements) > rank:
                        constraints.append(RankConstraint.for_color(color, elements, rank))
        return constraints

    def unlisted_by_color(self) -> list[tuple[int, Matroid]]:
        """Return the unlisted matroids that bind only one color, each after its constraints' index."""
        found = []
        for color, matroids in enumerate(self.instance.by_color or ()):
            for matroid in matroids:
                if not _is_listed(matroid):
                    found.append((index_for_color(color), matroid))
        return found

    @cached_property
    def with_ranks(self) -> list[RankConstraint]:
        """The ``listed`` constraints, and then the ground set with its rank in each unlisted matroid."""
        ground_set = range(self.instance.n)
        constraints = list(self.listed)
        for i, matroid in self.unlisted.items():
            constraints.append(RankConstraint(i, ground_set, matroid.full_rank()))
        return constraints

    @cached_property
    def covers(self) -> list[Cover]:
        """Families of ``listed`` constraints that cover the ground set, and so bound a class's size."""
        return list(covers(range(self.instance.n), self.listed))

    @cached_property
    def components(self) -> dict[int, list[list[int]]]:
        """The connected components with more than one element, by the number of each unlisted matroid."""
        return {i: _components(matroid, self.monitor) for i, matroid in self.unlisted.items()}

    def links(self) -> list[set[int]]:
        """Return each element's neighbors in a graph that connects the elements which constrain each other.

        The graph has a path through each listed constraint, and through each component of an
        unlisted matroid. So each conflict, and each circuit of a matroid that binds all colors, lies
        within one component of the graph.
        """
        connected_sets = [constraint.elements for constraint in self.listed]
        for components in self.components.values():
            connected_sets += components
        neighbors: list[set[int]] = [set() for _ in range(self.instance.n)]
        for elements in connected_sets:
            for x, y in pairwise(elements):
                neighbors[x].add(y)
                neighbors[y].add(x)
        return neighbors

    def are_pairs(self) -> bool:
        """Return whether the matroids and conflicts forbid only pairs, as in coloring a graph."""
        return not self.unlisted and all(constraint.rank == 1 for constraint in self.listed)

    @cached_property
    def rivals(self) -> list[int]:
        """The rivals of each element, as a bit set: the others with which it is in a constraint of rank 1.

        An element cannot share a class with any of its rivals. Some parallel elements of an unlisted
        matroid may be missing.
        """
        rivals = [0] * self.instance.n
        for constraint in self.listed:
            if constraint.rank == 1:
                self.monitor.tick()
                mask = bitset(constraint.elements)
                for x in constraint.elements:
                    rivals[x] |= mask
        return [mask & ~(1 << x) for x, mask in enumerate(rivals)]


def restricted(
    constraints: Sequence[RankConstraint], elements: Sequence[int]
) -> list[RankConstraint]:
    """Return the constraints cut down to these elements, without those that then forbid nothing."""
    inside = set(elements)
    found = []
    for constraint in constraints:
        kept = [x for x in constraint.elements if x in inside]
        if len(kept) > constraint.rank:
            found.append(constraint.on(kept))
    return found


def _is_listed(matroid: Matroid) -> bool:
    """Return whether a short list of rank constraints describes the matroid completely."""
    if isinstance(matroid, Laminar):
        return sum(matroid.size) <= _MAX_SETS_PER_ELEMENT * matroid.n
    return isinstance(matroid, Partition)


def _known_sets(matroid: Matroid) -> Iterator[tuple[Sequence[int], int]]:
    """Yield sets, each with a bound on its rank.

    They describe a listed matroid completely. Of any other, they are the parallel classes.

    A laminar matroid is a tree of nested sets, and ``under(node)`` is the set that has this node's
    capacity. ``parallel_classes()`` may miss some parallel elements, which only leaves fewer
    constraints known.
    """
    if isinstance(matroid, Partition):
        yield from zip(matroid.parts, matroid.capacities, strict=True)
    elif isinstance(matroid, Laminar) and _is_listed(matroid):
        for node, capacity in enumerate(matroid.capacity):
            yield sorted(matroid.under(node)), capacity
    else:
        for parallel in matroid.parallel_classes():
            if len(parallel) > 1:
                matroid.confirm(parallel, 1)
                yield parallel, 1


def _components(matroid: Matroid, monitor: Monitor) -> list[list[int]]:
    """Return the connected components of the matroid that have more than one element.

    It joins the elements of each circuit that an element closes with a greedy basis. The fundamental
    circuits of one basis are enough to connect each component. ``basis.circuit(x)`` has the members
    on the circuit of x, which stays the same as the basis grows.
    """
    basis = matroid.new_set()
    # The elements that have been joined so far share one list.
    component_of = [[x] for x in range(matroid.n)]
    for x in range(matroid.n):
        monitor.tick()
        if basis.fits(x):
            basis.add(x)
            continue
        for y in basis.circuit(x):
            if component_of[x] is not component_of[y]:
                smaller, larger = sorted([component_of[x], component_of[y]], key=len)
                larger += smaller
                for z in smaller:
                    component_of[z] = larger
    # Each list is taken once, at its first element.
    return [
        component
        for x, component in enumerate(component_of)
        if len(component) > 1 and component[0] == x
    ]


def _covering_cliques(
    neighbors: Sequence[Sequence[int]], monitor: Monitor
) -> Iterator[Sequence[int]]:
    """Yield cliques of the graph with these ``neighbors``, such that each edge lies in one or more.

    Each edge that is not yet covered is grown to a clique. Large cliques say more than their edges
    do to a count or a SAT solver. A very large graph gets just its edges.

    Once ``_MAX_CANDIDATES_FOR_CLIQUES`` common neighbors have been rated, the remaining edges are
    yielded as they are too, to bound the time.
    """
    if len(neighbors) > MOST_FOR_BITSETS:
        for x, adjacent_to_x in enumerate(neighbors):
            yield from ((x, y) for y in adjacent_to_x if x < y)
        return
    adjacent = [bitset(adjacent_to_x) for adjacent_to_x in neighbors]
    uncovered = list(adjacent)  # for each element, the other ends of its edges in no clique so far
    candidates_rated = 0
    for x in range(len(neighbors)):
        monitor.tick()
        while uncovered[x]:
            y = uncovered[x].bit_length() - 1
            clique = [x, y]
            if candidates_rated < _MAX_CANDIDATES_FOR_CLIQUES:
                common_neighbors = adjacent[x] & adjacent[y]
                candidates_rated += common_neighbors.bit_count()
                clique += _greedy_clique(adjacent, common_neighbors)
            outside_clique = ~bitset(clique)
            for z in clique:
                uncovered[z] &= outside_clique
            yield sorted(clique)


def _greedy_clique(adjacent: Sequence[int], candidates: int) -> list[int]:
    """Return a maximal clique within the bit set ``candidates``, given each element's neighbors as one.

    The candidates with the most neighbors among the others are tried first.
    """
    degree = {x: (adjacent[x] & candidates).bit_count() for x in members(candidates)}
    clique = []
    for x in sorted(degree, key=degree.__getitem__, reverse=True):
        if candidates >> x & 1:
            clique.append(x)
            candidates &= adjacent[x]
    return clique
