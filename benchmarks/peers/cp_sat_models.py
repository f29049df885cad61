"""OR-Tools' CP-SAT as a peer. It runs in a process of its own, without Sage.

The model has a Boolean for each element and color, and the constraints as cliques. A tight clique
has exactly one element of each color, and a largest one is precolored. CP-SAT is told the optimum,
finds a coloring with it, and refutes one color fewer unless a clique does. For Rota instances,
each class holds a spanning tree, as arcs to parents of smaller depth.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Sequence
from itertools import pairwise, product
from time import perf_counter
from typing import Any

from ortools.sat.python import cp_model

#: One for each core of the machine that the tables are measured on.
WORKERS = 2


def decide(n: int, cliques: list[list[int]], ends: list[list[int]], colors: int, cap: float) -> str:
    """Return CP-SAT's status on whether so many colors are enough."""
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
    spanning_trees(model, has, ends)
    return solve(model, cap)


def spanning_trees(model: cp_model.CpModel, has: list[list[Any]], ends: list[list[int]]) -> None:
    """Demand that each class is a spanning tree, if the elements have ends."""
    if not ends:
        return
    vertices = 1 + max(map(max, ends))
    for c in range(len(has[0])):
        depth = [model.new_int_var(0, vertices - 1, "") for _ in range(vertices)]
        up: list[list[cp_model.IntVar]] = [[] for _ in depth]
        for x, (u, v) in enumerate(ends):
            for child, parent in (u, v), (v, u):
                up[child].append(model.new_bool_var(""))
                model.add(depth[child] > depth[parent]).only_enforce_if(up[child][-1])
            model.add(up[u][-1] + up[v][-1] == has[x][c])
        for v, arcs in enumerate(up):
            model.add(sum(arcs) == (v > 0))


def colored(
    model: cp_model.CpModel, n: int, constraints: list[tuple[list[int], int]], colors: int
) -> list[list[Any]]:
    """Return the variables of a coloring. Each class fills each rank constraint that is tight."""
    has = [[model.new_bool_var("") for _ in range(colors)] for _ in range(n)]
    for choices in has:
        model.add_exactly_one(choices)
    for (X, rank), c in product(constraints, range(colors)):
        least = max(0, len(X) - (colors - 1) * rank)
        model.add_linear_constraint(sum(has[x][c] for x in X), least, rank)
    return has


def within_constraints(
    cap: float,
    n: int,
    constraints: list[tuple[list[int], int]],
    colors: int,
    sizes: list[int] | None = None,
    given: Sequence[tuple[int, int]] = (),
    ends: list[list[int]] | None = None,
) -> bool:
    """Return whether CP-SAT finds a coloring in time, with these sizes and given colors."""
    model = cp_model.CpModel()
    has = colored(model, n, constraints, colors)
    for c, size in enumerate(sizes or ()):
        model.add(sum(choices[c] for choices in has) == size)
    for x, c in given:
        model.add(has[x][c] == 1)
    spanning_trees(model, has, ends or [])
    answer = solve(model, cap)
    assert answer != "INFEASIBLE"
    return answer != "UNKNOWN"


