"""A local search that keeps a feasible partial coloring, and tries to complete it.

The elements without a color *wait*, and their number is the measure. A move takes a random one, u,
and does the first of these that it can:

1. u takes a *free* color: one whose class stays independent and without conflicts with u.
2. u *displaces* a *victim*: a member of some class such that u fits there once that member has left.
   The victim then waits, and is barred from that color for some moves.

Only if the search is stuck does u *force* its way into a class instead, and drive out one member for
each circuit and conflict. That must be rare, or else a tight instance is never finished.

A class is *open* if it has fewer members than the least rank of the matroids. Only such a class can
have room for one more. A *probe* is one try of an element in a class, and is the unit of work. The
*rivals* of u are here only the elements that conflict with it, and not those parallel to it. The
*tenure* is the number of moves for which a bar lasts.

Names from other modules:

- A ``TabuList`` counts the moves in ``now``, and ``bar(x, t)`` bars x for the next t of them.
- ``state.unfinished`` is where a search leaves its partial coloring, for other stages to complete.
- ``state.offer`` keeps a solution if it is the best so far, and ignores ``None``. ``state.best`` is
  the best solution or ``None``, and ``state.value`` is its value. For a coloring that is the number
  of colors, and is infinite while there is none.
- ``is_plain`` says that there are just so many matroids, and no conflicts or named colors.
  ``has_one_layer`` says that at most one matroid binds each class, and nothing conflicts.
- ``instance.fixed`` is the precoloring, if there is one. Its colors are the *given* ones. An
  instance's ``allowed(colors)`` has the colors that the lists or the precoloring leave to each
  element. It is ``None`` if there are neither.
- ``instance.size`` is the size of the sets of a packing, and ``None`` for other questions.
  ``capped()`` is the instance in which a matroid keeps each class within the packing's size.
- A ``PartialColoring`` has each element's ``color``, and in ``sets[c]`` class c as an independent
  set of each matroid that binds it. A color's size is among those, as a uniform matroid. Its
  ``free_color`` returns the first of some colors that an element can take without a circuit or a
  conflict, or ``None``.
- An independent set's ``circuit(x)`` has the members on the circuit that x closes, without x.
  ``fits_without(x, y)`` says that x fits once the member y has left.
- ``LocalSearch.run`` calls ``move`` until ``measure`` is 0, or a given goal, and yields the steps.
  Without a solution it never ends.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from itertools import chain

from ..engine.stage import Stage, Work
from ..engine.state import SearchState
from ..model.instance import UNCOLORED, Instance, color_classes
from ..model.partial import PartialColoring
from .local_search import LocalSearch, TabuList, draw

#: In a packing, a probe counts as this share of the usual steps. Most elements wait and most classes
#: are full, so a move has less to do than in a coloring.
_PROBE_SHARE_FOR_SETS = 1 / 4
#: The search is stuck once nothing has moved for so many tenures: by then no bar is the reason.
_TENURES_UNTIL_STUCK = 2


class DisplacingSearch(Stage):
    """Finds a coloring by letting uncolored elements displace others.

    It starts from the best coloring so far, without its smallest classes.
    """

    name = "displacing elements"
    serves_colors_that_differ = True

    @classmethod
    def suits(cls, instance: Instance) -> bool:
        """Return false where Edmonds' algorithm decides: for one plain matroid, or one layer with sizes."""
        if instance.is_plain(matroids=1):
            return False
        return not (instance.sizes and instance.has_one_layer())

    def work(self, target: int) -> Work:
        """Offer a coloring with at most ``target`` colors, if the search finds one.

        With lists and no coloring yet, the first search may use the whole palette, so a second may
        be needed. Any other search has at most ``target`` colors, and so is the last. Each starts
        from the kept classes of the best coloring, which break no constraint.

        ``moves`` ends only once every element has a color, and each of its moves keeps all
        constraints. Without a solution it never ends, and the stage only uses up its turns. No class
        exceeds its size, so sizes that add up to n are met exactly.
        """
        state = self.state
        while state.value > target:
            colors = self._colors_to_keep(target)
            if colors is None:
                return
            kept = set(colors)
            start = [c if c in kept else UNCOLORED for c in state.best or ()]
            search = Displacing(state.instance, colors, state, start)
            state.unfinished = search.coloring
            yield from search.moves(state.instance.probe_steps())
            state.offer(search.coloring.color, self.name)

    def _colors_to_keep(self, count: int) -> list[int] | None:
        """Return the colors that the next search may use, or ``None`` if no choice is found.

        They are at most ``count`` colors of the best coloring, whose smallest classes are dropped.
        A given color stays, and so does the last one on a list. If there is no coloring yet, they
        are the whole palette of the lists, or else the first ``count`` colors.

        The first ``count`` colors include the given ones. Those are numbered from 0, and ``count`` is
        a target, which is never below the first bound, the number of the given colors.

        ``color_classes`` maps each color in use to its elements. The choice is greedy, so ``None``
        proves nothing.
        """
        instance = self.state.instance
        if self.state.best is None:
            return list(range(count if instance.lists is None else instance.palette))
        classes = color_classes(self.state.best)
        given = set((instance.fixed or {}).values())
        kept = set(classes)
        for c in sorted(classes, key=lambda c: len(classes[c])):
            if len(kept) <= count or c in given:
                continue
            self.state.monitor.tick()
            kept.remove(c)
            empties_a_list = any(map(kept.isdisjoint, instance.lists or ()))
            if empties_a_list:
                kept.add(c)
        return sorted(kept) if len(kept) <= count else None


