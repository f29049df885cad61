"""The proofs that there is no arrangement.

A *line* is a set of cells whose entries have to be different and independent. A *pool* is a set of
candidates that some cells share. A loop of any matroid can stand only in a cell that is on no line.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from ..adapters import adapt
from ..checker.basics import require
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import sum_of_multiples
from ..core.model import proofs
from ..core.model.layout import Layout
from ..core.model.proofs import RankConstraint
from ..matroids.partition import CapacitatedPartitionMatroid
from ..problem.problem import Problem
from .classes import Classes, ClassesOnPart
from .colorings import coloring_refuted
from .packings import packing_refuted
from .writer import AT_LEAST, AT_MOST, Multiple, Writer

CellProof = proofs.CellShortage | proofs.NoArrangement | proofs.DisjointLines


def refute_arrangement(writer: Writer, problem: Problem, proof: CellProof) -> None:
    """Write the one case, which refutes every arrangement."""
    if isinstance(proof, proofs.DisjointLines):
        contradiction = _lines_refuted(writer, problem, proof)
    elif isinstance(proof, proofs.CellShortage):
        writer.begin_case()
        contradiction = _Shortage(writer, problem, proof).contradiction()
    elif writer.skips_searches:
        writer.begin_case()
        contradiction = Classes(writer, problem).skipped_search(proof.constraints)
    else:
        from .searches.arrangements import arrangement_refuted_by_search

        contradiction = arrangement_refuted_by_search(writer, problem, proof)
    writer.end_case(contradiction)


def loops_of(problem: Problem) -> set[int]:
    """Return the elements that are loops in some matroid, by the matroids' own ranks."""
    adapters = problem.matroids()
    elements = range(len(problem.ground))
    return {x for x in elements if any(problem.rank(adapter, [x]) == 0 for adapter in adapters)}


