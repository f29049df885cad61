"""The stages that do not search: first fit, and the polynomial algorithms with their guarantees.

A *guarantee* is a number of colors that a theorem promises. The stages that secure one are not
``timed``: they may go on for a moment past the time limit. ``state.theory`` knows which theorems
apply, and runs their algorithms. Its *plan* is the best way to apply the paper's algorithm, with the
number of colors that this promises. There is none if two matroids have no reduction to a partition.

*First fit* gives each element in turn the first color that it can take. ``state.offer`` keeps a
solution only if it is the best so far, and ignores ``None``.

Names from other modules:

- ``first_fit`` completes a partial coloring, and returns ``None`` if a list runs out. With
  ``most``, it uses only so many colors and leaves elements uncolored instead.
- ``DensestSets`` proves the chromatic number of each matroid alone, and ``GreedyClique`` a clique.
- A layout's ``lines_at()`` has the numbers of the lines through each cell. Each of its ``elements``
  has to be used from ``min_uses`` to ``max_uses`` times.
- ``state.best`` is the best solution or ``None``, and ``state.value`` is its value.
- ``state.proof`` is the strongest proof so far. The state is ``done`` once nothing is left to find
  or to prove.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``colors_differ`` says that some color has a matroid or a size to itself. ``is_plain`` says that
  there are just so many matroids, and no conflicts or named colors.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones.
  ``instance.start()`` is the precoloring as a list, with ``UNCOLORED`` for the other elements.
- ``capped()`` is the instance in which a matroid keeps each class within the packing's size.
"""

from __future__ import annotations

from ..bounds.clique import GreedyClique
from ..bounds.dense import DensestSets
from ..engine.stage import DirectStage
from ..engine.state import SearchState
from ..model.instance import Instance
from ..model.partial import first_fit
from ..oracles.base import NotAMatroidError
from ..polynomial.augmenting import Stuck


class Edmonds(DirectStage):
    """Colors a single matroid optimally, by Edmonds' algorithm."""

    name = "Edmonds' algorithm"
    timed = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the instance is one matroid, without conflicts, lists or given colors."""
        return super().suits(instance) and instance.is_plain(matroids=1)

    def apply(self) -> None:
        """Give the state an optimal coloring, and the dense set that needs as many colors.

        ``optimum(0)`` has both for matroid 0, the only one. No proof is stronger, so it replaces
        the state's.
        """
        optimum = self.state.theory.optimum(0)
        self.state.proof = optimum.proof
        self.state.offer(optimum.coloring, self.name)


class FirstFit(DirectStage):
    """Colors the elements by first fit."""

    name = "first fit"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        """Offer the coloring that extends the given colors by first fit, unless a list runs out.

        ``first_fit`` does not test its start, and need not: ``instance.start()`` breaks no rule.
        """
        instance = self.state.instance
        start = instance.start() if instance.fixed else ()
        self.state.offer(first_fit(instance, self.state.monitor, start), self.name)


class FirstFitForSets(DirectStage):
    """Finds a packing by first fit."""

    name = "first fit for sets"
    timed = False

    def apply(self) -> None:
        """Offer the classes that first fit makes, with as many colors as sets are hoped for.

        That target is the wanted number of sets while it is not reached, and else the proved upper
        bound. The capped instance lets no class exceed the size, and ``offer`` keeps only those
        that reach it.
        """
        state = self.state
        sets = state.target(at_bound=True)
        state.offer(first_fit(state.instance.capped(), state.monitor, most=sets), self.name)


class GreedyCells(DirectStage):
    """Fills each cell in turn with the first of its least used candidates that fits."""

    name = "first fit for cells"

    def apply(self) -> None:
        """Offer that arrangement, unless a cell finds no entry or an element is used too seldom."""
        state = self.state
        layout = state.layout
        lines = [_GrowingLine(state.instance) for _ in layout.lines]
        uses = [0] * layout.elements
        entries = []
        for cell, positions in enumerate(layout.lines_at()):
            state.monitor.tick()
            through_cell = [lines[k] for k in positions]
            for x in sorted(layout.candidates(cell), key=uses.__getitem__):
                if uses[x] < layout.max_uses and all(line.fits(x) for line in through_cell):
                    break
            else:  # no candidate fits
                return
            for line in through_cell:
                line.add(x)
            entries.append(x)
            uses[x] += 1
        if all(count >= layout.min_uses for count in uses):
            state.offer(entries, self.name)


class _GrowingLine:
    """The entries of one line so far. They are different, and independent in all the matroids."""

    def __init__(self, instance: Instance) -> None:
        self.entries: set[int] = set()
        self.sets = [matroid.new_set() for matroid in instance.matroids]

    def fits(self, x: int) -> bool:
        """Return whether ``x`` is no entry yet, and the entries stay independent with it."""
        return x not in self.entries and all(independent.fits(x) for independent in self.sets)

    def add(self, x: int) -> None:
        """Add the entry ``x``, which must fit."""
        self.entries.add(x)
        for independent in self.sets:
            independent.add(x)


class PapersAlgorithm(DirectStage):
    """Colors by the paper's algorithm, whether or not a cheaper method would do as well."""

    name = "the paper's algorithm"
    timed = False

    def apply(self) -> None:
        """Prove the quick bounds, which may show that there is no coloring. Then run the algorithm.

        This stage serves only ``algorithm="augmenting"``, which refuses an instance without a plan
        before the run begins.
        """
        DensestSets(self.state).apply()
        if not self.state.done():
            GreedyClique(self.state).apply()
        _run_papers_algorithm(self.state)


