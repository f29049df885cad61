"""The guarantee of a run that colors, and the lines that explain it.

A *guarantee* is a number of colors that a theorem promises. The run's *state* holds its instance,
the number of colors that it reached (``value``), and a ``Theory``, which knows what the theorems say
about that instance. There ``chi(i)`` is the number of colors that matroid i needs alone.

The paper's algorithm follows a *plan*. One matroid is the *main* one, and may be arbitrary. Each
other is replaced by a *reduction*: a partition matroid whose independent sets are independent in it.
A matroid with no known reduction is *irreducible*, so there is a plan if at most one is. The *slack*
of an element is the number of colors from which the reductions and the conflicts can block it.

The instance's ``fixed`` is a precoloring, and ``equal`` the demand for classes of equal size.
``colors_differ()`` says that it has sizes or matroids by color. It ``is_plain(k)`` if it is just k
matroids, without conflicts, lists or precoloring. The state ``lacks_guarantee`` if the time limit
cut short a stage that would have reached the guarantee.

The *existence theorem* is for plain instances. It says that two matroids together need at most the
sum of what they need alone, and k matroids at most 2k - 1 times the largest. ``enough_colors`` is
that formula, and ``existence_bound()`` is its value for the instance, or ``None`` unless it is
plain.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..core.basics.monitor import Monitor
from ..core.oracles.base import with_restarts
from ..results.unchecked import Explanation
from ..support.labels import counted, listed

if TYPE_CHECKING:  # these are imported late, to keep the import of the package quick
    from ..core.engine.state import SearchState
    from ..core.polynomial.theory import Plan, Theory


def explanation_of(state: SearchState) -> Explanation:
    """Return the guarantee of a finished run with its reasons, and which method found the coloring.

    The run has found a coloring, and ``state.method`` names what found it. The guarantee may take as
    long to compute as the run did. So the theory gets a new ``Monitor``, which has no time limit.
    """
    state.theory.monitor = Monitor()
    # No matroid alone needs more colors than the run has reached, which may spare a computation.
    state.theory.enough = state.value
    # The work starts again if a quick oracle finds that it has reported a false dependence.
    guarantee, lines = with_restarts(lambda: _guarantee(state))
    # Sizes and matroids by color bring lists that the user need not have given.
    has_lists = state.instance.lists is not None and not state.instance.colors_differ()
    coloring = "The coloring from these lists" if has_lists else "The coloring"
    return Explanation(guarantee, [*lines, f"{coloring} was found by {state.method}."])


def require_plan(theory: Theory, way_out: str) -> None:
    """Raise a ``ValueError`` that ends with ``way_out`` if the paper's algorithm has no plan."""
    if len(theory.irreducible()) > 1:
        raise ValueError(f"{_why_no_plan(theory)}; {way_out}")


def _why_no_plan(theory: Theory) -> str:
    """Return the clause that names the irreducible matroids, of which there are several."""
    names = [f"{i + 1} ({theory.instance.matroids[i].kind})" for i in theory.irreducible()]
    return (
        f"matroids {listed(names)} have no known reduction to a "
        "partition matroid, and the paper's algorithm allows only one such"
    )


def _no_guarantee(reason: str) -> Explanation:
    return Explanation(None, [reason])


def _guarantee(state: SearchState) -> Explanation:
    """Return the guarantee of the first theorem that covers the run, or the reason why none does.

    A theorem covers a run only if the run has used an algorithm that reaches its number. First fit
    ("greedy") does so only for partition matroids: it is then the paper's algorithm with no main
    matroid, which is ``plan_with(None)``. The paper's algorithm alone ("augmenting") reaches only
    its plan's number, and not the better ones for two matroids. Every other algorithm reaches each of
    them, unless the state ``lacks_guarantee``. No theorem here gives a number with sizes, matroids by
    color, equal classes or a precoloring.

    A run that was cut short may have met the existence theorem all the same. That is tried by lower
    bounds, since to compute each ``chi`` could take far longer than the time limit.

    ``is_single``, ``is_konig_pair`` and ``are_gammoids`` hold only for plain instances: of one
    matroid, of two partition or transversal matroids, and of two gammoids. ``theory.plan`` is the
    best plan, or ``None``. ``has_one_layer`` says that there are no conflicts, and at most one
    matroid binds each class.
    """
    theory = state.theory
    instance = state.instance
    if instance.n == 0:
        return Explanation(0, ["The ground set is empty."])
    if instance.colors_differ() or instance.equal:
        if instance.has_one_layer() and not instance.equal and state.algorithm != "greedy":
            return _no_guarantee("With one matroid for each color, Edmonds' theorem decides.")
        return _no_guarantee("With sizes or matroids by color there is no guarantee.")

    if _was_cut_short(state):
        found = _by_lower_bounds(state)
        if found is not None:
            return found
    if state.lacks_guarantee:
        return _no_guarantee("The time limit came before a guarantee was secured.")
    if instance.fixed:
        return _no_guarantee("With a precoloring there is no guarantee.")
    if state.algorithm == "greedy":
        if all(matroid.kind == "partition" for matroid in instance.matroids):
            return _by_plan(theory, theory.plan_with(None))
        return _no_guarantee("First fit has a guarantee only for partition matroids.")

    if theory.is_single():
        return _by_edmonds(theory)
    if theory.is_konig_pair() and state.algorithm != "augmenting":
        reason = (
            "Both matroids reduce to partition matroids without loss, so neither is the main one."
        )
        return _by_larger_of_two(theory, reason, "Kőnig")
    if theory.are_gammoids() and state.algorithm != "augmenting":
        reason = "Both matroids are gammoids, so together they need no more colors than alone."
        return _by_larger_of_two(theory, reason, "Davies and McDiarmid")
    if theory.plan is not None:
        return _by_plan(theory, theory.plan)
    return _without_plan(state)


