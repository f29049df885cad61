"""The loop that works on one case, by counterexample-guided refinement.

The solver proposes a counterexample. If that has a flaw, a *lemma* forbids the flaw and the solver
tries again. The loop ends when there is no solution, or one without a flaw, or when its steps are
spent and the case is divided. No counterexample of the case has such a flaw. The flaws are these:

- A *witness*, which is an answer to the question, has only usable sets. A set is *usable* if it is
  independent in all unknown matroids, and holds no edge of the unknown graph.
- An image of the family that the case *misses* is usable.
- A matroid has an excluded minor, or is outside one of its classes.
- A path that a condition needs is said to exist, and does not.

A *whole* case is a statement, perhaps with some colorings fixed. It is divided into a *chain*: cases
that *hold* (assume to be usable) ever more of the sets of one witness, the *anchor*. Any other case is
*split* by whether a few sets are independent, and ``case.cube`` has the choices of the splits above it.
A set is the integer that has its elements as bits. A *step* is about a microsecond of work. The loop
is a generator that yields the steps of each piece of its work, so that two proofs can take turns.

The *axioms* are the instances of the augmentation axiom, which may be millions. A *radius* r picks some
of them: roughly, those among the sets that have at most r elements outside some held or missed set.
The radius ``None`` stands for all axioms. Every matroid meets them all, so a refutation is sound with
any radius. But a solution is sure to be a matroid only with all of them.

Some lemmas ask for the *least counterexample* in a fixed order: they say that a solution is no later
than its image under a symmetry that maps the case to itself. Other counterexamples may break these,
but the least one does not, so a case that has any keeps one.

This is what the loop takes from other modules:

- ``CaseFormula`` makes the clauses, and ``CaseSolver`` holds them. Its ``solve_slice`` works for a
  short while, and returns whether there is a solution, or ``None`` if it does not know yet. Its
  ``steps`` count all work on the case, and its ``search_steps`` the part that went into conflicts.
- A ``Proposal`` is a solution, read as values of the unknowns.
- ``question.sets`` gives the sets of a witness. ``question.near`` quickly yields some witnesses whose
  sets pass a test, and ``question.some`` finds one whenever there is one. Every set passes the test
  ``always_usable``.
- ``Lemmas`` has a list for each kind of lemma. An ``Outcome`` has the lemmas of the case, and either
  a counterexample, a chain or a split. If all three are ``None``, the case is refuted.
- ``settings`` has tuning numbers, which decide how long a proof takes and never what it says.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Hashable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from math import inf
from random import Random
from typing import NamedTuple

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation
from .chain import chain_of
from .formula import CaseFormula, Proposal
from .minors import minors_in
from .orbits import Orbit
from .outside import minors_outside_classes
from .question import Witness, WitnessFinder, always_usable
from .settings import ProverSettings
from .solver import CaseSolver
from .statement import UnknownPart
from .symmetry import involutions, with_neighboring_twins_only
from .tree import Case, Lemmas, Outcome, no_lemmas, shifted

#: Delayed clauses against dense sets come after so many times ``first_steps``. By then a
#: counterexample, which they would have slowed, has had its chance.
_DELAY_OF_DENSITY = 2
#: The batch of witnesses that no solution has had doubles so often, and then grows no more.
_MAX_EAGER_DOUBLINGS = 4
#: In the choice of a split, a witness weighs so many times more for each held set that it has. Its
#: clause then has one open literal fewer, and is that much nearer to forcing something.
_WEIGHT_PER_HELD_SET = 8


class Task(NamedTuple):
    """All that a worker needs to work on one case."""

    statement: UnknownPart
    question: WitnessFinder
    #: The witness from which the cases are made.
    anchor: Witness
    seed: int
    settings: ProverSettings
    case: Case = Case()
    #: The lemmas of the cases above it.
    inherited: Lemmas = no_lemmas()


class Effort(NamedTuple):
    """How one run of the loop spends its steps."""

    steps: float
    #: Whether it then gives the case up, rather than dividing it.
    gives_up: bool = False
    #: The clauses for the least counterexample come after ``steps_before_least``. Towards that, each
    #: step of the solver's search counts this many times, and each step of writing clauses once.
    search_weight: int = 1
    #: After so many solutions, it also forbids witnesses that no solution has had.
    lazy_rounds: float = inf
    #: Whether it first does without the clauses against dense sets, which delay a counterexample.
    delays_density: bool = False
    #: Whether the solver is tuned for many short calls.
    is_brief: bool = False


class Refinement:
    """The work on one case. The lemmas that it finds are kept from one run of the loop to the next."""

    def __init__(self, task: Task, monitor: Monitor) -> None:
        """Prepare the chain, the images and the witnesses that the case may need. Nothing is solved yet.

        ``chain_of`` returns families that lead up to the anchor's sets. Any families give a sound
        chain, and no witness counts in any counterexample, so these choices bear only on speed.
        """
        self.task = task
        self.case = task.case
        self.question = task.question
        self.settings = task.settings
        self.monitor = monitor
        #: The statement, with the fixed colorings among its hypotheses.
        self.statement = task.case.within(task.statement)
        #: A symmetry has to keep each of these families of sets.
        self.families = [*self.question.families(), *self.statement.families()]
        #: How many axioms the radius ``None`` would take.
        self.number_of_axioms = self.statement.number_of_axioms()

        anchor_sets = self.question.sets(task.anchor)
        Random(task.seed).shuffle(anchor_sets)  # any order gives a sound chain
        #: The families of the chain into which a whole case would be divided. The list is empty for
        #: any other case, and also if the hypotheses already make nearly all of the anchor usable.
        self.chain = chain_of(self.statement, anchor_sets) if self.case.is_whole else []

        #: The lemmas that have been found here, without the inherited ones.
        self.lemmas = no_lemmas()
        #: The ``_key`` of each witness that has a lemma, here or in a case above.
        self._forbidden_keys = set(map(self._key, task.inherited.witnesses))
        #: How many solutions have had a flaw, and how many lemmas the next one may get.
        self._rounds = 0
        self._batch_size = self.settings.first_batch

        is_from_split = bool(self.case.cube)
        #: The symmetries may not keep the sets of a split. So a case that comes from a split only
        #: inherits clauses for the least counterexample, and gets no new ones.
        self._may_ask_for_least = not is_from_split
        self._missed_images = self._images_of_missed(anchor_sets)
        #: Witnesses to forbid before any solution has them. They serve a whole case and the last of
        #: a chain. The other cases of a chain are mostly refuted by the images of what they miss.
        self._eager_witnesses: Iterator[Witness] = iter(())
        if self._missed_images is None and not is_from_split:
            nearest = self.question.near(task.anchor, always_usable, monitor)
            self._eager_witnesses = islice(nearest, self.settings.most_eager_witnesses)

    def symmetries(self, *kept: Sequence[int], few: bool = False) -> list[list[int]]:
        """Return symmetries of the statement that also keep these families of sets.

        Each is an involution that moves few elements. ``few`` leaves out many that the others generate.
        """
        return involutions(self.statement, [*self.families, *kept], self.monitor, few=few)

    def _images_of_missed(self, anchor_sets: list[int]) -> Orbit | None:
        """Return the images of the family that the case misses, or ``None`` if it misses none."""
        if self.case.missed is None:
            return None
        # Those that keep the anchor lead to images that are near it, though many swaps away.
        swaps = self.symmetries(anchor_sets) + self.symmetries(few=True)
        return Orbit(self.statement.n, self.case.missed, swaps, self.monitor)

    def outcome(self, effort: Effort) -> Generator[int, None, Outcome | None]:
        """Run the loop with ever more axioms, each time in a new solver, and return how it ended.

        A refutation from few axioms is sound, but a solution of those is no matroid yet. ``None`` says
        that the case needs more axioms than it may have.

        A radius is passed over if ``add_common``, which adds the hypotheses and the axioms, finds
        that it has too many of those. ``None`` is also the result if the effort gives up at each
        radius.
        """
        for radius in self._radii():
            has_density = not effort.delays_density
            formula = CaseFormula(self.statement, self.question, has_density)
            solver = CaseSolver(formula, self.settings, self.monitor, is_brief=effort.is_brief)
            with closing(solver):
                max_axioms = inf if radius is None else self.settings.most_near_axioms
                if not solver.add_common(self.case, radius, max_axioms):
                    continue
                self.begin(solver)
                outcome = yield from self.run(solver, radius, effort)
            if outcome is not None:
                return outcome
        return None

    def _radii(self) -> Iterator[int | None]:
        """Yield the radii that are worth a try, in order. ``None`` comes last, if all axioms are few enough.

        The choice affects only the speed, since any radius is sound. The radius r is tried first only
        if all axioms are so many that a try with fewer may pay: ``axioms_for_radius_r`` is the
        threshold for that. A case that holds and misses nothing has no sets from which to measure a
        radius.

        If no radius is yielded or none suffices, the caller divides the case by its chain, or else
        has to give it up. So a case with a chain has a low cap on all axioms, and any other as many
        as fit in memory.
        """
        settings = self.settings
        if self.case.held or self.case.missed:
            if self.number_of_axioms > settings.axioms_for_radius_1:
                yield 1
            if self.number_of_axioms > settings.axioms_for_radius_2:
                yield 2
            if self.number_of_axioms > settings.axioms_for_radius_3:
                yield 3
        has_chain = bool(self.chain)
        max_axioms = settings.most_axioms_for_the_whole if has_chain else settings.most_axioms
        if self.number_of_axioms <= max_axioms:
            yield None

    def begin(self, solver: CaseSolver) -> None:
        """Give a solver that has the axioms this case's clauses, with all the lemmas so far."""
        solver.begin(self.case, self.task.inherited.joined(self.lemmas))

    def run(
        self, solver: CaseSolver, radius: int | None, effort: Effort
    ) -> Generator[int, None, Outcome | None]:
        """Run the loop in a solver that has begun the case, and return how it ended.

        The solver has the axioms within ``radius``. ``None`` says that those are too few, since a
        solution has no flaw but need not be a matroid, or that the effort gives up.

        If the clauses have no solution, the case is refuted, since its least counterexample would
        meet them all. A solution without a flaw is a counterexample if the solver has all axioms.
        That decides the statement, so its outcome needs no lemmas. A case that has spent its steps
        is divided or, if it cannot be, solved to the end.
        """
        while True:
            if solver.steps >= effort.steps:
                if effort.gives_up:
                    return None
                division = self._division(solver)
                if division is not None:
                    return division
            self._add_aids_that_are_due(solver, effort)
            has_solution = solver.solve_slice()
            yield solver.take_steps()
            if has_solution is None:
                continue
            if not has_solution:
                return Outcome(self.lemmas, radius=radius)

            proposal = Proposal(solver.formula, solver.model())
            lemmas = self._lemmas_against(proposal, solver.formula, radius, effort)
            if lemmas.is_empty():
                if radius is not None:
                    return None
                return Outcome(no_lemmas(), counterexample=proposal.unknowns())
            self._add(lemmas, solver)
            self._batch_size = min(2 * self._batch_size, self.settings.largest_batch)
            self._rounds += 1

    def _add_aids_that_are_due(self, solver: CaseSolver, effort: Effort) -> None:
        """Add the clauses that are not needed but pay off in a long search, once it is long enough.

        The clauses against dense sets follow from the hypothesis ``colorable``: a large set has a
        large rank. Those for the least counterexample are added once. They use symmetries that keep
        the held sets. Such a symmetry maps the case to itself, because "no image of the missed family
        is usable" is kept by every symmetry. The steps at which each kind is due affect only speed.
        """
        is_density_due = solver.steps >= _DELAY_OF_DENSITY * self.settings.first_steps
        if is_density_due and not solver.formula.has_density:
            solver.add_density()
        spent = max(solver.steps, effort.search_weight * solver.search_steps)
        if self._may_ask_for_least and spent >= self.settings.steps_before_least:
            self._may_ask_for_least = False
            symmetries = self.symmetries(self.case.held)
            # For a claimed condition, the swaps of distant twins cost more than they cut off.
            if self.statement.conditions.claim:
                symmetries = with_neighboring_twins_only(symmetries)
            lemmas = no_lemmas()
            lemmas.ordering_symmetries.extend(symmetries)
            self._add(lemmas, solver)

    def _add(self, lemmas: Lemmas, solver: CaseSolver) -> None:
        """Give new lemmas to the solver, keep them, and count the steps that finding them took."""
        solver.add_lemmas(self.case, lemmas)
        self.lemmas = self.lemmas.joined(lemmas)
        steps_to_read_a_solution = sum(len(matroid.sets) for matroid in solver.formula.matroids)
        solver.steps += steps_to_read_a_solution
        solver.steps += self.settings.steps_per_witness * len(lemmas.witnesses)

    def _lemmas_against(
        self, proposal: Proposal, formula: CaseFormula, radius: int | None, effort: Effort
    ) -> Lemmas:
        """Return lemmas that forbid flaws of the proposal. The costly kinds are looked for last.

        If there are none and the solver has all axioms, the proposal is a counterexample.

        That is so because four of the searches are exact. ``cuts_against`` gives a lemma for each
        path that the proposal only pretends to have. A witness that counts is found if there is one.
        ``minors_in`` finds each excluded minor that is there, and ``minors_outside_classes`` each
        matroid that is outside a class. These two need real matroids, and so all axioms. A usable
        image may be overlooked, but a counterexample that lies outside this case still refutes the
        statement.

        One lemma is enough for the loop to go on, so a costly search is skipped once a cheaper one
        has succeeded. The *eager* witnesses, which are forbidden though no solution had them, wait
        for all axioms, since their sets may lie outside a radius. ``_keep_new`` drops no witness
        that counts.
        """
        found = no_lemmas()
        found.cuts.extend(formula.gates.cuts_against(proposal.is_true))
        found.images.extend(self._usable_images(proposal, radius))
        if not found.images:
            witnesses = self._witnesses_that_count(proposal)
            if witnesses and radius is None:
                witnesses += self._eager_batch(effort)
            found.witnesses.extend(self._keep_new(witnesses))
        symmetries = partial(self.symmetries, few=True)
        if found.is_empty() and radius is None:
            found.minors.extend(minors_in(self.statement, proposal.tests, symmetries, self.monitor))
        if found.is_empty() and radius is None:
            earlier = self.task.inherited.outside + self.lemmas.outside
            found.outside.extend(
                minors_outside_classes(
                    self.statement, proposal.tests, earlier, symmetries, self.monitor
                )
            )
        return found

    def _usable_images(self, proposal: Proposal, radius: int | None) -> list[Permutation]:
        """Return some symmetries under which the missed family is usable in the proposal.

        The case says that no image is usable, so each is a flaw. To overlook one loses nothing but
        time, and the cheap try with the radius 1 looks at only a few.
        """
        if self._missed_images is None:
            return []
        max_looks = inf
        if radius == 1:
            max_looks = self.number_of_axioms / self.settings.axioms_per_image
        return self._missed_images.usable(proposal.is_usable, self._batch_size, max_looks)

    def _witnesses_that_count(self, proposal: Proposal) -> list[Witness]:
        """Return some witnesses whose sets are usable in the proposal, or none if there are none.

        With unknown lists, a witness also has to take its colors from the lists of the proposal.
        Without them ``proposal.lists`` is empty.
        """
        question = self.question
        if proposal.lists:
            question = question.with_lists(proposal.lists)
        nearest = question.near(self.task.anchor, proposal.is_usable, self.monitor)
        found = list(islice(nearest, self._batch_size))
        if found:
            return found
        witness = question.some(proposal.is_usable, self.monitor)  # slower, but it misses none
        return [] if witness is None else [witness]

    def _eager_batch(self, effort: Effort) -> list[Witness]:
        """Return the next witnesses to forbid though no solution had them, once that is due."""
        if self._rounds < effort.lazy_rounds:
            return []
        doublings = min(_MAX_EAGER_DOUBLINGS, int(self._rounds - effort.lazy_rounds))
        count = self.settings.first_eager_batch * 2**doublings
        return list(islice(self._eager_witnesses, count))

    def _keep_new(self, witnesses: list[Witness]) -> list[Witness]:
        """Return the witnesses that are not forbidden yet, and note that they now are.

        A witness that counts in a solution is always new, since the solution would break its lemma.
        """
        new = []
        for witness in witnesses:
            key = self._key(witness)
            if key not in self._forbidden_keys:
                self._forbidden_keys.add(key)
                new.append(witness)
        return new

    def _key(self, witness: Witness) -> Hashable:
        """Return a key that two witnesses share only if they have the same clause."""
        if self.statement.lists:  # then it matters which class has which color
            return tuple(witness)
        return frozenset(self.question.sets(witness))

    def _division(self, solver: CaseSolver) -> Outcome | None:
        """Return the division of the case into a chain or by a split, or ``None`` if no set splits it.

        A chain inherits no lemmas: those for the least counterexample would be wrong in its cases,
        which not all symmetries keep. The cases of a split inherit all, since they only part the
        solutions of this formula. Any sets give a sound split.

        A chain of m families has m + 1 cases. So an empty chain is no refutation: its one case has
        all the counterexamples of this one, but is not whole, and so can be split.
        """
        if self.case.is_whole:
            return Outcome(no_lemmas(), chain=self.chain)
        split = list(islice(self._open_sets(solver), self.settings.split_sets))
        if not split:
            return None
        return Outcome(self.lemmas, split=split)

    def _open_sets(self, solver: CaseSolver) -> Iterator[int]:
        """Yield sets whose independence the solver cannot tell at once, the best for a split first.

        Each is a *shifted set*, which names the unknown k too: its bits are moved up by k · n. Only
        the sets in ``matroid.sets``, which gives a set's variable in the formula, can be taken. A
        held set, or one of an earlier split, is already decided. ``is_open`` says that a short probe
        refutes neither value of a variable, so that neither side of the split is trivial.
        """
        held = set(self.case.held)
        already_split = {shifted_set for shifted_set, _ in self.case.cube}
        for subset in self._sets_by_weight(solver.formula):
            for k, matroid in enumerate(solver.formula.matroids):
                if subset in held or subset not in matroid.sets:
                    continue
                shifted_set = shifted(k, subset, self.statement.n)
                if shifted_set not in already_split and solver.is_open(matroid.sets[subset]):
                    yield shifted_set

    def _sets_by_weight(self, formula: CaseFormula) -> list[int]:
        """Return the sets of the forbidden witnesses, and then all other sets that have a variable.

        First come those that occur most in witnesses which have many of the held sets. The order only
        guides the choice of a split. The keys of ``matroid.sets`` are the sets that have a variable
        in that unknown.
        """
        held = set(self.case.held)
        weights = Counter[int]()
        for witness in self.task.inherited.witnesses + self.lemmas.witnesses:
            sets = self.question.sets(witness)
            weight = _WEIGHT_PER_HELD_SET ** len(held.intersection(sets))
            for subset in sets:
                weights[subset] += weight
        ranked = [subset for subset, _ in weights.most_common()]
        for matroid in formula.matroids:
            ranked += matroid.sets
        return list(dict.fromkeys(ranked))
