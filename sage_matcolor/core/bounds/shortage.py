"""Counting arguments against an arrangement, after Hall and Rado."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache

from ..engine.stage import DirectStage, Signal, Stage, Work
from ..model.instance import Instance
from ..model.layout import Layout
from ..model.proofs import CellShortage
from ..oracles.transversal import Transversal
from ..polynomial.assignment import assignment, hall_violation
from ..polynomial.intersection import Intersection


def places(
    layout: Layout, proof: CellShortage, rank: Callable[[list[int]], int]
) -> tuple[int, int]:
    """How many places there are, and how many are needed."""
    cells, X = set(proof.cells), set(proof.elements)
    needed = len(cells) if proof.of_cells else layout.min_uses * len(X)
    there = layout.max_uses * len(layout.reach(proof.cells) - X) * proof.of_cells
    takes = [not X.isdisjoint(pool) for pool in layout.pools]
    cells = {cell for cell in cells if takes[layout.pool_of[cell]]}
    if proof.weights:
        return there + _weighted_places(layout, proof, cells, rank), needed
    for k in proof.lines:
        if group := [cell for cell in layout.lines[k] if cell in cells]:
            cells.difference_update(group)
            there += min(len(group), rank(sorted(layout.reach(group) & X)))
    return there + len(cells), needed


def _weighted_places(
    layout: Layout, proof: CellShortage, cells: set[int], rank: Callable[[list[int]], int]
) -> int:
    """For lines that overlap. A cell on which the weights add up to too little has the rest itself."""
    X, lacking, total = set(proof.elements), dict.fromkeys(cells, proof.unit), 0
    rank_of = cache(lambda pools: rank(sorted({x for g in pools for x in layout.pools[g]} & X)))
    for k, weight in zip(proof.lines, proof.weights, strict=False):
        group = [cell for cell in layout.lines[k] if cell in cells]
        total += weight * min(len(group), rank_of(frozenset(layout.pool_of[p] for p in group)))
        for cell in group:
            lacking[cell] -= weight
    return (total + sum(max(0, own) for own in lacking.values())) // proof.unit


def checked(instance: Instance, proofs: Iterable[CellShortage]) -> CellShortage | None:
    """The first of them that holds."""

    def rank(elements: list[int]) -> int:
        least = len(elements)
        for matroid in instance.matroids:
            least = min(least, own := matroid.rank(elements))
            matroid.confirm(elements, own)
        return least

    assert instance.layout is not None
    for proof in proofs:
        there, needed = places(instance.layout, proof, rank)
        if there < needed:
            return proof._replace(room=there)
    return None


class ShortLines(DirectStage):
    """A cell with no candidate, and a line that is longer than the rank."""

    name = "counting the candidates of the lines"
    timed = False

    def apply(self) -> None:
        instance, layout = self.state.instance, self.state.layout
        rank = min([instance.n, *(matroid.full_rank() for matroid in instance.matroids)])
        for cell, g in enumerate(layout.pool_of):
            if not layout.pools[g]:
                return self.state.prove(CellShortage([cell], [], [], True))
        long = (k for k, line in enumerate(layout.lines) if len(line) > rank)
        proofs = (CellShortage(layout.lines[k], [k], range(instance.n), True) for k in long)
        self.state.prove(checked(instance, proofs))


class Assignment(DirectStage):
    """Whether the cells can be filled at all, if the lines are left aside. That starts the search."""

    name = "a flow"

    def apply(self) -> None:
        state, layout = self.state, self.state.layout
        if (entries := assignment(layout, state.random)) is None:
            return state.prove(checked(state.instance, [hall_violation(layout)]))
        state.assignment = entries
        if not any(len(line) > 1 for line in layout.lines):
            state.offer(entries, self.name)


class EachLine(Stage):
    """Rado's theorem: a line alone can be filled unless some of its cells lie in a small flat."""

    name = "the rank of each line"

    def work(self, target: int) -> Work:
        state, layout, n = self.state, self.state.layout, self.state.instance.n
        seen = set()
        for k, line in enumerate(layout.lines):
            if (pools := tuple(sorted(layout.pool_of[cell] for cell in line))) in seen:
                continue
            seen.add(pools)
            yield 1000 + 3 * sum(len(layout.pools[g]) for g in pools) * state.instance.probe_steps()
            reach, cells_of = sorted(layout.reach(line)), [list[int]() for _ in range(n)]
            for j, cell in enumerate(line):
                for x in layout.candidates(cell):
                    cells_of[x].append(j)
            inner = state.instance.on(reach)
            choices = Transversal([cells_of[x] for x in reach])
            for matroid in inner.matroids or [Transversal([[x] for x in reach])]:
                common = Intersection(matroid, choices, 1, state.monitor)
                if (sets := common.grow(range(len(reach)), len(line))) is not None:
                    flat = {reach[x] for x in matroid.closure(matroid.basis(sets[0]))}
                    cells = [cell for cell in line if flat.issuperset(layout.candidates(cell))]
                    state.prove(
                        checked(state.instance, [CellShortage(cells, [k], sorted(flat), True)])
                    )
                    yield Signal.END_TURN