def balance(
    cap: float,
    constraints: list[tuple[list[int], int]],
    colors: int,
    ends: list[list[int]],
    weights: list[int],
) -> int | None:
    """Return the weight of the lightest of the spanning trees, if that is proved as large as can be."""
    model = cp_model.CpModel()
    has = colored(model, len(ends), constraints, colors)
    spanning_trees(model, has, ends)
    for c, x in enumerate(constraints[0][0] if constraints else [0]):
        model.add(has[x][c] == 1)
    lightest = model.new_int_var(0, sum(weights) // colors, "")
    for c in range(colors):
        model.add(sum(weight * has[x][c] for x, weight in enumerate(weights)) >= lightest)
    model.maximize(lightest)
    solver = new_solver(cap)
    return solver.value(lightest) if solver.solve(model) == cp_model.OPTIMAL else None


def even_bins(
    cap: float,
    constraints: list[tuple[list[int], int]],
    weights: list[list[int]],
    parameters: dict[str, Any],
) -> int | None:
    """Return the weight of the lightest bin, if that is proved as large as can be.

    ``weights`` has a row for each bin. If those are equal, the k-th heaviest element goes into one
    of the first k bins, and each bin is also bounded from above by what the others leave.
    """
    model = cp_model.CpModel()
    bins, n = len(weights), len(weights[0])
    has = colored(model, n, constraints, bins)
    are_alike = all(row == weights[0] for row in weights)
    total = sum(map(max, zip(*weights, strict=True)))
    lightest = model.new_int_var(0, total // bins, "")
    for c, row in enumerate(weights):
        load = sum(weight * has[x][c] for x, weight in enumerate(row))
        model.add(load >= lightest)
        if are_alike:
            model.add(load <= total - (bins - 1) * lightest)
            for x in sorted(range(n), key=row.__getitem__, reverse=True)[:c]:
                model.add(has[x][c] == 0)
    model.maximize(lightest)
    return _optimum_under(parameters, model, cap)


def cheapest_colors(
    cap: float, edges: list[list[int]], costs: list[list[int]], parameters: dict[str, Any]
) -> int | None:
    """Return the least cost of a coloring of a graph, if that is proved. ``costs[x][c]`` is x's in c.

    The objective is written with a Boolean for "x costs at least v", which suits the search by cores.
    """
    model = cp_model.CpModel()
    has = colored(model, len(costs), [(edge, 1) for edge in edges], len(costs[0]))
    terms: list[Any] = []
    for choices, row in zip(has, costs, strict=True):
        levels = sorted(set(row))
        terms.append(levels[0])
        for lower, level in pairwise(levels):
            is_dear = model.new_bool_var("")
            cheap = [choice for choice, cost in zip(choices, row, strict=True) if cost < level]
            model.add_exactly_one([*cheap, is_dear])
            terms.append((level - lower) * is_dear)
    model.minimize(sum(terms))
    return _optimum_under(parameters, model, cap)


def cheapest_tour(cap: float, arcs: list[list[int]], parameters: dict[str, Any]) -> int | None:
    """Return the least cost of a tour, if that is proved. The last city is the first again."""
    model = cp_model.CpModel()
    cities = max(head for _, head, _ in arcs)
    taken = [model.new_bool_var("") for _ in arcs]
    model.add_circuit([(u, v % cities, x) for (u, v, _), x in zip(arcs, taken, strict=True)])
    model.minimize(sum(cost * x for (_, _, cost), x in zip(arcs, taken, strict=True)))
    return _optimum_under(parameters, model, cap)


def cheapest_tree(
    cap: float,
    edges: list[list[int]],
    constraints: list[tuple[list[int], int]],
    by_flows: bool,
    parameters: dict[str, Any],
) -> int | None:
    """Return the least cost of a spanning tree that keeps the rank constraints, if that is proved.

    Each vertex but 0 has an arc from its parent. Either a parent has a smaller depth, or a unit
    flows along the arcs from 0 to each vertex. The flows make the linear program as strong as all
    subtour inequalities, and much larger.
    """
    model = cp_model.CpModel()
    vertices = range(1 + max(max(u, v) for u, v, _ in edges))
    taken = [model.new_bool_var("") for _ in edges]
    is_arc = {}
    for (u, v, _), x in zip(edges, taken, strict=True):
        is_arc[u, v], is_arc[v, u] = model.new_bool_var(""), model.new_bool_var("")
        model.add(is_arc[u, v] + is_arc[v, u] == x)
    neighbors = [[u for u in vertices if (u, v) in is_arc] for v in vertices]
    for v in vertices:
        model.add(sum(is_arc[u, v] for u in neighbors[v]) == int(v > 0))
    if by_flows:
        for sink in vertices[1:]:
            flow = {arc: model.new_bool_var("") for arc in is_arc}
            for arc, has_flow in flow.items():
                model.add_implication(has_flow, is_arc[arc])
            for v in vertices[1:]:
                model.add(sum(flow[u, v] - flow[v, u] for u in neighbors[v]) == int(v == sink))
    else:
        depth = [model.new_int_var(0, vertices[-1], "") for _ in vertices]
        for (u, v), x in is_arc.items():
            model.add(depth[v] > depth[u]).only_enforce_if(x)
    for X, rank in constraints:
        model.add(sum(taken[x] for x in X) <= rank)
    model.minimize(sum(cost * x for (_, _, cost), x in zip(edges, taken, strict=True)))
    return _optimum_under(parameters, model, cap)


def _optimum_under(parameters: dict[str, Any], model: cp_model.CpModel, cap: float) -> int | None:
    """Return the model's optimum, if a solver with these parameters proves it in time."""
    solver = new_solver(cap)
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def one_set(cap: float, cliques: list[list[int]], size: int) -> bool:
    """Return whether CP-SAT decides in time if some set of this size meets no clique twice."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(1 + max(map(max, cliques)))]
    for clique in cliques:
        model.add_at_most_one(chosen[x] for x in clique)
    model.add(sum(chosen) == size)
    return solve(model, cap) != "UNKNOWN"


def new_solver(cap: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = WORKERS
    solver.parameters.max_time_in_seconds = cap
    return solver


def solve(model: cp_model.CpModel, cap: float) -> str:
    solver = new_solver(cap)
    return str(solver.status_name(solver.solve(model)))


def coloring(
    cap: float, n: int, cliques: list[list[int]], ends: list[list[int]], optimum: int
) -> bool:
    """Return whether CP-SAT finds a coloring with ``optimum`` colors in time, and refutes one fewer."""
    answers = [decide(n, cliques, ends, optimum, cap)]
    if max(map(len, cliques)) < optimum:
        answers.append(decide(n, cliques, ends, optimum - 1, cap))
    assert answers[0] != "INFEASIBLE" and "OPTIMAL" not in answers[1:]
    return "UNKNOWN" not in answers


def exact_cover(cap: float, n: int, cliques: list[list[int]]) -> bool:
    """Return whether CP-SAT finds in time a set with exactly one element of each clique."""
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
    models = {
        "coloring": coloring,
        "exact cover": exact_cover,
        "constraints": within_constraints,
        "one set": one_set,
        "balance": balance,
        "cheapest tour": cheapest_tour,
        "cheapest tree": cheapest_tree,
        "even bins": even_bins,
        "cheapest colors": cheapest_colors,
    }
    is_solved = models[name](*arguments)
    print(json.dumps([perf_counter() - start, is_solved or None]))


if __name__ == "__main__":
    main()
