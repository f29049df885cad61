"""Laminar matroids.

The family is kept as a tree, so that a deep one takes linear space. Each *node* is a set of the family,
and node 0 is the ground set. A node's *parent* is the smallest set that properly contains it. Larger sets
get smaller numbers, so a parent comes before its children. The elements are numbered too, and the
*home* of an element is the smallest set that holds it.

These names come from other modules:

- A ``GroundSet`` numbers some labels in the order given. It has the list ``elements`` and the dict
  ``index``, and ``labels`` turns numbers back into labels. Its ``find`` and ``number`` also know
  other spellings of a label, such as (v, u) for the edge (u, v). For what is no element, ``find``
  returns ``None`` and ``number`` raises an error.
- ``has_keys`` is true for a dict, and for an *indexed family*: a Sage ``Family`` or a pandas
  ``Series``, which has keys and may also stand for its values. ``as_mapping`` returns the entries
  of either as a dict.
- Each function ``as_...`` returns the user's value in the form that it names, or raises an error
  that calls the value by the given name. ``as_integer`` also refuses a negative number.
- ``sorted_labels`` sorts any labels, in an order that is the same in every process.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from sage.rings.integer import Integer

from ..support.arguments import as_family, as_integer, as_list, is_number
from ..support.keys import as_mapping, has_keys, is_indexed_family
from ..support.labels import GroundSet, brief, counted, sorted_labels
from .base import PresentedMatroid


class _SetWithCapacity(NamedTuple):
    """A nonempty set of the family, as the sorted numbers of its elements."""

    members: list[int]
    capacity: int


def _larger_first(constraint: _SetWithCapacity) -> tuple[int, int]:
    """Return the key that sorts sets by falling size, and then by their least elements."""
    return -len(constraint.members), constraint.members[0]


def _as_pairs(constraints: Any) -> list[Any]:
    """Return the items of a dict from subset to capacity, or the pairs in any other collection.

    A ``Family`` or a ``Series`` may be either. It is such a dict if all its values are numbers.
    """
    if has_keys(constraints):
        entries = as_mapping(constraints, "constraints")
        if not is_indexed_family(constraints) or all(map(is_number, entries.values())):
            return list(entries.items())
    return as_family(constraints, "constraints")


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

    def __init__(self, groundset: Iterable[Hashable], constraints: Any) -> None:
        """Number the elements, and build the tree from the ground set alone, whose capacity forbids nothing."""
        self._groundset = frozenset(as_list(groundset, "groundset"))
        self._ground = GroundSet(sorted_labels(self._groundset))
        n = len(self._ground)
        self._home = [0] * n
        self._parent = [0]
        self._capacity = [n]
        self._build_tree(self._read(constraints))

    def _build_tree(self, constraints: list[_SetWithCapacity]) -> None:
        """Add the sets to the tree, which so far has only the ground set.

        Larger sets go first. So if the family is laminar, the members of the next set all have one
        home, which is its parent or is the same set again.

        If they have several homes, the set crosses the home with the largest number (see
        ``_crossing``), and a ``ValueError`` says so. A set that is given twice keeps the smaller capacity.
        """
        size_of_node = [len(self._ground)]
        for members, capacity in sorted(constraints, key=_larger_first):
            homes = set(map(self._home.__getitem__, members))
            parent = max(homes)
            if len(homes) > 1:
                raise self._crossing(members, parent)
            if len(members) == size_of_node[parent]:  # the same set again
                self._capacity[parent] = min(self._capacity[parent], capacity)
                continue
            node = len(size_of_node)
            for x in members:
                self._home[x] = node
            size_of_node.append(len(members))
            self._parent.append(parent)
            self._capacity.append(min(capacity, len(members)))

    def _read(self, constraints: Any) -> list[_SetWithCapacity]:
        """Return the user's constraints in numbers, without those on the empty set."""
        found = []
        for pair in _as_pairs(constraints):
            try:
                subset, capacity = pair
            except (TypeError, ValueError):
                raise TypeError(
                    f"a constraint is a pair (subset, capacity), not {pair!r}"
                ) from None
            labels = as_list(subset, "a constraint's subset")
            try:
                members = set(map(self._ground.index.__getitem__, labels))
            except (KeyError, TypeError):  # an edge may be spelt in another way
                members = {self._ground.number(e, "a constraint") for e in labels}
            capacity = as_integer(capacity, "a capacity")
            if members:
                found.append(_SetWithCapacity(sorted(members), capacity))
        return found

    def _crossing(self, members: list[int], node: int) -> ValueError:
        """Return the error for a set whose members have several homes, of which ``node`` is the last.

        That node is no smaller than the set, and misses the members with an earlier home. So they cross.
        """
        shared = next(x for x in members if self._home[x] == node)
        return ValueError(
            f"the family is not laminar: {brief(self._sets()[node])} and "
            f"{brief(self._ground.labels(members))} share {self._ground.elements[shared]!r}, "
            "but neither contains the other"
        )

    def _sets(self) -> list[list[Hashable]]:
        """Return the elements of each node: those whose home it is, and those of its children."""
        sets: list[list[Hashable]] = [[] for _ in self._parent]
        for element, node in zip(self._ground.elements, self._home, strict=True):
            sets[node].append(element)
        for node in reversed(range(1, len(sets))):  # children before their parents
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
            (frozenset(members), Integer(capacity))
            for members, capacity in zip(self._sets(), self._capacity, strict=True)
        ]
        is_ground_set_bound = self._capacity[0] < self.size()
        return pairs if is_ground_set_bound else pairs[1:]

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the rank of ``X``, by going up the tree.

        A node is offered the elements of ``X`` whose home it is, and what its children pass on. It
        passes on as many of them as its capacity allows.
        """
        offered = [0] * len(self._parent)
        for element in X:
            offered[self._home[self._ground.index[element]]] += 1
        for node in reversed(range(1, len(offered))):  # children before their parents
            offered[self._parent[node]] += min(offered[node], self._capacity[node])
        return min(offered[0], self._capacity[0])

    def _minor(self, contractions: Any, deletions: Any) -> LaminarMatroid:
        """Return the minor, in which a contracted element has used up one unit in each of its sets.

        Sage passes an independent set as ``contractions``, so no capacity becomes negative.
        """
        contracted = frozenset(contractions)
        removed = contracted.union(deletions)
        constraints = []
        for members, capacity in zip(self._sets(), self._capacity, strict=True):
            rest = [e for e in members if e not in removed]
            constraints.append((rest, capacity - len(contracted.intersection(members))))
        return LaminarMatroid(self._groundset - removed, constraints)

    def _presentation(self) -> Hashable:
        """Return what two such matroids are compared by: the ground set and the tree."""
        return self._groundset, tuple(self._home), tuple(self._parent), tuple(self._capacity)

    def _repr_(self) -> str:
        return f"Laminar matroid of rank {self.rank()} on {counted(self.size(), 'element')}"

    def _data(self) -> dict[str, Any]:
        """Return the stored form, which is the tree itself."""
        return {
            "elements": self._ground.elements,
            "home": self._home,
            "parent": self._parent,
            "capacity": self._capacity,
            "name": self._name(),
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Any:
        """Return the matroid that has this stored form, with the elements numbered as they were."""
        matroid = cls(data["elements"], ())
        matroid._ground = GroundSet(data["elements"])
        matroid._home = data["home"]
        matroid._parent = data["parent"]
        matroid._capacity = data["capacity"]
        return matroid._named(data["name"])
