"""Counting arguments against an arrangement, after Hall and Rado.

An arrangement fills each *cell* with one of its *candidates*, so that the entries of each *line* of
cells are different and independent. The cells with the same candidates share a *pool*. Each element is
used between ``min_uses`` and ``max_uses`` times.

A ``CellShortage`` names some cells, some lines and a set X of elements. The cells of one line hold no
more of X than the rank of their candidates in X. That bounds the number of the cells that X can fill,
which is a proof in one of two ways:

- The other candidates, each used as often as it may be, cannot fill the rest of the cells.
- No other cell has a candidate in X, and the elements of X cannot each be used ``min_uses`` times.

Names from other modules:

- A layout has the ``pools``, the number of each cell's pool in ``pool_of``, and the ``lines`` as
  lists of cells.
- ``assignment`` returns entries that keep to the candidates and the numbers of uses, or ``None`` if
  there are none. ``hall_violation`` then returns the ``CellShortage`` that shows it.
- An ``Intersection`` with the count 1 is a common independent set of two matroids. Its ``grow``
  returns ``None`` if it reaches the wanted size. Otherwise it returns two sets, ``in_first`` and
  ``in_second``, that hold all outsiders and are spanned in their matroids by the members in them.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- An instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- An oracle that is not exact may see a false dependence. Its ``confirm(X, r)`` makes sure that X
  has at most the rank r, and otherwise has the run start again.
- ``layout.reach`` returns the elements that are a candidate of at least one of some cells.
- To yield ``END_TURN`` gives up the rest of the turn, so that a gain is noticed at once. A *probe*
  is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..engine.stage import DirectStage, Signal, Stage, Work
from ..model.instance import Instance
from ..model.layout import Layout
from ..model.proofs import CellShortage
from ..oracles.transversal import Transversal
from ..polynomial.assignment import assignment, hall_violation
from ..polynomial.intersection import Intersection

#: Gives, for some elements, a number such that no line holds more of them.
Rank = Callable[[list[int]], int]

#: The steps of Rado's test on one line: for its start, and in tries of each candidate of each cell.
_STEPS_PER_LINE = 1000
_PROBES_PER_CANDIDATE = 3


class Places(NamedTuple):
    """The two sides of the count of a ``CellShortage``. It holds if fewer are available than needed."""

    available: int
    needed: int


def places(layout: Layout, proof: CellShortage, rank: Rank) -> Places:
    """Return the most entries that the proof's count allows, and how many an arrangement needs.

    Let X be the proof's elements, which fill at most ``filled`` of its cells. With ``proof.of_cells``,
    each of those cells needs an entry, from X or from the other candidates. Otherwise X needs
    ``min_uses`` · |X| entries. That is a proof only if no other cell has a candidate in X, which the
    caller has to know. ``rank`` bounds how many of some elements a line holds.
    """
    elements = set(proof.elements)
    pool_has_some = [not elements.isdisjoint(pool) for pool in layout.pools]
    # X can fill only the cells that have a candidate in it.
    open_cells = {cell for cell in proof.cells if pool_has_some[layout.pool_of[cell]]}
    if proof.weights:  # a proof may weigh its lines; either bound holds for any lines
        filled = _most_filled_by_weights(layout, proof, open_cells, rank)
    else:
        filled = _most_filled(layout, proof, open_cells, rank)
    if not proof.of_cells:
        return Places(available=filled, needed=layout.min_uses * len(elements))
    other_candidates = layout.reach(proof.cells) - elements
    filled_by_others = layout.max_uses * len(other_candidates)
    return Places(available=filled + filled_by_others, needed=len(set(proof.cells)))


def _most_filled(layout: Layout, proof: CellShortage, cells: set[int], rank: Rank) -> int:
    """Return a bound on how many of these cells the proof's elements fill.

    Each cell counts with the first of the proof's lines that has it, or else by itself, as 1.
    The entries of the cells that count with one line are different and independent. So those in X are
    no more than the cells, and no more than the rank of the cells' candidates in X.
    """
    elements = set(proof.elements)
    uncounted = set(cells)
    filled = 0
    for k in proof.lines:
        in_line = [cell for cell in layout.lines[k] if cell in uncounted]
        if in_line:
            uncounted.difference_update(in_line)
            candidates = sorted(layout.reach(in_line) & elements)
            filled += min(len(in_line), rank(candidates))
    return filled + len(uncounted)


def _most_filled_by_weights(
    layout: Layout, proof: CellShortage, cells: set[int], rank: Rank
) -> int:
    """Return a bound on how many of these cells the proof's elements fill, from its weights on the lines.

    A line has at most min(its number of cells, the rank of their candidates) filled ones, and adds its
    weight times that to the total. A cell whose lines weigh less than ``proof.unit`` together adds the
    rest by itself. No weight is negative, so the total is at least ``proof.unit`` for each filled cell.
    The last lines of the proof may have no weights, and then count for nothing.
    """
    elements = set(proof.elements)
    lacking = dict.fromkeys(cells, proof.unit)
    rank_by_pools: dict[frozenset[int], int] = {}  # many lines have the same candidates
    total = 0
    for k, weight in zip(proof.lines, proof.weights, strict=False):
        in_line = [cell for cell in layout.lines[k] if cell in cells]
        pools = frozenset(layout.pool_of[cell] for cell in in_line)
        if pools not in rank_by_pools:
            rank_by_pools[pools] = rank(sorted(layout.reach(in_line) & elements))
        total += weight * min(len(in_line), rank_by_pools[pools])
        for cell in in_line:
            lacking[cell] -= weight
    total += sum(weight for weight in lacking.values() if weight > 0)
    return total // proof.unit


def checked(instance: Instance, proofs: Iterable[CellShortage]) -> CellShortage | None:
    """Return the first of the proofs whose count holds, with its ``room`` filled in, or ``None``.

    The ``room`` is the number of available places. A line is independent in all matroids, so the
    least of their ranks bounds it. A proof without ``of_cells`` has to name every cell that has a
    candidate among its elements, which is not tested here.
    """

    def least_rank(elements: list[int]) -> int:
        least = len(elements)
        for matroid in instance.matroids:
            rank = matroid.rank(elements)
            matroid.confirm(elements, rank)
            least = min(least, rank)
        return least

    assert instance.layout is not None
    for proof in proofs:
        available, needed = places(instance.layout, proof, least_rank)
        if available < needed:
            return proof._replace(room=available)
    return None


class ShortLines(DirectStage):
    """Rules out an arrangement with a cell that has no candidate, or a line that is longer than the rank."""

    name = "counting the candidates of the lines"
    timed = False

    def apply(self) -> None:
        """Prove a shortage for the first cell without a candidate, or else for a line that is too long.

        The first takes the empty set for X. It has 0 places, the default ``room``, for 1 cell, and so
        needs no check. The second takes the ground set, which fills at most ``rank`` cells of a line.
        """
        instance = self.state.instance
        layout = self.state.layout
        rank = min([instance.n, *(matroid.full_rank() for matroid in instance.matroids)])
        for cell in layout.cells():
            if not layout.candidates(cell):
                self.state.prove(CellShortage([cell], lines=[], elements=[], of_cells=True))
                return
        long_lines = (
            CellShortage(cells=line, lines=[k], elements=range(instance.n), of_cells=True)
            for k, line in enumerate(layout.lines)
            if len(line) > rank
        )
        self.state.prove(checked(instance, long_lines))


class Assignment(DirectStage):
    """Fills the cells by a flow that leaves the lines aside, or proves by Hall's theorem that none can.

    The searches start from those entries. If no line has two cells, they are an arrangement already.
    """

    name = "a flow"

    def apply(self) -> None:
        """Leave an assignment in the state for the searches, or prove that there is none.

        A line of one cell is independent with any entry, since a loop is no candidate there. So if no
        line is longer, the assignment is offered as a solution.
        """
        state = self.state
        layout = state.layout
        entries = assignment(layout, state.random)
        if entries is None:
            state.prove(checked(state.instance, [hall_violation(layout)]))
            return
        state.assignment = entries
        if all(len(line) <= 1 for line in layout.lines):
            state.offer(entries, self.name)


class EachLine(Stage):
    """Rules out an arrangement in which one line cannot be filled, even by itself and in one matroid.

    By Rado's theorem that happens just if some k of its cells have all their candidates in a flat of
    rank less than k. One flat is tried for each line and matroid, and it need not be such a one.
    """

    name = "the rank of each line"

    def work(self, target: int) -> Work:
        """Try, for each line, a shortage of the cells whose candidates all lie in one of its small flats.

        ``checked`` keeps it only if those cells are more than the flat can fill. The ``target`` plays
        no part.
        """
        layout = self.state.layout
        tested = set()
        for k, line in enumerate(layout.lines):
            pools = tuple(sorted(layout.pool_of[cell] for cell in line))
            if pools in tested:  # an earlier line has the same candidates
                continue
            tested.add(pools)
            candidates = sum(len(layout.candidates(cell)) for cell in line)
            probes = _PROBES_PER_CANDIDATE * candidates
            yield _STEPS_PER_LINE + probes * self.state.instance.probe_steps()
            for flat in self._small_flats(line):
                cells = [cell for cell in line if flat.issuperset(layout.candidates(cell))]
                shortage = CellShortage(cells, lines=[k], elements=sorted(flat), of_cells=True)
                self.state.prove(checked(self.state.instance, [shortage]))
                yield Signal.END_TURN

    def _small_flats(self, line: Sequence[int]) -> Iterable[set[int]]:
        """Yield a flat among the line's candidates for each matroid in which the line cannot be filled.

        The sets of candidates that can go to different cells are a transversal matroid. The line can be
        filled if a set of its length is independent in both that and the matroid. If there is none,
        let F be the closure of ``in_first``. Then r(F), plus the most cells that the candidates outside
        F can fill, is less than the length. So F is a flat as in Rado's theorem if those candidates
        belong to no more cells than they can fill, and otherwise may not be.
        """
        state = self.state
        layout = state.layout
        candidates = sorted(layout.reach(line))
        positions_of: dict[int, list[int]] = {x: [] for x in candidates}
        for position, cell in enumerate(line):
            for x in layout.candidates(cell):
                positions_of[x].append(position)
        # In these matroids, the element j is candidates[j].
        matroids = state.instance.on(candidates).matroids
        in_different_cells = Transversal([positions_of[x] for x in candidates])
        if not matroids:  # the entries still have to differ, as in a free matroid
            matroids = [Transversal([[x] for x in candidates])]
        for matroid in matroids:
            common = Intersection(matroid, in_different_cells, count=1, monitor=state.monitor)
            obstacle = common.grow(range(len(candidates)), wanted=len(line))
            if obstacle is not None:
                flat = matroid.closure(matroid.basis(obstacle.in_first))
                yield {candidates[j] for j in flat}
