"""The guarantee of a run, and the lines that explain it."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..core.basics.monitor import Monitor
from ..core.oracles.base import with_restarts
from ..support.labels import counted, listed

if TYPE_CHECKING:
    from ..core.engine.state import SearchState
    from ..core.polynomial.theory import Plan, Theory


class Explanation(NamedTuple):
    guarantee: int | None
    lines: list[str]


def explanation_of(state: SearchState) -> Explanation:
    """This may take as long as the run did, so it waits until somebody asks."""
    state.theory.monitor, state.theory.enough = Monitor(), state.value
    guarantee, lines = with_restarts(lambda: _promise(state))
    source = " from these lists" * (
        state.instance.lists is not None and not state.instance.colors_differ()
    )
    return Explanation(guarantee, [*lines, f"The coloring{source} was found by {state.method}."])


def require_plan(theory: Theory, way_out: str) -> None:
    if len(theory.irreducible()) > 1:
        raise ValueError(f"{_no_reduction(theory)}; {way_out}")


def _no_reduction(theory: Theory) -> str:
    names = [f"{i + 1} ({theory.instance.matroids[i].kind})" for i in theory.irreducible()]
    return (
        f"matroids {', '.join(names[:-1])} and {names[-1]} have no known reduction to a "
        "partition matroid, and the paper's algorithm allows only one such"
    )


def _promise(state: SearchState) -> Explanation:
    from ..core.engine.state import TIME_IS_UP

    theory, instance = state.theory, state.instance
    if instance.n == 0:
        return Explanation(0, ["The ground set is empty."])
    if instance.colors_differ() or instance.equal:
        if instance.has_one_layer() and not instance.equal and state.algorithm != "greedy":
            return Explanation(None, ["With one matroid for each color, Edmonds' theorem decides."])
        return Explanation(None, ["With sizes or matroids by color there is no guarantee."])
    is_hurried = state.lacks_guarantee or (
        state.stop_reason == TIME_IS_UP and len(theory.irreducible()) > 1
    )
    if is_hurried and (found := _by_lower_bounds(state)) is not None:
        return found
    if state.lacks_guarantee:
        return Explanation(None, ["The time limit came before a guarantee was secured."])
    if instance.fixed:
        return Explanation(None, ["With a precoloring there is no guarantee."])
    if state.algorithm == "greedy":
        if all(matroid.kind == "partition" for matroid in instance.matroids):
            return _by_plan(theory, theory.plan_with(None))
        return Explanation(None, ["First fit has a guarantee only for partition matroids."])
    if theory.is_single():
        line = (
            f"Matroid 1 ({instance.matroids[0].kind}) is the main matroid, and there is no other."
        )
        return Explanation(
            theory.chi(0), [line, f"Guarantee: the optimum, {theory.chi(0)} (Edmonds)."]
        )
    if theory.is_konig_pair() and state.algorithm != "augmenting":
        a, b = theory.chi(0), theory.chi(1)
        line = (
            "Both matroids reduce to partition matroids without loss, so neither is the main one."
        )
        return Explanation(max(a, b), [line, f"Guarantee: max({a}, {b}) = {max(a, b)} (Kőnig)."])
    if theory.are_gammoids() and state.algorithm != "augmenting":
        a, b = theory.chi(0), theory.chi(1)
        line = "Both matroids are gammoids, so together they need no more colors than alone."
        guarantee = f"Guarantee: max({a}, {b}) = {max(a, b)} (Davies and McDiarmid)."
        return Explanation(max(a, b), [line, guarantee])
    if theory.plan is not None:
        return _by_plan(theory, theory.plan)
    lines = [f"There is no main matroid: {_no_reduction(theory)}."]
    bound = theory.existence_bound()
    if bound is None or state.value > bound:
        return Explanation(None, [*lines, "There is no guarantee."])
    chis = [theory.chi(i) for i in range(len(instance.matroids))]
    return Explanation(bound, [*lines, _by_existence(chis, bound)])


def _by_existence(chis: list[int], bound: int) -> str:
    sum_ = "{} + {}".format(*chis) if len(chis) == 2 else f"(2*{len(chis)} - 1)*{max(chis)}"
    return f"Guarantee: {sum_} = {bound}, by an existence theorem."


def _by_lower_bounds(state: SearchState) -> Explanation | None:
    """The existence theorem's number only grows with what each matroid needs alone."""
    from ..core.polynomial.theory import enough_colors

    count = len(state.instance.matroids)
    if count < 2 or not state.instance.is_plain(count):
        return None
    chis = [state.theory.chi_at_least(i) for i in range(count)]
    if state.value > (bound := enough_colors(chis)):
        return None
    line = f"The time limit was reached. Alone, the matroids need at least {listed(list(map(str, chis)))} colors."
    return Explanation(bound, [line, _by_existence(chis, bound)])


def _by_plan(theory: Theory, plan: Plan) -> Explanation:
    instance = theory.instance
    lines = []
    if plan.main is None:
        lines.append("There is no main matroid; the free matroid, with 1 color, stands in.")
    else:
        kind = instance.matroids[plan.main].kind
        needs = counted(plan.chi, "color")
        lines.append(
            f"Matroid {plan.main + 1} ({kind}) is the main matroid; alone it needs {needs}."
        )
    for i, reduced in plan.reductions.items():
        kind = instance.matroids[i].kind
        verb = "is" if kind == "partition" else f"({kind}) is reduced to"
        needs = counted(max(reduced.colors_by_part()), "color")
        lines.append(f"Matroid {i + 1} {verb} a partition matroid that needs {needs}.")
    if instance.neighbors:
        lines.append(
            f"An element has at most {counted(max(map(len, instance.neighbors)), 'conflict')}."
        )
    total = f"{plan.chi} + {max(plan.slack)} = {counted(plan.colors, 'color')}"
    lines.append(
        f"No element is ever blocked from more than B = {counted(max(plan.slack), 'color')}."
    )
    if instance.lists is None:
        return Explanation(plan.colors, [*lines, f"Guarantee: {total}."])
    return Explanation(None, [*lines, f"Lists of {total} would always be enough."])
