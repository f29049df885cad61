"""The clauses of the reasons "condition" and "cut". As in clauses.py, g is a condition's reference."""

from collections.abc import Iterator
from typing import Any

from .basics import index, number, require, subsets
from .clauses import Clause, Clauses


def condition(clauses: Clauses, g: Any) -> Iterator[Clause]:
    kind, *rest = clauses.statement.conditions[number(g, 1, len(clauses.statement.conditions.all))]
    own = clauses.holds(g)
    if kind == "path":
        yield from _path(clauses, g, own, *rest)
        return
    if kind == "rank":
        k, X, size = rest
        sets = subsets(X, size) if size <= clauses.statement.unknowns[k].most else ()
        needed, parts = 1, [clauses.independent(k, S) for S in sets]
    else:
        needed, references = rest if kind == "at least" else (1, [g])
        parts = list(map(clauses.holds, references))
    if needed == len(parts):
        yield from ([-own, part] for part in parts)
        yield [own, *(-part for part in parts)]
    elif needed == 1:
        yield from ([own, -part] for part in parts)
        yield [-own, *parts]
    else:
        yield from _counter(clauses, ("parts", g), parts, needed)
        enough = clauses.count(("parts", g), len(parts), needed)
        yield from ([-own, enough], [own, -enough])


def _path(clauses: Clauses, g: int, own: int, path: Any) -> Iterator[Clause]:
    """A path gets from one place to the next, and if it gets to a goal, the condition holds."""
    needs = list(map(clauses.holds, path.through))
    yield [-needs[0], clauses.variable("reached", g, 0)]
    for place in path.reached(lambda reference: True):
        here = clauses.variable("reached", g, place)
        if path.is_goal(place):
            yield [-here, own]
        for other in path.after(place):
            yield [-here, -needs[other % path.count], clauses.variable("reached", g, other)]


def cut(clauses: Clauses, g: Any, places: Any) -> Clause:
    """A path to a goal has a first place that is not one of these."""
    _, path, *_ = clauses.statement.conditions[number(g, 1, len(clauses.statement.conditions.all))]
    inside = {index(place, path.places) for place in places}
    require(not any(map(path.is_goal, inside)), "a cut has a goal on its near side")
    border = {0, *(other for place in inside for other in path.after(place))} - inside
    return [-clauses.holds(g), *(clauses.holds(path.needs(place)) for place in border)]


def _counter(
    clauses: Clauses, name: tuple[Any, ...], literals: list[int], most: int
) -> Iterator[Clause]:
    for i, literal in enumerate(literals):
        for j in range(1, min(most, i + 1) + 1):
            now = clauses.count(name, i + 1, j)
            before, one_less = clauses.count(name, i, j), clauses.count(name, i, j - 1)
            yield from ([-before, now], [-one_less, -literal, now])
            yield from ([-now, before, literal], [-now, one_less])
