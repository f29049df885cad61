"""Counting class by class, where the possible classes can be listed.

Take an element that is left. It is in exactly one class of a coloring, so the count is a sum over the
classes that hold it. In a packing it may also be left over. What then remains to be counted depends
only on the elements that are left and on the number of classes still to choose, so it is remembered.

Classes that a symmetry takes to each other are in equally many solutions. So the first class is tried
only once for each orbit.

``possible_classes`` lists, as bit sets, all that can be a class. They keep all matroids, conflicts,
lists and given colors. With lists, a class also has the bit n + c of its color c, so disjoint
classes have different colors. In a packing each has the right size. Otherwise each fills some tight
rank constraints that cover the ground set, so that any ``count`` disjoint ones are a coloring, and
no fewer are.

A ``ClassTable`` numbers the classes. Its ``holders[x]``, ``disjoint_from(number)`` and ``all`` are
bit sets of those numbers, and its ``matrix`` has a row for each bit and a column for each class.

``count_of`` evaluates a recurrence. A *term* is a triple of a factor, a key and a remainder, and
stands for the factor times that remainder's count, which is remembered under the key. With ``None``
for the remainder, the term is the factor alone. The last two arguments of ``count_of`` only estimate
memory and steps.

``known.listed`` has the known rank constraints, and ``known.unlisted`` the matroids that those do
not describe.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from random import Random
from typing import NamedTuple

from ..basics import settings
from ..basics.bitsets import bitset, members
from ..classes.table import ClassTable, rows_as_bitsets
from ..model.constraints import KnownConstraints
from .memo import Counting, Term, count_of
from .possible_classes import possible_classes

_STEPS_PER_STATE = 30
#: So many random symmetries nearly always have the orbits of the whole group.
_SYMMETRIES = 6


class _Remainder(NamedTuple):
    """What is still to be decided, once some classes have been chosen."""

    #: The bit set of the elements that are left, and with lists of the unused colors too.
    left: int
    #: The classes of the table that lie within ``left``.
    live: int
    to_choose: int


def count_by_classes(
    known: KnownConstraints,
    count: int,
    check: Callable[[Sequence[int]], None],
    size: int | None = None,
) -> Counting:
    """Return the number of colorings with ``count`` classes, or ``None`` if those cannot be listed.

    With ``size``, count the packings of so many sets of that size. ``count`` is at least 1. The
    classes of a solution are not ordered, though with lists each has its color. Each class is shown
    to ``check``.

    ``check`` raises if a class is dependent. Symmetries are found from the listed constraints, so
    they are not looked for if there is an unlisted matroid, or if the classes are too few to repay
    it.
    """
    n = known.instance.n
    classes = yield from possible_classes(known, count, size)
    if classes is None:
        return None
    if not classes:
        return 0
    ground_set = (1 << n) - 1
    for elements in {mask & ground_set for mask in classes}:
        yield 2 * elements.bit_count()
        check(members(elements))
    if size is not None and count == 1:
        return len(classes)
    recurrence = _ClassRecurrence(known, classes, count, size)
    if len(classes) < settings.DEFAULT.fewest_for_symmetry or known.unlisted:
        return (yield from recurrence.count())
    orbit_of = yield from _orbits_of_classes(known, recurrence.table)
    return (yield from recurrence.count_by_orbits(orbit_of))


class _ClassRecurrence:
    """The number of ways to choose ``count`` disjoint classes from a list."""

    def __init__(
        self, known: KnownConstraints, classes: list[int], count: int, size: int | None
    ) -> None:
        """Prepare the table and the first remainder. Without ``size``, the classes have to cover
        the ground set.

        The count branches on the ``_preferred`` elements first. They are a clique with one element
        in each class, if there is one, and else all elements. That choice bears only on the time.
        """
        n = known.instance.n
        self.table = ClassTable(n + known.instance.palette, classes)
        self._has_lists = self.table.n > n
        self._is_listed = set(classes).__contains__  # whether a bit set is one of the classes
        self._ground_set = (1 << n) - 1
        #: The size of the sets, if they leave some elements over.
        self._size_if_loose = size if size is not None and count * size < n else None
        self._whole = _Remainder((1 << self.table.n) - 1, self.table.all, count)
        # To take the classes in the order of one clique's elements leaves the fewest remainders.
        cliques = (X for _, X, rank in known.listed if rank == 1 and len(X) == count)
        self._preferred = bitset(next(cliques, range(n)))

    def count(self) -> Generator[float, None, int]:
        """Return the number of solutions."""
        return count_of(self._whole, self._terms, self.table.n // 8, _STEPS_PER_STATE)

    def count_by_orbits(self, orbit_of: Sequence[int]) -> Generator[float, None, int]:
        """Return the number of solutions, where class t is in as many as class ``orbit_of[t]`` is.

        A solution that covers the ground set has just one class with a given element, so summing
        over those classes counts it once. If elements are left over, the sum is over all classes,
        and counts a packing once for each of its sets. The terms of one orbit are equal, so one is
        taken, with their number as its factor.
        """
        firsts: Sequence[int] = range(len(self.table.classes))
        times_counted = self._whole.to_choose
        if self._size_if_loose is None:
            holders = [self.table.holders[x] for x in members(self._preferred)]
            firsts = members(min(holders, key=int.bit_count))
            times_counted = 1

        def terms(remainder: _Remainder) -> Iterator[Term[_Remainder]]:
            if remainder is not self._whole:
                return self._terms(remainder)
            by_orbit = Counter(orbit_of[number] for number in firsts)
            return (self._term(factor, remainder, number) for number, factor in by_orbit.items())

        total = yield from count_of(self._whole, terms, self.table.n // 8, _STEPS_PER_STATE)
        return total // times_counted

    def _term(self, factor: int, remainder: _Remainder, number: int) -> Term[_Remainder]:
        """Return the term for ``factor`` times the ways to finish that use class ``number``.

        That class has to be live. If it is the last to choose, there is one way, and if it leaves
        no class live, there is none. The key omits ``live``, which ``left`` determines.
        """
        left = remainder.left ^ self.table.classes[number]
        to_choose = remainder.to_choose - 1
        if not to_choose:
            return factor, None, None
        live = remainder.live & self.table.disjoint_from(number)
        if not live:
            return 0, None, None
        return factor, (left, to_choose), _Remainder(left, live, to_choose)

    def _terms(self, remainder: _Remainder) -> Iterator[Term[_Remainder]]:
        """Yield the terms whose sum is the number of ways to finish from this remainder.

        The terms split the solutions by the class that holds one element x, or by x being left
        over. Any element that is left will do for x. With lists, the bits of the colors are above
        those of the elements, so the least bit is an element. The shortcut for two classes is not
        taken with lists, since what is left then includes colors that the last class does not take.
        """
        left, live, to_choose = remainder
        if to_choose == 1:
            # Each live class finishes a packing. In a coloring, each class fills the tight
            # constraints, so a live one has all the elements that are left.
            yield live.bit_count(), None, None
            return
        candidates = left & self._preferred or left
        x = (candidates & -candidates).bit_length() - 1
        options = self.table.holders[x] & live
        elements = left & self._ground_set
        if self._size_if_loose is not None:
            if elements.bit_count() > to_choose * self._size_if_loose:  # then x may be left over
                without_x = _Remainder(left ^ (1 << x), live & ~options, to_choose)
                yield 1, (without_x.left, to_choose), without_x
        elif to_choose == 2 and not self._has_lists:  # the last class has to be the rest
            classes = self.table.classes
            yield sum([self._is_listed(left ^ classes[t]) for t in members(options)]), None, None
            return
        elif to_choose > 3:  # so much depends on this choice that a scarce element is worth a look
            options = self._much_scarcer(options, elements, live)
        for number in members(options):
            yield self._term(1, remainder, number)

    def _much_scarcer(self, options: int, elements: int, live: int) -> int:
        """Return the live holders of an element that has under half as many as these, or else these."""
        for x in members(elements):
            holders = self.table.holders[x] & live
            if 2 * holders.bit_count() < options.bit_count():
                options = holders
        return options


def _orbits_of_classes(
    known: KnownConstraints, table: ClassTable
) -> Generator[float, None, list[int]]:
    """Return, for each class of the table, the number of the first class of its orbit.

    The symmetries permute the elements and the named colors. Each is tested on the list itself, so
    the orbits are right whatever the search for symmetries returns.

    A permutation that maps the list onto itself maps solutions to solutions. The candidates are
    automorphisms of a graph that joins each named color to the elements that may take it, or that
    are precolored with it, and each constraint to its elements. A color may go to a color, and a
    constraint to one of the same rank. Without any, each class is an orbit by itself. Only a few
    random ones are used, so an orbit may come out in several pieces, which costs only time.
    """
    from ..model.automorphisms import RandomElements, automorphisms, incidence_graph, orbit_numbers

    instance = known.instance
    if instance.lists is not None:
        takers = [
            [x for x, colors in enumerate(instance.lists) if c in colors]
            for c in range(instance.palette)
        ]
    else:
        fixed = instance.fixed or {}
        takers = [[x for x in fixed if fixed[x] == c] for c in range(instance.given_colors())]
    # The colors come first, so that the vertex n + c is the bit of color c in the table.
    sets = [*takers, *(constraint.elements for constraint in known.listed)]
    kinds = [0] * len(takers) + [constraint.rank for constraint in known.listed]
    generators = yield from automorphisms(incidence_graph(instance.n, sets, kinds))
    if not generators:
        return list(range(len(table.classes)))

    symmetries = RandomElements([generator[: table.n] for generator in generators], Random(0))
    number_of = {mask: number for number, mask in enumerate(table.classes)}
    on_classes = []
    for _ in range(_SYMMETRIES):
        yield len(table.classes)
        # To permute the rows permutes the bits of every class. These are the classes that result.
        images = rows_as_bitsets(table.matrix[symmetries.draw()].T)
        if all(mask in number_of for mask in images):
            on_classes.append([number_of[mask] for mask in images])
    return orbit_numbers(len(table.classes), on_classes)
