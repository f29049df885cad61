"""From a problem and a size to the core's instance of a packing, which has no loops."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..core.model import proofs
from ..core.model.instance import Instance
from ..core.oracles.base import Matroid, with_restarts
from ..support.arguments import as_integer
from .problem import Problem


class PackingTask(NamedTuple):
    problem: Problem
    #: The elements that are no loops. The instance numbers them 0, 1, ...
    usable: list[int]
    #: Each matroid's loops, as a limit.
    loops: list[proofs.RankConstraint]
    instance: Instance

    def usable_problem(self) -> Problem:
        return self.problem.restricted(self.usable)

    def proof(self, found: Any) -> Any:
        """The instance's proof, for the problem. In a bottleneck, a matroid's loops join its set."""
        proof = proofs.renumbered(found, self.usable)
        if not isinstance(proof, proofs.PackingProof):  # it is about an objective
            return proof
        constraints = [*self.loops, *proof.constraints]
        if not isinstance(proof, proofs.PackingBottleneck):
            return proof._replace(constraints=constraints)
        joined: dict[int, proofs.RankConstraint] = {}
        for i, elements, rank in constraints:
            before = joined[i].elements if i in joined else ()
            joined[i] = proofs.RankConstraint(i, sorted({*elements, *before}), rank)
        return proof._replace(constraints=list(joined.values()))


def loops_of(cores: Sequence[Matroid]) -> list[proofs.RankConstraint]:
    """The loops of each matroid that has some, as a limit."""
    found = (i for i, core in enumerate(cores) if core.first_loop() is not None)
    return [proofs.RankConstraint(i, cores[i].closure([]), 0) for i in found]


def read_packing(problem: Problem, size: Any, exact: bool = False) -> PackingTask:
    loops = loops_of(cores := problem.cores(exact))
    usable = sorted(set(range(len(problem.ground))).difference(*(X for _, X, _ in loops)))
    if loops:
        instance = problem.restricted(usable).instance(exact=exact)
    else:
        instance = problem.instance(cores=cores)
    return PackingTask(
        problem, usable, loops, instance._replace(size=_size(size, problem, instance))
    )


def _size(size: Any, problem: Problem, instance: Instance) -> int:
    if size is not None:
        return as_integer(size, "size", 1)
    if not problem.matroids():
        raise TypeError("with conflicts alone, say how large the sets are: pass size")
    ranks = [with_restarts(core.full_rank) for core in instance.matroids]
    if instance.n < len(problem.ground):
        ranks = [adapter.quick_rank(problem.ground.elements) for adapter in problem.matroids()]
    if 0 in ranks:
        raise ValueError(
            f"matroid {ranks.index(0) + 1} has rank 0, and of the empty set there are any number "
            "of disjoint copies; pass a size"
        )
    return min(ranks)
