"""From the cells and lines that a user typed to the core's instance of an arrangement."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from itertools import islice
from typing import Any, NamedTuple

from ..core.model import proofs
from ..core.model.instance import Instance
from ..core.model.layout import Layout
from ..support.arguments import as_family, as_integer, as_list, is_unlimited
from ..support.keys import (
    as_mapping,
    has_keys,
    is_indexed_family,
    keys_are_positions,
    require_listable,
    values_in_order,
)
from ..support.labels import UNORDERED, GroundSet, brief, sorted_labels
from .constraints import read_problem
from .packing import loops_of
from .problem import Problem

MOST_CELLS, MOST_ENTRIES = 500_000, 5_000_000


class _Allowance:
    """Reads collections, and refuses before they fill the memory."""

    def __init__(self, most: int, what: str) -> None:
        self.left, self.most, self.what = most, most, what

    def read(self, values: Any, name: str) -> list[Any]:
        if isinstance(values, range):
            is_long = bool(values[self.left :])
        elif isinstance(values, (list, tuple, *UNORDERED)) and isinstance(values, Sized):
            is_long = len(values) > self.left
        elif isinstance(values, Iterable):
            require_listable(values, name)
            values = list(islice(values, self.left + 1))
            is_long = len(values) > self.left
        else:
            is_long = False
        if is_long:
            raise ValueError(
                f"the arrangement is too large to state: it has more than {self.most:,} {self.what}"
            )
        items = as_list(values, name)
        self.left -= len(items)
        return items


def read_cells(
    matroids: Sequence[Any], cells: Any, lines: Any, min_uses: Any = 0, max_uses: Any = 1
) -> Problem:
    if is_indexed_family(cells):
        cells = _from_family(cells)
    names = _Allowance(MOST_CELLS, "cells").read(cells, "cells")
    given = _candidates(cells) if has_keys(cells) else None
    if given is None or any(not isinstance(M, (list, tuple)) or M for M in matroids):
        problem = read_problem(matroids, caller="arrange")
    else:
        problem = Problem(GroundSet(sorted_labels({e for _, X in given[0] for e in X})), ())
    return with_cells(problem, names, given, lines, min_uses, max_uses)


def _from_family(cells: Any) -> Mapping[Any, Any] | list[Any]:
    """Return a ``Family`` or a ``Series`` as a dict of candidates, or as the list of the cells.

    Its values are the cells if none is a collection, or if it is just a list of tuples or strings.
    """
    values = values_in_order(cells, "cells")
    if not any(isinstance(value, Iterable) for value in values):
        return values
    candidates = as_mapping(cells, "cells")
    if keys_are_positions(candidates) and all(isinstance(value, (tuple, str)) for value in values):
        return values
    return candidates


def _candidates(cells: Mapping[Any, Any]) -> tuple[list[tuple[Any, list[Any]]], list[int]]:
    """The different collections, each with its first cell; and for each cell, which it has."""
    allowance = _Allowance(MOST_ENTRIES, "candidates, if equal ranges and shared lists count once")
    known: dict[Hashable, int] = {}
    pools, pool_of, alive = list[tuple[Any, list[Any]]](), [], []
    for cell, candidates in cells.items():
        key = candidates if isinstance(candidates, (range, str, frozenset)) else id(candidates)
        if key not in known:
            known[key] = len(pools)
            alive.append(candidates)  # or another object could get its id
            pools.append((cell, allowance.read(candidates, f"the candidates of the cell {cell!r}")))
        pool_of.append(known[key])
    return pools, pool_of


def with_cells(
    problem: Problem,
    names: list[Any],
    given: tuple[list[tuple[Any, list[Any]]], list[int]] | None,
    lines: Any,
    min_uses: Any,
    max_uses: Any,
) -> Problem:
    ground, cells = problem.ground, _cell_set(names)
    low = 0 if min_uses is None else as_integer(min_uses, "min_uses")
    high = None if max_uses is None or is_unlimited(max_uses) else as_integer(max_uses, "max_uses")
    if high is not None and low > high:
        raise ValueError(
            f"min_uses={low} is more than max_uses={high}; raise max_uses, or pass None"
        )
    distinct = {tuple(range(len(ground))): 0} if given is None else {}
    position = []
    for cell, labels in given[0] if given else ():
        numbers = _numbers(ground, labels) or [
            ground.number(e, f"the candidates of the cell {cell!r}") for e in labels
        ]
        position.append(distinct.setdefault(tuple(sorted(set(numbers))), len(distinct)))
    pool_of = [position[g] for g in given[1]] if given else [0] * len(cells)
    allowance, numbered = _Allowance(MOST_ENTRIES, "cells in its lines together"), []
    for k, line in enumerate(as_family(lines, "lines", _Allowance(MOST_CELLS, "lines").read)):
        labels = allowance.read(line, f"lines[{k}]")
        numbered.append(list(dict.fromkeys(_numbers(cells, labels) or _lenient(cells, labels, k))))
    most = max(len(cells), low, 1) if high is None else min(high, max(len(cells), low, 1))
    layout = Layout(len(ground), list(map(list, distinct)), pool_of, numbered, low, most)
    return problem._replace(cells=cells, layout=layout)


def _cell_set(names: list[Any]) -> GroundSet:
    cells = GroundSet(tuple(cell) if isinstance(cell, list) else cell for cell in names)
    for cell in cells.elements:
        try:
            hash(cell)
        except TypeError:
            raise TypeError(f"the cell {cell!r} is not hashable; use a tuple") from None
    for cell in (c for p, c in enumerate(cells.elements) if cells.index[c] != p):
        raise ValueError(f"cells names the cell {cell!r} twice")
    return cells


def _numbers(ground: GroundSet, labels: list[Any]) -> list[int] | None:
    try:
        return list(map(ground.index.__getitem__, labels))
    except (KeyError, TypeError):
        return None


def _lenient(cells: GroundSet, labels: list[Any], k: int) -> list[int]:
    """A cell (i, j) is no edge, so it is never taken for (j, i)."""
    spelt = [tuple(cell) if isinstance(cell, list) else cell for cell in labels]
    for cell in (cell for cell in spelt if _numbers(cells, [cell]) is None):
        raise ValueError(
            f"{cell!r} in lines[{k}] is not one of the cells {brief(cells.elements, 4)}"
        )
    return _numbers(cells, spelt) or []


class ArrangementTask(NamedTuple):
    problem: Problem
    #: The instance's element x is ``order[x]``. The loops come last.
    order: Sequence[int]
    instance: Instance
    loops: Sequence[proofs.RankConstraint] = ()

    def proof(self, found: Any) -> Any:
        """A proof about the instance, as one about the problem."""
        proof = proofs.renumbered(found, self.order)
        if isinstance(proof, proofs.NoArrangement):
            proof = proof._replace(constraints=[*self.loops, *proof.constraints])
        return self.with_lines_against_loops(proof)

    def with_lines_against_loops(self, proof: Any) -> Any:
        """The instance keeps loops out of the cells of all lines. The proof has to name such lines."""
        layout, loops = (
            self.problem.layout,
            {x for constraint in self.loops for x in constraint.elements},
        )
        if not loops or layout is None or isinstance(proof, (proofs.Open, proofs.Duals)):
            return proof
        has_loop = [not loops.isdisjoint(pool) for pool in layout.pools]
        is_of_elements = isinstance(proof, proofs.CellShortage) and not proof.of_cells
        lines, lines_at = list(proof.lines), layout.lines_at()
        covered = {cell for k in lines for cell in layout.lines[k]}
        for cell in range(len(lines_at)) if is_of_elements else proof.cells:
            if has_loop[layout.pool_of[cell]] and lines_at[cell] and cell not in covered:
                lines.append(lines_at[cell][0])
                covered.update(layout.lines[lines[-1]])
        return proof._replace(lines=lines)


def arrangement_task(problem: Problem) -> ArrangementTask:
    assert problem.layout is not None
    layout, n, cores = problem.layout, len(problem.ground), problem.cores()
    if not (loops := {x for constraint in loops_of(cores) for x in constraint.elements}):
        return ArrangementTask(
            problem, range(n), problem.instance(cores=cores)._replace(layout=layout)
        )
    order = sorted(range(n), key=loops.__contains__)
    new, layout = {x: k for k, x in enumerate(order)}, layout.without_loops(loops)
    layout = layout._replace(pools=[sorted(map(new.__getitem__, pool)) for pool in layout.pools])
    instance = problem.restricted(order[: n - len(loops)]).instance()
    instance = instance._replace(
        layout=layout, objective=problem.goal and problem.goal.objective.on(order)
    )
    return ArrangementTask(problem, order, instance, loops_of(cores))
