"""A coloring in which a color has an unknown matroid of its own, stated as a condition."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from typing import Any

from ...core.basics.bitsets import bitset, members
from ...problem.problem import Problem
from ..language.conditions import all_of, any_of
from ..language.unknown import AnyMatroid

_MOST_ELEMENTS = 12


def coloring_condition(
    problem: Problem, common: Sequence[AnyMatroid], own: dict[Hashable, list[AnyMatroid]], most: int
) -> Any:
    """That the problem has a coloring with at most so many colors, whose classes suit the unknowns too."""
    n, labels, lists = len(problem.ground), problem.ground.labels, problem.allowed() or ()
    if n > _MOST_ELEMENTS:
        raise ValueError(
            f"with an AnyMatroid in by_color there may be {_MOST_ELEMENTS} elements, not {n}"
        )
    even = problem.equal and problem.equal.classes
    sizes = {n // even, -(-n // even)} if even else range(n + 1)
    takers = [bitset(x for x in range(n) if c in lists[x]) for c in range(problem.most_colors())]

    @cache
    def is_class(c: int, subset: int) -> Any:
        if subset.bit_count() not in sizes or any(problem.faults({c: members(subset)})):
            return False
        unknowns = [*common, *own.get(problem.color_label(c), ())]
        return all_of(M.is_independent(labels(members(subset))) for M in unknowns if subset)

    @cache
    def can_color(left: int, c: int, classes: int) -> Any:
        """With the colors from c on, and at most so many classes."""
        if c == len(takers) or classes < 0:
            return not left and classes >= 0
        options = _subsets(left & takers[c]) if c + 1 < len(takers) else [left & takers[c]]
        possible = (S for S in options if is_class(c, S) is not False)
        return any_of(
            all_of([is_class(c, S), can_color(left ^ S, c + 1, classes - bool(S))])
            for S in possible
        )

    return can_color((1 << n) - 1, 0, min(most, len(takers)))


def _subsets(whole: int) -> Iterator[int]:
    subset = whole
    while subset:
        yield subset
        subset = (subset - 1) & whole
    yield 0
