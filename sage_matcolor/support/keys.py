"""Arguments that have keys: a dict, a Sage ``Family``, a pandas ``Series``, or anything with ``keys()``.

A ``Family`` and a ``Series`` are no ``Mapping``, and Python runs through their values. So code that
tests for a ``Mapping`` takes them for lists, and loses their keys. Ask ``has_keys`` instead. Such a value,
which has keys but is no ``Mapping``, is called an *indexed family*.

Keys are *positions* if they are 0, 1, ... in this order, as those of a ``Family`` made from a list.
In an error, ``name`` says what the user has called the value.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Set
from itertools import islice
from numbers import Integral
from typing import Any

from sage.sets.family import AbstractFamily

#: A lazy family with more keys is not listed. No table of costs has more entries.
MAX_KEYS = 5_000_000


def has_keys(value: Any) -> bool:
    """Return whether the value is to be read as a mapping, by ``as_mapping``.

    NetworkX's ``G.nodes`` and ``G.edges`` are both sets and mappings. People mean the sets.
    """
    if isinstance(value, (Set, type)):
        return False
    return callable(getattr(value, "keys", None)) and hasattr(value, "__getitem__")


def is_indexed_family(value: Any) -> bool:
    """Return whether the value has keys but is no dict, so that it may also stand for its values."""
    return has_keys(value) and not isinstance(value, Mapping)


def is_endless(value: Any) -> bool:
    """Return whether the value is a lazy family with too many keys to list."""
    return isinstance(value, AbstractFamily) and bool(value.cardinality() > MAX_KEYS)


def require_listable(value: Any, name: str) -> None:
    """Raise an error if the value has keys, and its entries cannot be listed one for each key.

    That is so for a table with two axes, such as a pandas ``DataFrame``, and for a lazy family with
    too many keys.
    """
    if is_indexed_family(value) and getattr(value, "ndim", 1) > 1:
        raise TypeError(
            f"{name} cannot be a {type(value).__name__}, since its rows or its columns may be meant; "
            "pass one column, or its stack() for the keys (row, column), "
            "or its to_dict() for a dict of its columns"
        )
    if is_endless(value):
        raise ValueError(f"{name} is too large: it has more than {MAX_KEYS:,} keys")


def as_mapping(value: Any, name: str) -> Mapping[Any, Any]:
    """Return a dict as it is, and the entries of anything else that has keys as a new dict.

    The keys of a ``Series`` may repeat or be unhashable. No dict could hold those, so they are
    refused.
    """
    if not has_keys(value):
        raise TypeError(f"{name} must be a dict, not {type(value).__name__}")
    if isinstance(value, Mapping):
        return value
    require_listable(value, name)
    keys = list(islice(value.keys(), MAX_KEYS + 1))
    if len(keys) > MAX_KEYS:
        raise ValueError(f"{name} is too large: it has more than {MAX_KEYS:,} keys")
    try:
        counts = Counter(keys)
    except TypeError:
        raise TypeError(f"a key of {name} is not hashable; use a tuple") from None
    if len(counts) < len(keys):
        repeated = next(key for key in keys if counts[key] > 1)
        raise ValueError(f"{name} has the key {repeated!r} more than once")
    return dict(zip(keys, _values(value, keys), strict=True))


def _values(family: Any, keys: list[Any]) -> list[Any]:
    """Return the value of each of the family's keys, which in a ``Series`` may repeat."""
    if isinstance(family, AbstractFamily) or not hasattr(family, "items"):
        return [family[key] for key in keys]  # items() fails for a Family made from a list
    return [value for _, value in family.items()]


def keys_are_positions(mapping: Mapping[Any, Any]) -> bool:
    """Return whether the keys are 0, 1, ... in this order."""
    return list(mapping) == list(range(len(mapping)))


def keys_in_order(family: Any) -> list[Any]:
    """Return the keys of an indexed family: sorted if they are 0, 1, ..., and else as they come."""
    keys = list(family.keys())
    are_numbers = all(isinstance(key, Integral) for key in keys)
    if are_numbers and set(keys) == set(range(len(keys))):
        return sorted(keys)
    return keys


def values_in_order(family: Any, name: str) -> list[Any]:
    """Return the values of an indexed family, along ``keys_in_order``.

    Keys may repeat here, as in two ``Series`` that were joined. Only the keys 0, 1, ..., each once,
    are ever put in another order, so no value is looked up by a repeated key.
    """
    require_listable(family, name)
    keys = list(family.keys())
    values = _values(family, keys)
    ordered = keys_in_order(family)
    if ordered == keys:
        return values
    value_at = dict(zip(keys, values, strict=True))
    return [value_at[key] for key in ordered]
