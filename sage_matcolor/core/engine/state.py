"""What is known so far about one instance. The stages read it, and add what they find."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from logging import DEBUG
from random import Random
from typing import Any

from ..basics import settings
from ..basics.monitor import Monitor
from ..basics.options import DECIDE, Options
from ..model import proofs
from ..model.constraints import KnownConstraints
from ..model.instance import Instance
from ..model.layout import Layout
from ..model.partial import PartialColoring
from ..model.propagation import Propagation
from ..model.sizes import lists_under_sizes
from ..polynomial.theory import Theory
from .criterion import Standing, criterion_of
from .log import LOGGER, RunLog

TIME_IS_UP = "the time limit was reached"


class SearchState:
    """The best solution and the best bound of one instance, and all that its stages share.

    The ``criterion`` says what those mean for the question: fewer colors are better, and so are more
    sets. A solution has a color for each element, or in an arrangement an element for each cell.
    """

    def __init__(
        self,
        instance: Instance,
        options: Options,
        monitor: Monitor,
        outer: SearchState | None = None,
    ) -> None:
        """``outer`` is given if a stage of that state has made this instance, and needs it solved.

        The state starts with the solution, if any, and the proof that the criterion can give
        without work. ``theory`` works out on demand what the theorems promise. The stages look for
        any answer from the start if nobody needs the optimum (an inner run, or ``DECIDE``), if the
        criterion says so, or if a time limit might leave no time for it later.
        """
        self.instance = instance
        self.algorithm = options.algorithm
        self.monitor = monitor
        self.settings = settings.DEFAULT
        self.random = Random(options.seed)
        self.theory = Theory(instance, monitor)
        self.criterion = criterion_of(instance, options)
        #: Whether it works for an outer state. It then owes no guarantee.
        self.is_inner = outer is not None
        #: ``None`` unless somebody watches the run.
        self.log: RunLog | None = None
        if LOGGER.isEnabledFor(DEBUG):
            self.log = RunLog(None if outer is None else outer.log)
        #: The scheduler's ``Schedules``. They are kept here, since inner states follow them too.
        self.schedules: Any = None if outer is None else outer.schedules

        # The answer so far

        self.best = self.criterion.first_solution()
        #: The value of ``best``. While that is ``None``, it is inf, or 0 where more is better.
        self.value = self.criterion.no_value
        if self.best is not None:
            self.value = self.criterion.value(self.best)
        #: The name of the method that found ``best``.
        self.method = "nothing to color"
        #: No solution is better than ``proof.bound``.
        self.proof: proofs.Proof = self.criterion.first_proof()

        # How the run goes

        #: True once the stages look for any solution that answers the question, and no longer for
        #: one that meets the proved bound.
        self.targets_enough = (
            self.is_inner
            or self.criterion.starts_at_enough
            or self.algorithm == DECIDE
            or monitor.has_deadline
        )
        #: Why the run ended, in case that it leaves a gap.
        self.stop_reason = "the algorithm's bounded effort was spent"
        #: Whether no exact method applies, so that only a time limit is a reason to go on for long.
        self.is_hopeless = False
        #: Whether the time limit cut short a stage that secures the guarantee.
        self.lacks_guarantee = False
        #: The stage, if any, that solves another instance with the same answer as this one. The
        #: other stages would do its work again, so they get fewer steps.
        self.restated_by: object = None

        # What one stage leaves for others to start from

        #: The largest pairwise conflicting set so far.
        self.clique: Sequence[int] = ()
        #: Where the latest search for a coloring stands.
        self.unfinished: PartialColoring | None = None
        #: An entry for each cell, with the right numbers of uses but no regard to the lines.
        self.assignment: Sequence[int] | None = None
        self._propagations: dict[int, Propagation] = {}

    @cached_property
    def constraints(self) -> KnownConstraints:
        """The rank constraints that can be read off the matroids and the conflicts."""
        return KnownConstraints(self.instance, self.monitor)

    @property
    def layout(self) -> Layout:
        """The cells and lines of an arrangement."""
        assert self.instance.layout is not None
        return self.instance.layout

    def propagation(self, colors: int) -> Propagation | None:
        """Return what the lists, or the precoloring with so many colors, force.

        Return ``None`` if the instance has neither.

        ``instance.allowed`` gives each element its list, or its given color, or else all the
        colors. A ``Propagation`` takes from those the colors that the element has in no coloring,
        and ``lists_under_sizes`` does the same by counting with the prescribed sizes of the
        classes. The results for the latest two numbers of colors are kept.
        """
        instance = self.instance
        allowed = instance.allowed(range(colors))
        if allowed is None:
            return None
        if instance.lists:  # what they force is the same for any number of colors
            colors = instance.palette
        if colors not in self._propagations:
            if instance.sizes:
                allowed = lists_under_sizes(allowed, instance.sizes, self.constraints.listed)
            if len(self._propagations) == 2:  # they are large, and ``target`` has two values
                oldest = next(iter(self._propagations))
                del self._propagations[oldest]
            self._propagations[colors] = Propagation(self.constraints, allowed)
        return self._propagations[colors]

    def offer(self, found: Sequence[int] | None, method: str) -> None:
        """Keep the solution that this method has found, if it is better than the best so far.

        ``None`` stands for nothing found. The solution is not checked here. ``criterion.solution``
        makes a copy, and drops the classes of a packing that are not full.
        """
        if found is None:
            return
        solution = self.criterion.solution(found)
        value = self.criterion.value(solution)
        if self.criterion.is_better(value, self.value):
            self.best = solution
            self.value = value
            self.method = method
            if self.log is not None:
                self.log.report_gain("solution", self.criterion.solution_in_words(value))

    def prove(self, proof: proofs.Proof | None) -> None:
        """Keep this proof, if there is one and it rules out more than the best one so far.

        A larger clique is remembered in any case, since other stages start from it.
        ``criterion.bound_from`` turns the proof into one about this question, such as a bound on
        the size of a class into one on the number of sets. It returns ``None`` if the proof says
        nothing about it.
        """
        if proof is None:
            return
        if isinstance(proof, proofs.Clique) and proof.bound > len(self.clique):
            self.clique = proof.elements
        proof = self.criterion.bound_from(proof)
        # A bound is stronger where the best value that it still allows is worse.
        if proof is not None and self.criterion.is_better(self.proof.bound, proof.bound):
            self.proof = proof
            if self.log is not None:
                self.log.report_gain("bound", self.criterion.bound_in_words(proof.bound))

    def forget_searches(self) -> None:
        """Drop what the stages left for each other. It is large, and a result keeps its state."""
        self.unfinished = None
        self._propagations = {}

    def note_no_exact_method(self, reason: str) -> None:
        """Record that no method can settle this instance, and why."""
        self.stop_reason = reason
        self.is_hopeless = True

    def standing(self) -> Standing:
        """Return the proved bound and the best value. A gain changes one of them."""
        return Standing(self.proof.bound, self.value)

    def refuted(self) -> bool:
        """Return whether it is proved that no solution answers the question."""
        return self.criterion.is_better(self.criterion.enough, self.proof.bound)

    def answered(self) -> bool:
        """Return whether the best solution answers the question. It need not be optimal."""
        return not self.criterion.is_better(self.criterion.enough, self.value)

    def done(self) -> bool:
        """Return whether the stages have nothing left to find or to prove."""
        is_optimal = not self.criterion.is_better(self.proof.bound, self.value)
        if is_optimal or self.refuted():
            return True
        return self.criterion.stops_at_answer and self.answered()

    def target(self, at_bound: bool) -> int:
        """Return the value that a stage is to decide next.

        With ``at_bound`` it is one that would end the run, and else one better than the best.
        """
        if at_bound:
            return self.criterion.target_at_bound(self.standing(), self.targets_enough)
        return self.criterion.next_target(self.standing())

    def opening_steps(self) -> float:
        """Return the steps of the opening, for a share of 1.

        They are enough to try each element in two classes. A small instance gets 100 tries, or as
        many as it has pairs of elements.
        """
        n = max(self.criterion.placements(), 1)  # an endless share of no steps would be undefined
        tries = min(n * n / 2, max(2 * n, 100))
        return tries * self.instance.probe_steps()
