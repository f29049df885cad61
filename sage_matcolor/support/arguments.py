"""Numbers and collections as users type them, checked once at the border.

Each ``as_...`` function returns a plain Python value, or raises an error in which ``name`` says what the
user has called it. A value *has keys* if it is a dict or acts like one. An *indexed family* has keys but
is no dict, as a Sage ``Family`` or a pandas ``Series``, and may also stand for its values. It is
*endless* if it is lazy and has too many keys to list. See ``keys.py``.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from difflib import get_close_matches
from functools import partial
from itertools import islice
from math import inf, isnan
from typing import Any

from sage.structure.element import Matrix, Vector

from .keys import (
    as_mapping,
    has_keys,
    is_endless,
    is_indexed_family,
    keys_are_positions,
    require_listable,
    values_in_order,
)
from .labels import UNORDERED, label_key, short_text
from .sage_env import is_networkx_graph, is_sage_graph


def as_integer(value: Any, name: str, least: int | None = 0) -> int:
    """Return an ``int`` for any whole number, ``3.0`` included. It must not be below ``least``.

    With ``least=None`` there is no lower bound. A string or a truth value is refused.
    """
    if isinstance(value, (str, bytes, bool)) or not hasattr(value, "__int__"):
        raise TypeError(f"{name} must be an integer, not {short_text(value)}")
    try:
        whole: int | None = int(value)
    except (TypeError, ValueError, OverflowError):
        whole = None
    if whole is None or whole != value:
        raise ValueError(f"{name} must be a whole number, not {short_text(value)}")
    if least is not None and whole < least:
        raise ValueError(f"{name} must be at least {least}, not {short_text(whole)}")
    return whole


def as_list(values: Any, name: str) -> list[Any]:
    """Return the items of any collection, and those of a set in an order that every process shares.

    ``label_key`` is that order, and ``UNORDERED`` are the types of sets. ``require_listable``
    refuses an endless family, and a table with two axes.
    """
    if type(values) in (list, tuple):
        return list(values)
    require_listable(values, name)
    try:
        items: Iterable[Any] = iter(values)
    except TypeError:
        raise TypeError(f"{name} must be a collection, not {short_text(values)}") from None
    if isinstance(values, UNORDERED):
        return sorted(items, key=label_key)
    return list(items)


def as_short_list(values: Any, name: str, most: int) -> list[Any]:
    """Return the items of a collection, and refuse more than ``most`` without reading them all."""
    require_listable(values, name)
    if isinstance(values, Iterable) and not isinstance(values, UNORDERED):
        values = islice(values, most + 1)
    items = as_list(values, name)
    if len(items) > most:
        raise ValueError(f"{name} is too large: it has more than {most:,} items")
    return items


def as_family(values: Any, name: str, read: Callable[[Any, str], list[Any]] = as_list) -> list[Any]:
    """Return the members of a collection of collections, such as lines, parts or bases.

    Python would run through a dict's keys, a string's letters or a graph's vertices, and each of
    those may look like a set. None of that is ever meant, so they are refused unless they are empty.
    An indexed family stands for its values. In the end ``read(values, name)`` lists the members.
    """
    if is_indexed_family(values):
        values = values_in_order(values, name)
    if has_keys(values) and values:
        raise TypeError(f"{name} must be a collection of collections, not a dict; try its values()")
    if isinstance(values, (str, bytes)) and values:
        raise TypeError(
            f"{name} must be a collection of collections, not a string; for one, write [{values!r}]"
        )
    if not isinstance(values, (list, tuple)) and is_graph(values) and len(values):
        raise TypeError(
            f"{name} must be a collection of collections, not a graph; try the list of its edges"
        )
    return read(values, name)


def as_sets(values: Any, name: str) -> list[list[Any]]:
    """Return the members of a collection of collections, each as a list."""
    return [as_list(member, f"{name}[{i}]") for i, member in enumerate(as_family(values, name))]


def as_row(values: Any, name: str) -> list[Any]:
    """Return items that mean something by their positions, as those of a vector do.

    A dict has no positions. An indexed family has them if its keys are 0, 1, ... in this order.
    """
    if not has_keys(values):
        return as_list(values, name)
    entries = as_mapping(values, name)
    if is_indexed_family(values) and keys_are_positions(entries):
        return list(entries.values())
    raise TypeError(f"{name} must be a list or a tuple, not the dict {short_text(entries)}")


def is_collection(value: Any) -> bool:
    """Return whether the value has items to run through. Sage's vectors have no ``__iter__``."""
    return isinstance(value, (Iterable, Vector))


