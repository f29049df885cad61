"""Colorings and packings as witnesses. Each is the sorted list of its nonempty classes.

A *witness* is an answer to a statement's question. Its classes are *allowed*, which says that the given
matroids and conflicts let them be classes. It counts for some unknowns if its classes are *usable* in
those too. The *anchor* is one witness, near which the others are looked for. A set is the integer that
has its elements as bits.

A witness does not say which class has which color. Where lists or rules by color make that matter, a
matching of the classes to the colors finds it out.

These things come from other modules:

- ``given.allowed`` has the nonempty allowed sets, and ``given.circuits`` the minimal sets that are
  not allowed, both up to the largest size that can be usable. ``given.solved`` is an exact search in
  an ``Encoding``, which has the clauses for a coloring or a packing. It returns the color of each
  element, or ``None`` if there is no solution with allowed and usable classes that keeps the further
  rank constraints.
- ``color_classes`` turns such a list of colors into the elements of each color. It leaves out the
  color -1.
- ``RankConstraint(index, X, r)`` lets a class have at most r elements of X. With the index 0 it binds
  all classes, and with ``index_for_color(c)`` only that of the color c.
- ``rules.by_color`` is empty, or has a rule for each color: the range of the ``sizes`` of its class,
  and ``circuits`` that the class may not hold. The ranges are of three kinds: any size for all
  colors; one size each, and these sum to n; or n / k rounded down and up, for k classes of nearly
  equal size.
- ``rules.needed()`` counts the colors that cannot stay empty. If there are any, no other color can be
  used. ``rules.is_equal`` asks for nonempty classes of nearly equal size, however many they are.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import permutations
from typing import ClassVar

from ....core.basics.bitsets import bitset, members
from ....core.basics.monitor import Monitor
from ....core.exact.cnf import ColoringEncoding, Encoding, PackingEncoding
from ....core.model.instance import color_classes
from ....core.model.proofs import RankConstraint, index_for_color
from ....core.model.sizes import equal_shape
from ....core.oracles.transversal import Transversal
from ..question import SetTest, Witness, WitnessFinder
from .base import GivenCircuits
from .rules import ClassRules

#: The search near the anchor gives up after so much work without a witness. An exact one then decides.
_PATIENCE = 1_000_000
#: The work for a node of that search, and for each class that may still be chosen there.
_WORK_PER_NODE = 10
_WORK_PER_CLASS = 4
#: With at most so many colors for unknown lists, a witness is forbidden in each order of the colors.
_MAX_COLORS_TO_PERMUTE = 3
#: Thousands of witnesses are made of the same few classes.
_members_of_class = lru_cache(20_000)(members)


class ClassWitnesses(WitnessFinder):
    """Asks for at most ``count`` classes that cover the elements, or for just so many, each of ``size``.

    A coloring may have ``lists``, with the colors that each element may take, or else the colors of some
    elements may be ``fixed``. If there are ``rules`` by color, there are lists.

    The fixed colors are numbered from 0 without a gap.
    """

    is_largest_first: ClassVar[bool] = False

    def __init__(
        self,
        given: GivenCircuits,
        count: int,
        size: int | None = None,
        lists: Sequence[Sequence[int]] | None = None,
        fixed: Mapping[int, int] | None = None,
        rules: ClassRules | None = None,
    ) -> None:
        """Ask for a packing if there is a ``size``, and else for a coloring.

        ``given`` says which sets the given matroids and conflicts allow as classes. ``lists[x]`` has the
        colors that the element x may take, and ``fixed[x]`` is the color that a precoloring gives it.
        """
        self.given = given
        self.count = count
        self.size = size
        self.lists = lists
        self.fixed = fixed
        self.rules = rules or ClassRules()
        #: The results of ``_colors_that_suit``, since thousands of witnesses share their classes.
        self._suitable_colors: dict[int, list[int]] = {}

    def sets(self, witness: Witness) -> list[int]:
        return list(witness)

    def families(self) -> list[Sequence[int]]:
        """Return the families of sets that a symmetry has to keep.

        The classes of the fixed colors are one family, so those colors may be permuted: a witness
        only has to keep each such class together, and apart from the others. The colors on lists
        stay as they are: each has a family with the one set of the elements that list it.

        So a permutation that keeps all these keeps the allowed sets, the precoloring, the lists, and
        the circuits of each color. The sizes name no element.
        """
        fixed = self.fixed or {}
        fixed_classes = color_classes([fixed.get(x, -1) for x in range(self.given.n)])
        families = [self.given.circuits, list(map(bitset, fixed_classes.values()))]
        for color in self._palette():
            listing_it = bitset(x for x, colors in enumerate(self.lists or ()) if color in colors)
            families.append([listing_it])
        families += [rule.circuits for rule in self.rules.by_color]
        return families

    def _palette(self) -> list[int]:
        """Return the colors that are on some list, in order."""
        return sorted({color for colors in self.lists or () for color in colors})

    def _matching(self, classes: Sequence[int]) -> Mapping[int, int]:
        """Return different colors that suit as many of the classes as possible, by their positions.

        The sets of classes that can be matched form a transversal matroid, so greed finds a largest.

        ``new_set`` is an empty independent set of that matroid. A class ``fits`` if the matching can
        be changed to take it in too, and ``set_of`` has the color of each class that is matched.
        """
        matching = Transversal(list(map(self._colors_that_suit, classes))).new_set()
        for position in range(len(classes)):
            if matching.fits(position):
                matching.add(position)
        return matching.set_of

    def _colors_that_suit(self, subset: int) -> list[int]:
        """Return the colors that are on the list of each element of a class, and whose rule allows it."""
        assert self.lists is not None
        if subset not in self._suitable_colors:
            lists = [set(self.lists[x]) for x in members(subset)]
            colors = sorted(set.intersection(*lists))
            if self.rules.by_color:
                colors = [color for color in colors if self.rules.by_color[color].allows(subset)]
            self._suitable_colors[subset] = colors
        return self._suitable_colors[subset]

    def answer(self, witness: Witness) -> list[int]:
        """Return the sets of a packing, or the color of each element in a coloring.

        A class gets its color from the matching with the lists, or from a fixed element. Failing that
        it gets a new color, after the fixed ones. The checker tests the result.

        There are at most ``len(fixed)`` fixed colors, so a new color is none of them.
        """
        if self.size is not None:
            return witness
        n = self.given.n
        # A sum of sets that overlap has fewer bits than they have together.
        is_partition = sum(witness) == (1 << n) - 1 and sum(map(int.bit_count, witness)) == n
        if not is_partition:
            raise ValueError("the certificate fails: a witness is no partition of the ground set")
        fixed = self.fixed or {}
        matched = {} if self.lists is None else self._matching(witness)
        colors = [0] * n
        for position, elements in enumerate(map(_members_of_class, witness)):
            if position in matched:
                color = matched[position]
            elif fixed and not fixed.keys().isdisjoint(elements):
                color = next(fixed[x] for x in elements if x in fixed)
            else:
                color = len(fixed) + position
            for x in elements:
                colors[x] = color
        return colors

    def has_colors(self, classes: Sequence[int]) -> bool:
        """Return whether these disjoint classes can get different colors, within all lists and rules.

        The matching gives each class a color whose rule it meets. With at least ``needed`` classes,
        and no other color to use, each color that cannot stay empty then has one.

        The classes are not empty. With ``fixed`` colors they have to cover the elements. Their number
        is not compared with ``count``. A packing has no lists or rules, and so always passes.
        """
        if self.rules.is_equal:
            sizes = list(map(int.bit_count, classes))
            if max(sizes) - min(sizes) > 1:
                return False
        if len(classes) < self.rules.needed():
            return False
        if self.lists is not None:
            if not all(map(self._colors_that_suit, classes)):  # a shortcut for the usual "no"
                return False
            return len(self._matching(classes)) == len(classes)
        if self.fixed:
            return _agrees_with_fixed(classes, self.fixed)
        return True

    def some(self, is_usable: SetTest, monitor: Monitor) -> Witness | None:
        """Return a witness whose classes are usable, or ``None`` if a SAT solver finds that there is none.

        The search is exact, since the ``_encodings`` have all witnesses between them. Elements from n
        on are stand-ins, which only fill up the smaller classes. For a coloring ``size`` is ``None``,
        and no class is cut.
        """
        n = self.given.n
        if self.size is not None and self.count * self.size > n:
            return None
        for encoding, constraints in self._encodings():
            colors = self.given.solved(encoding, is_usable, monitor, constraints)
            if colors is not None:
                classes = color_classes(colors[:n]).values()  # without any stand-ins
                # A set of a packing may have come out larger than it has to be.
                return sorted(bitset(elements[: self.size]) for elements in classes)
        return None

    def _encodings(self) -> Iterator[tuple[Encoding, list[RankConstraint]]]:
        """Yield encodings, each with further rank constraints, that between them have all witnesses.

        One is enough, unless the classes have to be nearly equal. Then each number of them has one.

        A class cannot be empty, so there are at most n. A ``ColoringEncoding`` asks for at most so
        many colors, within the lists or the fixed colors. A ``PackingEncoding`` asks for ``count``
        disjoint classes of at least ``size`` elements. Each gets ``range(n)`` as the order of the elements
        along which it numbers classes that are alike.
        """
        n = self.given.n
        if self.size is not None:
            yield PackingEncoding(n, range(n), self.count, self.size), []
            return
        max_classes = min(self.count, n)
        by_color = self._constraints_by_color()
        if not self._has_nearly_equal_classes():
            yield ColoringEncoding(n, max_classes, self.lists, range(n), self.fixed), by_color
            return
        for number_of_classes in range(max(1, self.rules.needed()), max_classes + 1):
            encoding, constraints = self._encoding_of_equal_classes(number_of_classes)
            yield encoding, by_color + constraints

    def _has_nearly_equal_classes(self) -> bool:
        """Return whether the rules ask for classes that differ in size by at most one.

        They say so outright, or by colors that cannot stay empty and have a choice of two sizes.
        """
        if self.rules.is_equal:
            return True
        has_choice = any(len(rule.sizes) > 1 for rule in self.rules.by_color)
        return has_choice and self.rules.needed() > 0

    def _constraints_by_color(self) -> list[RankConstraint]:
        """Return the constraints that keep each color's class from its circuits, and from being too large.

        No lower bound on a size is needed. Prescribed sizes sum to n, so no class can be too small
        unless another is too large, and nearly equal classes get further constraints from
        ``_encoding_of_equal_classes``.
        """
        constraints = []
        for color, rule in enumerate(self.rules.by_color):
            index = index_for_color(color)
            for circuit in rule.circuits:
                constraints.append(RankConstraint(index, members(circuit), circuit.bit_count() - 1))
            constraints.append(RankConstraint(index, range(self.given.n), rule.sizes[-1]))
        return constraints

    def _encoding_of_equal_classes(self, classes: int) -> tuple[Encoding, list[RankConstraint]]:
        """Return an encoding and constraints for the colorings with so many nearly equal classes.

        Each smaller class is filled up by a *stand-in*, a new element that may take any color. No class
        exceeds the larger size, and there are ``classes`` times that many elements with the stand-ins.
        So all classes have just that size. None may have two stand-ins, so the true sizes differ by at
        most one.

        ``equal_shape`` gives the larger size, and the number of the classes that are one smaller.
        """
        n = self.given.n
        larger_size, stand_ins = equal_shape(n, classes)
        elements = range(n + stand_ins)
        lists = self.lists
        if lists:
            lists = [*lists, *[self._palette()] * stand_ins]
        encoding = ColoringEncoding(len(elements), classes, lists, elements, self.fixed)
        not_too_large = RankConstraint(0, elements, larger_size)
        one_stand_in = RankConstraint(0, elements[n:], 1)
        return encoding, [not_too_large, one_stand_in]

    @cached_property
    def possible_classes(self) -> list[int]:
        """The allowed sets whose size a class can have, the largest first."""
        allowed = sorted(self.given.allowed, key=lambda S: (S.bit_count(), S), reverse=True)
        if self.size:
            return [subset for subset in allowed if subset.bit_count() == self.size]
        largest = max(map(int.bit_count, allowed), default=0)
        least = self.given.n - (self.count - 1) * largest  # what the other classes cannot cover
        return [subset for subset in allowed if subset.bit_count() >= least]

    def near(self, anchor: Witness, is_usable: SetTest, monitor: Monitor) -> Iterator[Witness]:
        """Yield witnesses with usable classes, by how many elements have left the anchor's classes."""
        if not anchor:
            return
        search = _SearchNearAnchor(self, anchor, is_usable, monitor)
        for distance in range(self.given.n + 1):
            yield from search.at_distance(distance)


