"""Tabu search for heavy classes, which the fractional chromatic number asks for.

A *class* is here any set that is independent in all the matroids and holds no conflict. Its weight is
the sum of its members' weights. A *walk* goes from class to class, for a given number of moves. In a
move an outsider enters, and drives out the members that are in its way. Its *gain* is its weight less
theirs, and the move with the largest gain is made, even if that is negative. An element that was
driven out is *barred* from entering for some moves, whose number is the *tenure*.

Two elements are *rivals* if no class holds both. Where all constraints say only that, NumPy keeps the
gains of all elements. Otherwise each move asks the oracles about a sample.

Names from other modules:

- A ``TabuList`` counts the moves, and ``bar(x, t)`` bars x for the next t of them.
- ``constraints.rivals`` has the rivals of each element as a bit set. ``are_pairs`` says that the
  matroids and conflicts forbid nothing but pairs of rivals.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. Its ``free_color`` returns the first of some colors that an
  element can take without a circuit or a conflict, or ``None``.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf
from random import Random
from typing import NamedTuple

from ..basics.bitsets import members
from ..model.constraints import KnownConstraints
from ..model.instance import UNCOLORED
from ..model.partial import PartialColoring
from .local_search import TabuList

#: The members of a class, in increasing order.
Class = tuple[int, ...]

#: A tenure is at least so many moves, and less than twice as many. The chance breaks cycles.
_LEAST_TENURE = 5
#: The elements that one move looks at, where each look asks the oracles.
_SAMPLE = 30
#: Such a move is slow, so it counts as this many.
_MOVES_PER_MOVE_BY_ORACLES = 10
#: The most elements for which the rivals are kept in a square matrix, which then takes 32 MB.
_MAX_ELEMENTS_FOR_MATRIX = 2000
#: Weights get random additions of up to this share of the weight to beat, which break ties.
_NOISE = 1e-9
#: The color of the class, in a partial coloring that has no other.
_INSIDE = 0


class _Entry(NamedTuple):
    """A move: the element that enters, the members that it drives out, and the gain."""

    element: int
    driven_out: list[int]
    gain: float


class HeavyClasses:
    """Walks through the classes of one instance, under any weights."""

    def __init__(self, constraints: KnownConstraints, random: Random) -> None:
        """Prepare the walks on the instance of these constraints, with a matrix of rivals if that suits."""
        import numpy as np

        self.instance = constraints.instance
        self.monitor = constraints.monitor
        self.random = random
        n = self.instance.n
        #: Where all constraints are on pairs, a matrix with 1 for each pair of rivals, and else 0.
        self.rivals = None
        if constraints.are_pairs() and n <= _MAX_ELEMENTS_FOR_MATRIX:
            self.rivals = np.zeros((n, n))
            for x, mask in enumerate(constraints.rivals):
                self.rivals[x, members(mask)] = 1

    def above(
        self, least: float, weights: Sequence[float], start: Class, moves: int
    ) -> Iterator[Class]:
        """Yield the classes that weigh more than ``least``, on a walk of so many moves from ``start``.

        The weights are added in floating point, so the caller has to weigh each class again.
        """
        self.monitor.tick()
        if self.rivals is None:
            return self._walk_by_oracles(least, weights, start, moves // _MOVES_PER_MOVE_BY_ORACLES)
        return self._walk_in_arrays(least, weights, start, moves)

    def _tenure(self) -> int:
        """Return a random number of moves for which an element is barred."""
        return int(_LEAST_TENURE * (1 + self.random.random()))

    def _walk_in_arrays(
        self, least: float, weights: Sequence[float], start: Class, moves: int
    ) -> Iterator[Class]:
        """Yield the classes above ``least`` on a walk in which an element drives out its rivals.

        ``start`` has to be a class. Only rivals are forbidden here, so each move leaves a class.
        One may be yielded more than once, and its weight includes the noise. ``gains[x]`` is always
        the weight of x less that of its rivals among the members. An element that is driven out
        keeps its veto until its tenure is over.
        """
        import numpy as np

        rivals = self.rivals
        assert rivals is not None
        noise = np.array([self.random.random() for _ in weights]) * least * _NOISE
        noisy_weights = np.array(weights) + noise
        # While y is a member, burden[y, x] comes off the gain of x: y's weight, if they are rivals.
        burden = rivals * noisy_weights[:, None]
        inside = set(start)
        weight = noisy_weights[list(start)].sum()
        gains = noisy_weights - burden[list(start)].sum(axis=0)
        # This is added to the gains: -inf for the members and the barred elements, and else 0.
        veto = np.zeros(len(weights))
        veto[list(start)] = -inf
        freed_at_move: dict[int, list[int]] = {}
        for move in range(moves):
            for y in freed_at_move.pop(move, ()):
                veto[y] = 0
            x = int((gains + veto).argmax())
            if veto[x]:  # no element may enter
                continue
            weight += gains[x]
            driven_out = [y for y in inside if rivals[x, y]]
            for y in driven_out:
                inside.remove(y)
                gains += burden[y]
                freed_at_move.setdefault(move + self._tenure() + 1, []).append(y)
            inside.add(x)
            gains -= burden[x]
            veto[x] = -inf
            if weight > least:
                yield tuple(sorted(inside))

    def _walk_by_oracles(
        self, least: float, weights: Sequence[float], start: Class, moves: int
    ) -> Iterator[Class]:
        """Yield the classes above ``least`` on a walk that makes the best of a sample of moves.

        ``start`` has to be a class. Each move leaves a class, since the entering element fits once
        those of ``_in_the_way`` are out. One may be yielded more than once.
        """
        elements = range(self.instance.n)
        coloring = PartialColoring(self.instance)
        color = coloring.color  # the same list, which ``assign`` and ``unassign`` keep up to date
        for x in start:
            coloring.assign(x, _INSIDE)
        weight = sum(weights[x] for x in start)
        tabu = TabuList(self.instance.n)
        for _ in range(moves):
            self.monitor.tick()
            tabu.next_move()
            outsiders = [x for x in tabu.not_barred(elements) if color[x] == UNCOLORED]
            if not outsiders:
                continue
            sample = self.random.sample(outsiders, min(len(outsiders), _SAMPLE))
            best = _best_entry(coloring, sample, weights)
            for y in best.driven_out:
                coloring.unassign(y)
                tabu.bar(y, self._tenure())
            coloring.assign(best.element, _INSIDE)
            weight += best.gain
            if weight > least:
                yield tuple(x for x in elements if color[x] == _INSIDE)


def _best_entry(
    coloring: PartialColoring, outsiders: list[int], weights: Sequence[float]
) -> _Entry:
    """Return the move with the largest gain in which one of these outsiders enters the class."""
    best = None
    for x in outsiders:
        driven_out = _in_the_way(coloring, x, weights)
        gain = weights[x] - sum(map(weights.__getitem__, driven_out))
        if best is None or gain > best.gain:
            best = _Entry(x, driven_out, gain)
    assert best is not None
    return best


def _in_the_way(coloring: PartialColoring, x: int, weights: Sequence[float]) -> list[int]:
    """Return members of the class without which the outsider ``x`` fits.

    They are the members that conflict with it (its ``neighbors``), and the lightest member of each
    circuit that is not broken already. That is enough, since ``x`` closes at most one circuit in
    each matroid. There are no loops, so such a circuit has a member.
    """
    in_the_way = []
    if coloring.neighbors:
        in_the_way = [y for y in coloring.neighbors[x] if coloring.color[y] == _INSIDE]
    for independent in coloring.sets[_INSIDE]:
        if not independent.fits(x):
            circuit = independent.circuit(x)
            if set(in_the_way).isdisjoint(circuit):
                in_the_way.append(min(circuit, key=weights.__getitem__))
    return in_the_way
