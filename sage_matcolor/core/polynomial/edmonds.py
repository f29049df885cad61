"""Edmonds' algorithm: an optimal coloring of one matroid, and the set that proves it.

Each element is inserted along a shortest path of the Edmonds digraph, explored backward
on demand. With q colors that takes at most n·q circuits an element, and mostly none.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterator, Sequence
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED
from ..model.proofs import Crowded, Dense
from ..oracles.base import IndependentSet, Matroid, NotAMatroidError
from .peeling import MOST_ENTRIES, peeling_order

#: With so few colors, to explore an element costs no more than to find that it is spanned.
_FEW = 10


class Optimum(NamedTuple):
    coloring: list[int]
    proof: Dense


def guessed_density(matroid: Matroid, index: int) -> Dense:
    """The denser of the ground set and the matroid's own guess."""
    best = Dense(index, range(matroid.n), matroid.full_rank())
    if best.rank == 0:
        raise NotAMatroidError(f"matroid {index + 1} has rank 0, but its elements have rank 1")
    guess = matroid.dense_guess()
    if guess is not None and len(guess) < matroid.n:
        other = Dense(index, sorted(guess), matroid.rank(guess))
        if other.bound > best.bound:
            return other
    return best


def optimal_coloring(matroid: Matroid, index: int, monitor: Monitor) -> Optimum:
    """Color a nonempty matroid, the one at ``index`` in its instance, with fewest colors."""
    proof, order = guessed_density(matroid, index), matroid.insertion_order()
    can_peel = (
        isinstance(order, range)
        and proof.bound > _FEW
        and matroid.n * matroid.full_rank() <= MOST_ENTRIES
    )
    while True:
        union = Union.starting(matroid, monitor, proof.bound)
        for u in union.uncolored(order):
            if (explored := union.insert(u)) is not None:
                colors, proof = len(union.colors), union.dense_set(index, explored)
                union.widen(colors + 1)
                union.place(u, colors)
            if can_peel and union.is_slow():
                break
        else:
            return Optimum(union.color, proof)
        order, can_peel = peeling_order(matroid, proof.bound, monitor), False


def first_obstacle(matroid: Matroid, colors: int, monitor: Monitor) -> Dense:
    """A minimal set that needs more colors, given that there is one: a circuit of the union."""
    if colors == 0:
        return Dense(0, [0], 1)
    union = Union.starting(matroid, monitor, colors)
    return union.dense_set(0, next(filter(None, map(union.insert, matroid.insertion_order()))))


def crowded_set(
    matroid: Matroid, index: int, lists: Sequence[Sequence[int]], monitor: Monitor
) -> Dense | Crowded | None:
    """The proof that this matroid alone has no coloring from the lists, if it has none."""
    union = Union(matroid, monitor, lists)
    for u in matroid.insertion_order():
        explored = union.insert(u)
        if explored is not None:
            return union.proof(index, explored)
    return None


