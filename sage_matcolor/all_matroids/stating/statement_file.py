"""A claim as the ``statement.json`` of an exported proof."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from ...checker.printing import on_one_line
from ...checker.statement import VERSION
from ...core.basics.bitsets import members
from ...core.model.instance import COLORING, PACKING
from ...support.labels import plain_text
from ..prover.statement import Unknown, UnknownGraph, UnknownLists
from .full_statement import CONDITION, Claim


def statement_data(claim: Claim, given: Sequence[Sequence[int]]) -> dict[str, Any]:
    """``given`` has the circuits of each given matroid, up to the largest size that matters."""
    statement, problem = claim.statement, claim.problem
    graph, lists = statement.graph or UnknownGraph(0, 0), statement.lists or UnknownLists(0, 0)
    conditions = statement.conditions
    return {
        "format": "sage_matcolor statement",
        "version": VERSION,
        "name": claim.name and on_one_line(claim.name),
        "elements": _labels(problem.ground.elements),
        "unknowns": list(map(_unknown, claim.names(), statement.unknowns)),
        "given": [list(map(members, circuits)) for circuits in given],
        "given up to": statement.largest(),
        "conflicts": list(map(list, problem.conflicts)),
        "any graph": {"vertices": members(graph.vertices), "degree": graph.degree},
        "any lists": {"size": lists.size, "colors": lists.colors},
        "conditions": conditions.data()["gates"],
        "assuming": conditions.assuming or None,
        "claim": _claim(claim),
    }


def _labels(labels: Iterable[Any]) -> list[str]:
    """Two that print alike are told apart by their positions."""
    texts = list(map(plain_text, labels))
    counts = Counter(texts)
    return [text if counts[text] == 1 else f"{text} #{k}" for k, text in enumerate(texts)]


def _unknown(name: str, unknown: Unknown) -> dict[str, Any]:
    return {
        "name": name,
        **unknown.data(),
        "independent": list(map(members, unknown.independent)),
        "dependent": list(map(members, unknown.dependent)),
        "excluded": [{"size": n, "bases": list(map(members, B))} for n, B in unknown.excluded],
    }


def _claim(claim: Claim) -> dict[str, Any]:
    problem = claim.problem
    if claim.question == CONDITION:
        return {"question": "condition", "condition": claim.statement.conditions.claim}
    if claim.question == PACKING:
        return {"question": "pack", "count": claim.number, "size": claim.size}
    if claim.question == COLORING:
        # Without lists only the classes of a precoloring matter, so its colors become 0, 1, ...
        precoloring = problem.fixed() or problem.precoloring or {}
        # Where colors differ, the lists are written as the prover has them.
        lists = problem.allowed() if problem.sizes or problem.by_color else problem.lists
        rules = claim.class_rules()
        return {
            "question": "color",
            "colors": claim.number,
            "palette": None if problem.palette is None else _labels(problem.palette),
            "lists": list(map(list, lists)) if lists and problem.has_given_lists else None,
            "precoloring": sorted(map(list, precoloring.items())),
            "equal": rules.is_equal,
            "by color": [
                [c, list(own.sizes), list(map(members, own.circuits))]
                for c, own in enumerate(rules.by_color)
            ],
        }
    assert problem.layout is not None and problem.cells is not None
    layout = problem.layout
    return {
        "question": "arrange",
        "cells": _labels(problem.cells.elements),
        "candidates": [list(layout.pools[g]) for g in layout.pool_of],
        "lines": list(map(list, layout.lines)),
        "min uses": layout.min_uses,
        "max uses": layout.max_uses,
    }