def is_graph(value: Any) -> bool:
    """Return whether the value is a graph or a digraph of Sage or of NetworkX."""
    return is_sage_graph(value) or is_networkx_graph(value)


def is_number(value: Any) -> bool:
    """Return whether the value is one number. An array converts to ``int`` too, but has a length."""
    return hasattr(value, "__int__") and not hasattr(value, "__len__")


def is_unlimited(value: Any) -> bool:
    """Return whether the value is Sage's ``oo`` or Python's ``inf``."""
    return value is not None and bool(value == inf)


def is_function(value: Any) -> bool:
    """Return whether the value is meant to be called.

    Many of Sage's numbers, matrices and families can be called too, and so can ``G.edges`` in NetworkX.
    """
    if not callable(value) or is_number(value) or has_keys(value):
        return False
    return not isinstance(value, (Matrix, Vector, Set, *UNORDERED))


def as_dict_or_function(value: Any, name: str) -> Mapping[Any, Any] | Callable[..., Any]:
    """Return the entries of what has keys, or else a function. An endless family becomes a function."""
    if is_endless(value):
        return partial(_member, value, name)
    if has_keys(value):
        return as_mapping(value, name)
    if is_function(value):
        return value  # type: ignore[no-any-return]
    raise TypeError(f"{name} must be a dict or a function, not {type(value).__name__}")


def _member(family: Any, name: str, *arguments: Any) -> Any:
    """Return the member of a lazy family whose key is the one argument, or the tuple of several."""
    key = arguments[0] if len(arguments) == 1 else arguments
    keys = family.keys()
    if key not in keys:  # the family itself would apply its function to anything
        raise ValueError(f"{name} has no entry for {key!r}")
    return family[key]


def as_function(value: Any, name: str) -> Callable[[Any], Any]:
    """Return a function as it is, and what has keys as the function of its keys.

    A missing key is a ``ValueError``, unless a ``defaultdict`` has a default. The user's dict is
    not changed.
    """
    given = as_dict_or_function(value, name)
    if not isinstance(given, Mapping):
        return given

    def looked_up(key: Any) -> Any:
        if key in given:
            return given[key]
        if isinstance(given, defaultdict) and given.default_factory is not None:
            return given.default_factory()  # given[key] would store it
        raise ValueError(f"{name} has no entry for {key!r}")

    return looked_up


def as_choice(value: Any, name: str, choices: tuple[str, ...]) -> str:
    """Return the value if it is one of the ``choices``. The error for any other names the closest."""
    if isinstance(value, str) and value in choices:
        return value
    close = get_close_matches(str(value).lower(), choices, 1)
    hint = f" (did you mean {close[0]!r}?)" if close else ""
    raise ValueError(f"unknown {name} {value!r}{hint}; use one of {', '.join(map(repr, choices))}")


def as_seconds(value: Any) -> float | None:
    """Return a time limit in seconds, or ``None`` if it is infinite."""
    if isinstance(value, (str, bytes, bool)) or not hasattr(value, "__float__"):
        raise TypeError(f"time_limit must be a number of seconds, not {short_text(value)}")
    try:
        seconds = float(value)
    except OverflowError:
        seconds = inf if value > 0 else -inf
    if isnan(seconds) or seconds < 0:
        raise ValueError(f"time_limit must be at least 0 seconds, not {short_text(value)}")
    return None if seconds == inf else seconds
