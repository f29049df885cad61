"""For a "false": a search for an answer in the counterexample, which has to find none.

An answer puts a set of elements into each *place*, which is a color, a set of a packing, or a cell. A
*line* is a set of places. Their sets must be disjoint, and their union must be *usable*: independent in
all matroids, and free of conflicts. Each element has to be in `least` to `most` places (questions.py).

The search may say "there may be an answer" when there is none, and the proof is then rejected. But it
must never miss an answer. The proof guides it in four ways, of which none can hide one:

- `part` is a set of elements, and the search ignores all others. What an answer does on the part is
  still an answer there.
- `first` lists the places to fill first. Each set that such a place may take is tried.
- `weights` has a whole number for each element. The search gives up wherever the open places would
  need more weight than the elements can still give.
- `lines` says how the open places are grouped into *blocks* for that count. A block is some places of
  one line, or a single place.

A set of elements is the number whose bits they are, as basics.py explains. A place has a number p.

The `question` has the `places`, the `lines`, the lines `through` each place, and `most_filled`, the
most places that may be nonempty. A place `takes` the sets of its `candidates` that its rules allow.
The `instance` is the counterexample. Its `is_usable` tests a set, and its `lists` have the set of
colors of each element, or are empty without unknown lists.

`index(S, 1 << n)` returns S if it is a set of elements, and `number(v, least)` returns v if it is a
whole number from `least` on. Otherwise they reject the proof.
"""

from collections.abc import Iterator
from functools import cache
from math import inf
from typing import Any

from ..basics import MAX_LISTED_SETS, MAX_NUMBER, index, members, number, require_at_most
from .instance import CheckedInstance
from .matroids import with_a_later_element
from .questions import Place, QuestionRules

#: Some places, by their numbers.
Places = frozenset[int]


class Answers:
    """What each place may take of the elements in `part`, in a counterexample."""

    def __init__(self, instance: CheckedInstance, part: Any, size: int | None = None) -> None:
        """List the sets of each place. With a `size`, a nonempty one has so many elements, or one
        more.

        In an answer, the set of a place that lies in a line is part of a usable set, and so is
        usable. Hence it is among the options. Only a cell or a left-over element of a packing has a
        place in no line, and that holds exactly one element.

        A `size` is for nearly equal classes, and the caller then searches with every size.
        """
        self.question: QuestionRules = instance.statement.question
        self.elements = members(index(part, 1 << instance.statement.n))
        self.usable = _usable_sets(instance)
        sized = list(self.usable)
        if size is not None:
            sized = [S for S in sized if S.bit_count() in (0, size, size + 1)]

        @cache  # many places have the same rules
        def usable_options(place: Place) -> frozenset[int]:
            return frozenset(S & part for S in sized if place.takes(S))

        #: For each place, the sets that it may take, each cut down to the part.
        self.options: list[frozenset[int]] = []
        for p, place in enumerate(self.question.places):
            # There are unknown lists only in a coloring, and there the place p is the color p.
            # So these are the elements whose list lacks that color.
            unlisted = sum(1 << x for x, colors in enumerate(instance.lists) if not colors >> p & 1)
            candidates = place.candidates & ~unlisted
            if self.question.through[p]:
                self.options.append(usable_options(place._replace(candidates=candidates)))
            else:  # a place in no line takes one element, which need not be usable
                self.options.append(frozenset((1 << x) & part for x in members(candidates)))

    def fit_together(self, S: int, T: int) -> bool:
        """Tell whether two sets may lie in one line: they are disjoint, and their union is usable."""
        return not S & T and S | T in self.usable

    def blocks(self, lines: Any, left: Places) -> Iterator[frozenset[int]]:
        """Part the places `left` into blocks, and yield for each block the sets that it may hold in all.

        Each of the `lines`, which are given by their numbers, makes a block of its places that are in no
        block yet. Every other place is a block by itself.

        In an answer the sets of one line are disjoint and their union is usable, so what a block
        holds is among its sets.
        """
        for k in lines:
            line = self.question.lines[k]
            unions = frozenset([0])  # what the places so far may hold together
            for p in line & left:
                unions = frozenset(
                    S | T for S in unions for T in self.options[p] if self.fit_together(S, T)
                )
            yield unions
            left = left - line
        for p in left:
            yield self.options[p]

    def may_exist(self, weights: Any, lines: Any, first: Any) -> bool:
        """Search with this guidance, and return False only if the question has no answer."""
        search = _GuidedSearch(self, weights, lines, first)
        all_places = frozenset(range(len(self.question.places)))
        no_uses = (0,) * self.question.n
        empty_lines = (0,) * len(self.question.lines)
        return search.can_finish(all_places, self.question.most_filled, no_uses, empty_lines)


def _usable_sets(instance: CheckedInstance) -> set[int]:
    """Return all usable sets. Subsets of a usable set are usable, so they can be grown size by size.

    `with_a_later_element` extends each set by each element after its last, and so makes each larger
    set once. Too many usable sets reject the proof.
    """
    usable = {0}
    newest = [0]
    while newest:
        one_larger = with_a_later_element(newest, instance.statement.n)
        newest = list(filter(instance.is_usable, one_larger))
        usable.update(newest)
        require_at_most(len(usable), MAX_LISTED_SETS)
    return usable


