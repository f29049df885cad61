"""Unknowns that meet the hypotheses of a statement, so that a "true" is not an empty one."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.basics.monitor import Monitor
from ...support.labels import listed
from ..language.unknown import NO_MATROID
from ..prover.cases import example
from ..prover.statement import Statement, Unknown
from ..stating.found import Found


def example_of(statement: Statement, monitor: Monitor) -> list[Found]:
    """If there are none, the error names few of the hypotheses."""
    n, conditions = statement.n, statement.conditions
    found = [_matroid(n, unknown, monitor) for unknown in statement.unknowns]
    ranks = [unknown.largest_rank(n) for unknown in statement.unknowns]
    if conditions.assuming and (
        any(found) or not conditions.in_uniform_matroids(ranks)(conditions.assuming)
    ):
        monitor.begin(lambda: "looking for matroids that meet the assumed condition", timed=True)
        together = example(Statement(n, statement.unknowns, conditions._replace(claim=0)), monitor)
        if together is None:
            raise ValueError(
                NO_MATROID + "the condition in assuming fails whenever the others hold"
            )
        found = list(together)
    if statement.graph:
        found.append([])
    if statement.lists:
        found.append([(1 << statement.lists.size) - 1] * n)
    return found


def _matroid(n: int, unknown: Unknown, monitor: Monitor) -> Found:
    if unknown.has_uniform_example():
        return None
    monitor.begin(lambda: "looking for a matroid that meets the hypotheses", timed=True)
    if (found := example(Statement(n, [unknown]), monitor)) is not None:
        return found[0]
    weakest = Unknown(unknown.rank)
    for name in "colorable", "independent", "dependent", "girth", "binary", "excluded":
        weaker = unknown._replace(**{name: getattr(weakest, name)})
        if getattr(unknown, name) and weaker != unknown and not weaker.has_uniform_example():
            is_small = weaker.number_of_sets(n) <= unknown.number_of_sets(n)
            if is_small and not example(Statement(n, [weaker]), monitor):
                unknown = weaker
    raise ValueError(f"{NO_MATROID}on {n} elements, none has {listed(list(_names(unknown)))}")


def _names(unknown: Unknown) -> Iterator[str]:
    for name in "binary", "rank", "colorable", "girth":
        if getattr(unknown, name) != getattr(Unknown(None), name):
            yield f"{name}={getattr(unknown, name)}"
    yield from (
        f"the sets in {name}" for name in ("independent", "dependent") if getattr(unknown, name)
    )
    yield from ["none of the excluded_minors"] * bool(unknown.excluded)
