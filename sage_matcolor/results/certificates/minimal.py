"""Dropping elements from a proof for as long as its claim still holds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import inf
from typing import Any, TypeVar

from ...answers.parts import decided
from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import color_classes
from ...problem.problem import Problem, misreading

T = TypeVar("T")


def shrink(
    elements: Sequence[int],
    proved: Callable[[Sequence[int]], T | None],
    support: Callable[[T], Sequence[int]],
) -> Iterator[T]:
    """Try to drop runs of elements, shorter and shorter. A new proof may use fewer still."""
    kept, step = sorted(elements), len(elements)
    while step > 1 or step == len(elements) == 1:
        step //= 2
        tried: set[int] = set()
        while run := [x for x in kept if x not in tried][: max(step, 1)]:
            tried.update(run)
            if (found := proved(sorted(set(kept).difference(run)))) is not None:
                kept = sorted(support(found))
                yield found


def proof_within(problem: Problem, numbers: Sequence[int], bound: float, monitor: Monitor) -> Any:
    """A proof that these elements alone need ``bound`` colors; ``None`` if they do not."""
    monitor.begin(lambda: f"trying {len(numbers)} elements", timed=True)
    part = problem.restricted(numbers)._replace(equal=None)
    colors, proof = decided(part.instance(), None if bound == inf else int(bound) - 1, monitor)
    if proof is not None:
        return proofs.renumbered(
            proof if proof.bound >= bound else _against_lists(proof, part), numbers
        )
    for fault in part.faults(color_classes(part.users_colors(colors or ())), quick=True):
        raise misreading(fault)
    return None


def _against_lists(proof: Any, problem: Problem) -> Any:
    """A proof that more colors are needed than the lists have, as one that there is no coloring."""
    if isinstance(proof, proofs.Split):
        return proof._replace(colors=None)
    if isinstance(proof, (proofs.Dense, proofs.Crowded)):
        return proofs.Crowded(proof.matroid, proof.elements)
    order = range(len(problem.ground)) if problem.sizes else []
    return proofs.Refutation(None, order, constraints_of(proof, problem))


def constraints_of(proof: Any, problem: Problem) -> Sequence[proofs.RankConstraint]:
    """The limits on a class that a proof about plain colorings rests on."""
    if isinstance(proof, proofs.Dense):
        return [proof]
    if isinstance(proof, proofs.Refutation):
        return [*proof.constraints, *proof.spanned, *proof.hyperplanes()]
    if not isinstance(proof, proofs.Clique):
        return list(proof.constraints)
    adjacent, pairs = set(problem.conflicts), combinations(sorted(proof.elements), 2)
    return [
        proofs.RankConstraint(proofs.CONFLICT if pair in adjacent else 0, pair, 1) for pair in pairs
    ]
