"""``partition_reduction``.

A *reduction* of a matroid is a partition matroid on its ground set whose independent sets are all
independent in it. The core knows one for several kinds of matroids. For a uniform or a paving
matroid, one part will do, whose capacity is a size up to which all sets are independent.
"""

from __future__ import annotations

from itertools import combinations
from math import comb
from typing import Any

from ..adapters import adapt
from ..core.basics.monitor import Monitor
from ..core.oracles.partition import Partition
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.constraints import read_problem
from ..problem.problem import Problem
from ..support.labels import brief

#: The test for a paving matroid asks for the rank of at most so many subsets of one size.
_MAX_SUBSETS = 200_000

_NO_REDUCTION = (
    "no reduction to a partition matroid is known for this matroid: it is not given as "
    "a partition, graphic, transversal, laminar, gammoid or uniform matroid"
)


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
    from ..core.polynomial.theory import Theory
    from ..core.reductions import is_reducible

    problem = read_problem([adapt(M).matroid])
    # This refuses a loop. An exact oracle never takes an independent set for a dependent one.
    instance = problem.instance(exact=True)
    if instance.n == 0:
        return CapacitatedPartitionMatroid([])
    (oracle,) = instance.matroids
    # The core knows a reduction for this kind of oracle, and a Theory builds that of its matroid 0.
    if is_reducible(oracle):
        reduced = Theory(instance, Monitor()).reduction(0)
    else:  # one part, in which any so many elements are independent in M
        capacity = _size_of_free_sets(problem, oracle.full_rank())
        reduced = Partition([range(instance.n)], [capacity])
    parts = map(problem.ground.labels, reduced.parts)
    return CapacitatedPartitionMatroid(parts, reduced.capacities)


def _size_of_free_sets(problem: Problem, rank: int) -> int:
    """Return a size at which all sets are independent in the problem's one matroid, of this rank.

    That is the rank for a uniform matroid, and one less for a paving matroid. A size with too many
    subsets is skipped, and the smaller size is still right for a uniform matroid. For any other
    matroid, and for one that is too large to test, raise a ``ValueError``.
    """
    n = len(problem.ground)
    dependent = None
    for size in (rank, rank - 1):
        if comb(n, size) > _MAX_SUBSETS:
            dependent = None  # a larger dependent set does not show that it is not paving
            continue
        dependent = _dependent_set(problem, size)
        if dependent is None:
            return size
    if dependent is None:
        raise ValueError(f"{_NO_REDUCTION}, and it is too large to test whether it is paving")
    shown = brief(problem.ground.labels(dependent))
    raise ValueError(f"{_NO_REDUCTION}, and it is not paving: {shown} is dependent")


def _dependent_set(problem: Problem, size: int) -> tuple[int, ...] | None:
    """Return a set of this size that is dependent in the problem's one matroid, or ``None``."""
    (adapter,) = problem.matroids()
    for subset in combinations(range(len(problem.ground)), size):
        if problem.rank(adapter, subset) < size:
            return subset
    return None