class _GuidedSearch:
    """A backtracking search that gives one place its whole set in each move.

    A partial answer is described by four values:

        left    the places that are still open
        room    how many of those may get a nonempty set
        uses    for each element, the number of places that hold it
        held    for each line, the union of the sets in its places
    """

    def __init__(self, answers: Answers, weights: Any, lines: Any, first: Any) -> None:
        """Keep the `weights`, `lines` and `first` of the proof, which the module's docstring explains.

        They are not examined here, since no guidance can hide an answer.
        """
        self.answers = answers
        self.question = answers.question
        self.weights = weights
        self.lines = lines
        self.first = first
        #: For each place, the lines through it, each without the place itself.
        self.mates = [
            frozenset(line - {p} for line in self.question.through[p])
            for p in range(len(self.question.places))
        ]
        # These remember their results.
        self.weight = cache(self._weight)
        self.least_weight = cache(self._least_weight)
        self.block_weights = cache(self._block_weights)
        self.can_finish = cache(self._can_finish)

    def _can_finish(
        self, left: Places, room: int, uses: tuple[int, ...], held: tuple[int, ...]
    ) -> bool:
        """Return False only if no answer extends this partial answer.

        The next place of `first` is tried with each of its sets. Once those places are done, an element
        that is used too seldom is tried in each open place. Any answer makes one of these moves.

        A partial answer is given up if it has filled too many places, or if the open places need more
        weight than the elements can give. Once no element is lacking, the result is True without a
        look at the other places, since True promises nothing.

        A move is skipped only if it would use an element too often, or if its set does not fit with
        what a line through the place holds. A set that is empty on the part takes no `room`, which
        only allows more. `can_finish` is this method with a memory.
        """
        supply = self._supply(uses)
        if room < 0 or self._demand(left, room) > supply:
            return False

        open_first = [p for p in self.first if p in left]
        if open_first:
            places = [open_first[0]]
            wanted = 0  # the set of the elements that the move has to place
        else:
            lacking = [x for x in self.answers.elements if uses[x] < self.question.least]
            if not lacking:
                return True
            places = self._one_of_each_kind(left)
            wanted = 1 << lacking[0]

        used_up = sum(1 << x for x in self.answers.elements if uses[x] >= self.question.most)
        tested = wanted | used_up
        for p in places:
            # A set has to hold what is wanted, and no other element that is used up.
            options = [S for S in self.answers.options[p] if S & tested == wanted]
            if not options:
                continue
            rest = left - {p}
            beside = [T for line, T in zip(self.question.lines, held, strict=True) if p in line]
            for S in options:
                if not all(self.answers.fit_together(S, T) for T in beside):
                    continue
                room_after = room - 1 if S else room
                uses_after = tuple([count + (S >> x & 1) for x, count in enumerate(uses)])
                if self.can_finish(rest, room_after, uses_after, self._after(held, p, S, rest)):
                    return True
        return False

    def _one_of_each_kind(self, left: Places) -> list[int]:
        """Return one of the open places for each kind of them.

        Two places are of one kind if they take the same sets, and share their lines with the same other
        places. Swapping the sets of two such places turns an answer into an answer, so one is enough.
        """
        by_kind = {(self.answers.options[p], self.mates[p]): p for p in sorted(left)}
        return list(by_kind.values())

    def _after(self, held: tuple[int, ...], p: int, S: int, rest: Places) -> tuple[int, ...]:
        """Return what the lines hold once the place p has got the set S, and the places `rest` are open.

        A line with no open place is never looked at again. Its set is forgotten, so that partial
        answers that differ only there are searched once.
        """
        after = []
        for line, T in zip(self.question.lines, held, strict=True):
            if line.isdisjoint(rest):
                after.append(0)
            elif p in line:
                after.append(T | S)
            else:
                after.append(T)
        return tuple(after)

    # The count of weights. In an answer, the weight of the open places lies between these two bounds.

    def _supply(self, uses: tuple[int, ...]) -> int:
        """Return an upper bound on the weight that the open places get, when the elements have these `uses`.

        An element of positive weight gives the most if it is used as often as it may be, and any other
        if it is used only as often as it has to be.
        """
        supply = 0
        for x in self.answers.elements:
            weight = self.weight(1 << x)
            final_uses = self.question.most if weight > 0 else self.question.least
            if final_uses > uses[x]:
                supply += weight * (final_uses - uses[x])
        return supply

    def _demand(self, left: Places, room: int) -> float:
        """Return a lower bound on the weight that the places `left` get, if at most `room` are filled.

        At most `room` blocks are nonempty. So all that the places get lies in some `room` blocks,
        among which there may be empty ones, or in all blocks if there are fewer. Each of those weighs
        at least as much as the lightest set that it may hold. So together they weigh at least the sum
        of the `room` smallest of these least weights.
        """
        return sum(self.block_weights(left)[:room])

    def _block_weights(self, left: Places) -> list[float]:
        """Return the least weight of each block of these places, in increasing order."""
        return sorted(map(self.least_weight, self.answers.blocks(self.lines, left)))

    def _least_weight(self, sets: frozenset[int]) -> float:
        """Return the weight of the lightest of these sets. With no set there is no answer, and it is infinite."""
        return min(map(self.weight, sets), default=inf)

    def _weight(self, S: int) -> int:
        """Return the sum of the weights of the elements of S, which have to be whole numbers."""
        return sum(number(self.weights[x], -MAX_NUMBER) for x in members(S))
