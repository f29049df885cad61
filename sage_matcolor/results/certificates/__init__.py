"""Proofs of bounds, each of which checks itself through Sage's own ranks."""

from .base import Certificate, certificate
from .cells import Shortage, UnarrangeableCircuits, UncolorableLines
from .class_size import ParityObstruction, SmallClasses, SmallClassesBySymmetry, WeightedCover
from .clauses import UnsatisfiableCircuits
from .companions import FewCompanions
from .cover import NoExactCover
from .fractional import FractionalColoring
from .large_classes import FewDisjointSets, FewLargeClasses
from .objective import CoreBound, DualBound, ExhaustiveBound, ObjectiveBound
from .packing import Bottleneck, PackingObstruction, UnpackableCircuits
from .sets import ConflictingSet, CrowdedSet, DenseSet
from .sizes import GivenSizes, UnequalClasses
from .tight import TightSets

__all__ = [
    "Bottleneck",
    "Certificate",
    "ConflictingSet",
    "CoreBound",
    "CrowdedSet",
    "DenseSet",
    "DualBound",
    "ExhaustiveBound",
    "FewCompanions",
    "FewDisjointSets",
    "FewLargeClasses",
    "FractionalColoring",
    "GivenSizes",
    "NoExactCover",
    "ObjectiveBound",
    "PackingObstruction",
    "ParityObstruction",
    "Shortage",
    "SmallClasses",
    "SmallClassesBySymmetry",
    "TightSets",
    "UnarrangeableCircuits",
    "UncolorableLines",
    "UnequalClasses",
    "UnpackableCircuits",
    "UnsatisfiableCircuits",
    "WeightedCover",
    "certificate",
]
