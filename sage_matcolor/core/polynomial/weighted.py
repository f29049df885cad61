"""The cheapest common independent sets of two matroids, by Frank's splitting of the costs.

Each element has a *penalty*, which is 0 at first and only grows. Its *price* is its cost plus its
penalty. The algorithm keeps two sets:

- The *chosen* set has the wanted size, and is independent in the second matroid. No other such set
  has a smaller sum of prices.
- The *accepted* set is a part of the chosen set, and is independent in the first matroid. No other
  independent set of that matroid has a larger sum of penalties.

Once all chosen elements are accepted, no common independent set of that size is cheaper: it has at
least their prices, and at most their penalties. The greedy algorithm gives the start. Each chosen
element that is not accepted, a *waiting* one, then takes one search for a shortest *path*. The search
begins at that element, and so stays near it as long as the first matroid has room.

A path alternates between two kinds of arcs, whose lengths are never negative:

- From an element that is to be accepted, to an accepted one that it can replace in the first matroid.
  The length is the difference of their penalties.
- From a chosen element that is to leave, to one that can replace it in the second matroid. The length
  is the difference of their prices.

It ends at an element that fits in the accepted set. The waiting element may begin with either kind.

An element that fits in the second matroid could replace any chosen one. All those arcs are led through
one node, the *hub*. Its price is called the *top*, and lies between the prices at the two ends.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .branchings import Digraph, as_digraph, cheapest_branching
from .intersection import path_back_from

#: In place of a node on the heap of a search: it is time to consider one element more.
_NEXT_CHEAPEST = -1


class Cheapest(NamedTuple):
    """A cheapest common independent set, with the dual solution that proves it.

    Each element has a weight in each matroid, which is not negative. Its cost and its two weights
    add up to ``top`` or more, and to just ``top`` for a member. In each matroid, no independent set
    weighs more than the members do.
    """

    members: list[int]
    top: int
    first_weights: list[int]
    second_weights: list[int]

    def swapped(self) -> Cheapest:
        """Return the same result for the two matroids in the other order."""
        return Cheapest(self.members, self.top, self.second_weights, self.first_weights)


def cheapest_common(
    first: Matroid, second: Matroid, costs: Sequence[int], size: int | None, monitor: Monitor
) -> Generator[float, None, Cheapest | None]:
    """Return a cheapest common independent set of this size, or ``None`` if none is so large.

    If ``size`` is ``None``, the set is the cheapest of any size, and its ``top`` is 0. The steps of
    each search are yielded. All circuits of the second matroid are kept, so a partition matroid,
    whose circuits are short, is given that place.
    """
    if isinstance(first, Partition) and not isinstance(second, Partition):
        found = yield from cheapest_common(second, first, costs, size, monitor)
        return None if found is None else found.swapped()
    yield len(costs) * second.cost
    digraph = as_digraph(first, second)
    if digraph is not None:
        return _by_contraction(digraph, costs, size, monitor)
    return (yield from _by_shortest_paths(first, second, costs, size, monitor))


def _by_contraction(
    digraph: Digraph, costs: Sequence[int], size: int | None, monitor: Monitor
) -> Cheapest | None:
    """Return the result of ``cheapest_common`` for the forests and the heads of a digraph.

    The cycles' multipliers give each arc a weight in the graph. That of a member is just what its
    cost and its head leave of the top. An outsider needs no more than that, and with less weight on
    outsiders the members are still the heaviest forest.
    """
    branching = cheapest_branching(digraph, costs, size, monitor)
    if branching is None:
        return None
    by_head = [branching.head_weights[head] for head in digraph.heads]
    left_over = (branching.top - cost - weight for cost, weight in zip(costs, by_head, strict=True))
    in_graph = [max(0, weight) for weight in left_over]
    return Cheapest(branching.arcs, branching.top, in_graph, by_head)


def _by_shortest_paths(
    first: Matroid, second: Matroid, costs: Sequence[int], size: int | None, monitor: Monitor
) -> Generator[float, None, Cheapest | None]:
    """Return the result of ``cheapest_common`` for any two matroids, as the module describes."""
    chosen = _Chosen(second, costs, size, monitor)
    if size is not None and len(chosen.members) < size:
        return None
    accepted = _Accepted(first)
    search = _Search(accepted, chosen, monitor)
    for x in accepted.take_greedily(list(chosen.members), monitor):
        path = search.shortest_path_from(x)
        if path is None:
            return None
        search.raise_penalties(end=path[-1])
        _exchange_along([node for node in path if node != search.hub], accepted, chosen)
        yield len(search.settled) * (first.cost + second.cost)
    second_weights = [max(0, chosen.top - chosen.price(x)) for x in range(len(costs))]
    return Cheapest(sorted(chosen.members), chosen.top, chosen.penalties, second_weights)


class _Accepted:
    """The accepted set, which is independent in the first matroid."""

    def __init__(self, matroid: Matroid) -> None:
        self._set = matroid.new_set()
        self.members: set[int] = set()
        self._known_circuits: dict[int, list[int]] = {}

    def take_greedily(self, elements: Iterable[int], monitor: Monitor) -> list[int]:
        """Accept each of these elements that fits when its turn comes, and return the others."""
        waiting = []
        for x in elements:
            monitor.tick()
            if self._set.fits(x):
                self.change(leaving=[], entering=[x])
            else:
                waiting.append(x)
        return waiting

    def circuit(self, x: int) -> list[int] | None:
        """Return the members on the circuit that the outsider ``x`` closes, or ``None`` if it fits.

        A circuit from an earlier search is still the right one if none of its members has left.
        """
        known = self._known_circuits.get(x)
        if known is not None and self.members.issuperset(known):
            return known
        if self._set.fits(x):
            return None
        self._known_circuits[x] = list(self._set.circuit(x))
        return self._known_circuits[x]

    def change(self, leaving: Sequence[int], entering: Sequence[int]) -> None:
        """Remove and add these elements, which has to leave the set independent."""
        for y in leaving:
            self._set.remove(y)
        self._set.add_all(entering)
        self.members.difference_update(leaving)
        self.members.update(entering)


class _Chosen:
    """The chosen set, with the prices, and with the elements that can replace each of its members.

    Those are known only among the *considered* elements, which are the cheapest ones. The others
    cost ``top`` or more. A search considers them one by one, when they could be on a shortest path.
    """

    def __init__(
        self, matroid: Matroid, costs: Sequence[int], size: int | None, monitor: Monitor
    ) -> None:
        """Choose greedily: up to ``size`` elements, or without a size those of negative cost."""
        self.costs = costs
        self.penalties = [0] * len(costs)
        self.has_fixed_size = size is not None
        self._monitor = monitor
        self._set = matroid.new_set()
        #: The keys are the members. Unlike a set, a dictionary keeps them in the order of arrival.
        self.members: dict[int, None] = {}
        #: The elements that are not considered yet, the cheapest last.
        self.unconsidered = sorted(range(len(costs)), key=costs.__getitem__)[::-1]
        #: The considered outsiders that fit, and the members on the circuit of each other one.
        self.fitting: set[int] = set()
        self.circuit_of: dict[int, list[int]] = {}
        #: For each member, the considered outsiders that have it on their circuits.
        self.replacements: defaultdict[int, set[int]] = defaultdict(set)
        self.top = 0
        rejected = []
        while self.unconsidered and len(self.members) != size:
            monitor.tick()
            if size is None and costs[self.unconsidered[-1]] >= 0:
                break
            x = self.unconsidered.pop()
            if self._set.fits(x):
                self._set.add(x)
                self.members[x] = None
            else:
                rejected.append(x)
        if size is not None:
            self.top = max(map(costs.__getitem__, self.members), default=min(costs, default=0))
        #: The considered outsiders whose circuits have to be found before the next search.
        self._pending = rejected

    def price(self, x: int) -> int:
        return self.costs[x] + self.penalties[x]

    def consider_next(self) -> int:
        """Consider the cheapest element that is not considered yet, and return it."""
        x = self.unconsidered.pop()
        self._note_circuit(x)
        return x

    def update_circuits(self) -> None:
        """Find the circuits that are not known yet, or that the last change has broken."""
        for x in self._pending:
            self._monitor.tick()
            self._note_circuit(x)
        self._pending = []

    def _note_circuit(self, x: int) -> None:
        if self._set.fits(x):
            self.fitting.add(x)
            return
        self.circuit_of[x] = list(self._set.circuit(x))
        for y in self.circuit_of[x]:
            self.replacements[y].add(x)

    def change(self, leaving: Sequence[int], entering: Sequence[int]) -> None:
        """Remove and add these elements, which has to leave the set independent.

        A circuit stays one if all its members stay. The outsiders that fit stay the same unless the
        span changes, which takes an entering element that fitted.
        """
        outdated = set(leaving)
        for y in leaving:
            for x in self.replacements[y].copy():
                outdated.add(x)
                for z in self.circuit_of.pop(x):
                    self.replacements[z].remove(x)
            self._set.remove(y)
            del self.members[y]
        self._set.add_all(entering)
        self.members.update(dict.fromkeys(entering))
        if not self.fitting.isdisjoint(entering):
            outdated.update(self.fitting)
            self.fitting = set()
        self._pending = sorted(outdated.difference(entering))


class _Search:
    """Dijkstra's algorithm, from one waiting element after the other.

    A node's predecessor is the first settled node that gives it its distance. So a shortest path has
    no shortcut of the same length, which keeps both sets independent after the exchange.
    """

    def __init__(self, accepted: _Accepted, chosen: _Chosen, monitor: Monitor) -> None:
        self._accepted = accepted
        self._chosen = chosen
        self._monitor = monitor
        #: The hub is the node after the elements.
        self.hub = len(chosen.costs)
        #: The length of the best path so far to each node.
        self._distance: list[float] = [inf] * (self.hub + 1)
        self._predecessor: dict[int, int | None] = {}
        #: The nodes whose distances are final, each with its place in the order of settling.
        self.settled: dict[int, int] = {}
        #: An entry is a distance, a serial number that breaks ties, and a node.
        self._heap: list[tuple[float, int, int]] = []
        self._serial = count()

    def shortest_path_from(self, start: int) -> list[int] | None:
        """Return the nodes of a shortest path, or ``None`` if there is no path.

        Then the accepted elements span the reached ones in the first matroid, and the chosen
        elements span the others in the second. The start counts in neither, so no common independent
        set is as large as the chosen set. Without a fixed size a path may also end at the hub, which
        lets the chosen set shrink.
        """
        self._forget_last_search()
        self._chosen.update_circuits()
        self._reach(start, 0, previous=None)
        while self._heap:
            _, _, node = heappop(self._heap)
            if node in self.settled:
                continue
            self._monitor.tick()
            if node == _NEXT_CHEAPEST:
                self._consider_next()
                continue
            self.settled[node] = len(self.settled)
            if self._is_end_or_expand(node):
                return path_back_from(node, self._predecessor)[::-1]
        return None

    def _forget_last_search(self) -> None:
        for node in self._predecessor:
            self._distance[node] = inf
        self._predecessor = {}
        self.settled = {}
        self._heap = []

    def _is_end_or_expand(self, node: int) -> bool:
        """Return whether a path may end at this settled node. If not, follow all arcs from it."""
        accepted, chosen = self._accepted, self._chosen
        if node == self.hub:
            if not chosen.has_fixed_size:
                return True
            self._replace_in_second(node, chosen.fitting)
            self._schedule_next_cheapest()
            return False
        if node not in accepted.members:
            circuit = accepted.circuit(node)
            if circuit is None:
                return True
            self._replace_in_first(node, circuit)
        if node in chosen.members:
            self._replace_in_second(node, chosen.replacements[node])
            self._reach(self.hub, self._distance[node] + chosen.top - chosen.price(node), node)
        return False

    def _reach(self, node: int, length: float, previous: int | None) -> None:
        """Note a path of this length to the node, if it is shorter than all so far."""
        if length < self._distance[node]:
            self._distance[node] = length
            self._predecessor[node] = previous
            heappush(self._heap, (length, next(self._serial), node))

    def _replace_in_first(self, x: int, circuit: Sequence[int]) -> None:
        """Follow the arcs from the settled ``x`` to the accepted elements on its circuit."""
        distance, penalties = self._distance, self._chosen.penalties
        offset = distance[x] - penalties[x]
        for y in circuit:
            if offset + penalties[y] < distance[y]:  # this spares most calls in the innermost loop
                self._reach(y, offset + penalties[y], x)

    def _replace_in_second(self, node: int, replacements: Iterable[int]) -> None:
        """Follow the arcs from a settled node, a chosen element or the hub, to these outsiders."""
        chosen = self._chosen
        price = chosen.top if node == self.hub else chosen.price(node)
        offset = self._distance[node] - price
        for z in replacements:
            self._reach(z, offset + chosen.price(z), node)

    def _schedule_next_cheapest(self) -> None:
        """Put the next element to consider on the heap, at the least distance that it can have.

        That is its distance by way of the hub, since the arcs from a chosen element to the hub and on
        to any outsider are together just as long as a direct arc.
        """
        chosen = self._chosen
        if chosen.unconsidered:
            beyond_top = chosen.price(chosen.unconsidered[-1]) - chosen.top
            length = self._distance[self.hub] + beyond_top
            heappush(self._heap, (length, next(self._serial), _NEXT_CHEAPEST))

    def _consider_next(self) -> None:
        """Consider one element more, and follow the arcs to it from the nodes that are settled."""
        z = self._chosen.consider_next()
        can_leave = self._chosen.circuit_of.get(z, [self.hub])
        settled = filter(self.settled.__contains__, can_leave)
        for node in sorted(settled, key=self.settled.__getitem__):
            self._replace_in_second(node, [z])
        self._schedule_next_cheapest()

    def raise_penalties(self, end: int) -> None:
        """Raise the penalty of each settled node by as much as it is nearer than the path's end.

        Like potentials in Dijkstra's algorithm, that leaves no arc negative, and gives those of the
        path the length 0. So both sets are still the best ones after the exchange.
        """
        for node in self.settled:
            rise = int(self._distance[end] - self._distance[node])
            if node == self.hub:
                self._chosen.top += rise
            else:
                self._chosen.penalties[node] += rise


def _exchange_along(path: list[int], accepted: _Accepted, chosen: _Chosen) -> None:
    """Change both sets along the elements of a shortest path. Then one element fewer is waiting.

    The waiting element at its start is accepted if an accepted element follows it. Otherwise it
    leaves the chosen set.
    """
    start, *others = path
    leaving = [y for y in others if y in accepted.members]
    entering = [z for z in others if z not in accepted.members]
    if others and others[0] in accepted.members:
        accepted.change(leaving, [start, *entering])
        chosen.change(leaving, entering)
    else:
        accepted.change(leaving, entering)
        chosen.change([start, *leaving], entering)
