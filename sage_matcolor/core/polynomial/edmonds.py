"""Edmonds' algorithm: an optimal coloring of one matroid, and the dense set that proves it.

This is Section 2 of the paper that ``augmenting.py`` cites. A color is *free* for an element that
fits in its class. An element without a free color can still take the place of any member on the
circuit that it closes in a class. That member then needs another color, and so on. A breadth-first
*search* finds a shortest such path that ends with a free color. A shortest path has no chords, so all
classes stay independent when each element takes the place of the next (Lemma 7).

If the search from u finds no path, the elements that it *explored* are u and members of the classes,
and each class spans them all with its members among them. With q colors, the explored set X then has
q · r(X) + 1 elements, and so needs one color more. It is a circuit of the q-fold union of the matroid.

Elements that were explored in vain are *dead*. No later path can use them until a member is removed,
so later searches may skip them. A search asks for at most n · q circuits, and most insertions need
no search.

The proof ``Dense`` is a matroid's position, a set and its rank. Its ``bound`` is the set's size
divided by the rank, rounded up. A class's ``explorer()`` is a function that returns the members on
the circuit that an element closes, and may leave out those that it has returned before. An oracle's
``insertion_order``, ``dense_guess`` and ``nearly_independent_sets`` are hints, which bear only on
the time.

An oracle may see a dependence that is not there. So before a proof rests on a rank,
``matroid.confirm(elements, rank)`` makes sure that the set has no larger one. It raises if the
oracle has misled, and the work then starts again.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterator, Sequence
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED
from ..model.proofs import Crowded, Dense
from ..oracles.base import IndependentSet, Matroid, NotAMatroidError
from .peeling import MAX_TABLE_ENTRIES, peeling_order

#: With so few colors, to explore an element costs no more than to find that it is spanned.
_FEW_COLORS = 10
#: Searches may ask for so many circuits beyond one for each element, before they count as slow.
#: Below that, no other order of the elements would repay the work of finding it.
_CIRCUITS_TO_SPARE = 1000


class Optimum(NamedTuple):
    """A coloring of one matroid, and a dense set that needs as many colors."""

    coloring: list[int]
    proof: Dense


class _Attempt(NamedTuple):
    """The outcome of inserting the elements in one order."""

    #: A coloring with ``proof.bound`` colors, or ``None`` if the attempt was given up.
    coloring: list[int] | None
    proof: Dense


class _PathEnd(NamedTuple):
    """The element at which a search ends, and a color that is free for it."""

    element: int
    free_color: int


def guessed_density(matroid: Matroid, index: int) -> Dense:
    """Return the ground set or the matroid's own guess of a dense set, whichever needs more colors.

    ``index`` is the position of the matroid in its instance. The matroid is not empty. The rank is
    confirmed, since an oracle that saw a false dependence would make the set look too dense.
    ``full_rank`` confirms itself.

    An instance has no loops, so the rank 0 shows that the oracle is no matroid.
    """
    ground_set = Dense(index, range(matroid.n), matroid.full_rank())
    if ground_set.rank == 0:
        raise NotAMatroidError(f"matroid {index + 1} has rank 0, but its elements have rank 1")
    elements = matroid.dense_guess()
    if elements is not None and len(elements) < matroid.n:
        guess = Dense(index, sorted(elements), matroid.rank(elements))
        if guess.bound > ground_set.bound:
            matroid.confirm(guess.elements, guess.rank)
            return guess
    return ground_set


def optimal_coloring(matroid: Matroid, index: int, monitor: Monitor) -> Optimum:
    """Return a coloring with fewest colors of a nonempty matroid, the one at ``index`` in its instance.

    If the searches turn out slow and the matroid proposes no order of its own, the work starts again
    in a peeling order, in which searches are rare.

    ``peeling_order`` lists all elements with the dense flats first, and needs a table of n · rank
    entries. Any order gives an optimal coloring, and the best dense set of the first attempt still
    holds in the second. If every insertion succeeds, the proof is that of ``guessed_density``.
    """
    proof = guessed_density(matroid, index)
    order = matroid.insertion_order()
    may_peel = (
        isinstance(order, range)  # the default order
        and proof.bound > _FEW_COLORS
        and matroid.n * matroid.full_rank() <= MAX_TABLE_ENTRIES
    )
    coloring, proof = _color_in_order(matroid, order, proof, monitor, give_up_if_slow=may_peel)
    if coloring is None:
        order = peeling_order(matroid, proof.bound, monitor)
        coloring, proof = _color_in_order(matroid, order, proof, monitor, give_up_if_slow=False)
        assert coloring is not None
    return Optimum(coloring, proof)


def _color_in_order(
    matroid: Matroid, order: Sequence[int], proof: Dense, monitor: Monitor, *, give_up_if_slow: bool
) -> _Attempt:
    """Insert the elements in this order, and return the coloring with the dense set that proves it.

    It starts with the colors that ``proof`` needs. An element that cannot be inserted gets a new
    color, and its explored set proves that color necessary.

    With ``give_up_if_slow``, it stops once the searches are slow, and returns no coloring but the
    best dense set so far.
    """
    union = EdmondsColoring.starting(matroid, monitor, proof.bound)
    for u in union.uncolored(order):
        explored = union.insert(u)
        if explored is not None:
            proof = union.dense_set(proof.matroid, explored)
            new_color = len(union.colors)
            union.widen(new_color + 1)
            union.place(u, new_color)
        if give_up_if_slow and union.is_slow():
            return _Attempt(None, proof)
    return _Attempt(union.color, proof)


def first_obstacle(matroid: Matroid, colors: int, monitor: Monitor) -> Dense:
    """Return a minimal set that needs more than so many colors, given that the matroid does.

    That is the explored set of the first insertion that fails, which is a circuit of the union. The
    proof names the matroid by the position 0.

    With no color at all, any one element is such a set.
    """
    if colors == 0:
        return Dense(matroid=0, elements=[0], rank=1)
    union = EdmondsColoring.starting(matroid, monitor, colors)
    for u in matroid.insertion_order():
        explored = union.insert(u)
        if explored is not None:
            return union.dense_set(0, explored)
    raise AssertionError(f"the matroid has a coloring with {colors} colors")


def crowded_set(
    matroid: Matroid, index: int, lists: Sequence[Sequence[int]], monitor: Monitor
) -> Dense | Crowded | None:
    """Return the proof that this matroid alone has no coloring from the lists, or ``None`` if it has.

    ``index`` is the position of the matroid in its instance, by which the proof names it.
    """
    union = EdmondsColoring(matroid, monitor, lists)
    for u in matroid.insertion_order():
        explored = union.insert(u)
        if explored is not None:
            return union.proof(index, explored)
    return None


class EdmondsColoring:
    """Disjoint independent sets of one matroid, the classes, into which elements can be inserted.

    With ``lists``, the element x may take the colors ``lists[x]``. Without, each may take all of
    ``colors``, which is empty until ``widen`` is called.
    """

    def __init__(
        self, matroid: Matroid, monitor: Monitor, lists: Sequence[Sequence[int]] | None = None
    ) -> None:
        """Start with every element uncolored. A class is made when its color is first used."""
        self.matroid = matroid
        self.monitor = monitor
        self.lists = lists
        self.colors = range(0)
        #: The color of each element, and the class of each color.
        self.color = [UNCOLORED] * matroid.n
        self.sets: defaultdict[int, IndependentSet] = defaultdict(matroid.new_set)
        #: Whether ``place`` keeps ``room`` and ``open`` up to date. Lists make no use of them.
        self.tracks_room = lists is None
        #: For each color, how many members its class lacks to be a basis.
        self.room: defaultdict[int, int] = defaultdict(matroid.full_rank)
        #: The colors with room. One that gets a member goes to the back, so the classes grow evenly.
        self.open: deque[int] = deque()
        #: The work of all searches: the circuits that they asked for, and the elements they reached.
        self.circuits = 0
        self.reached = 0
        #: How often the classes were replaced by the matroid's proposal; see ``uncolored``.
        self.restarts = 0

    @classmethod
    def starting(
        cls,
        matroid: Matroid,
        monitor: Monitor,
        colors: int,
        start: Sequence[int] = (),
        lists: Sequence[Sequence[int]] | None = None,
    ) -> EdmondsColoring:
        """Return a union with so many colors that begins with the feasible partial coloring ``start``.

        An element stays uncolored if its color in ``start`` is too large, or is not on its list.
        """
        union = cls(matroid, monitor, lists)
        union.widen(colors)
        for x, c in enumerate(start):
            if 0 <= c < colors and (lists is None or c in lists[x]):
                monitor.tick()
                union.place(x, c)
        return union

    # Changes that need no search.

    def widen(self, colors: int) -> None:
        """Add empty classes, until there are so many colors."""
        self.open.extend(range(len(self.colors), colors))
        self.colors = range(colors)

    def place(self, x: int, c: int) -> None:
        """Add ``x`` to the class of the color ``c``, in which it fits."""
        self.sets[c].add(x)
        self.color[x] = c
        if self.tracks_room:
            self.room[c] -= 1
            self.open.remove(c)
            if self.room[c] > 0:
                self.open.append(c)

    def remove(self, x: int) -> None:
        """Take the color from ``x``. Elements that were dead may then be of use again."""
        c = self.color[x]
        self.color[x] = UNCOLORED
        self.sets[c].remove(x)
        self.room[c] += 1
        if self.room[c] == 1:
            self.open.append(c)

    # Inserting one element.

    def insert(self, u: int, dead: Container[int] = ()) -> list[int] | None:
        """Color the uncolored ``u`` and return ``None``, or else return the set explored in vain.

        Other elements may change their colors. The elements in ``dead`` are not explored, and so
        are missing from the returned set.
        """
        self.monitor.tick()
        free_color = self._free_color(u)
        if free_color is not None:
            self.place(u, free_color)
            return None
        successor = {u: u}
        end = self._search(successor, dead)
        self.reached += len(successor)
        if end is None:
            return sorted(successor)
        self._augment(end, successor)
        return None

    def obstacle(self, u: int, dead: Container[int] = ()) -> list[int] | None:
        """Return ``None`` if ``u`` could be inserted, or else the set explored in vain.

        No color changes. The elements in ``dead`` are not explored.
        """
        if self._free_color(u) is not None:
            return None
        successor = {u: u}
        if self._search(successor, dead) is not None:
            return None
        return sorted(successor)

    def _free_color(self, x: int) -> int | None:
        """Return the first color other than its present one that ``x`` may take and fits in, if any."""
        present = self.color[x]
        sets = self.sets
        candidates = self.open if self.lists is None else self.lists[x]
        for c in candidates:
            if c != present and sets[c].fits(x):
                return c
        return None

    def _search(self, successor: dict[int, int], dead: Container[int]) -> _PathEnd | None:
        """Search breadth first for an element with a free color, and return it if there is one.

        ``successor`` at first maps the element to insert to itself. Each member that the search
        reaches is entered there, with the element that would take its place. The element to insert
        has no free color, and neither has any other in the queue. So each closes a circuit in every
        other class that it may take, as the explorers require. Members in ``dead`` are passed over.
        """
        (start,) = successor
        queue = [start]
        explorers: dict[int, Callable[[int], Sequence[int]]] = {}
        # Every class spans the elements in the queue, and so all that they span. Such an element
        # has no free color, and its circuits lie within theirs. With many colors it pays to skip it.
        span = None
        if self.lists is None and len(self.colors) > _FEW_COLORS:
            span = self.matroid.new_set()
            span.add(start)
        for x in queue:
            self.monitor.tick()
            allowed = self.colors if self.lists is None else self.lists[x]
            for c in allowed:
                if c == self.color[x]:
                    continue
                self.circuits += 1
                if c not in explorers:
                    explorers[c] = self.sets[c].explorer()
                for y in explorers[c](x):
                    if y in successor or y in dead:
                        continue
                    successor[y] = x
                    if span is not None:
                        if not span.fits(y):
                            continue
                        span.add(y)
                    free_color = self._free_color(y)
                    if free_color is not None:
                        return _PathEnd(y, free_color)
                    queue.append(y)
        return None

    def _augment(self, end: _PathEnd, successor: dict[int, int]) -> None:
        """Give the end of a path its free color, and let each successor fill the place that is left.

        The path is a shortest one, so it has no chords, and each exchange is still possible after
        those before it. Only the class of the free color grows, so ``room`` changes only there.
        """
        leaving = end.element
        vacated_color = self.color[leaving]
        self.place(leaving, end.free_color)
        while vacated_color != UNCOLORED:  # the last to move is the new element, which had no color
            entering = successor[leaving]
            former_color = self.color[entering]
            self.sets[vacated_color].exchange(leaving, entering)
            self.color[entering] = vacated_color
            leaving = entering
            vacated_color = former_color

    # Inserting many elements.

    def fill(self, order: Sequence[int]) -> list[int]:
        """Insert as many elements as possible, and return the flat that the failed searches span.

        Every class spans that flat with its members in it. If some class is no basis in the end,
        the flat holds all uncolored elements. Once all classes are bases, nothing more is tried.
        ``open`` tells that, so there must be no lists.

        An element that the dead ones span is not tried. Every class spans it with its dead members,
        so its search would reach only dead elements, and fail.
        """
        dead: set[int] = set()
        span_of_dead = self.matroid.new_set()
        restarts = self.restarts
        for x in self.uncolored(order):
            if restarts < self.restarts:  # the classes are new, so the failures no longer count
                restarts = self.restarts
                dead = set()
                span_of_dead = self.matroid.new_set()
            if self.open and span_of_dead.fits(x):
                explored = self.insert(x, dead)
                if explored is not None:
                    dead.update(explored)
                    span_of_dead.add_greedily(explored)
        return [x for x in range(self.matroid.n) if x in dead or not span_of_dead.fits(x)]

    def uncolored(self, order: Sequence[int]) -> Iterator[int]:
        """Yield each element of ``order`` that has no color when its turn comes, to be inserted.

        Once the searches have reached more elements than there are, the matroid is asked for larger
        classes. If it has some, they replace the present ones and the order starts from its beginning.
        """
        color = self.color
        may_restart = self.lists is None
        for x in order:
            if may_restart and self.reached > self.matroid.n:
                may_restart = False
                if self._restart():
                    yield from (y for y in order if color[y] == UNCOLORED)
                    return
            if color[x] == UNCOLORED:
                yield x

    def _restart(self) -> bool:
        """Replace the classes by bases of the matroid's nearly independent sets, if those hold more.

        Return whether they were replaced.

        The oracle may propose one set for each color. They are disjoint, and may have a few
        circuits, so each element is placed only if it fits.
        """
        proposal = self.matroid.nearly_independent_sets(len(self.colors))
        if proposal is None:
            return False
        proposed = EdmondsColoring.starting(self.matroid, self.monitor, len(self.colors))
        for c, elements in enumerate(proposal):
            self.monitor.tick()
            for x in elements:
                if proposed.sets[c].fits(x):
                    proposed.place(x, c)
        if proposed.color.count(UNCOLORED) >= self.color.count(UNCOLORED):
            return False
        self.color[:] = proposed.color  # in place, since callers hold the list
        self.sets = proposed.sets
        self.room = proposed.room
        self.open = proposed.open
        self.restarts += 1
        return True

    def is_slow(self) -> bool:
        """Return whether the searches so far have cost more than to insert all elements without any."""
        return self.circuits > _CIRCUITS_TO_SPARE + self.matroid.n

    # Proofs from a failed insertion.

    def dense_set(self, index: int, explored: list[int]) -> Dense:
        """Return the proof that a set which was explored in vain needs one color more.

        The search must have had no lists and no dead elements. Each of the q classes then has a basis
        of the set, so that it has q · rank + 1 elements. ``index`` names the matroid in the proof.
        """
        rank, remainder = divmod(len(explored) - 1, len(self.colors))
        if remainder or not rank:
            raise NotAMatroidError(f"the ranks of matroid {index + 1} are not a matroid's")
        self.matroid.confirm(explored, rank)
        return Dense(index, explored, rank)

    def proof(self, index: int, explored: list[int], colors: int | None = None) -> Dense | Crowded:
        """Return the proof that a set which was explored in vain cannot be colored.

        The search must have had no dead elements. With lists, the explored members of each class
        span the explored elements that may take its color. So the colors together have room for all
        but one of the set. ``index`` names the matroid in the proof, and ``colors`` is passed on to
        ``Crowded``.

        ``Crowded`` claims just that: the ranks of the elements that may take each color add up to
        less than the size of the set. With ``colors`` it is claimed only of any so many colors.
        """
        if self.lists is None:
            return self.dense_set(index, explored)
        listed_colors = {c for x in explored for c in self.lists[x]}
        for c in listed_colors:
            may_take = [x for x in explored if c in self.lists[x]]
            members = sum(self.color[x] == c for x in may_take)
            self.matroid.confirm(may_take, members)
        return Crowded(index, explored, colors)
