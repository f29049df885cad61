"""A bound on costs by unsatisfiable cores.

The glossary has *penalty* and *core*. A *counter* is a variable which says that at least so many of some
literals are true. The *premises* of a clause are the sides of rows, and the meanings of counters, whose sum
implies it. The derivation has two parts:

1. A SAT solver shows again that each core has a true penalty. Its proof becomes a list of clauses.
2. One sum does the rest. The costs are at least the first levels plus the weights of the true penalties,
   and the true penalties of a core are at least 1 plus its true counters.

``Rows`` gives the rows of the integer program as facts.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cache

from ..checker.basics import require
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality, clause
from ..core.exact.cost_clauses import CostFormula, Group, Premise, RowSide
from ..core.exact.frat import Trimmed, trimmed
from ..core.exact.sat import SHORT_CALLS, SlicedSolver
from ..core.model import proofs
from ..core.model.needed_colors import needed_colors, on_colors
from ..core.model.program import Program
from ..core.model.proofs.cores import COUNT, LEVEL, Penalty
from ..problem.problem import Problem
from .classes import Classes
from .refutations import follow_refutation
from .rows import Rows, instance_of_program
from .writer import Definition, Multiple, Writer


def refute_by_cores(writer: Writer, problem: Problem, proof: proofs.Cores) -> None:
    """Write the one case of a solution that costs less than the proof's bound."""
    # ``Rows`` takes its rank constraints from a proof by multipliers, so this one has them and no tree.
    frame = proofs.Duals(proof.bound, proof.elements, proof.size, False, [], [], [])
    instance = instance_of_program(problem, frame)
    colors = needed_colors(instance)
    writer.begin_case(chosen=colors)
    formula = CostFormula(Program(instance if colors is None else on_colors(instance, colors)))
    classes = Classes(writer, problem)
    if writer.skips_searches:  # no clause is needed, but the rank constraints are still checked
        for constraint in proof.constraints:
            classes.holds(constraint)
    else:
        frame = _with_clauses(formula, proof, frame)
    for core in proof.cores:
        formula.note_core(core)
    facts = _FormulaFacts(formula, Rows(classes, formula.program, frame))
    multiples = [*_costs_by_levels(facts), *_cores_by_counters(facts, proof)]
    contradiction = writer.sum(multiples)
    require(writer.is_contradiction(contradiction), "its cores give a weaker bound")
    writer.end_case(contradiction)


def _with_clauses(formula: CostFormula, proof: proofs.Cores, frame: proofs.Duals) -> proofs.Duals:
    """Give the formula the clauses of all rows, and return the frame with its further rows."""
    for number in formula.own_rows():
        formula.add_row(number)
    position_of = {e: k for k, e in enumerate(proof.elements)}
    for constraint in proof.constraints:
        formula.add_constraint(constraint.on([position_of[e] for e in constraint.elements]))
    constraints = [
        constraint.on([proof.elements[k] for k in constraint.elements])
        for _, constraint in formula.constraints
    ]
    return frame._replace(constraints=constraints, scopes=[c for c, _ in formula.constraints])


class _FormulaFacts:
    """The variables, the premises and the clauses of a formula, as the checker has them."""

    def __init__(self, formula: CostFormula, rows: Rows) -> None:
        self.formula = formula
        self.writer = rows.writer
        self._rows = rows
        # Each is written when it is first needed, and only then.
        self.side = cache(self._side)
        self.definition = cache(self._definition)
        self.literal = cache(self._literal)

    def _literal(self, literal: int) -> int:
        """Return the checker's literal for one of the formula."""
        if literal < 0:
            return -self.literal(-literal)
        if literal in self.formula.meanings:
            return self.definition(literal).variable
        return self._rows.variable(literal - 1)

    def _definition(self, counter: int) -> Definition:
        """Define a counter by: minus the number of its true literals is at most minus its least."""
        literals, least = self.formula.meanings[counter]
        terms: Counter[int] = Counter()
        bound = -least
        for literal in map(self.literal, literals):
            if literal > 0:
                terms[literal] -= 1
            else:  # its value is 1 less its variable
                terms[-literal] += 1
                bound += 1
        return self.writer.define(Inequality({v: a for v, a in terms.items() if a}, bound))

    def _side(self, side: RowSide) -> Fact:
        """Return one side of a row as a fact, with just the terms of that row.

        The first row has the costs, and only an upper side: they are at most the target of the case.
        """
        row = self.formula.rows[side.row]
        sign = 1 if side.is_upper else -1
        bound = row.most if side.is_upper else -row.least
        if side.row < self.formula.program.goal_rows:
            assert side.is_upper and self.writer.case.target is not None
            bound = self.writer.case.target
        # The formula numbers the program's variables from 1, as SAT solvers do.
        terms = {self.literal(v + 1): sign * a for v, a in row.terms() if a}
        return self._rows.exact_side(side.row, sign, Inequality(terms, bound))

    def _premise(self, premise: Premise) -> Fact:
        if isinstance(premise, RowSide):
            return self.side(premise)
        definition = self.definition(premise.counter)
        return definition.if_true if premise.is_true else definition.if_false

    def clause(self, position: int) -> Fact:
        """Return the formula's clause at this position, which the sum of its premises implies."""
        literals = list(map(self.literal, self.formula.clauses[position]))
        premises = list(map(self._premise, self.formula.premises[position]))
        if len(premises) > 1:
            premises = [self.writer.add(*premises)]
        return self.writer.propagate(literals, premises)


# The costs, level by level


