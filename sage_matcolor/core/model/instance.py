"""The one problem behind every question: give elements colors, so that each class is independent."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from ..oracles.base import Matroid
from ..oracles.partition import Partition
from .objective import Objective

if TYPE_CHECKING:
    from .layout import Layout

#: The color of an element that has none.
UNCOLORED = -1


#: What may be asked: fewest classes that hold all elements, most classes of a size, filled cells.
COLORING, PACKING, ARRANGEMENT = "coloring", "packing", "arrangement"


class Equal(NamedTuple):
    """The sizes of the classes differ by at most one."""

    #: How many classes there are, or ``None`` for any number. Only the nonempty ones count then.
    classes: int | None = None


class Instance(NamedTuple):
    """Loopless matroids on 0..n-1, and what else is asked of the classes."""

    n: int
    matroids: Sequence[Matroid]
    #: Each element's conflicts.
    neighbors: Sequence[Sequence[int]] | None = None
    #: The colors that each element may take. They are below ``palette``.
    lists: Sequence[Sequence[int]] | None = None
    palette: int = 0
    #: Without lists, the given colors of some elements. They are all of 0, ..., k - 1.
    fixed: Mapping[int, int] | None = None
    #: In a packing, each class has so many elements, and the others are left over.
    size: int | None = None
    #: In an arrangement, the classes are its lines.
    layout: Layout | None = None
    #: With lists: for each color, further matroids in which its class is independent.
    by_color: Sequence[Sequence[Matroid]] | None = None
    #: With lists: how many elements each color gets. They are positive. If they add up to more
    #: than n, as in a part of an instance, they are upper bounds.
    sizes: Sequence[int] | None = None
    equal: Equal | None = None
    objective: Objective | None = None

    def capped(self) -> Instance:
        """The same constraints on a class, with ``size`` among the matroids."""
        if self.size is None or any(m.full_rank() <= self.size for m in self.matroids):
            return self._replace(size=None)
        return self._replace(matroids=[*self.matroids, _uniform(self.n, self.size)], size=None)

    def on(self, elements: Sequence[int]) -> Instance:
        """The instance on these elements alone, which are increasing. Sizes become upper bounds."""
        from ..oracles.views import restriction

        if len(elements) == self.n:
            return self
        new = {x: k for k, x in enumerate(elements)}
        around, given = self.neighbors, self.fixed or {}
        fixed = {new[x]: given[x] for x in elements if x in given}
        names = {c: k for k, c in enumerate(sorted(set(fixed.values())))}
        return self._replace(
            n=len(elements),
            matroids=[restriction(matroid, elements) for matroid in self.matroids],
            neighbors=around and [[new[y] for y in around[x] if y in new] for x in elements],
            lists=self.lists and [self.lists[x] for x in elements],
            fixed={x: names[c] for x, c in fixed.items()} or None,
            by_color=self.by_color
            and [[restriction(matroid, elements) for matroid in own] for own in self.by_color],
            objective=self.objective and self.objective.on(elements),
        )

    def colors_differ(self) -> bool:
        """Whether some color has a matroid or a size of its own."""
        return self.by_color is not None or self.sizes is not None

    def matroids_of_color(self, c: int) -> list[Matroid]:
        """Those that bind the class of this color alone. Its size is a uniform matroid."""
        own = list(self.by_color[c]) if self.by_color else []
        return [*own, _uniform(self.n, self.sizes[c])] if self.sizes else own

    def layers(self) -> list[list[Matroid]]:
        """The matroids, grouped so that each group has one for each color. The colors' own come first.

        ``layers()[k][c]`` is the k-th matroid of color c of the palette. A color that has fewer
        matroids than another gets free ones.
        """
        free = _uniform(self.n, self.n)
        own = zip_longest(*self.by_color or (), fillvalue=free)
        layers = [*map(list, own), *([matroid] * self.palette for matroid in self.matroids)]
        return layers or [[free] * self.palette]

    def has_one_layer(self) -> bool:
        """Whether each class has to be independent in just one matroid, and there are no conflicts."""
        most = len(self.matroids) + max(map(len, self.by_color or [[]]))
        return most <= 1 and self.neighbors is None

    def has_named_colors(self) -> bool:
        """Whether it matters which class gets which color."""
        return self.lists is not None or bool(self.fixed)

    def given_colors(self) -> int:
        """How many colors ``fixed`` uses."""
        return len(set((self.fixed or {}).values()))

    def is_plain(self, matroids: int) -> bool:
        """Whether it is so many matroids, with no conflicts and no names for the colors."""
        is_bare = self.neighbors is None and not self.has_named_colors()
        return is_bare and len(self.matroids) == matroids

    def palette_fits_in(self, count: int) -> bool:
        """Whether to use at most ``count`` colors is just to use 0, ..., ``count`` - 1."""
        return self.palette <= count

    def allowed(self, colors: Sequence[int]) -> Sequence[Sequence[int]] | None:
        """What each element may take; ``None`` if each may take all of ``colors``."""
        if not self.fixed:
            return self.lists
        return [[self.fixed[x]] if x in self.fixed else colors for x in range(self.n)]

    def start(self) -> list[int]:
        """The partial coloring that ``fixed`` is."""
        return [(self.fixed or {}).get(x, UNCOLORED) for x in range(self.n)]

    def probe_steps(self) -> float:
        """The steps that it takes to try an element in a class."""
        price = 4 + sum(matroid.cost for matroid in self.matroids)
        price += max(sum(matroid.cost for matroid in own) for own in self.by_color or [[]])
        return price + (
            sum(map(len, self.neighbors)) / max(1, self.n) / 20 if self.neighbors else 0
        )


@lru_cache(64)
def _uniform(n: int, rank: int) -> Partition:
    return Partition([range(n)], [rank])


def color_classes(coloring: Sequence[int]) -> dict[int, list[int]]:
    """The elements of each color in use, by increasing color."""
    classes: dict[int, list[int]] = {c: [] for c in sorted(set(coloring))}
    for x, c in enumerate(coloring):
        classes[c].append(x)
    classes.pop(UNCOLORED, None)
    return classes
