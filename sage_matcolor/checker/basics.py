"""Sets as the bits of a number, and the one way in which a proof is rejected."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

MOST_ELEMENTS = 64
MOST_SETS = 200_000
_PLAIN = re.compile(r"[\w+-]+|\([^(){}]*\)")


class Invalid(ValueError):
    """The files do not prove the statement."""


def require(holds: object, fault: str) -> None:
    """Every test that the checker makes goes through here."""
    if not holds:
        raise Invalid(fault)


def number(value: Any, least: int, most: int) -> int:
    require(type(value) is int and least <= value <= most, "a number is not in its range")
    return int(value)


def index(value: Any, count: int) -> int:
    """One of 0, ..., count - 1."""
    require(type(value) is int and 0 <= value < count, "a position is not in its range")
    return value  # type: ignore[no-any-return]


def flag(value: Any) -> bool:
    require(type(value) is bool, "a value is neither true nor false")
    return bool(value)


def text(value: Any) -> str:
    """A label. With a line break or an escape code, it could pass for a part of the theorem."""
    require(type(value) is str and value.isprintable(), "a label is no printable text")
    return str(value)


def labels(values: Any) -> list[str]:
    """One that might be read as several in a printed set is put in quotes."""
    found = [own if _PLAIN.fullmatch(own) else repr(own) for own in map(text, values)]
    require(len(set(found)) == len(found), "two things have the same label")
    return found


def fields(data: Any, *keys: str) -> list[Any]:
    """The values of an object that has no other keys, since those might be taken for hypotheses."""
    require(set(data) == set(keys), "an object of the statement lacks a key, or has an unknown one")
    return [data[key] for key in keys]


def as_set(elements: Iterable[Any], n: int) -> int:
    return sum({1 << index(x, n) for x in elements})


def members(S: int) -> list[int]:
    return [x for x in range(S.bit_length()) if S >> x & 1]


def subsets(S: int, size: int) -> Iterator[int]:
    return map(sum, combinations([1 << x for x in members(S)], size))


def image(mapping: Sequence[int], S: int) -> int:
    found = 0
    while S:
        x = S.bit_length() - 1
        found |= 1 << mapping[x]
        S ^= 1 << x
    return found


def keeps(mapping: Sequence[int], family: frozenset[int]) -> bool:
    """Whether a permutation maps a family of sets onto itself."""
    return all(image(mapping, S) in family for S in family)


def permutation(values: Any, count: int) -> list[int]:
    found = [index(value, count) for value in values]
    require(sorted(found) == list(range(count)), "a symmetry is no permutation")
    return found


def down_closure(bases: Iterable[int]) -> set[int]:
    """All subsets of these sets."""
    found = set(bases)
    level = set(found)
    while level:
        level = {S ^ 1 << x for S in level for x in members(S)} - found
        found |= level
        require(len(found) <= MOST_SETS, "a matroid has too many independent sets")
    return found
