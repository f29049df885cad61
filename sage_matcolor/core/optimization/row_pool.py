"""All the rows that a branch and cut knows.

The rows are numbered in the order of their arrival. The first are those of the ``Program`` (see
``model/program.py``), and each later one says that a class keeps a rank constraint. A row is kept
twice: in whole numbers for the proof, and in a sparse matrix of floats for the search.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix, vstack

from ..basics.monitor import Monitor
from ..model.program import Program, Row
from ..model.proofs import Duals, RankConstraint
from ..model.proofs.objectives import CaseNode

Array = NDArray[Any]

#: The bits of NumPy's whole numbers, without the sign.
_BITS_OF_INT64 = 63


class FloatRows(NamedTuple):
    """Rows in floating point. A side that no values between 0 and 1 can break is infinite."""

    #: The coefficients, with a column for each variable.
    matrix: csr_matrix
    least: Array
    most: Array


class RowPool:
    """The rows of a program, and those of the rank constraints that have been found for it."""

    def __init__(self, program: Program, monitor: Monitor) -> None:
        self.program = program
        self._monitor = monitor
        self.rows = list(program.rows)
        #: The class and the rank constraint of each row after the program's own.
        self._constraints: list[tuple[int, RankConstraint]] = []
        self._known: set[Hashable] = set()
        self._in_floats = _in_floats([Row([], 0, 0)] * program.goal_rows, program.width)

    def add(self, c: int, constraint: RankConstraint) -> None:
        """Add the row which says that class c keeps this rank constraint, unless it is there."""
        self._monitor.tick()
        key = c, constraint.rank, tuple(constraint.elements)
        if key not in self._known:
            self._known.add(key)
            self._constraints.append((c, constraint))
            self.rows.append(self.program.constraint_row(c, constraint))

    def in_floats(self) -> FloatRows:
        """Return all rows in floating point. The goals are empty there, since they may be too large."""
        old = self._in_floats
        if len(old.least) < len(self.rows):
            new = _in_floats(self.rows[len(old.least) :], self.program.width)
            self._in_floats = FloatRows(
                vstack([old.matrix, new.matrix], format="csr"),
                np.append(old.least, new.least),
                np.append(old.most, new.most),
            )
        return self._in_floats

    def bound(self, multipliers: Sequence[tuple[int, int]], fixed: Mapping[int, int]) -> float:
        """Return ``Program.bound`` for these multipliers of rows, in the case with these fixed variables.

        The rows that are no goals are first added up by SciPy, if its 64 bits are sure to be enough.
        """
        program, rows = self.program, self.rows
        of_goals = [(i, y) for i, y in multipliers if i < program.goal_rows]
        others = [(i, y) for i, y in multipliers if i >= program.goal_rows]
        matrix = (
            self.in_floats().matrix[np.array([i for i, _ in others], dtype=int)].astype(np.int64)
        )
        largest_sum = sum(abs(y) for _, y in others) * int(abs(matrix.data).max(initial=1))
        if largest_sum.bit_length() <= _BITS_OF_INT64:
            coefficients = matrix.T @ np.array([y for _, y in others], dtype=np.int64)
            most = sum(y * (rows[i].most if y > 0 else rows[i].least) for i, y in others)
            # Their sum takes their place, as one row of which only the upper side is used.
            summed = Row(range(program.width), most, most, coefficients.tolist())
            rows = [*rows[: program.goal_rows], summed]
            multipliers = [*of_goals, (program.goal_rows, 1)]
        bound: float = program.bound(rows, multipliers, fixed)
        return bound

    def proof(self, bound: int, tree: Sequence[CaseNode]) -> Duals:
        """Return the proof of this bound by a tree of cases whose leaves name rows of the pool.

        The proof has only the rank constraints that the leaves name, so their rows are numbered anew.
        """
        first = len(self.program.rows)
        new_number: dict[int, int] = {}

        def renumbered(row: int) -> int:
            return row if row < first else new_number.setdefault(row, first + len(new_number))

        new_tree = [
            node if isinstance(node, int) else [(renumbered(row), y) for row, y in node]
            for node in tree
        ]
        named = [self._constraints[row - first] for row in new_number]
        return self.program.proof(bound, named, new_tree)


def _in_floats(rows: Sequence[Row], width: int) -> FloatRows:
    """Return these rows on ``width`` variables in floating point."""
    starts = np.cumsum([0, *(len(row.variables) for row in rows)])
    variables = np.fromiter(chain.from_iterable(row.variables for row in rows), dtype=np.int32)
    coefficients = np.ones(len(variables))
    least_sums = np.zeros(len(rows))
    largest_sums = np.diff(starts)
    for k, row in enumerate(rows):
        if row.coefficients is not None:
            coefficients[starts[k] : starts[k + 1]] = row.coefficients
            least_sums[k] = sum(a for a in row.coefficients if a < 0)
            largest_sums[k] = sum(a for a in row.coefficients if a > 0)
    least = np.array([row.least for row in rows], dtype=float)
    most = np.array([row.most for row in rows], dtype=float)
    least[least <= least_sums] = -inf
    most[most >= largest_sums] = inf
    matrix = csr_matrix((coefficients, variables, starts), shape=(len(rows), width))
    return FloatRows(matrix, least, most)
