"""Partitioning the ground set into listed classes, as Euler and Parker did for Latin squares.

Names from other modules:

- ``tight_constraints`` returns the constraints that are tight for so many colors, or ``None`` if
  some element is in none of them.
- A ``Listing`` collects in ``classes``, as bit sets, the independent sets that keep all constraints
  and fill the tight ones. ``all_classes`` yields its steps and returns them, or ``None`` if they
  are too many. ``circuits`` returns the circuits of unlisted matroids that cut the search short, or
  ``None`` if they were too many to keep.
- ``exact_covers`` yields steps, each with a partition of the elements into listed classes or with
  ``None``, until it has met all. ``as_colors`` turns a partition into a color for each element.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
- ``with_ranks`` is the listed constraints, and the ground set with its rank in each unlisted
  matroid. ``unlisted`` maps the number of each unlisted matroid to its oracle. ``steps_to_list`` is
  what it takes to list the constraints.
"""

from __future__ import annotations

from collections.abc import Generator

from ..classes.exact_covers import exact_covers
from ..classes.full_classes import quickest_listing, tight_constraints
from ..classes.listing import MOST_ELEMENTS, Listing
from ..classes.table import ClassTable, as_colors
from ..engine.stage import Stage, Work
from ..model.instance import Instance
from ..model.proofs import NoCover


class ExactCover(Stage):
    """Lists every class that fills the tight constraints, and looks for a partition into those.

    Each class of a coloring with the target's number of colors is on that list. So if there is no
    partition, the target is refuted.
    """

    name = "exact cover"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        is_small = instance.n <= MOST_ELEMENTS
        return super().suits(instance) and is_small and not instance.has_named_colors()

    def work(self, target: int) -> Work:
        """Offer a coloring with ``target`` colors, or prove that there is none.

        A tight constraint (X, r) has |X| = target · r, and each listed class holds r of X, so any
        partition has just ``target`` classes. The proof has the constraints and circuits from which
        a check makes the list again.

        The work ends with neither if the tight constraints miss an element, or if the classes or
        the circuits are too many. ``cover_delay`` and ``cover_patience`` only change the steps that
        are reported, and so this stage's share of the time.
        """
        state = self.state
        n = state.instance.n
        yield state.constraints.steps_to_list + self.settings.cover_delay
        constraints = state.constraints.with_ranks
        tight = tight_constraints(n, constraints, target)
        if tight is None:
            return
        listing = quickest_listing(n, constraints, tight, state.constraints.unlisted)
        classes = yield from self._list_patiently(listing)
        if classes is None:
            return
        for steps, cover in exact_covers(ClassTable(n, classes)):
            if cover is not None:
                state.offer(as_colors(n, cover), self.name)
                return
            yield steps / self.settings.cover_patience
        circuits = listing.circuits()
        if circuits is not None:
            state.prove(NoCover(target, [*constraints, *circuits]))

    def _list_patiently(self, listing: Listing) -> Generator[float, None, list[int] | None]:
        """Return all classes of the listing, or ``None`` if they are too many.

        While the list looks as if it will end, this reports fewer steps than it takes, and so gets
        more of the time. No other stage comes near an exact cover on such an instance.
        """
        work = listing.all_classes()
        steps_so_far = 0.0
        classes_so_far = 0
        while True:
            try:
                steps = next(work)
            except StopIteration as end:
                classes: list[int] | None = end.value
                return classes
            steps_so_far += steps
            new_classes = len(listing.classes) - classes_so_far
            classes_so_far += new_classes
            if self._is_promising(listing.classes, steps_so_far):
                steps /= self.settings.cover_patience
            # Each new class is charged two further steps, which are never reduced.
            yield steps + 2 * new_classes

    def _is_promising(self, classes: list[int], steps: float) -> bool:
        """Return whether classes have turned up, and so seldom that their list may be short."""
        if self.state.constraints.unlisted or steps < self.settings.cover_trial_steps:
            return False
        are_seldom = 0 < len(classes) < steps / self.settings.cover_steps_per_class
        return are_seldom and _has_come_far(classes)


def _has_come_far(classes: list[int]) -> bool:
    """Return whether the latest class of a listing has less than half of the first one.

    A depth-first search changes the elements that it has chosen last before any others. While it keeps
    half of its first class, it has seen only a tiny part of its tree.
    """
    first, latest = classes[0], classes[-1]
    return 2 * (first & latest).bit_count() < first.bit_count()
