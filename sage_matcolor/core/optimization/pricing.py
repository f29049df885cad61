"""The pool of classes for the fractional chromatic number, and the ways of finding heavy ones.

A *class* is any set that is independent in all matroids and holds no conflict. The elements have whole
weights, the *duals*, and a class is *heavy* if it weighs more than a given ``unit``. Quick methods find
most heavy classes. An exact one finds the last, and proves that there are no more.

Where only pairs are forbidden, a part of the time goes into listing the maximal classes. If that list
comes to an end, it takes the place of all other methods.

Names from other modules:

- ``HeavyClasses.above`` yields the classes above a given weight that a *walk*, which is a tabu
  search from a given class, meets.
- ``cheapest_common`` returns the ``members`` of a cheapest common independent set of two matroids.
- ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
- The ``listed`` constraints describe the conflicts and the listed matroids fully, and have the
  parallel classes of the others. ``are_pairs`` says that the matroids and conflicts forbid nothing
  but pairs of rivals.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from heapq import nlargest
from itertools import combinations
from math import inf
from random import Random

from ..basics.bitsets import members as members_of
from ..basics.monitor import Monitor
from ..basics.options import Options
from ..classes.above_weight import ClassesAboveWeight
from ..classes.listing import MOST_ELEMENTS
from ..classes.maximal import ClassesByWeight, MaximalClasses
from ..engine.state import SearchState
from ..exact.heaviest import heavier_classes, prices_for
from ..model import proofs
from ..model.constraints import KnownConstraints
from ..model.instance import UNCOLORED, Instance
from ..model.partial import PartialColoring
from ..model.program import pricing_instance
from ..polynomial.weighted import cheapest_common
from ..search.heavy_classes import Class, HeavyClasses
from .branching import BranchAndCut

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
#: A listing that seems to take no more steps than this comes before everything else. With more
#: elements, a plain coloring is too good a chance to spare the exact simplex method.
_SHORT_LISTING = 1_000_000
_MOST_FOR_SHORT_LISTING = 300
#: The partial classes that dynamic programming may keep, in two quick tries and then in earnest.
_ROOMS = 20_000, 100_000, 3_000_000
#: The steps of branch and bound, as a quick method and then as the first try at a proof.
_QUICK_BRANCHING = 200_000
_BRANCHING_FOR_A_PROOF = 1_000_000

#: The proofs that no class is heavy.
NoHeavyClass = proofs.NoHeavierClass | proofs.Duals
#: The proof by branch and bound. It needs no data, since its check makes the search again.
_BY_BRANCHING = proofs.NoHeavierClass(constraints=(), prices=())


def _weight(weights: Sequence[float], members: Class) -> float:
    return sum(map(weights.__getitem__, members))


class ClassPool:
    """Some classes of an instance. At first they are the single elements."""

    def __init__(self, instance: Instance, random: Random, monitor: Monitor) -> None:
        self.instance = instance
        self.monitor = monitor
        self.random = random
        self.constraints = KnownConstraints(instance, monitor)
        #: A set that keeps its order.
        self.classes: dict[Class, None] = {(x,): None for x in range(instance.n)}
        #: Whether branch and bound has always ended in time, or has found a heavy class.
        self._is_branching_quick = True
        #: All maximal classes, once they have been listed.
        self._maximal: ClassesByWeight | None = None

    def heavy_ones(self, duals: Sequence[int], unit: int) -> list[Class]:
        """Return the classes of the pool that weigh more than ``unit``."""
        return [members for members in self.classes if _weight(duals, members) > unit]

    # The list of the maximal classes

    def has_list(self) -> bool:
        """Return whether all maximal classes have been listed."""
        return self._maximal is not None

    def list_if_short(self) -> None:
        """List the maximal classes at once, if that seems to be quick."""
        if self.instance.n > _MOST_FOR_SHORT_LISTING or not self._can_list():
            return
        if MaximalClasses(self.constraints.rivals).seems_within(_SHORT_LISTING, self.random):
            self.list_maximal_classes(2 * _SHORT_LISTING)

    def _can_list(self) -> bool:
        return self.instance.n <= MOST_ELEMENTS and self.constraints.are_pairs()

    def list_maximal_classes(self, steps: float = _LISTING_STEPS_PER_ROUND) -> None:
        """Go on with the listing for about so many steps, unless it has ended or been given up."""
        for steps_taken in self._listing:
            self.monitor.tick()
            steps -= steps_taken
            if steps < 0:
                return

    @cached_property
    def _listing(self) -> Iterator[float]:
        """The work of listing the maximal classes, which sets ``_maximal`` if it comes to an end."""
        if not self._can_list():
            return
        listing = MaximalClasses(self.constraints.rivals)
        steps_so_far = 0.0
        for steps in listing.run():
            steps_so_far += steps
            if steps_so_far > _MOST_LISTING_STEPS or len(listing.classes) > _MOST_LISTED:
                return
            yield steps
        self._maximal = ClassesByWeight(self.instance.n, listing.classes)

    # Quick methods

    def add_steadily(self, duals: Sequence[int], unit: int, steady: Sequence[float]) -> bool:
        """Walk under a blend of the duals and some ``steady`` weights. Return whether the pool gained.

        The steady weights are a lower bound's duals, and have the unit 1.
        """
        blend = [
            round(_STEADY_SHARE * weight * unit + (1 - _STEADY_SHARE) * dual)
            for weight, dual in zip(steady, duals, strict=True)
        ]
        found = self._by_walks(blend, unit, _SHORT_WALK, _STEADY_WALKS)
        return self._add_heavy_ones(found, duals, unit)

    def add_quickly(self, duals: Sequence[int], unit: int) -> bool:
        """Try the quick methods in turn, until one adds a heavy class. Return whether one did.

        Here a class is heavy if its ``duals`` add up to more than ``unit``. ``False`` proves nothing,
        unless the maximal classes have been listed.
        """
        if self._maximal is not None:
            heavy = self._maximal.heavier_than(unit, duals, count=self.instance.n)
            self.classes.update(dict.fromkeys(heavy))
            return bool(heavy)
        if self._add_heavy_ones(self._by_walks(duals, unit, _SHORT_WALK), duals, unit):
            return True
        if self._add_heavy_ones(self._by_two_matroids(duals), duals, unit):
            return True
        if self.instance.is_plain(matroids=2):  # their intersection has found the heaviest
            return False
        if self._is_branching_quick:
            size_before = len(self.classes)
            proof = self._by_branching(duals, unit, _QUICK_BRANCHING)
            if proof is not None or len(self.classes) > size_before:
                return len(self.classes) > size_before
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
        size_before = len(self.classes)
        for members in classes:
            if _weight(duals, members) > unit:
                self._add(members)
        return len(self.classes) > size_before

    def _add(self, members: Sequence[int]) -> None:
        """Add a maximal class that holds this one to the pool. A larger class covers more for free."""
        self.classes[self._greedy_class([*members, *range(self.instance.n)])] = None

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
        starts = nlargest(self.instance.n, self.classes, key=weight)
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

    # Exact methods

    def add_or_refute(self, duals: Sequence[int], unit: int) -> NoHeavyClass | None:
        """Return a proof that no class weighs more than ``unit``, or add one that does and return ``None``.

        The methods are tried in turn, until one of them decides. The last one always does, given time.
        No class of the pool is heavy, so the pool grows just if a method finds a heavy class.
        """
        size_before = len(self.classes)
        methods: list[Callable[[Sequence[int], int], NoHeavyClass | None]] = [
            self._by_list,
            partial(self._by_branching, steps=_BRANCHING_FOR_A_PROOF),
            self._by_dynamic_programming,
            partial(self._by_list, steps=inf),
            self._branch_and_cut,
            partial(self._by_branching, steps=inf),
        ]
        for method in methods:
            proof = method(duals, unit)
            if proof is not None or len(self.classes) > size_before:
                return proof
        raise AssertionError("a search without a limit has not decided")

    def _by_list(
        self, duals: Sequence[int], unit: int, steps: float = 0
    ) -> proofs.NoHeavierClass | None:
        """Decide as ``add_or_refute`` does, if the maximal classes are listed within so many more steps."""
        self.list_maximal_classes(steps)
        return _BY_BRANCHING if self.has_list() and not self.add_quickly(duals, unit) else None

    def _by_dynamic_programming(
        self, duals: Sequence[int], unit: int
    ) -> proofs.NoHeavierClass | None:
        """Decide as ``add_or_refute`` does, or else give up and return ``None``.

        With ``are_pairs``, the classes are just the sets with at most one element of each listed
        constraint. ``heavier_classes`` searches those for heavy ones, with room for so many partial
        classes. Its answer "none" is a proof if it ``is_complete``, that is, if the room was enough.
        The ``prices`` only shorten that search.
        """
        if not self.constraints.are_pairs():
            return None
        cliques = [constraint.elements for constraint in self.constraints.listed]
        prices = prices_for(cliques, duals, self.monitor)
        for room in _ROOMS:
            heavy = heavier_classes(cliques, prices, duals, unit, room, self.monitor)
            if heavy.classes:
                self._add_heavy_ones(heavy.classes, duals, unit)
                return None
            if heavy.is_complete:
                return proofs.NoHeavierClass(self.constraints.listed, prices)
        return None

    def _by_branching(
        self, duals: Sequence[int], unit: int, steps: float
    ) -> proofs.NoHeavierClass | None:
        """Decide as ``add_or_refute`` does, or return ``None`` after so many steps of branch and bound.

        This serves any constraints and any duals.
        """
        search = ClassesAboveWeight(self.constraints, duals, unit)
        has_ended = search.search(self.instance.n, steps, self.monitor)
        for mask in search.classes:
            self._add(members_of(mask))
        return _BY_BRANCHING if has_ended and not search.classes else None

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
