"""The images of a family of sets under the group that some permutations generate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Any

import numpy as np

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation

_MOST_IMAGES, _CHUNK = 60_000, 2000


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

    def every(self, most: float = inf) -> Iterator[tuple[frozenset[int], list[int]]]:
        """The images, each with a permutation that gives it. It stops soon after so many."""
        k = count = 0
        while count < most and (
            k < len(self._blocks) or any(k < len(self._blocks) for _ in self._search)
        ):
            rows, permutations = self._blocks[k]
            for row, permutation in zip(rows.tolist(), permutations.tolist(), strict=True):
                yield frozenset(map(self._sets.__getitem__, row)), permutation
            k, count = k + 1, count + len(rows)
