"""Set variables, and the sets that are built from them.

A quantifier learns the short form of its claim by calling the user's function on a *variable* in the
place of a real set. The variable knows ``|``, ``&`` and ``-``, or slices if it stands for an order, and
each of these gives a *term* that records what was done. A term has no length and no elements, so a
function that looks into its set fails on it. Users meet these objects only inside such a call.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from operator import and_, index, or_, sub
from typing import Any

_OPERATORS = {"|": or_, "&": and_, "-": sub}


class SetTerm:
    """A set that depends on some variable."""

    def __or__(self, other: Any) -> SetTerm:
        return Operation("|", self, _as_operand(other))

    def __and__(self, other: Any) -> SetTerm:
        return Operation("&", self, _as_operand(other))

    def __sub__(self, other: Any) -> SetTerm:
        return Operation("-", self, _as_operand(other))

    def __ror__(self, other: Any) -> SetTerm:
        return Operation("|", _as_operand(other), self)

    def __rand__(self, other: Any) -> SetTerm:
        return Operation("&", _as_operand(other), self)

    def __rsub__(self, other: Any) -> SetTerm:
        return Operation("-", _as_operand(other), self)


#: A real set of the user's elements, or a term.
Operand = frozenset[Hashable] | SetTerm


class Variable:
    """A variable is told from others by its identity. Its ``name`` is only printed."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return self.name


class SetVariable(Variable, SetTerm):
    """A variable that stands for a set."""


class OrderVariable(Variable):
    """A variable that stands for an order of some elements. Its slices are sets."""

    def __init__(self, name: str, length: int | None) -> None:
        """``length`` is the number of the elements, or ``None`` if that depends on another variable."""
        super().__init__(name)
        self._length = length

    def __getitem__(self, places: Any) -> Slice:
        if not isinstance(places, slice) or places.step is not None:
            raise TypeError("an order that is not known has only slices, such as a[1:3]")
        start = 0 if places.start is None else self._from_the_front(places.start)
        stop = None if places.stop is None else self._from_the_front(places.stop)
        return Slice(self, start, stop)

    def _from_the_front(self, position: Any) -> int:
        """Return an end of a slice as counted from the front. Python counts a negative one from the back."""
        if position >= 0:
            return index(position)
        if self._length is None:
            raise TypeError("an order of unknown length has no negative positions")
        return max(0, self._length + index(position))


class Operation(SetTerm):
    """The union, the intersection or the difference of two sets, by Python's sign for it."""

    def __init__(self, sign: str, left: Operand, right: Operand) -> None:
        self.sign = sign
        self.left = left
        self.right = right


class Slice(SetTerm):
    """The set ``order[start:stop]``. Neither end is negative."""

    def __init__(self, order: OrderVariable, start: int, stop: int | None) -> None:
        self.order = order
        self.start = start
        self.stop = stop


def _as_operand(value: Any) -> Operand:
    """Return the other side of an operation on a term. As for Python's own sets, it has to be a set."""
    if isinstance(value, SetTerm):
        return value
    if isinstance(value, (set, frozenset)):
        return frozenset(value)
    raise TypeError(f"a set goes with sets, not with {value!r:.80}")


def substituted(term: Operand, values: Mapping[Variable, Any]) -> Operand:
    """Return what the term would have been if these variables had had these values.

    A value is a real set, a real order, or another variable. An operation on two real sets is carried
    out, as Python would have done.
    """
    if isinstance(term, SetVariable):
        value: Operand = values.get(term, term)
        return value
    if isinstance(term, Slice):
        piece: Operand = values.get(term.order, term.order)[term.start : term.stop]
        return piece
    if isinstance(term, Operation):
        left = substituted(term.left, values)
        right = substituted(term.right, values)
        result: Operand = _OPERATORS[term.sign](left, right)
        return result
    return term


def are_equal(one: object, other: object) -> bool:
    """Return whether two real sets are equal, or two terms are built alike from the same variables."""
    if isinstance(one, Operation) and isinstance(other, Operation):
        has_equal_sides = are_equal(one.left, other.left) and are_equal(one.right, other.right)
        return one.sign == other.sign and has_equal_sides
    if isinstance(one, Slice) and isinstance(other, Slice):
        return (one.order, one.start, one.stop) == (other.order, other.start, other.stop)
    return one == other
