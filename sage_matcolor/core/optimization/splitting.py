"""Better balance by splitting a few classes anew, where single trades keep too few constraints.

The objective gives each element a value in each class, and the *load* of a class is the sum of its
members' values. For *balance*, the largest load is to be least. A move chooses two or three classes of
a solution. Their elements and colors make a small instance, the *part*, in which the colors are
called 0, 1, .... A *split* is a coloring of the part. Whichever split takes the place of the present
one, the whole is a solution again, since the other classes stay as they are.

There are two ways to find a split. ``SplitPairs`` colors one element after the other, which is quick
if the matroids leave few choices. ``SplitByLists`` is quick if the weights leave few.
Its ``LightSearch`` decides whether an instance has a coloring with no load above a given number. It
lists the classes that are light enough, and raises ``TooManyClasses`` if it cannot. So in a large part only some
random elements are *free*, and the others have to keep their colors.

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
- An instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions. An
  instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- A ``PartialColoring`` has each element's ``color``. Its ``free_color`` returns the first of some
  colors that an element can take without a circuit or a conflict, or ``None``.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once. A *probe*
  is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Generator, Iterator, Sequence
from itertools import islice
from random import Random

from ..basics.bitsets import bitset
from ..classes.by_load import TooManyClasses
from ..engine.stage import Search, Signal, Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance, color_classes
from ..model.objective import Objective
from ..model.partial import PartialColoring
from ..oracles.partition import Partition
from ..search.local_search import wait_for_solution
from .light_classes import MOST_ELEMENTS, LightSearch

#: A search that returns a split, or ``None`` if it gives up.
SplitSearch = Search[list[int] | None]

#: The elements of a larger part take too long to go through, even if most of them keep their colors.
_MOST_ELEMENTS_OF_PART = 150
#: Two smaller classes can be split in too few ways.
_LEAST_SIZE_FOR_PAIRS = 13
#: If the matroids leave many choices, that is so only below this size.
_LEAST_SIZE_FOR_LOOSE_PAIRS = 8
#: A part gets short lists, since another part is as good. They are enough for 28 elements.
_MOST_CLASSES = 20_000
#: The steps that it takes to set up the search of a part.
_STEPS_PER_MOVE = 500
#: So many elements of a part may change their colors at first.
_FIRST_FREE = 24
#: One more may once a move has taken less than this share of the steps that it is allowed.
_SHARE_OF_QUICK_MOVE = 0.1
#: After a move that has taken too long, only this share of them may.
_SHARE_STILL_FREE = 0.85
#: The classes that join a heavy one are the lightest of so many random choices. Light ones have the
#: most room, and the chance keeps the search from trying the same ones again and again.
_CHOICES_FOR_LISTS = 3
_CHOICES_FOR_PAIRS = 2
#: The classes are to keep only one in so many parts of what the heaviest has above their average.
#: A narrow range of loads makes a short list of classes.
_NARROWING_FACTOR = 4
#: A node of the search through the splits of two classes tries an element in both.
_PROBES_PER_NODE = 2


class _SplitAnew(Stage):
    """Splits a few classes anew, again and again. A subclass says which, and how."""

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether a balance of two or more classes is asked for."""
        objective = instance.objective
        return objective is not None and objective.is_balance and objective.classes >= 2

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
            if len(classes) < 2:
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


