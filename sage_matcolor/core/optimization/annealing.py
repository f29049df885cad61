"""Annealing on the classes of a solution. An element moves, or trades places with another."""

from __future__ import annotations

from collections.abc import Sequence
from math import log

from ..engine.stage import Stage, Work
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring
from ..search.tallies import Bag

#: Means are kept as whole numbers, times this, since costs may be too large for floating point.
_FINE = 1024


class Annealing(Stage):
    name = "annealing"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.layout is None and instance.n > 1

    def work(self, target: int) -> Work:
        state = self.state
        moves = self.settings.moves_per_element * state.instance.n
        while state.best is None:
            yield 10_000
        while True:
            yield 2 * state.instance.n * state.instance.probe_steps()
            self._start(state.best)
            if len(self.colors) < 2:
                return
            yield from self._cool(moves)
            moves *= 2

    def _start(self, solution: Sequence[int]) -> None:
        instance = self.state.instance
        assert instance.objective is not None
        self.objective = objective = instance.objective
        self.coloring = PartialColoring(instance.capped(), solution)
        used = color_classes(solution)
        spare = (c for c in range(instance.palette or objective.classes) if c not in used)
        #: The classes of the solution, empty ones too. Those left over in a packing count as one.
        self.colors = [*used, *spare][: objective.classes] + [UNCOLORED] * (UNCOLORED in solution)
        self.allowed = instance.allowed(range(objective.classes))
        self.values = {c: objective.row(c) for c in self.colors} | {UNCOLORED: [0] * instance.n}
        self.members = {c: Bag() for c in self.colors}
        self.load = dict.fromkeys(self.colors, 0)
        for x, c in enumerate(solution):
            self.members[c].add(x)
            self.load[c] += self.values[c][x]
        self._aim_lower()

    def _aim_lower(self) -> None:
        """For balance, the classes pay for what they have above a target."""
        self.goal = (self.state.proof.bound + self.state.value - 1) // 2

    def _energy(self, c: int, change: int) -> int:
        """What class c counts for if its load changes so. Only differences of this matter."""
        if not self.objective.is_balance:
            return change
        return 0 if c == UNCOLORED else max(0, self.load[c] + change - int(self.goal)) ** 2

    def _cool(self, moves: int) -> Work:
        state, settings, random = self.state, self.settings, self.state.random.random
        price, mean = 5 + state.instance.probe_steps(), 0
        for move in range(moves):
            yield price
            if (pair := self._pair()) is None:
                continue
            (x, b), a = pair, self.coloring.color[pair[0]]
            heat = settings.hottest * (settings.coldest / settings.hottest) ** (move / moves)
            most_loss = mean * int(-log(1 - random()) * heat * _FINE**2) // _FINE**3
            for loss, y in sorted((self._loss(x, a, b, y), y) for y in self._partners(x, a, b)):
                if loss > 0:
                    mean += (loss * _FINE - mean) // 64 + 1
                if loss > most_loss:
                    break
                if self._can_trade(x, a, b, y):
                    self._trade(x, a, b, y)
                    self._offer()
                    break

    def _pair(self) -> tuple[int, int] | None:
        """An element and another class. For balance, one of the two classes is mostly too heavy."""
        random = self.state.random
        a, b = random.sample(self.colors, 2)
        if self.objective.is_balance and random.random() < 0.8:
            heavy = [c for c in self.colors if c != UNCOLORED and self.load[c] > self.goal]
            if heavy and (c := random.choice(heavy)) not in (a, b):
                a, b = (c, b) if random.random() < 0.5 else (a, c)
        if b == UNCOLORED:
            a, b = b, a
        if not self.members[a].items:
            return None
        x = random.choice(self.members[a].items)
        return (x, b) if self.allowed is None or b in self.allowed[x] else None

    def _partners(self, x: int, a: int, b: int) -> list[int]:
        """The members of b that might make room for x. -1 is for none, if it can just move."""
        coloring, instance = self.coloring, self.state.instance
        partners: Sequence[int] = [
            y for y in (coloring.neighbors or {x: ()})[x] if coloring.color[y] == b
        ]
        if len(partners) > 1:
            return []
        for independent in coloring.sets[b]:
            if not independent.fits(x):
                circuit = independent.circuit(x)
                partners = list(set(partners).intersection(circuit) if partners else circuit)
                if not partners:
                    return []
        if partners:
            return list(partners)
        others = self.members[b].items
        may_move = not instance.equal or coloring.size[a] > coloring.size[b]
        return self.state.random.sample(others, min(len(others), 8)) + [-1] * may_move

    def _loss(self, x: int, a: int, b: int, y: int) -> int:
        here, there = self.values[a], self.values[b]
        into_a, into_b = (here[y], there[y]) if y >= 0 else (0, 0)
        after = self._energy(a, into_a - here[x]) + self._energy(b, there[x] - into_b)
        return after - self._energy(a, 0) - self._energy(b, 0)

    def _can_trade(self, x: int, a: int, b: int, y: int) -> bool:
        """Whether y can take the place of x."""
        coloring = self.coloring
        if y < 0 or a == UNCOLORED:
            return True
        if self.allowed is not None and a not in self.allowed[y]:
            return False
        if coloring.neighbors and any(
            coloring.color[z] == a and z != x for z in coloring.neighbors[y]
        ):
            return False
        return all(independent.fits_without(y, x) for independent in coloring.sets[a])

    def _trade(self, x: int, a: int, b: int, y: int) -> None:
        coloring = self.coloring
        if y < 0:
            coloring.unassign(x)
            coloring.assign(x, b)
        else:
            for independent in coloring.sets[a] if a != UNCOLORED else ():
                independent.exchange(x, y)
            coloring.replace(y, x)
            coloring.color[y] = a
        for z, old, new in [(x, a, b), (y, b, a)][: 1 + (y >= 0)]:
            self.members[old].discard(z)
            self.members[new].add(z)
            self.load[old] -= self.values[old][z]
            self.load[new] += self.values[new][z]

    def _offer(self) -> None:
        loads = [load for c, load in self.load.items() if c != UNCOLORED]
        if self.objective.of_loads(loads) < self.state.value:
            self.state.offer(self.coloring.color, self.name)
            self._aim_lower()
