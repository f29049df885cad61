"""``Condition``, and the connectives that join conditions. The connectives take plain truth values too.

A condition is a formula about unknown matroids, which the prover decides later. It is kept in two
forms. The *written* one (written.py) is what the user wrote, and is printed and exported. The
*expanded* one is for the prover, and is made of other expanded conditions, its *parts*. It has these
kinds:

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

A condition on a set variable cannot be expanded, and has the kind "on variables". It serves only to
find the short form of a quantifier (short_forms.py), and never gets to the prover.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from typing import Any, NoReturn

from sage.structure.sage_object import SageObject

from ...core.basics.bitsets import members
from ...display.tables import latex_paragraph
from ...support.arguments import as_integer, as_short_list
from ...support.storage import Immutable
from .written import FALSE, TRUE, UnknownMatroid, Written

#: The most parts of one connective, so that an endless generator gets a quick error.
MAX_PARTS = 200_000


class Condition(Immutable, SageObject):
    """
    Something that may hold for unknown matroids, such as ``M.is_basis(X)`` of an :class:`AnyMatroid`.

    Conditions are joined by :func:`all_of`, :func:`any_of`, :func:`none_of`, :func:`at_least`,
    :func:`implies`, quantifiers such as :func:`for_each_subset` and paths such as :func:`has_path`, or
    by ``&``, ``|`` and ``~``. One is the ``claim`` of :func:`check_all_matroids`, or its ``assuming``. It
    has no truth value of its own, so Python's ``and``, ``or``, ``not`` and ``if`` refuse it.

    EXAMPLES::

        sage: M = AnyMatroid(4)
        sage: M.is_independent([0, 1]) & ~M.is_independent([1, 2])
        Condition: {0, 1} is independent and {1, 2} is not independent
        sage: not M.is_simple()
        Traceback (most recent call last):
        ...
        TypeError: a condition on an unknown matroid is neither true nor false yet; in the place of and, or, not, all, any and if, use all_of, any_of, none_of and implies
    """

    def __init__(self, kind: str, data: Any, parts: Sequence[Condition] = ()) -> None:
        """Make an expanded condition, of one of the kinds that the module's docstring lists."""
        # Users' pickles hold these three attributes by name, and the kinds as these strings.
        self._kind = kind
        self._data = data
        self._parts = parts

    def _written_as(self, written: Written) -> Condition:
        """Return a condition that has this one's expanded form, and that written form."""
        condition = Condition(self._kind, self._data, self._parts)
        condition.__dict__["_written"] = written
        return condition

    @cached_property
    def _written(self) -> Written:
        """The written form. A condition from the pickle of an earlier release has none, and gets its expanded form."""
        if self._kind == "rank":
            matroid, subset, rank = self._data
            if rank == subset.bit_count():
                return Written("independent", (matroid, labels_of(matroid, subset)))
            return Written("rank", (matroid, labels_of(matroid, subset), rank))
        parts = [part._written for part in self._parts]
        if self._kind == "path":
            graph = self._data
            details = graph.labels, graph.successors, tuple(sorted(graph.goals)), graph.most_steps
            return Written("path", details, parts)
        return Written(self._kind, () if self._kind == "not" else (self._data,), parts)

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
        return negation(self)._written_as(Written("not", parts=[self._written]))

    def __and__(self, other: Any) -> Any:
        return all_of([self, other])

    def __or__(self, other: Any) -> Any:
        return any_of([self, other])

    __rand__ = __and__
    __ror__ = __or__

    def _brief(self) -> str:
        """Return the condition in words, which only count its parts if it is long."""
        from .brief import brief_of_written

        return brief_of_written(self._written)

    def _repr_(self) -> str:
        return f"Condition: {self._brief()}"

    def _latex_(self) -> str:
        return latex_paragraph(self._brief())


def labels_of(matroid: UnknownMatroid, subset: int) -> frozenset[Hashable]:
    """Return a set, which is given as bits, by the labels that it has in an ``AnyMatroid``."""
    return frozenset(matroid._ground.labels(members(subset)))


def written_form(value: Condition | bool) -> Written:
    """Return a condition or a truth value as it was written."""
    if isinstance(value, Condition):
        return value._written
    return TRUE if value else FALSE


def only_written(written: Written) -> Condition:
    """Return the condition with this written form, which depends on a variable and so has no expanded form."""
    return Condition("on variables", None)._written_as(written)


def negation(condition: Condition) -> Condition:
    """Return the expanded form of a condition's negation. Two negations cancel."""
    if condition._kind == "not":
        return condition._parts[0]
    return Condition("not", None, [condition])


def conjunction(parts: Sequence[Condition]) -> Condition:
    """Return the expanded form of "all these hold"."""
    return Condition("at least", len(parts), parts)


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


def _negated(value: Condition | bool) -> Condition | bool:
    """Return the negation of a truth value, or the expanded negation of a condition."""
    return negation(value) if isinstance(value, Condition) else not value


def joined(word: str, parts: list[Condition | bool], k: int = 0) -> Condition | bool:
    """Return the parts joined by "all of", "any of", "none of", "implies", or "at least" ``k``.

    The result is a truth value if all parts are such. Otherwise it is expanded to a count of conditions.
    Each ``True`` lowers the number that is needed there, and each ``False`` is left out.
    """
    counted = parts
    if word == "none of":
        counted = list(map(_negated, parts))
    elif word == "implies":
        premise, conclusion = parts
        counted = [_negated(premise), conclusion]
    everything = len(parts)
    needed = {"all of": everything, "none of": everything, "any of": 1, "implies": 1, "at least": k}

    undecided = [part for part in counted if isinstance(part, Condition)]
    still_needed = needed[word] - sum(part is True for part in counted)
    if not undecided:
        return still_needed <= 0
    written = Written(word, (k,) if word == "at least" else (), list(map(written_form, parts)))
    return Condition("at least", still_needed, undecided)._written_as(written)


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
    return joined("all of", _read_parts(conditions, "all_of"))


def any_of(conditions: Any) -> Any:
    """
    Return the condition that at least one of these holds. The input is that of :func:`all_of`.

    EXAMPLES::

        sage: M = AnyMatroid(3)
        sage: any_of(M.is_dependent([0, e]) for e in (1, 2))
        Condition: {0, 1} is dependent or {0, 2} is dependent
    """
    return joined("any of", _read_parts(conditions, "any_of"))


def none_of(conditions: Any) -> Any:
    """
    Return the condition that none of these holds. The input is that of :func:`all_of`.

    Unlike ``~``, it also negates a plain truth value.

    EXAMPLES::

        sage: none_of([matroids.Uniform(1, 2).is_simple()])
        True
    """
    return joined("none of", _read_parts(conditions, "none_of"))


def at_least(k: Any, conditions: Any) -> Any:
    """
    Return the condition that at least ``k`` of these hold. The input is that of :func:`all_of`.

    EXAMPLES::

        sage: M = AnyMatroid(5, 2)
        sage: at_least(4, (M.is_basis(X) for X in Subsets(range(5), 2)))
        Condition: at least 4 of 10 conditions hold
    """
    needed = as_integer(k, "k", least=None)
    return joined("at least", _read_parts(conditions, "at_least"), needed)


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
    return joined("implies", [premise, conclusion])
