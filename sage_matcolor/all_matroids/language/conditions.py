"""``Condition``, and the connectives that join conditions. The connectives take plain truth values too.

A condition is a formula about unknown matroids. It is only written down here, and is decided later
by the prover. Its *parts* are the conditions that it is made of. There are four kinds:

==========  ===================================  ==================================================
kind        data                                 says
==========  ===================================  ==================================================
"rank"      an ``AnyMatroid``, a set, a number   The set has at least that rank in the matroid.
"not"       ``None``                             The one part fails.
"at least"  a number                             At least so many parts hold, counted with repeats.
"path"      the prover's graph of states         A path leads to a goal. Part s opens state s.
==========  ===================================  ==================================================

So a set is independent if it has at least its size as its rank, "all" is "at least the number of
parts", and "any" is "at least 1". A set is an integer whose bit x stands for element number x of the
matroid's ground set.

The prover's graph has ``most_steps``, the bound on the length of a path, which may be ``None``. In
messages, ``counted`` puts a number before its noun, and ``listed`` joins phrases as "a, b and c".
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn, Protocol

from sage.structure.sage_object import SageObject

from ...core.basics.bitsets import members
from ...display.tables import latex_paragraph
from ...support.arguments import as_integer, as_short_list
from ...support.labels import GroundSet, brief, counted, listed
from ...support.storage import Immutable

#: The most parts of one connective, so that an endless generator gets a quick error.
MAX_PARTS = 200_000
#: A connective with more parts than this prints only how many it has.
_SHOWN_PARTS = 4
#: Nested connectives are printed down to this depth, or less deep if that takes too many letters.
_SHOWN_DEPTH = 3
_SHOWN_LETTERS = 400


class MatroidOfCondition(Protocol):
    """What conditions and sums of ranks need of the ``AnyMatroid`` that they speak of."""

    _ground: GroundSet

    def _rank_bounds(self, subset: int) -> tuple[int, int]:
        """Return a lower and an upper bound that the hypotheses put on the rank of this set."""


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
        self,
        kind: str,
        data: Any,
        parts: Sequence[Condition] = (),
        words: Callable[[], str] | None = None,
    ) -> None:
        """
        Make a condition of one of the kinds that the module's docstring lists.

        ``words`` is a function that returns the text to print, such as "{0, 1} is a basis". It is
        a function because most conditions are never printed.
        """
        # Users' pickles hold these four attributes by name, and the kinds as these strings.
        self._kind = kind
        self._data = data
        self._parts = parts
        self._words = words

    def _described(self, words: Callable[[], str]) -> Condition:
        """Return a condition that says the same as this one, and prints as ``words()``."""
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
        """Return the negation of this condition. Two negations cancel."""
        if self._kind == "not":
            return self._parts[0]
        return Condition("not", None, [self])

    def __and__(self, other: Any) -> Any:
        return all_of([self, other])

    def __or__(self, other: Any) -> Any:
        return any_of([self, other])

    __rand__ = __and__
    __ror__ = __or__

    def _text(self, depth: int) -> str:
        """Return the condition in words, with connectives written out down to this depth.

        A condition that was given ``words`` prints as those. The negation of a plain "rank" has a
        wording of its own.
        """
        if self._words is not None:
            return self._words()
        if self._kind == "rank":
            return _rank_text(*self._data, holds=True)
        if self._kind == "not":
            (negated,) = self._parts
            if negated._kind == "rank" and negated._words is None:
                return _rank_text(*negated._data, holds=False)
            return f"not ({negated._text(depth)})"
        if self._kind == "path":
            steps = self._data.most_steps
            length = "" if steps is None else f" of at most {counted(steps, 'step')}"
            return f"there is a path{length} to a goal, among {counted(len(self._parts), 'state')}"
        return self._at_least_text(depth)

    def _at_least_text(self, depth: int) -> str:
        """Return a condition of the kind "at least" in words. At depth 0 its parts are only counted."""
        needed = self._data
        count = len(self._parts)
        if needed <= 0:
            return "true"
        if needed > count:
            return "false"

        if depth == 0 or count > _SHOWN_PARTS:
            if needed == count:
                return f"all of {count:,} conditions hold"
            if needed == 1:
                return f"one of {count:,} conditions holds"
            return f"at least {needed} of {count:,} conditions hold"

        texts = [_enclosed(part._text(depth - 1)) for part in self._parts]
        if needed == count:
            return " and ".join(texts)
        if needed == 1:
            return " or ".join(texts)
        return f"at least {needed} of these hold: {listed(texts)}"

    def _brief(self) -> str:
        """Return the condition in words, at the greatest depth at which the text is short enough."""
        for depth in range(_SHOWN_DEPTH, 0, -1):
            text = self._text(depth)
            if len(text) <= _SHOWN_LETTERS:
                return text
        return self._text(0)

    def _repr_(self) -> str:
        return f"Condition: {self._brief()}"

    def _latex_(self) -> str:
        return latex_paragraph(self._brief())


def set_text(matroid: MatroidOfCondition, subset: int) -> str:
    """Return a set, which is given as bits, in braces and by the labels that it has in an ``AnyMatroid``."""
    return brief(matroid._ground.labels(members(subset)))


def _rank_text(matroid: MatroidOfCondition, subset: int, rank: int, *, holds: bool) -> str:
    """Return in words that the set has at least this rank or, if ``holds`` is false, that it has not."""
    if rank == subset.bit_count():
        says = "is independent" if holds else "is dependent"
    else:
        says = f"has rank at least {rank}" if holds else f"has rank below {rank}"
    return f"{set_text(matroid, subset)} {says}"


def _enclosed(text: str) -> str:
    """Return the text of a part, in parentheses if it has a connective of its own."""
    has_connective = " and " in text or " or " in text
    return f"({text})" if has_connective else text


def constant(holds: bool) -> Condition:
    """Return a condition that always holds, or one that never does: at least 0, or 1, of no parts hold."""
    return Condition("at least", 0 if holds else 1)


def as_condition(value: Any, name: str) -> Condition | bool:
    """Return a user's value as a condition or a ``bool``, or raise a ``TypeError`` that calls it ``name``.

    Numbers are refused, though Python would take them for truth values, since they mostly come from a
    slip.
    """
    if isinstance(value, Condition):
        return value
    if type(value).__name__ in ("bool", "bool_"):  # NumPy's too
        return bool(value)
    message = f"{name} must be a condition, True or False, not {value!r:.80}"
    if type(value) is int and value < 0:  # in Python, ~True is -2
        message += "; ~ does not negate True or False, but none_of([...]) does"
    if isinstance(value, (list, tuple, set, Iterator)):
        message += "; join several with all_of or any_of"
    raise TypeError(message)


def _read_parts(conditions: Any, caller: str) -> list[Condition | bool]:
    """Return the collection that a user passed to the connective ``caller``, as a list of its parts."""
    if isinstance(conditions, (Condition, bool)):
        raise TypeError(f"{caller} takes one collection of conditions, such as [a, b]")
    parts = as_short_list(conditions, f"the argument of {caller}", MAX_PARTS)
    name = f"each part of {caller}"
    # The test of the type only saves a call for each of what may be very many parts.
    return [part if type(part) is Condition else as_condition(part, name) for part in parts]


def _at_least(needed: int, parts: list[Condition | bool]) -> Condition | bool:
    """Return the condition that at least ``needed`` parts hold, or a truth value if all parts are such.

    Each part that is ``True`` lowers the number that is needed, and one that is ``False`` is left out.
    """
    undecided = [part for part in parts if isinstance(part, Condition)]
    still_needed = needed - sum(part is True for part in parts)
    if not undecided:
        return still_needed <= 0
    return Condition("at least", still_needed, undecided)


def negation(value: Condition | bool) -> Condition | bool:
    """Return the negation of a condition or of a truth value."""
    if isinstance(value, Condition):
        return ~value
    return not value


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
    parts = _read_parts(conditions, "all_of")
    return _at_least(len(parts), parts)


def any_of(conditions: Any) -> Any:
    """
    Return the condition that at least one of these holds. The input is that of :func:`all_of`.

    EXAMPLES::

        sage: M = AnyMatroid(3)
        sage: any_of(M.is_dependent([0, e]) for e in (1, 2))
        Condition: {0, 1} is dependent or {0, 2} is dependent
    """
    return _at_least(1, _read_parts(conditions, "any_of"))


def none_of(conditions: Any) -> Any:
    """
    Return the condition that none of these holds. The input is that of :func:`all_of`.

    Unlike ``~``, it also negates a plain truth value.

    EXAMPLES::

        sage: none_of([matroids.Uniform(1, 2).is_simple()])
        True
    """
    negations = [negation(part) for part in _read_parts(conditions, "none_of")]
    return _at_least(len(negations), negations)


def at_least(k: Any, conditions: Any) -> Any:
    """
    Return the condition that at least ``k`` of these hold. The input is that of :func:`all_of`.

    EXAMPLES::

        sage: M = AnyMatroid(5, 2)
        sage: at_least(4, (M.is_basis(X) for X in Subsets(range(5), 2)))
        Condition: at least 4 of 10 conditions hold
    """
    needed = as_integer(k, "k", least=None)
    return _at_least(needed, _read_parts(conditions, "at_least"))


def implies(a: Any, b: Any) -> Any:
    """
    Return the condition that ``b`` holds if ``a`` does. Each may be a plain truth value.

    EXAMPLES::

        sage: M = AnyMatroid(3)
        sage: check_all_matroids(M, claim=implies(M.is_basis([0, 1]), M.is_dependent([0, 1, 2]))).holds()
        True
    """
    premise = as_condition(a, "a")
    conclusion = as_condition(b, "b")
    return _at_least(1, [negation(premise), conclusion])
