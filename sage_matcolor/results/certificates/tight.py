"""The certificate that lies behind a contraction.

The proof has a *chain* for each matroid that is split: disjoint *pieces*, such that the union of the
first k is tight for each k. The *split* matroid is the direct sum of the minors between one union and
the next. Every class is independent in it, so the *reason*, a proof that uses the split matroids too,
rules out the coloring. ``derivations/tight_sets.py`` makes the chains and the split matroids.

The proof rules out so many ``colors``, or every coloring from the lists if that is ``None``.
``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...core.model import proofs
from ...support.labels import counted
from ...support.sets import ElementSet
from .base import Certificate, certificate, elements_of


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
        from ...derivations.tight_sets import pieces_by_matroid, unions

        labels = self._problem.ground.labels
        chains = pieces_by_matroid(self._proof).values()
        return [[ElementSet(labels(X)) for X in unions(pieces)] for pieces in chains]

    def reason(self) -> Certificate:
        """
        Return the certificate for the split matroids. They follow the given ones in its count.

        Each is the direct sum of the minors between one set of its chain and the next.

        EXAMPLES::

            sage: color(*examples.contracted_obstruction(40)).certificate().reason()
            Exhaustive search over ... dependent sets: at least 3 colors are needed
        """
        from ...derivations.tight_sets import split_problem, tight_chains

        problem = self._problem
        if problem.adapters is None:  # it was loaded without its matroids, and can only be read
            return self._reason_without_ranks()
        return certificate(
            split_problem(problem, tight_chains(problem, self._proof)), self._proof.proof
        )

    def _reason_without_ranks(self) -> Certificate:
        """Return the reason without the split matroids, which is enough for its words."""
        return certificate(self._problem, self._proof.proof)

    def _numbers(self) -> Sequence[int]:
        """Return the elements of the tight sets, and those that the reason is about."""
        in_chains = elements_of(self._proof.constraints)
        return sorted(in_chains.union(self._reason_without_ranks()._numbers()))

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        after_splitting = self._reason_without_ranks()._argument()
        colors = self._problem.most_colors() if self._proof.colors is None else self._proof.colors
        return (
            f"With {colors} colors, each class would hold a basis of each tight "
            f"set, so ranks may be taken with those contracted. {after_splitting}"
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return self._reason_without_ranks()._reasons()

    def _subject(self) -> str:
        tight_sets = counted(len(self._proof.constraints), "tight set")
        return f"{self._reason_without_ranks()._subject()}, after splitting at {tight_sets}"

    def _details(self) -> Iterator[str]:
        """Yield each tight set, and then the details of the reason."""
        from ...derivations.tight_sets import pieces_by_matroid, unions

        for matroid, pieces in pieces_by_matroid(self._proof).items():
            for tight in unions(pieces):
                yield f"Tight in matroid {matroid + 1}: {self._set_text(tight)}"
        yield "The split matroids are numbered after the given ones."
        yield from self._reason_without_ranks()._details()
