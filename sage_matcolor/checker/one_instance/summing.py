"""The rules that lead from any class to one class, and to all classes at once.

The *total* of a feature is the number of classes that have it. An inequality about any class can be
summed over all of them in one step, since each feature then becomes its total.

Each method checks one record of a proof, and adds what follows to the facts. Its arguments come from
the file.
"""

from typing import Any

from ..basics import index, number, require
from .case import ANY, FIRST_CLASS, TOTAL
from .facts import Basis, Facts, from_question, joint_basis
from .inequalities import Inequality, Terms, negated, one_side, sum_of_multiples
from .logic import Logic


class Summing:
    """The rules about the classes of one case together."""

    def __init__(self, facts: Facts, logic: Logic) -> None:
        self._facts = facts
        self._case = facts.case
        self._logic = logic
        #: The features that `number` has made. Like elements, they are not functions of other features,
        #: and they move with their classes if those are sorted. Only `SOLUTION` says what they mean.
        self.tags: set[int] = set()

    def one_class(self, fact_number: Any, c: Any) -> None:
        """Add a fact about any class for the class c, which has to be in its scope."""
        c = index(c, len(self._case.classes))
        fact = self._facts.for_each_class(fact_number, frozenset([c]))
        of_class, rest = self._split(fact.inequality)
        moved = Inequality(self._moved(of_class, FIRST_CLASS + c), 0)
        inequality = sum_of_multiples([(1, moved), (1, rest)])
        self._facts.add(inequality, Basis(None, fact.basis.suppositions))

    def all_classes(self, fact_number: Any) -> None:
        """Add the sum of a fact about any class over all classes.

        Each feature of any class adds up to its total. The other terms and the bound are the same for
        each class, so they are multiplied by the number of classes.
        """
        classes = self._case.classes
        fact = self._facts.for_each_class(fact_number, classes)
        of_class, rest = self._split(fact.inequality)
        totals = Inequality(self._moved(of_class, TOTAL), 0)
        inequality = sum_of_multiples([(1, totals), (len(classes), rest)])
        self._facts.add(inequality, Basis(None, fact.basis.suppositions))

    def other_classes(self, fact_number: Any) -> None:
        """Add the sum of a fact about any class over all classes but the arbitrary one.

        Each feature adds up to its total, less that feature of the arbitrary class. This needs the
        arbitrary class to be one of the classes, so the sum has them all as its scope.
        """
        classes = self._case.classes
        fact = self._facts.for_each_class(fact_number, classes)
        of_class, rest = self._split(fact.inequality)
        of_others = Inequality(self._moved(of_class, TOTAL) | negated(of_class), 0)
        inequality = sum_of_multiples([(1, of_others), (len(classes) - 1, rest)])
        self._facts.add(inequality, Basis(classes, fact.basis.suppositions))

    def _split(self, inequality: Inequality) -> tuple[Terms, Inequality]:
        """Return the terms of an inequality that are about any class, and the inequality without them."""
        places = self._case.places
        of_class = {v: a for v, a in inequality.terms.items() if v % places == ANY}
        if len(of_class) == len(inequality.terms):
            return of_class, Inequality({}, inequality.bound)
        rest = {v: a for v, a in inequality.terms.items() if v not in of_class}
        return of_class, Inequality(rest, inequality.bound)

    def _moved(self, of_class: Terms, place: int) -> Terms:
        """Return these terms about any class with the same features in another place."""
        return {v - ANY + place: a for v, a in of_class.items()}

    def total(self, side: Any, feature: Any) -> None:
        """Add one side of: the sum of a feature over the single classes, less its total, is 0.

        That is what a total means, so it rests on nothing.
        """
        case = self._case
        feature = number(feature, 0)
        terms = {case.variable(feature, FIRST_CLASS + c): 1 for c in case.classes}
        terms[case.variable(feature, TOTAL)] = -1
        self._facts.add(one_side(side, terms, 0, 0), Basis())

    def number(self, feature: Any, first: Any, count: Any, enough: Any) -> None:
        """Number `count` of the classes that have a feature, by new features, which are called *tags*.

        The fact `enough` says that so many classes have it. The j-th tag, which is the feature
        `first` + j, is true for the j-th of those. So a class has at most one tag, and none without the
        feature, and each tag has the total 1. Only "at least 1" needs the fact `enough`.

        The tags come after the feature, and a definition has only earlier features. So the feature does
        not depend on its own tags.
        """
        case = self._case
        feature = number(feature, 0)
        count = number(count, 0, len(case.classes))
        first = number(first, feature + 1)
        fact = self._facts[enough]
        says_enough = fact.inequality == ({case.variable(feature, TOTAL): -1}, -count)
        require(says_enough, "classes are numbered that are not known to exist")
        tags = range(first, first + count)
        for tag in tags:
            self._logic.require_new_feature(tag)
            self._logic.defined.add(case.variable(tag, ANY))
        self.tags.update(tags)

        # Which class is the j-th depends on their order, so these facts are about this very solution.
        at_most_one = case.ones(tags, ANY) | {case.variable(feature, ANY): -1}
        self._facts.add(Inequality(at_most_one, 0), from_question(case.classes))
        if_enough = joint_basis([from_question(), fact.basis])
        for tag in tags:
            total = case.ones([tag], TOTAL)
            self._facts.add(Inequality(total, 1), from_question())
            self._facts.add(Inequality(negated(total), -1), if_enough)
