"""``fractional_chromatic_number``.

A proof of the number has two halves with the same total. Weights on classes that cover each element
show that it is enough. Weights on the elements, under which no class weighs more than 1, show that
it is needed. A ``FractionalColoring`` is the certificate of such a proof, and its ``value`` is the
total.
"""

from __future__ import annotations

from typing import Any

from sage.rings.rational import Rational

from ..core.basics.monitor import Monitor, OutOfTime
from ..core.model import proofs
from ..core.oracles.base import with_restarts
from ..problem.constraints import read_problem
from ..problem.options import read_options
from ..problem.problem import Problem, require_no_misreading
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
) -> Rational | tuple[Rational, FractionalColoring]:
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
    # A certificate has to have classes of the whole problem, so it cannot come from a part.
    parts = [problem] if certificate else _parts_that_decide(problem)
    with stage_bar(progress) as bar:
        monitor = Monitor(clock.seconds_left(), bar.show)
        try:
            proved = [_checked_fractional_coloring(part, options.seed, monitor) for part in parts]
        except OutOfTime as stop:
            reason = stop.args[0] if stop.args else "the time limit was reached"
            message = f"the fractional chromatic number is not decided, because {reason}"
            raise SearchLimitError(message, best=None, lower_bound=0) from None
    largest = max(proved, key=FractionalColoring.value)
    if certificate:
        return largest.value(), largest
    return largest.value()


def _parts_that_decide(problem: Problem) -> list[Problem]:
    """Return problems of which the largest fractional chromatic number is that of ``problem``.

    Two matroids without conflicts can be taken one at a time: by Edmonds' theorem, the polytope of
    their common independent sets is the intersection of their two polytopes.
    """
    adapters = problem.matroids()
    if len(adapters) != 2 or problem.conflicts:
        return [problem]
    return [problem._replace(adapters=[adapter]) for adapter in adapters]


def _checked_fractional_coloring(
    problem: Problem, seed: int, monitor: Monitor
) -> FractionalColoring:
    """Return an optimal fractional coloring with its proof, checked against the user's own objects.

    With no element, nothing has a weight and the total is 0. The empty clique then stands for the
    proof that no class weighs more than 1. Otherwise the core finds the proof, and starts again if
    a quick oracle has reported a false dependence. ``_faults`` is the certificate's check, without
    any search that the proof rests on: only ``verify()`` repeats that. ``require_no_misreading``
    raises at the first fault.
    """
    from ..core.fractional import fractional_coloring

    instance = problem.instance()
    if instance.n == 0:
        proof = proofs.Fractional(
            sets=[], weights=[], denominator=1, element_weights=[], unit=1, proof=proofs.Clique([])
        )
    else:
        monitor.begin(lambda: "the densest sets", timed=True)
        proof = with_restarts(lambda: fractional_coloring(instance, seed, monitor))
    found = FractionalColoring(problem, proof)
    require_no_misreading(found._faults(problem))
    return found
