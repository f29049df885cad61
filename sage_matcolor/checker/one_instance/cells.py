"""What an arrangement says of its cells.

A feature of a cell is a set of elements, and its variable is 1 if the entry of the cell lies in that
set. The feature e < n is the set {e}, and the proof may give further numbers to larger sets. Then a
count needs no variable for each candidate of each cell. A *pool* is a set of candidates that some
cells share.

Each method returns an inequality that the supposed arrangement keeps. A `side` says whether the upper
or the lower bound is wanted.
"""

from collections import defaultdict
from functools import cache
from typing import Any

from ..basics import index, number, require
from .case import FIRST_CLASS, Case
from .inequalities import Inequality, different_positions, negated, one_side, whole_numbers
from .instance import Arrangement


class Cells:
    """The facts about the cells of the supposed arrangement."""

    def __init__(self, case: Case, arrangement: Arrangement) -> None:
        self._case = case
        self._arrangement = arrangement
        self._n = case.instance.n
        self._cell_count = len(arrangement.pool_of)
        #: The larger sets, by their features.
        self._sets: dict[int, frozenset[int]] = {}
        self._cells_with_pool = defaultdict(list)
        for cell, pool in enumerate(arrangement.pool_of):
            self._cells_with_pool[pool].append(cell)
        self._pools_with = defaultdict(list)
        for pool in self._cells_with_pool:
            for e in arrangement.pools[pool]:
                self._pools_with[e].append(pool)
        # Many cells have the same pool, and many lines the same pools.
        self._is_covered = cache(self._is_pool_covered)
        self._rank = cache(self._rank_of_candidates)
        self._is_loop = cache(self._is_loop_of_some_matroid)

    def name_set(self, feature: Any, elements: Any) -> None:
        """Let this new feature of the cells stand for a set of elements."""
        feature = number(feature, self._n + 1)
        require(feature not in self._sets, "a set of elements is named twice")
        self._sets[feature] = frozenset(different_positions(elements, self._n))

    def _set(self, feature: int) -> frozenset[int]:
        """Return the set of elements for which a feature of the cells stands."""
        if feature in self._sets:
            return self._sets[feature]
        return frozenset([index(feature, self._n)])

    def _variable(self, feature: int, cell: int) -> int:
        return self._case.variable(feature, self._case.place_of_cell(cell))

    def candidates(self, side: Any, cell: Any) -> Inequality:
        """Return that the cell holds at most one, or at least one, of its candidates."""
        cell = index(cell, self._cell_count)
        terms = {self._variable(e, cell): 1 for e in self._arrangement.candidates(cell)}
        return one_side(side, terms, 1, 1)

    def filled(self, cell: Any, features: Any) -> Inequality:
        """Return that the entry of the cell lies in one of these sets, which cover its candidates."""
        cell = index(cell, self._cell_count)
        features = frozenset(whole_numbers(features))
        is_covered = self._is_covered(self._arrangement.pool_of[cell], features)
        require(is_covered, "a cell has a candidate outside the sets that are to fill it")
        return Inequality({self._variable(feature, cell): -1 for feature in features}, -1)

    def _is_pool_covered(self, pool: int, features: frozenset[int]) -> bool:
        """Tell whether each element of the pool is in the set of one of these features."""
        sets = [self._set(feature) for feature in features]
        return all(any(e in X for X in sets) for e in self._arrangement.pools[pool])

    def uses(self, side: Any, feature: Any) -> Inequality:
        """Return a bound on how many cells have their entry in a set.

        Each element of the set fills from `min_uses` to `max_uses` cells. The sum leaves out the cells
        that have no candidate in the set, whose variables are 0.
        """
        feature = number(feature, 0)
        elements = self._set(feature)
        pools = {pool for e in elements for pool in self._pools_with[e]}
        cells = [cell for pool in pools for cell in self._cells_with_pool[pool]]
        terms = {self._variable(feature, cell): 1 for cell in cells}
        least = self._arrangement.min_uses * len(elements)
        most = self._arrangement.max_uses * len(elements)
        return one_side(side, terms, least, most)

    def entries(self, line: Any, cells: Any, feature: Any) -> Inequality:
        """Return a bound on how many of these cells of a line have their entry in a set.

        Those entries are different and independent, and each is a candidate of one of the cells.
        """
        lines = self._arrangement.lines
        cells = different_positions(cells, self._cell_count)
        require(set(lines[index(line, len(lines))]).issuperset(cells), "a cell is not on its line")
        feature = number(feature, 0)
        pools = frozenset(self._arrangement.pool_of[cell] for cell in cells)
        most = min(len(cells), self._rank(pools, feature))
        return Inequality({self._variable(feature, cell): 1 for cell in cells}, most)

    def _rank_of_candidates(self, pools: frozenset[int], feature: int) -> int:
        """Return the least rank, over the matroids, of the members of these pools that are in a set.

        A loop of one matroid stands in no line, and so does not count for the others either.
        """
        X = self._set(feature)
        in_set = {e for pool in pools for e in self._arrangement.pools[pool] & X}
        candidates = sorted(e for e in in_set if not self._is_loop(e))
        ranks = [M.rank(candidates) for M in self._case.instance.matroids]
        return min([len(candidates), *ranks])

    def _is_loop_of_some_matroid(self, e: int) -> bool:
        return any(M.rank([e]) == 0 for M in self._case.instance.matroids)

    def line(self, side: Any, c: Any, elements: Any) -> Inequality:
        """Return one side of: the cells of a line hold as many of these elements as its class does.

        A line has no element twice, so the class holds e just if exactly one of the cells does.
        """
        case = self._case
        c = index(c, len(case.classes))
        elements = different_positions(elements, self._n)
        terms = negated(case.ones(elements, FIRST_CLASS + c))
        for cell in self._arrangement.lines[c]:
            for e in self._arrangement.candidates(cell).intersection(elements):
                terms[self._variable(e, cell)] = 1
        return one_side(side, terms, 0, 0)
