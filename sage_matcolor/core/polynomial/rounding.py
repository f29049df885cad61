"""Two gammoids need no more colors together than alone (Davies and McDiarmid), by flows.

Laminar, partition and transversal matroids are gammoids. Each has a network in which a set is
independent if a unit can flow from each of its elements to a sink, within the capacities. A coloring
with q colors is thus a flow with a unit from every element, within q times each capacity.

The flows of the two matroids make a *circulation*, which is a flow that is conserved at every node.
It runs from the sink through the second network backward, along one arc for each element to the first
network, and through that to the sink. Its share ⌊q/2⌋ / q is rounded to a whole circulation. That is
within ⌊q/2⌋ times each capacity, and the rest is within ⌈q/2⌉ times. Each element's arc has its unit
in one of the two, so the elements are split in two sets for which the same holds with fewer colors.
With one color, the elements are independent in both matroids.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import color_classes
from ..oracles.base import Matroid
from ..oracles.gammoid import Gammoid
from ..oracles.laminar import ROOT, Laminar
from ..oracles.networks import Array, MaximumFlow
from ..oracles.partition import Partition

#: The sink of a ``Flow``. Its other nodes are 0, 1, and so on.
_SINK = -1
#: The element of an arc of a circulation that lies within one of the two networks.
_NO_ELEMENT = -1


class Flow(NamedTuple):
    """A flow to the sink in the network of one matroid, with a unit from each element."""

    #: For each element, the node at which its unit enters.
    entries: Sequence[int]
    #: Triples of a tail, a head and an amount.
    arcs: Sequence[tuple[int, int, int]]


class _Circulation(NamedTuple):
    """A circulation in whole numbers. Each array has an entry for each arc."""

    tails: Array
    heads: Array
    amounts: Array
    #: The element for which the arc stands, or ``_NO_ELEMENT``.
    elements: Array

    def with_amounts(self, amounts: Array) -> _Circulation:
        """Return the circulation with these amounts on the same arcs, less the arcs that get none."""
        used = amounts > 0
        return _Circulation(self.tails[used], self.heads[used], amounts[used], self.elements[used])


def flow_of(matroid: Matroid, optimal: Callable[[], Sequence[int]]) -> Flow:
    """Return a flow for a partition or laminar matroid or a gammoid, within χ times each capacity.

    In the first two, each part or set passes all of its elements' units on, to the next larger set or
    the sink. A gammoid needs the paths of a coloring with fewest colors, which ``optimal()`` returns.

    A partition matroid has a node for each part, and an element enters at ``part_of[x]``. A laminar
    matroid has a node for each set, with ``size`` elements under it, and an element enters at its
    ``home``, the smallest set that holds it. Such a set has at most χ times its capacity. A gammoid
    has ``arcs`` of capacity 1, and ``entries()`` has each element's node. Its ``flow(classes)`` links
    each class to its ``sink`` by disjoint paths, and counts the paths on each arc, which are at most χ.
    """
    if isinstance(matroid, Partition):
        arcs = [(node, _SINK, len(part)) for node, part in enumerate(matroid.parts)]
        return Flow(matroid.part_of, arcs)
    if isinstance(matroid, Laminar):
        arcs = [
            (node, _SINK if node == ROOT else matroid.parent[node], size)
            for node, size in enumerate(matroid.size)
        ]
        return Flow(matroid.home, arcs)
    assert isinstance(matroid, Gammoid)
    amounts = matroid.flow(color_classes(optimal()).values())
    arcs = [
        (tail, _SINK if head == matroid.sink else head, amount)
        for (tail, head), amount in zip(matroid.arcs, amounts, strict=True)
    ]
    return Flow(matroid.entries(), arcs)


def coloring_by_flows(first: Flow, second: Flow, colors: int, monitor: Monitor) -> list[int]:
    """Return a coloring with so many colors whose classes are independent in both flows' matroids.

    Both flows have to be within ``colors`` times their capacities. The circulation and the colors are
    halved together, until each circulation has one color for its elements, or is empty. Capacities
    are whole, so a share that is within a multiple of one stays so when it is rounded up. Some colors
    may stay unused.
    """
    import numpy as np

    coloring = np.zeros(len(first.entries), dtype=int)
    pending = [(_joined(first, second), range(colors))]
    while pending:
        monitor.tick()
        circulation, its_colors = pending.pop()
        if len(its_colors) == 1 or not len(circulation.amounts):
            elements = circulation.elements[circulation.elements != _NO_ELEMENT]
            coloring[elements] = its_colors.start
            continue
        half = len(its_colors) // 2
        share = _rounded_share(circulation, half, len(its_colors))
        pending.append((circulation.with_amounts(share), its_colors[:half]))
        pending.append((circulation.with_amounts(circulation.amounts - share), its_colors[half:]))
    result: list[int] = coloring.tolist()
    return result


def _joined(first: Flow, second: Flow) -> _Circulation:
    """Return the circulation of the first flow, the reverse of the second, and an arc for each element.

    The nodes of the first flow get the odd numbers, those of the second the even, and both sinks 0.
    An element's arc carries its unit from its entry in the second network to that in the first, so
    the flow is conserved at both. Arcs with the amount 0 are dropped.
    """
    import numpy as np

    def in_first(node: int) -> int:
        return 0 if node == _SINK else 2 * node + 1

    def in_second(node: int) -> int:
        return 0 if node == _SINK else 2 * node + 2

    rows = []  # as the fields of a circulation
    for x, (entry, second_entry) in enumerate(zip(first.entries, second.entries, strict=True)):
        rows.append((in_second(second_entry), in_first(entry), 1, x))
    for tail, head, amount in first.arcs:
        rows.append((in_first(tail), in_first(head), amount, _NO_ELEMENT))
    for tail, head, amount in second.arcs:
        rows.append((in_second(head), in_second(tail), amount, _NO_ELEMENT))
    circulation = _Circulation(*np.array(rows, dtype=np.int64).T)
    return circulation.with_amounts(circulation.amounts)


def _rounded_share(circulation: _Circulation, numerator: int, denominator: int) -> Array:
    """Return the amounts of a circulation that is this fraction of the given one, rounded on each arc.

    All amounts are first rounded down, which leaves some nodes with a *surplus* of inflow over outflow,
    and others with a deficit. A maximum flow then takes the surplus to the deficits, with at most one
    unit on each arc that was rounded. The fractions that were cut off are a flow that takes all of it,
    so there is a whole one too.

    ``MaximumFlow`` finds a whole one, and its ``amounts[u, v]`` is the flow from u to v. So an arc is
    rounded up just if a unit goes to its middle.
    """
    import numpy as np

    # Number the nodes that still occur from 0, since they get fewer with each halving.
    all_ends = np.concatenate([circulation.tails, circulation.heads])
    old_numbers, ends = np.unique(all_ends, return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    nodes = np.arange(len(old_numbers))

    amounts, remainders = np.divmod(circulation.amounts * numerator, denominator)
    surplus = np.zeros(len(nodes), dtype=np.int64)
    np.add.at(surplus, heads, amounts)
    np.subtract.at(surplus, tails, amounts)
    deficit = -surplus

    # Each arc that may take one more unit gets a node in its middle, so that none are parallel.
    rounded = np.flatnonzero(remainders)
    middles = len(nodes) + np.arange(len(rounded))
    source = len(nodes) + len(rounded)
    sink = source + 1
    flow = MaximumFlow(
        tails=np.concatenate([tails[rounded], middles, np.full(len(nodes), source), nodes]),
        heads=np.concatenate([middles, heads[rounded], nodes, np.full(len(nodes), sink)]),
        capacities=np.concatenate([np.ones(2 * len(rounded)), surplus.clip(0), deficit.clip(0)]),
        nodes=sink + 1,
        source=source,
        sink=sink,
    )
    if len(rounded):
        amounts[rounded] += np.asarray(flow.amounts[tails[rounded], middles]).ravel()
    share: Array = amounts
    return share
