"""Packing one matroid by itself, in polynomial time (Edmonds)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..engine.stage import DirectStage
from ..model.instance import Instance
from ..model.proofs import PackingBottleneck, RankConstraint
from ..oracles.base import NotAMatroidError
from ..oracles.views import truncation
from ..polynomial.edmonds import EdmondsColoring


def bottleneck(
    instance: Instance, sets: Iterable[tuple[int, Sequence[int]]]
) -> PackingBottleneck | None:
    """That of one set in each of some matroids, if they make one."""
    constraints, left, size = [], set(range(instance.n)), instance.size or 0
    for i, elements in sets:
        if elements:
            constraints.append(RankConstraint(i, elements, instance.matroids[i].rank(elements)))
            instance.matroids[i].confirm(elements, constraints[-1].rank)
            left.difference_update(elements)
    is_narrow = sum(constraint.rank for constraint in constraints) < size
    return PackingBottleneck(size, sorted(left), constraints) if is_narrow else None


class EachAlone(DirectStage):
    """If k classes cannot be filled, the flat that is in the way gives a smaller bound to try."""

    name = "Edmonds' algorithm for packings"

    def apply(self) -> None:
        state, instance = self.state, self.state.instance
        for i, whole in enumerate(instance.matroids):
            state.prove(bottleneck(instance, [(i, range(whole.n))]))
            if state.target(True) == 1 and not instance.is_plain(matroids=1):
                continue  # the rank has told whether it has one set
            matroid = truncation(whole, instance.size or 0)
            order, kept = matroid.insertion_order(), list[int]()
            while not state.done():
                union = EdmondsColoring.starting(
                    matroid, state.monitor, count := state.target(True), kept
                )
                kept = union.color
                try:
                    flat = union.fill(order)
                finally:
                    if instance.is_plain(matroids=1):
                        state.offer(kept, self.name)
                if not union.open:
                    break
                state.prove(bottleneck(instance, [(i, flat)]))
                if state.proof.bound >= count:
                    raise NotAMatroidError(f"the ranks of matroid {i + 1} are not a matroid's")