class Union:
    """Disjoint independent sets of one matroid."""

    def __init__(
        self, matroid: Matroid, monitor: Monitor, lists: Sequence[Sequence[int]] | None = None
    ) -> None:
        self.matroid, self.monitor, self.lists = matroid, monitor, lists
        self.color = [UNCOLORED] * matroid.n
        self.sets: defaultdict[int, IndependentSet] = defaultdict(matroid.new_set)
        self.room: defaultdict[int, int] = defaultdict(matroid.full_rank)
        self.colors = range(0)
        #: The work of all searches: the circuits that they asked for, and the elements they reached.
        self.circuits = self.reached = 0
        self.restarts = 0
        # The classes that are not yet bases. They take turns, and so grow evenly.
        self.open: deque[int] = deque()

    @classmethod
    def starting(
        cls,
        matroid: Matroid,
        monitor: Monitor,
        colors: int,
        start: Sequence[int] = (),
        lists: Sequence[Sequence[int]] | None = None,
    ) -> Union:
        """With so many colors, and with those classes of the partial coloring ``start``."""
        union = cls(matroid, monitor, lists)
        union.widen(colors)
        for x, c in enumerate(start):
            if 0 <= c < colors and (lists is None or c in lists[x]):
                monitor.tick()
                union.place(x, c)
        return union

    def fill(self, order: Sequence[int]) -> list[int]:
        """Insert what fits, and return the flat of those that do not. Every class spans it."""
        dead: set[int] = set()
        span, restarts = self.matroid.new_set(), 0
        for x in self.uncolored(order):
            if restarts < self.restarts:
                dead, span, restarts = set(), self.matroid.new_set(), self.restarts
            if self.open and span.fits(x):
                for y in self.insert(x, dead) or ():
                    dead.add(y)
                    if span.fits(y):
                        span.add(y)
        return [x for x in range(self.matroid.n) if x in dead or not span.fits(x)]

    def uncolored(self, order: Sequence[int]) -> Iterator[int]:
        """The elements to insert. If the searches grow long, it may start anew from larger sets."""
        color, may_restart = self.color, self.lists is None
        for x in order:
            if may_restart and self.reached > self.matroid.n:
                may_restart = False
                if self._restart():
                    yield from (y for y in order if color[y] == UNCOLORED)
                    return
            if color[x] == UNCOLORED:
                yield x

    def _restart(self) -> bool:
        """Take what is independent of the matroid's own proposal, if that is more than there is."""
        if (proposal := self.matroid.nearly_independent_sets(len(self.colors))) is None:
            return False
        other = Union.starting(self.matroid, self.monitor, len(self.colors))
        for c, elements in enumerate(proposal):
            self.monitor.tick()
            for x in elements:
                if other.sets[c].fits(x):
                    other.place(x, c)
        if other.color.count(UNCOLORED) >= self.color.count(UNCOLORED):
            return False
        self.color[:] = other.color
        self.sets, self.room, self.open = other.sets, other.room, other.open
        self.restarts += 1
        return True

    def is_slow(self) -> bool:
        """Whether the paths so far have cost more than to insert all elements without any."""
        return self.circuits > 1000 + self.matroid.n

    def widen(self, colors: int) -> None:
        self.open.extend(range(len(self.colors), colors))
        self.colors = range(colors)

    def place(self, x: int, c: int) -> None:
        self.sets[c].add(x)
        self.color[x] = c
        if self.lists is None:
            self.room[c] -= 1
            self.open.remove(c)
            if self.room[c] > 0:
                self.open.append(c)

    def _free_color(self, x: int) -> int | None:
        own, sets = self.color[x], self.sets
        for c in self.open if self.lists is None else self.lists[x]:
            if c != own and sets[c].fits(x):
                return c
        return None

    def remove(self, x: int) -> None:
        c, self.color[x] = self.color[x], UNCOLORED
        self.sets[c].remove(x)
        self.room[c] += 1
        if self.room[c] == 1:
            self.open.append(c)

    def insert(self, u: int, dead: Container[int] = ()) -> list[int] | None:
        """Color ``u``; where no path leads to it, return the explored set instead.

        ``dead`` may hold sets that were explored in vain. They are not explored again.
        """
        self.monitor.tick()
        if (free := self._free_color(u)) is not None:
            self.place(u, free)
            return None
        successor = {u: u}
        end = self._search(successor, dead)
        self.reached += len(successor)
        if end is None:
            return sorted(successor)
        self._augment(*end, successor)
        return None

    def obstacle(self, u: int, dead: Container[int] = ()) -> list[int] | None:
        """What ``insert`` would return."""
        successor = {u: u}
        fits = self._free_color(u) is not None or self._search(successor, dead) is not None
        return None if fits else sorted(successor)

    def _search(self, successor: dict[int, int], dead: Container[int]) -> tuple[int, int] | None:
        """Breadth first, up to an element with a free color."""
        explorers: dict[int, Callable[[int], Sequence[int]]] = {}
        queue = list(successor)
        # An element that those before it span has no free color and no new neighbors.
        span = self.matroid.new_set() if self.lists is None and len(self.colors) > _FEW else None
        if span is not None:
            span.add(queue[0])
        for x in queue:
            self.monitor.tick()
            for c in self.colors if self.lists is None else self.lists[x]:
                if c == self.color[x]:
                    continue
                self.circuits += 1
                if c not in explorers:
                    explorers[c] = self.sets[c].explorer()
                for y in explorers[c](x):
                    if y not in successor and y not in dead:
                        successor[y] = x
                        if span is not None:
                            if not span.fits(y):
                                continue
                            span.add(y)
                        if (free := self._free_color(y)) is not None:
                            return y, free
                        queue.append(y)
        return None

    def dense_set(self, index: int, explored: list[int]) -> Dense:
        """Each class spans the explored set, which has one element more."""
        rank, surplus = divmod(len(explored) - 1, len(self.colors))
        if surplus or not rank:
            raise NotAMatroidError(f"the ranks of matroid {index + 1} are not a matroid's")
        self.matroid.confirm(explored, rank)
        return Dense(index, explored, rank)

    def proof(self, index: int, explored: list[int], colors: int | None = None) -> Dense | Crowded:
        """Why an insertion failed."""
        if self.lists is None:
            return self.dense_set(index, explored)
        for c in {c for x in explored for c in self.lists[x]}:
            listing = [x for x in explored if c in self.lists[x]]
            self.matroid.confirm(listing, sum(self.color[x] == c for x in listing))
        return Crowded(index, explored, colors)

    def _augment(self, y: int, free: int, successor: dict[int, int]) -> None:
        c = self.color[y]
        self.place(y, free)
        while c != UNCOLORED:
            x = successor[y]
            self.sets[c].exchange(y, x)
            c, self.color[x], y = self.color[x], c, x
