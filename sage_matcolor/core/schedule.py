"""For each question: which stages run, in which order, and with what share."""

from __future__ import annotations

from functools import cache
from math import inf

from .basics.monitor import Monitor
from .basics.options import Options
from .bounds.bottleneck import EachAlone
from .bounds.clique import GreedyClique
from .bounds.dense import DenseGuess, DensestSets, EachLayer, GivenClasses, OnlyLayer
from .bounds.shortage import Assignment, EachLine, ShortLines
from .engine.criterion import BestValue, FewestColors, FewestEqualClasses, FilledCells, MostSets
from .engine.scheduler import Schedule, Schedules, Turn, run_stages
from .engine.state import TIME_IS_UP, SearchState
from .model.instance import Instance
from .model.needed_colors import needed_colors, on_colors
from .model.partial import fit_after_deadline
from .model.proofs import Duals, NoBound
from .optimization.first import AnySolution, SimpleBound, as_solution
from .optimization.two_matroids import TwoMatroids
from .oracles.base import with_restarts
from .search.displacing import DisplacingForSets, DisplacingSearch
from .search.exchange import ExchangesByColor, ExchangeSearch
from .search.guarantee import (
    Edmonds,
    FirstFit,
    FirstFitForSets,
    GreedyCells,
    Guarantee,
    PapersAlgorithm,
)
from .search.serial import SerialFill
from .search.swaps import SwapSearch
from .transforms.equal import EqualByPadding, EqualFirstFit, SizesAsEqual
from .transforms.lines import LinesAsClasses
from .transforms.packing import PackingAsColoring

#: Most inputs meet their obvious bound, so that is tried before any theory.
_COLORING_OPENING = (
    Turn(Edmonds, inf),
    Turn(OnlyLayer, inf),
    Turn(GivenClasses, inf),
    Turn(DenseGuess, inf),
    Turn(SizesAsEqual, 22),
    Turn(DisplacingSearch),
    Turn(ExchangeSearch, 20, share_if_named=3),
    Turn(ExchangesByColor, 3),
    Turn(Guarantee, inf),
    Turn(EachLayer, inf),
    Turn(DensestSets, inf),
    Turn(GreedyClique, inf),
)


@cache
def _coloring_round() -> list[Turn]:
    from .bounds.class_size import ClassSize
    from .bounds.companions import Companions
    from .bounds.large_classes import LargeClasses
    from .bounds.max_clique import MaxClique
    from .exact.cover import ExactCover
    from .exact.deciding import SatForColors
    from .search.kempe import KempeSearch
    from .search.symmetric import SymmetricSearch
    from .search.tabu import TabuSearch
    from .transforms.split import TightSplit

    return [
        Turn(Companions, 2),
        Turn(SatForColors, 0.8, share_if_named=5),
        Turn(MaxClique, 0.2),
        Turn(ClassSize, 1, share_if_named=0.3),
        Turn(SizesAsEqual, 8),
        Turn(TightSplit, 2, share_if_named=8),
        Turn(ExchangeSearch, 3, share_if_named=1),
        Turn(ExchangesByColor, 2),
        Turn(KempeSearch, 2),
        Turn(TabuSearch, 0.4),
        Turn(SymmetricSearch, 1),
        Turn(ExactCover, 1),
        Turn(LargeClasses, 0.3, share_if_named=0.1),
        Turn(DisplacingSearch, 0.1),
        Turn(TabuSearch, 0.15, at_bound=False),
        Turn(ExchangeSearch, 0.3, at_bound=False),
        Turn(DisplacingSearch, 0.1, at_bound=False),
        Turn(SatForColors, 0.2, at_bound=False),
    ]


#: A bound on all colorings is one on those with equal classes.
_BOUNDS = Turn(DenseGuess, inf), Turn(DensestSets, inf), Turn(GreedyClique, inf)
_EQUAL_OPENING = (
    Turn(GivenClasses, inf),
    Turn(DenseGuess, inf),
    Turn(EqualFirstFit, inf),
    Turn(EqualByPadding, 22),
    *_BOUNDS,
)


def _equal_round() -> list[Turn]:
    from .bounds.companions import Companions

    return [Turn(Companions, 2), Turn(EqualByPadding, 8), Turn(EqualByPadding, 2, at_bound=False)]


_PACKING_OPENING = (
    Turn(PackingAsColoring, 22),
    Turn(DisplacingForSets),
    Turn(EachAlone, inf),
    Turn(FirstFitForSets, inf),
)


@cache
def _packing_round() -> list[Turn]:
    from .bounds.class_size import SetSize
    from .bounds.large_classes import AllSets
    from .exact.deciding import SatForSets
    from .search.levels import LevelSearch
    from .search.one_more import DisplacingForOneSet, FillingSearch
    from .search.symmetric import SymmetricSets

    return [
        Turn(FillingSearch, 2),
        Turn(SatForSets, 0.8),
        Turn(SetSize, 1),
        Turn(PackingAsColoring, 8),
        Turn(SymmetricSets, 1),
        Turn(AllSets, 0.3),
        Turn(DisplacingForSets, 0.1),
        Turn(DisplacingForOneSet, 1),
        Turn(LevelSearch, 1),
        Turn(PackingAsColoring, 1, at_bound=False),
        Turn(DisplacingForSets, 0.1, at_bound=False),
        Turn(SatForSets, 0.2, at_bound=False),
    ]


