"""The largest ratio of a set's size to its rank, by Edmonds' algorithm on parallel copies.

That ratio is the set's *density*. No set has a density above p/q if and only if q copies of each
element can be colored with p colors. The classes are then p independent sets that hold each element
q times, which is called a *cover* here. A cover may be far larger than the matroid: that of a circuit
with n elements has n sets of n - 1. So ``densest_set`` does without one where it can.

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
from ..oracles.graphic import Graphic
from ..oracles.laminar import Laminar
from ..oracles.partition import Partition
from ..oracles.sums import Copies
from .edmonds import EdmondsColoring, optimal_coloring
from .graph_density import densest_edges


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


def densest_set(matroid: Matroid, index: int, monitor: Monitor) -> RankConstraint:
    """Return a densest set of the matroid at ``index`` in its instance, with its rank.

    The matroid has to have an element and no loop.
    """
    densest = _densest_without_cover(matroid, index, monitor)
    return largest_density(matroid, index, monitor).densest if densest is None else densest


def _densest_without_cover(matroid: Matroid, index: int, monitor: Monitor) -> RankConstraint | None:
    """Return a densest set with its rank, or ``None`` if the kind of matroid has no way of its own.

    The sets of a partition or a laminar matroid, with their capacities, describe the convex hull of its
    independent sets. So the densest is one of them, or a single element if none is over its capacity.
    """
    if isinstance(matroid, Graphic):
        guess = _densest_guess(matroid, index)
        elements = densest_edges(matroid, guess.elements, guess.rank, monitor)
    elif isinstance(matroid, Partition):
        pairs = zip(matroid.parts, matroid.capacities, strict=True)
        elements, _ = max(pairs, key=lambda pair: Fraction(len(pair[0]), pair[1]))
    elif isinstance(matroid, Laminar):
        nodes = [node for node, size in enumerate(matroid.size) if size]
        densest = max(nodes, key=lambda node: Fraction(matroid.size[node], matroid.capacity[node]))
        elements = matroid.under(densest)
    else:
        return None
    return RankConstraint(index, sorted(elements), matroid.rank(elements))


def _densest_guess(matroid: Matroid, index: int) -> RankConstraint:
    """Return the ground set or the oracle's own guess, whichever is denser. The guess may be empty."""
    candidates = [RankConstraint(index, range(matroid.n), matroid.full_rank())]
    guess = matroid.dense_guess()
    if guess:
        candidates.append(RankConstraint(index, sorted(guess), matroid.rank(guess)))
    return max(candidates, key=density)


def largest_density(matroid: Matroid, index: int, monitor: Monitor) -> LargestDensity:
    """Return a densest set of the matroid at ``index`` in its instance, and a cover for its density.

    This is Dinkelbach's iteration. If the best density so far has no cover, a set with the largest
    excess for it is denser, and becomes the best.

    The matroid has to have an element and no loop. Unless its kind knows a densest set, the iteration
    starts from a guess, or from the set that proves the chromatic number. In a matroid the density
    rises in each pass, so the iteration ends. If it does not rise, the oracle is no matroid.

    ``optimal_coloring`` gives a proof whose ``elements``, of that ``rank``, need all its colors.
    """
    densest = _densest_without_cover(matroid, index, monitor)
    if densest is None:
        proof = optimal_coloring(matroid, index, monitor).proof
        needing_colors = RankConstraint(index, proof.elements, proof.rank)
        densest = max(_densest_guess(matroid, index), needing_colors, key=density)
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
