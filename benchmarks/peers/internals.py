"""What the peers borrow from the private modules of the package.

Each import is inside its function. So the tables can also be imported beside another version of the
package, as ``compare`` does.
"""

from __future__ import annotations

from collections.abc import Sequence
from time import perf_counter
from typing import Any

from pysat.solvers import Solver

#: The conflicts after which a SAT solver pauses, so that it can be stopped.
CONFLICTS_PER_SLICE = 20_000


def new_solver() -> Solver:
    """Return a SAT solver of the kind that the package itself uses."""
    return Solver(name="cadical195")


def solve_until(solver: Solver, deadline: float) -> bool | None:
    """Return whether the clauses have a solution, or ``None`` at the first pause past the deadline."""
    while perf_counter() < deadline:
        solver.conf_budget(CONFLICTS_PER_SLICE)
        answer = solver.solve_limited()
        if answer is not None:
            return answer
    return None


def oracle_of(matroid: Any) -> Any:
    """Return our oracle for a matroid on the elements 0, ..., n - 1."""
    from sage_matcolor.adapters import adapt

    return adapt(matroid).core(sorted(matroid.groundset()))


def constraints_of(matroids: Any) -> tuple[list[tuple[Sequence[int], int]], list[Any]]:
    """Return the rank constraints that can be listed, and the oracles of the other matroids."""
    from sage_matcolor.core.basics.monitor import Monitor
    from sage_matcolor.core.model.constraints import KnownConstraints
    from sage_matcolor.problem.constraints import read_problem

    constraints = KnownConstraints(read_problem(matroids).instance(), Monitor())
    listed = [(X, rank) for _, X, rank in constraints.with_ranks]
    return listed, list(constraints.unlisted.values())


def overfilled_flats(oracle: Any, amounts: dict[int, float]) -> list[tuple[tuple[int, ...], int]]:
    """Return some flats, each with its rank, on which the amounts add up to more than that rank."""
    from sage_matcolor.core.optimization.flats import crowded_flats

    return [(tuple(flat), rank) for flat, rank in crowded_flats(oracle, amounts)]
