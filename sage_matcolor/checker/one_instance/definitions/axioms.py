"""Small matroids that are given by all their bases or all their circuits, and tested against the axioms.

A set of elements is the number whose bits are its elements, as basics.py explains. A *choice* from a
list of sets is written in the same way, with bit i for the set at position i.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations
from math import comb
from typing import Any

from ...basics import MAX_LISTED_SETS, members, require, require_at_most, subsets
from ...printing import shown
from ...values import as_set, fields
from .base import Matroid, counted, distinct

MAX_ELEMENTS = 1000
#: The test of circuits takes about so many steps: the elements times the square of the circuits.
MAX_STEPS_FOR_CIRCUITS = 20_000_000


class _Family:
    """Some different sets. The dict `sets` has each with the list of its elements."""

    def __init__(self, sets: Any, n: int) -> None:
        require_at_most(n, MAX_ELEMENTS)
        require_at_most(len(sets), MAX_LISTED_SETS)
        lists = [distinct(elements, n) for elements in sets]
        self.sets = {as_set(elements, n): elements for elements in lists}
        #: The choice of all sets.
        self.all = (1 << len(self.sets)) - 1
        # The choices are put together as bytes, since to change one bit of a number copies it all.
        as_bytes: dict[int, bytearray] = defaultdict(lambda: bytearray(len(self.sets) // 8 + 1))
        for i, elements in enumerate(self.sets.values()):
            for x in elements:
                as_bytes[x][i // 8] |= 1 << (i % 8)
        #: For each element, the choice of the sets that hold it.
        self.holding = [int.from_bytes(as_bytes.get(x, b""), "little") for x in range(n)]

    def meeting(self, X: int) -> int:
        """Return the choice of the sets that have an element in X."""
        choice = 0
        for x in members(X):
            choice |= self.holding[x]
        return choice


class ByBases(Matroid):
    """A set is independent if it lies in one of the bases."""

    def __init__(self, data: Any, n: int) -> None:
        _, bases = fields(data, "kind", "bases")
        self.bases = _Family(bases, n)
        sizes = {B.bit_count() for B in self.bases.sets}
        require(len(sizes) == 1, "the bases of a matroid do not have one size")
        require(self._has_exchanges(), "the bases of a matroid fail the exchange axiom")

    def _has_exchanges(self) -> bool:
        """Tell whether for all bases A and B, and each x in A, some y in B makes A - x + y a basis.

        That is the exchange axiom, since y = x will do if x is in B. In other words, every basis has
        to meet the set of the elements that complete A - x to a basis.
        """
        completions: dict[int, int] = defaultdict(int)
        for A, elements in self.bases.sets.items():
            for x in elements:
                completions[A ^ (1 << x)] |= 1 << x
        return all(self.bases.meeting(Y) == self.bases.all for Y in set(completions.values()))

    def rank(self, elements: Collection[int]) -> int:
        """Return the size of a maximal independent subset, which is chosen element by element."""
        chosen = 0
        around_chosen = self.bases.all  # the bases that hold all chosen elements
        for x in elements:
            if around_chosen & self.bases.holding[x]:
                around_chosen &= self.bases.holding[x]
                chosen += 1
        return chosen

    def summary(self) -> str:
        return f"a matroid with {counted(len(self.bases.sets), 'basis', 'bases')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        """Return a line with the bases, or with the other sets of their size if those are fewer."""
        bases = self.bases.sets
        n, rank = len(labels), min(bases).bit_count()
        if comb(n, rank) >= 2 * len(bases):
            return [f"The bases are: {shown(bases, labels)}."]
        others = set(subsets((1 << n) - 1, rank)).difference(bases)
        exceptions = f" but these: {shown(others, labels)}" if others else ""
        return [f"The bases are all sets of {counted(rank, 'element')}{exceptions}."]


class ByCircuits(Matroid):
    """A set is independent if it holds none of the circuits."""

    def __init__(self, data: Any, n: int) -> None:
        _, circuits = fields(data, "kind", "circuits")
        require_at_most(n * len(circuits) ** 2, MAX_STEPS_FOR_CIRCUITS)
        self.circuits = _Family(circuits, n)
        #: The set of the elements that lie on some circuit.
        self.on_circuits = sum(1 << x for x in range(n) if self.circuits.holding[x])
        require(0 not in self.circuits.sets, "a circuit of a matroid is empty")
        for C, D in combinations(self.circuits.sets, 2):
            require(C & D not in (C, D), "a circuit of a matroid lies in another")
            if C & D:
                inside = self._circuits_in(C | D)
                can_avoid_each = all(inside & ~self.circuits.holding[x] for x in members(C & D))
                require(can_avoid_each, "the circuits of a matroid fail the elimination axiom")

    def _circuits_in(self, X: int) -> int:
        """Return the choice of the circuits that lie in X."""
        return self.circuits.all & ~self.circuits.meeting(self.on_circuits & ~X)

    def rank(self, elements: Collection[int]) -> int:
        """Return the rank. An element is dropped if it lies on a circuit of what is left.

        That keeps the rank, and in the end no circuit is left.
        """
        circuits_left = self._circuits_in(sum(1 << x for x in elements))
        dropped = 0
        for x in elements:
            if circuits_left & self.circuits.holding[x]:
                circuits_left &= ~self.circuits.holding[x]
                dropped += 1
        return len(elements) - dropped

    def summary(self) -> str:
        return f"a matroid with {counted(len(self.circuits.sets), 'circuit')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        return [f"The circuits are: {shown(self.circuits.sets, labels)}."]
