"""The methods of an ``AnyMatroid`` that a Sage matroid has too. Here they return conditions.

An ``AnyMatroid`` stands for every matroid that meets some hypotheses. So "X is a basis" has no truth
value yet. It is a ``Condition``, which each method builds by the definition, from conditions of the
form "this set has at least that rank". That is its expanded form, for the prover. Its written form
only names the property, which the checker defines by itself.

Inside this module a set is an integer, whose bit x stands for element number x of the ground set. So
``S | 1 << x`` is S with x, and ``S ^ T`` is S without its subset T.

``_ground.index`` is a dictionary from each element to its number. ``_ground.number`` also knows other
spellings of an element, and raises an error for anything else. ``_unknown.rank`` is ``None`` if the
hypotheses leave the rank open. ``constant(False)`` is a condition that never holds.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.basics.bitsets import bitset, members
from ...support.arguments import as_short_list
from .conditions import (
    MAX_PARTS,
    Condition,
    conjunction,
    constant,
    labels_of,
    negation,
    only_written,
)
from .ranks import RankSum
from .set_terms import SetTerm
from .written import UnknownMatroid, Written

if TYPE_CHECKING:
    from ..prover.statement import Unknown

#: With more elements, there are too many ways to split the ground set.
_MAX_FOR_CONNECTED = 13


class Properties(UnknownMatroid):
    """The base class that gives ``AnyMatroid`` these methods."""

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
        """Return the expanded condition that this set is independent: that its rank is at least its size."""
        condition = self._independence_by_set.get(subset)
        if condition is None:
            condition = Condition("rank", (self, subset, subset.bit_count()))
            self._independence_by_set[subset] = condition
        return condition

    @cached_property
    def _independence_by_set(self) -> dict[int, Condition]:
        """Return the table of what ``_independent`` has made, so that a large condition holds each once."""
        return {}

    @cached_property
    def _condition_by_property(self) -> dict[tuple[str, int], Condition]:
        """Return the table of what ``_has_property`` has made, so that a large condition holds each once."""
        return {}

    def _rank(self, subset: int | SetTerm) -> RankSum:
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

    def _has_property(self, X: Any, word: str, expand: Callable[[int], Condition]) -> Condition:
        """Return the condition that the user's set has the property of this name. ``expand`` gives its definition."""
        if isinstance(X, SetTerm):
            return only_written(Written(word, (self, X)))
        subset = self._subset(X, f"is_{word}")
        condition = self._condition_by_property.get((word, subset))
        if condition is None:
            condition = expand(subset)._written_as(Written(word, (self, labels_of(self, subset))))
            self._condition_by_property[word, subset] = condition
        return condition

    def _dependent(self, subset: int) -> Condition:
        """Return the expanded condition that this set is dependent."""
        return negation(self._independent(subset))

    def _basis(self, B: int) -> Condition:
        """Return the expanded condition that this set is a basis."""
        rank = self._unknown.rank
        parts = [self._independent(B)]
        if rank is None:  # no element can be added
            parts += [self._dependent(B | 1 << x) for x in self._outside(B)]
        elif B.bit_count() != rank:  # the bases are the independent sets of that size
            parts.append(constant(False))
        return conjunction(parts)

    def _circuit(self, C: int) -> Condition:
        """Return the expanded condition that this set is dependent, and is independent without any one element."""
        is_minimal = [self._independent(C ^ (1 << x)) for x in members(C)]
        return conjunction([self._dependent(C), *is_minimal])

    def _closed(self, F: int) -> Condition:
        """Return the expanded condition that each further element raises the rank of this set."""
        larger_ranks = [self._rank(F | 1 << x) for x in self._outside(F)]
        return conjunction([rank._expanded(">", self._rank(F)) for rank in larger_ranks])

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
            Condition: rank({0, 1, 2}) <= 2
        """
        if X is None:
            return self._rank(self._everything())
        return self._rank(X if isinstance(X, SetTerm) else self._subset(X, "rank"))

    def is_independent(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is independent.

        EXAMPLES::

            sage: AnyMatroid("abc").is_independent("ab")
            Condition: {'a', 'b'} is independent
        """
        return self._has_property(X, "independent", self._independent)

    def is_dependent(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is dependent.

        EXAMPLES::

            sage: AnyMatroid(3).is_dependent([0, 1])
            Condition: {0, 1} is dependent
        """
        return self._has_property(X, "dependent", self._dependent)

    def is_basis(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a basis.

        EXAMPLES::

            sage: AnyMatroid(3).is_basis([0, 1])
            Condition: {0, 1} is a basis
        """
        return self._has_property(X, "basis", self._basis)

    def is_circuit(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a circuit.

        EXAMPLES::

            sage: AnyMatroid(3).is_circuit([0, 1, 2])
            Condition: {0, 1, 2} is a circuit
        """
        return self._has_property(X, "circuit", self._circuit)

    def is_closed(self, X: Any) -> Condition:
        """
        Return the condition that ``X`` is a flat.

        EXAMPLES::

            sage: AnyMatroid(3).is_closed([0])
            Condition: {0} is closed
        """
        return self._has_property(X, "closed", self._closed)

    def is_simple(self) -> Condition:
        """
        Return the condition that no two elements are parallel.

        EXAMPLES::

            sage: AnyMatroid(3).is_simple()
            Condition: the matroid is simple
        """
        pairs = combinations(range(len(self._ground)), 2)
        parts = [self._independent(bitset(pair)) for pair in pairs]
        return conjunction(parts)._written_as(Written("simple", (self,)))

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
        sums = [self._rank(X) + self._rank(E ^ X) for X in sides]
        parts = [total._expanded(">", self._rank(E)) for total in sums]
        return conjunction(parts)._written_as(Written("connected", (self,)))
