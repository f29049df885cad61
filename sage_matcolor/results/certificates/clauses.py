"""The certificate that is a contradiction among clauses.

A *rank constraint* is a set and a number, its rank, such that no class holds more elements of the set.
An *encoding* has a variable for "this element is in that class", and turns a question and some rank
constraints into clauses. If the constraints hold and the clauses cannot be satisfied, then the
question has no solution.

A ``Refutation`` may also use *spanned* sets, which are so large that every class holds a basis of
them. A *cocircuit* is a part of such a set whose rest, the *hyperplane*, has a smaller rank. So every
class meets the cocircuit.

A ``Refutation`` rules out so many ``colors``, or every coloring from the lists if that is ``None``.
Its clauses assume that colors which are alike first appear in turn along its ``order`` of elements.
Renaming the colors achieves that for any order without repeats. ``encoding.variable[x][c]`` is the
variable of the element x and the color c, and ``encoding.colors_of(X)`` has the colors that some
element of X may take.

The clauses here serve ``dimacs`` and ``drat``, for outside tools. Elements are numbers.
``base.py`` says what each private method of a certificate is for.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf
from os import PathLike
from typing import TYPE_CHECKING, Any

from sage.rings.integer import Integer

from ...core.model import proofs
from ...core.model.instance import COLORING
from ...support.labels import counted
from ..errors import SearchLimitError
from .base import Certificate, elements_of, labelled_constraints
from .files import dimacs_lines, written
from .minimal import constraints_of

if TYPE_CHECKING:
    from ...core.exact.cnf import ColoringEncoding, Encoding

#: A picture waits so long for a smaller proof.
_SECONDS_TO_SHRINK = 3

#: The proofs that can be written as clauses. The subclasses present all but the first.
ClauseProof = (
    proofs.Refutation
    | proofs.ClassSizeProof
    | proofs.NoCover
    | proofs.NoLargeClasses
    | proofs.NoPacking
    | proofs.Unpackable
    | proofs.NoArrangement
)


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

    _proof: ClauseProof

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
        return labelled_constraints(self._problem, self._constraints())

    def colors(self) -> list[Any]:
        """
        Return, for each of :meth:`constraints`, the color that it binds, or ``None`` if it binds all.

        EXAMPLES::

            sage: set(color(*examples.k4_obstruction()).certificate().colors())
            {None}
        """
        colors = [constraint.color for constraint in self._constraints()]
        return [None if c is None else self._problem.color_label(c) for c in colors]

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
        clauses = list(self._clauses(encoding))  # first, since they may bring new variables
        lines = dimacs_lines(self._comments(encoding), encoding.top, clauses)
        return written(lines, path)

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

    def _constraints(self) -> Sequence[proofs.RankConstraint]:
        """Return the rank constraints that are listed for the user."""
        return constraints_of(self._proof, self._problem)

    def _refutation(self) -> proofs.Refutation:
        """Return the proof, for the methods that a subclass with another kind of proof overrides."""
        assert isinstance(self._proof, proofs.Refutation)
        return self._proof

    def _encoding(self) -> Encoding:
        """Return a new encoding of the question that the proof refutes."""
        return self._coloring_encoding()

    def _coloring_encoding(self) -> ColoringEncoding:
        """Return a new encoding of the colorings with the number of colors that is refuted."""
        from ...core.exact.cnf import coloring_encoding

        proof = self._refutation()
        skeleton = self._problem.skeleton()  # the lists and the sizes, without any matroid
        return coloring_encoding(skeleton, proof.colors, proof.order, proof.constraints)

    def _clauses(self, encoding: Encoding) -> Iterator[list[int]]:
        """Yield the clauses of the question and of the rank constraints, in this ``_encoding``.

        A hyperplane would take many clauses. In its place, one clause for each color that has to hold
        a basis of the spanned set says that the class meets the cocircuit.

        Only a ``Refutation`` has hyperplanes. A spanned set and its cocircuits name the same
        ``matroid``.
        """
        from ...core.exact.cnf import ColoringEncoding

        proof = self._proof
        if not isinstance(proof, proofs.Refutation):
            yield from encoding.clauses(self._constraints())
            return
        assert isinstance(encoding, ColoringEncoding)
        yield from encoding.clauses(proof.constraints)
        spanning_colors = {
            spanned.matroid: encoding.colors_of(spanned.elements) for spanned in proof.spanned
        }
        for cocircuit in proof.cocircuits:
            colors = spanning_colors[cocircuit.matroid]
            yield from encoding.cocircuit_clauses(cocircuit.elements, colors)

    def _comments(self, encoding: Encoding) -> Iterator[str]:
        """Yield a line for each variable of an element and a color, with the user's labels in ASCII.

        Each line is the number of the variable, its element and its color. ``color_label`` gives
        the name of a color from the user's number for it.
        """
        problem = self._problem
        # Under a precoloring without lists, the encoding calls the given colors 0, 1, ... Just then
        # ``named()``, the list of those colors, is not empty, and ``users_colors`` undoes the renaming.
        is_renumbered = bool(problem.named())
        users_color = problem.users_colors(range(len(problem.ground)))
        for element, variables in zip(problem.ground.elements, encoding.variable, strict=True):
            for c, variable in variables.items():
                label = problem.color_label(users_color[c] if is_renumbered else c)
                yield f"{variable} element {element!a} color {label!a}"

    def _numbers(self) -> Sequence[int]:
        """Return the elements of the rank constraints, and the others that the clauses depend on.

        An element in no constraint matters if its list or its given color uses up one of a counted
        number of colors, or a place in a class of a given size. The proof's ``order`` has those. If
        ``colors`` is ``None`` and there are no sizes, nothing is counted, so such an element can
        take any color on its list. The result is sorted.
        """
        proof = self._proof
        problem = self._problem
        numbers = elements_of(proof.constraints)
        if isinstance(proof, proofs.Refutation):
            numbers |= elements_of(proof.spanned)
            if proof.colors is not None or problem.sizes:
                precolored = problem.precoloring or {}
                numbers.update(x for x in proof.order if problem.lists or x in precolored)
        return sorted(numbers)

    def _cause(self) -> Certificate:
        """Return the smallest certificate that a few seconds find, to be highlighted in a picture.

        A search lists every rank constraint that it met, and most of them are not to blame.
        """
        if self._problem.adapters is None:  # a loaded certificate that lacks its matroids
            return self
        try:
            return self.minimal(_SECONDS_TO_SHRINK, progress=False)
        except SearchLimitError as stopped:
            smallest: Certificate = stopped.best
            return smallest

    def _caption(self) -> str:
        return f"the {counted(len(self._numbers()), 'element')} that the proof is about"

    def _argument(self) -> str:
        """Return the argument, which names what is ruled out: the value just beyond the bound.

        The ``bound`` is the fewest colors of a coloring, or for a subclass the most sets of a
        packing. The subclass for arrangements has an argument of its own. An infinite bound rules
        out every coloring, and ``proviso()`` adds words such as " from these lists".
        """
        bound = self._proof.bound
        if self._question != COLORING:
            ruled_out = f"packing of {counted(int(bound) + 1, 'set')}"
        elif bound == inf:
            ruled_out = f"coloring{self._problem.proviso()}"
        else:
            ruled_out = f"coloring with {counted(int(bound) - 1, 'color')}"
        return (
            "No class holds more of a listed set than its rank. "
            f"A SAT solver shows that no {ruled_out} keeps all these rank constraints."
        )

    def _reasons(self) -> list[tuple[str, Sequence[int]]]:
        """Return the sets of the proof, each with its name for a picture."""
        return [
            (self._constraint_name(constraint), constraint.elements)
            for constraint in self._constraints()
        ]

    def _subject(self) -> str:
        """Return the words for what the proof consists of, with which the certificate prints."""
        proof = self._proof
        subject = f"Exhaustive search over {counted(len(proof.constraints), 'dependent set')}"
        if isinstance(proof, proofs.Refutation) and proof.cocircuits:
            subject += f" and {counted(len(proof.cocircuits), 'cocircuit')}"
        return subject
