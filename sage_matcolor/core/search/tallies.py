"""How far the classes of a coloring break a constraint, kept up to date while elements move.

A *tally* watches one matroid, or the conflicts, for a local search whose classes need not be
independent. It marks some elements as *faults*, such that there is no fault just if every class
keeps the constraint. For a matroid, the unmarked members of a class are a basis of that class. So the
number of its faults is its *nullity*, which is its size minus its rank. A ``layer`` is here a list
with one matroid for each color.

The *culprits* of a fault are the members of its class whose leaving would mend it. The *loss* of a
change is the amount by which it raises the nullities, or the number of conflicts within classes.

Names from other modules:

- A ``Bag`` is a set whose ``items`` are a list, to draw from.
- A ``Partition`` matroid has each element's part in ``part_of``, and each part's capacity.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
  ``fits_without(x, y)`` says that x fits once the member y has left. ``replacements(y)`` is a test
  of whether an outsider fits once the member y has left. ``exchange(y, x)`` puts x in the place of y.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .local_search import Bag


class Tally(ABC):
    """The faults of all classes in one constraint. The classes are empty at first."""

    def __init__(self, color: list[int]) -> None:
        #: The search's list of each element's color. The search keeps it up to date. ``put``,
        #: ``take`` and ``exchange`` do not read it, so it may lag behind while they are called.
        self.color = color
        self.faults = Bag()

    @abstractmethod
    def put(self, x: int, c: int) -> None:
        """Note that ``x`` enters class ``c``."""

    @abstractmethod
    def take(self, x: int, c: int) -> None:
        """Note that ``x`` leaves class ``c``."""

    def exchange(self, member: int, x: int, c: int) -> None:
        """Note that ``x`` takes the place of ``member`` in class ``c``."""
        self.take(member, c)
        self.put(x, c)

    @abstractmethod
    def culprits(self, fault: int) -> Sequence[int]:
        """Return members of the fault's class whose leaving would mend it. The fault is one."""

    @abstractmethod
    def loss_of_entry(self, x: int, c: int) -> int:
        """Return the loss in class ``c`` if the outsider ``x`` enters it."""

    @abstractmethod
    def losses_of_swaps(self, x: int, b: int, partners: Sequence[int]) -> list[int]:
        """Return for each partner, a member of class ``b``, the loss if it trades places with ``x``.

        ``x`` must be in another class than ``b``, and ``color`` must be up to date.
        """


def tally_of(layer: Sequence[Matroid], color: list[int]) -> Tally:
    """Return the quickest tally for the constraint that each class c is independent in ``layer[c]``."""
    first = layer[0]
    if isinstance(first, Partition) and all(matroid is first for matroid in layer):
        return PartTally(first, color, len(layer))
    return RankTally(layer, color)


class PartTally(Tally):
    """The tally of a partition matroid that all colors share."""

    def __init__(self, matroid: Partition, color: list[int], colors: int) -> None:
        super().__init__(color)
        self.part_of = matroid.part_of
        #: For each element, the capacity of its part.
        self.capacity = [matroid.capacities[part] for part in self.part_of]
        #: ``held[c][p]`` lists the members of class c in part p. Those past the capacity are faults.
        self.held: list[dict[int, list[int]]] = [{} for _ in range(colors)]

    def put(self, x: int, c: int) -> None:
        """Note that ``x`` enters class ``c``. It is a fault if its part is full there."""
        held = self.held[c].setdefault(self.part_of[x], [])
        held.append(x)
        if len(held) > self.capacity[x]:
            self.faults.add(x)

    def take(self, x: int, c: int) -> None:
        """Note that ``x`` leaves class ``c``. If its part was overfull there, one fault goes.

        The faults stay just the members of ``held`` past the capacity.
        """
        held = self.held[c][self.part_of[x]]
        capacity = self.capacity[x]
        if len(held) > capacity:
            if x in self.faults:
                self.faults.discard(x)
            else:  # the first fault in the list moves up, to a position within the capacity
                self.faults.discard(held[capacity])
        held.remove(x)

    def culprits(self, fault: int) -> Sequence[int]:
        """Return the members of the fault's class that are in its part."""
        return self.held[self.color[fault]][self.part_of[fault]]

    def loss_of_entry(self, x: int, c: int) -> int:
        """Return 1 if the part of ``x`` is full in class ``c``, and else 0."""
        return len(self.held[c].get(self.part_of[x], ())) >= self.capacity[x]

    def losses_of_swaps(self, x: int, b: int, partners: Sequence[int]) -> list[int]:
        """Return for each partner, a member of class ``b``, the loss if it trades places with ``x``.

        An element adds a fault if it enters a full part, and mends one if it leaves an overfull part.
        Two elements of one part change nothing.
        """
        part_of = self.part_of
        capacity = self.capacity
        here = self.held[self.color[x]]
        there = self.held[b]
        part_of_x = part_of[x]
        x_mends = len(here[part_of_x]) > capacity[x]
        loss_by_x = self.loss_of_entry(x, b) - x_mends
        losses = []
        for y in partners:
            part = part_of[y]
            if part == part_of_x:
                losses.append(0)
            else:
                y_adds = len(here.get(part, ())) >= capacity[y]
                y_mends = len(there[part]) > capacity[y]
                losses.append(loss_by_x + y_adds - y_mends)
        return losses


