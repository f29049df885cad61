"""Lower costs by assigning one part at a time anew, while a dependent class pays a penalty.

This is for a coloring in which each element has a cost for each color, and one matroid is a *rainbow
matroid*: a partition matroid whose capacities are all 1. The elements of a *part* of that matroid get
different colors. So if all other elements stay, their best colors are a cheapest assignment, which
SciPy finds. A move does that for one part.

The classes may break the other constraints on the way. The *faults* of a class are the conflicts in
it, and its nullity in each other matroid, which is its size minus its rank. An element that adds a
fault to a class pays the *penalty* of that class. A penalty rises while its class has a fault, and all
penalties fall when none has. So the search stays near the cheapest assignments, and now and then
passes through a coloring.

Names from other modules:

- The objective has a number of ``classes``, and ``row(c)`` has each element's cost in color c. It
  ``is_uniform`` if no cost depends on the color, and ``is_balance`` if it is no sum of costs.
- ``instance.layout`` is set for an arrangement, and ``instance.equal`` for classes of equal sizes.
  ``instance.palette`` is the number of colors on the lists, and 0 without lists.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- The state is ``done`` once nothing is left to find or to prove.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``palette_fits_in(q)`` says that no list has a color beyond the first q, so that the number of
  colors in use needs no watching.
- An instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- ``add_greedily`` adds each element that fits in its turn, and returns the added ones.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once. A *probe*
  is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.stage import Signal, Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance
from ..oracles.partition import Partition
from ..search.local_search import wait_for_solution

#: The steps of the calls of NumPy and SciPy in a move.
_STEPS_PER_MOVE = 50
#: To ask whether an element fits takes this share of the steps of a probe, which may find a circuit.
_PROBES_PER_TEST = 1 / 2


def _rainbow_matroid(instance: Instance) -> Partition | None:
    """Return a rainbow matroid of the instance with the fewest parts, or ``None`` if it has none."""
    rainbow_matroids = [
        matroid
        for matroid in instance.matroids
        if isinstance(matroid, Partition) and max(matroid.capacities) == 1
    ]
    return min(rainbow_matroids, key=lambda matroid: len(matroid.parts), default=None)


class ReassignParts(Stage):
    """Lowers the cost of a coloring by giving the elements of one part at a time their best colors."""

    name = "assigning the parts anew"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether this is a coloring with costs by color and a rainbow matroid.

        The search heeds neither sizes nor a cap on how many colors of the lists are used.
        """
        objective = instance.objective
        if objective is None or objective.is_balance or objective.is_uniform():
            return False
        if instance.layout is not None or instance.size is not None or instance.equal:
            return False
        if instance.n == 0 or not instance.palette_fits_in(objective.classes):
            return False
        return super().suits(instance) and _rainbow_matroid(instance) is not None

    def work(self, target: int) -> Work:
        """Go round the parts in a random order, and offer each assignment that has no fault.

        Every assignment keeps the lists and the rainbow matroid, so one without a fault is a coloring.
        The stage starts once another has found a coloring, and never ends by itself. The ``target``
        plays no part.
        """
        state = self.state
        instance = state.instance
        rainbow = _rainbow_matroid(instance)
        assert rainbow is not None and instance.objective is not None
        colors = instance.palette or instance.objective.classes
        yield from wait_for_solution(state)
        yield instance.n * colors  # for the table of costs
        search = _Reassigning(state, rainbow, colors)
        steps_per_test = instance.probe_steps() * _PROBES_PER_TEST
        for part in cycle(state.random.sample(rainbow.parts, len(rainbow.parts))):
            tests = instance.n + len(part) * colors
            yield _STEPS_PER_MOVE + tests * steps_per_test
            faults = search.reassign(part)
            if faults.any():
                search.raise_penalties(faults)
            else:
                state.offer(search.color, self.name)
                search.lower_penalties()
                yield Signal.END_TURN if state.done() else 0


class _Faults(NamedTuple):
    """The faults of a class from which the elements of one part have been taken."""

    present: int
    #: For each element of the part, how many it would add.
    added: list[int]


