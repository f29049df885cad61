"""Arrangements as witnesses. Each is the list of its cells' entries.

An arrangement gives each *cell* an element from its *pool* of candidates. A *line* is a list of cells,
whose entries have to be different and a set that the given matroids *allow*. The arrangement counts for
some unknowns if those sets are *usable* in them too. The *anchor* is one arrangement, near which the
others are looked for. A set is the integer that has its elements as bits.

Only the sets of the lines matter, and many arrangements have the same ones:

- Two cells are *twins* if they have the same pool and lie in the same lines. They may swap entries.
- Two lines are *alike* if they meet no other line, and their cells have the same pools in the same
  order. They may swap all their entries.

So the search takes the entries of twins, and those of lines that are alike, in increasing order.

The ``Layout`` has the ``pools``, the number ``pool_of[cell]`` of each cell's pool, and the ``lines``.
Each element has to fill from ``min_uses`` to ``max_uses`` cells. ``reach(cells)`` is the set of all
candidates of some cells, and ``cells_by_pool()`` lists the cells of each pool. ``given.allowed`` has
the allowed sets, and ``given.circuits`` the minimal ones that are not, both up to the largest size
that can be usable. ``given.solved`` is an exact search.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.basics.bitsets import bitset
from ....core.basics.monitor import Monitor
from ....core.basics.subsets import Permutation, image
from ....core.exact.cells import CellEncoding
from ....core.model.layout import Layout
from ..question import SetTest, Witness, WitnessFinder
from .base import GivenCircuits

#: How many partial arrangements are kept, in one search after the other. A narrow one mostly suffices.
_BEAM_WIDTHS = (300, 3000, 30_000, 200_000)
#: Up to so many elements, a table with a byte for each set takes at most 4 MB.
_MAX_ELEMENTS_FOR_A_TABLE = 22
#: The entries of that table.
_UNTESTED = 0
_PASSES = 1
_FAILS = -1


class _CellAbove(NamedTuple):
    """How a cell is compared with the line before its line, among lines that are alike."""

    #: The cell at the same position in the earlier line.
    cell: int
    #: The cells before that position, in the earlier line and in this one.
    start_of_earlier_line: list[int]
    start_of_line: list[int]


class ArrangementWitnesses(WitnessFinder):
    """Asks for an arrangement in the cells of a layout."""

    is_largest_first: ClassVar[bool] = True

    def __init__(self, given: GivenCircuits, layout: Layout) -> None:
        self.given = given
        self.layout = layout

    def sets(self, witness: Witness) -> list[int]:
        """Return the different sets of entries that the nonempty lines have."""
        sets = [sum([1 << witness[cell] for cell in line]) for line in self.layout.lines if line]
        return list(dict.fromkeys(sets))

    @cached_property
    def _pool_sets(self) -> list[int]:
        """The set of the candidates of each cell."""
        return [bitset(self.layout.pools[pool]) for pool in self.layout.pool_of]

    @cached_property
    def _lines_at(self) -> list[list[int]]:
        """The numbers of the lines through each cell."""
        return self.layout.lines_at()

    def families(self) -> list[Sequence[int]]:
        """Return families of sets, such that a permutation that keeps each one keeps the arrangements.

        A permutation *keeps* a family if it maps its sets to each other. If no two cells share a
        candidate, a cell is known by its pool and a line by the union of its pools. To keep the
        pools and the unions is then to map cells to cells and lines to lines.

        Otherwise a family has the pools whose cells lie in the same lines. Each cell then goes to
        one in the same lines whose pool is the image of its own, so each line keeps its place.
        Keeping the given circuits keeps the allowed sets, and the bounds on the uses name no
        element.
        """
        layout = self.layout
        pools = self._pool_sets
        all_candidates = layout.reach(range(len(pools)))
        are_disjoint = sum(map(int.bit_count, pools)) == len(all_candidates)
        if are_disjoint:
            # The pools are disjoint bit sets, so their sum is their union.
            unions = [sum(pools[cell] for cell in line) for line in layout.lines]
            return [self.given.circuits, pools, unions]

        pools_by_lines = defaultdict(list)
        for cells in layout.cells_by_pool():
            if cells:
                lines = sorted(tuple(self._lines_at[cell]) for cell in cells)
                pools_by_lines[tuple(lines)].append(pools[cells[0]])
        return [self.given.circuits, *pools_by_lines.values()]

    def cell_images(self, permutation: Permutation) -> list[int]:
        """Return where a symmetry takes each cell: to one whose pool is the image of its pool.

        One that lies in the same lines is preferred. If the permutation is no symmetry, the result may
        be no permutation, and the checker will say so.
        """
        untaken: defaultdict[int, list[int]] = defaultdict(list)
        for cell, pool in enumerate(self._pool_sets):
            untaken[pool].append(cell)
        image_of_pool = {pool: image(permutation, pool) for pool in untaken}
        images = []
        for cell, pool in enumerate(self._pool_sets):
            options = untaken[image_of_pool[pool]]
            if not options:
                images.append(cell)
                continue
            lines = self._lines_at[cell]
            in_same_lines = (other for other in options if self._lines_at[other] == lines)
            target = next(in_same_lines, options[0])
            options.remove(target)
            images.append(target)
        return images

    def some(self, is_usable: SetTest, monitor: Monitor) -> Witness | None:
        """Return an arrangement with usable lines, or ``None`` if a SAT solver finds that there is none."""
        return self.given.solved(CellEncoding(self.layout), is_usable, monitor)

    @cached_property
    def _earlier_twins(self) -> list[int | None]:
        """The last twin that comes before each cell, or ``None`` where there is none."""
        latest: dict[tuple[int, ...], int] = {}
        twins = []
        for cell, lines in enumerate(self._lines_at):
            pool_and_lines = (self.layout.pool_of[cell], *lines)
            twins.append(latest.get(pool_and_lines))
            latest[pool_and_lines] = cell
        return twins

    @cached_property
    def _alike_lines(self) -> list[list[list[int]]]:
        """The groups of lines that are alike. Each line is the sorted list of its cells."""
        groups = defaultdict(list)
        for line in sorted(sorted(line) for line in self.layout.lines if line):
            meets_no_other = all(len(self._lines_at[cell]) == 1 for cell in line)
            if meets_no_other:
                pools = tuple(self.layout.pool_of[cell] for cell in line)
                groups[pools].append(line)
        return list(groups.values())

    @cached_property
    def _cells_above(self) -> dict[int, _CellAbove]:
        """How each cell is compared with the line before its line, where that has been filled in time."""
        above = {}
        for lines in self._alike_lines:
            for earlier, line in pairwise(lines):
                for j, cell in enumerate(line):
                    if earlier[j] < cell:  # the cells are filled in the order of their numbers
                        above[cell] = _CellAbove(earlier[j], earlier[:j], line[:j])
        return above

    def _in_order(self, witness: Witness) -> Witness:
        """Return the arrangement with the same sets in which twins, and lines that are alike, increase.

        The twins are sorted first. Lines that are alike have their twins at the same positions, so
        to swap whole lines afterwards keeps the twins in order.
        """
        entries = list(witness)
        for start in range(len(entries)):  # an insertion sort within each class of twins
            cell = start
            twin = self._earlier_twins[cell]
            while twin is not None and entries[twin] > entries[cell]:
                entries[twin], entries[cell] = entries[cell], entries[twin]
                cell = twin
                twin = self._earlier_twins[cell]
        for lines in self._alike_lines:
            contents = sorted([entries[cell] for cell in line] for line in lines)
            for line, content in zip(lines, contents, strict=True):
                for cell, x in zip(line, content, strict=True):
                    entries[cell] = x
        return entries

    def near(self, anchor: Witness, is_usable: SetTest, monitor: Monitor) -> Iterator[Witness]:
        """Yield arrangements with usable lines, by how many entries are new to their lines in the anchor.

        No two have the same sets. They come from ever wider beam searches.

        Even the widest search may drop some, so this may miss arrangements. The anchor is first put
        in the increasing order that the search keeps to, so that it is at distance 0 from itself.
        """
        test = _TestOfManySets(self.given, is_usable)
        anchor = self._in_order(anchor)
        seen = set()
        for width in _BEAM_WIDTHS:
            beam = _Beam(self.layout, anchor, test, width)
            for cell, lines in enumerate(self._lines_at):
                monitor.tick()
                beam.fill(cell, lines, self._earlier_twins[cell], self._cells_above.get(cell))
            for row in beam.entries:
                witness = row.tolist()
                sets = frozenset(self.sets(witness))
                if sets not in seen:
                    seen.add(sets)
                    yield witness
            if beam.has_kept_all:
                return


class _TestOfManySets:
    """Tells which sets of an array are allowed and usable. It asks about each set only once."""

    def __init__(self, given: GivenCircuits, is_usable: SetTest) -> None:
        self._given = given
        self._is_usable = is_usable
        #: The answers so far are in a table with an entry for every set, or else in a dictionary.
        self._table: NDArray[np.int8] | None = None
        if given.n <= _MAX_ELEMENTS_FOR_A_TABLE:
            self._table = np.zeros(1 << given.n, np.int8)  # all are _UNTESTED
        self._answers: dict[int, bool] = {}

    def passing(self, sets: NDArray[np.uint64]) -> NDArray[np.bool_]:
        """Return for each of the sets whether it is allowed and usable.

        A set is its own index in the table. Without a table, ``_passes`` remembers the answers.
        """
        if self._table is None:
            distinct, index_in_distinct = np.unique(sets, return_inverse=True)
            answers = np.fromiter(map(self._passes, distinct.tolist()), bool, len(distinct))
            return answers[index_in_distinct]
        untested = np.unique(sets[self._table[sets] == _UNTESTED]).tolist()
        self._table[untested] = [_PASSES if self._passes(S) else _FAILS for S in untested]
        passing: NDArray[np.bool_] = self._table[sets] == _PASSES
        return passing

    def _passes(self, subset: int) -> bool:
        """Return whether one set is allowed and usable."""
        answer = self._answers.get(subset)
        if answer is None:
            answer = subset in self._given.allowed and self._is_usable(subset)
            self._answers[subset] = answer
        return answer


class _Beam:
    """Partial arrangements that grow cell by cell. Only the ``width`` nearest to the anchor are kept.

    Each array has a row for each of them, the nearest first. The *distance* counts, over all lines, the
    entries that the anchor does not have in that line.
    """

    def __init__(self, layout: Layout, anchor: Witness, test: _TestOfManySets, width: int) -> None:
        """Begin with the one arrangement in which no cell is filled.

        A statement has at most 64 elements, so an element fits in a byte and a set in one word.
        """
        self._layout = layout
        self._test = test
        self._width = width
        self._anchor_lines = [{anchor[cell] for cell in line} for line in layout.lines]
        #: The entry of each cell that is filled. At first there is one arrangement, with no cell.
        self.entries = np.zeros((1, 0), np.int8)
        #: The set of each line's entries so far, and how often each element is used.
        self._line_sets = np.zeros((1, len(layout.lines)), np.uint64)
        self._uses = np.zeros((1, layout.elements), np.int16)
        self._distances = np.zeros(1, np.int64)
        #: Whether none has been dropped for lack of width, so that a wider beam would find no more.
        self.has_kept_all = True

    def fill(self, cell: int, lines: list[int], twin: int | None, above: _CellAbove | None) -> None:
        """Extend each arrangement by each entry that fits the next cell, and keep the nearest.

        The cells are filled in the order 0, 1, ..., so a cell is its column in ``entries``. This
        one lies in these ``lines``. In each, the entry has to be new, and the set so far allowed
        and usable. That loses nothing, since subsets of such sets are so too. ``twin`` and
        ``above`` say which earlier cells bound its entry.
        """
        candidates = np.array(self._layout.candidates(cell), np.intp)
        singletons = np.uint64(1) << candidates.astype(np.uint64)
        fits = self._keeps_uses(cell, candidates) & self._keeps_order(candidates, twin, above)

        # Extension i gives the arrangement ``rows[i]`` the entry ``candidates[choices[i]]``.
        rows, choices = np.nonzero(fits)
        for line in lines:
            before = self._line_sets[rows, line]
            added = singletons[choices]
            is_new_to_line = (before & added) == 0
            is_fit = is_new_to_line & self._test.passing(before | added)
            rows, choices = rows[is_fit], choices[is_fit]

        # What each candidate adds to the distance: the lines here that lack it in the anchor.
        costs = [
            sum(x not in self._anchor_lines[line] for line in lines) for x in candidates.tolist()
        ]
        distances = self._distances[rows] + np.array(costs, np.int64)[choices]
        if len(rows) > self._width:
            self.has_kept_all = False
        nearest = np.argsort(distances, kind="stable")[: self._width]
        rows, choices = rows[nearest], choices[nearest]

        new_entries = candidates[choices]
        self._distances = distances[nearest]
        self.entries = np.column_stack([self.entries[rows], new_entries.astype(np.int8)])
        self._line_sets = self._line_sets[rows]
        self._line_sets[:, lines] |= singletons[choices, None]
        self._uses = self._uses[rows]
        self._uses[np.arange(len(rows)), new_entries] += 1

    def _keeps_uses(self, cell: int, candidates: NDArray[np.intp]) -> NDArray[np.bool_]:
        """Return for each arrangement and candidate whether the uses pass a test by counting.

        The candidate must not be used up, and the later cells must suffice for the uses that are lacking.

        The count ignores the pools of the later cells. At the last cell it is exact, so every full
        arrangement meets the bounds.
        """
        layout = self._layout
        uses = self._uses[:, candidates]
        fits = uses < layout.max_uses
        if layout.min_uses:
            lacking = np.maximum(layout.min_uses - self._uses, 0).sum(axis=1)
            is_one_of_those = uses < layout.min_uses
            later_cells = len(layout.pool_of) - cell - 1
            # A candidate that lacks a use gets one here, so one less is left to the later cells.
            fits &= lacking[:, None] - is_one_of_those <= later_cells
        return fits

    def _keeps_order(
        self, candidates: NDArray[np.intp], twin: int | None, above: _CellAbove | None
    ) -> NDArray[np.bool_]:
        """Return for each arrangement and candidate whether twins and lines that are alike still increase.

        Lines are compared lexicographically, so the cell above matters only if the two agree so far.

        If they differ already, an earlier cell has settled their order. This test only avoids
        repeats, so to let too much pass does no harm.
        """
        entries = self.entries
        fits = np.ones((len(entries), len(candidates)), bool)
        if twin is not None:
            fits &= entries[:, twin, None] <= candidates
        if above is not None:
            differences = entries[:, above.start_of_earlier_line] != entries[:, above.start_of_line]
            is_decided = differences.any(axis=1)
            fits &= is_decided[:, None] | (entries[:, above.cell, None] <= candidates)
        return fits
