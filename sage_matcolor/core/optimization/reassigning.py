"""Lower costs by assigning one part at a time anew, while a dependent class pays a penalty."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from ..engine.stage import Signal, Stage, Work
from ..model.instance import Instance
from ..oracles.partition import Partition


def _rainbow_matroid(instance: Instance) -> Partition | None:
    """Of the partition matroids whose capacities are all 1, one with the fewest parts."""
    found = (M for M in instance.matroids if isinstance(M, Partition) and max(M.capacities) == 1)
    return min(found, key=lambda M: len(M.parts), default=None)


class ReassignParts(Stage):
    """The elements of a part get different colors, so their best colors are a cheapest assignment.

    The classes may break the other constraints on the way. A class's penalty rises while it does,
    and all penalties fall when none does. So the search stays near the cheapest assignments.
    """

    name = "assigning the parts anew"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        objective = instance.objective
        if objective is None or objective.is_balance or objective.is_uniform():
            return False
        is_coloring = instance.layout is None and instance.size is None and not instance.equal
        if not (is_coloring and instance.n and instance.palette_fits_in(objective.classes)):
            return False
        return super().suits(instance) and _rainbow_matroid(instance) is not None

    def work(self, target: int) -> Work:
        import numpy as np
        from scipy.optimize import linear_sum_assignment

        state, instance, settings = self.state, self.state.instance, self.settings
        while state.best is None:
            yield 10_000
        rainbow, objective = _rainbow_matroid(instance), instance.objective
        assert rainbow is not None and objective is not None
        self.matroids = [M for M in instance.matroids if M is not rainbow]
        count = instance.palette or objective.classes
        yield instance.n * count
        costs, colors = self._scaled_costs(count), list(state.best)
        classes: list[set[int]] = [set() for _ in range(count)]
        for x, c in enumerate(colors):
            classes[c].add(x)
        penalty = np.full(count, settings.least_penalty / count)
        for part in cycle(state.random.sample(rainbow.parts, len(rainbow.parts))):
            yield 50 + (instance.n + len(part) * count) * instance.probe_steps() / 2
            for x in part:
                classes[colors[x]].remove(x)
            broken, added = zip(*(self._faults(X, part) for X in classes), strict=True)
            faults, more = np.array(broken), np.array(added).T
            for k, c in zip(*linear_sum_assignment(costs[part] + penalty * more), strict=True):
                colors[part[k]] = int(c)
                classes[c].add(part[k])
                faults[c] += more[k, c]
            if faults.any():
                penalty[faults > 0] *= 1 + settings.penalty_rise * state.random.random()
            else:
                state.offer(colors, self.name)
                penalty *= [state.random.uniform(0, 1) for _ in classes]
                yield Signal.END_TURN if state.done() else 0
            if penalty.max() > instance.n:  # it outweighs all costs, and still does not help
                penalty[:] = 0
            penalty = penalty.clip(settings.least_penalty / count)

    def _scaled_costs(self, count: int) -> Any:
        """Return an array with the cost of each element and color, scaled to the range from 0 to 1.

        It is infinite if the element's list lacks that color.
        """
        import numpy as np

        instance, monitor = self.state.instance, self.state.monitor
        assert instance.objective is not None
        by_color = list(map(instance.objective.row, range(count)))
        allowed = instance.allowed(range(count)) or [range(count)] * instance.n
        above_least = []
        spread = 1
        for x, colors in enumerate(allowed):
            monitor.tick()
            given = [by_color[c][x] for c in colors]
            least = min(given)
            above_least.append([cost - least for cost in given])
            spread = max(spread, max(given) - least)
        costs = np.full((instance.n, count), np.inf)
        for x, colors in enumerate(allowed):
            monitor.tick()
            costs[x, list(colors)] = [excess / spread for excess in above_least[x]]
        return costs

    def _faults(self, members: set[int], part: Sequence[int]) -> tuple[int, list[int]]:
        """The nullities and the conflicts of a class, and what each element of the part would add."""
        self.state.monitor.tick()
        faults, added = 0, [0] * len(part)
        for matroid in self.matroids:
            basis = matroid.new_set()
            for x in members:
                if basis.fits(x):
                    basis.add(x)
                else:
                    faults += 1
            added = [own + (not basis.fits(x)) for x, own in zip(part, added, strict=True)]
        if (around := self.state.instance.neighbors) is not None:
            faults += sum(len(members.intersection(around[x])) for x in members) // 2
            more = (len(members.intersection(around[x])) for x in part)
            added = [own + other for own, other in zip(added, more, strict=True)]
        return faults, added
