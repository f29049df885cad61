"""Counting element by element, with a memory of the states.

The next element joins one of the classes so far, opens a new one, or in a packing is left over. A
class matters to the remaining elements only by its *outlook*: which of them may still join it, and how
much room it has for those. States whose classes have the same outlooks have the same count, so each is
counted once, however it came about.

A *state* here is a ``State``, which is a partial solution, and not the search state of the stages. Its
*count* is the number of its completions. The elements are renumbered along a good order, and all sets
are bit sets of those positions.

These things come from other modules:

- ``known.listed`` has the known rank constraints, and ``known.unlisted`` the matroids that those do
  not describe, with their connected ``components``.
- For such a matroid, a class is known by its *minor*: the contraction by the class, on the elements
  that may still join it. An object from ``minors_of`` computes those. Its ``whole`` is the minor of
  the empty class. ``contracted(minor, x)`` returns the minor once x has joined, and a bit set
  without the elements that no longer fit. ``restricted`` forgets the other elements, and ``rank``
  is at least the number of elements that can still join.
- ``count_of`` evaluates the recurrence. A *term* is a triple of a factor, a key and a state, and
  stands for the factor times that state's count. Here a state is its own key. With ``None`` for the
  state, the term is the factor alone.
- ``instance.fixed`` is the precoloring, which an instance with lists never has.
  ``matroids_of_color(c)`` are the matroids that bind only the color c, its size among them.

Colors with the same matroids are of one *kind*. Without lists there is only the kind 0.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..basics.bitsets import bitset
from ..model.constraints import KnownConstraints
from ..model.instance import Instance
from ..oracles.base import group_by
from .element_orders import order_by_constraints, order_by_flats
from .memo import Counting, Term, count_of
from .minors import minors_of

#: Elements with more classes to choose from than this count as equally free.
_MOST_OPTIONS = 30
#: To order a larger matroid by its flats would take too many closures.
_MOST_FOR_FLATS = 64


class Outlook(NamedTuple):
    """All that the remaining elements need to know about one class."""

    #: The position of the rules that it obeys.
    kind: int
    #: The remaining elements of which any one could join it.
    may_join: int
    #: Pairs of a constraint's number and the room left in it. A constraint is here if its rank is above
    #: 1, the class has begun to fill it, and it could still stop an element.
    rooms: tuple[tuple[int, int], ...]
    #: What it leaves of each matroid that the constraints do not describe; see ``minors.py``.
    minors: tuple[Any, ...]
    #: Whether it counts already towards the most classes that there may be.
    is_in_use: bool


class State(NamedTuple):
    """A partial solution, without all that no longer matters to its completions."""

    left: int
    #: Sorted, and without the classes that no element can join any more.
    classes: tuple[Outlook, ...]
    #: How many more classes may come into use.
    new_classes: int
    #: How many more elements may be left over.
    spare: int


def count_by_elements(known: KnownConstraints, most: int, spare: int = 0) -> Counting:
    """Return the number of ways to put all but at most ``spare`` elements in at most ``most``
    classes.

    This is a generator, which yields its steps and then returns the number. The classes meet all
    constraints of ``known.instance``. Those without a named color are not told apart. For a
    packing, the caller caps the size of the classes so that no fewer than ``spare`` elements can be
    left over. The order of the elements and the estimates bear only on the time and the memory.
    """
    instance = known.instance
    yield 3 * known.steps_to_list
    is_one_matroid = len(known.unlisted) == 1 and not known.listed
    follows_flats = is_one_matroid and instance.n <= _MOST_FOR_FLATS
    if follows_flats:
        order = order_by_flats(*known.unlisted.values())
    else:
        order = order_by_constraints(known)
    # An element that may be left over is never forced, and to take it early only splits the states.
    recurrence = _ElementRecurrence(known, order, keeps_order=follows_flats and spare > 0)
    start = recurrence.start(most, spare)
    if start is None:
        return 0
    if not start.left:
        return 1
    # Rough estimates of the size of a state, and of the work on it.
    classes = min(most, instance.n) + instance.palette
    rows = sum(matroid.full_rank() for matroid in known.unlisted.values())
    bytes_per_bitset = instance.n // 8 + (40 if rows else 0)
    key_bytes = classes * (110 + bytes_per_bitset * (1 + rows))
    steps_per_state = 20 + classes * (5 + rows)
    return (yield from count_of(start, recurrence.terms, key_bytes, steps_per_state))


def _alike_colors(instance: Instance) -> list[list[int]]:
    """Return the named colors, in groups with the same matroids and the same size.

    Without named colors there is one empty group, for the kind of class that they all are.
    """
    keys = [tuple(map(id, instance.matroids_of_color(c))) for c in range(instance.palette)]
    return group_by(keys) or [[]]


def _constraints_on(known: KnownConstraints, colors: Sequence[int]) -> KnownConstraints:
    """Return all the constraints on the class of any of these alike colors."""
    instance = known.instance
    if not instance.colors_differ():
        return known
    matroids = [*instance.matroids, *instance.matroids_of_color(colors[0])]
    return KnownConstraints(instance._replace(matroids=matroids), known.monitor)


class _Rules:
    """The constraints on one kind of class, with the elements numbered along ``order``."""

    def __init__(self, known: KnownConstraints, order: Sequence[int]) -> None:
        """Write the listed constraints as bit sets, and prepare the unlisted matroids' minors."""
        position = {x: k for k, x in enumerate(order)}
        #: The elements of each constraint.
        self.masks: list[int] = []
        #: For each element, those with which it is in a constraint of rank 1.
        self.rivals = [0] * len(order)
        #: For each element, the numbers and the ranks of its other constraints.
        self.wider: list[list[tuple[int, int]]] = [[] for _ in order]
        for k, (_, elements, rank) in enumerate(known.listed):
            mask = bitset(position[x] for x in elements)
            self.masks.append(mask)
            for x in elements:
                if rank == 1:
                    self.rivals[position[x]] |= mask
                else:
                    self.wider[position[x]].append((k, rank))
        #: For each unlisted matroid, what computes its minors.
        self.minors = [
            minors_of(matroid, order, known.components[i]) for i, matroid in known.unlisted.items()
        ]
        ranks = [matroid.full_rank() for matroid in known.instance.matroids]
        #: No class of this kind has more elements.
        self.largest_size = min([len(order), *ranks])


