"""The one backtracking search over independent sets. Its subclasses say where it branches.

It grows a class element by element. Two things keep the class independent:

- The rank constraints are known in advance. Once the class has as many elements of a constraint as
  its rank, the other elements of that constraint are no longer *free* to join.
- A matroid that the constraints do not describe is asked about each new element.

Sets of elements are bit sets. As a ``Listing``, the search appends each class that it finds to
``self.classes``. A ``RankConstraint`` is a triple of its reason, such as a matroid's number, its
elements and its rank.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from ..basics.bitsets import bitset
from ..model.proofs import RankConstraint
from ..oracles.base import Matroid
from .listing import SLICE, Listing

#: What a subclass remembers about a partial class, to choose its branches quickly.
Note = TypeVar("Note")
#: A proof lists the circuits that the search met. With more, the proof is left to the SAT solver.
MOST_CIRCUITS = 5000


class PartialClass(NamedTuple, Generic[Note]):
    """A node of the search. It stands for the classes between ``chosen`` and ``chosen | free``."""

    chosen: int
    free: int
    #: The element that was chosen last, if the matroids have not been asked about it yet.
    newest: int | None
    note: Note


class Backtracking(Listing, Generic[Note]):
    """Lists sets of 0..n-1 that keep the ``constraints`` and are independent in the ``matroids``."""

    def __init__(
        self, n: int, constraints: Sequence[RankConstraint], matroids: Mapping[int, Matroid]
    ) -> None:
        """Note the constraints at each element, and begin with an empty class.

        The keys of ``matroids`` are their numbers in the instance, by which circuits name them. A
        matroid's ``cost`` estimates the steps of one question to it.
        """
        super().__init__()
        self.n = n
        #: The steps that have not been reported yet. A subclass adds those of its own work.
        self.steps = 0.0
        self._steps_per_node = 1 + sum(2 * matroid.cost for matroid in matroids.values())
        self._matroids = matroids
        #: For each element, the bit sets of its constraints of rank 1.
        self._cliques: list[list[int]] = [[] for _ in range(n)]
        #: For each element, the bit sets and the ranks of its other constraints.
        self._wider: list[list[tuple[int, int]]] = [[] for _ in range(n)]
        for _, elements, rank in constraints:
            mask = bitset(elements)
            for x in elements:
                if rank == 1:
                    self._cliques[x].append(mask)
                else:
                    self._wider[x].append((mask, rank))
        #: For each element that has been chosen once: those that share no clique with it.
        self._compatible: dict[int, int] = {}
        #: The elements of the present node, in the order in which they were chosen.
        self._path: list[int] = []
        #: Those elements as an independent set of each matroid.
        self._sets = {i: matroid.new_set() for i, matroid in matroids.items()}
        self._circuits: set[RankConstraint] = set()

    @abstractmethod
    def root(self) -> PartialClass[Note]:
        """Return the node at which the search starts. Nothing is chosen in it."""

    @abstractmethod
    def branches(self, node: PartialClass[Note]) -> Iterator[PartialClass[Note]]:
        """Yield the nodes below this one, whose chosen elements are independent.

        If they are a class that is wanted, first append them to ``self.classes``. Between them, the
        branches have to stand for each other wanted class of the node exactly once.
        """

    def child(self, chosen: int, free: int, x: int, note: Note) -> PartialClass[Note]:
        """Return the node in which x has joined the ``chosen`` elements.

        x has to be free, so that the constraints still hold. Of the ``free`` ones it keeps those that
        no full constraint rules out, and only a constraint that holds x can have become full.
        """
        chosen |= 1 << x
        if x not in self._compatible:
            rivals = 1 << x
            for clique in self._cliques[x]:
                rivals |= clique
            self._compatible[x] = ~rivals
        free &= self._compatible[x]
        for mask, rank in self._wider[x]:
            if (chosen & mask).bit_count() == rank:
                free &= ~mask
        return PartialClass(chosen, free, x, note)

    def fits(self, x: int) -> bool:
        """Return whether all matroids let x join the node that was entered last.

        So ``branches`` may ask this before it yields its first node, and not later.
        """
        return all(independent.fits(x) for independent in self._sets.values())

    def run(self) -> Iterator[float]:
        """Search depth first, and yield the steps of each slice of work.

        The stack has, for each node on the way down, its branches that are still to come. A node is
        skipped if a matroid finds it dependent. Without matroids the constraints are all that
        counts, and ``child`` has seen to those. A slice ends after ``SLICE`` steps, and also at the
        first class, so that a caller who wants only one need not wait.
        """
        stack = [iter([self.root()])]
        is_first_pending = True
        while stack:
            # Take just the next branch. A ``branches`` generator starts in the pass after its node
            # was entered, so the matroids' sets then still hold that node.
            for node in stack[-1]:
                self.steps += self._steps_per_node
                if not self._sets or self._enter(node):
                    stack.append(self.branches(node))
                break
            else:
                stack.pop()
            if self.steps > SLICE or (is_first_pending and self.classes):
                is_first_pending = not self.classes
                yield self.steps
                self.steps = 0.0

    def _enter(self, node: PartialClass[Note]) -> bool:
        """Make the matroids' sets hold the node's chosen elements. Return false if they are dependent.

        The search is depth first, so all of them but the newest are the start of ``_path``.

        Those older elements are known to be independent, so only the newest has to be tried. If it
        does not fit, its circuit is noted for the proof.
        """
        older = node.chosen.bit_count() - (node.newest is not None)
        while len(self._path) > older:
            y = self._path.pop()
            for independent in self._sets.values():
                independent.remove(y)
        x = node.newest
        if x is None:
            return True
        for i, independent in self._sets.items():
            if not independent.fits(x):
                self.note_circuit(i, x)
                return False
        self._path.append(x)
        for independent in self._sets.values():
            independent.add(x)
        return True

    def note_circuit(self, matroid: int, x: int) -> None:
        """Remember the circuit that keeps x from the present node in this matroid."""
        if len(self._circuits) <= MOST_CIRCUITS:
            circuit = tuple(sorted([x, *self._sets[matroid].circuit(x)]))
            self._circuits.add(RankConstraint(matroid, circuit, len(circuit) - 1))

    def circuits(self) -> list[RankConstraint] | None:
        """Return the circuits that cut the search short, or ``None`` if they are too many for a proof.

        With the constraints, they rule out every class that is not on the list. Each is confirmed
        first, since an oracle may see a false dependence.
        """
        if len(self._circuits) > MOST_CIRCUITS:
            return None
        for i, circuit, rank in self._circuits:
            self._matroids[i].confirm(circuit, rank)
        return sorted(self._circuits)
