"""A local search that keeps one matroid fully colored, and mends the other constraints.

Where flats are tight, a partial coloring is soon filled in a way that cannot be completed. So here
every element has a color, and every class is independent in the *kept* matroid. Edmonds' algorithm
gives the first such coloring, as an ``EdmondsColoring``.

Each other matroid has a ``Tally``, and so have the conflicts. A tally marks as *faults* the elements
that are too many in their classes, and the number of all faults is the measure. A move takes a
*culprit* x, which is an element whose leaving would mend a fault, and chooses another class for it.
If x fits there in the kept matroid, it goes there. Otherwise it trades places with a *partner*: a
member of its circuit there that can replace it in its old class. The *loss* of a move is the number
of faults that it adds, less those that it mends. For the conflicts, each element with a neighbor in its
class is a fault, but a loss counts the conflicting pairs.

A *layer* is a list with one matroid for each color, in which the class of that color has to be
independent. A *propagation* has the colors that are left for each element, once everything is drawn
that the lists and the given colors force.

Names from other modules:

- An ``EdmondsColoring`` is a partial coloring of one matroid, with each element's ``color`` and the
  classes as ``sets``. Its ``insert(x)`` colors x, for which it may recolor others, and returns
  ``None``. If no recoloring makes room, it returns the elements that it has *explored*, which are
  too many for the colors (Edmonds' theorem). An ``EdmondsColoringByColor`` does that for a layer.
- ``state.propagation(q)`` is ``None`` without lists and given colors. If it is not ``is_possible``,
  there is no coloring with q colors. Otherwise its ``lists`` lose no coloring.
- ``state.unfinished`` is the partial coloring at which an earlier search stopped, if any.
- A tally is told when an element enters a class (``put``), leaves it (``take``) or replaces another
  (``exchange``). Its ``loss_of_entry`` and ``losses_of_swaps`` give losses in advance.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``.
- ``state.prove`` keeps a proof if its bound is the strongest so far, and ignores ``None``.
- ``Stage.suits`` refuses an instance in which a color has a matroid or a size to itself.
  ``colors_differ`` says that some color has a matroid or a size to itself. ``has_one_layer`` says
  that at most one matroid binds each class, and nothing conflicts. ``palette_fits_in(q)`` says that
  no list has a color beyond the first q, so that the number of colors in use needs no watching.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones. An
  instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``unlisted`` maps the number of each unlisted matroid to its oracle.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
  ``replacements(y)`` is a test of whether an outsider fits once the member y has left, and
  ``exchange(y, x)`` puts x in the place of y.
- ``tabu.bar(x, t)`` makes x *barred* for the rest of this move, and for the next t moves.
- ``LocalSearch.run`` calls ``move`` until ``measure`` is 0, or a given goal, and yields the steps.
  Without a solution it never ends. ``tolerated_loss`` turns a random number into the largest loss
  that Metropolis' rule accepts.
- A *probe* is one try of an element in a class, and ``probe_steps`` estimates its steps.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, log
from operator import add
from typing import NamedTuple

from ..engine.stage import Signal, Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance
from ..oracles.base import Matroid
from ..polynomial.by_color import EdmondsColoringByColor, sized_layers
from ..polynomial.edmonds import EdmondsColoring
from .local_search import LocalSearch, TabuList, draw, tolerated_loss
from .tallies import ConflictTally, Tally, tally_of

#: The chance that a barred element is a partner all the same, since there may be no other.
_CHANCE_DESPITE_BAR = 0.05
#: The highest chance of accepting a loss of 1. With more, a small instance would wander at random.
_MAX_UPHILL_CHANCE = 0.3
#: A move takes about as long as so many tries of an element in a class, which are called probes.
_PROBES_PER_MOVE = 5
#: So many looks at a class for room take as long as one probe, since they ask only the tallies.
_LOOKS_PER_PROBE = 12


class _Start(NamedTuple):
    """A coloring of the kept matroid, and what else the search has to know."""

    kept: EdmondsColoring
    #: The layers that are to be mended.
    other_layers: list[list[Matroid]]
    #: The colors that each element may take, or ``None`` if each may take all.
    lists: Sequence[Sequence[int]] | None


def _ease_of_mending(matroid: Matroid) -> tuple[bool, int, float]:
    """Return a key that is least for the matroid that is hardest to mend, and so best kept.

    Partition matroids are the easiest. Then a low rank makes it hard, and then a slow oracle.
    """
    return matroid.kind == "partition", matroid.full_rank(), -matroid.cost


class ExchangeSearch(Stage):
    """Finds a coloring by exchanges that keep every class independent in one of the matroids."""

    name = "search by exchanges"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether all colors have the same constraints, among which is a matroid."""
        return super().suits(instance) and bool(instance.matroids)

    def work(self, target: int) -> Work:
        """Offer a coloring with the colors below ``target``, if the search finds one.

        Once no tally has a fault, each class is independent in all matroids and holds no conflict.
        ``run`` returns only then. The search cannot cap the number of colors that it takes from longer
        lists, so it leaves those alone. The first yield only waits, so that other stages go first.
        """
        state = self.state
        if not state.instance.palette_fits_in(target):
            return
        if state.theory.are_gammoids():  # just two gammoids, which flows color optimally
            return
        yield self.settings.exchange_delay
        start = self._start(target)
        if start is None:
            return
        search = _ExchangeMoves(state, start, target)
        yield Signal.PROGRESS  # the moves get a whole turn, whatever the delay has left of this one
        yield from search.run()
        state.offer(search.color, self.name)

    def _start(self, colors: int) -> _Start | None:
        """Return a start with so many colors, or ``None`` if the instance has no such coloring.

        The matroid that is hardest to mend is kept. It is colored from the given lists first, since
        only a failure on those is a proof, and then again from the lists that the propagation leaves.

        No list has a color from ``colors`` on: ``work`` has tested the palette, and the given colors
        are 0, ..., k - 1, where k is the first lower bound and so at most ``colors``.
        """
        instance = self.state.instance
        matroids = instance.matroids
        positions = sorted(range(len(matroids)), key=lambda i: _ease_of_mending(matroids[i]))
        index, *others = positions
        other_layers = [[matroids[i]] * colors for i in others]

        lists = instance.allowed(range(colors))
        kept = self._color_one_matroid(index, colors, lists, may_prove=True)
        if kept is None:
            return None
        propagation = self.state.propagation(colors)
        if propagation is None:
            return _Start(kept, other_layers, lists)
        if not propagation.is_possible:
            return None
        # The shorter lists help the search. But a proof must speak of the lists that were given.
        kept = self._color_one_matroid(index, colors, propagation.lists, may_prove=False)
        if kept is None:
            return None
        return _Start(kept, other_layers, propagation.lists)

    def _color_one_matroid(
        self, index: int, colors: int, lists: Sequence[Sequence[int]] | None, *, may_prove: bool
    ) -> EdmondsColoring | None:
        """Return a coloring of matroid ``index`` alone from the lists, or ``None`` if it has none.

        The colors are those below ``colors``. Edmonds' algorithm completes the partial coloring at
        which an earlier search stopped. It can recolor every element, so a failure does not depend
        on that start. The explored elements are then a proof, which goes to the state if
        ``may_prove`` is true. That has to be false if the ``lists`` are shorter than the
        instance's.
        """
        state = self.state
        matroid = state.instance.matroids[index]
        partial = state.unfinished.color if state.unfinished else ()
        # This takes over each color of ``partial`` that is below ``colors`` and on its element's list.
        kept = EdmondsColoring.starting(matroid, state.monitor, colors, partial, lists)
        # To start again only saves time. It cannot heed lists, so ``may_prove`` is true wherever it
        # happens. A graphic matroid goes on, since it proposes a good order of its elements itself.
        may_start_again = lists is None and matroid.kind != "graphic"
        for x in matroid.insertion_order():
            explored_in_vain = kept.insert(x) if kept.color[x] == UNCOLORED else None
            if explored_in_vain is not None:
                if may_prove:
                    # The lists of a precoloring were made for so many colors, and more might do. For
                    # real lists, ``None`` rules out any number. Without lists the proof is a dense set.
                    refuted_colors = colors if state.instance.fixed else None
                    state.prove(kept.proof(index, explored_in_vain, refuted_colors))
                return None
            # The insertions are slow once they have asked for well over one circuit per element.
            if may_start_again and kept.is_slow():
                return self._color_from_scratch(index, colors)
        return kept

    def _color_from_scratch(self, index: int, colors: int) -> EdmondsColoring | None:
        """Return an optimal coloring of matroid ``index`` alone, or ``None`` if it needs more colors.

        This chooses the order of the elements, and so is quicker than to complete a bad start.

        ``theory.optimum`` gives a coloring with fewest colors and the dense set that needs as many.
        That set bounds the whole instance too, so the state gets it in either case.
        """
        state = self.state
        coloring, proof = state.theory.optimum(index)
        state.prove(proof)
        if proof.bound > colors:
            return None
        matroid = state.instance.matroids[index]
        return EdmondsColoring.starting(matroid, state.monitor, colors, coloring)


