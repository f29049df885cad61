"""The images of a family of sets under the group that some permutations, the *swaps*, generate.

A set is the integer that has its elements as bits, and a permutation lists the image of each element.
An orbit may be huge, so it is searched breadth first, only as far as it is needed, and only up to a
bound. An image that is missed can make a proof longer, but not wrong.

The search works on whole arrays. Each set that it meets gets a number, and an image of the family is a
*row* with the numbers of its sets.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation
from .question import SetTest

#: The search ends with so many images. Those further away cost more to look at than they help.
_MAX_IMAGES = 60_000
#: All swaps are applied to so many images at once, which bounds the memory.
_ROWS_IN_A_BLOCK = 2000


class _ImageBlock(NamedTuple):
    """Some images of the family."""

    rows: NDArray[np.intp]
    #: For each row, a permutation that takes the family to it.
    permutations: NDArray[np.int8]


class Orbit:
    """The images of a family of subsets of 0..n-1, nearest first. The first is the family itself."""

    def __init__(
        self, n: int, family: Sequence[int], swaps: Sequence[Permutation], monitor: Monitor
    ) -> None:
        """Begin the search with one block, which has the family itself and the identity.

        The family must not be empty. A set has to fit in a machine word, so n is at most 64.
        """
        self._monitor = monitor
        self._swaps = np.array(swaps, np.int8)
        #: The sets that have been met, by their numbers, and the number of each.
        self._sets = sorted(set(family))
        self._number_of = {subset: number for number, subset in enumerate(self._sets)}
        #: ``_moved[s, i]`` is the number of the image of set i under swap s, for the first few i.
        self._moved = np.zeros((len(swaps), 0), np.intp)

        size = len(self._sets)
        first_row = np.arange(size).reshape(1, size)
        identity = np.arange(n, dtype=np.int8).reshape(1, n)
        self._blocks = [_ImageBlock(first_row, identity)]
        #: The swaps have been applied to so many of the blocks.
        self._expanded = 0
        #: Random odd numbers for ``_keys``, and the sorted keys of all rows so far.
        self._weights = np.random.RandomState(0).randint(2**62, size=size, dtype=np.int64) * 2 + 1
        self._seen = self._keys(first_row)

    def usable(self, is_usable: SetTest, most: int, max_looks: float = inf) -> list[Permutation]:
        """Return up to ``most`` permutations under which each set of the family passes the test.

        It looks at about ``max_looks`` images at most. It searches for new images only while it has
        found nothing.
        """
        found: list[Permutation] = []
        passes = np.zeros(0, bool)  # for each set that has been tested, by its number
        looks = 0
        k = 0
        while len(found) < most and looks < max_looks:
            if k == len(self._blocks) and (found or not self._find_more()):
                break
            rows, permutations = self._blocks[k]
            # Sets never change their numbers, so each is tested once, and ``passes`` only grows.
            untested = self._sets[len(passes) : rows.max() + 1]
            passes = np.append(passes, np.fromiter(map(is_usable, untested), bool, len(untested)))
            passing = permutations[passes[rows].all(axis=1)]
            found += passing[: most - len(found)].tolist()
            looks += len(rows)
            k += 1
        return found

    def every(self, most: float = inf) -> Iterator[tuple[frozenset[int], list[int]]]:
        """Yield the images that the search finds, each with a permutation that takes the family to it.

        Whole blocks are yielded until there are ``most`` images or more, or the search ends.
        """
        count = 0
        k = 0
        while count < most:
            if k == len(self._blocks) and not self._find_more():
                return
            rows, permutations = self._blocks[k]
            for row, permutation in zip(rows.tolist(), permutations.tolist(), strict=True):
                yield frozenset(map(self._sets.__getitem__, row)), permutation
            count += len(rows)
            k += 1

    def _find_more(self) -> bool:
        """Go on with the search until there is a new block. Return false if the search ends instead.

        It ends when the orbit is complete, or has ``_MAX_IMAGES`` images. In the second case the
        result is false even if blocks were added, which only loses some images.
        """
        if len(self._swaps) == 0:
            return False
        blocks_before = len(self._blocks)
        while self._expanded < len(self._blocks) and len(self._seen) < _MAX_IMAGES:
            if len(self._blocks) > blocks_before:
                return True
            self._monitor.tick()
            self._expand(self._blocks[self._expanded])
            self._expanded += 1
        return False

    def _expand(self, block: _ImageBlock) -> None:
        """Apply each swap to each image of the block, and append the new images as further blocks."""
        rows, permutations = block
        # Afterwards ``_moved`` has a column for each set in these rows.
        self._move_sets_up_to(rows.max())
        # The result of swap s on row r has the index s · len(rows) + r.
        results = self._moved[:, rows].reshape(-1, rows.shape[1])
        new = self._note_new(results)
        for start in range(0, len(new), _ROWS_IN_A_BLOCK):
            indices = new[start : start + _ROWS_IN_A_BLOCK]
            swap, row = np.divmod(indices, len(rows))
            # Each is the row's permutation, followed by the swap.
            products = self._swaps[swap[:, None], permutations[row]]
            self._blocks.append(_ImageBlock(results[indices], products))

    def _move_sets_up_to(self, last: int) -> None:
        """Extend ``_moved`` up to the set with the number ``last``. Images that are new get numbers."""
        unmoved = self._sets[self._moved.shape[1] : last + 1]
        if not unmoved:
            return
        distinct, index_in_distinct = np.unique(_images(self._swaps, unmoved), return_inverse=True)
        numbers = []
        for subset in distinct.tolist():
            if subset not in self._number_of:
                self._number_of[subset] = len(self._sets)
                self._sets.append(subset)
            numbers.append(self._number_of[subset])
        new_columns = np.array(numbers)[index_in_distinct].reshape(len(self._swaps), -1)
        self._moved = np.hstack([self._moved, new_columns])

    def _note_new(self, rows: NDArray[np.intp]) -> NDArray[np.intp]:
        """Return the indices of the rows that are images not seen before, in order, and note them as seen."""
        keys, first_indices = np.unique(self._keys(rows), return_index=True)
        # Where each key would be in the sorted list. One past the end wraps round, and matches nothing.
        where = np.searchsorted(self._seen, keys) % len(self._seen)
        is_new = self._seen[where] != keys
        self._seen = np.sort(np.concatenate([self._seen, keys[is_new]]), kind="stable")
        return np.sort(first_indices[is_new])

    def _keys(self, rows: NDArray[np.intp]) -> NDArray[np.int64]:
        """Return a hash of each row that ignores its order. A collision would only lose an image."""
        keys: NDArray[np.int64] = (np.sort(rows, axis=1) * self._weights).sum(axis=1)
        return keys


def _images(permutations: NDArray[np.int8], sets: Sequence[int]) -> NDArray[np.uint64]:
    """Return the image of each set under each permutation, with a row for each permutation.

    An image is the sum of 2 ** permutation[x] over the elements x of the set: a product of matrices.
    """
    one = np.uint64(1)
    elements = np.arange(permutations.shape[1], dtype=np.uint64)
    is_in_set = (np.array(sets, np.uint64) >> elements[:, None]) & one  # a row for each element
    images: NDArray[np.uint64] = (one << permutations.astype(np.uint64)) @ is_in_set
    return images
