"""Lower bounds from the size of one class: q colors need a class with |X| / q elements of X."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from ..engine.stage import Signal, Stage, Work, within
from ..exact.cnf import Encoding, LedClassEncoding, PackingEncoding
from ..exact.deciding import MODEL_LIMIT, PAIR_PRICE, decide
from ..model.constraints import restricted
from ..model.instance import UNCOLORED
from ..model.proofs import ClassSizeProof, RankConstraint, SmallClass
from .parity import parity_proof
from .weights import LP_PRICE, best_weights, lp_weights

_MOST_FOR_LP = 200_000


class Doubt(NamedTuple):
    """A set of which perhaps no class holds ``size`` elements, and the limits within it."""

    elements: Sequence[int]
    size: int
    constraints: list[RankConstraint]


class ClassSize(Stage):
    """By counting, then by divisibility, then by a linear program, and last by the SAT solver."""

    name = "the size of a class"
    serves_colors_that_differ = True

    def needed(self, elements: int, target: int) -> int:
        """How many of so many elements some class has to hold."""
        return -(-elements // target)

    def work(self, target: int) -> Work:
        state = self.state
        yield 2 * state.constraints.steps_to_list
        doubts, n = [], state.instance.n
        for X in _cores(n, state.constraints.listed, target):
            size = self.needed(len(X), target)
            known = Counter(state.best[x] for x in X) if state.best else Counter[int]()
            known[UNCOLORED] = 0
            if size > max(1, *known.values()):
                doubts.append(Doubt(X, size, restricted(state.constraints.with_ranks, X)))
        state.prove((yield from self.small_class_proof(doubts)))

    def small_class_proof(
        self, doubts: Sequence[Doubt]
    ) -> Generator[float | Signal, None, ClassSizeProof | None]:
        """Return a proof that no class holds so many elements of one of the sets, if it finds one."""
        proof: ClassSizeProof | None
        for X, size, constraints in doubts:
            cover = best_weights(X, constraints)
            if cover.size < size:
                return cover
            if cover.size == size and (proof := (yield from parity_proof(cover))):
                return proof
        for X, size, constraints in doubts:
            entries = sum(len(constraint.elements) for constraint in constraints)
            if entries <= _MOST_FOR_LP:
                yield LP_PRICE + 20 * entries
                cover = lp_weights(X, constraints, self.state.monitor)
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
    ) -> Generator[float | Signal, None, ClassSizeProof | None]:
        """A proof that no class has so many elements of X; ``None`` if one has."""
        state, n = self.state, self.state.instance.n
        claim = SmallClass(X, size - 1, constraints := restricted(state.constraints.listed, X))
        plain = self._refutes(constraints, PackingEncoding(n, X, 1, size))
        if state.constraints.unlisted:  # the circuits that turn up would have no symmetry
            return claim if (yield from plain) else None
        if (holds := (yield from within(self.settings.steps_before_symmetry, plain))) is not None:
            return claim if holds else None
        from .representatives import with_representatives

        led = yield from with_representatives(claim, state.random)
        if not (
            yield from self._refutes(constraints, LedClassEncoding(n, X, size, led.followers()))
        ):
            return None
        return led if led.representatives else claim

    def _refutes(
        self, constraints: list[RankConstraint], encoding: Encoding
    ) -> Generator[float | Signal, None, bool]:
        """The circuits that it meets are added to the limits."""
        state = self.state
        return (
            yield from decide(encoding, constraints, state.constraints.unlisted, state.monitor)
        ) is None


class SetSize(ClassSize):
    """For a packing, whose sets have to share what there is outside X."""

    name = "the size of a set"

    def needed(self, elements: int, target: int) -> int:
        instance = self.state.instance
        return -(-(target * (instance.size or 0) - instance.n + elements) // target)


def _cores(n: int, constraints: Sequence[RankConstraint], colors: int) -> Iterator[Sequence[int]]:
    """The ground set, and the components that are left without the elements that always fit."""
    yield range(n)
    around: list[list[int]] = [[] for _ in range(n)]
    for k, constraint in enumerate(constraints):
        for x in constraint.elements:
            around[x].append(k)
    sizes = [len(constraint.elements) for constraint in constraints]
    left, doubtful = set(range(n)), set(range(n))
    while doubtful:
        touched = set()
        for x in sorted(doubtful):
            if sum((sizes[k] - 1) // constraints[k].rank for k in around[x]) < colors:
                left.remove(x)
                touched.update(around[x])
                for k in around[x]:
                    sizes[k] -= 1
        doubtful = {x for k in touched for x in constraints[k].elements if x in left}
    unseen = set(range(len(constraints)))
    for first in sorted(left):
        if first in left:
            left.remove(first)
            component = [first]
            for x in component:
                for k in unseen.intersection(around[x]):
                    unseen.remove(k)
                    joined = left.intersection(constraints[k].elements)
                    left -= joined
                    component += joined
            if len(component) < n:
                yield sorted(component)
