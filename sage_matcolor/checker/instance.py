"""Real matroids, a real graph and real lists, and whether they meet the hypotheses."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from .basics import down_closure, index, members, require, subsets
from .statement import Minor, Statement, Unknown


class Instance:
    """It can only be made if it meets all hypotheses."""

    def __init__(self, statement: Statement, matroids: Any, edges: Any, lists: Any) -> None:
        self.statement, n = statement, statement.n
        #: The independent sets of each.
        self.matroids = [
            _matroid(n, unknown, bases)
            for unknown, bases in zip(statement.unknowns, matroids, strict=True)
        ]
        self.edges = {index(edge, 1 << n) for edge in edges}
        are_pairs = all(e.bit_count() == 2 and e & statement.vertices == e for e in self.edges)
        require(are_pairs, "an edge is no pair of vertices")
        degree = max(sum(edge >> x & 1 for edge in self.edges) for x in range(n))
        require(degree <= statement.degree, "the graph has too large a degree")
        colors = statement.list_colors
        self.lists = [index(lists[x], 1 << colors) for x in range(n) if colors]
        sizes = set(map(int.bit_count, self.lists))
        require(sizes <= {statement.list_size}, "a list has another size")
        self.holds = statement.conditions.values(self.matroids)
        require(all(map(self.holds, statement.assumed)), "the instance fails the assumed condition")

    def is_usable(self, S: int) -> bool:
        """As far as the unknowns go."""
        return all(S in own for own in self.matroids) and not any(S & e == e for e in self.edges)


def _matroid(n: int, unknown: Unknown, bases: Any) -> set[int]:
    """The independent sets, once they are known to be those of a matroid with these hypotheses."""
    independent = down_closure(index(B, 1 << n) for B in bases)
    rank = max(map(int.bit_count, independent))
    #: For each independent set, the elements that can be added to it.
    addable = dict.fromkeys(independent, 0)
    for S in independent:
        for x in members(S):
            addable[S ^ 1 << x] |= 1 << x
    # The local axioms: if S + a + b is dependent, then S + a and S + b take the same elements.
    small = (S for S in independent if S.bit_count() + 2 <= rank)
    pairs = (
        (S | 1 << a, S | 1 << b) for S in small for a, b in combinations(members(addable[S]), 2)
    )
    is_matroid = all(A | B in independent or addable[A] == addable[B] for A, B in pairs)
    require(is_matroid, "the instance is no matroid")
    require(unknown.rank in (None, rank), "a matroid has another rank")
    # An element that cannot be added to S is in its closure, and makes a circuit with some of S.
    closure = {S: (1 << n) - 1 ^ more for S, more in addable.items()}
    has_girth = all(closure[S] == S for S in independent if S.bit_count() + 1 < unknown.girth)
    require(has_girth, "a matroid has a circuit below its girth")
    flats = {(closure[S].bit_count(), S.bit_count()) for S in independent}
    is_dense = unknown.colorable and any(size > unknown.colorable * own for size, own in flats)
    require(not is_dense, "a matroid has a set that is too dense")
    require(unknown.independent <= independent, "a given independent set is dependent")
    require(unknown.dependent.isdisjoint(independent), "a given dependent set is independent")
    require(not unknown.binary or _is_binary(n, closure), "a matroid is not binary")
    has_minor = any(_has_minor(n, independent, minor) for minor in unknown.excluded)
    require(not has_minor, "a matroid has an excluded minor")
    return independent


def _is_binary(n: int, closure: dict[int, int]) -> bool:
    """Give each element the vector of its circuit with one basis. The spans must be the closures."""
    basis = max(closure, key=int.bit_count)
    vectors = [
        sum(1 << b for b in members(basis) if not closure[basis ^ 1 << b] >> x & 1)
        for x in range(n)
    ]
    for S, flat in closure.items():
        span = {0}
        for x in members(S):
            span |= {v ^ vectors[x] for v in span}
        if flat != sum(1 << x for x in range(n) if vectors[x] in span):
            return False
    return True


def _has_minor(n: int, independent: set[int], minor: Minor) -> bool:
    """Every minor is a restriction of the contraction by an independent set, down to its rank."""
    rank = max(map(int.bit_count, minor.bases))
    contracted = max(map(int.bit_count, independent)) - rank

    def degrees(bases: Sequence[int] | set[int], elements: int) -> dict[int, int]:
        return {x: sum(B >> x & 1 for B in bases) for x in members(elements)}

    wanted = degrees(minor.bases, (1 << minor.size) - 1)

    def embeds(chosen: list[int], pairs: list[tuple[int, int]], has: dict[int, int]) -> bool:
        """`pairs` has each independent set of the minor so far, and its image with the contracted."""
        if (i := len(chosen)) == minor.size:
            return True
        for x in (x for x in has if has[x] == wanted[i] and x not in chosen):
            grown = [(S | 1 << i, T | 1 << x) for S, T in pairs]
            if all((S in minor.independent) == (T in independent) for S, T in grown) and embeds(
                [*chosen, x], pairs + [pair for pair in grown if pair[1] in independent], has
            ):
                return True
        return False

    for C in (C for C in independent if C.bit_count() == contracted):
        for X in subsets((1 << n) - 1 ^ C, minor.size):
            bases = [B for B in subsets(X, rank) if B | C in independent]
            if len(bases) == len(minor.bases):
                has = degrees(bases, X)
                if sorted(has.values()) == sorted(wanted.values()) and embeds([], [(0, C)], has):
                    return True
    return False