def _costs_by_levels(facts: _FormulaFacts) -> Iterator[Multiple]:
    """Yield multiples whose sum says: the base plus the weights of the true levels is at most the target.

    In a packing, the rows of the sizes take the shift off all costs. They follow those of the groups.
    """
    costs, program = facts.formula.costs, facts.formula.program
    yield 1, facts.side(RowSide(0, is_upper=True))
    if costs.shift:
        first_size_row = program.goal_rows + len(costs.groups)
        for c in range(len(program.in_class)):
            yield abs(costs.shift), facts.side(RowSide(first_size_row + c, costs.shift < 0))
    for number, group in enumerate(costs.groups):
        yield from _levels_of_group(facts, number, group)


def _levels_of_group(facts: _FormulaFacts, number: int, group: Group) -> Iterator[Multiple]:
    """Yield multiples whose sum says: the group costs at least its first level plus its true penalties.

    A penalty P is at most the number of dear choices that are taken, or P plus the number of cheap
    ones is at most 1. If there is just one such choice, P is its literal, and that needs no fact.
    """
    writer, formula = facts.writer, facts.formula
    for level in range(1, len(group.levels)):
        weight = group.levels[level] - group.levels[level - 1]
        counter = formula.literal(Penalty(LEVEL, number, level))
        if counter not in formula.meanings:
            continue
        if_true = facts.definition(counter).if_true
        if group.counts_dear_choices(level):
            yield weight, if_true
            continue
        # With m cheap choices, the definition says that their sum plus m · P is at most m.
        cheap = len(formula.meanings[counter].literals)
        one_choice = facts.side(RowSide(group.row, is_upper=True))
        yield weight, writer.sum([(1, if_true), (cheap - 1, one_choice)], divisor=cheap)
    # So far each choice is counted by what it costs less than the last level.
    if not group.may_stay_out and group.levels:
        last = group.levels[-1]
        yield abs(last), facts.side(RowSide(group.row, is_upper=last < 0))


# The cores


def _cores_by_counters(facts: _FormulaFacts, proof: proofs.Cores) -> Iterator[Multiple]:
    """Yield, for each core, its weight and: 1 plus its true counters is at most its true penalties."""
    largest_count: dict[int, int] = defaultdict(lambda: 1)
    for core in proof.cores:
        for kind, number, least in core.penalties:
            if kind == COUNT:
                largest_count[number] = max(largest_count[number], least)
    for number, has_one in enumerate(_one_true_penalty_each(facts)):
        yield (
            proof.cores[number].weight,
            _with_counters(facts, number, has_one, largest_count[number]),
        )


def _with_counters(facts: _FormulaFacts, number: int, has_one: Fact, largest: int) -> Fact:
    """Return 1 + C(2) + ... + C(``largest``) ≤ S, where S of the core's penalties are true.

    C(k) is the counter for S ≥ k. Take k - 1 times the inequality up to C(k - 1), add k · C(k) ≤ S, and
    C(j) ≤ 1 for each earlier j. Divided by k and rounded, that is the inequality up to C(k).
    """
    writer = facts.writer
    so_far = has_one
    at_most_one: list[Multiple] = []
    for k in range(2, largest + 1):
        counter = facts.definition(facts.formula.literal(Penalty(COUNT, number, k)))
        so_far = writer.sum([(k - 1, so_far), (1, counter.if_true), *at_most_one], divisor=k)
        at_most_one.append((1, writer.weaken(writer.add(), Inequality({counter.variable: 1}, 1))))
    return so_far


def _one_true_penalty_each(facts: _FormulaFacts) -> list[Fact]:
    """Return, for each core, the clause of its penalties.

    One refutation serves for all of them: it supposes that some core is not *met* by a true penalty.
    """
    writer, formula = facts.writer, facts.formula
    clauses = [list(map(facts.literal, core)) for core in formula.cores]
    if writer.skips_searches or not clauses:
        return [writer.taken_on_trust(clause(literals)) for literals in clauses]
    are_met = [formula.is_met(number) for number in range(len(clauses))]
    some_is_not = [-is_met for is_met in are_met]
    refutation = _refutation(facts, are_met)
    supposed = writer.suppose(clause(map(facts.literal, some_is_not)))
    all_are_met = writer.refuted(supposed, _followed(facts, refutation, some_is_not, supposed))
    found = []
    for literals, is_met in zip(clauses, are_met, strict=True):
        meaning = [facts.definition(is_met).if_true] if len(literals) > 1 else []
        found.append(writer.propagate(literals, [all_are_met, *meaning]))
    return found


def _refutation(facts: _FormulaFacts, are_met: Sequence[int]) -> Trimmed:
    """Return the solver's proof that the formula's clauses make all these literals true.

    It shows that for one after the other, as the search did, and keeps what it learns.
    """
    monitor = facts.writer.monitor
    with closing(SlicedSolver(monitor, proof="frat", options=SHORT_CALLS)) as solver:
        solver.add(facts.formula.clauses)
        for is_met in are_met:
            solver.assumed = [-is_met]
            require(not solver.solve(), "some solution has no penalty of one of its cores")
        solver.assumed = []
        solver.add([[-is_met for is_met in are_met]])
        solver.solve()
        return trimmed(solver.proof_file(), monitor)


def _followed(
    facts: _FormulaFacts, refutation: Trimmed, last_clause: Sequence[int], supposed: Fact
) -> Fact:
    """Return the contradiction that ends a refutation of the formula's clauses and a ``supposed`` one."""
    position_of = {frozenset(literals): k for k, literals in enumerate(facts.formula.clauses)}

    def derive_given(literals: list[int]) -> Fact:
        if set(literals) == set(last_clause):
            return supposed
        return facts.clause(position_of[frozenset(literals)])

    return follow_refutation(facts.writer, refutation, derive_given, facts.literal)
