"""What is tried on a case, in which order and for how long, and into which cases it is divided.

A *case* is a part of the counterexamples, and ``Refinement`` is the loop that looks for one in it. A
*whole* case is the statement itself, perhaps with some colorings fixed. It goes through these stages:

1. If there is one unknown matroid, and its hypothesis of a coloring leaves few colorings, they are all
   tried at once for a short while.
2. If an unknown has few colorings up to symmetry, the case is divided by those.
3. The case is tried for a short while, and is then divided into a *chain*: cases that assume ever more
   of the sets of one answer to the question, the *anchor*. A small chain is tried in the same solver.

Any other case gets a long try, and is then split. A *tree* has the outcome of each case that has ended,
by its path: ``()`` for the case itself, and ``(k,)`` for its child k. A *step* is about a microsecond.
The generators here yield the steps of each piece of their work, and return their results.

Every division is sound, so the choices here decide only how long a proof takes. They use these
things:

- A ``Refinement``, here called ``work``, belongs to one case. ``work.chain`` has the families of the
  chain into which a whole case would be divided. A chain of m families has m + 1 cases, so an empty
  one still divides: into one case that assumes nothing, but is no longer whole and can be split.
- ``work.outcome(effort)`` searches in new solvers, and returns ``None`` if the case needs more matroid
  axioms than it may have. ``work.run`` searches in a given solver, after ``work.begin`` has added the
  clauses of the case to it.
- An ``Effort`` has the steps after which the case is divided or, with ``gives_up``, after which
  ``run`` returns ``None``. Its other fields say when helping clauses are added.
- An ``Outcome`` has a counterexample, or a division into ``children``. With neither, the case is
  refuted. A case that is missing from a tree has not ended, and is left to the caller.
- ``add_common`` gives a solver the hypotheses and the axioms, all of them if the radius is ``None``.
  It refuses more than ``most`` axioms, so with ``most=inf`` it always succeeds.
- ``conditions.claim`` is nonzero if the statement claims a condition in the place of a question.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from math import inf

from ...core.basics.monitor import Monitor
from ...core.basics.subsets import Permutation
from .colorings import colors_if_listable, fixed_colorings
from .formula import CaseFormula, Proposal
from .minors import minors_in
from .outside import minors_outside_classes
from .question import Witness, WitnessFinder
from .refinement import Effort, Refinement, Task
from .settings import DEFAULT
from .solver import CaseSolver
from .statement import UnknownPart
from .symmetry import are_all_twins
from .tree import Case, CasePath, Outcome, OutsideMinor, Tree, Unknowns, children, no_lemmas

#: With more fixed colorings so few symmetries are left that a chain is not tried early.
_MAX_FIXED_COLORINGS_FOR_SHARING = 1


def example(statement: UnknownPart, monitor: Monitor) -> Unknowns | None:
    """Return unknowns that meet the hypotheses of a statement that claims nothing, or ``None``.

    The result has each matroid's bases, or its vectors if it is binary, and then any unknown edges and
    lists. ``Case()`` assumes nothing, and ``proposal.tests`` are the solution's tests of independence.

    The formula has all axioms, so a solution gives real matroids. It can have three flaws. It may
    pretend that the path of a ``has_path`` condition exists, and ``cuts_against`` finds each such
    path. It may have an excluded minor, or be outside a class, and the two searches for minors miss
    neither. All give clauses that this solution breaks, and that no unknowns which meet the hypotheses
    do. So ``None`` says that there are no such unknowns.
    """
    formula = CaseFormula(statement, question=None)
    case = Case()
    outside: list[OutsideMinor] = []
    with closing(CaseSolver(formula, DEFAULT, monitor)) as solver:
        solver.add_common(case, radius=None, most=inf)
        solver.begin(case, no_lemmas())
        while solver.solve():
            proposal = Proposal(formula, solver.model())
            lemmas = no_lemmas()
            lemmas.cuts.extend(formula.gates.cuts_against(proposal.is_true))
            lemmas.minors.extend(minors_in(statement, proposal.tests, _no_symmetries, monitor))
            lemmas.outside.extend(
                minors_outside_classes(statement, proposal.tests, outside, _no_symmetries, monitor)
            )
            outside += lemmas.outside
            if lemmas.is_empty():
                return proposal.unknowns()
            solver.add_lemmas(case, lemmas)
    return None


def _no_symmetries() -> list[Permutation]:
    return []


def anchor_of(statement: UnknownPart, question: WitnessFinder, monitor: Monitor) -> Witness | None:
    """Return an answer to the question that holds none of the sets that have to be dependent.

    Those are the bit sets in some unknown's hypothesis ``dependent``, and a set that holds one is never
    usable. So ``None``, for no such answer, says that all unknowns are counterexamples.

    If a condition is claimed, the anchor is a list of sets whose independence makes it true in a
    uniform matroid. That only guides the division into cases, so it may be empty.

    ``in_uniform_matroids`` evaluates the conditions for the uniform matroid of the largest rank that
    is checked, and ``sets_that_show`` picks the independent sets of one reason why the claim holds
    there. That is done for a lone unknown only. ``question.some`` is an exact search for an answer
    whose sets pass a test.
    """
    conditions = statement.conditions
    if conditions.claim:
        if len(statement.unknowns) != 1:
            return []
        rank = statement.unknowns[0].largest_rank(statement.n)
        holds = conditions.in_uniform_matroids([rank])
        return conditions.sets_that_show(conditions.claim, holds)

    dependent = [subset for unknown in statement.unknowns for subset in unknown.dependent]

    def may_be_usable(subset: int) -> bool:
        return not any(subset & D == D for D in dependent)

    return question.some(may_be_usable, monitor)


def work_on(task: Task, monitor: Monitor) -> Tree:
    """Return the outcome of the task's case, at the empty path, and those of any quick children.

    The *quick* children are those that ended in the solver of their whole case. The tree is empty if
    the case needs more axioms than it may have. It then stays open, and nothing is proved of it.
    """
    return monitor.finish(work_in_steps(task, monitor))


def work_in_steps(task: Task, monitor: Monitor) -> Generator[int, None, Tree]:
    """Return what ``work_on`` does, as a generator that can be paused after each piece of its work."""
    work = Refinement(task, monitor)
    if task.case.is_whole:
        return (yield from _whole_statement(work))
    effort = Effort(task.settings.case_steps, lazy_rounds=task.settings.lazy_rounds)
    outcome = yield from work.outcome(effort)
    if outcome is None:
        return {}
    return {(): outcome}


def _whole_statement(work: Refinement) -> Generator[int, None, Tree]:
    """Take a whole case through the three stages of this module's docstring, and return its tree.

    The tree is empty if the case has too many axioms and no chain. ``fixed_colorings`` gives one
    coloring of an unknown from each orbit under the symmetries, or ``None`` if no unknown has so few
    orbits. That unknown is colorable by hypothesis, so each counterexample has an image in one of
    those cases.
    """
    settings = work.settings
    is_lone = len(work.statement.unknowns) == 1

    outcome = None
    if is_lone and not work.case.colorings:
        outcome = yield from _try_all_colorings(work)
    # An outcome with a chain says only that the try ran out of steps. It is kept for stage 3, which
    # then need not try the whole again. Any other has decided the case or, with ``chain == []``,
    # hands it on to its one child.
    if outcome is not None and not outcome.chain:
        return {(): outcome}

    max_cases = settings.most_colorings_if_lone if is_lone else settings.most_colorings
    colorings = fixed_colorings(work, max_cases)
    if colorings is not None:
        return {(): Outcome(no_lemmas(), by_colorings=colorings)}

    # Stage 3. Its steps are a matter of tuning, and depend on how many colorings are fixed.
    steps = settings.first_steps * settings.factor_per_coloring ** len(work.case.colorings)
    if _is_chain_worth_sharing(work):
        return (yield from _in_one_solver(work, outcome, steps // settings.divisor_if_shared))
    if outcome is None:
        outcome = yield from work.outcome(_effort_for_whole(work, steps))
    if outcome is not None:
        return {(): outcome}
    if work.chain:  # the whole has too many axioms, but the cases of a chain need fewer
        return {(): Outcome(no_lemmas(), chain=work.chain)}
    return {}


def _try_all_colorings(work: Refinement) -> Generator[int, None, Outcome | None]:
    """Return the outcome of a short try at a lone unknown, before its coloring is fixed.

    Few of the colorings may have a counterexample, and this finds one sooner than their cases would.
    ``None`` says that there was no try, since the colorings or the axioms are too many, or since
    all colorings are alike.

    ``colors_if_listable`` is ``None`` if the unknown has no coloring to fix, or too many to list. The
    effort favors a counterexample: it forbids many answers from the first round on, and delays the
    clauses against dense sets.
    """
    settings = work.settings
    if colors_if_listable(work.statement.n, work.statement.unknowns[0]) is None:
        return None
    if are_all_twins(work.statement.n, work.symmetries(few=True)):
        return None
    steps = settings.factor_for_all_colorings * settings.first_steps
    effort = Effort(steps, search_weight=settings.search_weight, lazy_rounds=0, delays_density=True)
    return (yield from work.outcome(effort))


def _effort_for_whole(work: Refinement, steps: int) -> Effort:
    """Return how a whole case is tried, if a question would get so many steps."""
    settings = work.settings
    if work.statement.conditions.claim:
        weight = settings.search_weight_for_a_condition
        return Effort(steps * settings.factor_for_a_condition, search_weight=weight)
    return Effort(
        steps, search_weight=settings.search_weight, lazy_rounds=settings.lazy_rounds, is_brief=True
    )


def _is_chain_worth_sharing(work: Refinement) -> bool:
    """Return whether a whole case is so small that it and its chain are best tried in one solver."""
    if work.statement.conditions.claim or not work.chain:
        return False
    if len(work.case.colorings) > _MAX_FIXED_COLORINGS_FOR_SHARING:
        return False
    return work.number_of_axioms <= work.settings.most_shared_axioms


def _in_one_solver(
    whole: Refinement, outcome: Outcome | None, steps: int
) -> Generator[int, None, Tree]:
    """Return the outcomes of a whole case and of the quick cases of its chain, all from one solver.

    Most cases of a small statement take less time to solve than their axioms take to write.
    ``outcome`` is that of the whole, if it is known. Else the whole is tried for so many steps, and
    is divided into its chain if they run out. If it is decided, it has no children to try.

    A shared solver switches off the clauses of a case when the next begins, so no case rests on
    another's.

    ``is_brief`` only tunes the solver for many short calls.
    """
    settings = whole.settings
    formula = CaseFormula(whole.statement, whole.question)
    solver = CaseSolver(formula, settings, whole.monitor, is_brief=True, is_shared=True)
    with closing(solver):
        solver.add_common(whole.case, radius=None, most=inf)
        if outcome is None:
            effort = Effort(steps, search_weight=settings.search_weight)
            whole.begin(solver)
            outcome = yield from whole.run(solver, radius=None, effort=effort)
        assert outcome is not None  # the solver has all axioms, and this effort never gives up
        quick = yield from _quick_children(whole, outcome, solver)
        return {(): outcome, **quick}


def _quick_children(
    whole: Refinement, outcome: Outcome, solver: CaseSolver
) -> Generator[int, None, Tree]:
    """Try each child of a whole case briefly in a shared solver, and return those that have ended.

    The solver has all axioms, so ``run`` gives ``None`` only when the steps run out. A chain inherits
    no lemmas, so a child's task is the whole's with another case. The loop stops at a counterexample,
    which decides the statement, or when too many children have run out of steps.
    """
    settings = whole.settings
    effort = Effort(settings.shared_steps, gives_up=True, search_weight=settings.search_weight)
    ended: dict[CasePath, Outcome] = {}
    failures = 0
    for k, child in enumerate(children(whole.case, outcome)):
        work = Refinement(whole.task._replace(case=child), whole.monitor)
        work.begin(solver)
        found = yield from work.run(solver, radius=None, effort=effort)
        if found is None:
            failures += 1
            if failures >= settings.most_shared_failures:
                break
        else:
            ended[(k,)] = found
            if found.counterexample is not None:
                break
    return ended
