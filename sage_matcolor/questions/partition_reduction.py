"""``partition_reduction``."""

from __future__ import annotations

from itertools import combinations
from math import comb
from typing import Any

from ..adapters import adapt
from ..core.basics.monitor import Monitor
from ..core.oracles.base import Matroid
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.constraints import read_problem
from ..problem.problem import Problem
from ..support.labels import brief

#: The most subsets that the test for a paving matroid looks at.
_PAVING_TESTS = 200_000


def partition_reduction(M: Any) -> CapacitatedPartitionMatroid:
    """
    Return a partition matroid whose independent sets are all independent in ``M``.

    INPUT:

    - ``M`` -- a loopless matroid of one of these kinds, or a restriction of one

    With k colors for ``M`` and r its rank, the result needs at most:

    ===============================  =========================
    partition, uniform, transversal  k
    graphic                          2k - 1
    laminar, gammoid                 max(1, 2k - 2)
    paving, r at least 2             rk / (r - 1), rounded up
    ===============================  =========================

    A matroid of no other known kind is tested for being uniform or paving, by its subsets of
    r - 1 and r elements, if there are at most 200,000 of them.

    EXAMPLES::

        sage: N = partition_reduction(matroids.CompleteGraphic(6)); N
        Partition matroid of rank 5 on 15 elements with 5 parts
        sage: chromatic_number(N)
        5
    """
    from ..core.oracles.partition import Partition
    from ..core.polynomial.theory import Theory
    from ..core.reductions import is_reducible

    problem = read_problem([adapt(M).matroid])
    instance = problem.instance(exact=True)
    if instance.n == 0:
        return CapacitatedPartitionMatroid([])
    if is_reducible(instance.matroids[0]):
        reduced = Theory(instance, Monitor()).reduction(0)
    else:
        reduced = Partition([range(instance.n)], [_free_size(problem, instance.matroids[0])])
    return CapacitatedPartitionMatroid(
        map(problem.ground.labels, reduced.parts), reduced.capacities
    )


def _free_size(problem: Problem, core: Matroid) -> int:
    """r for a uniform matroid, r - 1 for a paving one."""
    n, rank, (adapter,) = core.n, core.full_rank(), problem.matroids()
    complaint = (
        "no reduction to a partition matroid is known for this matroid: it is not given as "
        "a partition, graphic, transversal, laminar, gammoid or uniform matroid, and "
    )
    for size in (rank, rank - 1):
        dependent = None
        if comb(n, size) <= _PAVING_TESTS:
            subsets = combinations(range(n), size)
            dependent = next((X for X in subsets if problem.rank(adapter, X) < size), None)
            if dependent is None:
                return size
    if dependent is None:
        raise ValueError(f"{complaint}it is too large to test whether it is paving")
    raise ValueError(
        f"{complaint}it is not paving: {brief(problem.ground.labels(dependent))} is dependent"
    )
