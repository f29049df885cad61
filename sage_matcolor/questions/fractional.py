"""``fractional_chromatic_number``.

A proof of the number has two halves with the same total. Weights on classes that cover each element
show that it is enough. Weights on the elements, under which no class weighs more than 1, show that
it is needed. A ``FractionalColoring`` is the certificate of such a proof, and its ``value`` is the
total.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from sage.rings.rational import Rational

from ..core.basics.monitor import Monitor
from ..core.model import proofs
from ..core.model.instance import Instance
from ..core.oracles.base import with_restarts
from ..problem.constraints import read_problem
from ..problem.options import read_options
from ..problem.problem import Problem, misreading, require_no_misreading
from ..results.certificates import FractionalColoring
from ..results.errors import SearchLimitError
from ..support.progress import stage_bar

if TYPE_CHECKING:
    from ..core.fractional import Cover, SetBound, Undecided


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
    proved. If ``time_limit`` passes first, :class:`SearchLimitError` is raised. The number then lies
    between its attributes ``lower_bound`` and ``upper_bound``.

    ALGORITHM: for one or two matroids, the largest ratio of a set's size to its rank; else column
    generation, which ends in exact arithmetic. For one or two matroids, the weighted sets are made
    only for a certificate, since they may be far larger than the matroids.

    EXAMPLES::

        sage: fractional_chromatic_number(Matroid(graphs.CompleteGraph(5)))
        5/2
        sage: fractional_chromatic_number(conflicts=graphs.GrotzschGraph())
        29/10
        sage: fractional_chromatic_number(*examples.k4_obstruction())
        2

    .. SEEALSO:: :func:`chromatic_number`
    """
    from ..core.fractional import Undecided

    if certificate not in (True, False):
        raise TypeError(f"certificate must be True or False, not {certificate!r}")
    options = read_options(time_limit=time_limit, seed=seed)
    clock = Monitor(options.time_limit)
    problem = read_problem(matroids, conflicts)
    instance = problem.instance()  # which refuses loops
    is_density = len(instance.matroids) in (1, 2) and instance.neighbors is None and instance.n > 0
    with stage_bar(progress) as bar:
        monitor = Monitor(clock.seconds_left(), bar.show)
        try:
            if is_density and not certificate:
                return _checked_density(problem, instance, monitor)
            found = _checked_fractional_coloring(problem, instance, options.seed, monitor)
        except Undecided as undecided:
            raise _search_limit_error(problem, undecided) from None
    if certificate:
        return found.value(), found
    return found.value()


def _checked_density(problem: Problem, instance: Instance, monitor: Monitor) -> Rational:
    """Return the largest density of a set in one or two matroids, which is their fractional number.

    The rank of the set is checked against the user's own objects. That no set is denser rests on the
    oracles, which never take a dependent set for independent.
    """
    from ..core.fractional import deciding_set

    return _checked_lower_bound(problem, with_restarts(lambda: deciding_set(instance, monitor)))


def _checked_lower_bound(problem: Problem, bound: SetBound) -> Rational:
    """Return the value of a lower bound by one set, whose proof is checked against the user's objects."""
    _check_without_searches(problem, bound.proof)
    return _as_rational(bound.value())


def _checked_upper_bound(problem: Problem, cover: Cover) -> Rational:
    """Return the value of a cover, whose sets are checked against the user's own objects."""
    for members in cover.sets:
        require_no_misreading(problem.faults({0: members}))
    return _as_rational(cover.value())


def _check_without_searches(problem: Problem, proof: proofs.Proof) -> None:
    """Raise an error if the checker rejects the proof. Only ``verify()`` repeats a search in it."""
    from ..derivations.checking import fault_of

    fault = fault_of(problem, proof, skips_searches=True)
    if fault is not None:
        raise misreading(fault)


def _as_rational(number: Fraction) -> Rational:
    return Rational((number.numerator, number.denominator))


def _search_limit_error(problem: Problem, undecided: Undecided) -> SearchLimitError:
    """Return the error for a time limit that has passed. Both its bounds are checked."""
    lower = _checked_lower_bound(problem, undecided.lower)
    upper = _checked_upper_bound(problem, undecided.upper)
    message = (
        "the fractional chromatic number is not decided, because the time limit was reached; "
        f"it is at least {_in_words(lower)} and at most {_in_words(upper)}"
    )
    return SearchLimitError(message, best=None, lower_bound=lower, upper_bound=upper)


def _in_words(number: Rational) -> str:
    """Return a short fraction as it is, and any other as a decimal."""
    return str(number) if number.denominator() < 1000 else f"about {float(number):.4f}"


def _checked_fractional_coloring(
    problem: Problem, instance: Instance, seed: int, monitor: Monitor
) -> FractionalColoring:
    """Return an optimal fractional coloring with its proof, checked against the user's own objects.

    With no element, nothing has a weight and the total is 0. The empty clique then stands for the
    proof that no class weighs more than 1. Otherwise the core finds the proof, and starts again if
    a quick oracle has reported a false dependence.
    """
    from ..core.fractional import fractional_coloring

    if instance.n == 0:
        proof = proofs.Fractional(
            sets=[], weights=[], denominator=1, element_weights=[], unit=1, proof=proofs.Clique([])
        )
    else:
        proof = with_restarts(lambda: fractional_coloring(instance, seed, monitor))
    _check_without_searches(problem, proof)
    return FractionalColoring(problem, proof)
