"""The reductions of graphic, paving and transversal matroids, for Corollary 5 of the paper.

A reduction of a matroid is a partition matroid all of whose independent sets are independent in it.
Below, k is the matroid's chromatic number. ``__init__.py`` has the references.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..model.instance import color_classes
from ..oracles.base import group_by
from ..oracles.general import General
from ..oracles.graphic import Graphic
from ..oracles.partition import Partition
from ..oracles.transversal import Transversal


def reduce_graphic(matroid: Graphic) -> Partition:
    """Return a reduction with at most 2k - 1 colors, whose parts are the graph's stars.

    The vertices are removed one by one, always one of least degree, and the edges that go with a
    vertex are its star. A union of k forests has a vertex of degree below 2k, so no star is larger.
    The first vertex of a cycle to be removed has two edges of the cycle in its star. So a set with
    at most one edge of each star has no cycle.
    """
    return Partition(matroid.stars)


def reduce_paving(matroid: General) -> Partition:
    """Return the uniform matroid of the sets that are too small to hold a circuit.

    In a paving matroid of rank r, any r - 1 elements are independent. It has at most rk elements,
    so the reduction needs at most ⌈rk / (r - 1)⌉ colors.
    """
    assert matroid.free_size is not None
    return Partition([range(matroid.n)], [matroid.free_size])


def reduce_transversal(matroid: Transversal, optimal: Sequence[int]) -> Partition:
    """Return a reduction with exactly k colors, from the coloring ``optimal`` with k colors.

    Each class is matched into the matroid's sets. The elements that are matched to one set form a
    part, which has at most one element of each class. Elements from different parts are matched to
    different sets, and so are independent.
    """
    matched_set: dict[int, int] = {}
    for members in color_classes(optimal).values():
        matching = matroid.new_set()
        matching.add_all(members)
        matched_set.update(matching.set_of)
    return Partition(group_by(matched_set[x] for x in range(matroid.n)))
