"""From a problem and a size to the core's instance of a packing, and from its proofs back.

A packing may leave elements over, so its matroids may have loops, which no instance has. The *usable*
elements are those that are a loop in no matroid, and the instance numbers them 0, 1, ...

A *rank constraint* is a set with its rank in one matroid: no class holds more of that set. The loops
of a matroid are one of rank 0. A *core* is a matroid's oracle, and an *adapter* asks the user's object.

``problem.cores()`` are the oracles with their loops. ``problem.restricted(numbers)`` is the problem
on those elements, numbered 0, 1, ... in order, and ``problem.instance()`` is its instance, which
becomes that of a packing by getting a ``size``. A ``PackingBottleneck`` is a proof that names one
set for each matroid.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..core.model import proofs
from ..core.model.instance import Instance
from ..core.model.proofs import RankConstraint
from ..core.oracles.base import Matroid, with_restarts
from .problem import Problem


class PackingTask(NamedTuple):
    """The instance of a packing, with the way back to its problem."""

    problem: Problem
    #: The instance's element x is the problem's ``usable[x]``.
    usable: list[int]
    #: The loops of each matroid that has some.
    loops: list[RankConstraint]
    instance: Instance

    def usable_problem(self) -> Problem:
        """Return the problem on the usable elements, which has the instance's numbers."""
        return self.problem.restricted(self.usable)

    def proof(self, found: proofs.Proof) -> proofs.Proof:
        """Return a proof about the instance as one about the problem.

        A bound on the number of sets then has to say too that the loops are of no use.
        """
        proof: proofs.Proof = proofs.renumbered(found, self.usable)
        if not isinstance(proof, proofs.PackingProof):  # it is about an objective
            return proof
        constraints = [*self.loops, *proof.constraints]
        if isinstance(proof, proofs.PackingBottleneck):
            constraints = _one_for_each_matroid(constraints)
        return proof._replace(constraints=constraints)


def _one_for_each_matroid(constraints: Sequence[RankConstraint]) -> list[RankConstraint]:
    """Return the constraints with each matroid's loops joined to its other set, as a bottleneck needs.

    A matroid has at most those two, and its loops come first. Loops add nothing to a rank, so the
    union has the rank of the later set.
    """
    joined: dict[int, RankConstraint] = {}
    for constraint in constraints:
        elements = set(constraint.elements)
        if constraint.matroid in joined:
            elements.update(joined[constraint.matroid].elements)
        joined[constraint.matroid] = constraint._replace(elements=sorted(elements))
    return list(joined.values())


def loops_of(cores: Sequence[Matroid]) -> list[RankConstraint]:
    """Return the loops of each matroid that has some, as a rank constraint of rank 0."""
    return [
        RankConstraint(i, core.closure([]), 0)
        for i, core in enumerate(cores)
        if core.first_loop() is not None
    ]


def elements_of(constraints: Sequence[RankConstraint]) -> set[int]:
    """Return the union of the sets of these rank constraints."""
    return {x for constraint in constraints for x in constraint.elements}


def packing_task(problem: Problem, size: int | None, exact: bool = False) -> PackingTask:
    """Return the task of packing sets of ``size`` elements, by default the least rank of a matroid.

    With ``exact``, no oracle takes an independent set for a dependent one.
    """
    cores = problem.cores(exact)
    loops = loops_of(cores)
    unusable = elements_of(loops)
    usable = [x for x in range(len(problem.ground)) if x not in unusable]
    if loops:
        instance = problem.restricted(usable).instance(exact=exact)
    else:
        instance = problem.instance(cores=cores)
    if size is None:
        size = _least_rank(problem, instance)
    return PackingTask(problem, usable, loops, instance._replace(size=size))


def _least_rank(problem: Problem, instance: Instance) -> int:
    """Return the least rank of the problem's matroids, or raise an error if that is no valid size.

    Without the loops of one matroid, another may have lost rank. So the instance's oracles are asked
    only if they have all elements. Their ``full_rank`` is exact: an oracle that finds that it has seen
    a false dependence starts anew, and ``with_restarts`` asks again.

    Otherwise the adapters are asked, which still have the whole ground set. Their ``quick_rank`` is
    exact too. It may ask a matrix or a graph in place of its matroid.
    """
    if not problem.matroids():
        raise TypeError("with conflicts alone, say how large the sets are: pass size")
    if instance.n == len(problem.ground):
        ranks = [with_restarts(core.full_rank) for core in instance.matroids]
    else:
        ranks = [adapter.quick_rank(problem.ground.elements) for adapter in problem.matroids()]
    if 0 in ranks:
        raise ValueError(
            f"matroid {ranks.index(0) + 1} has rank 0, and of the empty set there are any number "
            "of disjoint copies; pass a size"
        )
    return min(ranks)
