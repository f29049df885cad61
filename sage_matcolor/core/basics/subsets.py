"""Families of small sets. Each set is a bit set: an integer whose bit x says whether it holds x."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from .bitsets import members

#: The image of each element.
Permutation = Sequence[int]


def image(permutation: Permutation, subset: int) -> int:
    """Return the set of the images of the subset's elements."""
    found = 0
    while subset:
        largest = subset.bit_length() - 1
        subset ^= 1 << largest
        found |= 1 << permutation[largest]
    return found


def subsets_of(whole: int, size: int) -> Iterator[int]:
    """Yield the subsets of ``whole`` that have this size, in lexicographic order."""
    singletons = [1 << x for x in members(whole)]
    return map(sum, combinations(singletons, size))  # the sum of disjoint bit sets is their union


def subsets_of_size(n: int, size: int) -> Iterator[int]:
    """Yield the subsets of 0, ..., n - 1 that have this size, in lexicographic order."""
    everything = (1 << n) - 1
    return subsets_of(everything, size)


def small_circuits(n: int, most: int, is_independent: Callable[[int], bool]) -> list[int]:
    """Return the minimal dependent subsets of 0, ..., n - 1 that have at most ``most`` elements.

    It goes size by size, and asks only about the sets that are independent without any one of their
    elements. Such a set is either independent or a circuit.
    """
    independent = {0}  # the independent sets of the present size, at first only the empty set
    circuits = []
    for _ in range(most):
        candidates = _with_all_subsets_in(independent, n)
        independent = set(filter(is_independent, candidates))
        circuits += [subset for subset in candidates if subset not in independent]
    return circuits


def _with_all_subsets_in(family: set[int], n: int) -> list[int]:
    """Return each nonempty subset S of 0, ..., n - 1 such that S - x is in the family for all x in S."""
    found = []
    for smaller in sorted(family):
        # Each set is made once, by adding its largest element last.
        for largest in range(smaller.bit_length(), n):
            subset = smaller | 1 << largest
            if all(subset ^ (1 << x) in family for x in members(subset)):
                found.append(subset)
    return found


def sets_holding(n: int, sets: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return, for each of the elements 0..n-1, the positions of the sets that hold it.

    Here each set is a list of its elements, and not a bit set.
    """
    holding: list[list[int]] = [[] for _ in range(n)]
    for k, elements in enumerate(sets):
        for x in elements:
            holding[x].append(k)
    return holding
