"""A search that keeps every constraint on pairs, and mends the other matroids.

Where several tight partitions cross, no single exchange keeps them all. To swap two colors along
a Kempe chain does. The cost is the sum of the classes' nullities in the other matroids.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import exp

from ..engine.scheduler import run_inner
from ..engine.stage import Signal, Stage, Work
from ..model.instance import Instance
from ..oracles.partition import Partition


class KempeSearch(Stage):
    name = "search by Kempe chains"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        pairwise = list(filter(_is_pairwise, instance.matroids))
        is_crossed = len(pairwise) > 1 or instance.neighbors is not None
        return super().suits(instance) and is_crossed and len(pairwise) < len(instance.matroids)

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        if target < 2 or not instance.palette_fits_in(target):
            return
        starts: list[list[int] | None] = []
        graph = instance._replace(matroids=list(filter(_is_pairwise, instance.matroids)))
        yield 5000
        yield from run_inner(state, graph, target, lambda inner: starts.append(inner.best))
        if (color := starts[-1]) is not None and len(set(color)) <= target:
            names = [*sorted(set(color)), *sorted(set(range(target)).difference(color))]
            if not instance.has_named_colors():
                color = list(map(names.index, color))
            yield from self._mend(color, target)
            state.offer(color, self.name)

    def _mend(self, color: list[int], colors: int) -> Work:
        instance, random = self.state.instance, self.state.random
        others = [m for m in instance.matroids if not _is_pairwise(m)]
        parts = [
            [p if m.capacities[p] == 1 else -1 - x for x, p in enumerate(m.part_of)]
            for m in instance.matroids
            if isinstance(m, Partition) and _is_pairwise(m)
        ]
        allowed, neighbors = instance.allowed(range(colors)), instance.neighbors
        classes: list[list[int]] = [[] for _ in range(max(colors, max(color) + 1))]
        for x, c in enumerate(color):
            classes[c].append(x)

        def faults(members: Sequence[int]) -> int:
            return sum([len(members) - matroid.rank(members) for matroid in others])

        cost = list(map(faults, classes))
        price, fewest = 1 + sum(matroid.cost for matroid in others) / 10, sum(cost)
        while total := sum(cost):
            if total < fewest:
                fewest = total
                yield Signal.PROGRESS
            a = random.choice([c for c, k in enumerate(cost) if k])
            b = (a + 1 + random.randrange(colors - 1)) % colors
            both = classes[a] + classes[b]
            holder = [{(part_of[x], color[x]): x for x in both} for part_of in parts]
            chain = [random.choice(classes[a])]
            inside = set(chain)
            for x in chain:
                new = a + b - color[x]
                rivals = [
                    at.get((part_of[x], new)) for part_of, at in zip(parts, holder, strict=True)
                ]
                rivals += [y for y in neighbors[x] if color[y] == new] if neighbors else ()
                for y in rivals:
                    if y is not None and y not in inside:
                        inside.add(y)
                        chain.append(y)
            yield 10 + price * len(both)
            if len(chain) == len(both):
                continue
            if allowed is not None and any(a + b - color[x] not in allowed[x] for x in chain):
                continue
            first = [x for x in both if (color[x] == a) != (x in inside)]
            second = [x for x in both if (color[x] == b) != (x in inside)]
            after = faults(first), faults(second)
            if random.random() < exp(
                min(0, cost[a] + cost[b] - sum(after)) / self.settings.kempe_temperature
            ):
                (cost[a], cost[b]), classes[a], classes[b] = after, first, second
                for x in chain:
                    color[x] = a + b - color[x]


def _is_pairwise(matroid: object) -> bool:
    if not isinstance(matroid, Partition):
        return False
    return all(d in (1, len(X)) for X, d in zip(matroid.parts, matroid.capacities, strict=True))
