"""Whether real objects meet the hypotheses on the unknown ones, by their own ranks and bases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from ...answers.unchecked import run
from ...checker.basics import down_closure
from ...checker.instance import has_minor
from ...checker.matroids import are_bases
from ...checker.statement import Minor
from ...core.basics.bitsets import members
from ...core.model.instance import color_classes
from ...matroids.internal import Pullback
from ...problem.constraints import read_problem
from ...problem.options import read_options
from ...support.labels import GroundSet, brief
from ..prover.statement import Unknown
from ..stating.found import Found
from ..stating.full_statement import Claim


def instance_faults(
    claim: Claim, matroids: Sequence[Any], found: Sequence[Found], holds: bool
) -> Iterator[str]:
    """Unless the statement ``holds``, a claimed condition has to fail for them too."""
    statement, ground = claim.statement, claim.problem.ground
    for M, unknown, own in zip(matroids, statement.unknowns, found, strict=False):
        yield from _matroid_faults(M, unknown, ground, own is None)
    edges, lists = claim.graph_and_lists(found)
    if (graph := statement.graph) and (
        any(edge.bit_count() != 2 or edge & ~graph.vertices for edge in edges)
        or any(sum(edge >> x & 1 for edge in edges) > graph.degree for x in range(statement.n))
    ):
        yield "its graph is not of the kind that was asked for"
    if (
        statement.lists
        and [own.bit_count() for own in lists] != [statement.lists.size] * statement.n
    ):
        yield "its lists are not of the kind that was asked for"
    conditions = statement.conditions
    if conditions.assuming or not holds:
        value = conditions.values(lambda k, S: matroids[k].rank(ground.labels(members(S))))
        if conditions.assuming and not value(conditions.assuming):
            yield "the assumed condition fails for its matroids"
        if conditions.claim and not holds and value(conditions.claim):
            yield "the claim holds for its counterexample"


def _matroid_faults(M: Any, unknown: Unknown, ground: GroundSet, is_uniform: bool) -> Iterator[str]:
    n = len(ground)
    # Sage's is_valid() compares all pairs of bases. A matrix or a uniform matroid needs no test.
    if not is_uniform and not unknown.binary and not are_bases(_bases(M, ground)):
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
        # Sage's has_minor() can take minutes on 15 elements. This looks once at each place.
        if has_minor(down_closure(_bases(M, ground)), n, Minor(size, map(members, bases))):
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
