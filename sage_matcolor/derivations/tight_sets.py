"""The classes of a coloring as those of matroids that are split at tight sets.

With q colors, a set is *tight* if it has q times as many elements as its rank. Every used class then
holds a basis of it. A proof has a *chain* for each matroid that it splits: disjoint *pieces*, such that
the union of the first k is tight for each k. The *split* matroid is the direct sum of the minors
between one union and the next, and every class is independent in it.

In the formulas, x(X) is the number of elements of X in any class, and u is 1 if that class is used.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..adapters import adapt
from ..checker.basics import Invalid
from ..checker.one_instance.facts import Fact
from ..checker.one_instance.inequalities import different_positions
from ..core.model import proofs
from ..core.model.proofs import RankConstraint
from ..matroids.internal import ChainSum
from ..problem.problem import Problem
from .classes import Classes, NestedClasses


class Chain(NamedTuple):
    """The tight sets of one matroid."""

    #: The position of the matroid.
    matroid: int
    #: The pieces, and then the rest of the ground set.
    pieces: list[Sequence[int]]
    #: For each piece, the union of those before it, with its rank.
    before: list[RankConstraint]


def pieces_by_matroid(proof: proofs.Split) -> dict[int, list[Sequence[int]]]:
    """Return the pieces of each chain, by the position of its matroid."""
    chains: dict[int, list[Sequence[int]]] = {}
    for piece in proof.constraints:
        chains.setdefault(piece.matroid, []).append(piece.elements)
    return chains


def unions(pieces: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Yield the first piece, then the first two together, and so on."""
    union: list[int] = []
    for piece in pieces:
        union = [*union, *piece]
        yield union


def tight_chains(problem: Problem, proof: proofs.Split) -> list[Chain]:
    """Return the chains of the proof, each with a matroid in which it is tight.

    The matroid that the proof names is tried first, since ``verify`` may get them in another order. A
    union that has even more elements than a tight one will do too.
    """
    colors = problem.most_colors() if proof.colors is None else proof.colors
    adapters = problem.matroids()
    chains = []
    for named, pieces in pieces_by_matroid(proof).items():
        # This rejects the proof unless the pieces are disjoint sets of elements.
        different_positions([x for piece in pieces for x in piece], len(problem.ground))
        for i in sorted(range(len(adapters)), key=lambda i: i != named):
            before = [
                RankConstraint(i, X, problem.rank(adapters[i], X)) for X in unions([[], *pieces])
            ]
            if all(len(tight.elements) >= colors * tight.rank for tight in before):
                break
        else:
            raise Invalid("a set of it is not tight")
        rest = sorted(set(range(len(problem.ground))).difference(*pieces))
        chains.append(Chain(i, [*pieces, rest], before))
    return chains


def split_problem(problem: Problem, chains: Sequence[Chain]) -> Problem:
    """Return the problem with the split matroid of each chain after its own matroids."""
    adapters = problem.matroids()
    split = []
    for chain in chains:
        pieces = [problem.ground.labels(piece) for piece in chain.pieces]
        split.append(adapt(ChainSum(adapters[chain.matroid].rank, pieces)))
    return problem._replace(adapters=[*adapters, *split])


class SplitClasses(NestedClasses):
    """The same classes, with the rank constraints of the split matroids too."""

    def __init__(self, outer: Classes, proof: proofs.Split) -> None:
        self._chains = tight_chains(outer.problem, proof)
        super().__init__(outer, split_problem(outer.problem, self._chains), outer.features)
        self._basis = cache(self._holds_basis)

    def covered(self, elements: Sequence[int]) -> Fact:
        return self.outer.covered(elements)

    def colored(self, elements: Sequence[int]) -> Fact:
        return self.outer.colored(elements)

    def disjoint(self, elements: Sequence[int]) -> Fact:
        return self.outer.disjoint(elements)

    def holds(self, constraint: RankConstraint) -> Fact:
        """Return x(X) ≤ r · u, by a split matroid if the constraint is of no outer one."""
        if constraint.is_clique:
            return self._clique(constraint)
        outer_count = len(self.outer.problem.matroids())
        if constraint.matroid < outer_count and self._holds_outside(constraint):
            return self.outer.holds(constraint)
        named = constraint.matroid - outer_count
        for k in sorted(range(len(self._chains)), key=lambda k: k != named):
            fact = self._in_split_matroid(k, constraint)
            if fact is not None:
                return fact
        return self.outer.holds(constraint)

    def _holds_outside(self, constraint: RankConstraint) -> bool:
        """Return whether the constraint holds by its color, or by the outer matroid that it names."""
        problem = self.outer.problem
        if constraint.color is not None:
            return problem.room(constraint.color, constraint.elements) <= constraint.rank
        return (
            problem.rank(problem.matroids()[constraint.matroid], constraint.elements)
            <= constraint.rank
        )

    def _in_split_matroid(self, k: int, constraint: RankConstraint) -> Fact | None:
        """Return the constraint as a fact, or ``None`` if its set has a larger rank in the k-th split matroid.

        Let Y be its part in one piece, and U the union before that. A class holds a basis of U, and
        at most the rank of U + Y. So it holds no more of Y than the difference of the two ranks.
        """
        chain = self._chains[k]
        problem = self.outer.problem
        adapter = problem.matroids()[chain.matroid]
        elements = set(constraint.elements)
        with_unions = {}
        for j, (piece, before) in enumerate(zip(chain.pieces, chain.before, strict=True)):
            if not elements.isdisjoint(piece):
                together = [*before.elements, *sorted(elements.intersection(piece))]
                with_unions[j] = RankConstraint(
                    chain.matroid, together, problem.rank(adapter, together)
                )
        split_rank = sum(larger.rank - chain.before[j].rank for j, larger in with_unions.items())
        if split_rank > constraint.rank:
            return None
        facts = [self.outer.holds(larger) for larger in with_unions.values()]
        facts += [self._basis(k, j) for j in with_unions if j > 0]
        return self.writer.weaken(
            self.writer.add(*facts), self.at_most(constraint.elements, constraint.rank)
        )

    def _holds_basis(self, k: int, j: int) -> Fact:
        """Return x(U) ≥ r · u, for the union U of rank r before the j-th piece of the k-th chain."""
        return self.outer.holds_basis(self._chains[k].before[j])

    def _clique(self, clique: RankConstraint) -> Fact:
        """Return x(X) ≤ u, where two of the elements may be parallel only in a split matroid."""
        problem = self.problem
        split = problem.matroids()[len(self.outer.problem.matroids()) :]

        def pair(x: int, y: int) -> Fact:
            is_split = any(problem.rank(adapter, [x, y]) <= 1 for adapter in split)
            in_split_matroid = RankConstraint(len(problem.matroids()) - 1, [x, y], 1)
            return self.holds(in_split_matroid) if is_split else self.outer.holds(clique.on([x, y]))

        return self.clique_by_pairs(clique.elements, pair)