class _Shortage:
    """The count of a ``CellShortage``, which ``core/bounds/shortage.py`` describes. X has its elements."""

    def __init__(self, writer: Writer, problem: Problem, proof: proofs.CellShortage) -> None:
        assert problem.layout is not None
        self._writer = writer
        self._proof = proof
        self._layout = problem.layout
        self._loops = loops_of(problem)
        self._loopless = problem.layout.without_loops(self._loops)
        self._lines_at = problem.layout.lines_at()
        self._in_elements = self._named(proof.elements)
        elements = set(proof.elements)
        pool_has_some = [not elements.isdisjoint(pool) for pool in self._loopless.pools]
        #: The proof's cells that X can fill.
        self._open = {cell for cell in proof.cells if pool_has_some[self._loopless.pool_of[cell]]}

    def _named(self, elements: Collection[int]) -> int:
        """Return a new feature of the cells, which says that the entry is one of these elements."""
        (feature,) = self._writer.new_features(1)
        self._writer.record("set", feature, sorted(elements))
        return feature

    def contradiction(self) -> Fact:
        """Return the sum of what the cells need and of what the lines allow.

        An open cell that the lines count less than once keeps a negative coefficient. The range of
        its variable then stands for the cell counted by itself.
        """
        needs = self._cells_to_fill() if self._proof.of_cells else self._elements_to_use()
        unit = self._proof.unit if self._proof.weights else 1
        multiples = [*((unit, fact) for fact in needs), *self._room_in_lines()]
        self._require_stated_room(multiples, unit)
        return self._writer.sum(multiples)

    def _require_stated_room(self, multiples: Sequence[Multiple], unit: int) -> None:
        """Reject the proof if the count allows more entries than the ``room`` that its words state.

        The sum of the multiples fails by ``unit`` times the number of entries that are missing.
        """
        if any(self._writer.is_contradiction(fact) for _, fact in multiples):
            return  # the checker has kept that fact as 0 ≤ -1, and not by how much it fails
        proof = self._proof
        needed = len(proof.cells) if proof.of_cells else self._layout.min_uses * len(proof.elements)
        total = sum_of_multiples([(multiplier, fact.inequality) for multiplier, fact in multiples])
        failure = self._writer.case.least_sum(total.terms) - total.bound
        available = needed + (-failure // unit)
        require(available <= proof.room < needed, f"its count allows {available} entries")

    def _room_in_lines(self) -> Iterator[Multiple]:
        """Yield how many entries in X the open cells of each line can have, with the line's weight.

        Without weights, each cell counts with the first line that has it.
        """
        proof = self._proof
        uncounted = set(self._open)
        for k, weight in zip(proof.lines, proof.weights or [1] * len(proof.lines), strict=False):
            cells = [cell for cell in self._layout.lines[k] if cell in uncounted]
            yield weight, self._writer.fact("entries", k, cells, self._in_elements)
            if not proof.weights:
                uncounted.difference_update(cells)

    def _cells_to_fill(self) -> Iterator[Fact]:
        """Yield that each cell has an entry in X or among the other candidates, and that those are few."""
        writer = self._writer
        others = self._loopless.reach(self._proof.cells).difference(self._proof.elements)
        pool_has_other = [not others.isdisjoint(pool) for pool in self._layout.pools]
        in_others = self._named(others)
        in_loops = self._named(self._loops)
        yield writer.fact("uses", AT_MOST, in_others)
        for cell in self._proof.cells:
            features = [self._in_elements] if cell in self._open else []
            if pool_has_other[self._layout.pool_of[cell]]:
                features.append(in_others)
            if self._loops and self._lines_at[cell]:
                features.append(in_loops)
                yield writer.fact("entries", self._lines_at[cell][0], [cell], in_loops)
            yield writer.fact("filled", cell, features)

    def _elements_to_use(self) -> Iterator[Fact]:
        """Yield that X has to fill many cells, and that it fills none by a loop on a line."""
        writer = self._writer
        yield writer.fact("uses", AT_LEAST, self._in_elements)
        if self._loops:
            for cell, lines in enumerate(self._lines_at):
                if lines and cell not in self._open:
                    yield writer.fact("entries", lines[0], [cell], self._in_elements)


def _layout_of_lines(problem: Problem, proof: proofs.DisjointLines) -> Layout:
    """Return the proof's cells and lines, without loops if the problem has its matroids to tell them."""
    assert problem.layout is not None
    loops = set() if problem.adapters is None else loops_of(problem)
    return problem.layout.without_loops(loops).part(proof.cells, proof.lines)


def _capacities(layout: Layout) -> dict[int, int]:
    """Return for each pool that is in use the most cells that one line has of it."""
    counts = [Counter(layout.pool_of[cell] for cell in line) for line in layout.lines]
    return {pool: max(count[pool] for count in counts) for pool in sorted(set(layout.pool_of))}


def problem_of_lines(problem: Problem, proof: proofs.DisjointLines) -> Problem:
    """Return the problem of a coloring or a packing that the inner proof is about.

    Its element k is the k-th of the proof's elements, and its color c is the c-th of the proof's lines.
    An element may take the colors of the lines that have a cell of its pool. If that is every color for
    every element, the problem gets no lists. No class holds more of a pool than the most cells that one
    line has of it, which is one more matroid. A loaded problem that lacks its matroids does not get that.
    """
    layout = _layout_of_lines(problem, proof)
    capacities = _capacities(layout)
    pools_of_line = [{layout.pool_of[cell] for cell in line} for line in layout.lines]
    colors_of = {
        pool: [c for c, pools in enumerate(pools_of_line) if pool in pools] for pool in capacities
    }

    inner = problem.restricted(proof.elements)._replace(cells=None, layout=None)
    if any(len(colors) < len(proof.lines) for colors in colors_of.values()):
        list_of = {x: colors_of[pool] for pool in capacities for x in layout.pools[pool]}
        inner = inner._replace(
            palette=range(len(proof.lines)), lists=[list_of[x] for x in proof.elements]
        )
    if problem.adapters is not None:
        parts = [problem.ground.labels(layout.pools[pool]) for pool in capacities]
        partition = adapt(CapacitatedPartitionMatroid(parts, list(capacities.values())))
        inner = inner._replace(adapters=[*problem.adapters, partition])
    return inner


def _lines_refuted(writer: Writer, problem: Problem, proof: proofs.DisjointLines) -> Fact:
    """Begin a case whose classes are the proof's lines, and return the contradiction of its inner proof.

    Each line is cut down to the proof's cells. A proof about packings needs just one line more than its
    bound.
    """
    assert problem.layout is not None
    inner = proof.proof
    cells = set(proof.cells)
    parts = [[k, [cell for cell in problem.layout.lines[k] if cell in cells]] for k in proof.lines]
    is_packing = isinstance(inner, proofs.PackingProof)
    writer.begin_case(chosen=parts[: int(inner.bound) + 1] if is_packing else parts)
    lines = _LinesAsClasses(Classes(writer, problem), proof)
    if isinstance(inner, proofs.PackingProof):
        return packing_refuted(lines, inner)
    return coloring_refuted(lines, inner)


class _LinesAsClasses(ClassesOnPart):
    """Disjoint lines, as the classes of ``problem_of_lines``."""

    def __init__(self, outer: Classes, proof: proofs.DisjointLines) -> None:
        problem = outer.problem
        assert problem.layout is not None
        reached = problem.layout.reach(proof.cells)
        no_candidates = sorted(set(outer.elements) - reached)
        no_room = outer.writer.fact("holds", None, no_candidates, 0, "room")
        outside = outer.writer.add(no_room, outer.none_of(reached.difference(proof.elements)))
        super().__init__(outer, problem_of_lines(problem, proof), proof.elements, outside)
        layout = _layout_of_lines(problem, proof)
        self._capacities = _capacities(layout)
        self._pool_of = {x: pool for pool in self._capacities for x in layout.pools[pool]}
        self._lengths = [len(line) for line in layout.lines[: len(self.classes)]]

    def holds(self, constraint: RankConstraint) -> Fact:
        """Return x(X) ≤ r · u. If X has that rank in the matroid of the pools, it is summed pool by pool.

        In a clique, some pairs may be rivals only by their pool, and others only by the user's matroids.
        """
        by_pool: dict[int, list[int]] = {}
        for x in self._in_outer(constraint.elements):
            by_pool.setdefault(self._pool_of[x], []).append(x)
        ranks = {pool: min(len(X), self._capacities[pool]) for pool, X in by_pool.items()}
        if sum(ranks.values()) > constraint.rank:
            has_rivals_by_pool = any(ranks[pool] == 1 < len(X) for pool, X in by_pool.items())
            if constraint.is_clique and constraint.rank == 1 and has_rivals_by_pool:
                return self.clique_by_pairs(
                    constraint.elements, lambda x, y: self.holds(constraint.on([x, y]))
                )
            return super().holds(constraint)
        facts = [
            self.writer.fact("holds", None, X, ranks[pool], "room") for pool, X in by_pool.items()
        ]
        return self.writer.weaken(
            self.writer.add(*facts), self.at_most(constraint.elements, constraint.rank)
        )

    @cached_property
    def _held_in_all(self) -> Fact:
        """The fact that the totals of all elements add up to the lengths of the lines, or more."""
        writer = self.writer
        if len(set(self._lengths)) <= 1:
            return writer.all_classes(self.large())
        facts: list[Fact] = []
        for c in self.classes:
            large = writer.without_used(writer.fact("size", [c], AT_LEAST))
            facts.append(writer.one_class(writer.add(large, self._outside), c))
        totals: Sequence[Fact] = [
            writer.fact("total", AT_MOST, feature) for feature in self.features
        ]
        return writer.add(*facts, *totals)
