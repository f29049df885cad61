"""A plain SAT model of each statement, written by hand, as a peer.

It has a variable for each set up to the rank, the local matroid axioms, and clauses that deny the
claim. It is told the symmetries, and takes the matroid to be no later than its image under each.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise, permutations, product
from time import perf_counter
from typing import Any

from pysat.card import CardEnc
from pysat.formula import IDPool

from ..measure import Timing
from .internals import new_solver, solve_until

Set = frozenset[int]


class Model:
    """The clauses that say that there are so many matroids of this rank on n elements."""

    def __init__(self, n: int, rank: int, matroids: int = 1) -> None:
        self.n = n
        self.everything = frozenset(range(n))
        self.pool = IDPool()
        self.clauses: list[list[int]] = []
        #: The names of the variables that are compared with their images: a kind, and a set.
        self.compared: list[tuple[Any, Set]] = []
        for size, k in product(range(rank, 1, -1), range(matroids)):
            for S in map(frozenset, combinations(range(n), size)):
                self.compared.append((k, S))
                self.clauses += ([-self.has(S, k), self.has(S - {x}, k)] for x in S)
                for (b, c), a in product(combinations(S, 2), self.everything - S):
                    sets = S - {b, c} | {a}, S, S - {c} | {a}, S - {b} | {a}
                    small, large, *grown = (self.has(X, k) for X in sets)
                    self.clauses.append([-small, -large, *grown])
        self.hold(([x] for x in range(n)), matroids)

    def has(self, S: Iterable[int], kind: Any = 0) -> int:
        """Return the variable for "S is independent in the matroid number ``kind``"."""
        return int(self.pool.id((kind, frozenset(S))))

    def hold(self, sets: Iterable[Iterable[int]], matroids: int = 1) -> None:
        """Demand that these sets are independent in each matroid."""
        self.clauses += ([self.has(S, k)] for S in sets for k in range(matroids))

    def not_split(self, S: Set) -> list[int]:
        """Return the clause that S or its complement is dependent."""
        return [-self.has(S), -self.has(self.everything - S)]

    def no_path(
        self, start: Any, is_goal: Callable[[Any], bool], steps: Callable[[Any], Iterable[Any]]
    ) -> None:
        """Deny that steps lead from the start to a goal. A state is a basis and a number of steps."""
        states = [start]
        seen = {start}
        self.clauses.append([self.pool.id(("reached", start))])
        for state in states:
            here = self.pool.id(("reached", state))
            if is_goal(state):
                self.clauses.append([-here])
            for other in steps(state):
                there = self.pool.id(("reached", other))
                self.clauses.append([-here, *self.not_split(other[0]), there])
                if other not in seen:
                    states.append(other)
                    seen.add(other)

    def interchangeable(self, *groups: Iterable[int]) -> None:
        """Demand that no swap of two neighbors in a group makes the matroid earlier."""
        for x, y in (pair for group in groups for pair in pairwise(sorted(group))):
            unless: list[int] = []
            for kind, S in self.compared:
                if x in S and y not in S:
                    here = self.has(S, kind)
                    image = self.has(S ^ {x, y}, kind)
                    equal = self.pool.id(("equal", x, y, kind, S))
                    both = [-here, image], [-here, equal], [image, equal]
                    self.clauses += ([*unless, *clause] for clause in both)
                    unless = [-equal]


def plain(build: Callable[[], Model], cap: float) -> Timing:
    """Return the time for a model. Its result says whether the statement is true."""
    start = perf_counter()
    with new_solver() as solver:
        solver.append_formula(build().clauses)
        has_solution = solve_until(solver, start + cap)
    return Timing(perf_counter() - start, None if has_solution is None else not has_solution)


def _two_bases(rank: int, matroids: int = 1) -> tuple[Model, Set, Set]:
    model, A = Model(2 * rank, rank, matroids), frozenset(range(rank))
    model.hold([A, model.everything - A], matroids)
    return model, A, model.everything - A


def greene(rank: int, size: int) -> Model:
    model, A, B = _two_bases(rank)
    X = frozenset(range(size))
    model.clauses += (model.not_split(A - X | set(Y)) for Y in combinations(B, size))
    model.interchangeable(X, A - X, B)
    return model


def white(rank: int, difference: int, most: int | None = None) -> Model:
    model, A, B = _two_bases(rank)
    Y = frozenset(range(difference, rank + difference))

    def steps(state: tuple[Set, int]) -> Iterator[tuple[Set, int]]:
        S, taken = state
        for T in (S - {a} | {b} for a in S for b in model.everything - S):
            if most is None:
                yield T, 0
            elif taken + 1 + len(Y - T) <= most:
                yield T, taken + 1

    model.hold([Y, model.everything - Y])
    model.no_path((A, 0), lambda state: state[0] == Y, steps)
    model.interchangeable(A - Y, A & Y, B - Y, B & Y)
    return model


def hamidoune(rank: int, difference: int) -> Model:
    return white(rank, difference, rank)


def kotlar_ziv(rank: int, size: int) -> Model:
    model, A, B = _two_bases(rank)
    X = frozenset(range(size))
    model.no_path(
        (A, 0),
        lambda state: not state[0] & X,
        lambda state: [(state[0] - {a} | {b}, 0) for a in state[0] & X for b in B - state[0]],
    )
    model.interchangeable(X, A - X, B)
    return model


def alternating_path(rank: int) -> Model:
    def stable(path: Sequence[int]) -> list[list[int]]:
        return [[x, *S] for i, x in enumerate(path[:2]) for S in stable(path[i + 2 :])] or [[]]

    model, A, B = _two_bases(rank)
    for orders in product(permutations(A), permutations(B)):
        path = [x for pair in zip(*orders, strict=True) for x in pair]
        model.clauses.append([-model.has(S) for S in stable(path)])
    model.interchangeable(A, B)
    return model


def matroid_and_graph(n: int, degree: int) -> Model:
    """Return the model for a graph of degree Δ. The matroid is truncated to 2Δ given bases."""

    def partitions(left: Set) -> Iterator[list[Set]]:
        if not left:
            yield []
            return
        for rest in combinations(sorted(left)[1:], rank - 1):
            S = frozenset([min(left), *rest])
            yield from ([S, *more] for more in partitions(left - S))

    rank = n // (2 * degree)
    bases = [range(i, i + rank) for i in range(0, n, rank)]
    model = Model(n, rank)
    model.hold(bases)
    model.compared[:0] = (("edge", frozenset(e)) for e in combinations(range(n), 2))
    for x in range(n):
        star = [model.has({x, y}, "edge") for y in range(n) if y != x]
        model.clauses += CardEnc.atmost(star, degree, vpool=model.pool).clauses
    for classes in partitions(model.everything):
        edges = (model.has(e, "edge") for S in classes for e in combinations(S, 2))
        model.clauses.append([*(-model.has(S) for S in classes), *edges])
    model.interchangeable(*bases)
    return model


def list_coloring(rank: int) -> Model:
    """Return the model in which each element lacks one of three colors."""
    model, A, B = _two_bases(rank, 2)
    model.compared[:0] = ((("lacks", c), frozenset([x])) for x in sorted(A | B) for c in range(3))
    for x in A | B:
        lacks = [model.has([x], ("lacks", c)) for c in range(3)]
        model.clauses += [lacks, *([-u, -v] for u, v in combinations(lacks, 2))]
    for colors in product(range(3), repeat=2 * rank):
        classes = [[x for x, own in enumerate(colors) if own == c] for c in set(colors)]
        if max(map(len, classes)) <= rank:
            lacking = (model.has([x], ("lacks", c)) for x, c in enumerate(colors))
            model.clauses.append([*(-model.has(S, k) for S in classes for k in (0, 1)), *lacking])
    model.interchangeable(A, B)
    return model
