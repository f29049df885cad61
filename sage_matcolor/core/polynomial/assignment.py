"""Filling the cells of an arrangement without regard to its lines, as a maximum flow.

Each cell needs one of its candidates, and each element has to be used between ``min_uses`` and
``max_uses`` times. A *pool* is a set of candidates that some cells share. In the network, the source
gives each pool a unit for each of its cells. The pool passes them on to its candidates, and those
to the sink. The node of the element x is x, and the pools' nodes come after the elements'.

The layout has ``elements`` elements. ``pool_of[cell]`` is the number of a cell's pool, and
``pools`` has the candidates of each. Of a ``MaximumFlow``, ``value`` is its size, and ``amounts``
is the sparse matrix of the net flows between nodes. ``source_side()`` has the nodes that the source
still reaches by residual arcs, and ``sink_side()`` those that reach the sink. Each is one side of a
least cut.
"""

from __future__ import annotations

from collections import Counter
from random import Random

from ..model.layout import Layout
from ..model.proofs import CellShortage
from ..oracles.networks import MaximumFlow


def _flow(layout: Layout, uses: int, extra_uses: int = 0, total_extra: int = 0) -> MaximumFlow:
    """Return a largest flow from the cells to the elements, in which each element has up to ``uses``.

    An element may have up to ``extra_uses`` more, but all together only ``total_extra``. The extra
    uses reach the sink through one common node.
    """
    import numpy as np

    n = layout.elements
    source = n + len(layout.pools)
    sink = source + 1
    extra = source + 2
    unbounded = len(layout.pool_of) + 1  # more than there are cells
    cells_of_pool = Counter(layout.pool_of)
    # Each row is an arc: its tail, its head and its capacity.
    rows = [(source, n + pool, cells) for pool, cells in cells_of_pool.items()]
    rows += [(x, sink, min(uses, unbounded)) for x in range(n)]
    rows += [(x, extra, extra_uses) for x in range(n)]
    rows.append((extra, sink, total_extra))
    blocks = [np.array(rows, dtype=np.int32)]
    for pool in cells_of_pool:
        candidates = layout.pools[pool]
        block = np.empty((len(candidates), 3), dtype=np.int32)
        block[:, 0] = n + pool
        block[:, 1] = candidates
        block[:, 2] = unbounded
        blocks.append(block)
    tails, heads, capacities = np.concatenate(blocks).T
    return MaximumFlow(tails, heads, capacities, nodes=extra + 1, source=source, sink=sink)


def assignment(layout: Layout, random: Random) -> list[int] | None:
    """Return a candidate for each cell, such that each element has ``min_uses`` to ``max_uses`` cells.

    Return ``None`` just if there is no such choice. The lines are ignored. The flow sends one unit
    from a pool for each of its cells, and the elements that get those are dealt to them at random.
    """
    cells = len(layout.pool_of)
    if cells < layout.min_uses * layout.elements:
        return None
    if cells == 0:
        return []
    flow = _even_flow(layout)
    if flow is None:
        return None
    entries = [0] * cells
    for pool, its_cells in enumerate(layout.cells_by_pool()):
        chosen = _units_sent_by(layout.elements + pool, flow)
        for cell, x in zip(its_cells, random.sample(chosen, len(chosen)), strict=True):
            entries[cell] = x
    return entries


def _even_flow(layout: Layout) -> MaximumFlow | None:
    """Return a flow that fills all cells within the bounds on the uses, or ``None`` if there is none.

    The uses beyond ``min_uses`` are capped in total at what the cells leave over. So a flow that
    fills all cells gives each element its least number. Even use makes a better start for a search,
    so the cap on an element begins at the average, and is doubled until it will do. A cap of
    ``max_uses``, or of all cells, forbids no assignment, so a failure there is final.

    There must be a cell, and enough cells for the ``min_uses`` of all elements.
    """
    cells = len(layout.pool_of)
    least = layout.min_uses
    n = max(layout.elements, 1)
    average = (cells + n - 1) // n  # rounded up
    cap = max(least, average)
    while True:
        cap = min(cap, layout.max_uses)
        flow = _flow(layout, least, max(0, cap - least), cells - least * layout.elements)
        if flow.value == cells:
            return flow
        if cap >= min(layout.max_uses, cells):
            return None
        cap *= 2


def _units_sent_by(node: int, flow: MaximumFlow) -> list[int]:
    """Return the nodes to which this one sends flow, each once for every unit."""
    amounts = flow.amounts
    row = slice(amounts.indptr[node], amounts.indptr[node + 1])
    heads = []
    for head, amount in zip(amounts.indices[row].tolist(), amounts.data[row].tolist(), strict=True):
        if amount > 0:
            heads += [head] * amount
    return heads


def hall_violation(layout: Layout) -> CellShortage:
    """Return the proof that there is no assignment, given that there is none.

    If the cells can be filled within ``max_uses``, and the elements can get their ``min_uses``, then
    both can be done at once, since augmenting the second flow takes no use from an element. So one of
    the two flows falls short, and its least cut violates Hall's condition. Either some cells number
    more than ``max_uses`` times their candidates, or some elements are candidates for fewer cells
    than ``min_uses`` times their number.

    The arcs from a pool to its candidates are never full. So the source's side has all candidates
    of its cells, and the sink's side has all cells for which one of its elements is a candidate. A
    ``CellShortage`` names the cells that cannot be filled if ``of_cells``, and else the elements
    that cannot be used enough, with their cells. This count uses no lines.
    """
    n = layout.elements

    def cells_among(nodes: set[int]) -> list[int]:
        return [cell for cell, pool in enumerate(layout.pool_of) if n + pool in nodes]

    flow = _flow(layout, layout.max_uses)
    if flow.value < len(layout.pool_of):  # some cells are more than their candidates can fill
        side = set(flow.source_side().tolist())
        return CellShortage(cells_among(side), lines=[], elements=[], of_cells=True)
    flow = _flow(layout, layout.min_uses)
    if flow.value < layout.min_uses * n:  # some elements are candidates for too few cells
        side = set(flow.sink_side().tolist())
        elements = sorted(node for node in side if node < n)
        return CellShortage(cells_among(side), lines=[], elements=elements, of_cells=False)
    raise AssertionError("there is an assignment")
