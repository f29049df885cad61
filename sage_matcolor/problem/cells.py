"""From the cells and lines that a user typed to a problem, and on to the core's instance.

A ``GroundSet`` numbers the elements, and another numbers the cells. The ``Layout`` holds the rest in
those numbers. A *pool* is a set of candidates, and cells that have the same candidates share one:
cell p may hold the elements of ``pools[pool_of[p]]``.

A loop can fill only a cell that is in no line, and the core's matroids have no loops. So the instance
numbers the loops last, beyond its matroids' elements, and its layout keeps them out of all lines.

A *proof* that there is no arrangement names the ``cells`` and the ``lines`` that it rests on. A
``NoArrangement`` is a SAT solver's, and also lists the rank ``constraints`` that it uses. A
``CellShortage`` is a count: with ``of_cells`` the cells cannot be filled, and without it some
elements cannot be used often enough. A ``DisjointLines`` refutes the coloring or packing that its
lines would be.

An *indexed family* has keys but is no dict, as a Sage ``Family`` or a pandas ``Series``. Its keys
are *positions* if they are 0, 1, ... in this order. ``as_list`` lists any collection or raises an
error, and ``require_listable`` refuses a family that is endless or has two axes.
"""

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
from .packing import elements_of, loops_of
from .problem import Problem

_NoArrangementProof = proofs.CellShortage | proofs.NoArrangement | proofs.DisjointLines

#: The most cells, and the most lines. More would fill the memory while they are read.
MAX_CELLS = 500_000
#: The most candidates in all pools together, and the most cells in all lines together.
MAX_ENTRIES = 5_000_000


class _Allowance:
    """Reads collections that may have ``most`` items in all. ``what`` names the items in an error."""

    def __init__(self, most: int, what: str) -> None:
        self._most = most
        self._what = what
        self._left = most

    def read(self, values: Any, name: str) -> list[Any]:
        """Return the items of a collection, or refuse it before it fills the memory.

        They count against what is left for later calls. ``UNORDERED`` are the types of sets. An
        iterable of any other type may be endless, so it is read only to one item beyond the allowance.
        """
        if isinstance(values, range):
            is_too_long = bool(values[self._left :])  # len() fails on a huge range
        elif isinstance(values, (list, tuple, *UNORDERED)) and isinstance(values, Sized):
            is_too_long = len(values) > self._left
        elif isinstance(values, Iterable):
            require_listable(values, name)
            values = list(islice(values, self._left + 1))
            is_too_long = len(values) > self._left
        else:
            is_too_long = False  # as_list reads or refuses it
        if is_too_long:
            raise ValueError(
                f"the arrangement is too large to state: it has more than {self._most:,} {self._what}"
            )
        items = as_list(values, name)
        self._left -= len(items)
        return items


class _GivenCandidates(NamedTuple):
    """The values of the dict ``cells``, in the user's labels. One that cells share is read once."""

    collections: list[list[Any]]
    #: For each collection, the first cell that has it. An error names that cell.
    first_cells: list[Any]
    #: For each cell, the position of its collection.
    collection_of: list[int]


def read_cells(
    matroids: Sequence[Any], cells: Any, lines: Any, min_uses: Any = 0, max_uses: Any = 1
) -> Problem:
    """Return the problem that these arguments of ``arrange`` describe, as yet without costs.

    If ``cells`` has keys, it maps each cell to its candidates. Otherwise it lists the cells, and
    each may hold any element. The elements are the ground set of the matroids, which
    ``read_problem`` reads. With no matroid, or only an empty list of them, they are all the
    candidates, and nothing is dependent. If there are no candidates either, ``read_problem`` raises
    the error.
    """
    if is_indexed_family(cells):
        cells = _from_family(cells)
    names = _Allowance(MAX_CELLS, "cells").read(cells, "cells")  # of a dict, these are the keys
    given = _read_candidates(cells) if has_keys(cells) else None
    has_no_matroid = all(isinstance(M, (list, tuple)) and len(M) == 0 for M in matroids)
    if has_no_matroid and given is not None:
        elements = {e for collection in given.collections for e in collection}
        problem = Problem.unconstrained(GroundSet(sorted_labels(elements)), ())
    else:
        problem = read_problem(matroids, caller="arrange")

    n = len(problem.ground)
    numbered_cells = _numbered_cells(names)
    least, most = _read_uses(min_uses, max_uses, len(numbered_cells))
    if given is None:
        pools = [list(range(n))]
        pool_of = [0] * len(numbered_cells)
    else:
        pools, pool_of = _pools(given, problem.ground)
    layout = Layout(n, pools, pool_of, _read_lines(lines, numbered_cells), least, most)
    return problem._replace(cells=numbered_cells, layout=layout)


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


