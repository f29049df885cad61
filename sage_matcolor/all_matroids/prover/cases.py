"""What is tried on a case, in which order and for how long, and into which cases it is divided."""

from __future__ import annotations

from contextlib import closing
from math import inf

from ...core.basics.monitor import Monitor
from .colorings import few_colorings, fixed_colorings
from .formula import CaseFormula
from .minors import minors_in
from .question import Question, Witness
from .refinement import Effort, Refinement, Task
from .settings import DEFAULT
from .solver import CaseSolver
from .statement import Statement
from .tree import Case, Outcome, Tree, children, no_lemmas


def example(statement: Statement, monitor: Monitor) -> list[list[int]] | None:
    """Unknowns that meet the hypotheses of a statement that claims nothing."""
    formula, case = CaseFormula(statement, None), Case()
    with closing(CaseSolver(formula, DEFAULT, monitor)) as solver:
        solver.add_common(case, None, inf)
        solver.begin(case, no_lemmas())
        while solver.solve():
            model, lemmas = formula.read(solver.model()), no_lemmas()
            lemmas.cuts.extend(formula.gates.cuts_against(model.is_true))
            lemmas.minors.extend(minors_in(statement, model.tests, list, monitor))
            if not any(lemmas):
                return model.unknowns()
            solver.add_lemmas(case, lemmas)
    return None


def anchor_of(statement: Statement, question: Question, monitor: Monitor) -> Witness | None:
    """A witness that holds none of the sets that have to be dependent; ``None`` if there is none.

    For a claimed condition it is what makes that true in a uniform matroid, which may be no set.
    """
    n, conditions = statement.n, statement.conditions
    if conditions.claim:
        if len(statement.unknowns) != 1:
            return []
        holds = conditions.in_uniform_matroids([statement.unknowns[0].largest_rank(n)])
        return conditions.sets_that_show(conditions.claim, holds)
    dependent = [S for unknown in statement.unknowns for S in unknown.dependent]
    return question.some(lambda S: not any(S & D == D for D in dependent), monitor)


def work_on(task: Task, monitor: Monitor) -> Tree:
    """The outcome of the case, at the empty path, and those of any children that were quick.

    It is empty if the case needs more axioms than it may have.
    """
    work, settings = Refinement(task, monitor), task.settings
    if task.case.is_whole:
        return _whole_statement(work)
    outcome = work.outcome(Effort(settings.case_steps, lazy_rounds=settings.lazy_rounds))
    return {} if outcome is None else {(): outcome}


def _whole_statement(work: Refinement) -> Tree:
    """It is divided by the colorings of an unknown if those are few, and else into a chain."""
    settings, fixed, is_lone = (
        work.settings,
        len(work.case.colorings),
        len(work.statement.unknowns) == 1,
    )
    outcome = _with_all_colorings(work) if is_lone and not fixed else None
    if outcome is not None and not outcome.chain:
        return {(): outcome}
    most = settings.most_colorings_if_lone if is_lone else settings.most_colorings
    if (colorings := fixed_colorings(work, most)) is not None:
        return {(): Outcome(no_lemmas(), renaming=colorings)}
    steps = settings.first_steps * settings.factor_per_coloring**fixed
    weight = settings.search_weight
    effort = Effort(steps, search_weight=weight, lazy_rounds=settings.lazy_rounds, is_brief=True)
    if work.statement.conditions.claim:
        effort = Effort(steps * settings.factor_for_a_condition, search_weight=weight)
    elif work.chain and work.axioms <= settings.most_shared_axioms and fixed < 2:
        return _in_one_solver(work, outcome, steps // settings.divisor_if_shared)
    if outcome := outcome or work.outcome(effort):
        return {(): outcome}
    return {(): Outcome(no_lemmas(), chain=work.chain)} if work.chain else {}


def _with_all_colorings(work: Refinement) -> Outcome | None:
    """A try at all colorings of a lone unknown at once, since few may have a counterexample."""
    settings = work.settings
    if not few_colorings(work.statement.n, work.statement.unknowns[0]):
        return None
    steps = settings.factor_for_all_colorings * settings.first_steps
    return work.outcome(
        Effort(steps, search_weight=settings.search_weight, lazy_rounds=0, delays_density=True)
    )


def _in_one_solver(whole: Refinement, outcome: Outcome | None, steps: int) -> Tree:
    """Most cases of a small statement take less time to solve than their axioms take to write.

    ``outcome`` is that of the whole, if it is known. Else the whole is tried for so many steps.
    """
    settings, monitor = whole.settings, whole.monitor
    formula = CaseFormula(whole.statement, whole.question)
    with closing(CaseSolver(formula, settings, monitor, is_brief=True, is_shared=True)) as solver:
        solver.add_common(whole.case, None, inf)
        effort = Effort(steps, search_weight=settings.search_weight)
        if outcome is None:
            whole.begin(solver)
            outcome = whole.run(solver, None, effort)
        assert outcome is not None  # all axioms are never too few
        tree, failures = {tuple[int, ...](): outcome}, 0
        for k, case in enumerate(children(whole.case, outcome)):
            work = Refinement(whole.task._replace(case=case), monitor)
            work.begin(solver)
            found = work.run(
                solver, None, effort._replace(steps=settings.shared_steps, gives_up=True)
            )
            if found is None:
                failures += 1
            else:
                tree[k,] = found
            if failures == settings.most_shared_failures or (
                found and found.counterexample is not None
            ):
                break
        return tree
