"""Local search for a coloring with given colors, against the original matroids.

The coloring stays feasible, and the elements without a color wait. One of them
takes a free color, or else the place of an element that lies on all of its circuits in some
class. Seldom, it drives out one element for each circuit.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import chain

from ..engine.stage import Signal, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring


class DisplacingSearch(Stage):
    """It starts from the best coloring, without its smallest classes."""

    name = "displacing elements"
    serves_colors_that_differ = True

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_decided = instance.is_plain(matroids=1) or (instance.sizes and instance.has_one_layer())
        return not is_decided

    def work(self, target: int) -> Work:
        state = self.state
        while state.value > target and (colors := self._colors_to_keep(target)) is not None:
            kept = set(colors)
            start = [c if c in kept else UNCOLORED for c in state.best or ()]
            search = Displacing(state.instance, colors, state, start)
            state.unfinished = search.coloring
            yield from search.moves(state.instance.probe_steps())
            state.offer(search.coloring.color, self.name)

    def _colors_to_keep(self, count: int) -> list[int] | None:
        """Drop the smallest classes, but none that is the last on a list."""
        instance, best = self.state.instance, self.state.best
        if best is None:
            return list(range(count)) if instance.lists is None else list(range(instance.palette))
        classes = color_classes(best)
        kept, named = set(classes), set((instance.fixed or {}).values())
        for c in sorted(classes, key=lambda c: len(classes[c])):
            if len(kept) > count and c not in named:
                self.state.monitor.tick()
                kept.remove(c)
                if instance.lists is not None and any(map(kept.isdisjoint, instance.lists)):
                    kept.add(c)
        return sorted(kept) if len(kept) <= count else None


class DisplacingForSets(DisplacingSearch):
    """For a packing, it ends when just the elements that are left over wait."""

    name = "displacing elements for sets"

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        search = Displacing(instance.capped(), range(target), state)
        yield from search.moves(
            instance.probe_steps() / 4, instance.n - target * (instance.size or 0)
        )
        state.offer(search.coloring.color, self.name)


class Displacing:
    """The state of the search: a partial coloring, and the elements that wait."""

    def __init__(
        self,
        instance: Instance,
        colors: Sequence[int],
        state: SearchState,
        start: Sequence[int] = (),
    ) -> None:
        """``start`` uses only ``colors``, and every list holds one of them."""
        matroids = sorted(instance.matroids, key=lambda matroid: matroid.cost)
        self.coloring = PartialColoring(instance._replace(matroids=matroids), start)
        self.colors = colors
        self.random, self.monitor, self.settings = state.random, state.monitor, state.settings
        kept = set(colors)
        #: An element that may take every color has ``colors`` itself.
        self.lists = [
            allowed if allowed is colors else [c for c in allowed if c in kept]
            for allowed in instance.allowed(colors) or [colors] * instance.n
        ]
        self.takes_turns = instance.lists is None
        self.full = min((matroid.full_rank() for matroid in matroids), default=instance.n)
        self.open = deque(c for c in colors if self.coloring.size[c] < self.full)
        order = matroids[0].insertion_order() if matroids else range(instance.n)
        self.untried = [x for x in order if self.coloring.color[x] == UNCOLORED]
        self.waiting: list[int] = []
        #: For each element, the color that it last lost and the step until which it stays away.
        self.tabu: dict[int, tuple[int, int]] = {}
        self.steps = self.last_move = 0
        #: The classes tried so far: the measure of work.
        self.probes = self.last_change = 0

    def moves(self, price: float, spare: int = 0) -> Work:
        """Search until at most ``spare`` elements have no color. A probe costs ``price``."""
        waiting, random = self.waiting, self.random.random
        for x in self.untried:
            self.monitor.tick()
            if not self._settle(x):
                waiting.append(x)
        fewest = len(waiting)
        early = self.settings.displacing_probes_for_gain * len(self.coloring.color)
        while len(waiting) > spare:
            paid = self.probes
            i = int(random() * len(waiting))
            u, waiting[i] = waiting[i], waiting[-1]
            waiting.pop()
            self.steps += 1
            self.probes += 1
            if not self._settle(u):
                self._displace(u)
            if len(waiting) < fewest and self.probes < early:
                fewest = len(waiting)
                yield Signal.PROGRESS
            else:
                yield price * (self.probes - paid)

    def _open_colors(self, x: int) -> Sequence[int]:
        if self.lists[x] is self.colors:
            return self.open
        return [c for c in self.lists[x] if self.coloring.size[c] < self.full]

    def _settle(self, x: int) -> bool:
        c = self.coloring.free_color(x, self._open_colors(x))
        if c is not None:
            self._assign(x, c)
        return c is not None

    def _assign(self, x: int, c: int) -> None:
        self.coloring.assign(x, c)
        self.last_move, self.last_change = self.steps, self.probes
        if self.takes_turns:  # the open classes take turns, and so grow evenly
            self.open.remove(c)
            if self.coloring.size[c] < self.full:
                self.open.append(c)

    def _sample(self, colors: Sequence[int], count: int) -> Iterable[int]:
        n = len(colors)
        first = int(self.random.random() * n)
        return (colors[(first + i) % n] for i in range(min(n, count)))

    def _displace(self, u: int) -> None:
        coloring, random = self.coloring, self.random.random
        colors, color = self.lists[u], coloring.color
        rivals: dict[int, list[int]] = {}
        for y in coloring.neighbors[u] if coloring.neighbors else ():
            if color[y] != UNCOLORED:
                rivals.setdefault(color[y], []).append(y)
        if self._is_stuck():
            c = colors[int(random() * len(colors))]
            self._force(u, c, rivals.get(c, ()))
            return
        barred, until = self.tabu.get(u, (UNCOLORED, 0))
        count = self.settings.displacing_sample
        first: Iterable[int] = ()
        if random() < self.settings.displacing_prefers_room:
            first = self._sample(self._open_colors(u), count)
        for c in chain(first, self._sample(colors, count)):
            if c != barred or self.steps > until:
                self.probes += 1
                victims = self._victims(u, c, rivals.get(c))
                if victims:
                    y = self._choose(victims, c)
                    coloring.replace(y, u)
                    self._wait(y, c)
                    return
        self.waiting.append(u)

    def _is_stuck(self) -> bool:
        """Whether nothing has moved for long, or equally many have been waiting for long."""
        settings, n = self.settings, len(self.coloring.color)
        is_frozen = self.steps - self.last_move > 2 * (
            settings.displacing_tenure + len(self.waiting)
        )
        return (
            is_frozen
            or self.probes - self.last_change > settings.displacing_probes_before_force * n
        )

    def _choose(self, victims: Sequence[int], c: int) -> int:
        """A victim with a free color, which completes an augmenting path; else any."""
        if len(victims) > 1:
            for y in self._sample(victims, self.settings.displacing_lookahead):
                self.probes += 1
                others = [d for d in self._open_colors(y) if d != c]
                if self.coloring.free_color(y, others) is not None:
                    return y
        return victims[int(self.random.random() * len(victims))]

    def _victims(self, u: int, c: int, rivals: Sequence[int] | None) -> Sequence[int] | None:
        """The members of class ``c`` that ``u`` can replace."""
        if rivals is not None and len(rivals) > 1:
            return None
        victims = rivals
        for independent in self.coloring.sets[c]:
            if victims is not None and len(victims) == 1:
                if not independent.fits_without(u, victims[0]):
                    return None
            elif not independent.fits(u):
                circuit = independent.circuit(u)
                if victims is not None:
                    shared = set(victims)
                    circuit = [y for y in circuit if y in shared]
                    if not circuit:
                        return None
                victims = circuit
        return victims

    def _force(self, u: int, c: int, rivals: Iterable[int]) -> None:
        for y in rivals:
            self._evict(y, c)
        for independent in self.coloring.sets[c]:
            if not independent.fits(u):
                self._evict(self.random.choice(independent.circuit(u)), c)
        self._assign(u, c)

    def _evict(self, y: int, c: int) -> None:
        if self.takes_turns and self.coloring.size[c] == self.full:
            self.open.append(c)
        self.coloring.unassign(y)
        self._wait(y, c)

    def _wait(self, y: int, c: int) -> None:
        self.waiting.append(y)
        self.last_move = self.steps
        self.tabu[y] = c, self.steps + self.settings.displacing_tenure + len(self.waiting)
