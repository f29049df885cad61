"""Listing all sets that keep some linear inequalities, by plain backtracking.

The sets are subsets of the *positions* 0, ..., m - 1, and each is the number whose bits are its
members, as basics.py explains. A *partial set* has the positions that are `taken`, and those that are
still `open`. It stands for all sets that hold the former, and any of the latter.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

from ..basics import members, require

#: No list of sets is longer, since it would fill the memory.
MAX_POSSIBLE_CLASSES = 2_000_000

_Listed = TypeVar("_Listed")


def as_list(sets: Iterable[_Listed]) -> list[_Listed]:
    """Return all these sets, and reject the proof if they are too many."""
    found = list(islice(sets, MAX_POSSIBLE_CLASSES + 1))
    require(len(found) <= MAX_POSSIBLE_CLASSES, "there are too many possible classes")
    return found


class Limit(NamedTuple):
    """An inequality about a set: the weights of its members add up to at most the `bound`."""

    #: Each positive weight with the set of the positions that have it, from the largest weight down.
    costs: Sequence[tuple[int, int]]
    #: The same for the negative weights, without their sign.
    gains: Sequence[tuple[int, int]]
    bound: int

    def slack(self, taken: int, open_: int) -> int:
        """Return the bound less the least weight of a set between `taken` and `taken | open_`."""
        slack = self.bound
        for cost, positions in self.costs:
            slack -= cost * (positions & taken).bit_count()
        for gain, positions in self.gains:
            slack += gain * (positions & (taken | open_)).bit_count()
        return slack


def limit_of(weights: Mapping[int, int], bound: int) -> Limit:
    """Return the inequality in which each of some positions has a weight."""
    with_weight: dict[int, int] = defaultdict(int)
    for position, weight in weights.items():
        with_weight[weight] |= 1 << position
    costs = [(weight, S) for weight, S in with_weight.items() if weight > 0]
    gains = [(-weight, S) for weight, S in with_weight.items() if weight < 0]
    return Limit(sorted(costs, reverse=True), sorted(gains, reverse=True), bound)


def family_of(is_member: Sequence[int]) -> int:
    """Return the number whose i-th bit is `is_member[i]`. It stands for some of the sets on a list."""
    return int("0" + "".join("01"[bit] for bit in reversed(is_member)), 2)


def _union(groups: Sequence[tuple[int, int]]) -> int:
    """Return the positions that have any of these weights."""
    return sum(positions for _, positions in groups)


def _dearer_than(slack: int, groups: Sequence[tuple[int, int]]) -> int:
    """Return the positions whose weight, in these groups of falling weight, is more than the slack."""
    found = 0
    for weight, positions in groups:
        if weight <= slack:
            break
        found |= positions
    return found


class Listing:
    """The sets that keep all of some limits, and pass a test."""

    def __init__(
        self, size: int, limits: Sequence[Limit], is_allowed: Callable[[int], bool]
    ) -> None:
        """The test `is_allowed` must hold for each subset of a set that it holds for."""
        self._size = size
        self._limits = limits
        self._is_allowed = is_allowed
        #: For each position, the limits in which it has a positive weight.
        self._costing: list[list[Limit]] = [[] for _ in range(size)]
        for limit in limits:
            for position in members(_union(limit.costs)):
                self._costing[position].append(limit)
        #: The limits that a set may break by lacking positions, each with those positions.
        self._demands = [(limit, _union(limit.gains)) for limit in limits if limit.gains]

    def sets(self) -> Iterator[int]:
        """Yield each of the sets once."""
        everything = (1 << self._size) - 1
        return (taken for taken, _ in self._decided_on(everything))

    def sets_in_window(
        self, prices: Sequence[int], window: range, half: int
    ) -> Iterator[tuple[int, int]]:
        """Yield each of the sets whose price is in the window once, after that price.

        The price of a set is the sum of the `prices` of its members. Each set is the union of a *head*
        within the positions `half`, and a *tail* within the others. Those are listed apart, and the
        tails that bring a head into the window are found by bisection.
        """

        def price_of(S: int) -> int:
            return sum([prices[position] for position in members(S)])

        other_half = ((1 << self._size) - 1) & ~half
        tails = sorted((price_of(tail), tail) for tail, _ in as_list(self._decided_on(other_half)))
        tail_prices = [price for price, _ in tails]
        for head, open_ in self._decided_on(half):
            head_price = price_of(head)
            start = bisect_left(tail_prices, window.start - head_price)
            stop = bisect_left(tail_prices, window.stop - head_price)
            for tail_price, tail in tails[start:stop]:
                if not tail & ~open_ and self._is_wanted(head | tail):
                    yield head_price + tail_price, head | tail

    def _is_wanted(self, S: int) -> bool:
        """Tell whether the set keeps all limits, and passes the test."""
        return all(limit.slack(S, 0) >= 0 for limit in self._limits) and self._is_allowed(S)

    def _decided_on(self, positions: int) -> Iterator[tuple[int, int]]:
        """Yield partial sets that have taken only some of these positions, and left none of them open.

        Each wanted set is in just one of them. A partial set is split in two by an open position, which
        is taken or left. Positions are closed early only if no wanted set has them. So no set is missed.
        """
        everything = (1 << self._size) - 1
        start = self._narrowed(0, everything, self._limits)
        partial_sets = [] if start is None else [(0, start)]
        while partial_sets:
            taken, open_ = partial_sets.pop()
            choices = self._choices(taken, open_)
            if choices is None:
                continue
            choices = choices & positions or open_ & positions
            if not choices:
                yield taken, open_
                continue
            bit = choices & -choices  # the lowest of them
            partial_sets.append((taken, open_ ^ bit))
            larger = taken | bit
            still_open = self._narrowed(larger, open_ ^ bit, self._costing[bit.bit_length() - 1])
            if still_open is not None and self._is_allowed(larger):
                partial_sets.append((larger, still_open))

    def _narrowed(self, taken: int, open_: int, limits: Sequence[Limit]) -> int | None:
        """Return the open positions without those that would break one of the limits.

        It is None if a limit cannot be kept at all.
        """
        for limit in limits:
            slack = limit.slack(taken, open_)
            if slack < 0:
                return None
            open_ &= ~_dearer_than(slack, limit.costs)
        return open_

    def _choices(self, taken: int, open_: int) -> int | None:
        """Return some open positions to go on with, or None if the partial set cannot meet a demand.

        They are none only if no position is open. For speed, they are the heaviest open positions of
        the unmet demand that has the fewest.
        """
        choices = open_
        fewest = self._size + 1
        for limit, gaining in self._demands:
            if limit.slack(taken, 0) >= 0:  # the taken positions meet it
                continue
            if limit.slack(taken, open_) < 0:
                return None
            count = (gaining & open_).bit_count()
            if count < fewest:
                fewest = count
                choices = next(S & open_ for _, S in limit.gains if S & open_)
        return choices