class RankTally(Tally):
    """The tally of any matroids, one for each color. It keeps a basis of each class.

    The members outside the basis are the faults. Each closes one circuit with the basis. A member
    lies on some circuit of its class just if it lies on one of these. If it leaves, the class then
    keeps its span and has one fault less. If any other member leaves, the faults stay as they are.
    """

    def __init__(self, layer: Sequence[Matroid], color: list[int]) -> None:
        super().__init__(color)
        self.bases = [matroid.new_set() for matroid in layer]
        #: For each class, its faults. Each has its circuit, or ``None`` until that is asked for.
        self.surplus: list[dict[int, set[int] | None]] = [{} for _ in layer]

    def put(self, x: int, c: int) -> None:
        """Note that ``x`` enters class ``c``. It joins the basis if it fits, and else is a fault."""
        if self.bases[c].fits(x):
            self.bases[c].add(x)
        else:
            self.surplus[c][x] = None
            self.faults.add(x)

    def take(self, x: int, c: int) -> None:
        """Note that ``x`` leaves class ``c``. If a fault can replace it in the basis, one does.

        If ``x`` is a fault, it just goes. Otherwise a fault can replace it just if its circuit goes
        through ``x``. If none does, the rest of the basis still spans all faults.
        """
        surplus = self.surplus[c]
        if x in surplus:
            mended = x
        else:
            replacements = [fault for fault in surplus if x in self._circuit(fault, c)]
            if not replacements:
                self.bases[c].remove(x)
                return
            mended = replacements[0]
            self.bases[c].exchange(x, mended)
            for fault in replacements:  # their circuits went through x, and no others change
                surplus[fault] = None
        del surplus[mended]
        self.faults.discard(mended)

    def exchange(self, member: int, x: int, c: int) -> None:
        """Note that ``x`` takes the place of ``member`` in class ``c``.

        If ``member`` is on no circuit and ``x`` fits without it, the faults and their circuits stay.
        One exchange in the basis then does it, which is quicker than to remove and to add.
        """
        basis = self.bases[c]
        is_on_circuit = member in self.surplus[c] or member in self.on_circuits(c)
        if not is_on_circuit and basis.fits_without(x, member):
            basis.exchange(member, x)
        else:
            super().exchange(member, x, c)

    def _circuit(self, fault: int, c: int) -> set[int]:
        """Return the circuit that a fault of class ``c`` closes with the basis, the fault included."""
        circuit = self.surplus[c][fault]
        if circuit is None:
            circuit = {fault, *self.bases[c].circuit(fault)}
            self.surplus[c][fault] = circuit
        return circuit

    def on_circuits(self, c: int) -> set[int]:
        """Return the members of class ``c`` that lie on a circuit in it. Do not change the set."""
        circuits = [self._circuit(fault, c) for fault in self.surplus[c]]
        if len(circuits) == 1:  # the usual case needs no copy
            return circuits[0]
        return set().union(*circuits)

    def culprits(self, fault: int) -> Sequence[int]:
        """Return the circuit that the fault closes with the basis of its class."""
        return sorted(self._circuit(fault, self.color[fault]))

    def loss_of_entry(self, x: int, c: int) -> int:
        """Return 1 if class ``c`` spans ``x``, and else 0."""
        return not self.bases[c].fits(x)

    def losses_of_swaps(self, x: int, b: int, partners: Sequence[int]) -> list[int]:
        """Return for each partner, a member of class ``b``, the loss if it trades places with ``x``.

        That is the loss in the class that ``x`` leaves, plus the loss in the class that it enters.
        """
        losses_here = self._losses_if_replaced(x, partners)
        on_circuits = self.on_circuits(b)
        there = self.bases[b]
        pairs = zip(losses_here, partners, strict=True)
        if there.fits(x):  # x adds no fault, and the partner mends one if it is on a circuit
            return [loss - (y in on_circuits) for loss, y in pairs]
        # x adds a fault. The partner mends one if it is on an old circuit, or on that of x. The two
        # then cancel, and otherwise the loss is 1.
        menders = on_circuits.union(there.circuit(x))
        return [loss + (y not in menders) for loss, y in pairs]

    def _losses_if_replaced(self, x: int, outsiders: Sequence[int]) -> list[int]:
        """Return for each outsider the loss in the class of ``x``, if it takes the place of ``x``."""
        c = self.color[x]
        basis = self.bases[c]
        if x in self.on_circuits(c):  # a fault goes, and the span stays
            return [-1 if basis.fits(y) else 0 for y in outsiders]
        fits_without_x = basis.replacements(x)
        return [0 if fits_without_x(y) else 1 for y in outsiders]


