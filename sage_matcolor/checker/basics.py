"""The one way in which a proof is rejected, and sets as the bits of a number.

Throughout the checker the elements are 0, ..., n - 1, and a set is the number whose bits are its
elements. Capital letters such as S, T and X are sets, and x and y are elements:

    1 << x          the set {x}             S >> x & 1      1 if x is in S, and else 0
    S | T           the union               S & T           the intersection
    S & ~T          S without T             S ^ (1 << x)    S without its element x
    S & T == S      S is a subset of T      S.bit_count()   the size of S

A value of the type `Any` comes from one of the two files, and has not been examined yet.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations
from typing import Any

#: The checker lists no larger family of sets, so that a small file cannot fill the memory.
MAX_LISTED_SETS = 200_000
#: No number in the two files has to be larger.
MAX_NUMBER = 10**30


class Invalid(ValueError):
    """The files do not prove the statement."""


def require(holds: object, fault: str) -> None:
    """Reject the proof with the message `fault`, unless `holds` is true. Every test goes through here."""
    if not holds:
        raise Invalid(fault)


def number(value: Any, least: int, most: int = MAX_NUMBER) -> int:
    """Return the value if it is a whole number from `least` to `most`, and else reject the proof."""
    require(type(value) is int and least <= value <= most, "a number is not in its range")
    return int(value)


def require_at_most(count: int, most: int) -> None:
    """Reject the proof if a count of things is more than `most`."""
    number(count, 0, most)


def index(value: Any, count: int) -> int:
    """Return the value if it is one of 0, ..., count - 1, and else reject the proof.

    The subsets of n elements are the numbers below 1 << n, so `index(S, 1 << n)` reads a set.
    """
    require(type(value) is int and 0 <= value < count, "a position is not in its range")
    return value  # type: ignore[no-any-return]


def members(S: int) -> list[int]:
    """Return the elements of the set S in increasing order."""
    return [x for x in range(S.bit_length()) if S >> x & 1]


def subsets(S: int, size: int) -> Iterator[int]:
    """Return an iterator over the subsets of S that have this size."""
    singletons = [1 << x for x in members(S)]
    return map(sum, combinations(singletons, size))  # the sum of disjoint sets is their union


def image(mapping: Sequence[int], S: int) -> int:
    """Return the set of the elements `mapping[x]` for x in S."""
    found = 0
    while S:
        largest = S.bit_length() - 1
        found |= 1 << mapping[largest]
        S ^= 1 << largest
    return found


def keeps(mapping: Sequence[int], family: Collection[int]) -> bool:
    """Tell whether a permutation maps a family of sets into itself, and so onto itself."""
    return all(image(mapping, S) in family for S in family)


def down_closure(bases: Iterable[int]) -> set[int]:
    """Return all subsets of these sets. For the bases of a matroid, those are its independent sets.

    Each pass takes one element from the newest sets. Too many sets in all reject the proof.
    """
    found: set[int] = set()
    newest = set(bases)
    while newest:
        found |= newest
        require(len(found) <= MAX_LISTED_SETS, "a matroid has too many independent sets")
        one_smaller = {S ^ (1 << x) for S in newest for x in members(S)}
        newest = one_smaller - found
    return found
