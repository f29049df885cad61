"""``AnyGraph`` and ``AnyLists``: unknown conflicts and unknown lists.

Each object only holds a few numbers, which ``check_all_matroids`` reads. The method ``_data`` returns
them as the arguments of the constructor, and that is the form in which the object is saved.
"""

from __future__ import annotations

from typing import Any

from sage.structure.sage_object import SageObject

from ...support.arguments import as_integer
from ...support.labels import counted
from ...support.storage import Immutable, Stored
from .unknown import MAX_STATEMENT_ELEMENTS, read_ground_set


class _ComparedByData(Stored, Immutable, SageObject):
    """Two objects of one subclass are equal if they were made from equal arguments."""

    def __eq__(self, other: Any) -> bool:
        return type(other) is type(self) and self._data() == other._data()

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self._data().values()))


class AnyGraph(_ComparedByData):
    """
    Every simple graph on some vertices that has no larger degree than ``max_degree``.

    It is no Sage graph, but a value for ``conflicts`` in :func:`check_all_matroids`.

    INPUT:

    - ``vertices`` -- some or all elements of the ground set, or n for 0, ..., n - 1
    - ``max_degree`` -- the most neighbors of a vertex

    EXAMPLES:

    A graph of degree 2 has a coloring with 3 colors, and may need them::

        sage: G = AnyGraph(5, 2); G
        Any graph on 5 vertices of degree at most 2
        sage: [check_all_matroids(conflicts=G, max_colors=k).holds() for k in (2, 3)]
        [False, True]
    """

    _stored_as = "AnyGraph"

    def __init__(self, vertices: Any, max_degree: Any) -> None:
        """Keep the vertices, sorted and without repeats, and the degree, a whole number from 0 on.

        ``read_ground_set`` refuses no vertices, and too many. A degree above n - 1 allows no further
        graph and is cut down to that, so that two objects for the same graphs are equal.
        """
        self._vertices = read_ground_set(vertices, "vertices").elements
        largest_possible = len(self._vertices) - 1
        self._degree = min(as_integer(max_degree, "max_degree"), largest_possible)

    def _repr_(self) -> str:
        count = len(self._vertices)
        noun = "vertex" if count == 1 else "vertices"
        return f"Any graph on {count} {noun} of degree at most {self._degree}"

    def _data(self) -> dict[str, Any]:
        return {"vertices": self._vertices, "max_degree": self._degree}


class AnyLists(_ComparedByData):
    """
    Every way to give each element a list of ``size`` of the colors 0, ..., ``colors`` - 1.

    It is a value for ``lists`` in :func:`check_all_matroids`, which then needs no ``max_colors``.

    EXAMPLES:

    Seymour's theorem: a matroid that has 2 colors can be colored from any lists of 2::

        sage: L = AnyLists(2, 3); L
        Any lists of 2 out of 3 colors
        sage: check_all_matroids(AnyMatroid(6, colorable=2), lists=L).holds()
        True
    """

    _stored_as = "AnyLists"

    def __init__(self, size: Any, colors: Any) -> None:
        """Read the two whole numbers, each at least 1, and refuse lists that cannot exist or have too many colors."""
        self._size = as_integer(size, "size", 1)
        self._colors = as_integer(colors, "colors", 1)
        if self._size > self._colors:
            raise ValueError(
                f"a list cannot have {self._size} out of {counted(self._colors, 'color')}"
            )
        if self._colors > MAX_STATEMENT_ELEMENTS:
            raise ValueError(
                f"colors is {self._colors}, but unknown lists have at most {MAX_STATEMENT_ELEMENTS}"
            )

    def _repr_(self) -> str:
        return f"Any lists of {self._size} out of {counted(self._colors, 'color')}"

    def _data(self) -> dict[str, Any]:
        return {"size": self._size, "colors": self._colors}
