"""The rule of the list: all possible classes are listed, and no choice of disjoint ones is large.

The rule is about some features X, each of which at most one class has. A class is read as the set of
its features in X. Its *excess* is the number of those, less a fixed `base`. The rule bounds the total
excess of the used classes. Only classes of positive excess can raise that, so only those are listed.

The classes are of some *kinds*, and each kind has its own list. Sets are the bits of numbers, as
basics.py explains.
"""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from ..basics import members, require
from ..values import flag
from .case import ANY, TOTAL
from .facts import Fact, Facts, Scope, from_question, joint_basis
from .inequalities import Inequality, sum_of_multiples, whole_numbers
from .listing import Limit, Listing, limit_of

MAX_POSSIBLE_CLASSES = 2_000_000


class Kind(NamedTuple):
    """Each of so many `classes`, if it is used and has a positive excess, is one of the `sets`."""

    classes: int
    sets: Sequence[int]


def add_choice(facts: Facts, features: Any, base: Any, most: Any, kinds: Any, numbers: Any) -> None:
    """Add the fact that the total excess of the used classes is at most `most`.

    The facts with these `numbers` say how many classes can be used, that an unused class has none of
    the features, and for each feature that at most one class has it.
    """
    case = facts.case
    features = whole_numbers(features)
    require(len(set(features)) == len(features), "a list of classes has a feature twice")
    base, most = whole_numbers([base, most])
    few_used, empty_if_unused, *disjoint = [facts.for_each_class(k, case.classes) for k in numbers]
    used = case.variable(case.used, TOTAL)
    require(few_used.inequality.terms == {used: 1}, "the number of classes has no bound")
    has_none = case.ones(features, ANY) | {case.variable(case.used, ANY): -len(features) - 1}
    require(empty_if_unused.inequality == (has_none, 0), "an unused class may have a feature")
    are_disjoint = [fact.inequality for fact in disjoint] == [
        (case.ones([feature], TOTAL), 1) for feature in features
    ]
    require(are_disjoint, "the listed classes are not known to be disjoint")

    scopes = [facts.scope(classes) for classes, _, _ in kinds]
    listed_classes = sorted(c for scope in scopes for c in scope)
    require(listed_classes == list(case.classes), "the kinds do not partition the classes")
    used_facts = [few_used, empty_if_unused, *disjoint]
    lists = []
    for scope, (_, premise_numbers, is_independent) in zip(scopes, kinds, strict=True):
        premises = [facts.for_each_class(k, scope) for k in premise_numbers]
        used_facts += premises
        limits = [_limit(facts, features, premise) for premise in premises]
        limits.append(limit_of(dict.fromkeys(range(len(features)), -1), -base - 1))
        is_allowed = _independence(facts, features, scope) if flag(is_independent) else _anything
        listing = Listing(len(features), limits, is_allowed)
        sets = list(islice(listing.sets(), MAX_POSSIBLE_CLASSES + 1))
        require(len(sets) <= MAX_POSSIBLE_CLASSES, "there are too many possible classes")
        lists.append(Kind(len(scope), sets))

    choice = _Choice(len(features), base, lists)
    is_more_possible = choice.can_reach(most + 1, classes=few_used.inequality.bound)
    require(not is_more_possible, "the possible classes may give a solution")
    excess = [(1, Inequality(case.ones(features, TOTAL), most)), (base, Inequality({used: -1}, 0))]
    basis = joint_basis([from_question(), *(fact.basis for fact in used_facts)])
    facts.add(sum_of_multiples(excess), basis._replace(scope=None))


def _limit(facts: Facts, features: list[int], premise: Fact) -> Limit:
    """Return what a premise says of a used class. It may have only the listed features, and "is used"."""
    case = facts.case
    terms = dict(premise.inequality.terms)
    bound = premise.inequality.bound - terms.pop(case.variable(case.used, ANY), 0)
    position_of = {case.variable(feature, ANY): k for k, feature in enumerate(features)}
    require(terms.keys() <= position_of.keys(), "a premise has a variable that is not listed")
    return limit_of({k: terms[v] for v, k in position_of.items() if v in terms}, bound)


def _anything(S: int) -> bool:
    return True


