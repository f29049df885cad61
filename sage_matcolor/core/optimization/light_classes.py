"""Balance by exhaustion: list the classes that are light enough, and try to choose disjoint ones.

The *load* of a class is the sum of the values of its elements, and the largest load is to be least.
Colors are of one *kind* if nothing in the instance tells them apart. Each kind gets one list.

Names from other modules:

- The objective has a number of ``classes``, and ``row(c)`` has each element's value in color c. An
  empty class counts with the load 0, and ``has_empty_class`` says that there always is one. The
  classes of the ``unweighed`` colors do not count, and their values are 0.
- Of the ``Program``, only two things are used: the keys of ``in_class[c]`` are the elements that
  may take c, and ``size_range(c)`` has the least and the largest size that is asked of its class.
- ``needed_colors`` returns fewer colors with the same optimum, or ``None`` if all are needed.
  ``on_colors`` is the instance with only those. ``group_by`` lists the positions of each equal key.
- ``Waste`` says why only few classes have to be listed. If no load is above a given one, each class
  has a *waste* that is not negative, and all wastes together are at most the *slack*. The waste of a
  class follows from its *share*, which is a sum over its elements.
- ``ClassesByLoad.in_window`` lists the independent sets without a conflict whose size, load and
  share lie in a ``Window``. It raises ``TooManyClasses`` if they are more than it may keep.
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

from bisect import bisect_right
from collections.abc import Generator, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ..basics.bitsets import members
from ..basics.monitor import Monitor
from ..classes.by_load import ClassesByLoad, TooManyClasses, Window
from ..classes.choosing import Requirement, disjoint_classes
from ..classes.table import ClassTable
from ..engine.stage import Signal, Stage, Work
from ..model.instance import UNCOLORED, Instance
from ..model.needed_colors import needed_colors, on_colors
from ..model.program import Program
from ..model.proofs import NoLighterClasses
from ..oracles.base import Matroid, group_by
from ..search.local_search import wait_for_solution
from .waste import Waste

#: The largest instance for this method. Such an instance is to be read with oracles that are exact.
MOST_ELEMENTS = 70
#: That is enough for the heads and the tails of 36 elements without any constraint.
_MOST_CLASSES = 300_000
#: What the stage yields while it waits for another to find a better solution.
_IDLE_STEPS = 10_000
#: The first window reaches over one in so many of the values between the bound and the best solution.
_FIRST_NARROWING = 64
#: If the first window has too many classes, the next is narrower by this factor.
_FURTHER_NARROWING = 16


class _Class(NamedTuple):
    """A nonempty set, as a bit set, that the colors of one kind could get."""

    elements: int
    kind: int
    load: int
    share: int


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
        self.waste = Waste(instance, self._takers)
        self._listings = [self._listing(colors[0]) for colors in self.kinds]
        #: The latest list, and the load for which it was made. It serves for any smaller load too.
        self._classes: list[_Class] = []
        self._listed_for: int | None = None

    def _listing(self, c: int) -> ClassesByLoad:
        """Return what lists the classes of this color.

        In a coloring they have to hold the elements that may take no other color.
        """
        neighbors = self.instance.neighbors or ()
        required: set[int] = set()
        if self.instance.size is None:
            of_other_colors = [takers for d, takers in enumerate(self._takers) if d != c]
            required = set(self._takers[c]).difference(*of_other_colors)
        values = self.objective.row(c)
        return ClassesByLoad(
            self._matroids(c), neighbors, self._takers[c], values, self.waste.shares, required
        )

    def _all_about(self, c: int) -> tuple[object, ...]:
        """Return all that could tell this color from another."""
        matroids = self.instance.by_color[c] if self.instance.by_color else ()
        return (
            tuple(self.objective.row(c)),
            c in self.objective.unweighed,
            tuple(self._takers[c]),
            self.program.size_range(c),
            tuple(map(id, matroids)),
        )

    def solution(self, most: int, unwanted: int = 0) -> Generator[float, None, list[int] | None]:
        """Return the colors of a solution with no load above ``most``, or ``None`` if there is none.

        The solution does not have the class ``unwanted``, a bit set; the default 0 excludes none.

        Every nonempty class of such a solution is on the list, and all choices from it are tried.
        It yields its steps, and raises ``TooManyClasses`` if the list gets too long.
        """
        if self.objective.has_empty_class and most < 0:  # its load 0 is already too much
            return None
        if self.waste.slack(most) < 0:
            return None
        classes = yield from self.classes(most)
        classes = [found for found in classes if found.elements != unwanted]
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

    def classes(self, most: int) -> Generator[float, None, list[_Class]]:
        """Return every nonempty class that could be in a solution with no load above ``most``.

        They come in the order of their wastes. The colors of a kind allow the same classes, so its
        first color stands for all.
        """
        windows = [self.window(colors[0], most) for colors in self.kinds]
        if self._listed_for is None or most > self._listed_for:
            classes: list[_Class] = []
            for kind, listing in enumerate(self._listings):
                room = self._most_classes - len(classes)
                for share, load, elements in (yield from listing.in_window(windows[kind], room)):
                    classes.append(_Class(elements, kind, load, share))
            self._classes = classes
        yield 3 * len(self._classes)
        self._listed_for = most
        self._classes = [found for found in self._classes if _is_in(windows[found.kind], found)]
        return sorted(self._classes, key=lambda found: self.waste_of(found, most))

    def first_half(self, kind: int) -> list[int]:
        """Return the elements from which the heads of the classes of this kind are made."""
        first, _second = self._listings[kind].halves
        return first

    def waste_of(self, found: _Class, most: int) -> int:
        """Return the waste of a listed class, in a solution with no load above ``most``."""
        return self.waste.of_class(self.kinds[found.kind][0], found.share, most)

    def window(self, c: int, most: int) -> Window:
        """Return where each nonempty class of this color lies, if no load is above ``most``.

        Its waste is between 0 and the slack, and that bounds its share from both sides.
        """
        least_size, most_size = self._size_range(c)
        share_without_waste = self.waste.multipliers[c] * most
        return Window(
            least_size,
            most_size,
            most_load=0 if c in self.objective.unweighed else most,
            least_share=share_without_waste - self.waste.slack(most),
            most_share=share_without_waste,
        )

    def may_be_empty(self, c: int, most: int) -> bool:
        """Return whether the class of this color may be empty, with its load 0, if no load is above ``most``."""
        least_size, _ = self.program.size_range(c)
        return least_size == 0 and (most >= 0 or c in self.objective.unweighed)

    def _matroids(self, c: int) -> list[Matroid]:
        return [*self.instance.matroids, *self.instance.matroids_of_color(c)]

    def _largest_size(self, c: int) -> int:
        _, most = self.program.size_range(c)
        return min([most, *(matroid.full_rank() for matroid in self._matroids(c))])

    @cached_property
    def largest_size_of_any(self) -> int:
        """A size that no class exceeds, by the ranks of its matroids or by the sizes that are asked for."""
        return max(self._largest_size(colors[0]) for colors in self.kinds)

    def _size_range(self, c: int) -> tuple[int, int]:
        """Return the least and the largest size of a nonempty class of this color."""
        least, _ = self.program.size_range(c)
        if self.instance.size is None:  # in a coloring it has to take what the others cannot
            in_others = (self.objective.classes - 1) * self.largest_size_of_any
            least = max(least, self.instance.n - in_others)
        return max(least, 1), self._largest_size(c)


def _is_in(window: Window, found: _Class) -> bool:
    """Return whether the class has a load and a share that the window allows."""
    return found.load <= window.most_load and window.least_share <= found.share <= window.most_share


class _Need(NamedTuple):
    """The solution has so many ``classes`` more, with colors from the ``unused`` ones of each kind."""

    classes: int
    unused: tuple[int, ...]
    #: What those classes may waste together.
    slack: int


class _ClassForEachColor(Requirement[_Need]):
    """Each color of the solution gets a listed class of its kind, unless it may stay empty."""

    def __init__(self, search: LightSearch, classes: Sequence[_Class], most: int) -> None:
        """Ask for the objective's number of classes, from these ``classes`` with no load above ``most``.

        They have to come in the order of their wastes. A coloring has to cover all elements, and a
        packing need not. At first every color is unused.
        """
        self._size = search.instance.size or 0
        self.covers_all = search.instance.size is None
        unused = tuple(map(len, search.kinds))
        self.whole_need = _Need(search.objective.classes, unused, search.waste.slack(most))
        self._classes = classes
        self._wastes = [search.waste_of(found, most) for found in classes]
        self._classes_of_kind = [
            _bitset_of_flags([found.kind == kind for found in classes])
            for kind in range(len(search.kinds))
        ]
        self._may_be_empty = [search.may_be_empty(colors[0], most) for colors in search.kinds]
        self._wastes_if_empty = [
            search.waste.of_class(colors[0], 0, most)
            for colors in search.kinds
            if search.may_be_empty(colors[0], most)
        ]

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
        return _Need(need.classes - 1, tuple(unused), need.slack - self._wastes[number])

    def wanted_classes(self, need: _Need, live: int) -> int:
        """Return the live classes without those whose kind has no unused color, or that waste too much.

        Each of the other classes that are needed is live or empty, and so has at least the least
        waste of those.
        """
        for unused, classes in zip(need.unused, self._classes_of_kind, strict=True):
            if not unused:
                live &= ~classes
        if not live:
            return 0
        first_live = (live & -live).bit_length() - 1
        least_waste = min([self._wastes[first_live], *self._wastes_if_empty])
        most_waste = need.slack - (need.classes - 1) * least_waste
        affordable = bisect_right(self._wastes, most_waste)
        return live & ((1 << affordable) - 1)

    def is_out_of_reach(self, need: _Need, live: int, elements: int) -> bool:
        """Return true if no class may be added, or so many ``elements`` are too few for a packing's sets."""
        return need.classes == 0 or elements < need.classes * self._size


