"""The records that refute one case, as doc/proof-format.md defines them.

A *case* is a part of a statement's counterexamples, and its *lemmas* are the clauses that the
search added to its formula. The case is solved once more from its lemmas, with a proof. Only what
the empty clause rests on is kept. A *record* is one line of the exported proof: a list that begins
with a word. The checker is not handed the given clauses: it makes each from its *reason*, such as
``("augment", k, I, J)``.

A ``Trimmed`` proof has the ``given`` clauses that are needed, by the solver's numbers for them, and
the *steps*. A step is a derived clause, and its *hints* are the numbers of the clauses from which
unit propagation gives it.

The checker numbers things by their order in the records: the variables from 2 on, since 1 is
``TRUE``, and the symmetries and the clauses from 0 on. A reason for one clause gives that clause the
next number. A reason for several only offers them, and each "take" record after it picks one. The
reason ``("no later", p, length)`` says that the least counterexample is no later than its image under
the symmetry p, as far as the first ``length`` sets tell. The variable ``("equal", p, j)`` says that
the two agree in the first j positions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from math import inf
from typing import Any, NamedTuple

from ...core.basics.bitsets import members
from ...core.basics.monitor import Monitor
from ...core.exact.frat import Trimmed, trimmed
from .formula import CaseFormula
from .question import WitnessFinder
from .settings import ProverSettings
from .solver import CaseSolver
from .statement import ExcludedMinor, UnknownPart
from .tree import Case, Lemmas
from .variables import TRUE, Fact, Name, Reason

Record = list[Any]
#: The kinds of reasons that stand for several clauses, of which a proof takes some.
_KINDS_WITH_SEVERAL_CLAUSES = {
    "hypotheses",
    "coloring",
    "vector",
    "coordinates",
    "condition",
    "no later",
}
#: The checker counts the reasons of these kinds among the hypotheses.
_KINDS_OF_HYPOTHESES = {"true", "graph", "lists"}


class Leaf(NamedTuple):
    """A case that was refuted by these lemmas, and the axioms within this radius."""

    statement: UnknownPart
    question: WitnessFinder
    settings: ProverSettings
    case: Case
    lemmas: Lemmas
    radius: int | None


def refutation_records(leaf: Leaf, monitor: Monitor) -> Iterator[Record] | None:
    """Return the records that refute the case, or ``None`` if it has a solution after all.

    The solver gets what refuted the case before: the hypotheses with the fixed colorings
    (``within``), the matroid axioms within the radius (``add_common``), and the case's assumptions
    and lemmas (``begin``).

    ``most=inf`` puts no cap on the number of axioms. ``trimmed`` keeps the part of the solver's
    proof that the empty clause rests on. Whether the records hold is left to the checker.
    """
    formula = CaseFormula(leaf.case.within(leaf.statement), leaf.question)
    with closing(_RecordingSolver(formula, leaf.settings, monitor)) as solver:
        solver.add_common(leaf.case, leaf.radius, most=inf)
        solver.begin(leaf.case, leaf.lemmas)
        if solver.solve():
            return None
        proof = trimmed(solver.proof_file(), monitor)
    reasons = {number: solver.reason(clause) for number, clause in proof.given.items()}
    return _RecordWriter(formula, leaf.question).records(proof, reasons)


def _as_key(clause: list[int]) -> tuple[int, ...]:
    """Return the clause in a form that does not depend on the order of its literals, or repeats."""
    return tuple(sorted(set(clause)))


class _RecordingSolver(CaseSolver):
    """A solver that writes a proof, and can give the reason for each clause that it was given."""

    def __init__(self, formula: CaseFormula, settings: ProverSettings, monitor: Monitor) -> None:
        super().__init__(formula, settings, monitor, proof="frat")
        #: For all clauses but the local axioms, which are too many.
        self._reasons: dict[tuple[int, ...], Reason] = {}

    def add_facts(self, facts: Iterable[Fact]) -> None:
        super().add_facts(map(self._record, facts))

    def _record(self, fact: Fact) -> Fact:
        """Remember the reason for the fact's clause, and return the fact."""
        reason, clause = fact
        self._reasons[_as_key(clause)] = reason
        return fact

    def reason(self, clause: list[int]) -> Reason:
        """Return the reason for a given clause. One that was not recorded is a local axiom."""
        recorded = self._reasons.get(_as_key(clause))
        if recorded is not None:
            return recorded
        return self._reason_for_local_axiom(clause)

    def _reason_for_local_axiom(self, clause: list[int]) -> Reason:
        """Return ``("augment", k, I, J)`` for "if I and J are independent, so is I + b or I + c".

        The variables are named ``("independent", k, S)``. A small I may have no variable, and the
        constant ``TRUE`` in its place. So I is found as the intersection of I + b and I + c.

        A *local axiom* is such a clause with J = I - a + b + c. Its positive literals are those of I
        + b and I + c, and J is the larger set among its negative ones.
        """
        names = self.formula.variables.names
        conclusions = [names[literal] for literal in clause if literal > 0]
        premises = [names[-literal] for literal in clause if literal < 0 and literal != -TRUE]
        (_, unknown, with_b), (_, _, with_c) = conclusions
        larger = max((subset for _, _, subset in premises), key=int.bit_count)
        return "augment", unknown, with_b & with_c, larger


class _ReasonGroup(NamedTuple):
    """The record of a reason, and the solver's numbers of the clauses that the proof takes from it."""

    record: Record
    clause_numbers: list[int]


