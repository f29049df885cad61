"""The rank constraints of a branch and cut: those that are known, and those that a point breaks.

A constraint's *index* is the number of its matroid, or stands for the one color that it binds. The
constraints of a *listed* matroid are few, and are rows from the start (see ``model/constraints.py``).
For any other matroid, a point is searched for flats of which it puts more in a class than their rank.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from ..basics.monitor import Monitor
from ..model.constraints import KnownConstraints
from ..model.proofs import RankConstraint, color_of_index
from ..oracles.base import Matroid
from ..oracles.graphic import Graphic
from .flats import LEAST_EXCESS, crowded_flats
from .relaxation import TOLERANCE, Point
from .row_pool import Array, RowPool
from .subtours import Subtours

#: Takes the amount of each element in a class, and yields flats with their ranks.
_Search = Callable[[Mapping[int, float]], Iterator[tuple[list[int], int]]]

#: The steps of one search, beside those of a circuit for each element that has an amount.
_STEPS_PER_SEARCH = 300
#: The steps for each element of a flat that becomes a row.
_STEPS_PER_ELEMENT = 0.5


class RankCuts:
    """Keeps a pool of rows supplied with the rank constraints of an instance."""

    def __init__(self, pool: RowPool, known: KnownConstraints, monitor: Monitor) -> None:
        """Add a row to the pool for each known rank constraint, on each class that it binds."""
        self._pool = pool
        self._monitor = monitor
        self._steps = 0.0
        for constraint in [*known.with_ranks, *known.listed_by_color]:
            # A graph may have thousands of parallel classes, and its search finds those that matter.
            is_of_graph = isinstance(known.unlisted.get(constraint.matroid), Graphic)
            if not (is_of_graph and constraint.rank == 1):
                for c in self._classes_bound_by(constraint.matroid):
                    pool.add(c, constraint)
        #: Each unlisted matroid, after its index and before its search.
        self._unlisted = [
            (i, matroid, _search_in(matroid))
            for i, matroid in [*known.unlisted.items(), *known.unlisted_by_color()]
        ]
        #: For each class, its variables and the element of each.
        self._variables: list[tuple[Array, Array]] = []
        for of_class in pool.program.in_class if self._unlisted else ():
            variables = [v for of_element in of_class.values() for v in of_element]
            elements = [x for x, of_element in of_class.items() for _ in of_element]
            self._variables.append((np.array(variables, dtype=int), np.array(elements, dtype=int)))

    def take_steps(self) -> float:
        """Return an estimate of the steps since the last call."""
        steps, self._steps = self._steps, 0.0
        return steps

    def _classes_bound_by(self, matroid: int) -> Sequence[int]:
        """Return the classes that have to be independent in the matroid with this index."""
        color = color_of_index(matroid)
        return range(len(self._pool.program.in_class)) if color is None else [color]

    def add_broken(self, point: Point) -> bool:
        """Add rows for some rank constraints that the point breaks, and return whether there are new ones.

        The point has to keep all rows of the pool. If it is whole and none is added, it is a solution.
        """
        rows_before = len(self._pool.rows)
        for i, matroid, search in self._unlisted:
            for c in self._classes_bound_by(i):
                self._monitor.tick()
                amounts = self._amounts(point, c)
                self._steps += _STEPS_PER_SEARCH + len(amounts) * matroid.cost
                for flat, rank in search(amounts):
                    self._pool.add(c, RankConstraint(i, flat, rank))
                    self._steps += len(flat) * _STEPS_PER_ELEMENT
        return len(self._pool.rows) > rows_before

    def _amounts(self, point: Point, c: int) -> dict[int, float]:
        """Return the fraction of each element that the point puts in class c, unless that is 0."""
        variables, elements = self._variables[c]
        amounts = np.bincount(elements, weights=point[variables])
        present = np.flatnonzero(amounts > TOLERANCE)
        return dict(zip(present.tolist(), amounts[present].tolist(), strict=True))


def _search_in(matroid: Matroid) -> _Search:
    """Return the best search for the crowded flats of this matroid. That for a graph misses none."""
    if isinstance(matroid, Graphic):
        return Subtours(matroid, LEAST_EXCESS).crowded_flats
    return partial(crowded_flats, matroid)
