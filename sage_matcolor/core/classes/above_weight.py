"""Listing classes that weigh more than a given number, by branch and bound in whole numbers.

The search is a ``Backtracking``. A node has the bit sets of its ``chosen`` elements, which are
independent, and of those that are still ``free`` to join. The inherited ``child`` returns the node in
which an element has joined, and in which no element of a full constraint is free.

The bound comes from *cliques*, which are sets of pairwise rivals. Some cliques get an *amount* each, so
that the amounts at each free element add up to its weight. A class meets each clique at most once, so
its free elements weigh at most the sum of the amounts.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..basics.bitsets import bitset, members
from ..basics.monitor import Monitor
from ..model.constraints import KnownConstraints
from ..model.proofs import RankConstraint
from .backtracking import Backtracking, PartialClass

#: The steps of the bound, for each free element.
_STEPS_PER_FREE_ELEMENT = 3
#: Even if the first class comes at once, further ones are worth so many steps.
_STEPS_FOR_MORE = 20_000


class ClassesAboveWeight(Backtracking[int]):
    """Lists classes that weigh more than ``most``, and finds one if there is any.

    It need not list all. A node's note is the weight that its free elements would have to exceed.
    """

    def __init__(self, known: KnownConstraints, weights: Sequence[int], most: int) -> None:
        """The weights are not negative. Elements of weight 0 are in no listed class."""
        super().__init__(len(weights), known.with_ranks, known.unlisted)
        self._rivals = known.rivals
        self._weights = weights
        self._most = most

    def search(self, count: int, most_steps: float, monitor: Monitor) -> bool:
        """Look for ``count`` classes, and return whether the search has come to its end.

        It stops after ``most_steps``. Once it has a class, it goes on for about as long again.
        """
        steps_so_far = 0.0
        for steps in self.run():
            monitor.tick()
            steps_so_far += steps
            if self.classes:
                most_steps = min(most_steps, 2 * steps_so_far + _STEPS_FOR_MORE)
            if steps_so_far > most_steps or len(self.classes) >= count:
                return False
        return True

    def note_circuit(self, matroid: int, x: int) -> None:
        """Confirm the circuit at once, if its oracle may see a false dependence. No proof lists it."""
        oracle = self._matroids[matroid]
        if oracle.exact:
            return
        circuit = tuple(sorted([x, *self._sets[matroid].circuit(x)]))
        constraint = RankConstraint(matroid, circuit, len(circuit) - 1)
        if constraint not in self._circuits:
            oracle.confirm(circuit, constraint.rank)
            self._circuits.add(constraint)

    def root(self) -> PartialClass[int]:
        weighty = bitset(x for x, weight in enumerate(self._weights) if weight)
        return PartialClass(0, weighty, None, self._most)

    def branches(self, node: PartialClass[int]) -> Iterator[PartialClass[int]]:
        """Take the free element that would bar the most, and then leave it out.

        A class that is heavy enough is listed as it is, and not extended.
        """
        chosen, free, _, to_exceed = node
        if to_exceed < 0:
            self.classes.append(chosen)
            return
        self.steps += _STEPS_PER_FREE_ELEMENT * free.bit_count()
        cover = clique_cover(self._rivals, self._weights, free)
        if sum(amount for _, amount in cover) <= to_exceed:
            return
        x = branching_element(self._rivals, self._weights, free)
        free ^= 1 << x
        yield self.child(chosen, free, x, to_exceed - self._weights[x])
        yield PartialClass(chosen, free, None, to_exceed)


def branching_element(rivals: Sequence[int], weights: Sequence[int], free: int) -> int:
    """Return the free element with the largest weight times number of free rivals, or else the heaviest."""
    return max(
        members(free), key=lambda x: (weights[x] * (rivals[x] & free).bit_count(), weights[x])
    )


def clique_cover(
    rivals: Sequence[int], weights: Sequence[int], free: int
) -> list[tuple[list[int], int]]:
    """Return cliques with amounts, which add up to its weight at each free element.

    The free elements have positive weights, and those with the fewest free rivals come first. While
    one has weight left, it gets a greedy clique among those that have some left too, whose amount is
    the least of those weights.
    """
    order = sorted(members(free), key=lambda x: (rivals[x] & free).bit_count())
    left = list(weights)
    with_weight_left = free
    cover = []
    for x in order:
        while left[x]:
            clique = [x]
            amount = left[x]
            candidates = rivals[x] & with_weight_left
            while candidates:
                y = candidates.bit_length() - 1
                clique.append(y)
                amount = min(amount, left[y])
                candidates &= rivals[y]
            cover.append((clique, amount))
            for y in clique:
                left[y] -= amount
                if not left[y]:
                    with_weight_left ^= 1 << y
    return cover
