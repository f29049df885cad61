"""For each question: which stages run, in which order, and with what share of the steps.

A share of ``inf`` is for a stage that always does all of its work. The shares were tuned on the benchmarks,
and ``python -m benchmarks stages`` names, for each stage, an instance that needs it.

A ``Turn`` has a stage and its *share*, 1 by default: the factor on the steps of the opening or the
round that the stage may use. ``share_if_named`` replaces it if there are lists or a precoloring. A
stage's target is the proved bound, or with ``at_bound=False`` one better than the best solution.
Each stage is sound by itself, so the order and the shares decide only what is found how soon. A
round is a function so that its stages are imported late: most runs end in the opening.
"""

from __future__ import annotations

from functools import cache
from math import inf

from .bounds.bottleneck import EachAlone
from .bounds.clique import GreedyClique
from .bounds.dense import DenseGuess, DensestSets, EachLayer, GivenClasses, OnlyLayer
from .bounds.shortage import Assignment, EachLine, ShortLines
from .engine.criterion import BestValue, FewestColors, FewestEqualClasses, FilledCells, MostSets
from .engine.scheduler import Schedule, Schedules, Turn
from .optimization.first import AnySolution, SimpleBound
from .optimization.two_matroids import TwoMatroids, asks_for_branching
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
    """Return the turns of one round, in their order, for a coloring with the fewest colors."""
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
        Turn(ClassSize, 1),
        Turn(SizesAsEqual, 8),
        Turn(TightSplit, 2, share_if_named=8),
        Turn(ExchangeSearch, 3, share_if_named=1),
        Turn(ExchangesByColor, 2),
        Turn(KempeSearch, 2),
        Turn(TabuSearch, 0.4),
        Turn(SymmetricSearch, 1),
        Turn(ExactCover, 1),
        Turn(LargeClasses, 0.6),
        Turn(DisplacingSearch, 0.1),
        Turn(TabuSearch, 0.15, at_bound=False),
        Turn(ExchangeSearch, 0.3, at_bound=False),
        Turn(DisplacingSearch, 0.1, at_bound=False),
        Turn(SatForColors, 0.2, at_bound=False),
    ]


#: The lower bounds that take no search. They hold for equal classes too.
BOUNDS = Turn(DenseGuess, inf), Turn(DensestSets, inf), Turn(GreedyClique, inf)
_EQUAL_OPENING = (
    Turn(GivenClasses, inf),
    Turn(DenseGuess, inf),
    Turn(EqualFirstFit, inf),
    Turn(EqualByPadding, 22),
    *BOUNDS,
)


def _equal_round() -> list[Turn]:
    """Return the turns of one round, in their order, for a coloring with the fewest equal classes."""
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
    """Return the turns of one round, in their order, for a packing of the most sets."""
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
    """Return the turns of one round, in their order, for filling the cells of an arrangement."""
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


_OBJECTIVE_OPENING = (
    Turn(TwoMatroids, inf, only_if=asks_for_branching),
    Turn(SimpleBound, inf),
    Turn(AnySolution, 22),
    Turn(TwoMatroids, 22),
)


@cache
def _objective_round() -> list[Turn]:
    """Return the turns of one round, in their order, for the best value of an objective."""
    from .optimization.annealing import Annealing
    from .optimization.branching import BranchAndCut
    from .optimization.cores import CoreGuided
    from .optimization.light_classes import LightClasses, is_large_balance
    from .optimization.reassigning import ReassignParts
    from .optimization.splitting import SplitByLists, SplitPairs

    return [
        Turn(TwoMatroids, 4),
        Turn(AnySolution, 4),
        Turn(Annealing, 1),
        Turn(Annealing, 5, only_if=is_large_balance),
        Turn(LightClasses, 3),
        Turn(SplitPairs, 4),
        Turn(SplitByLists, 6),
        Turn(CoreGuided, 4),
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
#: The values of ``algorithm`` that have schedules of their own.
BY_ALGORITHM: dict[str, Schedules] = {
    "greedy": {
        FewestColors: Schedule([Turn(DenseGuess), Turn(FirstFit)]),
        FewestEqualClasses: Schedule([Turn(DenseGuess), Turn(EqualFirstFit)]),
        MostSets: Schedule([Turn(FirstFitForSets)]),
        FilledCells: Schedule([Turn(ShortLines), Turn(GreedyCells)]),
        BestValue: Schedule([Turn(SimpleBound), Turn(AnySolution, inf)]),
    },
    "augmenting": {FewestColors: Schedule([Turn(Edmonds), Turn(PapersAlgorithm)])},
}
