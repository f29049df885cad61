"""The cheapest common independent sets of two matroids, by Frank's splitting of the costs.

The set grows by one element at a time, and is always the cheapest of its size. Its elements are the
*members*, and the others are *outsiders*. The proof that it is cheapest is kept with it:

- The cost of each member is split in two *shares*, one for each matroid.
- Each matroid has a *top*, and no member has a larger share in it.
- The *level* of an outsider in a matroid is the largest share of a member that it can replace there,
  or the top if it fits.
- No outsider costs less than the sum of its two levels.

So the cost of each outsider can be split too, into shares that are at least its levels. In each
matroid, no exchange then lowers the sum of the shares, and the set has the least sum of all independent
sets of its size. The two sums add up to the cost.

An *augmenting path* begins with an outsider that fits in the first matroid. It goes from an outsider to
a member that this can replace in the second matroid, and from a member to an outsider that can replace
it in the first. It ends with an outsider that fits in the second. The *length* of an arc is the
outsider's share less the member's, in the matroid of that exchange, and so is never negative. To
exchange along a path raises the cost by its length plus the two tops.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..oracles.base import IndependentSet, Matroid
from .intersection import path_back_from

#: When more elements have to be considered, so many are taken beyond the need, to spare the next step
#: a second search.
_SPARE_ELEMENTS = 8
#: But their number grows at most by a quarter and so many, since a shorter path may soon turn up.
_LEAST_GROWTH = 16


class _Side:
    """The common independent set in one of the two matroids, with that matroid's shares and top."""

    def __init__(self, matroid: Matroid, top: int) -> None:
        self.set = matroid.new_set()
        #: The share of each member. The keys are just the members.
        self.share: dict[int, int] = {}
        self.top = top
        self._known_circuits: dict[int, Sequence[int]] = {}

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members on the circuit that the outsider ``x`` closes, or none if it fits."""
        circuit = self._known_circuits.get(x)
        if circuit is None:
            circuit = () if self.set.fits(x) else list(self.set.circuit(x))
            self._known_circuits[x] = circuit
        return circuit

    def level(self, x: int) -> int:
        """Return the largest share of a member on the circuit of ``x``, or the top if ``x`` fits."""
        return max(map(self.share.__getitem__, self.circuit(x)), default=self.top)

    def change(self, leaving: Sequence[int], entering: Sequence[int]) -> None:
        """Remove and add these elements, which has to leave the set independent.

        Those that enter must have their shares already.
        """
        for y in leaving:
            self.set.remove(y)
            del self.share[y]
        self.set.add_all(entering)
        # A circuit stays one if all its members stay. An element that fitted may no longer fit.
        gone = set(leaving)
        self._known_circuits = {
            x: circuit
            for x, circuit in self._known_circuits.items()
            if circuit and gone.isdisjoint(circuit)
        }


class _ShortestPath(NamedTuple):
    """A shortest augmenting path, with the distances that the search found on the way."""

    length: int
    entering: list[int]
    leaving: list[int]
    #: The distance of each element that the search settled. No other is nearer than ``length``.
    distance: dict[int, int]


class CheapestCommon:
    """A common independent set of two loopless matroids that is the cheapest of its size.

    It is empty at first. An outsider on a path of some length costs at most that length plus the two
    tops. So only the cheapest elements are *considered*, and more of them as the need arises.
    """

    def __init__(
        self, first: Matroid, second: Matroid, costs: Sequence[int], monitor: Monitor
    ) -> None:
        """Start with the empty set, which is the cheapest of size 0, and consider no element yet."""
        self.costs = costs
        self.monitor = monitor
        #: All elements, the cheapest first.
        self.order = sorted(range(len(costs)), key=costs.__getitem__)
        # Every element fits in the empty set, so none may cost less than the two tops together.
        self.first = _Side(first, top=min(costs, default=0))
        self.second = _Side(second, top=0)
        #: How many elements at the front of ``order`` are considered.
        self.considered = 0

    def members(self) -> list[int]:
        """Return the elements of the set, in increasing order."""
        return sorted(self.first.share)

    def last_cost(self) -> int:
        """Return the sum of the tops, by which the latest step raised the cost. No later one costs less."""
        return self.first.top + self.second.top

    def cheap_outsiders(self) -> list[int]:
        """Return the outsiders that cost less than the two tops. Only for these do the levels matter."""
        cheap = self.order[: self._count_cheaper_than(self.last_cost())]
        return [x for x in cheap if x not in self.first.share]

    def _count_cheaper_than(self, cost: int) -> int:
        return bisect_left(self.order, cost, key=self.costs.__getitem__)

    def grow(self) -> bool:
        """Become a cheapest set with one element more, and return whether there is such a set.

        The search is repeated with more elements, until none that is left out could be on a shorter
        path.

        An outsider on a shorter path would cost less than the two tops plus this path's length. If
        there is no path, all elements have to be considered before the answer is no.
        """
        while True:
            path = self._shortest_path()
            if path is None:
                needed = len(self.order)
            else:
                needed = self._count_cheaper_than(self.last_cost() + path.length)
            if needed <= self.considered:
                break
            # The count rises each time, since more are needed than are considered. So the loop
            # ends.
            grown = self.considered + self.considered // 4 + _LEAST_GROWTH
            self.considered = min(needed + _SPARE_ELEMENTS, grown, len(self.order))
        if path is None:
            return False
        self._exchange_along(path)
        return True

    def _first_shares_of_outsiders(self) -> dict[int, int]:
        """Return the first share of each considered outsider, if its second share is its second level."""
        shares = {}
        for x in self.order[: self.considered]:
            if x not in self.first.share:
                self.monitor.tick()
                shares[x] = self.costs[x] - self.second.level(x)
        return shares

    def _shortest_path(self) -> _ShortestPath | None:
        """Return a shortest augmenting path among the considered elements, or ``None`` if there is none.

        This is Dijkstra's algorithm. Of equally short paths, one with the fewest arcs is taken. That
        has no shortcut, which keeps the set independent in both matroids after the exchange.

        Each outsider's second share is taken to be its second level, and its first share is the
        rest of its cost. A path starts with the length by which its first outsider's share exceeds
        the first top. It needs no such term at its end, since an outsider that fits in the second
        matroid has that top as its share. ``path_back_from`` lists the path from its end, so
        outsiders and members alternate, an outsider first.
        """
        first, second = self.first, self.second
        first_share = self._first_shares_of_outsiders()
        # For each member, the outsiders that can replace it in the first matroid.
        can_replace: defaultdict[int, list[int]] = defaultdict(list)
        # An entry has the length of a path, its number of arcs, its end, and the element before that.
        heap: list[tuple[int, int, int, int | None]] = []
        for x, share in first_share.items():
            self.monitor.tick()
            circuit = first.circuit(x)
            for y in circuit:
                can_replace[y].append(x)
            if not circuit:
                heap.append((share - first.top, 0, x, None))
        heapify(heap)
        distance: dict[int, int] = {}
        predecessor: dict[int, int | None] = {}
        while heap:
            length, arcs, end, previous = heappop(heap)
            if end in distance:
                continue
            distance[end] = length
            predecessor[end] = previous
            if end in first.share:  # a member
                for x in can_replace[end]:
                    if x not in distance:
                        arc_length = first_share[x] - first.share[end]
                        heappush(heap, (length + arc_length, arcs + 1, x, end))
                continue
            circuit = second.circuit(end)
            if not circuit:
                path = path_back_from(end, predecessor)
                return _ShortestPath(
                    length, entering=path[::2], leaving=path[1::2], distance=distance
                )
            second_share = self.costs[end] - first_share[end]
            for y in circuit:
                if y not in distance:
                    arc_length = second_share - second.share[y]
                    heappush(heap, (length + arc_length, arcs + 1, y, end))
        return None

    def _exchange_along(self, path: _ShortestPath) -> None:
        """Exchange the members on the path for its outsiders, and split the costs anew.

        Each element's second share grows by its distance, up to the path's length, and its first share
        shrinks by as much. Like potentials in Dijkstra's algorithm, that leaves no arc negative and
        gives those of the path the length 0. So the proof holds for the new set.
        """
        second_shares = self.second.share | {x: self.second.level(x) for x in path.entering}
        for x, share in second_shares.items():
            self.second.share[x] = share + path.distance.get(x, path.length)
            self.first.share[x] = self.costs[x] - self.second.share[x]
        self.second.top += path.length
        self.first.change(path.leaving, path.entering)
        self.second.change(path.leaving, path.entering)


class DualTerm(NamedTuple):
    """A set that the members in it span, and the multiplier of its rank constraint in the dual."""

    elements: list[int]
    rank: int
    multiplier: int


def dual_levels(
    independent: IndependentSet,
    outsiders: Iterable[tuple[int, int]],
    top: int,
    group_of: Callable[[int], Hashable],
) -> Iterator[DualTerm]:
    """Yield sets whose multipliers add up to at least ``top`` less its level at each outsider.

    ``outsiders`` has pairs of a level and an element. Those whose level is below ``top`` do not fit in
    ``independent``. All elements of a circuit have the same value of ``group_of``, and each such group
    gets a chain of sets of its own, which keeps the sets small.
    """
    groups: defaultdict[Hashable, list[tuple[int, int]]] = defaultdict(list)
    for level, x in sorted((level, x) for level, x in outsiders if level < top):
        groups[group_of(x)].append((level, x))
    for group in groups.values():
        yield from _chain_of_levels(independent, group, top)


def _chain_of_levels(
    independent: IndependentSet, outsiders: list[tuple[int, int]], top: int
) -> Iterator[DualTerm]:
    """Yield a growing chain of sets, for pairs of a level and an outsider that are sorted by level.

    There is at least one outsider, and none fits. A set has the outsiders so far and the members on
    their circuits, so its rank is the number of those members. A new set begins with each outsider
    that brings new members, and has that outsider's level. Its multiplier is the level of the next
    set less its own, with ``top`` after the last. The multipliers from an outsider's first set on
    thus add up to ``top`` less a level that is at most the outsider's.

    ``explorer()`` returns a function like ``circuit``, which may leave out the members that it has
    returned before. A set whose multiplier would be 0 is not yielded.
    """
    circuit = independent.explorer()
    members: set[int] = set()
    spanned: list[int] = []
    level_of_set = top  # replaced at the first outsider, which brings the first members
    for level, x in outsiders:
        new_members = [y for y in circuit(x) if y not in members]
        if new_members:
            if members and level > level_of_set:
                yield DualTerm(sorted([*members, *spanned]), len(members), level - level_of_set)
            members.update(new_members)
            level_of_set = level
        spanned.append(x)
    yield DualTerm(sorted([*members, *spanned]), len(members), top - level_of_set)
