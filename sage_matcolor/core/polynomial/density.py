"""The largest ratio of a set's size to its rank, by Edmonds' algorithm on parallel copies.

That ratio is the set's *density*. No set has a density above p/q if and only if q copies of each
element can be colored with p colors. The classes are then p independent sets that hold each element
q times, which is called a *cover* here.

``Copies(matroid, q)`` has q parallel copies of each element, and its ``originals`` takes copies
back to elements. An ``EdmondsColoring`` is a partial coloring of one matroid. Its ``fill`` colors
as many elements as possible, and returns a flat that every class spans with its members in it. That
flat holds all uncolored elements, unless every class is a basis, which shows in an empty list of
``open`` colors.

An oracle may see a dependence that is not there. So before a proof rests on a rank,
``matroid.confirm(elements, rank)`` makes sure that the set has no larger one. It raises if the
oracle has misled, and the work then starts again.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED, color_classes
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid, NotAMatroidError
from ..oracles.sums import Copies
from .edmonds import EdmondsColoring, optimal_coloring


class LargestExcess(NamedTuple):
    """A set X with the largest *excess* |X| - ratio · rank(X), for some ratio."""

    elements: list[int]
    #: A cover for the ratio if the excess is 0, and otherwise ``None``.
    cover: list[list[int]] | None


class LargestDensity(NamedTuple):
    """A densest set with its rank, and a cover for its density, which shows that none is denser."""

    densest: RankConstraint
    cover: list[list[int]]


def most_crowded(matroid: Matroid, ratio: Fraction, monitor: Monitor) -> LargestExcess:
    """Return a set X with the largest |X| - ratio · rank(X), and a cover if that is 0.

    For the ratio p/q, as many as possible of q copies of each element get one of p colors. At least
    q |X| - p · rank(X) copies of any set X stay uncolored. Equality holds for a set that every class
    spans and that has all uncolored copies, and so no set has a larger excess than that one.

    If all copies get a color, no set has a positive excess, and the flat has the excess 0.
    ``starting`` begins with p colors, and the order of insertion bears only on the speed.
    """
    copies = Copies(matroid, ratio.denominator)
    union = EdmondsColoring.starting(copies, monitor, ratio.numerator)
    flat = copies.originals(union.fill(copies.insertion_order()))
    if UNCOLORED not in union.color:
        cover = [copies.originals(members) for members in color_classes(union.color).values()]
        return LargestExcess(flat, cover)
    if not union.open:  # every class is a basis, and so spans the ground set
        return LargestExcess(list(range(matroid.n)), cover=None)
    return LargestExcess(flat, cover=None)


def largest_density(matroid: Matroid, index: int, monitor: Monitor) -> LargestDensity:
    """Return a densest set of the matroid at ``index`` in its instance, and a cover for its density.

    This is Dinkelbach's iteration. If the best density so far has no cover, a set with the largest
    excess for it is denser, and becomes the best.

    The matroid has to have an element and no loop. The iteration starts from the densest of three
    sets: the ground set, the one that proves the chromatic number, and the oracle's own guess. In a
    matroid the density rises in each pass, so the iteration ends. If it does not rise, the oracle
    is no matroid.

    ``optimal_coloring`` gives a proof whose ``elements``, of that ``rank``, need all its colors.
    The guess may be empty, and is then left out.
    """
    candidates = [RankConstraint(index, range(matroid.n), matroid.full_rank())]
    proof = optimal_coloring(matroid, index, monitor).proof
    candidates.append(RankConstraint(index, proof.elements, proof.rank))
    guess = matroid.dense_guess()
    if guess:
        candidates.append(RankConstraint(index, sorted(guess), matroid.rank(guess)))
    densest = max(candidates, key=density)
    while True:
        matroid.confirm(densest.elements, densest.rank)
        elements, cover = most_crowded(matroid, density(densest), monitor)
        if cover is not None:
            return LargestDensity(densest, cover)
        denser = RankConstraint(index, elements, matroid.rank(elements))
        if denser.rank == 0 or density(denser) <= density(densest):
            raise NotAMatroidError(f"the ranks of matroid {index + 1} are not a matroid's")
        densest = denser


def density(constraint: RankConstraint) -> Fraction:
    """Return the size of a rank constraint's set, divided by its rank."""
    return Fraction(len(constraint.elements), constraint.rank)