class ConflictTally(Tally):
    """The tally of the conflicts. Every element that has a neighbor in its class is a fault."""

    def __init__(self, neighbors: Sequence[Sequence[int]], color: list[int], colors: int) -> None:
        super().__init__(color)
        self.neighbors = neighbors
        #: ``count[c][x]`` is the number of neighbors that x has in class c. It is 0 if it is missing.
        self.count: list[dict[int, int]] = [{} for _ in range(colors)]
        self.members: list[set[int]] = [set() for _ in range(colors)]

    def put(self, x: int, c: int) -> None:
        """Note that ``x`` enters class ``c``. If it has neighbors there, it and they are faults."""
        count = self.count[c]
        members = self.members[c]
        members.add(x)
        for y in self.neighbors[x]:
            count[y] = count.get(y, 0) + 1
            if y in members:
                self.faults.add(x)
                self.faults.add(y)

    def take(self, x: int, c: int) -> None:
        """Note that ``x`` leaves class ``c``. That mends the members that had no other neighbor."""
        count = self.count[c]
        members = self.members[c]
        members.remove(x)
        self.faults.discard(x)
        for y in self.neighbors[x]:
            count[y] -= 1
            if count[y] == 0 and y in members:
                self.faults.discard(y)

    def culprits(self, fault: int) -> Sequence[int]:
        """Return the fault alone. Its neighbors in the class are faults themselves."""
        return [fault]

    def loss_of_entry(self, x: int, c: int) -> int:
        """Return the number of neighbors that ``x`` has in class ``c``."""
        return self.count[c].get(x, 0)

    def losses_of_swaps(self, x: int, b: int, partners: Sequence[int]) -> list[int]:
        """Return for each partner, a member of class ``b``, the loss if it trades places with ``x``.

        Each of the two gets the neighbors in its new class, and loses those in its old one. If they
        are adjacent, each has counted the other in its new class, though that one leaves.
        """
        here = self.count[self.color[x]]
        there = self.count[b]
        loss_by_x = there.get(x, 0) - here.get(x, 0)
        adjacent = set(self.neighbors[x])
        losses = []
        for y in partners:
            loss = loss_by_x + here.get(y, 0) - there.get(y, 0)
            losses.append(loss - 2 if y in adjacent else loss)
        return losses