def _read_candidates(cells: Mapping[Any, Any]) -> _GivenCandidates:
    """Return the candidates in a dict of cells.

    Cells share a collection if they have the very same object, or equal ranges, strings or frozensets.
    """
    allowance = _Allowance(MAX_ENTRIES, "candidates, if equal ranges and shared lists count once")
    given = _GivenCandidates([], [], [])
    position: dict[Hashable, int] = {}
    kept_alive = []  # or another object could get the id of one that is gone
    for cell, candidates in cells.items():
        key = candidates if isinstance(candidates, (range, str, frozenset)) else id(candidates)
        if key not in position:
            position[key] = len(given.collections)
            kept_alive.append(candidates)
            given.collections.append(allowance.read(candidates, _candidates_of(cell)))
            given.first_cells.append(cell)
        given.collection_of.append(position[key])
    return given


def _candidates_of(cell: Any) -> str:
    return f"the candidates of the cell {cell!r}"


def _pools(given: _GivenCandidates, ground: GroundSet) -> tuple[list[list[int]], list[int]]:
    """Return the different pools as sorted lists of numbers, and the position of each cell's pool.

    ``ground.number`` also takes (v, u) for the edge (u, v), and raises an error for what is no element.
    """
    position: dict[tuple[int, ...], int] = {}
    pool_of_collection = []
    for labels, cell in zip(given.collections, given.first_cells, strict=True):
        numbers = _numbers_as_spelt(ground, labels)
        if numbers is None:  # an edge may be spelt in another way
            numbers = [ground.number(e, _candidates_of(cell)) for e in labels]
        pool = tuple(sorted(set(numbers)))
        pool_of_collection.append(position.setdefault(pool, len(position)))
    pools = [list(pool) for pool in position]
    return pools, [pool_of_collection[k] for k in given.collection_of]


def _numbers_as_spelt(ground: GroundSet, labels: list[Any]) -> list[int] | None:
    """Return the numbers of the labels, or ``None`` unless ``ground`` has each just as it is spelt."""
    try:
        return list(map(ground.index.__getitem__, labels))
    except (KeyError, TypeError):
        return None


def _read_uses(min_uses: Any, max_uses: Any, cell_count: int) -> tuple[int, int]:
    """Return the least and the most cells that an element may fill.

    No element can fill more cells than there are, so the second is cut down to that number, which
    also stands for ``None`` or infinity. That cut never goes below the first, or below 1, so that the
    two stay in order. ``as_integer`` refuses anything but a whole number from 0 on.
    """
    least = 0 if min_uses is None else as_integer(min_uses, "min_uses")
    enough = max(cell_count, least, 1)
    if max_uses is None or is_unlimited(max_uses):
        return least, enough
    most = as_integer(max_uses, "max_uses")
    if least > most:
        raise ValueError(
            f"min_uses={least} is more than max_uses={most}; raise max_uses, or pass None"
        )
    return least, min(most, enough)


def _lists_as_tuples(cells: list[Any]) -> list[Any]:
    """Return the cells with ``[i, j]`` written as ``(i, j)``."""
    return [tuple(cell) if isinstance(cell, list) else cell for cell in cells]


def _numbered_cells(names: list[Any]) -> GroundSet:
    """Return the cells, numbered in the order given. They have to be hashable and different.

    A cell that is a list becomes a tuple. ``index`` is a dict from each cell to its number.
    """
    cells = GroundSet(_lists_as_tuples(names))  # which hashes nothing until its index is used
    for cell in cells.elements:
        try:
            hash(cell)
        except TypeError:
            raise TypeError(f"the cell {cell!r} is not hashable; use a tuple") from None
    for p, cell in enumerate(cells.elements):
        if cells.index[cell] != p:  # the index has a repeated cell's last position
            raise ValueError(f"cells names the cell {cell!r} twice")
    return cells


def _read_lines(lines: Any, cells: GroundSet) -> list[list[int]]:
    """Return each line as the numbers of its cells, in the order given and without repeats."""
    allowance = _Allowance(MAX_ENTRIES, "cells in its lines together")
    numbered = []
    for k, line in enumerate(as_family(lines, "lines", _Allowance(MAX_CELLS, "lines").read)):
        name = f"lines[{k}]"
        numbers = _numbers_of_cells(cells, allowance.read(line, name), name)
        numbered.append(list(dict.fromkeys(numbers)))
    return numbered


