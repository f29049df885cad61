"""Color matroid intersections in SageMath: few sets, each independent in all the matroids."""

from .support import sage_env as _sage_env  # noqa: F401 (first of all, since it starts Sage)

# isort: split
from . import examples
from . import former_paths as _former_paths  # noqa: F401
from .all_matroids import conjectures
from .all_matroids.calls import all_counterexamples, check_all_matroids, check_rota
from .all_matroids.language.conditions import Condition, all_of, any_of, at_least, implies, none_of
from .all_matroids.language.exchanges import has_exchange_path, has_serial_exchange
from .all_matroids.language.other_unknowns import AnyGraph, AnyLists
from .all_matroids.language.paths import has_path
from .all_matroids.language.quantifiers import (
    for_each_order,
    for_each_subset,
    for_some_order,
    for_some_subset,
)
from .all_matroids.language.ranks import RankSum
from .all_matroids.language.unknown import AnyMatroid
from .all_matroids.verdicts.case_analysis import CaseAnalysis
from .all_matroids.verdicts.verdict import Verdict
from .matroids.graphs import BicircularMatroid, CycleMatroid
from .matroids.laminar import LaminarMatroid
from .matroids.overlapping import partition_matroids
from .matroids.partition import CapacitatedPartitionMatroid
from .questions.arrange import arrange
from .questions.as_coloring import as_coloring
from .questions.basis_partitions import basis_partitions
from .questions.color import chromatic_number, color, is_colorable
from .questions.enumeration import all_colorings, number_of_colorings, number_of_packings
from .questions.fractional import fractional_chromatic_number
from .questions.pack import pack
from .questions.partition_reduction import partition_reduction
from .questions.rota import rainbow_partition, rota_grid
from .questions.steps import coloring_steps, edmonds_digraph
from .results.arrangement import Arrangement
from .results.certificates import (
    Bottleneck,
    Certificate,
    ConflictingSet,
    CoreBound,
    CrowdedSet,
    DenseSet,
    DualBound,
    ExhaustiveBound,
    FewCompanions,
    FewDisjointSets,
    FewLargeClasses,
    FractionalColoring,
    GivenSizes,
    NoExactCover,
    ObjectiveBound,
    PackingObstruction,
    ParityObstruction,
    Shortage,
    SmallClasses,
    SmallClassesBySymmetry,
    TightSets,
    UnarrangeableCircuits,
    UncolorableLines,
    UnequalClasses,
    UnpackableCircuits,
    UnsatisfiableCircuits,
    WeightedCover,
)
from .results.coloring import Coloring
from .results.errors import (
    NotArrangeableError,
    NotColorableError,
    NotPackableError,
    SearchLimitError,
)
from .results.grid import RotaGrid
from .results.packing import Packing
from .results.step import ColoringStep, ColorVertex
from .support.signatures import tell_sage as _tell_sage
from .support.storage import restore as _restore  # noqa: F401 (every stored object names it)
from .sweeps import SweepFailure, sweep

__version__ = "0.5.0"

__all__ = [
    "AnyGraph",
    "AnyLists",
    "AnyMatroid",
    "Arrangement",
    "BicircularMatroid",
    "Bottleneck",
    "CapacitatedPartitionMatroid",
    "CaseAnalysis",
    "Certificate",
    "ColorVertex",
    "Coloring",
    "ColoringStep",
    "Condition",
    "ConflictingSet",
    "CoreBound",
    "CrowdedSet",
    "CycleMatroid",
    "DenseSet",
    "DualBound",
    "ExhaustiveBound",
    "FewCompanions",
    "FewDisjointSets",
    "FewLargeClasses",
    "FractionalColoring",
    "GivenSizes",
    "LaminarMatroid",
    "NoExactCover",
    "NotArrangeableError",
    "NotColorableError",
    "NotPackableError",
    "ObjectiveBound",
    "Packing",
    "PackingObstruction",
    "ParityObstruction",
    "RankSum",
    "RotaGrid",
    "SearchLimitError",
    "Shortage",
    "SmallClasses",
    "SmallClassesBySymmetry",
    "SweepFailure",
    "TightSets",
    "UnarrangeableCircuits",
    "UncolorableLines",
    "UnequalClasses",
    "UnpackableCircuits",
    "UnsatisfiableCircuits",
    "Verdict",
    "WeightedCover",
    "all_colorings",
    "all_counterexamples",
    "all_of",
    "any_of",
    "arrange",
    "as_coloring",
    "at_least",
    "basis_partitions",
    "check_all_matroids",
    "check_rota",
    "chromatic_number",
    "color",
    "coloring_steps",
    "conjectures",
    "edmonds_digraph",
    "examples",
    "for_each_order",
    "for_each_subset",
    "for_some_order",
    "for_some_subset",
    "fractional_chromatic_number",
    "has_exchange_path",
    "has_path",
    "has_serial_exchange",
    "implies",
    "is_colorable",
    "none_of",
    "number_of_colorings",
    "number_of_packings",
    "pack",
    "partition_matroids",
    "partition_reduction",
    "rainbow_partition",
    "rota_grid",
    "sweep",
]

_tell_sage(list(map(globals().get, __all__)))
