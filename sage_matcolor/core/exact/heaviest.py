"""Classes that weigh more than a given number, by dynamic programming over the elements.

All constraints have rank 1 here, so they are *cliques*: a class meets each at most once. Each clique has
a *price*, as in the dual linear program. Any prices that are not negative are right, and good ones
make the search short. The *gain* of an element is its weight less the prices of its cliques.

The weight of a class is then the prices of the cliques that it meets, plus the gains of its elements.
So it is an upper bound that holds for all classes, less the class's *losses*:

- the price of each clique that it misses,
- each positive gain that it leaves out, and
- the size of each negative gain that it takes.

Losses are never negative, so a partial class that has lost too much is dropped. A clique is *open* while
some of its elements are decided and some are not. Partial classes that meet the same open cliques have the
same completions, so only the one with the least losses is kept.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..basics.linear_program import LinearProgram, Outcome
from ..basics.monitor import Monitor
from ..basics.subsets import sets_holding

#: The bits of a word. No more cliques can be open at once.
_BITS = 64
#: Of so many orders of the elements, the most promising one is taken.
_ORDERS = 60
#: The partial classes grow by about this factor with each open clique.
_GROWTH_PER_CLIQUE = 1.4
#: A dual value of floating point is rounded to so many binary places.
_PLACES = 40


class Heavy(NamedTuple):
    """The result of a search for a heavy class."""

    #: The heaviest that was found, if there is one.
    classes: list[tuple[int, ...]]
    #: Whether no partial class was dropped for lack of room. If so, and there is none, none exists.
    is_complete: bool


def prices_for(
    cliques: Sequence[Sequence[int]], weights: Sequence[int], monitor: Monitor
) -> list[int]:
    """Return a price for each clique: its dual value in the linear program for the heaviest class.

    That program maximizes Σ weight(e) · x(e) over 0 ≤ x ≤ 1, where x sums to at most 1 on each
    clique. Some weight has to be positive. The solver minimizes the negated weights divided by the
    largest, so its duals have the other sign. They are scaled back and rounded to whole numbers from 0
    on. If it fails, all prices are 0, which is right too.
    """
    if not cliques:
        return []
    scale = max(weights)
    program = LinearProgram(monitor)
    program.add_columns([-weight / scale for weight in weights], most=1)
    program.add_rows(cliques, most=1)
    if program.solve() is not Outcome.OPTIMAL:
        return [0] * len(cliques)
    duals = (-program.duals()).tolist()
    return [(max(0, round(dual * 2**_PLACES)) * scale) >> _PLACES for dual in duals]


def heavier_classes(
    cliques: Sequence[Sequence[int]],
    prices: Sequence[int],
    weights: Sequence[int],
    most: int,
    room: float,
    monitor: Monitor,
) -> Heavy:
    """Look for a class that weighs more than ``most``. The weights are not negative.

    At most ``room`` partial classes are kept at a time.
    """
    return _Program(cliques, prices, weights, most, monitor).run(room)


class _PartialClasses(NamedTuple):
    """Each array has an entry, or a column, for each partial class."""

    #: A word with the bit of each open clique that it meets.
    met: NDArray[Any]
    losses: NDArray[Any]
    #: Its elements, as the bits of a column of words.
    members: NDArray[Any]

    def only(self, kept: NDArray[Any]) -> _PartialClasses:
        """Return the partial classes at these positions, or where this mask is true."""
        return _PartialClasses(self.met[kept], self.losses[kept], self.members[:, kept])

    def with_or_without(self, x: int, cliques: int, gain: int) -> _PartialClasses:
        """Return each without x, and also with x if it meets none of the ``cliques`` of x, given as bits.

        To leave x out loses its gain if that is positive, and to take it loses the size of a
        negative one. ``only`` makes copies, so these partial classes are not changed.
        """
        bits = np.uint64(cliques)
        taking = self.only((self.met & bits) == 0)
        taking.members[x // _BITS] |= np.uint64(1 << (x % _BITS))
        return _PartialClasses(
            np.concatenate([self.met, taking.met | bits]),
            np.concatenate([self.losses + max(0, gain), taking.losses + max(0, -gain)]),
            np.concatenate([self.members, taking.members], axis=1),
        )

    def merged(self) -> _PartialClasses:
        """Return one with the least losses from each group that meets the same open cliques."""
        if not len(self.met):
            return self
        order = self.met.argsort(kind="stable")  # this brings each group together
        met, losses = self.met[order], self.losses[order]
        starts_group = np.append(True, met[1:] != met[:-1])
        group = starts_group.cumsum() - 1  # the number of the group at each position
        least_of_group = np.minimum.reduceat(losses, np.flatnonzero(starts_group))
        # Of the positions that have the least losses of their group, the first in each is kept.
        best = np.flatnonzero(losses == least_of_group[group])
        is_first_of_its_group = np.append(True, np.diff(group[best]) != 0)
        return self.only(order[best[is_first_of_its_group]])

    def as_sets(self, n: int) -> list[tuple[int, ...]]:
        """Return the elements of each."""
        return [
            tuple(x for x in range(n) if words[x // _BITS] >> (x % _BITS) & 1)
            for words in self.members.T.tolist()
        ]


class _Program:
    """One run of the dynamic program. Elements of weight 0 are left out of it."""

    def __init__(
        self,
        cliques: Sequence[Sequence[int]],
        prices: Sequence[int],
        weights: Sequence[int],
        most: int,
        monitor: Monitor,
    ) -> None:
        """Work out the gains, the upper bound, and the losses that a class above ``most`` may have.

        A class weighs at most the prices of all cliques plus all positive gains. A clique without
        an element of positive weight is never met, so its price counts neither in that bound nor as
        a loss.
        """
        self._prices = prices
        self._weights = weights
        self._monitor = monitor
        self._cliques = [[x for x in clique if weights[x]] for clique in cliques]
        #: The numbers of the cliques that hold each element.
        self._holding = sets_holding(len(weights), self._cliques)
        self._gains = [
            weight - sum(prices[k] for k in holding)
            for weight, holding in zip(weights, self._holding, strict=True)
        ]
        all_prices = sum(prices[k] for k, clique in enumerate(self._cliques) if clique)
        self._upper_bound = all_prices + sum(gain for gain in self._gains if gain > 0)
        #: A class weighs more than ``most`` just if its losses are less than this.
        self._allowance = self._upper_bound - most
        #: The bit of each open clique.
        self._bit: dict[int, int] = {}
        #: The elements of each clique that are not decided yet.
        self._undecided = [set(clique) for clique in self._cliques]

    def run(self, room: float) -> Heavy:
        """Decide the elements one by one, and return the class that is left in the end, if any.

        In the end no clique is open, so all partial classes have been merged into the heaviest. If
        more than ``room`` are left at some point, only those with the least sure losses go on.
        Then, or if too many cliques are open at once, the result is not complete.
        """
        partial = self._empty_class()
        is_complete = True
        for x in self._best_order():
            self._monitor.tick()
            if not self._open_cliques_of(x):
                return Heavy([], is_complete=False)
            bits = sum(self._bit[k] for k in self._holding[x])
            partial = partial.with_or_without(x, bits, self._gains[x])
            self._close_cliques_of(x, partial)
            partial = partial.only(partial.losses < self._allowance).merged()
            sure_losses = self._sure_losses(partial)
            kept = np.flatnonzero(sure_losses < self._allowance)
            if len(kept) > room:
                kept = kept[sure_losses[kept].argsort(kind="stable")[: int(room)]]
                is_complete = False
            partial = partial.only(kept)
        return Heavy(partial.as_sets(len(self._weights)), is_complete)

    def _empty_class(self) -> _PartialClasses:
        """Return the empty partial class, or none if the upper bound already rules out a heavy one."""
        n = len(self._weights)
        may_overflow = (n + 2) * self._upper_bound >= 2**62
        losses = np.zeros(1, object if may_overflow else np.int64)
        members = np.zeros((n // _BITS + 1, 1), np.uint64)
        return _PartialClasses(np.zeros(1, np.uint64), losses, members).only(
            losses < self._allowance
        )

    def _open_cliques_of(self, x: int) -> bool:
        """Give each clique of x a bit, unless it has one. Return false if the word is full."""
        for k in self._holding[x]:
            if k not in self._bit:
                in_use = sum(self._bit.values())
                lowest_unused = ~in_use & (in_use + 1)  # adding 1 carries to the lowest 0 bit
                if lowest_unused >> _BITS:
                    return False
                self._bit[k] = lowest_unused
        return True

    def _close_cliques_of(self, x: int, partial: _PartialClasses) -> None:
        """Free the bit of each clique whose last element was x, and charge its price to those that miss it."""
        for k in self._holding[x]:
            self._undecided[k].remove(x)
            if not self._undecided[k]:
                bit = np.uint64(self._bit.pop(k))
                partial.losses[(partial.met & bit) == 0] += self._prices[k]
                partial.met[:] &= ~bit

    def _sure_losses(self, partial: _PartialClasses) -> NDArray[Any]:
        """Return the losses of each partial class, with the open cliques that it is bound to miss.

        It is bound to miss one that it has not met, if it can take none of its undecided elements.
        It cannot take an element of an open clique that it has met. Losses only grow, so every
        completion loses at least this much.
        """
        is_blocked = {}
        for y in {y for k in self._bit for y in self._undecided[k]}:
            bits_of_y = np.uint64(sum(self._bit.get(k, 0) for k in self._holding[y]))
            is_blocked[y] = (partial.met & bits_of_y) != 0
        losses = partial.losses.copy()
        for k, bit in self._bit.items():
            is_missed = (partial.met & np.uint64(bit)) == 0
            for y in self._undecided[k]:
                is_missed &= is_blocked[y]
            losses[is_missed] += self._prices[k]
        return losses

    def _best_order(self) -> list[int]:
        """Return the elements of positive weight, in an order that keeps few cliques open."""
        firsts = range(min(len(self._cliques), _ORDERS))
        _, order = min(map(self._order_from, firsts), default=(0, []))
        in_no_clique = [
            x for x, weight in enumerate(self._weights) if weight and not self._holding[x]
        ]
        return order + in_no_clique

    def _order_from(self, first: int) -> tuple[float, list[int]]:
        """Return a guess at the work, and the order that begins with the elements of this clique.

        It goes on by finishing, each time, the open clique that leaves the fewest open, or the best
        of all cliques if none is open. Elements in no clique are not listed. Any order is right, so
        all this bears only on the work.
        """
        undecided = {k: set(clique) for k, clique in enumerate(self._cliques) if clique}
        open_cliques: set[int] = set()
        order: list[int] = []
        work = 0.0

        def growth(k: int) -> tuple[int, int]:
            """Return how many more are open once clique k is finished. Among equals, the largest is least."""
            touched = {j for x in undecided[k] for j in self._holding[x]}
            finished = sum(undecided[j] <= undecided[k] for j in touched)
            return len(touched - open_cliques) - finished, -len(undecided[k])

        while undecided:
            self._monitor.tick()
            k = first if first in undecided else min(open_cliques or undecided, key=growth)
            for x in sorted(undecided[k]):
                order.append(x)
                open_cliques.update(self._holding[x])
                for j in self._holding[x]:
                    undecided[j].remove(x)
                    if not undecided[j]:
                        del undecided[j]
                        open_cliques.remove(j)
                work += _GROWTH_PER_CLIQUE ** min(len(open_cliques), _BITS)
        return work, order
