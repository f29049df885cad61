"""Bounds for classes of given or equal sizes, from elements that lie only in small classes.

``model/companions.py`` has the count, and defines *groups* and their *companions*. Two elements
are *rivals* if they conflict or are parallel. In this module a set of elements is a bit set.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from operator import or_

from ..basics.bitsets import bitset, members
from ..engine.criterion import FewestColors
from ..engine.stage import Work
from ..model.companions import CompanionCount, Group, class_sizes
from ..model.constraints import MOST_FOR_BITSETS, restricted
from ..model.instance import Instance
from ..model.partial import PartialColoring
from ..model.proofs import ClassSizeProof, TooFewCompanions, Weighted
from .class_size import ClassSize, Doubt

#: Groups are formed around so many sets of companions, the smallest. Large ones prove nothing.
_MAX_SEEDS = 8
#: A smaller instance is left to the SAT solver, whose proof outside checkers can read.
_MIN_ELEMENTS = 12


class Companions(ClassSize):
    """It counts the companions of some groups, and then bounds the class of each element."""

    name = "counting companions"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        has_sizes = instance.equal is not None or sum(instance.sizes or ()) == instance.n
        return has_sizes and _MIN_ELEMENTS <= instance.n <= MOST_FOR_BITSETS

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        yield state.constraints.steps_to_list
        rivals = state.constraints.rivals
        if not any(rivals):
            return
        everything = (1 << instance.n) - 1
        #: For each element, its companions.
        self.companions = [everything & ~mask for mask in rivals]
        sizes = class_sizes(instance.n, int(state.proof.bound), instance.sizes)
        for elements in self._candidates():
            yield 2 * instance.n
            groups = self._groups_in(elements)
            for chosen in [*([group] for group in groups), groups]:
                if self._count(chosen).rules_out(sizes):
                    return self._prove(chosen, list(map(self._by_number, chosen)))
        yield from self._bound_each_class(sizes)

    def _companions_of(self, group: Sequence[int]) -> int:
        return reduce(or_, (self.companions[x] for x in group))

    def _candidates(self) -> Iterator[int]:
        """Yield sets of elements that have few companions together, and last the ground set."""
        seeds = sorted(dict.fromkeys(self.companions), key=int.bit_count)[:_MAX_SEEDS]
        so_far = 0
        for seed in seeds:
            so_far |= seed
            for within in dict.fromkeys([seed, so_far]):
                yield bitset(x for x, mask in enumerate(self.companions) if mask | within == within)
        yield (1 << len(self.companions)) - 1

    def _groups_in(self, elements: int) -> list[list[int]]:
        """Return the finest partition of the elements in which those of two parts are rivals."""
        groups = []
        while elements:
            group = [elements.bit_length() - 1]
            elements ^= 1 << group[0]
            for x in group:
                joined = self.companions[x] & elements
                elements ^= joined
                group += members(joined)
            groups.append(sorted(group))
        return groups

    def _count(self, groups: Sequence[Sequence[int]]) -> CompanionCount:
        """Return the count in which a class may hold all companions of a group."""
        masks = list(map(self._companions_of, groups))
        numbers = [
            Group(len(group), mask.bit_count(), largest_class=mask.bit_count())
            for group, mask in zip(groups, masks, strict=True)
        ]
        return CompanionCount(numbers, reduce(or_, masks).bit_count())

    def _by_number(self, group: Sequence[int]) -> Weighted:
        """Return the proof that a class holds no more of the group's companions than there are."""
        companions = members(self._companions_of(group))
        return Weighted(companions, size=len(companions), constraints=[], weights=[], unit=1)

    def _bound_each_class(self, sizes: Mapping[int, int]) -> Work:
        """Look for an element whose class is too small, or for rivals whose classes are small."""
        state, instance = self.state, self.state.instance
        smallest, largest = min(sizes), max(sizes)
        in_large_class: set[int] = set()
        small: dict[int, ClassSizeProof] = {}
        for x in sorted(range(instance.n), key=lambda x: self.companions[x].bit_count()):
            if x in in_large_class or not state.constraints.rivals[x]:
                continue
            yield instance.n * instance.probe_steps()
            companions = members(self.companions[x])
            found = self._greedy_class(x, companions)
            if len(found) >= largest:
                in_large_class.update(found)
                continue
            yield state.constraints.steps_to_list
            constraints = restricted(state.constraints.with_ranks, companions)
            for size in sorted({smallest, largest}):
                if size <= len(found):
                    continue
                reason = yield from self.small_class_proof([Doubt(companions, size, constraints)])
                if reason is None:
                    continue
                small = {y: small[y] for y in small if state.constraints.rivals[x] >> y & 1}
                small[x] = reason
                self._prove([[x]], [reason])
                self._prove([[y] for y in small], list(small.values()))
                if state.proof.bound > sum(sizes.values()):
                    return

    def _greedy_class(self, x: int, companions: Sequence[int]) -> list[int]:
        """Return a maximal class with x that keeps the constraints which bind every color."""
        state = PartialColoring(self.state.instance._replace(by_color=None, sizes=None))
        state.assign(x, 0)
        found = [x]
        for y in companions:
            if y != x and state.free_color(y, [0]) is not None:
                state.assign(y, 0)
                found.append(y)
        return found

    def _prove(self, groups: Sequence[Sequence[int]], reasons: Sequence[ClassSizeProof]) -> None:
        """Raise the bound past each next number of classes that these groups rule out."""
        state, instance = self.state, self.state.instance
        assert isinstance(state.criterion, FewestColors)
        inside = {x for group in groups for x in group}
        constraints = [
            constraint
            for constraint in state.constraints.listed
            if constraint.rank == 1 and not inside.isdisjoint(constraint.elements)
        ]
        proof = TooFewCompanions(state.proof.bound, state.proof, groups, constraints, reasons)
        count = CompanionCount.of(proof)
        classes = proof.bound
        while classes <= min(state.criterion.most, instance.n):
            if not count.rules_out(class_sizes(instance.n, classes, instance.sizes)):
                break
            classes += 1
        state.prove(proof._replace(bound=classes))
