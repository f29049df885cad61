"""Laminar matroids: capacities on sets of which any two are nested or disjoint.

The sets are the *nodes* of a tree, whose root is the ground set. The elements of a node's set are
*under* it. A set is independent if it has no more elements under any node than the node's capacity.

As in every oracle, ``fits(x)`` says whether the set stays independent with the outsider x. If not,
``circuit(x)`` returns the members on the circuit that x closes, without x. ``add`` is only given an
element that fits.
"""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Sequence

from .base import IndependentSet, Matroid

#: The node of the ground set.
ROOT = 0


class Laminar(Matroid):
    """The laminar matroid in which ``home[x]`` is the lowest node over the element x.

    ``parent`` and ``capacity`` have an entry for each node. Every node but the root has a larger
    number than its parent.
    """

    kind = "laminar"
    cost = 2.0

    def __init__(self, home: Sequence[int], parent: Sequence[int], capacity: Sequence[int]) -> None:
        """Keep the tree, count the elements under each node, and put them in order. ``n`` counts all."""
        super().__init__(len(home))
        self.home = home
        self.parent = parent
        self.capacity = capacity
        #: For each node, the elements whose home it is.
        self.at_home: list[list[int]] = [[] for _ in parent]
        for x, node in enumerate(home):
            self.at_home[node].append(x)
        #: For each node, the number of elements under it.
        self.size = [len(elements) for elements in self.at_home]
        for node in self.nodes_below_root_upward():
            self.size[parent[node]] += self.size[node]
        #: All elements, so that those under a node stand together from ``start[node]`` on.
        self.order = [0] * self.n
        self.start = [0] * len(parent)
        #: For each element, its place in ``order``.
        self.position = [0] * self.n
        self._arrange_elements()

    def _arrange_elements(self) -> None:
        """Fill ``order``, ``start`` and ``position``. A node's own elements precede its children's.

        A parent has a smaller number than its children, so its start is known before theirs.
        """
        next_free = [0] * len(self.parent)  # where the next child of each node will start
        for node, elements in enumerate(self.at_home):
            if node != ROOT:
                self.start[node] = next_free[self.parent[node]]
                next_free[self.parent[node]] += self.size[node]
            for place, x in enumerate(elements, self.start[node]):
                self.order[place] = x
                self.position[x] = place
            next_free[node] = self.start[node] + len(elements)

    def new_set(self) -> IndependentSet:
        return _LaminarSet(self)

    def nodes_below_root_upward(self) -> range:
        """Return all nodes but the root, each before its parent."""
        return range(len(self.parent) - 1, ROOT, -1)

    def under(self, node: int) -> list[int]:
        """Return the elements under this node."""
        return self.order[self.start[node] : self.start[node] + self.size[node]]

    def colors_by_node(self) -> list[int]:
        """Return ⌈size / capacity⌉ for each node, which is a number of colors that it needs.

        A capacity of 0 counts as 1. Without loops, only an empty node has that capacity.
        """
        capacities = [max(capacity, 1) for capacity in self.capacity]
        return [(size + d - 1) // d for size, d in zip(self.size, capacities, strict=True)]

    def insertion_order(self) -> Sequence[int]:
        return self.order

    def dense_guess(self) -> Sequence[int]:
        """Return the elements under a node that needs the most colors."""
        needs = self.colors_by_node()
        return self.under(needs.index(max(needs)))


class _LaminarSet(IndependentSet):
    """An independent set of a laminar matroid. A node is *full* if it has no room left."""

    def __init__(self, matroid: Laminar) -> None:
        self.matroid = matroid
        #: For each node, its capacity less the number of members under it.
        self.room = list(matroid.capacity)
        #: The places of the members in the matroid's ``order``, increasing.
        self.positions: list[int] = []

    def _change_room(self, x: int, change: int) -> None:
        """Add ``change`` to the room of each node over ``x``."""
        room = self.room
        parent = self.matroid.parent
        node = self.matroid.home[x]
        while node:  # up to the root, which is 0
            room[node] += change
            node = parent[node]
        room[ROOT] += change

    def _lowest_full(self, x: int) -> int:
        """Return the lowest full node over ``x``, or the root if there is none."""
        room = self.room
        parent = self.matroid.parent
        node = self.matroid.home[x]
        while node and room[node]:  # up to the root, which is 0
            node = parent[node]
        return node

    def add(self, x: int) -> None:
        self._change_room(x, -1)
        insort(self.positions, self.matroid.position[x])

    def remove(self, x: int) -> None:
        self._change_room(x, 1)
        del self.positions[bisect_left(self.positions, self.matroid.position[x])]

    def fits(self, x: int) -> bool:
        return self.room[self._lowest_full(x)] > 0

    def circuit(self, x: int) -> Sequence[int]:
        """Return the members under the lowest full node over ``x``.

        Just these make room in every full node over x when they leave. They are as many as the
        node's capacity, and stand together in ``positions``.
        """
        matroid = self.matroid
        node = self._lowest_full(x)
        first = bisect_left(self.positions, matroid.start[node])
        positions = self.positions[first : first + matroid.capacity[node]]
        return [matroid.order[position] for position in positions]
