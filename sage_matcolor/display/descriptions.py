"""What a result tells about itself to be drawn. Elements are numbers, as in ``elements``.

What takes time to find comes as a function, which returns plain data too.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple


class Network(NamedTuple):
    """A graph whose edges are the elements: the ends of each, and where the user put vertices."""

    ends: Sequence[tuple[Any, Any]]
    positions: Mapping[Any, Any] | None
    directed: bool


class Plane(NamedTuple):
    """A matroid of rank 3: its classes of parallel elements, and the long lines through those."""

    points: Sequence[Sequence[int]]
    lines: Callable[[], Sequence[Sequence[int]]]
    #: Whose they are, if there are several matroids.
    note: str = ""


class NamedMatroid(NamedTuple):
    """A matroid of a counterexample. Each of its ``flats`` is a rank and some elements."""

    title: str
    plane: Plane | None
    flats: Sequence[tuple[int, Sequence[int]]]


class Nesting(NamedTuple):
    """A laminar family. Set 0 is the whole, and a set holds ``size`` of ``order`` from ``start``."""

    order: Sequence[int]
    parent: Sequence[int]
    start: Sequence[int]
    size: Sequence[int]
    capacity: Sequence[int]


class Shapes(NamedTuple):
    """The constraints in the forms that can be drawn. A function gives ``None`` if there is none."""

    conflicts: Sequence[tuple[int, int]]
    positions: Mapping[Any, Any] | None
    networks: Callable[[], Sequence[Network]]
    parts: Callable[[], Sequence[Sequence[int]] | None]
    nesting: Callable[[], Nesting | None]
    plane: Callable[[], Plane | None]
    #: Whether a matroid of rank 3 is better seen as points and lines than as its parts.
    is_geometric: Callable[[], bool]
    #: What the user calls each of the ``parts``.
    part_keys: Callable[[], Sequence[Any]]
    #: The number of the element that a user means by a label, in the option with this name.
    number: Callable[[Any, str], int]


class Classes(NamedTuple):
    """Disjoint named sets, and the elements to highlight, with a note on why."""

    elements: Sequence[Any]
    classes: Sequence[Sequence[int]]
    names: Sequence[str]
    #: How the user calls each class.
    keys: Sequence[Any]
    marked: Collection[int]
    note: str
    shapes: Shapes
    #: Named sets that are listed below the picture.
    reasons: Sequence[tuple[str, Sequence[int]]] = ()


class Grid(NamedTuple):
    """Rows of labels, and each one's place in its row as given. ``None`` is an empty cell."""

    rows: Sequence[Sequence[Any]]
    places: Sequence[Sequence[int | None]] | None


class Layers(NamedTuple):
    """A step of the paper's algorithm. Each layer maps an element to its arcs: color -> tail."""

    elements: Sequence[Any]
    colors: Sequence[str]
    #: Each element's color before the step; negative for none.
    coloring: Sequence[int]
    layers: Callable[[], Sequence[Mapping[int, Mapping[int, int | None]]]]
    source: int
    path: Sequence[int]


class Cells(NamedTuple):
    """The cells of an arrangement, with their entries if they are filled."""

    names: Sequence[Any]
    entries: Sequence[Any] | None
    #: The lines that are worth showing, by their positions.
    lines: Mapping[int, Sequence[int]]
    #: If the cells are pairs: the rows' names, the columns' names, and the cell at each place.
    table: tuple[Sequence[Any], Sequence[Any], Sequence[Sequence[int | None]]] | None
    #: If the lines are all the runs of one length in a cyclic order, that length; else 0.
    run: int
    marked: Collection[int]
    note: str
