"""Flats of which a fractional class holds more than their rank."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import accumulate

from ..oracles.base import Matroid

#: A value of the linear program that is so near a whole number is taken for it.
TOLERANCE = 1e-6
_MOST_CIRCUITS = 8


def crowded_flats(matroid: Matroid, amount: Mapping[int, float]) -> Iterator[tuple[list[int], int]]:
    """Some of them, with their ranks. If the amounts are 0 and 1, and dependent, there is one.

    A basis is chosen greedily by amount. The flats that are tried are those of its circuits, and the
    most crowded one that a start of it spans.
    """
    span, position, circuits = matroid.new_set(), dict[int, int](), []
    for x in sorted(amount, key=lambda x: -amount[x]):
        if span.fits(x):
            span.add(x)
            position[x] = len(position)
        else:
            circuits.append((x, sorted(span.circuit(x))))
    excess = [amount[x] - 1 for x in position]
    for x, circuit in circuits:
        excess[max(map(position.__getitem__, circuit))] += amount[x]
    totals = list(accumulate(excess))
    starts = [list(position)[: 1 + totals.index(max(totals))]] if circuits else []
    by_slack = sorted((C for _, C in circuits), key=lambda C: sum(1 - amount[y] for y in C))
    for independent in [*starts, *by_slack[:_MOST_CIRCUITS]]:
        flat = matroid.closure(independent)
        if sum(amount.get(x, 0) for x in flat) > len(independent) + 100 * TOLERANCE:
            matroid.confirm(flat, len(independent))
            yield flat, len(independent)
