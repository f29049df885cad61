"""Paving matroids, such as the points and lines of a plane, by their dependent hyperplanes."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any

from ...basics import number, require, require_at_most
from ...printing import listed
from ...values import fields
from .base import Matroid, counted, distinct

#: The test takes a step for each element and each two hyperplanes through it.
MAX_STEPS = 10**8


class Paving(Matroid):
    """A set is independent if it has fewer than r elements, or has r and lies in no listed hyperplane.

    This is a matroid if any two hyperplanes share at most r - 2 elements. For then a set I of r - 1
    elements lies in at most one hyperplane. An independent set of r elements has an element outside
    that hyperplane and outside I, and this element can be added to I.
    """

    def __init__(self, data: Any, n: int) -> None:
        _, rank, hyperplanes = fields(data, "kind", "rank", "hyperplanes")
        self.r = number(rank, 2)
        self.hyperplanes = [distinct(elements, n) for elements in hyperplanes]
        #: The positions of the hyperplanes that hold each element.
        self.through: dict[int, set[int]] = defaultdict(set)
        for h, elements in enumerate(self.hyperplanes):
            for x in elements:
                self.through[x].add(h)
        require_at_most(sum(len(some) ** 2 for some in self.through.values()), MAX_STEPS)
        for h, elements in enumerate(self.hyperplanes):
            shared_with = Counter(chain.from_iterable(self.through[x] for x in elements))
            del shared_with[h]
            most_shared = max(shared_with.values(), default=0)
            require(most_shared <= self.r - 2, "two hyperplanes share too many elements")

    def rank(self, elements: Collection[int]) -> int:
        """Return the rank. A set of r or more elements has the rank r, unless it lies in a hyperplane."""
        if len(elements) < self.r:
            return len(elements)
        around_all = set.intersection(*(self.through[x] for x in elements))
        return self.r - 1 if around_all else self.r

    def summary(self) -> str:
        return f"a paving matroid with {counted(len(self.hyperplanes), 'listed hyperplane')}"

    def described(self, labels: Sequence[str]) -> list[str]:
        heading = (
            f"A set is independent if it has at most {self.r} elements, "
            f"and at most {self.r - 1} of each of these sets:"
        )
        return [heading, *(f"  {listed(elements, labels)}" for elements in self.hyperplanes)]
