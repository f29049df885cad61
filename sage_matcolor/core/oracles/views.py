"""Restrictions, truncations and added coloops, for any matroid and at the speed of its own oracle.

Where the result is again of a kind that has an oracle, that oracle is built. Otherwise the result
is a *view*, which passes each question on to the matroid that it was made from.

An oracle's ``cost`` estimates the microseconds for one circuit, and passing a question on adds 1.
An oracle that is not ``exact`` may see a dependence that is not there. ``confirm(elements, rank)``
makes sure that these elements truly have at most this rank. If not, the oracle mends itself and
raises ``Restart``.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from .base import IndependentSet, Matroid, group_by
from .binary import Binary
from .graphic import Graphic
from .partition import Partition


def restriction(matroid: Matroid, elements: Sequence[int]) -> Matroid:
    """Return the restriction to these elements. Its element k is ``elements[k]`` of the matroid.

    ``Graphic`` has the two ends of each edge, ``Binary`` the vector of each element, and
    ``Partition`` the part of each element and the capacity of each part. ``group_by`` lists the
    positions that have one value, which here are the new parts. A view whose ``max_rank`` is its
    size truncates nothing.
    """
    if isinstance(matroid, Graphic):
        tails = [matroid.tails[x] for x in elements]
        heads = [matroid.heads[x] for x in elements]
        return Graphic(tails, heads)
    if isinstance(matroid, Binary):
        return Binary([matroid.vectors[x] for x in elements])
    if isinstance(matroid, Partition):
        former_part_of = [matroid.part_of[x] for x in elements]
        parts = group_by(former_part_of)
        capacities = [matroid.capacities[former_part_of[part[0]]] for part in parts]
        return Partition(parts, capacities)
    return _View(matroid, elements, max_rank=len(elements))


def truncation(matroid: Matroid, rank: int) -> Matroid:
    """Return the matroid of the independent sets that have at most ``rank`` elements."""
    if matroid.full_rank() <= rank:
        return matroid
    return _View(matroid, range(matroid.n), max_rank=rank)


class _View(Matroid):
    """``whole``, restricted to ``elements`` and truncated to ``max_rank``.

    The view's element k is ``elements[k]`` of the whole matroid.
    """

    def __init__(self, whole: Matroid, elements: Sequence[int], max_rank: int) -> None:
        super().__init__(len(elements))
        self.whole = whole
        self.elements = elements
        self.max_rank = max_rank
        self.cost = whole.cost + 1
        self.exact = whole.exact
        #: For each of ``elements``, its number in the view.
        self.number: Sequence[int] | Mapping[int, int]
        if elements == range(whole.n):
            self.number = elements  # each keeps its number, so no dictionary is needed
        else:
            self.number = {x: k for k, x in enumerate(elements)}

    def new_set(self) -> IndependentSet:
        return _ViewSet(self)

    def rank(self, elements: Iterable[int]) -> int:
        in_whole = list(map(self.elements.__getitem__, elements))
        return min(self.max_rank, self.whole.rank(in_whole))

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        """Confirm the rank in the whole matroid, unless the truncation alone explains it."""
        if rank < self.max_rank:
            self.whole.confirm([self.elements[x] for x in elements], rank)


class _ViewSet(IndependentSet):
    """An independent set of a view. ``inner`` is the same set in the whole matroid."""

    def __init__(self, view: _View) -> None:
        self.view = view
        self.inner = view.whole.new_set()
        #: The keys are the members. Unlike a set, a dictionary keeps them in the order of arrival.
        self.members: dict[int, None] = {}

    def add(self, x: int) -> None:
        self.inner.add(self.view.elements[x])
        self.members[x] = None

    def remove(self, x: int) -> None:
        self.inner.remove(self.view.elements[x])
        del self.members[x]

    def fits(self, x: int) -> bool:
        return len(self.members) < self.view.max_rank and self.inner.fits(self.view.elements[x])

    def circuit(self, x: int) -> Sequence[int]:
        """Return the circuit in the whole matroid, or all members if only the truncation bars ``x``."""
        in_whole = self.view.elements[x]
        if self.inner.fits(in_whole):
            return list(self.members)
        return [self.view.number[y] for y in self.inner.circuit(in_whole)]


def with_free_elements(matroid: Matroid, count: int) -> Matroid:
    """Return the direct sum of the matroid and ``count`` coloops, which get the last numbers.

    A ``Partition`` has lists of ``parts`` and ``capacities``. A ``Graphic`` has the two ends of
    each edge, which are numbers below ``vertices``, and that is at least 1.
    """
    if not count:
        return matroid
    if isinstance(matroid, Partition):  # each coloop is a part of its own
        singletons = [[x] for x in range(matroid.n, matroid.n + count)]
        return Partition(matroid.parts + singletons, matroid.capacities + [1] * count)
    if isinstance(matroid, Graphic):  # each coloop is an edge from the vertex 0 to a new leaf
        centers = [0] * count
        leaves = range(matroid.vertices, matroid.vertices + count)
        return Graphic([*matroid.tails, *centers], [*matroid.heads, *leaves])
    return _WithColoops(matroid, count)


class _WithColoops(Matroid):
    """``matroid``, followed by ``count`` coloops."""

    def __init__(self, matroid: Matroid, count: int) -> None:
        super().__init__(matroid.n + count)
        self.matroid = matroid
        self.cost = matroid.cost + 1
        self.exact = matroid.exact

    def new_set(self) -> IndependentSet:
        return _WithColoopsSet(self.matroid)

    def confirm(self, elements: Sequence[int], rank: int) -> None:
        """Confirm the rank that is left without the coloops, each of which adds 1."""
        others = [x for x in elements if x < self.matroid.n]
        coloops = len(elements) - len(others)
        self.matroid.confirm(others, rank - coloops)


class _WithColoopsSet(IndependentSet):
    """An independent set that does not record its coloops: they always fit, and are on no circuit."""

    def __init__(self, matroid: Matroid) -> None:
        self.first_coloop = matroid.n
        self.inner = matroid.new_set()

    def add(self, x: int) -> None:
        if x < self.first_coloop:
            self.inner.add(x)

    def remove(self, x: int) -> None:
        if x < self.first_coloop:
            self.inner.remove(x)

    def fits(self, x: int) -> bool:
        return x >= self.first_coloop or self.inner.fits(x)

    def circuit(self, x: int) -> Sequence[int]:
        return self.inner.circuit(x)
