"""A problem's form in files: a dict of plain values and the user's labels.

Each matroid is stored as its *definition*, such as a graph or a matrix. One that has none is stored
as of the kind "lost", and the loaded problem then has no adapters at all. The keys are part of the
file format. A key that came with a later format is read with a default.

``definitions_of`` makes the definitions, and ``restored`` gives the adapters and the matroids back,
which are built when they are first used. A loaded problem without adapters keeps the definitions as
``lost``, so that it can be stored again, and their number as ``stored_matroids``. The other fields
are explained in ``description.py``: ``cells`` and ``layout`` are those of an arrangement,
``positions`` are for a picture of the conflicts, ``equal`` is the demand for equal classes, and
``goal`` is the objective.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Self

from ..adapters import Adapter
from ..core.model.instance import Equal
from ..core.model.layout import Layout
from ..support.labels import GroundSet
from .by_color import MatroidsByColor
from .description import ProblemDescription
from .goal import Goal
from .kept import definitions_of, is_any_lost, restored


class ProblemStorage(ProblemDescription):
    """The methods of ``Problem`` that store it, load it and compare it."""

    def data(self) -> dict[str, Any]:
        """Return the stored form.

        ``from_data`` reads it back. ``given`` has the matroids as the user passed them.
        ``matroid_count`` also counts those that a loaded problem lacks, and ``has_given_lists``
        tells the lists that the user gave from those made for sizes or matroids by color.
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
        Otherwise the ground set also gets a function for the other spellings of its edges, which is
        called when needed.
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


def _aliases_of_edges(adapters: Sequence[Adapter]) -> Mapping[Any, Any]:
    """Return the other spellings of the elements, by the first matroid that comes from a graph."""
    for adapter in adapters:
        if adapter.has_edges:
            return adapter.aliases()
    return {}
