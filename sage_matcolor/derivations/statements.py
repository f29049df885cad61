"""A problem as the data of statement.json, which ``doc/instance-format.md`` defines."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from ..adapters.exported import exported_definition
from ..checker.one_instance.instance import (
    Arrangement,
    Coloring,
    Instance,
    Objective,
    Packing,
    Ranks,
)
from ..checker.one_instance.statement import FORMAT, MAX_DIGITS, VERSION, is_short
from ..problem.goal import Goal
from ..problem.problem import Problem
from ..support.labels import distinct_texts
from .instances import UsersRanks


def statement_data(problem: Problem, instance: Instance) -> dict[str, Any]:
    """Return the statement of the ``instance``, which ``checkers_instance`` has made from the problem.

    A matroid that has no definition which the checker can read raises a ``ValueError``, and so does a
    value that is too long for it.
    """
    objective = instance.objective
    return {
        "format": FORMAT,
        "version": VERSION,
        "elements": distinct_texts(problem.ground.elements),
        "matroids": [_definition(problem, matroid) for matroid in instance.matroids],
        "conflicts": sorted(map(list, instance.conflicts)),
        "question": _question_data(problem, instance),
        "objective": None if objective is None else _objective_data(problem.goal, objective),
    }


def _definition(problem: Problem, matroid: Ranks) -> dict[str, Any]:
    assert isinstance(matroid, UsersRanks)
    return exported_definition(matroid.adapter, problem.ground.elements)


def _question_data(problem: Problem, instance: Instance) -> dict[str, Any]:
    """Return the entry "question"."""
    question = instance.question
    if isinstance(question, Coloring):
        return _coloring_data(problem, question)
    if isinstance(question, Packing):
        return {"kind": "packing", "size": question.size}
    if isinstance(question, Arrangement):
        assert problem.cells is not None
        return {
            "kind": "arrangement",
            "cells": distinct_texts(problem.cells.elements),
            "pools": [sorted(pool) for pool in question.pools],
            "pool_of": list(question.pool_of),
            "lines": [list(line) for line in question.lines],
            "min_uses": question.min_uses,
            "max_uses": question.max_uses,
        }
    return {"kind": "fractional"}


def _coloring_data(problem: Problem, question: Coloring) -> dict[str, Any]:
    """Return the entry "question" of a coloring. The named colors get the user's labels or numbers."""
    colors: Sequence[Hashable] = problem.palette or problem.users_colors(range(question.named))
    definitions: dict[int, dict[str, Any]] = {}  # colors may share a matroid
    by_color = []
    for color, matroids in question.by_color.items():
        for matroid in matroids:
            if id(matroid) not in definitions:
                definitions[id(matroid)] = _definition(problem, matroid)
            by_color.append([color, definitions[id(matroid)]])
    return {
        "kind": "coloring",
        "colors": distinct_texts(colors),
        "more_colors": question.has_more_colors,
        "lists": None if question.lists is None else [sorted(listed) for listed in question.lists],
        "precoloring": sorted(map(list, question.precoloring.items())),
        "sizes": question.sizes,
        "equal": question.equal_classes or question.is_equal,
        "by_color": by_color,
    }


def _objective_data(goal: Goal | None, objective: Objective) -> dict[str, Any]:
    """Return the entry "objective", in which the values have the user's sign."""
    assert goal is not None
    sign = 1 if goal.unit > 0 else -1
    unit = [abs(goal.unit.numerator), goal.unit.denominator]
    if not all(is_short(numbers or ()) for numbers in [unit, *objective.rows]):
        raise ValueError(
            f"cannot export costs or weights that have more than {MAX_DIGITS} digits, over their "
            "common denominator; the checker does not read them, but verify() does"
        )
    return {
        "kind": goal.kind,
        "values": [
            None if row is None else [sign * value for value in row] for row in objective.rows
        ],
        "unit": unit,
        "classes": objective.classes,
        "has_empty_class": objective.has_empty_class and objective.is_balance,
    }
