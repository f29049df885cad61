"""The certificates of an upper bound on the number of disjoint sets.

A packing has disjoint sets of one ``size``, each of which could be a class. A proof's ``bound`` is the
most sets that there can be, and its ``sets`` is one more: the number that it rules out.
A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
A loop gives one of rank 0. An *encoding* turns a question and rank constraints into clauses.

``shrink(elements, proved, support)`` calls ``proved`` on ever smaller subsets and yields each
certificate that it returns, until no single element can be dropped.

A ``PackingObstruction`` has an inner ``proof`` about colorings, its *reason*, whose ``bound`` is
the fewest colors. Elements are numbers. ``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import PACKING
from ...support.labels import counted, listed
from .base import (
    Certificate,
    certificate,
    elements_of,
    labelled_constraints,
)
from .class_size import SmallClasses
from .clauses import UnsatisfiableCircuits
from .minimal import constraints_of, shrink

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


#: More elements outside the sets of a bottleneck are not listed, since they are just the rest.
_MAX_OTHERS_SHOWN = 30


class _UpperBound(Certificate):
    """What the certificates about packings share."""

    _question = PACKING
    _proof: proofs.PackingProof

    def upper_bound(self) -> Integer:
        """
        Return the most disjoint sets that there can be.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5)).certificate().upper_bound()
            2
        """
        return Integer(self._proof.bound)

    def lower_bound(self) -> NoReturn:
        """
        Raise a ``TypeError``: the bound on a packing is :meth:`upper_bound`.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5)).certificate().lower_bound()
            Traceback (most recent call last):
            ...
            TypeError: this certificate bounds a packing; use upper_bound()
        """
        raise TypeError("this certificate bounds a packing; use upper_bound()")

    def _numbers(self) -> Sequence[int]:
        return sorted(elements_of(self._proof.constraints))

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Yield certificates of the same bound whose rank constraints have ever fewer elements.

        A dropped element stays in the ground set, and the proof just says nothing about it. The ranks
        may fall as elements go, so one that was needed may not be needed later. So the shrinking is
        repeated until it drops nothing.
        """
        monitor.begin(lambda: "dropping elements", timed=True)

        def certificate_within(numbers: Sequence[int]) -> _UpperBound | None:
            """Return a certificate of the bound whose constraints lie in ``numbers``, or ``None``.

            Each subclass's ``_from_constraints`` decides whether the cut constraints still prove it.
            """
            monitor.tick()
            kept = set(numbers)
            # A subset has at most the rank of the set, so each constraint still holds ``on`` it.
            cut_down = [
                constraint.on([x for x in constraint.elements if x in kept])
                for constraint in self._proof.constraints
            ]
            return self._from_constraints(cut_down, monitor)

        smallest = self
        has_shrunk = True
        while has_shrunk:
            has_shrunk = False
            numbers = smallest._numbers()
            for smallest in shrink(numbers, certificate_within, lambda found: found._numbers()):
                has_shrunk = True
                yield smallest

    def _from_constraints(
        self, constraints: list[proofs.RankConstraint], monitor: Monitor
    ) -> _UpperBound | None:
        """Return a certificate of the same bound from these rank constraints, if they prove it."""
        raise NotImplementedError

    def _repr_(self) -> str:
        """Return what the proof consists of (``_subject``), and then the bound in words."""
        bound = self._proof.bound
        if bound == 0:
            claim = "no set is possible"
        elif bound == 1:
            claim = "at most 1 set is possible"
        else:
            claim = f"at most {bound} disjoint sets are possible"
        return f"{self._subject()}: {claim}"