def _independence(facts: Facts, features: list[int], scope: Scope) -> Callable[[int], bool]:
    """Return the test whether the elements among a set of positions could be a class of the scope.

    It asks the matroids that bind every class of the scope.
    """
    instance = facts.case.instance
    by_class = [instance.matroids_of(facts.case.names[c]) for c in scope]
    binding = [M for M in by_class[0] if all(M in matroids for matroids in by_class)]

    def is_independent(S: int) -> bool:
        elements = [features[k] for k in members(S) if 0 <= features[k] < instance.n]
        return all(M.rank(elements) == len(elements) for M in binding)

    return is_independent


class _Choice:
    """The search for disjoint sets from the lists. A *family* of listed sets is again a number's bits."""

    def __init__(self, size: int, base: int, kinds: Sequence[Kind]) -> None:
        self._base = base
        self._counts = tuple(kind.classes for kind in kinds)
        #: The kinds whose list has the empty set. Several classes can be that, so it is kept apart.
        self._may_be_empty = [k for k, kind in enumerate(kinds) if 0 in kind.sets]
        #: Each nonempty set with its kind. The first is a largest, so the first of a family is too.
        self._listed = [(S, k) for k, kind in enumerate(kinds) for S in kind.sets if S]
        self._listed.sort(key=lambda pair: -pair[0].bit_count())
        self._holding = [self._family([S >> x & 1 for S, _ in self._listed]) for x in range(size)]
        #: For each size, the family of the sets that have at least that size. They are the first ones.
        last_of_size = {S.bit_count(): k for k, (S, _) in enumerate(self._listed)}
        self._at_least = {size: (2 << last) - 1 for size, last in last_of_size.items()}
        self._of_kind = [
            self._family([kind == k for _, kind in self._listed]) for k in range(len(kinds))
        ]

    @staticmethod
    def _family(is_member: Sequence[int]) -> int:
        """Return the number whose i-th bit is `is_member[i]`."""
        return int("0" + "".join("01"[bit] for bit in reversed(is_member)), 2)

    def _family_meeting(self, S: int) -> int:
        """Return the family of the listed sets that meet S."""
        family = 0
        for x in members(S):
            family |= self._holding[x]
        return family

    def can_reach(self, excess: int, classes: int) -> bool:
        """Tell whether at most so many disjoint sets, and of each kind its count, have this total excess.

        A branch has the family of the sets that can still be chosen, the excess that is still needed,
        and how many classes are left, in all and of each kind. Of the `_options` of a branch, either
        none is chosen, or one is.
        """
        every_set = (1 << len(self._listed)) - 1
        branches = [(every_set, excess, classes, self._counts)]
        while branches:
            family, needed, left, left_by_kind = branches.pop()
            empty_classes = min(left, sum(left_by_kind[k] for k in self._may_be_empty))
            if needed <= -self._base * empty_classes:
                return True
            options = self._options(family, needed, left)
            if options:
                branches.append((family & ~options, needed, left, left_by_kind))
            while options:
                last = options.bit_length() - 1
                options ^= 1 << last
                S, kind = self._listed[last]
                fewer = tuple(count - (k == kind) for k, count in enumerate(left_by_kind))
                rest = family & ~self._family_meeting(S)
                if fewer[kind] == 0:
                    rest &= ~self._of_kind[kind]
                branches.append((rest, needed - (S.bit_count() - self._base), left - 1, fewer))
        return False

    def _options(self, family: int, needed: int, classes: int) -> int:
        """Return some sets of the family, or none only if so many disjoint ones cannot have the excess.

        Any sets would do. For speed they are those through the position that is in the fewest. With a
        positive base, the largest sets come first, since they are few and much excess needs them.
        """
        if not family or classes <= 0:
            return 0
        first = (family & -family).bit_length() - 1
        size = self._listed[first][0].bit_count()  # the largest
        excess = size - self._base
        if classes * excess < needed:
            return 0
        candidates = family & self._at_least[size] if self._base > 0 else family
        through = self._through_each_position(candidates)
        # At most len(through) // size of the largest sets are disjoint. Every other class, also an empty
        # or an unused one, has at most the excess `excess - 1`.
        if classes * (excess - 1) + len(through) // size < needed:
            return 0
        covered = len(through if candidates == family else self._through_each_position(family))
        # With a negative base every class adds to the excess. Otherwise the excess is at most the
        # same share of each set as of a largest, since (s - base) / s does not fall as the size s grows.
        most_excess = covered - self._base * classes if self._base < 0 else covered * excess // size
        return 0 if most_excess < needed else min(through, key=int.bit_count)

    def _through_each_position(self, family: int) -> list[int]:
        """Return, for each position that is in a set of the family, the sets that hold it."""
        return [holding & family for holding in self._holding if holding & family]
