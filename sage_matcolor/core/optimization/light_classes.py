"""Balance by exhaustion: list the classes that are light enough, and try to choose disjoint ones.

The *load* of a class is the sum of the values of its elements, and the largest load is to be least.
Colors are of one *kind* if nothing in the instance tells them apart. Each kind gets one list.

Names from other modules:

- The objective has a number of ``classes``, and ``row(c)`` has each element's value in color c. It
  ``is_uniform`` if all colors have the same row. An empty class counts with the load 0, and
  ``has_empty_class`` says that there always is one.
- Of the ``Program``, only two things are used: the keys of ``in_class[c]`` are the elements that
  may take c, and ``size_range(c)`` has the least and the largest size that is asked of its class.
- ``needed_colors`` returns fewer colors with the same optimum, or ``None`` if all are needed.
  ``on_colors`` is the instance with only those. ``group_by`` lists the positions of each equal key.
- ``ClassesByLoad.run`` lists the independent sets without a conflict whose size and load lie in a
  ``Window``, into its ``classes`` and ``loads``.
- ``disjoint_classes`` returns the positions of disjoint classes that meet a ``Requirement``, or
  ``None`` if there are none. It starts from the ``whole_need``, and with ``covers_all`` it leaves
  no element out. The *live* classes, a bit set of positions, are those disjoint from the chosen
  ones.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from functools import cached_property
from itertools import chain
from math import inf
from typing import NamedTuple

from ..basics.bitsets import bitset, members
from ..basics.monitor import Monitor
from ..classes.by_load import ClassesByLoad, Window
from ..classes.choosing import Requirement, disjoint_classes
from ..classes.table import ClassTable
from ..engine.stage import Signal, Stage, Work
from ..model.instance import UNCOLORED, Instance
from ..model.needed_colors import needed_colors, on_colors
from ..model.program import Program
from ..model.proofs import NoLighterClasses
from ..oracles.base import Matroid, group_by
from ..search.local_search import wait_for_solution

#: The largest instance for this method. Such an instance is to be read with oracles that are exact.
MOST_ELEMENTS = 70
_MOST_CLASSES = 200_000
#: What the stage yields while it waits for another to find a better solution.
_IDLE_STEPS = 10_000


class TooManyClasses(Exception):
    """The list would not fit in the memory."""


class _Class(NamedTuple):
    """A nonempty set, as a bit set, that the colors of one kind could get."""

    elements: int
    kind: int
    load: int


class LightSearch:
    """Decides whether there is a solution in which no class has more than a given load."""

    def __init__(
        self,
        instance: Instance,
        most_classes: float = _MOST_CLASSES,
        monitor: Monitor | None = None,
    ) -> None:
        """Sort the colors into kinds. A list of more than ``most_classes`` will raise ``TooManyClasses``."""
        colors = needed_colors(instance)
        if colors is not None:  # for balance they are the first few, and keep their numbers
            instance = on_colors(instance, colors)
        self._most_classes = most_classes
        self.instance = instance
        self.program = Program(instance, monitor=monitor)
        self.objective = self.program.objective
        #: For each color, the elements that may take it.
        self._takers = [list(variables) for variables in self.program.in_class]
        #: The colors of each kind.
        self.kinds = group_by(map(self._all_about, range(len(self._takers))))
        #: The list from an earlier call, which serves for any smaller load too.
        self._classes: list[_Class] | None = None

    def _all_about(self, c: int) -> tuple[object, ...]:
        """Return all that could tell this color from another."""
        matroids = self.instance.by_color[c] if self.instance.by_color else ()
        return (
            tuple(self.objective.row(c)),
            tuple(self._takers[c]),
            self.program.size_range(c),
            tuple(map(id, matroids)),
        )

    def solution(self, most: int, unwanted: int = 0) -> Generator[float, None, list[int] | None]:
        """Return the colors of a solution with no load above ``most``, or ``None`` if there is none.

        The solution does not have the class ``unwanted``, a bit set; the default 0 excludes none. A
        later call must not allow a larger load, since it only thins out the same list.

        Every nonempty class of such a solution is on the list, and all choices from it are tried.
        It yields its steps, and raises ``TooManyClasses`` if the list gets too long.
        """
        if self.objective.has_empty_class and most < 0:  # its load 0 is already too much
            return None
        if self._classes is None:
            self._classes = yield from self._list_classes(most)
        least = self._least_load(most)
        self._classes = [found for found in self._classes if least <= found.load <= most]
        classes = [found for found in self._classes if found.elements != unwanted]
        table = ClassTable(self.instance.n, [found.elements for found in classes])
        chosen = yield from disjoint_classes(table, _ClassForEachColor(self, classes, most))
        if chosen is None:
            return None
        return self._colors([classes[number] for number in chosen])

    def _colors(self, classes: Sequence[_Class]) -> list[int]:
        """Return the color of each element, where each class gets the first unused color of its kind."""
        colors = [UNCOLORED] * self.instance.n
        unused = [iter(kind) for kind in self.kinds]
        for found in classes:
            c = next(unused[found.kind])
            for x in members(found.elements):
                colors[x] = c
        return colors

    def _list_classes(self, most: int) -> Generator[float, None, list[_Class]]:
        """Return every nonempty class that could be in a solution with no load above ``most``.

        The colors of a kind allow the same classes, so its first color c stands for all. The window
        leaves out only the sizes and loads with which the other classes could not complete a
        solution.
        """
        classes: list[_Class] = []
        for kind, (c, *_) in enumerate(self.kinds):
            yield 0  # so that the clock is read, even if every list is short
            window = Window(*self._size_range(c), self._least_load(most), most)
            neighbors = self.instance.neighbors or ()
            values = self.objective.row(c)
            listing = ClassesByLoad(self._matroids(c), neighbors, self._takers[c], values, window)
            for steps in listing.run():
                if len(classes) + len(listing.classes) > self._most_classes:
                    raise TooManyClasses
                yield steps
            for elements, load in zip(listing.classes, listing.loads, strict=True):
                classes.append(_Class(elements, kind, load))
        return classes

    def _least_load(self, most: int) -> float:
        """Return the load that a class needs, if all the others have at most ``most``.

        That is known only for a coloring in which all colors have the same values.
        """
        if self.instance.size is not None or not self.objective.is_uniform():
            return -inf
        total = sum(self.objective.row(0))
        return total - (self.objective.classes - 1) * most

    def _matroids(self, c: int) -> list[Matroid]:
        return [*self.instance.matroids, *self.instance.matroids_of_color(c)]

    def _largest_size(self, c: int) -> int:
        _, most = self.program.size_range(c)
        return min([most, *(matroid.full_rank() for matroid in self._matroids(c))])

    @cached_property
    def _largest_size_of_any(self) -> int:
        return max(self._largest_size(colors[0]) for colors in self.kinds)

    def _size_range(self, c: int) -> tuple[int, int]:
        """Return the least and the largest size of a nonempty class of this color."""
        least, _ = self.program.size_range(c)
        if self.instance.size is None:  # in a coloring it has to take what the others cannot
            in_others = (self.objective.classes - 1) * self._largest_size_of_any
            least = max(least, self.instance.n - in_others)
        return max(least, 1), self._largest_size(c)


class _Need(NamedTuple):
    """The solution has so many ``classes`` more, with colors from the ``unused`` ones of each kind."""

    classes: int
    unused: tuple[int, ...]


class _ClassForEachColor(Requirement[_Need]):
    """Each color of the solution gets a listed class of its kind, unless it may stay empty."""

    def __init__(self, search: LightSearch, classes: Sequence[_Class], most: int) -> None:
        """Ask for the objective's number of classes, from these ``classes`` with no load above ``most``.

        A coloring has to cover all elements, and a packing need not. At first every color is
        unused. The colors of a kind have the same least size, and may stay empty only if that is 0.
        """
        self._size = search.instance.size or 0
        self.covers_all = search.instance.size is None
        self.whole_need = _Need(search.objective.classes, tuple(map(len, search.kinds)))
        self._classes = classes
        self._classes_of_kind = [
            bitset(number for number, found in enumerate(classes) if found.kind == kind)
            for kind in range(len(search.kinds))
        ]
        least_sizes = [search.program.size_range(colors[0])[0] for colors in search.kinds]
        # An empty class has the load 0.
        self._may_be_empty = [most >= 0 and size == 0 for size in least_sizes]

    def is_met(self, need: _Need) -> bool:
        """Return whether the classes that are still needed can all be empty ones of unused colors."""
        pairs = zip(need.unused, self._may_be_empty, strict=True)
        return need.classes <= sum(count for count, may_be_empty in pairs if may_be_empty)

    def after(self, need: _Need, number: int, left: int) -> _Need | None:
        """Return the need once the class ``number`` is chosen, or ``None`` if that is of no use.

        The last class of a coloring has to take all the elements that are ``left``.
        """
        chosen = self._classes[number]
        if self.covers_all and need.classes == 1 and chosen.elements != left:
            return None
        unused = list(need.unused)
        unused[chosen.kind] -= 1
        return _Need(need.classes - 1, tuple(unused))

    def wanted_classes(self, need: _Need, live: int) -> int:
        """Return the live classes without those whose kind has no unused color."""
        for unused, classes in zip(need.unused, self._classes_of_kind, strict=True):
            if not unused:
                live &= ~classes
        return live

    def is_out_of_reach(self, need: _Need, live: int, elements: int) -> bool:
        """Return true if no class may be added, or so many ``elements`` are too few for a packing's sets."""
        return need.classes == 0 or elements < need.classes * self._size


