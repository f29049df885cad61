"""Linear programs in floating point, solved by HiGHS within the time limit.

No other module speaks to HiGHS. What it finds is only a suggestion: each caller works out in exact
numbers what that proves.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from itertools import chain
from math import inf
from typing import TYPE_CHECKING, Any

from .monitor import Monitor, OutOfTime

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

#: A stage yields so many steps before its first linear program, since SciPy is slow to import.
STEPS_TO_START = 100_000
#: HiGHS takes this number of iterations for no limit.
_NO_ITERATION_LIMIT = 2**31 - 1
#: The options of HiGHS for no presolve, no scaling, and Devex pricing, whose weights are free to set up.
_FOR_SHORT_SOLVES = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}

#: For each of some rows the positions of its columns, or for each of some columns those of its rows.
Positions = Sequence["Sequence[int] | NDArray[Any]"]
#: The coefficient at each of those positions.
Coefficients = Sequence["Sequence[float] | NDArray[Any]"]


class Outcome(Enum):
    """How a call of ``LinearProgram.solve`` has ended."""

    OPTIMAL = auto()
    INFEASIBLE = auto()
    #: The optimum is known to exceed the ``cutoff``, and the duals show it.
    ABOVE_CUTOFF = auto()
    #: The iterations were used up, the program is unbounded, or the solver has failed.
    UNSOLVED = auto()


class LinearProgram:
    """Minimizes the sum of cost times value over its columns, where each row bounds a sum of values.

    The program starts empty, and may be changed between two calls of ``solve``. Each call starts from
    the basis at which the last one ended, so a small change takes few iterations.

    Rows and columns are numbered from 0 in the order of their arrival. Wherever a method takes a
    number for each of several rows or columns, a single number stands for all of them. A side that
    does not bind is ``inf`` or ``-inf``.
    """

    def __init__(self, monitor: Monitor, *, changes_often: bool = False) -> None:
        """Make an empty program.

        With ``changes_often``, the solver leaves out the preparations that pay only in a long solve.
        """
        import highspy

        self._monitor = monitor
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("solver", "simplex")
        # Further threads would not help the simplex method, and are not safe before a fork.
        self._highs.setOptionValue("threads", 1)
        if changes_often:
            for name, value in _FOR_SHORT_SOLVES.items():
                self._highs.setOptionValue(name, value)
        self._shares_threads = False
        #: The iterations of the simplex method in the last call of ``solve``.
        self.iterations = 0

    def add_columns(
        self,
        costs: ArrayLike,
        least: ArrayLike = 0,
        most: ArrayLike = inf,
        rows: Positions | None = None,
        coefficients: Coefficients | None = None,
    ) -> None:
        """Add a column for each cost, whose value is between ``least`` and ``most``.

        ``rows[k]`` lists the present rows in which the k-th new column occurs, each once. Without
        ``rows`` it occurs in none, and without ``coefficients`` these are all 1.
        """
        import numpy as np

        costs = np.asarray(costs, dtype=float)
        count = len(costs)
        entries = _sparse_matrix([()] * count if rows is None else rows, coefficients)
        sides = _floats(least, count), _floats(most, count)
        _require_success(self._highs.addCols(count, costs, *sides, *entries))

    def add_rows(
        self,
        columns: Positions,
        least: ArrayLike = -inf,
        most: ArrayLike = inf,
        coefficients: Coefficients | None = None,
    ) -> None:
        """Add rows, each of which keeps a sum of values between ``least`` and ``most``.

        ``columns[k]`` lists the present columns in the sum of the k-th new row, each once. Without
        ``coefficients`` these are all 1.
        """
        count = len(columns)
        sides = _floats(least, count), _floats(most, count)
        _require_success(self._highs.addRows(count, *sides, *_sparse_matrix(columns, coefficients)))

    def add_matrix_rows(
        self, matrix: Any, least: ArrayLike, most: ArrayLike, first_column: int = 0
    ) -> None:
        """Add the rows of one of SciPy's sparse matrices, on the columns from ``first_column`` on."""
        rows = matrix.tocsr()
        count = rows.shape[0]
        sides = _floats(least, count), _floats(most, count)
        entries = rows.nnz, rows.indptr[:-1], rows.indices + first_column, rows.data
        _require_success(self._highs.addRows(count, *sides, *entries))

    def add_matrix_columns(
        self, matrix: Any, costs: ArrayLike, least: ArrayLike, most: ArrayLike
    ) -> None:
        """Add the columns of one of SciPy's sparse matrices, whose rows are the present ones."""
        columns = matrix.tocsc()
        count = columns.shape[1]
        numbers = _floats(costs, count), _floats(least, count), _floats(most, count)
        entries = columns.nnz, columns.indptr[:-1], columns.indices, columns.data
        _require_success(self._highs.addCols(count, *numbers, *entries))

    def delete_rows(self, rows: ArrayLike) -> None:
        """Delete the rows at these rising positions. The later ones move up."""
        positions = _integers(rows)
        _require_success(self._highs.deleteRows(len(positions), positions))

    def delete_columns(self, columns: ArrayLike) -> None:
        """Delete the columns at these rising positions. The later ones move up."""
        positions = _integers(columns)
        _require_success(self._highs.deleteCols(len(positions), positions))

    def set_ranges(self, columns: ArrayLike, least: ArrayLike, most: ArrayLike) -> None:
        """Keep the values of these columns between ``least`` and ``most`` from now on."""
        positions = _integers(columns)
        count = len(positions)
        sides = _floats(least, count), _floats(most, count)
        _require_success(self._highs.changeColsBounds(count, positions, *sides))

    def set_costs(self, columns: ArrayLike, costs: ArrayLike) -> None:
        """Give these columns new costs."""
        positions = _integers(columns)
        count = len(positions)
        _require_success(self._highs.changeColsCost(count, positions, _floats(costs, count)))

    def solve(self, max_iterations: int | None = None, cutoff: float = inf) -> Outcome:
        """Solve the program as it is now, and return how that has ended.

        The method is the dual simplex method, whose objective rises to the optimum. It may stop once
        that has passed the ``cutoff``.

        The solver gets the time that is left. If that runs out, ``OutOfTime`` is raised, so that no
        caller can take an unfinished program for an infeasible or a solved one.
        """
        from highspy import HighsModelStatus

        seconds = self._monitor.seconds_left()
        if seconds == 0:
            raise OutOfTime
        if seconds is not None:
            # The clock of HiGHS goes on from one call to the next.
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        iteration_limit = _NO_ITERATION_LIMIT if max_iterations is None else max_iterations
        self._highs.setOptionValue("simplex_iteration_limit", iteration_limit)
        self._highs.setOptionValue("objective_bound", float(cutoff))
        self._run()
        self.iterations = max(0, self._highs.getInfoValue("simplex_iteration_count")[1])
        status = self._highs.getModelStatus()
        if status == HighsModelStatus.kTimeLimit:
            raise OutOfTime
        if status == HighsModelStatus.kOptimal:
            return Outcome.OPTIMAL
        if status == HighsModelStatus.kInfeasible:
            return Outcome.INFEASIBLE
        if status == HighsModelStatus.kObjectiveBound:
            return Outcome.ABOVE_CUTOFF
        return Outcome.UNSOLVED

    def _run(self) -> None:
        """Run the solver, without disturbing the user's own calls of ``highspy``.

        HiGHS has one pool of threads for all programs, and refuses to run a program that asks for
        another size. If it refuses this one, the user's pool is there and is shared. Otherwise the
        pool is ours, and is given up so that the user can still choose a size.
        """
        from highspy import HighsModelStatus, HighsStatus

        has_failed = self._highs.run() == HighsStatus.kError
        if self._shares_threads:
            return
        if has_failed and self._highs.getModelStatus() == HighsModelStatus.kNotset:
            self._shares_threads = True
            self._highs.setOptionValue("threads", 0)  # any size
            self._highs.run()
        else:
            self._highs.resetGlobalScheduler(True)

    def objective(self) -> float:
        """Return the sum of cost times value that the last ``solve`` has reached."""
        return float(self._highs.getObjectiveValue())

    def values(self) -> NDArray[Any]:
        """Return the value of each column after the last ``solve``."""
        return _array(self._highs.getSolution().col_value)

    def row_sums(self) -> NDArray[Any]:
        """Return the sum in each row after the last ``solve``."""
        return _array(self._highs.getSolution().row_value)

    def duals(self) -> NDArray[Any]:
        """Return for each row the rate at which the optimum grows with the side that binds.

        So the dual is positive for a row that is held at its ``least``, and negative for one that is
        held at its ``most``.
        """
        return _array(self._highs.getSolution().row_dual)

    def contradiction(self) -> NDArray[Any] | None:
        """Return a multiple of each row, such that no values in their ranges keep the sum of those.

        The last ``solve`` has to have found the program infeasible. The signs are those of
        ``duals``. The result is ``None`` if the solver has no such multiples.
        """
        _, has_ray, ray = self._highs.getDualRay()
        return _floats(ray, len(ray)) if has_ray else None

    def entries(self) -> int:
        """Return how many coefficients the rows have."""
        return int(self._highs.getNumNz())

    def basic_rows(self) -> NDArray[Any]:
        """Return for each row whether its slack is in the basis, which stays one if that row is deleted."""
        import numpy as np
        from highspy import HighsBasisStatus

        basis = self._highs.getBasis()
        if not basis.valid:
            return np.zeros(self._highs.getNumRow(), dtype=bool)
        basic = HighsBasisStatus.kBasic.value  # numbers are much quicker to compare
        return np.array([status.value == basic for status in basis.row_status], dtype=bool)

    def basis(self) -> object:
        """Return the basis at which the last ``solve`` has ended, for ``start_from``."""
        return self._highs.getBasis()

    def start_from(self, basis: object) -> None:
        """Let the next ``solve`` start from this basis. No row or column may have come or gone since."""
        self._highs.setBasis(basis)

    def forget_basis(self) -> None:
        """Let the next ``solve`` start from nothing, which may help after the solver has failed."""
        self._highs.clearSolver()


