"""The one call of SciPy's solver of linear programs, which keeps it within the time limit."""

from __future__ import annotations

from typing import Any

from .monitor import Monitor, OutOfTime

#: A stage yields so many steps before its first linear program, since SciPy is slow to import.
STEPS_TO_START = 100_000
#: SciPy's status for a solver that has stopped at its limit on the time or on the iterations.
_STOPPED_EARLY = 1


def solve_linear_program(
    monitor: Monitor, costs: Any, max_iterations: int | None = None, **arguments: Any
) -> Any:
    """Return SciPy's result of ``linprog(costs, **arguments)``.

    The solver gets the time that is left. If that runs out, ``OutOfTime`` is raised, so that no
    caller can take an unfinished program for an infeasible or a solved one.

    ``monitor.seconds_left()`` is ``None`` without a time limit, and 0 once it has passed. A solver
    that stops at ``max_iterations`` has the same status as one that is out of time, so the message
    tells them apart. That result is returned, and the caller has to look at its ``status``.
    """
    from scipy.optimize import linprog

    options: dict[str, float] = {}
    if max_iterations is not None:
        options["maxiter"] = max_iterations
    seconds = monitor.seconds_left()
    if seconds == 0:
        raise OutOfTime
    if seconds is not None:
        options["time_limit"] = seconds
    found = linprog(costs, options=options, **arguments)
    if found.status == _STOPPED_EARLY and "time limit" in found.message.lower():
        raise OutOfTime
    return found
