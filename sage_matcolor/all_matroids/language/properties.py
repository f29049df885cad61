"""The methods of an ``AnyMatroid`` that a Sage matroid has too. Here they return conditions.

An ``AnyMatroid`` stands for every matroid that meets some hypotheses. So "X is a basis" has no truth
value yet. It is a ``Condition``, which each method builds by the definition, from conditions of the
form "this set has at least that rank".

Inside this module a set is an integer, whose bit x stands for element number x of the ground set. So
``S | 1 << x`` is S with x, and ``S ^ T`` is S without its subset T.

``_ground.index`` is a dictionary from each element to its number. ``_ground.number`` also knows other
spellings of an element, and raises an error for anything else. ``_unknown.rank`` is ``None`` if the
hypotheses leave the rank open. A comparison of two sums of ranks is a condition, and ``~`` negates
one. ``constant(False)`` is a condition that never holds.
"""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.basics.bitsets import bitset, members
from ...support.arguments import as_short_list
from ...support.labels import GroundSet
from .conditions import MAX_PARTS, Condition, all_of, constant, set_text
from .ranks import RankSum

if TYPE_CHECKING:
    from ..prover.statement import Unknown

#: With more elements, there are too many ways to split the ground set.
_MAX_FOR_CONNECTED = 13


class Properties:
    """The base class that gives ``AnyMatroid`` these methods."""

    #: The elements, and the number of each.
    _ground: GroundSet
    #: The hypotheses on the matroid.
    _unknown: Unknown

    def _subset(self, X: Any, method: str) -> int:
        """Return a user's collection of elements as bits. An error names the ``method`` that got it."""
        # A large condition has a million sets, so the usual types take a short way. If that fails,
        # the long way finds the element at fault.
        if type(X) in (frozenset, tuple, set, list):
            with suppress(KeyError, TypeError):
                return bitset(map(self._ground.index.__getitem__, X))
        where = f"the set of {method}()"
        elements = as_short_list(X, where, MAX_PARTS)
        return bitset(self._ground.number(e, where) for e in elements)

    def _everything(self) -> int:
        """Return the ground set as bits."""
        return (1 << len(self._ground)) - 1

    def _outside(self, subset: int) -> list[int]:
        """Return the numbers of the elements that are not in this set."""
        return members(self._everything() ^ subset)

    def _independent(self, subset: int) -> Condition:
        """Return the condition that this set is independent: that its rank is at least its size."""
        condition = self._independence_by_set.get(subset)
        if condition is None:
            condition = Condition("rank", (self, subset, subset.bit_count()))
            self._independence_by_set[subset] = condition
        return condition

    @cached_property
    def _independence_by_set(self) -> dict[int, Condition]:
        """Return the table of what ``_independent`` has made, so that a large condition holds each once."""
        return {}

    def _rank(self, subset: int) -> RankSum:
        """Return the rank of this set, as a sum with one term."""
        return RankSum([(1, self, subset)])

    def _rank_bounds(self, subset: int) -> tuple[int, int]:
        """Return a lower and an upper bound on this set's rank, in each matroid that meets the hypotheses.

        Sets with fewer elements than the girth are independent, and no set exceeds the matroid's rank.
        """
        size = subset.bit_count()
        rank = self._unknown.rank
        if rank is not None and subset == self._everything():
            return rank, rank
        least = min(size, self._unknown.girth - 1)
        most = size if rank is None else min(size, rank)
        return least, most

    def _of_a_set(self, parts: list[Condition], subset: int, words: str) -> Condition:
        """Return the condition that all ``parts`` hold, which prints as "<the set> is <words>"."""
        return _all_hold(parts)._described(lambda: f"{set_text(self, subset)} is {words}")

    def _of_the_whole(self, parts: list[Condition], words: str) -> Condition:
        """Return the condition that all ``parts`` hold, which prints as "the matroid on ... is <words>"."""
        return _all_hold(parts)._described(
            lambda: f"the matroid on {set_text(self, self._everything())} is {words}"
        )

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
        subset = self._everything() if X is None else self._subset(X, "rank")
        return self._rank(subset)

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
        B = self._subset(X, "is_basis")
        rank = self._unknown.rank
        parts = [self._independent(B)]
        if rank is None:  # no element can be added
            parts += [~self._independent(B | 1 << x) for x in self._outside(B)]
        elif B.bit_count() != rank:  # the bases are the independent sets of that size
            parts.append(constant(False))
        return self._of_a_set(parts, B, "a basis")

    def is_circuit(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a circuit.

        EXAMPLES::

            sage: AnyMatroid(3).is_circuit([0, 1, 2])
            Condition: {0, 1, 2} is a circuit
        """
        C = self._subset(X, "is_circuit")
        parts = [~self._independent(C)]
        parts += [self._independent(C ^ (1 << x)) for x in members(C)]  # each C - x is independent
        return self._of_a_set(parts, C, "a circuit")

    def is_closed(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a flat.

        EXAMPLES::

            sage: AnyMatroid(3).is_closed([0])
            Condition: {0} is closed
        """
        F = self._subset(X, "is_closed")
        # Each further element raises the rank.
        parts = [self._rank(F | 1 << x) > self._rank(F) for x in self._outside(F)]
        return self._of_a_set(parts, F, "closed")

    def is_simple(self) -> Condition:
        """
        Return the condition that no two elements are parallel.

        EXAMPLES::

            sage: AnyMatroid(3).is_simple()
            Condition: the matroid on {0, 1, 2} is simple
        """
        pairs = combinations(range(len(self._ground)), 2)
        parts = [self._independent(bitset(pair)) for pair in pairs]
        return self._of_the_whole(parts, "simple")

    def is_connected(self) -> Condition:
        """
        Return the condition that the matroid is no direct sum. It may have at most 13 elements.

        EXAMPLES::

            sage: M = AnyMatroid(4, 3)
            sage: check_all_matroids(M, claim=M.is_circuit(range(4)), assuming=M.is_connected()).holds()
            True
        """
        if len(self._ground) > _MAX_FOR_CONNECTED:
            raise ValueError(
                f"is_connected() is too large to state on {len(self._ground)} elements; "
                f"the limit is {_MAX_FOR_CONNECTED}"
            )
        # Always r(X) + r(E - X) ≥ r(E), with equality just if it is the direct sum of the two sides.
        # One side holds element 0, and the proper subsets that hold it are the odd numbers below E.
        # A single element has no such subset, and is connected.
        E = self._everything()
        sides = range(1, E, 2)
        parts = [self._rank(X) + self._rank(E ^ X) > self._rank(E) for X in sides]
        return self._of_the_whole(parts, "connected")


def _all_hold(parts: list[Condition]) -> Condition:
    """Return the condition that all these hold. Unlike ``all_of``, give a condition for no parts too."""
    condition: Condition = all_of(parts or [constant(True)])
    return condition
