"""The certificate that lies behind a contraction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...adapters import Adapter, adapt
from ...core.model import proofs
from ...matroids.internal import ChainSum
from ...problem.problem import Problem
from ...support.labels import counted
from ...support.sets import ElementSet
from .base import Certificate, certificate, subset_faults


class TightSets(Certificate, proof=proofs.Split):
    """
    Tight sets, and a proof that holds once the matroids are split at them.

    With q colors, a set X is *tight* if it has q times as many elements as its rank. Every class
    then holds a basis of X, so the rest of the class is independent in the contraction by X.

    EXAMPLES::

        sage: proof = color(*examples.contracted_obstruction(40)).certificate()
        sage: isinstance(proof, TightSets), proof.lower_bound(), proof.verify()
        (True, 3, True)
    """

    def chains(self) -> list[list[Any]]:
        """
        Return, for each matroid that is split, the increasing list of its tight sets.

        EXAMPLES::

            sage: M, P = examples.contracted_obstruction(40)
            sage: chain, = color(M, P).certificate().chains()
            sage: all(len(X) == 2 * M.rank(X) for X in chain)
            True
        """
        labels = self._problem.ground.labels
        return [
            [ElementSet(labels(X)) for X in _unions(chain)] for chain in self._chains().values()
        ]

    def reason(self) -> Certificate:
        """
        Return the certificate for the split matroids. They follow the given ones in its count.

        Each is the direct sum of the minors between one set of its chain and the next.

        EXAMPLES::

            sage: color(*examples.contracted_obstruction(40)).certificate().reason()
            Exhaustive search over ... dependent sets: at least 3 colors are needed
        """
        return self._reason(self._problem)

    def _colors(self, problem: Problem) -> int:
        return problem.most_colors() if self._proof.colors is None else int(self._proof.colors)

    def _chains(self) -> dict[int, list[Sequence[int]]]:
        chains: dict[int, list[Sequence[int]]] = {}
        for constraint in self._proof.constraints:
            chains.setdefault(constraint.matroid, []).append(constraint.elements)
        return chains

    def _owner(self, problem: Problem, i: int) -> Adapter | None:
        """A matroid in which the sets of this chain are tight. They may come in any order."""
        adapters, colors = problem.matroids(), self._colors(problem)
        for adapter in [*adapters[i:], *adapters[:i]]:
            if all(len(X) >= colors * problem.rank(adapter, X) for X in _unions(self._chains()[i])):
                return adapter
        return None

    def _reason(self, problem: Problem) -> Certificate:
        if problem.adapters is None:
            return certificate(problem, self._proof.proof)
        adapters = list(problem.adapters)
        for i, chain in self._chains().items():
            if (owner := self._owner(problem, i)) is None:
                raise ValueError("the certificate fails: a set of it is not tight")
            rest = sorted(set(range(len(problem.ground))).difference(*chain))
            adapters.append(
                adapt(ChainSum(owner.rank, [*map(problem.ground.labels, [*chain, rest])]))
            )
        return certificate(problem._replace(adapters=adapters), self._proof.proof)

    def _faults(self, problem: Problem) -> Iterator[str]:
        if self._proof.colors is None and problem.lists is None:
            yield "it is about lists, and there are none"
        if self._proof.proof.bound <= self._colors(problem):
            yield f"its reason allows {counted(self._colors(problem), 'color')}"
        for chain in self._chains().values():
            yield from subset_faults(problem, [x for piece in chain for x in piece])
        problem.matroids()
        reason = self._reason(problem)
        yield from reason._faults(reason._problem)

    def _search_faults(self) -> Iterator[str]:
        return certificate(self._problem, self._proof.proof)._search_faults()

    def _numbers(self) -> Sequence[int]:
        inner = certificate(self._problem, self._proof.proof)._numbers()
        return sorted(
            {*inner, *(x for constraint in self._proof.constraints for x in constraint.elements)}
        )

    def _argument(self) -> str:
        inner = certificate(self._problem, self._proof.proof)
        return (
            f"With {self._colors(self._problem)} colors, each class would hold a basis of each tight "
            f"set, so ranks may be taken with those contracted. {inner._argument()}"
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return certificate(self._problem, self._proof.proof)._reasons()

    def _subject(self) -> str:
        inner = certificate(self._problem, self._proof.proof)._subject()
        return f"{inner}, after splitting at {counted(len(self._proof.constraints), 'tight set')}"


def _unions(pieces: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    union: list[int] = []
    for piece in pieces:
        union = [*union, *piece]
        yield union
