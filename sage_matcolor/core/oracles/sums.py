"""Direct sums and parallel copies of any matroids, at the speed of their own oracles.

An oracle's ``cost`` estimates the microseconds for one circuit, and passing a question on adds 1.
An oracle that is not ``exact`` may see a dependence that is not there. ``confirm(elements, rank)``
makes sure that these elements truly have at most this rank. If not, the oracle mends itself and
raises ``Restart``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .base import IndependentSet, Matroid
from .partition import Partition


class DirectSum(Matroid):
    """The direct sum in which element k of ``summands[i]`` is the element ``parts[i][k]``.

    The parts partition 0, ..., n - 1. The number k is the element's *local* number.
    """

    def __init__(self, summands: Sequence[Matroid], parts: Sequence[Sequence[int]]) -> None:
        super().__init__(sum(map(len, parts)))
        self.summands = summands
        self.parts = parts
        self.cost = 1 + max((summand.cost for summand in summands), default=0)
        self.exact = all(summand.exact for summand in summands)
        #: For each element, the position of its summand and its local number.
        self.place = [(0, 0)] * self.n
        for i, part in enumerate(parts):
            for local, x in enumerate(part):
                self.place[x] = i, local

    def new_set(self) -> IndependentSet:
        return _DirectSumSet(self)

    def _by_summand(self, elements: Iterable[int]) -> list[tuple[Matroid, list[int]]]:
        """Return each summand that has some of these elements, with their local numbers."""
        local_numbers: dict[int, list[int]] = {}
        for i, local in map(self.place.__getitem__, elements):
            local_numbers.setdefault(i, []).append(local)
        return [(self.summands[i], subset) for i, subset in local_numbers.items()]

    def rank(self, elements: Iterable[int]) -> int:
        return sum(summand.rank(subset) for summand, subset in self._by_summand(elements))

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        """Confirm the rank of the elements in each summand, whose sum is their rank here."""
        if self.exact:
            return
        for summand, subset in self._by_summand(elements):
            summand.confirm(subset, summand.rank(subset))


class _DirectSumSet(IndependentSet):
    """An independent set of a direct sum, kept as one independent set in each summand."""

    def __init__(self, matroid: DirectSum) -> None:
        self.place = matroid.place
        self.parts = matroid.parts
        self.sets = [summand.new_set() for summand in matroid.summands]

    def add(self, x: int) -> None:
        i, local = self.place[x]
        self.sets[i].add(local)

    def remove(self, x: int) -> None:
        i, local = self.place[x]
        self.sets[i].remove(local)

    def fits(self, x: int) -> bool:
        i, local = self.place[x]
        return self.sets[i].fits(local)

    def circuit(self, x: int) -> Sequence[int]:
        """Return the circuit of ``x`` in its summand, with the numbers of the direct sum."""
        i, local = self.place[x]
        return list(map(self.parts[i].__getitem__, self.sets[i].circuit(local)))


def extended(matroid: Matroid, elements: Sequence[int], n: int, rank: int) -> Matroid:
    """Return the direct sum of ``matroid`` and a uniform matroid of this rank, on 0, ..., n - 1.

    Element k of ``matroid`` becomes ``elements[k]``, and the uniform matroid gets the others. The
    ``elements`` are increasing, so nothing changes if they are all.
    """
    if len(elements) == n:
        return matroid
    others = sorted(set(range(n)).difference(elements))
    uniform = Partition([range(len(others))], [rank])
    return DirectSum([matroid, uniform], [elements, others])


class Copies(Matroid):
    """``matroid`` with each element replaced by ``count`` parallel copies.

    The copies of x are x · count, x · count + 1, and so on. The element x is their *original*.
    """

    def __init__(self, matroid: Matroid, count: int) -> None:
        super().__init__(matroid.n * count)
        self.matroid = matroid
        self.count = count
        self.cost = matroid.cost + 1
        self.exact = matroid.exact

    def new_set(self) -> IndependentSet:
        return _CopiesSet(self.matroid.new_set(), self.count)

    def originals(self, elements: Iterable[int]) -> list[int]:
        """Return the originals of these copies, each once and in increasing order."""
        return sorted({x // self.count for x in elements})

    def rank(self, elements: Iterable[int]) -> int:
        return self.matroid.rank(self.originals(elements))

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        self.matroid.confirm(self.originals(elements), rank)

    def insertion_order(self) -> Sequence[int]:
        copies = range(self.count)
        return [x * self.count + j for x in self.matroid.insertion_order() for j in copies]


class _CopiesSet(IndependentSet):
    """An independent set of copies. Their originals are all different, and ``inner`` holds them."""

    def __init__(self, inner: IndependentSet, count: int) -> None:
        self.inner = inner
        self.count = count
        #: For each original in ``inner``, the copy that is a member.
        self.copy_of: dict[int, int] = {}

    def add(self, x: int) -> None:
        original = x // self.count
        self.inner.add(original)
        self.copy_of[original] = x

    def remove(self, x: int) -> None:
        original = x // self.count
        self.inner.remove(original)
        del self.copy_of[original]

    def fits(self, x: int) -> bool:
        original = x // self.count
        return original not in self.copy_of and self.inner.fits(original)

    def circuit(self, x: int) -> Sequence[int]:
        """Return the member with the same original as ``x``, or else the copies of its circuit."""
        original = x // self.count
        if original in self.copy_of:
            return [self.copy_of[original]]
        return list(map(self.copy_of.__getitem__, self.inner.circuit(original)))
