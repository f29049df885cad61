"""Answers by brute force and Sage's own rank function. Nothing of the package is used."""

from functools import cache
from itertools import combinations


def is_feasible(members, matroids, conflicts=None):
    if conflicts is not None and any(conflicts.has_edge(*p) for p in combinations(members, 2)):
        return False
    return all(M.rank(members) == len(members) for M in matroids)


def assert_valid(coloring, matroids, conflicts=None, lists=None):
    elements = [e for members in coloring for e in members]
    ground = matroids[0].groundset() if matroids else set(conflicts)
    assert len(elements) == len(ground) and set(elements) == ground
    assert all(len(X) > 0 and is_feasible(list(X), matroids, conflicts) for X in coloring)
    colors = [{coloring.color_of(e) for e in members} for members in coloring]
    assert all(len(c) == 1 for c in colors) and len(set().union(*colors)) == len(coloring)
    assert lists is None or all(coloring.color_of(e) in lists[e] for e in elements)


def fewest_colors(matroids, conflicts=None, lists=None):
    """``None`` if the lists allow no coloring."""
    elements = list(matroids[0].groundset() if matroids else conflicts)
    feasible = cache(lambda members: is_feasible(members, matroids, conflicts))
    classes = {}

    def extends(i, most):
        if i == len(elements):
            return True
        e = elements[i]
        for c in range(len(classes) + 1) if lists is None else lists[e]:
            before = classes.get(c, ())
            if (before or len(classes) < most) and feasible((*before, e)):
                classes[c] = (*before, e)
                if extends(i + 1, most):
                    return True
                classes[c] = before
                if not before:
                    del classes[c]
        return False

    return next((most for most in range(len(elements) + 1) if extends(0, most)), None)


def subsets(elements):
    elements = list(elements)
    return (X for size in range(len(elements) + 1) for X in combinations(elements, size))


def density(M):
    """The chromatic number of one matroid, by Edmonds' formula."""
    return max((-(-len(X) // M.rank(X)) for X in subsets(M.groundset()) if X), default=0)
