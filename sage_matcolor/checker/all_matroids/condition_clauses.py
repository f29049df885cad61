"""The clauses of the reasons "condition" and "cut", for the condition with the number g.

Like those of clauses.py, each clause is true for the least counterexample of a case. There the variable
"holds", g says whether condition g holds, and "reached", g, stop whether a walk through open states
gets from state 0 to that stop. A *stop* is a state, together with the steps taken if those are bounded.
The kinds of conditions are defined in conditions.py.

A literal is a variable's number, or its negative for "not". The clause [-a, -b, c] says "if a and b, then c".

A condition of the kind "rank" or "independent" says that the set X has rank at least j in the unknown
matroid k, which has no rank above `largest_rank`. One of the kind "at least" says that j or more of
its `parts` hold. One of the kind "path" has a part for each state, which is *open* if that holds, and
says that a walk through open states gets to a goal. Its `after` gives the stops one step on, `needs`
the part of a stop, and `reached` the stops that walks get to, given a test of the parts. The stops
are the numbers below `count` · `stops_per_state`, and the start is 0.

A part is the number of a condition, or its negative for "not", and `clauses.holds` gives its
literal. `clauses.count(name, i, j)` is the literal for "at least j of the first i literals of this
list are true", and `clauses.counter` yields the clauses that say so. That literal is always true
for j ≤ 0, and false for j > i. `number(v, least, most)` returns v if it is a whole number in that
range, and else rejects the proof, as `require` does if its test fails.
"""

from collections.abc import Iterator
from typing import Any

from ..basics import number, require, subsets
from .clauses import Clause, Clauses
from .conditions import StateGraph


def condition(clauses: Clauses, g: Any) -> Iterator[Clause]:
    """Yield the clauses that tie the literal of condition g to those of its parts.

    The kinds "rank" and "independent" have no parts, and the latter has j = |X|. Their literal is
    tied to those of `clauses.independent(k, S)`, which says that S is independent in matroid k.
    """
    stated = clauses.statement.conditions[number(g, 1)]
    holds = clauses.holds(g)
    parts = [clauses.holds(part) for part in stated.parts]
    if stated.kind == "path":
        yield from _walks(clauses, g, stated.path, holds, parts)
    elif stated.kind in ("independent", "rank"):
        # X has rank at least j just if one of its subsets of j elements is independent.
        subset_literals = []
        if stated.j <= clauses.unknowns[stated.k].largest_rank:  # or else none is
            for S in subsets(stated.X, stated.j):
                subset_literals.append(clauses.independent(stated.k, S))
        yield from _at_least(clauses, g, holds, 1, subset_literals)
    else:
        yield from _at_least(clauses, g, holds, stated.j, parts)


def _at_least(clauses: Clauses, g: int, holds: int, j: int, parts: list[int]) -> Iterator[Clause]:
    """Yield clauses that say that `holds`, the literal of condition g, is true just if j or more `parts` are."""
    if j == len(parts):  # all of them
        for part in parts:
            yield [-holds, part]
        yield [holds, *(-part for part in parts)]
    elif j == 1:  # any of them
        for part in parts:
            yield [holds, -part]
        yield [-holds, *parts]
    else:
        yield from clauses.counter(("parts", g), parts, j)
        enough = clauses.count(("parts", g), len(parts), j)
        yield [-holds, enough]
        yield [holds, -enough]


def _walks(
    clauses: Clauses, g: int, path: StateGraph, holds: int, is_open: list[int]
) -> Iterator[Clause]:
    """Yield clauses that make `holds`, the literal of the path condition g, true if a walk gets to a goal.

    `is_open` has a literal for each state. The converse is left to `cut`.
    """
    yield [-is_open[0], clauses.variable("reached", g, 0)]  # the start is reached if it is open
    possible_stops = path.reached(lambda reference: True)  # as if all states were open
    for stop in possible_stops:
        is_reached = clauses.variable("reached", g, stop)
        if path.is_goal(stop):
            yield [-is_reached, holds]
        for following in path.after(stop):  # the walk goes on to each open successor
            following_is_open = is_open[path.state_of(following)]
            yield [-is_reached, -following_is_open, clauses.variable("reached", g, following)]


def cut(clauses: Clauses, g: Any, stops: Any) -> Clause:
    """Return "if the path condition g holds, then some stop on the border of these `stops` is open".

    No goal may be among them. So a walk to a goal has a first stop outside them, which is open. That
    stop is the start, or follows a stop inside, and those are the border. A condition of another
    kind has no `path`, and Python's error then rejects the proof.
    """
    path = clauses.statement.conditions[number(g, 1)].path
    inside = {number(stop, 0, path.count * path.stops_per_state - 1) for stop in stops}
    require(not any(map(path.is_goal, inside)), "a cut has a goal on its near side")
    successors = (following for stop in inside for following in path.after(stop))
    border = {0, *successors} - inside
    clause = [-clauses.holds(g)]
    for stop in border:
        clause.append(clauses.holds(path.needs(stop)))
    return clause
