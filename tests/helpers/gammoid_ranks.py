"""A quick stand-in for the slowest of Sage's rank functions."""

from functools import wraps

from helpers.session import installed


def disjoint_paths(digraph, starts, sink):
    """Return the most paths from the starts to the sink that share no other vertex.

    Each vertex is split into an entry and an exit, with one arc between them. Turning the arcs of a
    path round then gives the residual graph of a flow with capacities 1.
    """
    arcs = {}
    for v in digraph:
        arcs[v, "entry"] = {(v, "exit")}
        arcs[v, "exit"] = {(w, "entry") for w in digraph.neighbor_out_iterator(v)}

    def augment(node, seen):
        if node == (sink, "entry"):
            return True
        seen.add(node)
        for head in arcs[node]:
            if head not in seen and augment(head, seen):
                arcs[node].remove(head)
                arcs[head].add(node)
                return True
        return False

    return sum(augment((x, "entry"), set()) for x in set(starts))


def speed_up_the_ranks_of_gammoids():
    """Replace Sage's rank of a gammoid, which solves a linear program, by a search for paths.

    The search reads the same private digraph, so damage to a gammoid still shows. One test compares
    the two. The tests that interrupt Sage's method or chain its constructions run in processes of
    their own, and do not call this.
    """
    if not installed("sage.matroids.gammoid"):
        return
    from sage.matroids.gammoid import Gammoid

    @wraps(Gammoid._rank)
    def rank(self, X):
        return disjoint_paths(self._D, X, self._rootv)

    Gammoid._rank = rank
