"""Better balance by splitting a few classes anew, where single trades keep too few constraints.

The objective gives each element a value in each class, and the *load* of a class is the sum of its
members' values. For *balance*, the largest load is to be least. A move chooses two or three classes of
a solution. Their elements and colors make a small instance, the *part*, in which the colors are
called 0, 1, .... A *split* is a coloring of the part. Whichever split takes the place of the present
one, the whole is a solution again, since the other classes stay as they are.

``LightSearch`` decides whether an instance has a coloring with no load above a given number. It lists
the classes that are light enough, and raises ``TooManyClasses`` if it cannot.

Names from other modules:

- The objective has a number of ``classes``, and ``row(c)`` has each element's value in color c. It
  ``is_uniform`` if one row serves all colors.
- ``LightSearch.solution(most, unwanted)`` returns such a coloring without the class ``unwanted``, a
  bit set, or ``None`` if there is none.
- ``color_classes`` maps each color in use to its elements.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far. The state is ``done`` once nothing is left to find
  or to prove.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
- An instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions. An
  instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
- ``within`` does some work and returns its result, or ``None`` once so many steps are spent. To
  yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once. A *probe* is
  one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from ..basics.bitsets import bitset
from ..classes.by_load import TooManyClasses
from ..engine.stage import Search, Signal, Stage, Work, within
from ..model.instance import Instance, color_classes
from ..model.objective import Objective
from ..model.partial import PartialColoring
from ..search.local_search import wait_for_solution
from .light_classes import MOST_ELEMENTS, LightSearch

#: A search that returns a split, or ``None`` if it gives up.
SplitSearch = Search[list[int] | None]

#: Two smaller classes can be split in too few ways.
_LEAST_SIZE_FOR_PAIRS = 13
#: The classes that join a heavy one are the lightest of so many random choices. Light ones have the
#: most room, and the chance keeps the search from trying the same ones again and again.
_CHOICES_FOR_TRIPLES = 3
_CHOICES_FOR_PAIRS = 2
#: Three classes are to keep only one in so many parts of what the heaviest has above their average.
#: A narrow range of loads makes a short list of classes.
_NARROWING_FACTOR = 4
#: A node of the search through the splits of two classes tries an element in both.
_PROBES_PER_NODE = 2


class _SplitAnew(Stage):
    """Splits a few classes anew, again and again. A subclass says which, and how."""

    #: How many classes share their elements at a time.
    together: int

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether balance is asked of more classes than a part has, and parts are small."""
        objective = instance.objective
        if objective is None or not objective.is_balance or objective.classes <= cls.together:
            return False
        return cls.together * _mean_class_size(instance) <= MOST_ELEMENTS

    @abstractmethod
    def choose(self, load: dict[int, int]) -> list[int]:
        """Return the colors whose classes are to be split anew, given the load of each color in use."""

    @abstractmethod
    def split(self, part: Instance, present: list[int]) -> SplitSearch:
        """Return the split that is to replace the ``present`` one, or ``None`` to keep that."""

    def work(self, target: int) -> Work:
        """Make moves without end, and offer the solution after each.

        The ``target`` is not used. ``wait_for_solution`` lets the turns pass until some stage has
        found a solution. The search then goes on from its own, until another stage has found one
        with a smaller ``state.value``. While too few classes are nonempty for a move, it only waits
        for that.
        """
        state = self.state
        yield from wait_for_solution(state)
        assert state.best is not None
        solution = list(state.best)
        best_value_seen = state.value
        while True:
            yield state.instance.n * state.instance.probe_steps()
            if state.value < best_value_seen:
                solution = list(state.best)
                best_value_seen = state.value
            classes = color_classes(solution)
            if len(classes) < self.together:
                continue
            yield from self._move(solution, classes)
            state.offer(solution, self.name)
            best_value_seen = state.value
            yield Signal.END_TURN if state.done() else 0

    def _move(self, solution: list[int], classes: dict[int, list[int]]) -> Work:
        """Change the solution, whose classes these are, by splitting a few of them anew.

        ``solution`` is changed in place, and stays as it is if ``split`` returns ``None``. The
        elements are sorted since ``on`` takes them in increasing order.
        """
        instance = self.state.instance
        assert instance.objective is not None
        load = _loads(instance.objective, solution)
        if not load:  # all elements are in unweighed classes
            return
        # An unweighed class has room for any load, so it is chosen as if it were the lightest.
        below_all = min(load.values()) - 1
        chosen = self.choose({c: load.get(c, below_all) for c in classes})
        # The part names these elements, and the chosen colors, by their positions in the two lists.
        elements = sorted(x for c in chosen for x in classes[c])
        part = _with_colors(instance, chosen, classes).on(elements)
        present = [chosen.index(solution[x]) for x in elements]
        split = yield from self.split(part, present)
        if split is not None:
            for x, position in zip(elements, split, strict=True):
                solution[x] = chosen[position]


