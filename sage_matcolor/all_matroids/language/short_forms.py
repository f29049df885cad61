"""Learning the short form of a user's function on sets, by calling it on a variable.

A quantifier or a path of exchanges first calls the function on each real set, and that alone gives it
its meaning. Then it calls the function once more, on a variable. The result is the *short form*, if
putting each real set in the place of the variable gives just what the function returned for that set.
A function that looks into its set raises an error on the variable, or returns something else. Its
results are then written out one by one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

from .conditions import Condition, as_condition, written_form
from .set_terms import Variable
from .written import Instantiation, UnknownMatroid, Written, mentioned

#: The checker follows the part of a quantifier by recursion, so a part that is nested deeper is written out.
_MAX_DEPTH = 100


def parameter_name(function: Any, default: str) -> str:
    """Return the name of the function's first parameter if a theorem may call a variable so, or else the default."""
    from ...checker.all_matroids.written import VARIABLE_NAME

    code = getattr(function, "__code__", None)
    if code is None or code.co_argcount == 0 or not VARIABLE_NAME.fullmatch(code.co_varnames[0]):
        return default
    return str(code.co_varnames[0])


def on_variable(
    kind: str, variable: Variable, details: tuple[Any, ...], function: Callable[[Any], Any]
) -> Written:
    """Return the condition of this kind that binds the variable, and has the function's value for it as its part.

    The variable gets another name if any other variable in the condition has its name, so that
    none is mistaken for another in the file.
    """
    part = written_form(as_condition(function(variable), "the value of the function"))
    written = Written(kind, (variable, *details), [part])
    taken = {
        thing.name
        for thing in mentioned(written)
        if isinstance(thing, Variable) and thing is not variable
    }
    if variable.name in taken:
        numbered = (f"{variable.name[0]}{i}" for i in count(1))
        variable.name = next(name for name in numbered if name not in taken)
    return written


def short_form(
    kind: str,
    variable: Variable,
    details: tuple[Any, ...],
    function: Callable[[Any], Any],
    cases: Iterable[tuple[Any, Condition | bool]],
) -> Written | None:
    """Return the condition of ``on_variable`` if it stands for these cases, and else ``None``.

    Each case is a real set or order, with the function's value for it.
    """
    try:
        written = on_variable(kind, variable, details, function)
    except (
        Exception
    ):  # the function has worked on real sets, so it fails only by looking into this one
        return None
    (part,) = written.parts or ()
    if not _has_only_elements(written) or _is_deeper_than(part, _MAX_DEPTH):
        return None
    for value, result in cases:
        if not Instantiation({variable: value}).gives(part, written_form(result)):
            return None
    return written


def _has_only_elements(written: Written) -> bool:
    """Return whether a condition speaks of some matroid, and all its real sets are sets of elements.

    A quantifier may also run over other things, such as indices. The statement has no names for those.
    """
    things = list(mentioned(written))
    grounds = [thing._ground.index for thing in things if isinstance(thing, UnknownMatroid)]
    labels = set().union(*(thing for thing in things if isinstance(thing, frozenset)))
    return bool(grounds) and labels <= grounds[0].keys()


def _is_deeper_than(written: Written, depth: int) -> bool:
    """Return whether the condition has a chain of more than so many parts, each inside the one before."""
    level = {written}
    for _ in range(depth + 1):
        level = {part for outer in level for part in outer.parts or ()}
        if not level:
            return False
    return True
