"""OR-Tools' CP-SAT as a peer. It runs in a process of its own, without Sage.

The model has a Boolean for each element and color, and the constraints as cliques. A tight clique
has exactly one element of each color, and a largest one is precolored. CP-SAT is told the optimum,
finds a coloring with it, and refutes one color fewer unless a clique does. For Rota instances,
each class holds a spanning tree, as arcs to parents of smaller depth.
"""

from __future__ import annotations

import json
import sys
from time import perf_counter

from ortools.sat.python import cp_model

#: One for each core of the machine that the tables are measured on.
WORKERS = 2


def decide(n: int, cliques: list[list[int]], ends: list[list[int]], colors: int, cap: float) -> str:
    model = cp_model.CpModel()
    has = [[model.new_bool_var("") for _ in range(colors)] for _ in range(n)]
    for choices in has:
        model.add_exactly_one(choices)
    for clique in cliques:
        for c in range(colors):
            add = model.add_exactly_one if len(clique) == colors else model.add_at_most_one
            add(has[x][c] for x in clique)
    for c, x in enumerate(max(cliques, key=len)):
        model.add(has[x][c] == 1)
    vertices = 1 + max(map(max, ends), default=-1)
    for c in range(colors if ends else 0):
        depth = [model.new_int_var(0, vertices - 1, "") for _ in range(vertices)]
        up: list[list[cp_model.IntVar]] = [[] for _ in depth]
        for x, (u, v) in enumerate(ends):
            for child, parent in (u, v), (v, u):
                up[child].append(model.new_bool_var(""))
                model.add(depth[child] > depth[parent]).only_enforce_if(up[child][-1])
            model.add(up[u][-1] + up[v][-1] == has[x][c])
        for v, arcs in enumerate(up):
            model.add(sum(arcs) == (v > 0))
    return solve(model, cap)


def solve(model: cp_model.CpModel, cap: float) -> str:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = WORKERS, cap
    return str(solver.status_name(solver.solve(model)))


def coloring(
    cap: float, n: int, cliques: list[list[int]], ends: list[list[int]], optimum: int
) -> bool:
    answers = [decide(n, cliques, ends, optimum, cap)]
    if max(map(len, cliques)) < optimum:
        answers.append(decide(n, cliques, ends, optimum - 1, cap))
    assert answers[0] != "INFEASIBLE" and "OPTIMAL" not in answers[1:]
    return "UNKNOWN" not in answers


def exact_cover(cap: float, n: int, cliques: list[list[int]]) -> bool:
    """One set with exactly one element of each clique."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(n)]
    for clique in cliques:
        model.add_exactly_one(chosen[x] for x in clique)
    answer = solve(model, cap)
    assert answer != "INFEASIBLE"
    return answer != "UNKNOWN"


def main() -> None:
    name, *arguments = json.load(sys.stdin)
    start = perf_counter()
    is_solved = {"coloring": coloring, "exact cover": exact_cover}[name](*arguments)
    print(json.dumps([perf_counter() - start, is_solved or None]))


if __name__ == "__main__":
    main()
