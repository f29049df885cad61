"""The clauses of an arrangement.

An arrangement fills each *cell* with one of its candidates. The entries of each *line* of cells are
different and independent, and each element is used in an allowed number of cells. The cells that
have the same candidates share a *pool*. ``cnf.py`` explains literals, clauses and models.

Names from other modules:

- An ``Encoding`` hands out variables with ``fresh``. Its ``at_most`` and ``at_least`` yield clauses
  that count true literals, and ``constraint_clauses`` those by which no class breaks a rank
  constraint.
- A layout has the number of ``elements``, and the ``lines`` as lists of cells. Each element is used
  from ``min_uses`` to ``max_uses`` times.
- ``layout.reach`` returns the elements that are a candidate of at least one of some cells.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ..model.layout import Layout
from ..model.proofs import RankConstraint
from .cnf import Clause, Encoding


class CellEncoding(Encoding):
    """``entry[cell][x]`` says that x fills the cell, and ``variable[x][k]`` that it is in the line k.

    So the lines are the classes of this encoding, and the clauses of a rank constraint bind all lines,
    as in a coloring they bind all colors.
    """

    has_named_colors = True

    def __init__(self, layout: Layout) -> None:
        """Make a variable for each cell and candidate, and name one for each line and candidate."""
        # With no class allowed, the base class makes each ``variable[x]`` an empty dict.
        super().__init__(allowed=[()] * layout.elements)
        self.layout = layout
        self.entry = [{x: self.fresh() for x in layout.candidates(cell)} for cell in layout.cells()]
        #: For each line, and each of its candidates, the variables that put it in a cell of the line.
        self._placings = [self._placings_in(line) for line in layout.lines]
        for k, placings_in_line in enumerate(self._placings):
            for x, placings in placings_in_line.items():
                if len(placings) == 1:  # to be in the line is to be in that cell
                    self.variable[x][k] = placings[0]
                else:
                    self.variable[x][k] = self.fresh()

    def _placings_in(self, cells: Iterable[int]) -> defaultdict[int, list[int]]:
        """Return, by each candidate of these cells, the variables that put it in one of them."""
        placings = defaultdict(list)
        for cell in cells:
            for x, literal in self.entry[cell].items():
                placings[x].append(literal)
        return placings

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        """Yield the clauses of the cells, of the lines, of the numbers of uses, and of the constraints.

        Every arrangement meets them. The lines of a model are independent only as far as these
        ``constraints`` say, and the rest is for the caller to test.
        """
        for choices in self.entry:  # each cell has exactly one entry
            yield list(choices.values())
            yield from self.at_most(list(choices.values()), 1)
        for k in range(len(self.layout.lines)):
            yield from self._line_clauses(k)
        yield from self._use_clauses()
        for constraint in constraints:
            yield from self.constraint_clauses(constraint)

    def _line_clauses(self, k: int) -> Iterator[Clause]:
        """Yield clauses by which an element is in the line k just if it fills one of its cells.

        They let no element fill two. So a line with only as many candidates as cells holds them all.
        A candidate of just one of its cells needs no tie, since one variable says both things.
        """
        needs_all_candidates = len(self._placings[k]) == len(self.layout.lines[k])
        for x, placings in self._placings[k].items():
            is_in_line = self.variable[x][k]
            if len(placings) > 1:  # exactly one of the placings and "it is not in the line" is true
                yield [-is_in_line, *placings]
                yield from self.at_most([*placings, -is_in_line], 1)
            if needs_all_candidates:
                yield [is_in_line]

    def _use_clauses(self) -> Iterator[Clause]:
        """Yield clauses by which each element fills an allowed number of cells."""
        layout = self.layout
        placings = self._placings_in(layout.cells())
        for x, least in enumerate(self._least_uses()):
            if len(placings[x]) > layout.max_uses:
                yield from self.at_most(placings[x], layout.max_uses)
            yield from self.at_least(placings[x], least)

    def _least_uses(self) -> list[int]:
        """Return, for each element, a number of cells that it fills in every arrangement.

        Of any set of cells, a candidate must fill those that the other candidates cannot, even if each
        is used as often as it may be. That is tried on all cells, and on the cells of each pool.
        No result is below ``min_uses``, which the question demands.
        """
        layout = self.layout
        least_uses = [layout.min_uses] * layout.elements
        for cells in [layout.cells(), *layout.cells_by_pool()]:
            candidates = layout.reach(cells)
            left_by_others = len(cells) - layout.max_uses * (len(candidates) - 1)
            for x in candidates:
                least_uses[x] = max(least_uses[x], left_by_others)
        return least_uses

    def decode(self, model: Sequence[int]) -> list[int]:
        """Return the entry of each cell in this model."""
        return [
            next(x for x, variable in choices.items() if model[variable - 1] > 0)
            for choices in self.entry
        ]

    def classes(self, solution: Sequence[int]) -> Iterable[Sequence[int]]:
        """Yield the entries of each line, given the entry of each cell."""
        for line in self.layout.lines:
            yield [solution[cell] for cell in line]