class Bottleneck(_UpperBound, proof=proofs.PackingBottleneck):
    """
    Sets of small rank, so that each set of a packing takes much of the few other elements.

    For the bases of one matroid this is Edmonds' set X, which :meth:`elements` returns: there
    are at most \\|E - X\\| / (r(E) - r(X)) disjoint ones.

    EXAMPLES::

        sage: pack(Matroid(graphs.BarbellGraph(6, 0))).certificate()
        A set of 11 can take at most 10 from these 30 elements, so it needs 1 of the others, and there is only 1: at most 1 set is possible
    """

    _proof: proofs.PackingBottleneck

    def constraints(self) -> list[tuple[Any, Integer]]:
        """
        Return the pairs ``(X, r)`` of a set and its rank, at most one for each matroid.

        EXAMPLES::

            sage: proof = pack(Matroid(graphs.BarbellGraph(6, 0))).certificate()
            sage: [(len(X), r) for X, r in proof.constraints()]
            [(30, 10)]
        """
        return labelled_constraints(self._problem, self._proof.constraints)

    def _sum_of_ranks(self) -> int:
        """Return the most elements that one set of a packing can take from the rank constraints."""
        return sum(constraint.rank for constraint in self._proof.constraints)

    def _share(self) -> int:
        """Return how many elements each set of a packing has to take from outside the constraints."""
        return self._proof.size - self._sum_of_ranks()

    def _from_constraints(
        self, constraints: list[proofs.RankConstraint], monitor: Monitor
    ) -> Bottleneck | None:
        """Return the bottleneck of these sets, with their true ranks, unless its bound is weaker.

        Each set names the position of its matroid. The sets are subsets of this proof's, so their
        ranks are no larger, and the share stays positive. The new proof computes its ``bound`` from
        the elements outside and the share.
        """
        problem = self._problem
        ranked = []
        for matroid, elements, _earlier_rank in constraints:
            if elements:
                rank = problem.rank(problem.matroids()[matroid], elements)
                ranked.append(proofs.RankConstraint(matroid, elements, rank))
        outside = set(range(len(problem.ground))) - elements_of(ranked)
        proof = proofs.PackingBottleneck(self._proof.size, sorted(outside), ranked)
        return Bottleneck(problem, proof) if proof.bound <= self._proof.bound else None

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints.

        The proof's ``elements`` are those outside its rank constraints, and ``_numbers()`` are
        those inside. ``counted`` puts a number before its noun.
        """
        proof = self._proof
        if len(proof.elements) == 0:
            supply = "there are none"
        elif len(proof.elements) == 1:
            supply = "there is only 1"
        else:
            supply = f"there are only {len(proof.elements)}"
        if not proof.constraints:
            return f"Each set needs {counted(proof.size, 'element')}, and {supply}"
        inside = counted(len(self._numbers()), "element")
        return (
            f"A set of {proof.size} can take at most {self._sum_of_ranks()} from these {inside}, "
            f"so it needs {self._share()} of the others, and {supply}"
        )

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows.

        The claim is the bound. One set more would need more than the proof's ``elements``, since
        each takes ``_share()`` of them and ``bound`` is the quotient, rounded down.
        """
        too_many = self._proof.bound + 1
        need = f"So {too_many} disjoint sets would need {too_many * self._share()}"
        if not self._proof.constraints:
            return f"{need} elements."
        sets = [
            f"{len(elements)} elements of rank {rank} in matroid {matroid + 1}"
            for matroid, elements, rank in self._proof.constraints
        ]
        return (
            f"An independent set takes no more than the rank from {listed(sets)}. "
            f"{need} other elements."
        )

    def _details(self) -> Iterator[str]:
        """Yield each set with its rank, and then the other elements."""
        for matroid, elements, rank in self._proof.constraints:
            yield f"Of rank {rank} in matroid {matroid + 1}: {self._set_text(elements)}"
        if self._proof.constraints and len(self._proof.elements) <= _MAX_OTHERS_SHOWN:
            yield f"The others: {self._set_text(self._proof.elements)}"


class UnpackableCircuits(_UpperBound, UnsatisfiableCircuits, proof=proofs.NoPacking):
    """
    Circuits such that among too many disjoint sets, one holds a circuit.

    EXAMPLES::

        sage: pack(*examples.k4_obstruction()).certificate()
        Exhaustive search over ... dependent sets: at most 1 set is possible
    """

    _proof: proofs.NoPacking | proofs.Unpackable

    def _encoding(self) -> Encoding:
        """Return a new encoding of the packings with the number of sets that is ruled out."""
        from ...core.exact.cnf import PackingEncoding

        n = len(self._problem.ground)
        return PackingEncoding(n, range(n), self._proof.sets, self._proof.size)

    def _from_constraints(
        self, constraints: list[proofs.RankConstraint], monitor: Monitor
    ) -> _UpperBound | None:
        """Return a certificate from these rank constraints, unless their clauses can be satisfied.

        A constraint with no more elements than its rank forbids nothing, and is left out.
        """
        from ...core.exact.sat import is_satisfiable

        binding = [
            constraint for constraint in constraints if len(constraint.elements) > constraint.rank
        ]
        if is_satisfiable(self._encoding().clauses(binding), monitor):
            return None
        proof = proofs.NoPacking(self._proof.size, self._proof.sets, binding)
        return UnpackableCircuits(self._problem, proof)


