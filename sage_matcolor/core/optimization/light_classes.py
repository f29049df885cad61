"""Balance by exhaustion: list the classes that are light enough, and try to choose disjoint ones."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ..basics.bitsets import bitset, members
from ..basics.monitor import Monitor
from ..engine.stage import Signal, Stage, Work
from ..model.instance import UNCOLORED, Instance
from ..model.needed_colors import needed_colors, on_colors
from ..model.program import Program
from ..model.proofs import NoLighterClasses
from ..oracles.base import Matroid, group_by
from ..oracles.partition import Partition

#: An instance with at most so many elements is to be read with oracles that are exact.
MOST_ELEMENTS = 70
_MOST_CLASSES = 200_000


class TooManyClasses(Exception):
    """The list would not fit in the memory."""


class _Class(NamedTuple):
    elements: int
    #: The position of its group of colors that are alike.
    kind: int
    load: int


class LightSearch:
    """It asks the matroids only whether sets are independent, and for the ranks of partitions."""

    def __init__(
        self,
        instance: Instance,
        most_classes: int | None = _MOST_CLASSES,
        monitor: Monitor | None = None,
    ) -> None:
        colors = needed_colors(
            instance
        )  # for balance they are the first few, and keep their numbers
        if colors is not None:
            instance = on_colors(instance, colors)
        self.most_classes = most_classes
        self.instance, self.program = instance, Program(instance, monitor=monitor)
        self.objective = objective = self.program.objective
        #: For each color, the elements that may take it.
        self.takers = [list(own) for own in self.program.in_class]
        self.kinds = group_by(
            (
                tuple(objective.row(c)),
                tuple(own),
                self.program.size_range(c),
                tuple(map(id, instance.by_color[c] if instance.by_color else ())),
            )
            for c, own in enumerate(self.takers)
        )
        #: Those of an earlier listing, which serves for any smaller load too.
        self.classes: list[_Class] | None = None

    def solution(self, most: int, unwanted: int = 0) -> Generator[float, None, list[int] | None]:
        """One in which no load is above ``most``, if there is one. No later call may allow more.

        It does not have the class ``unwanted``, a bit set.
        """
        if self.objective.has_empty_class and most < 0:
            return None
        if self.classes is None:
            found: list[_Class] = []
            for kind in range(len(self.kinds)):
                yield 0
                yield from self._list(kind, most, found)
            self.classes = found
        least = self._least_load(most)
        self.classes = [own for own in self.classes if least is None or own.load >= least]
        self.classes = [own for own in self.classes if own.load <= most]
        wanted = [own for own in self.classes if own.elements != unwanted]
        chosen = yield from _Cover(self, wanted, most).search()
        if chosen is None:
            return None
        colors, unused = [UNCOLORED] * self.instance.n, [list(kind) for kind in self.kinds]
        for elements, kind, _ in chosen:
            c = unused[kind].pop(0)
            for x in members(elements):
                colors[x] = c
        return colors

    def _least_load(self, most: int) -> int | None:
        """If the total is known, a class has to take what the others cannot."""
        if self.instance.size is not None or not self.objective.is_uniform():
            return None
        return sum(self.objective.row(0)) - (self.objective.classes - 1) * most

    def _matroids(self, c: int) -> list[Matroid]:
        return [*self.instance.matroids, *self.instance.matroids_of_color(c)]

    def _largest_size(self, c: int) -> int:
        ranks = (matroid.full_rank() for matroid in self._matroids(c))
        return min([self.program.size_range(c)[1], *ranks])

    @cached_property
    def _largest_size_of_all(self) -> int:
        return max(self._largest_size(kind[0]) for kind in self.kinds)

    def _size_range(self, c: int) -> tuple[int, int]:
        least = self.program.size_range(c)[0]
        if self.instance.size is None:
            others = (self.objective.classes - 1) * self._largest_size_of_all
            least = max(least, self.instance.n - others)
        return max(least, 1), self._largest_size(c)

    def _list(self, kind: int, most: int, found: list[_Class]) -> Iterator[float]:
        """Add the nonempty classes of this kind whose loads can occur."""
        instance, c = self.instance, self.kinds[kind][0]
        values, least = self.objective.row(c), self._least_load(most)
        smallest, largest = self._size_range(c)
        matroids = self._matroids(c)
        sets = [matroid.new_set() for matroid in matroids]
        partitions = [matroid for matroid in matroids if isinstance(matroid, Partition)]
        rivals = list(map(bitset, instance.neighbors or [()] * instance.n))
        price = instance.probe_steps()

        def can_reach(load: int, size: int, rest: Sequence[int]) -> bool:
            """Whether some of the ``rest`` may bring a class to a size and a load that can occur."""
            needed, room = max(0, smallest - size), largest - size
            if any(matroid.rank(rest) < needed for matroid in partitions) or len(rest) < needed:
                return False
            up = sorted(values[x] for x in rest)
            down = up[::-1]
            lowest = sum(up[:needed]) + sum(value for value in up[needed:room] if value < 0)
            highest = sum(down[:needed]) + sum(value for value in down[needed:room] if value > 0)
            return load + lowest <= most and (least is None or load + highest >= least)

        def extend(chosen: int, load: int, rest: list[int]) -> Iterator[float]:
            size = chosen.bit_count()
            if size >= smallest and load <= most and (least is None or load >= least):
                found.append(_Class(chosen, kind, load))
                if len(found) == self.most_classes:
                    raise TooManyClasses
            for j, x in enumerate(rest if size < largest else ()):
                if not can_reach(load, size, rest[j:]):
                    return
                yield 20 + price * (len(rest) - j) / 4
                for independent in sets:
                    independent.add(x)
                later = (y for y in rest[j + 1 :] if not rivals[x] >> y & 1)
                fitting = [y for y in later if all(own.fits(y) for own in sets)]
                yield from extend(chosen | 1 << x, load + values[x], fitting)
                for independent in sets:
                    independent.remove(x)

        # Part by part, so that a part that is skipped soon shows in the rank of the rest.
        finest = max(partitions, key=lambda matroid: len(matroid.parts), default=None)
        order = sorted(self.takers[c], key=finest.part_of.__getitem__) if finest else self.takers[c]
        return extend(0, 0, order)


class _Cover:
    """The scarcest element is in one of the classes that are left. In a packing it may be in none."""

    def __init__(self, owner: LightSearch, classes: Sequence[_Class], most: int) -> None:
        from ..exact.cover import holders_of, incidence

        self.classes, self.instance = classes, owner.instance
        n, kinds = owner.instance.n, owner.kinds
        masks = [own.elements | 1 << n + own.kind for own in classes]
        holders = holders_of(incidence(n + len(kinds), masks)) if masks else [0] * (n + len(kinds))
        self.holders, self.of_kind = holders[:n], holders[n:]
        self.counts, self.todo = tuple(map(len, kinds)), owner.objective.classes
        self.may_be_empty = [most >= 0 and not owner.program.size_range(own[0])[0] for own in kinds]
        self.failed: set[tuple[int, tuple[int, ...]]] = set()

    def search(self) -> Generator[float, None, list[_Class] | None]:
        everything, live = (1 << self.instance.n) - 1, (1 << len(self.classes)) - 1
        return self._choose(everything, live, self.counts, self.todo)

    def _choose(
        self, left: int, live: int, counts: tuple[int, ...], todo: int
    ) -> Generator[float, None, list[_Class] | None]:
        """``counts`` has how many colors of each kind are unused, and ``todo`` of them are needed."""
        size = self.instance.size
        if not left or not todo:
            empty = sum(count for count, may in zip(counts, self.may_be_empty, strict=True) if may)
            return [] if empty >= todo and (size is not None or not left) else None
        if (left, counts) in self.failed or left.bit_count() < todo * (size or 0):
            return None
        yield 5 + left.bit_count() * (0.3 + len(self.classes) / 10_000)
        x = min(members(left), key=lambda x: (self.holders[x] & live).bit_count())
        for t in members(self.holders[x] & live):
            elements, kind, _ = self.classes[t]
            if todo == 1 and size is None and elements != left:
                continue
            fewer = (*counts[:kind], counts[kind] - 1, *counts[kind + 1 :])
            gone = 0 if fewer[kind] else self.of_kind[kind]
            for y in members(elements):
                gone |= self.holders[y]
            chosen = yield from self._choose(left ^ elements, live & ~gone, fewer, todo - 1)
            if chosen is not None:
                return [self.classes[t], *chosen]
        if size is not None:
            chosen = yield from self._choose(left ^ 1 << x, live & ~self.holders[x], counts, todo)
            if chosen is not None:
                return chosen
        self.failed.add((left, counts))
        return None


class LightClasses(Stage):
    name = "listing the classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_balance = instance.objective is not None and instance.objective.is_balance
        matroids = chain(instance.matroids, *instance.by_color or ())
        return is_balance and instance.n <= MOST_ELEMENTS and all(M.exact for M in matroids)

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        while state.best is None:
            yield 10_000
        yield self.settings.cover_delay
        search = LightSearch(instance, monitor=state.monitor)
        while True:
            value = int(state.value)
            try:
                found = yield from search.solution(value - 1)
            except TooManyClasses:  # a smaller load may leave fewer
                while state.value == value:
                    yield 10_000
                continue
            if found is None:
                return state.prove(NoLighterClasses(value, range(instance.n), instance.size))
            state.offer(found, self.name)
            yield Signal.END_TURN
