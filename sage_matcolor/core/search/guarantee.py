"""The stages that deliver a guarantee. They may go on for a moment past the time limit."""

from __future__ import annotations

from ..bounds.clique import GreedyClique
from ..bounds.dense import DensestSets
from ..engine.stage import Direct
from ..engine.state import Board
from ..model.instance import Instance
from ..model.partial import first_fit
from ..oracles.base import NotAMatroidError
from ..polynomial.augmenting import Stuck


class Edmonds(Direct):
    name, timed = "Edmonds' algorithm", False

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return super().suits(instance) and instance.is_plain(matroids=1)

    def apply(self) -> None:
        coloring, self.board.proof = self.board.theory.optimum(0)
        self.board.offer(coloring, self.name)


class FirstFit(Direct):
    name, timed = "first fit", False
    serves_colors_that_differ = True

    def apply(self) -> None:
        board, instance = self.board, self.board.instance
        start = instance.start() if instance.fixed else ()
        board.offer(first_fit(instance, board.monitor, start), self.name)


class FirstFitForSets(Direct):
    name, timed = "first fit", False

    def apply(self) -> None:
        board, capped = self.board, self.board.instance.capped()
        board.offer(first_fit(capped, board.monitor, most=board.aim(True)), self.name)


class GreedyCells(Direct):
    """Each cell in turn takes the first of its least used candidates that fits."""

    name = "first fit"

    def apply(self) -> None:
        board, layout = self.board, self.board.layout
        sets = [[matroid.new_set() for matroid in board.instance.matroids] for _ in layout.lines]
        entries, uses, placed = [], [0] * layout.elements, set[tuple[int, int]]()
        for cell, lines in enumerate(layout.lines_at()):
            board.monitor.tick()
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
            board.offer(entries, self.name)


class PapersAlgorithm(Direct):
    """With the bounds that tell whether it may get stuck."""

    name, timed = "the paper's algorithm", False

    def apply(self) -> None:
        DensestSets(self.board).apply()
        if not self.board.done():
            GreedyClique(self.board).apply()
        _augment(self.board)


class Guarantee(Direct):
    """A coloring within the polynomial guarantee, by the cheapest means that reaches it."""

    name, timed = "guarantee", False
    serves_colors_that_differ = True

    def apply(self) -> None:
        board, theory = self.board, self.board.theory
        if board.instance.fixed or board.instance.colors_differ():
            return FirstFit(board).apply()
        if theory.is_bipartite():
            board.offer(theory.konig(), "Kőnig's theorem")
            DensestSets(board).apply()
            return
        if theory.are_gammoids():
            DensestSets(board).apply()
            return board.offer(None if board.done() else theory.by_flows(), "rounding a flow")
        if board.unfinished is not None:
            board.offer(first_fit(board.instance, board.monitor, board.unfinished.color), "search")
        if not board.done():
            FirstFit(board).apply()
        if (
            board.is_inner
            or board.value <= board.proof.bound
            or theory.surely_promises(board.value)
        ):
            return
        if theory.plan is not None and (
            board.best is None if board.instance.lists else board.value > theory.plan.colors
        ):
            _augment(board)


def _augment(board: Board) -> None:
    """Offer the coloring of the paper's algorithm, unless the lists are too short for it."""
    theory, plan = board.theory, board.theory.plan
    assert plan is not None
    if board.refuted():
        return
    augmenter = theory.augmenter(plan, plan.colors)
    try:
        for _ in augmenter.insertions():
            pass
    except Stuck:
        if theory.short_list(plan) is None:
            raise NotAMatroidError("the ranks of the main matroid are not a matroid's") from None
    else:
        board.offer(augmenter.state.color, PapersAlgorithm.name)
