"""The fractional chromatic number, by generating the classes that a linear program asks for.

Floating point finds most of them. The simplex method in whole numbers then gives the exact cover and
the elements' weights, and branch and cut proves that no class is heavier than 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from heapq import nlargest
from itertools import combinations
from math import gcd, lcm
from random import Random
from typing import Any

from .basics.linear_program import solve_linear_program
from .basics.monitor import Monitor, OutOfTime
from .basics.options import Options
from .engine.scheduler import run_inner
from .engine.state import SearchState
from .exact.heaviest import heavier_classes, prices_for
from .exact.simplex import ExactCovering
from .model import proofs
from .model.constraints import KnownConstraints
from .model.instance import UNCOLORED, Instance, color_classes
from .model.partial import PartialColoring
from .model.program import pricing_instance
from .model.proofs import Fractional, class_bound
from .optimization.branching import BranchAndCut
from .polynomial.density import density, largest_density
from .polynomial.weighted import CheapestCommon
from .schedule import SCHEDULES
from .search.heavy_classes import Class, HeavyClasses

#: The duals of floating point become whole numbers with this in the place of 1.
_ONE = 10**9
#: A class has to be so much heavier than 1 for floating point to be believed.
_MARGIN = 1000
#: The moves of a walk. Longer ones are tried where shorter ones find nothing, but none beyond n².
_MOVES = 100, 1000, 5000
_WALKS, _KEPT_OF_A_WALK = 10, 3
#: The duals swing widely from one linear program to the next. So at first, so many walks follow
#: weights that have this share of the lower bound's in them.
_STEADY_WALKS, _STEADY_SHARE = 30, 0.4
#: The linear program keeps so many classes for each element: the heaviest.
_CLASSES_PER_ELEMENT = 4
#: The partial classes that dynamic programming may keep, in two quick tries and then in earnest.
_ROOMS = 20_000, 100_000, 3_000_000
_STEPS_FOR_COLORING = 2_000_000


def fractional_coloring(instance: Instance, seed: int, monitor: Monitor) -> Fractional:
    return _Generation(instance, seed, monitor).run()


def _whole(weights: Sequence[Fraction]) -> tuple[list[int], int]:
    """Their numerators over a common denominator, and that."""
    denominator = lcm(*(weight.denominator for weight in weights))
    return [int(weight * denominator) for weight in weights], denominator


class _Generation:
    def __init__(self, instance: Instance, seed: int, monitor: Monitor) -> None:
        self.instance, self.monitor, self.random = instance, monitor, Random(seed)
        self.constraints = KnownConstraints(instance, monitor)
        self.classes: dict[Class, None] = {(x,): None for x in range(instance.n)}
        #: The best lower bound from one set, and its proof.
        self.least = Fraction(1)
        self.proof: Any = proofs.Clique([0])

    def run(self) -> Fractional:
        instance, monitor = self.instance, self.monitor
        for i, matroid in enumerate(instance.matroids):
            densest, cover = largest_density(matroid, i, monitor)
            self._note(proofs.Dense(*densest))
            if instance.is_plain(matroids=1):
                return self._result(cover, [Fraction(1, density(densest).denominator)] * len(cover))
        if (coloring := self._color()) is not None and len(coloring) == self.least:
            return self._result(coloring, [Fraction(1)] * len(coloring))
        monitor.begin(lambda: f"generating classes ({len(self.classes):,} so far)", timed=True)
        self.walks = HeavyClasses(self.constraints, self.random)
        exact = ExactCovering(instance.n, monitor)
        exact.guess(*self._in_floating_point())
        while True:
            exact.optimize(self.classes, self.least)
            sets, weights = zip(*exact.weights(), strict=True)
            if exact.value() == self.least:
                return self._result(sets, weights)
            divisor = gcd(exact.determinant, *exact.duals())
            duals, unit = [y // divisor for y in exact.duals()], exact.determinant // divisor
            if not self._add_heavy(duals, unit) and (proof := self._search(duals, unit)):
                return Fractional(sets, *_whole(weights), duals, unit, proof)

    def _note(self, proof: Any) -> None:
        if (size := class_bound(proof)) and Fraction(len(proof.elements), size) > self.least:
            self.least, self.proof = Fraction(len(proof.elements), size), proof

    def _result(self, sets: Sequence[Sequence[int]], weights: Sequence[Fraction]) -> Fractional:
        return Fractional(sets, *_whole(weights), *self._duals_of_bound(), self.proof)

    def _duals_of_bound(self) -> tuple[list[int], int]:
        """The elements' weights by which no cover is below ``least``, and their denominator."""
        inside = set(self.proof.elements)
        return [int(x in inside) for x in range(self.instance.n)], class_bound(self.proof) or 1

    def _color(self) -> list[list[int]] | None:
        """A short try at a plain coloring. Its classes are a start, and some of its proofs a bound."""
        outer = SearchState(
            self.instance, Options(None, "auto", None, self.random.getrandbits(30)), self.monitor
        )
        outer.schedules = SCHEDULES

        def take(inner: SearchState) -> None:
            self._note(inner.proof)
            outer.offer(inner.best, "")

        wanted = -(-self.least // 1)
        self.monitor.finish(run_inner(outer, self.instance, wanted, take, _STEPS_FOR_COLORING))
        classes = list(color_classes(outer.best or ()).values())
        self.classes.update(dict.fromkeys(map(tuple, classes)))
        return classes or None

    def _in_floating_point(self) -> tuple[list[Class], Iterable[int]]:
        """The classes of a cover that seems to be the least, and the elements that it covers just once."""
        import numpy as np
        from scipy.sparse import csc_matrix

        n, current, is_steady = self.instance.n, list(self.classes), True
        while True:
            self.monitor.tick()
            starts, rows = np.cumsum([0, *map(len, current)]), [x for X in current for x in X]
            matrix = csc_matrix((-np.ones(len(rows)), rows, starts), shape=(n, len(current)))
            found = solve_linear_program(
                self.monitor, np.ones(len(current)), A_ub=matrix, b_ub=-np.ones(n)
            )
            if found.status:
                return [], ()
            used = [X for X, weight in zip(current, found.x, strict=True) if weight > 1e-9]
            duals = [max(0, round(-y * _ONE)) for y in found.ineqlin.marginals]
            tight = np.flatnonzero(found.slack < 1e-7).tolist()
            if found.fun < self.least + 1e-7:
                return used, tight

            def weight(X: Class, duals: Sequence[int] = duals) -> int:
                return sum(map(duals.__getitem__, X))

            is_steady = is_steady and self._add_steadily(duals)
            is_new = is_steady or self._add_heavy(duals, _ONE + _MARGIN)
            heaviest = nlargest(_CLASSES_PER_ELEMENT * n, self.classes, key=weight)
            if not is_new and (weight(heaviest[0]) <= _ONE + _MARGIN or heaviest[0] in current):
                return used, tight
            current = list(dict.fromkeys([*used, *heaviest]))

    def _add_steadily(self, duals: Sequence[int]) -> bool:
        """Whether walks under a blend of these duals and the lower bound's find new heavy classes."""
        ones, size = self._duals_of_bound()
        blend = [
            round(_STEADY_SHARE * one * _ONE / size + (1 - _STEADY_SHARE) * dual)
            for one, dual in zip(ones, duals, strict=True)
        ]
        found = self._by_walks(blend, _ONE, _MOVES[0], _STEADY_WALKS)
        return self._add(found, duals, _ONE + _MARGIN)

    def _add_heavy(self, weights: Sequence[int], unit: int) -> bool:
        """Whether a quick method finds new classes that weigh more than ``unit``."""
        if self._add(self._by_walks(weights, unit, _MOVES[0]), weights, unit):
            return True
        if self._add(self._by_two_matroids(weights), weights, unit):
            return True
        if self.instance.is_plain(matroids=2):  # their intersection has the last word
            return False
        longer = (moves for moves in _MOVES[1:] if moves <= self.instance.n**2)
        return any(self._add(self._by_walks(weights, unit, own), weights, unit) for own in longer)

    def _add(self, found: Iterable[Class], weights: Sequence[int], unit: int) -> bool:
        """Keep those that weigh more than ``unit``, and tell whether one is new."""
        known = len(self.classes)
        for X in found:
            if sum(map(weights.__getitem__, X)) > unit:
                self.classes[self._filled([*X, *range(self.instance.n)])] = None
        return len(self.classes) > known

    def _filled(self, order: Sequence[int]) -> Class:
        self.monitor.tick()
        coloring = PartialColoring(self.instance)
        for x in order:
            if coloring.color[x] == UNCOLORED and coloring.free_color(x, [0]) is not None:
                coloring.assign(x, 0)
        return tuple(x for x, c in enumerate(coloring.color) if c == 0)

    def _by_walks(
        self, weights: Sequence[int], unit: int, moves: int, walks: int = _WALKS
    ) -> list[Class]:
        """The heaviest few that each of some walks meets. They start from heavy classes."""
        shares, found = [weight / unit for weight in weights], []

        def weight(X: Class) -> float:
            return sum(map(shares.__getitem__, X))

        starts = nlargest(self.instance.n, self.classes, key=weight)
        for start in self.random.sample(starts, min(len(starts), walks)):
            found += nlargest(
                _KEPT_OF_A_WALK,
                dict.fromkeys(self.walks.above(1, shares, start, moves)),
                key=weight,
            )
        return found

    def _by_two_matroids(self, weights: Sequence[int]) -> Iterator[Class]:
        """What all constraints leave of the heaviest set for two matroids."""
        costs = [-weight for weight in weights]
        for first, second in combinations(self.instance.matroids, 2):
            common, heaviest = CheapestCommon(first, second, costs, self.monitor), list[int]()
            while common.grow() and common.last_cost() < 0:
                heaviest = sorted(common.members(), key=costs.__getitem__)
            yield self._filled([*heaviest, *common.order])

    def _search(self, weights: Sequence[int], unit: int) -> Any:
        """The proof that no class weighs more than ``unit``; or ``None``, and such a class is added."""
        if self.constraints.are_pairs():
            sets = [constraint.elements for constraint in self.constraints.listed]
            prices = prices_for(sets, weights, self.monitor)
            for room in _ROOMS:
                classes, is_complete = heavier_classes(
                    sets, prices, weights, unit, room, self.monitor
                )
                self.classes.update(
                    {self._filled([*X, *range(self.instance.n)]): None for X in classes}
                )
                if classes or is_complete:
                    return (
                        None if classes else proofs.NoHeavierClass(self.constraints.listed, prices)
                    )
        state = SearchState(
            pricing_instance(self.instance, weights), Options(1, "exact", None, 0), self.monitor
        )
        state.value = -unit
        for _ in BranchAndCut(state).work(0):
            self.monitor.tick()
            if state.best is not None:
                heavy = [x for x, c in enumerate(state.best) if c != UNCOLORED]
                self.classes[self._filled([*heavy, *range(self.instance.n)])] = None
                return None
        if state.proof.bound < -unit:
            raise OutOfTime(state.stop_reason)
        return state.proof
