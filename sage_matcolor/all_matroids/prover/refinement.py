"""The loop that works on one case.

The solver proposes a counterexample. If that has a witness, an image of the sets that the case
misses, or an excluded minor, then a lemma forbids it and the solver tries again. The loop ends when
there is no solution, or one with no such flaw, or when its steps are spent and the case is divided.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from math import inf
from random import Random
from typing import NamedTuple

from ...core.basics.monitor import Monitor
from .chain import chain_of
from .formula import CaseFormula, Model
from .minors import minors_in
from .orbits import Orbit
from .question import Question, Witness
from .settings import Settings
from .solver import CaseSolver
from .statement import Statement
from .symmetry import involutions
from .tree import Case, Lemmas, Outcome, no_lemmas


class Task(NamedTuple):
    statement: Statement
    question: Question
    #: The witness from which the cases are made.
    anchor: Witness
    seed: int
    settings: Settings
    case: Case = Case()
    #: The lemmas of the cases above it.
    inherited: Lemmas = no_lemmas()


class Effort(NamedTuple):
    """How one run of the loop spends its steps."""

    steps: float
    #: Whether it then gives the case up, rather than dividing it.
    gives_up: bool = False
    #: The clauses for the least counterexample come after so many steps. Towards that, each step of
    #: the solver's own search counts this many times, and each step of writing clauses once.
    search_weight: int = 1
    #: After so many solutions, it also forbids witnesses that no solution has had.
    lazy_rounds: float = inf
    #: Whether it first does without the clauses against dense sets, which delay a counterexample.
    delays_density: bool = False
    #: Whether the solver is tuned for many short calls.
    is_brief: bool = False


class Refinement:
    """The lemmas that have been found for a case. They are kept from one run to the next."""

    def __init__(self, task: Task, monitor: Monitor) -> None:
        self.task = task
        self.case = task.case
        self.question = task.question
        self.settings = task.settings
        self.monitor = monitor
        #: With the fixed colorings among its hypotheses.
        self.statement = task.case.within(task.statement)
        #: A symmetry has to keep each of these families of sets.
        self.families = [*self.question.families(), *self.statement.families()]
        self.axioms = self.statement.number_of_axioms()
        anchor_sets = self.question.sets(task.anchor)
        Random(task.seed).shuffle(anchor_sets)
        self.chain = chain_of(self.statement, anchor_sets) if self.case.is_whole else []
        self.lemmas = no_lemmas()
        self._forbidden = set(map(self._key, task.inherited.witnesses))
        self._batch = self.settings.first_batch
        self._rounds = 0
        #: The symmetries may not keep the sets of a split. So a case that comes from a split only
        #: inherits clauses for the least counterexample, and gets no new ones.
        self._may_take_least = not self.case.cube
        self._missed_images = self._images_of_missed(anchor_sets)
        self._eager: Iterator[Witness] = iter(())
        if self._missed_images is None and not self.case.cube:
            every = self.question.near(task.anchor, lambda S: True, monitor)
            self._eager = islice(every, self.settings.most_eager_witnesses)

    def symmetries(self, *kept: Sequence[int], few: bool = False) -> list[list[int]]:
        """Some that also keep these families."""
        return involutions(self.statement, [*self.families, *kept], self.monitor, few=few)

    def _images_of_missed(self, anchor_sets: list[int]) -> Orbit | None:
        if self.case.missed is None:
            return None
        # Those that keep the anchor lead to images that are near it, though many swaps away.
        swaps = self.symmetries(anchor_sets) + self.symmetries(few=True)
        return Orbit(self.statement.n, self.case.missed, swaps, self.monitor)

    def outcome(self, effort: Effort) -> Outcome | None:
        """With few axioms first. A solution of those is no matroid yet, so they are then widened.

        ``None`` says that the case needs more axioms than it may have.
        """
        for radius in self._radii():
            formula = CaseFormula(self.statement, self.question, not effort.delays_density)
            solver = CaseSolver(formula, self.settings, self.monitor, is_brief=effort.is_brief)
            with closing(solver):
                most = inf if radius is None else self.settings.most_near_axioms
                if solver.add_common(self.case, radius, most):
                    self.begin(solver)
                    if (found := self.run(solver, radius, effort)) is not None:
                        return found
        return None

    def _radii(self) -> Iterator[int | None]:
        """``None`` stands for all axioms, and comes last."""
        settings, axioms = self.settings, self.axioms
        if self.case.held or self.case.missed:
            if axioms > settings.axioms_for_radius_1:
                yield 1
            if axioms > settings.axioms_for_radius_2:
                yield 2
            if axioms > settings.axioms_for_radius_3:
                yield 3
        if axioms <= (settings.most_axioms_for_the_whole if self.chain else settings.most_axioms):
            yield None

    def begin(self, solver: CaseSolver) -> None:
        solver.begin(self.case, self.task.inherited.joined(self.lemmas))

    def run(self, solver: CaseSolver, radius: int | None, effort: Effort) -> Outcome | None:
        """The loop. ``None`` says that the axioms are too few, or that it has given up."""
        while True:
            if solver.work >= effort.steps:
                if effort.gives_up:
                    return None
                if (division := self._divided(solver)) is not None:
                    return division
            self._add_aids_that_are_due(solver, effort)
            has_solution = solver.solve_slice()
            if has_solution is False:
                return Outcome(self.lemmas, radius=radius)
            if has_solution:
                model = solver.formula.read(solver.model())
                if any(lemmas := self._lemmas_against(model, solver.formula, radius, effort)):
                    self._add(lemmas, solver)
                    self._batch = min(2 * self._batch, self.settings.largest_batch)
                    self._rounds += 1
                elif radius is None:
                    return Outcome(no_lemmas(), counterexample=model.unknowns())
                else:
                    return None

    def _add_aids_that_are_due(self, solver: CaseSolver, effort: Effort) -> None:
        """Clauses that are not needed, and pay off only in a search that goes on."""
        if not solver.formula.has_density and solver.work >= 2 * self.settings.first_steps:
            solver.add_density()
        spent = max(solver.work, effort.search_weight * solver.searched)
        if self._may_take_least and spent >= self.settings.steps_before_least:
            self._may_take_least = False
            self._add(no_lemmas()._replace(leaders=[*self.symmetries(self.case.held)]), solver)

    def _add(self, lemmas: Lemmas, solver: CaseSolver) -> None:
        solver.add_lemmas(self.case, lemmas)
        self.lemmas = self.lemmas.joined(lemmas)
        solver.work += sum(len(matroid.sets) for matroid in solver.formula.matroids)
        solver.work += self.settings.steps_per_witness * len(lemmas.witnesses)

    def _lemmas_against(
        self, model: Model, formula: CaseFormula, radius: int | None, effort: Effort
    ) -> Lemmas:
        """Why the model is no counterexample of this case, if it is not."""
        found = no_lemmas()
        found.cuts.extend(formula.gates.cuts_against(model.is_true))
        if self._missed_images is not None:
            looks = self.axioms / self.settings.axioms_per_image if radius == 1 else inf
            found.images.extend(self._missed_images.within(model.is_usable, self._batch, looks))
        if not found.images and (witnesses := self._witnesses(model)):
            if radius is None and self._rounds >= effort.lazy_rounds:
                doublings = min(4, int(self._rounds - effort.lazy_rounds))
                witnesses += islice(self._eager, self.settings.first_eager_batch << doublings)
            for witness in witnesses:
                if (key := self._key(witness)) not in self._forbidden:
                    self._forbidden.add(key)
                    found.witnesses.append(witness)
        if not any(found) and radius is None:
            swaps = partial(self.symmetries, few=True)
            found.minors.extend(minors_in(self.statement, model.tests, swaps, self.monitor))
        return found

    def _key(self, witness: Witness) -> Hashable:
        """Witnesses with one key have one clause."""
        return tuple(witness) if self.statement.lists else frozenset(self.question.sets(witness))

    def _witnesses(self, model: Model) -> list[Witness]:
        """Some that count for the model, or none if there are none."""
        question = self.question.with_lists(model.lists) if model.lists else self.question
        near = question.near(self.task.anchor, model.is_usable, self.monitor)
        if found := list(islice(near, self._batch)):
            return found
        last = question.some(model.is_usable, self.monitor)
        return [] if last is None else [last]

    def _divided(self, solver: CaseSolver) -> Outcome | None:
        """Into a chain, or else by the open sets that matter most to the witnesses near ``held``."""
        if self.case.is_whole:
            return Outcome(no_lemmas(), chain=self.chain)
        held, score, matroids = set(self.case.held), Counter[int](), solver.formula.matroids
        for witness in self.task.inherited.witnesses + self.lemmas.witnesses:
            for subset in (sets := self.question.sets(witness)):
                score[subset] += 8 ** len(held.intersection(sets))
        ranked = [subset for subset, _ in score.most_common()]
        ranked += (subset for matroid in matroids for subset in matroid.sets)
        atoms = (
            S << k * self.statement.n
            for S in dict.fromkeys(ranked)
            for k, matroid in enumerate(matroids)
            if S not in held and S in matroid.sets
        )
        taken = {atom for atom, _ in self.case.cube}
        is_open = (A for A in atoms if A not in taken and solver.is_open(solver.formula.atom(A)))
        sets = list(islice(is_open, self.settings.split_sets))
        return Outcome(self.lemmas, split=sets) if sets else None
