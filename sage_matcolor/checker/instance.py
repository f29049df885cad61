"""Real matroids, a real graph and real lists, and whether they meet the hypotheses."""

from collections import Counter
from typing import Any

from .basics import down_closure, image, index, members, require, subsets
from .matroids import addable_elements, is_matroid
from .statement import Minor, Statement, Unknown


class Instance:
    """It can only be made if it meets all hypotheses. A matroid is the set of its independent sets."""

    def __init__(self, statement: Statement, matroids: Any, edges: Any, lists: Any) -> None:
        self.statement, n, colors = statement, statement.n, statement.list_colors
        self.matroids = [_matroid(n, own, matroids[k]) for k, own in enumerate(statement.unknowns)]
        self.edges = {index(edge, 1 << n) for edge in edges}
        require(self.edges <= set(subsets(statement.vertices, 2)), "an edge is no pair of vertices")
        degree = max(sum(edge >> x & 1 for edge in self.edges) for x in range(n))
        require(degree <= statement.degree, "the graph has too large a degree")
        self.lists = [index(lists[x], 1 << colors) for x in range(n) if colors]
        sizes = set(map(int.bit_count, self.lists))
        require(sizes <= {statement.list_size}, "a list has another size")
        holds = self.holds = dict[int, bool]()
        for g, (kind, j, k, X, parts, path) in statement.conditions.items():
            if kind == "independent":
                holds[g] = X in self.matroids[k]
            elif kind == "rank":
                holds[g] = any(S.bit_count() == j and S & X == S for S in self.matroids[k])
            elif kind == "at least":
                holds[g] = sum(holds[part] for part in parts) >= j
            else:
                holds[g] = any(map(path.is_goal, path.reached(holds.get)))
            holds[-g] = not holds[g]
        require(all(map(holds.get, statement.assumed)), "the instance fails the assumed condition")

    def is_usable(self, S: int) -> bool:
        """Past `given up to` too many sets may pass, which only makes an answer easier."""
        is_free = all(S in own for own in self.matroids) and self.statement.is_allowed(S)
        return is_free and not any(S & edge == edge for edge in self.edges)


def _matroid(n: int, unknown: Unknown, bases: Any) -> set[int]:
    independent = down_closure(index(B, 1 << n) for B in bases)
    rank = max(map(int.bit_count, independent))
    require(unknown.rank in (None, rank), "a matroid has another rank")
    require(unknown.independent <= independent, "a given independent set is dependent")
    require(unknown.dependent.isdisjoint(independent), "a given dependent set is independent")
    addable = addable_elements(independent)  # the other elements are the set's closure
    require(is_matroid(addable), "the instance is no matroid")
    for S in independent:
        size, closure = S.bit_count(), n - addable[S].bit_count()
        is_free = closure == size or size + 1 >= unknown.girth
        require(is_free, "a matroid has a circuit below its girth")
        is_dense = unknown.colorable and closure > unknown.colorable * size
        require(not is_dense, "a matroid has a set that is too dense")
        # By Tutte's theorem, it is binary unless a contraction of rank 2 has four points.
        grown = [S | 1 << x for x in members(addable[S])] if size + 2 == rank else []
        has_four = len({addable[A] for A in grown}) >= 4
        require(not (unknown.binary and has_four), "a matroid is not binary")
    is_excluded = any(has_minor(independent, n, minor) for minor in unknown.excluded)
    require(not is_excluded, "a matroid has an excluded minor")
    return independent


def has_minor(independent: set[int], n: int, minor: Minor) -> bool:
    """Tell whether the matroid with these independent sets on n elements has a copy of the minor.

    Every minor is a restriction of the contraction by an independent set, down to its rank.
    """
    rank = max(map(int.bit_count, independent))
    for C in (C for C in independent if C.bit_count() == rank - minor.rank):
        for X in subsets((1 << n) - 1 ^ C, minor.size):
            there = [B for B in subsets(X, minor.rank) if B | C in independent]
            if len(there) == len(minor.bases) and _extends(minor, there, [], X):
                return True
    return False


def _extends(minor: Minor, bases: list[int], chosen: list[int], left: int) -> bool:
    """Whether an isomorphism to these bases begins with the chosen images, and goes on in `left`."""
    traces = Counter(image(chosen, B % (1 << len(chosen))) for B in minor.bases)
    further = (_extends(minor, bases, [*chosen, x], left ^ 1 << x) for x in members(left))
    return traces == Counter(B & ~left for B in bases) and (not left or any(further))
