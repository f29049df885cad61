"""A statement as the ``statement.json`` of an exported proof, which doc/proof-format.md defines.

The checker believes nothing but this file, and prints the theorem that it reads there. In the file
an element is its position in the list of labels, and a set is the list of its elements, where the
``FullStatement`` has the bits of an integer.

``statement.problem`` is the given part, with its elements and colors as numbers. Its ``palette``
has the labels of the colors if lists, sizes or ``by_color`` name any, and is otherwise ``None``.
With a palette, ``lists`` has the colors of each element. If the user gave none, each list has all
colors, and ``has_given_lists`` is false. ``statement.number`` is the most colors, or the number of
sets to pack. ``statement.max_set_size()`` is a size above which no set is usable.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ...checker.all_matroids.statement import VERSION
from ...checker.printing import on_one_line
from ...core.basics.bitsets import members
from ...core.model.instance import COLORING, PACKING
from ...problem.problem import Problem
from ...support.labels import distinct_texts
from ..prover.statement import Unknown, UnknownGraph, UnknownLists
from .full_statement import CONDITION, FullStatement
from .given import class_rules


def written_statement_data(
    statement: FullStatement, circuits: Sequence[Sequence[int]]
) -> dict[str, Any]:
    """Return the contents of the file, of JSON's types only. It has the conditions as the user wrote them.

    ``circuits`` has those of each given matroid, up to the largest size that matters.
    """
    entries, assuming, claim = statement.as_written()
    return _data(statement, circuits, VERSION, entries, assuming, claim)


def statement_data(statement: FullStatement, circuits: Sequence[Sequence[int]]) -> dict[str, Any]:
    """Return the statement in version 1 of the format, which has the prover's gates for its conditions.

    It is never exported. It lets the checker test the prover's lemmas without expanding anything.
    """
    return _data(statement, circuits, 1, *gates_data(statement))


def gates_data(statement: FullStatement) -> tuple[list[Any], int | None, int | None]:
    """Return the prover's gates as the checker's plain conditions, and the references of the assumed and the claimed one."""
    conditions = statement.conditions
    return conditions.data()["gates"], conditions.assuming or None, conditions.claim or None


def _data(
    statement: FullStatement,
    circuits: Sequence[Sequence[int]],
    version: int,
    conditions: Sequence[Any],
    assuming: int | None,
    claim: int | None,
) -> dict[str, Any]:
    """Return the statement with these conditions, of which ``assuming`` and ``claim`` name two, or none."""
    problem = statement.problem
    # A graph without vertices, and lists without colors, say in the file that there are none.
    graph = statement.unknown_graph or UnknownGraph(vertices=0, degree=0)
    lists = statement.unknown_lists or UnknownLists(size=0, colors=0)
    named_unknowns = zip(statement.unknown_names(), statement.unknowns, strict=True)
    return {
        "format": "sage_matcolor statement",
        "version": version,
        "name": statement.name and on_one_line(statement.name),
        "elements": distinct_texts(problem.ground.elements),
        "unknowns": [_unknown_data(name, unknown) for name, unknown in named_unknowns],
        "given": [_as_lists(of_one_matroid) for of_one_matroid in circuits],
        "given up to": statement.max_set_size(),
        "conflicts": [list(pair) for pair in problem.conflicts],
        "any graph": {"vertices": members(graph.vertices), "degree": graph.degree},
        "any lists": {"size": lists.size, "colors": lists.colors},
        "conditions": conditions,
        "assuming": assuming,
        "claim": _claim_data(statement, claim),
    }


def _as_lists(sets: Iterable[int]) -> list[list[int]]:
    """Return each of these sets, which are bits, as the list of its elements."""
    return [members(subset) for subset in sets]


def _unknown_data(name: str, unknown: Unknown) -> dict[str, Any]:
    """Return the entry of one unknown matroid: its name and its stored form, with sets as lists."""
    data = {"name": name, **unknown.data()}
    data["independent"] = _as_lists(unknown.independent)
    data["dependent"] = _as_lists(unknown.dependent)
    data["excluded"] = [
        {"size": minor.n, "bases": _as_lists(minor.bases)} for minor in unknown.excluded
    ]
    return data


def _claim_data(statement: FullStatement, condition: int | None) -> dict[str, Any]:
    """Return the entry that says what is claimed: this condition, or a question with its arguments."""
    if statement.question == CONDITION:
        return {"question": "condition", "condition": condition}
    if statement.question == PACKING:
        return {"question": "pack", "count": statement.number, "size": statement.size}
    if statement.question == COLORING:
        return _coloring_data(statement)
    return _arrangement_data(statement.problem)


def _coloring_data(statement: FullStatement) -> dict[str, Any]:
    """Return the entry that claims a coloring with at most "colors" nonempty classes.

    A color is its position in "palette". Without a palette, the checker takes the colors of the
    unknown lists, or else 0, ..., 2n - 1. "lists" has the colors of each element, and "precoloring"
    has pairs of an element and its color. "equal" says that the sizes of the nonempty classes
    differ by at most one. "by color" has triples of a color, the sizes that its class may have, and
    the sets that it may not hold. ``class_rules`` makes these last two from ``sizes`` and
    ``by_color``.
    """
    problem = statement.problem
    precoloring = problem.precoloring or {}
    if precoloring and problem.lists is None:
        # Without a palette the user's colors may be any numbers, and all that matters is which
        # elements share one. So fixed() renames them to 0, 1, ..., which the checker knows.
        precoloring = problem.fixed() or {}
    rules = class_rules(statement)
    return {
        "question": "color",
        "colors": statement.number,
        "palette": None if problem.palette is None else distinct_texts(problem.palette),
        "lists": _given_lists(problem),
        "precoloring": sorted([x, color] for x, color in precoloring.items()),
        "equal": rules.is_equal,
        "by color": [
            [color, list(rule.sizes), _as_lists(rule.circuits)]
            for color, rule in enumerate(rules.by_color)
        ],
    }


def _given_lists(problem: Problem) -> list[list[int]] | None:
    """Return the colors that each element may take, or ``None`` if the user gave no lists.

    With sizes or matroids by color, the lists are written as the prover has them: without the
    colors that a precoloring, a size of 0 or a loop rules out.
    """
    lists = problem.allowed() if problem.sizes or problem.by_color else problem.lists
    if not lists or not problem.has_given_lists:
        return None
    return [list(colors) for colors in lists]


def _arrangement_data(problem: Problem) -> dict[str, Any]:
    """Return the entry that claims an arrangement.

    A cell is its position in "cells", which has the labels. Each cell has its candidates, each line
    is a list of cells, and each element has to fill "min uses" to "max uses" cells.
    """
    layout = problem.layout
    assert layout is not None and problem.cells is not None
    return {
        "question": "arrange",
        "cells": distinct_texts(problem.cells.elements),
        "candidates": [list(layout.candidates(cell)) for cell in range(len(problem.cells))],
        "lines": [list(line) for line in layout.lines],
        "min uses": layout.min_uses,
        "max uses": layout.max_uses,
    }
