"""A dense set against an arrangement whose lines overlap.

Each line holds at most rank(X) elements of X. So if weights on the lines cover each cell, and add up
to W, then X fills at most W · rank(X) cells. The set for which that is worst is a densest one.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..engine.stage import Signal, Stage, Work
from ..model.proofs import CellShortage, RankConstraint, Weighted
from ..polynomial.density import most_crowded
from .shortage import checked
from .weights import LP_PRICE, best_weights, lp_weights


class OverlappingLines(Stage):
    name = "weighing overlapping lines"

    def work(self, target: int) -> Work:
        layout = self.state.layout
        cells, entries = range(len(layout.pool_of)), sum(map(len, layout.lines))
        if not entries:
            return
        yield 2 * entries
        # To say that a line has one element at most is to ask for the least sum of weights.
        self.lines = [RankConstraint(0, line, 1) for line in layout.lines]
        even = best_weights(cells, self.lines)
        yield from self._dense_sets(even)
        yield LP_PRICE + 20 * entries
        if (least := lp_weights(cells, self.lines, self.state.monitor)) != even:
            yield from self._dense_sets(least)

    def _dense_sets(self, cover: Weighted) -> Work:
        state, layout = self.state, self.state.layout
        for matroid in state.instance.matroids if cover.weights else ():
            self._try(cover, sorted(matroid.dense_guess() or range(matroid.n)))
            for uses in sorted({layout.min_uses, layout.max_uses} - {0}):
                ratio = Fraction(sum(cover.weights), cover.unit * uses)
                yield (
                    Signal.END_TURN
                    if state.done()
                    else ratio.denominator * matroid.n * matroid.cost
                )
                self._try(cover, most_crowded(matroid, ratio, state.monitor)[0])

    def _try(self, cover: Weighted, X: Sequence[int]) -> None:
        """Either the other elements cannot fill the rest, or those of X are used too seldom."""
        position = {id(line): k for k, line in enumerate(self.lines)}
        lines, cells = [position[id(line)] for line in cover.constraints], cover.elements
        both = (
            CellShortage(cells, lines, X, own, 0, cover.weights, cover.unit)
            for own in (True, False)
        )
        self.state.prove(checked(self.state.instance, both))
