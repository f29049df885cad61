"""One more set for a packing in three matroids, by intersecting two matroids at a time.

Let b₁, ..., bₛ be independent. Call i the *level* of an element that is spanned by b₁, ..., bᵢ and
by no shorter start. One element of each level is again an independent set, since none is spanned by
those of lower levels.

Now let b₁, ..., bₛ be independent in two matroids, and keep only the elements that have the same level
in both. The levels are then the parts of a partition matroid, whose independent sets are independent
in the two. It stands in for them, and Edmonds' algorithm intersects it with the third matroid. That
may fail though a set exists, so the search goes on with other random b₁, ..., bₛ.

Names from other modules:

- ``OneMoreSet`` calls ``find`` with the instance on the elements that the best packing leaves over.
  ``find`` yields its steps, and ``None`` only means that it gives up.
- An ``Intersection`` with the count 1 is a common independent set of two matroids. Its ``grow``
  tries the elements in a given order, until its ``members`` are as many as wanted or as possible.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import cycle

from ..model.instance import Instance
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from ..oracles.views import restriction
from ..polynomial.intersection import Intersection
from .one_more import OneMoreSet, SetSearch

#: An attempt is two intersections, each of which tries every element about once.
_PROBES_PER_ELEMENT = 2


class LevelSearch(OneMoreSet):
    """Finds one more set in three matroids, by letting a partition matroid stand in for two."""

    name = "intersecting two matroids at a time"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the instance is three matroids, without conflicts or named colors."""
        return super().suits(instance) and instance.is_plain(matroids=3)

    def find(self, instance: Instance) -> SetSearch:
        """Return a set of ``instance.size`` elements that is independent in all three matroids.

        Each matroid in turn is the third. Return ``None`` if the two others have no such set, or if
        the third is given twice. Otherwise it goes on until it finds one, which may be for ever: the
        stage is simply given no more turns. The module's docstring says why the set is independent.
        """
        size = instance.size
        assert size is not None
        steps_per_attempt = _PROBES_PER_ELEMENT * instance.n * instance.probe_steps()
        for third in cycle(instance.matroids):
            yield steps_per_attempt
            others = [matroid for matroid in instance.matroids if matroid is not third]
            if len(others) < 2:
                break
            first, second = others
            start = self._random_common_set(first, second, size)
            if len(start) < size:
                break
            found = self._one_of_each_level(third, _common_levels(first, second, start), size)
            if len(found) == size:
                return found
        return None

    def _one_of_each_level(self, matroid: Matroid, level: dict[int, int], size: int) -> list[int]:
        """Return a largest independent set of elements with different levels, which are below ``size``.

        ``level`` has the level of each element that may be used.
        """
        kept = sorted(level)
        parts: list[list[int]] = [[] for _ in range(size)]
        for position, x in enumerate(kept):  # the restriction names elements by these positions
            parts[level[x]].append(position)
        found = self._random_common_set(restriction(matroid, kept), Partition(parts), size)
        return [kept[position] for position in found]

    def _random_common_set(self, first: Matroid, second: Matroid, size: int) -> list[int]:
        """Return a random set that is independent in both matroids, in a random order.

        It has ``size`` elements if that is possible, and otherwise fewer.
        """
        random = self.state.random
        if isinstance(first, Partition):  # the intersection is quicker with that as the second
            first, second = second, first
        common = Intersection(first, second, count=1, monitor=self.state.monitor)
        common.grow(random.sample(range(first.n), first.n), size)
        return random.sample(sorted(common.members), len(common.members))


def _common_levels(first: Matroid, second: Matroid, start: Sequence[int]) -> dict[int, int]:
    """Return the level of each element that has the same one in both matroids.

    ``start`` is b₁, ..., bₛ. Levels are counted from 0, as the positions in that list are.
    """
    position = {x: i for i, x in enumerate(start)}
    outsiders = (x for x in range(first.n) if x not in position)
    in_first = _levels(first, position, outsiders)
    in_second = _levels(second, position, in_first)
    common = {x: level for x, level in in_second.items() if level == in_first[x]}
    return position | common


def _levels(matroid: Matroid, position: dict[int, int], outsiders: Iterable[int]) -> dict[int, int]:
    """Return the level of each of these outsiders that b₁, ..., bₛ span.

    ``position`` has the position of each bᵢ. A start spans an element just if it holds the rest of
    its circuit. So the level is the last position on that circuit.
    """
    span = matroid.new_set()
    span.add_all(position)
    spanned = (x for x in outsiders if not span.fits(x))
    return {x: max(map(position.__getitem__, span.circuit(x))) for x in spanned}
