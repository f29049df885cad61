"""A packing of k sets is a coloring of k · size elements, with no class larger than the size.

If there are more elements, those must be independent in the k-fold union of each matroid. For two
matroids, Edmonds' intersection algorithm finds such elements or a bottleneck.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from functools import partial
from itertools import combinations
from math import inf

from ..bounds.bottleneck import bottleneck
from ..engine.scheduler import run_inner
from ..engine.stage import Signal, Stage, Work
from ..engine.state import SearchState
from ..model import proofs
from ..model.instance import UNCOLORED, Instance
from ..polynomial.intersection import Intersection


class PackingAsColoring(Stage):
    name = "packing by coloring"
    has_waited = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and not instance.is_plain(matroids=1)

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        wanted = target * (instance.size or 0)
        # A choice of elements may be a bad one, so each is given up after a while.
        state.restated_by = self if wanted == instance.n else state.restated_by
        budget = inf if wanted == instance.n else 8 * state.opening_steps()
        while (chosen := (yield from self._choose(target, wanted))) is not None:
            take = partial(self._take, chosen, target)
            yield from run_inner(state, instance.on(chosen).capped(), target, take, budget)
            budget *= 2
            if wanted == instance.n:
                return
            yield state.opening_steps()

    def close(self) -> None:
        super().close()
        if self.state.restated_by is self:
            self.state.restated_by = None

    def _choose(
        self, count: int, wanted: int
    ) -> Generator[float | Signal, None, Sequence[int] | None]:
        state, n = self.state, self.state.instance.n
        if wanted == n:
            return range(n)
        if not self.has_waited:
            self.has_waited = True
            yield Signal.END_TURN  # the rest of the opening has quicker ways
        chosen = state.random.sample(range(n), wanted)
        cheap_last = sorted(enumerate(state.instance.matroids), key=lambda pair: -pair[1].cost)
        for (i, first), (j, second) in combinations(cheap_last, 2):
            others = sorted(set(range(n)).difference(chosen))
            common = Intersection(first, second, count, state.monitor)
            if (sets := common.grow([*chosen, *others], wanted)) is not None:
                state.prove(bottleneck(state.instance, zip((i, j), sets, strict=True)))
                return None
            chosen = state.random.sample(sorted(common.members), wanted)
            yield common.first.circuits * first.cost + state.opening_steps()
        return sorted(chosen)

    def _take(self, chosen: Sequence[int], count: int, inner: SearchState) -> None:
        state, n, size = self.state, self.state.instance.n, self.state.instance.size or 0
        colors = dict(zip(chosen, inner.best or (), strict=False))
        state.offer([colors.get(x, UNCOLORED) for x in range(n)], inner.method)
        if isinstance(inner.proof, proofs.CLASS_SIZES):
            state.prove(proofs.renumbered(inner.proof, chosen))
        if inner.refuted() and len(chosen) == n:
            state.prove(proofs.Unpackable(size, count, chosen, [], inner.proof))
