"""A cache for the slowest of Sage's rank functions."""

from functools import wraps

from helpers.session import installed


def remember_the_ranks_of_gammoids():
    """Make Sage compute each rank of a gammoid once, since its flow takes milliseconds.

    The ranks are filed under the digraph as it is now, so damage to a gammoid still shows.
    A test that interrupts Sage's method runs in a new process, and does not call this.
    """
    if not installed("sage.matroids.gammoid"):
        return
    from sage.matroids.gammoid import Gammoid

    sages_rank = Gammoid._rank
    ranks_by_gammoid = {}

    @wraps(sages_rank)
    def rank(self, X):
        vertices = frozenset(self._D)
        arcs = frozenset(self._D.edge_iterator(labels=False))
        ranks = ranks_by_gammoid.setdefault((vertices, arcs, self._rootv), {})
        members = frozenset(X)
        if members not in ranks:
            ranks[members] = sages_rank(self, X)
        return ranks[members]

    Gammoid._rank = rank
