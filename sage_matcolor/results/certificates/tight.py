"""The certificate that lies behind a contraction.

The proof has a *chain* for each matroid that is split: disjoint *pieces*, such that the union of the
first k is tight for each k. Each piece is one of the proof's ``constraints``, and names its matroid.
The *split* matroid is the direct sum of the minors between one union and the next. Every class is
independent in it, so the *reason*, a proof that uses the split matroids too, rules out the coloring.

The proof rules out so many ``colors``, or every coloring from the lists if that is ``None``. Its
``proof`` is the reason, whose ``bound`` is the fewest colors that it allows. ``ChainSum`` makes the
split matroid from a rank function and pieces that partition the ground set. ``problem.rank`` asks
the user's own matroid. ``problem.matroids()`` returns the adapters, and ``matroids_from`` returns
them with a given one first.

A *fault* is a sentence that says what is wrong with a proof. A check yields faults, and is run only up
to its first, so each test may rely on those before it. Elements are numbers, and
an *adapter* wraps a matroid. ``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...adapters import Adapter, adapt
from ...core.model import proofs
from ...matroids.internal import ChainSum
from ...problem.problem import Problem
from ...support.labels import counted
from ...support.sets import ElementSet
from .base import Certificate, certificate, elements_of, matroids_from, subset_faults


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

    _proof: proofs.Split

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
        return self._reason_in(self._problem)

    def _colors(self, problem: Problem) -> int:
        """Return the number of colors that is ruled out: the proof's, or else all that the lists have."""
        return problem.most_colors() if self._proof.colors is None else int(self._proof.colors)

    def _chains(self) -> dict[int, list[Sequence[int]]]:
        """Return the pieces of each chain, by the position of its matroid."""
        chains: dict[int, list[Sequence[int]]] = {}
        for piece in self._proof.constraints:
            chains.setdefault(piece.matroid, []).append(piece.elements)
        return chains

    def _split_matroid(
        self, problem: Problem, position: int, chain: Sequence[Sequence[int]]
    ) -> Adapter:
        """Return a matroid in which the chain is tight, split along it, or raise a ``ValueError``.

        The matroid at ``position`` is tried first. A union that has even more elements than a tight
        one will do too, since then there is no coloring at all.
        """
        colors = self._colors(problem)
        for adapter in matroids_from(problem, position):
            if all(len(X) >= colors * problem.rank(adapter, X) for X in _unions(chain)):
                rest = sorted(set(range(len(problem.ground))).difference(*chain))
                pieces = [problem.ground.labels(piece) for piece in [*chain, rest]]
                return adapt(ChainSum(adapter.rank, pieces))
        raise ValueError("the certificate fails: a set of it is not tight")

    def _reason_in(self, problem: Problem) -> Certificate:
        """Return the certificate of the reason, in the problem with the split matroids after its own.

        ``_split_matroid`` raises a ``ValueError`` if a chain is not tight. The reason itself is not
        checked here: ``certificate`` only wraps a proof. A problem that has lost its matroids cannot
        be split, and its reason serves only to be read. ``_faults`` refuses such a problem.
        """
        if problem.adapters is None:  # a loaded certificate that lacks its matroids
            return certificate(problem, self._proof.proof)
        split = [
            self._split_matroid(problem, position, chain)
            for position, chain in self._chains().items()
        ]
        with_split = problem._replace(adapters=[*problem.adapters, *split])
        return certificate(with_split, self._proof.proof)

    def _reason_without_ranks(self) -> Certificate:
        """Return the reason without the split matroids, for its words and for a search. Neither asks ranks."""
        return certificate(self._problem, self._proof.proof)

    def _faults(self, problem: Problem) -> Iterator[str]:
        """Yield a fault unless the chains are tight, and the reason rules out their number of colors.

        ``_reason_in`` tests that the chains are tight, and raises a ``ValueError`` if one is not.
        The reason's search is left to ``_search_faults``. ``subset_faults`` yields a fault unless
        the numbers are those of different elements.

        With that many colors or fewer, each class holds a basis of each union of a chain. So the
        coloring would be one of the split matroids too, which the reason rules out.
        """
        if self._proof.colors is None and problem.lists is None:
            yield "it is about lists, and there are none"
        colors = self._colors(problem)
        if self._proof.proof.bound <= colors:
            yield f"its reason allows {counted(colors, 'color')}"
        for chain in self._chains().values():  # its pieces have to be disjoint
            yield from subset_faults(problem, [x for piece in chain for x in piece])
        problem.matroids()  # which raises an error if a loaded certificate lacks them
        reason = self._reason_in(problem)
        yield from reason._faults(reason._problem)

    def _search_faults(self) -> Iterator[str]:
        """Yield the faults of the searches in the reasons, which ``_faults`` leaves out."""
        return self._reason_without_ranks()._search_faults()

    def _numbers(self) -> Sequence[int]:
        """Return the elements of the tight sets, and those that the reason is about."""
        in_chains = elements_of(self._proof.constraints)
        return sorted(in_chains.union(self._reason_without_ranks()._numbers()))

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        after_splitting = self._reason_without_ranks()._argument()
        return (
            f"With {self._colors(self._problem)} colors, each class would hold a basis of each tight "
            f"set, so ranks may be taken with those contracted. {after_splitting}"
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return self._reason_without_ranks()._reasons()

    def _subject(self) -> str:
        tight_sets = counted(len(self._proof.constraints), "tight set")
        return f"{self._reason_without_ranks()._subject()}, after splitting at {tight_sets}"


def _unions(pieces: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Yield the first piece, then the first two together, and so on."""
    union: list[int] = []
    for piece in pieces:
        union = [*union, *piece]
        yield union
