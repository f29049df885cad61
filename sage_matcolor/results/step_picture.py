"""Describing a step of the paper's algorithm to the display.

A *step* colors one more element. It moves the elements along a *path* in the exchange digraph of the
main matroid, in which an *arc* says that its head may take a color in place of its tail. An arc without
a tail comes from the color itself: the head fits in that class as it is. The *layers* are those of the
paper's color-chordless subgraph. Elements and colors are numbers, and a coloring is a list with a
color, or ``UNCOLORED``, for each element. An *adapter* wraps one of the user's matroids, and a problem
that was loaded from a file may have none.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sage.matroids.linear_matroid import LinearMatroid

from ..adapters.linear import columns_of
from ..core.model.instance import UNCOLORED
from ..display.descriptions import Arc, Digraph, Matrix, Step
from ..matroids.internal import Columns
from ..problem.problem import Problem
from .shapes import shapes_of

#: For each element of a layer, the arcs into it: color -> tail, ``None`` for the color's vertex.
Layer = dict[int, dict[int, int | None]]


def describe_step(
    problem: Problem,
    *,
    main: int | None,
    count: int,
    before: Sequence[int],
    after: Sequence[int],
    path: Sequence[int],
    layers: Callable[[], list[Layer] | None],
) -> Step:
    """Return a step as plain data.

    ``main`` is the main matroid's position if that is known, and ``count`` the number of colors.
    ``path`` has the elements that get a new color, from the first to move to the inserted one. The
    first fits in its new class, and each other takes the place of the one before it. ``before`` and
    ``after`` are the colorings, and ``shapes_of`` says how the matroids can be drawn.

    ``layers`` may be slow, so it is called only if the digraph is drawn. It returns ``None`` if that
    cannot be built.
    """
    colored_before = {x: c for x, c in enumerate(before) if c != UNCOLORED}
    colored_after = {x: c for x, c in enumerate(after) if c != UNCOLORED}
    tails = [None, *path[:-1]]
    # An ``Arc`` is its tail, its head, and the color that the head takes.
    path_arcs = [Arc(tail, head, after[head]) for tail, head in zip(tails, path, strict=True)]

    def digraph() -> Digraph | None:
        """Return the elements of each layer, all arcs into them, and the blocked arcs among those.

        Return ``None`` if ``layers`` does. ``_blocked_arcs`` tests only the arcs into the path.
        """
        found = layers()
        if found is None:
            return None
        arcs = [
            Arc(tail, head, c)
            for layer in found
            for head, arcs_in in layer.items()
            for c, tail in arcs_in.items()
        ]
        blocked = _blocked_arcs(problem, main, colored_before, path_arcs, arcs)
        return Digraph([list(layer) for layer in found], arcs, blocked)

    return Step(
        elements=problem.ground.elements,
        # A color's name is the text that is shown, and its key is what the user calls it.
        color_names=[problem.color_name(c) for c in range(count)],
        color_keys=[problem.color_label(c) for c in range(count)],
        before=colored_before,
        after=colored_after,
        path=path_arcs,
        shapes=shapes_of(problem),
        matrix=lambda: _matrix(problem, main),
        digraph=digraph,
    )


def _blocked_arcs(
    problem: Problem,
    main: int | None,
    before: Mapping[int, int],
    path: Sequence[Arc],
    arcs: Sequence[Arc],
) -> set[Arc]:
    """Return the arcs that could not replace the path's arc into the same element, since they are blocked.

    As in the paper, the path is followed back from the inserted element, and its moves are made in
    that order. An arc is *blocked* if its head, put in place of its tail after the moves so far, would
    break a conflict or a matroid other than the main one. If no main matroid is known, all are asked.

    The main matroid needs no test, since its arcs are just the moves that it allows. ``before`` has
    the colors of the colored elements. Only those of the ``arcs`` are tested that enter an element
    of the ``path`` and are not on it.
    """
    others = [adapter for i, adapter in enumerate(problem.adapters or ()) if i != main]
    coloring = dict(before)
    blocked = set()
    for taken in reversed(path):
        x = taken.head  # uncolored now: it is the inserted element, or has just been displaced
        neighbors = {u if v == x else v for u, v in problem.conflicts if x in (u, v)}
        for arc in arcs:
            if arc.head != x or arc == taken:
                continue
            members = {y for y, c in coloring.items() if c == arc.color and y != arc.tail}
            members.add(x)
            is_dependent = any(problem.rank(other, members) < len(members) for other in others)
            if is_dependent or not neighbors.isdisjoint(members):
                blocked.add(arc)
        # The head moves, and its tail has no color until the arc before this one gives it another.
        coloring[x] = taken.color
        if taken.tail is not None:
            del coloring[taken.tail]
    return blocked


def _matrix(problem: Problem, main: int | None) -> Matrix | None:
    """Return the main matroid's matrix, or else that of the first matroid that has one.

    Return ``None`` if no matroid is linear.

    A linear matroid is Sage's, or the package's ``Columns``, into which ``columns_of`` turns the
    former. That has a ``matrix``, and the position of each label's ``column``. The result has the
    number of rows, and a function that gives an element's column.
    """
    matroids = [adapter.matroid for adapter in problem.adapters or ()]
    linear = [i for i, M in enumerate(matroids) if isinstance(M, (LinearMatroid, Columns))]
    if not linear:
        return None
    chosen = main if main is not None and main in linear else linear[0]
    M = matroids[chosen]
    columns = M if isinstance(M, Columns) else columns_of(M)

    def column(x: int) -> list[Any]:
        j = columns.column[problem.ground.elements[x]]
        return [columns.matrix[i, j] for i in range(columns.matrix.nrows())]

    return Matrix(columns.matrix.nrows(), column, is_main=chosen == main)
