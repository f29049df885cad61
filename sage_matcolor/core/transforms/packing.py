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
from ..engine.stage import PAUSE, Stage, Work
from ..engine.state import Board
from ..model import proofs
from ..model.instance import UNCOLORED, Instance
from ..polynomial.intersection import Intersection


class PackingAsColoring(Stage):
    name = "coloring"
    has_waited = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and not instance.is_plain(matroids=1)

    def work(self, aim: int) -> Work:
        board, instance = self.board, self.board.instance
        wanted = aim * (instance.size or 0)
        # A choice of elements may be a bad one, so each is given up after a while.
        board.restated_by = self if wanted == instance.n else board.restated_by
        budget = inf if wanted == instance.n else 8 * board.opening_steps()
        while (chosen := (yield from self._choose(aim, wanted))) is not None:
            take = partial(self._take, chosen, aim)
            yield from run_inner(board, instance.on(chosen).capped(), aim, take, budget)
            budget *= 2
            if wanted == instance.n:
                return
            yield board.opening_steps()

    def close(self) -> None:
        super().close()
        if self.board.restated_by is self:
            self.board.restated_by = None

    def _choose(self, count: int, wanted: int) -> Generator[float, None, Sequence[int] | None]:
        board, n = self.board, self.board.instance.n
        if wanted == n:
            return range(n)
        if not self.has_waited:
            self.has_waited = True
            yield PAUSE  # the rest of the opening has quicker ways
        chosen = board.random.sample(range(n), wanted)
        cheap_last = sorted(enumerate(board.instance.matroids), key=lambda pair: -pair[1].cost)
        for (i, first), (j, second) in combinations(cheap_last, 2):
            others = sorted(set(range(n)).difference(chosen))
            common = Intersection(first, second, count, board.monitor)
            if (sets := common.grow([*chosen, *others], wanted)) is not None:
                board.prove(bottleneck(board.instance, zip((i, j), sets, strict=True)))
                return None
            chosen = board.random.sample(sorted(common.members), wanted)
            yield common.first.circuits * first.cost + board.opening_steps()
        return sorted(chosen)

    def _take(self, chosen: Sequence[int], count: int, inner: Board) -> None:
        board, n, size = self.board, self.board.instance.n, self.board.instance.size or 0
        colors = dict(zip(chosen, inner.best or (), strict=False))
        board.offer([colors.get(x, UNCOLORED) for x in range(n)], inner.method)
        if isinstance(inner.proof, proofs.CLASS_SIZES):
            board.prove(proofs.renumbered(inner.proof, chosen))
        if inner.refuted() and len(chosen) == n:
            board.prove(proofs.Unpackable(size, count, chosen, [], inner.proof))
