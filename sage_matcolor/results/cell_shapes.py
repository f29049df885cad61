"""How the cells of an arrangement lie, for its tables and pictures.

Two shapes are recognised. Cells that are all pairs (i, j) form a *table*. Cells form a *ring* if,
taken in their order round a circle, their lines are just the *runs*: all the stretches of one
length. Cells and elements are numbers here, and each line is a list of cells.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..problem.problem import Problem
from ..support.labels import GroundSet, sorted_labels

if TYPE_CHECKING:
    from ..display.descriptions import Cells

# Pairs that share few rows and columns would make a huge table that is nearly empty.
# So a table with more places than this may have at most so many places for each cell.
_MAX_PLACES_OF_ANY_TABLE = 10_000
_MAX_PLACES_PER_CELL = 4


class CellTable(NamedTuple):
    """Cells that are pairs, laid out in rows and columns."""

    row_names: Sequence[Any]
    column_names: Sequence[Any]
    #: For each row and each column, the number of the cell there, or ``None``.
    cell_at: Sequence[Sequence[int | None]]


def cells_of(
    problem: Problem,
    entries: Sequence[int] | None,
    marked: Collection[int] = (),
    note: str = "",
    shown_lines: Sequence[int] | None = None,
) -> Cells:
    """Return the cells of an arrangement's problem as the plain data that the display draws.

    ``entries`` has the element in each cell, or is ``None`` if the cells are to stay empty. The
    ``marked`` cells are highlighted, and ``note`` stands below the picture. ``shown_lines`` are the
    positions of the lines to draw, by default all.

    The result's ``table`` is ``None`` unless the cells form one. Its ``run`` is the length of the
    lines if the cells form a ring, and else 0.
    """
    from ..display.descriptions import Cells

    assert problem.cells is not None and problem.layout is not None
    lines = problem.layout.lines
    if shown_lines is None:
        shown_lines = range(len(lines))
    return Cells(
        names=problem.cells.elements,
        entries=None if entries is None else problem.ground.labels(entries),
        lines={k: lines[k] for k in shown_lines},
        table=_as_table(problem.cells),
        run=len(lines[0]) if _is_ring(len(problem.cells), lines) else 0,
        marked=marked,
        note=note,
    )


def _as_table(cells: GroundSet) -> CellTable | None:
    """Return the table of the cells, or ``None`` if they are not all pairs or are too scattered.

    ``cells.elements`` are the user's names of the cells, and ``cells.index`` gives each its number.
    The cell (i, j) is in row i and column j, and the rows and the columns are sorted.
    """
    names: Sequence[Any] = cells.elements
    if not names or not all(isinstance(name, tuple) and len(name) == 2 for name in names):
        return None
    rows = sorted_labels({i for i, _ in names})
    columns = sorted_labels({j for _, j in names})
    if len(rows) * len(columns) > max(_MAX_PLACES_OF_ANY_TABLE, _MAX_PLACES_PER_CELL * len(names)):
        return None
    number = cells.index
    return CellTable(rows, columns, [[number.get((i, j)) for j in columns] for i in rows])


def _is_ring(n: int, lines: Sequence[Sequence[int]]) -> bool:
    """Return whether the lines are the n runs of one length, above 1 and below n, round 0..n-1."""
    if not lines or len(lines) != n:
        return False
    length = len(lines[0])
    if not 1 < length < n:
        return False
    runs = {frozenset((start + k) % n for k in range(length)) for start in range(n)}
    return set(map(frozenset, lines)) == runs
