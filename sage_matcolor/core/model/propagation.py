"""What lists and given colors force, before any search.

An element with one color left takes it, and what its class then spans loses that color. If a
clique needs all the colors on its lists, and one element alone can take a color, it takes that.
Each step is one that unit propagation makes in the clauses of the limits and of ``circuits()``.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..basics.bitsets import bitset, members
from ..oracles.base import IndependentSet
from .constraints import KnownConstraints
from .proofs import RankConstraint


class Propagation:
    """``lists`` has what each element may still take. If one is empty, there is no coloring."""

    def __init__(self, constraints: KnownConstraints, allowed: Sequence[Sequence[int]]) -> None:
        self._constraints = constraints
        masks = {id(colors): colors for colors in allowed}
        shared = {key: bitset(colors) for key, colors in masks.items()}
        self._left = left = [shared[id(colors)] for colors in allowed]
        self._around: list[list[int]] = [[] for _ in allowed]
        #: For each clique that needs all of its colors, those colors.
        self._needed: dict[int, int] = {}
        for k, (_, elements, rank) in enumerate(constraints.listed):
            palette = 0
            for x in elements:
                self._around[x].append(k)
                palette |= left[x]
            if rank == 1 and palette.bit_count() == len(elements):
                self._needed[k] = palette
        self._classes: defaultdict[int, list[int]] = defaultdict(list)
        #: For each matroid and color, the elements that lost it, and the class's size then.
        self._spanned: defaultdict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        self._forced = [x for x, mask in enumerate(left) if not mask & (mask - 1)]
        self._changed = set(self._needed)
        self.is_possible = self._propagate()
        known: dict[int, list[int]] = {}
        self.lists = [known.get(mask) or known.setdefault(mask, members(mask)) for mask in left]

    def _keep(self, x: int, mask: int) -> None:
        before, self._left[x] = self._left[x], mask
        self._changed.update(self._around[x])
        if not mask or (before & (before - 1) and not mask & (mask - 1)):
            self._forced.append(x)

    def _propagate(self) -> bool:
        left, listed, monitor = self._left, self._constraints.listed, self._constraints.monitor
        taken, held, grown = set[int](), Counter[tuple[int, int]](), set[int]()
        while self._forced or self._changed or grown:
            monitor.tick()
            if self._forced:
                if not (bit := left[x := self._forced.pop()]):
                    return False
                taken.add(x)
                self._classes[c := bit.bit_length() - 1].append(x)
                grown.add(c)
                for k in self._around[x]:
                    held[k, c] += 1
                    for y in listed[k].elements if held[k, c] == listed[k].rank else ():
                        if left[y] & bit and y not in taken:
                            self._keep(y, left[y] ^ bit)
            elif self._changed:
                if (k := self._changed.pop()) in self._needed and not self._scarce(k):
                    return False
            else:
                self._span(grown.pop())
        return True

    def _scarce(self, k: int) -> bool:
        """Hand out the colors that one element of the clique alone can take."""
        left, elements, once, twice = self._left, self._constraints.listed[k].elements, 0, 0
        for x in elements:
            once, twice = once | left[x], twice | once & left[x]
        for x in elements:
            if (own := left[x] & ~twice) and left[x] & (left[x] - 1):
                self._keep(x, own & -own)
        return once == self._needed[k]

    def _span(self, c: int) -> None:
        left, bit = self._left, 1 << c
        for i, matroid in self._constraints.unlisted.items():
            span, inside = matroid.new_set(), set[int]()
            for x in [*self._classes[c], *range(len(left))]:
                if x in inside or not left[x] & bit:
                    continue
                if not span.fits(x):
                    self._spanned[i, c].append((x, len(inside)))
                    self._keep(x, left[x] ^ bit)
                    if not left[x]:
                        return
                elif len(inside) < len(self._classes[c]):
                    span.add(x)
                    inside.add(x)

    def circuits(self) -> Iterator[RankConstraint]:
        """Those by which elements lost colors. A refutation of ``lists`` rests on them too."""
        for (i, c), losers in self._spanned.items():
            matroid = self._constraints.unlisted[i]
            span: IndependentSet = matroid.new_set()
            size = 0
            for x, needed in losers:
                self._constraints.monitor.tick()
                for y in self._classes[c][size:needed]:
                    span.add(y)
                size = max(size, needed)
                circuit = sorted([x, *span.circuit(x)])
                matroid.confirm(circuit, len(circuit) - 1)
                yield RankConstraint(i, circuit, len(circuit) - 1)
