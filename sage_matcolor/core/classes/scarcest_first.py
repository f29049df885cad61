"""Finding one set that has to fill many constraints, as the blocks of a design or a tiling do.

That is an exact cover, or nearly one, and local search is poor at those. This is Knuth's Algorithm X
for constraints of any rank: it branches on the constraint that leaves the least choice. An early
choice is often a dead end that takes long to leave, so it starts again after a while.

The search is a ``Backtracking``. A node has the bit sets of its ``chosen`` elements, which are
independent, and of those that are still ``free`` to join. Then come its ``newest`` element, which
is ``None`` if it has chosen no more than its parent, and a ``note`` for our own use. The inherited
``child`` returns the node in which an element has joined, and in which no element of a full
constraint is free. Each call of the inherited ``run`` searches from the root, and skips the nodes
that one of the ``matroids`` finds dependent. It yields ``self.steps`` now and then, and at once when
a set has been put into ``self.classes``. It resets that count when it is resumed.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from ..basics import settings
from ..basics.bitsets import bitset, members
from ..basics.subsets import sets_holding
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid
from .backtracking import Backtracking, PartialClass

#: A node's note: for each demand, the numbers of its constraints that were not full at its parent.
Unfilled = list[list[int]]


class Demand(NamedTuple):
    """The set may fall short of the ranks of these constraints by at most ``spare`` in all."""

    constraints: Sequence[RankConstraint]
    spare: int = 0


class ScarcestFirst(Backtracking[Unfilled]):
    """Looks for an independent set of ``size`` elements that meets the demands."""

    def __init__(
        self,
        n: int,
        constraints: Sequence[RankConstraint],
        demands: Sequence[Demand],
        size: int,
        matroids: Mapping[int, Matroid],
        random: Random,
    ) -> None:
        """Number the constraints of the demands, and pass them on to the search with the others.

        So the set exceeds none of their ranks. Each element has to be in a constraint of some
        demand, or it is never chosen. Every independent set of the ``size`` has to meet the
        demands, as it does those of a cover: they only prune the search, and a finished set is not
        tested against them.
        """
        demanded = [constraint for demand in demands for constraint in demand.constraints]
        super().__init__(n, [*constraints, *demanded], matroids)
        self._size = size
        self._random = random
        self._spares = [demand.spare for demand in demands]
        # The constraints of the demands are numbered along the list ``demanded``.
        self._masks = [bitset(constraint.elements) for constraint in demanded]
        self._ranks = [constraint.rank for constraint in demanded]
        numbers = iter(range(len(demanded)))
        self._by_demand = [[next(numbers) for _ in demand.constraints] for demand in demands]
        #: For each element, the numbers of the constraints that hold it.
        self._holding = sets_holding(n, [constraint.elements for constraint in demanded])
        self._steps_per_look = 0.25 + n / 8000  # at one constraint
        #: The nodes that the present attempt may still branch at.
        self._nodes_left = 0

    def find(self) -> Generator[float, None, list[int] | None]:
        """Return such a set, or ``None`` if there is none.

        The attempts get longer and longer, until one finds a set or ``run`` comes to its end. Then
        it has tried everything.

        An attempt is given up when it has used its nodes. The next differs from it, since
        ``branches`` shuffles the options.
        """
        nodes = float(settings.DEFAULT.filling_nodes * self._size)
        while True:
            self._nodes_left = int(nodes)
            for steps in self.run():
                if self.classes or self._nodes_left <= 0:
                    break
                yield steps
            else:
                return None
            if self.classes:
                return members(self.classes[0])
            yield steps  # of the slice at which the attempt was given up
            self.steps = 0.0
            nodes *= settings.DEFAULT.filling_growth

    def root(self) -> PartialClass[Unfilled]:
        return PartialClass(0, (1 << self.n) - 1, None, self._by_demand)

    def note_circuit(self, matroid: int, x: int) -> None:
        """Count a dependent node too. This search proves nothing, so it keeps no circuits."""
        self._nodes_left -= 1

    def branches(self, node: PartialClass[Unfilled]) -> Iterator[PartialClass[Unfilled]]:
        """Take each free element of the scarcest constraint in turn, in a random order.

        Each branch does without the elements before it. If no demand has anything to spare, the set
        has to fill that constraint, and so takes one of them. Otherwise a last branch does without
        all of them. So no set that meets the demands is lost. A node of the full size has no
        branches and is a result, since any independent set of that size meets the demands.
        """
        self._nodes_left -= 1
        if node.chosen.bit_count() == self._size:
            self.classes.append(node.chosen)
            return
        unfilled = self._unfilled(node)
        self.steps += 10 + self._steps_per_look * sum(map(len, unfilled))
        scarcest = self._scarcest(node, unfilled)
        if scarcest is None:
            return
        free = node.free
        options = members(self._masks[scarcest] & free)
        self._random.shuffle(options)
        for x in options:
            free ^= 1 << x
            yield self.child(node.chosen, free, x, unfilled)
        if any(self._spares):
            yield PartialClass(node.chosen, free, None, unfilled)

    def _unfilled(self, node: PartialClass[Unfilled]) -> Unfilled:
        """Return the node's note without the constraints that its newest element has filled."""
        if node.newest is None:
            return node.note
        filled = {
            k
            for k in self._holding[node.newest]
            if (self._masks[k] & node.chosen).bit_count() == self._ranks[k]
        }
        return [[k for k in numbers if k not in filled] for numbers in node.note]

    def _scarcest(self, node: PartialClass[Unfilled], unfilled: Unfilled) -> int | None:
        """Return the number of the unfilled constraint that leaves the least choice.

        Return ``None`` if the node is a dead end: a demand falls short by more than it can spare,
        or no unfilled constraint has a free element. Filled ones have none either, so then nothing
        can be added to the set, which is still too small.

        A constraint that misses more elements than are free in it falls short by the difference,
        whatever is chosen. Its *choice* is the number of free elements beyond those that it misses.
        Which constraint is returned bears only on the time.
        """
        chosen, free = node.chosen, node.free
        masks, ranks = self._masks, self._ranks
        scarcest = None
        least_choice = self.n + 1
        for numbers, spare in zip(unfilled, self._spares, strict=True):
            for k in numbers:
                available = (masks[k] & free).bit_count()
                # An unfilled constraint of rank 1 has no chosen element, so none are counted.
                missing = 1 if ranks[k] == 1 else ranks[k] - (masks[k] & chosen).bit_count()
                if available < missing:
                    spare -= missing - available
                    if spare < 0:
                        return None
                choice = available - missing
                if spare:  # to fall short here is one more way to go on
                    choice += 1
                if available and choice < least_choice:
                    scarcest = k
                    least_choice = choice
        return scarcest
