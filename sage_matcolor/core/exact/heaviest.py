"""The heavy classes where all limits have rank 1, by dynamic programming over the elements.

Give each limit a price. A class weighs the sum of all prices, less the prices of the limits that it
misses, less what its elements weigh short of the prices of their limits. Those are its *losses*, and
a heavy class can afford few. Of partial classes that meet the same open limits, one is kept.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..basics.linear_program import solve_linear_program
from ..basics.monitor import Monitor

_BITS = 64
#: The orders of the elements of which the best is taken.
_ORDERS = 60


class Heavy(NamedTuple):
    #: The heaviest that was found, if there is one.
    classes: list[tuple[int, ...]]
    #: Whether no partial class was dropped for lack of room. If so, and there is none, none exists.
    is_complete: bool


def prices_for(
    sets: Sequence[Sequence[int]], weights: Sequence[int], monitor: Monitor
) -> list[int]:
    """Those of the dual linear program. Any others would be right too, and slower."""
    from scipy.sparse import csr_matrix

    if not sets:
        return []
    starts, columns, scale = np.cumsum([0, *map(len, sets)]), np.concatenate(sets), max(weights)
    matrix = csr_matrix((np.ones(len(columns)), columns, starts), shape=(len(sets), len(weights)))
    costs = [-weight / scale for weight in weights]
    found = solve_linear_program(
        monitor, costs, A_ub=matrix, b_ub=np.ones(len(sets)), bounds=(0, 1)
    )
    duals = -found.ineqlin.marginals if found.success else np.zeros(len(sets))
    return [max(0, round(dual * 2**40)) * scale >> 40 for dual in duals.tolist()]


class _Partial(NamedTuple):
    """Each array has an entry, or a column, for each partial class."""

    met: Any
    losses: Any
    members: Any

    def only(self, kept: Any) -> _Partial:
        return _Partial(self.met[kept], self.losses[kept], self.members[:, kept])


def heavier_classes(
    sets: Sequence[Sequence[int]],
    prices: Sequence[int],
    weights: Sequence[int],
    most: int,
    room: float,
    monitor: Monitor,
) -> Heavy:
    """Some that weigh more than ``most``. At most ``room`` partial classes are kept at a time."""
    n, sets = len(weights), [[x for x in X if weights[x]] for X in sets]
    around: list[list[int]] = [[] for _ in weights]
    for k, X in enumerate(sets):
        for x in X:
            around[x].append(k)
    short = [sum(prices[k] for k in around[x]) - weights[x] for x in range(n)]
    total = sum(own for own, X in zip(prices, sets, strict=True) if X) - sum(
        min(0, own) for own in short
    )
    allowance, dtype = total - most, np.int64 if (n + 2) * total < 2**62 else object
    partial = _Partial(
        np.zeros(1, np.uint64), np.zeros(1, dtype), np.zeros((n // _BITS + 1, 1), np.uint64)
    )
    partial, is_complete = partial.only(partial.losses < allowance), True
    #: The bit of each open limit, and the elements of each limit that are still to come.
    bit, left = dict[int, int](), list(map(set, sets))
    orders = (_order(sets, around, first, monitor) for first in range(min(len(sets), _ORDERS)))
    order = [
        *min(orders, default=(0, []))[1],
        *(x for x in range(n) if weights[x] and not around[x]),
    ]
    for x in order:
        monitor.tick()
        for k in around[x]:
            left[k].remove(x)
            used = sum(bit.values())
            if bit.setdefault(k, ~used & used + 1) >> _BITS:
                return Heavy([], False)
        partial = _decided(partial, x, np.uint64(sum(bit[k] for k in around[x])), short[x])
        for k in (k for k in around[x] if not left[k]):
            closed = np.uint64(bit.pop(k))
            partial.losses[partial.met & closed == 0] += prices[k]
            partial.met[:] &= ~closed
        partial = _merged(partial.only(partial.losses < allowance))
        # An open limit is missed for sure if all that is left of it is blocked.
        expected = partial.losses.copy()
        masks = {y: np.uint64(sum(bit.get(k, 0) for k in around[y])) for k in bit for y in left[k]}
        is_blocked = {y: partial.met & mask != 0 for y, mask in masks.items()}
        for k, own in bit.items():
            is_missed = np.logical_and.reduce(
                [partial.met & np.uint64(own) == 0, *map(is_blocked.__getitem__, left[k])]
            )
            expected[is_missed] += prices[k]
        kept = np.flatnonzero(expected < allowance)
        if len(kept) > room:
            kept, is_complete = kept[expected[kept].argsort(kind="stable")[: int(room)]], False
        partial = partial.only(kept)
    words = partial.members.T.tolist()
    return Heavy(
        [tuple(x for x in range(n) if own[x // _BITS] >> x % _BITS & 1) for own in words],
        is_complete,
    )


def _order(
    sets: Sequence[Sequence[int]], around: Sequence[Sequence[int]], first: int, monitor: Monitor
) -> tuple[float, list[int]]:
    """One that begins with this limit, and a guess at its work. The next limit to be closed opens fewest."""
    left, is_open = {k: set(X) for k, X in enumerate(sets) if X}, set[int]()
    order, work = list[int](), 0.0

    def growth(k: int) -> tuple[int, int]:
        touched = {j for x in left[k] for j in around[x]}
        return len(touched - is_open) - sum(left[j] <= left[k] for j in touched), -len(left[k])

    while left:
        monitor.tick()
        k = first if first in left else min(is_open or left, key=growth)
        for x in sorted(left[k]):
            order.append(x)
            is_open.update(around[x])
            for j in around[x]:
                left[j].remove(x)
                if not left[j]:
                    del left[j]
                    is_open.remove(j)
            work += 1.4 ** min(len(is_open), _BITS)
    return work, order


def _decided(partial: _Partial, x: int, constraints: Any, short: int) -> _Partial:
    """Each without x, and with it if it fits. If x outweighs its prices, to leave it out is the loss."""
    taking = partial.only(partial.met & constraints == 0)
    taking.members[x // _BITS] |= np.uint64(1 << x % _BITS)
    return _Partial(
        np.concatenate([partial.met, taking.met | constraints]),
        np.concatenate([partial.losses + max(0, -short), taking.losses + max(0, short)]),
        np.concatenate([partial.members, taking.members], axis=1),
    )


def _merged(partial: _Partial) -> _Partial:
    """Of those that meet the same limits, one with the least losses."""
    if not len(partial.met):
        return partial
    order = partial.met.argsort(kind="stable")
    met, losses = partial.met[order], partial.losses[order]
    is_first = np.append(True, met[1:] != met[:-1])
    group = is_first.cumsum() - 1
    best = np.flatnonzero(losses == np.minimum.reduceat(losses, np.flatnonzero(is_first))[group])
    return partial.only(order[best[np.append(True, np.diff(group[best]) != 0)]])
