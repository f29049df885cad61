"""The problem: what the user has asked, with the user's own labels and matroids.

A result keeps its problem, so that it can check, describe and store itself. The methods of
``Problem`` come in five groups: what follows from its fields, the instance for the core, the checks
of classes, the words for messages, and the stored form.

The *ground set* numbers the user's elements 0, 1, ..., and the *palette* numbers the user's colors,
if those have labels. All constraints are kept in these numbers. Lists, sizes and matroids by color
each bring a palette with them, and every element then has a list, if only that of all colors.

An *adapter* wraps one of the user's matroids, and answers for ranks by asking that very object. It
also makes the *oracle*, or *core*, with which the algorithms work. An *exact* oracle never takes an
independent set for a dependent one, as a quicker one may. A result that was loaded from a file may
lack its matroids, since not every matroid can be stored.

A *fault* is a sentence that says which constraint some classes break. The checks are generators of
faults, so right classes yield none. They ask the adapters, and not the oracles. So if a result of the
algorithms has a fault, a matroid was *misread*.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral
from typing import Any, Self

from ..adapters import Adapter
from ..core.model.instance import UNCOLORED, Equal, Instance
from ..core.model.layout import Layout
from ..core.oracles.base import Matroid, with_restarts
from ..support.labels import GroundSet, brief, counted
from .by_color import MatroidsByColor
from .goal import Goal
from .kept import definitions_of, is_any_lost, restored

#: The numbers of the elements of each class, by the number of its color.
Classes = Mapping[int, Sequence[int]]

#: With more elements, the pivots of Sage's ``LinearMatroid`` cost far more than the coloring.
LARGE = 64
#: A message shows at most so many elements of a circuit.
_SHOWN_OF_CIRCUIT = 20
#: The fields of ``Instance`` that a problem keeps in ``numbered``.
_NUMBERED_FIELDS = ("lists", "sizes", "equal", "layout")


@dataclass(frozen=True)
class Problem:
    """A ground set with its matroids, and all else that is asked of the classes. It never changes."""

    ground: GroundSet
    #: One for each matroid that binds all classes, or ``None`` if a loaded result lacks some.
    adapters: Sequence[Adapter] | None
    #: The lists, the sizes, whether classes are equal, and the layout of cells, as ``Instance``
    #: defines them. It has no oracles yet, and no other constraint has cut down its lists.
    numbered: Instance

    # The constraints that an ``Instance`` has in another form.

    #: The pairs of elements that must get different colors.
    conflicts: Sequence[tuple[int, int]] = ()
    #: The colors that some elements must get. Without a palette they are the user's own numbers.
    precoloring: Mapping[int, int] | None = None
    #: Its matroid j binds only the color ``colors[j]``, and has the loops ``loops[j]``. ``all()``
    #: gives their adapters, and ``of(c)`` those that bind the color c.
    by_color: MatroidsByColor | None = None
    #: The costs or the weights, with the way back to the user's units.
    goal: Goal | None = None

    # What only the user's side knows.

    #: The label of each color, or ``None`` if the colors are just 0, 1, ...
    palette: Sequence[Hashable] | None = None
    #: For an arrangement: the user's cells, in their order.
    cells: GroundSet | None = None
    #: The matroids as they were passed.
    given: Sequence[Any] = ()
    #: Where the conflict graph has its vertices in a picture, if the user chose.
    positions: Mapping[Any, Any] | None = None
    #: False if other arguments name the colors, and each element has all of them on its list.
    has_given_lists: bool = True
    #: Whether the user gave some color the size 0. It matters only while an objective is read.
    has_size_0: bool = False

    # What only a loaded result has.

    #: How many matroids there were, at least.
    stored_matroids: int = 0
    #: The stored definitions of the matroids, if one of them could not be stored.
    lost: Sequence[dict[str, Any]] = ()

    @classmethod
    def unconstrained(
        cls, ground: GroundSet, adapters: Sequence[Adapter] | None, given: Sequence[Any] = ()
    ) -> Self:
        """Return the problem that asks only that the classes be independent in these matroids."""
        return cls(ground, adapters, Instance(len(ground), matroids=()), given=given)

    @property
    def lists(self) -> Sequence[Sequence[int]] | None:
        """Return the colors on each element's list."""
        return self.numbered.lists

    @property
    def sizes(self) -> Sequence[int] | None:
        """Return the sizes of the first colors of the palette. Any further ones get no element."""
        return self.numbered.sizes

    @property
    def equal(self) -> Equal | None:
        """Return the demand that the classes have nearly equal sizes, if there is one."""
        return self.numbered.equal

    @property
    def layout(self) -> Layout | None:
        """Return the lines and the candidates of an arrangement."""
        return self.numbered.layout

    def _replace(self, **changes: Any) -> Self:
        """Return a copy in which the named fields, or the four properties above, have new values."""
        in_numbers = {name: changes.pop(name) for name in _NUMBERED_FIELDS if name in changes}
        ground = changes.get("ground", self.ground)
        numbered = self.numbered._replace(n=len(ground), **in_numbers)
        return replace(self, numbered=numbered, **changes)

    def matroids(self) -> Sequence[Adapter]:
        """Return the adapters, or raise a ``ValueError`` if a loaded result lacks them.

        A saved result has a *definition* of each matroid, from which it is built again. One that
        could not be stored has the kind "lost", and the error names those. The oldest saved files
        have no definitions at all, so that ``lost`` is empty.
        """
        if self.adapters is not None:
            return self.adapters
        reasons = [
            f"matroid {i + 1}, a {definition['class']}, could not be stored"
            for i, definition in enumerate(self.lost)
            if definition["kind"] == "lost"
        ]
        reason = "; ".join(reasons) if reasons else "it was saved in an earlier format"
        raise ValueError(
            f"this loaded result does not hold its matroids ({reason}): "
            "pass them to verify(), all of them and in any order"
        )

    def matroid_count(self) -> int:
        """Return the number of matroids, also if a loaded result lacks them."""
        return self.stored_matroids if self.adapters is None else len(self.adapters)

    def rank(self, adapter: Adapter, numbers: Iterable[int]) -> int:
        """Return the rank that the user's own matroid gives to the elements with these numbers."""
        return adapter.rank(map(self.ground.elements.__getitem__, numbers))

    def color_label(self, c: int) -> Any:
        """Return what the user calls color number ``c``."""
        return c if self.palette is None else self.palette[c]

    def most_colors(self) -> int:
        """Return a number of colors that no coloring exceeds."""
        if self.sizes is not None:
            return len(self.sizes)
        if self.palette is not None:
            return len(self.palette)
        return len(self.ground)

    def size_of(self, c: int) -> int:
        """Return the most elements that color ``c`` may get by the sizes."""
        if self.sizes is None:
            return len(self.ground)
        return self.sizes[c] if c < len(self.sizes) else 0

    def room(self, c: int, numbers: Sequence[int]) -> int:
        """Return how many of these elements color ``c`` can take, by its size and its matroids."""
        adapters = [] if self.by_color is None else self.by_color.of(c)
        ranks = [self.rank(adapter, numbers) for adapter in adapters]
        return min(len(numbers), self.size_of(c), *ranks)

    def restricted(self, numbers: Sequence[int]) -> Self:
        """Return the problem on the elements with these increasing numbers, renumbered 0, 1, ...

        Each coloring of the whole gives one of the part. To keep that true, the sizes become upper
        bounds, and the classes of a proper part need not be equal.

        The sizes themselves are unchanged, since sizes that add up to more than the ground set are
        read as upper bounds. The adapters stay too, since they are asked by labels.
        ``objective.on`` keeps the values of these elements, and ``by_color.restricted`` renumbers
        the loops of the matroids by color. The layout of an arrangement is not renumbered, so a
        caller that needs it has to replace it.
        """
        new_number = {x: k for k, x in enumerate(numbers)}
        conflicts = [
            (new_number[x], new_number[y])
            for x, y in self.conflicts
            if x in new_number and y in new_number
        ]
        precoloring = {
            new_number[x]: c for x, c in (self.precoloring or {}).items() if x in new_number
        }
        lists = self.lists
        if lists:
            lists = [lists[x] for x in numbers]
        goal = self.goal
        if goal is not None and list(numbers) != list(range(len(self.ground))):
            goal = goal._replace(objective=goal.objective.on(numbers))
        is_whole = len(new_number) == len(self.ground)
        return self._replace(
            ground=GroundSet(self.ground.labels(numbers)),
            conflicts=conflicts,
            lists=lists,
            precoloring=precoloring,
            by_color=None if self.by_color is None else self.by_color.restricted(new_number),
            equal=self.equal if is_whole else None,
            goal=goal,
        )

    # The instance for the core, and its colors back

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

        A precoloring reaches the instance in one of two ways. If the elements have lists, it cuts
        those down to one color. Otherwise it becomes ``fixed``, with its k colors renamed
        0, ..., k - 1.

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

    # Checking classes against the user's own objects

    def check_classes(self, classes: Classes) -> None:
        """Raise a ``ValueError`` if these disjoint classes break a constraint."""
        require_no_fault(self.faults(classes, quick=True))

    def faults(self, classes: Classes, quick: bool = False) -> Iterator[str]:
        """Yield a fault for each constraint that these disjoint classes break.

        The classes need not hold all elements, so their sizes count only as upper bounds. With
        ``quick``, the matrix of a large linear matroid is asked for ranks in place of the matroid.

        Only a whole coloring can have equal classes, so that demand is left to ``unequal_faults``.
        That the classes are disjoint is not checked here.
        """
        quick = quick and len(self.ground) > LARGE
        for i, adapter in enumerate(self.matroids()):
            yield from self._dependence_faults(classes, adapter, f"matroid {i + 1}", quick)
        if self.by_color is not None:
            for c, adapter in zip(self.by_color.colors, self.by_color.all(), strict=True):
                if c in classes:
                    one_class = {c: classes[c]}
                    yield from self._dependence_faults(one_class, adapter, "its own matroid", quick)
        if self.sizes is not None:
            yield from self._size_faults(classes)
        if self.conflicts or self.lists or self.precoloring:
            color_of = {x: c for c, members in classes.items() for x in members}
            yield from self._conflict_faults(color_of)
            yield from self._forbidden_color_faults(color_of)

    def _dependence_faults(
        self, classes: Classes, adapter: Adapter, name: str, quick: bool
    ) -> Iterator[str]:
        """Yield a fault for each class that is dependent in the matroid with this ``name``.

        With ``quick`` the rank may come from the adapter's reading, and otherwise from the user's
        object. Both ranks take labels. ``brief`` prints the circuit, cut short if it is long.
        """
        rank = adapter.quick_rank if quick else adapter.rank
        label = self.ground.elements.__getitem__
        for c, members in classes.items():
            if rank(map(label, members)) != len(members):
                circuit = brief(self.circuit(adapter, members), _SHOWN_OF_CIRCUIT)
                yield (
                    f"the class of color {self.color_label(c)!r} is dependent in {name}: "
                    f"it contains the circuit {circuit}"
                )

    def _size_faults(self, classes: Classes) -> Iterator[str]:
        """Yield a fault for each class that has more elements than the size of its color."""
        for c, members in classes.items():
            size = self.size_of(c)
            if len(members) > size:
                yield (
                    f"the class of color {self.color_label(c)!r} has "
                    f"{counted(len(members), 'element')}, and its size is {size}"
                )

    def _conflict_faults(self, color_of: Mapping[int, int]) -> Iterator[str]:
        """Yield a fault for each conflict whose two elements have one color."""
        elements = self.ground.elements
        for x, y in self.conflicts:
            if x in color_of and color_of[x] == color_of.get(y):
                yield (
                    f"the class of color {self.color_label(color_of[x])!r} contains "
                    f"{elements[x]!r} and {elements[y]!r}, which conflict"
                )

    def _forbidden_color_faults(self, color_of: Mapping[int, int]) -> Iterator[str]:
        """Yield a fault for each element whose color is against its list or the precoloring.

        Both are in numbers: ``lists[x]`` has the colors that x may take, and ``precoloring`` maps
        some elements to their colors. Either may be ``None``, and then forbids nothing.
        """
        elements = self.ground.elements
        lists = self.lists
        precoloring = self.precoloring or {}
        for x, c in color_of.items():
            if lists and c not in lists[x]:
                label = self.color_label(c)
                yield f"{elements[x]!r} has the color {label!r}, which is not on its list"
            if x in precoloring and precoloring[x] != c:
                label = self.color_label(c)
                yield f"{elements[x]!r} has the color {label!r}, and was given another"

    def unequal_faults(self, classes: Classes) -> Iterator[str]:
        """Yield a fault if the classes of a whole coloring have to be equal, and are not.

        Equal classes differ in size by at most one. If their number is prescribed, then there must
        not be more, and those that are missing count as empty.
        """
        if self.equal is None or not classes:
            return
        sizes = sorted(map(len, classes.values()))
        count = self.equal.classes or len(sizes)
        has_too_many = len(sizes) > count
        if len(sizes) < count:
            sizes.append(0)  # one empty class stands for all of them
        if has_too_many or max(sizes) - min(sizes) > 1:
            yield f"the {count} classes are not equal: their sizes are {sizes}"

    def circuit(self, adapter: Adapter, members: Sequence[int]) -> list[Any]:
        """Return the labels of a circuit among these members, which are dependent in the matroid.

        Blocks of elements are dropped as long as the rest stays dependent, and their length is
        halved down to 1. An element that the last pass keeps could not be dropped from a superset of
        the result, so the result is a minimal dependent set. Each pass goes from the end, so a drop
        does not shift the blocks that are still to be tried. A single member is a loop, and needs
        no pass.
        """
        dependent = list(members)
        length = len(members) // 2
        while length > 0:
            for start in reversed(range(0, len(dependent), length)):
                rest = dependent[:start] + dependent[start + length :]
                if self.rank(adapter, rest) < len(rest):
                    dependent = rest
            length //= 2
        return self.ground.labels(dependent)

    # Words for messages

    def proviso(self) -> str:
        """Return the words that every claim about the number of colors has to add.

        An example is " from these lists with these sizes". The text is empty if only matroids and
        conflicts bind the classes, and otherwise starts with a space.
        """
        rules = self._rules_for_classes()
        proviso = ""
        if self.lists is not None and self.has_given_lists:
            proviso += " from these lists"
        elif self.lists is not None and not rules and self.goal is None:
            # Only weights, or a by_color without matroids, have named the colors, and no others may be
            # used. A claim about an objective states their number itself, and needs no such words.
            proviso += " among the named colors"
        if rules:
            proviso += " with " + " and ".join(rules)
        if self.precoloring:
            proviso += " under this precoloring"
        return proviso

    def _rules_for_classes(self) -> list[str]:
        """Return a phrase for each of ``by_color``, sizes and equal classes that the problem has."""
        rules = []
        if self.by_color is not None:
            rules.append("these matroids by color")
        if self.sizes is not None:
            rules.append("these sizes")
        if self.equal is not None:
            count = self.equal.classes
            rules.append(f"{count} equal classes" if count else "equal classes")
        return rules

    def color_name(self, c: int) -> str:
        """Return the name of color ``c`` in a legend: "color 2" for a mere number, else its label."""
        label = self.color_label(c)
        if self.palette is None or (isinstance(label, Integral) and not self.has_given_lists):
            return f"color {label}"
        return str(label)

    # The stored form

    def data(self) -> dict[str, Any]:
        """Return the stored form: a dict of plain values and labels, whose keys are part of the format.

        Each matroid is stored as its *definition*, such as a graph or a matrix. One that has none is
        stored as of the kind "lost", and the loaded problem then has no adapters at all. It keeps
        the definitions as ``lost``, so that it can be stored again.
        """
        if self.adapters is None:
            definitions = list(self.lost)
        else:
            definitions = definitions_of(self.adapters, self.given)
        return {
            "elements": self.ground.elements,
            "conflicts": self.conflicts or [],
            "palette": self.palette,
            "lists": self.lists,
            "precoloring": self.precoloring,
            "cells": None if self.cells is None else self.cells.elements,
            "layout": None if self.layout is None else self.layout._asdict(),
            "matroid_count": self.matroid_count(),
            "matroids": definitions,
            "positions": self.positions,
            "has_own_lists": self.has_given_lists,
            "sizes": self.sizes,
            "equal": None if self.equal is None else list(self.equal),
            "by_color": None if self.by_color is None else self.by_color.data(),
            "goal": None if self.goal is None else self.goal.stored(),
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        """Return the problem that has this stored form, which any release may have written.

        A feature that the file does not know was not used. In a file without "has_own_lists", any
        lists count as the user's.
        """
        cells = data.get("cells")
        layout = data.get("layout")
        equal = data.get("equal")
        by_color = data.get("by_color")
        goal = data.get("goal")
        return cls._matroids_from_data(data)._replace(
            conflicts=data["conflicts"],
            palette=data["palette"],
            lists=data["lists"],
            positions=data.get("positions"),
            precoloring=data.get("precoloring"),
            cells=None if cells is None else GroundSet(cells),
            layout=None if layout is None else Layout(**layout),
            has_given_lists=data.get("has_own_lists", True),
            sizes=data.get("sizes"),
            equal=None if equal is None else Equal(*equal),
            by_color=None if by_color is None else MatroidsByColor.from_data(by_color),
            goal=None if goal is None else Goal.from_data(goal),
        )

    @classmethod
    def _matroids_from_data(cls, data: dict[str, Any]) -> Self:
        """Return the problem that has only the ground set and the matroids of a stored form.

        The problem gets no adapters if a definition is lost, or if the file has matroids but no
        definitions, as early formats do. The user then has to pass the matroids to ``verify``.
        Otherwise ``restored`` gives adapters whose matroids are built when they are first used, and
        the ground set gets a function for the other spellings of its edges.
        """
        # Formats 1 and 2 say only whether there were matroids.
        count = int(data.get("matroid_count", data.get("has_matroids", 0)))
        definitions = data.get("matroids", [])
        if len(definitions) != count or is_any_lost(definitions):
            without_matroids = cls.unconstrained(GroundSet(data["elements"]), adapters=None)
            return without_matroids._replace(stored_matroids=count, lost=definitions)
        adapters, given = restored(definitions)
        ground = GroundSet(data["elements"], partial(_aliases_of_edges, adapters))
        return cls.unconstrained(ground, adapters, given)._replace(stored_matroids=count)

    def with_stored_matroid_count(self, count: int) -> Self:
        """Return this loaded problem with the knowledge that it had at least ``count`` matroids."""
        return self._replace(stored_matroids=max(self.stored_matroids, count))

    def claim(self) -> tuple[object, ...]:
        """Return the ground set and the constraints other than the matroids, for use with ``==``.

        A problem has the same value before it is stored and after it is loaded, which is why pairs
        and lists get one type. Of ``by_color``, only the color that each matroid binds is taken.
        What serves only for display is left out: the names of the cells, the positions, and whether
        totals print as decimals.
        """
        return (
            self.ground.elements,
            [tuple(pair) for pair in self.conflicts],
            self.palette,
            None if self.lists is None else [list(colors) for colors in self.lists],
            self.precoloring or None,
            self.layout,
            self.sizes,
            self.equal,
            None if self.by_color is None else list(self.by_color.colors),
            None if self.goal is None else self.goal._replace(has_decimals=False),
        )


def misreading(fault: str) -> ValueError:
    """Return the error for a fault in something that the package itself has found."""
    return ValueError(
        f"the result fails its check ({fault}); if is_valid() holds for each matroid, "
        "this is a fault in sage_matcolor"
    )


def require_no_misreading(faults: Iterable[str]) -> None:
    """Raise an error for the first of these faults in the package's own work, if there is one."""
    fault = next(iter(faults), None)
    if fault is not None:
        raise misreading(fault)


def require_no_fault(faults: Iterable[str], prefix: str = "") -> None:
    """Raise a ``ValueError`` with the first of these faults in the user's input, if there is one."""
    fault = next(iter(faults), None)
    if fault is not None:
        raise ValueError(prefix + fault)


def _simplified(core: Matroid) -> Matroid:
    """Return the quick oracle of a partition matroid if ``core`` is found to be one, else ``core``."""
    from ..core.oracles.recognition import as_partition

    return with_restarts(partial(as_partition, core))


def _aliases_of_edges(adapters: Sequence[Adapter]) -> Mapping[Any, Any]:
    """Return the other spellings of the elements, by the first matroid that comes from a graph."""
    for adapter in adapters:
        if adapter.has_edges:
            return adapter.aliases()
    return {}
