"""Splitting matroids at their tight sets, whatever the colors are called.

With q colors, every class holds a basis of a set X with q · r(X) elements, and the rest of it is
independent in M/X. So a matroid may be replaced by the direct sum of the minors between the sets of
a tight chain. If each has rank 1, that is a partition matroid.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from ..engine.scheduler import run_inner
from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.proofs import RankConstraint, Split, renumbered
from ..oracles.layered import Layered
from ..oracles.partition import Partition
from ..polynomial.tight_sets import tight_pieces

_MOST_ARCS = 10_000_000


class TightSplit(Stage):
    name = "splitting at tight sets"

    def work(self, target: int) -> Work:
        state, n = self.state, self.state.instance.n
        matroids, chains = list(state.instance.matroids), list[RankConstraint]()
        largest = n  # of the pieces of the matroid that splits best
        for i, matroid in state.constraints.unlisted.items():
            if isinstance(matroid, Layered) or n * matroid.full_rank() > _MOST_ARCS:
                continue
            yield 2000 + 4 * n * matroid.cost
            if state.theory.chi(i) != target:
                continue
            pieces = tight_pieces(matroid, state.theory.optimum(i).coloring, target, state.monitor)
            if not pieces or len(pieces[0]) == n:
                continue
            chains += (RankConstraint(i, piece, len(piece) // target) for piece in pieces)
            rest = sorted(set(range(n)).difference(*pieces))
            largest = min(largest, max(map(len, [*pieces, rest])))
            shares = Partition([*pieces, rest], [*(len(X) // target for X in pieces), len(rest)])
            if not rest and max(shares.capacities) == 1:
                matroids[i] = shares
            else:
                matroids[i] = Layered(matroid, [*pieces, rest])
                matroids.append(shares)
        if not chains:
            return
        instance = state.instance._replace(matroids=matroids)
        # An obstruction in one small piece is quickly found there, and hardly ever in the whole.
        small = [piece for piece in chains if piece.rank > 1 and 2 * len(piece.elements) <= n]
        for piece in sorted(small, key=lambda piece: piece.rank):
            X, chain = (
                piece.elements,
                [constraint for constraint in chains if constraint.matroid == piece.matroid],
            )
            below = sorted(
                x for constraint in chain[: chain.index(piece)] for x in constraint.elements
            )
            pair = [RankConstraint(piece.matroid, below, len(below) // target), piece][not below :]
            alone = list(state.instance.matroids)
            alone[piece.matroid] = matroids[piece.matroid]
            inner = state.instance._replace(matroids=alone).on(X)
            yield from run_inner(
                state,
                inner,
                target,
                partial(self._prove, pair, target, X),
                self.settings.steps_for_piece,
            )
        if largest > 0.8 * n:  # the split instance is nearly the same, so the others go first
            yield self.settings.split_delay_in_probes * n * state.instance.probe_steps()
        yield from run_inner(state, instance, target, partial(self._take, chains, target))

    def _take(self, chains: list[RankConstraint], target: int, inner: SearchState) -> None:
        self.state.offer(inner.best, self.name)
        self._prove(chains, target, range(inner.instance.n), inner)

    def _prove(
        self, chains: list[RankConstraint], target: int, numbers: Sequence[int], inner: SearchState
    ) -> None:
        if inner.proof.bound <= target:
            return
        state, tight = self.state, defaultdict[int, list[int]](list)
        for i, elements, _ in chains:
            tight[i] += elements
            state.instance.matroids[i].confirm(tight[i], len(tight[i]) // target)
        is_every_color = state.instance.lists is not None and target == state.instance.palette
        state.prove(
            Split(None if is_every_color else target, chains, renumbered(inner.proof, numbers))
        )
