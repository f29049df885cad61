"""What is known so far about one instance. The stages read it, and offer what they find."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import inf
from random import Random
from typing import Any

from ..basics.monitor import Monitor
from ..basics.options import DECIDE, Options
from ..model import proofs
from ..model.instance import ARRANGEMENT, COLORING, PACKING, UNCOLORED, Instance
from ..model.layout import Layout
from ..model.limits import Limits
from ..model.narrowing import Narrowing
from ..polynomial.theory import Theory

TIME_IS_UP = "the time limit was reached"
#: The steps after which "auto" leaves a gap open, unless the instance is large.
BUDGET = 1_000_000
#: With lists, given cells or a size, an answer may be worth this much more patience.
_PATIENCE = 2


class Board:
    """``best`` has ``value`` classes, and no solution is better than ``proof.bound``.

    For an arrangement, ``best`` has each cell's entry, and the value is 1 if there is one.
    """

    #: The stages, for the boards of the instances that this one is turned into.
    schedule: Any
    #: Why the run ended with a gap.
    stopped = "the algorithm's bounded effort was spent"
    #: Whether no exact method applies, so that only a time limit is a reason to go on for long.
    is_hopeless = False
    #: Whether the time limit cut short a stage that secures the guarantee.
    is_cut = False
    #: The stage that has turned the instance into one with the same answer. The others then wait.
    delegate: object = None
    #: Whether it works for another board. It then owes no guarantee.
    is_inner = False

    def __init__(self, instance: Instance, options: Options, monitor: Monitor) -> None:
        self.instance, self.algorithm, self.monitor = instance, options.algorithm, monitor
        self.question, self.wanted, n = instance.question, options.max_colors, instance.n
        self.theory, self.random = Theory(instance, monitor), Random(options.seed)
        #: Times this, a better value is a smaller one.
        self.sign = 1 if self.question == COLORING else -1
        #: No solution has a worse value.
        self.worst = (instance.palette if instance.lists else n) if self.sign > 0 else 0
        self.value: float = inf if n and self.sign > 0 else 0
        self.best: list[int] | None = None if n or instance.layout is not None else []
        #: The stage that found ``best``.
        self.method = "nothing to color"
        #: Whether the bold stages have left the proved bound for the value that is wanted.
        self.is_focused = self.algorithm == DECIDE or monitor.has_deadline or self.sign < 0
        #: The largest pairwise conflicting set so far.
        self.clique: Sequence[int] = ()
        #: The state of the latest search, in which some elements may have no color.
        self.partial: Sequence[int] = ()
        self._narrowings: dict[int, Narrowing] = {}
        given = {c: x for x, c in (instance.fixed or {}).items()}
        self.proof: Any = proofs.Clique(sorted(given.values()) or range(min(n, 1)))
        if instance.size is not None:
            self.proof = proofs.Bottleneck(instance.size, range(n), [])
        elif instance.layout is not None:
            self.proof = proofs.Open()

    @cached_property
    def limits(self) -> Limits:
        return Limits(self.instance, self.monitor)

    @property
    def layout(self) -> Layout:
        assert self.instance.layout is not None
        return self.instance.layout

    def narrowing(self, colors: int) -> Narrowing | None:
        """What the lists, or the precoloring with so many colors, force; ``None`` without either."""
        allowed = self.instance.allowed(range(colors))
        key = -1 if self.instance.lists else colors
        if allowed is not None and key not in self._narrowings:
            self._narrowings = dict(list(self._narrowings.items())[-1:])
            self._narrowings[key] = Narrowing(self.limits, allowed)
        return self._narrowings.get(key)

    def offer(self, solution: Sequence[int] | None, method: str) -> None:
        """Of a partial coloring, a packing takes the classes that are full."""
        if solution is None:
            return
        if self.question == PACKING:
            sizes = Counter(solution)
            solution = [c if sizes[c] == self.instance.size else UNCOLORED for c in solution]
        value = 1 if self.question == ARRANGEMENT else len(set(solution) - {UNCOLORED})
        if self._beats(value, self.value):
            self.best, self.value, self.method = list(solution), value, method

    def prove(self, proof: Any) -> None:
        if isinstance(proof, proofs.Clique) and proof.bound > len(self.clique):
            self.clique = proof.elements
        if self.instance.size is not None and isinstance(proof, proofs.CLASS_SIZES):
            proof = proofs.by_class_size(proof, range(self.instance.n), self.instance.size)
        if proof is not None and self._beats(self.proof.bound, proof.bound):
            self.proof = proof

    def give_up(self, reason: str) -> None:
        self.stopped, self.is_hopeless = reason, True

    def _beats(self, value: float, other: float) -> bool:
        return self.sign * value < self.sign * other

    def _enough(self) -> float:
        """The worst value that answers the question."""
        if self.wanted is None:
            return self.worst
        return min(self.wanted, self.worst) if self.sign > 0 else self.wanted

    def refuted(self) -> bool:
        return self._beats(self._enough(), self.proof.bound)

    def answered(self) -> bool:
        return not self._beats(self._enough(), self.value)

    def gap(self) -> tuple[float, float]:
        return self.proof.bound, self.value

    def done(self) -> bool:
        if not self._beats(self.proof.bound, self.value) or self.refuted():
            return True
        goes_on = self.algorithm == "exact" and self.sign > 0
        is_question = self.algorithm == DECIDE or (self.wanted is not None and not goes_on)
        return is_question and self.answered()

    def aim(self, bold: bool) -> int:
        """The value to decide next: the best that is not refuted if ``bold``, else the next one.

        So that a wanted value never makes the best attempt worse, it has no say in the next one.
        """
        nearest = int(min(self.value - 1, self.worst) if self.sign > 0 else self.value + 1)
        if self.is_focused and self.wanted is not None and not self.answered():
            is_opening = self.sign > 0 and self.best is None and self.instance.lists is None
            if (bold and not is_opening) or (not bold and self.algorithm == DECIDE):
                return int(self._enough())
        if self.best is None and self.instance.lists is not None:
            return nearest
        return int(self.proof.bound) if bold else nearest

    def describe(self, aim: int) -> str:
        if self.question == ARRANGEMENT:
            return "for the cells"
        if self.question == PACKING:
            return f"for {aim} sets (at most {self.proof.bound} are possible)"
        goal = "the lists" if self.instance.lists and aim == self.worst else f"{aim} colors"
        return f"for {goal} (at least {self.proof.bound} are needed)"

    def first_steps(self) -> float:
        layout = self.instance.layout
        n = self.instance.n if layout is None else sum(map(len, layout.lines))
        n = max(n, 1)  # or a stage with an endless share would get no steps
        return min(n * n / 2, max(2 * n, 100)) * self.instance.probe_price()

    def most_steps(self, spent: float) -> float:
        """The steps of all rounds together. A question first gets the rounds of a plain call."""
        budget = max(BUDGET, 10 * self.first_steps())
        longest = 3 * budget
        if self.instance.has_named_colors() or self.question == ARRANGEMENT:
            # With lists the question is whether they can be met; using few colors is a bonus.
            budget *= 0.2 if self.instance.lists and self.best else _PATIENCE
        self.is_focused |= spent >= budget
        is_unlimited = self.algorithm in ("exact", DECIDE) or self._above_existence_bound()
        if is_unlimited or not self.answered():
            if self.monitor.has_deadline or (is_unlimited and not self.is_hopeless):
                return inf
            return longest if self.is_focused else budget
        return budget

    def _above_existence_bound(self) -> bool:
        if self.question != COLORING or len(self.theory.irreducible()) < 2:
            return False
        return self.value > (self.theory.existence_bound() or inf)
