"""The matroids in which a set is independent if it has at most the capacity of each set of a family."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from typing import Any

from ...basics import index, number, require
from ...printing import listed
from ...values import fields
from .base import GreedyMatroid, Matroid, counted, one_for_each


class Partition(GreedyMatroid):
    """The family is a partition of the ground set."""

    def __init__(self, data: Any, n: int) -> None:
        _, parts, capacities = fields(data, "kind", "parts", "capacities")
        self.parts = [[index(x, n) for x in part] for part in parts]
        self.capacities = [number(c, 0) for c in one_for_each(capacities, len(self.parts))]
        self.part_of = {x: p for p, part in enumerate(self.parts) for x in part}
        total_size = sum(map(len, self.parts))
        require(len(self.part_of) == total_size == n, "the parts do not hold each element once")

    def gains(self, elements: Iterable[int]) -> Iterator[bool]:
        """An element raises the rank just if those before it have not filled its part."""
        seen_in: dict[int, int] = {}
        for x in elements:
            p = self.part_of[x]
            seen_in[p] = seen_in.get(p, 0) + 1
            yield seen_in[p] <= self.capacities[p]

    def summary(self) -> str:
        return f"a partition matroid with {counted(len(self.parts), 'part')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        lines = ["A set is independent if it has"]
        for part, capacity in zip(self.parts, self.capacities, strict=True):
            lines.append(f"  at most {capacity} of {listed(part, labels)}")
        return lines


class Laminar(Matroid):
    """Any two sets of the family are disjoint or nested, so the sets form a tree.

    Set 0 is the ground set. Each other set has an earlier one as its *parent*, and is a *child* of
    that. A set consists of its children and of the elements whose *home* it is.
    """

    def __init__(self, data: Any, n: int) -> None:
        _, capacities, parents, homes = fields(data, "kind", "capacities", "parents", "homes")
        self.capacities = [number(capacity, 0) for capacity in capacities]
        count = len(self.capacities)
        parents = one_for_each(parents, count - 1)
        self.parent = {s: index(parent, s) for s, parent in enumerate(parents, start=1)}
        self.homes = [index(home, count) for home in one_for_each(homes, n)]

    def rank(self, elements: Collection[int]) -> int:
        """Return the rank, by going up the tree through the sets that meet the elements.

        Within a set, the matroid is the direct sum of its children and of free elements, truncated to
        the capacity. So a set is *offered* the ranks of those, and passes on at most its capacity.
        """
        offered = Counter(self.homes[x] for x in elements)
        # The heap gives its least entry. With the signs turned, a child comes before its parent.
        waiting = [-s for s in offered]
        heapify(waiting)
        while waiting:
            s = -heappop(waiting)
            if s == 0:
                break
            parent = self.parent[s]
            if parent not in offered:
                heappush(waiting, -parent)
            offered[parent] += min(offered[s], self.capacities[s])
        return min(offered[0], self.capacities[0])

    def summary(self) -> str:
        return f"a laminar matroid with {counted(len(self.capacities), 'set')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        at_home: list[list[int]] = [[] for _ in self.capacities]
        for x, home in enumerate(self.homes):
            at_home[home].append(x)
        pieces = [[listed(elements, labels)] if elements else [] for elements in at_home]
        for s, parent in self.parent.items():
            pieces[parent].append(f"L{s}")
        lines = ["A set is independent if it has"]
        for s, capacity in enumerate(self.capacities):
            lines.append(f"  at most {capacity} of L{s} = {' + '.join(pieces[s]) or '{}'}")
        return lines
