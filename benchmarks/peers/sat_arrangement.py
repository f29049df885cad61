"""The textbook SAT model of an arrangement, on CaDiCaL.

It has a variable for each cell and candidate. A circuit is forbidden in a line when it turns up.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from time import perf_counter
from typing import Any

from pysat.card import CardEnc

from ..instances.arrangements import Shape
from ..measure import SHORT_CAP, Timing
from .internals import new_solver, oracle_of, solve_until


def _circuits(oracle: Any, elements: Iterable[int]) -> Iterator[list[int]]:
    """Yield a circuit for each element that is spanned by those before it."""
    basis = oracle.new_set()
    for e in elements:
        if basis.fits(e):
            basis.add(e)
        else:
            yield [e, *basis.circuit(e)]


def textbook_arrangement(shape: Shape) -> Timing:
    """Return the time for an arrangement that uses each element at most once."""
    start = perf_counter()
    oracle = oracle_of(shape.matroid)
    pairs = [(cell, e) for cell, candidates in shape.cells.items() for e in candidates]
    in_cell = {pair: variable for variable, pair in enumerate(pairs, 1)}
    of_cells = [[in_cell[cell, e] for e in candidates] for cell, candidates in shape.cells.items()]
    of_elements: dict[int, list[int]] = {}
    for (_, e), variable in in_cell.items():
        of_elements.setdefault(e, []).append(variable)

    with new_solver() as solver:
        solver.append_formula(of_cells)
        last_variable = len(in_cell)
        for literals in [*of_elements.values(), *of_cells]:
            at_most_one = CardEnc.atmost(literals, 1, last_variable)
            solver.append_formula(at_most_one)
            last_variable = max(last_variable, at_most_one.nv)

        in_line: dict[tuple[int, int], int] = {}
        for k, line in enumerate(shape.lines):
            for cell in line:
                for e in shape.cells[cell]:
                    in_line.setdefault((k, e), last_variable + len(in_line) + 1)
                    solver.add_clause([-in_cell[cell, e], in_line[k, e]])

        while solve_until(solver, start + SHORT_CAP):
            model = solver.get_model()
            entry = {cell: e for (cell, e), variable in in_cell.items() if model[variable - 1] > 0}
            clauses = [
                [-in_line[k, e] for e in circuit]
                for k, line in enumerate(shape.lines)
                for circuit in _circuits(oracle, [entry[cell] for cell in line])
            ]
            if not clauses:
                return Timing(perf_counter() - start, True)
            solver.append_formula(clauses)
    return Timing(perf_counter() - start, None)
