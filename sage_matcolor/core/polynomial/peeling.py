"""An order of the elements in which tight flats come first, for any matroid.

Edmonds' algorithm needs few searches in such an order. The order is a heuristic: it bears on the time,
and never on the number of colors.

A graph is *peeled* by removing a vertex of least degree in turn. Here the members of a basis take
the place of the vertices. The *star* of a member is what is left of its fundamental cocircuit, which
consists of the member and the elements on whose circuits it lies. The smallest star is removed in
turn. What stays is always a flat, and the densest flats stay longest. The reversed order gives a
basis that fits those flats better, and so the next round sees more of them.
"""

from __future__ import annotations

from math import inf
from random import Random

from ..basics.monitor import Monitor
from ..oracles.base import Matroid
from ..oracles.networks import Array

#: A round costs a circuit for each element, so there are no more than these.
_MAX_ROUNDS = 12
#: Peeling ends after so many rounds in a row that bring no gain.
_MAX_IDLE_ROUNDS = 2
#: Peeling needs a table of n · rank bytes. Callers do without it if that would be larger.
MAX_TABLE_ENTRIES = 200_000_000


def peeling_order(matroid: Matroid, colors: int, monitor: Monitor) -> list[int]:
    """Return all elements of a loopless matroid, in an order that suits a coloring with ``colors``.

    It lists the stars of the last round, from the last that was removed to the first. An element
    that is no loop is in one of them. A star of at most ``colors`` elements can be dealt round the
    colors without any search. The *excess* is the sum of what the stars have beyond that size, and
    the rounds go on until it is at most ``colors``, or no longer falls.
    """
    random = Random(0)
    order = list(range(matroid.n))
    least_excess = inf
    idle_rounds = 0
    for _ in range(_MAX_ROUNDS):
        stars = _stars(_fundamental_circuits(matroid, order, monitor), random)
        order = [x for star in reversed(stars) for x in star]
        excess = sum(max(0, len(star) - colors) for star in stars)
        if excess < least_excess:
            least_excess = excess
            idle_rounds = 0
        else:
            idle_rounds += 1
        if excess <= colors or idle_rounds == _MAX_IDLE_ROUNDS:
            break
    return order


def _fundamental_circuits(matroid: Matroid, order: list[int], monitor: Monitor) -> Array:
    """Return a table with a row for each element, and a column for each member of the greedy basis.

    The basis is grown along ``order``. An entry is true if the member is that element, or lies on
    the circuit that the element closes. ``basis.circuit(x)`` has the members on that circuit, which
    later members do not change.
    """
    import numpy as np

    rank = matroid.full_rank()
    basis = matroid.new_set()
    column_of: dict[int, int] = {}
    on_circuit = np.zeros((matroid.n, rank), dtype=bool)
    for x in order:
        monitor.tick()
        # Nothing fits in a full basis, so the oracle need not be asked then.
        if len(column_of) < rank and basis.fits(x):
            basis.add(x)
            column_of[x] = len(column_of)
            on_circuit[x, column_of[x]] = True
        else:
            on_circuit[x, list(map(column_of.__getitem__, basis.circuit(x)))] = True
    return on_circuit


def _stars(on_circuit: Array, random: Random) -> list[list[int]]:
    """Return the stars, each shuffled, as the smallest is removed in turn.

    ``on_circuit`` is the table of ``_fundamental_circuits``. A star consists of the rows that are left
    and are true in one column.
    """
    import numpy as np

    n, rank = on_circuit.shape
    star_size = on_circuit.sum(axis=0)
    is_left = np.ones(n, dtype=bool)
    stars = []
    for _ in range(rank):
        column = star_size.argmin()
        star = np.flatnonzero(on_circuit[:, column] & is_left)
        is_left[star] = False
        # The removed elements leave all other stars too.
        star_size -= on_circuit[star].sum(axis=0)
        star_size[column] = n + 1  # more than any star, so that it is not chosen again
        stars.append(random.sample(star.tolist(), len(star)))
    return stars
