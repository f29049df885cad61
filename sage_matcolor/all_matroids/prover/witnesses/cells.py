"""Arrangements as witnesses. Each is the list of its cells' entries."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, ClassVar

from ....core.basics.bitsets import bitset
from ....core.basics.monitor import Monitor
from ....core.basics.subsets import image
from ....core.exact.cells import CellEncoding
from ....core.model.layout import Layout
from .base import Given, Witnesses

#: How many partial arrangements grow at once, in one search after the other.
_BEAMS = (300, 3000, 30_000, 200_000)
_MOST_FOR_A_TABLE = 22


class Entries(Witnesses):
    is_largest_first: ClassVar[bool] = True

    def __init__(self, given: Given, layout: Layout) -> None:
        self.given, self.layout = given, layout

    def sets(self, witness: list[int]) -> list[int]:
        lines = filter(None, self.layout.lines)
        return list(dict.fromkeys([sum([1 << witness[cell] for cell in line]) for line in lines]))

    def families(self) -> list[Sequence[int]]:
        """Pools may be permuted if their cells lie in the same lines.

        If no two cells share a candidate, the lines may be permuted too.
        """
        layout = self.layout
        pools = [bitset(layout.pools[g]) for g in layout.pool_of]
        if sum(map(int.bit_count, pools)) == len(layout.reach(range(len(pools)))):
            return [self.given.circuits, pools, [sum(pools[p] for p in X) for X in layout.lines]]
        through, alike = layout.lines_at(), defaultdict(list)
        for cells in filter(None, layout.cells_by_pool()):
            alike[str(sorted(through[cell] for cell in cells))].append(pools[cells[0]])
        return [self.given.circuits, *alike.values()]

    def cell_images(self, permutation: Sequence[int]) -> list[int]:
        """A cell goes to one that has the images of its candidates, and lies in the same lines if it can."""
        pools, through = self._pools_and_lines
        free: defaultdict[int, list[int]] = defaultdict(list)
        for cell, pool in enumerate(pools):
            free[pool].append(cell)
        moved, found = {pool: image(permutation, pool) for pool in free}, []
        for cell, pool in enumerate(pools):
            options = free[moved[pool]] or [cell]  # if it is no symmetry, the checker will say so
            found.append(
                next((other for other in options if through[other] == through[cell]), options[0])
            )
            options.remove(found[-1])
        return found

    @cached_property
    def _pools_and_lines(self) -> tuple[list[int], list[list[int]]]:
        return [bitset(self.layout.pools[g]) for g in self.layout.pool_of], self.layout.lines_at()

    def some(self, is_independent: Callable[[int], bool], monitor: Monitor) -> list[int] | None:
        return self.given.solved(CellEncoding(self.layout), is_independent, monitor)

    @cached_property
    def _alike(self) -> list[list[list[int]]]:
        """Groups of lines that meet no other, and have the same pools in the same order."""
        layout, through, groups = self.layout, self.layout.lines_at(), defaultdict(list)
        for line in sorted(map(sorted, filter(None, layout.lines))):
            if all(len(through[cell]) == 1 for cell in line):
                groups[tuple(layout.pool_of[cell] for cell in line)].append(line)
        return list(groups.values())

    def _canonical(self, witness: list[int]) -> list[int]:
        """The same sets, with twin cells and with lines that are alike in increasing order."""
        found = list(witness)
        for cell in range(len(found)):
            while (twin := self._twins[cell]) is not None and found[twin] > found[cell]:
                found[twin], found[cell], cell = found[cell], found[twin], twin
        for lines in self._alike:
            for line, entries in zip(
                lines, sorted([found[p] for p in X] for X in lines), strict=True
            ):
                for cell, x in zip(line, entries, strict=True):
                    found[cell] = x
        return found

    @cached_property
    def _twins(self) -> list[int | None]:
        """For each cell, the last one before it that has the same candidates and lines."""
        last: dict[tuple[int, ...], int] = {}
        twins = []
        for cell, lines in enumerate(self.layout.lines_at()):
            twins.append(last.get(key := (self.layout.pool_of[cell], *lines)))
            last[key] = cell
        return twins

    def near(
        self, anchor: list[int], is_independent: Callable[[int], bool], monitor: Monitor
    ) -> Iterator[list[int]]:
        """The distance is the number of elements by which the lines differ from those of ``anchor``."""
        import numpy as np

        holds = cache(lambda S: S in self.given.allowed and is_independent(S))
        table = np.zeros(1 << self.given.n if self.given.n <= _MOST_FOR_A_TABLE else 0, np.int8)

        def test(sets: Any) -> Any:
            if not len(table):
                distinct, place = np.unique(sets, return_inverse=True)
                return np.fromiter(map(holds, distinct.tolist()), bool, len(distinct))[place]
            new = np.unique(sets[table[sets] == 0]).tolist()
            table[new] = [1 if holds(S) else -1 for S in new]
            return table[sets] > 0

        seen, anchor = set(), self._canonical(anchor)
        for width in _BEAMS:
            rows, is_all = self._beam(anchor, test, width, monitor)
            for row in rows:
                if (sets := frozenset(self.sets(witness := row.tolist()))) not in seen:
                    seen.add(sets)
                    yield witness
            if is_all:
                return

    def _beam(self, anchor: list[int], test: Any, width: int, monitor: Monitor) -> tuple[Any, bool]:
        """The nearest arrangements that are found if so many are kept, and whether they are all."""
        import numpy as np

        layout, is_all = self.layout, True
        wanted = [{anchor[cell] for cell in line} for line in layout.lines]
        entries, cost = np.zeros((1, 0), np.int8), np.zeros(1, np.int32)
        sets = np.zeros((1, len(layout.lines)), np.uint64)
        uses = np.zeros((1, layout.elements), np.int16)
        above = {
            line[j]: (before[: j + 1], line[:j])
            for lines in self._alike
            for before, line in pairwise(lines)
            for j in range(len(line))
            if before[j] < line[j]
        }
        for cell, lines in enumerate(layout.lines_at()):
            monitor.tick()
            options = np.array(layout.candidates(cell), dtype=np.intp)
            fits = uses[:, options] < layout.max_uses
            if layout.min_uses:
                lacking = np.maximum(layout.min_uses - uses, 0).sum(axis=1)[:, None]
                fits &= lacking - (uses[:, options] < layout.min_uses) < len(anchor) - cell
            if (twin := self._twins[cell]) is not None:
                fits &= entries[:, twin, None] <= options
            if cell in above:
                (*theirs, last), ours = above[cell]
                differs = (entries[:, theirs] != entries[:, ours]).any(axis=1)
                fits &= differs[:, None] | (entries[:, last, None] <= options)
            rows, chosen = np.nonzero(fits)
            bits = np.uint64(1) << options.astype(np.uint64)
            for k in lines:
                before = sets[rows, k]
                kept = (before & bits[chosen] == 0) & test(before | bits[chosen])
                rows, chosen = rows[kept], chosen[kept]
            away = np.array([sum(x not in wanted[k] for k in lines) for x in options.tolist()])
            cost = cost[rows] + away[chosen]
            best = np.argsort(cost, kind="stable")[:width]
            rows, chosen, cost, is_all = (
                rows[best],
                chosen[best],
                cost[best],
                is_all and len(rows) <= width,
            )
            entries, sets, uses = (
                np.c_[entries[rows], options[chosen].astype(np.int8)],
                sets[rows],
                uses[rows],
            )
            sets[:, lines] |= bits[chosen, None]
            uses[np.arange(len(rows)), options[chosen]] += 1
        return entries, is_all
