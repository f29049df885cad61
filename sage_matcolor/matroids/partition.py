"""Partition matroids with capacities.

The parts are numbered in the order given. A part may also have a *key*, by which pictures call it. An
*indexed family* is a Sage ``Family`` or a pandas ``Series``: it has keys, and also stands for its values.

These names come from other modules:

- ``has_keys`` is true for a dict and for an indexed family, and ``as_mapping`` returns the entries
  of either as a dict. ``keys_in_order`` lists a family's keys in the order of its values. A lazy
  family ``is_endless`` if it has too many keys to list. ``UNORDERED`` are the types of sets.
- Each function ``as_...`` returns the user's value in the form that it names, or raises an error
  that calls the value by the given name. ``as_integer`` also refuses a negative number.
- A ``GroundSet`` numbers some labels in the order given. It has the list ``elements`` and the dict
  ``index``, and ``labels`` turns numbers back into labels. Its ``find`` and ``number`` also know
  other spellings of a label, such as (v, u) for the edge (u, v). For what is no element, ``find``
  returns ``None`` and ``number`` raises an error.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from sage.rings.integer import Integer

from ..support.arguments import as_function, as_integer, as_list, as_sets, is_number
from ..support.keys import as_mapping, has_keys, is_endless, is_indexed_family, keys_in_order
from ..support.labels import UNORDERED, GroundSet, counted, is_plain, sorted_labels
from .base import PresentedMatroid


def read_capacities(capacities: Any, sets: Any, count: int, noun: str) -> list[int]:
    """Return the capacity of each of the ``count`` ``sets``, which an error calls by ``noun``.

    The user gives one number for all, or one for each. Capacities without keys are paired with the
    sets by their order, so neither argument may be unordered. Capacities with keys need exactly the
    keys of the sets, which for a list are its positions. But a plain dict beside a plain list is
    refused, since its keys might be meant as positions or as anything else.
    """
    if is_number(capacities):
        return [as_integer(capacities, "the capacity")] * count
    out_of_order = TypeError(f"with one capacity for each {noun}, give both in order, as lists")
    if isinstance(sets, UNORDERED) or isinstance(capacities, UNORDERED):
        raise out_of_order
    if has_keys(capacities):
        keys = keys_in_order(sets) if is_indexed_family(sets) else list(range(count))
        capacity_of = as_mapping(capacities, "capacities")
        is_family = is_indexed_family(sets) or is_indexed_family(capacities)
        if not is_family or set(capacity_of) != set(keys):
            raise out_of_order
        capacities = [capacity_of[key] for key in keys]
    given = as_list(capacities, "capacities")
    if len(given) != count:
        raise ValueError(f"got {len(given)} capacities for {counted(count, noun)}")
    return [as_integer(capacity, f"capacities[{p}]") for p, capacity in enumerate(given)]


def _with_edges_as_in(elements: list[Any], values: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """Return the dict with an entry for each edge among the elements that it has only as ``(v, u)``.

    Nothing is added if pairs have a direction. That is so if the elements hold one in both orders,
    and then ``ground.find`` turns no pair round. It is also so if the dict gives the two orders
    different values.

    ``found`` has the value that the dict gives to each element under any spelling. The user's dict
    is not changed, and the copy of a ``defaultdict`` keeps its default.
    """
    missing = {element for element in elements if element not in values}
    if not missing:
        return values
    ground = GroundSet(dict.fromkeys(elements))
    found: dict[Hashable, Any] = {}
    for label, value in values.items():
        x = ground.find(label)
        if x is None:
            continue
        earlier = found.setdefault(ground.elements[x], value)
        if earlier != value:
            return values
    completed = values.copy() if isinstance(values, defaultdict) else dict(values)
    completed.update((edge, found[edge]) for edge in missing if edge in found)
    return completed


def _parts_by_value(elements: list[Any], key: Any) -> dict[Hashable, list[Hashable]]:
    """Return the elements under the values that the dict or the function ``key`` gives them.

    The values come in the order in which they first appear. ``as_function`` turns a dict into the
    function of its keys, for which a missing key is a ``ValueError``. An endless family cannot be
    listed, so its edges are not turned round.
    """
    if has_keys(key) and not is_endless(key):
        key = _with_edges_as_in(elements, as_mapping(key, "key"))
    value_of = as_function(key, "key")
    parts: dict[Hashable, list[Hashable]] = {}
    for element in elements:
        value = value_of(element)
        try:
            parts.setdefault(value, []).append(element)
        except TypeError:
            raise TypeError(
                f"the key of {element!r} is {value!r}, which is not hashable; use a tuple"
            ) from None
    return parts


class CapacitatedPartitionMatroid(PresentedMatroid):
    """
    The matroid whose independent sets take at most its capacity from each part.

    INPUT:

    - ``parts`` -- disjoint collections; their union is the ground set
    - ``capacities`` -- (default: 1) one nonnegative integer, or one for each part

    EXAMPLES::

        sage: P = CapacitatedPartitionMatroid([[1, 2, 3], [4, 5]], [2, 1]); P
        Partition matroid of rank 3 on 5 elements with 2 parts
        sage: P.is_independent([1, 2, 4]), P.is_independent([4, 5])
        (True, False)
        sage: CapacitatedPartitionMatroid([[1, 2], [2, 3]])
        Traceback (most recent call last):
        ...
        ValueError: the parts overlap: 2 is in parts[0] and in parts[1]
    """

    _stored_as = "CapacitatedPartitionMatroid"
    #: What the pictures call the parts, if not by their positions.
    _keys: list[Hashable] | None = None

    def __init__(self, parts: Iterable[Iterable[Hashable]], capacities: Any = 1) -> None:
        """Record the part of each element, and refuse an element that is in two parts.

        An element that is twice in one part counts once. ``read_capacities`` gets the parts as the
        user gave them only for their order and keys, so it does no harm if an iterator is used up
        by then.
        """
        self._part_of: dict[Hashable, int] = {}
        self._parts: list[frozenset[Hashable]] = []
        for p, members in enumerate(as_sets(parts, "parts")):
            for e in members:
                try:
                    earlier = self._part_of.setdefault(e, p)
                except TypeError:
                    raise TypeError(f"{e!r} in parts[{p}] is not hashable; use a tuple") from None
                if earlier != p:
                    raise ValueError(
                        f"the parts overlap: {e!r} is in parts[{earlier}] and in parts[{p}]"
                    )
            self._parts.append(frozenset(members))
        self._groundset = frozenset(self._part_of)

        self._capacities = read_capacities(capacities, parts, len(self._parts), "part")

    @classmethod
    def from_function(
        cls, groundset: Iterable[Hashable], key: Any, capacities: Any = 1
    ) -> CapacitatedPartitionMatroid:
        """
        Return the partition matroid in which the elements with one value of ``key`` are a part.

        Pictures call each part by that value.

        INPUT:

        - ``groundset`` -- a collection of elements
        - ``key`` -- a function or a dict, which gives each element a hashable value. A dict may have
          an undirected edge ``(u, v)`` as ``(v, u)``.
        - ``capacities`` -- (default: 1) a number, or a dict or a function of that value

        EXAMPLES::

            sage: P = CapacitatedPartitionMatroid.from_function(range(6), lambda x: x % 2, {0: 1, 1: 2})
            sage: P.parts(), P.capacities()
            ([frozenset({0, 2, 4}), frozenset({1, 3, 5})], [1, 2])
        """
        parts = _parts_by_value(as_list(groundset, "groundset"), key)
        if not is_number(capacities):
            capacity_of = as_function(capacities, "capacities")
            capacities = [as_integer(capacity_of(v), f"the capacity of {v!r}") for v in parts]
        return cls(parts.values(), capacities)._keyed(list(parts))

    def _keyed(self, keys: list[Hashable] | None) -> CapacitatedPartitionMatroid:
        """Give the parts of this new matroid their keys, and return it."""
        self._keys = keys
        return self

    def _key_of(self, element: Hashable) -> Hashable:
        """Return the key of this element's part, or else the part's position."""
        p = self._part_of[element]
        return p if self._keys is None else self._keys[p]

    def parts(self) -> list[frozenset[Hashable]]:
        """
        Return the parts, in the order given.

        EXAMPLES::

            sage: CapacitatedPartitionMatroid([[1, 2], [3]]).parts()
            [frozenset({1, 2}), frozenset({3})]
        """
        return list(self._parts)

    def capacities(self) -> list[Integer]:
        """
        Return the capacity of each part.

        EXAMPLES::

            sage: CapacitatedPartitionMatroid([[1, 2], [3]], 2).capacities()
            [2, 2]
        """
        return [Integer(d) for d in self._capacities]

    def _rank(self, X: Iterable[Hashable]) -> int:
        """Return the sum over the parts of their elements in ``X``, each up to its capacity."""
        parts = map(self._part_of.__getitem__, X)
        if self._has_unit_capacities:
            return len(set(parts))
        return sum(min(count, self._capacities[p]) for p, count in Counter(parts).items())

    @cached_property
    def _has_unit_capacities(self) -> bool:
        return set(self._capacities) == {1}

    def _pairs(self) -> list[tuple[frozenset[Hashable], int]]:
        """Return each nonempty part with its rank, which is its capacity cut down to its size."""
        pairs = zip(self._parts, self._capacities, strict=True)
        return [(part, min(capacity, len(part))) for part, capacity in pairs if part]

    def _minor(self, contractions: Any, deletions: Any) -> CapacitatedPartitionMatroid:
        """Return the minor, in which each contracted element has used up one unit of capacity.

        Sage passes an independent set as ``contractions``, so no capacity becomes negative. A part
        that loses all its elements is dropped.
        """
        contracted = frozenset(contractions)
        removed = contracted.union(deletions)
        pairs = []
        for part, rank in self._pairs():
            rest = part - removed
            if rest:
                pairs.append((rest, rank - len(part & contracted)))
        return self._with_parts(pairs)

    def _with_parts(
        self, pairs: list[tuple[frozenset[Hashable], int]]
    ) -> CapacitatedPartitionMatroid:
        """Return the matroid with these parts and capacities.

        Each new part is a nonempty subset of an old one, and keeps its key.
        """
        parts = [part for part, _ in pairs]
        capacities = [capacity for _, capacity in pairs]
        matroid = CapacitatedPartitionMatroid(parts, capacities)
        if self._keys is None:
            return matroid
        one_of_each = [next(iter(part)) for part in parts]
        return matroid._keyed([self._key_of(element) for element in one_of_each])

    def dual(self) -> CapacitatedPartitionMatroid:
        """
        Return the dual, which has the same parts.

        EXAMPLES::

            sage: CapacitatedPartitionMatroid([[1, 2, 3], [4, 5]]).dual().capacities()
            [2, 1]
        """
        return self._with_parts([(part, len(part) - rank) for part, rank in self._pairs()])

    def _presentation(self) -> Hashable:
        """Return what two such matroids are compared by: the parts with their ranks, in no order."""
        return frozenset(self._pairs())

    def _repr_(self) -> str:
        return (
            f"Partition matroid of rank {self.rank()} on {counted(self.size(), 'element')} "
            f"with {counted(len(self._parts), 'part')}"
        )

    def _data(self) -> dict[str, Any]:
        """Return the stored form."""
        parts = [sorted_labels(part) for part in self._parts]
        data = {"parts": parts, "capacities": self._capacities, "name": self._name()}
        if self._keys is not None:  # a key may be anything, and is only ever shown
            data["keys"] = [key if is_plain(key) else str(key) for key in self._keys]
        return data

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Any:
        """Return the matroid that has this stored form."""
        matroid = cls(data["parts"], data["capacities"])._keyed(data.get("keys"))
        return matroid._named(data["name"])
