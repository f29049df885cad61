"""The methods of an ``AnyMatroid`` that a Sage matroid has too. Here they return conditions."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.basics.bitsets import bitset, members
from ...support.arguments import as_short_list
from ...support.labels import GroundSet
from .conditions import MOST_PARTS, Condition, all_of, constant, set_text
from .ranks import RankSum

if TYPE_CHECKING:
    from ..prover.statement import Unknown

#: With more elements, there are too many ways to split the ground set.
_MOST_FOR_CONNECTED = 13


class Properties:
    _ground: GroundSet
    _unknown: Unknown

    def _subset(self, X: Any, method: str) -> int:
        if type(X) in (frozenset, tuple, set, list):  # a large condition has a million of these
            with suppress(KeyError, TypeError):
                return bitset(map(self._ground.index.__getitem__, X))
        where = f"the set of {method}()"
        return bitset(self._ground.number(e, where) for e in as_short_list(X, where, MOST_PARTS))

    def _everything(self) -> int:
        return (1 << len(self._ground)) - 1

    def _independent(self, subset: int) -> Condition:
        if (known := self._atoms.get(subset)) is None:
            known = self._atoms[subset] = Condition("rank", (self, subset, subset.bit_count()))
        return known

    @cached_property
    def _atoms(self) -> dict[int, Condition]:
        """So that a large condition holds each of them once."""
        return {}

    def _rank(self, subset: int) -> RankSum:
        return RankSum([(1, self, subset)])

    def _rank_bounds(self, subset: int) -> tuple[int, int]:
        """What the girth and a fixed rank say of this set's rank."""
        size, rank = subset.bit_count(), self._unknown.rank
        if rank is not None and subset == self._everything():
            return rank, rank
        return min(size, self._unknown.girth - 1), min(size, rank or size)

    def _saying(self, parts: list[Condition], subset: int, words: str) -> Condition:
        found: Condition = all_of(parts or [constant(True)])
        return found._described(lambda: f"{set_text(self, subset)} is {words}")

    def size(self) -> Integer:
        """
        Return the number of elements.

        EXAMPLES::

            sage: AnyMatroid("abc").size()
            3
        """
        return Integer(len(self._ground))

    def rank(self, X: Any = None) -> RankSum:
        """
        Return the rank of ``X``, by default of the ground set, as a :class:`RankSum`.

        EXAMPLES::

            sage: AnyMatroid(4).rank([0, 1, 2]) <= 2
            Condition: rank({0, 1, 2}) ≤ 2
        """
        return self._rank(self._everything() if X is None else self._subset(X, "rank"))

    def is_independent(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is independent.

        EXAMPLES::

            sage: AnyMatroid("abc").is_independent("ab")
            Condition: {'a', 'b'} is independent
        """
        return self._independent(self._subset(X, "is_independent"))

    def is_dependent(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is dependent.

        EXAMPLES::

            sage: AnyMatroid(3).is_dependent([0, 1])
            Condition: {0, 1} is dependent
        """
        return ~self._independent(self._subset(X, "is_dependent"))

    def is_basis(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a basis.

        EXAMPLES::

            sage: AnyMatroid(3).is_basis([0, 1])
            Condition: {0, 1} is a basis
        """
        B, rank = self._subset(X, "is_basis"), self._unknown.rank
        if rank is None:
            parts = [~self._independent(B | 1 << x) for x in members(self._everything() ^ B)]
        else:
            parts = [] if B.bit_count() == rank else [constant(False)]
        return self._saying([self._independent(B), *parts], B, "a basis")

    def is_circuit(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a circuit.

        EXAMPLES::

            sage: AnyMatroid(3).is_circuit([0, 1, 2])
            Condition: {0, 1, 2} is a circuit
        """
        C = self._subset(X, "is_circuit")
        smaller = (self._independent(C ^ 1 << x) for x in members(C))
        return self._saying([~self._independent(C), *smaller], C, "a circuit")

    def is_closed(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a flat.

        EXAMPLES::

            sage: AnyMatroid(3).is_closed([0])
            Condition: {0} is closed
        """
        F = self._subset(X, "is_closed")
        parts = [self._rank(F | 1 << x) > self._rank(F) for x in members(self._everything() ^ F)]
        return self._saying(parts, F, "closed")

    def is_simple(self) -> Condition:
        """
        Return the condition that no two elements are parallel.

        EXAMPLES::

            sage: AnyMatroid(3).is_simple()
            Condition: the matroid on {0, 1, 2} is simple
        """
        pairs = map(bitset, combinations(range(len(self._ground)), 2))
        return self._of_the_whole(list(map(self._independent, pairs)), "simple")

    def is_connected(self) -> Condition:
        """
        Return the condition that the matroid is no direct sum. It may have at most 13 elements.

        EXAMPLES::

            sage: M = AnyMatroid(4, 3)
            sage: check_all_matroids(M, claim=M.is_circuit(range(4)), assuming=M.is_connected()).holds()
            True
        """
        if len(self._ground) > _MOST_FOR_CONNECTED:
            raise ValueError(
                f"is_connected() is too large to state on {len(self._ground)} elements; "
                f"the limit is {_MOST_FOR_CONNECTED}"
            )
        E, rank = self._everything(), self._rank
        parts = [rank(X) + rank(E ^ X) > rank(E) for X in range(1, E, 2)]
        return self._of_the_whole(parts, "connected")

    def _of_the_whole(self, parts: list[Condition], words: str) -> Condition:
        found = self._saying(parts, self._everything(), words)
        return found._described(lambda: f"the matroid on {found._text(0)}")
