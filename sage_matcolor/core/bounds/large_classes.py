"""Bounds from a list of all large classes, where those are few.

Take some *base* size, and call a class *large* if it has more elements. Its *excess* is what it has
beyond the base. Since q classes hold all n elements, the large ones have an excess of at least
n - q · base in all. If no q disjoint classes have so much, then q colors are too few. The first base is
the largest that leaves an element over. A smaller one proves more, and needs a longer list.

Names from other modules:

- ``FullClasses`` lists, as bit sets, the independent sets that keep some constraints and fill
  others. To fill ``size_constraint`` is to have that size. ``all_classes`` returns the list, or
  ``None`` if it gets too long. ``circuits`` returns the circuits of unlisted matroids that cut the
  search short, or ``None`` if they were too many to keep.
- ``classes_with_excess`` returns the positions of at most so many disjoint classes with a given
  excess, or ``None`` if there are none. ``as_colors`` turns disjoint classes into a color for each element.
- ``NoLargeClasses`` and ``NoDisjointSets`` hold the constraints from which a check lists the
  classes again.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
- ``with_ranks`` is the listed constraints, and the ground set with its rank in each unlisted
  matroid. ``unlisted`` maps the number of each unlisted matroid to its oracle. ``steps_to_list`` is
  what it takes to list the constraints.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from ..classes.backtracking import MOST_CIRCUITS
from ..classes.full_classes import FullClasses, size_constraint
from ..classes.largest_first import classes_with_excess
from ..classes.listing import MOST_ELEMENTS
from ..classes.table import ClassTable, as_colors
from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance
from ..model.proofs import NoDisjointSets, NoLargeClasses, RankConstraint

#: With more classes of one size, the search for disjoint ones would not end.
_MOST_CLASSES = 3000
#: The classes below the average size may be more, since the search comes to them last.
_MOST_SMALL_CLASSES = 30_000


class LargeClasses(Stage):
    """Refutes a number of colors by showing that the large classes have too little excess."""

    name = "listing the large classes"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.n <= MOST_ELEMENTS

    def work(self, target: int) -> Work:
        """Prove that ``target`` colors are too few, if no disjoint large classes have enough excess.

        The classes are listed size by size, and the largest are put first, as the search needs. It
        gives up if they are too many. Lists and sizes are left aside, which only makes a proof harder
        to find. The delay is steps that are yielded for no work, so that the SAT solver can try first.
        If disjoint classes do have enough excess, the next smaller base is tried. If they even hold
        all elements, they are a coloring.
        """
        state = self.state
        n = state.instance.n
        yield state.constraints.steps_to_list + self.settings.large_classes_delay
        large = (n + target - 1) // target
        listings = []
        classes: list[int] = []
        for size in count(large):
            listing = _classes_of_size(state, size)
            listings.append(listing)
            found = yield from listing.all_classes(_MOST_CLASSES)
            if found is None:
                return
            if not found:  # then no class is larger either
                break
            classes = found + classes
        if not classes:  # that is left to the bound on the size of a class, which says more
            return
        for base in reversed(range(large)):
            needed = n - target * base
            chosen = yield from classes_with_excess(ClassTable(n, classes), base, needed, target)
            if chosen is None:
                constraints = _constraints_behind(state, listings)
                if constraints is not None:
                    state.prove(NoLargeClasses(target, range(n), constraints, base))
                return
            chosen_classes = [classes[number] for number in chosen]
            if sum(map(int.bit_count, chosen_classes)) == n:
                if not state.instance.has_named_colors():
                    state.offer(as_colors(n, chosen_classes), self.name)
                return
            listings.append(_classes_of_size(state, base))
            found = yield from listings[-1].all_classes(_MOST_SMALL_CLASSES)
            if found is None:
                return
            classes += found


class AllSets(Stage):
    """Decides a packing by listing all independent sets of its size, and choosing disjoint ones."""

    name = "listing all the sets"
    #: The finished listing. It serves every later target too.
    _listing: FullClasses | None = None

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.n <= MOST_ELEMENTS

    def work(self, target: int) -> Work:
        """Offer ``target`` disjoint sets, or prove that there are none, unless the sets are too many.

        ``all_classes`` leaves its list in ``classes``. The offered colors leave the other elements
        uncolored, as a packing does. Nothing is proved if the circuits are too many for a proof.
        The delay lets the SAT solver try first.
        """
        state = self.state
        n, size = state.instance.n, state.instance.size
        assert size is not None
        if self._listing is None:
            yield state.constraints.steps_to_list + self.settings.large_classes_delay
            listing = _classes_of_size(state, size)
            if (yield from listing.all_classes(_MOST_CLASSES)) is None:
                return
            self._listing = listing
        sets = self._listing.classes
        # Each set has an excess of 1, so the excess is the number of sets.
        chosen = yield from classes_with_excess(ClassTable(n, sets), size - 1, target, target)
        if chosen is not None:
            state.offer(as_colors(n, [sets[number] for number in chosen]), self.name)
            return
        constraints = _constraints_behind(state, [self._listing])
        if constraints is not None:
            state.prove(NoDisjointSets(size, target, constraints))


def _classes_of_size(state: SearchState, size: int) -> FullClasses:
    """Return a listing of all the independent sets with so many elements."""
    n, known = state.instance.n, state.constraints
    return FullClasses(n, known.with_ranks, [size_constraint(n, size)], known.unlisted)


def _constraints_behind(
    state: SearchState, listings: Sequence[FullClasses]
) -> list[RankConstraint] | None:
    """Return the constraints that these lists rest on, or ``None`` if they are too many for a proof.

    A finished listing has left out a set of its size only for a known constraint or for a circuit
    that it met. So these give the same lists without asking any matroid.
    """
    circuits: set[RankConstraint] = set()
    for listing in listings:
        met = listing.circuits()
        if met is None:
            return None
        circuits.update(met)
    if len(circuits) > MOST_CIRCUITS:
        return None
    return [*state.constraints.with_ranks, *sorted(circuits)]
