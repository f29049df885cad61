"""Colorings and packings as witnesses. Each is the list of its classes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar

from ....core.basics.bitsets import bitset, members
from ....core.basics.monitor import Monitor
from ....core.exact.cnf import ColoringEncoding, Encoding, PackingEncoding
from ....core.model.instance import color_classes
from ....core.model.proofs import RankConstraint, index_for_color
from ....core.model.sizes import equal_shape
from ....core.oracles.transversal import Transversal
from .base import Given, Witnesses
from .rules import ClassRules

#: The classes that the listing may look at without finding a witness.
_PATIENCE = 1_000_000
#: Thousands of witnesses are made of the same few classes.
_members_of_class = lru_cache(20_000)(members)


class Classes(Witnesses):
    """At most ``count`` classes that cover the elements; or just so many, each of ``size``."""

    is_largest_first: ClassVar[bool] = False

    def __init__(
        self,
        given: Given,
        count: int,
        size: int | None = None,
        lists: Sequence[Sequence[int]] | None = None,
        fixed: Mapping[int, int] | None = None,
        rules: ClassRules | None = None,
    ) -> None:
        self.rules = rules or ClassRules()
        self.given, self.count, self.size, self.lists, self.fixed = given, count, size, lists, fixed

    def sets(self, witness: list[int]) -> list[int]:
        return list(witness)

    def families(self) -> list[Sequence[int]]:
        """Given classes may be permuted, and the colors on lists stay as they are."""
        given = color_classes([(self.fixed or {}).get(x, -1) for x in range(self.given.n)])
        colors = sorted({c for colors in self.lists or () for c in colors})
        listing = ([bitset(x for x, L in enumerate(self.lists or ()) if c in L)] for c in colors)
        own = (rule.circuits for rule in self.rules.by_color)
        return [self.given.circuits, list(map(bitset, given.values())), *listing, *own]

    def _matching(self, classes: Sequence[int]) -> Mapping[int, int]:
        """For as many classes as possible, a color of its own that suits it."""
        lists, rules = self.lists or (), self.rules.by_color
        common = [sorted(set.intersection(*(set(lists[x]) for x in members(S)))) for S in classes]
        if rules:
            common = [
                [c for c in own if rules[c].allows(S)]
                for S, own in zip(classes, common, strict=True)
            ]
        matching = Transversal(common).new_set()
        for k in filter(matching.fits, range(len(classes))):
            matching.add(k)
        return matching.set_of

    def answer(self, witness: list[int]) -> list[int]:
        """The sets of a packing, or each element's color. Other colors come after the given ones."""
        if self.size is not None:
            return witness
        if (
            sum(witness) != (1 << self.given.n) - 1
            or sum(map(int.bit_count, witness)) != self.given.n
        ):
            raise ValueError("the certificate fails: a witness is no partition of the ground set")
        fixed, colors = self.fixed or {}, [0] * self.given.n
        matched = {} if self.lists is None else self._matching(witness)
        for k, elements in enumerate(map(_members_of_class, witness)):
            given = [fixed[x] for x in elements if x in fixed] if fixed else []
            color = matched.get(k, given[0] if given else len(fixed) + k)
            for x in elements:
                colors[x] = color
        return colors

    def has_colors(self, classes: Sequence[int]) -> bool:
        """Whether these disjoint classes can get different colors that all their elements may take."""
        sizes = list(map(int.bit_count, classes)) if self.rules.is_equal else [0]
        if max(sizes) - min(sizes) > 1 or len(classes) < self.rules.needed():
            return False
        if self.lists is not None:
            return len(self._matching(classes)) == len(classes)
        if not (fixed := self.fixed):
            return True
        own = [{fixed[x] for x in members(S) if x in fixed} for S in classes]
        return all(len(colors) < 2 for colors in own) and sum(map(len, own)) == len(
            set(fixed.values())
        )

    def some(self, is_independent: Callable[[int], bool], monitor: Monitor) -> list[int] | None:
        n, size = self.given.n, self.size
        if size is not None and self.count * size > n:
            return None
        for encoding, constraints in self._encodings():
            if (
                colors := self.given.solved(encoding, is_independent, monitor, constraints)
            ) is not None:
                return sorted(bitset(X[:size]) for X in color_classes(colors[:n]).values())
        return None

    def _encodings(self) -> Iterator[tuple[Encoding, list[RankConstraint]]]:
        """Each with further limits. Equal classes have one for each number of them, with stand-ins."""
        n, rules, most = self.given.n, self.rules, min(self.count, self.given.n)
        if self.size is not None:
            yield PackingEncoding(n, range(n), self.count, self.size), []
            return
        constraints: list[RankConstraint] = []
        for c, (sizes, circuits) in enumerate(rules.by_color):
            constraints += (
                RankConstraint(index_for_color(c), members(C), C.bit_count() - 1) for C in circuits
            )
            constraints.append(RankConstraint(index_for_color(c), range(n), sizes[-1]))
        is_even = rules.needed() and any(len(own.sizes) > 1 for own in rules.by_color)
        if not rules.is_equal and not is_even:
            yield ColoringEncoding(n, most, self.lists, range(n), self.fixed), constraints
            return
        palette = sorted(set[int]().union(*self.lists or ()))
        for classes in range(max(1, rules.needed()), most + 1):
            size, count = equal_shape(n, classes)
            lists, everything = self.lists and [*self.lists, *[palette] * count], range(n + count)
            more = [RankConstraint(0, everything, size), RankConstraint(0, everything[n:], 1)]
            yield (
                ColoringEncoding(n + count, classes, lists, everything, self.fixed),
                constraints + more,
            )

    @cached_property
    def _classes(self) -> list[int]:
        """The possible ones, the largest first."""
        allowed = sorted(self.given.allowed, key=lambda S: (-S.bit_count(), -S))
        least = self.size or self.given.n - (self.count - 1) * max(
            map(int.bit_count, allowed), default=0
        )
        return [S for S in allowed if least <= S.bit_count() <= (self.size or self.given.n)]

    def near(
        self, anchor: list[int], is_independent: Callable[[int], bool], monitor: Monitor
    ) -> Iterator[list[int]]:
        """The distance is the number of elements that have left the classes of ``anchor``."""
        n, count = self.given.n, self.count
        if not anchor:
            return
        costs = {
            S: S.bit_count() - max([(S & A).bit_count() for A in anchor])
            for S in filter(is_independent, self._classes)
        }
        rated = [(costs[S], S) for S in sorted(costs, key=costs.__getitem__)]
        effort, largest = 0, self._classes[0].bit_count()
        for distance in range(n + 1):
            stack = [((1 << n) - 1, distance, rated, list[int]())]
            while stack and effort < _PATIENCE:
                monitor.tick()
                left, spare, usable, chosen = stack.pop()
                usable = [pair for pair in usable if pair[0] <= spare and not pair[1] & ~left]
                effort += 10 + 4 * len(usable)
                room, first = (count - len(chosen) - 1) * largest, left & -left
                if self.size is None and room == largest:  # a class leaves no choice of the last
                    for cost, S in usable:
                        rest = left ^ S
                        if S & first and (costs.get(rest) if rest else 0) == spare - cost:
                            found = sorted([*chosen, S, rest] if rest else [*chosen, S])
                            if self.has_colors(found):
                                effort = 0
                                yield found
                    continue
                for cost, S in reversed(usable):
                    if left == S if self.size is None else not room:
                        if cost == spare and self.has_colors(found := sorted([*chosen, S])):
                            effort = 0
                            yield found
                    elif self.size is not None:  # the elements before its first are left over
                        stack.append((left & ~S & -(S & -S), spare - cost, usable, [*chosen, S]))
                    elif S & first and (left ^ S).bit_count() <= room:
                        stack.append((left ^ S, spare - cost, usable, [*chosen, S]))


