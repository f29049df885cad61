"""Annealing on filled cells. The cost is the sum of the lines' nullities.

A cell on a circuit takes another of its candidates. If that one may not be used once more, or the
old one not once less, two cells swap. So the numbers of uses always stay as they must be.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import log

from ..engine.stage import Signal, Stage, Work
from ..oracles.base import Matroid
from .tallies import Bag, RankTally

_NO_LINES = frozenset[int]()


class _Line:
    """An element that stands in it twice counts once in the matroids, and is a fault besides."""

    def __init__(self, matroids: Sequence[Matroid], entries: Sequence[int]) -> None:
        self.count = Counter(entries)
        self.repeats = len(entries) - len(self.count)
        self.tallies = [RankTally([matroid], []) for matroid in matroids]
        for tally in self.tallies:
            for x in self.count:
                tally.put(x, 0)

    def has_faults(self) -> bool:
        return bool(self.repeats) or any(tally.surplus[0] for tally in self.tallies)

    def culprits(self) -> list[int]:
        found = [x for x, count in self.count.items() if count > 1] if self.repeats else []
        for tally in self.tallies:
            found += sorted(tally.on_circuits(0))
        return found

    def changes(self, x: int) -> Callable[[int], int]:
        """By how much the cost grows if an element takes the place of ``x``."""
        count, is_repeated = self.count, self.count[x] > 1
        loose = [x in tally.on_circuits(0) for tally in self.tallies]
        gain = 1 if is_repeated else sum(loose)
        tests = [
            tally.bases[0].fits if is_loose or is_repeated else tally.bases[0].replacements(x)
            for tally, is_loose in zip(self.tallies, loose, strict=True)
        ]
        if len(tests) == 1:
            (fits,) = tests
            return lambda y: (y in count or not fits(y)) - gain
        return lambda y: (1 if y in count else sum([not fits(y) for fits in tests])) - gain

    def change(self, x: int, y: int) -> int:
        """The same for one element."""
        if y in self.count or self.has_faults():
            return self.changes(x)(y)
        return sum([not tally.bases[0].fits_without(y, x) for tally in self.tallies])

    def replace(self, x: int, y: int) -> None:
        count = self.count
        leaves, enters = count[x] == 1, y not in count
        for tally in self.tallies:
            if leaves and enters:
                tally.exchange(x, y, 0)
            elif leaves:
                tally.take(x, 0)
            elif enters:
                tally.put(y, 0)
        count[x] -= 1
        count[y] += 1
        if leaves:
            del count[x]
        self.repeats += leaves - enters


class SwapSearch(Stage):
    name = "search by swaps"

    def work(self, target: int) -> Work:
        state, layout = self.state, self.state.layout
        if not state.assignment:
            return
        yield self.settings.swap_delay
        self.entries = entries = list(state.assignment)
        self.at = list(map(frozenset, layout.lines_at()))
        self.pools = list(map(frozenset, layout.pools))
        self.cells_of: list[list[int]] = [[] for _ in range(layout.elements)]
        for cell, x in enumerate(entries):
            self.cells_of[x].append(cell)
        self.lines, self.faulty = list[_Line](), Bag()
        for k, cells in enumerate(layout.lines):
            state.monitor.tick()
            self.lines.append(_Line(state.instance.matroids, [entries[cell] for cell in cells]))
            if self.lines[k].has_faults():
                self.faulty.add(k)
        price, cost, least, self.probes = state.instance.probe_steps(), 0, 0, 0
        while self.faulty.items:
            cost += self._move()
            if cost < least:
                least = cost
                yield Signal.PROGRESS
            yield price * (4 + self.probes)
            self.probes = 0
        state.offer(entries, self.name)

    def _move(self) -> int:
        """The best of a few changes, if that is good enough by Metropolis' rule."""
        random, lines, at = self.state.random, self.lines, self.at
        k = random.choice(self.faulty.items)
        x = random.choice(lines[k].culprits())
        cell = random.choice([p for p in self.cells_of[x] if k in at[p]])
        least, best = 1 + int(-self.settings.swap_temperature * log(1 - random.random())), None
        changes: dict[int, Callable[[int], int]] = {}
        for y, other in self._options(cell):
            theirs, delta = _NO_LINES if other is None else at[other], 0
            ours = sorted(at[cell] - theirs)
            others = sorted(theirs - at[cell])
            # Only a line with a fault can gain, so the others are asked for as long as it matters.
            pairs = [(j, True) for j in ours] + [(j, False) for j in others]
            for j, is_ours in sorted(pairs, key=lambda pair: pair[0] not in self.faulty.place):
                if delta >= least and j not in self.faulty.place:
                    break
                self.probes += 1
                if not is_ours:
                    delta += lines[j].change(y, x)
                elif j in changes or len(ours) < 3:
                    delta += (changes.get(j) or changes.setdefault(j, lines[j].changes(x)))(y)
                else:
                    delta += lines[j].change(x, y)
            if delta < least and pairs:
                least, best = delta, (y, other, ours, others)
                if delta < 0:
                    break
        if best is None:
            return 0
        y, other, ours, others = best
        self._put(cell, y, ours)
        if other is not None:
            self._put(other, x, others)
        return least

    def _options(self, cell: int) -> list[tuple[int, int | None]]:
        """Elements, each with the cell that has to take the old one. Near cells are preferred."""
        layout, random, x = self.state.layout, self.state.random, self.entries[cell]
        candidates, at = layout.candidates(cell), self.at
        is_spare = len(self.cells_of[x]) > layout.min_uses
        looks = self.settings.swap_sample * max(1, len(at[cell]) // 8)
        options: list[tuple[int, int | None]] = []
        for y in random.sample(candidates, min(looks, len(candidates))):
            holders = self.cells_of[y]
            if y == x:
                continue
            if (
                is_spare
                and len(holders) < layout.max_uses
                and (not holders or random.random() < 0.7)
            ):
                options.append((y, None))
            elif holders and x in self.pools[layout.pool_of[other := random.choice(holders)]]:
                options.append((y, other))
        if looks > self.settings.swap_sample:
            options.sort(
                key=lambda pair: len(at[cell] ^ (_NO_LINES if pair[1] is None else at[pair[1]]))
            )
            options = random.sample(
                options[: self.settings.swap_sample], min(self.settings.swap_sample, len(options))
            )
        return options

    def _put(self, cell: int, y: int, lines: Sequence[int]) -> None:
        x, self.entries[cell] = self.entries[cell], y
        self.cells_of[x].remove(cell)
        self.cells_of[y].append(cell)
        for k in lines:
            self.probes += 3
            self.lines[k].replace(x, y)
            (self.faulty.add if self.lines[k].has_faults() else self.faulty.discard)(k)
