"""Better balance by splitting a few classes anew, where single trades keep too few constraints."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Generator, Iterator, Sequence
from itertools import islice
from random import Random

from ..basics.bitsets import bitset
from ..engine.stage import Signal, Stage, Work, within
from ..model.instance import Instance, color_classes
from ..model.objective import Objective
from ..model.partial import PartialColoring
from .light_classes import MOST_ELEMENTS, LightSearch, TooManyClasses

#: Yields prices, and returns new colors for the elements of a part, unless it gives up.
Splitting = Generator[float | Signal, None, list[int] | None]
#: Two smaller classes can be split in too few ways.
_LEAST_SIZE_FOR_PAIRS = 13


class _SplitAnew(Stage):
    """It goes on from its own solution, until another stage has a better one."""

    #: How many classes share their elements at a time.
    together: int

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        objective = instance.objective
        if objective is None or not objective.is_balance or objective.classes <= cls.together:
            return False
        return cls.together * _class_size(instance) <= MOST_ELEMENTS

    @abstractmethod
    def choose(self, load: dict[int, int]) -> list[int]:
        """Which colors to split anew, given the load of each."""

    @abstractmethod
    def split(self, part: Instance, present: list[int]) -> Splitting:
        """``part`` is the instance of the chosen classes, and ``present`` is its coloring so far."""

    def work(self, target: int) -> Work:
        state, instance = self.state, self.state.instance
        assert instance.objective is not None
        while state.best is None:
            yield 10_000
        colors, value = list(state.best), state.value
        while True:
            yield instance.n * instance.probe_steps()
            if state.value < value:
                colors, value = list(state.best), state.value
            if len(classes := color_classes(colors)) < self.together:
                continue
            chosen = self.choose(_loads(instance.objective, colors))
            elements = sorted(x for c in chosen for x in classes[c])
            present = [chosen.index(colors[x]) for x in elements]
            found = yield from self.split(_part(instance, chosen, classes), present)
            for x, k in zip(elements, found or present, strict=True):
                colors[x] = chosen[k]
            state.offer(colors, self.name)
            value = state.value
            yield Signal.END_TURN if state.done() else 0


class SplitTriples(_SplitAnew):
    """The heaviest class and two others, so that each becomes lighter than that one was."""

    name = "splitting three classes anew"

    together = 3

    def choose(self, load: dict[int, int]) -> list[int]:
        worst, *others = sorted(load, key=lambda c: -load[c])
        # Of some pairs, the lightest has the most room.
        pairs = (self.state.random.sample(others, 2) for _ in range(3))
        return [worst, *min(pairs, key=lambda pair: load[pair[0]] + load[pair[1]])]

    def split(self, part: Instance, present: list[int]) -> Splitting:
        assert part.objective is not None
        loads = _loads(part.objective, present).values()
        most = max(loads) - 1
        if part.objective.is_uniform():  # a narrow range of loads makes a short list
            average = -(-sum(loads) // 3)
            most = min(most, max(int(self.state.proof.bound), average + (most - average) // 4))
        search = LightSearch(part)
        tries = (
            self._or_sideways(search, present, most)
            if most == max(loads) - 1
            else search.solution(most)
        )
        try:
            return (yield from within(self.settings.steps_to_split_anew, tries))
        except TooManyClasses:
            return None

    def _or_sideways(self, search: LightSearch, present: list[int], most: int) -> Splitting:
        """If no load can be kept down to ``most``, another split as good as the present one opens new ways."""
        unwanted = bitset(self.state.random.choice(list(color_classes(present).values())))
        other = yield from search.solution(most + 1, unwanted)
        return (yield from search.solution(most)) or other


class SplitPairs(_SplitAnew):
    """A class above the bound and another one, so that they exceed the bound least.

    A split that is no better is taken too, since it passes the excess on to other partners.
    """

    name = "splitting two classes anew"

    together = 2

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and _class_size(instance) >= _LEAST_SIZE_FOR_PAIRS

    def choose(self, load: dict[int, int]) -> list[int]:
        random, bound = self.state.random, self.state.proof.bound
        first = random.choice([c for c in load if load[c] > bound] or list(load))
        partners = random.choices([c for c in load if c != first], k=2)
        return [first, min(partners, key=load.__getitem__)]

    def split(self, part: Instance, present: list[int]) -> Splitting:
        objective, bound = part.objective, self.state.proof.bound
        assert objective is not None

        def excess(split: Sequence[int]) -> int:
            return int(sum(max(0, load - bound) ** 2 for load in _loads(objective, split).values()))

        best, least, price = present, excess(present), part.probe_steps() * 2
        for split in islice(_splits(part, present, self.state.random), self.settings.split_nodes):
            yield price
            if split is not None and split != present and (own := excess(split)) <= least:
                best, least = split, own
                if not least:
                    break
        return best


def _class_size(instance: Instance) -> int:
    """On average."""
    assert instance.objective is not None
    return instance.size or instance.n // instance.objective.classes


def _loads(objective: Objective, colors: Sequence[int]) -> dict[int, int]:
    """Of the colors in use."""
    return {c: sum(map(objective.row(c).__getitem__, X)) for c, X in color_classes(colors).items()}


def _part(whole: Instance, chosen: Sequence[int], classes: dict[int, list[int]]) -> Instance:
    """The coloring of the chosen classes' elements with their colors, which become 0, 1, ..."""
    assert whole.objective is not None
    allowed = whole.allowed(chosen) or [chosen] * whole.n
    rows = (
        whole.objective.values
        if whole.objective.is_uniform()
        else list(map(whole.objective.row, chosen))
    )
    has_sizes = whole.sizes or whole.equal or whole.size
    return Instance(
        whole.n,
        whole.matroids,
        whole.neighbors,
        lists=[[k for k, c in enumerate(chosen) if c in own] for own in allowed],
        palette=len(chosen),
        by_color=whole.by_color and [whole.by_color[c] for c in chosen],
        sizes=[len(classes[c]) for c in chosen] if has_sizes else None,
        objective=Objective(rows, len(chosen), is_balance=True),
    ).on(sorted(x for c in chosen for x in classes[c]))


def _splits(part: Instance, present: list[int], random: Random) -> Iterator[list[int] | None]:
    """The colorings with two colors in which one element keeps its own, and ``None`` at each other node."""
    coloring, lists = PartialColoring(part), part.lists or ()

    def options(x: int) -> list[int]:
        return [c for c in lists[x] if coloring.free_color(x, [c]) is not None]

    def extend(left: list[int]) -> Iterator[list[int] | None]:
        yield None if left else list(coloring.color)
        if left:
            x = next((x for x in left if len(options(x)) < 2), left[0])
            for c in options(x):
                coloring.assign(x, c)
                yield from extend([y for y in left if y != x])
                coloring.unassign(x)

    kept, *others = random.sample(range(part.n), part.n)
    coloring.assign(kept, present[kept])
    return extend(others)
