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


def all_partitions(elements, is_class, most):
    """Each partition into at most ``most`` classes, as a frozenset of frozensets."""
    if not elements:
        yield frozenset()
    elif most > 0:
        first, *rest = elements
        for others in subsets(rest):
            if is_class(members := frozenset([first, *others])):
                left = [e for e in rest if e not in members]
                yield from (p | {members} for p in all_partitions(left, is_class, most - 1))


def most_disjoint(matroids, size, conflicts=None):
    ground = matroids[0].groundset() if matroids else conflicts
    sets = [set(X) for X in combinations(ground, size) if is_feasible(X, matroids, conflicts)]

    def best(sets):
        rest = ([Y for Y in sets[:i] if X.isdisjoint(Y)] for i, X in enumerate(sets))
        most = 0
        for others in rest:
            if 1 + len(set().union(*others)) // size > most:
                most = max(most, 1 + best(others))
        return most

    return best(sets)
