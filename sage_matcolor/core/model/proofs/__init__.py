"""The proofs of bounds, as plain data.

A stage hands in a proof, and ``results/certificates`` checks it and puts it into words. Each proof
has a ``bound``. That is a lower bound on the colors or on an objective, and an upper bound on the
sets of a packing.

To add a kind of proof, write a ``NamedTuple`` in the module for its question, add it to the union
there, give it a stored name in ``stored.py``, and export it here.
"""

from .arrangements import ArrangementProof, CellShortage, DisjointLines, NoArrangement, Open
from .chains import RankChain
from .class_sizes import (
    CLASS_SIZES,
    ClassSizeProof,
    Parity,
    SmallClass,
    SmallClassBySymmetry,
    Weighted,
    orbit,
)
from .colorings import (
    Clique,
    ColoringProof,
    CountFromSizes,
    Crowded,
    Dense,
    NoCover,
    NoLargeClasses,
    Refutation,
    Split,
    TooFewCompanions,
    Unequal,
    class_bound,
)
from .constraint import CONFLICT, RankConstraint, classes_needed, color_of_index, index_for_color
from .cores import Cores
from .objectives import (
    CaseNode,
    Duals,
    Fractional,
    NoBound,
    NoHeavierClass,
    NoLighterClasses,
    NoSolution,
    ObjectiveProof,
    Proof,
    about_colorings,
)
from .packings import (
    NoDisjointSets,
    NoPacking,
    PackingBottleneck,
    PackingProof,
    Unpackable,
    by_class_size,
)
from .stored import from_data, matroids_named, renumbered, to_data

__all__ = [
    "CLASS_SIZES",
    "CONFLICT",
    "ArrangementProof",
    "CaseNode",
    "CellShortage",
    "ClassSizeProof",
    "Clique",
    "ColoringProof",
    "Cores",
    "CountFromSizes",
    "Crowded",
    "Dense",
    "DisjointLines",
    "Duals",
    "Fractional",
    "NoArrangement",
    "NoBound",
    "NoCover",
    "NoDisjointSets",
    "NoHeavierClass",
    "NoLargeClasses",
    "NoLighterClasses",
    "NoPacking",
    "NoSolution",
    "ObjectiveProof",
    "Open",
    "PackingBottleneck",
    "PackingProof",
    "Parity",
    "Proof",
    "RankChain",
    "RankConstraint",
    "Refutation",
    "SmallClass",
    "SmallClassBySymmetry",
    "Split",
    "TooFewCompanions",
    "Unequal",
    "Unpackable",
    "Weighted",
    "about_colorings",
    "by_class_size",
    "class_bound",
    "classes_needed",
    "color_of_index",
    "from_data",
    "index_for_color",
    "matroids_named",
    "orbit",
    "renumbered",
    "to_data",
]