class Guarantee(DirectStage):
    """Finds a coloring within the polynomial guarantee, by the cheapest means that reaches it."""

    name = "securing the guarantee"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        """Offer a coloring by the method that suits the instance.

        Two partition or transversal matroids (``is_konig_pair``), and two gammoids, need no more
        colors together than alone. Both tests are false if there are conflicts or lists. Otherwise
        first fit is tried, and the paper's algorithm runs only if it promises more.
        """
        state = self.state
        if state.instance.fixed or state.instance.colors_differ():  # no theorem promises anything
            FirstFit(state).apply()
        elif state.theory.is_konig_pair():
            self._color_by_konig()
        elif state.theory.are_gammoids():
            self._color_by_flows()
        else:
            self._color_by_first_fit()
            if self._needs_papers_algorithm():
                _run_papers_algorithm(state)

    def _color_by_konig(self) -> None:
        """Color two partition or transversal matroids optimally, and prove that by a dense set."""
        self.state.offer(self.state.theory.konig(), "Kőnig's theorem")
        DensestSets(self.state).apply()

    def _color_by_flows(self) -> None:
        """Color two gammoids optimally, unless a dense set already settles the question."""
        DensestSets(self.state).apply()
        if not self.state.done():
            self.state.offer(self.state.theory.by_flows(), "rounding a flow")

    def _color_by_first_fit(self) -> None:
        """Try first fit from the partial coloring at which a search stopped, and then from nothing."""
        state = self.state
        if state.unfinished is not None:
            completed = first_fit(state.instance, state.monitor, state.unfinished.color)
            state.offer(completed, FirstFit.name)
        if not state.done():
            FirstFit(state).apply()

    def _needs_papers_algorithm(self) -> bool:
        """Return whether the paper's algorithm promises more than the best coloring has reached.

        ``state.value`` is infinite while there is no coloring. No algorithm improves on one that
        meets the proved bound. ``surely_promises(q)`` is true only if no plan has fewer than q
        colors. These cheap tests come first, since to work out the plan may take long.
        """
        state = self.state
        if state.is_inner:  # an instance that another stage has made is owed no guarantee
            return False
        if state.value <= state.proof.bound or state.theory.surely_promises(state.value):
            return False
        plan = state.theory.plan
        if plan is None:
            return False
        if state.instance.lists:  # the promise is a coloring from the lists, with any colors
            return state.best is None
        return state.value > plan.colors


def _run_papers_algorithm(state: SearchState) -> None:
    """Offer the coloring of the paper's algorithm, unless it gets stuck on lists that are too short.

    There has to be a plan. Its ``augmenter`` colors one element with each of its ``insertions``,
    and raises ``Stuck`` if it cannot. ``element_with_short_list`` is ``None`` if there are no
    lists, or if each is as long as the theorem asks. The algorithm then cannot get stuck on a
    matroid, so ``Stuck`` becomes a ``NotAMatroidError``. Nothing is done if it is proved already
    that no coloring answers the question. ``augmenter.state`` is the augmenter's partial coloring,
    which is complete once the insertions end.
    """
    theory = state.theory
    plan = theory.plan
    assert plan is not None
    if state.refuted():
        return
    augmenter = theory.augmenter(plan, plan.colors)
    try:
        for _insertion in augmenter.insertions():
            pass
    except Stuck:
        if theory.element_with_short_list(plan) is None:
            raise NotAMatroidError("the ranks of the main matroid are not a matroid's") from None
        return
    state.offer(augmenter.state.color, PapersAlgorithm.name)