class SplitByLists(_SplitAnew):
    """Splits the heaviest class and one or two others anew, so that each is lighter than that one was."""

    name = "splitting some classes anew by lists"

    def __init__(self, state: SearchState, at_bound: bool = True) -> None:
        super().__init__(state, at_bound)
        self._counts = _classes_for_lists(state.instance)
        #: How many elements of a part may change their colors, by the number of its classes.
        self._free = {2: _FIRST_FREE, 3: _FIRST_FREE}

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and bool(_classes_for_lists(instance))

    def choose(self, load: dict[int, int]) -> list[int]:
        """Return the color of the heaviest class, and the lightest of a few random choices of others."""
        heaviest, *others = sorted(load, key=load.__getitem__, reverse=True)
        random = self.state.random
        partners = min(random.choice(self._counts) - 1, len(others))
        options = [random.sample(others, partners) for _ in range(_CHOICES_FOR_LISTS)]
        lightest = min(options, key=lambda colors: sum(load[c] for c in colors))
        return [heaviest, *lightest]

    def split(self, part: Instance, present: list[int]) -> SplitSearch:
        """Return a new split, or ``None`` if there is none or it takes too long. Adapt ``_free`` to the time."""
        yield _STEPS_PER_MOVE
        allowed = self.settings.steps_to_split_anew
        free = self._free[part.palette]
        steps = 0.0
        attempt = self._best_split(self._mostly_kept(part, present), present)
        try:
            while steps < allowed:
                report = next(attempt)
                steps += report
                yield report
        except StopIteration as end:
            if steps < _SHARE_OF_QUICK_MOVE * allowed and free < part.n:
                self._free[part.palette] = free + 1
            split: list[int] | None = end.value
            return split
        except TooManyClasses:
            pass
        self._free[part.palette] = max(part.palette, int(_SHARE_STILL_FREE * min(free, part.n)))
        return None

    def _mostly_kept(self, part: Instance, present: list[int]) -> Instance:
        """Return the part in which all but ``_free`` random elements have to keep their present colors."""
        assert part.lists is not None
        lists = list(part.lists)
        for x in self.state.random.sample(range(part.n), max(0, part.n - self._free[part.palette])):
            lists[x] = [present[x]]
        return part._replace(lists=lists)

    def _best_split(
        self, part: Instance, present: list[int]
    ) -> Generator[float, None, list[int] | None]:
        """Return a split with the least largest load, other than the present one, or else ``None``.

        Where the average load is known and far below the largest, it first asks for a good part of that
        gap. A split that is only as good lacks a random class of the present one, and opens new ways.
        """
        assert part.objective is not None
        search = LightSearch(part, _MOST_CLASSES)
        loads = list(_loads(part.objective, present).values())
        proved_bound = int(self.state.proof.bound)  # to get below that would be of no use
        best = None
        if part.objective.is_uniform():  # every split then has the same average load
            average = -(-sum(loads) // part.palette)  # rounded up
            ambitious = max(proved_bound, average + (max(loads) - average) // _NARROWING_FACTOR)
            if ambitious < max(loads):
                best = yield from search.solution(ambitious)
        if best is None:
            unwanted = bitset(self.state.random.choice(list(color_classes(present).values())))
            best = yield from search.solution(max(loads), unwanted)
        while best is not None:
            largest = max(_loads(part.objective, best).values(), default=proved_bound)
            better = None if largest <= proved_bound else (yield from search.solution(largest - 1))
            if better is None:
                break
            best = better
        return best


def _classes_for_lists(instance: Instance) -> list[int]:
    """Return how many classes ``SplitByLists`` may take at a time: two large ones, or three small ones."""
    assert instance.objective is not None
    classes = instance.objective.classes
    size = _mean_class_size(instance)
    counts = []
    if size >= (_LEAST_SIZE_FOR_LOOSE_PAIRS if _is_loose(instance) else _LEAST_SIZE_FOR_PAIRS):
        counts.append(2)
    if size < _LEAST_SIZE_FOR_PAIRS and classes >= 3:
        counts.append(3)
    # An instance that is one small part is left to the stage that lists all of it.
    is_tiny = instance.n <= _FIRST_FREE
    return [
        k for k in counts if k * size <= _MOST_ELEMENTS_OF_PART and (k < classes or not is_tiny)
    ]


class SplitPairs(_SplitAnew):
    """Splits a class above the proved bound and another one anew, so that they exceed it least."""

    name = "splitting two classes anew"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether balance is asked of more than two classes, of a size that suits."""
        objective = instance.objective
        if objective is None or not super().suits(instance) or objective.classes == 2:
            return False
        if _is_loose(instance):  # it would meet only a tiny share of the splits
            return False
        return _LEAST_SIZE_FOR_PAIRS <= _mean_class_size(instance) <= MOST_ELEMENTS // 2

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


def _is_loose(instance: Instance) -> bool:
    """Return whether the common matroids leave many ways to split two classes, as one partition does."""
    matroids = instance.matroids
    return len(matroids) <= 1 and all(isinstance(matroid, Partition) for matroid in matroids)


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
