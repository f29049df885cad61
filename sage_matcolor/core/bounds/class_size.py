"""Lower bounds from the size of one class: q colors need a class with |X| / q elements of X."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from ..engine.stage import Stage, Work, within
from ..exact.cnf import Encoding, LedClassEncoding, PackingEncoding
from ..exact.deciding import MODEL_LIMIT, PAIR_PRICE, decide
from ..model.constraints import restricted
from ..model.instance import UNCOLORED
from ..model.proofs import ClassSizeProof, Limit, SmallClass
from .parity import parity_proof
from .weights import LP_PRICE, best_weights, lp_weights

_MOST_FOR_LP = 200_000


class Doubt(NamedTuple):
    """A set of which perhaps no class holds ``size`` elements, and the limits within it."""

    elements: Sequence[int]
    size: int
    limits: list[Limit]


class ClassSize(Stage):
    """By counting, then by divisibility, then by a linear program, and last by the SAT solver."""

    name = "the size of a class"
    serves_colors_that_differ = True

    def needed(self, elements: int, aim: int) -> int:
        """How many of so many elements some class has to hold."""
        return -(-elements // aim)

    def work(self, aim: int) -> Work:
        board = self.board
        yield 2 * board.limits.price
        doubts, n = [], board.instance.n
        for X in _cores(n, board.limits.listed, aim):
            size = self.needed(len(X), aim)
            known = Counter(board.best[x] for x in X) if board.best else Counter[int]()
            known[UNCOLORED] = 0
            if size > max(1, *known.values()):
                doubts.append(Doubt(X, size, restricted(board.limits.with_ranks, X)))
        board.prove((yield from self.small_class_proof(doubts)))

    def small_class_proof(
        self, doubts: Sequence[Doubt]
    ) -> Generator[float, None, ClassSizeProof | None]:
        """Return a proof that no class holds so many elements of one of the sets, if it finds one."""
        proof: ClassSizeProof | None
        for X, size, limits in doubts:
            cover = best_weights(X, limits)
            if cover.size < size:
                return cover
            if cover.size == size and (proof := (yield from parity_proof(cover))):
                return proof
        for X, size, limits in doubts:
            entries = sum(len(limit.elements) for limit in limits)
            if entries <= _MOST_FOR_LP:
                yield LP_PRICE + 20 * entries
                cover = lp_weights(X, limits, self.board.monitor)
                if cover.size < size:
                    return cover
        for X, size, _ in doubts:
            if len(X) * size <= MODEL_LIMIT:
                yield PAIR_PRICE * len(X) * size
                proof = yield from self._by_search(X, size)
                if proof is not None:
                    return proof
        return None

    def _by_search(
        self, X: Sequence[int], size: int
    ) -> Generator[float, None, ClassSizeProof | None]:
        """A proof that no class has so many elements of X; ``None`` if one has."""
        board, n = self.board, self.board.instance.n
        claim = SmallClass(X, size - 1, limits := restricted(board.limits.listed, X))
        plain = self._refutes(limits, PackingEncoding(n, X, 1, size))
        if board.limits.unlisted:  # the circuits that turn up would have no symmetry
            return claim if (yield from plain) else None
        if (holds := (yield from within(self.settings.steps_before_leaders, plain))) is not None:
            return claim if holds else None
        from .representatives import with_leaders

        led = yield from with_leaders(claim, board.random)
        if not (yield from self._refutes(limits, LedClassEncoding(n, X, size, led.followers()))):
            return None
        return led if led.leaders else claim

    def _refutes(self, limits: list[Limit], encoding: Encoding) -> Generator[float, None, bool]:
        """The circuits that it meets are added to the limits."""
        board = self.board
        return (yield from decide(encoding, limits, board.limits.unlisted, board.monitor)) is None


class SetSize(ClassSize):
    """For a packing, whose sets have to share what there is outside X."""

    def needed(self, elements: int, aim: int) -> int:
        instance = self.board.instance
        return -(-(aim * (instance.size or 0) - instance.n + elements) // aim)


def _cores(n: int, limits: Sequence[Limit], colors: int) -> Iterator[Sequence[int]]:
    """The ground set, and the components that are left without the elements that always fit."""
    yield range(n)
    around: list[list[int]] = [[] for _ in range(n)]
    for k, limit in enumerate(limits):
        for x in limit.elements:
            around[x].append(k)
    sizes = [len(limit.elements) for limit in limits]
    left, doubtful = set(range(n)), set(range(n))
    while doubtful:
        touched = set()
        for x in sorted(doubtful):
            if sum((sizes[k] - 1) // limits[k].rank for k in around[x]) < colors:
                left.remove(x)
                touched.update(around[x])
                for k in around[x]:
                    sizes[k] -= 1
        doubtful = {x for k in touched for x in limits[k].elements if x in left}
    unseen = set(range(len(limits)))
    for first in sorted(left):
        if first in left:
            left.remove(first)
            component = [first]
            for x in component:
                for k in unseen.intersection(around[x]):
                    unseen.remove(k)
                    joined = left.intersection(limits[k].elements)
                    left -= joined
                    component += joined
            if len(component) < n:
                yield sorted(component)
