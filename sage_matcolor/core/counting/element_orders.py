"""Orders of all the elements, for the count that colors them one by one.

That count merges the partial colorings that leave the same choices to the remaining elements. A good
order lets it merge many. Any order gives the right count, so all here is a matter of speed.
"""

from __future__ import annotations

from heapq import heappop, heappush

from ..basics.subsets import sets_holding
from ..model.constraints import KnownConstraints
from ..oracles.base import Matroid


def order_by_flats(matroid: Matroid) -> list[int]:
    """Return an order in which what is left is often a flat, and a large one for its rank.

    The contractions by different classes then often leave the same matroid on it. A chain of flats
    is built from the empty one, each the largest that holds the last and has one more rank. The
    order lists the elements as they enter that chain, backwards. ``closure`` returns the flat that
    an independent set spans.
    """
    basis: list[int] = []
    spanned: dict[int, None] = {}  # a set that keeps its order
    while len(spanned) < matroid.n:
        flats = {x: matroid.closure([*basis, x]) for x in range(matroid.n) if x not in spanned}
        best = max(flats, key=lambda x: len(flats[x]))
        basis.append(best)
        spanned.update(dict.fromkeys(flats[best]))
    return list(reversed(spanned))


def order_by_constraints(known: KnownConstraints) -> list[int]:
    """Return an order in which few constraints are begun and not yet finished at any one time.

    Next comes an element that is in many constraints that have been begun, and in few others. A
    component of an unlisted matroid counts as a constraint.

    ``known.listed`` has the rank constraints, and ``known.components`` those components. A set is
    *begun* once one of its elements is in the order. An element's score is the number of its sets
    that are not begun, less those that are, and the least score goes first. Old entries stay in the
    heap, and are skipped once their element is placed. When the heap is empty, no begun set is
    unfinished, and the order goes on with a remaining element that is in the fewest sets.
    """
    n = known.instance.n
    sets = [constraint.elements for constraint in known.listed]
    for components in known.components.values():
        sets += components
    holding = sets_holding(n, sets)
    not_begun = [len(positions) for positions in holding]  # how many of each element's sets
    begun: set[int] = set()
    order: dict[int, None] = {}  # a set that keeps its order
    for first in sorted(range(n), key=not_begun.__getitem__):
        # An entry has an element's score, the time at which it got that score, and the element.
        heap = [(0, 0, first)]
        while heap:
            _, _, x = heappop(heap)
            if x in order:
                continue
            known.monitor.tick()
            order[x] = None
            for k in set(holding[x]) - begun:
                begun.add(k)
                for y in sets[k]:
                    not_begun[y] -= 1
                    already_begun = len(holding[y]) - not_begun[y]
                    heappush(heap, (not_begun[y] - already_begun, len(order), y))
    return list(order)
