"""Partitioning the ground set into listed classes, as Euler and Parker did for Latin squares."""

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
            if self._is_promising(classes_so_far, steps_so_far):
                steps /= self.settings.cover_patience
            yield steps + 2 * new_classes

    def _is_promising(self, classes: int, steps: float) -> bool:
        """Return whether classes have turned up, and so seldom that their list may be short."""
        if self.state.constraints.unlisted or steps < self.settings.cover_trial_steps:
            return False
        return 0 < classes < steps / self.settings.cover_steps_per_class
