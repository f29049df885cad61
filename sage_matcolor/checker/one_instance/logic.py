"""The rules that hold for any variables: sums, new variables, unit propagation, and two cases.

Each method checks one record of a proof, and adds what follows to the facts. Its arguments come from
the file. A *literal* is a variable v whose values are 0 and 1, or its negation -v. A *clause* says that
one of its literals is true.
"""

from typing import Any

from ..basics import number, require
from ..unit_propagation import derived_clause
from .case import ANY, TOTAL, WHOLE
from .facts import Basis, Facts, joint_basis
from .inequalities import (
    Inequality,
    clause,
    divided,
    read_inequality,
    sum_of_multiples,
    whole_numbers,
)


class Logic:
    """The rules of cutting planes, on the facts of one case."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._case = facts.case
        #: The variables that have been given a meaning.
        self.defined: set[int] = set()
        #: The suppositions that a proof may refute. Those of a symmetry are not among them.
        self._supposed: set[int] = set()
        #: The list of clauses that is being extended, and what it rests on.
        self._clauses: list[frozenset[int]] = []
        self._basis_of_clauses = Basis()

    def sum(self, numbers: Any, multipliers: Any, divisor: Any) -> None:
        """Add a sum of multiples of facts, divided and rounded.

        True inequalities add up to a true one, if no multiplier is negative, and `divided` says why it
        may be rounded. A contradiction is kept as 0 ≤ -1, which saves memory and says no less.
        """
        facts = [self._facts[k] for k in numbers]
        multipliers = whole_numbers(multipliers)
        require(min(multipliers, default=0) >= 0, "a multiplier is negative")
        (divisor,) = whole_numbers([divisor])
        require(divisor > 0, "a divisor is not positive")
        inequalities = [fact.inequality for fact in facts]
        total = divided(sum_of_multiples(zip(multipliers, inequalities, strict=True)), divisor)
        basis = joint_basis(fact.basis for fact in facts)
        if self._case.is_contradiction(total):
            self._facts.add_contradiction(basis)
        else:
            self._facts.add(total, basis)

    def weaken(self, fact_number: Any, data: Any) -> None:
        """Add an inequality that is a fact plus something that holds by the ranges of the variables.

        Anything follows from a contradiction.
        """
        fact = self._facts[fact_number]
        weaker = read_inequality(data)
        difference = sum_of_multiples([(1, weaker), (-1, fact.inequality)])
        follows = self._case.largest_sum(difference.terms) <= difference.bound
        require(
            follows or self._case.is_contradiction(fact.inequality),
            "an inequality does not follow from the one that it is to weaken",
        )
        self._facts.add(weaker, fact.basis)

    def define(self, variable: Any, data: Any) -> None:
        """Let a new variable be 1 just if an inequality holds, and add the two facts that say so.

        Let the inequality be t ≤ b, and let t never exceed b + s. The first fact is t + s · v ≤ b + s.
        For v = 1 that is the inequality, and for v = 0 it always holds. The second fact does the same
        with the negation and 1 - v.

        No definition goes round in a circle, since it has only earlier variables of its own kind. So
        every family of classes gives each new variable one value, which keeps both facts. A new feature
        of any class depends on that class alone, and so is a feature of every class.
        """
        case = self._case
        v = number(variable, 1)
        meaning = read_inequality(data)
        if case.place_of(v) == ANY:
            self.require_new_feature(case.feature_of(v))
            is_earlier = all(case.place_of(w) == ANY and w < v for w in meaning.terms)
        else:
            is_of_whole = case.place_of(v) == WHOLE
            require(is_of_whole, "a variable is defined in a place that has no new ones")
            require(v not in self.defined, "a variable is defined twice")
            later = [w for w in meaning.terms if case.place_of(w) == WHOLE and w >= v]
            is_earlier = not later and ANY not in case.places_in(meaning)
        require(is_earlier, "a definition has a variable that it must not have")
        self.defined.add(v)

        slack = max(0, case.largest_sum(meaning.terms) - meaning.bound)
        if_true = sum_of_multiples([(1, meaning), (slack, Inequality({v: 1}, 1))])
        self._facts.add(if_true, Basis())
        negation = meaning.negation()
        slack = max(0, case.largest_sum(negation.terms) - negation.bound)
        if_false = sum_of_multiples([(1, negation), (slack, Inequality({v: -1}, 0))])
        self._facts.add(if_false, Basis())

    def require_new_feature(self, feature: int) -> None:
        """Reject the proof unless this feature of the classes has no meaning yet."""
        is_new = feature > self._case.used and self._case.variable(feature, ANY) not in self.defined
        require(is_new, "a feature is defined that has a meaning already")

    def propagate(self, literals: Any, numbers: Any) -> None:
        """Add a clause whose negation is refuted by unit propagation over some facts.

        Suppose that its literals are false. Each fact in turn has a *slack*: its bound, less the least
        sum that the known values leave. A negative slack is a contradiction. Otherwise a variable
        whose coefficient is larger than the slack has to take the value that makes its term least.
        """
        literals = whole_numbers(literals)
        facts = [self._facts[k] for k in numbers]
        derived = clause(literals)
        for inequality in [derived, *(fact.inequality for fact in facts)]:
            self._require_no_total(inequality)

        value = {abs(literal): int(literal < 0) for literal in literals}
        slack = 0
        for fact in facts:
            terms, slack = fact.inequality
            for v, a in terms.items():
                slack -= a * value.get(v, a < 0)
            if slack < 0:
                break
            for v, a in terms.items():
                if abs(a) > slack and v not in value:
                    value[v] = int(a < 0)
        require(slack < 0, "a clause does not follow by unit propagation")
        self._facts.add(derived, joint_basis(fact.basis for fact in facts))

    def _require_no_total(self, inequality: Inequality) -> None:
        """Reject the proof unless all variables of the inequality have only the values 0 and 1."""
        require(TOTAL not in self._case.places_in(inequality), "a total is taken for a truth value")

    def begin_clauses(self, numbers: Any) -> None:
        """Begin a list of clauses, with one for each of these facts.

        A fact that does not always hold fails if all its terms are at their largest. So one of them
        is not, which is a clause. For a fact that is a clause itself, it is that one.
        """
        facts = [self._facts[k] for k in numbers]
        clauses = []
        for fact in facts:
            terms, bound = fact.inequality
            self._require_no_total(fact.inequality)
            require(self._case.largest_sum(terms) > bound, "a fact that always holds is no clause")
            clauses.append(frozenset(-v if a > 0 else v for v, a in terms.items()))
        self._clauses = clauses
        self._basis_of_clauses = joint_basis(fact.basis for fact in facts)

    def next_clause(self, literals: Any, hints: Any) -> None:
        """Extend the list by a clause that follows from it. The empty clause adds a contradiction.

        This is `propagate` for the long proofs of a SAT solver, where only the end becomes a fact.
        """
        derived = derived_clause(self._clauses, literals, hints)
        self._clauses.append(derived)
        if not derived:
            self._facts.add_contradiction(self._basis_of_clauses)
            self._clauses = []

    def suppose(self, data: Any) -> None:
        """Add an inequality that rests on itself. That says only: if it holds, then it holds."""
        supposed = read_inequality(data)
        supposition = len(self._facts.all)
        self._supposed.add(supposition)
        if ANY in self._case.places_in(supposed):
            self._facts.about_any_class.add(supposition)
        self._facts.add(supposed, Basis(None, frozenset([supposition])))

    def refuted(self, supposition: Any, contradiction: Any) -> None:
        """Add the negation of a supposition that has led to a contradiction.

        If the other suppositions of the contradiction hold, this one cannot. So the negation rests on
        those, and has the same scope. To go on with it is the second of two cases.
        """
        supposed = self._facts[supposition]
        require(supposed.number in self._supposed, "a fact is refuted that was not supposed")
        scope, suppositions = self._facts.contradiction(contradiction).basis
        basis = Basis(scope, suppositions - {supposed.number})
        self._facts.add(supposed.inequality.negation(), basis)
