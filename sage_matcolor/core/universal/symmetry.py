"""Permutations that keep some families of sets, and the images of a family under them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import combinations, product
from math import inf
from typing import Any

import numpy as np

from ..basics.bitsets import bitset, members
from ..basics.monitor import Monitor
from ..basics.subsets import Permutation, image

#: The tries for one involution. Any that are missed only make the proof longer.
_EFFORT = 500
_MOST_IMAGES, _CHUNK = 60_000, 2000
_RECENT: dict[object, list[list[int]]] = {}


def involutions(
    n: int, families: Sequence[Collection[int]], monitor: Monitor, *, few: bool
) -> list[list[int]]:
    """For each pair of elements, one that swaps them and moves few others.

    With ``few``, one swap serves for all elements that single swaps relate to these two.
    """
    key = n, tuple(frozenset(family) for family in families if family), few
    if (known := _RECENT.get(key)) is None:  # the cases of a chain ask for the same ones
        known = _involutions(*key, monitor)
        if len(_RECENT) > 50:
            _RECENT.clear()
        _RECENT[key] = known
    return list(known)


def _involutions(
    n: int, families: Sequence[Collection[int]], few: bool, monitor: Monitor
) -> list[list[int]]:
    sets = list(map(set, families))
    around = [[(S, family) for family in sets for S in family if S >> x & 1] for x in range(n)]
    # For each pair, how many sets of each family hold both.
    shared = [
        [
            tuple(sum(S >> y & 1 for S, F in pairs if F is family) for family in sets)
            for y in range(n)
        ]
        for pairs in around
    ]
    profile, tries = list(map(sorted, shared)), 0
    alike = [bitset(y for y in range(n) if profile[y] == own) for own in profile]
    meeting = [defaultdict[tuple[int, ...], int](int) for _ in range(n)]
    for x, y in product(range(n), repeat=2):
        meeting[x][shared[x][y]] |= 1 << y

    def extended(
        permutation: list[int], x: int, y: int, done: int, options: list[int]
    ) -> list[int] | None:
        """``options`` has, for each element, the images that agree with those of ``done``."""
        nonlocal tries
        permutation[x], permutation[y], done = y, x, done | 1 << x | 1 << y
        tries += 1
        for S, family in around[x] if x == y else around[x] + around[y]:
            if not S & ~done and image(permutation, S) not in family:
                return None
        if not (rest := members((1 << n) - 1 ^ done)):
            return permutation
        options = list(options)
        for z in rest:
            options[z] &= meeting[y][shared[x][z]] & meeting[x][shared[y][z]] & ~done
            if not options[z]:
                return None
        for z in members(options[rest[0]]):
            if tries < _EFFORT and (found := extended(permutation, rest[0], z, done, options)):
                return found
        return None

    swaps, twin = [], list(range(n))
    for x, y in combinations(range(n), 2):
        monitor.tick()
        swap = [y if z == x else x if z == y else z for z in range(n)]
        if all(image(swap, S) in family for S, family in around[x] + around[y]):
            swaps.append(swap)
            twin[y] = twin[x]
    for x, y in combinations(range(n), 2):
        monitor.tick()
        if (
            twin[x] != twin[y]
            and profile[x] == profile[y]
            and (not few or (twin[x], twin[y]) == (x, y))
        ):
            tries = 0
            found = extended(list(range(n)), x, y, 0, alike)
            if found is not None and found not in swaps:
                swaps.append(found)
    return swaps


def _images(permutations: Any, sets: Sequence[int]) -> Any:
    """A row for each permutation, and a column for each set."""
    one, places = np.uint64(1), np.arange(permutations.shape[1], dtype=np.uint64)
    bits = np.array(sets, dtype=np.uint64) >> places[:, None] & one
    return (one << permutations.astype(np.uint64)) @ bits


class Orbit:
    """The images of a family, nearest first, each with a permutation that gives it.

    They are found as they are needed. A row has the numbers of its sets in ``_sets``.
    """

    def __init__(
        self, n: int, family: Sequence[int], swaps: Sequence[Permutation], monitor: Monitor
    ) -> None:
        self._sets, self._monitor = sorted(set(family)), monitor
        self._blocks = [(np.arange(len(self._sets))[None], np.arange(n, dtype=np.int8)[None])]
        self._search = self._breadth_first(swaps)

    def _breadth_first(self, swaps: Sequence[Permutation]) -> Iterator[None]:
        number = {S: k for k, S in enumerate(self._sets)}
        moved: Any = np.zeros((len(swaps), 0), dtype=np.intp)
        weights = np.random.RandomState(0).randint(2**62, size=len(number), dtype=np.int64) * 2 + 1

        def keys(rows: Any) -> Any:  # two rows with one key would only lose an image
            return (np.sort(rows, axis=1) * weights).sum(axis=1)

        seen, table = keys(self._blocks[0][0]), np.array(swaps, dtype=np.int8)
        for rows, permutations in self._blocks if swaps else ():
            self._monitor.tick()
            if reached := self._sets[moved.shape[1] : rows.max() + 1]:
                new, places = np.unique(_images(table, reached), return_inverse=True)
                numbers = np.array([number.setdefault(S, len(number)) for S in new.tolist()])
                self._sets += new[numbers >= len(self._sets)].tolist()
                moved = np.hstack([moved, numbers[places].reshape(len(swaps), -1)])
            images = moved[:, rows].reshape(-1, rows.shape[1])
            found, places = np.unique(keys(images), return_index=True)
            is_new = seen[np.searchsorted(seen, found) % len(seen)] != found
            seen, places = (
                np.sort(np.r_[seen, found[is_new]], kind="stable"),
                np.sort(places[is_new]),
            )
            for chunk in (places[k : k + _CHUNK] for k in range(0, len(places), _CHUNK)):
                swapped, before = np.divmod(chunk, len(rows))
                self._blocks.append((images[chunk], table[swapped[:, None], permutations[before]]))
            if len(seen) >= _MOST_IMAGES:
                return
            yield None

    def within(
        self, is_independent: Callable[[int], bool], most: int, looks: float = inf
    ) -> list[Permutation]:
        """So many permutations whose image is independent, or all within so many looks."""
        found: list[Permutation] = []
        holds, k = np.zeros(0, dtype=bool), 0
        while len(found) < most and looks > 0:
            if k == len(self._blocks) and (
                found or not any(k < len(self._blocks) for _ in self._search)
            ):
                break
            rows, permutations = self._blocks[k]
            new = self._sets[len(holds) : rows.max() + 1]
            holds = np.append(holds, np.fromiter(map(is_independent, new), bool, len(new)))
            found += permutations[holds[rows].all(axis=1)][: most - len(found)].tolist()
            k, looks = k + 1, looks - len(rows)
        return found