class PackingObstruction(UnpackableCircuits, proof=proofs.Unpackable):
    """
    A certificate about colorings, which bounds a packing too.

    Either it shows that no common independent set is large enough, or the sets would use up all
    the elements, and so be a coloring that it rules out.

    EXAMPLES::

        sage: pack(*examples.cyclic_latin_square(20)).certificate()
        Set of 400 elements of which no class holds more than 19, by a sum modulo 4: no set is possible
    """

    _proof: proofs.Unpackable

    def reason(self) -> Certificate:
        """
        Return the certificate about colorings, on the elements that are no loops.

        The size of the sets counts as one more matroid there, a uniform one.

        EXAMPLES::

            sage: pack(*examples.cyclic_latin_square(20)).certificate().reason().class_size()
            19
        """
        from ...derivations.packings import problem_of_sets

        return certificate(problem_of_sets(self._problem, self._proof), self._proof.proof)

    def _constraints(self) -> Sequence[proofs.RankConstraint]:
        """Return the loops, and the reason's rank constraints that the size of a set does not imply.

        The proof's own ``constraints`` are those of the loops. ``constraints_of`` lists the
        reason's, once that is numbered like the whole ground set. A ``Split`` argues in other
        matroids than the user's, so it has no such list.
        """
        proof = self._proof
        if isinstance(proof.proof, proofs.Split):
            raise TypeError("this proof rests on tight sets: see reason(), and its own reason()")
        of_reason = constraints_of(proofs.renumbered(proof.proof, proof.elements), self._problem)
        binding = [constraint for constraint in of_reason if constraint.rank < proof.size]
        return [*proof.constraints, *binding]

    def _cause(self) -> Certificate:
        """Return the certificate to highlight. One that rests on the size of a class is not shrunk."""
        return self if self._is_by_size() else super()._cause()

    def _in_outer_numbers(self, inner_numbers: Sequence[int]) -> list[int]:
        """Return the numbers in this certificate's ground set of some elements of the reason."""
        return [self._proof.elements[k] for k in inner_numbers]

    def _numbers(self) -> Sequence[int]:
        """Return the elements that the reason is about, and the loops."""
        of_reason = self._in_outer_numbers(self.reason()._numbers())
        return sorted(elements_of(self._proof.constraints).union(of_reason))

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """Yield ever smaller certificates of the same bound.

        A bound by the size of a class is shrunk as plain clauses about the packing. Otherwise the
        reason is shrunk, as a proof that there is no coloring with as many colors as there are sets.

        ``_smaller_for(b)`` yields ever smaller certificates that b colors are needed.
        """
        proof = self._proof
        if self._is_by_size():
            plain = proofs.NoPacking(proof.size, proof.sets, self._constraints())
            yield from UnpackableCircuits(self._problem, plain)._smaller(monitor)
            return
        for reason in self.reason()._smaller_for(proof.sets + 1, monitor):
            assert isinstance(reason._proof, proofs.ColoringProof)
            yield PackingObstruction(self._problem, proof._replace(proof=reason._proof))

    def _argument(self) -> str:
        """Return the sentences that say why the claim follows."""
        reason = self.reason()
        if self._is_by_size():
            assert isinstance(reason, SmallClasses)
            return f"{reason._why_small()} The sets have {self._proof.size} elements each."
        return f"The {self._proof.sets} sets would be a coloring. {reason._argument()}"

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return [(name, self._in_outer_numbers(X)) for name, X in self.reason()._reasons()]

    def _subject(self) -> str:
        return self.reason()._subject()

    def _details(self) -> Iterator[str]:
        """Yield the loops, if there are any, and the details of the reason."""
        loops = elements_of(self._proof.constraints)
        if loops:
            yield f"The loops, which are in no set: {self._set_text(loops)}"
        yield from self.reason()._details()

    def _is_by_size(self) -> bool:
        """Return whether the reason bounds the size of a class, and that alone rules out the sets."""
        from ...derivations.packings import is_by_size

        return is_by_size(self._proof)
