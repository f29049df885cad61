"""The fractional chromatic number, by column generation.

It is the least total weight of classes that cover each element with a weight of 1. By duality it is also
the largest total of weights on the elements, the *duals*, under which no class weighs more than 1.

There are too many classes to list. So the linear program is solved for a *pool* of them. A class is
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
- ``HeavyClasses.above`` yields the classes above a given weight that a *walk*, which is a tabu
  search from a given class, meets.
- ``cheapest_common`` returns the ``members`` of a cheapest common independent set of two matroids.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far.
- ``run_inner`` lets all stages look for a solution of another instance with a wanted value, for at
  most some steps if those are given. It passes their state to a callback at least once, and after
  each gain.
- ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``are_pairs`` says that the matroids and conflicts forbid nothing
  but pairs of rivals.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from heapq import nlargest
from itertools import combinations
from math import ceil, gcd, lcm
from random import Random
from typing import NamedTuple

from .basics.linear_program import solve_linear_program
from .basics.monitor import Monitor, OutOfTime
from .basics.options import Options
from .engine.scheduler import run_inner
from .engine.state import SearchState
from .exact.heaviest import heavier_classes, prices_for
from .exact.simplex import ExactCovering
from .model import proofs
from .model.constraints import KnownConstraints
from .model.instance import UNCOLORED, Instance, color_classes
from .model.partial import PartialColoring
from .model.program import pricing_instance
from .optimization.branching import BranchAndCut
from .polynomial.density import density, largest_density
from .polynomial.weighted import cheapest_common
from .schedule import SCHEDULES
from .search.heavy_classes import Class, HeavyClasses

#: The unit of the duals that come from floating point.
_ONE = 10**9
#: Under those, a class has to weigh more than this to be believed heavy.
_SURELY_MORE_THAN_ONE = _ONE + 1000
#: What floating point may leave of a weight, or of a gap, that is really 0.
_NO_WEIGHT = 1e-9
_NO_GAP = 1e-7
#: The moves of a walk, which is a local search for heavy classes. Longer walks are tried where short
#: ones find nothing, but none with more than n² moves.
_SHORT_WALK = 100
_LONGER_WALKS = 1000, 5000
#: So many walks are made at a time, and so many of the classes that each meets are kept.
_WALKS = 10
_KEPT_OF_A_WALK = 3
#: The duals swing widely from one linear program to the next. So at first, so many walks follow
#: weights that have this share of the lower bound's duals in them.
_STEADY_WALKS = 30
_STEADY_SHARE = 0.4
#: The linear program in floating point gets so many classes for each element: the heaviest.
_CLASSES_PER_ELEMENT = 4
#: The partial classes that dynamic programming may keep, in two quick tries and then in earnest.
_ROOMS = 20_000, 100_000, 3_000_000
#: The steps for the try at a plain coloring.
_STEPS_FOR_COLORING = 2_000_000


def fractional_coloring(instance: Instance, seed: int, monitor: Monitor) -> proofs.Fractional:
    """Return a least fractional coloring, with its duals and the proof that no class is heavy under them."""
    return _ColumnGeneration(instance, seed, monitor).run()


def _over_common_denominator(weights: Sequence[Fraction]) -> tuple[list[int], int]:
    """Return the numerators of the weights over their least common denominator, and that denominator."""
    denominator = lcm(*(weight.denominator for weight in weights))
    return [int(weight * denominator) for weight in weights], denominator


def _weight(weights: Sequence[float], members: Class) -> float:
    return sum(map(weights.__getitem__, members))


#: The proofs that a class holds few elements of some set.
_SetProof = proofs.Dense | proofs.Clique | proofs.ClassSizeProof


class _SetBound(NamedTuple):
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


class _RoughCover(NamedTuple):
    """A least cover by some classes of the pool, as floating point sees it."""

    total: float
    #: The classes that have a positive weight.
    classes: list[Class]
    #: The elements that are covered with a weight of just 1.
    tight: list[int]
    #: Their unit is ``_ONE``.
    duals: list[int]


class _ColumnGeneration:
    """The pool of classes, and the best lower bound that a single set gives."""

    def __init__(self, instance: Instance, seed: int, monitor: Monitor) -> None:
        self.instance = instance
        self.monitor = monitor
        self.random = Random(seed)
        self.constraints = KnownConstraints(instance, monitor)
        #: A set that keeps its order.
        self.pool: dict[Class, None] = {(x,): None for x in range(instance.n)}
        self.bound = _SetBound([0], 1, proofs.Clique([0]))

    def run(self) -> proofs.Fractional:
        """Return the optimum, by the first of three ways that reaches it.

        For one matroid it is the largest density of a set. Next, a plain coloring may meet the lower
        bound. Only then are classes generated.

        ``largest_density`` returns a set with the largest ratio p/q of size to rank, and p
        independent sets that hold each element q times. With the weight 1/q each, they cover that
        matroid with the total p/q. Every matroid's densest set is a lower bound for the whole
        instance. That has an element, so the bound is at least 1, and an empty ``coloring`` misses it.
        """
        for i, matroid in enumerate(self.instance.matroids):
            densest, cover = largest_density(matroid, i, self.monitor)
            self._note_bound(proofs.Dense(*densest))
            if self.instance.is_plain(matroids=1):
                # ``density`` is the ratio p/q, in lowest terms.
                weight = Fraction(1, density(densest).denominator)
                return self._meeting_the_bound(cover, [weight] * len(cover))
        coloring = self._try_a_coloring()
        if len(coloring) == self.bound.value():
            return self._meeting_the_bound(coloring, [Fraction(1)] * len(coloring))
        self.monitor.begin(lambda: f"generating classes ({len(self.pool):,} so far)", timed=True)
        exact = ExactCovering(self.instance.n, self.monitor)
        rough = self._generate_in_floating_point()
        if rough is not None:
            exact.guess(rough.classes, rough.tight)
        return self._generate_exactly(exact)

    def _note_bound(self, proof: proofs.Proof) -> None:
        """Keep this proof if it bounds what a class takes of some set, and better than the last."""
        per_class = proofs.class_bound(proof)
        if per_class and isinstance(proof, _SetProof):
            bound = _SetBound(proof.elements, per_class, proof)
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
        self.monitor.finish(run_inner(outer, self.instance, wanted, take, _STEPS_FOR_COLORING))
        classes = list(color_classes(outer.best or ()).values())
        self.pool.update(dict.fromkeys(map(tuple, classes)))
        return classes

    # The two loops

    def _generate_in_floating_point(self) -> _RoughCover | None:
        """Add heavy classes until the quick methods find no more, and return the last cover.

        It also ends when the cover meets the lower bound, and returns ``None`` if the solver fails.
        Each linear program gets the last cover's classes, so that it has a cover, and the heaviest of
        the pool. Nothing that is proved rests on this loop.

        At first it looks for heavy classes with ``_add_steadily``, whose blended duals swing less.
        Once that has failed, ``is_steady`` stays false, and only ``_add_quickly`` is used.
        """
        columns = list(self.pool)
        is_steady = True
        while True:
            cover = self._rough_cover(columns)
            if cover is None or cover.total < self.bound.value() + _NO_GAP:
                return cover
            is_steady = is_steady and self._add_steadily(cover.duals)
            has_new = is_steady or self._add_quickly(cover.duals, _SURELY_MORE_THAN_ONE)
            weight = partial(_weight, cover.duals)
            heaviest = nlargest(_CLASSES_PER_ELEMENT * self.instance.n, self.pool, key=weight)
            # The pool may hold a heavy class from before, which the linear program did not get.
            was_left_out = (
                weight(heaviest[0]) > _SURELY_MORE_THAN_ONE and heaviest[0] not in columns
            )
            if not has_new and not was_left_out:
                return cover
            columns = list(dict.fromkeys([*cover.classes, *heaviest]))

    def _rough_cover(self, classes: Sequence[Class]) -> _RoughCover | None:
        """Return the least cover by these classes in floating point, or ``None`` if the solver fails.

        The matrix has a row for each element and a column for each class. ``found`` is the result of
        SciPy's ``linprog``. The rows are negated, so their ``marginals`` are the negated duals.
        """
        import numpy as np
        from scipy.sparse import csc_matrix

        self.monitor.tick()
        n = self.instance.n
        starts = np.cumsum([0, *map(len, classes)])
        rows = [x for members in classes for x in members]
        # SciPy takes upper bounds only, so "at least 1" is written with both sides negated.
        matrix = csc_matrix((-np.ones(len(rows)), rows, starts), shape=(n, len(classes)))
        costs = np.ones(len(classes))
        found = solve_linear_program(self.monitor, costs, A_ub=matrix, b_ub=-np.ones(n))
        if not found.success:
            return None
        return _RoughCover(
            total=found.fun,
            classes=[X for X, weight in zip(classes, found.x, strict=True) if weight > _NO_WEIGHT],
            tight=np.flatnonzero(found.slack < _NO_GAP).tolist(),
            duals=[max(0, round(-dual * _ONE)) for dual in found.ineqlin.marginals],
        )

    def _generate_exactly(self, exact: ExactCovering) -> proofs.Fractional:
        """Add heavy classes until the cover meets the lower bound, or it is proved that there are none.

        Unless ``optimize`` meets the bound, it leaves no dual negative and no class of the pool heavy.
        So each heavy class is new, and the loop ends. Once no class at all is heavy, the duals are a
        lower bound with the total of the cover. They and their unit are reduced to lowest terms.
        """
        while True:
            exact.optimize(self.pool, self.bound.value())
            classes, weights = zip(*exact.weights(), strict=True)
            if exact.value() == self.bound.value():
                return self._meeting_the_bound(classes, weights)
            divisor = gcd(exact.determinant, *exact.duals())
            duals = [dual // divisor for dual in exact.duals()]
            unit = exact.determinant // divisor
            if self._add_quickly(duals, unit):
                continue
            proof = self._add_or_refute(duals, unit)
            if proof is not None:
                numerators, denominator = _over_common_denominator(weights)
                return proofs.Fractional(classes, numerators, denominator, duals, unit, proof)

    # Finding heavy classes

    def _add_steadily(self, duals: Sequence[int]) -> bool:
        """Walk under a blend of these duals and the lower bound's. Return whether the pool gained."""
        of_bound = self.bound.duals(self.instance.n)
        blend = [
            round(_STEADY_SHARE * steady * _ONE / self.bound.per_class + (1 - _STEADY_SHARE) * dual)
            for steady, dual in zip(of_bound, duals, strict=True)
        ]
        found = self._by_walks(blend, _ONE, _SHORT_WALK, _STEADY_WALKS)
        return self._add_heavy_ones(found, duals, _SURELY_MORE_THAN_ONE)

    def _add_quickly(self, duals: Sequence[int], unit: int) -> bool:
        """Try the quick methods in turn, until one adds a heavy class. Return whether one did.

        Here a class is heavy if its ``duals`` add up to more than ``unit``. ``False`` proves nothing.
        """
        if self._add_heavy_ones(self._by_walks(duals, unit, _SHORT_WALK), duals, unit):
            return True
        if self._add_heavy_ones(self._by_two_matroids(duals), duals, unit):
            return True
        if self.instance.is_plain(matroids=2):  # their intersection has found the heaviest
            return False
        for moves in _LONGER_WALKS:
            # So long a walk is not worth its time on so few elements.
            if moves > self.instance.n**2:
                break
            if self._add_heavy_ones(self._by_walks(duals, unit, moves), duals, unit):
                return True
        return False

    def _add_heavy_ones(self, classes: Iterable[Class], duals: Sequence[int], unit: int) -> bool:
        """Add those of the classes that weigh more than ``unit``, and return whether one was new."""
        size_before = len(self.pool)
        for members in classes:
            if _weight(duals, members) > unit:
                self._add(members)
        return len(self.pool) > size_before

    def _add(self, members: Sequence[int]) -> None:
        """Add a maximal class that holds this one to the pool. A larger class covers more for free."""
        self.pool[self._greedy_class([*members, *range(self.instance.n)])] = None

    def _greedy_class(self, order: Sequence[int]) -> Class:
        """Return the class that takes each of these elements in turn, if it fits."""
        self.monitor.tick()
        coloring = PartialColoring(self.instance)
        for x in order:
            if coloring.color[x] == UNCOLORED and coloring.free_color(x, [0]) is not None:
                coloring.assign(x, 0)
        return tuple(x for x, c in enumerate(coloring.color) if c == 0)

    @cached_property
    def _walker(self) -> HeavyClasses:
        return HeavyClasses(self.constraints, self.random)

    def _by_walks(
        self, duals: Sequence[int], unit: int, moves: int, walks: int = _WALKS
    ) -> list[Class]:
        """Return the heaviest few classes that each of some walks meets, of those above ``unit``.

        The walks start from random ones of the n heaviest classes of the pool. They add weights in
        floating point, so the caller weighs each class again.
        """
        weights = [dual / unit for dual in duals]
        weight = partial(_weight, weights)
        starts = nlargest(self.instance.n, self.pool, key=weight)
        found = []
        for start in self.random.sample(starts, min(len(starts), walks)):
            met = dict.fromkeys(self._walker.above(1, weights, start, moves))
            found += nlargest(_KEPT_OF_A_WALK, met, key=weight)
        return found

    def _by_two_matroids(self, duals: Sequence[int]) -> Iterator[Class]:
        """Yield a class for each two matroids, made from their heaviest common independent set.

        The class takes that set's elements and then all others, the heaviest first, as far as all the
        matroids and conflicts allow. So with just two matroids and no conflicts it is a heaviest class.
        """
        costs = [-dual for dual in duals]
        for first, second in combinations(self.instance.matroids, 2):
            common = self.monitor.finish(cheapest_common(first, second, costs, None, self.monitor))
            assert common is not None
            heaviest = sorted(common.members, key=costs.__getitem__)
            yield self._greedy_class([*heaviest, *sorted(range(len(costs)), key=costs.__getitem__)])

    def _add_or_refute(
        self, duals: Sequence[int], unit: int
    ) -> proofs.NoHeavierClass | proofs.Duals | None:
        """Return a proof that no class weighs more than ``unit``, or add one that does and return ``None``.

        With ``are_pairs``, the classes are just the sets with at most one element of each listed
        constraint. ``heavier_classes`` searches those for heavy ones by dynamic programming, with room
        for so many partial classes. Its answer "none" is a proof if it ``is_complete``, that is, if the
        room was enough. The ``prices`` only shorten that search. Otherwise branch and cut decides.
        """
        if self.constraints.are_pairs():
            cliques = [constraint.elements for constraint in self.constraints.listed]
            prices = prices_for(cliques, duals, self.monitor)
            for room in _ROOMS:
                heavy = heavier_classes(cliques, prices, duals, unit, room, self.monitor)
                if heavy.classes:
                    self._add_heavy_ones(heavy.classes, duals, unit)
                    return None
                if heavy.is_complete:
                    return proofs.NoHeavierClass(self.constraints.listed, prices)
        return self._branch_and_cut(duals, unit)

    def _branch_and_cut(self, duals: Sequence[int], unit: int) -> proofs.Duals | None:
        """Return a proof that no class weighs more than ``unit``, or add one that does and return ``None``.

        This serves any constraints. ``pricing_instance`` asks for one class, with its negated
        weight as the objective to make least. So a ``Duals`` proof with a bound of ``-unit`` or
        more shows that no class is heavy. A solution gives a color to just the elements of its class.
        If the search gives up, as on too large an instance, this raises ``OutOfTime``.
        """
        options = Options(wanted=1, algorithm="exact", time_limit=None, seed=0)
        state = SearchState(pricing_instance(self.instance, duals), options, self.monitor)
        state.value = -unit  # as if a class of weight 1 were known, so only a heavy one is better
        # The search ignores its target, and puts its solutions and its proof into the state.
        for _ in BranchAndCut(state).work(target=0):
            self.monitor.tick()
            if state.best is not None:
                break
        if state.best is not None:  # the search may also find it after its last yield
            self._add([x for x, c in enumerate(state.best) if c != UNCOLORED])
            return None
        if not isinstance(state.proof, proofs.Duals) or state.proof.bound < -unit:
            raise OutOfTime(state.stop_reason)
        return state.proof
