"""Checking classes against the user's own objects.

*Classes* map the number of a color to the numbers of its elements. A *fault* is a sentence that says
which constraint they break. The checks are generators of faults, so right classes yield none.

An *adapter* answers for ranks by asking the user's own matroid, while the algorithms work on an
oracle that was read from it. So if a result of theirs has a fault, something was *misread*.

The fields come from ``ProblemDescription``. ``matroids()`` are the adapters that bind all classes.
Matroid j of ``by_color`` binds only the color ``by_color.colors[j]``, and has the adapter
``by_color.all()[j]``. ``size_of(c)`` is the size given for color c. ``equal`` is the demand for
equal classes, with their number as ``equal.classes`` if that is prescribed. ``rank(adapter,
numbers)`` asks the user's matroid, and ``color_label(c)`` is what the user calls a color.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..adapters import Adapter
from ..support.labels import brief, counted
from .description import ProblemDescription

Classes = Mapping[int, Sequence[int]]

#: With more elements, the pivots of Sage's ``LinearMatroid`` cost far more than the coloring.
LARGE = 64
#: A message shows at most so many elements of a circuit.
_SHOWN_OF_CIRCUIT = 20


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


class ProblemChecks(ProblemDescription):
    """The methods of ``Problem`` that check classes."""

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

    def loop_faults(self) -> Iterator[str]:
        """Yield a fault if elements are kept from a color as loops of its matroid, and are none."""
        if self.by_color is None:
            return
        for j, loops in self.by_color.loops.items():
            if self.rank(self.by_color.all()[j], loops) != 0:
                yield f"{brief(self.ground.labels(loops))} are not all loops of a color's matroid"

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
