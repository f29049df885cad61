"""Disjoint lines are the classes of a coloring or a packing, and that is the quicker way to fill them.

An arrangement fills *cells* with elements, so that the entries of each *line* of cells are independent.
The cells with the same candidates share a *pool* of elements. Suppose that the lines partition the
cells, that the pools are disjoint, and that no element is used twice. Then it only matters which
elements go to which line. A line's *share* of a pool is the number of its cells that have that pool.

So the entries of the lines are the classes of another instance, the *inner* one. Its elements are those
of the pools, numbered in increasing order. There are three cases:

- If all lines have the same shares, the pools are the parts of a partition matroid, with those shares as
  capacities. The lines are a coloring if each pool has as many elements as cells, and else a packing.
- If there is one pool and all of it is used, the lengths of the lines are the sizes of the classes.
- If there are more, and all are used up, each line with a smaller share than another is filled up by
  *stand-ins*: new elements of that pool that have the line's color, and are free in the matroids.

Names from other modules:

- A layout has the ``pools``, the number of each cell's pool in ``pool_of``, the ``lines`` as lists
  of cells, and the number of ``elements``. Each element is used from ``min_uses`` to ``max_uses``
  times.
- A ``CellShortage`` claims that some lines have too little room for a set of elements, so that the
  cells cannot be filled. ``checked`` returns the first such claim that holds, or ``None``.
- A ``DisjointLines`` proof passes on a refutation of the inner instance. Its check builds that
  instance again, and knows of no sizes or stand-ins.
- ``with_free_elements`` appends so many elements to a matroid, which are in no circuit.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- A state is ``answered`` if its best solution has the wanted value or a better one, and ``refuted``
  if its proof rules that out. ``run_inner`` lets all stages look for a solution of another instance
  with a wanted value, for at most some steps if those are given. It passes their state to a
  callback at least once, and after each gain. While a stage is ``restated_by``, its inner instance
  has the same answer as the outer one, so the other stages get fewer steps.
- An instance's ``on(elements)`` is its restriction, in which ``elements[k]`` is called k.
- ``layout.reach`` returns the elements that are a candidate of at least one of some cells.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..bounds.shortage import checked
from ..engine.scheduler import run_inner
from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import Instance, color_classes
from ..model.layout import Layout
from ..model.proofs import CellShortage, ColoringProof, DisjointLines, PackingProof
from ..oracles.partition import Partition
from ..oracles.views import with_free_elements

#: The sets of so many constraints of an inner proof are tried in a count. A proof by counting has no
#: more, and those of a proof by search are seldom of use.
_MAX_CONSTRAINTS_TRIED = 2


class _Restatement(NamedTuple):
    """The inner instance, and what it takes to translate its answers."""

    inner: Instance
    #: The inner element k is ``elements[k]``. Any further inner elements are stand-ins.
    elements: Sequence[int]
    #: The numbers of the lines that partition the cells, in increasing order.
    lines: Sequence[int]
    #: For each inner color, the number of its line.
    line_of_color: Sequence[int]
    #: Whether it is the instance that a ``DisjointLines`` proof speaks of: it has no sizes or stand-ins.
    passes_proofs: bool


class LinesAsClasses(Stage):
    """Fills disjoint lines by solving the coloring or the packing whose classes they are."""

    name = "coloring the lines"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        return instance.layout is not None and instance.layout.max_uses == 1

    def work(self, target: int) -> Work:
        """Run all stages on the inner instance, with a class for each line, if there is such an instance.

        The inner run wants as many colors, or sets, as there are lines. The ``target`` plays no part.
        """
        state = self.state
        restatement = _restated(state.instance, state.layout, state.monitor)
        if restatement is None:
            return
        take = partial(self._take, restatement)
        state.restated_by = self
        yield from run_inner(state, restatement.inner, len(restatement.lines), take)
        state.restated_by = None

    def _take(self, restatement: _Restatement, inner: SearchState) -> None:
        """Hand in the arrangement or the proof that the inner run has found, if it has found one.

        A refutation with sizes or stand-ins cannot be passed on. Unless a count shows it too, the
        proof is left to other stages.
        """
        state = self.state
        if inner.answered():
            state.offer(_entries(state.layout, restatement, inner.best or ()), inner.method)
        elif inner.refuted():
            proof = inner.proof
            # The inner instance has no layout, so it asks for a coloring or a packing.
            assert isinstance(proof, ColoringProof | PackingProof)
            # A count is the plainer proof, so it goes first. The state keeps the first that it gets.
            state.prove(checked(state.instance, _counts_to_try(state.layout, restatement, proof)))
            if restatement.passes_proofs:
                cells = state.layout.cells()
                state.prove(DisjointLines(cells, restatement.lines, restatement.elements, proof))


def _restated(instance: Instance, layout: Layout, monitor: Monitor) -> _Restatement | None:
    """Return the coloring or packing whose classes are the lines, or ``None`` if no case applies.

    No element may be used twice, which the caller has checked. If each has to be used
    (``min_uses``), only a coloring of all elements ensures that. A packing has one size and one
    matroid of shares for all its sets, so it needs lines with the same shares.

    An instance with a ``size`` asks for a packing of sets of that size. ``sizes`` cap the classes of a
    coloring, and need ``lists``. Every cell is in a line, so no pool has a loop.

    Without sizes or stand-ins, the check of a ``DisjointLines`` proof builds the same instance,
    including the lists that keep a pool out of a line. That is when ``passes_proofs`` is true.
    """
    pools = sorted(set(layout.pool_of))
    elements = sorted(x for pool in pools for x in layout.pools[pool])
    if len(set(elements)) < len(elements):  # the pools overlap
        return None
    lines = _partitioning_lines(instance, layout, monitor)
    # With more uses to place than cells there is no arrangement, which a count proves elsewhere.
    if not lines or layout.min_uses * layout.elements > len(layout.cells()):
        return None

    number = {x: k for k, x in enumerate(elements)}
    parts = {pool: [number[x] for x in layout.pools[pool]] for pool in pools}
    shares = [Counter(layout.pool_of[cell] for cell in layout.lines[k]) for k in lines]
    have_same_shares = all(share == shares[0] for share in shares)
    cells_with_pool = Counter(layout.pool_of)
    uses_up_pools = all(len(parts[pool]) == cells_with_pool[pool] for pool in pools)
    uses_every_element = uses_up_pools and len(elements) >= layout.elements
    if layout.min_uses and not uses_every_element:
        return None
    if not uses_up_pools and not have_same_shares:
        return None

    inner = instance._replace(layout=None).on(elements)
    if have_same_shares:
        if not uses_up_pools:
            inner = inner._replace(size=shares[0].total())
        inner = _with_pools(inner, parts, shares[0])
        return _Restatement(inner, elements, lines, line_of_color=lines, passes_proofs=True)
    # The lines differ in length. The sizes add up to all elements, so each class has just its size.
    if len(pools) == 1:
        all_colors = list(range(len(lines)))
        sizes = [share.total() for share in shares]
        inner = inner._replace(lists=[all_colors] * inner.n, palette=len(lines), sizes=sizes)
        return _Restatement(inner, elements, lines, line_of_color=lines, passes_proofs=False)
    inner, order = _with_stand_ins(inner, parts, shares)
    line_of_color = [lines[position] for position in order]
    has_stand_ins = inner.n > len(elements)
    return _Restatement(inner, elements, lines, line_of_color, passes_proofs=not has_stand_ins)


def _partitioning_lines(instance: Instance, layout: Layout, monitor: Monitor) -> list[int]:
    """Return the numbers of lines that partition the cells, such that no other line needs attention.

    Return the empty list if it finds none.

    If the lengths of the lines add up to the number of cells, it takes all nonempty lines, and
    otherwise the binding ones. A line that is left out is empty, repeats another, or is independent
    whenever its entries differ. They do differ, since no element is used twice.
    """
    cell_count = len(layout.cells())
    if sum(map(len, layout.lines)) == cell_count:
        lines = [k for k, line in enumerate(layout.lines) if line]
    else:
        lines = _binding_lines(instance, layout, monitor)
    cells = [cell for k in lines for cell in layout.lines[k]]
    is_partition = len(cells) == len(set(cells)) == cell_count
    return lines if is_partition else []


def _binding_lines(instance: Instance, layout: Layout, monitor: Monitor) -> list[int]:
    """Return the numbers of the lines whose candidates together are dependent, one for each set of cells.

    In any other line, all different entries are independent. An oracle that sees a false dependence
    only keeps a line too many.
    """
    least_rank = min((matroid.full_rank() for matroid in instance.matroids), default=instance.n)
    line_with_cells = {frozenset(line): k for k, line in enumerate(layout.lines)}
    binding = []
    for k in sorted(line_with_cells.values()):
        monitor.tick()
        candidates = layout.reach(layout.lines[k])
        are_independent = len(candidates) <= least_rank and all(
            matroid.rank(candidates) == len(candidates) for matroid in instance.matroids
        )
        if not are_independent:
            binding.append(k)
    return binding


def _with_pools(inner: Instance, parts: Mapping[int, list[int]], share: Counter[int]) -> Instance:
    """Return the instance in which no class has more elements of a pool than this ``share`` of it.

    ``parts`` has the inner elements of each pool. One pool needs no matroid, if a rank caps a class.
    """
    if len(parts) == 1 and any(M.full_rank() <= share.total() for M in inner.matroids):
        return inner
    by_pools = Partition(list(parts.values()), [share[pool] for pool in parts])
    return inner._replace(matroids=[*inner.matroids, by_pools])


def _with_stand_ins(
    inner: Instance, parts: Mapping[int, list[int]], shares: Sequence[Counter[int]]
) -> tuple[Instance, list[int]]:
    """Return the instance for lines with different ``shares``, and for each color its line's position.

    ``parts`` has the inner elements of each of several pools. A line is named by its position among
    the ``shares``. Each line that has cells of a pool gets stand-ins in it, up to the largest share. The
    pool then has just enough elements to give that largest share to each of those lines. No class may
    take more, so with a color for each line each takes just that, and has its own share of real elements.
    """
    all_lines = range(len(shares))
    lines_at = {pool: [k for k in all_lines if shares[k][pool]] for pool in parts}
    largest_share = Counter({pool: max(share[pool] for share in shares) for pool in parts})
    padded_parts = {pool: list(part) for pool, part in parts.items()}
    line_of_stand_in: dict[int, int] = {}
    n = inner.n
    for pool in parts:
        for k in lines_at[pool]:
            for _ in range(largest_share[pool] - shares[k][pool]):
                padded_parts[pool].append(n)
                line_of_stand_in[n] = k
                n += 1
    matroids = [with_free_elements(matroid, len(line_of_stand_in)) for matroid in inner.matroids]
    inner = _with_pools(inner._replace(n=n, matroids=matroids), padded_parts, largest_share)

    if any(len(lines) < len(shares) for lines in lines_at.values()):
        # Some line has no cell of some pool, and it takes lists to keep that pool out of it.
        list_of = {x: lines_at[pool] for pool, part in parts.items() for x in part}
        list_of.update({x: [k] for x, k in line_of_stand_in.items()})
        lists = [list_of[x] for x in range(n)]
        return inner._replace(lists=lists, palette=len(shares)), list(all_lines)

    # A precoloring will do. The colors in ``fixed`` have to be 0, 1, ..., so those lines come first.
    with_stand_ins = set(line_of_stand_in.values())
    order = sorted(with_stand_ins) + [k for k in all_lines if k not in with_stand_ins]
    color_of_line = {k: c for c, k in enumerate(order)}
    fixed = {x: color_of_line[k] for x, k in line_of_stand_in.items()}
    return inner._replace(fixed=fixed), order


def _entries(layout: Layout, restatement: _Restatement, coloring: Sequence[int]) -> list[int]:
    """Return the entry of each cell, given a solution of the inner instance.

    Without its stand-ins, a class has just its line's share of each pool: it may hold no more, and
    the size of a packing, or else the number of elements to be colored, allows no less. So if the class
    and the line are both sorted by pools, each element comes to a cell of which it is a candidate.

    ``color_classes`` maps each color in use to its elements, and leaves out those that a packing does
    not use. The colors are named just if the inner instance has lists or a precoloring.
    """
    elements = restatement.elements
    pool_of_element = {x: pool for pool in set(layout.pool_of) for x in layout.pools[pool]}
    classes = color_classes(coloring)
    if not restatement.inner.has_named_colors():  # any class will do for any line
        needed = list(classes.values())[: len(restatement.lines)]  # a packing may have more
        classes = dict(enumerate(needed))
    entries = [0] * len(layout.cells())
    for c, members in classes.items():
        line = layout.lines[restatement.line_of_color[c]]
        cells = sorted(line, key=layout.pool_of.__getitem__)
        in_line = [elements[x] for x in members if x < len(elements)]
        in_line.sort(key=pool_of_element.__getitem__)
        for cell, x in zip(cells, in_line, strict=True):
            entries[cell] = x
    return entries


def _counts_to_try(
    layout: Layout, restatement: _Restatement, proof: ColoringProof | PackingProof
) -> list[CellShortage]:
    """Return claims that the lines have too little room for a set that the inner proof names.

    They are only guesses, which still have to be checked.

    The sets are the proof's ``elements`` and those of its first ``constraints``, where its kind has
    such fields. They are translated to the outer numbers, without stand-ins.
    """
    elements = restatement.elements
    inner_sets = [getattr(proof, "elements", ())]
    for constraint in getattr(proof, "constraints", ())[:_MAX_CONSTRAINTS_TRIED]:
        inner_sets.append(constraint.elements)
    counts = []
    for inner_set in inner_sets:
        without_stand_ins = [elements[x] for x in inner_set if x < len(elements)]
        counts.append(
            CellShortage(layout.cells(), restatement.lines, without_stand_ins, of_cells=True)
        )
    return counts
