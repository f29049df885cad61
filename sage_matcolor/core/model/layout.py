"""The cells and lines of an arrangement.

An arrangement puts an element into each *cell*. A *line* is a list of cells, whose entries have to be
different and independent. So a line plays the part of a class, but lines may overlap.

The *candidates* of a cell are the elements that may stand in it. Many cells have the same candidates,
so each such set is kept once, and is called a *pool*. Cells, lines and pools are numbered from 0.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Layout(NamedTuple):
    """All that an arrangement asks for, apart from the matroids."""

    #: The number of elements. Those beyond the n of the instance are loops, and are no candidates
    #: for a cell that lies in a line.
    elements: int
    pools: Sequence[Sequence[int]]
    #: For each cell, the number of its pool.
    pool_of: Sequence[int]
    lines: Sequence[Sequence[int]]
    #: Each element stands in at least ``min_uses`` cells, and in at most ``max_uses``.
    min_uses: int
    max_uses: int

    def cells(self) -> range:
        """Return all cells."""
        return range(len(self.pool_of))

    def candidates(self, cell: int) -> Sequence[int]:
        """Return the elements that may stand in this cell."""
        return self.pools[self.pool_of[cell]]

    def reach(self, cells: Sequence[int]) -> set[int]:
        """Return the elements that are a candidate of at least one of these cells."""
        candidates: set[int] = set()
        for pool in {self.pool_of[cell] for cell in cells}:
            candidates.update(self.pools[pool])
        return candidates

    def lines_at(self) -> list[list[int]]:
        """Return, for each cell, the numbers of the lines through it."""
        through: list[list[int]] = [[] for _ in self.pool_of]
        for k, line in enumerate(self.lines):
            for cell in line:
                through[cell].append(k)
        return through

    def cells_by_pool(self) -> list[list[int]]:
        """Return, for each pool, the cells whose pool it is. There may be none."""
        cells: list[list[int]] = [[] for _ in self.pools]
        for cell, pool in enumerate(self.pool_of):
            cells[pool].append(cell)
        return cells

    def without_loops(self, loops: set[int]) -> Layout:
        """Return the layout in which the loops are candidates only for the cells in no line.

        It has the same arrangements, since a line with a loop is dependent. The pools without their
        loops are added after the old ones.
        """
        if not loops:
            return self
        loopless_pools = [[x for x in pool if x not in loops] for pool in self.pools]
        pool_of = list(self.pool_of)
        for line in self.lines:
            for cell in line:
                pool_of[cell] = len(self.pools) + self.pool_of[cell]
        return self._replace(pools=[*self.pools, *loopless_pools], pool_of=pool_of)

    def part(self, cells: Sequence[int], lines: Sequence[int]) -> Layout:
        """Return the layout of these cells, numbered anew, and of what these lines have of them.

        Every arrangement of the whole gives one of the part. For that, ``min_uses`` is dropped if
        cells are left out, since an element may have its uses there.
        """
        number = {cell: k for k, cell in enumerate(cells)}
        has_all_cells = len(number) == len(self.pool_of)
        return self._replace(
            pool_of=[self.pool_of[cell] for cell in cells],
            lines=[[number[cell] for cell in self.lines[k] if cell in number] for k in lines],
            min_uses=self.min_uses if has_all_cells else 0,
        )
