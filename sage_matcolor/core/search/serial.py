"""Filling the cells one after the other, in an order that settles some line at every few steps.

Where each pool of candidates is used up, a line is settled before its cells are filled: if it has
all the empty cells of a pool, it gets all the unused elements. So long lines that overlap much are
built by single exchanges, and no choice is spoilt by a later one.
"""

from __future__ import annotations

from collections.abc import Generator

from ..basics.bitsets import bitset, members
from ..engine.stage import Signal, Stage, Work
from ..model.instance import Instance


class SerialFill(Stage):
    name = "filling the cells in turn"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        if (layout := instance.layout) is None or layout.max_uses > 1:
            return False
        sizes = [len(layout.pools[g]) for g in set(layout.pool_of)]
        is_enough = not layout.min_uses or sum(sizes) == layout.elements
        return is_enough and sum(sizes) == len(layout.pool_of)

    def work(self, target: int) -> Work:
        state, layout, random = self.state, self.state.layout, self.state.random
        self.pools = [bitset(cells) for cells in layout.cells_by_pool() if cells]
        if not state.assignment:  # if there is one, the pools are disjoint and used up
            return
        if (steps := (yield from self._plan())) is None:
            return
        entries, unused = dict[int, int](), [set(pool) for pool in layout.pools]
        stack: list[list[int]] = []
        deepest = failures = 0
        while len(entries) < len(steps):
            cell, lines = steps[len(entries)]
            if len(stack) == len(entries):
                options = sorted(unused[layout.pool_of[cell]])
                for k in lines:
                    yield len(layout.lines[k]) * state.instance.probe_steps() / 2
                    options = self._fitting(k, cell, options, entries, unused)
                stack.append(random.sample(options, len(options)))
            if stack[-1]:
                entries[cell] = stack[-1].pop()
                unused[layout.pool_of[cell]].remove(entries[cell])
                if len(entries) > deepest:
                    deepest, failures = len(entries), 0
                    yield Signal.PROGRESS
                continue
            failures += 1
            back = (
                1 if failures % self.settings.serial_dead_ends else int(4 / (1 - random.random()))
            )
            for _ in range(min(back, len(entries))):
                cell, x = entries.popitem()
                unused[layout.pool_of[cell]].add(x)
            del stack[len(entries) + bool(entries) :]
            yield 10
        state.offer([entries[cell] for cell in range(len(steps))], self.name)

    def _plan(self) -> Generator[float, None, list[tuple[int, list[int]]] | None]:
        """Each cell with the lines that it settles; ``None`` if too many come between two checks."""
        layout, matroids = self.state.layout, self.state.instance.matroids
        empty, steps = (1 << len(layout.pool_of)) - 1, list[tuple[int, list[int]]]()
        masks = dict(enumerate(map(bitset, layout.lines)))
        while masks:
            yield len(masks) * len(self.pools)
            needs = {k: self._needed(mask, empty) for k, mask in masks.items()}
            for k in (k for k, cells in needs.items() if not cells):
                del masks[k]
                if steps:
                    steps[-1][1].append(k)
                elif any(m.rank(X := layout.reach(layout.lines[k])) < len(X) for m in matroids):
                    return None
            if masks:
                cells = min(filter(None, needs.values()), key=int.bit_count)
                if cells.bit_count() > 4:
                    return None
                steps.append(((cells & -cells).bit_length() - 1, []))
                empty ^= cells & -cells
        return steps + [(cell, []) for cell in members(empty)]

    def _needed(self, line: int, empty: int) -> int:
        """The fewest cells that would settle it: in each pool, those inside it or those outside."""
        return sum(
            min(X & line, X & ~line, key=int.bit_count) for P in self.pools if (X := P & empty)
        )

    def _fitting(
        self, k: int, cell: int, options: list[int], entries: dict[int, int], unused: list[set[int]]
    ) -> list[int]:
        """The options for the cell that leave line k independent."""
        layout = self.state.layout
        line = layout.lines[k]
        open_pools = {layout.pool_of[p] for p in line if p not in entries and p != cell}
        known = [entries[p] for p in line if p in entries]
        known += (x for g in sorted(open_pools) for x in sorted(unused[g]))
        for matroid in self.state.instance.matroids:
            span, surplus = matroid.new_set(), []
            for x in known:
                if span.fits(x):
                    span.add(x)
                else:
                    surplus.append(x)
            if cell in line:  # it gets the option
                options = [] if surplus else list(filter(span.fits, options))
            elif surplus:  # it loses the option
                circuit = {*surplus, *span.circuit(surplus[0])} if len(surplus) == 1 else set()
                options = [x for x in options if x in circuit]
        return options
