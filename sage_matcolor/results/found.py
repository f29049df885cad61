"""The matroids that the solver has found, as Sage's, and whether they meet the hypotheses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from ..core.basics.bitsets import members
from ..core.model.instance import color_classes
from ..core.universal.statement import Unknown
from ..matroids.internal import Pullback, basis_matroid, binary_matroid
from ..reading.claims import Claim
from ..reading.constraints import read_problem
from ..reading.options import read_options
from ..support.labels import GroundSet, brief
from .unchecked_answer import run

#: A matroid's bases, or its vectors if it is binary. ``None`` is the uniform one.
Found = Sequence[int] | None


def by_bases(elements: Sequence[Any], bases: Sequence[int]) -> Any:
    return basis_matroid(elements, ([elements[x] for x in members(B)] for B in bases))


def sage_matroids(claim: Claim, found: Sequence[Found]) -> list[Any]:
    from sage.matroids.basis_matroid import BasisMatroid

    elements, matroids = list(claim.problem.ground.elements), []
    for unknown, own in zip(claim.statement.unknowns, found, strict=True):
        rank = unknown.ranks(len(elements))[-1]
        if own is None:
            matroids.append(BasisMatroid(groundset=elements, rank=rank, nonbases=[]))
        elif unknown.binary:
            matroids.append(binary_matroid(own, elements, rank))
        else:
            matroids.append(by_bases(elements, own))
    return matroids


def hypothesis_faults(
    M: Any, unknown: Unknown, ground: GroundSet, is_uniform: bool
) -> Iterator[str]:
    """By Sage's own methods."""
    n = len(ground)
    if not is_uniform and not M.is_valid():
        yield "what it found is no matroid"
    if unknown.rank not in (None, M.rank()) or (is_uniform and unknown.binary):
        yield f"its matroid, of rank {M.rank()}, is not of the kind that was asked for"
    sets = [ground.labels(members(subset)) for subset in unknown.independent]
    for X in (*sets, *combinations(ground.elements, min(unknown.girth - 1, n))):
        if M.rank(X) < len(X):
            yield f"{brief(X)} is dependent in its matroid"
    for X in (ground.labels(members(subset)) for subset in unknown.dependent):
        if M.rank(X) == len(X):
            yield f"{brief(X)} is independent in its matroid"
    for size, bases in unknown.excluded:
        if by_bases(ground.elements, _bases(M, ground)).has_minor(by_bases(range(size), bases)):
            yield "its matroid has an excluded minor"
    if unknown.colorable is not None:
        # With q copies of each element, p colors do if and only if no set is denser than p/q.
        p, q = max(
            Fraction(int(unknown.colorable * j), j) for j in range(1, n + 1)
        ).as_integer_ratio()
        copies = read_problem(
            [Pullback(M, {(x, k): e for x, e in enumerate(ground.elements) for k in range(q)})]
        )
        classes = color_classes(run(copies.instance(), read_options()).colors or ())
        yield from copies.faults(classes)
        if len(classes) > p:
            yield f"its matroid alone needs more than {unknown.colorable} colors"


def _bases(M: Any, ground: GroundSet) -> list[int]:
    return [sum(1 << ground.index[e] for e in basis) for basis in M.bases()]
