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
from ..engine.state import Board
from ..model.proofs import Limit, Split, renumbered
from ..oracles.layered import Layered
from ..oracles.partition import Partition
from ..polynomial.tight_sets import tight_pieces

_MOST_ARCS = 10_000_000


class TightSplit(Stage):
    name = "splitting at tight sets"

    def work(self, aim: int) -> Work:
        board, n = self.board, self.board.instance.n
        matroids, chains = list(board.instance.matroids), list[Limit]()
        largest = n  # of the pieces of the matroid that splits best
        for i, matroid in board.limits.unlisted.items():
            if isinstance(matroid, Layered) or n * matroid.full_rank() > _MOST_ARCS:
                continue
            yield 2000 + 4 * n * matroid.cost
            if board.theory.chi(i) != aim:
                continue
            pieces = tight_pieces(matroid, board.theory.optimum(i).coloring, aim, board.monitor)
            if not pieces or len(pieces[0]) == n:
                continue
            chains += (Limit(i, piece, len(piece) // aim) for piece in pieces)
            rest = sorted(set(range(n)).difference(*pieces))
            largest = min(largest, max(map(len, [*pieces, rest])))
            shares = Partition([*pieces, rest], [*(len(X) // aim for X in pieces), len(rest)])
            if not rest and max(shares.capacities) == 1:
                matroids[i] = shares
            else:
                matroids[i] = Layered(matroid, [*pieces, rest])
                matroids.append(shares)
        if not chains:
            return
        instance = board.instance._replace(matroids=matroids)
        # An obstruction in one small piece is quickly found there, and hardly ever in the whole.
        small = [piece for piece in chains if piece.rank > 1 and 2 * len(piece.elements) <= n]
        for piece in sorted(small, key=lambda piece: piece.rank):
            X, chain = piece.elements, [limit for limit in chains if limit.matroid == piece.matroid]
            below = sorted(x for limit in chain[: chain.index(piece)] for x in limit.elements)
            pair = [Limit(piece.matroid, below, len(below) // aim), piece][not below :]
            alone = list(board.instance.matroids)
            alone[piece.matroid] = matroids[piece.matroid]
            inner = board.instance._replace(matroids=alone).on(X)
            yield from run_inner(
                board, inner, aim, partial(self._prove, pair, aim, X), self.settings.steps_for_piece
            )
        if largest > 0.8 * n:  # the split instance is nearly the same, so the others go first
            yield self.settings.split_delay_in_probes * n * board.instance.probe_price()
        yield from run_inner(board, instance, aim, partial(self._take, chains, aim))

    def _take(self, chains: list[Limit], aim: int, inner: Board) -> None:
        self.board.offer(inner.best, self.name)
        self._prove(chains, aim, range(inner.instance.n), inner)

    def _prove(self, chains: list[Limit], aim: int, numbers: Sequence[int], inner: Board) -> None:
        if inner.proof.bound <= aim:
            return
        board, tight = self.board, defaultdict[int, list[int]](list)
        for i, elements, _ in chains:
            tight[i] += elements
            board.instance.matroids[i].confirm(tight[i], len(tight[i]) // aim)
        is_every_color = board.instance.lists is not None and aim == board.instance.palette
        board.prove(
            Split(None if is_every_color else aim, chains, renumbered(inner.proof, numbers))
        )