def _agrees_with_fixed(classes: Sequence[int], fixed: Mapping[int, int]) -> bool:
    """Return whether no class of a partition has two ``fixed`` colors, and no such color is in two."""
    colors_in = [{fixed[x] for x in members(subset) if x in fixed} for subset in classes]
    if any(len(colors) > 1 for colors in colors_in):
        return False
    return sum(map(len, colors_in)) == len(set(fixed.values()))


#: A class that may be chosen, after its cost.
_Option = tuple[int, int]
#: A node of the search: the elements that are left, the cost that is still to be spent, options among
#: which are all that fit, and the classes that are chosen. Plain tuples keep the search quick.
_PartialWitness = tuple[int, int, list[_Option], list[int]]


class _SearchNearAnchor:
    """A depth-first search for the witnesses at a given distance from the anchor.

    The *cost* of a class is the number of its elements outside the anchor's class that has most of
    them. The *distance* of a witness is the sum of its costs. Classes are chosen in the order of their
    least elements, so each witness is met once.
    """

    def __init__(
        self, question: ClassWitnesses, anchor: Witness, is_usable: SetTest, monitor: Monitor
    ) -> None:
        """Give each usable one of the ``possible_classes`` its cost, and list the cheapest first.

        The caller's anchor is not empty. Its classes are possible ones, so there is a largest.
        """
        self._question = question
        self._monitor = monitor
        self._largest_size = question.possible_classes[0].bit_count()
        #: The cost of each usable class.
        self._costs: dict[int, int] = {}
        for subset in filter(is_usable, question.possible_classes):
            staying = max([(subset & old_class).bit_count() for old_class in anchor])
            self._costs[subset] = subset.bit_count() - staying
        cheapest_first = sorted(self._costs, key=self._costs.__getitem__)
        self._options = [(self._costs[subset], subset) for subset in cheapest_first]
        self._work_since_witness = 0

    def at_distance(self, distance: int) -> Iterator[Witness]:
        """Yield the witnesses that have just this distance, until the patience is used up.

        At each node, only the options are kept that cost no more than is still to be spent, and that
        lie in the elements that are left. The search ignores colors, so ``has_colors`` tests each
        result against the lists and rules.
        """
        everything = (1 << self._question.given.n) - 1
        stack: list[_PartialWitness] = [(everything, distance, self._options, [])]
        is_packing = self._question.size is not None
        branch = self._branch_for_packing if is_packing else self._branch_for_coloring
        while stack and self._work_since_witness < _PATIENCE:
            self._monitor.tick()
            left, to_spend, options, chosen = stack.pop()
            gone = ~left
            options = [pair for pair in options if pair[0] <= to_spend and not pair[1] & gone]
            self._work_since_witness += _WORK_PER_NODE + _WORK_PER_CLASS * len(options)
            for classes in branch((left, to_spend, options, chosen), stack):
                witness = sorted(classes)
                if self._question.has_colors(witness):
                    self._work_since_witness = 0
                    yield witness

    def _branch_for_packing(
        self, node: _PartialWitness, stack: list[_PartialWitness]
    ) -> list[list[int]]:
        """Return the packings that one more class completes, or else push the nodes below this one.

        The last class has to cost just what is still to be spent, so that the packing has the
        wanted distance. The cheapest option is pushed last, so that it is tried first.

        The node's options have been cut down by ``at_distance`` to those that lie in ``left`` and
        cost at most ``to_spend``.
        """
        left, to_spend, options, chosen = node
        if len(chosen) + 1 == self._question.count:
            return [[*chosen, subset] for cost, subset in reversed(options) if cost == to_spend]
        for cost, subset in reversed(options):
            least = subset & -subset
            from_least_on = -least  # as a set; the elements before that are in no later class
            still_left = left & ~subset & from_least_on
            stack.append((still_left, to_spend - cost, options, [*chosen, subset]))
        return []

    def _branch_for_coloring(
        self, node: _PartialWitness, stack: list[_PartialWitness]
    ) -> list[list[int]]:
        """Return the colorings that are completed at this node, and push the nodes below it.

        The next class has the least element that is left, and leaves no more than the later classes
        can hold. So the last class that is allowed has to take all that is left. A completed
        coloring counts only if it has spent just the distance. The cheapest option is pushed last,
        so that it is tried first.
        """
        left, to_spend, options, chosen = node
        later_classes = self._question.count - len(chosen) - 1
        if later_classes == 1:  # a shortcut, which looks the last class up and pushes no node
            return self._with_last_two_classes(node)
        room = later_classes * self._largest_size
        least = left & -left  # the set of the least element that is left
        completed = []
        for cost, subset in reversed(options):
            if subset == left:
                if cost == to_spend:
                    completed.append([*chosen, subset])
            elif subset & least and (left ^ subset).bit_count() <= room:
                stack.append((left ^ subset, to_spend - cost, options, [*chosen, subset]))
        return completed

    def _with_last_two_classes(self, node: _PartialWitness) -> list[list[int]]:
        """Return the colorings that one or two more classes complete. The second is what the first leaves.

        The first has the least element that is left, and the costs have to come to just what is still
        to be spent. A set that is no usable class has no cost, and so cannot be the second.
        """
        left, to_spend, options, chosen = node
        least = left & -left
        costs = self._costs
        completed = []
        for cost, subset in options:
            if not subset & least:
                continue
            rest = left ^ subset
            if not rest:
                if cost == to_spend:
                    completed.append([*chosen, subset])
            elif costs.get(rest) == to_spend - cost:
                completed.append([*chosen, subset, rest])
        return completed


