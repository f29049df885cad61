"""Reading the values of the two files. Each function returns a value of a known type, or rejects the proof."""

from typing import Any

from .basics import index, require
from .printing import printed


def fields(data: Any, *keys: str) -> list[Any]:
    """Return the values that an object has for these keys, in their order.

    The object may have no other key, since a reader of the file might take that for a hypothesis.
    """
    require(set(data) == set(keys), "an object of the statement lacks a key, or has an unknown one")
    return [data[key] for key in keys]


def flag(value: Any) -> bool:
    """Return the value, which has to be true or false."""
    require(type(value) is bool, "a value is neither true nor false")
    return bool(value)


def text(value: Any) -> str:
    """Return the value, which has to be a printable string.

    With a line break or an escape code, a label could pass for a part of the theorem.
    """
    require(type(value) is str and value.isprintable(), "a label is no printable text")
    return str(value)


def labels(values: Any) -> list[str]:
    """Return these labels as the theorem prints them. No two may print alike."""
    found = [printed(text(value)) for value in values]
    require(len(set(found)) == len(found), "two things have the same label")
    return found


def as_set(elements: Any, n: int) -> int:
    """Return a list of elements below n as the number with those bits. A repeat counts once."""
    singletons = {1 << index(x, n) for x in elements}
    return sum(singletons)


def permutation(values: Any, count: int) -> list[int]:
    """Return the values as a list, which has to hold each of 0, ..., count - 1 once."""
    found = [index(value, count) for value in values]
    require(sorted(found) == list(range(count)), "a symmetry is no permutation")
    return found
