"""Laminar matroids."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage.rings.integer import Integer

from ..support.arguments import as_family, as_integer, as_list, is_number
from ..support.keys import as_mapping, has_keys, is_indexed_family
from ..support.labels import GroundSet, brief, counted, sorted_labels
from .base import PresentedMatroid


class LaminarMatroid(PresentedMatroid):
    """
    The matroid whose independent sets take at most its capacity from each set of a family.

    INPUT:

    - ``groundset`` -- a collection of elements
    - ``constraints`` -- pairs ``(subset, capacity)``, or a dict of them; any two of the
      subsets are disjoint or nested

    EXAMPLES::

        sage: L = LaminarMatroid(range(6), [([4, 5], 1), ([2, 3, 4, 5], 2), (range(6), 3)]); L
        Laminar matroid of rank 3 on 6 elements
        sage: L.rank([2, 4, 5])
        2
        sage: LaminarMatroid("abc", {"ab": 1, "bc": 1})
        Traceback (most recent call last):
        ...
        ValueError: the family is not laminar: {'a', 'b'} and {'b', 'c'} share 'b', but neither contains the other
    """

    _stored_as = "LaminarMatroid"

    # The family is kept as a tree, so that a deep one takes linear space. Node 0 is the ground
    # set, larger sets come first, and _home[x] is the smallest that holds element number x.

    def __init__(self, groundset: Iterable[Hashable], constraints: Any) -> None:
        self._groundset = frozenset(as_list(groundset, "groundset"))
        self._ground = GroundSet(sorted_labels(self._groundset))
        n = len(self._ground)
        self._home, self._parent, self._capacity = [0] * n, [0], [n]
        sizes = [n]
        for members, capacity in sorted(
            self._read(constraints), key=lambda c: (-len(c[0]), c[0][0])
        ):
            homes = set(map(self._home.__getitem__, members))
            parent = max(homes)
            if len(homes) > 1:
                raise self._crossing(members, parent)
            if len(members) == sizes[parent]:
                self._capacity[parent] = min(self._capacity[parent], capacity)
                continue
            node = len(sizes)
            for x in members:
                self._home[x] = node
            sizes.append(len(members))
            self._parent.append(parent)
            self._capacity.append(min(capacity, len(members)))

    def _read(self, constraints: Any) -> Iterable[tuple[list[int], int]]:
        pairs = constraints
        if has_keys(constraints):
            entries = as_mapping(constraints, "constraints")
            # A Family may also be a list of the pairs.
            if not is_indexed_family(constraints) or all(map(is_number, entries.values())):
                pairs = entries.items()
        for pair in as_family(pairs, "constraints"):
            try:
                subset, capacity = pair
            except (TypeError, ValueError):
                raise TypeError(
                    f"a constraint is a pair (subset, capacity), not {pair!r}"
                ) from None
            labels = as_list(subset, "a constraint's subset")
            try:
                members = set(map(self._ground.index.__getitem__, labels))
            except (KeyError, TypeError):
                members = {self._ground.number(e, "a constraint") for e in labels}
            capacity = as_integer(capacity, "a capacity")
            if members:
                yield sorted(members), capacity

    def _crossing(self, members: list[int], node: int) -> ValueError:
        shared = next(x for x in members if self._home[x] == node)
        return ValueError(
            f"the family is not laminar: {brief(self._sets()[node])} and "
            f"{brief(self._ground.labels(members))} share {self._ground.elements[shared]!r}, "
            "but neither contains the other"
        )

    def _sets(self) -> list[list[Hashable]]:
        sets: list[list[Hashable]] = [[] for _ in self._parent]
        for element, node in zip(self._ground.elements, self._home, strict=True):
            sets[node].append(element)
        for node in range(len(sets) - 1, 0, -1):
            sets[self._parent[node]] += sets[node]
        return sets

    def constraints(self) -> list[tuple[frozenset[Hashable], Integer]]:
        """
        Return the pairs ``(subset, capacity)``, larger sets first.

        Equal sets are merged, and no capacity exceeds the size of its set.

        EXAMPLES::

            sage: LaminarMatroid([1, 2, 3], [([1, 2], 1)]).constraints()
            [(frozenset({1, 2}), 1)]
        """
        pairs = [
            (frozenset(A), Integer(d)) for A, d in zip(self._sets(), self._capacity, strict=True)
        ]
        return pairs if self._capacity[0] < self.size() else pairs[1:]

    def _rank(self, X: Iterable[Hashable]) -> int:
        rank = [0] * len(self._parent)
        for element in X:
            rank[self._home[self._ground.index[element]]] += 1
        for node in range(len(rank) - 1, 0, -1):
            rank[self._parent[node]] += min(rank[node], self._capacity[node])
        return min(rank[0], self._capacity[0])

    def _minor(self, contractions: Any, deletions: Any) -> LaminarMatroid:
        contracted, gone = frozenset(contractions), frozenset(contractions).union(deletions)
        kept = (
            ([e for e in A if e not in gone], d - len(contracted.intersection(A)))
            for A, d in zip(self._sets(), self._capacity, strict=True)
        )
        return LaminarMatroid(self._groundset - gone, kept)

    def _presentation(self) -> Hashable:
        return self._groundset, tuple(self._home), tuple(self._parent), tuple(self._capacity)

    def _repr_(self) -> str:
        return f"Laminar matroid of rank {self.rank()} on {counted(self.size(), 'element')}"

    def _data(self) -> dict[str, Any]:
        return {
            "elements": self._ground.elements,
            "home": self._home,
            "parent": self._parent,
            "capacity": self._capacity,
            "name": self._name(),
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Any:
        matroid = cls(data["elements"], ())
        matroid._ground = GroundSet(data["elements"])
        matroid._home, matroid._parent = data["home"], data["parent"]
        matroid._capacity = data["capacity"]
        return matroid._named(data["name"])
