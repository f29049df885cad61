"""The textbook SAT model of a coloring, on CaDiCaL.

It has a variable for each element and color. Each element has exactly one color, a clique has each
color at most once, and at least once if it has as many elements as colors. It is told the optimum.
"""

from __future__ import annotations

from itertools import combinations
from time import perf_counter

from ..instances.lists import Task
from ..measure import SHORT_CAP, Timing
from .internals import new_solver, solve_until


def textbook_coloring(task: Task) -> Timing:
    """Return the time for a coloring of a task whose constraints are all cliques."""
    start = perf_counter()
    cliques = sorted(map(sorted, task.cliques))
    elements = sorted(set().union(*cliques))
    lists = task.options.get("lists") or dict.fromkeys(elements, range(task.optimum))
    given = task.options.get("precoloring", {})
    if not given and "lists" not in task.options:  # the colors are interchangeable
        given = {x: c for c, x in enumerate(max(cliques, key=len))}

    variable: dict[tuple[int, int], int] = {}
    with new_solver() as solver:

        def at_most_one(pairs: list[tuple[int, int]], is_exact: bool) -> None:
            literals = [variable.setdefault(pair, len(variable) + 1) for pair in pairs]
            solver.append_formula([-u, -v] for u, v in combinations(literals, 2))
            if is_exact:
                solver.add_clause(literals)

        for x, colors in sorted(lists.items()):
            at_most_one([(x, c) for c in colors], is_exact=True)
        solver.append_formula([variable[pair]] for pair in given.items())
        for clique in cliques:
            colors = {c for x in clique for c in lists[x]}
            for c in colors:
                pairs = [(x, c) for x in clique if (x, c) in variable]
                at_most_one(pairs, is_exact=len(colors) == len(clique))
        answer = solve_until(solver, start + SHORT_CAP)
    assert answer is not False
    return Timing(perf_counter() - start, answer)