class ListColoringWitnesses(ClassWitnesses):
    """Asks for a coloring from unknown lists. A witness has a class for each color, which may be empty.

    ``lists`` has a set of colors for each element. Without it, every list has all the ``colors``.
    """

    def __init__(
        self,
        given: GivenCircuits,
        count: int,
        colors: int,
        rules: ClassRules,
        lists: Sequence[int] = (),
    ) -> None:
        """Ask for at most ``count`` classes, with the sets of colors in ``lists`` written out as lists."""
        colors_of: Sequence[Sequence[int]] = [range(colors)] * given.n
        if lists:
            colors_of = list(map(members, lists))
        super().__init__(given, count, lists=colors_of, rules=rules)
        self.colors = colors

    def with_lists(self, lists: Sequence[int]) -> ListColoringWitnesses:
        """Return the question in which each element has this set of colors on its list."""
        return ListColoringWitnesses(self.given, self.count, self.colors, self.rules, lists)

    def sets(self, witness: Witness) -> list[int]:
        """Return the classes that are not empty."""
        return [subset for subset in witness if subset]

    def families(self) -> list[Sequence[int]]:
        """Return the given circuits alone, since a symmetry permutes the unknown lists with the elements.

        Unknown lists do not go with matroids by color, so the rules name no element.
        """
        return [self.given.circuits]

    def answer(self, witness: Witness) -> list[int]:
        """Return the color of each element."""
        color_of = {x: color for color, subset in enumerate(witness) for x in members(subset)}
        return [color_of[x] for x in range(self.given.n)]

    def _by_color(self, classes: list[int]) -> Witness:
        """Return a class for each color, given nonempty classes that can be matched to the colors."""
        witness = [0] * self.colors
        for position, color in self._matching(classes).items():
            witness[color] = classes[position]
        return witness

    def some(self, is_usable: SetTest, monitor: Monitor) -> Witness | None:
        """Return a coloring from the lists whose classes are usable, or ``None`` if there is none."""
        classes = super().some(is_usable, monitor)
        return None if classes is None else self._by_color(classes)

    def near(self, anchor: Witness, is_usable: SetTest, monitor: Monitor) -> Iterator[Witness]:
        """Yield colorings from the lists whose classes are usable, those near the anchor first.

        Each is followed by the same classes in the other orders of a few colors. Those need not suit
        these lists, but the solver would soon propose lists that they suit.
        """
        for classes in super().near(self.sets(anchor), is_usable, monitor):
            witness = self._by_color(classes)
            if self.colors <= _MAX_COLORS_TO_PERMUTE:
                yield from map(list, permutations(witness))
            else:
                yield witness
