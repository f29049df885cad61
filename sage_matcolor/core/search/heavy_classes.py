"""Tabu search for heavy classes. An element enters, and drives out the lightest in its way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from ..basics.bitsets import members
from ..model.constraints import KnownConstraints
from ..model.instance import UNCOLORED
from ..model.partial import PartialColoring

Class = tuple[int, ...]
#: An element that was driven out stays away for at least so many moves, and at most twice as many.
_TENURE = 5
#: The elements that one move looks at, where each look asks the oracles.
_SAMPLE = 30
_MOST_FOR_A_MATRIX = 2000


class HeavyClasses:
    def __init__(self, constraints: KnownConstraints, random: Random) -> None:
        import numpy as np

        self.instance, self.monitor, self.random = constraints.instance, constraints.monitor, random
        n = constraints.instance.n
        #: Where all constraints are on pairs, 1 for each pair that conflicts.
        self.rivals = None
        if constraints.are_pairs() and n <= _MOST_FOR_A_MATRIX:
            self.rivals = np.zeros((n, n))
            for x, mask in enumerate(constraints.rivals):
                self.rivals[x, members(mask)] = 1

    def above(
        self, least: float, weights: Sequence[float], start: Class, moves: int
    ) -> Iterator[Class]:
        """Those that a walk from this class meets, and that weigh more than ``least``."""
        self.monitor.tick()
        if self.rivals is None:
            return self._by_oracles(least, weights, start, moves // 10)
        return self._in_arrays(least, weights, start, moves)

    def _in_arrays(
        self, least: float, given: Sequence[float], start: Class, moves: int
    ) -> Iterator[Class]:
        import numpy as np

        assert self.rivals is not None
        weights, random, inside = np.array(given), self.random.random, set(start)
        weights += np.array([random() for _ in given]) * least * 1e-9  # it breaks ties
        losses = self.rivals * weights[:, None]  # row x: what each element loses by driving out x
        gains, total = weights - losses[list(start)].sum(axis=0), weights[list(start)].sum()
        barred, back = np.zeros(len(weights)), dict[int, list[int]]()
        barred[list(start)] = -np.inf
        for move in range(moves):
            for y in back.pop(move, ()):
                barred[y] = 0
            if barred[x := int((gains + barred).argmax())]:
                continue
            total += gains[x]
            for y in [y for y in inside if self.rivals[x, y]]:
                inside.remove(y)
                gains += losses[y]
                back.setdefault(move + 1 + int(_TENURE * (1 + random())), []).append(y)
            inside.add(x)
            gains -= losses[x]
            barred[x] = -np.inf
            if total > least:
                yield tuple(sorted(inside))

    def _by_oracles(
        self, least: float, weights: Sequence[float], start: Class, moves: int
    ) -> Iterator[Class]:
        coloring, random, away = PartialColoring(self.instance), self.random, dict[int, float]()
        for x in start:
            coloring.assign(x, 0)
        total = sum(map(weights.__getitem__, start))
        for move in range(moves):
            self.monitor.tick()
            free = [
                x for x, c in enumerate(coloring.color) if c == UNCOLORED and away.get(x, 0) <= move
            ]
            options = (
                (x, self._in_the_way(coloring, x, weights))
                for x in random.sample(free, min(len(free), _SAMPLE))
            )
            gains = [
                (weights[x] - sum(map(weights.__getitem__, out)), x, out) for x, out in options
            ]
            if not gains:
                continue
            gain, x, out = max(gains, key=lambda option: option[0])
            for y in out:
                coloring.unassign(y)
                away[y] = move + _TENURE * (1 + random.random())
            coloring.assign(x, 0)
            if (total := total + gain) > least:
                yield tuple(x for x, c in enumerate(coloring.color) if c == 0)

    def _in_the_way(self, coloring: PartialColoring, x: int, weights: Sequence[float]) -> list[int]:
        """Members that meet each circuit that x closes."""
        out = (
            [y for y in coloring.neighbors[x] if coloring.color[y] == 0]
            if coloring.neighbors
            else []
        )
        for independent in coloring.sets[0]:
            if not independent.fits(x) and set(out).isdisjoint(circuit := independent.circuit(x)):
                out.append(min(circuit, key=weights.__getitem__))
        return out
