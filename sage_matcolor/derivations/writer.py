"""Writing the records of a proof, each of which the checker follows at once.

The words are those of ``doc/instance-format.md``. A *fact* is an inequality that the checker has
accepted. A variable is a *feature* in a *place*: in any class, in one class, or as the *total* over
all classes. The features are the elements, "is used", and those that the proof defines. A *literal* is
a variable v or its negation -v.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..checker.one_instance.bounds import Refutation
from ..checker.one_instance.case import ANY, FIRST_CLASS, TOTAL, WHOLE, Case
from ..checker.one_instance.facts import Fact, from_question
from ..checker.one_instance.inequalities import CONTRADICTION, Inequality, Terms
from ..core.basics.monitor import Monitor

AT_MOST = "at most"
AT_LEAST = "at least"

#: A multiplier and a fact.
Multiple = tuple[int, Fact]


class Definition(NamedTuple):
    """A new variable, which is 1 just if an inequality holds."""

    variable: int
    #: If the variable is 1, the inequality holds.
    if_true: Fact
    #: If the variable is 0, the inequality fails.
    if_false: Fact


class Writer:
    """Writes one proof, case after case. A record that the checker rejects raises its ``Invalid``."""

    #: The case that is being refuted.
    case: Case

    def __init__(
        self,
        refutation: Refutation,
        monitor: Monitor,
        keep: Callable[[list[Any]], None] | None = None,
        skips_searches: bool = False,
    ) -> None:
        """Each record goes to the ``refutation``, and then to ``keep``.

        With ``skips_searches``, the outcome of a search is taken on trust. That makes a quick test of
        all the rest, and no proof.
        """
        self._refutation = refutation
        self._keep = keep
        self.monitor = monitor
        self.skips_searches = skips_searches

    def record(self, *items: Any) -> list[Fact]:
        """Write one record, and return the facts that it adds."""
        self.monitor.tick()
        record = list(items)
        facts = self._refutation.follow(record)
        if self._keep is not None:
            self._keep(record)
        return facts

    def fact(self, *items: Any) -> Fact:
        """Write a record that adds one fact, and return that."""
        (fact,) = self.record(*items)
        return fact

    # Cases

    def begin_case(self, most: int | None = None, chosen: Any = None) -> None:
        """Suppose a better solution: in a plain coloring, one with at most so many colors."""
        self.record("case", most, chosen)
        assert self._refutation.derivation is not None
        self._facts = self._refutation.derivation.facts
        self.case = self._facts.case
        self._last_feature = self.case.used
        self._last_of_whole = 0

    def end_case(self, contradiction: Fact) -> None:
        """Finish the case by its contradiction."""
        self.record("contradiction", contradiction.number)

    def taken_on_trust(self, inequality: Inequality = CONTRADICTION) -> Fact:
        """Return the outcome of a search that is skipped. No record says it, so no proof can be kept."""
        assert self.skips_searches and self._keep is None
        self._facts.add(inequality, from_question())
        return self._facts.all[-1]

    # Variables

    def in_any(self, feature: int) -> int:
        """Return the variable of a feature of any class."""
        return self.case.variable(feature, ANY)

    def in_class(self, feature: int, c: int) -> int:
        """Return the variable of a feature of the class c."""
        return self.case.variable(feature, FIRST_CLASS + c)

    def in_cell(self, feature: int, cell: int) -> int:
        """Return the variable which says that the entry of a cell is this element, or is in this set."""
        return self.case.variable(feature, self.case.place_of_cell(cell))

    def total(self, feature: int) -> int:
        """Return the variable that counts the classes with a feature."""
        return self.case.variable(feature, TOTAL)

    @property
    def used(self) -> int:
        """The variable which says that any class is used."""
        return self.in_any(self.case.used)

    def held(self, features: Iterable[int], coefficient: int = 1) -> Terms:
        """Return the terms that count how many of these features any class has, times a coefficient."""
        places = self.case.places
        return {feature * places + ANY: coefficient for feature in features}

    def new_features(self, count: int) -> range:
        """Return so many numbers of features that have not been given out."""
        first = self._last_feature + 1
        self._last_feature += count
        return range(first, first + count)

    def define(self, meaning: Inequality) -> Definition:
        """Return a new variable for an inequality. It is a feature of any class if the inequality is."""
        if ANY in self.case.places_in(meaning):
            (feature,) = self.new_features(1)
            variable = self.in_any(feature)
        else:
            self._last_of_whole += 1
            variable = self.case.variable(self._last_of_whole, WHOLE)
        return Definition(variable, *self.record("define", variable, _written(meaning)))

    # The rules

    def sum(self, multiples: Iterable[Multiple], divisor: int = 1) -> Fact:
        """Return the sum of these multiples of facts, divided and rounded down.

        The checker keeps a contradiction as 0 ≤ -1, which further terms could drown. So if one of the
        facts is that, it is returned in place of the sum.
        """
        nonzero = [(multiplier, fact) for multiplier, fact in multiples if multiplier]
        for _, fact in nonzero:
            if not fact.inequality.terms and fact.inequality.bound < 0:
                return fact
        numbers = [fact.number for _, fact in nonzero]
        return self.fact("sum", numbers, [multiplier for multiplier, _ in nonzero], divisor)

    def add(self, *facts: Fact) -> Fact:
        """Return the sum of these facts."""
        return self.sum((1, fact) for fact in facts)

    def weaken(self, fact: Fact, weaker: Inequality) -> Fact:
        """Return an inequality that follows from a fact by the ranges of the variables."""
        if weaker == fact.inequality:
            return fact
        return self.fact("weaken", fact.number, _written(weaker))

    def propagate(self, literals: Sequence[int], facts: Iterable[Fact]) -> Fact:
        """Return the clause of these literals, by unit propagation over the facts in their order."""
        return self.fact("propagate", literals, [fact.number for fact in facts])

    def suppose(self, inequality: Inequality) -> Fact:
        """Return an inequality as a supposition, which ``refuted`` has to take back."""
        return self.fact("suppose", _written(inequality))

    def refuted(self, supposition: Fact, contradiction: Fact) -> Fact:
        """Return the negation of a supposition that has led to a contradiction."""
        return self.fact("refuted", supposition.number, contradiction.number)

    def one_class(self, fact: Fact, c: int) -> Fact:
        """Return a fact about any class for the class c."""
        return self.fact("one class", fact.number, c)

    def all_classes(self, fact: Fact) -> Fact:
        """Return the sum of a fact about any class over all classes."""
        return self.fact("all classes", fact.number)

    def other_classes(self, fact: Fact) -> Fact:
        """Return the sum of a fact about any class over all classes but that one."""
        return self.fact("other classes", fact.number)

    # Steps that several proofs share

    def is_contradiction(self, fact: Fact) -> bool:
        """Return whether no values of the variables keep this fact."""
        return self.case.is_contradiction(fact.inequality)

    def without_used(self, fact: Fact) -> Fact:
        """Return a fact about any class with the value 1 put in for "is used".

        A bound r · u is at most r. But a demand of r · u is one of r only if every class is used,
        which the case then has to say.
        """
        terms = dict(fact.inequality.terms)
        coefficient = terms.pop(self.used, 0)
        if coefficient > 0:
            return self.sum([(1, fact), (coefficient, self.fact("used", None))])
        return self.weaken(fact, Inequality(terms, fact.inequality.bound - coefficient))

    def by_cases(self, wanted: Inequality, literal: int, if_true: Fact, if_false: Fact) -> Fact:
        """Return an inequality that follows from one fact if the literal is true, and else from another.

        It has to follow by the ranges of the variables, once the literal has its value.
        """
        contrary = self.suppose(wanted.negation())
        is_true = self.suppose(
            Inequality({literal: -1}, -1) if literal > 0 else Inequality({-literal: 1}, 0)
        )

        def contradiction(fact: Fact, value: Fact) -> Fact:
            # A large multiple of the literal's value outweighs its terms in the other two.
            weight = sum(abs(f.inequality.terms.get(abs(literal), 0)) for f in (fact, contrary))
            return self.sum([(1, contrary), (1, fact), (weight, value)])

        is_false = self.refuted(is_true, contradiction(if_true, is_true))
        return self.refuted(contrary, contradiction(if_false, is_false))


def _written(inequality: Inequality) -> list[Any]:
    """Return an inequality as a record has it."""
    return [list(inequality.terms), list(inequality.terms.values()), inequality.bound]
