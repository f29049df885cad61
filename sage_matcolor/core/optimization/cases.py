"""The tree of cases of a branch and cut, and the proof that it gives.

A *case* is the set of solutions in which some variables are fixed at 0 or 1. It may be split on one
more variable, into two *parts*. The leaves of the tree always hold all solutions between them, so the
least of their bounds can be proved at any time.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf

from ..model.proofs import Duals
from ..model.proofs.objectives import CaseNode
from .relaxation import Suggestion
from .row_pool import RowPool


class Bound:
    """A bound on the objective in one case, and so in all its parts.

    Floating point gives an estimate of it, which guides the search. What it proves in whole numbers
    takes longer to work out, and so waits until something is to rest on it.
    """

    def __init__(
        self, pool: RowPool, fixed: Mapping[int, int], suggestion: Suggestion | None
    ) -> None:
        """Without a suggestion, nothing is known of the case."""
        self._pool = pool
        self._fixed = fixed
        self._suggestion = suggestion
        self.estimate = -inf if suggestion is None else suggestion.bound

    @cached_property
    def multipliers(self) -> list[tuple[int, int]]:
        """The pairs of a row of the pool and its whole multiplier."""
        return [] if self._suggestion is None else self._suggestion.multipliers()

    @cached_property
    def proved(self) -> float:
        """What the multipliers prove in whole numbers. It takes the place of the estimate."""
        self.estimate = self._pool.bound(self.multipliers, self._fixed)
        return self.estimate

    def reaches(self, value: float) -> bool:
        """Return true only if it is proved that no solution of the case is below this value."""
        return self.estimate >= value and self.proved >= value


@dataclass
class Case:
    """The solutions in which some variables are ``fixed``."""

    fixed: Mapping[int, int]
    bound: Bound
    #: If it has been split: the variable, and the cases in which that is 1 and 0.
    variable: int | None = None
    parts: list[Case] = field(default_factory=list)

    def split(self, variable: int) -> None:
        """Give the case its two parts, which inherit its bound."""
        self.variable = variable
        self.parts = [Case({**self.fixed, variable: value}, self.bound) for value in (1, 0)]

    def is_leaf_at(self, level: float) -> bool:
        """Return whether a proof of the bound ``level`` ends here: the case reaches it, or has no parts."""
        return not self.parts or self.bound.reaches(level)

    def down_to(self, level: float) -> Iterator[Case]:
        """Yield this case and those below it in preorder, but none below one that reaches the level."""
        stack = [self]
        while stack:
            case = stack.pop()
            yield case
            if not case.is_leaf_at(level):
                stack += reversed(case.parts)


def proof_of(root: Case, pool: RowPool, known_bound: float, best_value: float) -> Duals | None:
    """Return the proof of the least bound of the leaves, or ``None`` if that is no gain on the known one.

    In the proof's tree, a split case is its variable and a leaf is its multipliers. A case whose own
    bound is good enough becomes a leaf, even if it was split. No bound above ``best_value``, the value of
    the best solution, can be true, so a case that reaches that is good enough.

    An infinite bound would say that there is no solution at all. That is left to the question
    without the objective, whose proof says why.
    """
    estimates = (case.bound.estimate for case in root.down_to(inf) if case.is_leaf_at(inf))
    level = min(best_value, *estimates)
    if not known_bound < level < inf:
        return None
    tree: list[CaseNode] = []
    bound = inf
    for case in root.down_to(level):
        if case.is_leaf_at(level):
            tree.append(case.bound.multipliers)
            bound = min(bound, case.bound.proved)
        else:
            assert case.variable is not None
            tree.append(case.variable)
    return pool.proof(int(bound), tree) if known_bound < bound < inf else None
