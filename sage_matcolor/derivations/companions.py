"""The count by which elements that can share a class with few others rule out the sizes of the classes.

A proof has disjoint *groups* of elements. A class that meets a group lies within the group's
*companions*, meets no other group, and is small. ``core/model/companions.py`` has the count for one number
of classes. Here it is done for a range of numbers at once, which keeps the proof for a large star short.

In the formulas, x(X) is the number of elements of X in any class, and E has all elements. The variable
u is 1 if that class is used, and m is 1 if it meets the group in question.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..checker.basics import Invalid
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality
from ..core.model import proofs
from ..core.model.companions import CompanionCount
from ..core.model.proofs import classes_needed
from ..problem.problem import Problem
from .classes import Classes
from .small_classes import small_class
from .writer import AT_LEAST, AT_MOST, Multiple, Writer


class _Sizes(NamedTuple):
    """What is known of the classes if their number is from ``fewest`` to ``most``."""

    n: int
    fewest: int
    most: int
    #: The size of each color, or ``None`` for equal classes.
    given: Sequence[int] | None

    @property
    def smallest(self) -> int:
        return min(self.given) if self.given else self.n // self.most

    @property
    def largest(self) -> int:
        return max(self.given) if self.given else classes_needed(self.n, self.fewest)

    def thresholds(self) -> list[int]:
        """Return the sizes for which ``deficit`` is known."""
        return sorted(set(self.given or [self.smallest, self.largest]))

    def deficit(self, threshold: int) -> int:
        """Return a bound on how many elements the classes that are below a threshold lack of it, together."""
        if self.given:
            return sum(max(0, threshold - size) for size in self.given)
        return 0 if threshold == self.smallest else threshold * self.most - self.n


class _Plan(NamedTuple):
    """Which count fails, and with which threshold if it has one."""

    failing_count: str
    threshold: int = 0


_TOO_MANY_CLASSES = "the groups need more classes than there are"
_TOO_FEW_CLASSES = "the groups hold all elements, and make too few classes"
_TOO_SMALL = "the classes that meet the groups are too small"
_TOO_FEW_COMPANIONS = "the companions cannot fill the classes that meet the groups"


def _plan(count: CompanionCount, sizes: _Sizes) -> _Plan | None:
    """Return a count that rules out these sizes, or ``None`` if there is none."""
    largest = [min(group.largest_class, sizes.largest) for group in count.groups]
    needed = [
        classes_needed(group.members, size)
        for group, size in zip(count.groups, largest, strict=True)
    ]
    if sum(needed) > sizes.most:
        return _Plan(_TOO_MANY_CLASSES)
    for threshold in sizes.thresholds():
        lacking = sum(k * max(0, threshold - size) for k, size in zip(needed, largest, strict=True))
        if lacking > sizes.deficit(threshold):
            return _Plan(_TOO_SMALL, threshold)
        if threshold * sum(needed) - count.companions > sizes.deficit(threshold):
            return _Plan(_TOO_FEW_COMPANIONS, threshold)
    holds_all = sum(group.members for group in count.groups) == sizes.n
    if (
        holds_all
        and sum(group.companions // sizes.smallest for group in count.groups) < sizes.fewest
    ):
        return _Plan(_TOO_FEW_CLASSES)
    return None


def refute_by_companions(
    writer: Writer, problem: Problem, proof: proofs.TooFewCompanions, counts: range
) -> None:
    """Write the cases that rule out these numbers of classes, which are next in turn."""
    for sizes, plan in _ranges(problem, CompanionCount.of(proof), counts):
        writer.begin_case(sizes.most)
        writer.end_case(_Counting(Classes(writer, problem), proof, sizes).contradiction(plan))


def _ranges(
    problem: Problem, count: CompanionCount, counts: range
) -> Iterator[tuple[_Sizes, _Plan]]:
    """Yield ranges that make up the ``counts``, each with a plan. A range is halved until it has one."""
    if not counts:
        return
    sizes = _Sizes(len(problem.ground), max(counts[0], 1), max(counts[-1], 1), problem.sizes)
    plan = _plan(count, sizes)
    if plan is not None:
        yield sizes, plan
    elif len(counts) == 1:
        raise Invalid(f"its count allows {counts[0]} colors")
    else:
        half = len(counts) // 2
        yield from _ranges(problem, count, counts[:half])
        yield from _ranges(problem, count, counts[half:])


class _Group(NamedTuple):
    """The facts about one group."""

    #: The variable m.
    meets: int
    companions: Sequence[int]
    #: No class that meets the group has more elements.
    largest: int
    #: x(members) ≤ |members| · m.
    only_if_met: Fact
    #: If m is 1, then x(members) ≥ 1.
    has_member: Fact
    #: If m is 1, the class holds nothing but companions.
    within_companions: Fact
    #: If m is 1, then x(E) ≤ ``largest``.
    small: Fact
    #: So many classes meet the group, at least.
    often_met: Fact


class _Counting:
    """The derivation for one range of numbers of classes."""

    def __init__(self, classes: Classes, proof: proofs.TooFewCompanions, sizes: _Sizes) -> None:
        self._classes = classes
        self._writer = classes.writer
        self._sizes = sizes
        self._everything = self._writer.held(classes.elements)
        #: For each element, the facts that say of a set with it that a class holds at most one.
        self._rivals: dict[int, list[Fact]] = defaultdict(list)
        for constraint in proof.constraints:
            if constraint.rank == 1:
                fact = classes.keeps(constraint)
                for x in constraint.elements:
                    self._rivals[x].append(fact)
        pairs = zip(proof.groups, proof.reasons, strict=True)
        self._groups = [self._group(members, reason) for members, reason in pairs]

    def _group(self, members: Sequence[int], reason: proofs.ClassSizeProof) -> _Group:
        """Return the facts about a group. The ``reason`` bounds a class among its companions."""
        writer, classes = self._writer, self._classes
        meets, has_member, only_if_met = writer.define(Inequality(writer.held(members, -1), -1))
        strangers = sorted(set(classes.elements).difference(reason.elements))
        no_stranger = Inequality(writer.held(strangers), 0)
        has_stranger = writer.suppose(no_stranger.negation())
        absent = [
            writer.propagate([-writer.in_any(x)], [*self._rivals[x], has_stranger]) for x in members
        ]
        is_met = writer.suppose(Inequality({meets: -1}, -1))
        none = writer.refuted(has_stranger, writer.add(has_member, is_met, *absent))

        largest = min(reason.size, self._sizes.largest)
        if largest < reason.size:
            bounded = writer.fact("size", None, AT_MOST)
        else:
            bounded = writer.add(small_class(classes, reason), none)
        bounded = writer.weaken(bounded, Inequality(self._everything, largest))
        within_companions = self._if_met(meets, is_met, none)
        small = self._if_met(meets, is_met, bounded)

        few_members = Inequality(writer.held(members) | {meets: -largest}, 0)
        in_all = writer.all_classes(writer.by_cases(few_members, meets, small, only_if_met))
        often_met = writer.sum([(1, in_all), (1, classes.covered(members))], divisor=largest)
        return _Group(
            meets,
            reason.elements,
            largest,
            only_if_met,
            has_member,
            within_companions,
            small,
            often_met,
        )

    def _if_met(self, meets: int, is_met: Fact, fact: Fact) -> Fact:
        """Return a fact that rests on m = 1 as one that does not. It has a slack that m takes away."""
        writer = self._writer
        terms, bound = fact.inequality
        slack = max(1, writer.case.largest_sum(terms) - bound)
        wanted = Inequality(terms | {meets: slack}, bound + slack)
        contrary = writer.suppose(wanted.negation())
        is_not_met = writer.refuted(is_met, writer.add(contrary, fact))
        return writer.refuted(contrary, writer.sum([(1, contrary), (slack, is_not_met)]))

    def contradiction(self, plan: _Plan) -> Fact:
        """Return the contradiction that the plan's count gives."""
        writer = self._writer
        groups = self._groups
        if plan.failing_count == _TOO_MANY_CLASSES:
            one_each = Inequality({group.meets: 1 for group in groups} | {writer.used: -1}, 0)
            in_all = writer.all_classes(self._by_group(one_each, []))
            return writer.add(
                in_all, self._classes.few_classes, *(group.often_met for group in groups)
            )
        if plan.failing_count == _TOO_FEW_CLASSES:
            return self._too_few_classes()
        threshold = plan.threshold
        if plan.failing_count == _TOO_SMALL:
            gains = [max(0, threshold - group.largest) for group in groups]
            terms = {group.meets: gain for group, gain in zip(groups, gains, strict=True) if gain}
            spent = []
        else:
            gains = [threshold] * len(groups)
            companions = sorted({x for group in groups for x in group.companions})
            terms = {group.meets: threshold for group in groups} | writer.held(companions, -1)
            spent = [(1, self._classes.disjoint(companions))]
        often_met = [(gain, group.often_met) for gain, group in zip(gains, groups, strict=True)]
        return writer.sum([*self._within_deficits(terms, threshold), *often_met, *spent])

    def _within_deficits(self, terms: dict[int, int], threshold: int) -> list[Multiple]:
        """Return facts whose sum says that the terms, over all classes, are at most the total deficit.

        The terms are at most what any one class lacks of the threshold.
        """
        writer, classes, sizes = self._writer, self._classes, self._sizes
        if sizes.given is None and threshold > sizes.smallest:
            # An equal class lacks exactly threshold · u - x(E).
            wanted = dict(self._everything)
            for variable, coefficient in [*terms.items(), (writer.used, -threshold)]:
                wanted[variable] = wanted.get(variable, 0) + coefficient
            nonzero = Inequality({v: a for v, a in wanted.items() if a}, 0)
            in_all = writer.all_classes(
                self._by_group(nonzero, [writer.fact("size", None, AT_MOST)])
            )
            return [
                (1, in_all),
                (1, classes.covered(classes.elements)),
                (threshold, classes.few_classes),
            ]
        if sizes.given is None:
            large = writer.fact("size", None, AT_LEAST)
            return [(1, writer.all_classes(self._by_group(Inequality(terms, 0), [large])))]
        features = [writer.case.feature_of(variable) for variable in terms]
        facts = []
        for size in set(sizes.given):
            colors = [c for c, given in enumerate(sizes.given) if given == size]
            large = writer.fact("size", colors, AT_LEAST)
            fact = self._by_group(Inequality(terms, max(0, threshold - size)), [large])
            facts += [(1, writer.one_class(fact, c)) for c in colors]
        for feature, coefficient in zip(features, terms.values(), strict=True):
            side = AT_LEAST if coefficient > 0 else AT_MOST
            facts.append((abs(coefficient), writer.fact("total", side, feature)))
        return facts

    def _by_group(self, wanted: Inequality, size_facts: Sequence[Fact]) -> Fact:
        """Return an inequality about any class, by cases: the group that it meets, or none.

        If it meets one, it is used and meets no other. The inequality then has to follow from the
        ``size_facts``, or from one of the group's own bounds, or from a size fact and such a bound.
        """
        writer = self._writer
        contrary = writer.suppose(wanted.negation())
        not_met = []
        for group in self._groups:
            is_met = writer.suppose(Inequality({group.meets: -1}, -1))
            known = [is_met, *self._consequences(group, is_met)]
            bounds = [[], [group.small], [group.within_companions]]
            options = [[*size, *bound] for size in [[], size_facts] for bound in bounds]
            not_met.append(writer.refuted(is_met, self._refutation(contrary, options, known)))
        return writer.refuted(contrary, self._refutation(contrary, [[], size_facts], not_met))

    def _consequences(self, group: _Group, is_met: Fact) -> list[Fact]:
        """Return that a class which meets this group is used, and meets none of the others."""
        writer = self._writer
        members = [
            writer.case.feature_of(v) for v in group.has_member.inequality.terms if v != group.meets
        ]
        if_unused = self._classes.empty_if_unused(members)
        facts = [writer.propagate([writer.used], [is_met, if_unused, group.has_member])]
        others = [other for other in self._groups if other is not group]
        if others:
            nothing_else = writer.sum([(1, group.within_companions), (self._sizes.n, is_met)])
            unmet = writer.add(nothing_else, *(other.has_member for other in others))
            facts.append(writer.weaken(unmet, Inequality({other.meets: 1 for other in others}, 0)))
        return facts

    def _refutation(
        self, contrary: Fact, options: Sequence[Sequence[Fact]], known: Sequence[Fact]
    ) -> Fact:
        """Return a contradiction: the sum of ``contrary`` and of the first option that gives one.

        Each ``known`` fact fixes a variable, as m ≥ 1 does. Adding a multiple of it that outweighs the
        variable's coefficient has the effect of putting in that value. The coefficient is a sum of a few
        sizes of sets, so 4n + 4 is enough. Any multiple is sound, and too small a one ends in a rejection.
        """
        writer = self._writer
        outweighing = 4 * self._sizes.n + 4
        values_put_in = [(outweighing, fact) for fact in known]
        for option in options:
            total = writer.sum([(1, contrary), *((1, fact) for fact in option), *values_put_in])
            if writer.is_contradiction(total):
                return total
        raise Invalid("a class may have more companions than it says")

    def _too_few_classes(self) -> Fact:
        """Return the contradiction that every used class meets a group, and too few of them can.

        A class that meets a group takes the smallest size or more from its companions.
        """
        writer, classes = self._writer, self._classes
        smallest = self._sizes.smallest
        large = writer.fact("size", None, AT_LEAST)
        seldom_met = []
        for group in self._groups:
            takes = Inequality(writer.held(group.companions, -1) | {group.meets: smallest}, 0)
            is_met = writer.suppose(Inequality({group.meets: -1}, -1))
            contrary = writer.suppose(takes.negation())
            known = [is_met, self._consequences(group, is_met)[0]]
            not_met = writer.refuted(
                is_met, self._refutation(contrary, [[large, group.within_companions]], known)
            )
            in_all = writer.all_classes(
                writer.refuted(contrary, self._refutation(contrary, [[]], [not_met]))
            )
            seldom_met.append(
                writer.sum([(1, in_all), (1, classes.disjoint(group.companions))], divisor=smallest)
            )
        meets_some = [-writer.used, *(group.meets for group in self._groups)]
        one_met = writer.propagate(
            meets_some, [*(group.only_if_met for group in self._groups), large]
        )
        return writer.add(writer.all_classes(one_met), writer.fact("count", AT_LEAST), *seldom_met)
