"""Counting element by element, with a memory of the states.

A class matters to the rest only by the elements that may still join it, and by the room that it
has left for those. Classes that agree in this are counted once, whatever their colors.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from heapq import heappop, heappush

from ..basics.bitsets import bitset, members
from ..model.limits import Limits
from .memo import total

#: What may join it; the room in each wide limit that it has begun and that could still stop an
#: element; its members in components of unlisted matroids that are not finished; if it is in use.
Class = tuple[int, tuple[tuple[int, int], ...], int, bool]
#: The elements left, the classes, how many more may come into use, and how many may be left over.
State = tuple[int, tuple[Class, ...], int, int]
#: Elements with more colors to choose from than this count as equally free.
_MOST_OPTIONS = 30


def count_by_elements(limits: Limits, most: int, spare: int = 0) -> int:
    """The ways to leave over ``spare`` elements, and to put the others in at most ``most`` classes."""
    counter = _Counter(limits)
    instance, place = limits.instance, counter.place
    left = (1 << instance.n) - 1
    listing = [0] * instance.palette
    for x, colors in enumerate(instance.lists or ()):
        limits.monitor.tick()
        for c in colors:
            listing[c] |= 1 << place[x]
    classes: list[Class] = [(may, (), 0, instance.has_colors(most)) for may in listing]
    given: dict[int, Class] = {}
    for x, c in (instance.fixed or {}).items():
        own = given.get(c, (left, (), 0, True))
        left ^= 1 << place[x]
        given[c] = counter.joined(own, place[x], left)
    room = 0 if classes and instance.has_colors(most) else most - len(given)
    if room < 0 or not left:
        return int(room >= 0)
    start = counter.settled(left, [*classes, *given.values()], room, spare)
    key_bytes = (min(most, instance.n) + instance.palette) * (110 + instance.n // 8)
    return total(start, counter.branches, key_bytes, limits.monitor)


class _Counter:
    """The elements are renumbered, so that few constraints have both earlier and later ones."""

    def __init__(self, limits: Limits) -> None:
        n, self.has_lists = limits.instance.n, limits.instance.lists is not None
        self.monitor = limits.monitor
        self.order = _narrow_order(limits)
        self.place = place = {x: k for k, x in enumerate(self.order)}
        self.rivals = [0] * n
        self.wide: list[list[tuple[int, int]]] = [[] for _ in range(n)]
        self.masks, self.cliques = list[int](), list[tuple[int, int]]()
        for k, (_, elements, rank) in enumerate(limits.listed):
            self.masks.append(mask := bitset(map(place.__getitem__, elements)))
            for x in elements:
                if rank == 1:
                    self.rivals[place[x]] |= mask
                else:
                    self.wide[place[x]].append((k, rank))
        self.matroids = list(limits.unlisted.values())
        pieces = (X for components in limits.components.values() for X in components)
        self.components = [bitset(map(place.__getitem__, X)) for X in pieces]
        self.spanned = lru_cache(100_000)(self._spanned)

    def _spanned(self, held: int) -> int:
        elements, mask = [self.order[k] for k in members(held)], 0
        for matroid in self.matroids:
            mask |= bitset(map(self.place.__getitem__, matroid.closure(elements)))
        return mask

    def joined(self, before: Class, x: int, left: int) -> Class:
        may, rooms, held, _ = before
        may &= left & ~self.rivals[x]
        if self.wide[x]:
            room = dict(rooms)
            for k, rank in self.wide[x]:
                room[k] = room.get(k, rank) - 1
                if not room[k]:
                    may &= ~self.masks[k]
            rooms = tuple(sorted(room.items()))
        if self.matroids:
            held |= 1 << x
            may &= ~self.spanned(held)
        return may, rooms, held, True

    def settled(self, left: int, classes: list[Class], room: int, spare: int) -> State:
        """Without what no longer matters. A room that is forgotten is then too large to matter."""
        masks, live, kept = self.masks, 0, []
        for component in self.components:
            if component & left:
                live |= component
        for may, rooms, held, is_used in classes:
            if (may := may & left) and (is_used or room):
                if rooms:
                    rooms = tuple([(k, r) for k, r in rooms if (may & masks[k]).bit_count() > r])
                kept.append((may, rooms, held & live, is_used))
        return left, tuple(sorted(kept)), min(room, left.bit_count()), spare

    def branches(self, state: State) -> Iterator[tuple[int, State, State | None]]:
        left, classes, room, spare = state
        new = [(left, (), 0, False)] if room and not self.has_lists else []
        compared = min(len(classes), _MOST_OPTIONS) if self.has_lists else 0
        several = [left, 0, 0, 0, *[0] * compared]  # the elements with k options or more
        for j, (may, *_) in enumerate((*classes, *new)):
            for k in range(min(j + 1, len(several) - 1), 0, -1):
                several[k] |= several[k - 1] & may
        if (left & ~several[1]).bit_count() > spare:
            return
        scarce = next(filter(None, (left & ~mask for mask in several)), left)
        bit = scarce & -scarce
        x, left = bit.bit_length() - 1, left ^ bit
        if spare:
            child = self.settled(left, list(classes), room, spare - 1)
            yield 1, child, child if left else None
        for own, weight in Counter((*classes, *new)).items():
            if own[0] & bit:
                if len(classes) > _MOST_OPTIONS:
                    self.monitor.tick()
                others = list(classes)
                if self.has_lists or own[3]:
                    others.remove(own)
                others.append(self.joined(own, x, left))
                child = self.settled(left, others, room - (not own[3]), spare)
                yield weight, child, child if left else None


def _narrow_order(limits: Limits) -> list[int]:
    """Next comes an element that is in many limits that have been begun, and in few others."""
    n, sets = limits.instance.n, [limit.elements for limit in limits.listed]
    sets += (X for components in limits.components.values() for X in components)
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
                limits.monitor.tick()
                order[x] = None
                for k in set(around[x]) - begun:
                    begun.add(k)
                    for y in sets[k]:
                        opens[y] -= 1
                        heappush(heap, (2 * opens[y] - len(around[y]), len(order), y))
    return list(order)