def _bitset_of_flags(flags: Sequence[bool]) -> int:
    """Return the bit set of the positions that are true, in linear time."""
    return int("0" + "".join("1" if flag else "0" for flag in reversed(flags)), base=2)


class LightClasses(Stage):
    """Raises the bound until a solution turns up, and then improves that until it meets the bound."""

    name = "listing the light classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        if instance.objective is None or not instance.objective.is_balance:
            return False
        matroids = chain(instance.matroids, *(instance.by_color or ()))
        return instance.n <= MOST_ELEMENTS and all(matroid.exact for matroid in matroids)

    def work(self, target: int) -> Work:
        """Decide for one load after the other whether there is a solution with none above it.

        The lists are short just above the bound, and long near a poor solution. So the loads start
        at the bound, and go up by a ``stride`` that doubles each time. Each "no" is a better bound,
        which ``NoLighterClasses`` records. Loads are whole numbers, so none has to be tried above the
        best value less 1. Once there is a "yes", that is the next load, and the same list serves.

        The stage waits for another to find a first solution, and has no use for the ``target``.
        """
        state, instance = self.state, self.state.instance
        yield from wait_for_solution(state)
        yield self.settings.cover_delay  # steps that let the quicker stages go first
        search = LightSearch(instance, monitor=state.monitor)
        least = search.waste.first_with_slack(int(state.proof.bound), int(state.value))
        stride = 1 + (int(state.value) - least) // _FIRST_NARROWING
        is_widening = False
        while not state.done():
            least = max(least, int(state.proof.bound))
            most = min(least + stride, int(state.value)) - 1
            try:
                found = yield from search.solution(most)
            except TooManyClasses:
                if stride > 1 and not is_widening:
                    stride = max(1, stride // _FURTHER_NARROWING)
                    continue
                while state.value > most:  # only a better solution makes the window narrower
                    yield _IDLE_STEPS
                continue
            if found is None:
                state.prove(NoLighterClasses(most + 1, range(instance.n), instance.size))
                stride *= 2
                is_widening = True
            state.offer(found, self.name)
            yield Signal.END_TURN


def is_large_balance(instance: Instance) -> bool:
    """Return whether a balance is asked of too many elements to list the classes."""
    objective = instance.objective
    return objective is not None and objective.is_balance and instance.n > MOST_ELEMENTS
