"""Classes as users give them: as a collection of sets, or by naming the class of each element."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..support.arguments import as_function, is_function
from ..support.keys import as_mapping, has_keys, is_endless, is_indexed_family, values_in_order
from ..support.labels import GroundSet


def class_of_each_element(classes: Any, ground: GroundSet) -> Mapping[Any, Any] | None:
    """Return the dict from element to class, or ``None`` if ``classes`` is a collection of sets.

    A function is called on each element of ``ground``, and so is a lazy family that is too large to
    list. A dict is returned as it is, and what has no keys is a collection. An *indexed family*,
    which is a ``Family`` or a ``Series``, may be either. It is a collection if all its values look
    like sets. Otherwise ``as_mapping`` makes a dict of it. Whether the keys or the members are
    elements is left to the caller to check.
    """
    # What can be both called and iterated is read by its keys or its members, further down.
    is_only_callable = is_function(classes) and not isinstance(classes, Iterable)
    if is_only_callable or is_endless(classes):  # a lazy family with too many keys to list
        class_of = as_function(classes, "classes")
        return {element: class_of(element) for element in ground.elements}
    if not has_keys(classes):
        return None
    if is_indexed_family(classes):
        values = values_in_order(classes, "classes")
        if all(_is_set_of_elements(value, ground) for value in values):
            return None
    return as_mapping(classes, "classes")


def _is_set_of_elements(value: Any, ground: GroundSet) -> bool:
    """Return whether the value is meant as a set. A string or a tuple may also name a class."""
    if isinstance(value, str):
        return False
    if isinstance(value, tuple):
        return all(ground.find(item) is not None for item in value)
    return isinstance(value, Iterable)
