"""One set that has to fill many limits, as the blocks of a design or the pieces of a tiling do.

That is an exact cover, or nearly one, and local search is poor at those. This is Knuth's Algorithm X,
for limits of any rank: it branches on the limit that has the fewest elements left to choose from.
An early choice is often a dead end that takes long to leave, so it starts again after a while.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from copy import copy
from itertools import chain
from random import Random
from typing import NamedTuple

from ..basics import settings
from ..basics.bitsets import bitset, members
from ..engine.stage import Work
from ..model.constraints import MOST_FOR_BITSETS, KnownConstraints
from ..model.instance import Instance
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid
from .one_more import OneMoreSet, SetSearch


class Demand(NamedTuple):
    """The set may fall short of the ranks of these limits by at most ``spare`` in all."""

    constraints: Sequence[RankConstraint]
    spare: int = 0


class FillingSearch(OneMoreSet):
    name = "exact cover"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_small = instance.n <= MOST_FOR_BITSETS
        return super().suits(instance) and is_small and not instance.is_plain(matroids=1)

    def work(self, target: int) -> Work:
        yield self.settings.cover_delay
        yield from super().work(target)

    def find(self, instance: Instance) -> SetSearch:
        state, size = self.state, instance.size or 0
        constraints = (
            state.constraints
            if instance is state.instance
            else KnownConstraints(instance, state.monitor)
        )
        yield constraints.steps_to_list
        most = self.settings.filling_spare * size
        demands = [
            Demand(c.constraints, c.spare(size))
            for c in constraints.covers
            if c.spare(size) <= most
        ]
        if not demands:
            return None
        random = copy(state.random)  # so the other stages go the same way, whether it runs or not
        search = Filling(
            instance.n, constraints.listed, demands, size, constraints.unlisted, random
        )
        return (yield from search.attempts())


class _Node(NamedTuple):
    #: The set so far, and the elements that may still join it, as bit sets.
    chosen: int
    free: int
    #: For each demand: the limits that are not yet full, by number.
    unfilled: list[list[int]]
    #: The element that was chosen last, if it is still to be tried in the unlisted matroids.
    newest: int | None = None


class Filling:
    """Looks for ``size`` elements that keep the limits, meet the demands, and are independent in ``matroids``."""

    def __init__(
        self,
        n: int,
        constraints: Sequence[RankConstraint],
        demands: Sequence[Demand],
        size: int,
        matroids: Mapping[int, Matroid],
        random: Random,
    ) -> None:
        self.n, self.size, self.random = n, size, random
        numbers: dict[tuple[int, int], int] = {}

        def number(constraint: RankConstraint) -> int:
            return numbers.setdefault((bitset(constraint.elements), constraint.rank), len(numbers))

        self.demanded = [list(map(number, demand.constraints)) for demand in demands]
        self.spares = [demand.spare for demand in demands]
        #: For each element, the limits that hold it.
        self.around: list[set[int]] = [set() for _ in range(n)]
        for constraint in chain(constraints, *(demand.constraints for demand in demands)):
            k = number(constraint)
            for x in constraint.elements:
                self.around[x].add(k)
        self.masks = [mask for mask, _ in numbers]
        self.ranks = [rank for _, rank in numbers]
        self.matroids = list(matroids.values())
        #: The steps for one look at a limit, and for trying an element in the matroids.
        self.limit_price = 0.25 + n / 8000
        self.probe_steps = 10 + 2 * sum(matroid.cost for matroid in self.matroids)

    def attempts(self) -> SetSearch:
        """Longer and longer ones, until one finds a set or has tried everything."""
        nodes = float(settings.DEFAULT.filling_nodes * self.size)
        while True:
            is_over, found = yield from self._attempt(int(nodes))
            if is_over:
                return found
            nodes *= settings.DEFAULT.filling_growth

    def _attempt(self, nodes: int) -> Generator[float, None, tuple[bool, list[int] | None]]:
        """Whether it came to an end within so many nodes, and the set if it found one."""
        independent = _Path(self.matroids)
        stack: list[Iterator[_Node]] = [iter([_Node(0, (1 << self.n) - 1, self.demanded)])]
        while stack and nodes:
            if (node := next(stack[-1], None)) is None:
                stack.pop()
                continue
            nodes -= 1
            yield self.probe_steps + self.limit_price * sum(map(len, node.unfilled))
            count = node.chosen.bit_count()
            if node.newest is not None and not independent.takes(node.newest, count - 1):
                continue
            if count == self.size:
                return True, members(node.chosen)
            if (k := self._scarcest(node)) is not None:
                stack.append(self._branches(node, k))
        return not stack, None

    def _scarcest(self, node: _Node) -> int | None:
        """The limit that leaves the least choice; ``None`` if some demand cannot be met any more."""
        chosen, free, masks, ranks = node.chosen, node.free, self.masks, self.ranks
        scarcest, least = None, self.n + 1
        for unfilled, spare in zip(node.unfilled, self.spares, strict=True):
            for k in unfilled:
                left = (masks[k] & free).bit_count()
                room = 1 if ranks[k] == 1 else ranks[k] - (masks[k] & chosen).bit_count()
                if left < room and (spare := spare - (room - left)) < 0:
                    return None
                if left and left - room + (spare > 0) < least:
                    scarcest, least = k, left - room + (spare > 0)
        return scarcest

    def _branches(self, node: _Node, k: int) -> Iterator[_Node]:
        """Each free element of this limit in turn, without those before it; and last, none of them."""
        options, free = members(self.masks[k] & node.free), node.free
        self.random.shuffle(options)
        for x in options:
            free ^= 1 << x
            chosen, rest = node.chosen | 1 << x, free
            full = {
                j for j in self.around[x] if (self.masks[j] & chosen).bit_count() == self.ranks[j]
            }
            for j in full:
                rest &= ~self.masks[j]
            yield _Node(
                chosen, rest, [[j for j in own if j not in full] for own in node.unfilled], x
            )
        if any(self.spares):
            yield _Node(node.chosen, free, node.unfilled)


class _Path:
    """The elements that were chosen on the way to a node, as an independent set of each matroid."""

    def __init__(self, matroids: Sequence[Matroid]) -> None:
        self.sets = [matroid.new_set() for matroid in matroids]
        self.held: list[int] = []

    def takes(self, x: int, kept: int) -> bool:
        """Go back to the first ``kept`` elements, and add x if it fits."""
        while len(self.held) > kept:
            y = self.held.pop()
            for independent in self.sets:
                independent.remove(y)
        if not all(independent.fits(x) for independent in self.sets):
            return False
        self.held.append(x)
        for independent in self.sets:
            independent.add(x)
        return True
