"""Listing the classes whose size and whose load lie in given ranges.

The *load* of a class is the sum of the values of its elements. Values may be negative.

The search is a ``Backtracking``. A node has the bit sets of its ``chosen`` elements, which are
independent, and of those that are still ``free`` to join. The inherited ``fits(x)`` asks the
matroids whether x can join the present node. ``child`` returns the node in which x has joined, and
in which the elements that conflict with x are no longer free. The classes that are found go to
``self.classes``.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..basics.bitsets import bitset
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .backtracking import Backtracking, PartialClass


class Window(NamedTuple):
    """The sizes and the loads that are wanted. All four ends are included."""

    least_size: int
    most_size: int
    least_load: float
    most_load: int


class ClassesByLoad(Backtracking[int]):
    """Lists the independent sets of the ``usable`` elements that fall in the window.

    It asks the matroids only whether sets are independent, and for the ranks of partition matroids.
    A node's note is its load.
    """

    def __init__(
        self,
        matroids: Sequence[Matroid],
        neighbors: Sequence[Sequence[int]],
        usable: Sequence[int],
        values: Sequence[int],
        window: Window,
    ) -> None:
        """Prepare the search, with each conflict as a rank constraint of rank 1.

        ``neighbors`` has the conflicts of each element, and may be empty if there are none.
        ``values`` has the value of each element, and ``usable`` lists those that a class may take.
        Their order bears only on the time, and on the order of the list. A matroid's ``cost``
        estimates the steps of one question to it.
        """
        conflicts = [
            RankConstraint.clique((x, y))
            for x, others in enumerate(neighbors)
            for y in others
            if x < y
        ]
        super().__init__(len(values), conflicts, dict(enumerate(matroids)))
        self._values = values
        self._window = window
        self._partitions = [matroid for matroid in matroids if isinstance(matroid, Partition)]
        self._steps_per_element = 1 + sum(matroid.cost for matroid in matroids) / 4
        #: The load of each class on the list.
        self.loads: list[int] = []
        # The elements are taken part by part, so that skipping a part soon shows in a rank.
        self._order = list(usable)
        if self._partitions:
            finest = max(self._partitions, key=lambda matroid: len(matroid.parts))
            self._order.sort(key=finest.part_of.__getitem__)

    def root(self) -> PartialClass[int]:
        return PartialClass(0, bitset(self._order), None, 0)

    def branches(self, node: PartialClass[int]) -> Iterator[PartialClass[int]]:
        """Branch on the first element, in the order, that the class still takes.

        The node itself is listed first, if it is in the window. Each branch does without the
        options before it, so each set is met once. Later branches have fewer options, so once the
        window is out of reach it stays so.
        """
        window = self._window
        load = node.note
        size = node.chosen.bit_count()
        if size >= window.least_size and window.least_load <= load <= window.most_load:
            self.classes.append(node.chosen)
            self.loads.append(load)
        if size >= window.most_size:
            return
        self.steps += 20 + self._steps_per_element * node.free.bit_count()
        # All are asked before the first yield, since after it ``fits`` speaks of another node.
        options = [x for x in self._order if node.free >> x & 1 and self.fits(x)]
        free = bitset(options)
        for k, x in enumerate(options):
            if not self._may_reach_window(size, load, options[k:]):
                return
            free ^= 1 << x
            yield self.child(node.chosen, free, x, load + self._values[x])

    def _may_reach_window(self, size: int, load: int, options: Sequence[int]) -> bool:
        """Return false only if no options can bring a class of this size and load into the window.

        The elements that the class must still take are independent, so the options need that rank.
        Only partition matroids are asked, whose ranks are quick. ``lowest`` and ``highest`` bound
        the load that any allowed number of options adds.
        """
        window = self._window
        must_take = max(0, window.least_size - size)
        may_take = window.most_size - size
        if len(options) < must_take:
            return False
        if any(matroid.rank(options) < must_take for matroid in self._partitions):
            return False
        rising = sorted([self._values[x] for x in options])
        falling = rising[::-1]
        # Beyond those that it must take, a class takes what helps it towards the extreme.
        lowest = sum(rising[:must_take]) + sum([v for v in rising[must_take:may_take] if v < 0])
        highest = sum(falling[:must_take]) + sum([v for v in falling[must_take:may_take] if v > 0])
        return load + lowest <= window.most_load and load + highest >= window.least_load
