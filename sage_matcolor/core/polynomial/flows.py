"""An optimal coloring of a large transversal matroid, by SciPy's maximum flows.

The matroid has q colors if and only if its elements can be sent to sets that hold them, at most q to
each. The elements at one set then get different colors, so that each class is matched.

``matroid.sets_of[x]`` has the numbers of the sets that hold x. The proof ``Dense`` is a matroid's
position, some elements and their rank. Its ``bound`` is their number divided by the rank, rounded
up. Of a ``MaximumFlow``, ``source_side()`` has the nodes that the source still reaches by residual
arcs, and ``used_arcs_from_first(n)`` has the tails and the heads of the arcs with flow that leave
the nodes below n.
"""

from __future__ import annotations

from itertools import chain

from ..basics.monitor import Monitor
from ..model.proofs import Dense
from ..oracles.networks import Array, MaximumFlow
from ..oracles.transversal import Transversal
from .edmonds import Optimum

#: Below this size Edmonds' algorithm is done before SciPy is loaded.
FEWEST_FOR_FLOWS = 1000


def transversal_optimum(matroid: Transversal, index: int, monitor: Monitor) -> Optimum:
    """Return a coloring with fewest colors of the matroid at ``index`` in its instance, and its proof.

    It tries the number q of colors that the densest known set needs. If the flow falls short, the
    source's side of a least cut has some elements and all of their sets. Each of those sets gets q
    units, all from these elements, and some of the elements send none. So the elements are more than
    q times as many as the sets, and the next q is larger. One sender for each set is a matching, so
    the number of the sets is their rank.

    Once all n elements are sent, those at each set are numbered from 0, and these numbers are a
    coloring with at most q colors. The proof needs q, so that is optimal.
    """
    import numpy as np

    n = matroid.n
    network = _TransversalNetwork(matroid)
    proof = Dense(index, range(n), matroid.full_rank())
    while True:
        monitor.tick()
        flow = network.largest_flow(proof.bound)
        if flow.value == n:
            break
        side = flow.source_side()
        elements = np.sort(side[side < n]).tolist()
        sets = len(side) - len(elements) - 1  # the one other node is the source
        proof = Dense(index, elements, sets)
    senders, their_sets = flow.used_arcs_from_first(n)
    coloring = np.empty(n, dtype=int)
    coloring[senders] = numbered_within_groups(their_sets)
    return Optimum(coloring.tolist(), proof)


class _TransversalNetwork:
    """Arcs from a source to each element, from there to its sets, and from each set to a sink.

    The node of the element x is x, and that of the set s is n + s.
    """

    def __init__(self, matroid: Transversal) -> None:
        """List the tails and the heads of the three kinds of arc, in that order.

        The source and the sink come after the last set that holds an element. There is one, since
        the matroid is not empty and has no loops.
        """
        import numpy as np

        n = matroid.n
        # An arc from an element to a set has its tail and its head at one position of these two.
        element_ends = np.repeat(np.arange(n), list(map(len, matroid.sets_of)))
        set_ends = n + np.fromiter(chain.from_iterable(matroid.sets_of), dtype=np.int32)
        self.source = int(set_ends.max()) + 1
        self.sink = self.source + 1
        sets = np.arange(n, self.source)
        self.tails = np.concatenate([np.full(n, self.source), element_ends, sets])
        self.heads = np.concatenate([np.arange(n), set_ends, np.full(len(sets), self.sink)])
        #: How many arcs there are of each of the three kinds.
        self.arc_counts = [n, len(element_ends), len(sets)]

    def largest_flow(self, colors: int) -> MaximumFlow:
        """Return a largest flow with at most one unit at each element, and ``colors`` at each set."""
        import numpy as np

        # An arc from an element to a set has the capacity 2, so that it is never full and never cut.
        capacities = np.repeat([1, 2, colors], self.arc_counts)
        nodes = self.sink + 1
        return MaximumFlow(
            self.tails, self.heads, capacities, nodes=nodes, source=self.source, sink=self.sink
        )


def numbered_within_groups(groups: Array) -> Array:
    """Return, for each entry, how many earlier entries are equal to it: 0, 0, 1, 2 for 5, 7, 5, 5.

    A stable sort puts equal entries side by side in their order. So the number of an entry is its
    distance from the start of its run.
    """
    import numpy as np

    order = np.argsort(groups, kind="stable")
    in_order = groups[order]
    start_of_group = np.searchsorted(in_order, in_order)
    numbers = np.empty(len(groups), dtype=int)
    numbers[order] = np.arange(len(groups)) - start_of_group
    return numbers
