"""``color``, ``pack`` and ``arrange`` as values, for the functions that take a ``question``.

A sweep, or a statement about all matroids, gets one of those three functions and a dict of its
arguments. The *kind* of the question is the subclass of ``Question`` that reads such a dict.
The three functions themselves make no use of this module.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from inspect import signature
from typing import Any

from .arrange import ArrangementQuestion, arrange
from .color import ColoringQuestion, color
from .pack import PackingQuestion, pack
from .question import Question

_FUNCTION_OF_KIND: dict[type[Question], Callable[..., object]] = {
    ColoringQuestion: color,
    PackingQuestion: pack,
    ArrangementQuestion: arrange,
}
#: The names that a dict of arguments may have. The matroids and the progress bar are passed apart.
_ARGUMENTS_OF_KIND = {
    kind: set(signature(function).parameters) - {"matroids", "progress"}
    for kind, function in _FUNCTION_OF_KIND.items()
}
#: Each kind under the name that it has in stored files.
KINDS = {kind.name: kind for kind in _FUNCTION_OF_KIND}


def kind_of(function: Any) -> type[Question]:
    """Return the kind of question that ``color``, ``pack`` or ``arrange`` asks."""
    for kind, known in _FUNCTION_OF_KIND.items():
        if function is known:
            return kind
    shown = getattr(function, "__name__", repr(function))
    raise TypeError(f"question must be one of the functions color, pack and arrange, not {shown}")


def is_argument(name: object) -> bool:
    """Return whether ``color``, ``pack`` or ``arrange`` has an argument of this name."""
    if not isinstance(name, str):
        return False
    return name == "matroids" or any(name in names for names in _ARGUMENTS_OF_KIND.values())


def check_arguments(kind: type[Question], names: Iterable[Any], caller: str) -> None:
    """Raise a ``TypeError`` in the name of ``caller`` if the question does not take all names.

    The error gives the first such name in alphabetical order, and another question that takes it,
    if there is one.
    """
    unknown = set(names) - _ARGUMENTS_OF_KIND[kind]
    if not unknown:
        return
    name = min(unknown, key=str)
    message = f"{caller} got an unexpected keyword argument {name!r}"
    for other, function in _FUNCTION_OF_KIND.items():
        if name in _ARGUMENTS_OF_KIND[other]:
            raise TypeError(f"{message}; it belongs to question={function.__name__}")
    raise TypeError(message)
