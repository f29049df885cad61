"""Finding the parts of a partition matroid with capacities 1, by few small questions.

These are the loopless matroids whose circuits all have two elements. The parts are the parallel
classes, and the rank of a set is the number of parts that it meets.

An oracle that is not ``exact`` may see a dependence that is not there. ``confirm(elements, rank)``
makes sure that these elements truly have at most this rank. If not, the oracle mends itself and
raises ``Restart``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from .base import Matroid
from .partition import Partition

Rank = Callable[[Sequence[int]], int]


def as_partition(matroid: Matroid) -> Matroid:
    """Return this loopless matroid as a ``Partition`` if all its circuits have size 2, or else itself.

    All circuits have size 2 if each element is parallel to a member of one basis. The test builds
    the greedy basis, and ends at the first element that closes a longer circuit.

    ``has_long_circuit()`` is a quick look, which is true only if there is a circuit of three or
    more elements. ``basis.circuit(x)`` leaves out x, so one member there means a parallel pair. The
    oracle may only have imagined such a pair, so each part is confirmed to have rank 1. If it has
    imagined a longer circuit, the matroid is returned as it is, which is never wrong.
    """
    if isinstance(matroid, Partition) or matroid.has_long_circuit():
        return matroid
    basis = matroid.new_set()
    part_of_member: dict[int, list[int]] = {}
    for x in range(matroid.n):
        if basis.fits(x):
            basis.add(x)
            part_of_member[x] = [x]
            continue
        circuit = basis.circuit(x)
        if len(circuit) > 1:
            return matroid
        part_of_member[circuit[0]].append(x)
    parts = list(part_of_member.values())
    for part in parts:
        matroid.confirm(part, 1)
    return Partition(parts)


def hidden_parts(elements: Sequence[int], rank: Rank) -> list[list[int]]:
    """Return the parts into which these elements fall, given ``rank`` of such a partition matroid.

    The parts of each half are found first, and then those that belong together are joined. A rank
    call costs as much as its argument is long, so asking about each element against a whole basis
    would be quadratic.

    A part that meets both halves is counted in each, which gives the number of such parts.
    """
    part_count = rank(elements)
    if part_count == len(elements):
        return [[x] for x in elements]
    if part_count == 1:
        return [list(elements)]
    middle = len(elements) // 2
    # The first element of each part stands for it.
    left = {part[0]: part for part in hidden_parts(elements[:middle], rank)}
    right = {part[0]: part for part in hidden_parts(elements[middle:], rank)}
    in_both_halves = len(left) + len(right) - part_count
    for x, y in _parallel_pairs(list(left), list(right), in_both_halves, rank):
        left[x] += right.pop(y)
    return [*left.values(), *right.values()]


def _parallel_pairs(
    first: list[int], second: list[int], count: int, rank: Rank
) -> Iterator[tuple[int, int]]:
    """Yield the parallel pairs (x, y) with x in ``first`` and y in ``second``, which number ``count``.

    Both sets are independent, so each pair lowers the rank of their union by one. The larger set
    is halved, and one rank tells how many pairs each half has.
    """
    if count == 0:
        return
    if len(first) == len(second) == 1:
        yield first[0], second[0]
    elif len(first) < len(second):
        for y, x in _parallel_pairs(second, first, count, rank):
            yield x, y
    else:
        middle = len(first) // 2
        low, high = first[:middle], first[middle:]
        count_in_low = len(low) + len(second) - rank(low + second)
        yield from _parallel_pairs(low, second, count_in_low, rank)
        yield from _parallel_pairs(high, second, count - count_in_low, rank)
