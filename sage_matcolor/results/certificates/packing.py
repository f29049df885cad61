"""The certificates of an upper bound on the number of disjoint sets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

from sage.rings.integer import Integer

from ...adapters import adapt
from ...core.basics.monitor import Monitor
from ...core.model import proofs
from ...core.model.instance import PACKING
from ...matroids.partition import CapacitatedPartitionMatroid
from ...problem.problem import Problem
from ...support.labels import counted, listed
from ...support.sets import ElementSet
from .base import Certificate, certificate, constraint_faults, subset_faults
from .clauses import UnsatisfiableCircuits
from .minimal import constraints_of, shrink

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding


class _UpperBound(Certificate):
    _question = PACKING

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
        return sorted({x for constraint in self._proof.constraints for x in constraint.elements})

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        """To drop an element is to say nothing about it."""
        monitor.begin(lambda: "dropping elements", timed=True)

        def proved(numbers: Sequence[int]) -> _UpperBound | None:
            monitor.tick()
            inside = set(numbers)
            cut = [
                (i, [x for x in X if x in inside], rank) for i, X, rank in self._proof.constraints
            ]
            return self._with([proofs.RankConstraint(*constraint) for constraint in cut], monitor)

        latest, before = self, None
        while latest is not before:  # ranks fall, so what was needed once may not be needed later
            before = latest
            for latest in shrink(before._numbers(), proved, lambda found: found._numbers()):
                yield latest

    def _with(
        self, constraints: list[proofs.RankConstraint], monitor: Monitor
    ) -> _UpperBound | None:
        """A certificate of the same bound from these limits, if they prove it."""
        raise NotImplementedError

    def _repr_(self) -> str:
        bound = self._proof.bound
        claim = (
            f"at most {bound} disjoint sets are"
            if bound > 1
            else ("no set is", "at most 1 set is")[bound]
        )
        return f"{self._subject()}: {claim} possible"


class Bottleneck(_UpperBound, proof=proofs.PackingBottleneck):
    """
    Sets of small rank, so that each set of a packing takes much of the few other elements.

    For the bases of one matroid this is Edmonds' set X, which :meth:`elements` returns: there
    are at most \\|E - X\\| / (r(E) - r(X)) disjoint ones.

    EXAMPLES::

        sage: pack(Matroid(graphs.BarbellGraph(6, 0))).certificate()
        A set of 11 can take at most 10 from these 30 elements, so it needs 1 of the others, and there is only 1: at most 1 set is possible
    """

    def constraints(self) -> list[tuple[Any, Integer]]:
        """
        Return the pairs ``(X, r)`` of a set and its rank, at most one for each matroid.

        EXAMPLES::

            sage: proof = pack(Matroid(graphs.BarbellGraph(6, 0))).certificate()
            sage: [(len(X), r) for X, r in proof.constraints()]
            [(30, 10)]
        """
        labels = self._problem.ground.labels
        return [
            (ElementSet(labels(constraint.elements)), Integer(constraint.rank))
            for constraint in self._proof.constraints
        ]

    def _share(self) -> int:
        return int(
            self._proof.size - sum(constraint.rank for constraint in self._proof.constraints)
        )

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from subset_faults(problem, self._proof.elements)
        yield from constraint_faults(problem, self._proof.constraints, least=0)
        if len({*self._proof.elements, *self._numbers()}) != len(problem.ground):
            yield "it leaves out an element"
        if self._share() < 1:
            yield "its sets have room for a whole set of the packing"

    def _with(
        self, constraints: list[proofs.RankConstraint], monitor: Monitor
    ) -> Bottleneck | None:
        problem = self._problem
        ranked = [
            proofs.RankConstraint(i, X, problem.rank(problem.matroids()[i], X))
            for i, X, _ in constraints
            if X
        ]
        left = set(range(len(problem.ground))).difference(*(X for _, X, _ in ranked))
        proof = proofs.PackingBottleneck(self._proof.size, sorted(left), ranked)
        return Bottleneck(problem, proof) if proof.bound <= self._proof.bound else None

    def _subject(self) -> str:
        size, others, constraints = self._proof
        there = {0: "there are none", 1: "there is only 1"}.get(
            len(others), f"there are only {len(others)}"
        )
        if not constraints:
            return f"Each set needs {counted(size, 'element')}, and {there}"
        return (
            f"A set of {size} can take at most {size - self._share()} from these "
            f"{counted(len(self._numbers()), 'element')}, so it needs {self._share()} of the others, and {there}"
        )

    def _argument(self) -> str:
        ranks = listed(
            [
                f"{len(X)} elements of rank {r} in matroid {i + 1}"
                for i, X, r in self._proof.constraints
            ]
        )
        return f"An independent set takes no more than the rank from {ranks}. " * bool(ranks) + (
            f"So {self._proof.bound + 1} disjoint sets would need {(self._proof.bound + 1) * self._share()} "
            f"{'other ' * bool(ranks)}elements."
        )


class UnpackableCircuits(_UpperBound, UnsatisfiableCircuits, proof=proofs.NoPacking):
    """
    Circuits such that among too many disjoint sets, one holds a circuit.

    EXAMPLES::

        sage: pack(*examples.k4_obstruction()).certificate()
        Exhaustive search over ... dependent sets: at most 1 set is possible
    """

    def _encoding(self) -> Encoding:
        from ...core.exact.cnf import PackingEncoding

        n = len(self._problem.ground)
        return PackingEncoding(n, range(n), self._proof.sets, self._proof.size)

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from constraint_faults(problem, self._proof.constraints, least=0)

    def _with(
        self, constraints: list[proofs.RankConstraint], monitor: Monitor
    ) -> _UpperBound | None:
        size, sets, _ = self._proof
        return _by_clauses(self._problem, proofs.NoPacking(size, sets, constraints), monitor)


def _by_clauses(problem: Problem, proof: proofs.NoPacking, monitor: Monitor) -> _UpperBound | None:
    from ...core.exact.sat import FIRST_SOLVER, is_satisfiable

    constraints = [
        constraint for constraint in proof.constraints if len(constraint.elements) > constraint.rank
    ]
    found = UnpackableCircuits(problem, proof._replace(constraints=constraints))
    return (
        None
        if is_satisfiable(found._encoding().clauses(constraints), FIRST_SOLVER, monitor)
        else found
    )


class PackingObstruction(UnpackableCircuits, proof=proofs.Unpackable):
    """
    A certificate about colorings, which bounds a packing too.

    Either it shows that no common independent set is large enough, or the sets would use up all
    the elements, and so be a coloring that it rules out.

    EXAMPLES::

        sage: pack(*examples.cyclic_latin_square(20)).certificate()
        Set of 400 elements of which no class holds more than 19, by a sum modulo 4: no set is possible
    """

    def reason(self) -> Certificate:
        """
        Return the certificate about colorings, on the elements that are no loops.

        The size of the sets counts as one more matroid there, a uniform one.

        EXAMPLES::

            sage: pack(*examples.cyclic_latin_square(20)).certificate().reason().class_size()
            19
        """
        return self._reason(self._problem)

    def _reason(self, problem: Problem) -> Certificate:
        inner = problem.restricted(self._proof.elements)
        if problem.adapters is not None:
            uniform = CapacitatedPartitionMatroid([inner.ground.elements], self._proof.size)
            inner = inner._replace(adapters=[*problem.adapters, adapt(uniform)])
        return certificate(inner, self._proof.proof)

    def _constraints(self) -> Sequence[proofs.RankConstraint]:
        """Those of the reason, but for the ones that the size of a set implies."""
        size, _, elements, loops, inner = self._proof
        if isinstance(inner, proofs.Split):
            raise TypeError("this proof rests on tight sets: see reason(), and its own reason()")
        constraints = constraints_of(proofs.renumbered(inner, elements), self._problem)
        return [*loops, *(constraint for constraint in constraints if constraint.rank < size)]

    def _cause(self) -> Certificate:
        return self if self._is_by_size() else super()._cause()

    def _is_by_size(self) -> bool:
        size, sets, elements, _, inner = self._proof
        if not isinstance(inner, proofs.CLASS_SIZES):
            return False
        return bool(sets * (size - inner.size) > len(elements) - len(inner.elements))

    def _faults(self, problem: Problem) -> Iterator[str]:
        size, sets, elements, loops, inner = self._proof
        yield from subset_faults(problem, elements)
        yield from constraint_faults(problem, loops, least=0)
        covered = set(elements).union(*(X for _, X, rank in loops if rank == 0))
        if len(covered) != len(problem.ground) or list(elements) != sorted(elements):
            yield "it leaves out an element"
        if not self._is_by_size() and (sets * size < len(elements) or inner.bound <= sets):
            yield f"its reason allows {counted(sets, 'set')}"
        problem.matroids()
        reason = self._reason(problem)
        yield from reason._faults(reason._problem)

    def _search_faults(self) -> Iterator[str]:
        return self.reason()._search_faults()

    def _numbers(self) -> Sequence[int]:
        inner = (self._proof.elements[x] for x in self.reason()._numbers())
        return sorted(
            {*inner, *(x for constraint in self._proof.constraints for x in constraint.elements)}
        )

    def _smaller(self, monitor: Monitor) -> Iterator[Certificate]:
        size, sets, *_ = self._proof
        if self._is_by_size():
            plain = proofs.NoPacking(size, sets, self._constraints())
            yield from UnpackableCircuits(self._problem, plain)._smaller(monitor)
        else:
            for reason in self.reason()._smaller_for(sets + 1, monitor):
                yield PackingObstruction(self._problem, self._proof._replace(proof=reason._proof))

    def _argument(self) -> str:
        reason: Any = self.reason()
        if self._is_by_size():
            return f"{reason._why_small()} The sets have {self._proof.size} elements each."
        return f"The {self._proof.sets} sets would be a coloring. {reason._argument()}"

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return [
            (name, [self._proof.elements[x] for x in X]) for name, X in self.reason()._reasons()
        ]

    def _subject(self) -> str:
        return self.reason()._subject()
