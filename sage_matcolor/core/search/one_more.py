"""Searches that keep the sets of a packing, and look for one more among the elements left over.

Names from other modules:

- A packing is a list with the number of each element's set, or ``UNCOLORED`` if it is left over.
- A cover's ``spare(size)`` is the most by which a set of that size falls short of the ranks of the
  cover's constraints, in all. A ``Demand`` asks for that, and ``ScarcestFirst.find`` backtracks for
  an independent set of the size that meets all demands. It returns ``None`` if there is none.
- ``Displacing`` is a local search for a partial coloring with some given colors. Its ``moves`` end
  once at most ``left_over`` elements have no color.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
  ``capped()`` is the instance in which a matroid keeps each class within the packing's size. An
  instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``unlisted`` maps the number of each unlisted matroid to its
  oracle. ``steps_to_list`` is what it takes to list the constraints.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from copy import copy

from ..classes.scarcest_first import Demand, ScarcestFirst
from ..engine.stage import Search, Stage, Work
from ..engine.state import SearchState
from ..model.constraints import MOST_FOR_BITSETS, KnownConstraints
from ..model.instance import UNCOLORED, Instance
from .displacing import Displacing

#: A search that returns the elements of one set, or ``None`` if it gives up.
SetSearch = Search[Sequence[int] | None]


class OneMoreSet(Stage):
    """Adds a set to the best packing. A subclass says how to find it."""

    @abstractmethod
    def find(self, instance: Instance) -> SetSearch:
        """Return an independent set with ``instance.size`` elements, or ``None`` to give up."""

    def target(self) -> int:
        return int(self.state.value) + 1

    def work(self, target: int) -> Work:
        """Offer the best packing with one more set, if ``find`` gets one from the elements left over.

        The new set is disjoint from the old ones, which stay. So a failure proves nothing. The sets
        are numbered from 0 and ``UNCOLORED`` is -1, so the next number is one above the largest
        entry.
        """
        whole = self.state.instance
        assert whole.size is not None
        colors = list(self.state.best or [UNCOLORED] * whole.n)
        left_over = [x for x, c in enumerate(colors) if c == UNCOLORED]
        if len(left_over) < whole.size:
            return
        if len(left_over) < whole.n:  # for the restriction
            yield len(left_over) * whole.probe_steps()
        found = yield from self.find(whole.on(left_over))
        if found is None:
            return
        new_color = max(colors) + 1
        for position in found:
            colors[left_over[position]] = new_color
        self.state.offer(colors, self.name)


class FillingSearch(OneMoreSet):
    """Finds the set by backtracking, where its size forces it to fill most of many constraints."""

    name = "filling the constraints"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_small = instance.n <= MOST_FOR_BITSETS
        return super().suits(instance) and is_small and not instance.is_plain(matroids=1)

    def work(self, target: int) -> Work:
        yield self.settings.cover_delay
        yield from super().work(target)

    def find(self, instance: Instance) -> SetSearch:
        """Return an independent set with ``instance.size`` elements, or ``None`` to give up.

        Every such set meets the demand of each cover: each member counts in at least ``depth`` of
        its constraints, so the set falls short by at most the sum of the ranks less size · depth.
        Only the covers with little to spare guide the search, so without one it is not begun.
        """
        state, size = self.state, instance.size
        assert size is not None
        known = state.constraints
        # A restriction numbers its elements anew, and so needs its constraints listed again.
        if instance is not state.instance:
            known = KnownConstraints(instance, state.monitor)
            yield known.steps_to_list
        # Those of the whole instance serve all stages. They may be far smaller than the conflicts.
        yield sum(len(constraint.elements) for constraint in known.listed)
        demands = [
            Demand(cover.constraints, cover.spare(size))
            for cover in known.covers
            if cover.spare(size) <= self.settings.filling_spare * size
        ]
        if not demands:
            return None
        random = copy(state.random)  # so the other stages go the same way, whether it runs or not
        search = ScarcestFirst(instance.n, known.listed, demands, size, known.unlisted, random)
        return (yield from search.find())


class DisplacingForOneSet(OneMoreSet):
    """Finds the set by local search."""

    name = "displacing elements for one set"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and not instance.is_plain(matroids=1)

    def find(self, instance: Instance) -> SetSearch:
        return one_set(instance, self.state)


def one_set(instance: Instance, state: SearchState) -> SetSearch:
    """Return an independent set with ``instance.size`` elements. The search never gives up."""
    assert instance.size is not None
    search = Displacing(instance.capped(), range(1), state)
    yield from search.moves(instance.probe_steps() / 2, left_over=instance.n - instance.size)
    return [x for x, c in enumerate(search.coloring.color) if c != UNCOLORED]
