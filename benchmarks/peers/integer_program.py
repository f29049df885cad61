"""SciPy's integer programs as a peer for costs and for fractions. They work in floating point.

There is a variable for each element and class. The parts of the partition matroids are there from the
start. For any other matroid, the flats that a solution overfills are added for all classes, first to
the linear program and then to the integer one. It gets our own oracles and our search for such flats.
"""

from __future__ import annotations

from collections.abc import Sequence
from time import perf_counter
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, linprog, milp
from scipy.sparse import csr_matrix, identity, kron

from ..measure import CAP, Timing
from .internals import constraints_of, overfilled_flats

#: The rounds of adding flats to the linear program, after which the variables become integers.
LINEAR_ROUNDS = 50


def _incidence(sets: Sequence[Sequence[int]], n: int) -> Any:
    columns = [x for X in sets for x in X]
    starts = np.cumsum([0, *map(len, sets)])
    return csr_matrix((np.ones(len(columns)), columns, starts), shape=(len(sets), n))


def cheapest(matroids: Any, costs: Any, size: int | None = None) -> Timing:
    """Return the time for the least cost of a coloring, or of a packing if there is a ``size``.

    ``costs[c][x]`` is the cost of the element x in the class c.
    """
    sets, oracles = constraints_of(matroids)
    k, n = np.shape(costs)
    start = perf_counter()
    fixed = [LinearConstraint(kron(np.ones((1, k)), identity(n)), int(size is None), 1)]
    if size is not None:
        fixed.append(LinearConstraint(kron(identity(k), np.ones((1, n))), size, size))
    is_whole = False
    rounds = 0
    while (left := CAP - (perf_counter() - start)) > 0:
        rows = kron(identity(k), _incidence([X for X, _ in sets], n))
        flats = LinearConstraint(rows, 0, [rank for _, rank in sets] * k)
        options = {"time_limit": left, "mip_rel_gap": 0}
        found = milp(
            np.ravel(costs),
            integrality=int(is_whole),
            bounds=(0, 1),
            constraints=[*fixed, flats],
            options=options,
        )
        if found.status:
            break
        new = set()
        for in_class in found.x.reshape(k, n):
            amounts = {x: in_class[x] for x in np.flatnonzero(in_class > 1e-6).tolist()}
            for oracle in oracles:
                new.update(overfilled_flats(oracle, amounts))
        if is_whole and not new:
            return Timing(perf_counter() - start, round(found.fun))
        sets += sorted(new)
        rounds += 1
        is_whole = is_whole or not new or rounds > LINEAR_ROUNDS
    return Timing(CAP, None)


def fractional(matroids: Any) -> Timing:
    """Return the time for the fractional chromatic number of partition matroids on 0, ..., n - 1.

    The method is column generation, with an integer program for the heaviest class.
    """
    start = perf_counter()
    n = matroids[0].size()
    parts = LinearConstraint(_incidence([sorted(X) for P in matroids for X in P.parts()], n), 0, 1)
    classes = [[x] for x in range(n)]
    while perf_counter() - start < CAP:
        cover = linprog(np.ones(len(classes)), -_incidence(classes, n).T, -np.ones(n))
        options = {"time_limit": CAP, "mip_rel_gap": 0}
        best = milp(
            cover.ineqlin.marginals,
            integrality=1,
            bounds=(0, 1),
            constraints=parts,
            options=options,
        )
        if best.fun > -1 - 1e-7:
            return Timing(perf_counter() - start, cover.fun)
        classes.append(np.flatnonzero(best.x > 0.5).tolist())
    return Timing(CAP, None)
