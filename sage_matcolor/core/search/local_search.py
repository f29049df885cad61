"""What the local searches share.

A local search has three parts. Its *state* is something like a solution, which may still break some
constraints or be incomplete. Its *measure* is a whole number that says how far the state is from a
solution. A *move* is a small random change of the state, which mostly lowers the measure. The *loss*
of a move is the amount by which the measure grows, so a good move has a negative loss.

A search that took only good moves would soon be stuck. There are two remedies here: Metropolis' rule
(``tolerated_loss``) lets it take a bad move now and then, and a ``TabuList`` keeps it from undoing a
move at once. A local search proves nothing, so its choices bear only on its speed.

To add a search, write a subclass of ``LocalSearch``, and a ``Stage`` that runs it. Work is counted in
*steps* of about a microsecond; see ``engine/stage.py``. This is a whole search, for graphs::

    class Recoloring(LocalSearch):
        def __init__(self, neighbors, colors, random):
            self.neighbors = neighbors
            self.colors = colors
            self.random = random
            self.color = [0] * len(neighbors)
            self.clashes = sum(map(len, neighbors)) // 2

        def measure(self):
            return self.clashes

        def move(self):
            x = self.random.randrange(len(self.color))
            c = self.random.randrange(self.colors)
            around = [self.color[y] for y in self.neighbors[x]]
            loss = around.count(c) - around.count(self.color[x])
            if loss <= tolerated_loss(0.2, self.random.random()):
                self.color[x] = c
                self.clashes += loss
            return 2 + len(around) / 20

The stage's ``work`` makes such a ``search``, does ``yield from search.run()``, and offers
``search.color``. A ``Turn`` in ``core/schedule.py`` gives it its share of the steps. ``kempe.py`` is
a short model, and ``tallies.py`` keeps count of broken constraints while elements move.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from math import inf, log
from random import Random
from typing import TypeVar

from ..engine.stage import Signal, Work
from ..engine.state import SearchState

T = TypeVar("T")

#: A stage that waits for a solution looks again after so many steps. Any positive number would do.
_STEPS_BETWEEN_LOOKS = 10_000


class LocalSearch(ABC):
    """A search that moves until it has a solution. A subclass keeps the state in its attributes."""

    #: While it runs, the least measure so far.
    record: int

    @abstractmethod
    def measure(self) -> int:
        """Return how far the state is from a solution. This is asked after each move."""

    @abstractmethod
    def move(self) -> float:
        """Try one change of the state, which is no solution yet. Return the steps that this took."""

    def is_promising(self) -> bool:
        """Return whether a new record is still a reason to let the search go on for longer."""
        return True

    def run(self, goal: int = 0) -> Work:
        """Make moves until the measure is at most ``goal``, and yield the steps of each.

        A move that sets a record starts the stage's turn afresh instead. So a search that keeps
        getting nearer is not interrupted. If there is no solution, it never ends.

        A *record* is a measure below all earlier ones, and is kept in ``self.record``. To yield
        ``Signal.PROGRESS`` is what starts the turn afresh, and is done only while ``is_promising``.
        """
        measure = self.record = self.measure()
        while measure > goal:
            steps = self.move()
            measure = self.measure()
            if measure < self.record:
                self.record = measure
                yield Signal.PROGRESS if self.is_promising() else steps
            else:
                yield steps


def wait_for_solution(state: SearchState) -> Work:
    """Let the turns pass until another stage has found a solution, which is then ``state.best``."""
    while state.best is None:
        yield _STEPS_BETWEEN_LOOKS


def tolerated_loss(temperature: float, luck: float) -> float:
    """Return the largest loss that Metropolis' rule accepts, given a random ``luck`` from 0 to 1.

    The rule accepts a loss d > 0 with the probability exp(-d / temperature), and any other always.
    For uniform luck, that is the probability of d ≤ -temperature · log(luck).
    """
    if luck == 0:
        return inf
    return -temperature * log(luck)


def draw(items: Sequence[T], random: Random) -> T:
    """Return a random one of the items. This is ``random.choice``, but quicker."""
    return items[int(random.random() * len(items))]


class TabuList:
    """Elements that are *barred* from moving. The *tenure* is the number of moves that a bar lasts."""

    def __init__(self, n: int) -> None:
        #: The number of the present move. The search raises it by calling ``next_move``.
        self.now = 0
        #: For each element, the last move in which it is barred.
        self.barred_until = [-1] * n

    def next_move(self) -> None:
        """Note that a move begins."""
        self.now += 1

    def bar(self, x: int, tenure: int) -> None:
        """Bar ``x`` for the rest of this move, and for the next ``tenure`` moves."""
        self.barred_until[x] = self.now + tenure

    def is_barred(self, x: int) -> bool:
        """Return whether ``x`` is barred in the present move."""
        return self.now <= self.barred_until[x]

    def not_barred(self, elements: Iterable[int]) -> list[int]:
        """Return the given elements without the barred ones."""
        now = self.now
        barred_until = self.barred_until
        return [x for x in elements if barred_until[x] < now]


class Bag:
    """A set of numbers, such as the elements at fault, from which a random one is quickly drawn."""

    def __init__(self) -> None:
        #: The members, in no particular order. Draw from this list, and do not change it.
        self.items: list[int] = []
        #: The position of each member in that list.
        self._position: dict[int, int] = {}

    def __contains__(self, item: int) -> bool:
        return item in self._position

    def add(self, item: int) -> None:
        """Add the item, unless it is a member."""
        if item not in self._position:
            self._position[item] = len(self.items)
            self.items.append(item)

    def discard(self, item: int) -> None:
        """Remove the item if it is a member. The last of ``items`` fills the gap."""
        position = self._position.pop(item, None)
        if position is None:
            return
        last = self.items.pop()
        if last != item:
            self.items[position] = last
            self._position[last] = position
