"""Equal classes as a plain coloring, in which a new element fills up each of the smaller classes.

Of q equal classes, some have s elements and the others s - 1. Each of the smaller ones gets a
*stand-in*. In the *padded* problem the stand-ins are parallel in every matroid, and no set of more than
s is independent.

In the formulas, x(X) is the number of elements of X in any class, u is 1 if that class is used, and
T(X) is the sum of x(X) over all classes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..adapters import Adapter, adapt
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import Inequality
from ..core.model.proofs import RankConstraint
from ..core.model.sizes import equal_shape
from ..matroids.internal import Padded, StandIn
from ..problem.problem import Problem
from ..support.labels import GroundSet
from .classes import Classes, NestedClasses
from .writer import AT_LEAST, AT_MOST


def padded_problem(problem: Problem, classes: int) -> Problem:
    """Return a problem without sizes that has a coloring if this one has so many equal ``classes``.

    Add one new element, a *stand-in*, to each of the smaller classes, so that all have the larger
    size. That is a coloring in the ``Padded`` matroids, in which the stand-ins are parallel and no
    larger set is independent. A stand-in may take any color. So a proof that the padded problem needs
    more colors rules out these equal classes.

    ``equal_shape`` gives the larger size, and the number of smaller classes. A loaded problem may
    lack its adapters, and then the padded one lacks them too. The conflicts stay, since the old
    elements keep their numbers. So do the lists, the precoloring and the matroids by color, unless
    there are ``sizes``. Those say which colors have the smaller classes, and the proof ignores all
    that tells colors apart. ``given`` and ``positions`` are the user's own objects and places in a
    picture, and ``cores`` are oracles made earlier. None of those suits the new ground set.
    """
    size, stand_ins = equal_shape(len(problem.ground), classes)
    labels = [*problem.ground.elements, *map(StandIn, range(stand_ins))]

    def padded(rank: Callable[[Any], int]) -> Adapter:
        return adapt(Padded(rank, labels, stand_ins, size))

    if problem.sizes is not None:  # the colors are made alike, which only allows more
        problem = problem._replace(palette=None, lists=None, precoloring=None, by_color=None)

    adapters = None
    if problem.adapters is not None:
        adapters = [padded(adapter.rank) for adapter in problem.adapters]
        adapters.append(padded(len))  # the free matroid, which is there even if no other is
    by_color = problem.by_color
    if by_color is not None and by_color.adapters is not None:
        padded_by_color = [padded(adapter.rank) for adapter in by_color.adapters]
        by_color = by_color._replace(adapters=padded_by_color, given=(), cores=())
    lists = problem.lists
    if lists:
        every_color = range(problem.most_colors())
        lists = [*lists, *[every_color] * stand_ins]
    return problem._replace(
        ground=GroundSet(labels),
        adapters=adapters,
        given=(),
        lists=lists,
        by_color=by_color,
        sizes=None,
        equal=None,
        positions=None,
    )


class PaddedClasses(NestedClasses):
    """Exactly ``most`` equal classes, each of the smaller ones with its stand-in."""

    def __init__(self, outer: Classes) -> None:
        """Define which classes are smaller, count them, and give each a stand-in of its own.

        A class is *smaller* if x(E) ≤ s · u - 1, for all elements E. That makes it used. It then has
        exactly s - 1 elements, and any other used class has s. So x(E) + smaller = s · u, and the sum
        of that over all classes is the number of the smaller ones.
        """
        writer = outer.writer
        self._n = len(outer.elements)
        self._size, count = equal_shape(self._n, outer.most)
        lacking = outer.at_most(outer.elements, self._size)
        smaller = writer.define(lacking._replace(bound=-1))
        with_smaller = lacking.terms | {smaller.variable: 1}
        at_most = writer.fact("size", None, AT_MOST)
        not_too_full = writer.by_cases(
            Inequality(with_smaller, 0), smaller.variable, smaller.if_true, at_most
        )
        is_full = Inequality({v: -a for v, a in with_smaller.items()}, 0)
        at_least = writer.fact("size", None, AT_LEAST)
        full = writer.by_cases(is_full, smaller.variable, at_least, smaller.if_false)

        feature = writer.case.feature_of(smaller.variable)
        multiples = [(1, writer.all_classes(full)), (1, outer.disjoint(outer.elements))]
        enough = writer.sum([*multiples, (self._size, writer.fact("count", AT_LEAST))])
        enough = writer.weaken(enough, Inequality({writer.total(feature): -1}, -count))
        stand_ins = writer.new_features(count)
        only_if_smaller, *totals = writer.record(
            "number", feature, stand_ins.start, count, enough.number
        )
        super().__init__(
            outer, padded_problem(outer.problem, outer.most), [*outer.features, *stand_ins]
        )

        #: For each stand-in, that its total is at most 1, and that it is at least 1.
        self._in_at_most_one = totals[0::2]
        self._in_at_least_one = totals[1::2]
        self._not_too_large = writer.add(not_too_full, only_if_smaller)
        is_used = writer.propagate([-smaller.variable, writer.used], [smaller.if_true])
        self._at_most_one_stand_in = writer.add(only_if_smaller, is_used)

    def _originals(self, elements: Sequence[int]) -> list[int]:
        return [x for x in elements if x < self._n]

    def holds(self, constraint: RankConstraint) -> Fact:
        """Return x(X) ≤ r · u: by the size of a class, or by a rank less 1 and at most one stand-in."""
        wanted = self.at_most(constraint.elements, constraint.rank)
        originals = self._originals(constraint.elements)
        if constraint.rank >= self._size:
            return self.writer.weaken(self._not_too_large, wanted)
        if len(originals) == len(constraint.elements):
            return self.outer.holds(constraint)
        outer = self.outer.holds(RankConstraint(constraint.matroid, originals, constraint.rank - 1))
        return self.writer.weaken(self.writer.add(outer, self._at_most_one_stand_in), wanted)

    def empty_if_unused(self, features: Sequence[int]) -> Fact:
        wanted = self.writer.held(features) | {self.writer.used: -len(features) - 1}
        unused = self.writer.weaken(
            self._not_too_large, Inequality(wanted | {self.writer.used: -self._size}, 0)
        )
        always = self.writer.sum([])
        return self.writer.by_cases(Inequality(wanted, 0), self.writer.used, always, unused)

    def covered(self, elements: Sequence[int]) -> Fact:
        stand_ins = [self._in_at_least_one[x - self._n] for x in elements if x >= self._n]
        return self.writer.add(self.outer.covered(self._originals(elements)), *stand_ins)

    def disjoint(self, elements: Sequence[int]) -> Fact:
        stand_ins = [self._in_at_most_one[x - self._n] for x in elements if x >= self._n]
        return self.writer.add(self.outer.disjoint(self._originals(elements)), *stand_ins)
