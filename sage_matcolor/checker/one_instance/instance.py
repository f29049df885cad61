"""An instance: the elements, the matroids, and the question that is asked about them.

Elements, colors, cells and lines are numbers from 0. A *class* is a set of elements that is independent
in all the matroids and holds no conflict.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, Protocol

from ..basics import require


class Ranks(Protocol):
    """What the rules ask of a matroid."""

    def rank(self, elements: Collection[int]) -> int:
        """Return the rank of these different elements."""

    def prefix_ranks(self, elements: Sequence[int], lengths: Sequence[int]) -> list[int]:
        """Return the rank of the first k elements, for each of the increasing `lengths` k."""


class Coloring(NamedTuple):
    """Partition the elements into few classes, each of another color."""

    #: The number of colors that have names.
    named: int
    #: Whether further colors may be used. Then each named one is in the precoloring.
    has_more_colors: bool
    #: The colors that each element may take, or None if it may take all.
    lists: Sequence[Collection[int]] | None
    precoloring: Mapping[int, int]
    #: The number of elements of each named color. They add up to that of all elements. With these,
    #: no equal classes are asked for.
    sizes: Sequence[int] | None
    #: Whether the sizes of the nonempty classes differ by at most one.
    is_equal: bool
    #: How many equal classes are asked for, if that is said. They are fewer if the elements are.
    equal_classes: int | None
    #: The matroids that bind only one color.
    by_color: Mapping[int, Sequence[Ranks]]

    def may_take(self, e: int, color: int) -> bool:
        """Tell whether the lists and the precoloring let the element e have this color."""
        is_on_list = self.lists is None or color in self.lists[e]
        return is_on_list and self.precoloring.get(e, color) == color

    def usable_colors(self) -> Sequence[int]:
        """Return the named colors, but for those of size 0."""
        if self.sizes is None:
            return range(self.named)
        return [color for color, size in enumerate(self.sizes) if size > 0]

    def require_colors_for(self, classes: int) -> None:
        """Reject the proof unless so many classes can each have a usable color of their own."""
        has_enough = self.has_more_colors or classes <= len(self.usable_colors())
        require(has_enough, "the objective asks for more classes than there are colors")

    def prescribed_count(self, n: int) -> int | None:
        """Return the number of nonempty classes among n elements, if the question prescribes it."""
        if self.sizes is not None:
            return len(self.usable_colors())
        if self.equal_classes is not None:
            return min(self.equal_classes, n)
        return None

    def largest_count(self, n: int) -> int:
        """Return a number of nonempty classes that no coloring of n elements exceeds."""
        prescribed = self.prescribed_count(n)
        if prescribed is not None:
            return prescribed
        return n if self.has_more_colors else min(n, self.named)


class Packing(NamedTuple):
    """Find many disjoint classes of one size."""

    size: int


class Arrangement(NamedTuple):
    """Put an element into each cell, so that the entries of each line are different and are a class."""

    #: A *pool* is a set of candidates. Cell p may hold those of `pools[pool_of[p]]`.
    pools: Sequence[frozenset[int]]
    pool_of: Sequence[int]
    #: The different cells of each line.
    lines: Sequence[Sequence[int]]
    #: Each element stands in at least and in at most so many cells.
    min_uses: int
    max_uses: int

    def candidates(self, cell: int) -> frozenset[int]:
        """Return the elements that may stand in this cell."""
        return self.pools[self.pool_of[cell]]


class Fractional(NamedTuple):
    """Put weights of the least sum on classes, so that those through each element weigh at least 1."""


Question = Coloring | Packing | Arrangement | Fractional


class Objective(NamedTuple):
    """A whole number that is to be least. The *load* of a class is the sum of its elements' values.

    It is the sum of the loads, or in a *balance* the largest load. To make the lightest class heavy,
    the values are the weights with the other sign.
    """

    #: One row for all, or one for each color, set or cell. It has the value of each element, or is
    #: None for a class whose load does not count in a balance.
    rows: Sequence[Sequence[int] | None]
    #: A solution has exactly so many classes, of which some may be empty.
    classes: int
    #: Whether the largest load counts, and not the sum of the loads.
    is_balance: bool
    #: Whether one more class, which is empty, counts in a balance.
    has_empty_class: bool

    def row(self, k: int) -> Sequence[int] | None:
        """Return the values in the color, the set or the cell k."""
        return self.rows[0] if len(self.rows) == 1 else self.rows[k]


class Instance(NamedTuple):
    """All that a solution has to keep, and what makes one better than another."""

    #: The label of each element, for messages.
    labels: Sequence[str]
    matroids: Sequence[Ranks]
    #: The pairs (e, f) with e < f that no class holds.
    conflicts: Collection[tuple[int, int]]
    question: Question
    objective: Objective | None

    @property
    def n(self) -> int:
        """The number of elements."""
        return len(self.labels)

    def matroids_of(self, color: int) -> list[Ranks]:
        """Return the matroids that bind this color: those of all classes, and then its own."""
        if not isinstance(self.question, Coloring):
            return list(self.matroids)
        return [*self.matroids, *self.question.by_color.get(color, ())]