class SplitTriples(_SplitAnew):
    """Splits the heaviest class and two others anew, so that each is lighter than that one was."""

    name = "splitting three classes anew"

    together = 3

    def choose(self, load: dict[int, int]) -> list[int]:
        """Return the color of the heaviest class, and the lightest of a few random pairs of others."""
        heaviest, *others = sorted(load, key=load.__getitem__, reverse=True)
        pairs = [self.state.random.sample(others, 2) for _ in range(_CHOICES_FOR_TRIPLES)]
        lightest_pair = min(pairs, key=lambda pair: sum(load[c] for c in pair))
        return [heaviest, *lightest_pair]

    def split(self, part: Instance, present: list[int]) -> SplitSearch:
        """Return a split with a smaller largest load, or another with the same, or else ``None``.

        Where the average load is known and far below the largest, it asks for a good part of that
        gap at once. ``None`` also means that the search took too long or had too many classes.
        """
        assert part.objective is not None
        loads = list(_loads(part.objective, present).values())
        just_better = max(loads) - 1
        most = just_better
        if part.objective.is_uniform():  # every split then has the same average load
            average = -(-sum(loads) // self.together)  # rounded up
            ambitious = average + (just_better - average) // _NARROWING_FACTOR
            proved_bound = int(self.state.proof.bound)  # to get below that would be of no use
            most = min(just_better, max(proved_bound, ambitious))
        search = LightSearch(part)
        attempt: SplitSearch
        if most == just_better:
            attempt = self._better_or_different(search, present, most)
        else:
            attempt = search.solution(most)
        try:
            return (yield from within(self.settings.steps_to_split_anew, attempt))
        except TooManyClasses:
            return None

    def _better_or_different(
        self, search: LightSearch, present: list[int], most: int
    ) -> SplitSearch:
        """Return a split with no load above ``most``, which is 1 less than the present largest load.

        If there is none, return one that is as good as the present one and lacks a random class of
        it, since that opens new ways. Return ``None`` if there is neither.
        """
        present_classes = list(color_classes(present).values())
        unwanted = bitset(self.state.random.choice(present_classes))
        # The list for the larger load serves for the smaller one too.
        different = yield from search.solution(most + 1, unwanted)
        better = yield from search.solution(most)
        return different if better is None else better


class SplitPairs(_SplitAnew):
    """Splits a class above the proved bound and another one anew, so that they exceed it least."""

    name = "splitting two classes anew"

    together = 2

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether balance is asked of more than two classes, of a size that suits."""
        return super().suits(instance) and _mean_class_size(instance) >= _LEAST_SIZE_FOR_PAIRS

    def choose(self, load: dict[int, int]) -> list[int]:
        """Return a random color whose load is above the bound if there is one, and a light other."""
        random = self.state.random
        too_heavy = [c for c in load if load[c] > self.state.proof.bound]
        first = random.choice(too_heavy or list(load))
        partners = random.choices([c for c in load if c != first], k=_CHOICES_FOR_PAIRS)
        return [first, min(partners, key=load.__getitem__)]

    def split(self, part: Instance, present: list[int]) -> SplitSearch:
        """Return the split with the least excess among those that a search of bounded length meets.

        The *excess* measures how far the loads are above the proved bound (``_excess``). The result
        is ``present`` if the search meets none that is as good. One that is only as good is taken
        too, since it passes the excess on to other partners.
        """
        best = present
        least_excess = self._excess(part, present)
        steps_per_node = _PROBES_PER_NODE * part.probe_steps()
        nodes = _Splits(part).nodes(present, self.state.random)
        for split in islice(nodes, self.settings.split_nodes):
            yield steps_per_node
            if split is None or split == present:
                continue
            excess = self._excess(part, split)
            if excess <= least_excess:
                best = split
                least_excess = excess
                if excess == 0:
                    break
        return best

    def _excess(self, part: Instance, split: Sequence[int]) -> int:
        """Return the sum of the squares of what the loads of the split have above the proved bound."""
        assert part.objective is not None
        bound = self.state.proof.bound
        loads = _loads(part.objective, split).values()
        return int(sum(max(0, load - bound) ** 2 for load in loads))


class _Splits:
    """Backtracking through the splits of a part with two colors."""

    def __init__(self, part: Instance) -> None:
        assert part.lists is not None
        self.lists = part.lists
        self.coloring = PartialColoring(part)

    def nodes(self, present: list[int], random: Random) -> Iterator[list[int] | None]:
        """Yield each split in which a random element keeps its ``present`` color. Call this once.

        To fix one element leaves out the splits that only swap the two colors. ``None`` is yielded
        at each node of the search that is no whole split, so that the caller can count the work.
        """
        kept, *others = random.sample(range(len(present)), len(present))
        self.coloring.assign(kept, present[kept])
        return self._extensions(others)

    def _extensions(self, uncolored: list[int]) -> Iterator[list[int] | None]:
        """Yield each split that extends the partial coloring, and ``None`` at each node on the way.

        ``uncolored`` has the elements that ``self.coloring`` has not colored. That coloring is
        shared by the whole search, so each color is taken back after its branch, and a split is
        yielded as a copy. An element without a free color ends the branch.
        """
        if not uncolored:
            yield list(self.coloring.color)
            return
        yield None
        x = self._next_element(uncolored)
        for c in self._free_colors(x):
            self.coloring.assign(x, c)
            yield from self._extensions([y for y in uncolored if y != x])
            self.coloring.unassign(x)

    def _next_element(self, uncolored: list[int]) -> int:
        """Return the first of these elements that has no choice of colors, or else the first of all."""
        for x in uncolored:
            if len(self._free_colors(x)) < 2:
                return x
        return uncolored[0]

    def _free_colors(self, x: int) -> list[int]:
        """Return the colors on the list of the uncolored ``x`` that it can take as things stand."""
        return [c for c in self.lists[x] if self.coloring.free_color(x, [c]) is not None]


def _mean_class_size(instance: Instance) -> int:
    """Return the size of the sets of a packing, or else the mean size of a class, rounded down."""
    assert instance.objective is not None
    return instance.size or instance.n // instance.objective.classes


def _loads(objective: Objective, coloring: Sequence[int]) -> dict[int, int]:
    """Return the load of each color that the coloring uses, but for the unweighed ones."""
    loads = {}
    for c, members in color_classes(coloring).items():
        load = objective.load(c, members)
        if load is not None:
            loads[c] = load
    return loads


def _with_colors(whole: Instance, chosen: Sequence[int], classes: dict[int, list[int]]) -> Instance:
    """Return the instance with only the chosen colors, which become 0, 1, ... in this order.

    It still has all elements, and is meant to be restricted to those of the chosen ``classes``.
    Where the sizes of the classes matter, each color has to keep the size that it has now.

    That is so with given ``sizes``, with ``equal`` classes and in a packing. A precoloring is
    carried by the new lists, and the matroids of single colors follow their colors.
    """
    objective = whole.objective
    assert objective is not None
    old_lists = whole.allowed(chosen) or [chosen] * whole.n
    lists = [[new for new, old in enumerate(chosen) if old in allowed] for allowed in old_lists]
    values = objective.values
    if not objective.is_uniform():
        values = [objective.row(c) for c in chosen]
    unweighed = frozenset(new for new, old in enumerate(chosen) if old in objective.unweighed)
    by_color = None
    if whole.by_color:
        by_color = [whole.by_color[c] for c in chosen]
    sizes = None
    if whole.sizes or whole.equal or whole.size:
        sizes = [len(classes[c]) for c in chosen]
    return Instance(
        whole.n,
        whole.matroids,
        whole.neighbors,
        lists=lists,
        palette=len(chosen),
        by_color=by_color,
        sizes=sizes,
        objective=Objective(values, len(chosen), is_balance=True, unweighed=unweighed),
    )
