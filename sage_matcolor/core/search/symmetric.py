"""Colorings whose classes a group of symmetries permutes, where all constraints are listed.

If all orbits of a group of q automorphisms have q elements, then one class that meets each orbit
once has q images that make a coloring. One class is far easier to find than q. Likewise
one set that meets each orbit at most once gives a packing of q sets. Where no group is so large, one
with q / m automorphisms takes m classes that together meet each orbit once.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from itertools import islice
from math import gcd, lcm
from typing import Any

import numpy as np

from ..basics.bitsets import members
from ..engine.stage import Stage, Work, within
from ..exact.classes import MOST_ELEMENTS, SLICE, full_classes, one_by_one, tight_constraints
from ..model.automorphisms import Symmetries
from ..model.constraints import MOST_FOR_BITSETS
from ..model.instance import UNCOLORED, Instance
from ..model.proofs import CONFLICT, RankConstraint
from ..oracles.partition import Partition
from .filling import Demand, Filling
from .graph import rival_arrays
from .one_more import SetSearch, one_set


class SymmetricSearch(Stage):
    name = "search with a symmetry"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_small = instance.n <= MOST_ELEMENTS
        return super().suits(instance) and is_small and not instance.has_named_colors()

    def _graph(self) -> Generator[float, None, Symmetries | None]:
        """One whose automorphisms keep the constraints, and whose first vertices are the elements."""
        constraints, n = self.state.constraints, self.state.instance.n
        rivals = yield from rival_arrays(self.state)
        sets = (
            []
            if constraints.unlisted
            else [constraint.elements for constraint in constraints.listed]
        )
        if rivals is None:
            ranks = (constraint.rank for constraint in constraints.listed)
            return Symmetries.of_sets(n, sets, list(ranks)) if 0 < len(sets) < n else None
        # Cliques that hold each pair once are seldom a matter of choice, and make a smaller graph.
        is_linear = sum(len(X) * (len(X) - 1) for X in sets) == sum(map(len, rivals))
        if is_linear and len(sets) < n and len(set(map(len, sets))) == 1:
            return Symmetries.of_sets(n, sets, [0] * len(sets))
        return Symmetries(rivals, [0] * n)

    def work(self, target: int) -> Work:
        state, n = self.state, self.state.instance.n
        if n % target or (graph := (yield from self._graph())) is None:
            return
        tight = tight_constraints(n, state.constraints.listed, target) or []
        if (np.unique(graph.labels[:n], return_counts=True)[1] % target).any():
            return
        smaller: list[list[Any]] = []  # the generators of groups whose order divides the aim
        largest, steps = 1, float(self.settings.symmetric_first_steps)
        for attempt in range(self.settings.symmetric_attempts):
            if (image := (yield from graph.random(state.random, 100 << min(attempt, 8)))) is None:
                continue
            for power in _free_powers(image[:n], target):
                for generators in [[], *state.random.sample(smaller, min(len(smaller), 4))]:
                    yield 10 * target
                    if (group := _free_group([*generators, power], target)) is None:
                        continue
                    found, largest = None, max(largest, len(group))
                    if len(group) == target:
                        found = yield from self._one_class(_orbits(group), tight, attempt)
                    else:
                        smaller.append([*generators, power])
                        if len(group) == largest and self._tries_several(target, largest, attempt):
                            search = self._several_classes(_orbits(group), tight, target // largest)
                            found = yield from within(steps, search)
                            steps *= self.settings.filling_growth
                    if found:
                        return state.offer(_images(group, found), self.name)

    def _tries_several(self, target: int, order: int, attempt: int) -> bool:
        """Whether the hope for a larger group is gone, and this one leaves few classes to find."""
        classes = target // order
        is_small = classes <= order and classes * self.state.instance.n <= MOST_FOR_BITSETS
        return is_small and attempt >= self.settings.symmetric_attempts_for_one_class

    def _several_classes(
        self, orbits: list[Any], tight: list[RankConstraint], count: int
    ) -> SetSearch:
        """So many that together meet each orbit once. Element x of class j has the number j · n + x."""
        state, n = self.state, self.state.instance.n
        starts = range(0, count * n, n)

        def for_each_class(constraints: list[RankConstraint]) -> list[RankConstraint]:
            return [
                RankConstraint(i, [s + x for x in X], rank)
                for i, X, rank in constraints
                for s in starts
            ]

        once = [
            RankConstraint(CONFLICT, [s + x for x in orbit for s in starts], 1) for orbit in orbits
        ]
        constraints, demands = (
            for_each_class(state.constraints.listed),
            [once, for_each_class(tight)],
        )
        yield sum(len(constraint.elements) for constraint in constraints)
        search = Filling(
            count * n, constraints, list(map(Demand, demands)), len(once), {}, state.random
        )
        return (yield from search.attempts())

    def _one_class(self, orbits: list[Any], tight: list[RankConstraint], attempt: int) -> SetSearch:
        """It meets no orbit twice. Later attempts look for longer."""
        state, instance = self.state, self.state.instance
        once = [RankConstraint(CONFLICT, orbit, 1) for orbit in orbits]
        listing = full_classes if attempt % 8 == 7 else one_by_one
        search = listing(instance.n, [*state.constraints.listed, *once], [*once, *tight], {}, set())
        for found in islice(search, _slices(attempt)):
            if found is not None:
                return members(found)
            yield SLICE
        return None


class SymmetricSets(SymmetricSearch):
    """For a packing."""

    def target(self) -> int:
        """The most sets that a group without fixed points could give."""
        n, most = self.state.instance.n, super().target()
        return max(q for q in range(1, max(most, 1) + 1) if n % q == 0)

    def work(self, target: int) -> Work:
        if target > max(self.state.value, 1):
            yield from super().work(target)

    def _tries_several(self, target: int, order: int, attempt: int) -> bool:
        return False  # the sets need not meet every orbit, so they are no exact cover

    def _one_class(self, orbits: list[Any], tight: list[RankConstraint], attempt: int) -> SetSearch:
        instance = self.state.instance
        apart = instance._replace(matroids=[*instance.matroids, Partition(orbits)])
        return within(10 * _slices(attempt) * SLICE, one_set(apart, self.state))


def _orbits(group: Any) -> list[tuple[int, ...]]:
    return sorted({tuple(orbit) for orbit in np.sort(group.T).tolist()})


def _images(group: Any, found: Sequence[int]) -> list[int]:
    """The colors that the images of the found classes give. Element x of class j is j · n + x."""
    order, n = group.shape
    classes, elements = np.divmod(found, n)
    color = np.full(n, UNCOLORED)
    color[group[:, elements]] = np.arange(order)[:, None] + order * classes
    return list(color.tolist())


def _slices(attempt: int) -> int:
    return 10 + attempt // 2


def _free_powers(image: list[int], order: int) -> Iterator[Any]:
    """The powers whose cycles all have one length, a divisor of ``order``, longest first."""
    cycles, seen = [], set()
    for x in range(len(image)):
        if x not in seen:
            cycles.append([x])
            while (x := image[x]) != cycles[-1][0]:
                cycles[-1].append(x)
            seen.update(cycles[-1])
    lengths = set(map(len, cycles))
    for length in range(order, 1, -1):
        exponent = lcm(*lengths) // length
        if order % length == 0 and all(k // gcd(k, exponent) == length for k in lengths):
            power = np.empty(len(image), dtype=int)
            for cycle in cycles:
                shift = exponent % len(cycle)
                power[cycle] = cycle[shift:] + cycle[:shift]
            yield power


def _free_group(generators: list[Any], order: int) -> Any:
    """Its elements as rows, if none but the identity fixes a point and their number divides ``order``."""
    identity = np.arange(len(generators[0]))
    group, by_first = [identity], {0: identity}
    for element in group:
        for generator in generators:
            product = generator[element]
            if product[0] in by_first:
                if (product != by_first[product[0]]).any():
                    return None
            elif len(group) == order or (product == identity).any():
                return None
            else:
                group.append(by_first.setdefault(product[0], product))
    return None if order % len(group) else np.array(group)