class DisplacingForSets(DisplacingSearch):
    """Finds a packing by letting the elements that are left over displace others."""

    name = "displacing elements for sets"

    def work(self, target: int) -> Work:
        """Offer a packing of ``target`` sets, if the search finds one.

        No class of the capped instance exceeds the size. So all have that size as soon as no more
        elements wait than such a packing leaves over.

        The search starts with nothing colored. ``probe_steps`` estimates the steps of one probe.
        The elements that still wait are offered as uncolored, which in a packing means left over.
        """
        instance = self.state.instance
        assert instance.size is not None
        left_over = instance.n - target * instance.size
        search = Displacing(instance.capped(), range(target), self.state)
        steps_per_probe = instance.probe_steps() * _PROBE_SHARE_FOR_SETS
        yield from search.moves(steps_per_probe, left_over=left_over)
        self.state.offer(search.coloring.color, self.name)


class Displacing(LocalSearch):
    """A feasible partial coloring with some given colors, and the elements that wait."""

    def __init__(
        self,
        instance: Instance,
        colors: Sequence[int],
        state: SearchState,
        start: Sequence[int] = (),
    ) -> None:
        """Begin with the partial coloring ``start``, which must use only ``colors``.

        ``start`` must break no constraint, and may be empty for "nothing colored". ``colors`` must
        include the given colors, and one of each list. ``state`` gives the random numbers and the
        settings. A matroid's ``cost`` and ``insertion_order`` are only hints for speed.
        """
        self.random = state.random
        self.monitor = state.monitor
        self.settings = state.settings
        # The quickest oracle is asked first, since one "no" ends a probe.
        matroids = sorted(instance.matroids, key=lambda matroid: matroid.cost)
        self.coloring = PartialColoring(instance._replace(matroids=matroids), start)
        self.colors = colors
        #: The colors that each element may take. If it may take all, this is ``colors`` itself.
        self.lists = _lists_within(instance, colors)
        #: The size at which a class is no longer open.
        self.full_size = min((matroid.full_rank() for matroid in matroids), default=instance.n)
        #: The colors of the open classes. One that gets a member goes to the back, so the classes
        #: grow evenly. With lists, this queue is neither used nor kept up to date.
        self.open = deque(c for c in colors if self.coloring.size[c] < self.full_size)
        self.keeps_queue = instance.lists is None

        order = matroids[0].insertion_order() if matroids else range(instance.n)
        #: The elements that have no color at the start, in the order in which they first try one.
        self.untried = [x for x in order if self.coloring.color[x] == UNCOLORED]
        self.waiting: list[int] = []
        #: An element is barred only from the color that it lost last.
        self.tabu = TabuList(instance.n)
        self.lost_color = [UNCOLORED] * instance.n

        self.probes = 0
        self.steps_per_probe = 0.0
        #: The number of the last move that changed the coloring.
        self.last_change = 0
        #: The probes up to the last time that an element got a color other than by displacing.
        self.probes_at_last_entry = 0

    def moves(self, steps_per_probe: float, left_over: int = 0) -> Work:
        """Search until at most ``left_over`` elements have no color, and yield the steps."""
        self.steps_per_probe = steps_per_probe
        for x in self.untried:
            self.monitor.tick()
            if not self._take_free_color(x):
                self.waiting.append(x)
        yield from self.run(goal=left_over)

    def measure(self) -> int:
        """Return the number of elements that wait."""
        return len(self.waiting)

    def is_promising(self) -> bool:
        """Return whether the search is young. One that needs many probes is likely in a dead end."""
        return self.probes < self.settings.displacing_probes_for_gain * len(self.lists)

    def move(self) -> float:
        """Let a random waiting element try to get a color, and return the steps of the probes.

        ``run`` calls this only while some element waits. ``draw`` picks a random item. Whoever is
        without a color afterwards is put back among those that wait.
        """
        probes_before = self.probes
        self.probes += 1
        self.tabu.next_move()
        waiting = self.waiting
        position = int(self.random.random() * len(waiting))
        u = waiting[position]
        waiting[position] = waiting[-1]  # the last one fills the gap
        waiting.pop()
        if not self._take_free_color(u):
            if self._is_stuck():
                self._force(u, draw(self.lists[u], self.random))
            else:
                self._displace(u)
        return self.steps_per_probe * (self.probes - probes_before)

    # Taking a free color

    def _open_colors(self, x: int) -> Sequence[int]:
        """Return the colors that ``x`` may take and whose classes are open."""
        if self.lists[x] is self.colors:
            return self.open
        return [c for c in self.lists[x] if self.coloring.size[c] < self.full_size]

    def _take_free_color(self, x: int) -> bool:
        """Give the uncolored ``x`` a free color if it has one, and return whether it had."""
        c = self.coloring.free_color(x, self._open_colors(x))
        if c is None:
            return False
        self._enter(x, c)
        return True

    def _enter(self, x: int, c: int) -> None:
        """Give the uncolored ``x`` the color ``c``, which is free for it."""
        self.coloring.assign(x, c)
        self.last_change = self.tabu.now
        self.probes_at_last_entry = self.probes
        if self.keeps_queue:
            self.open.remove(c)
            if self.coloring.size[c] < self.full_size:
                self.open.append(c)

    # Displacing one member

    def _displace(self, u: int) -> None:
        """Give ``u`` the place of a victim in one of a few classes, or else let it wait again.

        ``u`` has no free color, as ``_victims`` needs, and is not in ``waiting``. While it is
        barred, it skips the color that it lost last. ``replace`` gives it the victim's color and
        uncolors the victim. The class keeps its size, so the queue of open classes stays right.
        """
        rivals = self._rivals_by_color(u)
        barred_color = self.lost_color[u] if self.tabu.is_barred(u) else None
        for c in self._colors_to_try(u):
            if c == barred_color:
                continue
            self.probes += 1
            victims = self._victims(u, c, rivals.get(c))
            if victims:
                victim = self._choose_victim(victims, c)
                self.coloring.replace(victim, u)
                self._send_to_wait(victim, c)
                return
        self.waiting.append(u)

    def _rivals_by_color(self, u: int) -> dict[int, list[int]]:
        """Return the rivals of ``u`` in each class that has some."""
        rivals: dict[int, list[int]] = {}
        if self.coloring.neighbors:
            color = self.coloring.color
            for y in self.coloring.neighbors[u]:
                if color[y] != UNCOLORED:
                    rivals.setdefault(color[y], []).append(y)
        return rivals

    def _colors_to_try(self, u: int) -> Iterable[int]:
        """Return a sample of the colors that ``u`` may take. Often some open ones come before it."""
        count = self.settings.displacing_sample
        if self.random.random() < self.settings.displacing_prefers_room:
            open_colors = self._sample(self._open_colors(u), count)
            return chain(open_colors, self._sample(self.lists[u], count))
        return self._sample(self.lists[u], count)

    def _sample(self, items: Sequence[int], count: int) -> Iterable[int]:
        """Return up to ``count`` items that follow each other cyclically, from a random one on."""
        length = len(items)
        first = int(self.random.random() * length)
        return (items[(first + i) % length] for i in range(min(length, count)))

    def _victims(self, u: int, c: int, rivals: Sequence[int] | None) -> Sequence[int] | None:
        """Return the members of class ``c`` that ``u`` can replace, or ``None`` if there is none.

        ``rivals`` are those of ``u`` in the class, if it has any. The color is not free for ``u``.
        A victim has to be its only rival, if it has one. In each matroid in which ``u`` does not fit,
        the victim has to lie on the one circuit that ``u`` closes, and then ``u`` fits without it.
        Since the color is not free, some rival or circuit is in the way, so ``victims`` does not
        stay ``None``.
        """
        if rivals is not None and len(rivals) > 1:
            return None
        victims = rivals  # this is None for as long as nothing stands in the way of u
        for independent in self.coloring.sets[c]:
            if victims is not None and len(victims) == 1:  # one test is quicker than a circuit
                if not independent.fits_without(u, victims[0]):
                    return None
            elif not independent.fits(u):
                circuit = independent.circuit(u)
                if victims is None:
                    victims = circuit
                else:
                    so_far = set(victims)
                    victims = [y for y in circuit if y in so_far]
                    if not victims:
                        return None
        return victims

    def _choose_victim(self, victims: Sequence[int], c: int) -> int:
        """Return a victim from class ``c``: one with another free color if a few looks find it.

        Such a one will not wait for long, so it completes an augmenting path. Else any is returned.
        """
        if len(victims) > 1:
            for y in self._sample(victims, self.settings.displacing_lookahead):
                self.probes += 1
                other_colors = [d for d in self._open_colors(y) if d != c]
                if self.coloring.free_color(y, other_colors) is not None:
                    return y
        return draw(victims, self.random)

    def _send_to_wait(self, y: int, c: int) -> None:
        """Let ``y``, which has just lost the color ``c``, wait, and bar it from that color."""
        self.waiting.append(y)
        self.last_change = self.tabu.now
        self.lost_color[y] = c
        self.tabu.bar(y, self._tenure())

    def _tenure(self) -> int:
        """Return for how many moves a bar lasts. It grows with the time until an element is drawn."""
        return self.settings.displacing_tenure + len(self.waiting)

    # Forcing a way in

    def _is_stuck(self) -> bool:
        """Return whether nothing has moved for long, or equally many have been waiting for long."""
        moves_without_change = self.tabu.now - self.last_change
        if moves_without_change > _TENURES_UNTIL_STUCK * self._tenure():
            return True
        probes_without_entry = self.probes - self.probes_at_last_entry
        return probes_without_entry > self.settings.displacing_probes_before_force * len(self.lists)

    def _force(self, u: int, c: int) -> None:
        """Put ``u`` into class ``c``, after its rivals and a member of each circuit have left."""
        for y in self._rivals_by_color(u).get(c, ()):
            self._drive_out(y, c)
        for independent in self.coloring.sets[c]:
            if not independent.fits(u):
                self._drive_out(self.random.choice(independent.circuit(u)), c)
        self._enter(u, c)

    def _drive_out(self, y: int, c: int) -> None:
        """Take ``y`` out of its class ``c``, which is then open, and let it wait."""
        if self.keeps_queue and self.coloring.size[c] == self.full_size:
            self.open.append(c)
        self.coloring.unassign(y)
        self._send_to_wait(y, c)


def _lists_within(instance: Instance, colors: Sequence[int]) -> list[Sequence[int]]:
    """Return for each element those of ``colors`` that it may take.

    An element without a list or a given color gets the very object ``colors``, as it does from
    ``allowed``. ``_open_colors`` recognises such an element by that identity.
    """
    allowed = instance.allowed(colors)
    if allowed is None:
        return [colors] * instance.n
    kept = set(colors)
    lists = []
    for its_colors in allowed:
        if its_colors is colors:
            lists.append(colors)
        else:
            lists.append([c for c in its_colors if c in kept])
    return lists
