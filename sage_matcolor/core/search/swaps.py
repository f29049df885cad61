"""A local search for an arrangement, in which every cell has an entry all the time.

Each cell takes its *entry* from its candidates, and each element must be used between ``min_uses``
and ``max_uses`` times. The search starts from an assignment that keeps to this, and never leaves it.
What it mends is that the entries of each line must be different and independent.

The *faults* of a line are its repeated entries, and the nullity of its different entries in each
matroid. A nullity is the size minus the rank. The measure is the number of faults of all lines, and
the *loss* of a change is by how much that grows. A *culprit* is an entry that is repeated or lies on
a circuit, so that its leaving would mend a fault.

In a move, the cell of a culprit takes another candidate. If that one may not be used once more, or
the culprit not once less, two cells swap their entries. A *probe* is one question to a line, and is
the unit of work.

Names from other modules:

- A ``RankTally`` is told when an element enters a class (``put``), leaves it (``take``) or replaces
  another (``exchange``). It keeps a basis of each class in ``bases``, and the members outside it in
  ``faults.items``, whose number is thus the nullity. ``on_circuits`` returns the members that lie
  on a circuit of their class.
- A ``Bag`` is a set whose ``items`` are a list, to draw from.
- ``state.assignment`` is such a start, if an earlier stage has found one.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``fits_without(x, y)`` says that x fits once the member y has left. ``replacements(y)`` is a test
  of whether an outsider fits once the member y has left.
- ``LocalSearch.run`` calls ``move`` until ``measure`` is 0, or a given goal, and yields the steps.
  Without a solution it never ends. ``tolerated_loss`` turns a random number into the largest loss
  that Metropolis' rule accepts.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..oracles.base import Matroid
from .local_search import Bag, LocalSearch, tolerated_loss
from .tallies import RankTally

#: A line is the only class of its tallies, and has this color there.
_ONLY_CLASS = 0
#: The chance that an element which is in use, but may be used again, is copied and not swapped.
#: A copy changes fewer lines, but only swaps move the other uses.
_CHANCE_OF_COPY = 0.7
#: A cell looks at one more sample of candidates for every so many lines through it. Swaps with most
#: cells then change too many lines to succeed, so it keeps only the nearest.
_LINES_PER_SAMPLE = 8
#: A change that affects fewer lines of the cell is likely to be followed by others that ask the same
#: lines. It then pays to prepare their answers for all candidates.
_FEW_LINES = 3
#: A move takes as long as so many probes beside its own, and a change of one line as so many.
_PROBES_PER_MOVE = 4
_PROBES_PER_REPLACEMENT = 3

#: Gives the loss in one line if an element takes the place of a certain entry.
_LossByElement = Callable[[int], int]


class SwapSearch(Stage):
    """Finds an arrangement by changing and swapping the entries of filled cells."""

    name = "search by swaps"

    def work(self, target: int) -> Work:
        """Offer an arrangement, if an earlier stage has left an assignment and the search mends it."""
        state = self.state
        if not state.assignment:
            return
        yield self.settings.swap_delay
        search = _Swaps(state, state.assignment)
        yield from search.run()
        state.offer(search.entries, self.name)


class _FilledLine:
    """The entries of one line. One that is repeated counts only once in the matroids."""

    def __init__(self, matroids: Sequence[Matroid], entries: Sequence[int]) -> None:
        """Count the entries, and put each different one into a tally for each matroid."""
        #: How often each entry stands in the line. No count is 0.
        self.count = Counter(entries)
        self.length = len(entries)
        #: For each matroid, a basis of the different entries, and the circuits of the others. The
        #: methods used here are told the class, so a tally needs no ``color`` of each element.
        self.tallies = [RankTally([matroid], color=[]) for matroid in matroids]
        for tally in self.tallies:
            for x in self.count:
                tally.put(x, _ONLY_CLASS)
        self._count_faults()

    def _count_faults(self) -> None:
        """Bring ``faults`` up to date: the repeats, plus the nullity in each matroid."""
        faults = self.length - len(self.count)
        for tally in self.tallies:
            faults += len(tally.faults.items)
        self.faults = faults

    def culprits(self) -> list[int]:
        """Return the repeated entries, and for each matroid those that lie on a circuit in it."""
        culprits = []
        if len(self.count) < self.length:
            culprits = [x for x, count in self.count.items() if count > 1]
        for tally in self.tallies:
            culprits += sorted(tally.on_circuits(_ONLY_CLASS))
        return culprits

    def losses_without(self, x: int) -> _LossByElement:
        """Return a function that gives the loss if another element y takes the place of the entry x.

        If x is repeated, its leaving mends that one fault. Otherwise it mends one in each matroid in
        which it lies on a circuit. Then y adds one fault if it is in the line already, and otherwise
        one for each matroid in which the rest spans it. The function holds until the line changes.
        """
        count = self.count
        is_repeated = count[x] > 1
        mended = 1 if is_repeated else 0
        # For each matroid, a test of whether an element fits once x has left.
        tests: list[Callable[[int], bool]] = []
        for tally in self.tallies:
            basis = tally.bases[_ONLY_CLASS]
            if is_repeated:  # the span stays
                tests.append(basis.fits)
            elif x in tally.on_circuits(_ONLY_CLASS):  # the rest spans x, so the span stays
                mended += 1
                tests.append(basis.fits)
            else:  # x is in every basis, and the basis without x spans the rest
                tests.append(basis.replacements(x))

        def loss(y: int) -> int:
            if y in count:
                return 1 - mended
            added = 0
            for fits in tests:
                if not fits(y):
                    added += 1
            return added - mended

        return loss

    def loss(self, x: int, y: int) -> int:
        """Return the loss if another element y takes the place of the entry x."""
        if self.faults or y in self.count:
            return self.losses_without(x)(y)
        added = 0  # and there is nothing to mend
        for tally in self.tallies:
            if not tally.bases[_ONLY_CLASS].fits_without(y, x):
                added += 1
        return added

    def replace(self, x: int, y: int) -> None:
        """Put another element y in the place of the entry x, in one cell.

        The tallies hold only different entries. So they lose x only with its last copy, and get y
        only with its first.
        """
        count = self.count
        x_leaves = count[x] == 1
        y_is_new = y not in count
        for tally in self.tallies:
            if x_leaves and y_is_new:
                tally.exchange(x, y, _ONLY_CLASS)
            elif x_leaves:
                tally.take(x, _ONLY_CLASS)
            elif y_is_new:
                tally.put(y, _ONLY_CLASS)
        count[x] -= 1
        count[y] += 1
        if x_leaves:
            del count[x]
        self._count_faults()


class _Change(NamedTuple):
    """A new entry for some cell."""

    entry: int
    #: The cell that has this entry and gets the old one instead, or ``None`` if there is no swap.
    other_cell: int | None


class _Swaps(LocalSearch):
    """An entry for each cell, and the faults of each line. Lines are named by their positions."""

    def __init__(self, state: SearchState, assignment: Sequence[int]) -> None:
        """Start from the ``assignment``, which has an entry for each cell, and count each line's faults."""
        self.random = state.random
        self.settings = state.settings
        self.steps_per_probe = state.instance.probe_steps()
        self.layout = layout = state.layout
        #: The lines through each cell.
        self.lines_at = [frozenset(lines) for lines in layout.lines_at()]
        pools = [frozenset(pool) for pool in layout.pools]
        #: The candidates of each cell, as a set.
        self.candidates = [pools[pool] for pool in layout.pool_of]

        self.entries = list(assignment)
        #: For each element, the cells in which it stands.
        self.cells_of: list[list[int]] = [[] for _ in range(layout.elements)]
        for cell, x in enumerate(self.entries):
            self.cells_of[x].append(cell)
        self.lines: list[_FilledLine] = []
        self.faulty_lines = Bag()
        for k, cells in enumerate(layout.lines):
            state.monitor.tick()
            line = _FilledLine(state.instance.matroids, [self.entries[cell] for cell in cells])
            self.lines.append(line)
            if line.faults:
                self.faulty_lines.add(k)
        self.faults = sum(line.faults for line in self.lines)
        #: The probes of the present move.
        self.probes = 0

    def measure(self) -> int:
        """Return the number of faults of all lines."""
        return self.faults

    def move(self) -> float:
        """Try to replace a random culprit of a random line with a fault, and return the steps.

        Some line has a fault, or ``run`` would have ended, and such a line has a culprit. Nothing
        changes if ``_best_change`` finds no change that it accepts.
        """
        random = self.random
        self.probes = _PROBES_PER_MOVE
        k = random.choice(self.faulty_lines.items)
        x = random.choice(self.lines[k].culprits())
        cell = random.choice([cell for cell in self.cells_of[x] if k in self.lines_at[cell]])
        change = self._best_change(cell)
        if change is not None:
            self._put(change.entry, cell, change.other_cell)
            if change.other_cell is not None:
                self._put(x, change.other_cell, cell)
        return self.steps_per_probe * self.probes

    def _lines_only_at(self, cell: int, other_cell: int | None) -> list[int]:
        """Return the lines through ``cell`` that miss ``other_cell``. A swap leaves the rest alone."""
        if other_cell is None:
            return sorted(self.lines_at[cell])
        return sorted(self.lines_at[cell] - self.lines_at[other_cell])

    def _best_change(self, cell: int) -> _Change | None:
        """Return the best of a few changes of this cell, or the first one with a negative loss.

        Return ``None`` if Metropolis' rule refuses them all.
        """
        luck = 1 - self.random.random()  # uniform in (0, 1], and drawn once for all the changes
        most_loss = int(tolerated_loss(self.settings.swap_temperature, luck))
        best = None
        prepared: dict[int, _LossByElement] = {}
        for change in self._some_changes(cell):
            loss = self._loss(cell, change, most_loss, prepared)
            if loss is not None:
                best = change
                if loss < 0:
                    break
                most_loss = loss - 1  # a later change has to be better
        return best

    def _loss(
        self, cell: int, change: _Change, most_loss: int, prepared: dict[int, _LossByElement]
    ) -> int | None:
        """Return the loss of the change, or ``None`` if that exceeds ``most_loss`` or no line changes.

        ``prepared`` keeps, for some lines through the cell, ``losses_without`` of the cell's entry.
        """
        lines = self.lines
        x = self.entries[cell]
        y, other_cell = change
        lines_here = self._lines_only_at(cell, other_cell)
        affected = lines_here
        if other_cell is not None:
            affected = lines_here + self._lines_only_at(other_cell, cell)
        if not affected:
            return None
        through_cell = self.lines_at[cell]
        loss = 0
        # Only a line with a fault can gain. Those come first, and the others can only add to the loss.
        for k in sorted(affected, key=lambda k: not lines[k].faults):
            line = lines[k]
            if loss > most_loss and not line.faults:
                return None
            self.probes += 1
            if k not in through_cell:  # a line through the other cell, where x replaces y
                loss += line.loss(y, x)
            elif k in prepared:
                loss += prepared[k](y)
            elif len(lines_here) < _FEW_LINES:
                prepared[k] = line.losses_without(x)
                loss += prepared[k](y)
            else:
                loss += line.loss(x, y)
        return loss if loss <= most_loss else None

    def _some_changes(self, cell: int) -> list[_Change]:
        """Return a few random changes of this cell that keep to the candidates and numbers of uses.

        The entry x gives way to a candidate y. Without a swap, x has one use fewer and y one more,
        so both have to allow that. A swap changes no number of uses, but x has to be a candidate of
        the other cell. A *sample* is ``swap_sample`` candidates. The result may be empty.
        """
        layout = self.layout
        random = self.random
        x = self.entries[cell]
        x_can_be_spared = len(self.cells_of[x]) > layout.min_uses
        candidates = layout.candidates(cell)
        samples = max(1, len(self.lines_at[cell]) // _LINES_PER_SAMPLE)
        looks = min(samples * self.settings.swap_sample, len(candidates))
        changes = []
        for y in random.sample(candidates, looks):
            if y == x:
                continue
            holders = self.cells_of[y]
            needs_no_swap = x_can_be_spared and len(holders) < layout.max_uses
            if needs_no_swap and (not holders or random.random() < _CHANCE_OF_COPY):
                changes.append(_Change(y, None))
            elif holders:
                other_cell = random.choice(holders)
                if x in self.candidates[other_cell]:
                    changes.append(_Change(y, other_cell))
        if samples > 1:
            return self._nearest(cell, changes)
        return changes

    def _nearest(self, cell: int, changes: list[_Change]) -> list[_Change]:
        """Return the ``swap_sample`` changes of the cell that affect fewest lines, or all if they are fewer.

        They come in a random order. A swap affects the lines through just one of its two cells.
        """
        through_cell = self.lines_at[cell]

        def affected_lines(change: _Change) -> int:
            if change.other_cell is None:
                return len(through_cell)
            return len(through_cell ^ self.lines_at[change.other_cell])

        nearest = sorted(changes, key=affected_lines)[: self.settings.swap_sample]
        return self.random.sample(nearest, len(nearest))

    def _put(self, y: int, cell: int, other_cell: int | None) -> None:
        """Make ``y`` the entry of ``cell``. In a swap, ``other_cell`` is the second cell.

        A line through both cells of a swap keeps its entries, and so is not touched.
        """
        x = self.entries[cell]
        self.entries[cell] = y
        self.cells_of[x].remove(cell)
        self.cells_of[y].append(cell)
        for k in self._lines_only_at(cell, other_cell):
            self.probes += _PROBES_PER_REPLACEMENT
            line = self.lines[k]
            self.faults -= line.faults
            line.replace(x, y)
            self.faults += line.faults
            if line.faults:
                self.faulty_lines.add(k)
            else:
                self.faulty_lines.discard(k)
