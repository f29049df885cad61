"""A counterexample as the arguments of its question.

A ``Problem`` has its elements, colors and cells as numbers. Here they get the user's labels back.

``counterexample.whole_problem()`` is the statement's given part, with all that was found put in:
the matroids among ``given``, the edges as ``conflicts``, and the lists. Its ``palette`` has the
labels of the colors if any argument names them. Each element then has a list, and
``has_given_lists`` is false if those were only filled in with all colors. ``statement.number`` is
the most colors, or the number of sets to pack.
"""

from __future__ import annotations

from typing import Any

from ...core.basics.bitsets import members
from ...core.model.instance import COLORING, PACKING
from ...problem.problem import Problem
from ...support.sage_env import graph_class
from ..stating.full_statement import FullStatement
from ..stating.substitution import Substitution


def instance_arguments(counterexample: Substitution) -> dict[str, Any]:
    """Return the arguments with which ``color``, ``pack`` or ``arrange`` finds no answer.

    The matroids are under the key "matroids". A claimed condition has no question, and so no key of
    one: it takes the last branch, and has no cells.
    """
    statement = counterexample.statement
    problem = counterexample.whole_problem()
    arguments: dict[str, Any] = {"matroids": list(problem.given)}
    if problem.conflicts or statement.unknown_graph:
        arguments["conflicts"] = _conflict_graph(problem, statement)
    arguments |= _rules_of_colors(problem)
    arguments |= _colors_of_elements(problem)
    if statement.question == COLORING:
        arguments["max_colors"] = statement.number
    elif statement.question == PACKING:
        arguments["count"] = statement.number
        arguments["size"] = statement.size
    else:
        arguments |= _cells_and_lines(problem)
    return arguments


def _conflict_graph(problem: Problem, statement: FullStatement) -> Any:
    """Return the conflicts as a Sage graph, on the vertices of the unknown graph if there is one."""
    ground = problem.ground
    if statement.unknown_graph:
        vertices = ground.labels(members(statement.unknown_graph.vertices))
    else:
        vertices = list(ground.elements)
    edges = [tuple(ground.labels(pair)) for pair in problem.conflicts]
    return graph_class()([vertices, edges], format="vertices_and_edges")


def _rules_of_colors(problem: Problem) -> dict[str, Any]:
    """Return the arguments ``sizes`` and ``by_color``, as far as the problem has them.

    ``problem.by_color`` has its matroids in ``given``, and beside them the color of each in
    ``colors``. Every color becomes a key, even one without a matroid, so that the palette stays the
    same.

    ``problem.equal`` is the demand for classes of nearly equal size, and ``size_of(c)`` is the size
    that is prescribed for the color c, which may be 0.
    """
    labels = problem.palette or ()
    arguments: dict[str, Any] = {}
    if problem.equal is not None:
        arguments["sizes"] = "equal"
    elif problem.sizes is not None:
        arguments["sizes"] = {label: problem.size_of(color) for color, label in enumerate(labels)}
    by_color = problem.by_color
    if by_color is not None:
        by_color.all()  # which raises an error if a loaded verdict lacks these matroids
        matroids: dict[Any, list[Any]] = {label: [] for label in labels}
        for color, matroid in zip(by_color.colors, by_color.given, strict=True):
            matroids[labels[color]].append(matroid)
        arguments["by_color"] = matroids
    return arguments


def _colors_of_elements(problem: Problem) -> dict[str, Any]:
    """Return the arguments ``lists`` and ``precoloring``, as far as the problem has them.

    ``problem.lists`` has the colors of each element, and ``problem.precoloring`` maps some elements
    to a color. ``color_label`` gives a color's label, which without a palette is its number.
    """
    elements = problem.ground.elements
    arguments: dict[str, Any] = {}
    if problem.lists is not None and problem.has_given_lists:
        arguments["lists"] = {
            element: [problem.color_label(color) for color in colors]
            for element, colors in zip(elements, problem.lists, strict=True)
        }
    if problem.precoloring:
        arguments["precoloring"] = {
            elements[x]: problem.color_label(color) for x, color in problem.precoloring.items()
        }
    return arguments


def _cells_and_lines(problem: Problem) -> dict[str, Any]:
    """Return the arguments of ``arrange``, or none if the problem is no arrangement.

    ``problem.cells`` is a ground set of the cells: ``elements[k]`` is the label of cell k, and
    ``labels`` translates a list of numbers. ``problem.layout`` has all else in numbers.
    """
    layout = problem.layout
    cells = problem.cells
    if layout is None or cells is None:
        return {}
    candidates = {
        label: problem.ground.labels(layout.candidates(cell))
        for cell, label in enumerate(cells.elements)
    }
    return {
        "cells": candidates,
        "lines": [cells.labels(line) for line in layout.lines],
        "min_uses": layout.min_uses,
        "max_uses": layout.max_uses,
    }
