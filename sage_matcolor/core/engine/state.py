"""What is known so far about one instance. The stages read it, and offer what they find."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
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
from .log import RunLog

TIME_IS_UP = "the time limit was reached"


class SearchState:
    """The best solution and the best bound. What those mean is left to its ``criterion``."""

    #: The schedule for each kind of question, which the boards of restated instances use too.
    schedules: Any
    #: Why the run ended with a gap.
    stop_reason = "the algorithm's bounded effort was spent"
    #: Whether no exact method applies, so that only a time limit is a reason to go on for long.
    is_hopeless = False
    #: Whether the time limit cut short a stage that secures the guarantee.
    lacks_guarantee = False
    #: The stage that has restated the instance as one with the same answer. The others then get less.
    restated_by: object = None
    #: Whether it works for another board. It then owes no guarantee.
    is_inner = False

    def __init__(self, instance: Instance, options: Options, monitor: Monitor) -> None:
        self.instance = instance
        self.algorithm = options.algorithm
        self.monitor = monitor
        self.log = RunLog()
        self.settings = settings.DEFAULT
        self.random = Random(options.seed)
        self.theory = Theory(instance, monitor)
        self.criterion = criterion = criterion_of(instance, options)
        self.best = criterion.first_solution()
        self.value = criterion.no_value if self.best is None else criterion.value(self.best)
        #: The stage that found ``best``.
        self.method = "nothing to color"
        #: No solution is better than ``proof.bound``.
        self.proof: Any = criterion.first_proof()
        #: Whether the stages have left the proved bound for the value that would be enough.
        self.targets_enough = (
            criterion.starts_at_enough or self.algorithm == DECIDE or monitor.has_deadline
        )

        # What one stage leaves for others to start from.

        #: The largest pairwise conflicting set so far.
        self.clique: Sequence[int] = ()
        #: Where the latest search for a coloring stands.
        self.unfinished: PartialColoring | None = None
        #: An entry for each cell, with the right numbers of uses but no regard to the lines.
        self.assignment: Sequence[int] | None = None
        self._propagations: dict[int, Propagation] = {}

    @cached_property
    def constraints(self) -> KnownConstraints:
        return KnownConstraints(self.instance, self.monitor)

    @property
    def layout(self) -> Layout:
        assert self.instance.layout is not None
        return self.instance.layout

    def propagation(self, colors: int) -> Propagation | None:
        """What the lists, or the precoloring with so many colors, force; ``None`` without either."""
        allowed = self.instance.allowed(range(colors))
        key = -1 if self.instance.lists else colors
        if allowed is not None and key not in self._propagations:
            self._propagations = dict(list(self._propagations.items())[-1:])
            if self.instance.sizes:
                allowed = lists_under_sizes(allowed, self.instance.sizes, self.constraints.listed)
            self._propagations[key] = Propagation(self.constraints, allowed)
        return self._propagations.get(key)

    def offer(self, found: Sequence[int] | None, method: str) -> None:
        """Keep this solution if it is better than the best."""
        if found is not None:
            value = self.criterion.value(solution := self.criterion.solution(found))
            if self.criterion.is_better(value, self.value):
                self.best, self.value, self.method = solution, value, method
                if self.log.is_on:
                    self.log.report_gain("solution", f"found {value}")

    def prove(self, proof: Any) -> None:
        """Keep this proof if it rules out more than the one so far."""
        if isinstance(proof, proofs.Clique) and proof.bound > len(self.clique):
            self.clique = proof.elements
        proof = self.criterion.bound_from(proof)
        if proof is not None and self.criterion.is_better(self.proof.bound, proof.bound):
            self.proof = proof
            if self.log.is_on:
                self.log.report_gain("bound", f"proved {proof.bound}")

    def forget_searches(self) -> None:
        """A result keeps its board, to explain itself. What the stages left for each other is large."""
        self.unfinished, self._propagations = None, {}

    def note_no_exact_method(self, reason: str) -> None:
        self.stop_reason, self.is_hopeless = reason, True

    def standing(self) -> Standing:
        return Standing(self.proof.bound, self.value)

    def refuted(self) -> bool:
        """Whether it is proved that no solution answers the question."""
        return self.criterion.is_better(self.criterion.enough, self.proof.bound)

    def answered(self) -> bool:
        """Whether the best solution answers the question. It need not be optimal."""
        return not self.criterion.is_better(self.criterion.enough, self.value)

    def done(self) -> bool:
        is_optimal = not self.criterion.is_better(self.proof.bound, self.value)
        return is_optimal or self.refuted() or (self.criterion.stops_at_answer and self.answered())

    def target(self, at_bound: bool) -> int:
        """The value that a stage is to decide next."""
        if at_bound:
            return self.criterion.target_at_bound(self.standing(), self.targets_enough)
        return self.criterion.next_target(self.standing())

    def opening_steps(self) -> float:
        """The steps of the opening, for a share of 1: enough to try each element in a few classes."""
        n = max(self.criterion.pairs(), 1)  # or a stage with an endless share would get no steps
        return min(n * n / 2, max(2 * n, 100)) * self.instance.probe_steps()
