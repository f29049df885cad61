"""The unknowns that the solver has found, as Sage's matroids and as the checker reads them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...core.basics.bitsets import members
from ...core.basics.subsets import subsets_of_size
from ...matroids.internal import basis_matroid, binary_matroid
from ..prover.statement import Unknown
from .full_statement import Claim

#: A matroid's bases, or its vectors if it is binary. ``None`` is the uniform one. After the matroids
#: come the edges of an unknown graph, and the unknown lists.
Found = Sequence[int] | None


def by_bases(elements: Sequence[Any], bases: Sequence[int]) -> Any:
    return basis_matroid(elements, ([elements[x] for x in members(B)] for B in bases))


def sage_matroids(claim: Claim, found: Sequence[Found]) -> list[Any]:
    from sage.matroids.basis_matroid import BasisMatroid

    elements, matroids = list(claim.problem.ground.elements), []
    for unknown, own in zip(claim.statement.unknowns, found, strict=False):
        rank = unknown.ranks(len(elements))[-1]
        if own is None:
            matroids.append(BasisMatroid(groundset=elements, rank=rank, nonbases=[]))
        elif unknown.binary:
            matroids.append(binary_matroid(own, elements, rank))
        else:
            matroids.append(by_bases(elements, own))
    return matroids


def bases_of(claim: Claim, found: Sequence[Found]) -> tuple[list[list[int]], list[int], list[int]]:
    """The bases of each matroid, the edges, and the lists."""
    statement = claim.statement
    pairs = zip(statement.unknowns, found, strict=False)
    return [_bases(statement.n, *pair) for pair in pairs], *claim.graph_and_lists(found)


def _bases(n: int, unknown: Unknown, found: Found) -> list[int]:
    from ...core.oracles.binary import Binary

    if found is None:
        return list(subsets_of_size(n, unknown.largest_rank(n)))
    if not unknown.binary:
        return list(found)
    matroid = Binary(found)
    rank = matroid.full_rank()
    return [S for S in subsets_of_size(n, rank) if matroid.rank(members(S)) == rank]
