"""The result of ``arrange``.

Inside, cells and elements are numbers. The problem's ``cells`` and ``ground`` have the user's labels.
Its ``layout`` says what is asked: the ``lines``, each a list of cells; the *pools*, which are the
lists of candidates, with ``pool_of`` each cell; and how often an element may be used. Its ``goal``
holds the costs, if there are any. ``base.py`` says what a *fault* is.

``cells_of`` describes the cells for display. Its ``table`` is ``None`` unless the cells are pairs
(i, j), and then has the names of the rows, those of the columns, and the number of the cell at each
position, or ``None``. Its ``run`` is 0 unless the lines are all the stretches of one length round
the cycle of the cells 0, 1, 2, ...
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from ..core.model import proofs
from ..display.tables import EMPTY, Lines, Table, Tabular, label_text, text_table
from ..problem.constraints import with_all_matroids
from ..problem.problem import LARGE, Problem
from ..support.labels import brief, counted
from ..support.sets import ElementSet
from .base import raise_first_fault
from .cell_shapes import cells_of
from .certificates import Certificate, certificate
from .exporting import Evidence, ExportableResult
from .objective import WithObjective

# With more than this, an arrangement prints as a line that tells only its size.
_MAX_PRINTED_CELLS = 400
_MAX_CYCLIC_ORDER_CHARACTERS = 400
#: A longer entry is printed cut short.
_MAX_ENTRY_CHARACTERS = 200
#: A fault names at most so many elements of a circuit.
_MAX_NAMED_ELEMENTS = 20


class Arrangement(WithObjective, Tabular, ExportableResult, Mapping[Any, Any]):
    """
    A read-only mapping from cells to elements, in which the entries of each line are independent.

    It comes from :func:`arrange`. If the cells are pairs ``(i, j)``, it is shown as a table.

    EXAMPLES::

        sage: cells = {(0, 0): [0], (0, 1): [1, 2], (1, 0): [1]}
        sage: a = arrange(matroids.Uniform(2, 4), cells=cells, lines=[[(0, 0), (1, 0)]]); a
        [0 2]
        [1]
        sage: a[0, 1], len(a), loads(dumps(a)) == a
        (2, 3, True)
    """

    _stored_as = "Arrangement"

    def __init__(
        self,
        problem: Problem,
        entries: Sequence[int],
        method: str,
        proof: proofs.Proof | None = None,
    ) -> None:
        """``entries[p]`` is the element in cell p, and ``method`` the algorithm that found them.

        If there are costs, ``proof`` is that of their lower bound.
        """
        assert problem.cells is not None and problem.layout is not None
        self._problem = problem
        self._cells = problem.cells
        self._layout = problem.layout
        self._entries = entries
        self._method = method
        self._proof = proof

    def __getitem__(self, cell: Hashable) -> Any:
        x = self._entries[self._cells.index[cell]]
        return self._problem.ground.elements[x]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._cells.elements)

    def __len__(self) -> int:
        return len(self._cells)

    def __bool__(self) -> bool:
        """Return ``True``: even an arrangement without cells is a solution."""
        return True

    def to_dict(self) -> dict[Any, Any]:
        """
        Return the dict from cell to element.

        EXAMPLES::

            sage: arrange(matroids.Uniform(2, 3), cells={"a": [0, 1], "b": [0]}, lines=[]).to_dict()
            {'a': 1, 'b': 0}
        """
        return dict(zip(self, self._problem.ground.labels(self._entries), strict=True))

    def lines(self) -> list[Any]:
        """
        Return the entries of each line, as Sage sets, in the order of the lines.

        EXAMPLES::

            sage: arrange(matroids.Uniform(2, 3), cells={"a": [0, 1], "b": [0]}, lines=["ab"]).lines()
            [{0, 1}]
        """
        labels = self._problem.ground.labels
        return [ElementSet(labels(entries)) for entries in self._entries_by_line()]

    def leftover(self) -> Any:
        """
        Return the set of the elements that fill no cell.

        EXAMPLES::

            sage: arrange(matroids.Uniform(2, 3), cells={"a": [0, 1], "b": [0]}, lines=[]).leftover()
            {2}
        """
        unused = sorted(set(range(len(self._problem.ground))).difference(self._entries))
        return ElementSet(self._problem.ground.labels(unused))

    def is_optimal(self) -> bool:
        """
        Return whether it is proved that no arrangement is cheaper. ``False`` means "not proved".

        EXAMPLES::

            sage: arrange(matroids.Uniform(2, 3), cells="ab", lines=["ab"], costs=lambda p, e: e).is_optimal()
            True
        """
        return bool(self._value() == self._least_value())

    def certificate(self) -> Certificate:
        """
        Return the proof of :meth:`objective_bound`.

        EXAMPLES::

            sage: found = arrange(matroids.Uniform(2, 3), cells="ab", lines=["ab"], costs=lambda p, e: e)
            sage: found.certificate().objective_bound()
            1
        """
        self._required_goal()  # which raises an error if there are no costs
        assert self._proof is not None
        return certificate(self._problem, self._proof)

    def _loads(self) -> Sequence[int]:
        """Return the cost of each cell's entry, in the whole numbers that the algorithms use."""
        costs_in = self._required_goal().objective.row
        return [costs_in(cell)[x] for cell, x in enumerate(self._entries)]

    def verify(self, *matroids: Any) -> bool:
        """
        Check the entries, and return ``True`` or raise a ``ValueError`` that names the fault.

        The input is that of :meth:`Coloring.verify`.

        EXAMPLES::

            sage: arrange(matroids.Uniform(2, 4), cells="abcd", lines=["ab", "cd"]).verify()
            True
        """
        # Any matroids that were passed take the place of the problem's own. If they are fewer, its own
        # are checked as well, and a loaded result that lacks them raises an error.
        problem = with_all_matroids(self._problem, matroids)
        raise_first_fault(self._faults(problem))
        return True

    def _entries_by_line(self) -> list[list[int]]:
        """Return, for each line, the numbers of the elements in its cells."""
        return [[self._entries[cell] for cell in line] for line in self._layout.lines]

    def _faults(self, problem: Problem, quick: bool = False) -> Iterator[str]:
        """Yield faults if this is no arrangement of ``problem``, or contradicts its proof.

        Callers read only the first fault, so the costs are added up only once each cell has a
        candidate. The inherited ``_objective_faults`` yields a fault if they are below the proof's
        lower bound. ``_line_faults`` says what ``quick`` does.
        """
        yield from self._cell_faults()
        if problem.goal is not None:
            yield from self._objective_faults()
        yield from self._use_faults(problem)
        yield from self._line_faults(problem, quick)

    def _cell_faults(self) -> Iterator[str]:
        """Yield a fault for each cell that does not hold one of its candidates."""
        layout = self._layout
        if not len(self._entries) == len(self._cells) == len(layout.pool_of):
            yield "not every cell has one entry"
        pools = [set(candidates) for candidates in layout.pools]
        for cell, pool, x in zip(self, layout.pool_of, self._entries, strict=True):
            if x not in pools[pool]:
                yield f"the entry of the cell {cell!r} is not one of its candidates"

    def _use_faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault for each element that fills too few cells, or too many."""
        layout = self._layout
        uses = Counter(self._entries)
        for x, element in enumerate(problem.ground.elements):
            if not layout.min_uses <= uses[x] <= layout.max_uses:
                yield f"{element!r} fills {counted(uses[x], 'cell')}"

    def _line_faults(self, problem: Problem, quick: bool) -> Iterator[str]:
        """Yield a fault for each line that repeats an element, or is dependent in a matroid.

        An adapter's ``rank`` asks the user's matroid. With ``quick`` and more than ``LARGE``
        elements, ``quick_rank`` is used, which gets the same rank faster from the matrix of a
        linear matroid. ``problem.circuit`` returns the labels of a circuit among dependent
        elements.
        """
        ground = problem.ground
        may_ask_matrix = quick and len(ground) > LARGE
        for k, entries in enumerate(self._entries_by_line()):
            if len(set(entries)) < len(entries):
                repeated, _count = Counter(entries).most_common(1)[0]
                yield f"line {k} holds {ground.elements[repeated]!r} twice"
            for i, adapter in enumerate(problem.matroids(), start=1):
                rank = adapter.quick_rank if may_ask_matrix else adapter.rank
                if rank(ground.labels(entries)) < len(entries):
                    circuit = brief(problem.circuit(adapter, entries), _MAX_NAMED_ELEMENTS)
                    yield f"line {k} is dependent in matroid {i}: it contains the circuit {circuit}"

    def _evidence(self) -> Evidence:
        return Evidence(self._problem, self._entries, self._proof)

    def explain(self) -> str:
        """
        Return a few lines on what was asked, and how it was found.

        EXAMPLES::

            sage: arrange(matroids.Uniform(2, 4), cells="abcd", lines=["ab", "cd"]).explain()
            Each of the 4 cells holds one of its candidates.
            In each of the 2 lines, the entries are different and independent.
            No element fills more than 1 cell, and none of the 4 is left over.
            The arrangement was found by Edmonds' algorithm.
        """
        layout = self._layout
        uses = Counter(self._entries)
        most_uses = max(uses.values(), default=0)
        left_over = layout.elements - len(uses)  # ``layout.elements`` is the number of all elements
        verb = "are" if left_over > 1 else "is"
        sentences = [
            f"Each of the {counted(len(self), 'cell')} holds one of its candidates.",
            f"In each of the {counted(len(layout.lines), 'line')}, the entries are different and independent.",
            f"No element fills more than {counted(most_uses, 'cell')}, "
            f"and {left_over or 'none'} of the {layout.elements} {verb} left over.",
            f"The arrangement was found by {self._method}.",
        ]
        if self._problem.goal is not None:  # the proof of the lower bound, and then the cost
            sentences += [f"{self.certificate()}.", f"{self._caption()}."]
        return Lines("\n".join(sentences))  # a string that prints without quotes

    def plot(self, view: str | None = None, **options: Any) -> Any:
        """
        Return a picture, as Sage ``Graphics``.

        INPUT:

        - ``view`` -- by default the first of these that suits the cells:

          - ``"table"``: cells that are pairs ``(i, j)``
          - ``"ring"``: a cyclic order, whose lines are all the runs of one length
          - ``"lines"``: the entries of each line, which suits any arrangement

        - ``options`` -- ``colors``, ``fontsize``, ``show_legend``, and those for Sage's ``show``

        EXAMPLES::

            sage: lines = [[i, (i + 1) % 5] for i in range(5)]
            sage: arrange(matroids.Uniform(2, 5), cells=range(5), lines=lines).plot("ring")
            Graphics object consisting of ... graphics primitives
        """
        from ..display.cells import plot_cells

        note = "" if self._problem.goal is None else f"{self._caption()}."
        return plot_cells(cells_of(self._problem, self._entries, note=note), view, options)

    def _caption(self) -> str:
        """Return a line with the arrangement's size, and with its cost if it has one."""
        lines = counted(len(self._layout.lines), "independent line")
        subject = f"Arrangement of {counted(len(self), 'cell')} with {lines}"
        if self._problem.goal is None:
            return subject
        return subject + self._objective_in_words()

    def _repr_(self) -> str:
        """Return the entries if they can be printed, and the caption if not or if there is a cost."""
        entries = self._printed_entries()
        if not entries:
            return self._caption()
        if self._problem.goal is None:
            return entries
        return f"{entries}\n{self._caption()}"

    def _printed_entries(self) -> str | None:
        """Return the entries as a matrix or a cyclic order, or ``None`` if only the caption will do.

        That is so if the cells form neither, if there are none or too many, or if the cyclic order is
        too long. ``label_text`` cuts a label short, and ``text_table`` lays rows out as a matrix.
        """
        if not 0 < len(self) <= _MAX_PRINTED_CELLS:
            return None
        cells = cells_of(self._problem, self._entries)
        labels = self._problem.ground.labels(self._entries)
        texts = [label_text(label, _MAX_ENTRY_CHARACTERS) for label in labels]
        if cells.table is not None:
            _row_names, _column_names, cell_at = cells.table
            return text_table([["" if p is None else texts[p] for p in row] for row in cell_at])
        if cells.run:
            cyclic_order = f"Cyclic order [{', '.join(texts)}]"
            if len(cyclic_order) <= _MAX_CYCLIC_ORDER_CHARACTERS:
                return cyclic_order
        return None

    def _table(self) -> Table:
        """Return the table for HTML and LaTeX: a matrix if the cells form one, and else a list.

        A ``Table`` takes a caption, a header and rows of labels. ``EMPTY`` leaves a place blank.
        """
        cells = cells_of(self._problem, self._entries)
        if cells.table is None:
            return Table(self._caption(), ["cell", "entry"], list(self.items()))
        labels = self._problem.ground.labels(self._entries)
        row_names, column_names, cell_at = cells.table
        rows = []
        for name, row in zip(row_names, cell_at, strict=True):
            entries = [EMPTY if p is None else labels[p] for p in row]
            rows.append([name, *entries])
        return Table(self._caption(), [EMPTY, *column_names], rows)

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Mapping) and self.to_dict() == dict(other)

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def _data(self) -> dict[str, Any]:
        return {
            "problem": self._problem.data(),
            "entries": list(self._entries),
            "method": self._method,
            "proof": None if self._proof is None else proofs.to_data(self._proof),
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Arrangement:
        """Return the arrangement of a stored form. An early one has no entry for the proof."""
        stored_proof = data.get("proof")
        proof = None if stored_proof is None else proofs.from_data(stored_proof)
        return cls(Problem.from_data(data["problem"]), data["entries"], data["method"], proof)