class _RecordWriter:
    """Writes one refutation. It numbers the variables, symmetries and clauses as the checker will."""

    def __init__(self, formula: CaseFormula, question: WitnessFinder) -> None:
        self._names = formula.variables.names
        self._question = question
        #: The number of each permutation that the records mention.
        self._symmetries: dict[tuple[int, ...], int] = {}
        #: For each unknown, its excluded minors and then those that the records add to them.
        self._minors = [list(unknown.excluded) for unknown in formula.statement.unknowns]
        self._records_of_minors: list[Record] = []

    def records(self, proof: Trimmed, reasons: dict[int, Reason]) -> Iterator[Record]:
        """Yield the variables, the symmetries, the reasons for the given clauses, and the steps.

        ``reasons`` has the reason for each given clause of the proof, by the clause's number.

        A symmetry comes with the images of the cells if the question is an arrangement, and else with
        ``None``.
        """
        variables = _variables_of(proof)
        new_literal = {}
        # ``TRUE`` keeps the number 1, and has no record. So the first name gets 2.
        for new, old in enumerate(variables, 1):
            new_literal[old] = new
            new_literal[-old] = -new
        # Both of these give numbers to symmetries, so they come before those are written.
        names = [self._name_for_checker(self._names[v]) for v in variables if v != TRUE]
        groups = self._groups(reasons)

        yield ["refutation"]
        for name in names:
            yield ["variable", *name]
        for permutation in self._symmetries:
            yield ["symmetry", list(permutation), self._question.cell_images(permutation)]
        yield from self._records_of_minors
        new_number: dict[int, int] = {}
        for record, clause_numbers in groups:
            yield record
            kind = record[0]
            for number in clause_numbers:
                new_number[number] = len(new_number)
                # Any other record is itself the one clause of its group.
                if kind in _KINDS_WITH_SEVERAL_CLAUSES:
                    yield ["take", [new_literal[literal] for literal in proof.given[number]]]
        for step in proof.steps:
            literals = [new_literal[literal] for literal in step.literals]
            hints = [new_number[hint] for hint in step.hints]
            yield ["step", literals, hints]
            new_number[step.number] = len(new_number)

    def _number_of_symmetry(self, permutation: Iterable[int]) -> int:
        """Return the number of a permutation. A new one gets the next."""
        return self._symmetries.setdefault(tuple(permutation), len(self._symmetries))

    def _number_of_minor(self, k: int, minor: ExcludedMinor) -> int:
        """Return the number of a minor that is outside a class of unknown k. A new one gets a record."""
        if minor not in self._minors[k]:
            self._minors[k].append(minor)
            self._records_of_minors.append(["outside", k, minor.n, list(map(members, minor.bases))])
        return self._minors[k].index(minor)

    def _name_for_checker(self, name: Name) -> Name:
        """Return a variable's name, with the number of a symmetry in place of its permutation."""
        kind = name[0]
        if kind != "equal":
            return name
        _, permutation, length = name
        return "equal", self._number_of_symmetry(permutation), length

    def _groups(self, reasons: dict[int, Reason]) -> list[_ReasonGroup]:
        """Return a group for each reason: first those of one clause, then those of several.

        All the "no later" clauses of a symmetry share one record, with the greatest length.

        A longer comparison has all the clauses of a shorter one, so that record offers each of them.
        """
        groups = []
        clause_numbers = defaultdict[Reason, list[int]](list)
        greatest_length = defaultdict[int, int](int)
        for number, reason in reasons.items():
            kind = reason[0]
            if kind == "no later":
                _, permutation, length = reason
                symmetry = self._number_of_symmetry(permutation)
                clause_numbers[("no later", symmetry)].append(number)
                greatest_length[symmetry] = max(greatest_length[symmetry], length)
            elif kind in _KINDS_OF_HYPOTHESES:
                clause_numbers[("hypotheses",)].append(number)
            elif kind in _KINDS_WITH_SEVERAL_CLAUSES:
                clause_numbers[reason].append(number)
            else:
                groups.append(_ReasonGroup(self._record_of_one_clause(reason), [number]))
        for reason, numbers in clause_numbers.items():
            record = list(reason)
            if reason[0] == "no later":
                _, symmetry = reason
                record.append(greatest_length[symmetry])
            groups.append(_ReasonGroup(record, numbers))
        return groups

    def _record_of_one_clause(self, reason: Reason) -> Record:
        """Return the record of a reason that makes a single clause.

        An "image" says that the images of the case's missed family under a symmetry are not all
        usable, and a "witness" that this witness does not count. The checker knows a symmetry by its
        number, and takes a witness in the form that ``answer`` gives, such as a color for each
        element. A minor that is "outside" a class counts as a further excluded one. Any other reason is
        its own record.
        """
        kind = reason[0]
        if kind == "image":
            _, permutation = reason
            return [kind, self._number_of_symmetry(permutation)]
        if kind == "witness":
            _, witness = reason
            return [kind, self._question.answer(witness)]
        if kind == "outside":
            _, k, minor, contracted, elements = reason
            return ["minor", k, self._number_of_minor(k, minor), contracted, elements]
        return list(reason)


def _variables_of(proof: Trimmed) -> list[int]:
    """Return the variables that occur in the proof, in order. ``TRUE`` is always the first."""
    variables = {TRUE}
    for literals in proof.given.values():
        variables.update(map(abs, literals))
    for step in proof.steps:
        variables.update(map(abs, step.literals))
    return sorted(variables)
