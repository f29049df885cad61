"""Counting element by element, with a memory of the states.

A class matters to the rest only by the elements that may still join it, and by the room that it
has left for those. Classes that agree in this are counted once, whatever their colors.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import Any

from ..basics.bitsets import bitset
from ..model.constraints import KnownConstraints
from ..model.instance import Instance
from ..oracles.base import Matroid, group_by
from .memo import Counting, total
from .minors import minors_of

#: Which rules it obeys; what may join it; the room in each wide limit that it has begun and that
#: could still stop an element; its minor of each unlisted matroid; and whether it is in use.
Class = tuple[int, int, tuple[tuple[int, int], ...], tuple[Any, ...], bool]
#: The elements left, the classes, how many more may come into use, and how many may be left over.
State = tuple[int, tuple[Class, ...], int, int]
#: Elements with more colors to choose from than this count as equally free.
_MOST_OPTIONS = 30
_MOST_FOR_FLATS = 64


def count_by_elements(constraints: KnownConstraints, most: int, spare: int = 0) -> Counting:
    """The ways to leave over ``spare`` elements, and to put the others in at most ``most`` classes."""
    instance, n = constraints.instance, constraints.instance.n
    yield 3 * constraints.steps_to_list
    is_one_matroid = (
        len(constraints.unlisted) == 1 and not constraints.listed and n <= _MOST_FOR_FLATS
    )
    order = (
        _order_by_flats(*constraints.unlisted.values())
        if is_one_matroid
        else _order_by_limits(constraints)
    )
    place = {x: k for k, x in enumerate(order)}
    kinds = _kinds(instance)
    rules = [_Rules(own, order) for own in _limits_by_kind(constraints, kinds)]
    # An element that may be left over is never forced, and to take it early only splits the states.
    counter = _Counter(rules, constraints, keeps_order=is_one_matroid and spare > 0)
    left = (1 << n) - 1
    listing = [0] * instance.palette
    for x, colors in enumerate(instance.lists or ()):
        constraints.monitor.tick()
        for c in colors:
            listing[c] |= 1 << place[x]
    classes = [
        counter.empty(kind, listing[c], instance.palette_fits_in(most))
        for kind, colors in enumerate(kinds)
        for c in colors
    ]
    given: dict[int, Class] = {}
    for x, c in (instance.fixed or {}).items():
        own = given.get(c) or counter.empty(0, left, True)
        if not own[1] >> place[x] & 1:
            return 0
        left ^= 1 << place[x]
        given[c] = counter.joined(own, place[x], left)
    room = 0 if classes and instance.palette_fits_in(most) else most - len(given)
    if room < 0 or not left:
        return int(room >= 0)
    start = counter.settled(left, [*classes, *given.values()], room, spare)
    width = min(most, n) + instance.palette
    rows = sum(matroid.full_rank() for matroid in constraints.unlisted.values())
    key_bytes = width * (110 + (n // 8 + 40 * bool(rows)) * (1 + rows))
    return (yield from total(start, counter.branches, key_bytes, 20 + width * (5 + rows)))


def _kinds(instance: Instance) -> list[list[int]]:
    """The colors, in groups with the same matroids and the same size. There is at least one."""
    return group_by(
        tuple(map(id, instance.matroids_of_color(c))) for c in range(instance.palette)
    ) or [[]]


def _limits_by_kind(
    constraints: KnownConstraints, kinds: Sequence[Sequence[int]]
) -> list[KnownConstraints]:
    instance = constraints.instance
    if not instance.colors_differ():
        return [constraints]
    own = ([*instance.matroids, *instance.matroids_of_color(colors[0])] for colors in kinds)
    return [
        KnownConstraints(instance._replace(matroids=matroids), constraints.monitor)
        for matroids in own
    ]


class _Rules:
    """The constraints on one kind of class, with the elements numbered along ``order``."""

    def __init__(self, constraints: KnownConstraints, order: Sequence[int]) -> None:
        place = {x: k for k, x in enumerate(order)}
        self.rivals = [0] * len(order)
        #: For each element, the positions and the ranks of its limits of a rank above 1.
        self.wide: list[list[tuple[int, int]]] = [[] for _ in order]
        self.masks: list[int] = []
        for k, (_, elements, rank) in enumerate(constraints.listed):
            self.masks.append(mask := bitset(map(place.__getitem__, elements)))
            for x in elements:
                if rank == 1:
                    self.rivals[place[x]] |= mask
                else:
                    self.wide[place[x]].append((k, rank))
        self.minors = [
            minors_of(M, order, constraints.components[i]) for i, M in constraints.unlisted.items()
        ]
        self.largest = min([len(order), *(M.full_rank() for M in constraints.instance.matroids)])


class _Counter:
    def __init__(
        self, rules: Sequence[_Rules], constraints: KnownConstraints, keeps_order: bool
    ) -> None:
        """Unless it ``keeps_order``, the element with the fewest options comes next."""
        self.rules, self.monitor, self.keeps_order = rules, constraints.monitor, keeps_order
        self.has_lists = constraints.instance.lists is not None
        self.has_minors = any(own.minors for own in rules)

    def empty(self, kind: int, may: int, is_used: bool) -> Class:
        minors = tuple([own.restricted(own.whole, may) for own in self.rules[kind].minors])
        return kind, may, (), minors, is_used

    def joined(self, before: Class, x: int, left: int) -> Class:
        kind, may, rooms, minors, _ = before
        rules = self.rules[kind]
        may &= left & ~rules.rivals[x]
        if rules.wide[x]:
            room = dict(rooms)
            for k, rank in rules.wide[x]:
                room[k] = room.get(k, rank) - 1
                if not room[k]:
                    may &= ~rules.masks[k]
            rooms = tuple(sorted(room.items()))
        if minors:
            smaller = [
                own.contracted(minor, x) for own, minor in zip(rules.minors, minors, strict=True)
            ]
            for _, not_spanned in smaller:
                may &= not_spanned
            minors = tuple([minor for minor, _ in smaller])
        return kind, may, rooms, minors, True

    def settled(self, left: int, classes: list[Class], room: int, spare: int) -> State:
        """Without what no longer matters. A room that is forgotten is then too large to matter."""
        kept = []
        for kind, may, rooms, minors, is_used in classes:
            if (may := may & left) and (is_used or room):
                if rooms:
                    masks = self.rules[kind].masks
                    rooms = tuple([(k, r) for k, r in rooms if (may & masks[k]).bit_count() > r])
                if minors:
                    pairs = zip(self.rules[kind].minors, minors, strict=True)
                    minors = tuple([own.restricted(minor, may) for own, minor in pairs])
                kept.append((kind, may, rooms, minors, is_used))
        return left, tuple(sorted(kept)), min(room, left.bit_count()), spare

    def _places(self, classes: Sequence[Class], room: int) -> int:
        """No more elements than this can still be placed."""
        places = 0 if self.has_lists else room * self.rules[0].largest
        for kind, may, _, minors, _ in classes:
            pairs = zip(self.rules[kind].minors, minors, strict=True)
            places += min([own.rank(minor, may) for own, minor in pairs], default=may.bit_count())
        return places

    def branches(self, state: State) -> Iterator[tuple[int, State, State | None]]:
        """The next element joins each class in turn, or is left over."""
        left, classes, room, spare = state
        if self.has_minors and self._places(classes, room) + spare < left.bit_count():
            return
        new = [self.empty(0, left, False)] if room and not self.has_lists else []
        compared = min(len(classes), _MOST_OPTIONS) if self.has_lists else 0
        several = [left, 0, 0, 0, *[0] * compared]  # the elements with k options or more
        for j, (_, may, *_) in enumerate((*classes, *new)):
            for k in range(min(j + 1, len(several) - 1), 0, -1):
                several[k] |= several[k - 1] & may
        if (left & ~several[1]).bit_count() > spare:
            return
        scarce = next(filter(None, (left & ~mask for mask in several)), left)
        first = left if self.keeps_order else scarce
        bit = first & -first
        x, left = bit.bit_length() - 1, left ^ bit
        if spare:
            child = self.settled(left, list(classes), room, spare - 1)
            yield 1, child, child if left else None
        for own, weight in Counter((*classes, *new)).items():
            if own[1] & bit:
                if len(classes) > _MOST_OPTIONS:
                    self.monitor.tick()
                others = list(classes)
                if self.has_lists or own[4]:
                    others.remove(own)
                others.append(self.joined(own, x, left))
                child = self.settled(left, others, room - (not own[4]), spare)
                yield weight, child, child if left else None


def _order_by_flats(matroid: Matroid) -> list[int]:
    """What is left is a flat as often as can be, and a large one for its rank. It has few minors."""
    basis, order = list[int](), dict[int, None]()
    while len(order) < matroid.n:
        flats = {x: matroid.closure([*basis, x]) for x in range(matroid.n) if x not in order}
        basis.append(max(flats, key=lambda x: len(flats[x])))
        order.update(dict.fromkeys(flats[basis[-1]]))
    return list(reversed(order))


def _order_by_limits(constraints: KnownConstraints) -> list[int]:
    """Next comes an element that is in many limits that have been begun, and in few others."""
    n, sets = constraints.instance.n, [constraint.elements for constraint in constraints.listed]
    sets += (X for components in constraints.components.values() for X in components)
    around: list[list[int]] = [[] for _ in range(n)]
    for k, elements in enumerate(sets):
        for x in elements:
            around[x].append(k)
    order: dict[int, None] = {}
    begun, opens = set[int](), list(map(len, around))
    for first in sorted(range(n), key=opens.__getitem__):
        heap = [(0, 0, first)]
        while heap:
            if (x := heappop(heap)[2]) not in order:
                constraints.monitor.tick()
                order[x] = None
                for k in set(around[x]) - begun:
                    begun.add(k)
                    for y in sets[k]:
                        opens[y] -= 1
                        heappush(heap, (2 * opens[y] - len(around[y]), len(order), y))
    return list(order)
