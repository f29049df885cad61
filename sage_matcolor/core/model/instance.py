"""The one problem behind every question: give elements colors, so that each class is independent.

The elements are 0, ..., n - 1, and each matroid is an *oracle* on them. A coloring is the list of each
element's color. With lists, the colors are 0, ..., ``palette`` - 1, and only then can a color have
matroids or a size of its own. Without lists there are as many colors as are needed.

A *step* is about a microsecond of work, and an oracle's ``cost`` is the steps of one question to it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

from ..oracles.base import Matroid
from ..oracles.partition import Partition
from ..oracles.views import restriction
from .objective import Objective

if TYPE_CHECKING:
    from .layout import Layout

#: The color of an element that has none.
UNCOLORED = -1


#: What may be asked: fewest classes that hold all elements, most classes of a size, filled cells.
COLORING = "coloring"
PACKING = "packing"
ARRANGEMENT = "arrangement"

#: The steps that it takes to try an element in a class, apart from its oracles and its conflicts.
_STEPS_PER_PROBE = 4
#: So many of an element's conflicts are looked at in one step.
_CONFLICTS_PER_STEP = 20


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
    #: With lists, the number of colors.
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
        """Return the instance without ``size``, in which a matroid keeps each class that small.

        That is a further, uniform matroid, unless the rank of some matroid is small enough already.
        """
        if self.size is None or any(m.full_rank() <= self.size for m in self.matroids):
            return self._replace(size=None)
        return self._replace(matroids=[*self.matroids, _uniform(self.n, self.size)], size=None)

    def on(self, elements: Sequence[int]) -> Instance:
        """Return the instance on these increasing elements alone, which it numbers 0, 1, ...

        Sizes become upper bounds. The given colors that are left are numbered 0, 1, ... again.

        Each matroid is restricted, and the conflicts, lists and objective keep what concerns these
        elements. So every coloring of the whole gives one of the result. ``size``, ``equal`` and
        ``layout`` are passed on unchanged, and the caller has to see whether they still make sense.
        """
        # The elements are different and increase, so these are 0, ..., n - 1 in order.
        if len(elements) == self.n:
            return self

        def restricted(matroids: Sequence[Matroid]) -> list[Matroid]:
            return [restriction(matroid, elements) for matroid in matroids]

        part = self._replace(n=len(elements), matroids=restricted(self.matroids))
        if self.neighbors:
            part = part._replace(neighbors=_neighbors_among(self.neighbors, elements))
        if self.lists:
            part = part._replace(lists=[self.lists[x] for x in elements])
        if self.fixed is not None:
            part = part._replace(fixed=_fixed_among(self.fixed, elements))
        if self.by_color:
            part = part._replace(by_color=[restricted(matroids) for matroids in self.by_color])
        if self.objective is not None:
            part = part._replace(objective=self.objective.on(elements))
        return part

    def colors_differ(self) -> bool:
        """Return whether some color has a matroid or a size of its own."""
        return self.by_color is not None or self.sizes is not None

    def matroids_of_color(self, c: int) -> list[Matroid]:
        """Return the matroids that bind color ``c`` alone, with its size as a uniform matroid."""
        matroids = list(self.by_color[c]) if self.by_color else []
        if self.sizes:
            matroids.append(_uniform(self.n, self.sizes[c]))
        return matroids

    def layers(self) -> list[list[Matroid]]:
        """Return the matroids in *layers*, each of which has one matroid for each color.

        So ``layers()[k][c]`` is the k-th matroid of color c. The matroids by color come first, and a
        color that has fewer than another gets free ones. There is always at least one layer.
        """
        free = _uniform(self.n, self.n)
        by_color = self.by_color or ()
        layers = [list(layer) for layer in zip_longest(*by_color, fillvalue=free)]
        layers += [[matroid] * self.palette for matroid in self.matroids]
        if not layers:
            return [[free] * self.palette]
        return layers

    def has_one_layer(self) -> bool:
        """Return whether at most one matroid binds each class, and there are no conflicts."""
        most_by_color = max(map(len, self.by_color)) if self.by_color else 0
        return len(self.matroids) + most_by_color <= 1 and self.neighbors is None

    def has_named_colors(self) -> bool:
        """Return whether it matters which class gets which color."""
        return self.lists is not None or bool(self.fixed)

    def given_colors(self) -> int:
        """Return how many colors ``fixed`` uses."""
        return len(set((self.fixed or {}).values()))

    def is_plain(self, matroids: int) -> bool:
        """Return whether there are just so many matroids, no conflicts, no lists and no given colors."""
        is_bare = self.neighbors is None and not self.has_named_colors()
        return is_bare and len(self.matroids) == matroids

    def palette_fits_in(self, count: int) -> bool:
        """Return whether to use at most ``count`` colors is just to use 0, ..., ``count`` - 1.

        That holds without lists, where ``palette`` is 0, and with lists that have no further color.
        """
        return self.palette <= count

    def allowed(self, colors: Sequence[int]) -> Sequence[Sequence[int]] | None:
        """Return the colors that each element may take, or ``None`` if each may take all ``colors``."""
        if not self.fixed:
            return self.lists
        return [[self.fixed[x]] if x in self.fixed else colors for x in range(self.n)]

    def start(self) -> list[int]:
        """Return the partial coloring in which only the elements of ``fixed`` have their colors."""
        fixed = self.fixed or {}
        return [fixed.get(x, UNCOLORED) for x in range(self.n)]

    def probe_steps(self) -> float:
        """Return an estimate of the steps that it takes to try an element in a class."""
        steps = _STEPS_PER_PROBE + _total_cost(self.matroids)
        if self.by_color:
            steps += max(map(_total_cost, self.by_color))
        if self.neighbors:
            mean_degree = sum(map(len, self.neighbors)) / max(1, self.n)
            steps += mean_degree / _CONFLICTS_PER_STEP
        return steps


def _total_cost(matroids: Sequence[Matroid]) -> float:
    return sum(matroid.cost for matroid in matroids)


def _neighbors_among(
    neighbors: Sequence[Sequence[int]], elements: Sequence[int]
) -> list[list[int]]:
    """Return the conflicts among these elements, with each element named by its position."""
    position = {x: k for k, x in enumerate(elements)}
    return [[position[y] for y in neighbors[x] if y in position] for x in elements]


def _fixed_among(fixed: Mapping[int, int], elements: Sequence[int]) -> dict[int, int] | None:
    """Return the given colors of these elements by position, renamed 0, 1, ...; ``None`` if none."""
    color_at = {k: fixed[x] for k, x in enumerate(elements) if x in fixed}
    if not color_at:
        return None
    new_color = {c: i for i, c in enumerate(sorted(set(color_at.values())))}
    return {k: new_color[c] for k, c in color_at.items()}


@lru_cache(64)
def _uniform(n: int, rank: int) -> Partition:
    """Return the uniform matroid of this rank, as a partition matroid with one part."""
    return Partition([range(n)], [rank])


def color_classes(coloring: Sequence[int]) -> dict[int, list[int]]:
    """Return the elements of each color in use, by increasing color. Uncolored ones are left out."""
    classes: dict[int, list[int]] = {c: [] for c in sorted(set(coloring))}
    for x, c in enumerate(coloring):
        classes[c].append(x)
    classes.pop(UNCOLORED, None)
    return classes
