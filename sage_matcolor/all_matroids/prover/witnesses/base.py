"""What the questions share: the given matroids, known by their small circuits.

A *witness* is an answer to the question, such as a coloring. Its sets have to be *allowed*: independent
in the given matroids and free of the given conflicts. It counts for some unknowns if its sets are also
*usable* in those. A set is the integer that has its elements as bits.

``small_circuits(n, most, test)`` returns the minimal sets of at most ``most`` elements that fail a
test. An ``Encoding`` has the clauses for the form of an answer. A ``RankConstraint(0, X, r)`` adds
that no set of the answer has more than r elements of X; the 0 would name a matroid in a certificate,
and none is made here.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from ....core.basics.bitsets import members
from ....core.basics.monitor import Monitor
from ....core.basics.subsets import small_circuits
from ....core.exact.cnf import Encoding
from ....core.exact.deciding import decide
from ....core.model.proofs import RankConstraint
from ..question import SetTest, Witness, WitnessFinder


class NoWitnesses(WitnessFinder):
    """Stands for a question that has no answer in any matroid, or for none if a condition is claimed.

    A symmetry has to keep each of the ``families`` of sets, which are those of the question.
    """

    is_largest_first: ClassVar[bool] = True

    def __init__(self, families: Sequence[Collection[int]] = ()) -> None:
        self._families = families

    def sets(self, witness: Witness) -> list[int]:
        """Return the sets of the list that stands in for a witness, when cases are made for a claim."""
        return list(witness)

    def some(self, is_usable: SetTest, monitor: Monitor) -> None:
        return None

    def near(self, anchor: Witness, is_usable: SetTest, monitor: Monitor) -> Iterator[Witness]:
        return iter(())

    def families(self) -> Sequence[Collection[int]]:
        return self._families

    def with_lists(self, lists: Sequence[int]) -> NoWitnesses:
        return self


class GivenCircuits:
    """The given matroids and conflicts on 0..n-1, all together.

    No set with more than ``largest`` elements is usable. ``circuits`` are the minimal sets up to that
    size that are not allowed.
    """

    def __init__(self, n: int, largest: int, circuits: Sequence[int]) -> None:
        self.n = n
        self.largest = largest
        self.circuits = circuits

    @cached_property
    def allowed(self) -> set[int]:
        """The nonempty sets that hold no circuit, and have at most ``largest`` elements."""
        circuits = set(self.circuits)
        allowed = set()

        def note_if_allowed(subset: int) -> bool:
            if subset in circuits:
                return False
            allowed.add(subset)
            return True

        # This asks about each nonempty set whose proper subsets have passed. Such a set holds a
        # circuit only if it is one, so just the allowed sets are noted.
        small_circuits(self.n, self.largest, note_if_allowed)
        return allowed

    def solved(
        self,
        encoding: Encoding,
        is_usable: SetTest,
        monitor: Monitor,
        more: Sequence[RankConstraint] = (),
    ) -> list[int] | None:
        """Return a solution of a question's encoding whose sets are allowed and usable, or ``None``.

        A SAT solver decides that. It is told that no set holds a minimal one that fails, that none is
        too large, and the rank constraints ``more``.

        Subsets of allowed or usable sets are so too. Hence a set that is not too large is fit just
        if it holds no minimal one that fails. So the constraints say everything, and ``decide``,
        which runs the solver, needs no matroids to ask. It is a generator, which ``monitor.finish``
        runs to its result. ``None`` means that there is no solution. A solution has the color of
        each element, or the entry of each cell of an arrangement.
        """

        def is_fit(subset: int) -> bool:
            return subset in self.allowed and is_usable(subset)

        constraints = [
            RankConstraint(0, members(circuit), circuit.bit_count() - 1)
            for circuit in small_circuits(self.n, self.largest, is_fit)
        ]
        constraints.append(RankConstraint(0, range(self.n), self.largest))
        constraints += more
        return monitor.finish(decide(encoding, constraints, matroids={}, monitor=monitor))
