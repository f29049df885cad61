"""``fractional_chromatic_number``."""

from __future__ import annotations

from typing import Any

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.model import proofs
from ..core.oracles.base import with_restarts
from ..problem.constraints import read_problem
from ..problem.options import read_options
from ..problem.problem import Problem, misreading
from ..results.certificates import FractionalColoring
from ..results.errors import SearchLimitError
from ..support.progress import stage_bar


def fractional_chromatic_number(
    *matroids: Any,
    conflicts: Any = None,
    certificate: bool = False,
    time_limit: Any = None,
    seed: Any = 0,
    progress: bool | None = None,
) -> Any:
    """
    Return the least total weight of common independent sets that give each element the weight 1.

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a :class:`FractionalColoring` too
    - the others are as for :func:`color`

    OUTPUT: a rational number, or a pair of that and the certificate. It goes on until the number is
    proved. If ``time_limit`` passes first, :class:`SearchLimitError` is raised.

    ALGORITHM: for one or two matroids, the largest ratio of a set's size to its rank; else column
    generation, which ends in exact arithmetic

    EXAMPLES::

        sage: fractional_chromatic_number(Matroid(graphs.CompleteGraph(5)))
        5/2
        sage: fractional_chromatic_number(conflicts=graphs.GrotzschGraph())
        29/10
        sage: fractional_chromatic_number(*examples.k4_obstruction())
        2

    .. SEEALSO:: :func:`chromatic_number`
    """
    if certificate not in (True, False):
        raise TypeError(f"certificate must be True or False, not {certificate!r}")
    options = read_options(time_limit=time_limit, seed=seed)
    clock = Monitor(options.time_limit)
    problem = read_problem(matroids, conflicts)
    problem.instance()  # which refuses loops, and names their matroids rightly
    parts = [problem]
    if len(problem.matroids()) == 2 and not problem.conflicts and not certificate:
        # By Edmonds' theorem on the intersection of two polytopes, the denser matroid decides.
        parts = [problem._replace(adapters=[adapter]) for adapter in problem.matroids()]
    with stage_bar(progress) as bar:
        monitor = Monitor(clock.seconds_left(), bar.show)
        try:
            found = max(
                (_proved(part, options.seed, monitor) for part in parts),
                key=FractionalColoring.value,
            )
        except OutOfTime as stop:
            reason = stop.args[0] if stop.args else "the time limit was reached"
            message = f"the fractional chromatic number is not decided, because {reason}"
            raise SearchLimitError(message, None, 0) from None
    return (found.value(), found) if certificate else found.value()


def _proved(problem: Problem, seed: int, monitor: Monitor) -> FractionalColoring:
    from ..core.fractional import fractional_coloring

    proof, instance = proofs.Fractional([], [], 1, [], 1, proofs.Clique([])), problem.instance()
    if instance.n:
        monitor.begin(lambda: "the densest sets", timed=True)
        proof = with_restarts(lambda: fractional_coloring(instance, seed, monitor))
    found = FractionalColoring(problem, proof)
    for fault in found._faults(problem):
        raise misreading(fault)
    return found
