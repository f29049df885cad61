"""The count by which elements that can share a class with few others rule out given class sizes.

A *group* is here just a set of elements. Its *companions* are its members and all elements that can
share a class with one of them. Each class that meets the group lies within its companions.

Take some groups, no two of which meet one class. The classes that cover them may be too many to be
filled from the companions. Or, if the groups hold all elements, the companions may be too few to make
all the classes that are asked for.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .proofs import TooFewCompanions, classes_needed


def class_sizes(n: int, classes: int, given: Sequence[int] | None) -> Counter[int]:
    """Return how many classes have each size: the ``given`` sizes, or those of equal classes."""
    if given:
        return Counter(given)
    size, larger = divmod(n, classes)
    sizes = Counter({size: classes - larger})
    if larger:
        sizes[size + 1] = larger
    return sizes


class Group(NamedTuple):
    """The numbers of one group on which the count rests."""

    members: int
    companions: int
    #: No class that meets the group has more elements.
    largest_class: int


class CompanionCount(NamedTuple):
    """The numbers of some groups, no two of which meet one class."""

    groups: Sequence[Group]
    #: How many elements are a companion of some group.
    companions: int

    @staticmethod
    def of(proof: TooFewCompanions) -> CompanionCount:
        """Return the numbers that the proof claims.

        The proof has one of its ``reasons`` for each group. That reason's ``elements`` are the
        group's companions, and it shows that no class holds more than its ``size`` of them.
        """
        groups = [
            Group(len(members), len(reason.elements), reason.size)
            for members, reason in zip(proof.groups, proof.reasons, strict=True)
        ]
        companions = {x for reason in proof.reasons for x in reason.elements}
        return CompanionCount(groups, len(companions))

    def rules_out(self, sizes: Mapping[int, int]) -> bool:
        """Return whether no coloring has ``sizes[s]`` classes of each size s."""
        return self._lacks_elements(sizes) or self._lacks_classes(sizes)

    def _lacks_elements(self, sizes: Mapping[int, int]) -> bool:
        """Return whether the fewest classes that can cover the groups cannot all reach their sizes.

        ``sizes[s]`` classes have the size s. No class meets two groups, and each group meets at
        least ``needed``: its members divided by its largest class, rounded up. Pick just so many
        for each group. That is impossible if there are fewer classes in all.

        The picked classes hold only companions, and at most ``room`` elements. But they hold at
        least as many as equally many of the smallest classes do.
        """
        classes = 0
        room = 0
        for group in self.groups:
            largest = min(group.largest_class, max(sizes))
            needed = classes_needed(group.members, largest)
            classes += needed
            room += needed * largest
        if classes > sum(sizes.values()):
            return True
        return _sum_of_smallest(sizes, classes) > min(room, self.companions)

    def _lacks_classes(self, sizes: Mapping[int, int]) -> bool:
        """Return whether the groups hold all elements, and cannot make so many classes.

        Every class then lies within the companions of some group, and has the smallest size or more.
        """
        n = sum(size * count for size, count in sizes.items())
        if sum(group.members for group in self.groups) < n:
            return False
        most = sum(group.companions // min(sizes) for group in self.groups)
        return most < sum(sizes.values())


def _sum_of_smallest(sizes: Mapping[int, int], classes: int) -> int:
    """Return the fewest elements that so many of the classes hold together."""
    total = 0
    for size in sorted(sizes):
        taken = min(classes, sizes[size])
        total += taken * size
        classes -= taken
    return total
