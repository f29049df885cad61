"""The fractional chromatic number, by column generation.

It is the least total weight of classes that cover each element with a weight of 1. By duality it is also
the largest total of weights on the elements, the *duals*, under which no class weighs more than 1.

There are too many classes for one linear program. So that is solved for a *pool* of them. A class is
*heavy* if it weighs more than 1 under the duals of that solution. Heavy classes join the pool until there
are none. Floating point finds most of them. The simplex method in whole numbers then gives the exact cover
and duals, and an exact search proves that no class is heavy.

Where only pairs are forbidden, a part of the time goes into listing the maximal classes. If that list
comes to an end, it takes the place of all searches for heavy classes.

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
from math import ceil, gcd, inf, lcm
from random import Random
from typing import NamedTuple

from .basics.bitsets import members as members_of
from .basics.monitor import Monitor, OutOfTime
from .basics.options import Options
from .classes.above_weight import ClassesAboveWeight
from .classes.listing import MOST_ELEMENTS
from .classes.maximal import ClassesByWeight, MaximalClasses
from .engine.scheduler import run_inner
from .engine.state import SearchState
from .exact.heaviest import heavier_classes, prices_for
from .exact.rough_cover import NO_GAP, ONE, CoveringProgram, RoughCover
from .exact.simplex import ExactCovering
from .model import proofs
from .model.constraints import KnownConstraints
from .model.instance import UNCOLORED, Instance, color_classes
from .model.partial import PartialColoring, fit_after_deadline
from .model.program import pricing_instance
from .optimization.branching import BranchAndCut
from .polynomial.density import densest_set, density, largest_density
from .polynomial.edmonds import guessed_density
from .polynomial.weighted import cheapest_common
from .schedule import SCHEDULES
from .search.heavy_classes import Class, HeavyClasses

#: Under duals from floating point, a class has to weigh more than this to be believed heavy.
_SURELY_MORE_THAN_ONE = ONE + 1000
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
#: The listing of the maximal classes gets so many steps for each linear program, which is about what
#: the walks take. It is given up after so many in all, or with so many classes.
_LISTING_STEPS_PER_ROUND = 50_000
_MOST_LISTING_STEPS = 30_000_000
_MOST_LISTED = 2_000_000
#: The partial classes that dynamic programming may keep, in two quick tries and then in earnest.
_ROOMS = 20_000, 100_000, 3_000_000
#: The steps of branch and bound, as a quick method and then as the first try at a proof.
_QUICK_BRANCHING = 200_000
_BRANCHING_FOR_A_PROOF = 1_000_000
#: The steps for the try at a plain coloring.
_STEPS_FOR_COLORING = 2_000_000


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


def _weight(weights: Sequence[float], members: Class) -> float:
    return sum(map(weights.__getitem__, members))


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
    """The pool of classes, and the best lower bound that a single set gives."""

    def __init__(self, instance: Instance, seed: int, monitor: Monitor) -> None:
        self.instance = instance
        self.monitor = monitor
        self.random = Random(seed)
        self.constraints = KnownConstraints(instance, monitor)
        #: The best cover so far. It serves only as the upper bound if the time runs out.
        self.cover: Cover | None = None
        #: Whether branch and bound has ended in time so far, or has found a heavy class.
        self._is_branching_quick = True
        #: All maximal classes, once they have been listed.
        self._maximal: ClassesByWeight | None = None
        #: A set that keeps its order.
        self.pool: dict[Class, None] = {}
        self.bound = SetBound([0], 1, proofs.Clique([0]))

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
        self.pool = {(x,): None for x in range(self.instance.n)}
        coloring = self._try_a_coloring()
        if len(coloring) == self.bound.value():
            return self._meeting_the_bound(coloring, [Fraction(1)] * len(coloring))
        self.monitor.begin(lambda: f"generating classes ({len(self.pool):,} so far)", timed=True)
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
        self.monitor.finish(run_inner(outer, self.instance, wanted, take, _STEPS_FOR_COLORING))
        classes = list(color_classes(outer.best or ()).values())
        self._note_cover(classes, [1] * len(classes))
        self.pool.update(dict.fromkeys(map(tuple, classes)))
        return classes

    # The two loops

    def _generate_in_floating_point(self) -> RoughCover | None:
        """Add heavy classes until the quick methods find no more, and return the last cover.

        It also ends when the cover meets the lower bound, and returns ``None`` if the solver fails.
        The linear program drops its light classes now and then, and gets them back from the pool
        when they are heavy again. That a number is the least does not rest on this loop.

        At first it looks for heavy classes with ``_add_steadily``, whose blended duals swing less.
        Once that has failed, ``is_steady`` stays false, and only ``_add_quickly`` is used.
        """
        program = CoveringProgram(self.instance.n, self.monitor)
        program.add(self.pool)
        is_steady = True
        last_total = inf
        while (cover := program.solve()) is not None:
            self._note_cover(list(cover.weights), list(cover.weights.values()))
            if cover.total < self.bound.value() + NO_GAP:
                break
            if cover.total < last_total - NO_GAP:  # so no class comes and goes for ever
                program.drop_light_sets(cover)
                last_total = cover.total
            self._list_maximal_classes(_LISTING_STEPS_PER_ROUND)
            is_steady = is_steady and self._maximal is None and self._add_steadily(cover.duals)
            if not is_steady:
                self._add_quickly(cover.duals, _SURELY_MORE_THAN_ONE)
            heavy = (X for X in self.pool if _weight(cover.duals, X) > _SURELY_MORE_THAN_ONE)
            if not program.add(heavy):
                break
        return cover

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

    def _list_maximal_classes(self, steps: float) -> None:
        """Go on with the listing for about so many steps, unless it has ended or been given up."""
        for steps_taken in self._listing:
            self.monitor.tick()
            steps -= steps_taken
            if steps < 0:
                return

    @cached_property
    def _listing(self) -> Iterator[float]:
        """The work of listing the maximal classes, which sets ``_maximal`` if it comes to an end."""
        if self.instance.n > MOST_ELEMENTS or not self.constraints.are_pairs():
            return
        listing = MaximalClasses(self.constraints.rivals)
        steps_so_far = 0.0
        for steps in listing.run():
            steps_so_far += steps
            if steps_so_far > _MOST_LISTING_STEPS or len(listing.classes) > _MOST_LISTED:
                return
            yield steps
        self._maximal = ClassesByWeight(self.instance.n, listing.classes)

    def _add_steadily(self, duals: Sequence[int]) -> bool:
        """Walk under a blend of these duals and the lower bound's. Return whether the pool gained."""
        of_bound = self.bound.duals(self.instance.n)
        blend = [
            round(_STEADY_SHARE * steady * ONE / self.bound.per_class + (1 - _STEADY_SHARE) * dual)
            for steady, dual in zip(of_bound, duals, strict=True)
        ]
        found = self._by_walks(blend, ONE, _SHORT_WALK, _STEADY_WALKS)
        return self._add_heavy_ones(found, duals, _SURELY_MORE_THAN_ONE)

    def _add_quickly(self, duals: Sequence[int], unit: int) -> bool:
        """Try the quick methods in turn, until one adds a heavy class. Return whether one did.

        Here a class is heavy if its ``duals`` add up to more than ``unit``. ``False`` proves nothing,
        unless the maximal classes have been listed.
        """
        if self._maximal is not None:
            heavy = self._maximal.heavier_than(unit, duals, count=self.instance.n)
            self.pool.update(dict.fromkeys(heavy))
            return bool(heavy)
        if self._add_heavy_ones(self._by_walks(duals, unit, _SHORT_WALK), duals, unit):
            return True
        if self._add_heavy_ones(self._by_two_matroids(duals), duals, unit):
            return True
        if self.instance.is_plain(matroids=2):  # their intersection has found the heaviest
            return False
        if self._is_branching_quick:
            size_before = len(self.pool)
            has_ended = self._branch_and_bound(duals, unit, _QUICK_BRANCHING)
            if has_ended or len(self.pool) > size_before:
                return len(self.pool) > size_before
            self._is_branching_quick = False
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

        The methods are tried in turn, until one of them decides. The last one always does, given time.
        No class of the pool is heavy, so the pool grows just if a method finds a heavy class.

        With ``are_pairs``, the classes are just the sets with at most one element of each listed
        constraint. ``heavier_classes`` searches those for heavy ones by dynamic programming, with room
        for so many partial classes. Its answer "none" is a proof if it ``is_complete``, that is, if the
        room was enough. The ``prices`` only shorten that search.
        """
        size_before = len(self.pool)

        def has_found() -> bool:
            return len(self.pool) > size_before

        by_search = proofs.NoHeavierClass(constraints=[], prices=[])
        if self._maximal is not None:  # ``_add_quickly`` has weighed them all
            return by_search
        if self._branch_and_bound(duals, unit, _BRANCHING_FOR_A_PROOF) or has_found():
            return None if has_found() else by_search
        if self.constraints.are_pairs():
            cliques = [constraint.elements for constraint in self.constraints.listed]
            prices = prices_for(cliques, duals, self.monitor)
            for room in _ROOMS:
                heavy = heavier_classes(cliques, prices, duals, unit, room, self.monitor)
                if self._add_heavy_ones(heavy.classes, duals, unit):
                    return None
                if heavy.is_complete:
                    return proofs.NoHeavierClass(self.constraints.listed, prices)
        self._list_maximal_classes(inf)
        if self._maximal is not None:
            return None if self._add_quickly(duals, unit) else by_search
        by_duals = self._branch_and_cut(duals, unit)
        if by_duals is not None or has_found():
            return by_duals
        self._branch_and_bound(duals, unit, inf)
        return None if has_found() else by_search

    def _branch_and_bound(self, duals: Sequence[int], unit: int, steps: float) -> bool:
        """Add the heavy classes that a search of so many steps finds, and return whether it has ended.

        If it has ended without one, there is none. This serves any constraints and any duals.
        """
        search = ClassesAboveWeight(self.constraints, duals, unit)
        has_ended = search.search(self.instance.n, steps, self.monitor)
        for mask in search.classes:
            self._add(members_of(mask))
        return has_ended

    def _branch_and_cut(self, duals: Sequence[int], unit: int) -> proofs.Duals | None:
        """Return a proof that no class weighs more than ``unit``, or add one that does and return ``None``.

        This serves any constraints. ``pricing_instance`` asks for one class, with its negated
        weight as the objective to make least. So a ``Duals`` proof with a bound of ``-unit`` or
        more shows that no class is heavy. A solution gives a color to just the elements of its class.
        The result is ``None`` too if the search gives up. It does on too large an instance, and on
        duals that are too fine for floating point.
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
            return None
        return state.proof