class ExchangesByColor(ExchangeSearch):
    """Finds a coloring by exchanges, where the colors have different matroids or sizes.

    It keeps one layer, whose matroids are truncated to the sizes.
    """

    name = "search by exchanges for colors that differ"

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return whether the colors differ, and there is something to mend beside the kept layer."""
        return instance.colors_differ() and not instance.has_one_layer()

    def _start(self, colors: int) -> _Start | None:
        """Return a start that keeps the layer with the hardest matroid, or ``None`` if no start exists.

        None exists if the propagation fails, or if that layer alone has no coloring from the lists.
        Other stages prove those. ``instance.layers()`` together have all the matroids of each color.
        ``sized_layers`` truncates each to the size of its color, which is an upper bound, so the kept
        layer sees to the sizes and the others need not. ``open_colors`` gives each color an empty class.
        """
        instance = self.state.instance
        propagation = self.state.propagation(colors)
        # Colors that differ always come with lists, so the propagation is not ``None`` here.
        if propagation is None or not propagation.is_possible:
            return None
        lists = propagation.lists
        layers = instance.layers()
        ease = [min(map(_ease_of_mending, layer)) for layer in layers]
        hardest = ease.index(min(ease))
        kept = EdmondsColoringByColor(sized_layers(instance)[hardest], lists, self.state.monitor)
        kept.open_colors(range(colors))
        for x in sorted(range(instance.n), key=lambda x: len(lists[x])):
            if kept.insert(x) is not None:
                return None
        return _Start(kept, layers[:hardest] + layers[hardest + 1 :], lists)


class _ExchangeMoves(LocalSearch):
    """A coloring of the kept matroid, with the tallies of the other constraints."""

    def __init__(self, state: SearchState, start: _Start, colors: int) -> None:
        """Take over the coloring of ``start``, and fill a tally for each other layer and the conflicts.

        The list ``color`` and the classes are those of ``start.kept``, and the moves change them in
        place. ``instance.neighbors`` has the elements that conflict with each element, if there are
        conflicts. A tally reads ``color`` only to find culprits and losses, and never in ``put``,
        ``take`` or ``exchange``.
        """
        instance = state.instance
        self.random = state.random
        self.settings = state.settings
        self.colors = colors
        self.color = start.kept.color
        #: Each class, as an independent set of the kept matroid.
        self.classes = start.kept.sets
        #: The colors that each element may take, or ``None`` if each may take all.
        self.allowed = None if start.lists is None else _as_sets(start.lists)

        self.tallies: list[Tally] = [tally_of(layer, self.color) for layer in start.other_layers]
        if instance.neighbors:
            self.tallies.append(ConflictTally(instance.neighbors, self.color, colors))
        for tally in self.tallies:  # each starts with empty classes, and shares the list ``color``
            for x, c in enumerate(self.color):
                state.monitor.tick()
                tally.put(x, c)
        self._count_faults()

        #: An element that has just moved is seldom a partner.
        self.tabu = TabuList(instance.n)
        uphill_chance = min(_MAX_UPHILL_CHANCE, self.settings.exchange_uphill / instance.n)
        #: At this temperature, Metropolis' rule accepts a loss of 1 with that chance, exp(-1 / T).
        self.temperature = -1 / log(uphill_chance)
        self.steps_per_probe = instance.probe_steps()
        # If all matroids are listed, other methods do better, so this one gets less time.
        if not state.constraints.unlisted:
            self.steps_per_probe *= self.settings.exchange_slowdown_among_partitions

    def _count_faults(self) -> None:
        """Bring ``fault_count`` up to date with the tallies."""
        self.fault_count = sum([len(tally.faults.items) for tally in self.tallies])

    def measure(self) -> int:
        """Return the number of faults in all tallies."""
        return self.fault_count

    def move(self) -> float:
        """Try to get a culprit of a random fault into another class, and return the steps.

        There is a fault, or ``run`` would have ended. If x fits in class b it goes there, whatever the
        loss. Every class stays independent in the kept matroid, and every color on its element's list.
        """
        self.tabu.next_move()
        x, b, looks = self._destination(self._random_culprits())
        partners = []
        if b != self.color[x]:
            if self.classes[b].fits(x):
                self._recolor(x, b)
            else:
                partners = self._possible_partners(x, b)
                y = self._best_partner(x, b, partners)
                if y is not None:
                    self._swap(x, y)
        probe = self.steps_per_probe
        return _PROBES_PER_MOVE * probe + len(partners) + looks * probe / _LOOKS_PER_PROBE

    def _random_culprits(self) -> Sequence[int]:
        """Return the culprits of a random fault. All faults of all tallies are equally likely."""
        position = int(self.random.random() * self.fault_count)
        for tally in self.tallies:
            faults = tally.faults.items
            if position < len(faults):
                break
            position -= len(faults)
        return tally.culprits(draw(faults, self.random))

    def _destination(self, culprits: Sequence[int]) -> tuple[int, int, int]:
        """Return a culprit, the color that it is to get, and how many pairs were looked at in vain.

        The pairs of a culprit and a color are numbered, and looked at from a random one on. Of those
        that are seen, the first is taken that adds fewest faults to the new class. If none of them
        is allowed, a culprit is returned with the color that it has. ``loss_of_entry`` counts only the
        new class and is never negative, so a loss of 0 ends the search.
        """
        color = self.color
        colors = self.colors
        allowed = self.allowed
        pairs = len(culprits) * colors
        # It looks at a sample of the pairs, but at no fewer than there are colors.
        looks = min(pairs, max(self.settings.exchange_sample, colors))
        first = int(self.random.random() * pairs)
        best_culprit = culprits[0]
        best_color = color[best_culprit]
        least_loss = inf
        for pair in range(first, first + looks):
            x = culprits[pair % pairs // colors]  # after the last pair comes the first again
            c = pair % colors
            if c == color[x] or (allowed is not None and c not in allowed[x]):
                continue
            loss = 0
            for tally in self.tallies:
                loss += tally.loss_of_entry(x, c)
            if loss == 0:
                return x, c, pair - first
            if loss < least_loss:
                least_loss = loss
                best_culprit = x
                best_color = c
        return best_culprit, best_color, looks

    def _possible_partners(self, x: int, b: int) -> list[int]:
        """Return the members of class ``b`` that ``x`` can replace, without most of the barred ones."""
        now = self.tabu.now
        barred_until = self.tabu.barred_until
        random = self.random.random
        circuit = self.classes[b].circuit(x)
        return [y for y in circuit if barred_until[y] < now or random() < _CHANCE_DESPITE_BAR]

    def _best_partner(self, x: int, b: int, partners: list[int]) -> int | None:
        """Return the one of these members of class ``b`` that can replace ``x`` with the least loss.

        Return ``None`` if none can, or if Metropolis' rule refuses that loss.

        ``x`` has to be able to replace each of the ``partners`` in the kept matroid. One whose list
        lacks the color of ``x`` is left out.
        """
        a = self.color[x]
        random = self.random.random
        if self.allowed is not None:
            partners = [y for y in partners if a in self.allowed[y]]
        # A partner's score is its loss, plus a random fraction that breaks ties.
        scores = [random() for _ in partners]
        for tally in self.tallies:
            scores = list(map(add, scores, tally.losses_of_swaps(x, b, partners)))
        most_loss = tolerated_loss(self.temperature, random())
        # This test asks the kept matroid, so it is made last, and only until a partner passes.
        can_replace_x = self.classes[a].replacements(x)
        for score, y in sorted(zip(scores, partners, strict=True)):
            # This is the loss, or at most 0 if that is negative. ``most_loss`` is never below 0.
            if int(score) > most_loss:
                return None
            if can_replace_x(y):
                return y
        return None

    def _recolor(self, x: int, b: int) -> None:
        """Move ``x`` to class ``b``, where it fits in the kept matroid.

        The tallies share the list ``color``, but ``take`` and ``put`` do not read it, so it may
        change last. Then x is barred as a partner for ``exchange_tenure`` moves, so that the move
        is not undone at once.
        """
        a = self.color[x]
        for tally in self.tallies:
            tally.take(x, a)
            tally.put(x, b)
        self.classes[a].remove(x)
        self.classes[b].add(x)
        self.color[x] = b
        self.tabu.bar(x, self.settings.exchange_tenure)
        self._count_faults()

    def _swap(self, x: int, y: int) -> None:
        """Let ``x`` and ``y`` trade places, given that each can replace the other in the kept matroid.

        ``exchange(x, y)`` puts y in the place of x. The tallies do not read ``color`` meanwhile, so
        it may change last. Both elements are then barred as partners for ``exchange_tenure`` moves.
        """
        a = self.color[x]
        b = self.color[y]
        for tally in self.tallies:  # no element may be in two classes of a tally at once
            tally.take(y, b)
            tally.exchange(x, y, a)
            tally.put(x, b)
        self.classes[a].exchange(x, y)
        self.classes[b].exchange(y, x)
        self.color[x] = b
        self.color[y] = a
        self.tabu.bar(x, self.settings.exchange_tenure)
        self.tabu.bar(y, self.settings.exchange_tenure)
        self._count_faults()


def _as_sets(lists: Sequence[Sequence[int]]) -> list[frozenset[int]]:
    """Return each list as a set. Elements that share one list object share the set, to save memory."""
    different = {id(colors): colors for colors in lists}
    sets = {key: frozenset(colors) for key, colors in different.items()}
    return [sets[id(colors)] for colors in lists]
