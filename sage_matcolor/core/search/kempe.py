"""A local search that keeps every constraint on pairs, and mends the other matroids.

The constraints on pairs are the conflicts, and the partition matroids whose circuits all have two
elements. Call two elements *rivals* if one of these keeps them apart. A *Kempe chain* of two classes
is a connected component of the graph of rivals on their members. If the two colors are swapped on a
chain, rivals still have different colors. Where several tight partitions cross, no exchange of just
two elements does that.

The *faults* of a class are its nullities in the other matroids, added up. A nullity is the size minus
the rank. The measure is the number of faults of all classes.

Names from other modules:

- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``run_inner`` lets all stages look for a solution of another instance with a wanted value, for at
  most some steps if those are given. It passes their state to a callback at least once, and after
  each gain.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``palette_fits_in(q)`` says that no list has a color beyond the first q, so that the number of
  colors in use needs no watching.
- An instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``LocalSearch.run`` calls ``move`` until ``measure`` is 0, or a given goal, and yields the steps.
  Without a solution it never ends. ``tolerated_loss`` turns a random number into the largest loss
  that *Metropolis' rule* accepts: d > 0 more faults with the probability exp(-d / temperature), and
  any other change always.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..engine.scheduler import run_inner
from ..engine.stage import Search, Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance
from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .local_search import LocalSearch, tolerated_loss

#: The steps for which the stage waits, so that a tiny instance goes to the SAT solver.
_DELAY = 5000
#: The steps of a move, apart from those for each member of its two classes.
_STEPS_PER_MOVE = 10
#: A rank takes this many times less for each element than a circuit, which ``Matroid.cost`` is for.
_ELEMENTS_PER_CIRCUIT = 10


class KempeSearch(Stage):
    """Finds a coloring by swapping two colors along Kempe chains."""

    name = "search by Kempe chains"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the constraints on pairs are more than one partition, and are not all.

        The pairs have to come from two partitions or from conflicts, since in one partition alone
        every chain is just an exchange. And some other matroid has to be left to mend.
        """
        on_pairs = sum(map(_is_on_pairs, instance.matroids))
        is_crossed = on_pairs > 1 or instance.neighbors is not None
        return super().suits(instance) and is_crossed and on_pairs < len(instance.matroids)

    def work(self, target: int) -> Work:
        """Offer a coloring with ``target`` colors, if the search finds one.

        A chain needs two colors. Swaps keep rivals apart, so a coloring without faults is a
        solution.
        """
        if target < 2 or not self.state.instance.palette_fits_in(target):
            return
        yield _DELAY
        start = yield from self._color_the_pairs(target)
        if start is None:
            return
        search = _KempeChains(self.state, start, target)
        yield from search.run()
        self.state.offer(search.color, self.name)

    def _color_the_pairs(self, colors: int) -> Search[list[int] | None]:
        """Return a coloring with so many colors in which rivals differ, or ``None`` if none is found.

        All the stages work on that, as an instance without the other matroids.

        Named colors have to stay as they are. Others are renumbered 0, 1, ..., as the search
        expects.
        """
        instance = self.state.instance
        graph = instance._replace(matroids=list(filter(_is_on_pairs, instance.matroids)))
        best_so_far: list[list[int] | None] = []
        yield from run_inner(
            self.state, graph, colors, lambda inner: best_so_far.append(inner.best)
        )
        coloring = best_so_far[-1]
        if coloring is None or len(set(coloring)) > colors:
            return None
        if instance.has_named_colors():
            return coloring
        without_gaps = {c: position for position, c in enumerate(sorted(set(coloring)))}
        return [without_gaps[c] for c in coloring]


