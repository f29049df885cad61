"""A coloring problem in the user's terms, and its translation for the core."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from ..adapters import Adapter
from ..core.model.instance import Equal, Instance
from ..core.oracles.base import Matroid, with_restarts
from ..support.labels import GroundSet, brief, counted
from .goal import Goal
from .kept import definitions_of, restored

if TYPE_CHECKING:
    from ..core.model.layout import Layout
    from .by_color import MatroidsByColor

#: With more elements, the pivots of Sage's ``LinearMatroid`` cost far more than the coloring.
LARGE = 64


def misreading(fault: str) -> ValueError:
    return ValueError(
        f"the result fails its check ({fault}); if is_valid() holds for each matroid, "
        "this is a fault in sage_matcolor"
    )


class Problem(NamedTuple):
    """Conflicts and lists are in numbers. ``adapters`` is ``None`` if a file lacks them."""

    ground: GroundSet
    adapters: Sequence[Adapter] | None
    conflicts: Sequence[tuple[int, int]] = ()
    palette: Sequence[Hashable] | None = None
    lists: Sequence[Sequence[int]] | None = None
    #: Where the conflict graph has its vertices in a picture, if the user chose.
    positions: Mapping[Any, Any] | None = None
    #: Without lists, the user's numbers of the colors are ``named()``, and the others follow.
    precoloring: Mapping[int, int] | None = None
    #: The matroids as they were passed.
    given: Sequence[Any] = ()
    #: In a loaded result, how many matroids there were, at least.
    stored_matroids: int = 0
    #: For an arrangement: the user's cells, in their order, and what is asked of them.
    cells: GroundSet | None = None
    layout: Layout | None = None
    #: The definitions in a file that does not hold all of its matroids.
    lost: Sequence[dict[str, Any]] = ()
    #: False if other arguments name the colors, and each element has all of them on its list.
    has_given_lists: bool = True
    #: Those of the first colors. Any further ones get no element.
    sizes: Sequence[int] | None = None
    #: Whether ``sizes`` has a 0. It matters only while an objective is read.
    has_size_0: bool = False
    equal: Equal | None = None
    by_color: MatroidsByColor | None = None
    goal: Goal | None = None

    def matroids(self) -> Sequence[Adapter]:
        if self.adapters is None:
            lost = [
                f"matroid {i + 1}, a {data['class']}, could not be stored"
                for i, data in enumerate(self.lost)
                if data["kind"] == "lost"
            ]
            raise ValueError(
                f"this loaded result does not hold its matroids ({'; '.join(lost) or 'it was saved in an earlier format'}): "
                "pass them to verify(), all of them and in any order"
            )
        return self.adapters

    def matroid_count(self) -> int:
        return self.stored_matroids if self.adapters is None else len(self.adapters)

    def cores(self, exact: bool = False) -> list[Matroid]:
        """The matroids as the core reads them, loops and all."""
        elements = self.ground.elements
        return [(a.exact_core if exact else a.core)(elements) for a in self.matroids()]

    def instance(self, *, exact: bool = False, cores: Sequence[Matroid] = ()) -> Instance:
        """The problem for the core. With ``exact``, no oracle sees a false dependence.

        ``cores`` are the matroids, if they have been read already.
        """
        from ..core.oracles.recognition import as_partition

        elements = self.ground.elements
        matroids = []
        pairs = zip(self.matroids(), cores or self.cores(exact), strict=True)
        for i, (adapter, core) in enumerate(pairs):
            loop = core.first_loop()
            if loop is not None:
                if adapter.rank([elements[loop]]):
                    raise misreading(f"{elements[loop]!r} was read as a loop of matroid {i + 1}")
                raise ValueError(
                    f"{elements[loop]!r} is a loop of matroid {i + 1}, so it can get no color; "
                    "delete the loops first, with M.delete(M.loops())"
                )
            matroids.append(with_restarts(partial(as_partition, core)))
        neighbors: list[list[int]] = [[] for _ in elements] if self.conflicts else []
        for x, y in self.conflicts:
            neighbors[x].append(y)
            neighbors[y].append(x)
        return self.skeleton()._replace(
            matroids=matroids, neighbors=neighbors or None, by_color=self._own_cores(exact)
        )

    def by_users_ranks(self) -> Instance:
        """An instance whose oracles ask the user's objects, and no reading of them."""
        from ..core.oracles.general import General

        def asked(adapter: Adapter) -> Matroid:
            return General(len(self.ground), partial(self.rank, adapter))

        instance = self._replace(by_color=None).instance(cores=list(map(asked, self.matroids())))
        if (own := self.by_color) is None:
            return instance
        by_color = [list(map(asked, own.of(c))) for c in range(self.most_colors())]
        return instance._replace(lists=self.allowed(), by_color=by_color)

    def skeleton(self) -> Instance:
        """The instance without its matroids and its conflicts."""
        return Instance(
            len(self.ground),
            (),
            lists=self.allowed(),
            palette=0 if self.lists is None else self.most_colors(),
            fixed=self.fixed(),
            sizes=self.sizes,
            equal=self.equal,
            objective=self.goal and self.goal.objective,
        )

    def _own_cores(self, exact: bool) -> list[list[Matroid]] | None:
        """A loop of one becomes a coloop there, since the lists keep it from that color."""
        if (own := self.by_color) is None:
            return None
        from ..adapters.unions import loopless_core
        from ..core.oracles.recognition import as_partition

        labels, cores = self.ground.elements, own.cores
        if not cores or (exact and not all(core.exact for core in cores)):
            cores = [loopless_core(a, labels, range(len(labels)), exact)[0] for a in own.all()]
        distinct = {id(core): core for core in cores}
        simple = {key: with_restarts(partial(as_partition, core)) for key, core in distinct.items()}
        by_color: list[list[Matroid]] = [[] for _ in self.palette or ()]
        for c, core in zip(own.colors, cores, strict=True):
            by_color[c].append(simple[id(core)])
        return by_color[: self.most_colors()]

    def most_colors(self) -> int:
        """No coloring has more."""
        if self.sizes is not None:
            return len(self.sizes)
        return len(self.ground if self.palette is None else self.palette)

    def allowed(self) -> Sequence[Sequence[int]] | None:
        """The lists, cut down by the precoloring, by the sizes that are 0, and by loops."""
        if self.lists is None:
            return None
        lists = list(self.lists)
        for x, c in (self.precoloring or {}).items():
            lists[x] = [c]
        if (most := self.most_colors()) < len(self.palette or ()):
            lists = [[c for c in colors if c < most] for colors in lists]
        for j, loops in self.by_color.loops.items() if self.by_color else ():
            for x in loops:
                lists[x] = [c for c in lists[x] if c != self.by_color.colors[j]]  # type: ignore[union-attr]
        return lists

    def named(self) -> list[int]:
        """The colors of a precoloring without lists. For the core they are 0, 1, ..."""
        return (
            sorted(set(self.precoloring.values()))
            if self.precoloring and self.lists is None
            else []
        )

    def fixed(self) -> dict[int, int] | None:
        if not self.precoloring or self.lists is not None:
            return None
        number = {c: k for k, c in enumerate(self.named())}
        return {x: number[c] for x, c in self.precoloring.items()}

    def users_colors(self, colors: Sequence[int]) -> Sequence[int]:
        """The core's colors in the numbers of the precoloring, and the least others."""
        if not (named := self.named()):
            return colors
        number = named + sorted(set(range(max(colors, default=0) + 1)).difference(named))
        return [number[c] if 0 <= c < len(number) else -1 for c in colors]

    def restricted(self, numbers: Sequence[int]) -> Problem:
        """The problem on these elements alone, which are increasing.

        The sizes become upper bounds. That the classes are equal says nothing of a part of them.
        """
        new = {x: k for k, x in enumerate(numbers)}
        goal = self.goal
        if goal is not None and list(numbers) != list(range(len(self.ground))):
            goal = goal._replace(objective=goal.objective.on(numbers))
        return self._replace(
            ground=GroundSet(self.ground.labels(numbers)),
            conflicts=[(new[x], new[y]) for x, y in self.conflicts if x in new and y in new],
            lists=self.lists and [self.lists[x] for x in numbers],
            precoloring={new[x]: c for x, c in (self.precoloring or {}).items() if x in new},
            by_color=self.by_color and self.by_color.restricted(new),
            equal=self.equal if len(new) == len(self.ground) else None,
            goal=goal,
        )

    def rank(self, adapter: Adapter, numbers: Iterable[int]) -> int:
        return adapter.rank(map(self.ground.elements.__getitem__, numbers))

    def check_classes(self, classes: Mapping[int, Sequence[int]]) -> None:
        for fault in self.faults(classes, quick=True):
            raise ValueError(fault)

    def faults(self, classes: Mapping[int, Sequence[int]], quick: bool = False) -> Iterator[str]:
        """The constraints that these disjoint color classes break, by the objects' own ranks.

        With ``quick``, a large matrix is asked in place of its matroid.
        """
        elements = self.ground.elements
        for name, adapter, bound in self._bindings(classes):
            rank = adapter.quick_rank if quick and len(elements) > LARGE else adapter.rank
            for c in bound:
                if rank(map(elements.__getitem__, classes[c])) != len(classes[c]):
                    yield (
                        f"the class of color {self.color_label(c)!r} is dependent in {name}: "
                        f"it contains the circuit {brief(self.circuit(adapter, classes[c]), 20)}"
                    )
        for c, members in classes.items() if self.sizes is not None else ():
            if len(members) > (size := self.size_of(c)):
                has = counted(len(members), "element")
                yield f"the class of color {self.color_label(c)!r} has {has}, and its size is {size}"
        if not self.conflicts and not self.lists and not self.precoloring:
            return
        color = {x: c for c, members in classes.items() for x in members}
        for x, y in self.conflicts:
            if x in color and color[x] == color.get(y):
                yield (
                    f"the class of color {self.color_label(color[x])!r} contains "
                    f"{elements[x]!r} and {elements[y]!r}, which conflict"
                )
        for x, c in color.items():
            if self.lists and c not in self.lists[x]:
                yield (
                    f"{elements[x]!r} has the color {self.color_label(c)!r}, which is not on its list"
                )
            if self.precoloring and self.precoloring.get(x, c) != c:
                yield f"{elements[x]!r} has the color {self.color_label(c)!r}, and was given another"

    def _bindings(self, colors: Collection[int]) -> Iterator[tuple[str, Adapter, Collection[int]]]:
        """Each matroid with its name, and with those of the colors that it binds."""
        for i, adapter in enumerate(self.matroids()):
            yield f"matroid {i + 1}", adapter, colors
        if self.by_color is not None:
            for c, adapter in zip(self.by_color.colors, self.by_color.all(), strict=True):
                yield "its own matroid", adapter, [c] * (c in colors)

    def size_of(self, c: int) -> int:
        """The most elements that this color may get."""
        if self.sizes is None:
            return len(self.ground)
        return self.sizes[c] if c < len(self.sizes) else 0

    def room(self, c: int, numbers: Sequence[int]) -> int:
        """How many of these elements the color can take, by its size and its own matroids."""
        own = self.by_color.of(c) if self.by_color else []
        return min([len(numbers), self.size_of(c), *(self.rank(a, numbers) for a in own)])

    def unequal_faults(self, classes: Mapping[int, Sequence[int]]) -> Iterator[str]:
        """For the classes of a whole coloring."""
        if self.equal is not None and classes:
            sizes = sorted(map(len, classes.values()))
            count = self.equal.classes or len(sizes)
            if len(sizes) > count or sizes[-1] - sizes[0] * (len(sizes) == count) > 1:
                yield f"the {count} classes are not equal: their sizes are {sizes + [0] * (count > len(sizes))}"

    def loop_faults(self) -> Iterator[str]:
        """Whether the elements that are kept from a color are loops of its matroid."""
        for j, loops in self.by_color.loops.items() if self.by_color else ():
            if self.rank(self.by_color.all()[j], loops):  # type: ignore[union-attr]
                yield f"{brief(self.ground.labels(loops))} are not all loops of a color's matroid"

    def circuit(self, adapter: Adapter, members: Sequence[int]) -> list[Any]:
        circuit, step = list(members), len(members)
        while step := step // 2:
            for low in reversed(range(0, len(circuit), step)):
                rest = circuit[:low] + circuit[low + step :]
                if self.rank(adapter, rest) < len(rest):
                    circuit = rest
        return self.ground.labels(circuit)

    def proviso(self) -> str:
        """What every claim about the number of colors has to add."""
        count = self.equal and self.equal.classes
        further = {
            "these matroids by color": self.by_color is not None,
            "these sizes": self.sizes is not None,
            f"{count} equal classes" if count else "equal classes": self.equal is not None,
        }
        rules = " and ".join(words for words, applies in further.items() if applies)
        # Colors may be named by weights, or by lists of no matroids. An objective shows their number.
        is_named = self.lists is not None and not self.has_given_lists and self.goal is None
        return (
            " from these lists" * (self.lists is not None and self.has_given_lists)
            + " among the named colors" * (is_named and not rules)
            + f" with {rules}" * bool(rules)
            + " under this precoloring" * bool(self.precoloring)
        )

    def color_label(self, c: int) -> Any:
        return c if self.palette is None else self.palette[c]

    def color_name(self, c: int) -> str:
        label = self.color_label(c)
        is_numbered = self.palette is None or (
            not self.has_given_lists and isinstance(label, Integral)
        )
        return f"color {label}" if is_numbered else str(label)

    def data(self) -> dict[str, Any]:
        """The stored form."""
        adapters = self.adapters
        return {
            "elements": self.ground.elements,
            "conflicts": self.conflicts,
            "palette": self.palette,
            "lists": self.lists,
            "precoloring": self.precoloring,
            "cells": None if self.cells is None else self.cells.elements,
            "layout": self.layout and self.layout._asdict(),
            "matroid_count": self.matroid_count(),
            "matroids": list(self.lost)
            if adapters is None
            else definitions_of(adapters, self.given),
            "positions": self.positions,
            "has_own_lists": self.has_given_lists,
            "sizes": self.sizes,
            "equal": None if self.equal is None else list(self.equal),
            "by_color": self.by_color and self.by_color.data(),
            "goal": self.goal and self.goal.stored(),
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> Problem:
        """Formats 1 and 2 say only whether there were matroids."""
        from ..core.model.layout import Layout
        from .by_color import MatroidsByColor

        count = int(data.get("matroid_count", data.get("has_matroids", 0)))
        definitions = data.get("matroids", [])
        is_whole = len(definitions) == count and all(own["kind"] != "lost" for own in definitions)
        adapters, given = restored(definitions if is_whole else [])
        return Problem(
            GroundSet(
                data["elements"], lambda: next((a.aliases() for a in adapters if a.has_edges), {})
            ),
            adapters if is_whole else None,
            data["conflicts"],
            data["palette"],
            data["lists"],
            data.get("positions"),
            data.get("precoloring"),
            given,
            lost=() if is_whole else definitions,
            stored_matroids=count,
            cells=None if data.get("cells") is None else GroundSet(data["cells"]),
            layout=data.get("layout") and Layout(**data["layout"]),
            has_given_lists=data.get("has_own_lists", True),
            sizes=data.get("sizes"),
            equal=data.get("equal") and Equal(*data["equal"]),
            by_color=data.get("by_color") and MatroidsByColor.from_data(data["by_color"]),
            goal=data.get("goal") and Goal.from_data(data["goal"]),
        )

    def with_stored(self, count: int) -> Problem:
        """A loaded problem of which it is known that it had so many matroids, or more."""
        return self._replace(stored_matroids=max(self.stored_matroids, count))

    def claim(self) -> Any:
        """All that a claim about it rests on, but the matroids."""
        lists = self.lists and list(map(list, self.lists))
        conflicts = list(map(tuple, self.conflicts))
        return (
            self.ground.elements,
            conflicts,
            self.palette,
            lists,
            self.precoloring or None,
            self.layout,
            self.sizes,
            self.equal,
            self.by_color and list(self.by_color.colors),
            self.goal and self.goal._replace(has_decimals=False),
        )