class _ElementRecurrence:
    """The states of one instance, and how each leads to the next ones."""

    def __init__(self, known: KnownConstraints, order: Sequence[int], keeps_order: bool) -> None:
        """Number the elements along ``order``, and make the rules for each kind of class.

        With ``keeps_order`` the elements are placed in that order. Otherwise the one that can join
        the fewest classes comes next.
        """
        self._instance = known.instance
        self._monitor = known.monitor
        self._position = {x: k for k, x in enumerate(order)}
        self._keeps_order = keeps_order
        self._colors_by_kind = _alike_colors(known.instance)
        self._rules = [
            _Rules(_constraints_on(known, colors), order) for colors in self._colors_by_kind
        ]
        self._has_lists = known.instance.lists is not None
        self._has_minors = any(rules.minors for rules in self._rules)

    def start(self, most: int, spare: int) -> State | None:
        """Return the state in which only the precoloring is placed; ``None`` if that is impossible.

        Each given color is a class in use from the start. Each color of the lists is an empty
        class, which comes into use with its first element. It is impossible if a precolored element
        does not fit in its class, or if more than ``most`` colors are given.
        """
        instance = self._instance
        left = (1 << instance.n) - 1
        given: dict[int, Outlook] = {}
        for element, color in (instance.fixed or {}).items():
            x = self._position[element]
            outlook = given.get(color) or self._empty(0, left, is_in_use=True)
            if not outlook.may_join >> x & 1:
                return None
            left ^= 1 << x
            given[color] = self._joined(outlook, x, left)
        # If all the colors of the lists may be used at once, there is no need to count them.
        may_use_all = self._has_lists and instance.palette_fits_in(most)
        new_classes = 0 if may_use_all else most - len(given)
        if new_classes < 0:
            return None
        classes = [*self._listed_colors(is_in_use=may_use_all), *given.values()]
        return self._state(left, classes, new_classes, spare)

    def _listed_colors(self, is_in_use: bool) -> list[Outlook]:
        """Return an empty class for each color of the lists.

        Just the elements that have a color on their list may join its class. Without lists the
        ``palette`` is 0, and the result is empty.
        """
        takers = [0] * self._instance.palette
        for element, colors in enumerate(self._instance.lists or ()):
            self._monitor.tick()
            for c in colors:
                takers[c] |= 1 << self._position[element]
        return [
            self._empty(kind, takers[c], is_in_use)
            for kind, colors in enumerate(self._colors_by_kind)
            for c in colors
        ]

    def _empty(self, kind: int, may_join: int, is_in_use: bool) -> Outlook:
        """Return the outlook of a class without elements."""
        minors = [of.restricted(of.whole, may_join) for of in self._rules[kind].minors]
        return Outlook(kind, may_join, (), tuple(minors), is_in_use)

    def _joined(self, before: Outlook, x: int, left: int) -> Outlook:
        """Return the outlook of a class once x has joined it, and the elements ``left`` remain.

        The rivals of x can no longer join. Nor can the elements of a constraint that x fills, or
        those that the class now spans in an unlisted matroid. A constraint without an entry in
        ``rooms`` has its whole rank as room.

        The caller has tested that x may join. The class is in use afterwards. ``_state`` later cuts
        the rooms and the minors down to what still matters.
        """
        kind, may_join, rooms, minors, _ = before
        rules = self._rules[kind]
        may_join &= left & ~rules.rivals[x]
        if rules.wider[x]:
            room_in = dict(rooms)
            for k, rank in rules.wider[x]:
                room_in[k] = room_in.get(k, rank) - 1
                if room_in[k] == 0:
                    may_join &= ~rules.masks[k]
            rooms = tuple(sorted(room_in.items()))
        if minors:
            smaller = []
            for of, minor in zip(rules.minors, minors, strict=True):
                contraction, not_spanned = of.contracted(minor, x)
                smaller.append(contraction)
                may_join &= not_spanned
            minors = tuple(smaller)
        return Outlook(kind, may_join, rooms, minors, True)

    def _state(self, left: int, classes: Sequence[Outlook], new_classes: int, spare: int) -> State:
        """Return the state of these classes, without all that no longer matters to ``left``.

        The room in a constraint is forgotten once it is enough for all who may join. It is then
        taken for the whole rank, which stops nobody either.

        A class is dropped if no element can join it, or if it is not in use and no more may come
        into use. The elements can open no more classes than they are many, so ``new_classes`` is
        capped there, and more states become equal.
        """
        kept = []
        for outlook in classes:
            kind, may_join, rooms, minors, is_in_use = outlook
            still_may = may_join & left
            if not still_may or not (is_in_use or new_classes):
                continue
            if rooms:
                masks = self._rules[kind].masks
                rooms = tuple([(k, r) for k, r in rooms if (still_may & masks[k]).bit_count() > r])
            if minors:
                pairs = zip(self._rules[kind].minors, minors, strict=True)
                minors = tuple([of.restricted(minor, still_may) for of, minor in pairs])
            if still_may != may_join or rooms != outlook.rooms or minors != outlook.minors:
                outlook = Outlook(kind, still_may, rooms, minors, is_in_use)
            kept.append(outlook)
        kept.sort()
        return State(left, tuple(kept), min(new_classes, left.bit_count()), spare)

    def terms(self, state: State) -> Iterator[Term[State]]:
        """Yield a term for each thing that the next element can do: be left over, or join a class.

        There is no term if the state has no completion, because the ranks leave too little room or
        too many elements can join no class. Without lists, all empty classes are the same, so one
        of them is offered. With lists, the empty ones are among ``classes`` already. Once no
        element is left, a term is one finished solution for each class that it stands for.
        """
        left, classes, new_classes, spare = state
        # This test only saves time. It is made where there are minors, whose ranks make it sharp.
        if self._has_minors and self._most_placed(state) + spare < left.bit_count():
            return
        options = classes
        if new_classes and not self._has_lists:
            options = (*classes, self._empty(0, left, is_in_use=False))
        x = self._next_element(state, options)
        if x is None:
            return
        left ^= 1 << x
        if spare:
            child = self._state(left, classes, new_classes, spare - 1)
            yield 1, child, child if left else None
        # Classes with the same outlook lead to the same state.
        for outlook, factor in Counter(options).items():
            if not outlook.may_join >> x & 1:
                continue
            if len(classes) > _MOST_OPTIONS:
                self._monitor.tick()
            after = list(classes)
            if self._has_lists or outlook.is_in_use:  # else it is the new class from above
                after.remove(outlook)
            after.append(self._joined(outlook, x, left))
            still_new = new_classes if outlook.is_in_use else new_classes - 1
            child = self._state(left, after, still_new, spare)
            yield factor, child, child if left else None

    def _most_placed(self, state: State) -> int:
        """Return a bound on how many more elements the classes can take in all, by their ranks."""
        total = 0 if self._has_lists else state.new_classes * self._rules[0].largest_size
        for kind, may_join, _, minors, _ in state.classes:
            pairs = zip(self._rules[kind].minors, minors, strict=True)
            ranks = [of.rank(minor, may_join) for of, minor in pairs]
            total += min(ranks, default=may_join.bit_count())
        return total

    def _next_element(self, state: State, options: Sequence[Outlook]) -> int | None:
        """Return the first of the elements that can join the fewest of these classes.

        Return ``None`` if more elements can join none of them than may be left over.

        Any element that is left gives the right count, so the options are counted only up to
        ``most_told_apart``. If the order is to be kept, the answer is just the first element that
        is left.
        """
        left = state.left
        most_told_apart = 3
        if self._has_lists:
            most_told_apart += min(len(options), _MOST_OPTIONS)
        # at_least[k] has the elements that can join k or more of the classes looked at so far.
        at_least = [left] + [0] * most_told_apart
        for looked_at, outlook in enumerate(options, start=1):
            may_join = outlook.may_join
            for k in range(min(looked_at, most_told_apart), 0, -1):
                at_least[k] |= at_least[k - 1] & may_join
        if (left & ~at_least[1]).bit_count() > state.spare:
            return None
        candidates = left
        if not self._keeps_order:
            # The sets shrink. The first that lacks some elements lacks just those with fewest options.
            for freer in at_least:
                if freer != left:
                    candidates = left & ~freer
                    break
        return (candidates & -candidates).bit_length() - 1  # the least of them
