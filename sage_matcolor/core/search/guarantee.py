"""The stages that deliver a guarantee. They may go on for a moment past the time limit."""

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
    name = "Edmonds' algorithm"
    timed = False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and instance.is_plain(matroids=1)

    def apply(self) -> None:
        coloring, self.state.proof = self.state.theory.optimum(0)
        self.state.offer(coloring, self.name)


class FirstFit(DirectStage):
    name = "first fit"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        state, instance = self.state, self.state.instance
        start = instance.start() if instance.fixed else ()
        state.offer(first_fit(instance, state.monitor, start), self.name)


class FirstFitForSets(DirectStage):
    name = "first fit for sets"
    timed = False

    def apply(self) -> None:
        state, capped = self.state, self.state.instance.capped()
        state.offer(first_fit(capped, state.monitor, most=state.target(True)), self.name)


class GreedyCells(DirectStage):
    """Each cell in turn takes the first of its least used candidates that fits."""

    name = "first fit for cells"

    def apply(self) -> None:
        state, layout = self.state, self.state.layout
        sets = [[matroid.new_set() for matroid in state.instance.matroids] for _ in layout.lines]
        entries, uses, placed = [], [0] * layout.elements, set[tuple[int, int]]()
        for cell, lines in enumerate(layout.lines_at()):
            state.monitor.tick()
            for x in sorted(layout.candidates(cell), key=uses.__getitem__):
                if uses[x] < layout.max_uses and all(
                    (k, x) not in placed and all(own.fits(x) for own in sets[k]) for k in lines
                ):
                    break
            else:
                return
            for k in lines:
                placed.add((k, x))
                for own in sets[k]:
                    own.add(x)
            entries.append(x)
            uses[x] += 1
        if all(count >= layout.min_uses for count in uses):
            state.offer(entries, self.name)


class PapersAlgorithm(DirectStage):
    """With the bounds that tell whether it may get stuck."""

    name = "the paper's algorithm"
    timed = False

    def apply(self) -> None:
        DensestSets(self.state).apply()
        if not self.state.done():
            GreedyClique(self.state).apply()
        _augment(self.state)


class Guarantee(DirectStage):
    """A coloring within the polynomial guarantee, by the cheapest means that reaches it."""

    name = "securing the guarantee"
    timed = False
    serves_colors_that_differ = True

    def apply(self) -> None:
        state, theory = self.state, self.state.theory
        if state.instance.fixed or state.instance.colors_differ():
            return FirstFit(state).apply()
        if theory.is_konig_pair():
            state.offer(theory.konig(), "Kőnig's theorem")
            DensestSets(state).apply()
            return
        if theory.are_gammoids():
            DensestSets(state).apply()
            return state.offer(None if state.done() else theory.by_flows(), "rounding a flow")
        if state.unfinished is not None:
            state.offer(
                first_fit(state.instance, state.monitor, state.unfinished.color), FirstFit.name
            )
        if not state.done():
            FirstFit(state).apply()
        if (
            state.is_inner
            or state.value <= state.proof.bound
            or theory.surely_promises(state.value)
        ):
            return
        if theory.plan is not None and (
            state.best is None if state.instance.lists else state.value > theory.plan.colors
        ):
            _augment(state)


def _augment(state: SearchState) -> None:
    """Offer the coloring of the paper's algorithm, unless the lists are too short for it."""
    theory, plan = state.theory, state.theory.plan
    assert plan is not None
    if state.refuted():
        return
    augmenter = theory.augmenter(plan, plan.colors)
    try:
        for _ in augmenter.insertions():
            pass
    except Stuck:
        if theory.element_with_short_list(plan) is None:
            raise NotAMatroidError("the ranks of the main matroid are not a matroid's") from None
    else:
        state.offer(augmenter.state.color, PapersAlgorithm.name)
