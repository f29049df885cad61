"""A counterexample as the arguments of its question."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...core.basics.bitsets import members
from ...core.model.instance import COLORING, PACKING
from ...problem.problem import Problem
from ...support.sage_env import graph_class
from ..stating.found import Found
from ..stating.full_statement import Claim


def instance_arguments(
    claim: Claim, matroids: Sequence[Any], found: Sequence[Found]
) -> dict[str, Any]:
    problem = claim.instantiated(matroids, found)
    ground, layout, cells = problem.ground, problem.layout, problem.cells
    arguments: dict[str, Any] = {"matroids": list(problem.given)}
    if problem.conflicts or claim.statement.graph:
        vertices = members(claim.statement.vertices()) or range(len(ground))
        data = [ground.labels(vertices), [tuple(ground.labels(pair)) for pair in problem.conflicts]]
        arguments["conflicts"] = graph_class()(data, format="vertices_and_edges")
    arguments |= _of_colors(problem)
    if problem.lists is not None and problem.has_given_lists:
        lists = (list(map(problem.color_label, colors)) for colors in problem.lists)
        arguments["lists"] = dict(zip(ground.elements, lists, strict=True))
    if problem.precoloring:
        given = problem.precoloring.items()
        arguments["precoloring"] = {ground.elements[x]: problem.color_label(c) for x, c in given}
    if claim.question == COLORING:
        arguments["max_colors"] = claim.number
    elif claim.question == PACKING:
        arguments.update(count=claim.number, size=claim.size)
    elif layout is not None and cells is not None:
        candidates = (ground.labels(layout.pools[g]) for g in layout.pool_of)
        arguments.update(
            cells=dict(zip(cells.elements, candidates, strict=True)),
            lines=list(map(cells.labels, layout.lines)),
            min_uses=layout.min_uses,
            max_uses=layout.max_uses,
        )
    return arguments


def _of_colors(problem: Problem) -> dict[str, Any]:
    """``sizes`` and ``by_color``, if there are any."""
    colors, found = list(enumerate(problem.palette or ())), dict[str, Any]()
    if problem.equal is not None:
        found["sizes"] = "equal"
    elif problem.sizes is not None:
        found["sizes"] = {label: problem.size_of(c) for c, label in colors}
    if (own := problem.by_color) is not None:
        own.all()
        pairs = list(zip(own.colors, own.given, strict=True))
        found["by_color"] = {label: [M for d, M in pairs if d == c] for c, label in colors}
    return found