class _KempeChains(LocalSearch):
    """A coloring in which rivals have different colors, and the faults of each class."""

    def __init__(self, state: SearchState, color: list[int], colors: int) -> None:
        """Start from ``color``, in which rivals differ. That list is changed in place by the moves."""
        instance = state.instance
        self.random = state.random
        self.temperature = state.settings.kempe_temperature
        self.colors = colors
        self.allowed = instance.allowed(range(colors))
        self.neighbors = instance.neighbors
        #: For each partition matroid on pairs, a number for each element that just its rivals share.
        self.partitions: list[list[int]] = []
        self.other_matroids: list[Matroid] = []
        for matroid in instance.matroids:
            if isinstance(matroid, Partition) and _is_on_pairs(matroid):
                self.partitions.append(_parts_of_rivals(matroid))
            else:
                self.other_matroids.append(matroid)
        steps_per_circuit = sum(matroid.cost for matroid in self.other_matroids)
        self.steps_per_member = 1 + steps_per_circuit / _ELEMENTS_PER_CIRCUIT

        self.color = color
        #: The members of each color. Named colors are not renumbered, so they may have gaps.
        self.classes: list[list[int]] = [[] for _ in range(max(colors, max(color) + 1))]
        for x, c in enumerate(color):
            self.classes[c].append(x)
        self.faults = [self._faults_of(members) for members in self.classes]

    def _faults_of(self, members: Sequence[int]) -> int:
        """Return the sum of the nullities that these elements have in the other matroids."""
        return sum([len(members) - matroid.rank(members) for matroid in self.other_matroids])

    def measure(self) -> int:
        """Return the number of faults of all classes."""
        return sum(self.faults)

    def move(self) -> float:
        """Try a random chain of a class with a fault and any other class. Return the steps.

        Some class has a fault, or the search would have ended. A chain that has all of both classes
        is not swapped, since that would only rename them and mend nothing.
        """
        random = self.random
        a = random.choice([c for c, faults in enumerate(self.faults) if faults])
        b = (a + 1 + random.randrange(self.colors - 1)) % self.colors  # any color but a
        both = self.classes[a] + self.classes[b]
        new_color = self._chain(random.choice(self.classes[a]), b, both)
        only_renames = len(new_color) == len(both)
        if not only_renames and self._is_allowed(new_color):
            self._swap_if_accepted(a, b, both, new_color)
        return _STEPS_PER_MOVE + self.steps_per_member * len(both)

    def _chain(self, first: int, b: int, both: list[int]) -> dict[int, int]:
        """Return the Kempe chain through ``first``, with the color that a swap gives each element.

        The two classes are that of ``first`` and class ``b``, and ``both`` lists their members. Rivals
        differ in color, so those of x in the two classes all have the color that x would get. Nothing
        is recolored here.
        """
        color = self.color
        # In each partition, a class has at most one element with a given number.
        holders = [{(part_of[x], color[x]): x for x in both} for part_of in self.partitions]
        new_color = {first: b}
        reached = [first]
        for x in reached:  # the list grows meanwhile
            c = new_color[x]
            for part_of, holder in zip(self.partitions, holders, strict=True):
                y = holder.get((part_of[x], c))
                if y is not None and y not in new_color:
                    new_color[y] = color[x]
                    reached.append(y)
            if self.neighbors:
                for y in self.neighbors[x]:
                    if color[y] == c and y not in new_color:
                        new_color[y] = color[x]
                        reached.append(y)
        return new_color

    def _is_allowed(self, new_color: dict[int, int]) -> bool:
        """Return whether the lists and the given colors let these elements take these colors."""
        allowed = self.allowed
        return allowed is None or all(c in allowed[x] for x, c in new_color.items())

    def _swap_if_accepted(self, a: int, b: int, both: list[int], new_color: dict[int, int]) -> None:
        """Recolor a chain of the classes ``a`` and ``b``, if Metropolis' rule accepts the new faults."""
        color = self.color
        class_a = []
        class_b = []
        for x in both:
            if new_color.get(x, color[x]) == a:
                class_a.append(x)
            else:
                class_b.append(x)
        faults_a = self._faults_of(class_a)
        faults_b = self._faults_of(class_b)
        loss = faults_a + faults_b - self.faults[a] - self.faults[b]
        if loss > tolerated_loss(self.temperature, self.random.random()):
            return
        self.classes[a] = class_a
        self.classes[b] = class_b
        self.faults[a] = faults_a
        self.faults[b] = faults_b
        for x, c in new_color.items():
            color[x] = c


def _is_on_pairs(matroid: Matroid) -> bool:
    """Return whether this is a partition matroid whose parts have capacity 1 or room for all."""
    if not isinstance(matroid, Partition):
        return False
    parts = zip(matroid.parts, matroid.capacities, strict=True)
    return all(capacity in (1, len(part)) for part, capacity in parts)


def _parts_of_rivals(matroid: Partition) -> list[int]:
    """Return a number for each element, such that two are equal just in a part of capacity 1.

    That is the number of the part. In any other part, each element gets a new number.
    """
    first_new = len(matroid.parts)
    return [
        part if matroid.capacities[part] == 1 else first_new + x
        for x, part in enumerate(matroid.part_of)
    ]
