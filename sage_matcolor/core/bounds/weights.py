"""Weights on rank constraints, which bound the size of a class by counting.

A rank constraint is a set of which no class holds more elements than its rank. Give some constraints
weights that add up to at least 1 on each element of a set X. An element that lacks some weight gets it
by itself, as a set of rank 1. Now count the elements that a class has in X, each with the weights on
it. That shows that they are at most the sum of weight times rank, which is the *value* of the weights.

So any weights give a true bound, and this module only has to choose good ones. They are whole numbers
that stand for multiples of 1 / ``unit``. The result is a ``Weighted`` proof, here called a *count*.

Names from other modules:

- A ``Weighted`` proof says that no class holds more than ``size`` of its ``elements``.
- A constraint's ``matroid`` is the number of its matroid, and all cliques share one such number.
  Its ``bound`` is the number of colors that its elements need.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..basics.linear_program import STEPS_TO_START, LinearProgram, Outcome
from ..basics.monitor import Monitor
from ..model.proofs import RankConstraint, Weighted

#: The steps that it then takes for each nonzero entry of the program.
_LP_STEPS_PER_ENTRY = 20
#: The solver runs in one piece, which no turn can cut short. So it gives up after so many iterations.
_MAX_LP_ITERATIONS = 5000
#: Its weights are taken for fractions with denominators up to the first number, so that a bound which
#: is just a whole number comes out exactly. Their common denominator is capped by the second.
_MAX_DENOMINATOR = 1000
_MAX_UNIT = 10**6


class _EqualWeights(NamedTuple):
    """The weight 1 / ``unit`` on each constraint of a family."""

    #: The positions of those constraints.
    family: list[int]
    unit: int
    value: Fraction


def best_weights(elements: Sequence[int], constraints: Sequence[RankConstraint]) -> Weighted:
    """Return the best count that equal weights on some family of the constraints give.

    The constraints have to lie within the elements. If several families are best, their weights are
    added up, and so are their units. That averages the weights, and an element lacks no more under
    an average than it does on average, so the value is no larger. It also has the most constraints,
    and so gives an argument by divisibility the most equations.
    """
    tries = [_equal_weights(elements, constraints, family) for family in _families(constraints)]
    least_value = min(equal.value for equal in tries)
    weights: Counter[int] = Counter()
    unit = 0
    for equal in tries:
        if equal.value == least_value:
            weights.update(equal.family)
            unit += equal.unit
    return _count(elements, constraints, weights, unit)


def _families(constraints: Sequence[RankConstraint]) -> list[list[int]]:
    """Return the families that are worth a try, each as positions in ``constraints``.

    They are the cliques, the constraints of each matroid, those that need the most colors, and those
    that need at most one color fewer. The last two families are always there, even if they are empty.
    Any choice is sound, since any weights give a true bound.
    """
    by_matroid: dict[int, list[int]] = {}
    for k, constraint in enumerate(constraints):
        by_matroid.setdefault(constraint.matroid, []).append(k)
    families = [by_matroid[i] for i in sorted(by_matroid)]
    colors_needed = [constraint.bound for constraint in constraints]
    most = max(colors_needed, default=0)
    for least in most, most - 1:
        families.append([k for k, colors in enumerate(colors_needed) if colors >= least])
    return families


def _equal_weights(
    elements: Sequence[int], constraints: Sequence[RankConstraint], family: list[int]
) -> _EqualWeights:
    """Return the weight 1 / d on each constraint of the family, where it covers most elements d times."""
    times_covered = Counter(x for k in family for x in constraints[k].elements)
    elements_with_depth = Counter(times_covered.values())
    unit = max(elements_with_depth, key=elements_with_depth.__getitem__, default=1)
    count = _count(elements, constraints, dict.fromkeys(family, 1), unit)
    return _EqualWeights(family, unit, Fraction(total_weight(count), unit))


def steps_for_lp(entries: int) -> float:
    """Return the steps that ``lp_weights`` takes, if the constraints have so many elements in all."""
    return STEPS_TO_START + _LP_STEPS_PER_ENTRY * entries


def lp_weights(
    elements: Sequence[int], constraints: Sequence[RankConstraint], monitor: Monitor
) -> Weighted:
    """Return the count with the weights of least value, which a linear program suggests.

    The constraints have to lie within the elements. The solver's weights are rounded, and the count
    is made in whole numbers. So an error of floating point only weakens the bound. If the solver
    fails, there are no weights, the unit is 1, and the bound is the number of the elements.
    """
    # There is a column for the weight of each constraint, and then for that of each single element.
    sets = [constraint.elements for constraint in constraints] + [[x] for x in elements]
    ranks = [constraint.rank for constraint in constraints] + [1] * len(elements)
    # The row of an element says that the weights on it add up to 1 or more.
    row_of = {x: j for j, x in enumerate(elements)}
    program = LinearProgram(monitor)
    program.add_rows([()] * len(elements), least=1)
    program.add_columns(ranks, rows=[[row_of[x] for x in members] for members in sets])
    is_solved = program.solve(_MAX_LP_ITERATIONS) is Outcome.OPTIMAL

    suggested = program.values()[: len(constraints)].tolist() if is_solved else []
    fractions = [Fraction(weight).limit_denominator(_MAX_DENOMINATOR) for weight in suggested]
    unit = min(lcm(*(fraction.denominator for fraction in fractions)), _MAX_UNIT)
    weights = {k: round(weight * unit) for k, weight in enumerate(suggested)}
    return _count(elements, constraints, weights, unit)


def _count(
    elements: Sequence[int],
    constraints: Sequence[RankConstraint],
    weights: Mapping[int, int],
    unit: int,
) -> Weighted:
    """Return the proof that these weights give. Their keys are positions in ``constraints``.

    It lists the constraints with a positive weight, and its size is their value, rounded down,
    since a class holds a whole number of elements. The constraints have to lie within the elements.
    """
    used = [k for k in sorted(weights) if weights[k] > 0]
    count = Weighted(
        elements,
        size=0,  # it follows from the other fields
        constraints=[constraints[k] for k in used],
        weights=[weights[k] for k in used],
        unit=unit,
    )
    return count._replace(size=total_weight(count) // unit)


def total_weight(count: Weighted) -> int:
    """Return ``count.unit`` times the value: the sum of weight times rank, and of what elements lack."""
    lacking = dict.fromkeys(count.elements, count.unit)
    total = 0
    for constraint, weight in zip(count.constraints, count.weights, strict=True):
        total += weight * constraint.rank
        for x in constraint.elements:
            lacking[x] -= weight
    return total + sum(weight for weight in lacking.values() if weight > 0)
