"""Filling the cells of an arrangement in turn, in an order that settles a line every few cells.

A *pool* is a set of candidates that some cells share. This search is for the case that the pools are
disjoint, and that each has just as many elements as cells, so that all of them must be used.

Then the set of a line's entries may be known before its cells are filled. If the line has all the
empty cells of a pool, it will get all the unused elements of that pool. A line is *settled* once it
has, of each pool, all the empty cells or none. The entry that settles a line is chosen so that the
line is independent, and no later choice can spoil that. So long lines that overlap much are built by
single exchanges.

The *options* of a cell are the unused candidates with which the lines that it settles are
independent. A *dead end* is a cell without an option, and the search then goes back. Its measure is
the number of empty cells. Sets of cells are bit sets: integers whose bit p stands for the cell p.

Names from other modules:

- A layout has the ``pools``, the number of each cell's pool in ``pool_of``, the ``lines`` as lists
  of cells, and the number of ``elements``. Each element is used from ``min_uses`` to ``max_uses``
  times.
- ``state.assignment`` has an entry for each cell that keeps to all this but the lines, if an
  earlier stage has found one.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
  ``add_greedily`` adds each element that fits in its turn, and returns the added ones.
- ``layout.reach`` returns the elements that are a candidate of at least one of some cells.
- ``LocalSearch.run`` calls ``move`` until ``measure`` is 0, or a given goal, and yields the steps.
  Without a solution it never ends.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..basics.bitsets import bitset, members
from ..engine.stage import Search, Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance
from ..oracles.base import Matroid
from .local_search import LocalSearch

#: The most cells that may be filled from one settled line to the next. Their entries are guessed
#: blindly, so with more of them a wrong guess shows too late.
_MAX_CELLS_TO_SETTLE = 4
#: A long way back empties at least so many cells, and k times as many with the chance 1 / k. So the
#: search mostly keeps its work, and yet starts afresh now and then.
_SHORTEST_LONG_WAY_BACK = 4
_STEPS_TO_GO_BACK = 10
#: To test a line takes, for each of its cells, this share of the steps of trying an element.
_PROBES_PER_CELL = 1 / 2


class _PlannedCell(NamedTuple):
    """A cell, and the lines that are settled when it is filled in its turn."""

    cell: int
    settled_lines: list[int]


class SerialFill(Stage):
    """Finds an arrangement that uses up all candidates, by filling one cell after the other."""

    name = "filling the cells in turn"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether no element may be used twice, and the pools are just enough for the cells.

        All candidates are then used. If every element has to be, then each must be a candidate.
        """
        layout = instance.layout
        if layout is None or layout.max_uses > 1:
            return False
        candidates = sum(len(layout.pools[pool]) for pool in set(layout.pool_of))
        if layout.min_uses and candidates != layout.elements:
            return False
        return candidates == len(layout.pool_of)

    def work(self, target: int) -> Work:
        """Offer an arrangement, if there is a good order of the cells and the search finds one."""
        # An assignment gives the cells different candidates. There are only as many candidates as
        # cells, so it shows that the pools are disjoint and that each is used up.
        if not self.state.assignment:
            return
        plan = yield from self._plan()
        if plan is None:
            return
        search = _Filling(self.state, plan)
        yield from search.run()
        self.state.offer([search.entries[cell] for cell in range(len(plan))], self.name)

    def _plan(self) -> Search[list[_PlannedCell] | None]:
        """Return all cells in the order in which they are to be filled, with the lines they settle.

        The next cell is always one for the line that is nearest to being settled. Return ``None``
        if that line needs too many, or if a line is settled from the start and is dependent. Such a
        line consists of whole pools, and so gets all their elements. A settled line stays settled,
        so the cells that are left at the end may come in any order. The steps are yielded on the
        way.
        """
        layout = self.state.layout
        pools = [bitset(cells) for cells in layout.cells_by_pool() if cells]
        empty = bitset(range(len(layout.pool_of)))
        unsettled = {k: bitset(line) for k, line in enumerate(layout.lines)}
        plan: list[_PlannedCell] = []
        while unsettled:
            yield len(unsettled) * len(pools)
            needs = {k: _cells_to_settle(line, pools, empty) for k, line in unsettled.items()}
            newly_settled = [k for k, cells in needs.items() if not cells]
            if plan:
                plan[-1].settled_lines.extend(newly_settled)
            elif not all(map(self._has_independent_candidates, newly_settled)):
                return None
            for k in newly_settled:
                del unsettled[k]
            if unsettled:
                fewest = min((needs[k] for k in unsettled), key=int.bit_count)
                if fewest.bit_count() > _MAX_CELLS_TO_SETTLE:
                    return None
                cell = members(fewest)[0]
                plan.append(_PlannedCell(cell, []))
                empty &= ~(1 << cell)
        return plan + [_PlannedCell(cell, []) for cell in members(empty)]

    def _has_independent_candidates(self, k: int) -> bool:
        """Return whether all candidates of the cells of line ``k`` together are independent."""
        layout = self.state.layout
        candidates = layout.reach(layout.lines[k])
        matroids = self.state.instance.matroids
        return all(matroid.rank(candidates) == len(candidates) for matroid in matroids)


