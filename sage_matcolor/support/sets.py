"""Sage's finite sets, in a form that mixes with the frozensets of Sage's matroids.

Sage's matroids give their sets as frozensets, and our results give theirs as Sage's ``Set``. The
operators ``-``, ``&``, ``|`` and ``^`` do not work between those two, so a user could not write
``M.groundset() - X``. With an ``ElementSet`` they do, and the left operand decides the result's type.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.sets.set import Set, Set_object_enumerated


class ElementSet(Set_object_enumerated):
    """A Sage ``Set`` whose operators also take Python's sets. It is saved as a plain ``Set``."""

    def __init__(self, elements: Iterable[Any]) -> None:
        super().__init__(frozenset(elements))

    def _as_left_operand(self, operator: str, right: Any) -> Any:
        """Return the result of the method named ``operator`` on this set and ``right``, as Sage's."""
        if isinstance(right, (set, frozenset)):
            return ElementSet(getattr(frozenset(self), operator)(right))
        return getattr(Set(list(self)), operator)(right)

    def _as_right_operand(self, operator: str, left: Any) -> Any:
        """Return the result of the method named ``operator`` on a Python set ``left`` and this one."""
        if isinstance(left, (set, frozenset)):
            return getattr(left, operator)(frozenset(self))
        return NotImplemented

    def __sub__(self, other: Any) -> Any:
        return self._as_left_operand("__sub__", other)

    def __and__(self, other: Any) -> Any:
        return self._as_left_operand("__and__", other)

    def __or__(self, other: Any) -> Any:
        return self._as_left_operand("__or__", other)

    def __xor__(self, other: Any) -> Any:
        return self._as_left_operand("__xor__", other)

    def __rsub__(self, other: Any) -> Any:
        return self._as_right_operand("__sub__", other)

    def __rand__(self, other: Any) -> Any:
        return self._as_right_operand("__and__", other)

    def __ror__(self, other: Any) -> Any:
        return self._as_right_operand("__or__", other)

    def __rxor__(self, other: Any) -> Any:
        return self._as_right_operand("__xor__", other)

    def __reduce__(self) -> tuple[Any, ...]:
        return Set, (list(self),)
