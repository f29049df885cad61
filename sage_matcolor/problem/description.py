"""The fields of a problem, and what follows from them alone.

The *ground set* numbers the user's elements 0, 1, ..., and the *palette* numbers the user's colors,
if those have labels. All constraints are kept in these numbers. Lists, sizes and matroids by color
each bring a palette with them, and every element then has a list, if only that of all colors.

An *adapter* wraps one of the user's matroids. It answers for ranks by asking that very object, and
it makes the *oracle* with which the algorithms work. A result that was loaded from a file may lack
its matroids, since not every matroid can be stored.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from ..adapters import Adapter
from ..core.model.instance import Equal, Instance
from ..support.labels import GroundSet
from .by_color import MatroidsByColor
from .goal import Goal

if TYPE_CHECKING:
    from ..core.model.layout import Layout

#: The fields of ``Instance`` that a problem keeps in ``numbered``.
_NUMBERED_FIELDS = ("lists", "sizes", "equal", "layout")


@dataclass(frozen=True)
class ProblemDescription:
    """The user's labels and objects, and the constraints in numbers."""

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