class LightClasses(Stage):
    """Looks for a solution that is lighter than the best, until it has proved that there is none."""

    name = "listing the light classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        if instance.objective is None or not instance.objective.is_balance:
            return False
        matroids = chain(instance.matroids, *(instance.by_color or ()))
        if instance.objective.unweighed:
            return False
        return instance.n <= MOST_ELEMENTS and all(matroid.exact for matroid in matroids)

    def work(self, target: int) -> Work:
        """Offer ever lighter solutions, and at last prove that the best one is optimal.

        Loads are whole numbers, so a better solution has none above the best value less 1. If the
        search finds none, ``NoLighterClasses`` records that value as a lower bound. The value only
        falls, as ``search.solution`` requires. It is finite only once another stage has found a first
        solution, so this one waits for that, and has no use for the ``target``.
        """
        state, instance = self.state, self.state.instance
        yield from wait_for_solution(state)
        yield self.settings.cover_delay  # steps that let the quicker stages go first
        search = LightSearch(instance, monitor=state.monitor)
        while True:
            value = int(state.value)
            try:
                found = yield from search.solution(most=value - 1)
            except TooManyClasses:
                while state.value == value:  # a smaller load may leave fewer
                    yield _IDLE_STEPS
                continue
            if found is None:
                state.prove(NoLighterClasses(value, range(instance.n), instance.size))
                return
            state.offer(found, self.name)
            yield Signal.END_TURN