class _Reassigning:
    """A color for each element that keeps the lists and the rainbow matroid, and the penalties."""

    def __init__(self, state: SearchState, rainbow: Partition, colors: int) -> None:
        """Start from the state's best coloring, whose colors are below ``colors``."""
        assert state.best is not None
        self.state = state
        self.other_matroids = [other for other in state.instance.matroids if other is not rainbow]
        self.costs = _scaled_costs(state, colors)
        self.color = list(state.best)
        self.classes: list[set[int]] = [set() for _ in range(colors)]
        for x, c in enumerate(self.color):
            self.classes[c].add(x)
        self.least_penalty = state.settings.least_penalty / colors
        self.penalties = np.full(colors, self.least_penalty)

    def reassign(self, part: Sequence[int]) -> NDArray[np.int_]:
        """Give the part the colors for which costs and penalties are least. Return each class's faults.

        A class gets at most one element of the part, so what the elements add can be counted
        singly. The colors that they had are different and allowed, so some assignment of all of
        them has a finite cost, and SciPy's keeps the lists.
        """
        from scipy.optimize import linear_sum_assignment

        for x in part:
            self.classes[self.color[x]].remove(x)
        by_class = [self._faults(members, part) for members in self.classes]
        faults = np.array([of_class.present for of_class in by_class])
        # added[k, c] is the number of faults that the element part[k] would add to class c.
        added = np.array([of_class.added for of_class in by_class]).T
        rows, columns = linear_sum_assignment(self.costs[part] + self.penalties * added)
        for k, c in zip(rows.tolist(), columns.tolist(), strict=True):
            self.color[part[k]] = c
            self.classes[c].add(part[k])
            faults[c] += added[k, c]
        return faults

    def _faults(self, members: set[int], part: Sequence[int]) -> _Faults:
        """Return the faults of the class with these members, and what each element of the part adds.

        The members include none of the part. An element raises the nullity by 1 just if the members
        span it, that is, if it does not fit in a basis of them.
        """
        self.state.monitor.tick()
        present = 0
        added = [0] * len(part)
        for matroid in self.other_matroids:
            basis = matroid.new_set()
            rank = len(basis.add_greedily(members))
            present += len(members) - rank
            for k, x in enumerate(part):
                if not basis.fits(x):
                    added[k] += 1
        neighbors = self.state.instance.neighbors
        if neighbors is not None:
            ends_of_conflicts = sum(len(members.intersection(neighbors[x])) for x in members)
            present += ends_of_conflicts // 2
            for k, x in enumerate(part):
                added[k] += len(members.intersection(neighbors[x]))
        return _Faults(present, added)

    def raise_penalties(self, faults: NDArray[np.int_]) -> None:
        """Raise the penalty of each class with a fault by a random share.

        No scaled cost exceeds 1. So a penalty above n outweighs all costs, and if that still does
        not help, all penalties start again from the least.
        """
        state = self.state
        self.penalties[faults > 0] *= 1 + state.settings.penalty_rise * state.random.random()
        if self.penalties.max() > state.instance.n:
            self.penalties[:] = self.least_penalty

    def lower_penalties(self) -> None:
        """Multiply each penalty by a random number below 1, but let none fall below the least."""
        factors = [self.state.random.random() for _ in self.classes]
        self.penalties = (self.penalties * factors).clip(min=self.least_penalty)


def _scaled_costs(state: SearchState, colors: int) -> NDArray[np.float64]:
    """Return an array with the cost of each element in each color, scaled to the range from 0 to 1.

    Each element's least cost is taken off, and all are divided by the same number. That changes no
    cheapest assignment, and lets huge costs fit in floating point. A color that is not allowed for
    an element costs infinitely much.
    """
    instance = state.instance
    assert instance.objective is not None
    by_color = [instance.objective.row(c) for c in range(colors)]
    lists = instance.allowed(range(colors)) or [range(colors)] * instance.n
    above_least = []
    spread = 1
    for x, allowed in enumerate(lists):
        state.monitor.tick()
        given = [by_color[c][x] for c in allowed]
        least = min(given)
        above_least.append([cost - least for cost in given])
        spread = max(spread, max(given) - least)
    costs = np.full((instance.n, colors), np.inf)
    for x, allowed in enumerate(lists):
        state.monitor.tick()
        costs[x, list(allowed)] = [excess / spread for excess in above_least[x]]
    return costs
