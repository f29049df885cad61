"""The clauses of an arrangement."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ..model.layout import Layout
from ..model.proofs import RankConstraint
from .cnf import Clause, Encoding


class CellEncoding(Encoding):
    """``entry[cell][x]`` says that x fills the cell, and ``variable[x][k]`` that it is in line k.

    So a circuit is forbidden in all lines at once, as it is in all colors.
    """

    has_named_colors = True

    def __init__(self, layout: Layout) -> None:
        super().__init__([()] * layout.elements)
        self.layout = layout
        self.entry = [{x: self.fresh() for x in layout.pools[g]} for g in layout.pool_of]
        self._ways: list[dict[int, list[int]]] = []
        for k, line in enumerate(layout.lines):
            self._ways.append(self._by_element(line))
            for x, ways in self._ways[k].items():
                self.variable[x][k] = ways[0] if len(ways) == 1 else self.fresh()

    def _by_element(self, cells: Iterable[int]) -> dict[int, list[int]]:
        ways = defaultdict(list)
        for cell in cells:
            for x, literal in self.entry[cell].items():
                ways[x].append(literal)
        return ways

    def clauses(self, constraints: Sequence[RankConstraint]) -> Iterator[Clause]:
        layout = self.layout
        for choices in self.entry:
            yield list(choices.values())
            yield from self.at_most(list(choices.values()), 1)
        for k, line in enumerate(layout.lines):
            for x, ways in self._ways[k].items():
                if len(ways) > 1:
                    yield [-self.variable[x][k], *ways]
                    yield from self.at_most([*ways, -self.variable[x][k]], 1)
                if len(self._ways[k]) == len(line):
                    yield [self.variable[x][k]]
        uses, needed = self._by_element(range(len(self.entry))), [layout.min_uses] * layout.elements
        # What the other candidates of some cells cannot fill, each one must.
        for cells in [range(len(self.entry)), *filter(None, layout.cells_by_pool())]:
            reach = layout.reach(cells)
            for x in reach:
                needed[x] = max(needed[x], len(cells) - layout.max_uses * (len(reach) - 1))
        for x, least in enumerate(needed):
            if len(uses[x]) > layout.max_uses:
                yield from self.at_most(uses[x], layout.max_uses)
            yield from self.at_least(uses[x], least)
        for constraint in constraints:
            yield from self.constraint_clauses(constraint)

    def decode(self, model: Sequence[int]) -> list[int]:
        return [next(x for x, v in choices.items() if model[v - 1] > 0) for choices in self.entry]

    def classes(self, solution: Sequence[int]) -> Iterable[Sequence[int]]:
        return ([solution[cell] for cell in line] for line in self.layout.lines)
