"""The certificate that is a contradiction among clauses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf
from os import PathLike
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.model import proofs
from ...core.model.instance import COLORING
from ...problem.problem import Problem
from ...support.labels import counted
from ...support.sets import ElementSet
from ..errors import SearchLimitError
from .base import Certificate, constraint_faults, subset_faults
from .files import dimacs_lines, written
from .minimal import constraints_of

if TYPE_CHECKING:
    from ...core.exact.cnf import Encoding

_SECONDS_TO_SHRINK = 3


class UnsatisfiableCircuits(Certificate, proof=proofs.Refutation):
    """
    Circuits such that every assignment of too few colors gives one of them a single color.

    EXAMPLES::

        sage: proof = color(*examples.k4_obstruction()).certificate()
        sage: proof.lower_bound(), proof.verify()
        (3, True)
        sage: proof.dimacs().count("p cnf")
        1
    """

    def constraints(self) -> list[tuple[Any, Integer]]:
        """
        Return pairs ``(X, r)``: no color holds more than r elements of X.

        A circuit has r + 1 elements. A larger X, such as a part of a partition matroid or a
        clique of conflicts, stands for all of its subsets of that size. A pair that comes from
        ``by_color`` binds only its own color; :meth:`colors` says which.

        EXAMPLES::

            sage: M, P = examples.k4_obstruction()
            sage: constraints = color(M, P).certificate().constraints()
            sage: all(min(M.rank(X), P.rank(X)) <= r < len(X) for X, r in constraints)
            True
        """
        labels = self._problem.ground.labels
        return [
            (ElementSet(labels(constraint.elements)), Integer(constraint.rank))
            for constraint in self._constraints()
        ]

    def colors(self) -> list[Any]:
        """
        Return, for each of :meth:`constraints`, the color that it binds, or ``None`` if it binds all.

        EXAMPLES::

            sage: set(color(*examples.k4_obstruction()).certificate().colors())
            {None}
        """
        own = (proofs.color_of_index(constraint.matroid) for constraint in self._constraints())
        return [None if c is None else self._problem.color_label(c) for c in own]

    def _constraints(self) -> Sequence[proofs.RankConstraint]:
        return constraints_of(self._proof, self._problem)

    def _clauses(self, encoding: Any) -> Iterator[list[int]]:
        """A cocircuit takes one clause for each color, and its hyperplane would take far more."""
        if not isinstance(proof := self._proof, proofs.Refutation):
            yield from encoding.clauses(self._constraints())
            return
        yield from encoding.clauses(proof.constraints)
        colors = {i: encoding.colors_of(X) for i, X, _ in proof.spanned}
        for i, cocircuit, _ in proof.cocircuits:
            yield from encoding.cocircuit_clauses(cocircuit, colors[i])

    def _search_faults(self) -> Iterator[str]:
        from ...core.exact.sat import SECOND_SOLVER, is_satisfiable

        if is_satisfiable(self._clauses(self._encoding()), SECOND_SOLVER):
            yield "its clauses can be satisfied"

    def dimacs(self, path: str | PathLike[str] | None = None) -> str | None:
        """
        Return the clauses in DIMACS CNF, or write them to ``path``, for an outside check.

        Comment lines say which variable stands for which element and color.

        EXAMPLES::

            sage: print(color(*examples.k4_obstruction()).certificate().dimacs())
            c 1 element (0, 1) color 0
            ...
        """
        encoding = self._encoding()
        clauses = list(self._clauses(encoding))
        return written(dimacs_lines(self._comments(encoding), encoding.top, clauses), path)

    def _comments(self, encoding: Encoding) -> Iterator[str]:
        problem = self._problem
        colors = problem.users_colors(range(len(problem.ground)))
        for element, choices in zip(problem.ground.elements, encoding.variable, strict=True):
            for c, variable in choices.items():
                label = problem.color_label(colors[c] if problem.named() else c)
                yield f"{variable} element {element!a} color {label!a}"

    def drat(self, path: str | PathLike[str] | None = None) -> str | None:
        """
        Return a DRAT proof that :meth:`dimacs` cannot be satisfied, or write it to ``path``.

        It solves the clauses again, and the proof is in text form.

        EXAMPLES::

            sage: color(*examples.k4_obstruction()).certificate().drat().split()[-1]
            '0'
        """
        from ...core.exact.drat import refutation

        return written(refutation(self._clauses(self._encoding())), path)

    def _cause(self) -> Certificate:
        """A search lists every constraint that it met, and most of them are not to blame."""
        if self._problem.adapters is None:
            return self
        try:
            return self.minimal(_SECONDS_TO_SHRINK, progress=False)
        except SearchLimitError as stopped:
            smallest: Certificate = stopped.best
            return smallest

    def _caption(self) -> str:
        return f"the {counted(len(self._numbers()), 'element')} that the proof is about"

    def _encoding(self) -> Encoding:
        from ...core.exact.cnf import coloring_encoding

        proof, problem = self._proof, self._problem
        return coloring_encoding(problem.skeleton(), proof.colors, proof.order, proof.constraints)

    def _numbers(self) -> Sequence[int]:
        """An element in no limit matters if it uses up a color, or a place in a class of a given size."""
        proof, problem = self._proof, self._problem
        numbers = {
            x
            for constraint in (*proof.constraints, *getattr(proof, "spanned", ()))
            for x in constraint.elements
        }
        if isinstance(proof, proofs.Refutation) and (proof.colors is not None or problem.sizes):
            given = problem.precoloring or {}
            numbers.update(x for x in proof.order if problem.lists or x in given)
        return sorted(numbers)

    def _faults(self, problem: Problem) -> Iterator[str]:
        yield from subset_faults(problem, self._proof.order)
        if self._proof.colors is None and problem.lists is None:
            yield "it is about lists, and there are none"
        yield from constraint_faults(problem, self._proof.constraints, may_be_own=True)
        yield from self._cocircuit_faults(problem)

    def _cocircuit_faults(self, problem: Problem) -> Iterator[str]:
        proof = self._proof
        ranks = {i: rank for i, _, rank in proof.spanned}
        if len(ranks) < len(proof.spanned) or min(ranks, default=0) < 0:
            yield "each of its matroids may have one spanned set"
        if any(rank >= ranks.get(i, 0) for i, _, rank in proof.cocircuits):
            yield "a cocircuit of it leaves the rank as it is"
        yield from constraint_faults(problem, [*proof.spanned, *proof.hyperplanes()], least=0)
        for _, X, rank in proof.spanned:
            encoding: Any = self._encoding()
            if len(X) < len(encoding.colors_of(X)) * rank:
                yield "a class need not hold a basis of its spanned set"

    def _argument(self) -> str:
        bound = self._proof.bound
        tried = (
            f"coloring{self._problem.proviso()}"
            if bound == inf
            else f"coloring with {counted(bound - 1, 'color')}"
        )
        tried = tried if self._question == COLORING else f"packing of {counted(bound + 1, 'set')}"
        return (
            "No class holds more of a listed set than its rank. "
            f"A SAT solver shows that no {tried} keeps all these limits."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        return [(self._constraint_name(i, rank), X) for i, X, rank in self._constraints()]

    def _subject(self) -> str:
        cuts = len(getattr(self._proof, "cocircuits", ()))
        more = f" and {counted(cuts, 'cocircuit')}" * bool(cuts)
        return (
            f"Exhaustive search over {counted(len(self._proof.constraints), 'dependent set')}{more}"
        )