_CELLS_OPENING = (
    Turn(ShortLines, inf),
    Turn(LinesAsClasses, 22),
    Turn(Assignment, inf),
    Turn(SerialFill, 10),
    Turn(SwapSearch, 20),
)


@cache
def _cells_round() -> list[Turn]:
    from .bounds.overlapping_lines import OverlappingLines
    from .exact.deciding import SatForCells

    return [
        Turn(OverlappingLines, 0.3),
        Turn(SatForCells, 1),
        Turn(EachLine, 0.3),
        Turn(LinesAsClasses, 8),
        Turn(SerialFill, 2),
        Turn(SwapSearch, 2),
    ]


_OBJECTIVE_OPENING = (Turn(SimpleBound, inf), Turn(AnySolution, 22), Turn(TwoMatroids, 22))


@cache
def _objective_round() -> list[Turn]:
    from .optimization.annealing import Annealing
    from .optimization.branching import BranchAndCut
    from .optimization.light_classes import LightClasses
    from .optimization.reassigning import ReassignParts
    from .optimization.splitting import SplitPairs, SplitTriples

    return [
        Turn(TwoMatroids, 4),
        Turn(AnySolution, 4),
        Turn(Annealing, 1),
        Turn(LightClasses, 1),
        Turn(SplitPairs, 4),
        Turn(SplitTriples, 3),
        Turn(BranchAndCut, 2),
        Turn(ReassignParts, 2),
    ]


SCHEDULES: Schedules = {
    FewestColors: Schedule(_COLORING_OPENING, _coloring_round),
    FewestEqualClasses: Schedule(_EQUAL_OPENING, _equal_round),
    MostSets: Schedule(_PACKING_OPENING, _packing_round),
    FilledCells: Schedule(_CELLS_OPENING, _cells_round),
    BestValue: Schedule(_OBJECTIVE_OPENING, _objective_round),
}
_BY_ALGORITHM: dict[str, Schedules] = {
    "greedy": {
        FewestColors: Schedule([Turn(DenseGuess), Turn(FirstFit)]),
        FewestEqualClasses: Schedule([Turn(DenseGuess), Turn(EqualFirstFit)]),
        MostSets: Schedule([Turn(FirstFitForSets)]),
        FilledCells: Schedule([Turn(ShortLines), Turn(GreedyCells)]),
        BestValue: Schedule([Turn(SimpleBound), Turn(AnySolution, inf)]),
    },
    "augmenting": {FewestColors: Schedule([Turn(Edmonds), Turn(PapersAlgorithm)])},
}


def solve(instance: Instance, options: Options, monitor: Monitor) -> SearchState:
    """Return the best solution and bound that the stages reach. Every question comes here."""
    colors = needed_colors(instance)
    if colors is None:
        return _solve(instance, options, monitor)
    state = _solve(on_colors(instance, colors), options, monitor)
    if state.best is not None:
        state.best = [colors[c] for c in state.best]
    if isinstance(state.proof, Duals):
        state.proof = state.proof._replace(is_on_needed_colors=True)
    return state


def _solve(instance: Instance, options: Options, monitor: Monitor) -> SearchState:
    """Run the stages, and start again if an oracle finds that it has misled them."""

    def attempt() -> SearchState:
        state = SearchState(instance, options, monitor)
        run_stages(state, _BY_ALGORITHM.get(options.algorithm, SCHEDULES))
        state.forget_searches()
        if state.lacks_guarantee and state.best is None and type(state.criterion) is FewestColors:
            state.offer(fit_after_deadline(instance), FirstFit.name)
        if (
            state.stop_reason == TIME_IS_UP
            and state.best is None
            and instance.objective is not None
        ):
            _late_solution(state, options._replace(wanted=instance.objective.classes))
        return state

    return with_restarts(attempt)


def _late_solution(state: SearchState, options: Options) -> None:
    """The question without the objective has stages that may run past the time limit."""
    if isinstance(state.proof, NoBound):
        SimpleBound(state).apply()
    plain = solve(state.instance._replace(objective=None), options, state.monitor)
    if plain.answered() and plain.best is not None:
        state.offer(as_solution(state.instance, plain.best), plain.method)


def bound_for(instance: Instance, coloring: list[int]) -> SearchState:
    """The best lower bound that takes no search, for a coloring that was made elsewhere."""

    def attempt() -> SearchState:
        state = SearchState(instance, Options(None, "auto", None, 0), Monitor())
        state.offer(coloring, "")
        run_stages(state, {type(state.criterion): Schedule(_BOUNDS)})
        return state

    return with_restarts(attempt)
