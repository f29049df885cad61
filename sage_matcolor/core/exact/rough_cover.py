"""The least fractional cover of 0..n-1 by some sets, in floating point and in one warm linear program.

A *cover* gives weights to the sets, so that those through each element weigh at least 1 together. The
*duals* are weights on the elements with the same total, under which no set weighs more than 1.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from ..basics.linear_program import LinearProgram, Outcome
from ..basics.monitor import Monitor

#: The whole number that stands for 1 in the weights and the duals.
ONE = 10**9
#: What floating point may leave of a weight, or of a gap, that is really 0.
_NO_WEIGHT = 1e-9
NO_GAP = 1e-7
#: The program keeps so many sets for each element, and is cut down to them once it has twice as many.
_SETS_PER_ELEMENT = 3


class RoughCover(NamedTuple):
    """A least cover, as floating point sees it."""

    total: float
    #: The sets that have a positive weight, each with that weight times ``ONE``, rounded up.
    weights: dict[tuple[int, ...], int]
    #: The elements that are covered with a weight of just 1.
    tight: list[int]
    #: The weights of the elements, times ``ONE``.
    duals: list[int]


class CoveringProgram:
    """The linear program with a row for each element, and a column for each of its present ``sets``."""

    def __init__(self, n: int, monitor: Monitor) -> None:
        self._n = n
        self._program = LinearProgram(monitor)
        self._program.add_rows([()] * n, least=1)
        #: The keys are the sets, in the order of their columns.
        self.sets: dict[tuple[int, ...], None] = {}

    def add(self, sets: Iterable[tuple[int, ...]]) -> bool:
        """Add those of the sets that the program lacks, and return whether there was one."""
        new = [members for members in dict.fromkeys(sets) if members not in self.sets]
        self._program.add_columns([1] * len(new), rows=new)
        self.sets.update(dict.fromkeys(new))
        return bool(new)

    def solve(self) -> RoughCover | None:
        """Return a least cover by the present sets, or ``None`` if the solver fails."""
        if self._program.solve() is not Outcome.OPTIMAL:
            return None
        values = zip(self.sets, self._program.values().tolist(), strict=True)
        sums = self._program.row_sums().tolist()
        return RoughCover(
            total=self._program.objective(),
            weights={members: ceil(value * ONE) for members, value in values if value > _NO_WEIGHT},
            tight=[x for x, covered in enumerate(sums) if covered < 1 + NO_GAP],
            duals=[max(0, round(dual * ONE)) for dual in self._program.duals().tolist()],
        )

    def drop_light_sets(self, cover: RoughCover) -> None:
        """If the program has grown large, keep only the heaviest sets and those of this latest cover."""
        kept_count = _SETS_PER_ELEMENT * self._n
        if len(self.sets) <= 2 * kept_count:
            return
        by_weight = sorted(
            self.sets, key=lambda members: sum(map(cover.duals.__getitem__, members))
        )
        kept = {*by_weight[-kept_count:], *cover.weights}
        self._program.delete_columns([k for k, X in enumerate(self.sets) if X not in kept])
        self.sets = {members: None for members in self.sets if members in kept}
