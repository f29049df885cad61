"""Cuts for the linear program: flats of which a fractional class holds more than their rank.

A *fractional class* has an amount between 0 and 1 of each element.

Names from other modules:

- ``matroid.closure`` returns the flat that an independent set spans, whose rank is that set's size.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import accumulate

from ..oracles.base import Matroid

#: A value of the linear program that is so near a whole number is taken for it.
TOLERANCE = 1e-6
#: A flat has to exceed its rank by this much, or the cut would be lost in rounding.
_LEAST_EXCESS = 100 * TOLERANCE
#: The flats of so many circuits are tried.
_MOST_CIRCUITS = 8


def crowded_flats(matroid: Matroid, amount: Mapping[int, float]) -> Iterator[tuple[list[int], int]]:
    """Yield some flats, each with its rank, whose elements' amounts add up to more than that rank.

    This is a heuristic. But if all amounts are 1 and their elements are dependent, it yields a flat, since
    a circuit has one element more than its rank.

    A basis of the elements in ``amount`` is chosen greedily, the largest amounts first. Any other
    element has the amount 0. One flat that is tried is the span of the prefix of that basis with the
    largest amount - rank. The others are the spans of the *fullest* fundamental circuits: those with the
    least sum of 1 - amount over their members in the basis. A flat may be yielded twice.
    """
    independent = matroid.new_set()
    basis: list[int] = []
    #: For each other element, the members of the basis on its circuit.
    spanned_by: dict[int, list[int]] = {}
    for x in sorted(amount, key=lambda x: -amount[x]):
        if independent.fits(x):
            independent.add(x)
            basis.append(x)
        else:
            spanned_by[x] = sorted(independent.circuit(x))
    if not spanned_by:
        return
    fullest = sorted(spanned_by.values(), key=lambda members: sum(1 - amount[y] for y in members))
    for members in [_most_crowded_start(basis, spanned_by, amount), *fullest[:_MOST_CIRCUITS]]:
        flat = matroid.closure(members)
        rank = len(members)
        if sum(amount.get(x, 0) for x in flat) > rank + _LEAST_EXCESS:
            matroid.confirm(flat, rank)
            yield flat, rank


def _most_crowded_start(
    basis: list[int], spanned_by: Mapping[int, list[int]], amount: Mapping[int, float]
) -> list[int]:
    """Return the first few members of the basis, for which the amount that they span most exceeds their number."""
    position = {x: k for k, x in enumerate(basis)}
    # Each member adds 1 to the rank. It adds its amount, and those of the elements that it is the last to span.
    added_excess = [amount[x] - 1 for x in basis]
    for x, members in spanned_by.items():
        added_excess[max(position[y] for y in members)] += amount[x]
    excess = list(accumulate(added_excess))
    return basis[: 1 + excess.index(max(excess))]
