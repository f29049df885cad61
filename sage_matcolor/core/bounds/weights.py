"""Weights on limits that cover each element of a set, and so bound the size of a class in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm

from ..basics.linear_program import solve_linear_program
from ..basics.monitor import Monitor
from ..model.proofs import RankConstraint, Weighted

#: The steps for loading and starting the solver of linear programs.
LP_PRICE = 100_000
#: For each limit, by its position. An element that lacks weight gets a limit of its own.
Weights = Mapping[int, int]


def best_weights(elements: Sequence[int], constraints: Sequence[RankConstraint]) -> Weighted:
    """Equal weights on each matroid's limits, and on the densest of all. The best are added up.

    A sum of covers has the most limits, and so gives a parity argument the most equations.
    """
    families = [
        [k for k, constraint in enumerate(constraints) if constraint.matroid == i]
        for i in sorted({constraint.matroid for constraint in constraints})
    ]
    densest = max((constraint.bound for constraint in constraints), default=0)
    families += [
        [k for k, constraint in enumerate(constraints) if constraint.bound >= densest - d]
        for d in (0, 1)
    ]
    covers = []
    for family in families:
        depth = Counter(x for k in family for x in constraints[k].elements)
        unit = Counter(depth.values()).most_common(1)[0][0] if depth else 1
        covers.append(
            (_value(_cover(elements, constraints, dict.fromkeys(family, 1), unit)), family, unit)
        )
    least = min(value for value, _, _ in covers)
    best = [(family, unit) for value, family, unit in covers if value == least]
    weights = Counter(k for family, _ in best for k in family)
    return _cover(elements, constraints, weights, sum(unit for _, unit in best))


def lp_weights(
    elements: Sequence[int], constraints: Sequence[RankConstraint], monitor: Monitor
) -> Weighted:
    """The best weights of all. Floating point only suggests them: the cover is made exact."""
    from scipy.sparse import csr_matrix

    row = {x: j for j, x in enumerate(elements)}
    sets = [*(constraint.elements for constraint in constraints), *([x] for x in elements)]
    rows, columns = zip(*((row[x], k) for k, X in enumerate(sets) for x in X), strict=True)
    ranks = [constraint.rank for constraint in constraints] + [1] * len(elements)
    covering = csr_matrix(([-1.0] * len(rows), (rows, columns)))
    found = solve_linear_program(
        monitor, ranks, max_iterations=5000, A_ub=covering, b_ub=[-1] * len(elements)
    )
    values = found.x[: len(constraints)].tolist() if found.success else []
    unit = lcm(*(Fraction(value).limit_denominator(1000).denominator for value in values))
    unit = min(unit, 10**6)
    return _cover(elements, constraints, {k: round(w * unit) for k, w in enumerate(values)}, unit)


def _cover(
    elements: Sequence[int], constraints: Sequence[RankConstraint], weights: Weights, unit: int
) -> Weighted:
    pairs = [(constraints[k], weight) for k, weight in sorted(weights.items()) if weight > 0]
    cover = Weighted(
        elements, 0, [constraint for constraint, _ in pairs], [w for _, w in pairs], unit
    )
    return cover._replace(size=int(_value(cover)))


def _value(cover: Weighted) -> Fraction:
    return Fraction(total_weight(cover), cover.unit)


def lacking(cover: Weighted) -> dict[int, int]:
    """The weight that elements lack, and so get by themselves, as sets of rank 1."""
    lack = dict.fromkeys(cover.elements, cover.unit)
    for constraint, weight in zip(cover.constraints, cover.weights, strict=True):
        for x in constraint.elements:
            lack[x] -= weight
    return {x: weight for x, weight in lack.items() if weight > 0}


def total_weight(cover: Weighted) -> int:
    pairs = zip(cover.constraints, cover.weights, strict=True)
    return sum(constraint.rank * weight for constraint, weight in pairs) + sum(
        lacking(cover).values()
    )
