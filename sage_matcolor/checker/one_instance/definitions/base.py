"""What every kind of matroid offers, and what their readers share.

The elements of a matroid are 0, ..., n - 1. Its *definition* is an object from the statement, such as
a graph or a matrix. Each kind is a class, whose constructor takes the definition and n. It rejects
the proof unless the definition is that of a matroid, and it computes no rank yet.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any

from ...basics import index, require


class Matroid(ABC):
    """A matroid on the elements 0, ..., n - 1."""

    @abstractmethod
    def rank(self, elements: Collection[int]) -> int:
        """Return the rank of these elements. The caller makes sure that they differ and are below n."""

    def prefix_ranks(self, elements: Sequence[int], lengths: Sequence[int]) -> list[int]:
        """Return the rank of `elements[:k]` for each k in `lengths`. No k is beyond the list."""
        return [self.rank(elements[:k]) for k in lengths]

    @abstractmethod
    def summary(self) -> str:
        """Return a short phrase that says what kind of matroid this is."""

    @abstractmethod
    def described(self, labels: Sequence[str]) -> list[str]:
        """Return lines that state the whole definition, with `labels[x]` for the element x."""


class GreedyMatroid(Matroid):
    """A matroid that finds a rank in one pass over the elements, and so that of every prefix too."""

    @abstractmethod
    def gains(self, elements: Iterable[int]) -> Iterator[bool]:
        """Yield for each of these different elements whether it raises the rank of those before it."""

    def rank(self, elements: Collection[int]) -> int:
        return sum(self.gains(elements))

    def prefix_ranks(self, elements: Sequence[int], lengths: Sequence[int]) -> list[int]:
        ranks = list(accumulate(self.gains(elements), initial=0))
        return [ranks[k] for k in lengths]


def one_for_each(values: Any, count: int) -> list[Any]:
    """Return the values as a list, which has to have `count` entries."""
    found = list(values)
    require(len(found) == count, "a list in a matroid's definition has the wrong length")
    return found


def distinct(values: Any, count: int) -> list[int]:
    """Return the values as a list. They have to be different numbers among 0, ..., count - 1."""
    found = [index(value, count) for value in values]
    require(len(set(found)) == len(found), "a set in a matroid's definition has a repeat")
    return found


def counted(count: int, singular: str, plural: str = "") -> str:
    """Return a phrase such as "1 part" or "3 parts". By default the plural adds an s."""
    noun = singular if count == 1 else plural or f"{singular}s"
    return f"{count} {noun}"


def indented(lines: list[str]) -> list[str]:
    """Return the lines, each moved to the right."""
    return [f"  {line}" for line in lines]
