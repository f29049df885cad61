"""A search that keeps one matroid fully colored, and mends the other constraints.

Where flats are tight, a partial coloring is soon filled in a way that cannot be completed.
Symmetric exchanges never leave the colorings of the kept matroid, so they cannot do that.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..engine.stage import Signal, Stage, Work
from ..model.instance import UNCOLORED, Instance
from ..oracles.base import Matroid
from ..polynomial.by_color import EdmondsColoringByColor, sized_layers
from ..polynomial.edmonds import EdmondsColoring
from .tallies import ConflictTally, Tally, tally_of


def _ease(matroid: Matroid) -> tuple[bool, int, float]:
    """The tighter a matroid and the less it is like a partition, the harder it is to mend."""
    return matroid.kind == "partition", matroid.full_rank(), -matroid.cost


class ExchangeSearch(Stage):
    name = "search by exchanges"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and bool(instance.matroids)

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        if not instance.palette_fits_in(target) or state.theory.are_gammoids():
            return
        yield self.settings.exchange_delay
        self.allowed = instance.allowed(range(target))
        union, others = self._first_coloring(target)
        if union is None:
            return
        self.color, self.sets = union.color, union.sets
        shared = {id(colors): colors for colors in self.allowed or ()}
        as_set = {key: frozenset(colors) for key, colors in shared.items()}
        self.may = None if self.allowed is None else [as_set[id(L)] for L in self.allowed]
        self.tallies: list[Tally] = [tally_of(layer, self.color) for layer in others]
        if instance.neighbors:
            self.tallies.append(ConflictTally(instance.neighbors, self.color, target))
        for tally in self.tallies:
            for x, c in enumerate(self.color):
                state.monitor.tick()
                tally.put(x, c)
        yield from self._mend(target)
        state.offer(self.color, self.name)

    def _first_coloring(self, colors: int) -> tuple[EdmondsColoring | None, list[list[Matroid]]]:
        """One of the kept matroid, if it has one; and each other matroid, once for each color."""
        ranked = sorted(enumerate(self.state.instance.matroids), key=lambda pair: _ease(pair[1]))
        index, others = ranked[0][0], [[matroid] * colors for _, matroid in ranked[1:]]
        union = self._start(index, colors)
        if union is None or (propagation := self.state.propagation(colors)) is None:
            return union, others
        self.allowed = propagation.lists  # the first start was for a proof
        return self._start(index, colors, False) if propagation.is_possible else None, others

    def _start(self, index: int, colors: int, proves: bool = True) -> EdmondsColoring | None:
        """Complete the latest partial coloring in the kept matroid; if that is slow, start anew."""
        state, kept = self.state, self.state.instance.matroids[index]
        start = state.unfinished.color if state.unfinished else ()
        union = EdmondsColoring.starting(kept, state.monitor, colors, start, self.allowed)
        for x in kept.insertion_order():
            if union.color[x] == UNCOLORED and (explored := union.insert(x)) is not None:
                if proves:
                    state.prove(
                        union.proof(index, explored, colors if state.instance.fixed else None)
                    )
                return None
            if self.allowed is None and union.is_slow() and kept.kind != "graphic":
                coloring, proof = state.theory.optimum(index)
                state.prove(proof)
                if proof.bound > colors:
                    return None
                return EdmondsColoring.starting(kept, state.monitor, colors, coloring)
        return union

    def _mend(self, colors: int) -> Work:
        random, tallies, color, sets = self.state.random, self.tallies, self.color, self.sets
        price = self.state.instance.probe_steps()
        if not self.state.constraints.unlisted:
            price *= self.settings.exchange_price_among_partitions
        moved = [-self.settings.exchange_tenure] * len(color)
        step, fewest = 0, len(color) * len(tallies) + 1
        while faults := sum([len(tally.faults.items) for tally in tallies]):
            if faults < fewest:
                fewest = faults
                yield Signal.PROGRESS
            step += 1
            k = int(random.random() * faults)
            for tally in tallies:
                if (k := k - len(tally.faults.items)) < 0:
                    break
            x, b, looks = self._destination(tally.pick(random), colors)
            a, partners = color[x], []
            if a != b and sets[b].fits(x):
                self._move(x, b)
                moved[x] = step
            elif a != b:
                partners = [
                    y
                    for y in sets[b].circuit(x)
                    if step - moved[y] > self.settings.exchange_tenure or random.random() < 0.05
                ]
                if (y := self._partner(x, b, partners)) is not None:
                    self._swap(x, y)
                    moved[x] = moved[y] = step
            yield 5 * price + len(partners) + looks * price / 12

    def _destination(self, culprits: Sequence[int], colors: int) -> tuple[int, int, int]:
        """A culprit, another class (with room for it, if a few looks find one), and the looks."""
        color, allowed, pairs = self.color, self.may, colors * len(culprits)
        first, looks = (
            int(self.state.random.random() * pairs),
            min(pairs, max(self.settings.exchange_sample, colors)),
        )
        least, best = 1 << 30, (culprits[0], color[culprits[0]])
        for k in range(first, first + looks):
            x, c = culprits[k % pairs // colors], k % colors
            if c != color[x] and (allowed is None or c in allowed[x]):
                cost = 0
                for tally in self.tallies:
                    cost += tally.cost(x, c)
                if not cost:
                    return x, c, k - first
                if cost < least:
                    least, best = cost, (x, c)
        return *best, looks

    def _partner(self, x: int, b: int, partners: list[int]) -> int | None:
        """The one that can replace ``x`` and breaks least."""
        a, random = self.color[x], self.state.random.random
        if self.may is not None:
            partners = [y for y in partners if a in self.may[y]]
        costs = [random() for _ in partners]
        for tally in self.tallies:
            costs = list(map(float.__add__, costs, tally.swap_costs(x, b, partners)))
        luck, can_replace = random(), self.sets[a].replacements(x)
        for cost, y in sorted(zip(costs, partners, strict=True)):
            if cost >= 1 and luck > min(
                0.3, self.settings.exchange_uphill / len(self.color)
            ) ** int(cost):
                break
            if can_replace(y):
                return y
        return None

    def _move(self, x: int, b: int) -> None:
        a = self.color[x]
        for tally in self.tallies:
            tally.take(x, a)
            tally.put(x, b)
        self.sets[a].remove(x)
        self.sets[b].add(x)
        self.color[x] = b

    def _swap(self, x: int, y: int) -> None:
        a, b = self.color[x], self.color[y]
        for tally in self.tallies:
            tally.take(y, b)
            tally.exchange(x, y, a)
            tally.put(x, b)
        self.sets[a].exchange(x, y)
        self.sets[b].exchange(y, x)
        self.color[x], self.color[y] = b, a


class ExchangesByColor(ExchangeSearch):
    """Where colors differ, it keeps one matroid for each, and the sizes."""

    name = "search by exchanges for colors that differ"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.colors_differ() and not instance.has_one_layer()

    def _first_coloring(self, colors: int) -> tuple[EdmondsColoring | None, list[list[Matroid]]]:
        state, propagation = self.state, self.state.propagation(colors)
        if propagation is None or not propagation.is_possible:
            return None, []
        self.allowed, others = propagation.lists, state.instance.layers()
        kept = min(range(len(others)), key=lambda j: min(map(_ease, others[j])))
        del others[kept]
        union = EdmondsColoringByColor(
            sized_layers(state.instance)[kept], self.allowed, state.monitor
        )
        union.open_colors(range(colors))
        elements = sorted(range(state.instance.n), key=lambda x: len(propagation.lists[x]))
        return None if any(map(union.insert, elements)) else union, others
