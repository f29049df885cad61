"""The Matroid Intersection Coloring Algorithm of [AMPZ], "the paper", with lists and conflicts.

The instance's first matroid M is the *main matroid*, which may be any. The others are partition
matroids. A color is *blocked* for an element if a partition matroid or a conflict forbids it. At
most ``slack[x]`` colors are ever blocked for x. This is the paper's B, taken for each element on its
own. If each x may use χ(M) + ``slack[x]`` colors, the algorithm colors all elements.

It inserts one uncolored element u after the other, along a path in the Edmonds digraph of M. That
digraph has an arc of color c into x from the color itself if x fits in the class of c, and otherwise
from each member on the circuit that x closes there. An insertion has three steps:

1. Explore the digraph backward from u. A color is *open* for x if it has an arc into x from the
   color itself or from an admitted element. An element is *admitted* once ``slack[x]`` + 1 colors
   are open for it. This goes on until u is admitted.
2. Walk back from u. Each element takes an open color that is not blocked, and displaces the tail of
   that arc, which goes next. The tail was admitted earlier, so the walk ends at a color.
3. Recolor the classes of the main matroid along that path.

The paper builds its subgraph H in layers, over all elements. Here H is built only as far as u needs
it, and the order of admission takes the place of the layers. "The paper's algorithm" in
``doc/algorithms.md`` proves that this changes nothing in the argument.

============================================== =================================================
in the paper                                   in the code
============================================== =================================================
Theorems 1 and 2 (general matroids)            ``theory.enough_colors``
Theorem 4 (α + B colors), Section 3.1          ``Augmenter.insertions``, ``theory.Plan``
Corollaries 5 and 6 (combinatorial matroids)   ``core/reductions``, ``Theory.reduced_instance``
Section 2 (Edmonds' algorithm)                 ``edmonds.EdmondsColoring.insert``
Definition 1 (Edmonds digraph)                 ``_Subgraph._explore``; whole, ``digraph.arcs_into``
Definition 2 (color-chordless path)            ``Path``
Lemma 7 (updating along such a path)           ``Augmenter._recolor_main_matroid``
Definition 3 (color-chordless subgraph H)      ``_Subgraph``; whole, ``digraph.chordless_layers``
Lemma 8 (the paths of H are color-chordless)   ``_Subgraph``
Lemma 9 (H reaches an uncolored element)       ``_Subgraph.grow_until_admitted``
Definition 4 (suffix-feasible path)            ``Augmenter._walk_back``
Lemma 10 (a suffix can be extended)            ``Augmenter._next_move``
Lemma 11 (one more element is colored)         ``Augmenter._insert``
Theorem 17 (a graph of conflicts)              ``Augmenter._is_blocked``, ``Theory.plan_with``
Theorem 18 (running time)                      ``_Subgraph._admit``
Theorem 21, Definition 10, Lemmas 22-24: lists ``Augmenter.allowed_colors``
============================================== =================================================

REFERENCES:

- [AMPZ] S. Arndt, B. Moseley, K. Pruhs and M. Zlatin, *Efficiently Coloring the Intersection of a
  General Matroid and Combinatorial Matroids*, arXiv:2508.19473. Its theorems, corollaries, lemmas
  and facts are numbered in one sequence, and its definitions in another.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..basics.monitor import Monitor
from ..model.instance import UNCOLORED, Instance
from ..model.partial import PartialColoring
from ..oracles.base import IndependentSet

#: The arcs of H into one element x. Each open color is mapped to the tail of its arc, which is the
#: member that x would displace. The tail is ``None`` if it is the color itself, so that x fits.
Arcs = dict[int, int | None]


class Path(NamedTuple):
    """A source-sink path: from the color ``source`` through ``elements``, of which the last is new.

    To update along it gives ``elements[0]`` the color ``source``, and each other element the former
    color of the one before it. It is *color-chordless* (Definition 2): no element has an arc from an
    earlier element of the path that has the same color as its predecessor.
    """

    source: int
    elements: list[int]


class _Move(NamedTuple):
    """One arc of a path: ``element`` takes ``color``, in place of ``displaced`` if it does not fit."""

    element: int
    color: int
    displaced: int | None


class Stuck(Exception):
    """``element`` cannot be admitted. By Lemma 9, there are fewer colors than Theorem 4 asks for."""

    def __init__(self, element: int) -> None:
        self.element = element


class Augmenter:
    """A feasible partial coloring, ``state``, that the paper's algorithm extends to all elements.

    It begins as ``start``, and uses the colors below ``colors``, or else those of the instance's lists.

    ``state`` is a ``PartialColoring``. It has each element's ``color``, each class's ``size``, and
    in ``sets[c]`` the class of c in each matroid. Its ``free_color`` returns a color that an
    element can take without displacing any, or ``None``.
    """

    def __init__(
        self,
        instance: Instance,
        slack: Sequence[int],
        colors: int,
        monitor: Monitor,
        start: Sequence[int] = (),
    ) -> None:
        """Begin with ``start``, which has each element's color or ``UNCOLORED``, or is empty for none.

        ``start`` has to break no constraint, which is not checked here.
        """
        self.instance = instance
        self.slack = slack
        self.monitor = monitor
        self.colors = range(colors)
        self.state = PartialColoring(instance, start)

    def insertions(self) -> Iterator[Path]:
        """Color each uncolored element in turn, and yield its path once that is applied.

        This is the outer loop of Section 3.1. It raises ``Stuck`` if the colors are too few.
        """
        for u in range(self.instance.n):
            if self.state.color[u] == UNCOLORED:
                self.monitor.tick()
                yield self._insert(u)

    def allowed_colors(self, x: int) -> Sequence[int]:
        """Return the colors that ``x`` may take.

        Only their arcs into x are looked at. With lists, that gives the pruned Edmonds digraph
        (Definition 10), for which Lemmas 22, 23 and 24 take the place of Lemmas 8, 9 and 11.
        """
        return self.instance.lists[x] if self.instance.lists else self.colors

    def main_class(self, color: int) -> IndependentSet:
        """Return the class of this color, as an independent set of the main matroid."""
        return self.state.sets[color][0]

    def _partition_classes(self, color: int) -> list[IndependentSet]:
        """Return the class of this color, as an independent set of each partition matroid."""
        return self.state.sets[color][1:]

    def _insert(self, u: int) -> Path:
        """Color the uncolored ``u``, keep the coloring feasible, and return the path (Lemma 11).

        ``_walk_back`` updates the colors and the partition matroids. It goes from u backward, while
        the main matroid has to be updated from the source forward, so that is done afterwards.
        ``Stuck`` is raised before anything has changed.
        """
        free_color = self.state.free_color(u, self.allowed_colors(u))
        if free_color is not None:  # a path of one arc needs no exploration
            self.state.assign(u, free_color)
            return Path(free_color, [u])
        subgraph = _Subgraph(self)
        subgraph.grow_until_admitted(u)
        moves = self._walk_back(u, subgraph.arcs_into)
        moves.reverse()  # from the source to u
        self._recolor_main_matroid(moves)
        return Path(moves[0].color, [move.element for move in moves])

    def _walk_back(self, u: int, arcs_into: dict[int, Arcs]) -> list[_Move]:
        """Return the moves of a suffix-feasible path (Definition 4), from ``u`` back to a color.

        This is the "Algorithm to Compute P" of Section 3.1. Each move is at once applied to the
        colors and to the partition matroids, so that they always show the update along the suffix
        so far. The classes of the main matroid stay as they are.

        A color that is not blocked has room for x even before the displaced element leaves. That one
        was admitted before x, so no element comes twice, and each still has its old color when it is
        displaced.
        """
        color = self.state.color
        moves = []
        x: int | None = u
        while x is not None:
            move = self._next_move(x, arcs_into[x])
            moves.append(move)
            for partition_class in self._partition_classes(move.color):
                partition_class.add(x)
                if move.displaced is not None:
                    partition_class.remove(move.displaced)
            color[x] = move.color
            if move.displaced is not None:
                color[move.displaced] = UNCOLORED
            x = move.displaced
        return moves

    def _next_move(self, x: int, arcs: Arcs) -> _Move:
        """Return a move of the admitted and now uncolored ``x`` to a color that is not blocked.

        There is one (Lemma 10), since ``slack[x]`` + 1 colors are open and at most ``slack[x]`` are
        blocked. A color in which x fits is preferred, because it ends the path.
        """
        usable = [c for c in arcs if not self._is_blocked(x, c)]
        fitting = [c for c in usable if arcs[c] is None]
        chosen = fitting[0] if fitting else usable[0]
        return _Move(x, chosen, displaced=arcs[chosen])

    def _is_blocked(self, x: int, color: int) -> bool:
        """Return whether a neighbor of ``x`` has this color, or a part of ``x`` is full in it.

        Theorem 17 turns a graph of conflicts into partition matroids. Here they are looked at
        directly, so that each neighbor blocks at most one color.
        """
        neighbors = self.state.neighbors
        if neighbors is not None and any(self.state.color[y] == color for y in neighbors[x]):
            return True
        return not all(members.fits(x) for members in self._partition_classes(color))

    def _recolor_main_matroid(self, moves: list[_Move]) -> None:
        """Apply the moves, which begin at the source, to the classes of the main matroid.

        The path is color-chordless (Lemma 8). So by the proof of Lemma 7 each class is independent
        after each move, if they are made in this order.

        Only the first move displaces nobody. Each later one fills the place that the move before it
        has emptied, so only the source's class grows.
        """
        for move in moves:
            if move.displaced is None:
                self.main_class(move.color).add(move.element)
                self.state.size[move.color] += 1
            else:
                self.main_class(move.color).exchange(move.displaced, move.element)


class _Subgraph:
    """The part of the color-chordless subgraph H (Definition 3) that one insertion needs.

    Of the members on a circuit, the one that was admitted first becomes the tail of the arc. The
    times of admission increase along a path, so a color-chord would come from a member of the same
    circuit that was admitted still earlier. Hence all paths are color-chordless (Lemma 8).
    """

    def __init__(self, augmenter: Augmenter) -> None:
        """Start with nothing explored, for the augmenter's present coloring."""
        self.augmenter = augmenter
        self.color = augmenter.state.color
        self.slack = augmenter.slack
        #: For each explored element x, the arcs of its open colors, up to ``slack[x]`` + 1 of them.
        self.arcs_into: dict[int, Arcs] = {}
        #: For each admitted element, how many were admitted before it.
        self.admission_time: dict[int, int] = {}
        #: For an element that is not admitted, the explored elements on whose circuits it lies.
        self.waiting_for: defaultdict[int, list[int]] = defaultdict(list)
        #: The elements that are still to be explored, and all that have ever been among them.
        self.queue: deque[int] = deque()
        self.seen: set[int] = set()

    def grow_until_admitted(self, u: int) -> None:
        """Explore breadth first from the uncolored ``u`` until it is admitted, or raise ``Stuck``.

        With α = χ(M), it does not get stuck if each x may use α + ``slack[x]`` colors (Lemma 9).
        For suppose that it does. Let Y be the set of the explored elements that are not admitted, and
        Y_c its part of color c. Each x in Y has at least α colors c that are not open. Then Y_c spans
        x, since it holds x itself or all members on the circuit of x. But a set of rank r spans at most
        αr elements. So α |Y| ≤ Σ α |Y_c| ≤ α (|Y| - 1), since u is in Y and has no color.
        """
        self.queue.append(u)
        self.seen.add(u)
        while u not in self.admission_time:
            if not self.queue:
                raise Stuck(u)
            self.augmenter.monitor.tick()
            x = self.queue.popleft()
            self._explore(x)
            if len(self.arcs_into[x]) > self.slack[x]:
                self._admit(x)

    def _explore(self, x: int) -> None:
        """Look at the arcs of the Edmonds digraph into ``x`` (Definition 1), until enough are open.

        The open colors go to ``arcs_into[x]``. Those in which x fits go first, since they need no
        circuit. A color whose circuit has no admitted member may be opened later, by ``_admit``.
        The color that x has is skipped, since a move has to change it. ``circuit(x)`` has the
        members without x, and is sorted so that the path does not depend on the oracle.
        """
        main_class = self.augmenter.main_class
        needed = self.slack[x] + 1
        arcs: Arcs = {}
        self.arcs_into[x] = arcs
        spanning_colors = []
        for c in self.augmenter.allowed_colors(x):
            if c == self.color[x]:
                continue
            if main_class(c).fits(x):
                arcs[c] = None
                if len(arcs) == needed:
                    return
            else:
                spanning_colors.append(c)
        for c in spanning_colors:
            circuit = sorted(main_class(c).circuit(x))
            admitted = [y for y in circuit if y in self.admission_time]
            if admitted:
                arcs[c] = min(admitted, key=self.admission_time.__getitem__)
                if len(arcs) == needed:
                    return
            else:
                self._wait_for(circuit, x)

    def _wait_for(self, circuit: list[int], x: int) -> None:
        """Queue the members on a circuit of ``x``. The first to be admitted opens their color for x."""
        for y in circuit:
            self.waiting_for[y].append(x)
            if y not in self.seen:
                self.seen.add(y)
                self.queue.append(y)

    def _admit(self, x: int) -> None:
        """Admit ``x``, which has enough open colors, and then each element that thereby gets enough.

        As in the proof of Theorem 18, each arc is looked at once more, when its tail is admitted. A
        head with more than its slack of arcs is admitted or in ``ready`` already, so none is
        admitted twice.
        """
        ready = [x]
        for tail in ready:  # the list grows as it is read
            self.admission_time[tail] = len(self.admission_time)
            for head in self.waiting_for.pop(tail, ()):
                arcs = self.arcs_into[head]
                if len(arcs) <= self.slack[head]:
                    arcs.setdefault(self.color[tail], tail)  # an earlier tail of this color stays
                    if len(arcs) > self.slack[head]:
                        ready.append(head)
