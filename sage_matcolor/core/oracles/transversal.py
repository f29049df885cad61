"""Transversal matroids: elements are independent if each can be matched to its own set of a family.

An independent set is kept with such a matching. A set of the family is *free* if no member is
matched to it. An *alternating path* goes from an element to a set that holds it, from there to the
member that is matched to that set, and so on. An element fits if and only if an alternating path
leads from it to a free set.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .base import IndependentSet, Matroid

#: The root that all components with a cycle share in ``pseudoforest_rank``. Vertices are larger.
_HAS_CYCLE = -1


class Transversal(Matroid):
    """The transversal matroid in which ``sets_of[x]`` has the numbers of the sets that hold x."""

    kind = "transversal"
    cost = 15.0

    def __init__(self, sets_of: Sequence[Sequence[int]]) -> None:
        super().__init__(len(sets_of))
        self.sets_of = sets_of

    def new_set(self) -> Matching:
        return Matching(self)


class Matching(IndependentSet):
    """An independent set of a transversal matroid, with a matching of its members to sets."""

    def __init__(self, matroid: Transversal) -> None:
        self.sets_of = matroid.sets_of
        #: The set to which each member is matched.
        self.set_of: dict[int, int] = {}
        #: The member that is matched to each set. A free set has no entry.
        self.member_of: dict[int, int] = {}
        #: Sets from which no alternating path leads to a free one. Only a removal revives them.
        self.dead: set[int] = set()

    def _search(self, x: int, skip: set[int]) -> tuple[int | None, dict[int, int]]:
        """Search along alternating paths from ``x``, avoiding the sets in ``skip``, up to a free set.

        Return that set, or ``None`` if there is none, and a dict from each set that was reached to
        the element before it on its path. x is an outsider. Each member is matched to one set, so it
        is queued at most once.
        """
        reached_from: dict[int, int] = {}
        queue = [x]
        for y in queue:
            for s in self.sets_of[y]:
                if s not in reached_from and s not in skip:
                    reached_from[s] = y
                    if s not in self.member_of:
                        return s, reached_from
                    queue.append(self.member_of[s])
        return None, reached_from

    def fits(self, x: int) -> bool:
        free_set, reached_from = self._search(x, self.dead)
        if free_set is None:
            self.dead.update(reached_from)
        return free_set is not None

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members on alternating paths from ``x``. If one leaves, its set becomes free."""
        _, reached_from = self._search(x, set())
        return [self.member_of[s] for s in reached_from]

    def add(self, x: int) -> None:
        """Match ``x``, by moving each element of an alternating path to the set that follows it."""
        free_set, reached_from = self._search(x, self.dead)
        while free_set is not None:
            y = reached_from[free_set]
            vacated = self.set_of.get(y)  # None for x, with which the path begins
            self.set_of[y] = free_set
            self.member_of[free_set] = y
            free_set = vacated

    def remove(self, x: int) -> None:
        vacated = self.set_of.pop(x)
        del self.member_of[vacated]
        self.dead.clear()


class Bicircular(Transversal):
    """The transversal matroid in which each edge of a graph is in the sets of its ends.

    The vertices are numbered from 0. Edges are independent if no component has two cycles.
    """

    def __init__(self, tails: Sequence[int], heads: Sequence[int]) -> None:
        super().__init__([(u,) if u == v else (u, v) for u, v in zip(tails, heads, strict=True)])

    def rank(self, elements: Iterable[int]) -> int:
        all_ends = map(self.sets_of.__getitem__, elements)
        return pseudoforest_rank((ends[0], ends[-1]) for ends in all_ends)

    def first_loop(self) -> None:
        """Return ``None``, since every edge can be matched to an end."""
        return None


def pseudoforest_rank(edges: Iterable[tuple[int, int]]) -> int:
    """Return the rank of these edges in the bicircular matroid, by union-find with path halving.

    An edge raises the rank unless both of its ends are in components that have a cycle. Each edge
    that raises it gives one root a parent, so the rank is the number of vertices with a parent.

    All components with a cycle are merged under the one root ``_HAS_CYCLE``, since further edges
    between them add nothing either.
    """
    parent: dict[int, int] = {}  # a root has no entry
    for u, v in edges:
        while u in parent:
            higher = parent.get(parent[u], parent[u])
            parent[u] = higher
            u = higher
        while v in parent:
            higher = parent.get(parent[v], parent[v])
            parent[v] = higher
            v = higher
        if u != v:
            parent[max(u, v)] = min(u, v)  # so that _HAS_CYCLE stays a root
        elif u != _HAS_CYCLE:
            parent[u] = _HAS_CYCLE
    return len(parent)