def _cells_to_settle(line: int, pools: Sequence[int], empty: int) -> int:
    """Return a smallest set of empty cells whose filling would settle the line.

    In each pool, these are the empty cells inside the line or those outside it, whichever are fewer.
    The line, each pool, the empty cells and the result are all bit sets of cells.
    """
    needed = 0
    for pool in pools:
        empty_in_pool = pool & empty
        if empty_in_pool:
            needed |= min(empty_in_pool & line, empty_in_pool & ~line, key=int.bit_count)
    return needed


class _Filling(LocalSearch):
    """Entries for the first cells of a plan, such that all lines that they settle are independent."""

    def __init__(self, state: SearchState, plan: Sequence[_PlannedCell]) -> None:
        """Start with all cells empty and all elements unused."""
        self.state = state
        self.layout = state.layout
        self.plan = plan
        self.steps_per_cell = state.instance.probe_steps() * _PROBES_PER_CELL
        #: The entry of each filled cell, in the order of the plan.
        self.entries: dict[int, int] = {}
        #: For each pool, its elements that stand in no cell.
        self.unused = [set(pool) for pool in self.layout.pools]
        #: The options that each filled cell has not tried yet, and those of the next cell if known.
        self.untried: list[list[int]] = []
        #: The dead ends since the search last had fewer empty cells than ever before.
        self.dead_ends = 0

    def measure(self) -> int:
        """Return the number of empty cells."""
        return len(self.plan) - len(self.entries)

    def move(self) -> float:
        """Fill the next cell with an untried option, or go back if it has none. Return the steps.

        ``untried`` has a list for each filled cell, and one more if the search has come back to the
        next cell. Each line is tested by ``_options`` when it is settled, so a full plan is an
        arrangement.
        """
        cell, settled_lines = self.plan[len(self.entries)]
        steps = 0.0
        if len(self.untried) == len(self.entries):  # the options of this cell are not known yet
            self.untried.append(self._options(cell, settled_lines))
            steps += self.steps_per_cell * sum([len(self.layout.lines[k]) for k in settled_lines])
        if not self.untried[-1]:
            self._go_back()
            return steps + _STEPS_TO_GO_BACK
        x = self.untried[-1].pop()
        self.entries[cell] = x
        self.unused[self.layout.pool_of[cell]].remove(x)
        if self.measure() < self.record:  # ``LocalSearch.run`` keeps the least measure so far there
            self.dead_ends = 0
        return steps

    def _go_back(self) -> None:
        """Empty the cell that was filled last. After many dead ends, empty a random number of cells.

        The long way back is taken at every ``serial_dead_ends``-th dead end. It drops untried
        options, which does no harm, since this search proves nothing and may start afresh.
        """
        self.dead_ends += 1
        count = 1
        if self.dead_ends % self.state.settings.serial_dead_ends == 0:
            # For u uniform in (0, 1], 1 / u is at least k with the chance 1 / k.
            count = int(_SHORTEST_LONG_WAY_BACK / (1 - self.state.random.random()))
        for _ in range(min(count, len(self.entries))):
            cell, x = self.entries.popitem()
            self.unused[self.layout.pool_of[cell]].add(x)
        if self.entries:  # the next cell goes on with the options that it has not tried
            del self.untried[len(self.entries) + 1 :]
        else:  # the search starts afresh
            self.untried.clear()

    def _options(self, cell: int, settled_lines: Sequence[int]) -> list[int]:
        """Return the options of the next cell, which settles these lines, in a random order.

        A line through the cell gets ``_elements_of`` and the cell's entry. Any other line gets
        ``_elements_of`` less that entry, since it takes all that the cell leaves of its pool.
        """
        options = sorted(self.unused[self.layout.pool_of[cell]])
        for k in settled_lines:
            self.state.monitor.tick()
            line = self.layout.lines[k]
            elements = self._elements_of(line, cell)
            for matroid in self.state.instance.matroids:
                if cell in line:
                    options = _independent_with(matroid, elements, options)
                else:
                    options = _independent_without(matroid, elements, options)
        return self.state.random.sample(options, len(options))

    def _elements_of(self, line: Sequence[int], cell: int) -> list[int]:
        """Return the entries of a line that ``cell`` settles, but for the effect of that cell's entry.

        These are the entries that it has, and the unused elements of the pools of its other empty
        cells. If the cell is in the line, it is the last empty one of its pool there, and its entry
        is still to be added. Otherwise it is the last one outside, and its entry is to be taken away.
        """
        entries = self.entries
        elements = [entries[other] for other in line if other in entries]
        pool_of = self.layout.pool_of
        pools = {pool_of[other] for other in line if other not in entries and other != cell}
        for pool in sorted(pools):
            elements += sorted(self.unused[pool])
        return elements


def _independent_with(matroid: Matroid, elements: list[int], options: list[int]) -> list[int]:
    """Return the options x, none of them an element, such that the elements with x are independent."""
    basis = matroid.new_set()
    if len(basis.add_greedily(elements)) < len(elements):
        return []
    return list(filter(basis.fits, options))


def _independent_without(matroid: Matroid, elements: list[int], options: list[int]) -> list[int]:
    """Return the options x, all of them elements, such that the elements without x are independent.

    Any will do if there is no circuit. If there is just one, x has to lie on it. If two elements are
    left out of a basis, to take away one is not enough.
    """
    basis = matroid.new_set()
    left_out = set(elements).difference(basis.add_greedily(elements))
    if not left_out:
        return options
    if len(left_out) > 1:
        return []
    (y,) = left_out
    circuit = {y, *basis.circuit(y)}
    return [x for x in options if x in circuit]