def _numbers_of_cells(cells: GroundSet, labels: list[Any], name: str) -> list[int]:
    """Return the numbers of the cells in the line called ``name``.

    A cell (i, j) is no edge, so unlike ``GroundSet.number`` this never takes it for (j, i).
    """
    numbers = _numbers_as_spelt(cells, labels)
    if numbers is not None:
        return numbers
    numbers = []
    for cell in _lists_as_tuples(labels):
        number = _numbers_as_spelt(cells, [cell])
        if number is None:
            raise ValueError(
                f"{cell!r} in {name} is not one of the cells {brief(cells.elements, 4)}"
            )
        numbers += number
    return numbers


class ArrangementTask(NamedTuple):
    """The instance of an arrangement, with the way back to its problem."""

    problem: Problem
    #: The instance's element x is the problem's ``order[x]``. The loops come last.
    order: Sequence[int]
    instance: Instance
    #: The loops of each matroid that has some, as a set of rank 0.
    loops: Sequence[proofs.RankConstraint] = ()

    def proof(self, found: proofs.Proof) -> proofs.Proof:
        """Return a proof about the instance as one about the problem, which has to mention the loops.

        ``renumbered`` gives the elements the problem's numbers. A bound on the costs needs nothing
        more.
        """
        proof = proofs.renumbered(found, self.order)
        if isinstance(proof, proofs.NoArrangement):
            proof = proof._replace(constraints=[*self.loops, *proof.constraints])
        if isinstance(proof, _NoArrangementProof):
            return self.with_lines_against_loops(proof)
        return proof

    def with_lines_against_loops(self, proof: _NoArrangementProof) -> _NoArrangementProof:
        """Return a proof that there is no arrangement, with the further lines that the loops call for.

        The instance keeps loops out of each cell that is in some line, but a proof has to name the
        lines that it needs. So each cell that the proof rests on, and that has a loop among its
        candidates, gets one of its lines named, unless it is in no line or in a named one.

        More lines only forbid more, so the proof stays right. They come last, so that the weights of a
        count stay with their lines. ``elements_of`` gives the set of the elements of some constraints.
        """
        layout = self.problem.layout
        loops = elements_of(self.loops)
        if not loops or layout is None:
            return proof
        pool_has_loop = [not loops.isdisjoint(pool) for pool in layout.pools]
        lines_at = layout.lines_at()  # the numbers of the lines through each cell
        cells = proof.cells
        if isinstance(proof, proofs.CellShortage) and not proof.of_cells:
            cells = range(len(lines_at))  # that elements find too few cells is a claim about all

        lines = list(proof.lines)
        covered = {cell for k in lines for cell in layout.lines[k]}
        for cell in cells:
            if pool_has_loop[layout.pool_of[cell]] and lines_at[cell] and cell not in covered:
                line = lines_at[cell][0]
                lines.append(line)
                covered.update(layout.lines[line])
        return proof._replace(lines=lines)


def arrangement_task(problem: Problem) -> ArrangementTask:
    """Return the instance of a problem that has cells, with any loops numbered last.

    ``problem.cores()`` are the oracles with their loops, and ``problem.instance()`` has loopless
    oracles and the objective, but no layout. ``without_loops`` takes the loops from the candidates
    of each cell that is in a line, which loses no arrangement. ``restricted`` keeps only the given
    elements, and ``objective.on`` puts the columns of the costs in the given order. Both number
    them 0, 1, ... in that order, so the matroids, the pools and the costs agree. ``loops_of`` gives a
    rank constraint for each matroid that has loops, and ``elements_of`` the set of all their elements.
    """
    assert problem.layout is not None
    everything = range(len(problem.ground))
    cores = problem.cores()
    loop_constraints = loops_of(cores)
    loops = elements_of(loop_constraints)
    if not loops:
        instance = problem.instance(cores=cores)._replace(layout=problem.layout)
        return ArrangementTask(problem, everything, instance)

    nonloops = [x for x in everything if x not in loops]
    order = nonloops + sorted(loops)
    new_number = {x: k for k, x in enumerate(order)}
    layout = problem.layout.without_loops(loops)
    pools = [sorted(map(new_number.__getitem__, pool)) for pool in layout.pools]
    # The matroids have only the other elements, but the layout and the costs have the loops too.
    objective = None if problem.goal is None else problem.goal.objective.on(order)
    instance = problem.restricted(nonloops).instance()
    instance = instance._replace(layout=layout._replace(pools=pools), objective=objective)
    return ArrangementTask(problem, order, instance, loop_constraints)
