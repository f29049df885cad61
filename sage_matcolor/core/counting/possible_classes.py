"""The list of all possible classes, where tight limits or a given size make it short."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from ..basics.bitsets import bitset, members
from ..engine.stage import charged
from ..exact.classes import MOST_ELEMENTS, SLICE, full_classes, listed_classes, tight_constraints
from ..model.constraints import KnownConstraints
from ..model.proofs import CONFLICT, RankConstraint
from ..model.propagation import Propagation


def filled_constraints(
    constraints: KnownConstraints, count: int, size: int | None
) -> list[RankConstraint] | None:
    """Limits that cover the ground set, and that each of so many classes fills."""
    n = constraints.instance.n
    if not 0 < n <= MOST_ELEMENTS or constraints.instance.colors_differ():
        return None
    tight = (
        tight_constraints(n, constraints.with_ranks, count)
        if size is None or count * size == n
        else None
    )
    if tight is not None or size is None:
        return tight
    forced = (cover for cover in constraints.covers if not cover.spare(size) and cover.is_even(n))
    filled = [constraint for cover in forced for constraint in cover.constraints]
    # A class that fills a cover has the size, so the limit that says only that is a last resort.
    proper = [
        constraint
        for constraint in filled
        if (len(constraint.elements), constraint.rank) != (n, size)
    ]
    return proper or [RankConstraint(CONFLICT, range(n), size)]


def possible_classes(
    constraints: KnownConstraints, count: int, size: int | None = None
) -> Generator[float, None, list[int] | None]:
    """Of a coloring, or of a packing of this ``size``; ``None`` if they cannot be listed.

    With lists, a class also has the bit n + c of its color c.
    """
    if (filled := filled_constraints(constraints, count, size)) is None:
        return None

    def listing() -> Iterator[int | None]:
        n, known = constraints.instance.n, constraints.with_ranks
        for usable, needed, color in _kinds(constraints, count):
            demands = [*(RankConstraint(CONFLICT, [x], 1) for x in members(needed)), *filled]
            for found in full_classes(n, known, demands, constraints.unlisted, set(), usable):
                yield None if found is None else found | color

    return (yield from charged(listed_classes(listing()), lambda _: SLICE))


def _kinds(constraints: KnownConstraints, count: int) -> list[tuple[int, int, int]]:
    """For each kind of class: what it may hold, what it must hold, and the bit of its color."""
    instance = constraints.instance
    if (allowed := instance.allowed(range(count))) is None:
        return [(-1, 0, 0)]
    may = [0] * (instance.palette or count)
    for x, colors in enumerate(Propagation(constraints, allowed).lists):
        constraints.monitor.tick()
        for c in colors:
            may[c] |= 1 << x
    if instance.lists is not None:
        return [(mask, 0, 1 << instance.n + c) for c, mask in enumerate(may)]
    fixed = instance.fixed or {}
    kinds = range(min(instance.given_colors() + 1, count))
    return [(may[c], bitset(x for x in fixed if fixed[x] == c), 0) for c in kinds]
