"""``Condition``, and the connectives. They take plain truth values too."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn

from sage.structure.sage_object import SageObject

from ...core.basics.bitsets import members
from ...display.tables import latex_paragraph
from ...support.arguments import as_integer, as_short_list
from ...support.labels import brief, counted, listed
from ...support.storage import Immutable

#: Of one connective.
MOST_PARTS = 200_000
#: A condition prints with so many parts of each connective, down to this depth, and within so many letters.
_SHOWN_PARTS, _SHOWN_DEPTH, _SHOWN_LETTERS = 4, 3, 400


class Condition(Immutable, SageObject):
    """
    Something that may hold for unknown matroids, such as ``M.is_basis(X)`` of an :class:`AnyMatroid`.

    Conditions are joined by :func:`all_of`, :func:`any_of`, :func:`none_of`, :func:`at_least`,
    :func:`implies` and :func:`has_path`, or by ``&``, ``|`` and ``~``. One is the ``claim`` of
    :func:`check_all_matroids`, or its ``assuming``. It has no truth value of its own, so Python's
    ``and``, ``or``, ``not`` and ``if`` refuse it.

    EXAMPLES::

        sage: M = AnyMatroid(4)
        sage: M.is_independent([0, 1]) & ~M.is_independent([1, 2])
        Condition: {0, 1} is independent and {1, 2} is dependent
        sage: not M.is_simple()
        Traceback (most recent call last):
        ...
        TypeError: a condition on an unknown matroid is neither true nor false yet; in the place of and, or, not, all, any and if, use all_of, any_of, none_of and implies
    """

    def __init__(
        self, kind: str, data: Any, parts: Sequence[Condition] = (), words: Any = None
    ) -> None:
        """
        The ``kind`` is "rank", whose data are a matroid, a set as bits and a least rank; "not";
        "at least", with the number; or "path", with the core's ``Path``. ``words()`` describes it.
        """
        self._kind, self._data, self._parts, self._words = kind, data, parts, words

    def _described(self, words: Callable[[], str]) -> Condition:
        return Condition(self._kind, self._data, self._parts, words)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a condition on an unknown matroid is neither true nor false yet; in the place of and, "
            "or, not, all, any and if, use all_of, any_of, none_of and implies"
        )

    def __eq__(self, other: Any) -> Any:
        raise TypeError("conditions are not compared; for 'if and only if', use implies both ways")

    __ne__ = __eq__

    def __hash__(self) -> int:
        return id(self)

    def __invert__(self) -> Condition:
        return self._parts[0] if self._kind == "not" else Condition("not", None, [self])

    def __and__(self, other: Any) -> Any:
        return all_of([self, other])

    def __or__(self, other: Any) -> Any:
        return any_of([self, other])

    __rand__, __ror__ = __and__, __or__

    def _text(self, depth: int) -> str:
        if self._words is not None:
            return str(self._words())
        if self._kind == "rank":
            return _rank_text(True, *self._data)
        if self._kind == "not":
            (inner,) = self._parts
            if inner._kind == "rank" and inner._words is None:
                return _rank_text(False, *inner._data)
            return f"not ({inner._text(depth)})"
        if self._kind == "path":
            length = self._data.most_steps
            limit = "" if length is None else f" of at most {counted(length, 'step')}"
            return f"there is a path{limit} to a goal, among {counted(len(self._parts), 'state')}"
        return self._count_text(depth)

    def _count_text(self, depth: int) -> str:
        needed, count = self._data, len(self._parts)
        if not 0 < needed <= count:
            return "true" if needed <= 0 else "false"
        amount = "all" if needed == count else "one" if needed == 1 else f"at least {needed}"
        if not depth or count > _SHOWN_PARTS:
            return f"{amount} of {count:,} conditions hold{'s' * (amount == 'one')}"
        texts = [part._text(depth - 1) for part in self._parts]
        texts = [f"({text})" if " and " in text or " or " in text else text for text in texts]
        if amount in ("all", "one"):
            return (" and " if amount == "all" else " or ").join(texts)
        return f"{amount} of these hold: {listed(texts)}"

    def _brief(self) -> str:
        texts = (self._text(depth) for depth in range(_SHOWN_DEPTH, 0, -1))
        return next((text for text in texts if len(text) <= _SHOWN_LETTERS), self._text(0))

    def _repr_(self) -> str:
        return f"Condition: {self._brief()}"

    def _latex_(self) -> str:
        return latex_paragraph(self._brief())


def set_text(matroid: Any, subset: int) -> str:
    return brief(matroid._ground.labels(members(subset)))


def _rank_text(holds: bool, matroid: Any, subset: int, least: int) -> str:
    if least == subset.bit_count():
        return f"{set_text(matroid, subset)} is {'in' * holds}dependent"
    return f"{set_text(matroid, subset)} has rank {'at least' if holds else 'below'} {least}"


def constant(holds: bool) -> Condition:
    return Condition("at least", 0 if holds else 1)


def as_condition(value: Any, name: str) -> Condition | bool:
    if isinstance(value, Condition):
        return value
    if type(value).__name__ in ("bool", "bool_"):  # NumPy's too
        return bool(value)
    hint = "; ~ does not negate True or False, but none_of([...]) does" * (
        type(value) is int and value < 0
    )
    hint += "; join several with all_of or any_of" * isinstance(value, (list, tuple, set, Iterator))
    raise TypeError(f"{name} must be a condition, True or False, not {value!r:.80}{hint}")


def _read(conditions: Any, caller: str) -> list[Condition | bool]:
    if isinstance(conditions, (Condition, bool)):
        raise TypeError(f"{caller} takes one collection of conditions, such as [a, b]")
    parts = as_short_list(conditions, f"the argument of {caller}", MOST_PARTS)
    name = f"each part of {caller}"
    return [part if type(part) is Condition else as_condition(part, name) for part in parts]


def _at_least(needed: int, parts: list[Condition | bool]) -> Any:
    open_parts = [part for part in parts if isinstance(part, Condition)]
    needed -= sum(part is True for part in parts)
    return Condition("at least", needed, open_parts) if open_parts else needed <= 0


def negation(value: Condition | bool) -> Condition | bool:
    return ~value if isinstance(value, Condition) else not value


def all_of(conditions: Any) -> Any:
    """
    Return the condition that all of these hold.

    They may be a :class:`Condition` or a truth value each. If all are truth values, so is the
    result. So one function can state a property of an unknown matroid and test it on a real one.

    EXAMPLES::

        sage: splits = lambda M: all_of([M.is_basis([0, 1]), M.is_basis([2, 3])])
        sage: splits(AnyMatroid(4, 2))
        Condition: {0, 1} is a basis and {2, 3} is a basis
        sage: splits(matroids.Uniform(2, 4))
        True
    """
    parts = _read(conditions, "all_of")
    return _at_least(len(parts), parts)


def any_of(conditions: Any) -> Any:
    """
    Return the condition that at least one of these holds. The input is that of :func:`all_of`.

    EXAMPLES::

        sage: M = AnyMatroid(3)
        sage: any_of(M.is_dependent([0, e]) for e in (1, 2))
        Condition: {0, 1} is dependent or {0, 2} is dependent
    """
    return _at_least(1, _read(conditions, "any_of"))


def none_of(conditions: Any) -> Any:
    """
    Return the condition that none of these holds. The input is that of :func:`all_of`.

    Unlike ``~``, it also negates a plain truth value.

    EXAMPLES::

        sage: none_of([matroids.Uniform(1, 2).is_simple()])
        True
    """
    parts = list(map(negation, _read(conditions, "none_of")))
    return _at_least(len(parts), parts)


def at_least(k: Any, conditions: Any) -> Any:
    """
    Return the condition that at least ``k`` of these hold. The input is that of :func:`all_of`.

    EXAMPLES::

        sage: M = AnyMatroid(5, 2)
        sage: at_least(4, (M.is_basis(X) for X in Subsets(range(5), 2)))
        Condition: at least 4 of 10 conditions hold
    """
    return _at_least(as_integer(k, "k", least=None), _read(conditions, "at_least"))


def implies(a: Any, b: Any) -> Any:
    """
    Return the condition that ``b`` holds if ``a`` does. Each may be a plain truth value.

    EXAMPLES::

        sage: M = AnyMatroid(3)
        sage: check_all_matroids(M, claim=implies(M.is_basis([0, 1]), M.is_dependent([0, 1, 2]))).holds()
        True
    """
    return _at_least(1, [negation(as_condition(a, "a")), as_condition(b, "b")])
