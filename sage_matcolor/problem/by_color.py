"""The matroids that bind one color each.

They are numbered j = 0, 1, ..., and a color may have several or none. Each has an *adapter*, which asks
the user's own object for ranks, and an oracle for the algorithms, its *core*. Unlike the matroids of all
colors they may have loops: a loop just cannot take that color. In the core it is a coloop instead.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from ..adapters import Adapter
from ..core.oracles.base import Matroid
from .kept import definitions_of, is_any_lost, restored


class MatroidsByColor(NamedTuple):
    """Sequences with one entry for each such matroid."""

    #: The number of the color that it binds.
    colors: Sequence[int]
    #: ``None`` if a loaded result lacks some of the matroids.
    adapters: Sequence[Adapter] | None
    #: The matroids as they were passed.
    given: Sequence[Any]
    #: The loops of matroid j, for each j that has some.
    loops: Mapping[int, Sequence[int]]
    #: The stored definitions, if one of the matroids could not be stored.
    lost: Sequence[dict[str, Any]] = ()
    #: The cores, if they have been made for this ground set.
    cores: Sequence[Matroid] = ()

    def all(self) -> Sequence[Adapter]:
        """Return the adapters, or raise a ``ValueError`` if a loaded result lacks them."""
        if self.adapters is None:
            kind = min(data["class"] for data in self.lost if data["kind"] == "lost")
            raise ValueError(
                f"this loaded result does not hold the matroids of by_color (a {kind} could not "
                "be stored): check its classes with as_coloring()"
            )
        return self.adapters

    def of(self, c: int) -> list[Adapter]:
        """Return the adapters of the matroids that bind color ``c``."""
        return [self.all()[j] for j, color in enumerate(self.colors) if color == c]

    def loopless_cores(self, labels: Sequence[Hashable], exact: bool) -> Sequence[Matroid]:
        """Return the core of each matroid on the ground set ``labels``: the kept ones if they will do.

        With ``exact``, a core must never take an independent set for a dependent one.

        The kept cores are for the problem's own ground set, which ``labels`` has to be.
        ``loopless_core`` is told that the matroid has all the labels. It returns the oracle, with
        the loops turned into coloops, and the list of the elements that are no loops.
        """
        from ..adapters.unions import loopless_core

        if self.cores and (not exact or all(core.exact for core in self.cores)):
            return self.cores
        cores = []
        for adapter in self.all():
            core, _nonloops = loopless_core(adapter, labels, range(len(labels)), exact)
            cores.append(core)
        return cores

    def restricted(self, new_number: Mapping[int, int]) -> MatroidsByColor:
        """Return these matroids for the part of the ground set whose elements get a new number."""
        loops = {
            j: [new_number[x] for x in elements if x in new_number]
            for j, elements in self.loops.items()
        }
        return self._replace(loops=loops, cores=())

    def data(self) -> dict[str, Any]:
        """Return the stored form."""
        if self.adapters is None:
            definitions = list(self.lost)
        else:
            definitions = definitions_of(self.adapters, self.given)
        return {"colors": list(self.colors), "matroids": definitions, "loops": dict(self.loops)}

    @staticmethod
    def from_data(data: dict[str, Any]) -> MatroidsByColor:
        """Return the matroids that have this stored form."""
        definitions = data["matroids"]
        if is_any_lost(definitions):
            return MatroidsByColor(data["colors"], None, (), data["loops"], lost=definitions)
        adapters, given = restored(definitions)
        return MatroidsByColor(data["colors"], adapters, given, data["loops"])
