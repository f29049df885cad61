"""A dense set against an arrangement whose lines overlap.

The entries of a line are independent, so a line holds at most rank(X) elements of a set X. Give the
lines weights that add up to at least 1 on each cell, and to W in all. Then X fills at most W · rank(X)
cells. If each element is used u times, X has to fill u · |X|. So the most promising set is one with the
largest |X| - (W / u) · rank(X), and Edmonds' algorithm finds that.

The weights come from ``weights.py``, in which the cells play the part of the elements. Nothing rests
on how weights and sets are chosen, since ``shortage.py`` makes the count for each before it is a proof.

Names from other modules:

- ``best_weights`` (equal ones) and ``lp_weights`` (the least) return a ``Weighted``: its
  ``elements`` are here the cells, its ``constraints`` the lines with a positive weight, and its
  ``weights`` are multiples of 1 / ``unit``.
- ``most_crowded`` returns a set with the largest |X| - ratio · rank(X). A matroid's ``dense_guess``
  is a set that may be dense, or ``None``.
- A ``CellShortage`` claims such a count: that the cells cannot be filled if ``of_cells``, and else
  that the elements cannot be used ``min_uses`` times. ``checked`` returns the first claim that
  holds, or ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``. The
  state is ``done`` once nothing is left to find or to prove.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..engine.stage import Signal, Stage, Work
from ..model.proofs import CellShortage, RankConstraint, Weighted
from ..polynomial.density import most_crowded
from .shortage import checked
from .weights import best_weights, lp_weights, steps_for_lp

#: The steps that equal weights take, for each cell of each line.
_STEPS_PER_ENTRY = 2


class OverlappingLines(Stage):
    """Rules out an arrangement by weights on its lines and a dense set of elements."""

    name = "weighing overlapping lines"
    #: Each line as a set of cells with the rank 1. So the sum of weight times rank is W.
    _lines: list[RankConstraint]

    def work(self, target: int) -> Work:
        """Try equal weights on the lines, and then those of a linear program if they are other ones.

        The ``target`` is not used, since an arrangement either exists or does not. If the lines
        have no cells, there is nothing to weigh. Between the tries it yields their steps.
        """
        layout = self.state.layout
        entries = sum(map(len, layout.lines))
        if not entries:
            return
        yield _STEPS_PER_ENTRY * entries
        self._lines = [RankConstraint.clique(line) for line in layout.lines]
        equal_weights = best_weights(layout.cells(), self._lines)
        yield from self._try_dense_sets(equal_weights)
        yield steps_for_lp(entries)
        least_weights = lp_weights(layout.cells(), self._lines, self.state.monitor)
        if least_weights != equal_weights:
            yield from self._try_dense_sets(least_weights)

    def _try_dense_sets(self, weighted: Weighted) -> Work:
        """Try these weights with each matroid's guess of a dense set, and with its most promising sets.

        For u it takes the least and the most uses of an element, one for each kind of claim, unless
        that is 0. A matroid without a guess is tried with its ground set. If no line has a weight,
        no rank enters the count, and nothing is tried.
        """
        if not weighted.weights:
            return
        state = self.state
        layout = state.layout
        total_weight = Fraction(sum(weighted.weights), weighted.unit)
        for matroid in state.instance.matroids:
            self._try(weighted, sorted(matroid.dense_guess() or range(matroid.n)))
            for uses in sorted({layout.min_uses, layout.max_uses} - {0}):
                ratio = total_weight / uses
                if state.done():
                    yield Signal.END_TURN
                else:  # the steps of ``most_crowded``, which takes so many copies of each element
                    yield ratio.denominator * matroid.n * matroid.cost
                self._try(weighted, most_crowded(matroid, ratio, state.monitor).elements)

    def _try(self, weighted: Weighted, elements: Sequence[int]) -> None:
        """Prove that there is no arrangement, if the weights leave these elements too few cells.

        That is so if the other elements cannot fill the rest, or if these cannot be used often enough.
        """
        # Two lines may have the same cells, so a line is known by its identity. The weights
        # come with the very objects of ``_lines``, which are in the order of the layout's lines.
        number_of = {id(line): k for k, line in enumerate(self._lines)}
        cells_stay_empty = CellShortage(
            cells=weighted.elements,
            lines=[number_of[id(line)] for line in weighted.constraints],
            elements=elements,
            of_cells=True,
            weights=weighted.weights,
            unit=weighted.unit,
        )
        elements_stay_unused = cells_stay_empty._replace(of_cells=False)
        self.state.prove(checked(self.state.instance, [cells_stay_empty, elements_stay_unused]))
