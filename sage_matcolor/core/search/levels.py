"""One more set for a packing in three matroids, by Edmonds' algorithm for two at a time.

Let b₁, ..., bₛ be independent. Call i the *level* of an element that is spanned by b₁, ..., bᵢ and
by no shorter start. One element of each level is again an independent set. So for a set that is
independent in two matroids, the elements that have the same level in both form a partition matroid
that stands in for the two, and is intersected with the third.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

from ..model.instance import Instance
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from ..oracles.views import restriction
from ..polynomial.intersection import Intersection
from .one_more import OneMoreSet, SetSearch


class LevelSearch(OneMoreSet):
    name = "intersecting two matroids at a time"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and instance.is_plain(matroids=3)

    def find(self, instance: Instance) -> SetSearch:
        price, size = 2 * instance.n * instance.probe_steps(), instance.size or 0
        for third in cycle(instance.matroids):
            yield price
            pair = [matroid for matroid in instance.matroids if matroid is not third]
            if len(pair) < 2 or len(start := self._common(pair[0], pair[1], size)) < size:
                break
            levels = _levels(pair, start)
            kept = sorted(levels)
            parts: list[list[int]] = [[] for _ in start]
            for k, x in enumerate(kept):
                parts[levels[x]].append(k)
            if len(found := self._common(restriction(third, kept), Partition(parts), size)) == size:
                return [kept[k] for k in found]
        return None

    def _common(self, first: Matroid, second: Matroid, size: int) -> list[int]:
        """A random common independent set, of this size if there is one, in a random order."""
        random = self.state.random
        if isinstance(first, Partition):
            first, second = second, first
        common = Intersection(first, second, 1, self.state.monitor)
        common.grow(random.sample(range(first.n), first.n), size)
        return random.sample(sorted(common.members), len(common.members))


def _levels(pair: Sequence[Matroid], start: Sequence[int]) -> dict[int, int]:
    """Of the elements that have the same one in both matroids."""
    place = {x: i for i, x in enumerate(start)}
    found: list[dict[int, int]] = []
    for matroid in pair:
        span = matroid.new_set()
        for x in start:
            span.add(x)
        others = found[0] if found else (x for x in range(matroid.n) if x not in place)
        spanned = (x for x in others if not span.fits(x))
        found.append({x: max(map(place.__getitem__, span.circuit(x))) for x in spanned})
    return place | dict(found[0].items() & found[1].items())