class ListedClasses(Classes):
    """Colorings from unknown lists. A witness has a class for each color, which may be empty.

    Until ``with_lists`` says otherwise, every list has every color.
    """

    def __init__(
        self, given: Given, count: int, colors: int, rules: ClassRules, lists: Sequence[int] = ()
    ) -> None:
        own = list(map(members, lists)) if lists else [range(colors)] * given.n
        super().__init__(given, count, None, own, None, rules)
        self.colors = colors

    def with_lists(self, lists: Sequence[int]) -> ListedClasses:
        return ListedClasses(self.given, self.count, self.colors, self.rules, lists)

    def sets(self, witness: list[int]) -> list[int]:
        return list(filter(None, witness))

    def families(self) -> list[Sequence[int]]:
        return [self.given.circuits]

    def answer(self, witness: list[int]) -> list[int]:
        color = {x: c for c, S in enumerate(witness) for x in members(S)}
        return [color[x] for x in range(self.given.n)]

    def _by_color(self, classes: list[int]) -> list[int]:
        class_of = {c: classes[k] for k, c in self._matching(classes).items()}
        return [class_of.get(c, 0) for c in range(self.colors)]

    def some(self, is_independent: Callable[[int], bool], monitor: Monitor) -> list[int] | None:
        classes = super().some(is_independent, monitor)
        return None if classes is None else self._by_color(classes)

    def near(
        self, anchor: list[int], is_independent: Callable[[int], bool], monitor: Monitor
    ) -> Iterator[list[int]]:
        return map(self._by_color, super().near(self.sets(anchor), is_independent, monitor))
