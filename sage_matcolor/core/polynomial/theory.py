"""What the theorems promise for an instance, and the polynomial algorithms that deliver it.

Write χ(M) for the number of colors that the matroid M needs alone. The numbers are those of [AMPZ].

- One matroid has χ(M) colors, by Edmonds' algorithm (Section 2): ``Theory.optimum``.
- Two partition or transversal matroids need no more colors together than alone, by Kőnig's theorem:
  ``Theory.konig``. The same holds for two gammoids: ``Theory.by_flows``.
- Any one matroid M, the *main matroid*, with partition matroids has χ(M) + B colors (Theorem 4), and
  can be colored from lists of that length (Theorem 21): ``Theory.plan`` and ``Theory.augmenter``.
- A matroid that has a *reduction* can be replaced by that (Corollary 5). This is a partition matroid
  all of whose independent sets are independent in it: ``Theory.reduction``.
- For several matroids without a reduction, Theorems 1 and 2 give a number of colors, and no
  algorithm: ``Theory.existence_bound``.

A matroid is named by its position i in the instance.

``guessed_density`` returns a quick dense set with its ``rank``, and the ``bound`` on χ that it
gives. ``instance.is_plain(k)`` says that there are just k matroids, and no conflicts, lists or
precoloring. ``instance.neighbors`` has each element's conflicts. A partition matroid's
``colors_by_part()`` has each part's size divided by its capacity, rounded up.

An oracle may see a dependence that is not there. So before a proof rests on a rank,
``matroid.confirm(elements, rank)`` makes sure that the set has no larger one. It raises if the
oracle has misled, and the work then starts again.

REFERENCES:

- [AMPZ] S. Arndt, B. Moseley, K. Pruhs and M. Zlatin, *Efficiently Coloring the Intersection of a
  General Matroid and Combinatorial Matroids*, arXiv:2508.19473.
- R. Aharoni, E. Berger, H. Guo and D. Kotlar, *Coloring, List Coloring, and Fractional Coloring in
  Intersections of Matroids*, arXiv:2407.08789. [AMPZ] cites its bound as Theorem 1.
- E. Berger and H. Guo, *Coloring the Intersection of Two Matroids*, arXiv:2407.09160. [AMPZ] cites
  its bound as Theorem 2.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import Instance
from ..oracles.base import Matroid
from ..oracles.graphic import Graphic
from ..oracles.partition import Partition
from ..oracles.transversal import Transversal
from ..reductions import is_reducible, reduce
from .augmenting import Augmenter
from .edmonds import Optimum, guessed_density, optimal_coloring
from .flows import FEWEST_FOR_FLOWS, transversal_optimum
from .forests import FEWEST_FOR_ARRAYS, graphic_optimum
from .konig import konig_coloring
from .rounding import Flow, coloring_by_flows, flow_of

#: The kinds of matroid whose reduction needs no more colors than the matroid.
_REDUCED_WITHOUT_LOSS = {"partition", "transversal"}
#: The kinds of matroid that are gammoids.
_GAMMOIDS = {"partition", "transversal", "laminar", "gammoid"}


class Plan(NamedTuple):
    """One way to apply Theorem 4 to an instance: one matroid is kept, and the others are reduced."""

    #: The position of the main matroid. If it is ``None``, all are reduced and the free matroid,
    #: in which every set is independent, is the main one.
    main: int | None
    #: The colors that the main matroid needs alone, which is the paper's α.
    chi: int
    #: The reduction of each other matroid, by its position.
    reductions: dict[int, Partition]
    #: For each element, the most colors that the reductions and its conflicts can block for it.
    slack: list[int]

    @property
    def colors(self) -> int:
        """Return the number of colors that the plan promises: α + B, where B is the largest slack."""
        return self.chi + max(self.slack)


def enough_colors(chis: Sequence[int]) -> int:
    """Return a number of colors that suffices for any matroids that need ``chis`` colors alone.

    For two matroids it is the sum (Theorem 2). For k matroids it is 2k - 1 times the largest
    (Theorem 1).
    """
    if len(chis) == 2:
        return sum(chis)
    return (2 * len(chis) - 1) * max(chis)


class Theory:
    """Facts about one nonempty instance, each worked out when first needed."""

    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        self.instance = instance
        self.monitor = monitor
        #: The colors of a known coloring, if the caller has one. No matroid alone needs more.
        self.enough: float | None = None
        self._optima: dict[int, Optimum] = {}
        self._reductions: dict[int, Partition] = {}

    # Each matroid alone.

    def optimum(self, i: int) -> Optimum:
        """Return an optimal coloring of matroid ``i`` alone, with the dense set that proves it.

        The result has the ``coloring``, and a ``proof`` whose ``bound`` is its number of colors.
        ``optimal_coloring`` is Edmonds' algorithm. Large transversal and graphic matroids have
        quicker methods, whose results are optimal too.
        """
        if i not in self._optima:
            matroid = self.instance.matroids[i]
            if isinstance(matroid, Transversal) and matroid.n >= FEWEST_FOR_FLOWS:
                self._optima[i] = transversal_optimum(matroid, i, self.monitor)
            elif isinstance(matroid, Graphic) and matroid.n >= FEWEST_FOR_ARRAYS:
                self._optima[i] = graphic_optimum(matroid, i, self.monitor)
            else:
                self._optima[i] = optimal_coloring(matroid, i, self.monitor)
        return self._optima[i]

    def _optimal_coloring(self, i: int) -> list[int]:
        return self.optimum(i).coloring

    def chi(self, i: int) -> int:
        """Return the number of colors that matroid ``i`` needs alone.

        Edmonds' algorithm is spared if a quick dense set needs as many as a known coloring has.
        """
        if self.enough is not None and i not in self._optima:
            matroid = self.instance.matroids[i]
            guess = guessed_density(matroid, i)
            if guess.bound == self.enough:
                matroid.confirm(guess.elements, guess.rank)
                return guess.bound
        return self.optimum(i).proof.bound

    def chi_at_least(self, i: int) -> int:
        """Return a proved lower bound on ``chi(i)``, without running Edmonds' algorithm."""
        if i in self._optima:
            return self.chi(i)
        matroid = self.instance.matroids[i]
        guess = guessed_density(matroid, i)
        matroid.confirm(guess.elements, guess.rank)
        return guess.bound

    def reduction(self, i: int) -> Partition:
        """Return the reduction of matroid ``i``, which must have one, to a partition matroid."""
        if i not in self._reductions:
            matroid = self.instance.matroids[i]
            self._reductions[i] = reduce(matroid, partial(self._optimal_coloring, i))
        return self._reductions[i]

    def irreducible(self) -> list[int]:
        """Return the positions of the matroids for which no reduction is known."""
        return [i for i, matroid in enumerate(self.instance.matroids) if not is_reducible(matroid)]

    # The instances that have an optimal polynomial algorithm.

    def is_single(self) -> bool:
        """Return whether the instance is one matroid, without conflicts, lists or given colors."""
        return self.instance.is_plain(1)

    def is_konig_pair(self) -> bool:
        """Return whether the instance is just two partition or transversal matroids."""
        return self._is_plain_pair_of(_REDUCED_WITHOUT_LOSS)

    def are_gammoids(self) -> bool:
        """Return whether the instance is just two gammoids, which need no more colors than alone."""
        return self._is_plain_pair_of(_GAMMOIDS)

    def _is_plain_pair_of(self, kinds: set[str]) -> bool:
        """Return whether there are two matroids of these kinds, and no conflicts or named colors."""
        return self.instance.is_plain(2) and all(M.kind in kinds for M in self.instance.matroids)

    def konig(self) -> list[int]:
        """Return an optimal coloring, given ``is_konig_pair()``: the reductions then lose nothing."""
        return konig_coloring(self.reduction(0), self.reduction(1), self.monitor)

    def by_flows(self) -> list[int]:
        """Return an optimal coloring, given ``are_gammoids()``. It has the larger χ of the two."""
        first = self._flow(0)
        second = self._flow(1)
        colors = max(self.chi(0), self.chi(1))
        return coloring_by_flows(first, second, colors, self.monitor)

    def _flow(self, i: int) -> Flow:
        """Return the flow of an optimal coloring of the gammoid ``i``.

        A transversal matroid has no network of its own, and its reduction serves as well.
        """
        matroid = self.instance.matroids[i]
        if isinstance(matroid, Transversal):
            matroid = self.reduction(i)
        return flow_of(matroid, partial(self._optimal_coloring, i))

    # The paper's algorithm.

    def plan_with(self, main: int | None, chi: int | None = None) -> Plan:
        """Return the plan with this main matroid. A given ``chi`` is taken for its chromatic number.

        Each other matroid must have a reduction. Each neighbor of x blocks at most one color (compare
        Theorem 17). A part of x that needs q colors has at most q times its capacity of elements, so
        those other than x fill it in at most q - 1 colors (as in Lemma 10). The slack of x is the sum.
        The paper's B has χ - 1 for each partition matroid in that place, which is never less.
        """
        instance = self.instance
        reductions = {i: self.reduction(i) for i in range(len(instance.matroids)) if i != main}
        if instance.neighbors:
            slack = [len(neighbors) for neighbors in instance.neighbors]
        else:
            slack = [0] * instance.n
        for partition in reductions.values():
            for part, colors in zip(partition.parts, partition.colors_by_part(), strict=True):
                for x in part:
                    slack[x] += colors - 1
        if main is None:
            chi = 1  # that of the free matroid
        elif chi is None:
            chi = self.chi(main)
        return Plan(main, chi, reductions, slack)

    def _choices_of_main(self) -> list[int | None]:
        """Return each choice of the main matroid with which all the others have a reduction."""
        irreducible = self.irreducible()
        if not irreducible:
            return [*range(len(self.instance.matroids)), None]
        if len(irreducible) == 1:
            return [irreducible[0]]
        return []

    def plans(self) -> list[Plan]:
        """Return all plans, the best first. There is none if two matroids have no reduction.

        Those for which the lists are long enough come first, and then those with fewer colors.
        """

        def drawbacks(plan: Plan) -> tuple[bool, int]:
            has_short_list = self.element_with_short_list(plan) is not None
            return has_short_list, plan.colors

        return sorted(map(self.plan_with, self._choices_of_main()), key=drawbacks)

    @cached_property
    def plan(self) -> Plan | None:
        """Return the best plan, or ``None`` if there is none."""
        plans = self.plans()
        return plans[0] if plans else None

    def surely_promises(self, colors: float) -> bool:
        """Return true only if each plan promises ``colors`` or more, so that so many are good enough.

        A quick lower bound stands in for the main matroid's χ, to spare Edmonds' algorithm. A plan's
        colors grow with χ, so the true plan has no fewer than the one that is tried. The answer
        "false" proves nothing. If there is no plan, nothing is promised, and the answer is true.
        """
        for main in self._choices_of_main():
            if main is None:
                plan = self.plan_with(None)
            else:
                guess = guessed_density(self.instance.matroids[main], main)
                plan = self.plan_with(main, chi=guess.bound)
            if plan.colors < colors:
                return False
        return True

    def element_with_short_list(self, plan: Plan) -> int | None:
        """Return an element x with fewer than χ + slack[x] colors on its list, if there is one.

        If there is none, Theorem 21 promises a coloring from the lists.
        """
        if self.instance.lists is None:
            return None
        for x, allowed in enumerate(self.instance.lists):
            if len(allowed) < plan.chi + plan.slack[x]:
                return x
        return None

    def reduced_instance(self, plan: Plan) -> Instance:
        """Return the instance with the main matroid first, followed by the others' reductions.

        Each of its colorings is one of the original instance (Corollary 5).
        """
        main: Matroid
        if plan.main is None:
            main = Partition([range(self.instance.n)], [self.instance.n])  # the free matroid
        else:
            main = self.instance.matroids[plan.main]
        return self.instance._replace(matroids=[main, *plan.reductions.values()])

    def augmenter(self, plan: Plan, colors: int, start: Sequence[int] = ()) -> Augmenter:
        """Return the paper's algorithm for this plan, ready to extend the partial coloring ``start``."""
        return Augmenter(self.reduced_instance(plan), plan.slack, colors, self.monitor, start)

    # Several general matroids.

    def existence_bound(self) -> int | None:
        """Return the colors that suffice by Theorems 1 and 2, or ``None`` if those do not apply.

        They say nothing about conflicts, lists or given colors.
        """
        count = len(self.instance.matroids)
        if not self.instance.is_plain(count):
            return None
        return enough_colors([self.chi(i) for i in range(count)])
