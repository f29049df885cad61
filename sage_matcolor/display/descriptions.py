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
    """A laminar family, with an ``order`` of the elements in which each of its sets is a run.

    The other fields have an entry for each set. Set 0 is the ground set, and each other one comes
    after its ``parent``, the next larger set. A set has ``size`` elements of the order from ``start``.
    """

    order: Sequence[int]
    parent: Sequence[int]
    start: Sequence[int]
    size: Sequence[int]
    capacity: Sequence[int]


class Shapes(NamedTuple):
    """The constraints in the forms that can be drawn. A function gives ``None`` if there is none."""

    conflicts: Sequence[tuple[int, int]]
    #: Where the user's graph of conflicts has its vertices.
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
    #: What the elements in no class are called.
    rest_name: str = "left over"


class Grid(NamedTuple):
    """Rows of labels, and each one's place in its row as given. ``None`` is an empty cell."""

    rows: Sequence[Sequence[Any]]
    places: Sequence[Sequence[int | None]] | None


class Matrix(NamedTuple):
    """A matrix whose columns are the elements. ``column`` gives the entries of an element."""

    height: int
    column: Callable[[int], Sequence[Any]]
    #: Whether it belongs to the main matroid of a step.
    is_main: bool


class Arc(NamedTuple):
    """In the exchange digraph: ``head`` may take ``color`` in place of ``tail``.

    The tail is ``None`` if the head fits in that color as it is.
    """

    tail: int | None
    head: int
    color: int


class Digraph(NamedTuple):
    """The paper's color-chordless subgraph: its layers L_1, L_2, ... of elements, and its arcs."""

    layers: Sequence[Sequence[int]]
    arcs: Sequence[Arc]
    #: Arcs into the path that the main matroid allows, and that another constraint forbids.
    blocked: Collection[Arc]


class Step(NamedTuple):
    """A step of the paper's algorithm. Colors are numbers, as in ``color_names``."""

    elements: Sequence[Any]
    color_names: Sequence[str]
    #: How the user calls each color.
    color_keys: Sequence[Any]
    #: The colors of the elements that have one.
    before: Mapping[int, int]
    after: Mapping[int, int]
    #: From a color to the element that is inserted.
    path: Sequence[Arc]
    shapes: Shapes
    matrix: Callable[[], Matrix | None]
    #: Gives ``None`` if the digraph is too large to build, or a loaded step lacks its matroid.
    digraph: Callable[[], Digraph | None]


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
