"""An objective on far more colors than elements, cut down to the colors that an optimum needs.

Stored proofs count the colors along ``needed_colors``, so its choice never changes.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest

from .instance import Instance


def needed_colors(instance: Instance) -> list[int] | None:
    """Return increasing colors on which the optimum is the same; ``None`` if there are not too many.

    The first n + 1 are kept. They include the given ones, and one of them always stays empty. If all
    colors are alike, that is enough. With costs, each element also keeps its n cheapest colors: the
    other elements leave one of those free, so it can move there from any other color at no loss.

    ``objective.classes`` is the number of colors, and ``objective.values[c][x]`` is the cost of x
    in the color c. The colors are alike if ``is_uniform()``, and ``is_balance`` says that the
    objective is the largest load of a class. Up to 2(n + 1) colors count as not too many, which is
    only a choice for speed. The given colors are those of the precoloring, which are 0, 1, ... and
    at most n.

    The argument needs a coloring in which an element may move to any empty color. So the answer is
    also ``None`` for a packing (``size``), an arrangement (``layout``) and lists. It is ``None``
    for a balance whose colors differ too, since the move is justified only for a sum of costs.

    A demand for equal classes does no harm: with an objective it counts the empty classes too, so
    each element is alone in its class, and stays so after a move.
    """
    objective = instance.objective
    n = instance.n
    is_coloring = instance.layout is None and instance.size is None
    if objective is None or not is_coloring or instance.lists is not None:
        return None
    if objective.classes <= 2 * (n + 1):
        return None
    needed = set(range(n + 1))
    if objective.is_uniform():
        return sorted(needed)
    if objective.is_balance:
        return None
    for x in range(n):
        costs = [row[x] for row in objective.values]
        needed.update(nsmallest(n, range(objective.classes), key=costs.__getitem__))
    return sorted(needed)


def on_colors(instance: Instance, colors: Sequence[int]) -> Instance:
    """Return the instance whose objective has only these ``needed_colors``, as 0, 1, ..."""
    objective = instance.objective
    assert objective is not None
    values = objective.values if objective.is_uniform() else list(map(objective.row, colors))
    return instance._replace(objective=objective._replace(values=values, classes=len(colors)))
