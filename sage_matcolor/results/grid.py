"""The result of ``rota_grid``.

A grid holds either elements of a matroid or vectors, and ``None`` in its empty cells. One element
may stand in several rows. So ranks are asked of the *cell matroid*, whose elements are the filled
cells (i, j), and in which cells with the same entry are parallel.

``Pullback(M, image)`` is the matroid on the keys of ``image`` in which a set has the rank of its
images, and it keeps M as its ``matroid``. ``Columns`` is the matroid of the labelled columns of a
matrix. ``adapt`` wraps any matroid, to ask it for ranks. A *Rota grid* of m bases of rank r has the
bases as its rows, and max(m, r) independent columns.

A grid is found as a coloring of the pairs (i, position in basis i), whose colors are the columns.
Its first matroid is the cell matroid of the given bases, and its second has the bases as its parts.
A grid from a file of *format 1*, the oldest, lacks that coloring. A loaded coloring whose file could
not hold its matroids has ``None`` as the ``adapters`` of its problem.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.matroids.constructor import Matroid
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..adapters import adapt
from ..display.tables import EMPTY, Lines, Table, Tabular, label_text, text_table
from ..matroids.internal import Columns, Pullback, matrix_of_columns
from ..support.labels import counted
from .base import raise_first_fault
from .coloring import Coloring
from .exporting import Evidence, ExportableResult

#: A grid with more cells prints as a line that tells only its size.
_MAX_PRINTED_CELLS = 400
#: A longer entry is printed cut short.
_MAX_ENTRY_CHARACTERS = 200


def cell_matroid(rows: Sequence[Sequence[Any]], matroid: Any) -> Any:
    """Return the matroid on the filled cells (i, j), in which cells have the rank of their entries.

    The entries are elements of ``matroid``, or vectors over one field if that is ``None``.
    """
    entry_at = {
        (i, j): entry
        for i, row in enumerate(rows)
        for j, entry in enumerate(row)
        if entry is not None
    }
    if matroid is not None:
        return Pullback(matroid, entry_at)
    vectors = list(entry_at.values())
    field = vectors[0].base_ring() if vectors else QQ
    return Columns(matrix_of_columns(field, [vector.list() for vector in vectors]), list(entry_at))


class RotaGrid(Tabular, ExportableResult):
    """
    A grid whose row i is basis i, rearranged, and whose columns are independent.

    It comes from :func:`rota_grid`, and is immutable.

    EXAMPLES::

        sage: grid = rota_grid([[0, 1], [0, 2], [1, 2]], matroid=matroids.Uniform(2, 3)); grid
        [0 1 .]
        [2 . 0]
        [. 2 1]
        sage: len(grid), grid[1], grid[1][2], grid[1, 2]
        (3, [2, None, 0], 0, 0)
    """

    _stored_as = "RotaGrid"

    def __init__(
        self,
        rows: Sequence[Sequence[Any]],
        of_vectors: bool,
        matroid: Any = None,
        coloring: Coloring | None = None,
    ) -> None:
        """``of_vectors`` says whether the entries are vectors, or else elements of ``matroid``.

        A loaded grid has no ``matroid``, and finds it in its ``coloring``. Format 1 has neither.
        """
        self._rows = tuple(map(tuple, rows))
        self._of_vectors = of_vectors
        self._matroid = matroid
        self._coloring = coloring

    def __len__(self) -> int:
        return len(self._rows)

    def __bool__(self) -> bool:
        """Return ``True``: even a grid without rows is a solution."""
        return True

    def __getitem__(self, index: Any) -> Any:
        """Return the row ``grid[i]`` or the entry ``grid[i, j]``. Either index may be a slice."""
        if isinstance(index, slice):
            return self.rows()[index]
        if not isinstance(index, tuple):
            return list(self._rows[index])
        if len(index) != 2:
            raise IndexError(f"a cell has a row and a column, not {len(index)} indices")
        i, j = index
        if isinstance(i, slice):
            return [row[j] for row in self[i]]
        return self[i][j]

    def coloring(self) -> Coloring:
        """
        Return the :class:`Coloring` behind the grid.

        Its elements are the pairs ``(i, j)``, for element j of basis i. A color is a column.

        EXAMPLES::

            sage: rota_grid([[0, 1], [0, 1]], matroid=matroids.Uniform(2, 3)).coloring()
            Coloring of 4 elements with 2 colors (optimal)
        """
        if self._coloring is None:
            raise ValueError("this grid was saved in format 1, without the order of its bases")
        return self._coloring

    def permutations(self) -> list[list[Any]]:
        """
        Return, for each row, the position in its basis of each cell's entry, or ``None``.

        EXAMPLES::

            sage: rota_grid([[0, 1], [0, 1]], matroid=matroids.Uniform(2, 3)).permutations()
            [[0, 1], [1, 0]]
        """
        positions: list[list[Any]] = [[None] * len(row) for row in self._rows]
        for (i, position), column in self.coloring().to_dict().items():
            positions[i][column] = Integer(position)
        return positions

    def rows(self) -> list[list[Any]]:
        """
        Return the rows, with ``None`` in the empty cells.

        EXAMPLES::

            sage: rota_grid([[0, 1], [0, 1]], matroid=matroids.Uniform(2, 3)).rows()
            [[0, 1], [1, 0]]
        """
        return [list(row) for row in self._rows]

    def columns(self) -> list[list[Any]]:
        """
        Return the columns, with ``None`` in the empty cells.

        EXAMPLES::

            sage: rota_grid([[0, 1]], matroid=matroids.Uniform(2, 3)).columns()
            [[0], [1]]
        """
        return [list(column) for column in zip(*self._rows, strict=True)]

    def matroids(self) -> list[Any]:
        """
        Return a list of one matroid: that of the elements, or that of the vectors.

        In the latter, the element ``(i, j)`` is the vector in row i and column j.

        EXAMPLES::

            sage: rota_grid([identity_matrix(2)] * 2).matroids()
            [Linear matroid of rank 2 on 4 elements represented over the Rational Field]
        """
        if self._of_vectors:
            cells = cell_matroid(self._rows, matroid=None)
            # The keys of ``cells.column`` are the filled cells, in the order of the matrix's columns.
            return [Matroid(groundset=list(cells.column), matrix=cells.matrix)]
        if self._matroid is not None:
            return [self._matroid]
        if self._coloring is None or self._coloring._problem.adapters is None:
            raise ValueError("this loaded grid does not hold its matroid: pass it to verify()")
        pullback = self._coloring.matroids()[0]  # the cell matroid of the bases as they were given
        return [pullback.matroid]

    def explain(self) -> str:
        """
        Return a few lines on what the grid shows, and on the coloring behind it.

        EXAMPLES::

            sage: rota_grid([identity_matrix(2)] * 2).explain()
            Rota grid of 2 rows and 2 columns: each row is one of the bases, and each column is independent.
            The columns are the colors of a coloring, in which matroid 2 has the bases as its parts.
            ...
        """
        lines = [
            f"{self._caption()}: each row is one of the bases, and each column is independent."
        ]
        if self._coloring is not None:
            lines.append(
                "The columns are the colors of a coloring, in which matroid 2 has the bases as its parts."
            )
            lines.append(self._coloring.explain())
        return Lines("\n".join(lines))

    def verify(self, matroid: Any = None) -> bool:
        """
        Check that the rows are bases and the columns independent; ``True``, or a ``ValueError``.

        INPUT:

        - ``matroid`` -- for a grid of elements, the matroid to check against (default: its own)

        EXAMPLES::

            sage: rota_grid([identity_matrix(2)] * 2).verify()
            True
        """
        if self._of_vectors and matroid is not None:
            raise ValueError("a grid of vectors is checked by itself: pass no matroid")
        if not self._of_vectors:
            if matroid is None:
                (matroid,) = self.matroids()
            raise_first_fault(self._foreign_entry_faults(matroid))
        raise_first_fault(self._faults(matroid))
        return True

    def _foreign_entry_faults(self, matroid: Any) -> Iterator[str]:
        """Yield a fault for each entry that is no element of ``matroid``."""
        groundset = adapt(matroid).groundset()
        for row in self._rows:
            for entry in row:
                if entry is not None and entry not in groundset:
                    yield f"{entry!r} is in the grid but not in the matroid"

    def _faults(self, matroid: Any) -> Iterator[str]:
        """Yield each way in which this is no Rota grid. ``matroid`` is ``None`` for vectors.

        A row of vectors has to be a basis of the span of all the vectors.

        The coloring is kept beside the rows, and ``permutations`` reads it, so the two have to fill
        the same cells. A grid of format 1 has no coloring, and one without elements is not compared.
        """
        cells = adapt(cell_matroid(self._rows, matroid))
        filled = cells.groundset()
        rank = cells.rank(filled) if matroid is None else matroid.full_rank()
        height = len(self._rows)
        width = len(self.columns())
        for i in range(height):
            row = filled.intersection((i, j) for j in range(width))
            if len(row) != rank or cells.rank(row) != rank:
                yield f"row {i} is not a basis"
        for j in range(width):
            column = filled.intersection((i, j) for i in range(height))
            if cells.rank(column) < len(column):
                yield f"column {j} is dependent"
        promised_width = max(height, rank)
        if any(len(row) != promised_width for row in self._rows):
            yield f"the grid does not have {counted(promised_width, 'column')}"
        if self._coloring is not None:
            # An element (i, position) of the coloring stands in row i, and its color is the column.
            colored = [(i, column) for (i, _), column in self._coloring.to_dict().items()]
            if colored and (len(colored) != len(filled) or set(colored) != filled):
                yield "the grid's cells are not those of its coloring"

    def _evidence(self) -> Evidence:
        """Return the grid as a coloring of its filled cells by their columns, with the rows as parts.

        It takes as many colors as a row or the whole has to: the rank, or the number of rows.
        """
        from ..core.model.proofs import Dense
        from ..matroids.partition import CapacitatedPartitionMatroid
        from ..problem.constraints import read_problem

        if self._coloring is not None and self._coloring._problem.adapters is not None:
            return self._coloring._evidence()
        cells = cell_matroid(self._rows, None if self._of_vectors else self.matroids()[0])
        filled = cells.groundset()
        rows = [[cell for cell in filled if cell[0] == i] for i in range(len(self._rows))]
        problem = read_problem([cells, CapacitatedPartitionMatroid(rows, 1)], caller="export")
        columns = [j for _, j in problem.ground.labels(range(len(filled)))]
        if not filled:
            return Evidence(problem, columns, proof=None)
        one_row = Dense(1, [problem.ground.index[cell] for cell in rows[0]], 1)
        everything = Dense(0, range(len(filled)), len(rows[0]))
        return Evidence(problem, columns, max(one_row, everything, key=lambda dense: dense.bound))

    def plot(self, **options: Any) -> Any:
        """
        Return the grid as Sage ``Graphics``, one hue for each column.

        Where the entries do not fit, it shows :meth:`permutations`, as numbers or shades.

        INPUT:

        - ``options`` -- ``colors``, and those for Sage's ``show``, such as ``figsize`` and ``title``

        EXAMPLES::

            sage: rota_grid([identity_matrix(3)] * 3).plot()
            Graphics object consisting of ... graphics primitives
        """
        from ..display.descriptions import Grid
        from ..display.views import plot_grid

        permutations = None if self._coloring is None else self.permutations()
        return plot_grid(Grid(self._rows, permutations), options)

    def _caption(self) -> str:
        """Return a line with the grid's size."""
        rows = counted(len(self._rows), "row")
        columns = counted(len(self.columns()), "column")
        return f"Rota grid of {rows} and {columns}"

    def _repr_(self) -> str:
        """Return the grid as Sage prints a matrix, or the caption if it is empty or too large."""
        cell_count = len(self._rows) * len(self.columns())
        if not 0 < cell_count <= _MAX_PRINTED_CELLS:
            return self._caption()
        texts = [
            ["." if entry is None else label_text(entry, _MAX_ENTRY_CHARACTERS) for entry in row]
            for row in self._rows
        ]
        return text_table(texts) or self._caption()  # the table is ``None`` if it is too long

    def _table(self) -> Table:
        """Return the table for HTML and LaTeX, with the rows and the columns numbered."""
        rows = []
        for i, row in enumerate(self._rows):
            entries = [EMPTY if entry is None else entry for entry in row]
            rows.append([i, *entries])
        return Table(self._caption(), ["basis", *range(len(self.columns()))], rows)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, RotaGrid) and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def _data(self) -> dict[str, Any]:
        return {"rows": self._rows, "of_vectors": self._of_vectors, "coloring": self._coloring}
