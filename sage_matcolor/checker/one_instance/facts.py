"""The facts that a proof has derived so far, and what each of them rests on.

A fact is an inequality. If it has features of *any class*, its *scope* has the classes for which that
may stand. It also has the *suppositions* that it rests on. So a fact says: for each class of the
scope, if all the suppositions hold, then so does the inequality. Both are read with that class for
"any class".

That is a claim about every family of sets in the place of the classes, and not only about solutions.
To be a solution that is better than the bound is one of the suppositions, `SOLUTION`. So a fact that
rests on nothing holds by logic alone. The rules of symmetry rely on that.

To have no scope is stronger than to have all classes as the scope:

- A fact whose scope is None holds whatever set is put in for "any class", be it a class or not.
- A fact about all classes, whose scope a record writes as null, holds for each class of the family.
  It says nothing if the family has none.

Every rule is sound in this sense: if the facts that it is given are true, so are those that it adds.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from ..basics import index, require
from .case import Case
from .inequalities import CONTRADICTION, Inequality, different_positions

#: A supposition has the number of its first fact. This one is that of the case itself: the classes are
#: those of a solution that is better than the bound.
SOLUTION = -1
#: The facts of one case never have more terms together.
MAX_TERMS = 10**8
#: A term takes about as much memory as so many bits of its numbers do.
_BITS_PER_TERM = 1000

#: Some classes of the case. A range is always that of all of them.
Scope = frozenset[int] | range


class Basis(NamedTuple):
    """What a fact rests on."""

    scope: Scope | None = None
    suppositions: frozenset[int] = frozenset()


class Fact(NamedTuple):
    number: int
    inequality: Inequality
    basis: Basis


def joint_basis(bases: Iterable[Basis]) -> Basis:
    """Return the basis of what follows from facts with these: their common scope, and all suppositions."""
    scope: Scope | None = None
    suppositions: set[int] = set()
    for basis in bases:
        suppositions |= basis.suppositions
        if scope is None or isinstance(scope, range):
            scope = scope if basis.scope is None else basis.scope
        elif isinstance(basis.scope, frozenset) and basis.scope is not scope:
            scope &= basis.scope
    return Basis(scope, frozenset(suppositions))


def from_question(scope: Scope | None = None) -> Basis:
    """Return the basis of a fact that holds because the classes are those of the supposed solution."""
    return Basis(scope, frozenset([SOLUTION]))


class Facts:
    """The facts of one case, numbered from 0 as they are added."""

    def __init__(self, case: Case, max_terms: int = MAX_TERMS) -> None:
        self.case = case
        self.all: list[Fact] = []
        #: The suppositions that are about "any class", and so may hold for one class and not for another.
        self.about_any_class: set[int] = set()
        #: So many more terms may be kept. Several rules make a list of all classes.
        self._room = max_terms
        self.require_room(len(case.classes))

    def require_room(self, terms: int) -> None:
        """Reject the proof if so many further terms would be too many."""
        require(terms <= self._room, "the facts of a case have too many terms")

    def __getitem__(self, number: Any) -> Fact:
        return self.all[index(number, len(self.all))]

    def add(self, inequality: Inequality, basis: Basis) -> None:
        """Add a fact, which the caller has shown to hold."""
        terms, bound = inequality
        bits = bound.bit_length() + sum(map(int.bit_length, terms.values()))
        size = len(terms) + 1 + bits // _BITS_PER_TERM
        self.require_room(size)
        self._room -= size
        self.all.append(Fact(len(self.all), inequality, basis))

    def add_contradiction(self, basis: Basis) -> None:
        """Add the fact 0 ≤ -1, which says that the suppositions of this basis cannot all hold."""
        self.add(CONTRADICTION, basis)

    def contradiction(self, number: Any) -> Fact:
        """Return the fact with this number, which has to be a contradiction."""
        fact = self[number]
        require(self.case.is_contradiction(fact.inequality), "its steps end in no contradiction")
        return fact

    def scope(self, classes: Any) -> Scope:
        """Return the scope that a proof writes as a list of classes, or as null for all of them."""
        every_class = self.case.classes
        if classes is None:
            return every_class
        listed = different_positions(classes, len(every_class))
        return every_class if len(listed) == len(every_class) else frozenset(listed)

    def for_each_class(self, number: Any, classes: Scope) -> Fact:
        """Return the fact with this number, which has to hold for each of these classes.

        It may rest on suppositions, but only on such as mean the same for every class. If there are
        no classes, any fact passes, and nothing follows from it.
        """
        fact = self[number]
        scope, suppositions = fact.basis
        is_in_scope = not isinstance(scope, frozenset) or scope.issuperset(classes)
        require(is_in_scope, "a fact is used for a class outside its scope")
        require(
            self.about_any_class.isdisjoint(suppositions),
            "what is supposed of one class is used for another",
        )
        return fact
