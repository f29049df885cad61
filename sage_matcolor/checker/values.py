"""Reading the values of the two files."""

from typing import Any

from .basics import index, require
from .printing import printed


def fields(data: Any, *keys: str) -> list[Any]:
    """The values of an object that has no other keys, since those might be taken for hypotheses."""
    require(set(data) == set(keys), "an object of the statement lacks a key, or has an unknown one")
    return [data[key] for key in keys]


def flag(value: Any) -> bool:
    require(type(value) is bool, "a value is neither true nor false")
    return bool(value)


def text(value: Any) -> str:
    """A label. With a line break or an escape code, it could pass for a part of the theorem."""
    require(type(value) is str and value.isprintable(), "a label is no printable text")
    return str(value)


def labels(values: Any) -> list[str]:
    """Return these labels as the theorem prints them. No two may print alike."""
    found = [printed(text(value)) for value in values]
    require(len(set(found)) == len(found), "two things have the same label")
    return found


def as_set(elements: Any, n: int) -> int:
    return sum({1 << index(x, n) for x in elements})


def permutation(values: Any, count: int) -> list[int]:
    found = [index(value, count) for value in values]
    require(sorted(found) == list(range(count)), "a symmetry is no permutation")
    return found
