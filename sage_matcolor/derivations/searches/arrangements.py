"""The search for the entries of some cells, with which some lines keep some rank constraints.

The classes of the case are the proof's lines, cut down to its cells. A line *holds* an element if one of
its cells does. A loop is no candidate of a cell that is on any line.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, partial

from ...checker.one_instance.facts import Fact
from ...checker.one_instance.inequalities import Inequality, negated
from ...core.exact.sat import FINDING
from ...core.model import proofs
from ...problem.problem import Problem
from ..classes import Classes
from ..writer import AT_LEAST, AT_MOST, Writer
from .formula import Formula, no_fewer, no_more


def arrangement_refuted_by_search(
    writer: Writer, problem: Problem, proof: proofs.NoArrangement
) -> Fact:
    """Begin the case, and return the contradiction that the proof's cells cannot be filled."""
    return _Search(writer, problem, proof).contradiction()


class _Search:
    """The clauses of the proof's cells and lines, as ``core/exact/cells.py`` has them."""

    def __init__(self, writer: Writer, problem: Problem, proof: proofs.NoArrangement) -> None:
        """Begin the case. After the proof's lines it gets one for each cell that has to be kept from loops."""
        assert problem.layout is not None
        self._writer = writer
        self._proof = proof
        self._layout = layout = problem.layout
        cells = set(proof.cells)
        self._lines = [[cell for cell in layout.lines[k] if cell in cells] for k in proof.lines]
        chosen = [[k, line] for k, line in zip(proof.lines, self._lines, strict=True)]

        self._loops = {x for c in proof.constraints if c.rank == 0 for x in c.elements}
        self._loopless = layout.without_loops(self._loops)
        #: For each cell with a loop among its candidates, a line of the case that has just that cell.
        self._line_against_loops = {}
        lines_at = layout.lines_at()
        for cell in proof.cells:
            if len(self._loopless.candidates(cell)) < len(layout.candidates(cell)):
                self._line_against_loops[cell] = len(chosen)
                chosen.append([lines_at[cell][0], [cell]])
        writer.begin_case(chosen=chosen)
        self._classes = Classes(writer, problem)
        self._formula = Formula(writer)
        self._filled = cache(self._has_entry)
        self._given = cache(writer.fact)

    def _placings(self, cells: Sequence[int]) -> dict[int, list[int]]:
        """Return, for each candidate of these cells, the variables that put it in one of them."""
        placings = defaultdict(list)
        for cell in cells:
            for x in self._loopless.candidates(cell):
                placings[x].append(self._writer.in_cell(x, cell))
        return placings

    def _has_entry(self, cell: int) -> Fact:
        """Return that the cell holds one of its candidates that are no loops."""
        writer = self._writer
        loops = (
            self._loops.intersection(self._layout.candidates(cell))
            if cell in self._line_against_loops
            else ()
        )
        absent = [writer.fact("entries", self._line_against_loops[cell], [cell], x) for x in loops]
        return writer.add(writer.fact("candidates", AT_LEAST, cell), *absent)

    def contradiction(self) -> Fact:
        """Return the end of the solver's refutation."""
        writer, formula = self._writer, self._formula
        for cell in self._proof.cells:
            entries = [writer.in_cell(x, cell) for x in self._loopless.candidates(cell)]
            formula.add(no_fewer(entries, 1), partial(self._filled, cell))
            formula.add(no_more(entries, 1), partial(self._given, "candidates", AT_MOST, cell))
        held = [self._add_line(k) for k in range(len(self._lines))]
        self._add_uses()
        for constraint in self._proof.constraints:
            bound = self._classes.keeps(constraint)
            for k, elements in enumerate(held):
                variables = [writer.in_class(x, k) for x in constraint.elements if x in elements]
                formula.add(
                    no_more(variables, constraint.rank), partial(writer.one_class, bound, k)
                )
        return formula.refuted(FINDING)

    def _add_line(self, k: int) -> set[int]:
        """Add that the k-th line holds an element just if one of its cells does. Return its candidates.

        A line with only as many candidates as cells holds them all. Both directions are said through
        the variable of the line, which also keeps an element out of two of its cells.
        """
        writer, formula = self._writer, self._formula
        line = self._lines[k]
        placings = self._placings(line)

        def only_if_placed(x: int) -> Fact:
            return writer.fact("line", AT_LEAST, k, [x])

        def all_are_held() -> Fact:
            return writer.add(
                *map(self._filled, line), writer.fact("line", AT_MOST, k, list(placings))
            )

        for x, variables in placings.items():
            difference = dict.fromkeys(variables, 1) | {writer.in_class(x, k): -1}
            formula.add(Inequality(difference, 0), partial(writer.fact, "line", AT_MOST, k, [x]))
            formula.add(Inequality(negated(difference), 0), partial(only_if_placed, x))
        if len(placings) <= len(line):
            formula.add(
                no_fewer([writer.in_class(x, k) for x in placings], len(line)), all_are_held
            )
        return set(placings)

    def _add_uses(self) -> None:
        """Add that each element fills an allowed number of cells, and those that the others cannot.

        The latter is said of all cells, and of those of each pool. ``min_uses`` holds only of all the
        cells of the arrangement.
        """
        layout, formula, cells = self._layout, self._formula, self._proof.cells
        placings = self._placings(cells)
        for x, variables in placings.items():
            formula.add(
                no_more(variables, layout.max_uses), partial(self._given, "uses", AT_MOST, x)
            )
        if len(cells) == len(layout.pool_of):
            for x in range(layout.elements):
                formula.add(
                    no_fewer(placings.get(x, ()), layout.min_uses), partial(self._used_enough, x)
                )
        by_pool = defaultdict(list)
        for cell in cells:
            by_pool[self._loopless.pool_of[cell]].append(cell)
        for some in [cells, *by_pool.values()]:
            candidates = self._placings(some)
            left_by_others = len(some) - layout.max_uses * (len(candidates) - 1)
            for x, variables in candidates.items():
                others = candidates.keys() - {x}
                formula.add(
                    no_fewer(variables, left_by_others),
                    partial(self._left_by, sorted(others), some),
                )

    def _used_enough(self, x: int) -> Fact:
        """Return that x fills ``min_uses`` cells, none of which is on a line if x is a loop."""
        writer = self._writer
        lines = self._line_against_loops.items() if x in self._loops else ()
        absent = [writer.fact("entries", line, [cell], x) for cell, line in lines]
        return writer.add(writer.fact("uses", AT_LEAST, x), *absent)

    def _left_by(self, others: Sequence[int], cells: Sequence[int]) -> Fact:
        """Return that the cells are filled, and not more often by the ``others`` than those may be used."""
        uses = [self._given("uses", AT_MOST, y) for y in others]
        return self._writer.add(*map(self._filled, cells), *uses)
