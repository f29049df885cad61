"""The rule of the window: every class is on a list, and no selection from the lists keeps a budget.

The rule is for a coloring or a packing with a given number of used classes. A *budget* is a fact which
says that the totals of the elements, each times a *price*, add up to at most some number. The price of
a set is the sum over its members. So the prices of the used classes together keep the budget.

The classes are of some *kinds*, and those of one kind are known to have a *least price*. The *waste* of a
class is its price less that. What the budget leaves if no class wastes anything is the *slack*, and the
wastes together are at most that. So each class lies in a window of prices, and only those are listed.

Sets of elements, and *families* of listed sets, are the bits of numbers, as basics.py explains.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..basics import members, require
from .case import ANY, TOTAL, Case
from .facts import Fact, Facts, Scope, from_question, joint_basis
from .inequalities import Inequality, different_positions
from .instance import Coloring, Packing, Ranks
from .listing import MAX_POSSIBLE_CLASSES, Listing, as_list, family_of, limit_of


class ListedClass(NamedTuple):
    """A set that a used class of some kind may be."""

    waste: int
    elements: int
    kind: int


def add_selection(facts: Facts, budget_number: Any, kinds: Any) -> None:
    """Add a contradiction, if no selection of listed classes is a solution that keeps the budget.

    A kind has its classes, the numbers of some facts about any of them, and half of the elements. The
    first of those facts gives the least price. The half bears only on how long the listing takes.

    The used classes of a solution are disjoint, each is on the list of its kind, and together they
    waste at most the slack. So they would be such a selection.
    """
    case = facts.case
    question = case.instance.question
    n = case.instance.n
    require(isinstance(question, (Coloring, Packing)), "the classes need not be disjoint")
    require(case.least == case.most, "the number of classes is not given")
    budget = facts.for_each_class(budget_number, case.classes)
    totals = [case.variable(e, TOTAL) for e in range(n)]
    require(budget.inequality.terms.keys() <= set(totals), "a budget is not about the elements")
    prices = [budget.inequality.terms.get(total, 0) for total in totals]

    scopes = [facts.scope(classes) for classes, _, _ in kinds]
    listed_classes = sorted(c for scope in scopes for c in scope)
    require(listed_classes == list(case.classes), "the kinds do not partition the classes")
    premises = [
        [facts.for_each_class(k, scope) for k in numbers]
        for scope, (_, numbers, _) in zip(scopes, kinds, strict=True)
    ]
    least_prices = [_least_price(facts, of_kind[0], prices) for of_kind in premises]
    by_class = [least for least, scope in zip(least_prices, scopes, strict=True) for _ in scope]
    slack = budget.inequality.bound - sum(sorted(by_class)[: case.most])

    def of_all_kinds() -> Iterator[ListedClass]:
        for kind, (_, _, half) in enumerate(kinds):
            least = least_prices[kind]
            window = range(least, least + slack + 1)
            sets = _possible_classes(facts, scopes[kind], premises[kind], half, prices, window)
            yield from (ListedClass(price - least, S, kind) for price, S in sets)

    listed = as_list(of_all_kinds())
    held = question.size * case.most if isinstance(question, Packing) else n
    start = _Need(case.most, tuple(map(len, scopes)), held, slack)
    require(
        not _Selection(n, listed).can_meet(start), "the listed classes may give a better balance"
    )
    bases = [premise.basis for of_kind in premises for premise in of_kind]
    basis = joint_basis([from_question(), budget.basis, *bases])
    facts.add_contradiction(basis._replace(scope=None))


def _if_used(facts: Facts, premise: Fact) -> Inequality:
    """Return what a fact about any class says of a used one, with the elements as its variables."""
    case = facts.case
    terms = dict(premise.inequality.terms)
    bound = premise.inequality.bound - terms.pop(case.variable(case.used, ANY), 0)
    by_element = {e: terms.pop(case.variable(e, ANY), 0) for e in range(case.instance.n)}
    require(not terms, "a premise is not about the elements of any class")
    return Inequality({e: a for e, a in by_element.items() if a}, bound)


def _least_price(facts: Facts, premise: Fact, prices: Sequence[int]) -> int:
    """Return the least price of a used class, which this fact about any class has to give."""
    terms, bound = _if_used(facts, premise)
    negated_prices = {e: -price for e, price in enumerate(prices) if price}
    require(terms == negated_prices, "a kind of class has no least price")
    return -bound


def _possible_classes(
    facts: Facts,
    scope: Scope,
    premises: Sequence[Fact],
    half: Any,
    prices: Sequence[int],
    window: range,
) -> Iterator[tuple[int, int]]:
    """Yield the price and the elements of each set in the window that a class of the scope could be.

    It keeps the premises, and is independent in all the matroids of one of those classes.
    """
    case = facts.case
    matroids_by_class: list[list[Ranks]] = []
    for c in scope:
        matroids = case.instance.matroids_of(case.names[c])
        if matroids not in matroids_by_class:
            matroids_by_class.append(matroids)

    def is_independent(S: int) -> bool:
        X = members(S)
        return any(all(M.rank(X) == len(X) for M in matroids) for matroids in matroids_by_class)

    limits = [limit_of(*_if_used(facts, premise)) for premise in premises]
    limits.append(limit_of(dict(enumerate(prices)), window.stop - 1))
    limits += [limit_of({e: -1}, -1) for e in _required(case, scope)]
    first_half = sum(1 << e for e in different_positions(half, len(prices)))
    return Listing(len(prices), limits, is_independent).sets_in_window(prices, window, first_half)


def _required(case: Case, scope: Scope) -> list[int]:
    """Return the elements that a class of the scope has to hold, since they may take no other color."""
    question = case.instance.question
    if not isinstance(question, Coloring) or len(scope) != 1:
        return []
    other_colors = [case.names[c] for c in case.classes if c not in scope]
    elements = range(case.instance.n)
    return [e for e in elements if not any(question.may_take(e, color) for color in other_colors)]


class _Need(NamedTuple):
    """What the classes that are still to be selected have to be."""

    classes: int
    #: At most so many are of each kind.
    by_kind: tuple[int, ...]
    #: They hold so many elements together, and waste at most the `slack`.
    elements: int
    slack: int

    def after(self, selected: ListedClass) -> "_Need":
        """Return the need of the others, once this class is selected."""
        by_kind = tuple(count - (k == selected.kind) for k, count in enumerate(self.by_kind))
        elements = self.elements - selected.elements.bit_count()
        return _Need(self.classes - 1, by_kind, elements, self.slack - selected.waste)


class _Selection:
    """The search for disjoint listed classes. Several classes can be empty, so that set is kept apart."""

    def __init__(self, n: int, listed: Sequence[ListedClass]) -> None:
        self._empty = sorted(found for found in listed if not found.elements)
        #: The others by rising waste. So the first of a family has its least waste.
        self._listed = sorted(found for found in listed if found.elements)
        self._wastes = [found.waste for found in self._listed]
        self._holding = [
            family_of([found.elements >> e & 1 for found in self._listed]) for e in range(n)
        ]
        kinds = {found.kind for found in self._listed}
        self._of_kind = {k: family_of([found.kind == k for found in self._listed]) for k in kinds}

    def can_meet(self, need: _Need) -> bool:
        """Tell whether disjoint listed classes meet the need.

        The search is depth first, and its stack has the untried branches of each level. A branch
        drops only sets that are in no completion of it. So whether there is a completion depends only on
        the free elements and the need, and no such pair is tried twice.
        """
        all_elements = (1 << len(self._holding)) - 1
        every_set = (1 << len(self._listed)) - 1
        stack = [iter([(all_elements, every_set, need)])]
        tried: set[tuple[int, _Need]] = set()
        while stack:
            branch = next(stack[-1], None)
            if branch is None:
                stack.pop()
                continue
            free, family, need = branch
            if self._is_met_by_empty_classes(need):
                return True
            if need.classes > 0 and (free, need) not in tried:
                if len(tried) > MAX_POSSIBLE_CLASSES:  # they would fill the memory
                    tried.clear()
                tried.add((free, need))
                stack.append(self._branches(free, self._affordable(family, need), need))
        return False

    def _is_met_by_empty_classes(self, need: _Need) -> bool:
        """Tell whether no element is needed, and enough classes may be empty. Their wastes are ignored."""
        return need.elements <= 0 and need.classes <= sum(need.by_kind[e.kind] for e in self._empty)

    def _affordable(self, family: int, need: _Need) -> int:
        """Return the sets of the family that leave each other class the least waste that it can have."""
        if not family:
            return 0
        first = (family & -family).bit_length() - 1
        least_waste = min(found.waste for found in [self._listed[first], *self._empty])
        most_waste = need.slack - (need.classes - 1) * least_waste
        return family & ((1 << bisect_right(self._wastes, most_waste)) - 1)

    def _branches(self, free: int, family: int, need: _Need) -> Iterator[tuple[int, int, _Need]]:
        """Yield the free elements, the family and the need of each way to go on.

        The element that lies in the fewest sets of the family is in one of those, or else in no class.
        There is no way if the sets hold too few elements.
        """
        holders = {e: (self._holding[e] & family).bit_count() for e in members(free)}
        in_some_set = [e for e, count in holders.items() if count]
        if not in_some_set or len(in_some_set) < need.elements:
            return
        rarest = min(in_some_set, key=holders.__getitem__)
        untried = self._holding[rarest] & family
        while untried:
            last = untried.bit_length() - 1
            untried ^= 1 << last
            selected = self._listed[last]
            smaller_need = need.after(selected)
            rest = family
            for e in members(selected.elements):
                rest &= ~self._holding[e]
            if smaller_need.by_kind[selected.kind] == 0:
                rest &= ~self._of_kind[selected.kind]
            yield free & ~selected.elements, rest, smaller_need
        yield free & ~(1 << rarest), family & ~self._holding[rarest], need