def _sparse_matrix(
    positions: Positions, coefficients: Coefficients | None
) -> tuple[int, NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Return new rows or columns as HiGHS takes them.

    That is the number of their entries, where each of them starts, and the position and the
    coefficient of each entry.
    """
    import numpy as np

    starts = np.cumsum([0, *map(len, positions)], dtype=np.int32)
    count = int(starts[-1])
    indices = np.fromiter(chain.from_iterable(positions), dtype=np.int32, count=count)
    if coefficients is None:
        entries = np.ones(count)
    else:
        entries = np.fromiter(chain.from_iterable(coefficients), dtype=float, count=count)
    return count, starts[:-1], indices, entries


def _floats(numbers: ArrayLike, count: int) -> NDArray[Any]:
    """Return an array of ``count`` floats, from as many numbers or from one that stands for all."""
    import numpy as np

    return np.full(count, numbers, dtype=float)


def _integers(positions: ArrayLike) -> NDArray[Any]:
    import numpy as np

    return np.asarray(positions, dtype=np.int32)


def _array(numbers: list[float]) -> NDArray[Any]:
    import numpy as np

    return np.fromiter(numbers, dtype=float, count=len(numbers))


def _require_success(status: Any) -> None:
    """Raise an error if HiGHS has refused a change, which it would otherwise skip in silence."""
    if status.name == "kError":
        raise ValueError("HiGHS refused a position or a number of the linear program")
