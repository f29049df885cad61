"""Groups that act *freely*: no element but the identity fixes a point.

Every orbit of such a group has as many points as the group has elements. A group is a matrix here,
with a row for each of its permutations, so its columns are the orbits of the points. The word *free*
always refers to the action: these groups are finite, and no free groups in the sense of algebra.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.automorphisms import Permutation

Group = NDArray[Any]


def free_powers(permutation: Permutation, order: int) -> Iterator[Permutation]:
    """Yield, for each divisor L > 1 of ``order``, a power with only cycles of length L, if any.

    The largest L comes first. Each power generates a group that acts freely.

    A permutation is an array with the image of each point. The powers of order L all generate the
    same group, and so have the same lengths of cycles. So only one is tried, whose exponent is the
    permutation's order divided by L. If L does not divide that order, the test of the cycles fails.
    """
    cycles = _cycles(permutation.tolist())
    lengths = {len(cycle) for cycle in cycles}
    for length in range(order, 1, -1):
        if order % length:
            continue
        exponent = lcm(*lengths) // length
        # In this power, a cycle of length k falls into cycles of length k / gcd(k, exponent).
        if all(k // gcd(k, exponent) == length for k in lengths):
            power = np.empty(len(permutation), dtype=int)
            for cycle in cycles:
                shift = exponent % len(cycle)
                power[cycle] = cycle[shift:] + cycle[:shift]
            yield power


def _cycles(image: Sequence[int]) -> list[list[int]]:
    """Return the cycles of the permutation that takes x to ``image[x]``, fixed points included."""
    cycles = []
    seen: set[int] = set()
    for first in range(len(image)):
        if first in seen:
            continue
        cycle = [first]
        while image[cycle[-1]] != first:
            cycle.append(image[cycle[-1]])
        cycles.append(cycle)
        seen.update(cycle)
    return cycles


def free_group(generators: Sequence[Permutation], order: int) -> Group | None:
    """Return the group that these generate, if it acts freely and its order divides ``order``.

    Otherwise return ``None``. There has to be a generator, and the identity is the first row.

    The elements of such a group all take the point 0 to different points. So a product is looked up
    by that image, and the action is not free if two different ones share it. A new product is not
    the identity, so it may fix no point. Products with the generators reach all of a finite group.
    """
    identity = np.arange(len(generators[0]))
    group = [identity]
    by_image_of_0 = {0: identity}
    for element in group:  # it grows meanwhile
        for generator in generators:
            product = generator[element]
            known = by_image_of_0.get(product[0])
            if known is not None:
                if (product != known).any():
                    return None
                continue
            has_fixed_point = (product == identity).any()
            if has_fixed_point or len(group) == order:
                return None
            group.append(product)
            by_image_of_0[product[0]] = product
    if order % len(group):
        return None
    return np.array(group)


def orbits_of(group: Group) -> list[tuple[int, ...]]:
    """Return the orbits of a group that acts freely, each once and in increasing order."""
    return sorted({tuple(orbit) for orbit in np.sort(group.T).tolist()})
