"""The result of ``pack``.

Inside, the elements are numbers, and the problem's ``ground`` has the user's labels. The proof has
the ``size`` of the sets, and a ``bound`` on their number or on the objective. ``classes.py`` has what
a packing shares with a coloring, and ``base.py`` says what a *fault* is.

The problem has a *goal* if the user asked for least costs or for a balance. Its ``objective`` has
the number of ``classes`` that were asked for, and a ``row`` for each class with the value of every
element. The inherited ``_objective_faults`` yields a fault if the result's objective is better than
the proof's bound, since one of the two is then wrong.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, cast

from sage.rings.integer import Integer

from ..core.model import proofs
from ..display.tables import Lines, Table
from ..problem.constraints import with_all_matroids
from ..problem.problem import Problem
from ..support.labels import counted
from ..support.sets import ElementSet
from .base import raise_first_fault
from .classes import DisjointSets, NamedClass
from .exporting import Evidence

#: The kinds of proof that a packing has: of a bound on the number of its sets, or on its objective.
_ProofWithSize = proofs.PackingProof | proofs.Duals | proofs.NoLighterClasses | proofs.Cores


class Packing(DisjointSets):
    """
    A sequence of disjoint common independent sets of one size, with what is proved of it.

    It comes from :func:`pack`, and is immutable.

    EXAMPLES::

        sage: p = pack(matroids.CompleteGraphic(7)); p
        Packing of 3 disjoint sets of 6 elements, with 3 left over (optimal)
        sage: [len(tree) for tree in p], loads(dumps(p)) == p
        ([6, 6, 6], True)
    """

    _stored_as = "Packing"

    def __init__(
        self,
        problem: Problem,
        sets: Sequence[Sequence[int]],
        proof: proofs.Proof,
        method: str,
    ) -> None:
        """``method`` names the algorithm that found the sets, for ``explain``."""
        super().__init__(problem, dict(enumerate(sets)), proof)
        self._method = method

    def _set_size(self) -> int:
        """Return the number of elements that each set has to have, which the proof records."""
        proof = cast(_ProofWithSize, self._proof)
        return cast(int, proof.size)  # which is ``None`` only in proofs about other questions

    def _unused_labels(self) -> list[Any]:
        """Return the labels of the elements that are in none of the sets, in sorted order."""
        used = {x for members in self._classes.values() for x in members}
        return [e for x, e in enumerate(self._problem.ground.elements) if x not in used]

    def leftover(self) -> Any:
        """
        Return the set of the elements that are in none of the sets.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5)).leftover()
            {4}
        """
        return ElementSet(self._unused_labels())

    def to_dict(self) -> dict[Any, Any]:
        """
        Return the dict from each element that is not left over to the position of its set.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5)).to_dict()
            {0: 0, 1: 1, 2: 0, 3: 1}
        """
        elements = self._problem.ground.elements
        set_of = {x: c for c, members in self._classes.items() for x in members}
        return {elements[x]: Integer(set_of[x]) for x in sorted(set_of)}

    def upper_bound(self) -> Integer:
        """
        Return the most sets that :meth:`certificate` allows.

        EXAMPLES::

            sage: pack(*examples.k4_obstruction(), algorithm="greedy").upper_bound()
            2
        """
        self._no_objective("upper_bound")
        return Integer(self._proof.bound)

    def is_optimal(self) -> bool:
        """
        Return whether it is proved that no packing has more sets, or a better objective.

        ``False`` means "not proved".

        EXAMPLES::

            sage: pack(*examples.k4_obstruction()).is_optimal()
            True
        """
        return self._meets_bound()

    def _loads(self) -> Sequence[int | None]:
        """Return each set's total cost or weight, in the whole numbers that the algorithms use."""
        objective = self._required_goal().objective
        return [objective.load(c, members) for c, members in self._classes.items()]

    def verify(self, *matroids: Any) -> bool:
        """
        Check the sets, and return ``True`` or raise a ``ValueError`` that names the fault.

        The input is that of :meth:`Coloring.verify`.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5)).verify()
            True
        """
        # Any matroids that were passed take the place of the problem's own. If they are fewer, its own
        # are checked as well, and a loaded result that lacks them raises an error.
        problem = with_all_matroids(self._problem, matroids)
        raise_first_fault(self._faults(problem))
        return True

    def _faults(self, problem: Problem, quick: bool = False) -> Iterator[str]:
        """Yield faults if this is no packing of ``problem``, or contradicts its own proof.

        Callers read only the first fault. ``problem.faults`` checks that each set is independent in
        the user's matroids, and holds no conflict. With ``quick``, it asks a large linear matroid's
        matrix for the ranks, which is faster than asking the matroid. Without a goal, the proof's
        bound is the most sets that there can be. The proof itself is checked by
        ``certificate().verify()``.
        """
        used = [x for members in self._classes.values() for x in members]
        distinct_elements = set(used).intersection(range(len(problem.ground)))
        if len(distinct_elements) != len(used):
            yield "the sets are not disjoint subsets of the ground set"
        if any(len(members) != self._set_size() for members in self._classes.values()):
            yield f"not every set has {counted(self._set_size(), 'element')}"
        yield from problem.faults(self._classes, quick)
        if problem.goal is not None:
            if len(self) != problem.goal.objective.classes:
                yield f"it has {len(self)} sets, and another number was asked for"
            yield from self._objective_faults()
        elif len(self) > self._proof.bound:
            yield f"{len(self)} sets were found, against this proof: {self.certificate()}"

    def _evidence(self) -> Evidence:
        return Evidence(self._problem, list(self._classes.values()), self._proof)

    def explain(self) -> str:
        """
        Return a few lines on how it was found, and on the upper bound.

        EXAMPLES::

            sage: pack(matroids.Uniform(2, 5)).explain()
            The sets were found by Edmonds' algorithm for packings.
            Each set needs 2 elements, and there are only 5: at most 2 disjoint sets are possible.
            Packing of 2 disjoint sets of 2 elements, with 1 left over (optimal).
        """
        found = f"The sets were found by {self._method}." if self._classes else "No set was found."
        return Lines(f"{found}\n{self.certificate()}.\n{self._repr_()}.")

    def _named_classes(self) -> list[NamedClass]:
        return [NamedClass(c, f"set {c}", members) for c, members in self._classes.items()]

    def _repr_(self) -> str:
        """Return a line with the packing's size, and with what is proved of it.

        With a goal, the line ends as in "; the cost is 38 (optimal)". Without one, the proof's bound
        is the most sets that there can be. ``counted(3, "set")`` is "3 sets".
        """
        sets = counted(len(self), "set" if len(self) == 1 else "disjoint set")
        size = counted(self._set_size(), "element")
        left_over = len(self._problem.ground) - len(self) * self._set_size()
        subject = f"Packing of {sets} of {size}, with {left_over or 'none'} left over"
        if self._problem.goal is not None:
            return subject + self._objective_in_words()
        if self.is_optimal():
            return f"{subject} (optimal)"
        verb = "is" if self._proof.bound == 1 else "are"
        return f"{subject} (at most {self._proof.bound} {verb} possible)"

    def _table(self) -> Table:
        return self._table_of("set", left_over=self._unused_labels())

    def _key(self) -> tuple[frozenset[Any], ...]:
        """Return what equal packings share: the sets in their order, and then what is left over."""
        return tuple(map(frozenset, [*self._labelled_classes(), self._unused_labels()]))

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Packing) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _data(self) -> dict[str, Any]:
        return {
            "problem": self._problem.data(),
            "sets": list(self._classes.values()),
            "proof": proofs.to_data(self._proof),
            "method": self._method,
        }

    @classmethod
    def _from_data(cls, data: dict[str, Any]) -> Packing:
        """Return the packing of a stored form.

        An early format does not say how many matroids there were, which ``verify`` has to know.
        There were at least as many as the proof names.
        """
        proof = proofs.from_data(data["proof"])
        problem = Problem.from_data(data["problem"]).with_stored_matroid_count(
            proofs.matroids_named(proof)
        )
        return cls(problem, data["sets"], proof, data["method"])
