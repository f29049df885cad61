"""From a problem to the ``Instance`` on which the algorithms work, and from their colors back.

A problem has an *adapter* for each of the user's matroids. An instance has an *oracle* instead, also
called a *core*, on the numbers 0, ..., n - 1 and without loops. An *exact* oracle never takes an
independent set for a dependent one, as a quicker one may.

A precoloring reaches the instance in one of two ways. If the colors have a *palette* of labels, and so
the elements have lists, it cuts those lists down to one color. Otherwise it becomes ``fixed``, with
its k colors renamed 0, ..., k - 1.

The fields come from ``ProblemDescription``. ``numbered`` is an instance that has only the lists,
sizes, equal classes and layout. ``most_colors()`` is the number of colors of the palette, less
those that get no element by the sizes, which come last. Matroid j of ``by_color`` binds only the
color ``by_color.colors[j]`` and has the loops ``by_color.loops[j]``, and ``by_color.of(c)`` are the
adapters that bind color c.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..adapters import Adapter
from ..core.model.instance import UNCOLORED, Instance
from ..core.oracles.base import Matroid, with_restarts
from ..core.oracles.general import General
from .checks import misreading
from .description import ProblemDescription


class ProblemForCore(ProblemDescription):
    """The methods of ``Problem`` that translate between it and the core."""

    def cores(self, exact: bool = False) -> list[Matroid]:
        """Return an oracle for each matroid, loops and all."""
        elements = self.ground.elements
        if exact:
            return [adapter.exact_core(elements) for adapter in self.matroids()]
        return [adapter.core(elements) for adapter in self.matroids()]

    def instance(self, *, exact: bool = False, cores: Sequence[Matroid] = ()) -> Instance:
        """Return the instance of the coloring, or raise a ``ValueError`` if a matroid has a loop.

        ``cores`` are the oracles, if the caller has made them already.
        """
        oracles = []
        for i, core in enumerate(cores or self.cores(exact)):
            self._require_no_loop(i, core)
            oracles.append(_simplified(core))
        return self.skeleton()._replace(
            matroids=oracles, neighbors=self._neighbors(), by_color=self._oracles_by_color(exact)
        )

    def skeleton(self) -> Instance:
        """Return the instance of the coloring without its oracles and its conflicts.

        The layout of an arrangement is left out, since its loops need new numbers; ``cells.py``
        adds it.
        """
        return self.numbered._replace(
            lists=self.allowed(),
            palette=0 if self.lists is None else self.most_colors(),
            fixed=self.fixed(),
            layout=None,
            objective=None if self.goal is None else self.goal.objective,
        )

    def by_users_ranks(self) -> Instance:
        """Return an instance whose oracles rest only on the ranks of the user's objects, as a check
        must.

        A ``General`` oracle knows nothing but a rank function. ``instance`` replaces one only if
        those ranks show it to be a partition matroid. The matroids by color are first left out, so
        that ``instance`` does not build their usual oracles. That also loses what their loops take
        off the lists, so the lists are put back with them.
        """

        def oracles(adapters: Sequence[Adapter]) -> list[Matroid]:
            n = len(self.ground)
            return [General(n, partial(self.rank, adapter)) for adapter in adapters]

        instance = self._replace(by_color=None).instance(cores=oracles(self.matroids()))
        if self.by_color is None:
            return instance
        by_color = [oracles(self.by_color.of(c)) for c in range(self.most_colors())]
        return instance._replace(lists=self.allowed(), by_color=by_color)

    def _require_no_loop(self, i: int, core: Matroid) -> None:
        """Raise a ``ValueError`` if ``core``, the oracle of matroid ``i``, has a loop.

        The user's own matroid is asked before the user is blamed. If it has no such loop, the
        package has misread it, and ``misreading`` is the error for that.
        """
        loop = core.first_loop()
        if loop is None:
            return
        element = self.ground.elements[loop]
        if self.matroids()[i].rank([element]) != 0:
            raise misreading(f"{element!r} was read as a loop of matroid {i + 1}")
        raise ValueError(
            f"{element!r} is a loop of matroid {i + 1}, so it can get no color; "
            "delete the loops first, with M.delete(M.loops())"
        )

    def _neighbors(self) -> list[list[int]] | None:
        """Return for each element those that conflict with it, or ``None`` without conflicts."""
        if not self.conflicts:
            return None
        neighbors: list[list[int]] = [[] for _ in self.ground.elements]
        for x, y in self.conflicts:
            neighbors[x].append(y)
            neighbors[y].append(x)
        return neighbors

    def _oracles_by_color(self, exact: bool) -> list[list[Matroid]] | None:
        """Return for each color the oracles of the matroids that bind it alone, or ``None``.

        A loop of such a matroid is a coloop of its oracle. That does no harm, since ``allowed`` takes
        the color off that element's list. Colors that share an oracle go on sharing it.

        ``loopless_cores`` gives one oracle for each matroid j. The colors that get no element are
        left out.
        """
        if self.by_color is None:
            return None
        cores = self.by_color.loopless_cores(self.ground.elements, exact)
        distinct = {id(core): core for core in cores}
        simplified = {key: _simplified(core) for key, core in distinct.items()}
        oracles: list[list[Matroid]] = [[] for _ in self.palette or ()]
        for c, core in zip(self.by_color.colors, cores, strict=True):
            oracles[c].append(simplified[id(core)])
        return oracles[: self.most_colors()]

    def allowed(self) -> Sequence[Sequence[int]] | None:
        """Return the colors that each element can really take, or ``None`` if there are no lists.

        A precolored element keeps only its color, which was checked to be on its list. No element
        keeps a color of size 0, or one in whose matroids it is a loop. So a list may become empty.
        """
        if self.lists is None:
            return None
        lists = list(self.lists)
        for x, c in (self.precoloring or {}).items():
            lists[x] = [c]
        most = self.most_colors()
        if most < len(self.palette or ()):  # the colors of size 0 come last
            lists = [[c for c in colors if c < most] for colors in lists]
        if self.by_color is not None:
            for j, loops in self.by_color.loops.items():
                forbidden = self.by_color.colors[j]
                for x in loops:
                    lists[x] = [c for c in lists[x] if c != forbidden]
        return lists

    def named(self) -> list[int]:
        """Return the sorted colors of a precoloring without lists. The core calls them 0, 1, ..."""
        if not self.precoloring or self.lists is not None:
            return []
        return sorted(set(self.precoloring.values()))

    def fixed(self) -> dict[int, int] | None:
        """Return a precoloring without lists in the core's colors, or ``None`` if there is none."""
        if not self.precoloring or self.lists is not None:
            return None
        in_core = {c: k for k, c in enumerate(self.named())}
        return {x: in_core[c] for x, c in self.precoloring.items()}

    def users_colors(self, colors: Sequence[int]) -> Sequence[int]:
        """Return the core's colors in the user's numbers, which undoes the renaming in ``fixed``.

        The core's first colors are those of the precoloring. Its further ones get the least numbers
        that the precoloring leaves free.
        """
        named = self.named()
        if not named:
            return colors
        count = max(colors, default=0) + 1
        free = sorted(set(range(count)).difference(named))
        for_user = named + free
        return [for_user[c] if 0 <= c < len(for_user) else UNCOLORED for c in colors]


def _simplified(core: Matroid) -> Matroid:
    """Return the quick oracle of a partition matroid if ``core`` is found to be one, else ``core``."""
    from ..core.oracles.recognition import as_partition

    return with_restarts(partial(as_partition, core))
