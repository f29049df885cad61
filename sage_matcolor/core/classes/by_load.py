"""Listing the classes that lie in a narrow window, by meeting in the middle.

Each element has two numbers, a *value* and a *share*, and both may be negative. The *load* of a set
is the sum of its values, and its share is the sum of its shares. A ``Window`` bounds the size, the
load and the share of a class.

The elements are cut into two halves. Each class is the union of a *head* from the first half and a
*tail* from the second. The heads and the tails are listed apart, and the tails are sorted by their
shares. The tails that bring one head into the window are then found by bisection. So n elements take
about 2^(n/2) steps, and one more for each pair whose share is in the window.

Sets of elements are bit sets. A matroid's ``cost`` estimates the steps of one question to it.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Generator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from ..basics.bitsets import bitset, members
from ..oracles.base import Matroid
from ..oracles.partition import Partition

#: The share of a set, its load and its elements. There are too many of these for a named tuple.
Subset = tuple[int, int, int]

#: Work is reported after so many sets, so that the time limit is kept.
_SETS_PER_REPORT = 500
#: A rank takes about as long as one question to the matroid for each so many elements.
_ELEMENTS_PER_QUESTION = 6


class TooManyClasses(Exception):
    """A list would not fit in the memory."""


class Window(NamedTuple):
    """The sizes, the loads and the shares that are wanted. All five ends are included."""

    least_size: int
    most_size: int
    most_load: int
    least_share: int
    most_share: int


class _Sums:
    """The least and the largest sum of a number of terms, which are taken from a list."""

    def __init__(self, terms: Sequence[int]) -> None:
        self._of_smallest = list(accumulate(sorted(terms), initial=0))
        self._of_largest = list(accumulate(sorted(terms, reverse=True), initial=0))

    def least(self, fewest_terms: int, most_terms: int) -> int:
        return min(self._of_smallest[fewest_terms : most_terms + 1])

    def largest(self, fewest_terms: int, most_terms: int) -> int:
        return max(self._of_largest[fewest_terms : most_terms + 1])


class ClassesByLoad:
    """Lists the sets of ``usable`` elements that are independent, have no conflict, and are in a window."""

    def __init__(
        self,
        matroids: Sequence[Matroid],
        neighbors: Sequence[Sequence[int]],
        usable: Sequence[int],
        values: Sequence[int],
        shares: Sequence[int],
        required: Collection[int] = (),
    ) -> None:
        """Cut the elements into halves, and write the partition matroids as bit sets.

        ``neighbors`` has the conflicts of each element, and may be empty if there are none. Every class
        has to hold the ``required`` elements, which are usable.
        """
        self._matroids = matroids
        self._values = values
        self._shares = shares
        self._required = required
        partitions = [matroid for matroid in matroids if isinstance(matroid, Partition)]
        self._other_matroids = [matroid for matroid in matroids if matroid not in partitions]
        #: For each element, some that cannot share a class with it. They include its conflicts.
        self._rivals = list(map(bitset, neighbors)) or [0] * len(values)
        #: The parts that the rivals do not describe, each with its capacity.
        self._parts: list[tuple[int, int]] = []
        for matroid in partitions:
            for part, capacity in zip(matroid.parts, matroid.capacities, strict=True):
                self._add_part(part, capacity)

        # A set that cannot reach the window shows that soonest if the large shares come first, and
        # if the elements come part by part.
        optional = [x for x in usable if x not in required]
        order = sorted(optional, key=lambda x: -abs(shares[x]))
        if partitions:
            finest = max(partitions, key=lambda matroid: len(matroid.parts))
            order.sort(key=finest.part_of.__getitem__)
        if partitions and len(finest.parts) > 1:
            first, second = order[: len(order) // 2], order[len(order) // 2 :]
        else:  # each half gets some of the large shares
            first, second = order[0::2], order[1::2]
        self.halves = [*required, *first], second

        #: Each window meets much the same heads and tails, so the answers about those are kept.
        self._is_independent_half = cache(self._is_independent)
        typical_size = min([len(usable), *(matroid.full_rank() for matroid in matroids)])
        steps_for_ranks = typical_size * sum(matroid.cost for matroid in self._other_matroids)
        self._steps_per_test = 1 + len(self._parts) / 5 + steps_for_ranks / _ELEMENTS_PER_QUESTION

    def _add_part(self, part: Sequence[int], capacity: int) -> None:
        """Note that a class holds at most ``capacity`` elements of the part."""
        mask = bitset(part)
        if capacity == 1:
            for x in part:
                self._rivals[x] |= mask
        elif capacity < len(part):
            self._parts.append((mask, capacity))

    def _is_independent(self, elements: int) -> bool:
        """Return whether a set without two rivals is independent in all the matroids."""
        for part, capacity in self._parts:
            if (elements & part).bit_count() > capacity:
                return False
        if not self._other_matroids:
            return True
        listed = members(elements)
        return all(matroid.rank(listed) == len(listed) for matroid in self._other_matroids)

    def in_window(self, window: Window, most_sets: float) -> Generator[float, None, list[Subset]]:
        """Return each class in the window once, and yield the steps on the way.

        Raise ``TooManyClasses`` if there are more than ``most_sets`` classes, heads or tails.
        """
        first, second = self.halves
        heads = yield from self._subsets(first, second, window, most_sets)
        tails = yield from self._subsets(second, first, window, most_sets)
        yield len(tails)
        tails_by_size = _TailsBySize(tails)
        classes: list[Subset] = []
        steps = 0.0
        for head in heads:
            share, _load, elements = head
            size = elements.bit_count()
            shares, fitting = tails_by_size.between(
                window.least_size - size, window.most_size - size
            )
            start = bisect_left(shares, window.least_share - share)
            stop = bisect_right(shares, window.most_share - share)
            steps += 1.5
            if start < stop:
                unions = self._unions(head, fitting[start:stop], window.most_load)
                classes += yield from self._independent_ones(unions)
                steps += size + (stop - start) / 5
            if len(classes) > most_sets:
                raise TooManyClasses
            if steps > _SETS_PER_REPORT:
                yield steps
                steps = 0
        return classes

    def _unions(self, head: Subset, tails: Sequence[Subset], most_load: int) -> list[Subset]:
        """Return the unions of the head with those tails that keep the load, and bring no rival."""
        head_share, head_load, head_elements = head
        rivals = 0
        for x in members(head_elements):
            rivals |= self._rivals[x]
        room = most_load - head_load
        return [
            (head_share + share, head_load + load, head_elements | elements)
            for share, load, elements in tails
            if load <= room and not elements & rivals
        ]

    def _independent_ones(
        self, subsets: list[Subset], are_halves: bool = False
    ) -> Generator[float, None, list[Subset]]:
        """Return those of the sets, which have no two rivals, that are independent in all the matroids."""
        if not self._parts and not self._other_matroids:
            return subsets
        is_independent = self._is_independent_half if are_halves else self._is_independent
        kept = []
        for share, load, elements in subsets:
            yield self._steps_per_test
            if is_independent(elements):
                kept.append((share, load, elements))
        return kept

    def _subsets(
        self, half: list[int], other_half: list[int], window: Window, most_sets: float
    ) -> Generator[float, None, list[Subset]]:
        """Return independent subsets of this half, among them all that a class in the window has there.

        The elements are decided one after the other. Each at most doubles the list. A set is dropped
        as soon as the undecided elements of both halves cannot bring it into the window.
        """
        subsets: list[Subset] = [(0, 0, 0)]
        for position, x in enumerate(half):
            undecided = half[position + 1 :] + other_half
            yield 20 + 2 * len(undecided) + 1.5 * len(subsets)
            share_of_x, value_of_x, rivals_of_x = self._shares[x], self._values[x], self._rivals[x]
            with_x = [
                (share + share_of_x, load + value_of_x, elements | 1 << x)
                for share, load, elements in subsets
                if not elements & rivals_of_x
            ]
            windows = self._windows_before(undecided, window)
            with_x = yield from self._independent_ones(_inside(with_x, windows), are_halves=True)
            without_x = [] if x in self._required else _inside(subsets, windows)
            subsets = without_x + with_x
            if len(subsets) > most_sets:
                raise TooManyClasses
        return subsets

    def _windows_before(self, undecided: list[int], window: Window) -> dict[int, Window]:
        """Return, by its size, where a set has to lie if some ``undecided`` elements bring it into the window.

        A size is missing if no set of that size can get there. The elements that are added are
        independent, so they are no more than the least rank of the undecided ones.
        """
        rank = min([len(undecided), *(matroid.rank(undecided) for matroid in self._matroids)])
        values = _Sums([self._values[x] for x in undecided])
        shares = _Sums([self._shares[x] for x in undecided])
        windows = {}
        for size in range(max(0, window.least_size - rank), window.most_size + 1):
            must_take = max(0, window.least_size - size)
            may_take = min(rank, window.most_size - size)
            if must_take <= may_take:
                windows[size] = Window(
                    least_size=size,
                    most_size=size,
                    most_load=window.most_load - values.least(must_take, may_take),
                    least_share=window.least_share - shares.largest(must_take, may_take),
                    most_share=window.most_share - shares.least(must_take, may_take),
                )
        return windows


def _inside(subsets: Sequence[Subset], windows: dict[int, Window]) -> list[Subset]:
    """Return the sets that lie in the window for their size."""
    kept = []
    for subset in subsets:
        share, load, elements = subset
        window = windows.get(elements.bit_count())
        if window and load <= window.most_load and window.least_share <= share <= window.most_share:
            kept.append(subset)
    return kept


class _TailsBySize:
    """The tails in the order of their shares, for each range of sizes that is asked for."""

    def __init__(self, tails: Sequence[Subset]) -> None:
        self._tails = sorted(tails)
        self._largest_size = max((elements.bit_count() for _, _, elements in tails), default=0)
        self._lists: dict[range, tuple[list[int], list[Subset]]] = {}

    def between(self, least_size: int, most_size: int) -> tuple[list[int], list[Subset]]:
        """Return the increasing shares of the tails with a size in this range, and those tails."""
        sizes = range(max(least_size, 0), min(most_size, self._largest_size) + 1)
        if sizes not in self._lists:
            fitting = [tail for tail in self._tails if tail[-1].bit_count() in sizes]
            self._lists[sizes] = [share for share, _, _ in fitting], fitting
        return self._lists[sizes]
