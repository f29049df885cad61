"""What lists and given colors force, before any search.

Each element starts with the colors on its list, and loses those that it has in no coloring. Three
rules are applied until none changes anything:

1. An element with one color left takes it. A listed rank constraint (a set of which a class holds
   only so many elements) that is then full in that class denies the color to its other elements.
2. A clique with as many elements as there are colors on its lists is *tight*: it needs each of those
   colors. If only one of its elements can take some color, it has to take that.
3. In a matroid that the listed constraints do not describe, what a class spans loses its color.

Each step is one that unit propagation makes in the clauses of the listed constraints and of
``circuits()``. So a refutation that starts from the shorter lists needs no new kind of proof.

Sets of colors are bit sets. ``mask & (mask - 1)`` is the set without its least color, and so is
nonzero just if it has two or more.

``constraints.listed`` has the listed rank constraints, each a triple of its reason, its elements
and its rank. ``constraints.unlisted`` maps the number of each other matroid to its oracle.

An oracle may see a dependence that is not there. So before a proof rests on a rank,
``matroid.confirm(elements, rank)`` makes sure that the set has no larger one. It raises if the
oracle has misled, and the work then starts again.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..basics.bitsets import bitset, members
from .constraints import KnownConstraints
from .proofs import RankConstraint


class _Spanned(NamedTuple):
    """The first ``prefix`` members of a class span this element, so it has lost their color."""

    element: int
    prefix: int


class Propagation:
    """The outcome of the three rules, in ``is_possible`` and ``lists``."""

    def __init__(self, constraints: KnownConstraints, allowed: Sequence[Sequence[int]]) -> None:
        """Apply the rules, starting from the colors that are ``allowed`` for each element."""
        self._constraints = constraints
        #: For each element, the colors that it may still take.
        self._colors_of = _as_bitsets(allowed)
        #: For each element, the positions of its constraints among the listed ones.
        self._constraints_at: list[list[int]] = [[] for _ in allowed]
        #: By the position of each tight clique, the colors that it needs.
        self._needed_colors: dict[int, int] = {}
        self._index_constraints()

        #: The elements that have taken each color, in the order in which they did.
        self._classes: defaultdict[int, list[int]] = defaultdict(list)
        self._colored: set[int] = set()
        #: By a constraint's position and a color: how many of its elements have taken that color.
        self._held: Counter[tuple[int, int]] = Counter()
        #: By a matroid's number and a color: the elements that have lost that color by rule 3.
        self._spanned: defaultdict[tuple[int, int], list[_Spanned]] = defaultdict(list)

        # What the rules still have to look at: the elements with at most one color left, the
        # constraints in which an element has lost a color, and the colors whose classes have grown.
        self._forced = [x for x, mask in enumerate(self._colors_of) if not mask & (mask - 1)]
        self._changed = set(self._needed_colors)
        self._grown: set[int] = set()

        #: False if the rules have shown that there is no coloring.
        self.is_possible = self._propagate()
        #: The colors that each element may still take. Equal lists are one object.
        self.lists = _as_lists(self._colors_of)

    def _index_constraints(self) -> None:
        """Note the constraints at each element, and the colors that each tight clique needs."""
        for k, (_, elements, rank) in enumerate(self._constraints.listed):
            palette = 0
            for x in elements:
                self._constraints_at[x].append(k)
                palette |= self._colors_of[x]
            if rank == 1 and palette.bit_count() == len(elements):
                self._needed_colors[k] = palette

    def _propagate(self) -> bool:
        """Apply the rules, the cheapest first, until none is left. Return false at a contradiction."""
        while self._forced or self._changed or self._grown:
            self._constraints.monitor.tick()
            if self._forced:
                x = self._forced.pop()
                if not self._colors_of[x]:
                    return False
                self._take_last_color(x)
            elif self._changed:
                k = self._changed.pop()
                if k in self._needed_colors and not self._serve_tight_clique(k):
                    return False
            else:
                self._deny_span(self._grown.pop())
        return True

    def _narrow(self, x: int, colors: int) -> None:
        """Leave x only these of its colors, and note what the rules have to look at again.

        The element is queued as forced when it comes down to one color, which happens once, and
        when it has none left, which ``_propagate`` then finds to be a contradiction.
        """
        before = self._colors_of[x]
        self._colors_of[x] = colors
        self._changed.update(self._constraints_at[x])
        had_several = before & (before - 1)
        has_several = colors & (colors - 1)
        if not colors or (had_several and not has_several):
            self._forced.append(x)

    def _take_last_color(self, x: int) -> None:
        """Apply rule 1: put x into the class of its one color, which its full constraints then lose.

        An element that is forced to the same color, and has not taken it yet, is left without any.
        So a class that would break a constraint shows as a contradiction. There are no loops, so
        each rank is at least 1, and the count in ``_held`` meets it before it could exceed it.
        """
        colors_of = self._colors_of
        bit = colors_of[x]
        c = bit.bit_length() - 1
        self._colored.add(x)
        self._classes[c].append(x)
        self._grown.add(c)
        for k in self._constraints_at[x]:
            constraint = self._constraints.listed[k]
            self._held[k, c] += 1
            if self._held[k, c] != constraint.rank:
                continue
            for y in constraint.elements:
                if colors_of[y] & bit and y not in self._colored:
                    self._narrow(y, colors_of[y] ^ bit)

    def _serve_tight_clique(self, k: int) -> bool:
        """Apply rule 2 to the tight clique k. Return false if no element can take one of its colors.

        Its elements get different colors, and are as many as its needed colors, so each of those is
        used. So an element that alone can take some color is narrowed to it. The result is about the
        lists before that, and narrowing queues the clique to be looked at again.
        """
        colors_of = self._colors_of
        elements = self._constraints.listed[k].elements
        on_one_or_more = 0
        on_two_or_more = 0
        for x in elements:
            on_two_or_more |= on_one_or_more & colors_of[x]
            on_one_or_more |= colors_of[x]
        for x in elements:
            only_at_x = colors_of[x] & ~on_two_or_more
            has_several = colors_of[x] & (colors_of[x] - 1)
            if only_at_x and has_several:
                # If there are two such colors, the other is missed when the clique is next looked at.
                least_color = only_at_x & -only_at_x
                self._narrow(x, least_color)
        return on_one_or_more == self._needed_colors[k]

    def _deny_span(self, c: int) -> None:
        """Apply rule 3: take the color c from each element that its class spans in an unlisted matroid.

        The members are added one by one, so a member that the earlier ones span loses its color
        too. That was its only one, and the work stops as soon as an element has none left. So all
        members have been added before any other element is tested.
        """
        colors_of = self._colors_of
        bit = 1 << c
        class_members = self._classes[c]
        for i, matroid in self._constraints.unlisted.items():
            span = matroid.new_set()
            added: set[int] = set()
            for x in [*class_members, *range(len(colors_of))]:
                if x in added or not colors_of[x] & bit:
                    continue
                if not span.fits(x):
                    self._spanned[i, c].append(_Spanned(x, prefix=len(added)))
                    self._narrow(x, colors_of[x] ^ bit)
                    if not colors_of[x]:
                        return
                elif len(added) < len(class_members):  # x is a member, since those come first
                    span.add(x)
                    added.add(x)

    def circuits(self) -> Iterator[RankConstraint]:
        """Yield the circuits by which elements lost colors under rule 3. A refutation has to list them.

        They are found only now, by building each class up again, since most runs need no refutation.
        A class only grows at its end, and its losses were noted with prefixes that never shrink. So
        ``span`` has just the members that spanned x, and ``span.circuit(x)`` those on its circuit.
        """
        for (i, c), losses in self._spanned.items():
            matroid = self._constraints.unlisted[i]
            span = matroid.new_set()
            size = 0
            for x, prefix in losses:
                self._constraints.monitor.tick()
                span.add_all(self._classes[c][size:prefix])
                size = max(size, prefix)
                circuit = sorted([x, *span.circuit(x)])
                matroid.confirm(circuit, len(circuit) - 1)
                yield RankConstraint(i, circuit, len(circuit) - 1)


def _as_bitsets(lists: Sequence[Sequence[int]]) -> list[int]:
    """Return each list as a bit set. A list object that many elements share is read only once."""
    distinct = {id(colors): colors for colors in lists}
    mask_of = {key: bitset(colors) for key, colors in distinct.items()}
    return [mask_of[id(colors)] for colors in lists]


def _as_lists(masks: Sequence[int]) -> list[list[int]]:
    """Return each bit set as a list. Equal ones share a list object, which saves time and memory."""
    list_of = {mask: members(mask) for mask in set(masks)}
    return [list_of[mask] for mask in masks]