def _was_cut_short(state: SearchState) -> bool:
    """Return whether the time ran out before a guarantee was secured, or where no plan gives one."""
    from ..core.engine.state import TIME_IS_UP

    if state.lacks_guarantee:
        return True
    return state.stop_reason == TIME_IS_UP and len(state.theory.irreducible()) > 1


def _by_edmonds(theory: Theory) -> Explanation:
    """Return the guarantee for one matroid alone, which is the optimum."""
    kind = theory.instance.matroids[0].kind
    optimum = theory.chi(0)
    lines = [
        f"Matroid 1 ({kind}) is the main matroid, and there is no other.",
        f"Guarantee: the optimum, {optimum} (Edmonds).",
    ]
    return Explanation(optimum, lines)


def _by_larger_of_two(theory: Theory, reason: str, authors: str) -> Explanation:
    """Return the guarantee for two matroids that together need no more colors than alone."""
    first = theory.chi(0)
    second = theory.chi(1)
    larger = max(first, second)
    line = f"Guarantee: max({first}, {second}) = {larger} ({authors})."
    return Explanation(larger, [reason, line])


def _without_plan(state: SearchState) -> Explanation:
    """Return the guarantee of the existence theorem, if that applies and the run has met it.

    The theorem comes with no algorithm, so the run may have ended with more colors.
    """
    theory = state.theory
    no_plan = f"There is no main matroid: {_why_no_plan(theory)}."
    enough = theory.existence_bound()
    if enough is None or state.value > enough:
        return Explanation(None, [no_plan, "There is no guarantee."])
    chis = [theory.chi(i) for i in range(len(state.instance.matroids))]
    return Explanation(enough, [no_plan, _existence_line(chis, enough)])


def _existence_line(chis: list[int], enough: int) -> str:
    """Return the line that computes ``enough`` from the colors that the matroids need alone."""
    count = len(chis)
    formula = f"{chis[0]} + {chis[1]}" if count == 2 else f"(2*{count} - 1)*{max(chis)}"
    return f"Guarantee: {formula} = {enough}, by an existence theorem."


def _by_lower_bounds(state: SearchState) -> Explanation | None:
    """Return the existence theorem's guarantee from quick lower bounds, or ``None`` if it is not met.

    The theorem's number only grows with what each matroid needs alone. So a coloring that meets it
    for lower bounds on those numbers also meets it for the true ones. The guarantee that is returned
    is the number for the lower bounds.

    ``chi_at_least(i)`` is such a bound. The theorem needs a plain instance of two or more matroids,
    so any other gives ``None`` too.
    """
    from ..core.polynomial.theory import enough_colors

    count = len(state.instance.matroids)
    if count < 2 or not state.instance.is_plain(count):
        return None
    chis = [state.theory.chi_at_least(i) for i in range(count)]
    enough = enough_colors(chis)
    if state.value > enough:
        return None
    numbers = listed([str(chi) for chi in chis])
    line = f"The time limit was reached. Alone, the matroids need at least {numbers} colors."
    return Explanation(enough, [line, _existence_line(chis, enough)])


def _by_plan(theory: Theory, plan: Plan) -> Explanation:
    """Return the paper's guarantee: the colors that the main matroid needs, plus the largest slack.

    With lists the number is how long they should be, and so no guarantee on the number of colors.

    That sum is ``plan.colors``, ``plan.chi`` is its first term, and ``plan.slack`` has each element's
    slack. The paper proves that so many colors are enough, and so are lists of that length.
    ``neighbors`` has each element's conflicts, which the slack includes.
    """
    instance = theory.instance
    lines = _roles_of_matroids(theory, plan)
    if instance.neighbors:
        degree = max(map(len, instance.neighbors))
        lines.append(f"An element has at most {counted(degree, 'conflict')}.")
    slack = max(plan.slack)
    lines.append(f"No element is ever blocked from more than B = {counted(slack, 'color')}.")
    total = f"{plan.chi} + {slack} = {counted(plan.colors, 'color')}"
    if instance.lists is None:
        return Explanation(plan.colors, [*lines, f"Guarantee: {total}."])
    return Explanation(None, [*lines, f"Lists of {total} would always be enough."])


def _roles_of_matroids(theory: Theory, plan: Plan) -> list[str]:
    """Return a line on the plan's main matroid, and one on each of its reductions.

    ``plan.reductions`` has the reduction of each other matroid by its position. A partition matroid
    needs as many colors as its most crowded part, and ``colors_by_part`` gives those of each part.
    """
    matroids = theory.instance.matroids
    if plan.main is None:
        lines = ["There is no main matroid; the free matroid, with 1 color, stands in."]
    else:
        kind = matroids[plan.main].kind
        needs = counted(plan.chi, "color")
        lines = [f"Matroid {plan.main + 1} ({kind}) is the main matroid; alone it needs {needs}."]
    for i, reduced in plan.reductions.items():
        kind = matroids[i].kind
        verb = "is" if kind == "partition" else f"({kind}) is reduced to"
        needs = counted(max(reduced.colors_by_part()), "color")
        lines.append(f"Matroid {i + 1} {verb} a partition matroid that needs {needs}.")
    return lines
