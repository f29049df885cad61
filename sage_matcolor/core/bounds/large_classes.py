"""Bounds from a list of all large classes, where those are few.

With q colors, let s be n / q rounded up. Then the classes have at least n - q(s - 1) elements beyond
their first s - 1. If no disjoint classes have so many, q colors are too few.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from itertools import count

from ..basics.bitsets import members
from ..engine.stage import Stage, Work, charged
from ..exact.classes import MOST_CIRCUITS, MOST_ELEMENTS, SLICE, listed_classes, one_by_one
from ..exact.cover import as_colors
from ..model.instance import Instance
from ..model.proofs import CONFLICT, NoDisjointSets, NoLargeClasses, RankConstraint

_MOST_CLASSES = 3000


class _Listing(Stage):
    name = "listing the large classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.n <= MOST_ELEMENTS

    def _classes(
        self, size: int, circuits: set[RankConstraint]
    ) -> Generator[float, None, list[int] | None]:
        """All of this size, unless there are too many."""
        constraints, n = self.state.constraints, self.state.instance.n
        demand = RankConstraint(CONFLICT, range(n), size)
        listing = one_by_one(n, constraints.with_ranks, [demand], constraints.unlisted, circuits)
        return charged(listed_classes(listing, _MOST_CLASSES), lambda _: SLICE)

    def _constraints(self, circuits: set[RankConstraint]) -> list[RankConstraint] | None:
        """Those that the list rests on, unless they are too many for a proof."""
        if len(circuits) > MOST_CIRCUITS:
            return None
        for i, circuit, rank in circuits:
            self.state.instance.matroids[i].confirm(circuit, rank)
        return [*self.state.constraints.with_ranks, *sorted(circuits)]


class LargeClasses(_Listing):
    def work(self, target: int) -> Work:
        state, n = self.state, self.state.instance.n
        yield state.constraints.steps_to_list + self.settings.large_classes_delay
        least, classes, circuits = -(-n // target), list[int](), set[RankConstraint]()
        for size in count(least):
            if (found := (yield from self._classes(size, circuits))) is None:
                return
            if not found:
                break
            classes = found + classes
        if not classes:  # that is for a bound on the size of a class, which says more
            return
        chosen = yield from disjoint_classes(classes, least, n - target * (least - 1))
        if chosen is None and (constraints := self._constraints(circuits)) is not None:
            state.prove(NoLargeClasses(target, range(n), constraints))


class AllSets(_Listing):
    """For a packing, the list gives the sets too."""

    def work(self, target: int) -> Work:
        state, size, circuits = self.state, self.state.instance.size or 0, set[RankConstraint]()
        yield state.constraints.steps_to_list + self.settings.large_classes_delay
        if (classes := (yield from self._classes(size, circuits))) is None:
            return
        if (chosen := (yield from disjoint_classes(classes, size, target))) is not None:
            state.offer(as_colors(state.instance.n, chosen), self.name)
        elif (constraints := self._constraints(circuits)) is not None:
            state.prove(NoDisjointSets(size, target, constraints))


def disjoint_classes(
    classes: Sequence[int], least: int, needed: int
) -> Generator[float, None, list[int] | None]:
    """Disjoint ones with ``needed`` elements beyond the first ``least`` - 1 of each, if there are any.

    The largest come first. The scarcest element is either in a chosen class, or in none.
    """
    stack = [(list(classes), needed, list[int]())]
    while stack:
        live, missing, chosen = stack.pop()
        if missing <= 0:
            return chosen
        yield 5 + len(live) * least / 3
        holders: dict[int, list[int]] = {}
        for mask in live:
            for x in members(mask):
                holders.setdefault(x, []).append(mask)
        largest = live[0].bit_count() if live else least
        if len(holders) * (largest - least + 1) < missing * largest:
            continue
        x = min(holders, key=lambda x: len(holders[x]))
        stack.append(([mask for mask in live if not mask >> x & 1], missing, chosen))
        for mask in holders[x]:
            rest = [other for other in live if not other & mask]
            stack.append((rest, missing - (mask.bit_count() - least + 1), [*chosen, mask]))
    return None
