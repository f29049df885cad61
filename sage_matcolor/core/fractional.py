"""The fractional chromatic number, by column generation.

It is the least total weight of classes that cover each element with a weight of 1. By duality it is also
the largest total of weights on the elements, the *duals*, under which no class weighs more than 1.

There are too many classes for one linear program. So that is solved for a *pool* of them. A class is
*heavy* if it weighs more than 1 under the duals of that solution. Heavy classes join the pool until there
are none. Floating point finds most of them. The simplex method in whole numbers then gives the exact cover
and duals, and an exact search proves that no class is heavy.

Weights are whole numbers here, and come with a ``unit``: the number that stands for 1. A *class* is
any set that is independent in all matroids and holds no conflict. Unlike in the glossary, a *cover* is
a weighting of classes as above, and an element is *tight* if its classes weigh just 1 together.

Names from other modules:

- ``proofs.Fractional`` holds the classes of a cover, the numerators and the denominator of their
  weights, the duals, their unit, and the proof that no class is heavy. Both totals are equal, so
  both are optimal.
- ``ExactCovering`` is the simplex method. ``optimize`` makes its cover least among some classes, or
  stops at a given lower bound. It then has the cover's ``weights``, their total as its ``value``,
  and ``duals`` whose unit is its ``determinant``. ``guess`` only gives it a start.
- ``CoveringProgram`` is the same linear program in floating point. Its duals have the unit ``ONE``.
- A ``ClassPool`` has the ``classes``, and adds heavy ones. ``add_quickly`` returns whether it has, and
  ``add_or_refute`` either does or returns the proof that there are none.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far.
- ``run_inner`` lets all stages look for a solution of another instance with a wanted value, for at
  most some steps if those are given. It passes their state to a callback at least once, and after
  each gain.
- ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, gcd, inf, lcm
from random import Random
from typing import NamedTuple

from .basics.monitor import Monitor, OutOfTime
from .basics.options import Options
from .engine.scheduler import run_inner
from .engine.state import SearchState
from .exact.rough_cover import NO_GAP, ONE, CoveringProgram, RoughCover
from .exact.simplex import ExactCovering
from .model import proofs
from .model.instance import Instance, color_classes
from .model.partial import fit_after_deadline
from .optimization.pricing import ClassPool
from .polynomial.density import densest_set, density, largest_density
from .polynomial.edmonds import guessed_density
from .schedule import SCHEDULES

#: Under duals from floating point, a class has to weigh more than this to be believed heavy.
_SURELY_MORE_THAN_ONE = ONE + 1000
#: The steps for the try at a plain coloring. With all maximal classes at hand, it can save little.
_STEPS_FOR_COLORING = 2_000_000
_STEPS_FOR_COLORING_WITH_LIST = 50_000


class Cover(NamedTuple):
    """Classes with whole weights, such that those through each element weigh at least ``denominator``."""

    sets: Sequence[Sequence[int]]
    weights: Sequence[int]
    denominator: int

    def value(self) -> Fraction:
        """Return the upper bound on the fractional chromatic number that follows."""
        return Fraction(sum(self.weights), self.denominator)


class Undecided(OutOfTime):
    """The time limit has passed. The number lies between the values of ``lower`` and ``upper``."""

    def __init__(self, lower: SetBound, upper: Cover) -> None:
        super().__init__()
        self.lower = lower
        self.upper = upper


def fractional_coloring(instance: Instance, seed: int, monitor: Monitor) -> proofs.Fractional:
    """Return a least fractional coloring, with its duals and the proof that no class is heavy under them.

    The instance has an element. If the time limit passes first, this raises ``Undecided``.
    """
    generation = _ColumnGeneration(instance, seed, monitor)
    try:
        return generation.run()
    except OutOfTime:
        raise generation.undecided() from None


def deciding_set(instance: Instance, monitor: Monitor) -> SetBound:
    """Return a set whose density is the fractional chromatic number of one or two matroids.

    By Edmonds' theorem, the convex hull of the common independent sets of two matroids is the
    intersection of their two hulls. So the larger of their densities decides. The instance has an
    element and no conflicts. If the time limit passes first, this raises ``Undecided``.
    """
    generation = _ColumnGeneration(instance, seed=0, monitor=monitor)
    try:
        generation.note_densest_sets()
    except OutOfTime:
        raise generation.undecided() from None
    return generation.bound


def _over_common_denominator(weights: Sequence[Fraction]) -> tuple[list[int], int]:
    """Return the numerators of the weights over their least common denominator, and that denominator."""
    denominator = lcm(*(weight.denominator for weight in weights))
    return [int(weight * denominator) for weight in weights], denominator


#: The proofs that a class holds few elements of some set.
_SetProof = proofs.Dense | proofs.Clique | proofs.ClassSizeProof


class SetBound(NamedTuple):
    """A proof that no class has more than ``per_class`` of the ``elements``."""

    elements: Sequence[int]
    per_class: int
    proof: _SetProof

    def value(self) -> Fraction:
        """Return the lower bound on the fractional chromatic number that follows."""
        return Fraction(len(self.elements), self.per_class)

    def duals(self, n: int) -> list[int]:
        """Return duals with that total, whose unit is ``per_class``."""
        inside = set(self.elements)
        return [int(x in inside) for x in range(n)]


class _ColumnGeneration:
    """The pool of classes, the best lower bound that a single set gives, and the best cover."""

    def __init__(self, instance: Instance, seed: int, monitor: Monitor) -> None:
        self.instance = instance
        self.monitor = monitor
        self.random = Random(seed)
        #: The best cover so far. It serves only as the upper bound if the time runs out.
        self.cover: Cover | None = None
        self.bound = SetBound([0], 1, proofs.Clique([0]))

    @cached_property
    def pool(self) -> ClassPool:
        """The pool of classes, which a density does not need."""
        return ClassPool(self.instance, self.random, self.monitor)

    def run(self) -> proofs.Fractional:
        """Return the optimum, by the first of three ways that reaches it.

        For one matroid it is the largest density of a set. Next, a plain coloring may meet the lower
        bound. Only then are classes generated.

        ``largest_density`` returns a set with the largest ratio p/q of size to rank, and p
        independent sets that hold each element q times. With the weight 1/q each, they cover that
        matroid with the total p/q. Every matroid's densest set is a lower bound for the whole
        instance. That has an element, so the bound is at least 1, and an empty ``coloring`` misses it.
        """
        if self.instance.is_plain(matroids=1):
            self.monitor.begin(lambda: "the densest set", timed=True)
            densest, cover = largest_density(self.instance.matroids[0], 0, self.monitor)
            self._note_bound(proofs.Dense(*densest))
            # ``density`` is the ratio p/q, in lowest terms.
            weight = Fraction(1, density(densest).denominator)
            return self._meeting_the_bound(cover, [weight] * len(cover))
        self.note_densest_sets()
        self.pool.list_if_short()
        coloring = self._try_a_coloring()
        if len(coloring) == self.bound.value():
            return self._meeting_the_bound(coloring, [Fraction(1)] * len(coloring))
        classes = self.pool.classes
        self.monitor.begin(lambda: f"generating classes ({len(classes):,} so far)", timed=True)
        exact = ExactCovering(self.instance.n, self.monitor)
        rough = self._generate_in_floating_point()
        if rough is not None:
            exact.guess(list(rough.weights), rough.tight)
        return self._generate_exactly(exact)

    def note_densest_sets(self) -> None:
        """Raise the lower bound to the largest density of a set in any matroid."""
        self.monitor.begin(lambda: "the densest sets", timed=True)
        for i, matroid in enumerate(self.instance.matroids):
            self._note_bound(proofs.Dense(*densest_set(matroid, i, self.monitor)))

    def undecided(self) -> Undecided:
        """Return the exception with the best bounds so far, or with those that take no search."""
        for i, matroid in enumerate(self.instance.matroids):
            self._note_bound(guessed_density(matroid, i))
        if self.cover is None:
            classes = color_classes(fit_after_deadline(self.instance) or ())
            self._note_cover(list(classes.values()), [1] * len(classes))
        assert self.cover is not None  # without lists, there is always a coloring
        return Undecided(self.bound, self.cover)

    def _note_cover(self, classes: Sequence[Sequence[int]], weights: Sequence[int]) -> None:
        """Keep these weighted classes if they hold all elements, and are a better cover than the last."""
        weight_on = [0] * self.instance.n
        for members, weight in zip(classes, weights, strict=True):
            for x in members:
                weight_on[x] += weight
        cover = Cover(classes, weights, denominator=min(weight_on))
        if cover.denominator and (self.cover is None or cover.value() < self.cover.value()):
            self.cover = cover

    def _note_bound(self, proof: proofs.Proof) -> None:
        """Keep this proof if it bounds what a class takes of some set, and better than the last."""
        per_class = proofs.class_bound(proof)
        if per_class and isinstance(proof, _SetProof):
            bound = SetBound(proof.elements, per_class, proof)
            if bound.value() > self.bound.value():
                self.bound = bound

    def _meeting_the_bound(
        self, classes: Sequence[Sequence[int]], weights: Sequence[Fraction]
    ) -> proofs.Fractional:
        """Return the result for a cover whose total weight is the lower bound."""
        numerators, denominator = _over_common_denominator(weights)
        duals, unit = self.bound.duals(self.instance.n), self.bound.per_class
        return proofs.Fractional(classes, numerators, denominator, duals, unit, self.bound.proof)

    def _try_a_coloring(self) -> list[list[int]]:
        """Return the classes of the best coloring that a short run finds, and add them to the pool.

        Some of the proofs of that run are lower bounds here too.

        The list is empty if the run finds no coloring. The outer state is there only to hold the
        best one, and the ``SCHEDULES`` that say which stages run. ``monitor.finish`` runs the generator
        to its end, and ``color_classes`` gives a dict from each color in use to its elements.
        """
        options = Options(None, "auto", time_limit=None, seed=self.random.getrandbits(30))
        outer = SearchState(self.instance, options, self.monitor)
        outer.schedules = SCHEDULES

        def take(inner: SearchState) -> None:
            self._note_bound(inner.proof)
            outer.offer(inner.best, inner.method)

        wanted = ceil(self.bound.value())
        steps = _STEPS_FOR_COLORING_WITH_LIST if self.pool.has_list() else _STEPS_FOR_COLORING
        self.monitor.finish(run_inner(outer, self.instance, wanted, take, steps))
        classes = list(color_classes(outer.best or ()).values())
        self._note_cover(classes, [1] * len(classes))
        self.pool.classes.update(dict.fromkeys(map(tuple, classes)))
        return classes

    # The two loops

    def _generate_in_floating_point(self) -> RoughCover | None:
        """Add heavy classes until the quick methods find no more, and return the last cover.

        It also ends when the cover meets the lower bound, and returns ``None`` if the solver fails.
        The linear program drops its light classes now and then, and gets them back from the pool
        when they are heavy again. That a number is the least does not rest on this loop.

        At first it looks for heavy classes with ``add_steadily``, whose blended duals swing less.
        Once that has failed, ``is_steady`` stays false, and only ``add_quickly`` is used.
        """
        pool, unit = self.pool, _SURELY_MORE_THAN_ONE
        steady = [dual / self.bound.per_class for dual in self.bound.duals(self.instance.n)]
        program = CoveringProgram(self.instance.n, self.monitor)
        program.add(pool.classes)
        is_steady = True
        last_total = inf
        while (cover := program.solve()) is not None:
            self._note_cover(list(cover.weights), list(cover.weights.values()))
            if cover.total < self.bound.value() + NO_GAP:
                break
            if cover.total < last_total - NO_GAP:  # so no class comes and goes for ever
                program.drop_light_sets(cover)
                last_total = cover.total
            pool.list_maximal_classes()
            is_steady = (
                is_steady and not pool.has_list() and pool.add_steadily(cover.duals, unit, steady)
            )
            if not is_steady:
                pool.add_quickly(cover.duals, unit)
            if not program.add(pool.heavy_ones(cover.duals, unit)):
                break
        return cover

    def _generate_exactly(self, exact: ExactCovering) -> proofs.Fractional:
        """Add heavy classes until the cover meets the lower bound, or it is proved that there are none.

        Unless ``optimize`` meets the bound, it leaves no dual negative and no class of the pool heavy.
        So each heavy class is new, and the loop ends. Once no class at all is heavy, the duals are a
        lower bound with the total of the cover. They and their unit are reduced to lowest terms.
        """
        while True:
            exact.optimize(self.pool.classes, self.bound.value())
            classes, weights = zip(*exact.weights(), strict=True)
            if exact.value() == self.bound.value():
                return self._meeting_the_bound(classes, weights)
            divisor = gcd(exact.determinant, *exact.duals())
            duals = [dual // divisor for dual in exact.duals()]
            unit = exact.determinant // divisor
            if self.pool.add_quickly(duals, unit):
                continue
            proof = self.pool.add_or_refute(duals, unit)
            if proof is not None:
                numerators, denominator = _over_common_denominator(weights)
                return proofs.Fractional(classes, numerators, denominator, duals, unit, proof)
